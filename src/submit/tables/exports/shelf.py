"""Rows that wait for others, kept on disk. A book's legs, or its values in a second file, are as many as its deals."""

import json
import pickle
import sqlite3
import weakref
from collections.abc import Iterator
from typing import Any, Generic, TypeVar

from submit.support.room import writing_to_temporary_sqlite

Item = TypeVar("Item")
Key = tuple[str, ...]


class Shelf(Generic[Item]):
    """Lists by key. The file has no name, so nobody else can write what is unpickled here."""

    def __init__(self) -> None:
        self._db: sqlite3.Connection | None = None

    def add(self, key: Key, item: Item) -> None:
        """A copy is kept, so a later change to the item is not."""
        with writing_to_temporary_sqlite():
            if self._db is None:
                self._db = sqlite3.connect("", check_same_thread=False)
                weakref.finalize(self, self._db.close)
                self._db.execute("CREATE TABLE items (key TEXT, item BLOB)")
                self._db.execute("CREATE INDEX by_key ON items (key)")
            self._db.execute("INSERT INTO items VALUES (?, ?)", (json.dumps(key), pickle.dumps(item)))

    def _select(self, query: str, *values: str | int) -> Iterator[Any]:
        with writing_to_temporary_sqlite():  # reading makes room in its cache by writing
            return (found for (found,) in self._db.execute(query, values)) if self._db else iter(())

    def get(self, key: Key, limit: int = -1) -> list[Item]:
        """In the order in which they were added."""
        query = "SELECT item FROM items WHERE key = ? ORDER BY rowid LIMIT ?"
        return list(map(pickle.loads, self._select(query, json.dumps(key), limit)))

    def __contains__(self, key: Key) -> bool:
        return any(self._select("SELECT key FROM items WHERE key = ? LIMIT 1", json.dumps(key)))

    def __iter__(self) -> Iterator[Key]:
        """In the order of their first items."""
        return (
            tuple(json.loads(key)) for key in self._select("SELECT key FROM items GROUP BY key ORDER BY min(rowid)")
        )
