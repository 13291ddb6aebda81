"""Each trade's summary: whether it is open, and when it was last valued. Only standing reports count."""

from collections import defaultdict
from collections.abc import Collection, Iterable
from datetime import date
from typing import Any

import sqlalchemy as sa

from submit.ledger.bulk import among, chunks, rows_in, update_many
from submit.ledger.margining import UNCOLLATERALISED, own_margin, pass_margin_on
from submit.ledger.schema import reports, trades
from submit.ledger.states import STANDING

TRADE_MESSAGES = ("emir-trade", "sftr-trade")
LIFECYCLE_ACTIONS = ("NEWT", "POSC", "MODI", "CORR", "TERM", "ETRM", "EROR", "REVI")
"""All but the daily updates, of which a trade may have thousands."""


def in_state(states: Iterable[str], table: Any = reports) -> sa.ColumnElement[bool]:
    """A filter that the planner cannot mistake for the way in: most reports share one state."""
    condition: sa.ColumnElement[bool] = (table.c.state + "").in_([str(state) for state in states])
    return condition


def _last_day(action: str, shown: Any = reports.c.event_date) -> Any:
    """For each row of `trades`, the latest event date of its standing reports with this action type."""
    day = reports.c.event_date
    mine = (reports.c.trade_id == trades.c.id) & (reports.c.action == action) & day.is_not(None) & in_state(STANDING)
    return sa.select(shown).where(mine).order_by(day.desc()).limit(1).correlate(trades).scalar_subquery()


def sum_up(db: sa.Connection, ids: Collection[int]) -> None:
    """Work out these trades' summaries afresh."""
    sum_up_terms(db, ids)
    sum_up_updates(db, ids)


_MARGINED_UNTIL = sa.case((reports.c.daily == UNCOLLATERALISED, date.max), else_=reports.c.event_date)
_COLLATERAL = sa.case(
    {"emir-trade": own_margin(), "sftr-trade": _last_day("COLU"), "sftr-reuse": _last_day("REUU")},
    value=trades.c.message,
    else_=_last_day("MARU", _MARGINED_UNTIL),
)
_LATEST_UPDATES = trades.update().values(valued_on=_last_day("VALU"), collateral_on=_COLLATERAL)


def sum_up_updates(db: sa.Connection, ids: Collection[int]) -> None:
    for chunk in chunks(ids):
        db.execute(_LATEST_UPDATES.where(among(db, trades.c.id, chunk)))
        pass_margin_on(db, chunk)


def sum_up_terms(db: sa.Connection, ids: Collection[int]) -> None:
    c = reports.c
    query = sa.select(c.trade_id, c.action, c.event_date, c.ends_on, c.portfolio, c.daily).order_by(c.turn, c.id)
    query = query.where(c.action.in_(LIFECYCLE_ACTIONS), c.message.in_(TRADE_MESSAGES), in_state(STANDING))
    lives = defaultdict(list)
    for row in rows_in(db, query, c.trade_id, ids):
        lives[row[0]].append(row)
    update_many(db, trades, "portfolio opened_on open_until daily", [(*_terms(lives[id_]), id_) for id_ in lives])
    # With nothing standing, a trade keeps its portfolio, so that margin for it still waits.
    update_many(db, trades, "opened_on open_until", [(None, None, id_) for id_ in ids if id_ not in lives])


def _terms(life: list[Any]) -> tuple[str | None, date | None, date | None, str | None]:
    portfolio = opened = until = daily = None
    as_of, closed = date.min, False
    for _, action, day, ends_on, its_portfolio, its_daily in life:
        if action in ("EROR", "POSC"):
            until, closed = None, True
        elif action in ("TERM", "ETRM"):
            until, closed = ends_on or day, True
        elif action == "REVI" or (not closed and (day or as_of) >= as_of):  # a back-dated event changes nothing now
            portfolio, until, daily = its_portfolio, ends_on or date.max, its_daily
            as_of, closed = day or as_of, False
        opened = opened or day
    return portfolio, opened, until, daily
