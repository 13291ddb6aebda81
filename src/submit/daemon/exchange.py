"""A round with one destination: collect its replies, check held reports again, deliver, collect once more.

One daemon on one host is at it at a time. The ledger knows when each step last succeeded, so a
scheduled delivery that an outage or a death cut short stays due until somebody has done it.
"""

import threading
from collections.abc import Callable
from datetime import UTC, datetime, timedelta
from functools import partial
from typing import Literal

from submit.config import Destination
from submit.config.schedule import next_run
from submit.daemon.logs import log
from submit.daemon.shift import Shift
from submit.feedback.receiving import Received
from submit.intake.renaming import catch_up_with_renames
from submit.ledger.failures import clear_failure, note_failure
from submit.ledger.files import File
from submit.ledger.rounds import last_rounds, note_round
from submit.ledger.states import FileState
from submit.ledger.store import LedgerError
from submit.transport.errors import LastingError, PassingError, RefusedError

Step = Literal["delivery", "collection"]

_LONG_AGO = datetime(1970, 1, 1, tzinfo=UTC)


class Recheck:
    """Held reports are checked for all destinations together, so those that are due together share one check."""

    def __init__(self, shift: Shift) -> None:
        self._shift, self._turn, self._begun = shift, threading.Lock(), _LONG_AGO

    def since(self, moment: datetime) -> None:
        shift = self._shift
        with self._turn, shift.surviving("checking held reports"):
            if not moment <= self._begun <= shift.clock():  # the clock may have been put back
                self._begun = shift.clock()
                if released := shift.client.recheck(stop=shift.stop):
                    log.info("released", reports=released)


class Exchange:
    def __init__(self, shift: Shift, destination: Destination, recheck: Recheck) -> None:
        self._shift, self._destination, self._recheck = shift, destination, recheck
        self._name, self._interval = destination.name, timedelta(seconds=shift.settings.daemon.collect_every)
        self._pauses: dict[Step, tuple[datetime, datetime]] = {}
        """When a step failed, and when it may be tried again. A clock that is put back leaves the span."""
        self._has_collected = False
        self._files_out = 0

    def run_once(self) -> None:
        """Whatever the schedule says."""
        with self._shift.ledger.exclusively(f"the round with {self._name}"):
            self._round(self._shift.clock())

    def run_if_due(self) -> None:
        """Raises LedgerBusyError if another daemon is at it."""
        if not self._due():
            return
        with self._shift.ledger.exclusively(f"the round with {self._name}", wait=False):
            due = self._due()  # the other may have just done it
            if "delivery" in due:
                self._round(due["delivery"])
            elif due:
                self._collect()

    def delivery_due_since(self) -> datetime | None:
        """Only reads, so another thread may ask while the round waits for the ledger."""
        now = self._shift.clock()
        return self._due_after(self._last_rounds(now), now).get("delivery")

    def _due(self) -> dict[Step, datetime]:
        """The steps to take now, and since when each is due."""
        shift, now = self._shift, self._shift.clock()
        catch_up_with_renames(shift.ledger, shift.settings)
        last = self._last_rounds(now)
        if "schedule" not in last:
            with shift.ledger.noting() as db:
                note_round(db, "schedule", self._name, now)
        self._pauses = {step: span for step, span in self._pauses.items() if span[0] <= now}
        return self._due_after(last, now)

    def _last_rounds(self, now: datetime) -> dict[str, datetime]:
        with self._shift.ledger.reading() as db:
            # A round from the future was made under --as-of, or by a clock that has been put right.
            return {job: at for job, at in last_rounds(db, self._name).items() if at < now + timedelta(minutes=5)}

    def _due_after(self, last: dict[str, datetime], now: datetime) -> dict[Step, datetime]:
        times: dict[Step, datetime] = {
            "delivery": self._next_run(last.get("delivery") or last.get("schedule", now)),
            "collection": last.get("collection", _LONG_AGO) + self._interval,
        }
        for step, (failed, until) in self._pauses.copy().items():
            if failed <= now:
                times[step] = max(times[step], until)
        return {step: at for step, at in times.items() if at <= now}

    def _next_run(self, after: datetime) -> datetime:
        return next_run(self._destination.schedule, self._destination.timezone, after)

    def _round(self, due: datetime) -> None:
        failure = self._collect()
        self._recheck.since(due)
        if isinstance(failure, PassingError) and not self._has_collected:
            # Only replies can show that the ledger was restored from a backup since a daemon last ran.
            self._pauses["delivery"] = self._pauses["collection"]
            return
        before = self._files_out
        if self._try("delivery", self._deliver) is None and failure is None and self._files_out > before:
            self._collect()

    def _collect(self) -> Exception | None:
        shift = self._shift
        collect = partial(shift.client.collect_from, self._destination, self._tell_of_reply)
        failure = self._try("collection", lambda: collect(stop=shift.stop, pause=shift.pause))
        self._has_collected |= failure is None
        return failure

    def _deliver(self) -> None:
        shift = self._shift
        shift.client.deliver_to(
            self._destination, self._tell_of_file, stop=shift.stop, pause=shift.pause, preview=False
        )

    def _try(self, step: Step, work: Callable[[], object]) -> Exception | None:
        shift, begun = self._shift, self._shift.clock()
        if shift.stop():
            return None
        try:
            work()
        except LedgerError:
            raise
        except Exception as error:
            self._note_failure(step, error)
            return error
        if not shift.stop():  # else it may be half done, and stays due
            with shift.ledger.noting() as db:
                note_round(db, step, self._name, begun)
                clear_failure(db, step, self._name)
        return None

    def _note_failure(self, step: Step, error: Exception) -> None:
        shift, now = self._shift, self._shift.clock()
        words = shift.failed(f"{step}_failed", error, destination=self._name)
        scheduled = self._next_run(now)
        # A wrong key offered every few minutes could get the account locked.
        lasting = isinstance(error, LastingError) and not isinstance(error, RefusedError)
        self._pauses[step] = now, scheduled if lasting else min(scheduled, now + self._interval)
        with shift.ledger.noting() as db:
            note_failure(db, step, self._name, words, now)

    def _tell_of_file(self, file: File) -> None:
        self._files_out += 1
        self._shift.note_progress()
        about = {"destination": self._name, "file": file.name, "message": file.message, "reports": file.reports}
        if file.state == FileState.DELIVERED:
            log.info("file_delivered", **about, bytes=file.size)
        else:
            log.warning(f"file_{file.state}", **about, why=file.note)

    def _tell_of_reply(self, received: Received) -> None:
        reply = received.reply
        self._shift.note_progress()
        self._shift.outcomes.add(reply.exit_status)
        counts = {"accepted": reply.accepted, "rejected": reply.rejected, "unmatched": reply.unmatched}
        tell = log.warning if reply.exit_status else log.info
        tell("reply_collected", destination=self._name, file=reply.name, state=reply.state, **counts)
