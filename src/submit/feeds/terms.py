"""Where a side's listed terms differ from those that were reported, and which differences are routine."""

import functools
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import astuple, replace
from datetime import date
from decimal import Decimal
from itertools import filterfalse
from typing import Any, NamedTuple

from submit.book.differences import unlike
from submit.catalogue import Message
from submit.checking.pipeline import Checks
from submit.feeds.payments import meant_payments
from submit.model.lifecycle import DATES, fingerprint
from submit.model.payments import PAYMENT_AMOUNT, payment_keys, with_payments
from submit.model.report import Report
from submit.model.rounding import round_and_tell
from submit.model.schedules import SCHEDULED_AMOUNTS, schedules, with_past_periods
from submit.model.trade_parts import as_action, part_of, sending_keys
from submit.model.values import has_a_number, render_cell
from submit.parties.filling import NO_MANDATE
from submit.recipes.derived import Side
from submit.recipes.paid import is_undue
from submit.reference.instruments import fill

_LINKS = ("2.3", "2.4")
"""A derivative's prior and subsequent UTI, which an answer gives and an export seldom repeats."""
ABOUT_THE_END = ("2.4", "2.5", "2.39", "2.40")
"""What a TERM may say that its trade's terms do not: the position that takes over, and how it was compressed."""
SECURITY, LENT, PRICE, LOAN_VALUE, MARKET_VALUE = "2.41", "2.46", "2.49", "2.56", "2.57"
"""Of a securities loan."""
CLOSING_AMOUNT = "2.38"
"""Of a repo. It follows from its other terms."""
_PRINCIPAL, _NET_EXPOSURE = "2.37", "2.73"
EFFECTIVE, _CFI, _SCHEDULE = "2.43", "2.9", "2.57"
_QUOTED = 3


@functools.cache
def _term_keys(message: Message) -> frozenset[str]:
    apart = sending_keys(message) | {message.roles.submitter, DATES[message.name].termination}
    return frozenset(key for key in message.fields if part_of(message, key) == "terms") - apart


def terms_of(state: Report) -> Report:
    terms = state.values.copy()
    for key in filterfalse(_term_keys(state.message).__contains__, state.values):
        del terms[key]
    return Report(state.message, terms)


def as_listed(reported: Report, uti: str | None) -> Side:
    """What an export must have shown, read back from the terms that were reported for it."""
    roles = reported.message.roles
    state = terms_of(reported).changed({str(roles.uti): uti})
    if state.message.is_sft:  # the one field about collateral that a MODI needs
        state = state.changed({_NET_EXPOSURE: reported.get(_NET_EXPOSURE)})
    return Side(state, state.get(roles.reporting_party), state.get(roles.other_party), uti, owes_updates=False)


def expiry_of(state: Report) -> date | None:
    expiry: date | None = state.get(DATES[state.message.name].expiry)
    return expiry


def last_settlement(state: Report) -> date:
    expiry = expiry_of(state) or date.max
    return max(expiry, state.get("2.46") or expiry) if state.message.is_derivative else expiry


def with_what_is_kept(side: Side, reported: Report, day: date) -> Side:
    """With the reported value of each field that the export does not speak of."""
    side, _ = side.completed(reported)
    if not side.state.message.is_derivative:
        return side
    links = {key: reported.get(key) for key in _LINKS if key in reported.values and key not in side.state.values}
    state = with_past_periods(side.state.changed(links) if links else side.state, reported, day)
    state = _with_its_course(state, side.state, reported, day)
    return replace(side, state=with_payments(state, paid) if (paid := meant_payments(side, reported)) else state)


def _with_its_course(state: Report, listed: Report, reported: Report, day: date) -> Report:
    """A swap's CFI tells the course of its notional, which a schedule without its first amount no longer shows."""
    starts, cfi, was = listed.get(_SCHEDULE), state.get(_CFI) or "", reported.get(_CFI) or ""
    is_cut = starts and starts[0] and (listed.get(EFFECTIVE) or day) < starts[0] <= day
    if not (is_cut and cfi[:2] == was[:2] == "SR" and _SCHEDULE in reported.values):
        return state
    return state.changed({_CFI: cfi[:3] + was[3] + cfi[4:]})


class Changes(NamedTuple):
    routine: dict[str, Any]
    others: dict[str, Any]
    """Both give the listed value by field. None is a blank."""

    def __bool__(self) -> bool:
        return bool(self.routine or self.others)


