"""Remember who listed a deal that gives both sides, so that the other party's file does not report it again."""

from collections import defaultdict
from collections.abc import Iterable

import sqlalchemy as sa

from submit.ledger.bulk import insert_many, rows_in, storable
from submit.ledger.entries import LONGEST_NAME
from submit.ledger.history import in_state
from submit.ledger.schema import reports, trades
from submit.ledger.schema.feeds import bookings
from submit.ledger.states import REPAIRABLE
from submit.ledger.trades import TRADE_MESSAGES

Marks = tuple[bytes, bytes]
"""That of a deal's own side, and that of the mirrored one."""
_BOOKINGS = sa.select(bookings)


class Bookings:
    """For one batch of deals."""

    def __init__(self, db: sa.Connection, deals: Iterable[Marks]) -> None:
        self._db = db
        self._known: defaultdict[bytes, dict[str, str]] = defaultdict(dict)
        self._new: list[tuple[bytes, str, str | None]] = []
        for mark, uti, name in rows_in(db, _BOOKINGS, bookings.c.mark, {mark for pair in deals for mark in pair}):
            self._known[mark][uti] = name

    def twin_of(self, marks: Marks) -> str | None:
        """The name of the other party's booking, unless that has been taken back."""
        return next((name for uti, name in self._known[marks[1]].items() if not self._is_taken_back(uti)), None)

    def has_twin_under(self, marks: Marks, uti: str | None) -> bool:
        return uti in self._known[marks[1]]

    def add(self, marks: Marks, uti: str | None, name: str) -> None:
        if (uti := storable(uti, LONGEST_NAME)) and uti not in self._known[marks[0]]:
            self._known[marks[0]][uti] = name
            self._new.append((marks[0], uti, storable(name)))

    def save(self) -> None:
        insert_many(self._db, bookings, "mark uti name", self._new)
        self._new = []

    def _is_taken_back(self, uti: str) -> bool:
        """Cancelled or withdrawn. A deal with no report yet waits for an answer, and may still go."""
        c = trades.c
        may_go = sa.exists().where(reports.c.trade_id == c.id, reports.c.action == "NEWT", in_state(REPAIRABLE))
        query = sa.select(c.open_until, may_go).where(c.uti == uti, (c.message + "").in_(TRADE_MESSAGES))
        sides = self._db.execute(query).all()
        return bool(sides) and not any(any(side) for side in sides)


def book(db: sa.Connection, marks: Marks, uti: str | None, name: str) -> str | None:
    """Remember one deal, or else give its twin's name. Under one UTI, a twin's reports are known as repeats."""
    known = Bookings(db, [marks])
    if known.has_twin_under(marks, uti):
        return None
    if not (twin := known.twin_of(marks)):
        known.add(marks, uti, name)
        known.save()
    return twin
