"""Changes of LEI, made as a repository makes them: a trade goes on under the new LEI, with all of its past.

Only the trade's key and parties change. Its reports are evidence, and stay as they were sent.
"""

import functools
from collections.abc import Collection, Iterator
from datetime import date
from typing import Any

import sqlalchemy as sa

from submit.catalogue import load_message
from submit.ledger.bulk import chunks, insert_many, rows_in, update_many
from submit.ledger.entries import Entry, unpack
from submit.ledger.history import followed, in_state
from submit.ledger.schema import contents, reports, trades
from submit.ledger.schema.parties import lei_changes, renamed_trades
from submit.ledger.scope import need_whole_ledger
from submit.ledger.states import STANDING
from submit.ledger.trades import sum_up
from submit.model.keys import trade_key
from submit.model.lei_change import LeiChange, LeiChanges


def follow(db: sa.Connection, wanted: Collection[LeiChange]) -> None:
    """Afterwards these are the changes that have been made, and no others."""
    made = set(followed(db))
    if made == set(wanted):
        return
    need_whole_ledger(db)
    if made - set(wanted):
        _undo(db, LeiChanges(made), made - set(wanted))
    db.execute(lei_changes.delete())
    insert_many(db, lei_changes, "old new day", list(wanted))
    changes = LeiChanges(wanted)
    for ids in chunks(_trades_of(db, [one.old for one in wanted]), 500):
        _rename(db, changes, ids)


def rekeyed(changes: LeiChanges, message: str, entry: Entry) -> Entry:
    """The entry as part of the trade that now goes by current LEIs."""
    if not (changes.of(entry.party) or changes.of(entry.other_party)) or changes.unites(entry.party, entry.other_party):
        return entry
    party, other = changes.current((entry.party, entry.other_party))
    return entry._replace(trade=_key_now(changes, message, entry.packed), party=party, other_party=other)


def _key_now(changes: LeiChanges, message: str, packed: bytes) -> bytes:
    return trade_key(changes.renamed(unpack(load_message(message), packed))).digest


def _trades_of(db: sa.Connection, leis: Collection[str]) -> list[int]:
    sides = (rows_in(db, sa.select(trades.c.id), side, leis) for side in (trades.c.party, trades.c.other_party))
    return sorted({trade_id for side in sides for (trade_id,) in side})


def _rename(db: sa.Connection, changes: LeiChanges, ids: list[int]) -> None:
    one_report = sa.select(reports.c.id).where(reports.c.trade_id == trades.c.id).limit(1).correlate(trades)
    query = sa.select(trades, contents.c.packed).select_from(trades)
    query = query.join(contents, contents.c.report_id == one_report.scalar_subquery())
    rows = [row for row in rows_in(db, query, trades.c.id, ids) if not changes.unites(row.party, row.other_party)]
    keys = {row.id: _key_now(changes, row.message, row.packed) for row in rows}
    owners = dict(rows_in(db, sa.select(trades.c.key, trades.c.id), trades.c.key, keys.values()))
    renamed, before, joined = [], [], set()
    for row in rows:
        owner = owners.setdefault(keys[row.id], row.id)
        before.append((owner, row.key if owner == row.id else None, row.party, row.other_party))
        if owner == row.id:
            renamed.append((keys[row.id], *changes.current((row.party, row.other_party)), row.id))
        else:
            _join(db, row, owner)
            joined.add(owner)
    update_many(db, trades, "key party other_party", renamed)
    insert_many(db, renamed_trades, "trade_id key party other_party", before)
    sum_up(db, joined)


def _join(db: sa.Connection, trade: Any, owner: int) -> None:
    """Reports under the new LEI came before the register told of the change."""
    for table in (reports, renamed_trades):
        db.execute(table.update().where(table.c.trade_id == trade.id).values(trade_id=owner))
    db.execute(trades.delete().where(trades.c.id == trade.id))
    if route := {name: value for name in ("destination", "listed") if (value := getattr(trade, name)) is not None}:
        db.execute(trades.update().where(trades.c.id == owner).values(route))


def _undo(db: sa.Connection, made: LeiChanges, wrong: Collection[LeiChange]) -> None:
    """Back to their first LEIs go all the trades of these parties. Records that were joined stay so."""
    leis = {lei for one in wrong for lei in made.aliases(one.old)}
    c = renamed_trades.c
    for ids in chunks(_trades_of(db, leis), 500):
        rows = db.execute(sa.select(renamed_trades).where(c.trade_id.in_(ids)).order_by(c.id.desc()))
        first = {row.trade_id: (row.key, row.party, row.other_party, row.trade_id) for row in rows if row.key}
        update_many(db, trades, "key party other_party", list(first.values()))
        db.execute(renamed_trades.delete().where(c.trade_id.in_(ids)))


def renamers(db: sa.Connection, trade_ids: Collection[int]) -> dict[int, LeiChanges]:
    """The changes that bear on each trade. A repository leaves those alone that had ended before a change."""
    changes = followed(db)
    ends = rows_in(db, sa.select(trades.c.id, trades.c.open_until), trades.c.id, trade_ids) if changes else ()
    by = functools.cache(changes.by)
    return {trade_id: by(last_day or date.max) for trade_id, last_day in ends}


def changes_to(db: sa.Connection, trade_id: int) -> list[LeiChange]:
    """Those that a trade has been through."""
    changes, c = followed(db), renamed_trades.c
    before = db.execute(sa.select(c.party, c.other_party).where(c.trade_id == trade_id)) if changes else ()
    steps = {step for parties in before for lei in parties for step in changes.path(lei or "")}
    return [one for one in changes if one in steps]


def trades_under(db: sa.Connection, lei: str) -> Iterator[Any]:
    """The trades that have this LEI on either side, or had it before a change, with the parties that they had."""
    changes, c = followed(db), renamed_trades.c
    standing = sa.select(reports.c.id).where(reports.c.trade_id == trades.c.id, in_state(STANDING)).limit(1)
    facts: list[Any] = [column for column in trades.c if column.name not in ("party", "other_party")]
    facts.append(standing.correlate(trades).scalar_subquery().label("has_standing"))
    now = sa.select(*facts, trades.c.party, trades.c.other_party).order_by(trades.c.id)
    then = sa.select(*facts, c.party, c.other_party).select_from(trades).order_by(c.id)
    then = then.join(renamed_trades, c.trade_id == trades.c.id)
    for ids in chunks(_trades_of(db, {lei, changes.current(lei)})):
        rows = [*rows_in(db, then, trades.c.id, ids), *rows_in(db, now, trades.c.id, ids)]
        found = {row.id: row for row in rows if lei in (row.party, row.other_party)}
        yield from (found[trade_id] for trade_id in sorted(found))
