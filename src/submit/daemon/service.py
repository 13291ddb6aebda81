"""Run the daemon's jobs, once or until told to stop.

The inbox, each destination, the alarms, each channel of notices and reconciling have a thread each, so that
none waits for another's failure. The main thread only waits for them, and hears the signals.
"""

import signal
import threading
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, nullcontext
from dataclasses import dataclass
from functools import partial

from submit.daemon.alarms import raise_alarms
from submit.daemon.endpoints import serving
from submit.daemon.exchange import Exchange, Recheck
from submit.daemon.inbox import Inbox
from submit.daemon.logs import log
from submit.daemon.notices import send_notices
from submit.daemon.reconciling import Reconciling
from submit.daemon.shift import Shift
from submit.daemon.urgent_rounds import UrgentRounds
from submit.daemon.watchdog import watching
from submit.ledger.store import LedgerBusyError

_ALARMS_EVERY = 30
_LONGEST_PAUSE = 60
_SIGNALS = (signal.SIGTERM, signal.SIGINT)


@dataclass
class _Job:
    name: str
    work: Callable[[], None]
    every: float = 0
    """Seconds."""
    failures: int = 0
    """In a row."""

    def run_once(self, shift: Shift) -> None:
        shift.note_progress()
        with shift.surviving(self.name):
            if not shift.stop():
                self.work()
        del shift.progress[self.name]

    def repeat(self, shift: Shift) -> None:
        shift.note_progress()
        while not shift.stop():
            try:
                self.work()
            except LedgerBusyError:
                self.failures = 0  # another daemon is at it, which is no progress if that one is stuck
                shift.note_failure(self.name, None)
            except Exception as error:
                self.failures += 1
                shift.note_failure(self.name, shift.failed("job_failed", error, job=self.name))
                shift.note_progress()  # it is told of already
            else:
                self.failures = 0
                shift.note_failure(self.name, None)
                shift.note_progress()
            pause = min(self.failures**2, _LONGEST_PAUSE) or self.every
            shift.progress[self.name] += pause
            shift.stopping.wait(pause)


def run_once(shift: Shift) -> int:
    """One whole round. Returns its exit status."""
    stages = [
        [_Job("the inbox", Inbox(shift).take_once)],
        [_Job(f"the round with {name}", exchange.run_once) for name, exchange in _exchanges(shift).items()],
        [_Job("the alarms", partial(raise_alarms, shift, wait=True)), _Job("reconciling", Reconciling(shift).run)],
        _notices(shift, once=True),
    ]
    for jobs in stages:
        _side_by_side(jobs, _Job.run_once, shift)
    status = max(shift.outcomes, default=0)
    log.info("round_stopped" if shift.stop() else "round_done", status=status)
    return status


def run(shift: Shift) -> None:
    """Until `shift.stopping` is set."""
    settings, exchanges = shift.settings, _exchanges(shift)
    jobs = [
        _Job("the inbox", Inbox(shift).take_complete, min(max(settings.inbox.settle / 2, 0.1), 1)),
        *(_Job(f"the round with {name}", exchange.run_if_due, 0.5) for name, exchange in exchanges.items()),
        _Job("making way for rounds", UrgentRounds(shift, exchanges).make_way, 0.5),
        _Job("the alarms", partial(raise_alarms, shift), _ALARMS_EVERY),
        _Job("reconciling", Reconciling(shift).run, settings.daemon.collect_every),
        *_notices(shift, once=False),
    ]

    def problems() -> list[str]:
        return [f"The daemon is failing at {job}. See its log." for job in list(shift.failing)]

    with serving(address, shift, problems) if (address := settings.daemon.address) else nullcontext():
        schedules = {name: f"{one.schedule} {one.timezone}" for name, one in settings.destinations.items()}
        log.info("started", ledger=shift.ledger.name, inbox=str(settings.inbox.dir), schedules=schedules)
        _side_by_side(jobs, _Job.repeat, shift)
    log.info("stopped")


def _exchanges(shift: Shift) -> dict[str, Exchange]:
    recheck = Recheck(shift)
    return {name: Exchange(shift, destination, recheck) for name, destination in shift.settings.destinations.items()}


def _notices(shift: Shift, *, once: bool) -> list[_Job]:
    return [
        _Job(f"the notices to {name}", partial(send_notices, shift, name, once=once), _ALARMS_EVERY)
        for name in shift.settings.notices
    ]


def _side_by_side(jobs: Sequence[_Job], how: Callable[[_Job, Shift], None], shift: Shift) -> None:
    work = shift.client.acting()(how)
    threads = [threading.Thread(target=work, args=(job, shift), name=job.name, daemon=True) for job in jobs]
    for thread in threads:
        thread.start()
    with watching(shift):
        for thread in threads:
            while thread.is_alive():
                thread.join(0.2)  # a signal that another thread received is handled only once this one wakes


@contextmanager
def stopping_on_signals(stopping: threading.Event) -> Iterator[None]:
    """The first SIGTERM or Ctrl-C lets each job finish its step. A second ends the process, which is safe too."""

    def stop(*_: object) -> None:
        for number in _SIGNALS:
            signal.signal(number, signal.SIG_DFL)
        stopping.set()
        log.info("stopping")

    before = {number: signal.signal(number, stop) for number in _SIGNALS}
    try:
        yield
    finally:
        for number, handler in before.items():
            signal.signal(number, handler)
