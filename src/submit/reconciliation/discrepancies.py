"""Differences, breaks and warnings as `submit reconcile` last left them. Everything here only reads."""

import hashlib
from collections.abc import Collection, Iterator
from dataclasses import dataclass
from datetime import date, datetime
from typing import Any, NamedTuple

import sqlalchemy as sa

from submit.catalogue import load_message
from submit.ledger.bulk import storable
from submit.ledger.history import followed, in_state
from submit.ledger.schema import reports, trades
from submit.ledger.schema.reconciliation import break_days, breaks, comparisons, differences
from submit.ledger.states import State
from submit.model.discrepancy import KINDS, Difference, Discrepancy, Topic, title_of

_LONGEST_NAME = 200
STORED = "key kind destination party other_party uti portfolio problem field ours theirs"
"""The columns that `stored` fills."""


@dataclass(frozen=True)
class Selection:
    """By default, all that are open now."""

    party: str | None = None
    """The reporting counterparty, under any LEI that it has had."""
    counterparty: str | None = None
    """On either side."""
    uti: str | None = None
    """Or a portfolio code."""
    kinds: Collection[str] | None = None
    destination: str | None = None
    problem: str | None = None
    field: str | None = None
    open_on: date | None = None
    """Those that were open on that day. Differences are known only from the latest state report."""
    closed_too: bool = False
    comparisons: Collection[int] | None = None
    """Differences from these comparisons, in place of the current ones."""


OPEN = Selection()


class Group(NamedTuple):
    kind: str
    problem: str
    field: str
    size: int
    since: date
    """That of the oldest."""

    @property
    def title(self) -> str:
        return title_of(self.kind, self.problem, self.field)


class Comparison(NamedTuple):
    """One state report, in however many files, against the ledger."""

    id: int
    kind: str
    destination: str
    day: date
    compared_at: datetime
    files: list[str]
    complete: bool
    """False if pages are lacking, so that nothing could be called missing there."""
    listed: int
    agreed: int
    notes: list[str]


def find(
    db: sa.Connection, topic: Topic, selection: Selection = OPEN, *, limit: int | None = None, offset: int = 0
) -> Iterator[Discrepancy]:
    """Oldest first, then by trade. Streamed, so use it up inside the transaction."""
    c, conditions = _chosen(db, topic, selection)
    trade = (sa.func.coalesce(c[name], "") for name in ("uti", "portfolio", "party"))
    its_own = (trades.c.uti == c.uti) & (trades.c.party + "" == c.party)
    deal_id = sa.select(sa.func.max(trades.c.deal_id + "")).where(its_own).scalar_subquery()
    columns = (deal_id if name == "deal_id" else c[name] for name in Discrepancy.__dataclass_fields__)
    query = sa.select(*columns).where(*conditions)
    query = query.order_by(c.since, *trade, *_by_number(c.field), c.key).limit(limit).offset(offset)
    with db.execute(query, execution_options={"yield_per": 2000}) as rows:
        yield from (Discrepancy(*row) for row in rows)


def count(db: sa.Connection, topic: Topic, selection: Selection = OPEN, *, limit: int | None = None) -> int:
    c, conditions = _chosen(db, topic, selection)
    some = sa.select(c.id).where(*conditions).limit(limit).subquery()
    return int(db.scalar(sa.select(sa.func.count()).select_from(some)) or 0)


def groups(db: sa.Connection, topic: Topic, selection: Selection = OPEN) -> list[Group]:
    """By field or problem, the largest first."""
    c, conditions = _chosen(db, topic, selection)
    by, size = (c.kind, c.problem, c.field), sa.func.count()
    query = sa.select(*by, size, sa.func.min(c.since)).where(*conditions).group_by(*by)
    return [Group(*row) for row in db.execute(query.order_by(size.desc(), c.kind, c.problem, *_by_number(c.field)))]


