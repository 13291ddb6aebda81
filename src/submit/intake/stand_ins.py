"""Close what is held for a deal's row with errors, once that row comes mended."""

import functools
import json
import re
from collections.abc import Container, Iterator, Mapping, Sequence
from datetime import date

import sqlalchemy as sa

from submit.intake.lines import are_for_other_assets
from submit.intake.overruled import changed_since, mended_too_late, priced_since
from submit.intake.row import Row
from submit.intake.sequences import EventSequence
from submit.intake.versions import Versions
from submit.ledger.deals import SETTLES, STANDS_FOR, likeness_of_row
from submit.ledger.entries import load_reports
from submit.ledger.faulty_rows import (
    ANYONES,
    CELLS,
    DAYS_VALUES,
    SECURITIES,
    UNDATED,
    VALUED_ON,
    FaultyRow,
    add_faulty_rows,
    closed_rows,
    held_rows,
)
from submit.ledger.history import StoredReport
from submit.model.duplicates import AMENDING, UPDATING
from submit.model.finding import Finding
from submit.model.keys import EventKey
from submit.support.wording import listing

_WHOSE = ("party", "counterparty", "uti")
_FIGURE = re.compile(r"[-0-9.|]+").fullmatch
"""A number or a date."""


class StandIns:
    """For one file: what earlier ones have held."""

    def __init__(self, db: sa.Connection, source_id: int, today: date) -> None:
        self._db, self._source_id, self._today = db, source_id, today

    @functools.cached_property
    def _held(self) -> dict[bytes, list[FaultyRow]]:
        return held_rows(self._db, self._source_id)

    @functools.cached_property
    def _with_cells(self) -> set[int]:
        return {one.id for its in self._held.values() for one in its if one.cells}

    def _mended_by(self, row: Row, faulty: Mapping[bytes, list[FaultyRow]]) -> Iterator[FaultyRow]:
        for name in set(row.checked.notes.get(SETTLES, "").splitlines()) if faulty else ():
            for one in faulty.get(likeness_of_row(name), ()):
                if _may_mend(row, one, name) and (not name.startswith(UNDATED) or self._is_of_its_day(row, one)):
                    yield one

    def _is_of_its_day(self, row: Row, undated: FaultyRow) -> bool:
        """Only its figures tell a row whose date could not be read from another day's."""
        day = row.checked.notes.get(VALUED_ON) or str(row.key.event_date or date.max)
        is_later = undated.taken_on < self._today and str(undated.taken_on) <= day
        has_its_values = undated.cells.get(DAYS_VALUES) in (None, _cells(row).get(DAYS_VALUES))
        return has_its_values and not is_later and len(_changed(row, undated) - {"action"}) <= undated.errors

    def awaits(self, row: Row) -> bool:
        return any(self._mended_by(row, self._held))

    def rules_out(self, row: Row, failed: StoredReport) -> bool:
        """Whether it cannot repair this report: a stand-in for another row, or another line than the one it mends."""
        mended = {one.id for one in self._mended_by(row, self._held)}
        if SETTLES in row.checked.notes and failed.id in self._with_cells and failed.id not in mended:
            return True
        if not mended or failed.id in mended:
            return False
        return are_for_other_assets(load_reports(self._db, [failed.id])[failed.id], row.whole())

    def was_beside(self, row: Row, other: StoredReport) -> bool:
        """Whether it mends a row of the file that brought this report."""
        return any(one.source_id == other.source_id for one in self._mended_by(row, self._held))

    def overtaken(
        self,
        new: Sequence[Row],
        sequences: Mapping[EventKey, EventSequence],
        versions: Versions,
        in_table: Container[bytes],
    ) -> dict[Row, Finding]:
        """The reports that mend a row from before the last of their kind and day, and so would undo that."""
        last = {row: sequences[row.sequence_key].going for row in new if row.sequence_key in sequences}
        newer = {
            row: one
            for row, one in last.items()
            if one and row.key.action in UPDATING and CELLS in row.checked.notes and one.fingerprint not in in_table
        }
        closed = closed_rows(self._db, {row.trade.id for row in newer if row.key.action in AMENDING})
        return {
            row: mended_too_late(row, faulty.first_id, one)
            for row, one in newer.items()
            for among in ([self._held] if versions.may_follow(one) else [self._held, closed])
            for faulty in self._mended_by(row, among)
            if faulty.first_id < one.id
        }

    def amended_since(self, new: Sequence[Row]) -> dict[Row, Finding]:
        """A later day's row of a deal whose NEWT is held shows its terms of that day, which may be others."""
        return {
            row: changed_since(row, faulty.id, listing(sorted(figures), "and"))
            for row in new
            if row.key.action == "NEWT" and row.event.message.kind == "trade"
            for faulty in self._mended_by(row, self._held)
            if faulty.taken_on < self._today and len(changed := _changed(row, faulty)) > faulty.errors
            if (figures := [name for name in changed if _FIGURE(faulty.cells.get(name, ""))])
        }

    def priced_since(self, new: Sequence[Row]) -> dict[Row, Finding]:
        """An SFT's NEWT has its day's prices. Other cells have mended its errors, so those have moved by themselves."""
        return {
            row: priced_since(row, faulty.id)
            for row in new
            if row.key.action == "NEWT" and row.event.message.is_sft and not row.checked.notes.get(VALUED_ON)
            for faulty in self._mended_by(row, self._held)
            if faulty.taken_on < self._today and len(_changed(row, faulty)) >= faulty.errors
            if faulty.cells.get(DAYS_VALUES) not in (None, _cells(row).get(DAYS_VALUES))
        }

    def settle(self, rows: Sequence[Row]) -> list[int]:
        """Once they are recorded. Returns those whose place they take, even if they now name another trade."""
        mended = {row: list(self._mended_by(row, self._held)) for row in rows if row.id or not row.errors}
        standing_in = {row.id: row for row in mended if row.id and STANDS_FOR in row.checked.notes}
        add_faulty_rows(self._db, [self._as_stored(row, mended[row]) for row in standing_in.values()])
        settled = {one.id: one for its in mended.values() for one in its if one.id not in standing_in}
        for one in settled.values():
            self._held[one.likeness].remove(one)
        return sorted(settled)

    def _as_stored(self, row: Row, earlier: Sequence[FaultyRow]) -> FaultyRow:
        likeness = likeness_of_row(row.checked.notes[STANDS_FOR])
        first_id = min((one.first_id for one in earlier), default=row.id)
        return FaultyRow(row.id, likeness, first_id, self._source_id, self._today, _cells(row), len(row.errors))


def _cells(row: Row) -> dict[str, str]:
    return dict(json.loads(row.checked.notes.get(CELLS, "{}")))


def _changed(row: Row, faulty: FaultyRow) -> set[str]:
    old, new = faulty.cells, _cells(row)
    names = (old.keys() | new.keys()) - {SECURITIES, DAYS_VALUES} if old and new else set()
    return {name for name in names if old.get(name) != new.get(name)}


def _may_mend(row: Row, faulty: FaultyRow, name: str) -> bool:
    """Another amendment of that day, or another counterparty's deal, differs in more cells than had errors."""
    old, changed = faulty.cells, _changed(row, faulty)
    had, has = (set(cells.get(SECURITIES, "").split()) for cells in (old, _cells(row)))
    if had and has and had.isdisjoint(has):  # it is another line
        return False
    is_anothers = ANYONES in name or any(cell in changed and (cell in old or cell != "uti") for cell in _WHOSE)
    if not is_anothers and old.get("action") not in AMENDING:
        return True
    if STANDS_FOR in row.checked.notes and len(row.errors) >= faulty.errors:  # it may be no better, or another row
        return changed.isdisjoint(old)
    return len(changed) <= faulty.errors
