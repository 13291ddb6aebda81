"""Reports that have yet to leave are put in the order that their own dates and times give.

An SFT's repository goes by arrival, so a day's events leave before those of a later day. Within a day every repository
does, so an event leaves before one with a later timestamp.
"""

from collections import Counter
from collections.abc import Mapping, Sequence
from datetime import date

import sqlalchemy as sa

from submit.catalogue import load_message
from submit.intake import neighbours
from submit.intake.neighbours import Neighbour
from submit.intake.row import Row
from submit.intake.times import Times, stored_times, times_of
from submit.ledger.bulk import rows_in, update_many
from submit.ledger.entries import load_reports
from submit.ledger.history import in_state
from submit.ledger.schema import reports
from submit.ledger.states import State
from submit.ledger.trades import sum_up
from submit.model.duplicates import RESTATING, UPDATING
from submit.model.lifecycle import ENDING, OPENING
from submit.model.report import Report
from submit.model.trade_parts import differences


def put_newts_first(rows: Sequence[Row]) -> None:
    """For rows of trades that the ledger lacks, before they are recorded. A table may be sorted newest first."""
    first: dict[int, Row] = {}
    for row in rows:
        above = first.setdefault(row.trade.id, row)
        is_later = above.key.action in (*UPDATING, *ENDING) and row.event.message.kind == "trade"
        if is_later and row.key.action == "NEWT" and row.event.uti:
            row.turn, first[row.trade.id] = min(row.turn, above.turn - 1), row


def put_in_date_order(db: sa.Connection, rows: Sequence[Row]) -> None:
    """The rows have been recorded. Repairs, resends and corrections keep the place that they were given."""
    days = {
        row: day
        for row in rows
        if row.key.action in UPDATING
        and row.turn == row.id
        and not (row.link or row.relation.brings_back)
        and (day := row.key.event_date)
    }
    timed = _with_rivals_and_times(days)
    late = {row.id: row for row in (*timed, *_of_an_earlier_day(db, days))}
    if not late:
        return
    trade_ids = {row.trade.id for row in late.values()}
    lines = neighbours.of_trades(db, trade_ids, min(days[row] for row in late.values())).values()
    timed_days = {(row.trade.id, days[row]) for row in timed}
    rivals = [one.id for line in lines for one in line if (one.trade_id, one.event_date) in timed_days]
    values, times = load_reports(db, rivals), stored_times(db, rivals)
    turned = set()
    for line in lines:
        ordered: list[Neighbour] = []
        for one in line:
            ordered.insert(_place(ordered, one, values, times) if one.id in late else len(ordered), one)
        # A repair shares the turn of what it replaces, so turns move as wholes.
        turns = dict.fromkeys(one.turn for one in ordered)
        if moved := {old: new for old, new in zip(turns, sorted(turns), strict=True) if old != new}:
            update_many(db, reports, "turn", [(moved[one.turn], one.id) for one in line if one.turn in moved])
            turned.add(line[0].trade_id)
    sum_up(db, turned)


def _with_rivals_and_times(days: Mapping[Row, date]) -> list[Row]:
    """Those that give a time, and share their day with a report that they might overwrite."""
    sequences = Counter(row.sequence_key for row in days)
    corrected = {(row.trade.id, day) for row, day in days.items() if row.key.action in RESTATING}
    return [
        row
        for row, day in days.items()
        if (row.has_earlier or sequences[row.sequence_key] > 1 or (row.trade.id, day) in corrected)
        and any(times_of(row))
    ]


def _of_an_earlier_day(db: sa.Connection, days: Mapping[Row, date]) -> list[Row]:
    if not (days := {row: day for row, day in days.items() if not row.event.message.by_event_date}):
        return []
    c, since = reports.c, min(days.values())
    unsent = sa.select(c.trade_id, sa.func.max(c.event_date)).group_by(c.trade_id)
    unsent = unsent.where(c.action.in_(UPDATING), c.event_date > since, in_state([State.QUEUED, State.HELD]))
    latest = dict(rows_in(db, unsent, c.trade_id, {row.trade.id for row in days}))
    return [row for row, day in days.items() if day < latest.get(row.trade.id, day)]


def _place(line: Sequence[Neighbour], late: Neighbour, values: Mapping[int, Report], times: Mapping[int, Times]) -> int:
    """Before what is later, but behind whatever has left, opens the trade, or may clash and is not later."""
    place, by_arrival = len(line), not load_message(late.message).by_event_date
    for at, one in reversed(list(enumerate(line))):
        if one.has_left or one.action in OPENING:
            break
        if one.action not in UPDATING or (one.event_date != late.event_date and not by_arrival):
            continue
        if one.event_date != late.event_date:
            is_later = (one.event_date or date.min) > (late.event_date or date.max)
        elif late.id not in values:
            break
        elif not differences(values[late.id], values[one.id]):
            continue
        else:
            is_later = times[late.id].is_before(times[one.id])
        if not is_later:
            break
        place = at
    return place
