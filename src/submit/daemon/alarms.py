"""Log each alarm when it appears and when it is over, and run the alarm command for it.

The command is run until it has succeeded once for an alarm. So it is heard twice only if the daemon
dies between the command's end and the commit, and it is never missed while the alarm stands.
"""

import json
import os
import signal
import subprocess
from dataclasses import asdict, dataclass
from datetime import datetime
from pathlib import Path
from typing import Self

from submit.config import Settings
from submit.config.daemon import DaemonSettings
from submit.daemon.logs import log
from submit.daemon.shift import Shift
from submit.ledger import rounds
from submit.monitoring.alarm import Alarm
from submit.monitoring.alarms import alarms
from submit.support.commands import split_command


@dataclass(frozen=True, slots=True)
class Listener:
    """The alarm command. Running it needs no ledger."""

    daemon: DaemonSettings
    folder: Path
    firm: str | None

    @classmethod
    def of(cls, settings: Settings) -> Self:
        return cls(settings.daemon, settings.folder, settings.firm.lei)

    def tell(self, alarm: Alarm, since: datetime) -> bool:
        """Whether there is a command, and it succeeded."""
        if not self.daemon.alarm_command:
            return False
        details = asdict(alarm) | {"since": f"{since:%Y-%m-%dT%H:%M:%SZ}", "firm": self.firm}
        if problem := _run_command(self.daemon, self.folder, json.dumps(details).encode() + b"\n"):
            log.error("alarm_command_failed", id=alarm.id, error=problem)
        return not problem


def raise_alarms(shift: Shift, *, wait: bool = False) -> None:
    with shift.ledger.exclusively("the alarms", wait=wait):
        untold = _take_stock(shift)
        for alarm, since in untold if shift.settings.daemon.alarm_command else ():
            if shift.stop():
                return
            if tell(shift, alarm, since):
                with shift.ledger.noting() as db:
                    rounds.note_told(db, alarm.id)


def tell(shift: Shift, alarm: Alarm, since: datetime) -> bool:
    return Listener.of(shift.settings).tell(alarm, since)


def log_alarm(alarm: Alarm) -> None:
    log.warning("alarm", id=alarm.id, kind=alarm.kind, cause=alarm.cause, command=alarm.command)


def _take_stock(shift: Shift) -> list[tuple[Alarm, datetime]]:
    """Bring the ledger's list up to date. Returns the alarms that the command has not heard, and since when."""
    now = shift.clock()
    with shift.ledger.reading() as db:
        standing, known = {alarm.id: alarm for alarm in alarms(db, shift.settings, now)}, rounds.raised(db)
    new, over = [one for one in standing if one not in known], sorted(known.keys() - standing)
    if new or over:
        with shift.ledger.noting() as db:
            rounds.note_raised(db, new, now)
            rounds.forget_raised(db, over)
    for one in new:
        log_alarm(standing[one])
    for one in over:
        log.info("alarm_over", id=one)
    known |= dict.fromkeys(new, rounds.Raised(now, told=False))
    return [(alarm, known[one].since) for one, alarm in standing.items() if not known[one].told]


def _run_command(daemon: DaemonSettings, folder: Path, details: bytes) -> str | None:
    """Returns what went wrong. Its arguments and its output may hold a webhook's secret, so neither is quoted."""
    words, timeout = split_command(daemon.alarm_command or ""), daemon.alarm_timeout
    nowhere = subprocess.DEVNULL
    try:
        process = subprocess.Popen(
            words, cwd=folder, stdin=subprocess.PIPE, stdout=nowhere, stderr=nowhere, start_new_session=True
        )
    except OSError as error:
        return f"It cannot be started: {error.strerror}."
    with process:
        try:
            process.communicate(details, timeout)
        except subprocess.TimeoutExpired:
            os.killpg(process.pid, signal.SIGKILL) if os.name == "posix" else process.kill()
            return f"It was ended after {timeout:g} seconds."
    return f"It ended with status {process.returncode}." if process.returncode else None
