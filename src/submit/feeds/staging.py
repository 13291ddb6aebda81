"""A whole snapshot, on disk. None of it is acted on before all of it has been seen."""

import functools
import json
import pickle
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from typing import Any, NamedTuple

from submit.feeds.deals import BATCH
from submit.feeds.gist import Gist
from submit.feeds.listing import Listing
from submit.feeds.outbox import Parcel
from submit.model.finding import Finding
from submit.model.report import Report
from submit.recipes.twins import listed_twice
from submit.support.room import writing_to_temporary_sqlite
from submit.support.scratch import scratch_database
from submit.support.wording import quote
from submit.tables.exports.rows import MappedRow

TWICE = "SNAPSHOT-TWICE"
Answered = tuple[MappedRow, dict[str, str]]
"""A row with the feed's standing answers for it."""


class Packed(NamedTuple):
    """A listing, with what must be known of it before it is unpickled."""

    name: str
    is_balance: bool
    failed: bool
    has_sides: bool
    trades: list[bytes]
    twin_marks: tuple[bytes, bytes] | None
    listing: bytes
    """With a gist it is only the row, which is far quicker to pickle and is seldom wanted again."""

    @classmethod
    def of(cls, one: Listing, gist: Gist | None, row: Answered) -> "Packed":
        trades = [] if one.is_balance else [key.digest for key in one.keys]
        pickled = pickle.dumps(row if gist else one)
        return cls(one.name, one.is_balance, one.failed, bool(one.sides), trades, one.twin_marks, pickled)


class Crate(NamedTuple):
    """A batch of listings on its way from a worker. Plain tuples are pickled several times as fast as named ones."""

    listings: list[tuple[Any, ...]]
    """Each is a `Packed`."""
    gists: list[tuple[int, str, tuple[Any, ...]]]
    """Each with its listing's place and name."""

    @classmethod
    def of(cls, listings: Sequence[tuple[Listing, Gist | None, Answered]]) -> "Crate":
        gists = [(place, one.name, tuple(gist)) for place, (one, gist, _) in enumerate(listings) if gist]
        return cls([tuple(Packed.of(*one)) for one in listings], gists)


Updates = Mapping[int, list[Parcel]]
"""The day's reports of the deals that are unchanged, by their places in a batch."""


class Kept(NamedTuple):
    """A listing as it comes back. `Staged.opened` gives all of it."""

    name: str | None
    updates: list[Parcel] | None
    """None if there is more to say of the listing than its day's reports."""
    pickled: bytes


