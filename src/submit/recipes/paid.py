"""A deal's row goes on showing its upfront payment, which only the event that it belongs to may report."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from datetime import date

from submit.model.groups import GroupRow
from submit.model.lifecycle import DATES, ENDING, OPENING
from submit.model.payments import PAYMENT_DATE, payment_keys, payment_types, payments_in, without_payments
from submit.model.report import Report
from submit.model.rounding import round_decimals


class Paid:
    """For one table. `terms_of` gives the reports that stated a UTI's terms."""

    def __init__(self, terms_of: Callable[[str], Sequence[Report]]) -> None:
        self._terms_of = terms_of
        self._above = defaultdict[str, list[Report]](list)

    def once(self, report: Report) -> Report:
        if not ((uti := report.uti) and payment_types(report)):
            return report
        known = self._terms_of(uti)
        made = _made_since(report, known, self._above[uti]) if report.action in ("NEWT", "MODI", "CORR") else set()
        if report.action in ("MODI", "CORR", *ENDING):
            made |= _made_before(report, known, self._above[uti])
        report = without_payments(report, made)
        self._above[uti].append(report)
        return report


def _made_before(report: Report, known: Sequence[Report], above: Sequence[Report]) -> set[GroupRow]:
    """While the trade's terms are not known, a payment of an earlier day is taken for its NEWT's."""
    day, dated = report.event_date or date.min, payment_keys(report.message).index(PAYMENT_DATE)
    if not any(one.action in OPENING and DATES[one.message.name].execution in one.values for one in (*known, *above)):
        return {row for row in payments_in(report) if (row[dated] or day) < day}
    if _has_gone(report, known):
        known = []
    party = report.message.roles.reporting_party
    mine = (one for one in (*known, *above) if one.get(party) == report.get(party))
    return {row for one in mine if _comes_before(one, report) for row in payments_in(one)}


def _made_since(report: Report, known: Sequence[Report], above: Sequence[Report]) -> set[GroupRow]:
    """A later event's row has brought them while this one was held or rejected, or before this one corrected it."""
    party, later = report.message.roles.reporting_party, [one for one in known if not _comes_before(one, report)]
    if report.action == "CORR":
        later = [one for one in (*known, *above) if _comes_before(report, one) and one.event_date != report.event_date]
    made = {
        row
        for one in later
        if one.action in ("MODI", *ENDING) and one.get(party) == report.get(party)
        for row in payments_in(one)
    }
    return set() if not made or _has_gone(report, known) else made


def _has_gone(report: Report, known: Sequence[Report]) -> bool:
    """Whether this very row has reported its payments."""
    values = round_decimals(report).values.items()
    return any(values <= one.values.items() for one in known)


def _comes_before(other: Report, report: Report) -> bool:
    """A CORR takes the place of its own day's report, and so must give that one's payments."""
    days = other.event_date or date.min, report.event_date or date.max
    return days[0] < days[1] or (days[0] == days[1] and report.action != "CORR")
