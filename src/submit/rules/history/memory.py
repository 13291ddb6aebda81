"""What one run has seen, in flat memory however long its input is."""

import json
import pickle
import sqlite3
from collections.abc import Hashable, Iterable
from itertools import islice
from typing import Any

from submit.support.room import writing_to_temporary_sqlite
from submit.support.scratch import scratch_database

_PAGE = 16
"""Entries pickled together, since most of the cost of a small pickle is in starting it."""
_SCHEMA = """
    PRAGMA cache_size = -32000;
    CREATE TABLE pages (number INTEGER PRIMARY KEY, entries BLOB);
    CREATE TABLE places (hash INT, page INT, PRIMARY KEY (hash, page)) WITHOUT ROWID;
"""
_PAGES_WITH = """
    SELECT entries FROM pages WHERE number IN (SELECT page FROM places WHERE hash IN (SELECT value FROM json_each(?)))
    ORDER BY number
"""


class Memory:
    """A mapping whose older entries move to a temporary file, which no other process can open."""

    def __init__(self, capacity: int = 100_000) -> None:
        self._capacity = capacity
        self._recent: dict[Any, Any] = {}
        self._file: sqlite3.Connection | None = None
        self._pages = 0

    def recall(self, keys: Iterable[Any]) -> dict[Any, Any]:
        """The entries that there are under these keys."""
        recent, wanted = self._recent, set(keys)
        found = {key: recent[key] for key in wanted if key in recent}
        if self._file is not None and (older := wanted - found.keys()):
            for (page,) in self._file.execute(_PAGES_WITH, [json.dumps([*map(hash, older)])]):
                found.update((key, value) for key, value in pickle.loads(page) if key in older)
        return found

    def get(self, key: Hashable, default: Any) -> Any:
        entries = self._recent if self._file is None or key in self._recent else self.recall([key])
        return entries.get(key, default)

    def remember(self, entries: dict[Any, Any]) -> None:
        self._recent.update(entries)
        if (excess := len(self._recent) - self._capacity) > 0:
            self._spill(excess + self._capacity // 50)

    def close(self) -> None:
        if self._file is not None:
            self._file.close()
        self._file, self._recent = None, {}

    @writing_to_temporary_sqlite()
    def _spill(self, count: int) -> None:
        """A few at a time, since the workers would stand idle during a long pause."""
        if self._file is None:
            self._file = scratch_database(_SCHEMA)
        oldest = [(key, self._recent.pop(key)) for key in list(islice(self._recent, count))]
        pages = list(enumerate((oldest[start : start + _PAGE] for start in range(0, len(oldest), _PAGE)), self._pages))
        self._pages += len(pages)
        places = [(hash(key), number) for number, page in pages for key, _ in page]
        self._file.executemany("INSERT INTO pages VALUES (?, ?)", [(at, pickle.dumps(page)) for at, page in pages])
        self._file.executemany("INSERT OR IGNORE INTO places VALUES (?, ?)", places)
