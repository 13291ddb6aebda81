"""Raise the alarms that the ledger cannot: a job that fails as a whole, a broken configuration, a failed start.

Nothing here touches the ledger, so only this process remembers what the command has heard.
"""

import re
import threading
import zlib
from collections import defaultdict
from collections.abc import Iterator, Sequence
from contextlib import closing, contextmanager
from datetime import datetime
from pathlib import Path

from submit.config import load_settings
from submit.config.loading import CONFIG_NAME, salvage_channels, salvage_daemon_settings
from submit.daemon.alarms import Listener, log_alarm
from submit.daemon.logs import log
from submit.daemon.shift import Shift
from submit.ledger.rounds import Raised
from submit.monitoring.alarm import Alarm
from submit.notices.outages import OutageTeller
from submit.support.clock import Clock
from submit.support.errors import ConfigError, SubmitError
from submit.support.wording import command, listing

LOOK_EVERY = 5.0
_RETRY_EVERY = 6
"""Looks, after the command or a notice has failed. It is also how long a new daemon is given to fail."""


class _Outages:
    def __init__(self, shift: Shift) -> None:
        self._shift, self._listener = shift, Listener.of(shift.settings)
        self._raised: dict[str, Raised] = {}
        self.teller = OutageTeller(shift.settings.path, shift.settings.notices, shift.settings)
        self._notices_fail = False

    def repeat(self, done: threading.Event, once: bool) -> None:
        looks = 0
        while not done.wait(LOOK_EVERY):
            looks += 1
            with self._shift.surviving("watching for outages"):
                self.look(retry=looks % _RETRY_EVERY == 0, complete=not once and looks >= _RETRY_EVERY)

    def look(self, *, retry: bool, complete: bool) -> None:
        """It is `complete` once each job has had its chance to fail."""
        standing = {alarm.id: alarm for alarm in self._standing()}
        for over in self._raised.keys() - standing:
            del self._raised[over]
            log.info("alarm_over", id=over)
        for identity, alarm in standing.items():
            if is_new := identity not in self._raised:
                log_alarm(alarm)
            since, told = self._raised.get(identity, Raised(self._shift.clock(), told=False))
            if not told and (is_new or retry):
                self._raised[identity] = Raised(since, self._listener.tell(alarm, since))
        if retry or not self._notices_fail:
            with self._shift.client.acting():
                self._notices_fail = not _send(self.teller, list(standing.values()), self._shift.clock(), complete)

    def _standing(self) -> Iterator[Alarm]:
        # One alarm for each cause, however many jobs it stops. A figure that moves makes no new cause.
        alike: dict[int, dict[str, str]] = defaultdict(dict)
        for job, why in self._shift.failing.copy().items():
            alike[zlib.crc32(re.sub(r"[0-9,.]", "", why).encode(errors="replace"))][job] = why
        for number, jobs in alike.items():
            cause = f"The daemon is failing at {listing(jobs, 'and')}. {next(iter(jobs.values()))}"
            yield Alarm(f"daemon:{number:08x}", "daemon", cause, command("doctor"), count=len(jobs))
        try:
            load_settings(self._shift.settings.path)
        except ConfigError as error:
            advice = "The daemon goes on with the settings that it started with, but no command can start."
            yield Alarm("configuration:file", "configuration", str(error), command("doctor"), advice)


@contextmanager
def watching_for_outages(shift: Shift, *, once: bool) -> Iterator[None]:
    """In a thread of its own, which no job can hold up. A single round gets a last look at its end."""
    outages, done = _Outages(shift), threading.Event()
    thread = threading.Thread(target=outages.repeat, args=[done, once], daemon=True)
    thread.start()
    with closing(outages.teller):
        try:
            yield
        finally:
            done.set()
            thread.join()
        if once:
            outages.look(retry=True, complete=not shift.stop())


@contextmanager
def alarming_on_failure(config: Path | None, clock: Clock) -> Iterator[None]:
    """A daemon that cannot start is started by cron or systemd, where nobody reads its error."""
    try:
        yield
    except Exception as error:
        words = str(error) if isinstance(error, SubmitError | OSError) else f"An unexpected {type(error).__name__}."
        alarm = Alarm("daemon:start", "daemon", f"The daemon cannot run. {words}", command("doctor"))
        listener, teller = _hearers_in((config or Path(CONFIG_NAME)).absolute())
        listener.tell(alarm, clock())
        with closing(teller):
            _send(teller, [alarm], clock(), complete=False)
        raise


def _hearers_in(config: Path) -> tuple[Listener, OutageTeller]:
    try:
        settings = load_settings(config)
    except ConfigError:
        listener = Listener(salvage_daemon_settings(config), config.parent, firm=None)
        return listener, OutageTeller(config, salvage_channels(config), None)
    return Listener.of(settings), OutageTeller(config, settings.notices, settings)


def _send(teller: OutageTeller, standing: Sequence[Alarm], now: datetime, complete: bool) -> bool:
    """Whether every channel is up to date."""
    problems = teller.tell(standing, now, complete=complete)
    for channel, problem in problems.items():
        log.error("notice_failed", channel=channel, error=problem)
    return not problems
