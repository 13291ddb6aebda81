"""What the ledger remembers of each deal of a feed."""

import json
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, fields
from datetime import date, datetime
from operator import attrgetter
from typing import Any, Literal

import sqlalchemy as sa

from submit.catalogue import load_message
from submit.feeds.backlogs import Backlogs
from submit.feeds.listing import Listing, Pair
from submit.ledger.bulk import insert_many, next_id, rows_in, update_many
from submit.ledger.schema import trades
from submit.ledger.schema.feeds import deals, sightings
from submit.model.keys import TradeKey, key_of
from submit.model.lei_change import LeiChanges

BATCH = 500


@dataclass(slots=True)
class Deal:
    id: int
    feed: str
    name: str
    deal_id: str | None
    message: str
    """Blank until a row of it could be read."""
    first_on: date
    """The day of the first snapshot that listed it."""
    new_since: date
    """If it was traded before this day, another system may have reported it."""
    uti: str | None = None
    sides: str = "[]"
    """The parties of each side that is reported under that UTI, and its message if that is another, as JSON."""
    agreed: bytes | None = None
    """A digest of its listed terms and of the book, from when they last agreed. It only saves comparing them."""
    standing: Literal["listed", "gone", "over", "balance"] = "listed"
    """It is over once it is gone and its end is beyond doubt. For a balance, see `submit.feeds.balances`."""
    unseen: bool = False
    """The last snapshot could not show how it stands, because of a row with an error."""
    excused: str | None = None
    """The kind of question that a person has waved away: see `still-open` and `settling`.

    It is `changed` once they have dated its end otherwise than the export does."""
    spent_uti: str | None = None
    """One that the export may go on giving, although the deal has had to leave it."""
    prior_uti: str | None = None
    born_by: str | None = None
    ended_by: str | None = None
    """These two are event types."""
    has_backlog: bool = False
    question: str | None = None
    asked_on: date | None = None
    due: datetime | None = None
    choices: str | None = None
    detail: str | None = None

    def pairs(self, changes: LeiChanges) -> list[Pair]:
        """Under current LEIs."""
        stored = [(party, other) for party, other, *_ in json.loads(self.sides)]
        return [pair if changes.unites(*pair) else changes.current(pair) for pair in stored] if changes else stored

    def keys(self, changes: LeiChanges) -> list[TradeKey]:
        sides = self._sides(changes) if self.uti else []
        return [key_of(load_message(message), party, self.uti, other) for party, other, message in sides]

    def _sides(self, changes: LeiChanges) -> list[tuple[str, str, str]]:
        messages = [side[2] if side[2:] else self.message for side in json.loads(self.sides)]
        return [(*pair, message) for pair, message in zip(self.pairs(changes), messages, strict=True)]

    def is_between(self, listing: Listing, changes: LeiChanges) -> bool:
        """Whether the listing has the same two counterparties, whichever of them it is for."""
        pairs = self.pairs(changes)
        return (
            bool(pairs)
            and listing.message in load_message(self.message).variants
            and {*pairs[0]} == {*listing.pairs[0]}
        )

    def follow(self, listing: Listing, changes: LeiChanges) -> None:
        """From now on it is reported as this listing has it. A side that the listing leaves out is still its own."""
        same = listing.uti == self.uti and self.is_between(listing, changes)
        listed = [(side.party, side.other, side.state.message.name) for side in listing.sides]
        sides = dict.fromkeys([*(self._sides(changes) if same else ()), *listed])
        self.message, self.uti = listing.message.name, listing.uti
        self.sides = json.dumps([side[:2] if side[2] == self.message else side for side in sides])

    def start_anew(self, new_since: date = date.min) -> None:
        """What was reported is done with, and its next listing is a new trade."""
        self.uti, self.sides, self.new_since = None, "[]", new_since
        self.agreed = self.excused = self.prior_uti = self.born_by = self.ended_by = None

    def close_question(self) -> None:
        self.question = self.asked_on = self.due = self.choices = self.detail = None


_NAMES = [one.name for one in fields(Deal)]
_as_row = attrgetter(*_NAMES)
DEALS = sa.select(*deals.c[tuple(_NAMES)])


