"""The inbox's files that wait, and those lately taken in. Each daemon, and each `--once`, sees the same."""

import itertools
from collections.abc import Iterable
from datetime import datetime
from pathlib import Path
from typing import NamedTuple

import sqlalchemy as sa

from submit.daemon.arrivals import Arrivals
from submit.files.birth import begun_at
from submit.ledger.bulk import chunks, storable
from submit.ledger.schema.delivery import inbox_done, inbox_waiting


class WaitingFile(NamedTuple):
    name: str
    inode: str
    modified: int
    seen_at: datetime


class DoneFile(NamedTuple):
    path: bytes
    size: int
    modified: int
    digest: str
    taken_at: datetime


def line_up(
    arrivals: Arrivals, complete: Iterable[Path], noted: Iterable[WaitingFile], now: datetime
) -> tuple[list[Path], dict[Path, WaitingFile]]:
    """The files that came before any unfinished one, in order, and every file's place.

    One that was `noted` keeps its place, however late it is finished. A new file under an old name has a new place.
    """
    known, places = {(one.name, one.inode): one for one in noted}, {}
    for path in [*complete, *arrivals.unfinished, *arrivals.temporary]:
        look = arrivals.look(path)
        name, inode = str(storable(path.name)), str(look.inode)
        places[path] = known.get((name, inode)) or WaitingFile(
            name, inode, begun_at(path, look.modified, look.changed), now
        )
    line = sorted(places.keys() - arrivals.temporary, key=lambda path: (places[path].modified, path.name))
    unfinished = set(arrivals.unfinished)
    return list(itertools.takewhile(lambda path: path not in unfinished, line)), places


def waiting_files(db: sa.Connection) -> set[WaitingFile]:
    return {WaitingFile(*row) for row in db.execute(sa.select(inbox_waiting))}


def set_waiting_files(db: sa.Connection, waiting: Iterable[WaitingFile]) -> None:
    db.execute(inbox_waiting.delete())
    if rows := {one.name: one._asdict() for one in waiting}:
        db.execute(inbox_waiting.insert(), list(rows.values()))


def done_files(db: sa.Connection) -> list[DoneFile]:
    return [DoneFile(*row) for row in db.execute(sa.select(inbox_done))]


def note_done(db: sa.Connection, file: DoneFile) -> None:
    forget_done(db, [file])
    db.execute(inbox_done.insert().values(file._asdict()))


def forget_done(db: sa.Connection, files: Iterable[DoneFile]) -> None:
    for chunk in chunks(file.path for file in files):
        db.execute(inbox_done.delete().where(inbox_done.c.path.in_(chunk)))
