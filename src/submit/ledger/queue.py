"""Reports that are ready to go or held, in turn, and the XML that was made when they were checked.

Drafts only save work: a report without one is stamped and encoded afresh.
"""

import json
from collections.abc import Collection, Iterable, Iterator, Sequence
from datetime import date, datetime
from typing import Any, NamedTuple

import sqlalchemy as sa

from submit.ledger.bulk import chunks, insert_one, rows_in
from submit.ledger.compression import compress, decompress
from submit.ledger.history import in_slots
from submit.ledger.schema import drafts, moment_of, reports, sendings, trades
from submit.ledger.states import State


class InLine(NamedTuple):
    id: int
    trade_id: int
    action: str
    event_date: date | None
    turn: int
    source_id: int
    draft_id: int | None
    message: str
    waiting: bool
    destination: str
    listed: bool | None


class Draft(NamedTuple):
    stamp: datetime
    event_date: date | None
    record_id: str | None
    xml: bytes


def page(
    db: sa.Connection, state: State, destination: str, size: int, after: InLine | None = None, *conditions: Any
) -> list[InLine]:
    """The next reports of one state and destination, in the order in which they leave."""
    c = reports.c
    query = sa.select(*(c[name] for name in InLine._fields[:-1]), trades.c.listed)
    query = query.join(trades, trades.c.id == c.trade_id).where(c.state == state.value, c.destination == destination)
    if after:
        query = query.where(c.turn >= after.turn, (c.turn > after.turn) | (c.id > after.id))
    return [InLine(*row) for row in db.execute(query.where(*conditions).order_by(c.turn, c.id).limit(size)).all()]


def pages(db: sa.Connection, state: State, destination: str, size: int, *conditions: Any) -> Iterator[list[InLine]]:
    last = None
    while rows := page(db, state, destination, size, last, *conditions):
        yield rows
        last = rows[-1]


def destinations_with(db: sa.Connection, state: State) -> list[str]:
    """One step through the index for each, however many reports there are."""
    names: list[str] = []
    first = sa.select(sa.func.min(reports.c.destination)).where(reports.c.state == state.value)
    while (name := db.scalar(first.where(reports.c.destination > names[-1]) if names else first)) is not None:
        names.append(name)
    return names


def any_unfinished(db: sa.Connection, parties: Collection[str]) -> bool:
    """Whether one of them has a report that a round may change: it is held, queued or awaits its verdict."""
    states = [state.value for state in (State.HELD, State.QUEUED, State.IN_DOUBT, State.SENT)]
    query = sa.select(reports.c.id).join(trades, trades.c.id == reports.c.trade_id)
    return db.scalar(query.where(reports.c.state.in_(states), trades.c.party.in_(sorted(parties))).limit(1)) is not None


def used_stamps(
    db: sa.Connection, slots: Iterable[tuple[int, str, date | None]]
) -> set[tuple[int, str, date | None, datetime]]:
    """The business keys that reports in these slots have been sent under."""
    c = reports.c
    query = sa.select(c.trade_id, c.action, sendings.c.event_date, sendings.c.stamp)
    query = query.join(sendings, sendings.c.report_id == c.id)
    return {tuple(row) for row in in_slots(db, query, slots)}


def add_drafts(db: sa.Connection, destination: str, members: Sequence[tuple[int, Draft]]) -> int:
    """One row for many reports, which compress far better together."""
    index = [(report, int(draft.stamp.timestamp()), draft.record_id, len(draft.xml)) for report, draft in members]
    packed = compress(b"".join([json.dumps(index).encode(), b"\n", *(draft.xml for _, draft in members)]))
    insert = drafts.insert().values(destination=destination, last_report=members[-1][0], packed=packed)
    return insert_one(db, insert)


class Drafts:
    """Reads them for one page of a queue after another. What two pages share is unpacked once."""

    def __init__(self, db: sa.Connection) -> None:
        self._db = db
        self._unpacked: dict[int, dict[int, tuple[datetime, str | None, bytes]]] = {}

    def of(self, rows: Sequence[InLine]) -> dict[int, Draft]:
        """A report that has been in a file or on hold since has none: it must not go under its old timestamp."""
        ids = {row.draft_id for row in rows if row.draft_id}
        unpacked = self._unpacked = {id_: self._unpacked[id_] for id_ in ids & self._unpacked.keys()}
        query = sa.select(drafts.c.id, drafts.c.packed)
        for draft_id, packed in rows_in(self._db, query, drafts.c.id, ids - unpacked.keys()):
            unpacked[draft_id] = _unpack(packed)
        found = {}
        for row in rows:
            if row.draft_id in unpacked and (member := unpacked[row.draft_id].get(row.id)):
                stamp, record_id, xml = member
                found[row.id] = Draft(stamp, row.event_date, record_id, xml)
        return found


def _unpack(packed: bytes) -> dict[int, tuple[datetime, str | None, bytes]]:
    data, members = decompress(packed), {}
    start = data.index(b"\n") + 1
    for report, stamp, record_id, size in json.loads(data[:start]):
        members[report] = moment_of(stamp), record_id, data[start : start + size]
        start += size
    return members


def drop_spent_drafts(db: sa.Connection, filed: Iterable[InLine]) -> None:
    """Those whose last report is now in a file, so that the files can have their space."""
    last = {row.draft_id: row.id for row in filed if row.draft_id}
    ends = rows_in(db, sa.select(drafts.c.id, drafts.c.last_report), drafts.c.id, last)
    for chunk in chunks([draft for draft, end in ends if last[draft] == end]):
        db.execute(drafts.delete().where(drafts.c.id.in_(chunk)))


def drop_drafts(db: sa.Connection, destination: str) -> None:
    db.execute(drafts.delete().where(drafts.c.destination == destination))
