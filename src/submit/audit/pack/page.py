"""The pack's words and order. The first printed page is the one to sign, and the rest bears it out."""

from collections.abc import Iterator, Mapping
from datetime import date, timedelta
from importlib.resources import files
from typing import Any
from xml.etree.ElementTree import Element, tostring

from submit.audit.incident import CORRECTIONS
from submit.audit.pack.charts import by_day, by_name
from submit.audit.pack.facts import AGES, Facts, Some
from submit.audit.pack.markup import table, tag
from submit.ledger.listing import ReportLine
from submit.model.discrepancy import Topic
from submit.model.period import Period
from submit.support.wording import command, count
from submit.tables.formats.writing import Sheet

Parts = Iterator[Element | None]
_POLICY = "default-src 'none'; style-src 'unsafe-inline'"
_NUMBERS_SHOWN = 30
_UNKNOWN = "not known"


def pack_page(facts: Facts, sheets: Mapping[str, Sheet]) -> str:
    """`sheets` are those of the monthly workbook, so that the two never disagree."""
    pack = _Pack(facts, sheets)
    head = tag(
        "head",
        tag("meta", charset="utf-8"),
        tag("meta", http_equiv="Content-Security-Policy", content=_POLICY),
        tag("meta", name="viewport", content="width=device-width, initial-scale=1"),
        tag("title", pack.title),
        tag("style", files(__package__).joinpath("pack.css").read_text(encoding="utf-8")),
    )
    sections = {
        "completeness": ("Completeness", pack.completeness),
        "timeliness": ("Timeliness", pack.timeliness),
        "rejections": ("Rejections by cause", pack.rejections),
        "breaks": ("Breaks by age", pack.breaks),
        "doubts": ("Doubts", pack.doubts),
        "corrections": ("Corrections and decisions", pack.corrections),
        "open": ("Still open", pack.still_open),
    }
    body = (
        tag("section", tag("h2", f"{number}. {title}"), *parts(), id=name)
        for number, (name, (title, parts)) in enumerate(sections.items(), 1)
    )
    whole = tag("html", head, tag("body", tag("main", *pack.front(), *body)), lang="en")
    return f"<!doctype html>\n{tostring(whole, encoding='unicode', method='html')}\n"


def _records(sheet: Sheet) -> list[dict[str, Any]]:
    return [dict(zip(sheet[0], row, strict=True)) for row in sheet[1]]


def _percent(value: object) -> str:
    return "none" if value is None else f"{value}%"


def _brief(text: str) -> str:
    return text if len(text) <= 300 else f"{text[:300].rsplit(' ', 1)[0]} …"


def _tile(section: str, label: str, figure: object, remark: str, amiss: object) -> Element:
    """`amiss` is None where nothing is known."""
    look = ".unknown" if amiss is None else ".amiss" if amiss else ""
    return tag(f"a{look}", label, tag("b", figure), tag("small", remark), href=f"#{section}")


def _trace(words: str, *arguments: object) -> Element:
    return tag("p.quiet", f"{words} ", tag("code", command(*map(str, arguments))))


def _rest(some: Some[Any], *arguments: object) -> Element | None:
    more = some.count - len(some.first)
    return _trace(f"And {more:,} more. All are in", *arguments) if more else None


def _named(line: ReportLine) -> tuple[object, ...]:
    return str(line.id), tag("code", line.reference), line.action, line.event_date


