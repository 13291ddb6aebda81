"""The reports for each thing that can happen to one side of a deal."""

from collections.abc import Container, Iterable, Sequence
from dataclasses import replace
from datetime import date, datetime
from typing import Any

from submit.corrections.planning import Timeline, cancel
from submit.feeds.reported import Reported
from submit.feeds.terms import expiry_of, terms_of, with_what_is_kept
from submit.model.groups import GroupRow
from submit.model.lifecycle import DATES, ENDING, OPENING, ROUTINE
from submit.model.payments import kept, payment_keys, payments_in, with_payments, with_zeros_for, without_payments
from submit.model.report import Report
from submit.model.trade_parts import as_action, part_of, sending_keys
from submit.model.trade_state import is_back_dated
from submit.recipes.derived import Side

WITH_A_PRIOR_UTI = ("NOVA", "EXER", "ALOC", "CLRG", "CORP")
"""The event types under which a NEWT names the derivative that it follows (EMIR-VR-2003)."""
WITH_A_SUCCESSOR = (*WITH_A_PRIOR_UTI, "COMP")


def _event(state: Report, action: str, day: date | None, event_type: str | None = None) -> Report:
    """Who sends it, and when, is filled in afresh."""
    message = state.message
    blanks: dict[str, Any] = dict.fromkeys(sending_keys(message))
    return as_action(
        state.changed(blanks | {key: event_type for key in [message.roles.event_type] if key}), action, day
    )


def _part(report: Report, part: str) -> dict[str, Any]:
    return {key: value for key, value in report.values.items() if part_of(report.message, key) == part}


def opened(side: Side, tried: Report | None, day: date, born_by: str | None, prior_uti: str | None) -> Report:
    """It carries only its own day's valuation, which an earlier try may have had."""
    new = side.new()
    if day != side.traded_on:
        its_own = _part(tried, "valuation") if tried and tried.event_date == side.traded_on else {}
        new = new.changed(dict.fromkeys(_part(new, "valuation")) | its_own)
    if born_by and (key := new.message.roles.event_type):
        prior = new.get("2.3") or prior_uti
        new = new.changed({key: born_by, "2.3": prior if born_by in WITH_A_PRIOR_UTI else None})
    return new


def updates(side: Side, opening: Report | None, day: date, ended_on: date | None) -> list[Report]:
    """None is owed for a deal's last day."""
    message, traded = side.state.message, side.traded_on or day
    if day < traded or (ended_on and ended_on <= day):
        return []
    owed = side.updates(day)
    if message.is_derivative and opening and opening.event_date == day:  # its NEWT may have said it already
        said = _part(opening, "valuation")
        return [one for one in owed if not _part(one, "valuation").items() <= said.items()]
    return owed


def uncollateralised(side: Side, last_day: date | None) -> list[Report]:
    """Its one margin report, which may not be dated after the deal's end."""
    if (margin := side.margin) is None:
        return []
    roles, dates = margin.message.roles, DATES[side.state.message.name]
    if last_day and (margin.event_date or last_day) > last_day:
        measured = margin.message.traits.measured_at["MARU"]
        return [margin.changed({roles.event_date: side.traded_on, measured: side.state.get(dates.execution)})]
    return [margin]


def ended(
    terms: Report, event_type: str | None, day: date, firm: str, now: datetime, fees: Sequence[GroupRow] = ()
) -> Report:
    """With no event type, it was an error."""
    message = terms.message
    terms = with_payments(terms, fees).changed({message.roles.submitter: firm})
    if event_type is None:
        [error] = cancel(Timeline([_event(terms, "NEWT", now.date())]), now)
        return Report(message, error.values)
    [action] = ENDING.intersection(message.actions)
    return _event(terms.changed({DATES[message.name].termination: day}), action, day, event_type)


