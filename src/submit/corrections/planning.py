"""From one trade's reports and what should have been said, the reports that are needed.

Under EMIR a CORR holds only until the trade's next event, so each event date gets its own (ESMA Q&A 1461).
Under SFTR the back-dated ones leave the repository's state alone, so today's state must follow (ESMA Q&A 927).
The others count in order of arrival, so what was reported for a later day must follow too.
"""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date, datetime, timedelta
from typing import Any, NamedTuple

from submit.book.events import changed_parts, events_between
from submit.corrections.holdings import HoldingEdit, holding_edit
from submit.model.groups import GroupRow, fields_of
from submit.model.holdings import holdings_in
from submit.model.lifecycle import DATES, ENDING, Dates, LifecycleEvent
from submit.model.payments import PAYMENT_AMOUNT, PAYMENT_DATE, PAYMENT_TYPE, kept, payment_keys, payment_types
from submit.model.report import Report
from submit.model.rounding import round_decimals
from submit.model.schedules import schedules
from submit.model.trade_parts import (
    VALUED_AT,
    Part,
    Parts,
    as_action,
    assemble,
    part_of,
    stated_parts,
    valued_at,
)
from submit.model.trade_state import TradeState, by_event_date, evolve, is_back_dated, open_record, replay
from submit.model.values import render_cell
from submit.support.errors import SubmitError
from submit.support.wording import listing


class CannotCorrectError(SubmitError):
    """What is asked makes no sense for this trade."""


class Change(NamedTuple):
    key: str
    old: Any
    new: Any


@dataclass(slots=True)
class Correction(Report):
    changes: Sequence[Change] = ()
    purpose: str = ""
    """Why it is needed, where that is not for its changes alone."""


class Consequence(NamedTuple):
    """How a field follows from one that is edited."""

    base: str
    right_from: date
    """The first day on which it was reported rightly."""
    worked_out: Callable[[Report, Report, date], Any]
    """From a day's state as it was reported, that state as it is edited, and the day."""


@dataclass(frozen=True)
class Edit:
    values: Mapping[str, Any] = field(default_factory=dict)
    """None blanks a field."""
    start: date | None = None
    """By default, as far back as each field has had its wrong value."""
    until: date | None = None
    seen_on: date | None = None
    """The day whose values are wrong. By default the last."""
    paid_on: date | None = None
    """The day of the event whose payments are wrong. By default the last that has any."""
    consequences: Mapping[str, Consequence] = field(default_factory=dict)


def shown(value: object) -> str:
    return "(blank)" if value is None else render_cell(value)


def _correction(state: Report, action: str, day: date, before: Report | None, purpose: str = "") -> Correction:
    values = as_action(state, action, day).values
    old = as_action(before, action, day).values if before else values
    changes = [
        Change(key, old.get(key), values.get(key)) for key in state.message.fields if old.get(key) != values.get(key)
    ]
    return Correction(state.message, values, changes=changes, purpose=purpose)


