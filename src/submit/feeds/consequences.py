"""The fields of an SFT that follow from others, for reports of a day whose own export is no longer at hand."""

from collections.abc import Collection, Mapping
from datetime import date
from decimal import Decimal
from typing import Any

from submit.corrections.planning import Consequence
from submit.feeds.terms import LENT, LOAN_VALUE, MARKET_VALUE, PRICE, SECURITY
from submit.model.report import Report
from submit.recipes.derived import Side

_SIDE, _SIGNED_COLLATERAL = "1.9", ("2.76", "2.83", "2.88")
_PRICED = (PRICE, f"{PRICE}.kind", LOAN_VALUE)


def _in_proportion(amount: Decimal, wrong: Decimal, right: Decimal) -> Decimal:
    return amount * right / wrong


def _turned(amounts: tuple[Decimal | None, ...], wrong: str, right: str) -> tuple[Decimal | None, ...]:
    return amounts if wrong == right else tuple(one and -one for one in amounts)


def _alike(currency: str, wrong: str, right: str) -> str:
    return right if currency == wrong else currency


def consequences_of(corrected: Collection[str], side: Side, seen_on: date) -> dict[str, Consequence]:
    """The daily updates have been right since the export showed the change."""
    if not side.state.message.is_sft:
        return {}
    found = {key: Consequence(_SIDE, seen_on, _turned) for key in _SIGNED_COLLATERAL}
    found[LOAN_VALUE] = Consequence(LENT, date.max, _in_proportion)
    if not side.stated("value"):
        found[MARKET_VALUE] = Consequence(LENT, seen_on, _in_proportion)
    if not side.stated("value_currency"):
        found[f"{MARKET_VALUE}.currency"] = Consequence(f"{LOAN_VALUE}.currency", seen_on, _alike)
    return {key: one for key, one in found.items() if one.base in corrected and key not in corrected}


def is_at_the_market(side: Side) -> bool:
    """Whether it is a loan whose terms have the market price of their own day."""
    return side.state.message.is_sft and LOAN_VALUE in side.incidental


def price_of_another_security(listed: Report, reported: Report) -> dict[str, Any]:
    """A loan's price goes with its security, although by itself it is no change."""
    if not listed.message.is_sft or listed.get(SECURITY) == reported.get(SECURITY):
        return {}
    return {key: listed.get(key) for key in _PRICED if listed.get(key) != reported.get(key)}


def at_its_price(side: Side, earlier: Report, kept: Mapping[str, Any]) -> dict[str, Any]:
    """A loan's price and values as an earlier report has them, for the quantity that is listed or `kept`."""
    was, quantity = earlier.get(LENT), kept.get(LENT, side.state.get(LENT))
    if not (is_at_the_market(side) and was and quantity) or earlier.get(SECURITY) != side.state.get(SECURITY):
        return {}
    amounts = {key: earlier.get(key) for key in (LOAN_VALUE, MARKET_VALUE) if key in earlier.values}
    if side.stated("value"):
        amounts.pop(MARKET_VALUE, None)
    return {PRICE: earlier.get(PRICE)} | {key: _in_proportion(one, was, quantity) for key, one in amounts.items()}
