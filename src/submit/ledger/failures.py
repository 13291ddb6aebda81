"""Failures that only the daemon sees, kept so that `status` shows them on any host."""

from datetime import datetime
from typing import Literal, NamedTuple

import sqlalchemy as sa

from submit.ledger.bulk import storable
from submit.ledger.schema.daemon import failures

FailureKind = Literal["inbox", "delivery", "collection", "reconciling"]

WHOLE_INBOX = "."


class Failure(NamedTuple):
    kind: FailureKind
    subject: str
    """A destination, or a path under the inbox, or WHOLE_INBOX. Blank for reconciling."""
    since: datetime
    note: str
    """The latest error."""


def open_failures(db: sa.Connection) -> list[Failure]:
    return [Failure(*row) for row in db.execute(sa.select(failures).order_by(failures.c.since, failures.c.subject))]


def _this(kind: FailureKind, subject: str) -> sa.ColumnElement[bool]:
    return (failures.c.kind == kind) & (failures.c.subject == storable(subject))


def note_failure(db: sa.Connection, kind: FailureKind, subject: str, note: str, at: datetime) -> None:
    if not db.execute(failures.update().where(_this(kind, subject)).values(note=storable(note))).rowcount:
        db.execute(failures.insert().values(kind=kind, subject=storable(subject), since=at, note=storable(note)))


def clear_failure(db: sa.Connection, kind: FailureKind, subject: str) -> None:
    db.execute(failures.delete().where(_this(kind, subject)))
