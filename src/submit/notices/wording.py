"""The words of a notice. An alarm's own may name a trade or quote a cell, so only the kinds listed here keep them."""

import socket
from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import Literal, NamedTuple

from submit.config import Settings
from submit.ledger.bulk import storable
from submit.monitoring.alarm import Alarm
from submit.support.wording import command, count

_SHOWN = 5  # of one kind
_LONGEST_LINE = 10_000  # a command may name fifty trades
_ONLY_COUNTS = {"disk", "ledger", "late", "due", "approval", "stuck", "rejected", "held", "difference", "notice"}
_HEADLINES = {
    "daemon": "The daemon cannot do its work.",
    "configuration": "The configuration or the register of parties cannot be read.",
    "unknown_file": "{destination} has answered a file that the ledger does not know. Nothing goes there.",
    "in_doubt": "A file with {reports} may not have reached {destination}.",
    "question": "A deal has a question that only a person can answer.",
    "snapshot": "A night's export is missing, was refused, or is not whole.",
    "delivery": "Delivery to {destination} is failing.",
    "inbox": "Something in the inbox could not be taken in.",
    "collection": "Collecting replies from {destination} is failing.",
    "no_reply": "{destination} has given no verdict on {reports}.",
    "reply": "A reply needs a person.",
    "ignored": "The repository has ignored a late report of {trades}.",
    "one_regime": "One of a party's two regimes lacks a report of {trades}.",
    "missing_update": "Daily updates are missing: {number:,} of one kind.",
    "feed": "An expected feed has not come.",
}
_SAFE_COMMANDS = {
    command("questions"),
    command("feeds"),
    command("doctor"),
    command("feedback"),
    command("status", "--missing", "missing.csv"),
}


class Notice(NamedTuple):
    title: str
    """Only words of our own, since not every service escapes it."""
    lines: list[str]
    tone: Literal["info", "success", "warning", "failure"]

    @property
    def body(self) -> str:
        return "\n".join(" ".join((storable(line, _LONGEST_LINE) or "").split()) for line in self.lines)


def headline(alarm: Alarm) -> str:
    """What is wrong, with nothing of any trade."""
    if alarm.kind in _ONLY_COUNTS:
        return alarm.cause
    return _HEADLINES.get(alarm.kind, "An alarm of the kind {kind} stands, with a count of {number:,}.").format(
        kind=alarm.kind,
        destination=alarm.destination,
        number=alarm.count,
        reports=count(alarm.count, "report"),
        trades=count(alarm.count, "trade"),
    )


def _told(alarm: Alarm, details: bool) -> str:
    if details or alarm.kind in _ONLY_COUNTS:
        return f"{alarm.cause} Next: `{alarm.command}`. {alarm.advice}"
    return f"{headline(alarm)} Next: `{alarm.command if alarm.command in _SAFE_COMMANDS else command('status')}`."


def alarm_lines(alarms: Sequence[Alarm], *, details: bool) -> Iterator[str]:
    for _, alike in groupby(alarms, key=lambda alarm: alarm.kind):
        yield from some_of([_told(alarm, details) for alarm in alike])


def some_of(lines: Sequence[str]) -> Iterator[str]:
    yield from (f"• {line}" for line in lines[:_SHOWN])
    if len(lines) > _SHOWN:
        yield f"• And {len(lines) - _SHOWN:,} more."


def signed(notice: Notice, settings: Settings | None) -> Notice:
    """Several installations may share a channel, and a test must not pass for production."""
    is_test = settings and not any(one.production for one in settings.destinations.values())
    firm = f" for {settings.firm.lei}" if settings else ""
    return notice._replace(
        title=f"submit{' (test)' if is_test else ''}: {notice.title}",
        lines=[*notice.lines, "", f"From submit on {socket.gethostname()}{firm}."],
    )
