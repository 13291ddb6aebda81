"""A report that is held for a time in the future, or waits behind another, goes by itself in the end.

It must not if its table has been mended since, and no longer has the row: it was probably a slip.
"""

from collections.abc import Collection, Container, Mapping, Sequence
from datetime import datetime

import sqlalchemy as sa

from submit.intake.grounds import passes_with_time
from submit.intake.order import WAITING
from submit.intake.requeue import OUTDATED
from submit.ledger.bulk import among, chunks
from submit.ledger.entries import load_reports
from submit.ledger.recording import Remark, errors_of, replace_remarks
from submit.ledger.schema import reports
from submit.ledger.scope import need_reports
from submit.ledger.states import State
from submit.ledger.transitions import hold, with_ids
from submit.model.finding import Finding

_NOT_DUE = (
    "was held for a date or time to come, and a later table lacks it or redates it. So it will not go by itself. "
    f"Close it with `submit withdraw` or, once that time has come, send its row again with --waive {OUTDATED}."
)
_WAITED = (
    "waited behind another, and its row has since been changed or taken out of the table. So it will not go by "
    f"itself. Close it with `submit withdraw`, or export it with `submit rejected --out` and send that with "
    f"--waive {OUTDATED}."
)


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
        told += _stop(db, errors, _NOT_DUE)
    return told


def hold_dropped_waiting_rows(
    db: sa.Connection,
    source_id: int,
    versions: Collection[int],
    exported: Mapping[int, int],
    kept: Container[int],
    now: datetime,
) -> list[Finding]:
    """Those of `versions`, and for each trade those up to the last one `exported`, unless the table has `kept` them."""
    if not (versions or exported):
        return []
    c, mine, told = reports.c, reports.alias().c, []
    same_kind = mine.trade_id == c.trade_id, mine.action == c.action, mine.event_date > c.event_date
    has_moved_on = sa.exists().where(*same_kind, mine.source_id + 0 == source_id)  # it is a later day's table
    waiting = sa.select(c.id, c.trade_id, c.source_id, has_moved_on).where(c.state == State.HELD.value, c.waiting)
    dropped = [
        id_
        for id_, trade_id, its_source, is_old in db.execute(waiting.where(c.source_id + 0 != source_id))
        if id_ not in kept and (id_ <= exported.get(trade_id, 0) or (its_source in versions and not is_old))
    ]
    for chunk in chunks(dropped):
        ids = [id_ for id_, errors in errors_of(db, chunk).items() if any(one.code == WAITING for one in errors)]
        hold(db, ids, now, waiting=False)
        told += _stop(db, dict.fromkeys(ids, ()), _WAITED)
    return told


def _stop(db: sa.Connection, errors: Mapping[int, Sequence[Finding]], why: str) -> list[Finding]:
    """Each report keeps its `errors`, and gets one that only a person can lift."""
    texts = {id_: f"Report {id_} {why}" for id_ in errors}
    replace_remarks(db, {id_: [*map(Remark, [*errors[id_], Finding(OUTDATED, text)])] for id_, text in texts.items()})
    return [report.finding(OUTDATED, None, texts[id_], "warning") for id_, report in load_reports(db, errors).items()]
