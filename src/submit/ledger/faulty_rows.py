"""The rows of deal tables for which a stand-in is held, or was."""

import json
from collections import defaultdict
from collections.abc import Iterable, Sequence
from datetime import date
from typing import Any, NamedTuple

import sqlalchemy as sa

from submit.ledger.bulk import insert_many, rows_in
from submit.ledger.history import in_state
from submit.ledger.schema import reports
from submit.ledger.schema.feeds import faulty_rows
from submit.ledger.states import State

CELLS, VALUED_ON = "cells", "valued on"
"""Notes on a row that has errors or may mend one: its cells as JSON, and the day of its valuation."""
SECURITIES, DAYS_VALUES = "securities", "day's values"
"""Two further cells: the ISINs of its lines, and a digest of what moves from day to day."""
UNDATED = "undated "
"""How a row's name begins if it is a daily update's, and lacks the day."""
ANYONES = "anyone's"
"""What the name has in place of parties that are not known."""


class FaultyRow(NamedTuple):
    id: int
    """Of its stand-in."""
    likeness: bytes
    first_id: int
    """Of the first, if its table has come more than once."""
    source_id: int
    taken_on: date
    cells: dict[str, str]
    errors: int


_c, _f = reports.c, faulty_rows.c
_ROWS = (
    sa.select(_c.id, sa.func.coalesce(_c.likeness, _f.likeness), sa.func.coalesce(_f.first_id, _c.id))
    .add_columns(_c.source_id, _c.taken_on, _f.cells, _f.errors)
    .outerjoin_from(reports, faulty_rows, _f.report_id == _c.id)
)


def _by_likeness(rows: Iterable[Any]) -> dict[bytes, list[FaultyRow]]:
    found = defaultdict(list)
    for id_, likeness, first_id, source_id, taken_on, cells, errors in rows:
        one = FaultyRow(id_, likeness, first_id, source_id, taken_on, json.loads(cells or "{}"), errors or 0)
        found[likeness].append(one)
    return found


def held_rows(db: sa.Connection, before_source: int) -> dict[bytes, list[FaultyRow]]:
    query = _ROWS.where(_c.likeness.is_not(None), in_state([State.HELD]), _c.source_id + 0 != before_source)
    return _by_likeness(db.execute(query))


def closed_rows(db: sa.Connection, trade_ids: Iterable[int]) -> dict[bytes, list[FaultyRow]]:
    query = _ROWS.where(_f.likeness.is_not(None), in_state([State.REPLACED]))
    return _by_likeness(rows_in(db, query, _c.trade_id, trade_ids))


def has_held_rows(db: sa.Connection) -> bool:
    query = sa.select(_c.id).where(_c.likeness.is_not(None), in_state([State.HELD]))
    return db.scalar(query.limit(1)) is not None


def add_faulty_rows(db: sa.Connection, rows: Sequence[FaultyRow]) -> None:
    """One that is held again as it was is known already."""
    known = {id_ for (id_,) in rows_in(db, sa.select(_f.report_id), _f.report_id, [one.id for one in rows])}
    new = [
        (one.id, one.likeness, one.first_id, json.dumps(one.cells), one.errors) for one in rows if one.id not in known
    ]
    insert_many(db, faulty_rows, "report_id likeness first_id cells errors", new)
