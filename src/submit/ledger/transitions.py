"""The one way in which a report changes state.

The log, the current state, the day's counts and the trade's summary change in one transaction, so
they always agree.
"""

from collections import Counter
from collections.abc import Collection, Iterable, Mapping
from datetime import date, datetime
from importlib import import_module

import sqlalchemy as sa

from submit.ledger.bulk import among, chunks
from submit.ledger.schema import Id, Moment, changes, day_counts, reports
from submit.ledger.scope import need_reports, pending
from submit.ledger.states import DUPLICATE, ROWS_IN, STANDING, State
from submit.ledger.trades import sum_up

CountKey = tuple[date, str, str, str]
"""Day, message, destination, state."""


def move(
    db: sa.Connection,
    ids: Iterable[int],
    state: State,
    at: datetime,
    *,
    only_from: Collection[State] = tuple(State),
    file_id: int | None = None,
    reply_id: int | None = None,
    decision_id: int | None = None,
) -> int:
    """Returns how many moved. Those already in `state`, or in none of `only_from`, are left alone."""
    moved = 0
    # As an expression, so that the planner goes by the ids and not through every report of a state.
    movable = (reports.c.state + "").in_([str(old) for old in only_from if old != state])
    causes = [sa.cast(sa.literal(cause, Id), Id) for cause in (file_id, reply_id, decision_id)]
    entry = sa.select(reports.c.id, reports.c.step + 1, sa.literal(at, Moment), sa.literal(str(state)), *causes)
    group = (reports.c.taken_on, reports.c.message, reports.c.destination, reports.c.state)
    for chunk in chunks(ids):
        need_reports(db, with_ids(db, chunk))
        chosen = with_ids(db, chunk) & movable
        counts: Counter[CountKey] = Counter()
        crossing = False
        tally = sa.select(*group, sa.func.count()).where(chosen).group_by(*group)
        for day, message, destination, old, number in db.execute(tally).all():
            moved += number
            crossing |= (old in STANDING) != (state in STANDING)
            if day is not None:
                counts[day, message, destination, old] -= number
                counts[day, message, destination, state] += number
        touched = set(db.scalars(sa.select(reports.c.trade_id).where(chosen))) if crossing else set()
        db.execute(changes.insert().from_select(list(changes.c), entry.where(chosen)))
        after = {"state": str(state), "step": reports.c.step + 1, "waiting": False, "draft_id": None, "likeness": None}
        db.execute(reports.update().where(chosen).values(after))
        add_counts(db, counts)
        sum_up(db, touched)
    return moved


def hold(db: sa.Connection, ids: Collection[int], at: datetime, *, waiting: bool) -> None:
    """`waiting` says that they have no error of their own."""
    move(db, ids, State.HELD, at, only_from=[State.QUEUED])
    for chunk in chunks(ids):
        db.execute(reports.update().where(with_ids(db, chunk)).values(waiting=waiting))


def with_ids(db: sa.Connection, ids: list[int]) -> sa.ColumnElement[bool]:
    """The reports of one file mostly have consecutive ids, and a range is far cheaper than a list."""
    first, last = min(ids), max(ids)
    return reports.c.id.between(first, last) if last - first + 1 == len(set(ids)) else among(db, reports.c.id, ids)


class _PendingCounts(Counter[CountKey]):
    def write(self, db: sa.Connection) -> None:
        add_counts(db, self)


def add_counts(db: sa.Connection, counts: Mapping[CountKey, int]) -> None:
    if (later := pending(db, _PendingCounts)) is not None:
        later.update(counts)
        return
    names = [column.name for column in day_counts.c]
    rows = [dict(zip(names, (*key[:3], str(key[3]), n), strict=True)) for key, n in counts.items() if n]
    if rows:
        insert = import_module(f"sqlalchemy.dialects.{db.dialect.name}").insert(day_counts)
        total = {"count": day_counts.c["count"] + insert.excluded["count"]}
        db.execute(insert.on_conflict_do_update(index_elements=names[:4], set_=total), rows)


def redirect(db: sa.Connection, report_id: int, destination: str) -> None:
    """Give a held report another destination, and take its counts along."""
    old = db.execute(sa.select(reports).where(reports.c.id == report_id)).one()
    counts: Counter[CountKey] = Counter()
    for state in (old.state, ROWS_IN) if old.taken_on else ():
        counts[old.taken_on, old.message, old.destination, state] -= 1
        counts[old.taken_on, old.message, destination, state] += 1
    add_counts(db, counts)
    db.execute(reports.update().where(reports.c.id == report_id).values(destination=destination))


def totals(db: sa.Connection) -> dict[str, int]:
    """Reports by state, with `rows_in` and `duplicate`, over the ledger's whole life."""
    query = sa.select(day_counts.c.state, sa.func.sum(day_counts.c["count"])).group_by(day_counts.c.state)
    zeros = dict.fromkeys([*map(str, State), ROWS_IN, DUPLICATE], 0)
    return zeros | {state: int(number) for state, number in db.execute(query)}
