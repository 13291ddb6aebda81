"""The ledger as the history rules see it."""

import functools
from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence
from datetime import date
from typing import Any, NamedTuple

import sqlalchemy as sa

from submit.ledger.bulk import rows_in
from submit.ledger.entries import trade_digest, unpack
from submit.ledger.schema import contents, reports, trades
from submit.ledger.states import STANDING, State
from submit.ledger.successions import followed
from submit.ledger.trades import LIFECYCLE_ACTIONS, in_state
from submit.model.catalogue import load_message
from submit.model.lifecycle import Standing, key_of, slim_keys
from submit.model.succession import NONE, Successions


class LedgerPast:
    """`submit.model.lifecycle.Past`, through one connection.

    `trade_ids` are those that the caller has looked up already, by `trade_digest`. None means a new trade.
    """

    def __init__(self, db: sa.Connection, trade_ids: Mapping[bytes, int | None] | None = None) -> None:
        self._db, self._trade_ids = db, dict(trade_ids or {})

    def events(self, keys: Collection[str]) -> Mapping[str, Sequence[Standing]]:
        by_digest = {trade_digest(key): key for key in keys}
        others = by_digest.keys() - self._trade_ids.keys()
        ids = self._trade_ids | dict(rows_in(self._db, sa.select(trades.c.key, trades.c.id), trades.c.key, others))
        key_by_id = {trade_id: key for digest, key in by_digest.items() if (trade_id := ids.get(digest))}
        lives = self._lifecycle_events(key_by_id)
        if lifeless := key_by_id.keys() - lives.keys():
            lives |= self._one_routine_event(lifeless)
        wanted = [row.id for life in lives.values() for row in life]
        packed = dict(rows_in(self._db, sa.select(contents), contents.c.report_id, wanted))
        changes = followed(self._db) if lives else NONE
        return {
            key_by_id[trade]: [_standing(row, packed[row.id], changes) for row in life] for trade, life in lives.items()
        }

    def portfolio(self, party: str, code: str, limit: int) -> Sequence[str]:
        inside = (trades.c.portfolio == code) & (trades.c.party + "" == party) & (trades.c.message + "" == "emir-trade")
        utis = self._db.scalars(sa.select(trades.c.uti).where(inside).order_by(trades.c.id.desc()).limit(limit))
        return [key_of(load_message("emir-trade"), party, uti) for uti in utis]

    def _lifecycle_events(self, trade_ids: Collection[int]) -> dict[int, list[Any]]:
        query = _EVENTS.where(reports.c.action.in_(LIFECYCLE_ACTIONS), in_state(STANDING))
        lives = defaultdict(list)
        rows = rows_in(self._db, query.order_by(reports.c.turn, reports.c.id), reports.c.trade_id, trade_ids)
        for row in map(_Event._make, rows):
            lives[row.trade_id].append(row)
        return {trade: _without_superseded(life) for trade, life in lives.items()}

    def _one_routine_event(self, trade_ids: Collection[int]) -> dict[int, list[Any]]:
        other = reports.alias()

        def one(states: Collection[State]) -> Any:
            mine = (other.c.trade_id == trades.c.id) & other.c.action.not_in(LIFECYCLE_ACTIONS)
            return sa.select(other.c.id).where(mine, in_state(states, other)).limit(1).scalar_subquery()

        chosen = sa.select(sa.func.coalesce(one([State.ACCEPTED]), one(STANDING))).select_from(trades)
        ids = [row[0] for row in rows_in(self._db, chosen, trades.c.id, trade_ids) if row[0]]
        return {row.trade_id: [row] for row in rows_in(self._db, _EVENTS, reports.c.id, ids)}


class _Event(NamedTuple):
    id: int
    trade_id: int
    message: str
    action: str
    event_date: date | None
    state: str


_EVENTS = sa.select(*reports.c[_Event._fields])


def _without_superseded(life: list[Any]) -> list[Any]:
    """A position may be modified every day, and only its last MODI of the latest date still matters."""
    if len(life) < 3:
        return life
    kept, latest = [], None
    for row in reversed(life):
        if row.action == "MODI":
            day = row.event_date or date.min
            if latest is not None and day <= latest:
                continue
            latest = day
        kept.append(row)
    return kept[::-1]


@functools.cache
def _slim_keys(message: str) -> frozenset[str]:
    return frozenset(slim_keys(load_message(message)))


def _standing(row: Any, packed: bytes, changes: Successions) -> Standing:
    report = unpack(load_message(row.message), packed, _slim_keys(row.message))
    return Standing(changes.renamed(report), row.state == State.ACCEPTED)
