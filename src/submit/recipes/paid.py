"""A deal's row goes on showing its upfront payment, which only the event that it belongs to may report."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from datetime import date

from submit.model.groups import GroupRow
from submit.model.lifecycle import DATES, ENDING, OPENING
from submit.model.payments import PAYMENT_DATE, payment_keys, payment_types, payments_in, without_payments
from submit.model.report import Report


class Paid:
    """For one table. `terms_of` gives the reports that stated a UTI's terms."""

    def __init__(self, terms_of: Callable[[str], Sequence[Report]]) -> None:
        self._terms_of = terms_of
        self._above = defaultdict[str, list[Report]](list)

    def once(self, report: Report) -> Report:
        if not ((uti := report.uti) and payment_types(report)):
            return report
        if report.action in ("MODI", "CORR", *ENDING):
            report = without_payments(report, _made_before(report, [*self._terms_of(uti), *self._above[uti]]))
        self._above[uti].append(report)
        return report


def _made_before(report: Report, others: Sequence[Report]) -> set[GroupRow]:
    """While the trade's terms are not known, a payment of an earlier day is taken for its NEWT's."""
    day, dated = report.event_date or date.min, payment_keys(report.message).index(PAYMENT_DATE)
    if not any(one.action in OPENING and DATES[one.message.name].execution in one.values for one in others):
        return {row for row in payments_in(report) if (row[dated] or day) < day}
    return {row for one in others if _comes_before(one, report) for row in payments_in(one)}


def _comes_before(other: Report, report: Report) -> bool:
    """Not a MODI of its own day, which may be this very row's, nor a report that it corrects."""
    party = report.message.roles.reporting_party
    is_earlier = str(other.event_date) < str(report.event_date) or report.action in ENDING
    is_earlier |= other.action in OPENING and report.action == "MODI"
    return is_earlier and other.get(party) == report.get(party)
