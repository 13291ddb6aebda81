"""A table's last word on a sequence repeats a report that a newer one has overruled.

Either the table is old, or the value has changed back. To send the one would undo the newer report, and to drop
the other would leave a wrong value standing. So the row is held unless something shows which it is.
"""

from collections.abc import Container
from enum import Enum, auto

import sqlalchemy as sa

from submit.intake.provenance import Provenance
from submit.intake.row import Overruled, Row
from submit.intake.sequences import EventSequence, is_going
from submit.intake.times import is_after, is_before
from submit.intake.versions import Versions
from submit.ledger.history import StoredReport
from submit.ledger.schema import reports
from submit.ledger.sources import is_import
from submit.ledger.states import State
from submit.model.duplicates import UNDOING
from submit.model.finding import Finding
from submit.model.lifecycle import event_name

OLD_OR_NEW = "SUBMIT-OLD-OR-NEW"
_DECIDE = (
    "If it is old, close it with `submit withdraw`. If it holds now, send this row alone with --again. "
    "`submit rejected --out` gives it as a table."
)
_ONLY_ONE = (
    "and a repository would keep only this one. If they are lines of one report, put both in this row: add amounts "
    "up, and put | between the lines of a field that repeats. If this row is the whole, send it alone with --again. "
    "`submit rejected --out` gives it as a table."
)
STILL_STANDS, UNDER_ANOTHER_UTI = "and that still stands", "is open under another UTI"
LEADING_ZEROS = "A spreadsheet drops leading zeros"
_SORTED = "The table may be sorted newest first: reporting timestamps would tell."


class Age(Enum):
    OLD = auto()
    NEW = auto()
    UNKNOWN = auto()


class Evidence:
    """What one file shows of its own age."""

    def __init__(self, db: sa.Connection, file: Provenance, versions: Versions) -> None:
        self._db, self._same_bytes, self._versions = db, file.same_bytes, versions
        self.retells = False
        """Whether it surely repeats or repairs a report."""
        self.rows = self.overruled = 0
        """How many rows it has had so far, and how many of those repeat an overruled report."""

    def age(self, row: Row, overruled: Overruled, *, retells_opening: bool) -> Age:
        db, twin, newer = self._db, overruled.twin, overruled.newer
        if is_before(db, row, newer.id):
            return Age.OLD
        if retells_opening and self._is_unedited(row, overruled):
            return Age.OLD
        if newer.action == "CORR" and self._versions.has_not_caught_up(row, twin, newer):
            return Age.OLD
        # An imported file has not the name, nor the other rows, of the table that it was made from.
        if self.retells or any(is_import(db, one.source_id) for one in (twin, newer)):
            return Age.UNKNOWN
        # With no values of its own, each of a day's is written just like the last.
        if twin.action in UNDOING and self.rows == 1 and twin.event_date == newer.event_date:
            return Age.NEW
        is_familiar = self._same_bytes or self._versions.has_the_name_of(twin) or self.overruled > 1
        return Age.UNKNOWN if is_familiar or _may_have_grown(db, row, twin, self.rows) else Age.NEW

    def edited_since(
        self, row: Row, sequence: EventSequence, newer: StoredReport, in_batch: Container[bytes]
    ) -> Finding | None:
        """A new row is the latest event, unless it is the morning's row, edited after another file overruled that."""
        if self._versions.has_the_name_of(newer) or newer.source_id in self._versions.retold:
            return None
        told = sequence.told.progress.seen
        own = sorted(filter(self._versions.may_follow, sequence.reports), key=lambda one: one.id)
        gone = [one for one in own if one.fingerprint not in told and one.fingerprint not in in_batch]
        # A repair table shares rows with every table that it mends, and has others that were never in this one.
        is_named = self._versions.has_the_name_of
        gone = [one for one in gone if one.turn == one.id or one.row == row.place[1] or is_named(one)]
        # A failed row that an earlier version had already mended is no sign of an edit.
        is_fresh = bool(gone) and gone[-1].source_id == own[-1].source_id
        old = next((one for one in gone if one.id < newer.id and (is_fresh or is_going(one))), None)
        if not old or newer.fingerprint in told or newer.fingerprint in in_batch or is_after(self._db, row, newer.id):
            return None
        text = f"This row has taken the place of report {old.id} in its table, and would overrule {_named(newer)}."
        return row.event.finding(OLD_OR_NEW, None, f"{text} {_DECIDE}")

    def _is_unedited(self, row: Row, overruled: Overruled) -> bool:
        """Whether the row is an entry in a log of events, and not one that is edited in place."""
        mine, newer = row.place[1] or 0, overruled.newer
        if self._versions.has_the_name_of(newer):
            # Only an earlier version of a growing file lacks what came further down.
            return bool(self._same_bytes) and (newer.row or 0) > mine
        return newer.row != mine and (bool(self._same_bytes) or mine in overruled.rows)


