"""Check held reports again, since time, reference data, waivers, repairs and replies release them."""

import functools
from collections.abc import Mapping, Sequence
from datetime import datetime
from itertools import groupby

import sqlalchemy as sa

from submit.checking.pipeline import check_reports
from submit.config import Destination, Settings
from submit.intake import neighbours
from submit.intake.approving import APPROVAL, awaiting, seals_of
from submit.intake.doubting import doubt
from submit.intake.following import follow_register
from submit.intake.grounds import forget_released, take_changed
from submit.intake.order import Gate, is_margin
from submit.intake.pipeline import Pipeline
from submit.intake.rechecking import Terms, checks_for, may_pass_later
from submit.intake.requeue import OVERTAKEN, Comebacks, stop_what_must_not_go
from submit.intake.routing import NO_ROUTE
from submit.intake.row import Row
from submit.intake.stamping import restamped
from submit.ledger import queue
from submit.ledger.blanks import as_given
from submit.ledger.entries import entry_of, load_reports
from submit.ledger.queue import InLine
from submit.ledger.recording import Trades, complete_reports, errors_of, replace_remarks
from submit.ledger.schema import findings, reports
from submit.ledger.scope import in_scope, need_reports, need_whole_ledger
from submit.ledger.states import State
from submit.ledger.store import Ledger
from submit.ledger.transitions import hold, move, redirect, with_ids
from submit.model.rounding import round_decimals
from submit.parties.register import RegisterFile
from submit.support.clock import Clock
from submit.support.errors import ConfigError
from submit.support.steps import Stop, never

_PAGE = 1000


def recheck_held(settings: Settings, ledger: Ledger, clock: Clock, *, stop: Stop = never) -> int:
    """Every held report that may now fare otherwise, a page to a transaction. Returns how many are now queued."""
    if register := RegisterFile.of(settings):
        ledger.beside_intakes(lambda db: follow_register(db, register, clock().date()))
    with ledger.reading() as db:
        destinations = queue.destinations_with(db, State.HELD)

    def recheck(destination: str, after: InLine | None, db: sa.Connection) -> tuple[list[InLine], int]:
        rows = queue.page(db, State.HELD, destination, _PAGE, after)
        return rows, _release(db, settings, rows, clock(), changed_only=True) if rows else 0

    released = 0
    for destination in destinations:
        last = None
        while not stop():
            rows, number = ledger.beside_intakes(functools.partial(recheck, destination, last))
            if not rows:
                break
            last, released = rows[-1], released + number
    if destinations:
        with ledger.noting() as db:
            forget_released(db)
    return released


def release_waiting(db: sa.Connection, settings: Settings, destination: str, now: datetime) -> int:
    """Before files are built: check what came back out of abandoned files, and what is held for another's sake."""
    if returned := neighbours.out_of_abandoned_files(db, destination):
        need_whole_ledger(db)
        stop_what_must_not_go(db, returned, now)
    passing = sa.exists().where(findings.c.report_id == reports.c.id, findings.c.code.in_([OVERTAKEN, APPROVAL]))
    pages = queue.pages(db, State.HELD, destination, _PAGE, reports.c.waiting | passing, in_scope(db))
    return sum(_release(db, settings, rows, now) for rows in pages)


def _release(
    db: sa.Connection, settings: Settings, rows: Sequence[InLine], now: datetime, *, changed_only: bool = False
) -> int:
    need_reports(db, with_ids(db, [row.id for row in rows]))
    undecided = awaiting(db, [row.id for row in rows if row.waiting])  # they stay as the second person is shown them
    rows = [row for row in rows if row.id not in undecided]
    errors = errors_of(db, [row.id for row in rows if not row.waiting])
    hopeful = [row for row in rows if all(map(may_pass_later, errors.get(row.id, ())))]
    if changed_only:
        hopeful = take_changed(db, settings, hopeful, errors, now)
    # Those of one source share its terms, and each run sees what the one before has released.
    runs = groupby(hopeful, key=lambda row: (row.source_id, row.message))
    return sum(_release_run(db, settings, source_id, list(run), now) for (source_id, _), run in runs)