class Deals:
    """One feed's, in a transaction. Whatever is loaded or added is kept until `save`."""

    def __init__(self, db: sa.Connection, feed: str) -> None:
        self._db, self.feed, self._next = db, feed, next_id(db, deals)
        self._held: dict[int, Deal] = {}
        self._stored: dict[int, tuple[Any, ...]] = {}
        self.backlogs = Backlogs(db)

    def _hold(self, rows: Iterable[Any]) -> list[Deal]:
        found = list(map(tuple, rows))
        for row in found:
            self._stored.setdefault(row[0], row)
        return [self._held.setdefault(row[0], Deal(*row)) for row in found]

    def named(self, names: Iterable[str]) -> dict[str, Deal]:
        found = rows_in(self._db, DEALS.where(deals.c.feed == self.feed), deals.c.name, names)
        return {deal.name: deal for deal in self._hold(found)}

    def agreements(self, names: Iterable[str]) -> dict[str, tuple[str, bytes]]:
        """The UTI and `agreed` of those about which nothing is open. No deal is loaded."""
        c = deals.c
        query = sa.select(c.name, c.uti, c.agreed).where(c.feed == self.feed, c.standing + "" == "listed")
        query = query.where(c.agreed.is_not(None), ~c.unseen, ~c.has_backlog, c.uti.is_distinct_from(c.spent_uti))
        return {name: (uti, agreed) for name, uti, agreed in rows_in(self._db, query, c.name, names)}

    def under(self, utis: Iterable[str]) -> list[Deal]:
        return self._hold(rows_in(self._db, DEALS.where(deals.c.feed + "" == self.feed), deals.c.uti, utis))

    def with_ids(self, ids: Iterable[int]) -> list[Deal]:
        return self._hold(rows_in(self._db, DEALS.order_by(deals.c.id), deals.c.id, ids))

    def names(self, standing: str) -> Iterator[list[tuple[int, str]]]:
        """With their ids, a batch at a time."""
        c, last = deals.c, 0
        query = sa.select(c.id, c.name).where(c.feed == self.feed, c.standing == standing).order_by(c.id).limit(BATCH)
        while batch := [(id_, name) for id_, name in self._db.execute(query.where(c.id > last)).all()]:
            yield batch
            last = batch[-1][0]

    def _names_where(self, *conditions: sa.ColumnElement[bool]) -> list[tuple[int, str]]:
        query = sa.select(deals.c.id, deals.c.name).where(deals.c.feed == self.feed, *conditions)
        return [(id_, name) for id_, name in self._db.execute(query.order_by(deals.c.id))]

    def unlisted_since(self, day: date) -> list[tuple[int, str]]:
        """With their ids, those that this day's snapshot was the first to list, and that the latest lacks."""
        return self._names_where(deals.c.standing.in_(["gone", "over"]), deals.c.first_on == day)

    def balances(self, *, with_zeroed: bool) -> list[tuple[int, str]]:
        """With their ids."""
        c, standings = deals.c, ["balance", "over"] if with_zeroed else ["balance"]
        return self._names_where(c.standing.in_(standings), c.agreed.is_not(None), c.uti.is_(None))

    def open_on(self, day: date) -> list[tuple[int, str]]:
        """With their ids, those that were listed before that day, and are reported to have run past it."""
        runs_past = sa.exists().where(trades.c.uti == deals.c.uti, trades.c.open_until > day)
        return self._names_where(deals.c.first_on < day, runs_past)

    def count(self, standing: str) -> int:
        query = sa.select(sa.func.count()).where(deals.c.feed == self.feed, deals.c.standing == standing)
        return int(self._db.scalar(query) or 0)

    def has_any(self) -> bool:
        return self._db.scalar(sa.select(deals.c.id).where(deals.c.feed == self.feed).limit(1)) is not None

    def free_to_go_on(self) -> list[int]:
        """Those with a backlog and no question."""
        waiting = sa.select(sightings.c.deal).distinct().join(deals, deals.c.id == sightings.c.deal)
        return sorted(self._db.scalars(waiting.where(deals.c.feed + "" == self.feed, deals.c.question.is_(None))))

    def add(self, listing: Listing, day: date, new_since: date) -> Deal:
        deal = Deal(self._next, self.feed, listing.name, listing.deal_id, "", day, new_since)
        self._held[deal.id], self._next = deal, self._next + 1
        return deal

    def adopt(self, deal: Deal, changed: Deal) -> None:
        """Make a deal what a copy of it has become."""
        for name in _NAMES:
            setattr(deal, name, getattr(changed, name))

    def save(self, *, release: bool = True) -> None:
        rows = {id_: _as_row(deal) for id_, deal in self._held.items()}
        changed = [(*row[1:], id_) for id_, row in rows.items() if self._stored.get(id_, row) != row]
        update_many(self._db, deals, " ".join(_NAMES[1:]), changed)
        insert_many(self._db, deals, " ".join(_NAMES), [row for id_, row in rows.items() if id_ not in self._stored])
        self.backlogs.save()
        self._held, self._stored = ({}, {}) if release else (self._held, rows)
