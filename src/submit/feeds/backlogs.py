"""The sightings that wait behind each deal's question."""

from collections import defaultdict
from collections.abc import Iterable
from datetime import date
from typing import Protocol

import sqlalchemy as sa

from submit.feeds.listing import Sighting, pack, unpack
from submit.ledger.bulk import among, chunks, insert_many, rows_in
from submit.ledger.schema.feeds import sightings

_SIGHTINGS = sa.select(sightings)


class Waiting(Protocol):
    id: int
    has_backlog: bool


class Backlogs:
    """For a batch of deals. Changes reach the ledger with `save`, in a few statements for all."""

    def __init__(self, db: sa.Connection) -> None:
        self._db = db
        self._stored: dict[int, dict[date, bytes]] = {}
        self._added: dict[int, dict[date, bytes]] = defaultdict(dict)
        self._emptied: set[int] = set()
        self._replacing: dict[date, list[int]] = defaultdict(list)
        """The deals that may have had a sighting of that day."""

    def load(self, deals: Iterable[Waiting]) -> None:
        wanted = [deal.id for deal in deals if deal.id not in self._stored]
        self._stored |= {id_: {} for id_ in wanted}
        for id_, day, packed in rows_in(self._db, _SIGHTINGS, sightings.c.deal, wanted):
            self._stored[id_][day] = packed

    def of(self, deal: Waiting) -> list[Sighting]:
        """Copies, oldest first."""
        self.load([deal])
        days = self._stored[deal.id] | self._added.get(deal.id, {})
        return [unpack(day, days[day]) for day in sorted(days)]

    def put_by(self, deal: Waiting, seen: Sighting) -> None:
        """It takes the place of an earlier one of its day."""
        if deal.has_backlog:
            self._replacing[seen.day].append(deal.id)
        self._added[deal.id][seen.day] = pack(seen)
        deal.has_backlog = True

    def replace(self, deal: Waiting, backlog: Iterable[Sighting]) -> None:
        self._emptied.add(deal.id)
        self._stored[deal.id], self._added[deal.id] = {}, {seen.day: pack(seen) for seen in backlog}
        deal.has_backlog = bool(self._added[deal.id])

    def save(self) -> None:
        self._delete(self._emptied)
        for day, ids in self._replacing.items():
            self._delete(ids, sightings.c.day == day)
        rows = [(id_, day, packed) for id_, days in self._added.items() for day, packed in days.items()]
        insert_many(self._db, sightings, "deal day packed", rows)
        for held in (self._stored, self._added, self._emptied, self._replacing):
            held.clear()

    def _delete(self, ids: Iterable[int], *conditions: sa.ColumnElement[bool]) -> None:
        for some in chunks(ids):
            self._db.execute(sightings.delete().where(among(self._db, sightings.c.deal, some), *conditions))
