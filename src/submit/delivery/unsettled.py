"""The files that the ledger cannot account for by itself."""

from dataclasses import dataclass

import sqlalchemy as sa

from submit.ledger.files import File, find_files
from submit.ledger.schema import files, unknown_files
from submit.ledger.states import FileState


@dataclass(frozen=True)
class Unsettled:
    in_doubt: list[File]
    unknown: list[tuple[str, str]]
    """Destination and name of each file that a reply names and the ledger lacks."""


def unsettled(db: sa.Connection) -> Unsettled:
    unknown = sa.select(*unknown_files.c["destination", "name"]).where(unknown_files.c.decision_id.is_(None))
    names = [(destination, name) for destination, name in db.execute(unknown)]
    return Unsettled(find_files(db, files.c.state == FileState.IN_DOUBT), sorted(names))
