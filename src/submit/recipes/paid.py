"""A deal's row goes on showing its upfront payment, which only the event that it belongs to may report."""

from collections import defaultdict
from collections.abc import Callable, Sequence

from submit.model.lifecycle import ENDING, OPENING
from submit.model.payments import payment_types, payments_in, without_payments
from submit.model.report import Report


class Paid:
    """For one table. `terms_of` gives the reports that stated a UTI's terms."""

    def __init__(self, terms_of: Callable[[str], Sequence[Report]]) -> None:
        self._terms_of = terms_of
        self._above = defaultdict[str, list[Report]](list)

    def once(self, report: Report) -> Report:
        if not ((uti := report.uti) and payment_types(report)):
            return report
        if report.action in ("MODI", *ENDING):
            others = (*self._terms_of(uti), *self._above[uti])
            made = {row for one in others if _comes_before(one, report) for row in payments_in(one)}
            report = without_payments(report, made)
        self._above[uti].append(report)
        return report


def _comes_before(other: Report, report: Report) -> bool:
    """Not a MODI of its own day, which may be this very row's, from when the table came before."""
    party = report.message.roles.reporting_party
    is_earlier = other.action in OPENING or report.action in ENDING or str(other.event_date) < str(report.event_date)
    return is_earlier and other.get(party) == report.get(party)
