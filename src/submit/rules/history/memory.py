"""What one run has seen, in flat memory however long its input is."""

import pickle
import sqlite3
from collections.abc import Iterable
from typing import Any

_KEYS_IN_A_QUERY = 500


class Memory:
    """A mapping whose older entries move to a temporary file, which no other process can open."""

    def __init__(self, capacity: int = 100_000) -> None:
        self._capacity = capacity
        self._recent: dict[str, Any] = {}
        self._file: sqlite3.Connection | None = None

    def recall(self, keys: Iterable[str]) -> dict[str, Any]:
        """The entries that there are under these keys."""
        recent, wanted = self._recent, set(keys)
        found = {key: recent[key] for key in wanted if key in recent}
        if self._file is not None:
            older = sorted(wanted - found.keys())
            for start in range(0, len(older), _KEYS_IN_A_QUERY):
                some = older[start : start + _KEYS_IN_A_QUERY]
                query = f"SELECT key, value FROM entries WHERE key IN ({','.join('?' * len(some))})"
                found.update((key, pickle.loads(value)) for key, value in self._file.execute(query, some))
        return found

    def get(self, key: str, default: Any) -> Any:
        return self._recent[key] if key in self._recent else self.recall([key]).get(key, default)

    def remember(self, entries: dict[str, Any]) -> None:
        self._recent.update(entries)
        if len(self._recent) > self._capacity:
            self._spill()

    def close(self) -> None:
        if self._file is not None:
            self._file.close()
        self._file, self._recent = None, {}

    def _spill(self) -> None:
        if self._file is None:
            self._file = sqlite3.connect("")  # SQLite makes a private file, and deletes it on closing
            self._file.execute("PRAGMA journal_mode = OFF")
            self._file.execute("PRAGMA cache_size = -32000")
            self._file.execute("CREATE TABLE entries (key TEXT PRIMARY KEY, value BLOB)")
        rows = ((key, pickle.dumps(self._recent[key])) for key in sorted(self._recent))
        with self._file:
            self._file.executemany("INSERT OR REPLACE INTO entries VALUES (?, ?)", rows)
        self._recent = {}
