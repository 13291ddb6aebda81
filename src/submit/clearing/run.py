"""Turn clearing days' exports into tables of reports. The ledger is only read.

The tables' names sort in the order in which they must be sent.
"""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import date, timedelta
from pathlib import Path

from submit.book.open_book import load_histories, open_book
from submit.catalogue import Message
from submit.catalogue.identifiers import LEI
from submit.checking.pipeline import Checks
from submit.clearing.days import ClearedDay, Days, clear_days, last_day_of, ours_among, read_register
from submit.clearing.profile import Profile
from submit.clearing.profile_file import locate
from submit.clearing.register import Register
from submit.clearing.restating import Unchanged, behind_a_failure
from submit.clearing.rows import REPORTED
from submit.clearing.vanished import vanished
from submit.config import Settings
from submit.ledger import history
from submit.ledger.history import LIFECYCLE_ACTIONS, View
from submit.ledger.store import Ledger, open_ledger
from submit.ledger.trades import trade_batches
from submit.model.finding import Finding
from submit.model.report import Report
from submit.model.trade_parts import WHOLE
from submit.parties.register import register_of
from submit.reference.calendars import next_working_day
from submit.reference.store import open_reference
from submit.support.clock import now
from submit.support.errors import SubmitError
from submit.support.spool import Spool
from submit.tables.writing import write_reports


@dataclass(frozen=True, slots=True)
class WrittenDay:
    day: date
    tables: dict[Path, Counter[str | None]]
    """With the number of reports of each action type."""
    findings: list[Finding]


def profile_text(name: str) -> str:
    return locate(name).read_text(encoding="utf-8-sig")


class ClearingRun:
    def __init__(
        self, profile: Profile, folders: Sequence[Path], settings: Settings | None, firm: str | None, today: date
    ) -> None:
        if firm is not None and (problem := LEI.problem(firm)):
            raise SubmitError(f"--firm: {problem}")
        self._profile, self._settings, self._days = profile, settings, Days.of(folders)
        self._has_a_ledger = settings is not None and not settings.ledger.is_absent
        self._encoding = settings.tables.encoding if settings else None
        reference = open_reference(settings.reference.dir if settings else Path("reference"))
        firm = firm or (settings.firm.lei if settings else None)
        self.register: Register = read_register(
            profile, self._days.parent, firm, reference, register_of(settings), today, self._encoding
        )

    def confirm_firm(self, *, for_clearing_house: bool) -> None:
        if self.register.acting != self.register.firm and not for_clearing_house:
            raise SubmitError(
                f"{self.register.firm} is no member and no client in the usable accounts. Correct those, or name who "
                "reports with --firm. If it submits the clearing house's reports, add --for-clearing-house."
            )

    def write(self, out: Path, *, restate: bool = False) -> Iterator[WrittenDay]:
        """Unless asked to `restate`, without what would change a day's report that already stands.

        A day rests on those before it. So the days around are compared with the ledger too, and not written.
        """
        profile, wanted, book = self._profile, self._days.wanted, ours_among(self.register, self._opening_book())

        def next_day(day: date) -> date:
            return next_working_day(day, profile.file.house.country)

        since = min(last_day_of(book) or date.max, *wanted)
        around = {day for day in self._days.folders if day > since} if self._has_a_ledger else set()
        days = replace(self._days, wanted=wanted | around)
        told = 0
        for made in clear_days(self.register, days, book, self._encoding, next_day, self._failed()):
            stem, tables = f"{made.day}-{profile.file.name}", {}
            trades = out / f"{stem}-1-trades.csv"
            cleared, is_known = self._against_the_ledger(made, trades.name, restate=restate and made.day in wanted)
            if made.day not in wanted:
                if not is_known and made.day > max(wanted):
                    return
                if finding := _of_another_day(cleared, days.folders[made.day], is_known=is_known):
                    yield WrittenDay(made.day, {}, [finding])
                continue
            for path, message, reports in (
                (trades, profile.trade_message, cleared.trades),
                (out / f"{stem}-2-margins.csv", profile.margin_message, cleared.margins),
            ):
                if actions := _write(path, message, reports):
                    tables[path] = actions
            # A day that is only compared may have been the first to meet one of the register's findings.
            untold, told = self.register.findings[told:], len(self.register.findings)
            yield WrittenDay(cleared.day, tables, list(dict.fromkeys([*untold, *cleared.findings])))

    def _against_the_ledger(self, day: ClearedDay, table: str, *, restate: bool) -> tuple[ClearedDay, bool]:
        """Also says whether the ledger has any of the day's reports."""
        if self._settings is None or not self._has_a_ledger:
            return day, False
        checks = Checks.of(self._settings, now=now())
        complete = checks.completer(checks.context())
        with open_ledger(self._settings.ledger.url, config=self._settings.path) as ledger, ledger.reading() as db:
            day.findings.extend(vanished(db, self.register, day, table))
            unchanged = Unchanged(db, lambda report: complete(report)[0], day.findings, restate=restate)
            left = replace(day, trades=Spool(unchanged.only(day.trades)), margins=Spool(unchanged.only(day.margins)))
            if archived := sorted(unchanged.later_days(day.day) - self._days.folders.keys()):
                text = (
                    f"This day changes a position that has been reported again on {archived[0]}, which has no folder. "
                    "Bring that back, with those after it, and run them with --restate."
                )
                day.findings.append(Finding(REPORTED, text, file=str(self._days.folders[day.day])))
            return left, unchanged.has_been_reported

    def _failed(self) -> set[str]:
        if self._settings is None or not self._has_a_ledger:
            return set()
        with open_ledger(self._settings.ledger.url, config=self._settings.path) as ledger, ledger.reading() as db:
            return behind_a_failure(db, min(self._days.wanted))

    def _opening_book(self) -> Iterator[Report]:
        """What the ledger holds on the eve of the first day."""
        if self._settings is None or not self._has_a_ledger:
            return
        eve, profile = min(self._days.wanted) - timedelta(days=1), self._profile
        view = View(back_dated=True)  # an SFTR day that was reported late has happened all the same
        with open_ledger(self._settings.ledger.url, config=self._settings.path) as ledger:
            yield from open_book(ledger, profile.trade_message, eve, view)
            if profile.trade_message.is_sft:  # only there is a portfolio's first margin report different
                yield from open_book(ledger, profile.margin_message, eve, view)
            else:
                yield from _terminated_positions(ledger, profile.trade_message, eve, view)


