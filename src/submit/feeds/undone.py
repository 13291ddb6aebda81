"""The questions that a snapshot has undone. That export may yet be mended, and the question then keeps its own day."""

import functools
from datetime import date

import sqlalchemy as sa

from submit.feeds.deals import Deal
from submit.feeds.listing import Sighting, pack, unpack
from submit.ledger.schema.feeds import undone


class Undone:
    """One feed's, in a transaction."""

    def __init__(self, db: sa.Connection, feed: str) -> None:
        self._db, self._feed = db, feed

    @functools.cached_property
    def _days(self) -> dict[int, date]:
        """By deal, the day of the snapshot that undid it, in an earlier run."""
        query = sa.select(undone.c.deal, undone.c.undone_on).where(undone.c.feed == self._feed)
        return {row.deal: row.undone_on for row in self._db.execute(query)}

    def note(self, deal: Deal, first: Sighting, day: date) -> None:
        """`first` raised the question."""
        self._days.pop(deal.id, None)
        self._db.execute(undone.delete().where(undone.c.deal == deal.id))
        row = {"deal": deal.id, "feed": self._feed, "undone_on": day, "day": first.day, "packed": pack(first)}
        self._db.execute(undone.insert(), row)

    def has(self, deal: Deal, day: date) -> bool:
        return self._days.get(deal.id) == day

    def take(self, deal: Deal) -> Sighting:
        mine = undone.c.deal == deal.id
        day, packed = self._db.execute(sa.select(undone.c.day, undone.c.packed).where(mine)).one()
        self._db.execute(undone.delete().where(mine))
        del self._days[deal.id]
        return unpack(day, packed)

    def forget_before(self, day: date) -> None:
        """As the last step."""
        self._db.execute(undone.delete().where(undone.c.feed == self._feed, undone.c.undone_on < day))
