"""Which trade a report belongs to, and what a trade's events add up to.

Keys and fingerprints are stored in ledgers, so how they are made must never change.
"""

from __future__ import annotations

import functools
import hashlib
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from typing import Any, Literal, NamedTuple, Protocol

from submit.model.catalogue import RECORD_ID, Message, load_message
from submit.model.report import Report
from submit.model.values import RENDERERS, render_number

OPENING = frozenset({"NEWT", "POSC"})
ENDING = frozenset({"TERM", "ETRM"})
ROUTINE = frozenset({"VALU", "COLU", "MARU", "REUU"})
"""Actions that come daily and change nothing in a trade's life."""

State = Literal["outstanding", "matured", "terminated", "position_component", "errored"]


class Dates(NamedTuple):
    """The numbers of the fields that bound a trade's life."""

    execution: str = ""
    expiry: str = ""
    termination: str = ""


DATES = {"emir-trade": Dates("2.42", "2.44", "2.45"), "sftr-trade": Dates("2.12", "2.14", "2.15")}
_NO_DATES = Dates()

# What a trade remembers, because later reports are judged against it.
_TERMS = {
    "emir-trade": "1.8 1.9 2.10 2.13 2.26 2.27 2.31 2.33 2.41 2.42 2.44 2.45 2.154",
    "emir-margin": "3.5 3.6",
    "sftr-trade": "2.4 2.12 2.14 2.15",
}
# What else keys and history rules read in the report before them.
_ALSO_READ = {
    "emir-trade": "2.21 2.23 2.24 2.25 2.28 2.32 2.77 2.78",
    "emir-margin": "3.8",
    "sftr-trade": "2.9 2.10",
}


def is_dated_by_its_stamp(message: str, action: str | None) -> bool:
    """EMIR dates an error or a revival by the day on which it is reported."""
    return message == "emir-trade" and action in ("EROR", "REVI")


def key_of(message: Message, party: str | None, reference: str | None, other_party: str | None = None) -> str:
    """The one place where LEIs become part of a key. `reference` is a UTI or a portfolio code."""
    # An EMIR UTI says who the other counterparty is, but a firm may use one portfolio code with several.
    if message.regime == "EMIR" and not (reference or "").startswith("portfolio "):
        return f"{message.name}|{party or ''}|{reference or ''}"
    return f"{message.name}|{party or ''}|{reference or ''}|{other_party or ''}"


def trade_key(report: Report) -> str:
    """What the reports of one trade, margin portfolio or reuse record share.

    EMIR: counterparty 1 and the UTI. SFTR: both counterparties and the UTI. A margin portfolio: both
    counterparties and its code. Reuse: the reporting counterparty alone.
    """
    message, get = report.message, report.values.get
    roles = message.roles
    reference = get(roles.uti or "")
    if reference is None:  # no UTI can hold a space, so these never meet one
        if message.name == "sftr-trade":  # collateral for a net exposure
            reference = " ".join(["net", get("2.4", ""), get("2.9", ""), get("2.10", "")])
        elif roles.portfolio in report.values:
            reference = f"portfolio {get(roles.portfolio or '')}"
    return key_of(message, get(roles.reporting_party), reference, get(roles.other_party or ""))


def covered_key(margin: Report) -> str | None:
    """The key of the one derivative that an EMIR margin report names, if it names one."""
    return margin.uti and key_of(load_message("emir-trade"), margin.get("3.4"), margin.uti)


def _plain_number(value: Decimal) -> str:
    text = render_number(value)
    return text.rstrip("0").rstrip(".") if "." in text else text


def _plain_repeats(value: tuple[Any, ...]) -> str:
    slots = [slot if type(slot) is str else "" if slot is None else _PLAIN[type(slot)](slot) for slot in value]
    return "\x02" + "\x1e".join(slots) + "\x03"


_PLAIN: dict[type, Callable[[Any], str]] = RENDERERS | {Decimal: _plain_number, tuple: _plain_repeats}


@functools.lru_cache(4096)
def _compared(message: Message, filled: tuple[str, ...]) -> tuple[str, list[str]]:
    keys = sorted(set(filled) - {message.roles.timestamp, RECORD_ID})
    return "\t".join(keys), keys


def fingerprint(report: Report) -> bytes:
    """16 bytes that are equal when the values are, the reporting timestamp and the record id aside."""
    values = report.values | report.unread if report.unread else report.values
    heading, keys = _compared(report.message, tuple(values))
    cells = [value if type(value) is str else _PLAIN[type(value)](value) for value in map(values.__getitem__, keys)]
    return hashlib.blake2b("\x1f".join([heading, *cells]).encode(errors="surrogatepass"), digest_size=16).digest()


