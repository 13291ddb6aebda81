"""One thing that needs a person."""

from dataclasses import dataclass
from datetime import datetime
from typing import Literal

from submit.support.wording import count

Kind = Literal[
    "daemon",
    "disk",
    "configuration",
    "ledger",
    "unknown_file",
    "in_doubt",
    "late",
    "due",
    "approval",
    "question",
    "snapshot",
    "delivery",
    "stuck",
    "inbox",
    "rejected",
    "held",
    "collection",
    "no_reply",
    "reply",
    "ignored",
    "difference",
    "one_regime",
    "missing_update",
    "feed",
    "notice",
]
"""Most pressing first."""


@dataclass(frozen=True, slots=True)
class Alarm:
    """`status --json` prints these attributes, so they may be added to but not renamed."""

    id: str
    """The same for as long as the trouble lasts, whatever becomes of its count, and different for the next one."""
    kind: Kind
    cause: str
    """Whole sentences."""
    command: str
    """The next thing to type."""
    advice: str = ""
    """What to do if that is not enough."""
    count: int = 1
    """Of reports, trades or files. Counting may have stopped early, and then `cause` says "at least"."""
    destination: str | None = None


def amount(number: int, noun: str, more: bool = False) -> str:
    return f"At least {count(number, noun)}" if more else count(number, noun)


def minute(moment: datetime) -> str:
    return f"{moment:%Y-%m-%d %H:%M %Z}"
