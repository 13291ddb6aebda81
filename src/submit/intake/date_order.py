"""An SFT's repository goes by arrival, so a day's events leave before those of a later day that have yet to leave."""

from collections.abc import Sequence
from datetime import date

import sqlalchemy as sa

from submit.intake import neighbours
from submit.intake.neighbours import Neighbour
from submit.intake.row import Row
from submit.ledger.bulk import rows_in, update_many
from submit.ledger.history import in_state
from submit.ledger.schema import reports
from submit.ledger.states import State
from submit.ledger.trades import sum_up
from submit.model.lifecycle import OPENING

_STATING = ("MODI", "CORR", "COLU", "VALU", "MARU", "REUU")


def put_in_date_order(db: sa.Connection, rows: Sequence[Row]) -> None:
    """The rows have been recorded. Repairs, resends and corrections keep the place that they were given."""
    days = {
        row: day
        for row in rows
        if not (row.event.message.by_event_date or row.is_duplicate or row.link or row.relation.brings_back)
        and row.key.action in _STATING
        and row.turn == row.id
        and (day := row.key.event_date)
    }
    if not days:
        return
    c, since = reports.c, min(days.values())
    unsent = sa.select(c.trade_id, sa.func.max(c.event_date)).group_by(c.trade_id)
    unsent = unsent.where(c.action.in_(_STATING), c.event_date > since, in_state([State.QUEUED, State.HELD]))
    latest = dict(rows_in(db, unsent, c.trade_id, {row.trade.id for row in days}))
    late = {row.id: row.trade.id for row, day in days.items() if day < latest.get(row.trade.id, day)}
    if not late:
        return
    for line in neighbours.of_trades(db, set(late.values()), since).values():
        ordered: list[Neighbour] = []
        for one in line:
            ordered.insert(_place(ordered, one) if one.id in late else len(ordered), one)
        # A repair shares the turn of what it replaces, so turns move as wholes.
        turns = dict.fromkeys(one.turn for one in ordered)
        moved = {old: new for old, new in zip(turns, sorted(turns), strict=True) if old != new}
        update_many(db, reports, "turn", [(moved[one.turn], one.id) for one in line if one.turn in moved])
    sum_up(db, set(late.values()))


def _place(line: Sequence[Neighbour], late: Neighbour) -> int:
    """Before the events of later days, but behind whatever has left, opens the trade, or states its day or earlier."""
    place = len(line)
    for at, one in reversed(list(enumerate(line))):
        is_later = (one.event_date or date.min) > (late.event_date or date.max)
        if one.has_left or one.action in OPENING or (one.action in _STATING and not is_later):
            break
        if one.action in _STATING:
            place = at
    return place