@dataclass(slots=True)
class Event(Report):
    """A report cut down to what history, routing and matching read."""

    fingerprint: bytes = b""
    """That of the whole report."""

    def __reduce__(self) -> tuple[type[Event], tuple[Any, ...]]:
        return Event, (self.message, self.values, self.file, self.row, self.unread, self.fingerprint)


@functools.cache
def _terms(message: Message) -> tuple[str, ...]:
    return tuple(_TERMS.get(message.name, "").split())


@functools.cache
def slim_keys(message: Message) -> tuple[str, ...]:
    """The fields that an event keeps."""
    roles = (getattr(message.roles, role) for role in message.roles.__dataclass_fields__)
    wanted = {*roles, *_terms(message), *_ALSO_READ.get(message.name, "").split(), RECORD_ID}
    return tuple(key for key in message.fields if key in wanted)


def slim(report: Report) -> Event:
    keys, values, unread = slim_keys(report.message), report.values, report.unread
    kept = {key: values[key] for key in keys if key in values}
    kept_unread = {key: text for key, text in unread.items() if key in keys} if unread else {}
    return Event(report.message, kept, report.file, report.row, kept_unread, fingerprint(report))


class Standing(NamedTuple):
    """An earlier report that the repository has accepted, or that is on its way there."""

    report: Report
    """It needs only the `slim_keys`."""
    accepted: bool


class Past(Protocol):
    """Earlier reports, as a ledger or a repository knows them. Held, rejected and withdrawn ones do not stand."""

    def events(self, keys: Collection[str]) -> Mapping[str, Sequence[Standing]]:
        """The standing events under each `trade_key` that has any, in the order in which they came.

        So that the answer stays small, ROUTINE events may be left out, as long as a key that has no
        other keeps one (an accepted one, if there is one). So may any MODI that is followed by
        another with the same or a later event date.
        """

    def portfolio(self, party: str, code: str, limit: int) -> Sequence[str]:
        """Keys of this counterparty 1's EMIR trades that a standing event put in this portfolio, newest first."""


class Trade(NamedTuple):
    """What the events so far add up to."""

    status: State
    """Never `matured`, which depends on the day: see `state`."""
    reported: bool
    """False while we know only of later events, and no repository has accepted one."""
    terms: dict[str, Any]
    """The latest values of the fields that later reports are judged against."""
    amended: date | None = None
    """The event date of the amendment that the terms come from."""
    opened: bool = False
    """Whether we saw its NEWT or POSC. If not, another system may have ended it before the first event that we know."""

    def state(self, message: Message, day: date) -> State:
        expiry = self.terms.get(DATES.get(message.name, _NO_DATES).expiry)
        return "matured" if self.status == "outstanding" and expiry and expiry < day else self.status


def advance(trade: Trade | None, report: Report, accepted: bool = False) -> Trade:
    """The trade once this event stands."""
    action, values = report.action, report.values
    if trade and action in ROUTINE:
        return trade._replace(reported=True) if accepted and not trade.reported else trade
    stated = {key: values[key] for key in _terms(report.message) if key in values}
    if action in OPENING:
        return Trade("outstanding" if action == "NEWT" else "position_component", True, stated, opened=True)
    status, reported, terms, amended, opened = trade or Trade("outstanding", False, stated)
    reported = reported or accepted
    if action == "EROR":
        return Trade("errored", reported, terms, amended, opened)
    if action in ENDING:
        return Trade("terminated", reported, terms | stated, amended, opened)
    dates, day = DATES.get(report.message.name, _NO_DATES), report.event_date
    if action == "REVI":
        return Trade("terminated" if dates.termination in stated else "outstanding", reported, stated, day, opened)
    if amended and day and day < amended:
        # A back-dated report holds only until the trade's next event, but a trade starts and ends once.
        once = (dates.execution, dates.termination) if action == "CORR" else ()
        return Trade(status, reported, terms | {key: stated[key] for key in once if key in stated}, amended, opened)
    if dates.termination in terms:
        stated.setdefault(dates.termination, terms[dates.termination])
    return Trade(status, reported, stated, day, opened)


def replay(events: Iterable[Standing]) -> Trade | None:
    trade = None
    for report, accepted in events:
        trade = advance(trade, report, accepted)
    return trade
