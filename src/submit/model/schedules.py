"""Schedules of notional, quantity, price and strike. A state report has only the period in force (ESMA Q&A 2095)."""

import functools
from datetime import date
from typing import Any, NamedTuple

from submit.catalogue import Message
from submit.model.groups import GroupRow, fields_of, rows_of
from submit.model.report import Report

SCHEDULED_AMOUNTS = {"2.57": "2.55", "2.66": "2.64"}
"""For the first field of each of a derivative's notional schedules, its leg's notional."""


class Schedule(NamedTuple):
    name: str
    keys: tuple[str, ...]
    """First the effective date, the end date and the amount."""

    def periods(self, report: Report) -> list[GroupRow]:
        return rows_of(report, self.keys[:3])

    def amounts_until(self, report: Report, day: date) -> list[Any]:
        """Of the periods that have begun, in their order."""
        begun = (one for one in self.periods(report) if one[0] and one[0] <= day)
        return [amount for _, _, amount in sorted(begun, key=lambda one: one[0])]

    def may_be_cut(self, state: Report) -> bool:
        """One period that spans the trade's whole life leaves no room for another."""
        if len(periods := self.periods(state)) != 1:
            return False
        start, end, _ = periods[0]
        return not (
            start and end and start <= (state.get("2.43") or date.min) and end >= (state.get("2.44") or date.max)
        )


@functools.cache
def schedules(message: Message) -> list[Schedule]:
    names = dict.fromkeys(one.group for one in message.fields.values() if one.group and "schedule" in one.group)
    return [Schedule(name, tuple(key for key, one in message.fields.items() if one.group == name)) for name in names]


def with_whole_schedules(state: Report, reported: Report, day: date) -> Report:
    """The state of that day, with each of the reported schedules of which it gives the period in force."""
    changes: dict[str, Any] = {}
    for schedule in schedules(state.message):
        whole, part = schedule.periods(reported), schedule.periods(state)
        in_force = any((start or day) <= day <= (end or day) for start, end, _ in whole)
        if whole and (all(_is_among(period, whole) for period in part) if part else not in_force):
            changes |= {key: reported.get(key) for key in schedule.keys}
    return state.changed(changes) if changes else state


def with_past_periods(state: Report, reported: Report, day: date) -> Report:
    """With the reported periods that its schedules have dropped, because they were over by that day."""
    for schedule in schedules(state.message):
        if schedule.keys[0] in state.values:
            whole, rest = rows_of(reported, schedule.keys), rows_of(state, schedule.keys)
            starts = [period[0] for period in whole]
            if rest[0][0] in starts[1:] and rest[0][0] <= day:
                state = state.changed(fields_of(schedule.keys, whole[: starts.index(rest[0][0])] + rest))
    return state


def _is_among(period: tuple[Any, ...], whole: list[tuple[Any, ...]]) -> bool:
    """An end date may be left out where the next period follows."""
    start, end, amount = period
    return any((start, amount) == (one[0], one[2]) and (end == one[1] or None in (end, one[1])) for one in whole)
