"""A report that is held for a date or time in the future goes by itself once that has come.

It must not if its table has been mended since, and no longer has the row: the date was probably a slip.
"""

from collections.abc import Collection

import sqlalchemy as sa

from submit.intake.grounds import passes_with_time
from submit.intake.requeue import OUTDATED
from submit.ledger.bulk import among, chunks
from submit.ledger.entries import load_reports
from submit.ledger.recording import Remark, errors_of, replace_remarks
from submit.ledger.schema import reports
from submit.ledger.scope import need_reports
from submit.ledger.states import State
from submit.ledger.transitions import with_ids
from submit.model.finding import Finding


def keep_dropped_rows_held(db: sa.Connection, source_id: int, versions: Collection[int]) -> list[Finding]:
    """Those of `versions`, which this source may have replaced, and those that it gives with an earlier date."""
    c, mine, told = reports.c, reports.alias().c, []
    same_event = mine.trade_id == c.trade_id, mine.action == c.action, mine.event_date < c.event_date
    is_redated = sa.exists().where(*same_event, mine.source_id + 0 == source_id)
    held = sa.select(c.id).where(c.state == State.HELD.value, ~c.waiting, c.source_id + 0 != source_id)
    suspects = held.where(among(db, c.source_id + 0, sorted(versions)) | ((c.event_date > c.taken_on) & is_redated))
    for ids in chunks(db.scalars(suspects).all()):
        errors = {id_: its for id_, its in errors_of(db, ids).items() if all(one.code != OUTDATED for one in its)}
        errors = {id_: its for id_, its in errors.items() if any(passes_with_time(one.code) for one in its)}
        if errors:
            need_reports(db, with_ids(db, list(errors)))
        for id_, report in load_reports(db, errors).items():
            text = (
                f"Report {id_} was held for a date or time to come, and a later table lacks it or redates it. So it "
                "will not go by itself. Close it with `submit withdraw` or, once that time has come, send its row "
                f"again with --waive {OUTDATED}."
            )
            replace_remarks(db, {id_: [*map(Remark, [*errors[id_], Finding(OUTDATED, text)])]})
            told.append(report.finding(OUTDATED, None, text, "warning"))
    return told
