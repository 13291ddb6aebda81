"""What a trade's events add up to: the one fold behind the book, the rules, the alarms and reconciliation.

EMIR goes by event dates, so a back-dated report holds only until the next event (ESMA Q&A 1461), and only a REVI
reopens a derivative. SFTR goes by order of arrival, and passes over a back-dated change (ESMA Q&A 927).
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from datetime import date, datetime
from typing import Any, Literal, NamedTuple

from submit.catalogue import Message
from submit.model.lifecycle import DATES, ENDING, OPENING, ROUTINE, Dates, LifecycleEvent, term_keys
from submit.model.report import Report
from submit.model.trade_parts import VALUED_AT, Parts, assemble, leaves_out_the_loan, stated_parts

State = Literal["outstanding", "matured", "terminated", "position_component", "errored"]
Terms = dict[str, Any]

_CHANGES = ROUTINE | {"MODI", "CORR"}
_NO_DATES = Dates()


def is_back_dated(event_date: date | None, reported: date | None) -> bool:
    """Dated before the working day before it is reported. ESMA names no calendar, so Monday to Friday count."""
    if event_date is None or reported is None:
        return False
    return reported.toordinal() - event_date.toordinal() > {0: 3, 6: 2}.get(reported.weekday(), 1)


def is_passed_over(message: Message, action: str | None, event_date: date | None, reported: datetime | None) -> bool:
    return not message.by_event_date and action in _CHANGES and is_back_dated(event_date, reported)


class TradeState(NamedTuple):
    """A trade as its repository holds it once our reports have arrived."""

    status: State
    """Never `matured`, which depends on the day: see `state`."""
    reported: bool
    """False while we know only of later events, and no repository has accepted one."""
    terms: Terms
    """The latest values of the fields that later reports are judged against."""
    dates: Dates = _NO_DATES
    opened: bool = False
    """Whether we saw its NEWT or POSC. If not, another system may have ended it before the first event that we know."""
    opened_on: date | None = None
    """The date of the first lifecycle event that we know."""
    amended: date | None = None
    """The event date from which the terms hold. None if they are the first."""
    earlier: tuple[tuple[date, Terms], ...] = ()
    """The terms before that, each with the day from which they held."""
    ignored_until: date | None = None
    """If the repository has ignored the latest terms that were reported: the last day of the trade by those."""

    @property
    def expiry(self) -> date | None:
        return self.terms.get(self.dates.expiry)

    @property
    def termination(self) -> date | None:
        return self.terms.get(self.dates.termination)

    @property
    def ends_on(self) -> date | None:
        """The day of its termination or expiry, `date.max` if it has neither, and None if it is cancelled or merged."""
        if self.status in ("errored", "position_component"):
            return None
        return self.termination or self.expiry or date.max

    def state(self, day: date) -> State:
        return "matured" if self.status == "outstanding" and (self.expiry or day) < day else self.status

    def is_open(self, day: date) -> bool:
        """At the end of that day: so on the day that it expires, but not on the day that it is terminated."""
        return self.ends_on is not None and (self.expiry or day) >= day and (self.termination or date.max) > day

    def as_of(self, day: date) -> TradeState:
        """With the terms of an earlier day. When a trade starts and ends is as it was last reported."""
        if not self.earlier or day >= (self.amended or day):
            return self
        terms = next((terms for since, terms in reversed(self.earlier) if since <= day), self.earlier[0][1])
        lasting = {key: value for key, value in self.terms.items() if key in self.dates}
        return self._replace(terms={key: value for key, value in terms.items() if key not in self.dates} | lasting)

    def would_be_reopened_by(self, report: Report, reported_on: date | None) -> bool:
        """Whether this MODI or CORR has a derivative run on that had expired. That takes a REVI.

        An extension that is made by the day of expiry may be reported on the next working day, like any event.
        """
        expiry, day = self.expiry, report.event_date
        if (
            not report.message.by_event_date
            or self.status != "outstanding"
            or not expiry
            or not day
            or self.termination
        ):
            return False
        if day < (self.amended or day) or self.dates.expiry in report.unread:
            return False
        new_expiry = report.values.get(self.dates.expiry, date.max)
        too_late = day > expiry or is_back_dated(expiry, reported_on)
        return too_late and new_expiry > expiry and new_expiry >= (reported_on or day)


def advance(
    trade: TradeState | None, report: Report, accepted: bool = False, *, back_dated: bool = False
) -> TradeState:
    """The state once this event stands.

    With `back_dated`, SFTR too goes by event dates and passes over nothing: that is what has been reported,
    whatever the repository has made of it.
    """
    action = report.action
    if trade and accepted and not trade.reported:
        trade = trade._replace(reported=True)
    if trade and action in ROUTINE:
        return trade
    values, day, dates = report.values, report.event_date, DATES.get(report.message.name, _NO_DATES)
    stated = {key: values[key] for key in term_keys(report.message) if key in values}
    if action in OPENING:
        executed = stated.get(dates.execution)
        since = day if executed and executed.date() != day else None  # as for a trade that a state report gave
        return TradeState(
            "outstanding" if action == "NEWT" else "position_component", True, stated, dates, True, day, since
        )
    trade = trade or TradeState("outstanding", accepted, stated, dates)
    if action in ROUTINE:
        return trade
    if trade.opened_on is None:
        trade = trade._replace(opened_on=day)
    if action == "EROR":
        return trade._replace(status="errored", ignored_until=None)
    if action in ENDING:
        terms = trade.terms | ({dates.termination: day} if day else {}) | stated
        return trade._replace(status="terminated", terms=terms, ignored_until=None)
    if action == "REVI":
        return _with_terms(trade, stated, day)._replace(
            status="terminated" if dates.termination in stated else "outstanding"
        )
    return _amended(trade, report, stated, back_dated)


def _amended(trade: TradeState, report: Report, stated: Terms, back_dated: bool) -> TradeState:
    """After a MODI or a CORR."""
    message, dates, day, stamp = report.message, trade.dates, report.event_date, report.timestamp
    if leaves_out_the_loan(report):
        return trade
    stated = _unsaid(report, trade.terms) | stated
    is_older = bool(day and trade.amended and day < trade.amended)
    # A trade starts and ends once, so a correction of either date holds whichever day it is for.
    once = {key: stated[key] for key in (dates.execution, dates.termination) if key in stated}
    once = once if report.action == "CORR" else {}
    if not back_dated and is_passed_over(message, report.action, day, stamp):
        once.pop(dates.execution, None)
        is_moot = is_older or trade.status != "outstanding"
        ignored_until = trade.ignored_until if is_moot else trade.ends_on
        return trade._replace(terms=trade.terms | once, ignored_until=ignored_until)
    if day and is_older and (back_dated or message.by_event_date):
        return trade._replace(terms=trade.terms | once, earlier=_noted(trade.earlier, day, stated))
    if trade.termination:
        stated.setdefault(dates.termination, trade.termination)
    if trade.would_be_reopened_by(report, stamp and stamp.date()):
        expired = _with_terms(trade, stated | {dates.expiry: trade.expiry}, day)
        return expired._replace(ignored_until=stated.get(dates.expiry, date.max))
    return _with_terms(trade, stated, day)


def _unsaid(report: Report, terms: Terms) -> Terms:
    """An SFT's MODI has no place for the portfolio code, and leaves it as it was."""
    key = report.message.roles.portfolio
    return {key: terms[key]} if key and key in terms and report.action == "MODI" and report.message.is_sft else {}


