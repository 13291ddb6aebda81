"""Close what is held for a deal's row with errors, once that row comes mended."""

import functools
from collections.abc import Sequence
from datetime import date

import sqlalchemy as sa

from submit.intake.row import Row
from submit.ledger.deals import SETTLES, UNDATED, held_by_likeness, likeness_of_row


class StandIns:
    """For one file: what earlier ones have held."""

    def __init__(self, db: sa.Connection, source_id: int, today: date) -> None:
        self._db, self._source_id, self._today = db, source_id, today

    @functools.cached_property
    def _held(self) -> dict[bytes, dict[int, date]]:
        return held_by_likeness(self._db, self._source_id)

    def _for(self, row: Row) -> list[tuple[bytes, int]]:
        if not ((names := row.checked.notes.get(SETTLES)) and self._held):
            return []
        return [
            (likeness, id_)
            for name, likeness in {name: likeness_of_row(name) for name in names.splitlines()}.items()
            for id_, taken_on in self._held.get(likeness, {}).items()
            if not (name.startswith(UNDATED) and self._may_be_a_later_days(row, taken_on))
        ]

    def _may_be_a_later_days(self, row: Row, taken_on: date) -> bool:
        return taken_on < self._today and taken_on <= (row.key.event_date or date.max)

    def awaits(self, row: Row) -> bool:
        return bool(self._for(row))

    def settled_by(self, rows: Sequence[Row]) -> list[int]:
        """A deal's row takes the place of what was held for it, even if it now names another trade."""
        settled = {one for row in rows if row.id or not row.errors for one in self._for(row)}
        for likeness, id_ in settled:
            del self._held[likeness][id_]
        return sorted(id_ for _, id_ in settled)
