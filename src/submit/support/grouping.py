"""Sort a long run of lines into groups on disk, without holding them in memory."""

from collections.abc import Iterator

from submit.support.room import writing_to_temporary_sqlite
from submit.support.scratch import scratch_database


class GroupedLines:
    def __init__(self) -> None:
        self._db = scratch_database("CREATE TABLE lines (title TEXT, line TEXT); CREATE INDEX titles ON lines (title)")

    def close(self) -> None:
        self._db.close()

    @writing_to_temporary_sqlite()
    def add(self, group: str, line: str) -> None:
        self._db.execute("INSERT INTO lines VALUES (?, ?)", (group, line))

    def of(self, group: str) -> Iterator[str]:
        """In the order in which they were added."""
        return (line for (line,) in self._db.execute("SELECT line FROM lines WHERE title = ? ORDER BY rowid", [group]))
