"""A late change that a later-dated correction would hide.

EMIR's repository keeps the terms of the latest event date (ESMA Q&A 1461), and a CORR or a REVI restates every term.
So one that was made without knowing of a late MODI undoes it, although both are accepted.
"""

from collections.abc import Callable, Iterable
from datetime import date

from submit.catalogue import load_message
from submit.intake.neighbours import Neighbour
from submit.model.duplicates import AMENDING, RESTATING
from submit.model.report import Report
from submit.model.trade_parts import WHOLE, as_action, differences


def may_be_masked(message: str, action: str) -> bool:
    return action in AMENDING and load_message(message).is_derivative


def masked_fields(
    report: Neighbour, others: Iterable[Neighbour], values: Callable[[int], Report]
) -> tuple[Neighbour, list[str]] | None:
    """The report that has the last word, and the changed fields that it still gives as they were."""
    if not may_be_masked(report.message, report.action) or not (day := report.event_date):
        return None
    line = sorted((one for one in others if one.is_going and one.action in WHOLE and one.id != report.id), key=_order)
    before = [one for one in line if _order(one) < _order(report)]
    later = [one for one in line if (one.event_date or day) > day]
    # A later MODI is the firm's own word on the terms.
    if not before or not later or any(one.action not in RESTATING for one in later):
        return None
    old, new, last = (as_action(values(one.id), "MODI", None) for one in (before[-1], report, later[-1]))
    masked = differences(old, new).get("terms", set()) - differences(old, last).get("terms", set())
    return (later[-1], [key for key in new.message.fields if key in masked]) if masked else None


def _order(report: Neighbour) -> tuple[date, int, int]:
    return report.event_date or date.min, report.turn, report.id
