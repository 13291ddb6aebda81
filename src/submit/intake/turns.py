"""When a file has its turn at the ledger.

Files are recorded in the order in which they came, each in one transaction, so nobody sees a part of one and a kill
leaves nothing. A file passes an earlier one only where that cannot change the order of a trade's events. On
PostgreSQL, files of different parties are recorded side by side. Otherwise a large file gives way to a small one:
it rolls back, and is recorded again afterwards.
"""

import functools
import time
from collections.abc import Callable, Generator, Iterable, Iterator
from contextlib import AbstractContextManager, ExitStack, closing, contextmanager, suppress
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

import sqlalchemy as sa

from submit.checking.pipeline import Batch
from submit.checking.sources import shares_rows
from submit.config import Settings
from submit.files.archives import members
from submit.intake.batches import Batches
from submit.intake.run import Intake, ReadAhead, digest_of, record, stop_if_asked
from submit.intake.subjects import Subjects
from submit.intake.tally import Tally
from submit.intake.trying import remembered
from submit.ledger.line import Place, in_line
from submit.ledger.recording import Trades
from submit.ledger.scope import OutOfScopeError
from submit.ledger.store import Ledger
from submit.model.finding import Finding
from submit.model.lifecycle import OPENING
from submit.support.spool import Spool
from submit.tables.skimming import Names

_LARGE = 1_000_000
"""Bytes."""
_URGENT = 1000
"""Reports, at most, in a file that another gives way to."""
_MOST_TIMES = 5
LONGEST_PAUSE = 30
"""Seconds. These two see to it that a large file gets its turn, however many small ones come."""
_LULL = 3.0
"""Seconds in which nobody has asked for way. Urgent files come in bunches, and the daemon's round follows them."""
_URGENT_FILE = "an urgent file"

Work = Callable[[sa.Connection, Intake], Tally]


class _GivingWayError(Exception):
    pass


class Passing(NamedTuple):
    """For a caller that has other files in hand."""

    on_large: Callable[[Subjects], object] | None = None
    """Hears that the file is large, has its place in line, and has said what it is about."""
    urgency: ExitStack | None = None
    """A large file that gives way to this one stands aside until this is closed."""


ALONE = Passing()


def take_in(settings: Settings, ledger: Ledger, intake: Intake, passing: Passing = ALONE) -> Tally:
    """Raises UnreadableFileError, ConfigError or StoppedError, and then has recorded nothing."""

    def work(db: sa.Connection, intake: Intake) -> Tally:
        return record(db, settings, intake)

    with ExitStack() as urgency:
        return in_its_turn(settings, ledger, intake, work, passing.urgency or urgency, passing.on_large)


@contextmanager
def whole_turn(ledger: Ledger) -> Iterator[sa.Connection]:
    """For reports that depend on what has been reported, such as a snapshot's. They are worked out in their turn."""
    with in_line(ledger, Subjects(None, None).card()) as place:
        ledger.wait_for(_Ahead(place, lambda earlier: True))
        with ledger.writing() as db:
            yield db


def in_its_turn(
    settings: Settings,
    ledger: Ledger,
    intake: Intake,
    work: Work,
    urgency: ExitStack,
    on_large: Callable[[Subjects], object] | None = None,
) -> Tally:
    """`work` records the intake that it is handed. It may be called several times, and only the last one commits.

    A large file that gives way to this one stands aside until `urgency` is closed.
    """
    if not (isinstance(path := intake.source, Path) and path.is_file()):
        return _in_its_turn(ledger, intake, work, urgency, on_large)
    with remembered(ledger, intake, path, settings.inbox.dir) as first_saved:
        return _in_its_turn(ledger, replace(intake, first_saved=first_saved), work, urgency, on_large)


def _in_its_turn(
    ledger: Ledger, intake: Intake, work: Work, urgency: ExitStack, on_large: Callable[[Subjects], object] | None
) -> Tally:
    if not (path := _readable_ahead(intake)):
        with whole_turn(ledger) as db:
            return work(db, intake)
    unknown = Subjects(None, None, is_large=_is_large(path))
    with in_line(ledger, unknown.card()) as place, closing(_File(ledger, intake, path, unknown.is_large)) as file:
        file.look_through()
        place.describe(file.subjects.card())
        if unknown.is_large and on_large:
            on_large(Subjects.on(file.subjects.card()))
        ledger.wait_for(_Ahead(place, file.must_follow))
        passed = [Subjects.on(card) for _, card in place.ahead()]
        if any(earlier.is_large and file.meets(earlier) for earlier in passed):
            urgency.enter_context(right_of_way(ledger))
        for _ in range(_MOST_TIMES if file.subjects.is_large else 0):
            with suppress(_GivingWayError):
                return file.attempt(work, gives_way=True)
            file.stand_aside()
        return file.attempt(work, gives_way=False)


def right_of_way(ledger: Ledger, *, wait: bool = True) -> AbstractContextManager[object]:
    """Large files stand aside during this block, within their limits."""
    return ledger.exclusively(_URGENT_FILE, wait=wait)


def files_in_line(ledger: Ledger) -> list[Subjects]:
    """Those that are being taken in or wait for that, on any host."""
    with in_line(ledger, Subjects().card()) as place:
        return [Subjects.on(card) for _, card in place.ahead()]


def subjects_of(ledger: Ledger, intake: Intake) -> Subjects:
    """What a file that is not yet in line would say of itself there."""
    if not (path := _readable_ahead(intake)):
        return Subjects(None, None)
    with closing(_File(ledger, intake, path, _is_large(path))) as file:
        file.look_through()
        return file.subjects