def _of_another_day(day: ClearedDay, folder: Path, *, is_known: bool) -> Finding | None:
    """One that was not asked for."""
    if any(one.code == REPORTED for one in day.findings):
        text = "This day has been reported, and now comes out differently. Run it too, with --restate."
    elif not is_known and any(day.trades):
        text = "None of this earlier day's reports has gone, and the next day rests on them. Run it, and send it first."
    else:
        return None
    return Finding(REPORTED, text, file=str(folder))


def _terminated_positions(ledger: Ledger, message: Message, on: date, view: View) -> Iterator[Report]:
    """The last terms of those not expired or since revived, with the termination date."""
    with ledger.reading() as db:
        for batch in trade_batches(db, message, None, None):
            ended = history.reports_of(db, batch, view, ["TERM"])
            last_terms, ended_on = {}, {}
            for trade, steps in history.reports_of(db, ended, view, LIFECYCLE_ACTIONS).items():
                life = [step for step in history.in_order(steps) if (step.day or on) <= on]
                terms = [step for step in life if step.action in WHOLE][-1:]
                following = history.in_order(steps)[len(life) :][:1]
                if any(step.action == "REVI" for step in following):
                    continue
                if terms and life[-1].action == "TERM" and (terms[0].ends_on or date.max) > on:
                    last_terms[trade], ended_on[trade] = terms, life[-1].event_date or on
            for trade, (report,) in load_histories(db, message, last_terms):
                if report.get("2.154") == "PSTN":
                    yield report.changed(dict.fromkeys(("2.45", "2.153"), ended_on[trade]))


def _write(path: Path, message: Message, reports: Iterable[Report]) -> Counter[str | None]:
    actions = Counter(report.action for report in reports)
    if actions:
        write_reports(path, message, reports)
    else:
        path.unlink(missing_ok=True)  # an earlier run's table must not be taken for this one's
    return actions
