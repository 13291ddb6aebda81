"""Take urgent files from the inbox, in a second thread, while a large one is being taken in.

A file passes by the rules of `submit.intake.turns`, and must be free to pass every earlier file in the inbox too.
One that is not stays where it is, so whatever becomes of the large file or the daemon, the rest keep their order.
"""

import itertools
import os
import threading
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path

from submit.client.checks import checks_of
from submit.daemon.arrivals import Arrivals, Look
from submit.daemon.companions import Companions
from submit.daemon.inbox_files import line_up, waiting_files
from submit.daemon.late_writes import LateWrites
from submit.daemon.shift import Shift
from submit.intake.run import Intake
from submit.intake.subjects import Subjects
from submit.intake.turns import Passing, files_in_line, may_pass, subjects_of

_LOOK_EVERY = 0.5


class UrgentFiles:
    def __init__(self, shift: Shift, arrivals: Arrivals, take: Callable[[Path, Passing], None]) -> None:
        """No other thread may use `arrivals`."""
        self._shift, self._arrivals, self._take = shift, arrivals, take
        self._over = threading.Event()
        self._thread: threading.Thread | None = None
        self._failure: Exception | None = None
        self._staying: set[tuple[Path, Look]] = set()
        self._subjects: dict[tuple[Path, Look], Subjects] = {}

    @contextmanager
    def passing(self) -> Iterator[Passing]:
        """Around the taking of one file. The thread starts only if that is large, and its failure is raised here."""
        try:
            yield Passing(on_large=self._start)
        finally:
            self._over.set()
            if self._thread:
                self._thread.join()
        if self._failure:
            raise self._failure

    def _start(self, large: Subjects) -> None:
        job = threading.current_thread().name  # its progress is the inbox's
        self._thread = threading.Thread(target=self._watch, args=[large], name=job, daemon=True)
        self._thread.start()

    def _is_over(self) -> bool:
        return self._over.is_set() or self._shift.stop()

    def _watch(self, large: Subjects) -> None:
        shift, arrivals = self._shift, self._arrivals
        try:
            with shift.ledger.reading() as db:
                noted = waiting_files(db)
            while not self._is_over():
                # The places stay in memory, since the large file may have the ledger.
                ready, places = line_up(arrivals, arrivals.complete(), noted, shift.clock())
                noted = set(places.values())
                with shift.client.acting():
                    self._take_urgent(ready, large)
                self._over.wait(_LOOK_EVERY)
        except Exception as error:  # a file may be left in `taking/`, and no later one may go before it
            self._failure = error

    def _take_urgent(self, ready: list[Path], large: Subjects) -> None:
        earlier: list[Path] = []
        for path in ready:
            if self._is_over():
                return
            seen = path, self._arrivals.look(path)
            if seen in self._staying or not self._may_pass(path, large, earlier):
                self._staying.add(seen)
                earlier.append(path)
            elif self._is_over() or not all(map(self._arrivals.is_as_seen, [*earlier, path])):
                return
            else:
                with ExitStack() as urgency:  # putting it aside writes to the ledger too
                    self._take(path, Passing(urgency=urgency))

    def _may_pass(self, path: Path, large: Subjects, earlier: list[Path]) -> bool:
        ledger = self._shift.ledger
        if os.path.lexists(path.parent / "taking" / path.name):
            return False
        if LateWrites(self._shift).any_has_changed():  # rows added to a file in `done/` are earlier too
            return False
        # An earlier file is opened only if nothing before it is in the way.
        ahead = itertools.chain([large], files_in_line(ledger), map(self._subjects_of, earlier))
        try:
            intake = self._intake(path)
            return intake is not None and may_pass(ledger, intake, ahead)
        except Exception:  # what is wrong with either file is told in its turn
            return False

    def _subjects_of(self, path: Path) -> Subjects:
        seen = path, self._arrivals.look(path)
        if seen not in self._subjects:
            self._subjects[seen] = Subjects(None, None)  # it stays so if the file cannot be read
            if intake := self._intake(path):
                self._subjects[seen] = subjects_of(self._shift.ledger, intake)
        return self._subjects[seen]

    def _intake(self, path: Path) -> Intake | None:
        """None for a snapshot or a companion, which may be about anything."""
        shift = self._shift
        checks = checks_of(shift.settings, shift.clock(), shift.options)
        if checks.tables.mapping_for(path.name).snapshot or Companions(shift.settings).is_one(path):
            return None
        return Intake(path, checks, origin="inbox", jobs=1, stop=self._is_over)
