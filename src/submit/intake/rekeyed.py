"""A row that has gone, and comes again in its place with another UTI, party, portfolio or date.

The first was probably a slip, and the report that it made still stands for a trade or a day that it was not meant for.
"""

from collections import defaultdict
from collections.abc import Collection, Container, Sequence
from datetime import date, timedelta

import sqlalchemy as sa

from submit.intake import neighbours
from submit.intake.links import changed_fields
from submit.intake.overruled import OLD_OR_NEW, STILL_STANDS
from submit.intake.row import Row
from submit.intake.sequences import is_going
from submit.ledger import history
from submit.ledger.entries import identity_keys, load_reports
from submit.ledger.history import StoredReport
from submit.ledger.schema import reports
from submit.model.duplicates import AMENDING
from submit.model.finding import Finding
from submit.model.keys import trade_key
from submit.model.lifecycle import ENDING, event_name
from submit.model.report import Report

_EVENTS = sorted({"MODI", *ENDING})
_PUTTING_RIGHT = ("CORR", "EROR", "REVI")


def strays(
    db: sa.Connection,
    rows: Sequence[Row],
    versions: Collection[int],
    namesake: int | None,
    in_table: Container[bytes],
    *,
    whole: Sequence[Row],
) -> dict[Row, Finding]:
    """`rows` are new. `versions` have other rows of their table, and the `namesake` last had its name.

    `whole` is all of the table's rows, or none if it has more than are at hand.
    """
    suspects = _in_their_places(db, rows, versions, in_table)
    amending = [row for row in rows if row.key.action in AMENDING]
    by_name = _in_their_places(db, amending, [namesake] if namesake else [], in_table)
    redated = suspects | {row: old for row, old in by_name.items() if _is_soon_after(row, old)}
    found = {row: old for row, old in redated.items() if _is_dated_earlier(row, old)}
    found |= _events_of_another_trade(db, rows, versions, in_table, whole) if whole else {}
    suspects = {row: old for row, old in suspects.items() if _has_another_key(row, old)}
    stored = load_reports(db, [old.id for old in (*suspects.values(), *found.values())])
    for row, old in suspects.items():
        if changed_fields(stored[old.id], row.whole()) <= set(identity_keys(row.event.message)):
            found[row] = old
    standing = {row: old for row, old in found.items() if not (old.waiting or _is_put_right(db, old))}
    return {row: _still_stands(row, old, stored[old.id]) for row, old in standing.items()}


def _in_their_places(
    db: sa.Connection, rows: Sequence[Row], sources: Collection[int], in_table: Container[bytes]
) -> dict[Row, StoredReport]:
    """The report of the same action type that each row's place gave, if the table has it no longer."""
    before = history.from_sources(db, sorted(sources), [row.place[1] for row in rows]) if sources else {}
    pairs = ((row, old) for row in rows if (old := before.get(row.place)) and old.fingerprint not in in_table)
    return {
        row: old
        for row, old in pairs
        if is_going(old) and (old.message, old.action) == (row.event.message.name, row.key.action)
    }


def _events_of_another_trade(
    db: sa.Connection, rows: Sequence[Row], sources: Collection[int], in_table: Container[bytes], whole: Sequence[Row]
) -> dict[Row, StoredReport]:
    """A change or an end that the table has lost, for each new one of that kind and day, wherever it stands."""
    events = [row for row in rows if row.key.action in _EVENTS]
    if not (events and sources):
        return {}
    query = history.STORED_REPORTS.where(reports.c.source_id.in_(sources), reports.c.action.in_(_EVENTS))
    edited, lost = {row.trade.id for row in events}, defaultdict(list)
    keys = {row.key for row in whole}
    for old in map(StoredReport._make, db.execute(query)):
        has_its_row = (old.trade_id, old.action, old.event_date) in keys
        if is_going(old) and old.fingerprint not in in_table and not (has_its_row or old.trade_id in edited):
            lost[old.message, old.action, old.event_date].append(old)
    return {row: alike.pop() for row in events if (alike := lost[row.event.message.name, *row.key[1:]])}


def _has_another_key(row: Row, old: StoredReport) -> bool:
    """A daily update with another date is simply the next day's."""
    if old.event_date == row.key.event_date:
        return old.trade_id != row.trade.id
    return old.trade_id == row.trade.id and old.action in AMENDING


def _is_soon_after(row: Row, old: StoredReport) -> bool:
    """A name alone shows little once another day's table may have had it."""
    return bool(row.event.timestamp and old.stamp and row.event.timestamp - old.stamp < timedelta(days=1))


def _is_dated_earlier(row: Row, old: StoredReport) -> bool:
    """Then the first one stays in force, whatever else has been mended."""
    return old.trade_id == row.trade.id and (row.key.event_date or date.max) < (old.event_date or date.min)


def _still_stands(row: Row, old: StoredReport, values: Report) -> Finding:
    text = (
        f"This row seems to have taken the place of report {old.id}, the {event_name(old.action, old.event_date)} of "
        f"{trade_key(values).reference}, {STILL_STANDS}. If it was a slip, put it right with `submit "
        "correct`. Then send this row alone with --again. `submit rejected --out` gives it as a table."
    )
    return row.event.finding(OLD_OR_NEW, None, text)


def _is_put_right(db: sa.Connection, stray: StoredReport) -> bool:
    others = neighbours.of_trades(db, [stray.trade_id], stray.event_date or date.min)[stray.trade_id]
    later = [one for one in others if one.id > stray.id and one.is_going]
    slot = stray.action, stray.event_date
    return any(one.action in _PUTTING_RIGHT or (one.action, one.event_date) == slot for one in later)
