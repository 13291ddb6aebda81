"""What the daemon's jobs share: the terms that they work on, the order to stop, and the worst outcome so far."""

import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field

from submit.client.checks import CheckOptions
from submit.client.facade import Client
from submit.daemon.logs import log
from submit.support.errors import SubmitError


@dataclass
class Shift:
    client: Client
    options: CheckOptions = field(default_factory=CheckOptions)
    """For every file in the inbox."""
    reason: str | None = None
    clock_is_stopped: bool = False
    stopping: threading.Event = field(default_factory=threading.Event)
    outcomes: set[int] = field(default_factory=set)
    """The exit statuses that the work so far has earned."""
    failing: dict[str, str] = field(default_factory=dict)
    """The jobs that failed when last tried or have stalled, and why."""
    progress: dict[str, float] = field(default_factory=dict)
    """When each job that is under way last got something done, by a timer that never jumps."""

    def __post_init__(self) -> None:
        self.settings, self.ledger, self.clock = self.client.settings, self.client.ledger, self.client.clock

    def note_failure(self, job: str, why: str | None) -> None:
        """None says that the job is well."""
        if why is None:
            self.failing.pop(job, None)
        else:
            self.failing[job] = why

    def note_progress(self) -> None:
        """A job's thread bears its name."""
        self.progress[threading.current_thread().name] = time.monotonic()

    def stop(self) -> bool:
        return self.stopping.is_set()

    def pause(self, seconds: float) -> None:
        """Cut short by the order to stop. Under a stopped clock there is nothing to wait for."""
        if not self.clock_is_stopped:
            self.stopping.wait(seconds)

    def failed(self, event: str, error: Exception, **about: object) -> str:
        """Log a failure, and return it in words. Only one that nobody foresaw gets a traceback."""
        foreseen = isinstance(error, SubmitError | OSError)
        words = str(error) if foreseen else f"An unexpected {type(error).__name__}. The daemon's log has the details."
        log.error(event, **about, error=words, exc_info=not foreseen and error)
        self.outcomes.add(error.exit_status if isinstance(error, SubmitError) else SubmitError.exit_status)
        return words

    @contextmanager
    def surviving(self, job: str) -> Iterator[None]:
        """Whatever goes wrong in one job, the others carry on."""
        try:
            yield
        except Exception as error:
            self.note_failure(job, self.failed("job_failed", error, job=job))
        else:
            self.note_failure(job, None)