class Staged:
    """The file has no name, so nobody else can write what is unpickled here. Call `close` at the end."""

    def __init__(self, read_again: Callable[[Answered], Listing]) -> None:
        self._read_again = read_again
        self._db = scratch_database()
        self._db.execute("PRAGMA cache_size = -16384")  # keys come in no order, so every page is wanted again
        self._db.execute("CREATE TABLE listings (name TEXT UNIQUE, crate INTEGER, place INTEGER, listing BLOB)")
        self._db.execute("CREATE TABLE crates (updates BLOB)")
        self._db.execute("CREATE TABLE trades (key BLOB PRIMARY KEY, name TEXT) WITHOUT ROWID")
        self._db.execute("CREATE TABLE mirrored (mark BLOB, name TEXT, PRIMARY KEY (mark, name)) WITHOUT ROWID")
        self.deals = self.balances = 0
        self.has_nameless = self.has_failed_balances = False
        """A row with an error could be any deal, or any balance, that seems to be missing."""

    def close(self) -> None:
        self._db.close()

    def add(self, crate: Crate, updates: Updates) -> None:
        with writing_to_temporary_sqlite():
            number = self._db.execute("INSERT INTO crates VALUES (?)", (pickle.dumps(updates),)).lastrowid
            for place, listing in enumerate(map(Packed._make, crate.listings)):
                self._add(listing, number, place)

    def _add(self, listing: Packed, crate: int | None, place: int) -> None:
        self.deals += not listing.is_balance
        self.balances += listing.is_balance
        if listing.failed:
            self.has_failed_balances |= listing.is_balance or not listing.name
            self.has_nameless |= not (listing.is_balance or listing.name)
        name = None if listing.is_balance and not listing.has_sides else listing.name or None
        row = name, crate, place, listing.listing
        if not self._db.execute("INSERT OR IGNORE INTO listings VALUES (?, ?, ?, ?)", row).rowcount:
            self._put(_joined(self._get(listing.name), self.opened(listing.listing)))
        for key in listing.trades:
            if not self._db.execute("INSERT OR IGNORE INTO trades VALUES (?, ?)", (key, name)).rowcount:
                [(other,)] = self._db.execute("SELECT name FROM trades WHERE key = ?", (key,))
                if other != name:
                    text = f"The deals {quote(other)} and {quote(listing.name)} have one UTI. Give each its own."
                    for one in (self._get(other), self._get(listing.name)):
                        self._put(_failed(one, text))
        if listing.twin_marks and listing.has_sides:
            self._hold_twins(listing.name, *listing.twin_marks)

    def _hold_twins(self, name: str, own: bytes, mirrored: bytes) -> None:
        """Both, since tomorrow's rows may come in another order."""
        for (twin,) in self._db.execute(
            "SELECT name FROM mirrored WHERE mark = ? AND name != ?", (own, name)
        ).fetchall():
            for one, other in ((twin, name), (name, twin)):
                self._put(_failed(self._get(one), listed_twice(f"the deal {quote(other)}")))
        self._db.execute("INSERT OR IGNORE INTO mirrored VALUES (?, ?)", (mirrored, name))

    def opened(self, pickled: bytes) -> Listing:
        found = pickle.loads(pickled)
        return found if isinstance(found, Listing) else self._read_again(found)

    def _get(self, name: str) -> Listing:
        [(pickled,)] = self._db.execute("SELECT listing FROM listings WHERE name = ?", (name,))
        return self.opened(pickled)

    def _put(self, listing: Listing) -> None:
        change = "UPDATE listings SET crate = NULL, listing = ? WHERE name = ?"
        self._db.execute(change, (pickle.dumps(listing), listing.name))

    def batches(self) -> Iterator[list[Kept]]:
        updates_in = functools.lru_cache(1)(self._updates_in)
        rows = self._db.execute("SELECT name, crate, place, listing FROM listings ORDER BY rowid")
        while batch := rows.fetchmany(BATCH):
            yield [
                Kept(name, updates_in(crate).get(place) if crate else None, pickled)
                for name, crate, place, pickled in batch
            ]

    def _updates_in(self, crate: int) -> Updates:
        [(pickled,)] = self._db.execute("SELECT updates FROM crates WHERE rowid = ?", (crate,))
        updates: Updates = pickle.loads(pickled)
        return updates

    def lacks(self, names: Iterable[str]) -> set[str]:
        query = "SELECT value FROM json_each(?) WHERE NOT EXISTS (SELECT 1 FROM listings WHERE name = value)"
        return {name for (name,) in self._db.execute(query, (json.dumps(list(names)),))}


def _failed(listing: Listing, text: str) -> Listing:
    listing.findings += [side.state.finding(TWICE, None, text) for side in listing.sides[:1]]
    listing.sides = []
    return listing


def _joined(first: Listing, second: Listing) -> Listing:
    """Two rows with one name: a deal's two sides, one row repeated, or a contradiction."""
    first.findings += second.findings
    if first.failed or not (first.sides and second.sides):
        first.sides = [] if first.failed else first.sides or second.sides
        return first
    alike = (first.uti, set(first.pairs[0]), first.ended_on) == (second.uti, set(second.pairs[0]), second.ended_on)
    states = {side.whose: side.state.values for side in first.sides}
    if alike and all(states.get(side.whose, side.state.values) == side.state.values for side in second.sides):
        first.findings += [_repeated(side.state) for side in second.sides[:1] if side.whose in states]
        first.sides += [side for side in second.sides if side.whose not in states]
        return first
    text = f"Row {second.sides[0].state.row} lists {quote(first.name)} too, with other values. Keep one, or merge them."
    return _failed(first, text)


def _repeated(state: Report) -> Finding:
    return state.finding(TWICE, None, "This row repeats an earlier one, and counts once.", "warning")
