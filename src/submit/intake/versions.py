"""Which earlier files a table is a later version of: grown, mended, sorted, or saved under another name.

Nothing states it, so there are two degrees. A table may follow any file whose name it has, or one of whose rows.
It is a likely version if it has a row in its place, several anywhere, or one and the name.
"""

from collections import Counter
from collections.abc import Sequence

import sqlalchemy as sa

from submit.intake.provenance import Provenance
from submit.intake.row import Row
from submit.intake.sequences import is_going
from submit.ledger.history import StoredReport, in_state
from submit.ledger.schema import reports
from submit.ledger.states import STANDING


class Versions:
    """For one file. It learns more with each batch."""

    def __init__(self, db: sa.Connection, file: Provenance) -> None:
        self._db, self._file = db, file
        self.retold: set[int] = set()
        """The files that have one of its rows in the same place."""
        self.shared = Counter[int]()
        """How many of its rows each earlier file has, in whatever place."""
        self.repeats = 0
        """How many of its rows an earlier report has."""
        self._has_what_went = False
        self._mended: set[int] = set()

    def note(self, row: Row, earlier: Sequence[StoredReport]) -> None:
        """`earlier` are the reports of the row's sequence."""
        alike = [one for one in earlier if one.fingerprint == row.event.fingerprint]
        if alike and row.may_be_of_any_trade:  # two trades' ends are alike once their UTIs are gone
            alike = [one for one in alike if self.has_the_name_of(one) and one.row == row.place[1]]
        self.repeats += bool(alike)
        self._has_what_went |= any(map(is_going, alike))
        self.shared.update({one.source_id for one in alike})
        self.retold.update(one.source_id for one in alike if one.row == row.place[1])

    def note_repair(self, failed: StoredReport) -> None:
        if self.has_the_name_of(failed):
            self._mended.add(failed.source_id)

    @property
    def possible(self) -> set[int]:
        return {*self._file.same_name, *self.shared} - {self._file.source_id}

    @property
    def likely(self) -> set[int]:
        by_count = {one for one, rows in self.shared.items() if rows > 1 or one in self._file.same_name}
        return (self.retold | by_count) - {self._file.source_id}

    def mended_whole(self) -> set[int]:
        """Those of its name that it mends, and that had no good row by which it could be known again."""
        went = sa.select(reports.c.id).where(in_state(STANDING)).limit(1)
        return {one for one in self._mended if not self._db.scalar(went.where(reports.c.source_id == one))}

    def has_the_name_of(self, report: StoredReport) -> bool:
        return report.source_id in self._file.same_name

    def may_follow(self, report: StoredReport) -> bool:
        """Whether it may be a later version of the file that brought this report."""
        return self.has_the_name_of(report) or report.source_id in self.shared

    def may_still_have(self, closed: StoredReport) -> bool:
        """Whether a row that repeats this report may simply have stayed in an old table."""
        return self._file.seen_before or self.has_the_name_of(closed) or self._has_what_went

    def has_not_caught_up(self, row: Row, old: StoredReport, newer: StoredReport) -> bool:
        """Whether it is the table of `old` again, with that row in its place, and `newer` came from elsewhere."""
        return old.row == row.place[1] and not self.may_follow(newer) and self.has_grown_from(old)

    def has_grown_from(self, twin: StoredReport) -> bool:
        """Whether it has other rows of the file that brought this report or, if that had no others, its name."""
        if self.shared[twin.source_id] > 1:
            return True
        others = sa.select(reports.c.id).where(reports.c.source_id == twin.source_id, reports.c.id != twin.id)
        return self.has_the_name_of(twin) and not self._db.scalar(others.limit(1))
