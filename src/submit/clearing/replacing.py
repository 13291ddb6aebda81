"""A split, an average and a give-up only rearrange trades, so they must add up to what they replace."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from decimal import Decimal
from typing import NamedTuple

from submit.clearing.rows import ExportRow
from submit.model.lifecycle import DATES
from submit.model.report import Report
from submit.support.wording import listing, quote
from submit.tables.language.formulas import EXACT, RowError, plain

REARRANGING = ("split", "average", "give-up")
_LEAST_DECIMALS = 2


class Terms(NamedTuple):
    """As the account's holder has them."""

    instrument: str
    side: str
    quantity: Decimal
    price: Decimal | None


def terms_of(row: ExportRow) -> Terms:
    return Terms(row["instrument"], row["side"], Decimal(row["quantity"]), Decimal(row["price"]))


def terms_in_ledger(reports: Sequence[Report], instrument: ExportRow) -> list[Terms]:
    """Once for each trade, though the ledger may have both its legs and both sides of each."""
    by_uti = list({report.uti: report for report in reports}.values())
    house_leg = list(filter(_is_house_leg, by_uti))
    return [_reported_terms(report, instrument) for report in house_leg or by_uti]


def require_whole(end: ExportRow, originals: Sequence[Terms]) -> None:
    if abs(Decimal(end["quantity"])) != (whole := sum((one.quantity for one in originals), Decimal(0))):
        raise RowError(
            f"A {end['event']} ends a whole trade, but this has a quantity of {end['quantity']}, and the trade of "
            f"{plain(round(whole, 8))}. Give what is left as an amendment, or leave the quantity blank."
        )


def require_both_legs(ending: Sequence[Report], staying: Iterable[Report]) -> None:
    """The ledger does not say which legs belong together, but each client leg needs a house leg like it."""
    named = {_dealt(report): report for report in sorted(ending, key=_is_house_leg)}
    legs: dict[tuple[object, ...], dict[str, bool]] = defaultdict(dict)
    for report in staying:
        legs[_dealt(report)][str(report.uti)] = _is_house_leg(report)
    for terms, report in named.items():
        others = [uti for uti, is_house_leg in legs[terms].items() if is_house_leg != _is_house_leg(report)]
        if len(others) > len(legs[terms]) - len(others):
            raise RowError(
                f"It replaces {quote(str(report.uti))}, and its {'client' if _is_house_leg(report) else 'house'} leg "
                f"would stay open. Name that too, with | between them: {listing(others)}."
            )


def _is_house_leg(report: Report) -> bool:
    return _house(report) in _parties(report)


def _dealt(report: Report) -> tuple[object, ...]:
    dates, cells = DATES[report.message.name], report.cells()
    amount = cells.get("2.55" if report.message.of_derivatives else "2.37")
    return cells.get(dates.execution), cells.get(dates.expiry), amount


def _house(report: Report) -> object:
    return report.get(report.message.sibling("trade").traits.ccp)


def _parties(report: Report) -> tuple[object, object]:
    roles = report.message.roles
    return report.get(roles.reporting_party), report.get(roles.other_party)


def _reported_terms(report: Report, instrument: ExportRow) -> Terms:
    cells, (party, other) = report.cells(), _parties(report)
    holds = other == _house(report) or party not in (_house(report), cells.get("1.16"))
    if not report.message.of_derivatives:
        buys, price, isin = cells.get("1.9") == "TAKE", cells.get("2.49"), cells.get("2.78")
        quantity = EXACT.divide(abs(report.get("2.83", 0) or Decimal(0)), Decimal(instrument["nominal"]))
    else:
        buys = cells.get("1.17") == "BYER" or cells.get("1.18") == "MAKE"
        price, isin = cells.get("2.48") or cells.get("2.79"), cells.get("2.7")
        quantity = EXACT.divide(Decimal(cells.get("2.60") or cells.get("2.55", 0)), Decimal(instrument["size"] or 1))
    name = isin if isin and isin != instrument["isin"] else instrument["instrument"]
    return Terms(name, "buy" if buys == holds else "sell", quantity, Decimal(price) if price else None)


def require_agreement(originals: Sequence[Terms], rows: Sequence[ExportRow]) -> None:
    """`rows` are all that share the originals. One with no account is a part that went to another member."""
    kept = [terms_of(row) for row in rows if row["account"]]
    mend = f"Correct the rows that replace {quote(rows[0]['replaces'])}, or give a real change as an amendment."
    for name in ("instrument", "side"):
        if len(found := sorted({getattr(one, name) for one in (*originals, *kept)})) > 1:
            raise RowError(f"The {name} differs between the new trades and the old: {listing(found, 'and')}. {mend}")
    before, after = sum(one.quantity for one in originals), sum(Decimal(row["quantity"] or 0) for row in rows)
    if before != after:
        raise RowError(
            f"The new trades have a quantity of {plain(Decimal(after))}, and the old of {plain(Decimal(before))}. "
            f"A part that went to another member needs a give-up row with its quantity and no account. {mend}"
        )
    old, new = ([one.price for one in side if one.price is not None] for side in (originals, kept))
    if len(old) < len(originals) or not kept:
        return
    if any(row["event"] == "average" for row in rows):
        # The clearing house rounds or cuts an average at the last decimal that it gives.
        last = min(-_LEAST_DECIMALS, *(int(price.normalize().as_tuple().exponent) for price in old + new))
        if abs(_mean(kept) - _mean(originals)) >= Decimal(1).scaleb(last):
            given, due = (plain(round(_mean(side), 8)) for side in (kept, originals))
            raise RowError(f"The price is {given}, but the old trades average {due}. {mend}")
    elif other := set(new) - set(old):
        raise RowError(f"The price {plain(min(other))} is not the old trade's, {plain(old[0])}. {mend}")


def _mean(trades: Sequence[Terms]) -> Decimal:
    worth = sum(one.quantity * (one.price or 0) for one in trades)
    return EXACT.divide(worth, sum(one.quantity for one in trades))
