"""Record what a state report says that the ledger does not know, as the reports that would have led to it.

A trade that is new becomes a NEWT with the terms of that day. Where imported files add up to something else, the
repository is right, and a CORR says so. What we have reported ourselves is never overruled: a difference there is
for `submit reconcile` to show.
"""

import dataclasses
import hashlib
from collections import defaultdict
from collections.abc import Iterator, Sequence
from datetime import UTC, date, datetime, time, timedelta
from typing import Any, NamedTuple

from submit.book.events import changed_parts, events_between
from submit.book.open_book import open_records
from submit.catalogue import RECORD_ID, load_message
from submit.importing import records
from submit.importing.documents import Document
from submit.importing.job import Job
from submit.importing.regime import refuse_foreign_states
from submit.iso20022.states import STATE_KINDS, Stated, read_states
from submit.ledger import confirmations, history, sources
from submit.ledger.bulk import chunks, next_id
from submit.ledger.entries import Entry, entry_of
from submit.ledger.history import LIFECYCLE_ACTIONS, StoredReport, View, followed
from submit.ledger.recording import TradeRow, Trades
from submit.ledger.schema import reports
from submit.model.discrepancy import kind_of
from submit.model.lifecycle import DATES, ENDING, OPENING, slim
from submit.model.report import Report
from submit.model.schedules import with_whole_schedules
from submit.model.trade_parts import VALUED_AT, WHOLE, as_action
from submit.model.trade_state import State, is_passed_over
from submit.support.wording import count

_ACCEPTED = View(accepted_only=True)
_STATUS_AFTER: dict[str, State] = {
    "POSC": "position_component",
    "EROR": "errored",
    **dict.fromkeys(ENDING, "terminated"),
}


class _Case(NamedTuple):
    state: Report
    last_action: str | None
    trade: TradeRow
    moment: datetime
    """Up to when the state is sure to reflect all that was sent."""

    @property
    def day(self) -> date:
        valued = self.state.get(VALUED_AT) if self.state.message.is_derivative else None
        return max(filter(None, (self.moment.date(), self.state.event_date, valued and valued.date())))


def record_states(job: Job, document: Document) -> None:
    source_id, rows, nameless = job.begin_if_new(document), 0, 0
    if source_id is None:
        return
    message = job.in_its_regime(load_message(STATE_KINDS[document.heading.kind]), document)
    kind = kind_of(document.heading.kind, message)
    refuse_foreign_states(job, document, message, (one.report for one in read_states(document.member, kind)))
    for batch in chunks(read_states(document.member, kind), 500):
        named = [one for one in batch if _is_identified(one.report)]
        if named:
            _record(job, source_id, named, document.heading.day)
        rows, nameless = rows + len(named), nameless + len(batch) - len(named)
        job.on_rows(len(batch))
    sources.count_rows(job.db, source_id, rows, 0)
    if nameless:
        job.warn(f"{document.member.name}: {count(nameless, 'state')} left out, for lack of a counterparty or UTI.")


def _is_identified(state: Report) -> bool:
    roles = state.message.roles
    portfolio = state.message.kind != "trade" and state.get(roles.portfolio)
    return bool(state.get(roles.reporting_party) and (state.uti or portfolio))


def _record(job: Job, source_id: int, batch: Sequence[Stated], made_on: date | None) -> None:
    db, message = job.db, batch[0].report.message
    entries: list[Entry] = [entry_of(one.report) for one in batch]
    trades = Trades(db, keys=[entry.trade for entry in entries])
    cases = [
        _case(job, one, trades.of(message.name, entry), made_on) for one, entry in zip(batch, entries, strict=True)
    ]
    steps, held = history.reports_of(db, trades.known, _ACCEPTED, LIFECYCLE_ACTIONS), _held(job, cases, trades.known)
    lei_changes = followed(db)
    learnt, first_id = job.account.messages[message.name], next_id(db, reports)
    new: list[records.Imported] = []
    listed = []
    against: dict[int, Any] = {}
    for case in cases:
        state, ours = lei_changes.renamed(case.state), held.get(case.trade.id)
        other = state.get(message.roles.other_party)
        if (first := against.setdefault(case.trade.id, other)) != other:
            job.warn(f"The UTI {state.uti} is listed against both {first} and {other}. The second is left out.")
            continue
        current = case._replace(state=with_whole_schedules(state, ours, case.day) if ours else state)
        outcome, events = _events(current, steps.get(case.trade.id, []), ours)
        listed.append((case.trade.id, case.moment, _bears_out(current.state, ours) if ours else outcome == "new"))
        learnt.states[outcome] += 1
        learnt.state_day = max(made_on or case.day, learnt.state_day or date.min)
        for report in events:
            event, turn = slim(report), records.turn_at(case.moment, str(report.action), state=True)
            if report.action in OPENING:  # we never saw the real one, so a NEWT that comes now is not its duplicate
                event = dataclasses.replace(
                    event, fingerprint=hashlib.blake2b(event.fingerprint, digest_size=16).digest()
                )
            accepted = job.accepted(first_id + len(new), case.trade, event, entry_of(report), turn)
            new.append(records.Imported(accepted, case.moment))
    trades.save()
    confirmations.note_states(db, listed)
    records.add_imported(db, source_id, job.now, new, sent=False)


