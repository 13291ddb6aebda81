"""An export has room for one payment of a deal, and shows it until it is made or another comes."""

from collections.abc import Iterable, Sequence
from datetime import date, timedelta

from submit.corrections.planning import Timeline
from submit.model.groups import GroupRow
from submit.model.lifecycle import ENDING
from submit.model.payments import (
    UNWIND,
    UPFRONT,
    as_zero,
    kept,
    payment_keys,
    payments_in,
    places_in,
    unwind_fees,
    with_payments,
    with_zeros_for,
)
from submit.model.report import Report
from submit.model.rounding import round_decimals
from submit.model.trade_parts import as_action, differences
from submit.recipes.derived import Side
from submit.recipes.paid import never_due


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


def take_back_the_days_payment(side: Side, life: Sequence[Report], day: date) -> None:
    """In a mended export, a payment that went for that very day cannot have left with time. So it counts as zero."""
    paid = [one for one in life if one.event_date == day and one.action != "REVI" and payments_in(one)][-1:]
    if paid and not (payments_in(side.state) or side.stated("upfront")):
        payment, (kind, _, dated) = payments_in(paid[0])[-1], places_in(paid[0])
        zero = {"upfront": "0", "upfront_date": str(payment[dated])}
        side.facts = {**side.facts, **zero, "payment_type": "unwind" if payment[kind] == UNWIND else "upfront"}


def without_those_of(before: Iterable[Report], state: Report) -> Report:
    """Without the payments of the trade that it has taken over from, whoever made them."""

    def told(report: Report, payment: GroupRow) -> tuple[object, ...]:
        return tuple(payment[at] for at in places_in(report))

    made = {told(one, paid) for one in before for paid in payments_in(one)}
    return with_payments(state, [one for one in payments_in(state) if told(state, one) not in made])


def meant_payments(side: Side, reported: Report) -> list[GroupRow]:
    """The reported ones, and the listed one over that of its type."""
    state = with_payments(reported, kept(payments_in(reported), side.state))
    return payments_in(with_zeros_for(never_due(side, state), state))


def corrected_payments(timeline: Timeline, reported: Report, meant: Report) -> tuple[date, list[GroupRow]]:
    """The event that the changed payments belong to, and all that it should have given."""
    kind, amount, dated = places_in(reported)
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
    return day, [*(as_zero(one, amount) if is_mistyped(one) else one for one in others), *new]