def _with_terms(trade: TradeState, terms: Terms, day: date | None) -> TradeState:
    since = trade.amended or trade.opened_on or date.min
    earlier = _noted(trade.earlier, since, trade.terms) if day and since < day else trade.earlier
    return trade._replace(terms=terms, amended=day, earlier=earlier, ignored_until=None)


def _noted(earlier: tuple[tuple[date, Terms], ...], since: date, terms: Terms) -> tuple[tuple[date, Terms], ...]:
    if not earlier or earlier[-1][0] < since:
        return (*earlier, (since, terms))
    return tuple(sorted((dict(earlier) | {since: terms}).items()))


def replay(events: Iterable[LifecycleEvent], *, back_dated: bool = False) -> TradeState | None:
    """The events are in order of arrival."""
    trade = None
    for report, accepted in events:
        trade = advance(trade, report, accepted, back_dated=back_dated)
    return trade


def state_on(life: Sequence[Report], day: date, *, back_dated: bool = False) -> TradeState | None:
    """After the events up to that day. A termination has its date as it was last corrected, by however late a CORR."""
    so_far = [LifecycleEvent(one, True) for one in life if (one.event_date or day) <= day]
    then = replay(so_far, back_dated=back_dated)
    if then is None or len(so_far) == len(life):
        return then
    revived = next((at for at, one in enumerate(life) if one.action == "REVI" and (one.event_date or day) > day), None)
    last = replay((LifecycleEvent(one, True) for one in life[:revived]), back_dated=back_dated)
    if last and last.termination:
        return then._replace(terms=then.terms | {last.dates.termination: last.termination})
    return then


def by_event_date(life: Sequence[Report]) -> list[Report]:
    """Within a day, by arrival. A correction that dates the execution earlier still follows the report of it."""
    first = life[0] if life and life[0].action in OPENING else None
    dates = DATES.get(first.message.name) if first else None
    executed = first.get(dates.execution) if first and dates else None
    start = executed.date() if first and executed and executed.date() == first.event_date else date.min
    return sorted(life, key=lambda report: max(report.event_date or date.max, start))


def evolve(events: Iterable[Report]) -> Iterator[tuple[Report, Parts, Parts]]:
    """Each event, the parts that it replaces, and all the parts after it."""
    held = Parts()
    for event in events:
        stated = stated_parts(event)
        new, old = (parts.get("valuation", {}).get(VALUED_AT) for parts in (stated, held))
        if new and old and new < old:
            del stated["valuation"]
        if "terms" in stated:
            stated["terms"] |= _unsaid(event, held.get("terms", {}))
        held = held | stated
        yield event, stated, held


def open_record(life: Sequence[Report], on: date, *, back_dated: bool = False) -> Report | None:
    """The record at the end of that day, or None if it is not open then or its terms are unknown.

    `life` is in order of arrival. For `back_dated`, see `advance`.
    """
    trade = state_on(life, on, back_dated=back_dated)
    if trade is None or not trade.is_open(on):
        return None
    message = life[0].message
    so_far = [one for one in life if (one.event_date or on) <= on]
    if not back_dated:
        so_far = [one for one in so_far if not is_passed_over(message, one.action, one.event_date, one.timestamp)]
    if not so_far:
        return None
    *_, (_, _, parts) = evolve(by_event_date(so_far) if back_dated or message.by_event_date else so_far)
    if "terms" not in parts:
        return None
    report = assemble(message, parts, max(filter(None, (one.event_date for one in so_far)), default=None))
    if dates := DATES.get(message.name):
        return report.changed({dates.termination: None, dates.expiry: trade.expiry})  # a termination is still to come
    return report
