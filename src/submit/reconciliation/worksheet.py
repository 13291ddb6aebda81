"""A scratch database for one comparison, so that memory stays flat and the ledger is not locked meanwhile."""

import pickle
from collections.abc import Iterable, Iterator, Sequence

from submit.model.discrepancy import Difference
from submit.support.scratch import scratch_database


class Worksheet:
    """Each trade that a state report lists, and each difference, with the number of the file that it came from."""

    def __init__(self) -> None:
        self._db = scratch_database("""
            CREATE TABLE listed (key BLOB PRIMARY KEY, file INTEGER, trade_id INTEGER, subject BLOB) WITHOUT ROWID;
            CREATE INDEX listed_by_trade ON listed (trade_id);
            CREATE TABLE found (file INTEGER, sighting BLOB);
        """)

    def close(self) -> None:
        self._db.close()

    def note_listed(self, file: int, key: bytes, trade_id: int | None, subject: bytes | None = None) -> int | None:
        """Returns the file that listed it before, if one did."""
        row = (key, file, trade_id, subject)
        if self._db.execute("INSERT OR IGNORE INTO listed VALUES (?, ?, ?, ?)", row).rowcount:
            return None
        return int(self._db.execute("SELECT file FROM listed WHERE key = ?", (key,)).fetchone()[0])

    def unlisted(self, trade_ids: Sequence[int]) -> list[int]:
        query = "SELECT trade_id FROM listed WHERE trade_id BETWEEN ? AND ?"
        listed = {row[0] for row in self._db.execute(query, (min(trade_ids), max(trade_ids)))}
        return [trade for trade in trade_ids if trade not in listed]

    def lists(self, subject: bytes) -> bool:
        self._db.execute("CREATE INDEX IF NOT EXISTS listed_by_subject ON listed (subject)")  # seldom needed
        return self._db.execute("SELECT 1 FROM listed WHERE subject = ?", (subject,)).fetchone() is not None

    def note_found(self, file: int, differences: Iterable[Difference]) -> None:
        self._db.executemany("INSERT INTO found VALUES (?, ?)", ((file, pickle.dumps(one)) for one in differences))

    def forget(self, file: int) -> None:
        self._db.execute("DELETE FROM listed WHERE file = ?", (file,))
        self._db.execute("DELETE FROM found WHERE file = ?", (file,))

    def found(self) -> Iterator[Difference]:
        return (pickle.loads(row[0]) for row in self._db.execute("SELECT sighting FROM found"))