class Timeline:
    """What has been reported of a trade for each day. `life` is in order of arrival."""

    def __init__(self, life: Sequence[Report]) -> None:
        self.life, self.message = life, life[0].message
        self.dates = DATES.get(self.message.name, Dates())
        events, unknown = [LifecycleEvent(one, True) for one in life], TradeState("outstanding", False, {})
        self.trade = replay(events, back_dated=True) or unknown
        self.is_ignored = (replay(events) or unknown).ignored_until is not None
        """Whether the repository has left the latest terms out of its state."""
        self.event_days: defaultdict[Part, list[date]] = defaultdict(list)
        """The dates on which each part was stated."""
        self._parts: dict[date, Parts] = {}
        self.payments: dict[date, list[GroupRow]] = {}
        """Those reported for each day, also by a TERM."""
        day = date.min
        for event, stated, parts in evolve(by_event_date([one for one in life if one.event_date])):
            day = max(day, event.event_date or day)
            if payment_types(event):
                self.payments[day] = kept(self.payments.get(day, []), event)
            if "terms" in parts:
                self._parts[day] = parts
                for part in stated:
                    self.event_days[part][-1:] = sorted({*self.event_days[part][-1:], day})
        self.last_days = [one.event_date for one in life if one.action in ENDING and one.event_date][-1:]
        """That of its latest termination, if it has had one."""
        self._days = list(self._parts)
        if not self._days:
            raise CannotCorrectError("Its terms are not known here. `submit import` takes them from a state report.")

    def on(self, day: date) -> Report:
        """A trade starts and ends once, so those two fields are as they were last reported."""
        state = assemble(self.message, self._parts[self._days[max(bisect_right(self._days, day) - 1, 0)]], None)
        once = filter(None, (self.dates.execution, self.dates.termination))
        return state.changed({key: self.trade.terms.get(key) for key in once})

    def days_corrected_from(self, key: str, value: Any) -> set[date | None]:
        """Those that had this value, and then a CORR."""
        gave = {one.event_date for one in self.life if value is not None and one.get(key) == value}
        return gave & {one.event_date for one in self.life if one.action == "CORR" and one.get(key) != value}

    def followed_by(self, corrections: Sequence[Report], now: datetime) -> list[Report]:
        return [*self.life, *(one.changed({self.message.roles.timestamp: now}) for one in corrections)]


def correct(timeline: Timeline, edit: Edit, now: datetime) -> list[Correction]:
    """In the order in which they must be sent. Nothing, if all is as it should be already."""
    if timeline.trade.status == "errored":
        revival = "Revive it first, with --revive." if "REVI" in timeline.message.actions else "Report it anew."
        raise CannotCorrectError(f"It was cancelled by an EROR. {revival}")
    if edit.values.get(timeline.dates.termination) and timeline.trade.status != "terminated":
        raise CannotCorrectError("It has not been terminated, and a correction cannot do that. Report the termination.")
    if timeline.trade.status == "terminated" and edit.values.get(timeline.dates.termination, True) is None:
        can_revive = "REVI" in timeline.message.actions
        remedy = "Use --revive." if can_revive else "Cancel it with --error, and report it anew under a new UTI."
        raise CannotCorrectError(f"A correction does not undo a termination. {remedy}")
    if _reopens(timeline, edit, now.date()):
        others = edit.values.keys() - {timeline.dates.expiry}
        return revive(timeline, edit, now) + (_corrections(timeline, edit, now) if others else [])
    corrections = _corrections(timeline, edit, now)
    corrections += list(_later_updates(timeline, corrections, now))
    return corrections + list(_present_terms(timeline, corrections, now))


def _reopens(timeline: Timeline, edit: Edit, today: date) -> bool:
    """Whether an expired derivative turns out to run on, by this edit or by a report that came too late."""
    key = timeline.dates.expiry
    if not timeline.message.by_event_date or timeline.trade.state(today) != "matured":
        return False
    edited = key in edit.values and (edit.until is None or _span(timeline, key, edit, today)[1] == date.max)
    return ((edit.values[key] if edited else timeline.on(date.max).get(key)) or today) >= today


def _corrections(timeline: Timeline, edit: Edit, now: datetime) -> list[Correction]:
    spans = {key: _span(timeline, key, edit, now.date()) for key in edit.values}
    if not all(days for days, _ in spans.values()):
        raise CannotCorrectError("It has no event to correct within these dates. `submit show` lists its events.")
    planned: dict[date, Correction] = {}
    payments = payment_keys(timeline.message)
    by_holding = {key: one for key in edit.values if (one := _by_holding(timeline, key, edit))}
    every_day = {day for days, _ in spans.values() for day in days}
    for key, (base, right_from, _) in edit.consequences.items():
        stated = timeline.event_days[part_of(timeline.message, key)]
        every_day |= {day for day in stated if spans[base][0][0] <= day < min(spans[base][1], right_from)}
    for day in sorted(every_day):
        values = {key: edit.values[key] for key, (days, end) in spans.items() if days and days[0] <= day < end}
        values = {key: one for key, one in values.items() if day in spans[key][0] or key not in payments}
        for key in values.keys() & by_holding.keys():
            values[key] = by_holding[key].applied_to(timeline.on(day), whatever_it_gave=edit.start is not None)
        valued = any(part_of(timeline.message, key) == "valuation" and day in spans[key][0] for key in values)
        values |= _consequences(timeline, day, values, edit)
        if report := _corrected(timeline, day, values, valued, now):
            planned[report.event_date or day] = report
    return list(planned.values())


