"""Which of two reports of one day is the earlier, by the times that their tables gave."""

from collections.abc import Iterable
from datetime import datetime
from typing import NamedTuple

import sqlalchemy as sa

from submit.intake.row import Row
from submit.ledger.bulk import rows_in
from submit.ledger.entries import load_reports
from submit.ledger.schema import reports, sources
from submit.rules.history.lines import measured_at


class Times(NamedTuple):
    measured: datetime | None
    """That of its amounts, which counts first."""
    stamped: datetime | None

    def is_before(self, other: "Times") -> bool:
        both = [(mine, theirs) for mine, theirs in zip(self, other, strict=True) if mine and theirs and mine != theirs]
        return bool(both) and both[0][0] < both[0][1]


def times_of(row: Row) -> Times:
    is_measured = row.key.action in row.event.message.traits.measured_at
    return Times(measured_at(row.whole()) if is_measured else None, row.given_stamp)


def stored_times(db: sa.Connection, ids: Iterable[int]) -> dict[int, Times]:
    """A timestamp that intake filled in, or that an imported report was sent with, says nothing of the event."""
    loaded = load_reports(db, ids)
    query = sa.select(reports.c.id, *sources.c["taken_at", "origin"]).join(sources, sources.c.id == reports.c.source_id)
    taken = {id_: at for id_, at, origin in rows_in(db, query, reports.c.id, loaded) if origin != "import"}
    return {
        id_: Times(measured_at(one), None if taken.get(id_, one.timestamp) == one.timestamp else one.timestamp)
        for id_, one in loaded.items()
    }


def is_before(db: sa.Connection, row: Row, report_id: int) -> bool:
    return any(mine := times_of(row)) and mine.is_before(stored_times(db, [report_id])[report_id])


def is_after(db: sa.Connection, row: Row, report_id: int) -> bool:
    return any(mine := times_of(row)) and stored_times(db, [report_id])[report_id].is_before(mine)
