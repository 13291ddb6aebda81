"""Tell a price in per cent from one in money, where the report's own figures bear on it.

A currency beside a price makes it money, and none makes it a percentage. But exports give a currency for a bond's
82.3 too, and leave it out for a share. So that default stands only while nothing in the report speaks against it.
"""

from collections.abc import Iterator
from decimal import Decimal
from typing import NamedTuple

from submit.model.finding import Finding
from submit.model.report import Report

PRICE_KIND = "SUBMIT-PRICE-KIND"

_LEEWAY = Decimal("1.25")
"""Accrued interest, a haircut or a day's move can lie between a price and a market value."""
_LEAST = 1 / _LEEWAY


class _Holding(NamedTuple):
    """The fields that say what is priced, how much of it there is and what that is worth."""

    cfi: str
    quantity: str
    nominal_currency: str
    price_currency: str
    values: tuple[str, ...]


class _Price(NamedTuple):
    key: str
    currency: str
    position: int | None
    holding: _Holding


_LENT = _Holding("2.42", "2.46", "2.48", "2.50", ("2.57", "2.56"))
_COLLATERAL = _Holding("2.79", "2.83", "2.85", "2.86", ("2.88",))
_CONTRACT = _Holding("", "2.60", "2.56", "2.49", ("2.55",))
"""An EMIR derivative, whose notional amount stands for the value."""


def settle_prices(report: Report) -> tuple[Report, list[Finding]]:
    """A bond's price becomes a percentage where its figures show one. Any other doubt is an error."""
    findings = []
    for price in _in_doubt(report):
        if _is_debt(report, price) and _shown(report, price) == "percent":
            report = _in_per_cent(report, price)
        else:
            findings.append(report.finding(PRICE_KIND, price.key, _question(report, price)))
    return report, findings


def with_stated_prices(report: Report) -> Report:
    """For a report read from XML, where the element says what a price is: keep that wherever it could be doubted."""
    for price in _in_doubt(report):
        report = report.changed_at(f"{price.key}.kind", price.position, report.kind(price.key, price.position))
    return report


def _prices(report: Report) -> Iterator[_Price]:
    values = report.values
    if report.message.is_derivative and "2.48" in values:
        yield _Price("2.48", "2.49", None, _CONTRACT)
    if not report.message.is_sft:
        return
    if "2.49" in values:  # a buy-sell-back gives its security as collateral
        yield _Price("2.49", "2.50", None, _COLLATERAL if values.get("2.4") == "SBSC" else _LENT)
    for position, price in enumerate(values.get("2.87", ())):
        if price is not None:
            yield _Price("2.87", "2.86", position, _COLLATERAL)


def _in_doubt(report: Report) -> list[_Price]:
    return [
        one
        for one in _prices(report)
        if not (report.get(f"{one.key}.kind", one.position) or _default_holds(report, one))
    ]


def _default_holds(report: Report, price: _Price) -> bool:
    shown, default = _shown(report, price), report.kind(price.key, price.position)
    if shown:
        return shown == default
    if default == "money":
        return not _is_debt(report, price)
    return not _cfi(report, price).startswith(("E", "C"))  # shares and units of funds


def _cfi(report: Report, price: _Price) -> str:
    return report.get(price.holding.cfi, price.position or 0) or ""


def _is_debt(report: Report, price: _Price) -> bool:
    if price.holding is _CONTRACT:
        return False
    cfi = _cfi(report, price)
    return cfi.startswith("D") if cfi else bool(report.get(price.holding.nominal_currency, price.position or 0))


def _shown(report: Report, price: _Price) -> str | None:
    """What quantity and value show the price to be. Across currencies they show nothing: a yen is about a cent."""
    holding, slot = price.holding, price.position or 0
    amount, quantity = report.get(price.key, price.position), report.get(holding.quantity, slot)
    if not (amount and quantity):
        return None
    for key in holding.values:
        if worth := report.get(key, slot):
            break
    else:
        return None
    currencies = price.currency, holding.price_currency, holding.nominal_currency, f"{key}.currency"
    named = report.values.keys() & currencies
    if len(named) > 1 and len({report.get(one, slot) for one in named} - {None}) > 1:
        return None
    ratio = abs(worth / (quantity * amount))
    if _LEAST <= ratio <= _LEEWAY:
        return "money"
    return "percent" if _LEAST <= ratio * 100 <= _LEEWAY else None


def _in_per_cent(report: Report, price: _Price) -> Report:
    """A percentage has no currency, but the amounts that took theirs from the price keep it."""
    holding, position = price.holding, price.position
    if price.currency == holding.price_currency and not report.get(holding.nominal_currency, position):
        for key in holding.values:
            if report.get(key, position) is not None:
                report = report.changed_at(f"{key}.currency", position, report.get(price.currency, position))
    return report.changed_at(price.currency, position, None)


def _question(report: Report, price: _Price) -> str:
    amount, currency = report.get(price.key, price.position), report.get(price.currency, price.position)
    which = "" if price.position is None else f" of component {price.position + 1}"
    start = f"The price {amount:f}{which} could be money or per cent"
    if not currency:
        return (
            f"{start}: it has no currency, but the rest of the report points to money. "
            f"Give its currency in {price.currency}, or write percent in the column {price.key}.kind."
        )
    return (
        f"{start}: it has the currency {currency}, but quantity and value do not show it to be money. "
        f"If it is per cent, clear {price.currency}. If it is money, write money in the column {price.key}.kind."
    )
