"""Files that were taken in."""

from datetime import datetime
from typing import Any, Literal

import sqlalchemy as sa

from submit.ledger.bulk import insert_one, storable
from submit.ledger.locks import who
from submit.ledger.schema import files, reports, sources
from submit.ledger.states import FileState

Origin = Literal["file", "inbox", "import"]
_NO_GUESSES = "no_guesses"
"""Among the options of every source that is newer than version 0.1."""
ELSEWHERE = "//"
"""Before a report's `member` that is a file of its own, such as an earlier night's export, and not in its source."""
FILE_OF_A_REPORT = sa.case(
    (reports.c.member.startswith(ELSEWHERE), sa.func.substr(reports.c.member, len(ELSEWHERE) + 1)),
    else_=sources.c.name + sa.func.coalesce("/" + reports.c.member, ""),
)


def add_source(
    db: sa.Connection, name: str, digest: str, reading: str, origin: Origin, at: datetime, options: dict[str, Any]
) -> int:
    options = options | {_NO_GUESSES: True}
    facts = {"name": storable(name), "digest": digest, "reading": reading, "origin": origin, "options": options}
    insert = sources.insert().values(**facts, taken_at=at, who=who(), rows=0, duplicates=0)
    return insert_one(db, insert)


def count_rows(db: sa.Connection, source_id: int, rows: int, duplicates: int) -> None:
    db.execute(sources.update().where(sources.c.id == source_id).values(rows=rows, duplicates=duplicates))


def same_bytes(db: sa.Connection, digest: str, reading: str) -> list[int]:
    """The earlier sources that were these very bytes, read in this very way."""
    same = (sources.c.digest == digest) & (sources.c.reading == reading)
    return list(db.scalars(sa.select(sources.c.id).where(same).order_by(sources.c.id)))


def same_name(db: sa.Connection, name: str) -> list[int]:
    return list(db.scalars(sa.select(sources.c.id).where(sources.c.name == storable(name))))


def is_import(db: sa.Connection, source_id: int) -> bool:
    return bool(db.scalar(sa.select(sources.c.origin).where(sources.c.id == source_id)) == "import")


def was_read_by_guessing(db: sa.Connection, source_id: int) -> bool:
    """Version 0.1 took a time with no zone as UTC, and text that is not UTF-8 as Windows-1252."""
    return not is_import(db, source_id) and _NO_GUESSES not in options_of(db, source_id)


def sent_as(db: sa.Connection, digest: str) -> int | None:
    """The file of our own that these bytes are."""
    same = (files.c.digest == digest) & (files.c.state + "" != FileState.ABANDONED)
    file_id: int | None = db.scalar(sa.select(sa.func.max(files.c.id)).where(same))
    return file_id


def options_of(db: sa.Connection, source_id: int) -> dict[str, Any]:
    options: dict[str, Any] = db.execute(sa.select(sources.c.options).where(sources.c.id == source_id)).scalar_one()
    return options
