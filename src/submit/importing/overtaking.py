"""Stop the reports that were waiting here, and that imported files show to have gone or to be out of date.

A ledger that was restored from a backup imports the files that went after its own.
"""

from collections import defaultdict
from collections.abc import Iterator
from datetime import date
from typing import Any

import sqlalchemy as sa

from submit.importing import records
from submit.importing.job import Job
from submit.intake import neighbours
from submit.intake.requeue import Comebacks, stop_what_must_not_go
from submit.ledger import files
from submit.ledger.bulk import chunks, rows_in, update_many
from submit.ledger.decisions import decide
from submit.ledger.history import LIFECYCLE_ACTIONS, in_state
from submit.ledger.schema import files as file_table
from submit.ledger.schema import reports, sendings, sources
from submit.ledger.schema.imports import imported_reports
from submit.ledger.states import REPAIRABLE, STANDING, FileState, State
from submit.ledger.trades import sum_up
from submit.ledger.transitions import move
from submit.model.duplicates import Progress, repeated
from submit.model.lifecycle import OPENING, is_dated_by_its_stamp
from submit.support.wording import count

SENT_LATER = "An imported file shows that its reports went in a later file."
_UNSENT = (State.QUEUED, *REPAIRABLE)


def stop_what_has_gone(job: Job, first_id: int) -> None:
    """The reports of this import have the ids from `first_id` on."""
    db, now = job.db, job.now
    mine: list[Any] = []
    copies: set[int] = set()
    for trade_ids in chunks(_shared_trades(db, first_id)):
        theirs = _by_trade(db, _THEIRS.where(reports.c.id >= first_id), trade_ids)
        days = [one.event_date for found in theirs.values() for one in found if one.event_date]
        recent = reports.c.action.in_(LIFECYCLE_ACTIONS) | (reports.c.event_date >= min(days, default=date.max))
        ours = _by_trade(db, _OURS.where(recent | in_state(_UNSENT)), trade_ids)
        turns = [place for id_ in trade_ids for place in _turns(ours[id_], theirs[id_], copies)]
        update_many(db, reports, "turn", turns)
        sum_up(db, trade_ids)
        mine += [one for id_ in trade_ids for one in ours[id_] if one.state in _UNSENT]
    gone = [one for one in mine if one.id in copies]
    unsent = file_table.c.state.in_([FileState.BUILT, FileState.RENAMING])
    given_up = {one.file_id for one in gone}
    for file in files.find_files(db, unsent):
        if file.id in given_up:
            files.abandon(db, file, now, SENT_LATER)
    if gone:
        decision = decide(db, "withdraw", "import", "An imported file shows that the report has been sent.", now)
        move(db, [one.id for one in gone], State.WITHDRAWN, now, decision_id=decision)
        job.warn(f"The imported files hold {count(len(gone), 'report')} waiting to go here. Now withdrawn.")
    rest = [one for one in mine if one.state == State.QUEUED and one.id not in copies]
    _rebuild_if_overtaken(job, rest)
    filed = {file.id for file in files.find_files(db, unsent)}
    # A NEWT of a trade that the imported files have opened is left to the history rules, which name the rule.
    free = [one.id for one in rest if one.file_id not in filed and one.action not in OPENING]
    if held := stop_what_must_not_go(db, free, now).held:
        job.warn(f"{count(len(held), 'report')} queued here would override a newer one that was imported. Now held.")


def _rebuild_if_overtaken(job: Job, queued: list[Any]) -> None:
    """A file that provably never arrived must not carry an old report past a newer one."""
    db, opened = job.db, set(records.overtaken(job.db, or_in_a_built_file=True))
    for file in files.find_files(db, file_table.c.state == FileState.BUILT):
        batch = neighbours.by_id(db, [one.id for one in queued if one.file_id == file.id])
        reopens = not opened.isdisjoint(files.reports_in(db, file.id))
        if reopens or any(map(Comebacks(db, batch, job.now).overridden_by, batch)):
            files.abandon(db, file, job.now, "An imported file has a newer report of one of its trades.")


def _shared_trades(db: sa.Connection, first_id: int) -> list[int]:
    """Those of this import that have reports of our own too."""
    ours = reports.alias()
    has_ours = sa.exists().where(ours.c.trade_id == reports.c.trade_id, ours.c.taken_on.is_not(None))
    return sorted(db.scalars(sa.select(reports.c.trade_id).where(reports.c.id >= first_id, has_ours).distinct()))


_FACTS = reports.c["id", "trade_id", "message", "action", "event_date", "fingerprint", "turn", "state", "file_id"]
_OURS = (
    sa.select(*_FACTS, sources.c.taken_at, sendings.c.stamp)
    .select_from(reports)
    .join(sources, sources.c.id == reports.c.source_id)
    .outerjoin(sendings, (sendings.c.report_id == reports.c.id) & (sendings.c.file_id == reports.c.file_id))
    .where(reports.c.taken_on.is_not(None), in_state([*STANDING, *REPAIRABLE]))
    .order_by(reports.c.turn, reports.c.id)
)
_THEIRS = (
    sa.select(*_FACTS, imported_reports.c.stamp)
    .join(imported_reports, imported_reports.c.report_id == reports.c.id)
    .where(imported_reports.c.sent, in_state([*STANDING, State.WITHDRAWN]))
    .order_by(imported_reports.c.stamp, reports.c.id)
)


def _by_trade(db: sa.Connection, query: Any, trade_ids: list[int]) -> defaultdict[int, list[Any]]:
    found = defaultdict(list)
    for row in rows_in(db, query, reports.c.trade_id, trade_ids):
        found[row.trade_id].append(row)
    return found


def _turns(ours: list[Any], theirs: list[Any], copies: set[int]) -> Iterator[tuple[int, int]]:
    """A turn for each imported report: that of the one report of ours that it copies, or else after what it follows."""
    unclaimed = [one for one in ours if one.state in (*_UNSENT, State.IN_DOUBT)]
    unclaimed.sort(key=lambda one: one.state in REPAIRABLE)  # of two alike, the one that was on its way has gone
    floor: list[int] = []
    for report in theirs:
        if report.state == State.WITHDRAWN:  # it was rejected, so it stops nothing, but a table may tell it again
            if before := [*floor, *_turns_before(ours, report)]:
                yield max(before), report.id
            continue
        place = repeated(report.fingerprint, [_as_sent(one, report) for one in unclaimed], Progress())
        if place is not None:
            original = unclaimed.pop(place)
            copies.add(original.id)
            floor.append(original.turn)
        elif report.action not in OPENING:
            floor += _turns_before(ours, report)
        if floor:
            floor = [max(floor)]
            yield floor[0], report.id


def _turns_before(ours: list[Any], theirs: Any) -> list[int]:
    return [one.turn for one in ours if max(one.taken_at, one.stamp or one.taken_at) <= theirs.stamp]


def _as_sent(ours: Any, theirs: Any) -> bytes:
    """An EROR or REVI went with the date of its sending, where ours keeps the one that its row gave."""
    redated = ours.action == theirs.action and is_dated_by_its_stamp(ours.message, ours.action)
    return bytes(theirs.fingerprint if redated and theirs.stamp >= ours.taken_at else ours.fingerprint)
