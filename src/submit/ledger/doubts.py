"""The doubts on reports that stand.

Whether one is open is worked out and not stored, so it follows a withdrawal or a rejection of its report, or of the
correction that closed it.
"""

from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import date, datetime
from typing import Any, Literal, NamedTuple

import sqlalchemy as sa

from submit.ledger.bulk import insert_many, rows_in, storable, update_many
from submit.ledger.decisions import decide
from submit.ledger.history import in_state
from submit.ledger.schema import decisions, reports, trades
from submit.ledger.schema.doubts import doubts
from submit.ledger.scope import new_ids
from submit.ledger.states import STANDING
from submit.model.finding import Finding
from submit.model.period import ALWAYS, Period
from submit.support.errors import SubmitError

DoubtState = Literal["open", "right", "corrected"]
_c = doubts.c


def _stands(report_id: Any) -> sa.ColumnElement[bool]:
    report = reports.alias()
    return sa.exists().where(report.c.id == report_id, in_state(STANDING, report))


_STATE = sa.case((_c.decision_id.is_not(None), "right"), (_stands(_c.closed_by), "corrected"), else_="open")
_IS_OPEN = _c.decision_id.is_(None) & _stands(_c.report_id) & ~_stands(_c.closed_by)


@dataclass(frozen=True, slots=True)
class Doubt:
    """`submit doubts --json` prints these attributes."""

    number: int
    state: DoubtState
    code: str
    field: str
    value: str
    message: str
    report: int
    event_date: date | None
    raised_at: datetime
    trade: int
    uti: str | None
    portfolio: str | None
    deal_id: str | None
    party: str | None
    who: str | None
    reason: str | None
    """These two if it is marked as right."""

    @property
    def reference(self) -> str:
        return self.uti or self.portfolio or self.party or ""


_DOUBTS = (
    sa.select(_c.id, _STATE, _c.code, _c.field, _c.value, _c.message, _c.report_id, _c.event_date, _c.at, _c.trade_id)
    .add_columns(*trades.c["uti", "portfolio", "deal_id", "party"], decisions.c.who, decisions.c.reason)
    .select_from(doubts)
    .join(trades, trades.c.id == _c.trade_id)
    .outerjoin(decisions, decisions.c.id == _c.decision_id)
)


def find_doubts(
    db: sa.Connection,
    *,
    closed: bool = False,
    numbers: Collection[int] | None = None,
    trade: str | None = None,
    trade_id: int | None = None,
    code: str | None = None,
    party: str | None = None,
    period: Period = ALWAYS,
    limit: int | None = None,
    offset: int = 0,
) -> Iterator[Doubt]:
    """The open ones, oldest first; with `closed`, also the others. `period` goes by the day of intake."""
    query = _DOUBTS.where(_stands(_c.report_id) if closed else _IS_OPEN)
    if numbers is not None:
        query = query.where(_c.id.in_([number for number in numbers if 0 < number < 2**63]))
    if trade is not None:
        name = storable(trade)
        query = query.where((trades.c.uti == name) | (trades.c.deal_id == name) | (trades.c.portfolio == name))
    if trade_id is not None:
        query = query.where(_c.trade_id == trade_id)
    if code is not None:
        query = query.where(_c.code == storable(code))
    if party is not None:
        query = query.where(trades.c.party == party)
    if period != ALWAYS:
        taken_on = sa.select(reports.c.taken_on).where(reports.c.id == _c.report_id).scalar_subquery()
        query = query.where(taken_on.between(period.first, period.last))
    return (Doubt(*row) for row in db.execute(query.order_by(_c.id).limit(limit).offset(offset or None)))


def count_doubts(db: sa.Connection) -> dict[str, int]:
    """The open ones by code, the commonest first."""
    query = sa.select(_c.code, sa.func.count()).select_from(doubts).join(trades, trades.c.id == _c.trade_id)
    query = query.where(_IS_OPEN).group_by(_c.code).order_by(sa.func.count().desc(), _c.code)
    return {code: number for code, number in db.execute(query)}  # noqa: C416 - a result is no mapping


def mark_right(db: sa.Connection, numbers: Collection[int], reason: str, at: datetime) -> list[Doubt]:
    """All of them, or none."""
    if not reason.strip():
        raise SubmitError('Say why it is right, for whoever reads the ledger later. Add --reason "…".')
    found = {one.number: one for one in find_doubts(db, closed=True, numbers=numbers)}
    for number in numbers:
        if number not in found:
            raise SubmitError(f"There is no doubt {number}. `submit doubts` lists the open ones.")
        if found[number].state != "open":
            how = "marked as right" if found[number].state == "right" else "corrected"
            raise SubmitError(f"Doubt {number} is already {how}. Nothing was marked.")
    marks = [(decide(db, "right", f"{one.reference} {one.code}", reason, at), one.number) for one in found.values()]
    update_many(db, doubts, "decision_id", marks)
    return list(find_doubts(db, closed=True, numbers=numbers))


class Earlier(NamedTuple):
    """A doubt that is open or marked as right, as a later report of either of its trades meets it."""

    number: int
    trade_id: int
    code: str
    field: str
    value: str
    event_date: date | None
    is_right: bool

    def is_raised_by(self, finding: Finding) -> bool:
        return (self.code, self.field, self.value) == (finding.code, finding.field, finding.value)


class Recent(NamedTuple):
    """Narrows the search to the doubts from a day on, and the older ones that have these codes or values."""

    since: date
    codes: Collection[str]
    values: Collection[str]


def of_trades(db: sa.Connection, trade_ids: Collection[int], recent: Recent | None = None) -> dict[int, list[Earlier]]:
    is_right, wanted = _c.decision_id.is_not(None), list[Any]()
    if recent:
        is_recent = _c.event_date.is_(None) | (_c.event_date >= recent.since)
        wanted.append(is_recent | _c.code.in_(recent.codes) | _c.value.in_(sorted(map(storable, recent.values))))
    found = defaultdict(list)
    for column in (_c.trade_id, _c.other_trade_id):
        query = sa.select(_c.id, _c.trade_id, _c.code, _c.field, _c.value, _c.event_date, is_right, column.label("of"))
        for *doubt, trade_id in rows_in(db, query.where(*wanted, is_right | _IS_OPEN), column, trade_ids):
            found[trade_id].append(Earlier(*doubt))
    return found


class NewDoubt(NamedTuple):
    report_id: int
    trade_id: int
    other_trade_id: int | None
    finding: Finding
    event_date: date | None


def numbers(db: sa.Connection) -> Iterator[int]:
    return new_ids(db, doubts)


def record(db: sa.Connection, new: Mapping[int, NewDoubt], closed: Sequence[tuple[int, int]], at: datetime) -> None:
    """`new` is by number. `closed` has the report that closes a doubt, and the doubt's number."""
    rows = [
        (number, report, trade, other, one.code, one.field, storable(one.value), storable(one.message), day, at)
        for number, (report, trade, other, one, day) in new.items()
    ]
    insert_many(db, doubts, "id report_id trade_id other_trade_id code field value message event_date at", rows)
    update_many(db, doubts, "closed_by", closed)
