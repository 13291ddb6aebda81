"""Work out again what a ledger caches, where a migration has asked for that. It runs once the tables are up to date."""

from collections import defaultdict

import sqlalchemy as sa

from submit.catalogue import load_message, names_where
from submit.ledger.bulk import chunks, next_id, rows_in, update_many
from submit.ledger.history import LIFECYCLE_ACTIONS, followed, in_state
from submit.ledger.schema import properties, reports, sources, trades
from submit.ledger.schema.parties import renamed_trades
from submit.ledger.states import STANDING
from submit.ledger.trades import sum_up, sum_up_terms
from submit.model.keys import is_legacy_id, key_of
from submit.model.lifecycle import OPENING


def refresh_trades(db: sa.Connection) -> None:
    if _is_asked_for(db, "stale trades"):
        _refresh_states(db)
    if _is_asked_for(db, "stale terms"):
        _refresh_terms(db)


def _is_asked_for(db: sa.Connection, name: str) -> bool:
    return bool(db.execute(properties.delete().where(properties.c.name == name)).rowcount)


def _refresh_terms(db: sa.Connection) -> None:
    """Of the trades that were open at the last intake. One that has none cached is judged by its past."""
    if last := db.scalar(sa.select(sa.func.max(sources.c.taken_at))):
        live = sa.select(trades.c.id).where(trades.c.open_until >= last.date(), trades.c.daily.is_not(None))
        for ids in chunks(db.scalars(live).all()):
            sum_up_terms(db, ids)


def _refresh_states(db: sa.Connection) -> None:
    _rekey_legacy_trades(db)
    changing = reports.c.action.in_(set(LIFECYCLE_ACTIONS) - OPENING) | reports.c.taken_on.is_(None)
    for ids in chunks(db.scalars(sa.select(reports.c.trade_id).where(changing).distinct()).all()):
        sum_up_terms(db, ids)


def _rekey_legacy_trades(db: sa.Connection) -> None:
    by_uti = trades.c.message.in_(names_where(lambda message: message.global_uti))
    named = sa.select(trades.c.id, trades.c.uti).where(by_uti, trades.c.uti.is_not(None))
    for ids in chunks([id_ for id_, uti in db.execute(named) if is_legacy_id(uti)]):
        found = {row.id: row for row in rows_in(db, sa.select(trades), trades.c.id, ids)}
        before = rows_in(db, sa.select(renamed_trades), renamed_trades.c.trade_id, ids)
        former = [(_key(found[one.trade_id], one.party, one.other_party), one.id) for one in before if one.key]
        update_many(db, renamed_trades, "key", former)
        update_many(db, trades, "key", [(_key(one, one.party, one.other_party), one.id) for one in found.values()])
        for trade in found.values():
            _split(db, trade)


def _key(trade: sa.Row[tuple[object, ...]], party: str | None, other_party: str | None) -> bytes:
    return key_of(load_message(trade.message), party, trade.uti, other_party).digest


def _split(db: sa.Connection, trade: sa.Row[tuple[object, ...]]) -> None:
    """One row may stand for several trades that share an identifier. Each other counterparty's gets its own."""
    changes, by_party, opened = followed(db), defaultdict(list), set()
    states_a_trade = in_state(STANDING) & (reports.c.action.in_(OPENING) | reports.c.taken_on.is_(None))
    query = sa.select(reports.c.id, reports.c.other_party, states_a_trade).where(reports.c.trade_id == trade.id)
    for report_id, given, opens in db.execute(query).all():
        by_party[party := changes.current(given)].append(report_id)
        if opens and party and party != trade.other_party:
            opened.add(party)
    for party in sorted(opened):
        new_id, shared = next_id(db, trades), ("message", "uti", "party", "destination", "listed")
        own = {"id": new_id, "key": _key(trade, trade.party, party), "other_party": party}
        db.execute(trades.insert().values(own | {name: getattr(trade, name) for name in shared}))
        update_many(db, reports, "trade_id", [(new_id, report_id) for report_id in by_party[party]])
        sum_up(db, [trade.id, new_id])