def _consequences(timeline: Timeline, day: date, values: Mapping[str, Any], edit: Edit) -> dict[str, Any]:
    old, following = timeline.on(day), {}
    for key, (base, right_from, worked_out) in edit.consequences.items():
        stated_on = max((one for one in timeline.event_days[part_of(old.message, key)] if one <= day), default=day)
        if stated_on < right_from and values.get(base) and old.get(key):
            following[key] = worked_out(old, old.changed(values), day)
    return {key: round_decimals(old.changed(following)).get(key) for key in following}


def _by_holding(timeline: Timeline, key: str, edit: Edit) -> HoldingEdit | None:
    seen = timeline.on(min(edit.seen_on or date.max, edit.until or date.max))
    return holding_edit(seen, key, edit.values[key])


def _span(timeline: Timeline, key: str, edit: Edit, today: date) -> tuple[list[date], date]:
    """The event dates on which a field is to be corrected, and the first day that keeps its reported value."""
    message, dates = timeline.message, timeline.dates
    part = part_of(message, key)
    days = timeline.event_days[part] or timeline.event_days["terms"]
    if key == dates.execution:
        return days, date.max
    if key == dates.termination:  # before the termination's own day, the CORR would not have the last word
        return [max(days[-1:] + timeline.last_days)], date.max
    if key in payment_keys(message):
        return _payment_span(timeline, edit)
    if key == dates.expiry and not message.by_event_date:  # a back-dated report may not move it
        return [today], date.max
    after = bisect_right(days, edit.until or date.max)
    if edit.start is None:
        first, after = _run_of_one_value(timeline, key, edit, days[:after])
        affected = days[first:after]
    else:
        affected = [day for day in days[:after] if day >= edit.start]
        if part == "terms" and dates.execution and days[0] < edit.start:  # terms hold on the days between events too
            affected = sorted({edit.start, *affected})
    return affected, days[after] if after < len(days) else date.max


def _payment_span(timeline: Timeline, edit: Edit) -> tuple[list[date], date]:
    """A payment belongs to one event, and to any others that repeat it whole."""
    first, last = edit.start or date.min, min(edit.until or date.max, edit.seen_on or date.max)
    days = [day for day in timeline.event_days["terms"] + timeline.last_days if first <= day <= last]
    paid = [day for day in timeline.payments if first <= day <= last]
    is_whole = all(edit.values.get(key) for key in (PAYMENT_TYPE, PAYMENT_AMOUNT, PAYMENT_DATE))
    if is_whole or not paid:  # it may be one that the latest event should have had
        paid += days
    if edit.paid_on:
        paid = [*(day for day in timeline.payments if day <= edit.paid_on), edit.paid_on]
    if not paid:
        return [], date.max
    wrong = timeline.payments.get(max(paid))
    affected = [day for day, its in timeline.payments.items() if its == wrong and day in paid] or [max(paid)]
    return affected, affected[-1] + timedelta(days=1)


def wrong_since(timeline: Timeline, edit: Edit, today: date) -> dict[str, date]:
    """The first day on which each field is to be corrected. A trade's start, end and payments have other rules."""
    apart = {*timeline.dates, *payment_keys(timeline.message)}
    spans = {key: _span(timeline, key, edit, today)[0] for key in edit.values if key not in apart}
    return {key: days[0] for key, days in spans.items() if days}


