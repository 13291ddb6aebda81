"""The fields that follow from others, for reports of a day whose own export is no longer at hand."""

from collections.abc import Callable, Collection
from dataclasses import replace
from datetime import date
from decimal import Decimal
from functools import partial
from typing import Any

from submit.corrections.planning import Consequence
from submit.feeds.reported import Book, Reported
from submit.feeds.terms import EFFECTIVE, LENT, LOAN_VALUE, MARKET_VALUE, PRICE, SECURITY, Comparer, figures_among
from submit.model.lifecycle import DATES
from submit.model.report import Report
from submit.model.schedules import SCHEDULED_AMOUNTS, Schedule, schedules, with_past_periods
from submit.recipes.derived import Side

_SIDE, _SIGNED_COLLATERAL = "1.9", ("2.76", "2.83", "2.88")
_CURRENCY, _VALUED_IN = f"{LOAN_VALUE}.currency", f"{MARKET_VALUE}.currency"
_PRICED = (PRICE, f"{PRICE}.kind", LOAN_VALUE)


def _in_proportion(key: str, old: Report, new: Report, _: date) -> Any:
    return old.get(key) * new.get(LENT) / old.get(LENT) if old.get(LENT) else old.get(key)


def _turned(key: str, old: Report, new: Report, _: date) -> Any:
    return old.get(key) if old.get(_SIDE) == new.get(_SIDE) else tuple(one and -one for one in old.get(key))


def _in_the_loans_currency(key: str, old: Report, new: Report, _: date) -> Any:
    return new.get(_CURRENCY) if old.get(key) == old.get(_CURRENCY) else old.get(key)


def _as_scheduled(schedule: Schedule, key: str, old: Report, new: Report, day: date) -> Any:
    """Before its first period, a notional is that period's."""
    wrong, right = (
        schedule.amounts_until(one, day)[-1:] or schedule.amounts_until(one, date.max)[:1] for one in (old, new)
    )
    return right[0] if right and wrong == [old.get(key)] else old.get(key)


def consequences_of(corrected: Collection[str], side: Side, seen_on: date) -> dict[str, Consequence]:
    """The daily updates have been right since the export showed the change."""
    message, rules = side.state.message, dict[str, tuple[str, date, Callable[..., Any]]]()
    if message.is_sft:
        rules |= dict.fromkeys(_SIGNED_COLLATERAL, (_SIDE, seen_on, _turned))
        rules[LOAN_VALUE] = LENT, date.max, _in_proportion
        if side.stated("market_price"):
            rules[MARKET_VALUE] = LENT, seen_on, _in_proportion
        if side.state.get(_VALUED_IN) in (None, side.state.get(_CURRENCY)):
            rules[_VALUED_IN] = _CURRENCY, seen_on, _in_the_loans_currency
    for schedule in schedules(message) if message.is_derivative else ():
        base = next((one for one in schedule.keys if one in corrected), None)
        if base and (key := SCHEDULED_AMOUNTS.get(schedule.keys[0])):
            rules[key] = base, date.max, partial(_as_scheduled, schedule)
    return {
        key: Consequence(base, right_from, partial(rule, key))
        for key, (base, right_from, rule) in rules.items()
        if base in corrected and key not in corrected
    }


def as_scheduled_on(day: date, state: Report, earlier: Report | None, seen_on: date) -> Report:
    """For a report of another day than the export's, if its notionals follow their schedules."""
    state = with_past_periods(state, earlier, seen_on) if earlier else state
    for schedule in schedules(state.message) if state.message.is_derivative else ():
        key = SCHEDULED_AMOUNTS.get(schedule.keys[0])
        if key and day != seen_on and schedule.amounts_until(state, seen_on)[-1:] == [state.get(key)]:
            then = schedule.amounts_until(state, max(day, state.get(EFFECTIVE) or day))
            state = state.changed({key: then[-1] if then else (earlier or state).get(key)})
    return state


def at_the_price_in(valuation: Report, lent: Decimal, side: Side) -> Report:
    """A loan's terms at the market price of another day, on which it was valued for that quantity."""
    state = side.state
    value = valuation.get(MARKET_VALUE) * state.get(LENT) / lent
    return state.changed({LOAN_VALUE: value, PRICE: state.get(PRICE) * value / state.get(LOAN_VALUE)})


def is_at_the_market(side: Side) -> bool:
    """Whether it is a loan whose terms have the market price of their own day."""
    return side.state.message.is_sft and LOAN_VALUE in side.incidental


def price_of_another_security(listed: Report, reported: Report) -> dict[str, Any]:
    """A loan's price goes with its security, although by itself it is no change."""
    if not listed.message.is_sft or listed.get(SECURITY) == reported.get(SECURITY):
        return {}
    return {key: listed.get(key) for key in _PRICED if listed.get(key) != reported.get(key)}


def at_its_price(side: Side, earlier: Report, quantity: Decimal | None) -> dict[str, Any]:
    """A loan's price and values as an earlier report has them, for this quantity."""
    listed, was = side.state, earlier.get(LENT)
    if not (listed.message.is_sft and was and quantity) or earlier.get(SECURITY) != listed.get(SECURITY):
        return {}
    priced = {key: earlier.get(key) for key in (PRICE, LOAN_VALUE) if key in earlier.values}
    if side.stated("market_price") and MARKET_VALUE in earlier.values:
        priced |= {MARKET_VALUE: earlier.get(MARKET_VALUE), _VALUED_IN: listed.get(_VALUED_IN)}
    return priced | {key: priced[key] * quantity / was for key in priced.keys() & {LOAN_VALUE, MARKET_VALUE}}


def signed_as_listed(side: Side, earlier: Report) -> Report:
    """With its collateral turned, if it had the wrong side."""
    keys = earlier.values.keys() & {*_SIGNED_COLLATERAL} if _SIDE in earlier.values else ()
    return earlier.changed({key: _turned(key, earlier, side.state, date.max) for key in keys})


def with_its_reported_figures(book: Book, comparer: Comparer, side: Side, old: Reported, day: date) -> Side:
    """For its past to be told again. What has moved since is no part of that, and is judged afterwards."""
    assert old.terms
    listed = comparer.as_reported(side, day)
    if price_of_another_security(listed, old.terms):
        return side
    changed = {key: value for key, value in listed.values.items() if value != old.terms.get(key)}
    kept = figures_among(changed, old.terms) | {*side.incidental}
    if (expiry := DATES[listed.message.name].expiry) in changed and expiry in side.routine:
        kept -= {*side.routine} - {PRICE, LOAN_VALUE}  # no back-dated report may roll it
    kept -= set() if old.trade else book.fields_at_fault(old)
    return replace(side, state=side.state.changed({key: old.terms.get(key) for key in kept}))
