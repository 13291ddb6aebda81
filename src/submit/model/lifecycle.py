"""What history keeps of a report.

Fingerprints are stored in ledgers, so a change in how they are made needs a migration.
"""

from __future__ import annotations

import functools
import hashlib
from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from operator import itemgetter
from typing import Any, NamedTuple, Protocol

from submit.catalogue import MESSAGES, RECORD_ID, Message, actions_that_are, load_message
from submit.model.keys import TradeKey
from submit.model.report import Report
from submit.model.values import RENDERERS, render_number

OPENING = actions_that_are("opening")
ENDING = actions_that_are("ending")
ROUTINE = actions_that_are("routine")
"""Actions that come daily and change nothing in a trade's life."""


class Dates(NamedTuple):
    """The numbers of the fields that bound a trade's life."""

    execution: str = ""
    expiry: str = ""
    termination: str = ""


DATES = {message.name: Dates(*message.traits.dates) for message in MESSAGES if message.traits.dates}


def is_dated_by_its_stamp(message: str, action: str | None) -> bool:
    """EMIR dates an error or a revival by the day on which it is reported."""
    return action in load_message(message).traits.dated_by_stamp


def event_name(action: str, event_date: date | None) -> str:
    """An SFTR EROR has no date."""
    return f"{action} of {event_date}" if event_date else action


def _plain_number(value: Decimal) -> str:
    if "E" in (text := str(value)):
        text = render_number(value)
    return text.rstrip("0").rstrip(".") if "." in text else text


def _plain_repeats(value: tuple[Any, ...]) -> str:
    if len(value) == 1 and (only := value[0]) is not None:
        return f"\x02{only if type(only) is str else _PLAIN[type(only)](only)}\x03"
    slots = [slot if type(slot) is str else "" if slot is None else _PLAIN[type(slot)](slot) for slot in value]
    return "\x02" + "\x1e".join(slots) + "\x03"


_PLAIN: dict[type, Callable[[Any], str]] = RENDERERS | {Decimal: _plain_number, tuple: _plain_repeats}


class _Shape(NamedTuple):
    """What is the same for all reports that fill the same fields."""

    heading: str
    compared: Callable[[Mapping[str, Any]], Sequence[Any]]
    not_text: list[int]
    """Places among the compared values, counted from 1."""
    kept: list[str]
    """By an event."""


@functools.lru_cache(4096)
def _shape(message: Message, filled: tuple[str, ...]) -> _Shape:
    keys = sorted(set(filled) - {message.roles.timestamp, RECORD_ID})
    compared = itemgetter(*keys) if len(keys) > 1 else lambda values: [values[key] for key in keys]
    texts = _text_keys(message)
    not_text = [place for place, key in enumerate(keys, 1) if key not in texts]
    return _Shape("\t".join(keys), compared, not_text, list(filter(set(filled).__contains__, slim_keys(message))))


@functools.cache
def _text_keys(message: Message) -> frozenset[str]:
    return frozenset(key for key, field in message.fields.items() if field.type == "text" and not field.group)


def fingerprint(report: Report) -> bytes:
    """16 bytes that are equal when the values are, the reporting timestamp and the record id aside."""
    values = report.values | report.unread if report.unread else report.values
    return _fingerprint(_shape(report.message, tuple(values)), values)


def _fingerprint(shape: _Shape, values: Mapping[str, Any]) -> bytes:
    cells = [shape.heading, *shape.compared(values)]
    for place in shape.not_text:
        value = cells[place]
        cells[place] = _PLAIN[type(value)](value)
    return hashlib.blake2b("\x1f".join(cells).encode(errors="surrogatepass"), digest_size=16).digest()


@dataclass(slots=True)
class Event(Report):
    """A report cut down to what history, routing and matching read."""

    fingerprint: bytes = b""
    """That of the whole report."""

    def __reduce__(self) -> tuple[type[Event], tuple[Any, ...]]:
        return Event, (self.message, self.values, self.file, self.row, self.unread, self.fingerprint)


def term_keys(message: Message) -> tuple[str, ...]:
    return message.traits.terms


@functools.cache
def slim_keys(message: Message) -> tuple[str, ...]:
    """The fields that an event keeps."""
    roles = (getattr(message.roles, role) for role in message.roles.__dataclass_fields__)
    wanted = {*roles, *term_keys(message), *message.traits.also_read, RECORD_ID}
    return tuple(key for key in message.fields if key in wanted)


def slim(report: Report) -> Event:
    message, values = report.message, report.values
    shape = _shape(message, tuple(values))
    kept = {key: values[key] for key in shape.kept}
    if not report.unread:
        return Event(message, kept, report.file, report.row, {}, _fingerprint(shape, values))
    unread = {key: text for key, text in report.unread.items() if key in slim_keys(message)}
    return Event(message, kept, report.file, report.row, unread, fingerprint(report))


class LifecycleEvent(NamedTuple):
    """An earlier report that the repository has accepted, or that is on its way there."""

    report: Report
    """It needs only the `slim_keys`."""
    accepted: bool


class TradeHistory(Protocol):
    """Earlier reports, as a ledger or a repository knows them. Held, rejected and withdrawn ones do not stand."""

    def events(self, keys: Collection[TradeKey], since: date = date.max) -> Mapping[TradeKey, Sequence[LifecycleEvent]]:
        """The standing events under each `trade_key` that has any, in the order in which they came.

        So that the answer stays small, ROUTINE events may be left out, as long as a key that has no
        other keeps one (an accepted one, if there is one). So may a MODI that makes no
        difference to the trade's state, nor to its terms on the day `since` or later.
        """

    def portfolio(self, message: Message, party: str, code: str, limit: int) -> Sequence[TradeKey]:
        """Keys of this counterparty 1's trades that a standing event put in this portfolio, newest first."""
