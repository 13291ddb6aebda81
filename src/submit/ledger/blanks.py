"""A held report goes with what the register and the reference data say by then, and not when it was taken in."""

from collections.abc import Collection, Mapping

import sqlalchemy as sa

from submit.ledger.bulk import insert_many, rows_in
from submit.ledger.schema.rechecks import blanks
from submit.model.report import Report


def note_blanks(db: sa.Connection, fields: Mapping[int, Collection[str]]) -> None:
    """For new reports, by id."""
    insert_many(db, blanks, "report_id fields", [(id_, " ".join(sorted(keys))) for id_, keys in fields.items() if keys])


def as_given(db: sa.Connection, stored: Mapping[int, Report]) -> dict[int, Report]:
    """Without what has been filled in."""
    found = dict(rows_in(db, sa.select(blanks), blanks.c.report_id, stored))
    return {id_: one.changed(dict.fromkeys(found.get(id_, "").split())) for id_, one in stored.items()}