def amended(
    side: Side, reported: Reported, event_type: str, day: date, now: datetime, ended_on: date | None = None
) -> list[Report]:
    """An SFTR repository passes over a back-dated change, so one dated today follows it (ESMA Q&A 927)."""
    assert reported.terms and reported.trade
    state, today = with_what_is_kept(side, reported.terms, day).state, now.date()
    message, latest, old_expiry = state.message, reported.trade.amended or day, expiry_of(reported.terms)
    if message.by_event_date:
        waiting = [paid for one in reported.failed if (one.event_date or day) < day for paid in payments_in(one)]
        unpaid = without_payments(state, [*payments_in(reported.terms), *waiting])
        if day < latest and any((one.action, one.event_date) == ("REVI", latest) for one in reported.life):
            # A revival is dated by its sending, and would stay the last word.
            later = without_payments(unpaid, payments_in(unpaid)).changed(dict.fromkeys(_part(state, "valuation")))
            return [_event(unpaid, "MODI", day, event_type), _event(later, "CORR", latest)]
        change = _event(unpaid, "MODI", max(day, latest), event_type)
        return [revived(side, reported, now)] if reported.trade.would_be_reopened_by(change, today) else [change]
    last_day = min(filter(None, (expiry_of(state), reported.trade.termination, ended_on, date.max)))
    if not is_back_dated(day, now):
        # An earlier change's follower may be dated later. It would stay the last word by date.
        days = dict.fromkeys(min(one, last_day) for one in (day, max(day, latest)))
        return [_event(state, "MODI", one) for one in days]
    if today > last_day or reported.is_ended:  # nothing can follow, so this one must give the maturity
        return [_event(state, "MODI", min(day, last_day))]
    # A back-dated report may not move the maturity.
    then = state.changed({DATES[message.name].expiry: old_expiry}) if old_expiry and expiry_of(state) else state
    past = [_event(then, "MODI", day)] if day <= (expiry_of(then) or day) else []
    return [*past, _event(state, "MODI", today)]


def revived(side: Side, reported: Reported, now: datetime, undue: Container[GroupRow] = ()) -> Report:
    """A repository keeps a payment until another takes its place, so those that are `undue` go as zero."""
    assert reported.terms
    state = with_zeros_for(undue, with_what_is_kept(side, reported.terms, now.date()).state)
    return _event(state.changed(dict.fromkeys(_part(state, "valuation"))), "REVI", now.date())


def _paid_with(report: Report, other_party: str) -> Report:
    """Its payments, to or from that counterparty in place of its own."""
    wrong = report.get(report.message.roles.other_party)
    rows = [tuple(other_party if cell == wrong else cell for cell in row) for row in payments_in(report)]
    return with_payments(report, rows)


def _last_words(life: Sequence[Report]) -> Iterable[Report]:
    """One of each kind and day, with all their payments. In one file, several would pass for the lines of one."""
    last: dict[tuple[str | None, date | None], Report] = {}
    for report in life:
        earlier = last.pop(slot := (report.action, report.event_date), None)
        last[slot] = with_payments(report, kept(payments_in(earlier), report)) if earlier else report
    return last.values()


def rebooked(side: Side, listed: Report, reported: Report, life: Sequence[Report], now: datetime) -> list[Report]:
    """A side's past, told again under the UTI or counterparty that it should have had.

    `listed` is its terms as they would be reported now, and `reported` as they last were.
    """
    old, message = terms_of(reported), listed.message
    fixed = {key: listed.get(key) for key in {*listed.values, *old.values} if listed.get(key) != old.get(key)}
    fixed = {key: value for key, value in fixed.items() if key not in payment_keys(message)}  # each is one event's
    fixed[message.roles.submitter] = side.state.get(message.roles.submitter)
    again, traded = [], side.traded_on or date.min
    for report in _last_words(life):
        action, day = str(report.action), report.event_date or traded
        if action in OPENING or (action in {*ROUTINE, "MODI", "CORR"} and day >= traded):
            state = _paid_with(report, side.other).changed(fixed)
            if action in OPENING and day != traded:
                state, day = state.changed(dict.fromkeys(_part(state, "valuation"))), traded
            again.append(_event(state, action, day, report.get(message.roles.event_type)))
    if not any(one.action in OPENING for one in again):
        again.insert(0, opened(side, None, date.min, None, None))
    is_open = now.date() <= (expiry_of(listed) or date.max)
    if not message.by_event_date and is_open and any(one.action in ("MODI", "CORR") for one in again):
        again.append(_event(side.state, "MODI", now.date()))
    return [replace(one, file=side.state.file, row=side.state.row) for one in again]