def find_comparisons(db: sa.Connection, ids: Collection[int] | None = None) -> list[Comparison]:
    """By default, that of each destination's latest state report of each kind."""
    c = comparisons.c
    query = sa.select(*(c[name] for name in Comparison._fields)).where(c.current if ids is None else c.id.in_(ids))
    return sorted((Comparison(*row) for row in db.execute(query)), key=lambda one: (one.destination, KINDS[one.kind]))


def latest_days(db: sa.Connection) -> dict[tuple[str, str], date]:
    """The day of the latest report that has been read, by kind and destination. Empty if none ever was."""
    c = break_days.c
    rows = db.execute(sa.select(c.kind, c.destination, sa.func.max(c.day)).group_by(c.kind, c.destination))
    days = {(kind, destination): day for kind, destination, day in rows}
    return days | {(one.kind, one.destination): one.day for one in find_comparisons(db)}


def _by_number(field: Any) -> tuple[Any, ...]:
    """2.9 before 2.10."""
    return sa.func.substr(field, 1, 1), sa.func.length(field), field


def _chosen(db: sa.Connection, topic: Topic, selection: Selection) -> tuple[Any, list[Any]]:
    c = (differences if topic == Topic.DIFFERENCE else breaks).c
    kinds = [kind for kind in (KINDS if selection.kinds is None else selection.kinds) if KINDS[kind].topic == topic]
    # As expressions, so that one trade's are found by its UTI and not among all that are open.
    kind, closed = (c.kind, c.closed_on) if selection.uti is None else (c.kind + "", sa.func.date(c.closed_on))
    conditions: list[Any] = [kind.in_(kinds)]
    if (party := storable(selection.party)) is not None:
        conditions.append(c.party.in_(followed(db).aliases(party)))
    if (counterparty := storable(selection.counterparty)) is not None:
        leis = followed(db).aliases(counterparty)
        conditions.append(c.party.in_(leis) | c.other_party.in_(leis))
    for name in ("destination", "problem", "field"):
        if (text := getattr(selection, name)) is not None:
            conditions.append(c[name] == storable(text))
    if (uti := storable(selection.uti)) is not None:
        conditions.append((c.uti == uti) | (c.uti.is_(None) & (c.portfolio == uti)))
    if day := selection.open_on:
        conditions += [c.since <= day, closed.is_(None) | (c.closed_on > day)]
    elif not selection.closed_too:
        conditions.append(closed.is_(None))
    if topic == Topic.WARNING and not selection.closed_too:
        conditions.append((c.kind != "auth.083") | ~_is_answered(selection.open_on or date.max))
    if topic == Topic.DIFFERENCE:
        current = sa.select(comparisons.c.id).where(comparisons.c.current)
        conditions.append(c.comparison_id.in_(current if selection.comparisons is None else selection.comparisons))
    return c, conditions


def _is_answered(by: date) -> sa.ColumnElement[bool]:
    """An auth.083 cannot be empty, so none may ever come to close the last request for collateral."""
    trade = (
        (trades.c.uti == breaks.c.uti) & (trades.c.party + "" == breaks.c.party) & (reports.c.trade_id == trades.c.id)
    )
    answer = reports.c.action.in_(["COLU", "CORR", "ETRM", "EROR"]) & in_state([State.ACCEPTED])
    return sa.exists().where(trade, answer, reports.c.taken_on.between(breaks.c.seen_on, by))


def key_of(kind: str, destination: str, difference: Difference) -> bytes:
    """Stored, so it can never change. Under EMIR the other counterparty is a value, and no part of the key."""
    party, other_party, uti, portfolio = difference.subject
    other_party = None if load_message(KINDS[kind].message).global_uti else other_party
    parts = (kind, destination, party, other_party, uti, portfolio, difference.problem, difference.field)
    return hashlib.blake2b("\x1f".join(part or "" for part in parts).encode(errors="replace"), digest_size=16).digest()


def stored(kind: str, destination: str, difference: Difference) -> tuple[Any, ...]:
    names = (
        storable(text, _LONGEST_NAME) for text in (*difference.subject, difference.problem.value, difference.field)
    )
    values = (storable(text, 100_000) for text in (difference.ours, difference.theirs))
    return key_of(kind, destination, difference), kind, destination, *names, *values
