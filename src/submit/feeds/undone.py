"""The questions that a snapshot has undone. That export may yet be mended, and the question then keeps its own day."""

import functools
from collections.abc import Iterable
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
    def _earlier(self) -> set[tuple[int, date]]:
        """Each deal, with the day of the snapshot that undid its question in an earlier run."""
        query = sa.select(undone.c.deal, undone.c.undone_on).where(undone.c.feed == self._feed)
        return {(deal, day) for deal, day in self._db.execute(query)}

    def note(self, deal: Deal, first: Sighting, day: date) -> None:
        """`first` raised the question."""
        self._remove(deal, day)
        row = {"deal": deal.id, "feed": self._feed, "undone_on": day, "day": first.day, "packed": pack(first)}
        self._db.execute(undone.insert(), row)

    def has(self, deal: Deal, day: date) -> bool:
        return (deal.id, day) in self._earlier

    def take(self, deal: Deal, day: date) -> Sighting:
        query = sa.select(undone.c.day, undone.c.packed).where(undone.c.deal == deal.id, undone.c.undone_on == day)
        first = unpack(*self._db.execute(query).one())
        self._remove(deal, day)
        return first

    def _remove(self, deal: Deal, day: date) -> None:
        self._earlier.discard((deal.id, day))
        self._db.execute(undone.delete().where(undone.c.deal == deal.id, undone.c.undone_on == day))

    def supersede(self, day: date) -> None:
        """That day's export has been mended, and speaks for itself. Call it before any other method."""
        self._db.execute(undone.delete().where(undone.c.feed == self._feed, undone.c.day == day))

    def forget(self, final: Iterable[date]) -> None:
        """`final` are the days whose exports can no longer be mended."""
        if days := {day for _, day in self._earlier}.intersection(final):
            self._db.execute(undone.delete().where(undone.c.feed == self._feed, undone.c.undone_on.in_(days)))
