"""Indexes that lead straight to what is unfinished or overdue. A change here needs a migration.

Conditions are written out, since a planner uses a partial index only for a query that repeats its condition.
"""

from typing import Any

import sqlalchemy as sa

from submit.ledger.schema import reports, trades

UNFINISHED = "state IN ('held', 'queued', 'in_doubt', 'rejected')"
UNANSWERED = "state = 'sent'"

_OWES_COLLATERAL = "open_until IS NOT NULL AND daily IN ('C', 'VC')"
OWES_VALUATION = "open_until IS NOT NULL AND daily IN ('V', 'VC')"
OWES_OWN_COLLATERAL = f"{_OWES_COLLATERAL} AND (portfolio IS NULL OR message = 'sftr-trade')"
IN_MARGINED_PORTFOLIO = f"{_OWES_COLLATERAL} AND portfolio IS NOT NULL AND message = 'emir-trade'"


def _computed(name: str, kind: Any, expression: str) -> sa.Column[Any]:
    column: sa.Column[Any] = sa.Column(name, kind, sa.Computed(expression, persisted=True))
    trades.append_column(column)
    return column


def _partial(name: str, condition: str, *columns: Any) -> None:
    sa.Index(name, *columns, sqlite_where=sa.text(condition), postgresql_where=sa.text(condition))


last_valued = _computed("last_valued", sa.Date, "coalesce(valued_on, opened_on)")
last_collateral = _computed("last_collateral", sa.Date, "coalesce(collateral_on, opened_on)")
party_portfolio = _computed("party_portfolio", sa.Text, "party || ' ' || portfolio")

_partial("reports_unfinished", UNFINISHED, *reports.c["state", "destination", "waiting", "deadline", "taken_on"])
_partial("reports_unanswered", UNANSWERED, reports.c.file_id)
_partial("trades_by_valuation", OWES_VALUATION, trades.c.message, last_valued, trades.c.open_until)
_partial("trades_by_collateral", OWES_OWN_COLLATERAL, trades.c.message, last_collateral, trades.c.open_until)
_partial("trades_by_margin", IN_MARGINED_PORTFOLIO, party_portfolio, trades.c.open_until)
