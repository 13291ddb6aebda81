"""Notice a daemon that is alive and gets nothing done, which no job can tell of itself."""

import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress

from submit.daemon.logs import log
from submit.daemon.shift import Shift
from submit.ledger.locks import process_name
from submit.ledger.store import LedgerError

_WRITING = "writing to the ledger"
_JOBS_PATIENCE = 10
"""A job may take this many times `daemon.stall_after`, since one step can be a large upload."""


@contextmanager
def watching(shift: Shift) -> Iterator[None]:
    """Each look has a thread of its own, so that a ledger that hangs cannot hide the jobs that it stops."""
    watchdog, over = _Watchdog(shift), threading.Event()

    @shift.client.acting()
    def repeat(look: Callable[[], None]) -> None:
        while not over.wait(watchdog.every):
            with suppress(LedgerError, OSError):  # the jobs tell of these
                look()

    for look in (watchdog.look_at_jobs, watchdog.look_at_ledger):
        threading.Thread(target=repeat, args=[look], daemon=True).start()
    try:
        yield
    finally:
        over.set()


class _Watchdog:
    """What it finds goes in `shift.failing`. Neither look waits for the ledger, or writes to it."""

    def __init__(self, shift: Shift) -> None:
        self._shift, self._limit = shift, shift.settings.daemon.stall_after
        self._could_write = time.monotonic()
        self.every = min(self._limit / 10, 2)

    def look_at_jobs(self) -> None:
        now = time.monotonic()
        for job, last in list(self._shift.progress.items()):
            stalled = now - last > self._limit * _JOBS_PATIENCE
            self._note(job, f"It has got nothing done for {now - last:,.0f} seconds." if stalled else None)

    def look_at_ledger(self) -> None:
        if (holder := self._shift.ledger.writer()) in (None, process_name()):
            self._could_write = time.monotonic()
            self._note(_WRITING, None)
        elif time.monotonic() - self._could_write > self._limit:
            self._note(_WRITING, f"Nothing is reported while {holder} holds it. Resume or end that process.")

    def _note(self, job: str, why: str | None) -> None:
        name = f"{job}, which has stalled"
        if why and name not in self._shift.failing:
            log.error("stalled", job=job, error=why)
        self._shift.note_failure(name, why)
