"""What a held report's verdict rests on. While none of it changes, checking the report again would change nothing."""

import functools
import hashlib
from collections.abc import Mapping, Sequence
from datetime import datetime
from importlib.metadata import version
from pathlib import Path

import sqlalchemy as sa

from submit.catalogue import load_message
from submit.checking.pipeline import OF_THE_REGISTER
from submit.config import Settings
from submit.ledger.bulk import among, insert_many, rows_in
from submit.ledger.queue import InLine
from submit.ledger.schema import day_counts, reports, trades
from submit.ledger.schema.rechecks import rechecks
from submit.ledger.states import State
from submit.model.finding import Finding
from submit.rules.rulebook import all_rules


def _digest(*facts: object) -> bytes:
    return hashlib.blake2b(repr(facts).encode(errors="replace"), digest_size=16).digest()


def _edition(path: Path) -> tuple[object, ...]:
    try:
        found = path.stat()
    except OSError:
        return ()
    return path.name, found.st_ino, found.st_ctime_ns, found.st_mtime_ns, found.st_size


def _surroundings(settings: Settings, now: datetime) -> bytes:
    """Waivers, mandates and the age of a list all go by the day."""
    files = [*sorted(settings.reference.dir.glob("*.db")), settings.parties.file, *settings.schemas.values()]
    return _digest(version("trade-submit"), settings, now.date(), [_edition(file) for file in files if file])


@functools.cache
def passes_with_time(code: str) -> bool:
    """Whether the rule compares a date or a time with the present, or with the stamp."""
    if (rule := all_rules().get(code)) is None:
        return False
    stamp = rule.message.roles.timestamp
    return "clock" in rule.needs or any(stamp in clause.reads for clause in rule.clauses)


def _goes_by_the_clock(code: str) -> bool:
    """Whether it can pass later in the same day."""
    return passes_with_time(code) and (rule := all_rules()[code]).message.fields[rule.field].type == "datetime"


def _looks_at_other_trades(row: InLine, errors: Sequence[Finding]) -> bool:
    """Margin is judged by the trades that it covers, and an SFT by its other side."""
    codes = (error.code for error in errors if error.code not in OF_THE_REGISTER)
    return not load_message(row.message).is_derivative and any(
        code not in all_rules() or "history" in all_rules()[code].needs for code in codes
    )


def _whole_ledger(db: sa.Connection) -> bytes:
    counts = db.execute(sa.select(day_counts).order_by(*day_counts.primary_key)).all()
    return _digest(db.scalar(sa.select(sa.func.max(reports.c.id))), counts)


def _trades(db: sa.Connection, ids: set[int]) -> dict[int, bytes]:
    """Each new report of a trade adds to the count, and each change of state to the steps."""
    c = reports.c
    query = sa.select(c.trade_id, sa.func.count(), sa.func.sum(c.step)).group_by(c.trade_id)
    moves = {row[0]: tuple(row) for row in rows_in(db, query, c.trade_id, ids)}
    return {row.id: _digest(tuple(row), moves[row.id]) for row in rows_in(db, sa.select(trades), trades.c.id, ids)}


def take_changed(
    db: sa.Connection,
    settings: Settings,
    rows: Sequence[InLine],
    errors: Mapping[int, Sequence[Finding]],
    now: datetime,
) -> list[InLine]:
    """Those whose grounds have changed. The caller checks them in this transaction, which records the new grounds.

    A report that only waits for another is always among them: its gate is quick to ask.
    """
    faulty = [row for row in rows if not row.waiting]
    surroundings, own = _surroundings(settings, now), _trades(db, {row.trade_id for row in faulty})
    whole_ledger = functools.cache(lambda: _whole_ledger(db))
    known = dict(rows_in(db, sa.select(rechecks), rechecks.c.report_id, [row.id for row in faulty]))
    changed = {}
    for row in faulty:
        found = errors.get(row.id, ())
        others = _looks_at_other_trades(row, found) and whole_ledger()
        moment = any(_goes_by_the_clock(error.code) for error in found) and now
        if (grounds := _digest(surroundings, own[row.trade_id], others, moment)) != known.get(row.id):
            changed[row.id] = grounds
    if changed:
        db.execute(rechecks.delete().where(among(db, rechecks.c.report_id, list(changed))))
        insert_many(db, rechecks, "report_id grounds", list(changed.items()))
    return [row for row in rows if row.waiting or row.id in changed]


def forget_released(db: sa.Connection) -> None:
    state = sa.select(reports.c.state).where(reports.c.id == rechecks.c.report_id).scalar_subquery()
    db.execute(rechecks.delete().where(state != State.HELD.value))
