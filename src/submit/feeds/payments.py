"""An export has room for one payment of a deal, and shows it until it is made or another comes."""

from collections.abc import Container, Iterable, Sequence
from datetime import date, timedelta
from decimal import Decimal

from submit.corrections.planning import Timeline
from submit.model.groups import GroupRow
from submit.model.lifecycle import ENDING
from submit.model.payments import (
    PAYMENT_AMOUNT,
    PAYMENT_DATE,
    PAYMENT_TYPE,
    UNWIND,
    UPFRONT,
    kept,
    payment_keys,
    payments_in,
    unwind_fees,
    with_payments,
)
from submit.model.report import Report
from submit.model.rounding import round_decimals
from submit.model.trade_parts import as_action, differences
from submit.recipes.derived import Side


def _places(report: Report) -> tuple[int, ...]:
    """Of a payment's type, amount and date."""
    return tuple(map(payment_keys(report.message).index, (PAYMENT_TYPE, PAYMENT_AMOUNT, PAYMENT_DATE)))


def _as_zero(payment: GroupRow, amount: int) -> GroupRow:
    return (*payment[:amount], Decimal(0), *payment[amount + 1 :])


def with_zeros_for(undue: Container[GroupRow], state: Report) -> Report:
    payments = [_as_zero(one, _places(state)[1]) if one in undue else one for one in payments_in(state)]
    return with_payments(state, payments)


def fees_of_its_end(side: Side, life: Sequence[Report]) -> list[GroupRow]:
    """Those that went on its termination, and that the export no longer shows."""
    ends = [one for one in life if one.action in ENDING][-1:]
    return [paid for one in ends for paid in payments_in(one) if paid not in payments_in(round_decimals(side.state))]


def without_the_fee_of_no_event(correction: Report, timeline: Timeline, listed: Report) -> Report:
    """If it takes an unwind back whole, and the export no longer shows that one's fee."""
    day, fees = correction.event_date, unwind_fees(correction)
    if not (day and fees) or unwind_fees(listed) or day not in timeline.event_days["terms"][1:]:
        return correction
    before, after = (as_action(timeline.on(one), "CORR", one) for one in (day - timedelta(1), day))
    changed, was_changed = (differences(before, one).get("terms", set()) for one in (correction, after))
    keys = set(payment_keys(correction.message))
    return with_zeros_for(fees, correction) if changed <= keys and not was_changed <= keys else correction


def without_those_of(before: Iterable[Report], state: Report) -> Report:
    """Without the payments of the trade that it has taken over from, whoever made them."""

    def told(report: Report, payment: GroupRow) -> tuple[object, ...]:
        return tuple(payment[at] for at in _places(report))

    made = {told(one, paid) for one in before for paid in payments_in(one)}
    return with_payments(state, [one for one in payments_in(state) if told(state, one) not in made])


def is_undue(side: Side) -> bool:
    """A zero under a payment's date says that it was never due."""
    return bool(side.stated("upfront_date")) and not Decimal(side.stated("upfront") or 1)


def meant_payments(side: Side, reported: Report) -> list[GroupRow]:
    """The reported ones, and the listed one over that of its type."""
    payments = kept(payments_in(reported), side.state)
    if not (payments and is_undue(side)):
        return payments
    kind, amount, dated = _places(reported)
    undue = UNWIND if side.stated("payment_type") == "unwind" else UPFRONT, side.stated("upfront_date")
    return [_as_zero(one, amount) if (one[kind], str(one[dated])) == undue else one for one in payments]


def corrected_payments(timeline: Timeline, reported: Report, meant: Report) -> tuple[date, list[GroupRow]]:
    """The event that the changed payments belong to, and all that it should have given."""
    kind, amount, dated = _places(reported)
    old = payments_in(reported)
    new = [one for one in payments_in(meant) if one not in old]
    kinds, last_event = {one[kind] for one in new}, max(timeline.event_days["terms"] + timeline.last_days)

    def is_mistyped(payment: GroupRow) -> bool:
        return any((one[amount], one[dated]) == (payment[amount], payment[dated]) for one in new)

    def is_mended(payments: Sequence[GroupRow]) -> bool:
        """A fee with another amount and another date is that of a later unwind."""
        alike = ((one, other) for one in payments for other in new if one[kind] == other[kind])
        return any(map(is_mistyped, payments)) or any(
            one[kind] != UNWIND or one[amount] == other[amount] or one[dated] == other[dated] for one, other in alike
        )

    days = [day for day, payments in timeline.payments.items() if is_mended(payments)]
    day = max(days, default=timeline.event_days["terms"][0] if kinds == {UPFRONT} else last_event)
    others = (one for one in timeline.payments.get(day, []) if one[kind] not in kinds)
    return day, [*(_as_zero(one, amount) if is_mistyped(one) else one for one in others), *new]