def _run_of_one_value(timeline: Timeline, key: str, edit: Edit, days: list[date]) -> tuple[int, int]:
    first = after = bisect_right(days, edit.seen_on or date.max)
    if not first:
        return first, after
    seen, by_holding = timeline.on(days[first - 1]), _by_holding(timeline, key, edit)
    wrong = seen.get(key), holdings_in(seen, key)

    def is_wrong(day: date) -> bool:
        report = timeline.on(day)
        if by_holding and by_holding.finds_fault_in(seen):
            return by_holding.finds_fault_in(report)
        return (report.get(key), holdings_in(report, key)) == wrong

    was_right = timeline.days_corrected_from(key, edit.values[key])
    while first > 0 and is_wrong(days[first - 1]):
        if first < after and days[first] in was_right and days[first - 1] not in was_right:
            break  # to undo a correction goes back no further than that did
        first -= 1
    while after < len(days) and is_wrong(days[after]):
        after += 1
    return first, after


def _corrected(timeline: Timeline, day: date, values: dict[str, Any], valued: bool, now: datetime) -> Correction | None:
    message, dates, old = timeline.message, timeline.dates, timeline.on(day)
    if day in timeline.payments or not values.keys().isdisjoint(payment_keys(message)):
        old = old.changed(fields_of(payment_keys(message), timeline.payments.get(day, [])))
    if all(old.get(key) == value for key, value in values.items()):
        return None
    if message.by_event_date and not valued:  # a valuation belongs to its own day, and stays as it is
        unvalued = dict.fromkeys(key for key in (*old.values, *values) if part_of(message, key) == "valuation")
        old, values = old.changed(unvalued), values | unvalued
    new, maturity = old.changed(values), timeline.trade.terms.get(dates.expiry)
    if parts := sorted(stated_parts(old).keys() - stated_parts(new).keys()):
        raise CannotCorrectError(
            f"A report with no {parts[0]} leaves the last one in force. Give the right one instead."
        )
    if lost := sorted(payment_types(old) - payment_types(new)):
        raise CannotCorrectError(
            f"A repository keeps the {lost[0]} payment of {day} until another of that type is reported, so to leave "
            f"it out removes nothing. Keep it, with 0 in {PAYMENT_AMOUNT}. To give a payment of another type as well, "
            f"put | between the two in each field, as in {PAYMENT_AMOUNT}=0|777."
        )
    if (was := valued_at(old)) and (valued_at(new) or was) < was:
        raise CannotCorrectError(
            f"A repository keeps the valuation with the later timestamp, so it would pass over one before "
            f"{shown(was)}. Correct the amount, and leave {VALUED_AT} as it is."
        )
    if not message.by_event_date and is_back_dated(day, now) and maturity and new.get(dates.expiry):
        new = new.changed({dates.expiry: maturity})  # SFTR-2.14-05
    # An expiry that is moved before a later event is left for the rules to refuse: that event would undo it.
    expiry = None if dates.expiry in values else new.get(dates.expiry)
    day = min(filter(None, (day, expiry, new.get(dates.termination))))
    executed = new.get(dates.execution)
    return _correction(new, "CORR", max(day, executed.date()) if executed else day, old)


def _present_terms(timeline: Timeline, corrections: list[Correction], now: datetime) -> Iterator[Correction]:
    """What an SFTR repository still lacks after the corrections, if the trade is open."""
    message, today = timeline.message, now.date()
    if not message.is_sft:  # margin and reuse have no terms apart from their daily figures
        return
    life = timeline.followed_by(corrections, now)
    wanted, before = open_record(life, today, back_dated=True), open_record(timeline.life, today)
    if wanted is None:
        return
    # Yesterday's CORR counts if it is sent today, but the table may not be.
    past = [one for one in corrections if (one.event_date or today) < today]
    earlier = any(part_of(message, change.key) == "terms" for one in past for change in one.changes)
    earlier |= any(is_back_dated(one.event_date, now) for one in past)
    held = open_record(life, today)
    if earlier or "terms" in changed_parts(held, wanted) or (timeline.is_ignored and not corrections):
        # The terms alone: only the firm knows today's collateral and prices.
        for action in events_between(message, "outstanding", "outstanding", ["terms"]):
            yield _correction(wanted, action, today, before, "gives the repository the present terms")


