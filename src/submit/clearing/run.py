"""Turn clearing days' exports into tables of reports. The ledger is only read.

The tables' names sort in the order in which they must be sent.
"""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import date
from itertools import chain
from pathlib import Path

from submit.catalogue import Message
from submit.catalogue.identifiers import LEI
from submit.clearing.days import Days, clear_days, last_day_of, read_register
from submit.clearing.profile import Profile
from submit.clearing.profile_file import locate
from submit.clearing.register import Register
from submit.clearing.reported_days import Compared, ReportedDays
from submit.clearing.rows import REPORTED
from submit.config import Settings
from submit.ledger.store import open_ledger
from submit.model.finding import Finding
from submit.model.report import Report
from submit.parties.register import register_of
from submit.reference.calendars import next_working_day
from submit.reference.store import open_reference
from submit.support.errors import SubmitError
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
        settings = self._settings
        if settings is None or settings.ledger.is_absent:
            yield from self._written(out, self._cleared(None, self._days.wanted))
            return
        with open_ledger(settings.ledger.url, config=settings.path) as ledger:
            reported, first = ReportedDays(settings, ledger, self.register, self._days.folders), min(self._days.wanted)
            anew = frozenset(day for day in self._days.folders if day < first and reported.is_exported_anew(day))
            earlier = (one for one in self._cleared(reported, anew) if one.is_known or _differs(one)) if anew else ()
            yield from self._written(out, chain(earlier, self._with_their_neighbours(reported, restate)))

    def _with_their_neighbours(self, reported: ReportedDays, restate: bool) -> Iterator[Compared]:
        """The earlier days that the book lacks, and the later ones as far as they have been reported."""
        wanted = self._days.wanted
        book = reported.opening_book(min(wanted))
        since = min(last_day_of(book) or date.max, *wanted)
        days = wanted | {day for day in self._days.folders if day > since}
        for compared in self._cleared(reported, days, book, restate=restate):
            if compared.day.day > max(wanted) and not compared.is_known:
                return
            yield compared

    def _cleared(
        self,
        reported: ReportedDays | None,
        days: frozenset[date],
        book: list[Report] | None = None,
        *,
        restate: bool = False,
    ) -> Iterator[Compared]:
        def next_day(day: date) -> date:
            return next_working_day(day, self._profile.file.house.country)

        first = min(days if book is None else self._days.wanted)
        if book is None:
            book = reported.opening_book(first) if reported else []
        failed = reported.failed_before(first) if reported else set()
        for made in clear_days(self.register, replace(self._days, wanted=days), book, self._encoding, next_day, failed):
            yield (
                reported.compare(made, restate=restate and made.day in self._days.wanted)
                if reported
                else Compared(made)
            )

    def _written(self, out: Path, days: Iterable[Compared]) -> Iterator[WrittenDay]:
        profile, told = self._profile, 0
        for compared in days:
            cleared, tables = compared.day, {}
            if cleared.day not in self._days.wanted:
                if finding := _of_another_day(compared, self._days.folders[cleared.day]):
                    yield WrittenDay(cleared.day, {}, [finding])
                continue
            trades, margins = profile.table_names(cleared.day)
            for path, message, reports in (
                (out / trades, profile.trade_message, cleared.trades),
                (out / margins, profile.margin_message, cleared.margins),
            ):
                if actions := _write(path, message, reports):
                    tables[path] = actions
            # A day that is only compared may have been the first to meet one of the register's findings.
            untold, told = self.register.findings[told:], len(self.register.findings)
            yield WrittenDay(cleared.day, tables, list(dict.fromkeys([*untold, *cleared.findings])))


def _differs(compared: Compared) -> bool:
    return any(one.code == REPORTED for one in compared.day.findings)


def _of_another_day(compared: Compared, folder: Path) -> Finding | None:
    """One that was not asked for."""
    if _differs(compared) or (compared.is_known and compared.has_news):
        text = "This day has been reported, and now comes out differently. Run it too, with --restate."
    elif not compared.is_known and any(compared.day.trades):
        text = "None of this earlier day's reports has gone, and the next day rests on them. Run it, and send it first."
    else:
        return None
    return Finding(REPORTED, text, file=str(folder))


def _write(path: Path, message: Message, reports: Iterable[Report]) -> Counter[str | None]:
    actions = Counter(report.action for report in reports)
    if actions:
        write_reports(path, message, reports)
    else:
        path.unlink(missing_ok=True)  # an earlier run's table must not be taken for this one's
    return actions