def _case(job: Job, stated: Stated, trade: TradeRow, made_on: date | None) -> _Case:
    state, moments = stated.report, [stated.report.timestamp]
    destination = job.route(state, trade)
    if made_on and state.message.kind == "trade":
        lag = job.settings.destination(destination).state_lag_days if destination else 0
        made_on = max(made_on, date(2000, 1, 1))
        moments.append(datetime.combine(made_on - timedelta(days=lag + 1), time(23, 59, 59), UTC))
    return _Case(state, stated.last_action, trade, max(filter(None, moments), default=job.now))


def _held(job: Job, cases: Sequence[_Case], known: set[int]) -> dict[int, Report]:
    by_day = defaultdict(list)
    for case in cases:
        if case.trade.id in known:
            by_day[case.day].append(case.trade.id)
    message, held = cases[0].state.message, dict[int, Report]()
    for day, ids in by_day.items():
        held |= open_records(job.db, message, ids, day, _ACCEPTED)
    return held


def _events(case: _Case, life: Sequence[StoredReport], ours: Report | None) -> tuple[str, list[Report]]:
    """The outcome for the account, and the reports to add."""
    state, message = case.state, case.state.message
    opened = any(step.action in OPENING for step in life) or (message.is_derivative_margin and ours is not None)
    if opened and not changed_parts(ours, state):
        return "same", []
    if opened and any(step.stamp > case.moment or not step.imported for step in life):
        return "older", []
    earlier = [step.day for step in life if step.day and step.stamp <= case.moment]
    day = max([state.event_date or case.day, *earlier])
    return "changed" if opened else "new", list(_reports(case, day, ours if opened else None))


def _reports(case: _Case, day: date, ours: Report | None) -> Iterator[Report]:
    state, message = case.state, case.state.message
    is_trade = message.kind == "trade"
    valued = state.get(VALUED_AT) if message.is_derivative else None
    changed = changed_parts(ours, state)
    if not valued and "valuation" in changed:  # only one with a time of its own is a VALU
        changed = changed - {"valuation"} if message.is_derivative else {"terms"}
    # A state report should list only open trades, but some repositories keep those that closed that day.
    status = _STATUS_AFTER.get(case.last_action or "", "outstanding") if is_trade else "outstanding"
    for action in events_between(message, "outstanding" if ours else None, status, changed, mistaken=is_trade):
        if action in WHOLE:
            yield _whole(case, action, day)
        elif action == "VALU":
            yield as_action(state, action, valued and valued.date())
        else:
            yield as_action(state, action, state.get(DATES[message.name].termination) or day)


def _whole(case: _Case, action: str, day: date) -> Report:
    message, roles = case.state.message, case.state.message.roles
    day = case.moment.date() if is_passed_over(message, action, day, case.moment) else day
    changes: dict[str, Any] = {roles.action: action, roles.event_date: day, RECORD_ID: None}
    return case.state.changed(changes)


def _bears_out(state: Report, ours: Report) -> bool:
    """A later valuation says nothing against the reports that we know."""
    differing = changed_parts(ours, state)
    if differing == {"valuation"} and state.message.is_derivative and (valued := state.get(VALUED_AT)):
        return bool(ours.get(VALUED_AT) is None or ours.get(VALUED_AT) < valued)
    return not differing
