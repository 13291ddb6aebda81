"""A deal's row goes on showing its upfront payment, which only the event that it belongs to may report."""

import functools
from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from datetime import date
from decimal import Decimal

from submit.model.groups import GroupRow
from submit.model.keys import TradeKey, trade_key
from submit.model.lifecycle import DATES, ENDING, OPENING
from submit.model.payments import (
    PAYMENT_DATE,
    UNWIND,
    UPFRONT,
    kept,
    payment_keys,
    payment_types,
    payments_in,
    places_in,
    with_payments,
    without_payments,
)
from submit.model.report import Report
from submit.model.rounding import round_decimals
from submit.recipes.derived import Side


class Paid:
    """For one table."""

    def __init__(self) -> None:
        self._above = defaultdict[TradeKey, list[Report]](list)

    def once(self, report: Report, tried: Callable[[], Sequence[Report]]) -> Report:
        """`tried` gives the reports that have stated the terms of its side."""
        if not (report.uti and payment_types(report)):
            return report
        known, above = tried(), self._above[trade_key(report)]
        made = _made_since(report, known, above) if report.action in ("NEWT", "MODI", "CORR") else set()
        if report.action in ("MODI", "CORR", *ENDING):
            made |= _made_before(report, known, above)
        report = without_payments(report, made)
        above.append(report)
        return report


def _made_before(report: Report, known: Sequence[Report], above: Sequence[Report]) -> set[GroupRow]:
    """While the trade's terms are not known, a payment of an earlier day is taken for its NEWT's."""
    day, dated = report.event_date or date.min, payment_keys(report.message).index(PAYMENT_DATE)
    if not any(one.action in OPENING and DATES[one.message.name].execution in one.values for one in (*known, *above)):
        return {row for row in payments_in(report) if (row[dated] or day) < day}
    if report.action == "CORR":
        return _standing_before(report, known, above)
    if has_gone(report, known):
        known = []
    return {row for one in (*known, *above) if _comes_before(one, report) for row in payments_in(one)}


def _standing_before(correction: Report, known: Sequence[Report], above: Sequence[Report]) -> set[GroupRow]:
    """A CORR may put back a payment that another has taken the place of, unless its row has gone without it."""
    day = correction.event_date or date.max
    its_own = [one for one in known if (one.action, one.event_date) == ("CORR", day)]
    if has_gone(correction, its_own):
        return set()
    so_far = sorted(
        (one for one in (*known, *above) if (one.event_date or day) <= day), key=lambda one: one.event_date or day
    )
    earlier = {row for one in so_far if _comes_before(one, correction) for row in payments_in(one)}
    if has_gone(with_payments(correction, []), (one for one in its_own if not payment_types(one))):
        return earlier
    return earlier.intersection(functools.reduce(kept, filter(payment_types, so_far), list[GroupRow]()))


def _made_since(report: Report, known: Sequence[Report], above: Sequence[Report]) -> set[GroupRow]:
    """A later event's row has brought them while this one was held or rejected, or before this one corrected it."""
    if report.action == "CORR":
        later = [one for one in (*known, *above) if (one.event_date or date.min) > (report.event_date or date.max)]
    else:
        later = [one for one in known if not _comes_before(one, report)]
    made = {row for one in later if one.action in ("MODI", *ENDING) for row in payments_in(one)}
    return set() if not made or has_gone(report, known) else made


def has_gone(report: Report, known: Iterable[Report]) -> bool:
    """Whether one of these came from its very row."""
    values = round_decimals(report).values.items()
    return any(values <= one.values.items() for one in known)


def _comes_before(other: Report, report: Report) -> bool:
    """A CORR takes the place of its own day's report, and so must give that one's payments."""
    days = other.event_date or date.min, report.event_date or date.max
    return days[0] < days[1] or (days[0] == days[1] and report.action != "CORR")


def is_undue(side: Side) -> bool:
    """A zero under a payment's date says that it was never due."""
    return bool(side.stated("upfront_date")) and not Decimal(side.stated("upfront") or 1)


def never_due(side: Side, reported: Report) -> list[GroupRow]:
    """The payments of this report that the row gives as zero."""
    if not (payment_types(reported) and is_undue(side)):
        return []
    kind, _, dated = places_in(reported)
    undue = UNWIND if side.stated("payment_type") == "unwind" else UPFRONT, side.stated("upfront_date")
    return [one for one in payments_in(reported) if (one[kind], str(one[dated])) == undue]