class _Pack:
    def __init__(self, facts: Facts, sheets: Mapping[str, Sheet]) -> None:
        self._facts, self._sheets, scope = facts, sheets, facts.scope
        self._summary: dict[str, Any] = {str(name): value for name, value in sheets["Summary"][1]}
        period = scope.period
        is_month = period == Period.month(f"{period.first:%Y-%m}")
        self.title = f"Transaction reporting, {f'{period.first:%B %Y}' if is_month else period}"
        self._period = (
            ("--month", f"{period.first:%Y-%m}") if is_month else ("--since", period.first, "--until", facts.closing)
        )
        self._party = ("--party", scope.party) if scope.party else ()
        self._incidents = ("report", "--incident", *self._period, *self._party, "--out", "incident.xlsx")
        self._workbook = ("report", *self._period, *self._party, "--out", "report.xlsx")
        self._days = [day for day in facts.days if day.lacking or any(day.reports.values())]

    def front(self) -> Parts:
        facts, summary, scope = self._facts, self._summary, self._facts.scope
        yield tag("h1", self.title)
        whose = f"for {scope.party}" if scope.party else "for all its reporting counterparties"
        yield tag(
            "p.quiet", f"Submitted by {facts.firm} {whose}.", tag("br"), "As the ledger stood at ", scope.now, "."
        )
        if scope.period.last >= scope.now.date():
            yield tag("p", tag("b", "The period is not over, so these figures are not final."))
        yield tag("div.tiles", *self._tiles())
        if missing := sum(sum(day.missing_updates.values()) for day in facts.days):
            never = count(missing, "daily update is", "daily updates are")
            yield tag("p", tag("b", f"{never} missing, beyond what is counted as late."))
        for last in (lists := dict.fromkeys([*facts.comparisons[-1:], *facts.lists_amiss])):
            yield tag("p", f"The firm's own list of live deals, {last.subject}: {last.reason}")
        if not (lists or scope.party):
            yield tag("p", "No list of the firm's live deals was compared with what is reported.")
        yield tag("p", f"{count(summary['Reports'], 'report')} taken in during the period:")
        columns = ("Reports", "Accepted", "Replaced", "Withdrawn")
        groups: dict[tuple[str, str], list[int]] = {}
        for one in _records(self._sheets["Volumes"]):
            sums = groups.setdefault((one["Message"], one["Destination"] or "none"), [0] * len(columns))
            sums[:] = [total + one[name] for total, name in zip(sums, columns, strict=True)]
        rows = [(*key, *sums, sums[0] - sum(sums[1:])) for key, sums in groups.items()]
        yield table(("Message", "Destination", *columns, "Unfinished"), rows)
        yield _trace("They are listed by", "status", *self._period, "--list")
        yield _trace("Any report's values, files and replies are shown by", "show", "NUMBER")
        lines = (tag("span", words) for words in ("Name and position", "Signature", "Date"))
        statement = "I have reviewed these figures and the matters that are still open."
        yield tag("section.signing", tag("h2", "Sign-off"), tag("p", statement), tag("div", *lines))

    def _tiles(self) -> Iterator[Element]:
        facts, summary, days = self._facts, self._summary, self._days
        whole = sum(day.complete for day in days)
        yield _tile(
            "completeness",
            "Days complete",
            f"{whole} of {len(days)}",
            "by event date",
            whole < len(days) if days else None,
        )
        late, due = summary["Delivered late"] + summary["Overdue"], summary["With a deadline"]
        remark = f"{late:,} of {due:,} with a deadline"
        yield _tile("timeliness", "Late or overdue", _percent(summary["Late %"]), remark, late if due else None)
        answered, accepted = summary["Answered at first try"], summary["Accepted at first try"]
        share, remark = _percent(summary["First-time acceptance %"]), f"{accepted:,} of {answered:,} answered"
        yield _tile("rejections", "Accepted first time", share, remark, accepted < answered if answered else None)
        if facts.knows_breaks:
            yield _tile("breaks", "Breaks", facts.breaks.count, f"open on {facts.closing}", facts.breaks.count)
        else:
            yield _tile("breaks", "Breaks", _UNKNOWN, "no report of them read", None)
        doubts = sum(states["open"] for states in facts.doubted.values())
        yield _tile("doubts", "Doubts open", doubts, f"of {facts.doubts.count:,} raised", doubts)
        remark = f"{facts.unexplained:,} with no reason given"
        yield _tile("corrections", "Corrections", facts.corrections.count, remark, facts.unexplained)
        yield _tile(
            "open", "Reports unfinished", facts.unfinished.count, "of this period or before", facts.unfinished.count
        )
        yield self._differences()

    def _differences(self) -> Element:
        facts, there = self._facts, self._facts.open_now[Topic.DIFFERENCE]
        remark = "from the repository's state"
        if facts.list_faults:
            remark = f"{facts.list_faults:,} from the firm's own list" + (f", {there:,} {remark}" if there else "")
        whole, found = facts.states_are_whole and facts.lists_are_whole, (there or 0) + facts.list_faults
        if found or not whole:
            return _tile("open", "Differences", found, remark if whole else f"{remark}; not all was compared", True)
        # A client's pack cannot tell whose the faults in a list of all parties are.
        if there is None or facts.firms_list_is_amiss:
            return _tile("open", "Differences", _UNKNOWN, remark if there is None else "from the firm's own list", None)
        return _tile("open", "Differences", 0, remark, False)

    def completeness(self) -> Parts:
        facts = self._facts
        yield tag(
            "p",
            "A day is complete when every report with that event date is accepted, replaced or withdrawn, and no daily "
            "update or export is missing. Days on which nothing was reported or owed are not counted.",
        )
        figures = {
            one.day: (one.reports["accepted"], one.unfinished, sum(one.missing_updates.values())) for one in facts.days
        }
        series = {"Accepted": "good", "Unfinished": "warning", "Missing updates": "bad"}
        yield by_day("Reports by event date", series, figures)
        rows = [
            (one.day, *figures[one.day], "Yes" if one.complete else f"No: {'; '.join(one.lacking)}.")
            for one in self._days
        ]
        yield table(("Event date", *series, "Complete"), rows)
        yield _trace("A day's reports and gaps:", "status", "--event-date", "DAY", "--list", "--missing", "missing.csv")
        if facts.scope.party:
            return
        yield tag("h3", "Against the firm's own list of live deals")
        if not facts.comparisons:
            yield tag("p", "No such list was compared, so a deal that never reached the ledger cannot show here.")
        yield table(
            ("At", "By", "List", "Result"), [(one.at, one.who, one.subject, one.reason) for one in facts.comparisons]
        )

    def timeliness(self) -> Parts:
        facts, summary = self._facts, self._summary
        yield tag(
            "p",
            f"Of {count(summary['With a deadline'], 'report')} with a deadline, {summary['Delivered late']:,} came "
            f"late and {summary['Overdue']:,} are overdue. A rejected report counts when its repair is delivered.",
        )
        first, taken = facts.scope.period.first, {one["Day"]: one for one in _records(self._sheets["Days"])}
        days: dict[date, tuple[int, ...]] = {}
        for day in (first + timedelta(n) for n in range((facts.closing - first).days + 1)):
            due, late, overdue = (
                taken.get(day, {}).get(name, 0) for name in ("With a deadline", "Delivered late", "Overdue")
            )
            days[day] = (due - late - overdue, late, overdue)
        yield by_day("Reports by day of intake", {"Not late": "good", "Late": "warning", "Overdue": "bad"}, days)
        rows = [(*_named(one.line), one.line.deadline, one.days, one.why) for one in facts.late.first]
        yield table(("Report", "Trade", "Action", "Event date", "Deadline", "Days late", "Why"), rows)
        yield _rest(facts.late, *self._incidents)

    def rejections(self) -> Parts:
        series = {"Repaired or withdrawn": "plain", "Still open": "bad"}
        for by_repository, title in ((True, "Rejected by a repository"), (False, "Held by our own checks")):
            if not (causes := [one for one in self._facts.causes if one.by_repository == by_repository]):
                yield tag("p", f"{title}: none.")
                continue
            bars = [(one.code, (one.reports.count - one.still_open, one.still_open)) for one in causes]
            yield by_name(title, series, bars)
            rows = []
            for one in causes:
                more = one.reports.count - _NUMBERS_SHOWN
                numbers = ", ".join(map(str, one.reports.first[:_NUMBERS_SHOWN])) + (f" and {more:,} more" * (more > 0))
                rows.append((one.code, one.reports.count, one.still_open, _brief(one.example), numbers))
            yield table(("Cause", "Reports", "Still open", "Example", "Report numbers"), rows)
        if self._facts.causes:
            yield _trace(
                "A report counts under each of its causes. All are listed by", "status", *self._period, "--list"
            )

    def breaks(self) -> Parts:
        facts = self._facts
        if not facts.knows_breaks:
            yield tag("p", "No repository's report of breaks has been read, so it is not known whether there are any.")
            return
        yield tag("p", f"{count(facts.breaks.count, 'break')} with the other counterparty open on {facts.closing}.")
        yield by_name("Breaks by age", {"Open": "plain"}, [(words, [facts.break_ages[words]]) for _, words in AGES])
        rows = [
            (
                tag("code", one.uti or one.portfolio),
                one.title,
                one.ours,
                one.theirs,
                one.since,
                one.age(facts.closing),
                one.closed_on,
            )
            for one in facts.breaks.first
        ]
        yield table(("Trade", "Break", "Ours", "Theirs", "Since", "Days", "Closed since"), rows)
        yield _rest(facts.breaks, *self._workbook)

    def doubts(self) -> Parts:
        facts = self._facts
        yield tag("p", f"{count(facts.doubts.count, 'doubt')} about values that keep the rules, and yet may be wrong.")
        commonest = sorted(facts.doubted.items(), key=lambda one: -one[1].total())
        bars = [(code, [states[name] for name in ("corrected", "right", "open")]) for code, states in commonest]
        yield by_name("Doubts by check", {"Corrected": "good", "Marked as right": "plain", "Open": "bad"}, bars)
        rows = [
            (
                *(str(one.report), tag("code", one.reference), one.message),
                f"Right, says {one.who}: {one.reason}" if one.state == "right" else one.state.capitalize(),
            )
            for one in facts.doubts.first
        ]
        yield table(("Report", "Trade", "Doubt", "Outcome"), rows)
        yield _rest(facts.doubts, "doubts", "--all")

    def corrections(self) -> Parts:
        facts = self._facts
        kinds = "".join(f" {CORRECTIONS[action]}: {number:,}." for action, number in sorted(facts.corrected.items()))
        yield tag("p", f"{count(facts.corrections.count, 'correction')} of what had been reported.{kinds}")
        headers = ("Report", "Trade", "Action", "Event date", "By", "Reason")
        rows = [(*_named(one.line), one.who, one.reason or "None given") for one in facts.corrections.first]
        # A file's reason may name other clients' trades.
        width = -2 if facts.scope.party else None
        yield table(headers[:width], [row[:width] for row in rows])
        yield _rest(facts.corrections, *self._incidents)
        if facts.decisions.count:
            yield tag("h3", "Decisions")
            rows = [(one.at, one.who, one.kind, one.subject, one.reason) for one in facts.decisions.first]
            yield table(("At", "By", "Decision", "Subject", "Reason"), rows)
            yield _rest(facts.decisions, *self._workbook)

    def still_open(self) -> Parts:
        facts, known = self._facts, self._facts.open_now
        yield tag("p", "As the ledger stood at ", facts.scope.now, ".")
        matters = [
            ("Unfinished reports, of this period or before", facts.unfinished.count, "status"),
            ("Doubts, of this period or before", facts.open_doubts, "doubts"),
            ("Differences from the repository's state", known[Topic.DIFFERENCE], "reconcile"),
            (
                "Differences from the firm's own list",
                facts.list_faults if facts.lists else None,
                "reconcile --source FILE",
            ),
            ("Breaks", known[Topic.BREAK], "reconcile"),
            ("Warnings from a repository", known[Topic.WARNING], "reconcile"),
        ]
        rows = [
            (what, _UNKNOWN if number is None else number, tag("code", command(*name.split())))
            for what, number, name in matters
        ]
        yield table(("Matter", "Open", "Listed by"), rows)
        lines = [(*_named(line), line.standing.replace("_", " "), _brief(line.why)) for line in facts.unfinished.first]
        yield table(("Report", "Trade", "Action", "Event date", "State", "Why"), lines)
        yield _rest(facts.unfinished, "status", "--list")
        yield table(("Alarms that stand",), [(alarm.cause,) for alarm in facts.alarms])
