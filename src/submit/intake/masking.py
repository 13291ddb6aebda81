"""Changes of a trade that would be lost although every report is accepted.

A MODI, CORR or REVI restates every term, and a repository keeps those of the latest event date (ESMA Q&A 1461). So one
that was made without knowing of another undoes it: a late change is hidden, or a corrected value comes back.
A daily update restates every figure of its part, and so brings a corrected one back too.
"""

import functools
from collections.abc import Callable, Iterable, Sequence
from datetime import date, datetime, timedelta
from itertools import pairwise
from typing import NamedTuple

from submit.catalogue import load_message
from submit.intake.neighbours import Neighbour
from submit.model.duplicates import AMENDING, RESTATING
from submit.model.holdings import Cell, Cells, cells_of
from submit.model.payments import payment_keys
from submit.model.report import Report
from submit.model.trade_parts import (
    WHOLE,
    as_action,
    differences,
    fields_in_words,
    leaves_out_the_loan,
    part_of,
    sending_keys,
    stated_parts,
)
from submit.model.trade_state import is_passed_over

_GUARDED = timedelta(days=31)
"""Figures move daily, so in time an old one may be right again."""


class Lost(NamedTuple):
    other: Neighbour
    keys: list[str]

    @property
    def labels(self) -> str:
        return fields_in_words(load_message(self.other.message), self.keys)


def _lost(other: Neighbour, keys: set[str]) -> Lost | None:
    return Lost(other, [key for key in load_message(other.message).fields if key in keys]) if keys else None


def changes_terms(message: str, action: str) -> bool:
    return action in (*AMENDING, "REVI") and load_message(message).kind == "trade"


class TermsAround:
    """What the other reports of a trade say of its terms, around one report."""

    def __init__(self, report: Neighbour, others: Iterable[Neighbour], values: Callable[[int], Report]) -> None:
        self._report, self._values = report, values
        others = [one for one in others if one.action in WHOLE and one.id != report.id]
        self._first = next((one for one in others if one.id == report.turn and one.action == report.action), None)
        """The report that it repairs, as that first came."""
        whole = [one for one in others if one.is_going]
        applies = report.event_date and changes_terms(report.message, report.action) and self._has_terms(report)
        line = sorted(filter(self._has_terms, whole), key=_order) if applies else []
        self._before = [one for one in line if _order(one) < _order(report)]
        self._after = line[len(self._before) :]

    def hidden(self, now: datetime) -> Lost | None:
        """The report of a later day that has the last word, and the changed fields that it still gives as they were."""
        report, message = self._report, load_message(self._report.message)
        if not (self._before and self._after) or self._after[-1].event_date == report.event_date:
            return None
        if not (message.by_event_date or is_passed_over(message, report.action, report.event_date, now)):
            return None  # it counts by arrival
        old, last = self._before[-1], self._after[-1]
        hidden = self._changes(old, report) - self._changes(old, last)
        for earlier, one in pairwise([old, *self._after]):
            if one.action == "MODI" and one.turn > report.turn and self._changes(earlier, one):
                # The firm made that change knowing of this one, but not of how it would be repaired.
                if not self._first:
                    return None
                mended = self._changes(self._first, report)
                unmended = mended - self._changes(self._first, last)
                return _lost(last, (hidden & mended) | unmended)
        return _lost(last, hidden)

    def uncorrected(self) -> Lost | None:
        """The CORR or REVI whose values still stand, and the fields that the report gives as they were before it."""
        if not self._before:
            return None
        if any(one.fingerprint == self._report.fingerprint for one in self._before):
            return None  # whether a repeat is old or a change back has been settled
        changed = self._changes(self._before[-1], self._report)
        line, every_change = list(self._before), set(changed)
        while changed and any(one.action in RESTATING for one in line[1:]):
            one = line.pop()
            # What it changed when it came. A later correction of an earlier day may stand between.
            old = next((other for other in reversed(line) if other.turn <= one.turn), line[-1])
            keys = changed & self._changes(old, one)
            if one.action not in RESTATING:
                changed -= keys
            elif lost := _lost(one, keys - self._changes(old, self._report)):
                is_its_purpose = self._report.action == "CORR" and every_change == set(lost.keys)
                return None if is_its_purpose else lost
        return None

    def carried_on(self) -> Lost | None:
        """For a report that failed: the CORR that follows it, and those of its changes that stand through that."""
        if not (self._before and self._after) or self._after[0].action != "CORR":
            return None
        report, last = self._report, self._after[-1]
        return _lost(self._after[0], self._changes(self._before[-1], report) - self._changes(report, last))

    def _has_terms(self, report: Neighbour) -> bool:
        return report.action != "CORR" or not leaves_out_the_loan(self._values(report.id))

    def _changes(self, old: Neighbour, new: Neighbour) -> set[str]:
        """Payments are not repeated, and so are not lost with a report that lacks them."""
        mine, theirs = (as_action(self._values(one.id), "MODI", None) for one in (old, new))
        return differences(mine, theirs).get("terms", set()).difference(payment_keys(mine.message))