class Comparer:
    def __init__(self, checks: Checks) -> None:
        context = checks.context()
        self._complete = checks.completer(context)
        self._instruments = context.reference if checks.rules and context.reference.edition("instruments") else None
        self._register = checks.parties.read() if checks.parties else None
        self._standing_data = functools.lru_cache(20_000)(self._row_of)

    def _row_of(self, lei: str, day: date) -> bytes:
        party = self._register.party(lei, day) if self._register else None
        return repr(party and astuple(replace(party, row=0))).encode()

    def seal(self, sides: Iterable[Side], day: date, replaces: str = "") -> bytes:
        """Equal for two listings that would be reported with the same terms. It starts with the first side's digest."""
        return b"".join(self._seal(side, day) for side in sides) + replaces.encode(errors="surrogatepass")

    def _seal(self, side: Side, day: date) -> bytes:
        parties = self._standing_data(side.party, day) + self._standing_data(side.other, day)
        return self.digest(side) + parties + (b"margin" if side.margin else b"") + (b"undue" if is_undue(side) else b"")

    def digest(self, side: Side) -> bytes:
        """Of its terms alone."""
        state = side.state
        if self._instruments:
            state, _ = fill(state.changed({state.message.roles.action: "MODI"}), self._instruments)
        terms = terms_of(state)
        for key in side.incidental:
            terms.values.pop(key, None)
        return fingerprint(terms)

    def as_reported(self, side: Side, day: date) -> Report:
        """Its terms, filled and rounded as intake will have them."""
        return terms_of(self.filled(as_action(side.state, "MODI", day)))

    def filled(self, report: Report) -> Report:
        return round_and_tell(self._complete(report)[0])[0]

    def has_a_mandate(self, report: Report) -> bool:
        return all(one.code != NO_MANDATE for one in self._complete(report)[1])

    def changes(self, side: Side, reported: Report, day: date, *, priced_then: bool = False) -> Changes:
        """`priced_then` says that the terms were worked out from an earlier export of this very day."""
        new = self.as_reported(with_what_is_kept(side, reported, day), day)
        old = terms_of(as_action(reported, "MODI", day))
        # That day's market has made the deal's own figures, so a new export mends them.
        mends = priced_then or day == side.traded_on
        incidental = (key for key in side.incidental if not (mends and isinstance(new.get(key), Decimal)))
        keys = {one.field for one in unlike(old, new)} - {*incidental, *_on_schedule(old, new, day)}
        keys |= _kinds_and_currencies(old, new) if keys else set()
        routine = set() if day == side.traded_on else set(side.routine)
        expiry = DATES[new.message.name].expiry
        if expiry in keys and (new.get(expiry) or date.min) < (old.get(expiry) or date.max):
            routine.discard(expiry)  # a roll only ever moves it on
        if new.message.is_sft and expiry not in keys & routine:
            routine.discard(CLOSING_AMOUNT)
        listed = {key: new.get(key) for key in new.message.fields if key in keys}
        return Changes(
            {key: value for key, value in listed.items() if key in routine},
            {key: value for key, value in listed.items() if key not in routine},
        )


def before_its_end(side: Side, reported: Report, ended_on: date) -> Side:
    """Many systems show an end in the terms too: the deal runs until that day, or nothing is left of it."""
    state, message = side.state, reported.message
    expiry, keys = DATES[message.name].expiry, {*ABOUT_THE_END} if message.is_derivative else set()
    if expiry_of(state) == ended_on:
        keys |= {expiry, "2.46"} if message.is_derivative else {expiry}
    amounts = SCHEDULED_AMOUNTS.values() if message.is_derivative else (_PRINCIPAL, CLOSING_AMOUNT, LENT, LOAN_VALUE)
    keys |= {key for key in amounts if state.get(key) == 0}
    return replace(side, state=state.changed({key: reported.get(key) for key in keys}))


def _on_schedule(old: Report, new: Report, day: date) -> Iterator[str]:
    """The notionals that have only followed their schedule."""
    for schedule in schedules(old.message) if old.message.is_derivative else ():
        if (key := SCHEDULED_AMOUNTS.get(schedule.keys[0])) and (begun := schedule.amounts_until(new, day)):
            has_only_steps = not schedule.amounts_until(new, old.get(EFFECTIVE) or day)
            was_on_it = has_only_steps or old.get(key) in (*begun, *schedule.amounts_until(old, day))
            if was_on_it and begun[-1] == new.get(key):
                yield key


def _kinds_and_currencies(old: Report, new: Report) -> set[str]:
    """Those that differ. They make no difference of their own where they go without saying."""
    both = old.values.keys() & new.values.keys()
    return {key for key in both if key.endswith((".kind", ".currency")) and old.get(key) != new.get(key)}


def figures_among(changed: Mapping[str, Any], earlier: Report) -> set[str]:
    """What an amendment changes: amounts, rates, the expiry, and the dates that move with that."""
    expiry = DATES[earlier.message.name].expiry
    figures = {key for key, value in changed.items() if has_a_number(value) and key in earlier.values}
    if expiry in changed:
        figures |= {expiry, *(key for key, value in changed.items() if type(value) is date and key in earlier.values)}
    return figures


def in_words(reported: Report, changed: dict[str, Any]) -> str:
    def shown(value: Any) -> str:
        return "blank" if value is None else render_cell(value)

    fields = reported.message.fields
    if PAYMENT_AMOUNT in changed and (keys := payment_keys(reported.message)):  # its amount says enough
        changed = {key: new for key, new in changed.items() if key == PAYMENT_AMOUNT or key not in keys}
    told = [f"{fields[key].label} was {shown(reported.get(key))} and is {shown(new)}" for key, new in changed.items()]
    rest = f"; and {len(told) - _QUOTED} more" if len(told) > _QUOTED else ""
    return f"{'; '.join(told[:_QUOTED])}{rest}."
