"""What the pack says. Each figure is counted from the very reports that are listed for it."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field
from datetime import datetime, time, timedelta
from typing import Generic, NamedTuple, TypeVar

import sqlalchemy as sa

from submit.audit import figures
from submit.audit.incident import why_late
from submit.audit.measures import WAITS, Irregular, Scope, days_late, irregular_reports
from submit.audit.trail import Decision, reason_in
from submit.completeness.result import faults_in, was_all_read
from submit.config import Settings
from submit.ledger.doubts import Doubt, find_doubts
from submit.ledger.listing import NO_REASON, ReportLine, Selection, report_lines
from submit.ledger.schema import reports, sources
from submit.ledger.states import REPAIRABLE, STANDING
from submit.model.discrepancy import KINDS, Discrepancy, Topic
from submit.model.period import Period
from submit.monitoring.alarm import Alarm
from submit.monitoring.alarms import alarms
from submit.monitoring.business_day import BusinessDay, business_day
from submit.monitoring.overview import UNFINISHED
from submit.parties.deadlines import CORRECTING
from submit.reconciliation import discrepancies
from submit.support.errors import SubmitError

T = TypeVar("T")
LISTED = 200
AGES = ((5, "Up to 5 days"), (10, "6 to 10 days"), (30, "11 to 30 days"), (10**6, "Over 30 days"))
_LONGEST = 366
_DATE = re.compile(r"20[0-9]{2}[-_.]?[01][0-9][-_.]?[0-3][0-9]")


class Some(Generic[T]):
    """How many there are, and the first of them."""

    def __init__(self, items: Iterable[T] = ()) -> None:
        self.count, self.first = 0, list[T]()
        for item in items:
            self.add(item)

    def add(self, item: T) -> None:
        self.count += 1
        if self.count <= LISTED:
            self.first.append(item)


class Late(NamedTuple):
    line: ReportLine
    days: int
    why: str


class Correction(NamedTuple):
    line: ReportLine
    who: str
    reason: str | None


@dataclass
class Cause:
    code: str
    by_repository: bool
    example: str
    reports: Some[int] = field(default_factory=Some)
    still_open: int = 0


class Facts:
    def __init__(self, db: sa.Connection, settings: Settings, scope: Scope) -> None:
        self._db, self.scope, self.firm = db, scope, settings.firm.lei
        period, party, now = scope.period, scope.party, scope.now
        self.closing = min(period.last, now.date())
        if (self.closing - period.first).days > _LONGEST:
            raise SubmitError("A pack covers a year at most. Give --month, or --since and --until.")
        standing = alarms(db, settings, now)
        self.alarms: list[Alarm] = [] if party else standing
        over = (period.first + timedelta(n) for n in range((self.closing - period.first).days + 1))
        self.days: list[BusinessDay] = [
            business_day(db, settings, day, now, standing, party) for day in over if day < now.date()
        ]
        self.late, self.corrections, self.unexplained = Some[Late](), Some[Correction](), 0
        self.corrected, self._causes = Counter[str](), dict[tuple[bool, str], Cause]()
        for one in irregular_reports(db, scope):
            self._count(one)
        self.causes = sorted(self._causes.values(), key=lambda one: (not one.by_repository, -one.reports.count))
        self.doubts, self.doubted = Some[Doubt](), defaultdict[str, Counter[str]](Counter)
        for doubt in find_doubts(db, closed=True, party=party, period=period):
            self.doubts.add(doubt)
            self.doubted[doubt.code][doubt.state] += 1
        self._find_breaks()
        so_far = Period(last=period.last)
        self.unfinished = Some(report_lines(db, Selection(UNFINISHED, so_far, party=party)))
        self.open_doubts = sum(1 for _ in find_doubts(db, party=party, period=so_far))
        # Decisions are the firm's own, and may name other clients' trades.
        last = datetime.combine(period.last, time.max, now.tzinfo)
        decided = figures.decisions_between(db, datetime.combine(period.first, time.min, now.tzinfo), now)
        self._find_lists(decided)
        decided = [] if party else decided
        self.comparisons = [one for one in decided if one.kind == "reconcile" and one.at <= last]
        # The month's last list is compared on the morning after.
        self.comparisons += [one for one in decided if one.kind == "reconcile" and one.at > last][:1]
        self.decisions = Some[Decision](one for one in decided if one.kind != "reconcile" and one.at <= last)

    def _find_lists(self, decided: list[Decision]) -> None:
        """Each of the firm's own lists as it was last compared. A list is known by its name, less any date."""
        party = self.scope.party
        latest = {_DATE.sub("", one.subject): one for one in decided if one.kind == "reconcile"}.values()
        self.lists = [one for one in latest if not party or one.subject.endswith(f" for {party}")]
        self.list_faults = sum(faults_in(one.reason or "") for one in self.lists)
        self.lists_are_whole = all(was_all_read(one.reason or "") for one in self.lists)
        amiss = [one for one in latest if faults_in(one.reason or "") or not was_all_read(one.reason or "")]
        self.lists_amiss = [] if party else amiss
        self.firms_list_is_amiss = any(not re.search(" for [A-Z0-9]{20}$", one.subject) for one in amiss)

    def _count(self, one: Irregular) -> None:
        line, fate, _ = one
        if days := days_late(fate, self.scope):
            self.late.add(Late(line, days, why_late(one, self.scope)))
        problems = {each.code: each.text for each in line.problems if each.code not in WAITS}
        for code, text in (problems or ({NO_REASON: "No reason was given."} if fate.was_rejected else {})).items():
            by_repository = bool(fate.was_rejected)
            cause = self._causes.setdefault((by_repository, code), Cause(code, by_repository, text))
            cause.reports.add(line.id)
            cause.still_open += line.state in REPAIRABLE
        if line.action in CORRECTING and line.state in STANDING and not fate.resent:
            self.corrected[line.action] += 1
            self.corrections.add(correction := self._correction(line))
            self.unexplained += correction.reason is None

    def _correction(self, line: ReportLine) -> Correction:
        query = sa.select(sources.c.who, sources.c.options).join(reports, reports.c.source_id == sources.c.id)
        who, options = self._db.execute(query.where(reports.c.id == line.id)).one()
        return Correction(line, who, reason_in(options))

    def _find_breaks(self) -> None:
        db, party = self._db, self.scope.party
        read = {KINDS[kind].topic for kind, _ in discrepancies.latest_days(db)}
        self.states_are_whole = all(one.complete for one in discrepancies.find_comparisons(db))
        self.breaks, self.break_ages = Some[Discrepancy](), Counter[str]()
        for one in discrepancies.find(db, Topic.BREAK, discrepancies.Selection(party=party, open_on=self.closing)):
            self.breaks.add(one)
            self.break_ages[next(words for most, words in AGES if one.age(self.closing) <= most)] += 1
        self.open_now: dict[Topic, int | None] = {
            topic: discrepancies.count(db, topic, discrepancies.Selection(party=party))
            or (0 if topic in read else None)
            for topic in Topic
        }
        """None where no such report has ever been read."""
        self.knows_breaks = bool(self.breaks.count) or Topic.BREAK in read
