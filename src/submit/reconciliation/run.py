"""Read end-of-day reports into the ledger. One that cannot be read changes nothing, and stops no other."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import AbstractContextManager, contextmanager, suppress
from dataclasses import dataclass, field
from datetime import date, datetime
from itertools import groupby
from pathlib import Path

from submit.catalogue import load_message
from submit.config import Settings
from submit.files.archives import Member
from submit.iso20022.end_of_day.breaks import read_emir_breaks, read_sftr_breaks
from submit.iso20022.end_of_day.parts import Listed
from submit.iso20022.end_of_day.warnings import read_emir_warnings, read_sftr_warnings
from submit.iso20022.states import read_states
from submit.ledger.failures import clear_failure, note_failure, open_failures
from submit.ledger.store import Ledger, LedgerError
from submit.model.discrepancy import KINDS
from submit.model.keys import TradeKey, key_of, trade_key
from submit.reconciliation import comparisons
from submit.reconciliation.breaks import BreakLog
from submit.reconciliation.discrepancies import latest_days
from submit.reconciliation.documents import EndOfDay, from_file, from_ledger, is_ahead
from submit.reconciliation.pages import joined_over_midnight
from submit.reconciliation.regime import if_it_is_right, why_foreign
from submit.reconciliation.state import compare
from submit.support.clock import Clock
from submit.support.errors import SubmitError

READERS: dict[str, Callable[[Member], Iterator[Listed]]] = {
    "auth.091": read_emir_breaks,
    "auth.080": read_sftr_breaks,
    "auth.106": read_emir_warnings,
    "auth.083": read_sftr_warnings,
}
READERS |= {name: READERS[kind.identifier] for name, kind in KINDS.items() if kind.identifier in READERS}


@dataclass
class Reconciliation:
    comparisons: list[int] = field(default_factory=list)
    read: set[tuple[str, str]] = field(default_factory=set)
    """The kind and destination of each report of breaks or warnings."""
    notes: list[str] = field(default_factory=list)
    errors: list[str] = field(default_factory=list)


def alone(ledger: Ledger, *, wait: bool = True) -> AbstractContextManager[object]:
    """Hold this around a `Run`, and for as long as its comparisons are looked at."""
    return ledger.exclusively("reconciling", wait=wait)


def reconcile_new(settings: Settings, ledger: Ledger, clock: Clock) -> Reconciliation:
    """Only what has been collected since the last run. Raises LedgerBusyError if somebody else is at it."""
    with alone(ledger, wait=False):
        return Run(settings, ledger, clock()).collected(again=False)


class Run:
    def __init__(
        self, settings: Settings, ledger: Ledger, now: datetime, advance: Callable[[int], None] = lambda _: None
    ) -> None:
        self._settings, self._ledger, self._now, self._advance = settings, ledger, now, advance
        self._outcome = Reconciliation()

    def files(self, paths: Sequence[Path], source: str | None, on: date | None, party: str | None) -> Reconciliation:
        """With `party`, the files are about that counterparty alone. A mistyped name stops it before it starts."""
        found = [one for path in paths for one in from_file(self._settings, path, source, on, self._now.date())]
        for one in found:
            if why := self._foreign(one, "reconcile"):
                raise SubmitError(why)
        self._take(_joined(found), party)
        return self._outcome

    def collected(self, *, again: bool = True) -> Reconciliation:
        """Each report of breaks or warnings once, and each latest state: with `again`, even if it has been compared."""
        with self._ledger.reading() as db:
            stored, latest = comparisons.collected_reports(db), latest_days(db)
        found = []
        for kept in stored:
            if not (kept.reconciled and kept.document.kind in READERS):
                with self._carrying_on():
                    file = from_ledger(self._settings, self._ledger, kept)
                    # Given by hand, so its --from may be a slip. That is told until a report takes its place.
                    if kept.modified is None and not kept.reconciled and (why := self._foreign(file, "feedback")):
                        if latest.get(_series(file), date.min) < file.day:
                            self._outcome.errors.append(why)
                        continue
                    found.append(file)
        found = [one for one in found if not is_ahead(one.day, self._now.date())]
        newest = {_series(one): one.day for one in sorted(found, key=lambda one: one.day)}
        found = _joined([one for one in found if one.kind in READERS or (newest[_series(one)] - one.day).days <= 1])
        for one in found:
            latest[_series(one)] = max(one.day, latest.get(_series(one), one.day))
        wanted = [one for one in found if one.kind in READERS or one.day == latest[_series(one)]]
        new = {_series(one) for one in wanted if one.collected and not one.collected.reconciled}
        self._take([one for one in wanted if again or _series(one) in new], None)
        self._note_errors()
        return self._outcome

    def _note_errors(self) -> None:
        """For `status`, since nobody may be watching. A later report of its kind makes up for one that failed."""
        errors = self._outcome.errors
        with self._ledger.reading() as db:
            noted = any(one.kind == "reconciling" for one in open_failures(db))
            stored = comparisons.collected_reports(db) if errors else []
        last = {(one.document.kind, one.destination): one for one in stored}
        note = "" if all(one.reconciled for one in last.values()) else errors[-1]
        if note or noted:
            with self._ledger.noting() as db:
                if note:
                    note_failure(db, "reconciling", "", note, self._now)
                else:
                    clear_failure(db, "reconciling", "")

    def _foreign(self, file: EndOfDay, command: str) -> str | None:
        message = load_message(KINDS[file.kind].message)
        with self._ledger.reading() as db:
            why = why_foreign(db, self._settings, message, _trades_in(file), file.day)
        advice = f"Give it to `submit {command}` with --from and the repository that it came from."
        return why and f"{file.name} is not read as {message.regime}: {why}. {advice} {if_it_is_right(message)}"

    def _take(self, found: list[EndOfDay], party: str | None) -> None:
        states = defaultdict(list)
        for one in sorted(found, key=lambda one: one.day):
            if one.kind in READERS:
                with self._carrying_on():
                    self._log(one, party)
            else:
                states[_series(one), one.day].append(one)
        if states:
            with self._ledger.writing() as db:
                comparisons.drop_outdated(db)
        for files in states.values():
            with self._carrying_on():
                self._compare(files, party)

    def _log(self, file: EndOfDay, party: str | None) -> None:
        member = file.open()
        with self._ledger.writing() as db:
            log, dated = BreakLog(db, *_series(file), party), False
            for day, listed in groupby(READERS[file.kind](member), key=lambda one: one.day):
                log.add(day or file.day, (one.difference for one in listed if one.difference))
                dated = True
            if not dated:  # an empty report closes what was open
                log.add(file.day, ())
            comparisons.mark_reconciled(db, _collected([file]))
        self._outcome.read.add(_series(file))
        self._outcome.notes += filter(None, [file.note])

    def _compare(self, files: list[EndOfDay], party: str | None) -> None:
        country = self._settings.firm.country
        number = compare(self._ledger, files, self._now, country=country, party=party, advance=self._advance)
        self._outcome.comparisons.append(number)
        with self._ledger.writing() as db:
            comparisons.mark_reconciled(db, _collected(files))

    @contextmanager
    def _carrying_on(self) -> Iterator[None]:
        try:
            yield
        except LedgerError:
            raise
        except SubmitError as error:
            self._outcome.errors.append(str(error))


def _trades_in(file: EndOfDay) -> Iterator[TradeKey]:
    with suppress(SubmitError):  # reading it in earnest will tell
        if file.kind not in READERS:
            yield from (trade_key(one.report) for one in read_states(file.open(), file.kind))
            return
        message = load_message(KINDS[file.kind].message)
        for one in READERS[file.kind](file.open()):
            if one.difference and (subject := one.difference.subject).party:
                yield key_of(message, subject.party, subject.uti, subject.other_party)


def _joined(found: list[EndOfDay]) -> list[EndOfDay]:
    states = defaultdict(list)
    for one in found:
        if one.kind not in READERS:
            states[_series(one)].append(one)
    joined = [one for files in states.values() for one in joined_over_midnight(files)]
    return joined + [one for one in found if one.kind in READERS]


def _series(file: EndOfDay) -> tuple[str, str]:
    return file.kind, file.repository.name


def _collected(files: Iterable[EndOfDay]) -> list[comparisons.Collected]:
    return [file.collected for file in files if file.collected]
