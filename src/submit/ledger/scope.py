"""On PostgreSQL a writer may have the turn for only some parties, beside intakes that have it for others.

Such a writer changes no report outside its scope, and draws its ids from sequences. An intake also leaves the
rows that all parties share until its commit, since a row that it had changed would keep the others waiting.
"""

import itertools
from collections.abc import Callable, Collection, Iterator
from dataclasses import dataclass
from typing import Any, Protocol, TypeVar

import sqlalchemy as sa

from submit.ledger.bulk import next_id, rows_in
from submit.ledger.schema import reports, trades

_NUMBERED = ("reports", "trades", "doubts", "approvals")
_PARTY = sa.func.coalesce(trades.c.party, "")


class OutOfScopeError(Exception):
    """The work must be done again, with the whole ledger."""


class Pending(Protocol):
    def write(self, db: sa.Connection) -> None: ...


P = TypeVar("P", bound=Pending)


@dataclass
class Scope:
    covers: sa.ColumnElement[bool]
    """A condition on `trades`."""
    pending: dict[Any, Any] | None = None
    """An intake's."""

    @classmethod
    def only(cls, parties: Collection[str]) -> "Scope":
        return cls(_PARTY.in_(sorted(parties)), {})

    @classmethod
    def all_but(cls, hashes: Collection[int]) -> "Scope":
        return cls(sa.func.hashtext(_PARTY).not_in(hashes))


def enter(db: sa.Connection, scope: Scope) -> None:
    """Under the lock for writing. It first brings the sequences past the ids that were given without them."""
    for table in _NUMBERED:
        drawn = f"SELECT CASE WHEN is_called THEN last_value ELSE 0 END FROM {table}_ids"
        db.exec_driver_sql(f"SELECT setval('{table}_ids', max(id)) FROM {table} HAVING max(id) > ({drawn})")
    db.execution_options(scope=scope)
    if (gathered := scope.pending) is not None:
        sa.event.listen(db, "rollback", lambda _: gathered.clear())


def scope_of(db: sa.Connection) -> Scope | None:
    """None for a writer that has the whole ledger."""
    scope: Scope | None = db.get_execution_options().get("scope")
    return scope


def in_scope(db: sa.Connection) -> sa.ColumnElement[bool]:
    """A condition on `trades`."""
    return scope.covers if (scope := scope_of(db)) else sa.true()


def pending(db: sa.Connection, kind: Callable[[], P]) -> P | None:
    """Where an intake gathers what it will write at its commit. None for any other writer."""
    if (scope := scope_of(db)) is None or scope.pending is None:
        return None
    gathered: P = scope.pending.setdefault(kind, kind())
    return gathered


def need_whole_ledger(db: sa.Connection) -> None:
    if scope_of(db):
        raise OutOfScopeError


def need_reports(db: sa.Connection, chosen: sa.ColumnElement[bool]) -> None:
    if scope := scope_of(db):
        others = sa.select(reports.c.id).join(trades, trades.c.id == reports.c.trade_id).where(chosen, ~scope.covers)
        if db.scalar(others.limit(1)):
            raise OutOfScopeError


def need_trades(db: sa.Connection, ids: Collection[int]) -> None:
    if (scope := scope_of(db)) and any(rows_in(db, sa.select(trades.c.id).where(~scope.covers), trades.c.id, ids)):
        raise OutOfScopeError


def new_ids(db: sa.Connection, table: sa.Table, expected: int = 1) -> Iterator[int]:
    """Rising, and with no end. Insert the rows before asking again."""
    if not scope_of(db):
        return itertools.count(next_id(db, table))
    drawing = sa.select(sa.func.nextval(f"{table.name}_ids")).select_from(sa.func.generate_series(1, max(expected, 1)))
    return itertools.chain.from_iterable(db.scalars(drawing).all() for _ in itertools.count())
