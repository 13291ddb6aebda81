"""A report that is held for a date or time in the future goes by itself once that has come.

It must not if its table has been mended since, and no longer has the row: the date was probably a slip.
"""

from collections.abc import Collection

import sqlalchemy as sa

from submit.intake.grounds import passes_with_time
from submit.intake.requeue import OUTDATED
from submit.ledger.bulk import chunks, rows_in
from submit.ledger.entries import load_reports
from submit.ledger.recording import Remark, errors_of, replace_remarks
from submit.ledger.schema import reports
from submit.ledger.scope import need_reports
from submit.ledger.states import State
from submit.ledger.transitions import with_ids
from submit.model.finding import Finding


def keep_dropped_rows_held(db: sa.Connection, versions: Collection[int]) -> list[Finding]:
    """`versions` are the sources that a table has just replaced. Returns a warning for each row that it has dropped."""
    c, told = reports.c, []
    query = sa.select(c.id).where(c.state == State.HELD.value, ~c.waiting)
    for ids in chunks([id_ for (id_,) in rows_in(db, query, c.source_id + 0, versions)]):
        errors = {id_: its for id_, its in errors_of(db, ids).items() if all(one.code != OUTDATED for one in its)}
        errors = {id_: its for id_, its in errors.items() if any(passes_with_time(one.code) for one in its)}
        if errors:
            need_reports(db, with_ids(db, list(errors)))
        for id_, report in load_reports(db, errors).items():
            text = (
                f"Report {id_} was held for a date or time to come, and a later version of its table lacks it. So it "
                "will not go by itself. Close it with `submit withdraw` or, once that time has come, send its row "
                f"again with --waive {OUTDATED}."
            )
            replace_remarks(db, {id_: [*map(Remark, [*errors[id_], Finding(OUTDATED, text)])]})
            told.append(report.finding(OUTDATED, None, text, "warning"))
    return told