def _may_have_grown(db: sa.Connection, row: Row, twin: StoredReport, rows: int) -> bool:
    """Whether this may be the file that brought the twin, under a new name and with its other rows added or mended."""
    if twin.row != row.place[1]:
        return False
    c = reports.c
    others = sa.select(c.id).where(c.source_id == twin.source_id, c.id != twin.id).limit(1)
    if db.scalar(others.where(c.state + "" != State.REPLACED, c.state + "" != State.HELD)):
        return False  # it would repeat that report too
    return rows > 1 or bool(db.scalar(others))


def changed_back(row: Row, overruled: Overruled) -> Finding:
    text = f"This row repeats report {overruled.twin.id}, which {_named(overruled.newer)} has overruled since."
    return row.event.finding(OLD_OR_NEW, None, f"{text} {_DECIDE}")


def overwritten_above(row: Row, twin: StoredReport, newer: Row | StoredReport) -> Finding:
    action, number = (newer.key.action, newer.event.row) if isinstance(newer, Row) else (newer.action, newer.row)
    text = f"This row repeats report {twin.id}, which the {action} in row {number} overrules."
    return row.event.finding(OLD_OR_NEW, None, f"{text} {_SORTED} {_DECIDE}")


def pushed_down(row: Row, twin: StoredReport) -> Finding:
    text = f"This row repeats report {twin.id}, and would overrule a new row above it."
    return row.event.finding(OLD_OR_NEW, None, f"{text} {_SORTED} {_DECIDE}")


def meant_anew(row: Row, closed: StoredReport, why: str) -> Finding:
    return row.event.finding(OLD_OR_NEW, None, f"This row repeats report {closed.id}, which {why}. {_DECIDE}")


def mended_too_late(row: Row, faulty_id: int, newer: StoredReport) -> Finding:
    text = f"This row seems to mend report {faulty_id}, and would overrule {_named(newer)}, which came after that."
    return row.event.finding(OLD_OR_NEW, None, f"{text} {_DECIDE}")


def changed_since(row: Row, faulty_id: int, figures: str) -> Finding:
    text = (
        f"This row mends report {faulty_id}, and also changes {figures}. If the deal has been "
        "amended since, give its first terms here, and the amendment a MODI's row. If these were its terms from the "
        "start, send this row alone with --again."
    )
    return row.event.finding(OLD_OR_NEW, None, text)


def priced_since(row: Row, faulty_id: int) -> Finding:
    text = (
        f"This row mends report {faulty_id}, and also has other prices or collateral. A new SFT's go under its trade "
        "date. Put that day's back, and give later ones a row with an action. If these are that day's, say so in "
        "valued_at."
    )
    return row.event.finding(OLD_OR_NEW, None, text)


def one_line_of_two(row: Row, other: StoredReport) -> Finding:
    return row.event.finding(OLD_OR_NEW, None, f"Its table also gave {_named(other)}, {_ONLY_ONE}")


def other_assets(row: Row, other: StoredReport) -> Finding:
    text = f"Another table gave {_named(other)}, for other assets than this row's, {_ONLY_ONE}"
    return row.event.finding(OLD_OR_NEW, None, text)


def is_about_order(objection: Finding) -> bool:
    """Then the same table, with the newer report above the row, does not answer it."""
    return _SORTED in objection.message


def is_about_its_key(objection: Finding) -> bool:
    """Then no other values answer it, as long as the row is of that trade and day."""
    return any(words in objection.message for words in (STILL_STANDS, UNDER_ANOTHER_UTI, LEADING_ZEROS))


def read_anew(row: Row, own: StoredReport, newer: StoredReport | None = None) -> Finding:
    text = f"This row of this very file became report {own.id}, and now reads with other values."
    if newer:
        text += f" It would overrule {_named(newer)}, which came after it."
    return row.event.finding(OLD_OR_NEW, None, f"{text} {_DECIDE}")


def _named(report: StoredReport) -> str:
    return f"the {event_name(report.action, report.event_date)} (report {report.id})"