def uncorrected_figures(update: Neighbour, others: Iterable[Neighbour], values: Callable[[int], Report]) -> Lost | None:
    """The recent CORR whose values still stand, and the fields that a daily update gives as they were before it."""
    line = [one for one in others if one.is_going and one.action in (update.action, *WHOLE)]
    line = sorted((one for one in line if _order(one) < _order(update)), key=_order)
    if any(one.fingerprint == update.fingerprint for one in line):
        return None  # whether a repeat is old or a change back has been settled
    mine = values(update.id)
    for part in stated_parts(mine):
        if lost := _brought_back(update, line, functools.partial(cells_of, part=part), values):
            return lost
    # An update also names its parties and agreement.
    terms = {key for key in mine.values if part_of(mine.message, key) == "terms"} - sending_keys(mine.message)

    def its_terms(report: Report) -> Cells | None:
        return {Cell(key): report.values[key] for key in terms} if terms <= report.values.keys() else None

    return _brought_back(update, line, its_terms, values) if mine.message.kind == "trade" else None


def _brought_back(
    update: Neighbour, line: list[Neighbour], read: Callable[[Report], Cells | None], values: Callable[[int], Report]
) -> Lost | None:
    """`line` leads up to the update. `read` gives None for a report that says nothing of the matter."""
    stated = functools.cache(lambda one: read(values(one.id)))

    def last_of(reports: Sequence[Neighbour]) -> Cells:
        return next((cells for one in reversed(reports) if (cells := stated(one)) is not None), {})

    corrections = [one for one in line if one.action == "CORR" and _order(one)[0] >= guarded_since(update.event_date)]
    if not (corrected := last_of(corrections)):
        return None
    mine, last = last_of([update]), last_of(line)
    changed = {cell for cell in {*mine, *last} if mine.get(cell) != last.get(cell) == corrected.get(cell)}
    for one in reversed(corrections if changed else ()):
        right, wrong = stated(one), last_of([other for other in line[: line.index(one)] if other.turn <= one.turn])
        back = {cell for cell in changed if right and wrong and mine.get(cell) == wrong.get(cell) != right.get(cell)}
        if (held := {cell.holding for cell in mine}) != {cell.holding for cell in wrong}:
            back = {cell for cell in back if cell.holding in held}  # the others have been given back since
        if lost := _lost(one, {cell.key for cell in back}):
            return lost
    return None


def guarded_since(day: date | None) -> date:
    """The earliest date of a CORR whose figures are guarded against an update of this day."""
    return max(day or date.max, date.min + _GUARDED) - _GUARDED


def _order(report: Neighbour) -> tuple[date, int, int]:
    return report.event_date or date.min, report.turn, report.id