def may_pass(ledger: Ledger, intake: Intake, earlier: Iterable[Subjects]) -> bool:
    """Whether it is a small file that would wait for none of these. Records nothing."""
    if not (path := _readable_ahead(intake)) or _is_large(path):
        return False
    with closing(_File(ledger, intake, path, is_large=False)) as file:
        file.look_through()
        return not any(map(file.must_follow, earlier))


def _readable_ahead(intake: Intake) -> Path | None:
    """The file, unless its reports may depend on what the ledger has."""
    path = intake.source
    return path if isinstance(path, Path) and path.is_file() and not shares_rows(path, intake.checks.tables) else None


class _Ahead:
    """A `Lock` that is free once no file that is in the way stands ahead in the line."""

    def __init__(self, place: Place, is_in_the_way: Callable[[Subjects], bool]) -> None:
        self._place, self._holders = place, list[str]()
        self._is_in_the_way = functools.cache(lambda card: is_in_the_way(Subjects.on(card)))

    def take(self) -> bool:
        self._holders = [holder for holder, card in self._place.ahead() if self._is_in_the_way(card)]
        return not self._holders

    def holder(self) -> str:
        return self._holders[0]


def _is_large(path: Path) -> bool:
    return path.stat().st_size >= _LARGE


class _File:
    def __init__(self, ledger: Ledger, intake: Intake, path: Path, is_large: bool) -> None:
        self._ledger, self._intake, self._path, self._digest = ledger, intake, path, digest_of(path)
        self.subjects = Subjects(is_large=is_large)
        self._batches = Batches(intake, keep=not is_large, on_names=self.subjects.add if is_large else None)
        self._urgent_utis: list[str] | None = None if is_large or intake.again else []
        """None unless it may pass a file of its own party."""

    def close(self) -> None:
        self._batches.close()

    def look_through(self) -> None:
        """A small file is checked whole. A large one tells its names only if it is one table of fields."""
        if self.subjects.is_large:
            self._batches.begin()
            if not self.subjects.parties or sum(1 for _ in members(self._path)) > 1:
                self.subjects = Subjects(None, None, is_large=True)
        else:
            for batch in self._batches:
                names = [(one.packed.uti, one.packed.party, one.packed.other_party) for one in batch.reports]
                if names:
                    self.subjects.add(Names(*zip(*names, strict=True)))
                self._note_urgency(batch)
        if not self._ledger.path:
            with self._ledger.reading() as db:
                self.subjects.settle(db, self._intake.checks.context().lei_changes)

    def _note_urgency(self, batch: Batch) -> None:
        """A faulty row may be of any trade, and a margin report may have to wait for one."""
        if self._urgent_utis is None:
            return
        self._urgent_utis += [one.packed.uti for one in batch.reports]
        is_plain = batch.message.kind == "trade" and all(one.packed.uti and not one.blocked for one in batch.reports)
        if not is_plain or len(self._urgent_utis) > _URGENT:
            self._urgent_utis = None

    def meets(self, earlier: Subjects) -> bool:
        """Whether the two cannot be recorded at the same time."""
        return bool(self._ledger.path) or self.subjects.shares_a_party(earlier)

    def must_follow(self, earlier: Subjects) -> bool:
        if not self.meets(earlier):
            return False
        if self._urgent_utis is None:
            return True
        if earlier.trades is None and earlier.is_large:
            return not self._opens_new_trades()
        return earlier.has_any(self._urgent_utis)

    def _opens_new_trades(self) -> bool:
        """No earlier file can have an earlier event of these."""
        with self._ledger.reading() as db:
            for batch in self._batches:
                trades = Trades(db, keys=[one.packed.trade for one in batch.reports])
                for one in batch.reports:
                    trades.of(batch.message.name, one.packed)  # it may be known under another LEI
                if trades.known or any(one.event.action not in OPENING for one in batch.reports):
                    return False
        return True

    def attempt(self, work: Work, *, gives_way: bool) -> Tally:
        self._batches.rewind()
        if not self._ledger.path and (parties := self.subjects.parties):
            with suppress(OutOfScopeError), self._ledger.writing_for(parties) as db:
                return self._record(db, work, gives_way)
            self.subjects.parties = None
            self._batches.rewind()
        with self._ledger.writing() as db:
            return self._record(db, work, gives_way)

    def _record(self, db: sa.Connection, work: Work, gives_way: bool) -> Tally:
        """Findings are told only at the end, since the next attempt may have others."""
        found = Spool[list[Finding]]()
        intake = replace(
            self._intake,
            read_ahead=ReadAhead(self._digest, functools.partial(self._until_asked, gives_way)),
            on_findings=lambda findings: found.append(list(findings)),
            on_rows=lambda _: self._intake.on_rows(0),  # counted when checked, but the daemon looks for signs of life
        )
        tally = work(db, intake)
        for findings in found:
            self._intake.on_findings(findings)
        return tally

    def stand_aside(self) -> None:
        began = asked = time.monotonic()
        while (now := time.monotonic()) < began + LONGEST_PAUSE:
            if self._ledger.who_is_at(_URGENT_FILE):
                asked = now
            elif now >= asked + _LULL:
                return
            stop_if_asked(self._intake)
            time.sleep(0.05)

    def _until_asked(self, gives_way: bool) -> Generator[Batch, None, None]:
        for batch in self._batches:
            stop_if_asked(self._intake)
            if gives_way and self._ledger.who_is_at(_URGENT_FILE):
                raise _GivingWayError
            yield batch