def _later_updates(timeline: Timeline, corrections: list[Correction], now: datetime) -> Iterator[Correction]:
    """The daily figures under SFTR that yesterday's CORR would roll back, again for their own day.

    It is a CORR because a COLU or VALU would not wait for the others, if those need an approval.
    """
    if (message := timeline.message).by_event_date:
        return
    life, today = timeline.followed_by(corrections, now), now.date()
    if (wanted := open_record(life, today, back_dated=True)) is None:
        return
    counting = [one for one in corrections if not is_back_dated(one.event_date, now)]
    replaced = {part for one in counting for part in stated_parts(one) if part != "terms" or not message.is_sft}
    if lost := sorted(replaced & changed_parts(open_record(life, today), wanted)):
        day, what = wanted.event_date or today, listing(lost, "and") if message.is_sft else message.kind
        yield _correction(wanted, "CORR", day, timeline.on(day), f"gives the repository the latest {what} again")


def refuse_superseded(exported: Sequence[Report], life: Sequence[Report], edit: Edit) -> None:
    """`exported` is what there was of `life` when the book was written. An edit is meant for the value it showed."""
    if not exported or len(exported) == len(life):
        return
    then, since = Timeline(exported), Timeline(life)
    for key, value in edit.values.items():
        day = min(edit.seen_on or date.max, edit.until or date.max)
        if key == since.dates.expiry and not since.message.by_event_date:  # which is corrected as it is today
            day = date.max
        old, newer = then.on(day).get(key), since.on(day).get(key)
        if newer not in (old, value):
            raise CannotCorrectError(
                f"{since.message.fields[key].label} has changed from {shown(old)} to {shown(newer)} since the book "
                f"was exported, and {shown(value)} would overwrite that. Export the book again, and edit the new one. "
                "For an earlier day's value, export it with --on DAY and correct it with --until DAY."
            )


def refuse_cut_schedules(planned: Sequence[Correction], states: Sequence[Report], edit: Edit) -> None:
    """`states` are the trade's reports that were made from state reports. A correction replaces a schedule whole."""
    for state in states:
        for schedule in schedules(state.message):
            if not schedule.may_be_cut(state) or schedule.keys[0] in edit.values:
                continue
            known = [period[:2] for period in schedule.periods(state)]
            if any([period[:2] for period in schedule.periods(report)] == known for report in planned):
                raise CannotCorrectError(
                    f"Its {schedule.name} is known only from a state report, which has just the period in force, so "
                    f"a correction would drop the others. Give every period with --set for "
                    f"{listing(schedule.keys[:3], 'and')}, with | between them, or import the file that reported it."
                )


def cancel(timeline: Timeline, now: datetime) -> list[Correction]:
    if "EROR" not in timeline.message.actions:
        raise CannotCorrectError(f"{timeline.message.regime} has no EROR for margin. Correct its values with --set.")
    if timeline.trade.status == "errored":
        raise CannotCorrectError("It has already been cancelled by an EROR.")
    purpose = "cancels it for good" if timeline.message.is_sft else "cancels it"
    return [_correction(timeline.on(date.max), "EROR", now.date(), None, purpose)]


def revive(timeline: Timeline, edit: Edit, now: datetime) -> list[Correction]:
    message, today = timeline.message, now.date()
    if "REVI" not in message.actions:
        raise CannotCorrectError("Only a derivative can be revived. Report this anew, and an SFT under a new UTI.")
    state = timeline.trade.state(today)
    if state in ("outstanding", "position_component"):
        raise CannotCorrectError("It is neither cancelled, terminated nor expired, so there is nothing to revive.")
    old = timeline.on(date.max)
    old = old.changed(dict.fromkeys(key for key in old.values if part_of(message, key) == "valuation"))
    # Undoing an EROR brings a trade back as it was, terminated or not.
    reopened = {} if state == "errored" else {timeline.dates.termination: None}
    new = old.changed(reopened | dict(edit.values))
    purpose = "revives it"
    if new.get(timeline.dates.termination):
        purpose = "undoes the EROR, and leaves it terminated. To reopen it, revive it once more"
    return [_correction(new, "REVI", today, old, purpose)]
