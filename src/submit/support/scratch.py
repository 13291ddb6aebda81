"""A private database for one job, so that memory stays flat. It has no name, and SQLite deletes it on closing."""

import sqlite3


def scratch_database(schema: str = "", *, rolls_back: bool = False) -> sqlite3.Connection:
    """Write to it under `room.writing_to_temporary_sqlite`. With `rolls_back`, the caller begins its transactions."""
    if rolls_back:
        db = sqlite3.connect("", isolation_level=None)
    else:
        db = sqlite3.connect("")
        db.execute("PRAGMA journal_mode = OFF")
    db.executescript(schema)
    return db