def _release_run(db: sa.Connection, settings: Settings, source_id: int, held: list[InLine], now: datetime) -> int:
    gate = Gate(db, {one.trade_id for one in held}, {one.trade_id for one in held if is_margin(one.message)})
    held = _without_idle_changes(db, _worth_checking(gate, held), now)
    if not held:
        return 0
    terms, checks = Terms.of_source(db, source_id), checks_for(db, settings, source_id, now)
    stored, trades = load_reports(db, [one.id for one in held]), Trades(db, ids=[one.trade_id for one in held])
    pipeline, before = Pipeline(db, settings, checks, terms, source_id), {one.id: one for one in held}
    given = as_given(db, stored)
    checked = check_reports([restamped(given[one.id], now) for one in held], checks, entry_of)
    rows = [
        Row(new, trades.with_id(old.trade_id), id=old.id, turn=old.turn) for old, new in zip(held, checked, strict=True)
    ]
    for row in rows:
        try:
            pipeline.route(row)
            if row.destination and not row.checked.blocked:
                _refuse_unchecked(settings.destination(row.destination), terms)
                pipeline.claim(row.destination)
        except ConfigError as error:  # it must not keep the others held
            row.checked.add([row.event.finding(NO_ROUTE, None, str(error))])
    complete = checks.completer(checks.context())
    filled = {row.id: round_decimals(complete(given[row.id])[0]) for row in rows if not row.checked.blocked}
    complete_reports(db, {id_: report for id_, report in filled.items() if report.values != stored[id_].values})
    rows = _without_copies(db, rows, now, checks.waivers)
    pipeline.decide(rows, gate)
    trades.save()
    doubt(db, checks, rows, set())
    replace_remarks(db, {row.id: pipeline.remarks(row) for row in rows})
    return _record(db, before, rows, now)


def _refuse_unchecked(destination: Destination, terms: Terms) -> None:
    if destination.production and not terms.rules:
        raise ConfigError(f"This was taken in under --no-rules, so it cannot go to {destination.name}. Send it again.")


def _worth_checking(gate: Gate, rows: list[InLine]) -> list[InLine]:
    """Leave out those that wait for a report that is not among these."""
    chosen: dict[int, InLine] = {}
    for row in rows:
        blocker = gate.blocker(row.trade_id, row.action, row.turn)
        shut = gate.is_uncovered(row.trade_id) or (blocker is not None and blocker.id not in chosen)
        if not (row.waiting and shut):
            chosen[row.id] = row
    return list(chosen.values())


def _without_idle_changes(db: sa.Connection, rows: list[InLine], now: datetime) -> list[InLine]:
    """A change back waits on, until the value before it has been repaired or withdrawn."""
    waiting = neighbours.by_id(db, [row.id for row in rows if row.waiting])
    comebacks = Comebacks(db, waiting, now)
    idle = {one.id for one in waiting if comebacks.has_nothing_to_change_back(one)}
    return [row for row in rows if row.id not in idle]


def _without_copies(db: sa.Connection, rows: list[Row], now: datetime, waivers: Mapping[str, str]) -> list[Row]:
    """While a report was held, its very values may have gone in another, or newer ones."""
    free = {row.id: row for row in rows if not row.checked.blocked}
    batch = [one._replace(state=State.QUEUED) for one in neighbours.by_id(db, free)]
    comebacks = Comebacks(db, batch, now)
    copies = set(comebacks.close_copies(batch))
    approved = seals_of(db, free)  # with its waivers, or it could never override a newer report
    for report in batch:
        row = free[report.id]
        row.resend = report.resend
        if report.id not in copies and (finding := comebacks.objection(report)):
            row.checked.add([finding], waivers if report.id in approved else None)
    move(db, copies, State.REPLACED, now)
    return [row for row in rows if row.id not in copies]


def _record(db: sa.Connection, before: dict[int, InLine], rows: list[Row], now: datetime) -> int:
    for row in rows:
        if row.destination and row.destination != before[row.id].destination:
            redirect(db, row.id, row.destination)
        if row.turn != before[row.id].turn:
            db.execute(reports.update().where(reports.c.id == row.id).values(turn=row.turn))
    held = [row for row in rows if row.state == State.HELD]
    for waiting in (True, False):
        changed = [row.id for row in held if row.waiting == waiting != before[row.id].waiting]
        hold(db, changed, now, waiting=waiting)
    return move(db, [row.id for row in rows if row.state == State.QUEUED], State.QUEUED, now)
