"""Indexes that lead straight to what is unfinished or overdue. A change here needs a migration.

Conditions are written out, since a planner uses a partial index only for a query that repeats its condition.
"""

from typing import Any

import sqlalchemy as sa

from submit.catalogue import MESSAGES
from submit.ledger.schema import message_is, reports, trades
from submit.ledger.schema.indexes import partial_index

UNFINISHED = "state IN ('held', 'queued', 'in_doubt', 'rejected')"
UNANSWERED = "state || '' = 'sent'"  # as an expression, or SQLite would go by the index of states
BY_EVENT_DATE = "action || '' IS NOT NULL"  # always true: it keeps the queries about one trade out of that index

_OWING = {duty: message_is(one for one in MESSAGES if duty in one.traits.daily) for duty in ("margin", "collateral")}
OWES_VALUATION = "open_until IS NOT NULL AND daily IN ('V', 'VC')"
OWES_OWN_COLLATERAL = (
    f"open_until IS NOT NULL AND daily IN ('C', 'VC') AND (portfolio IS NULL OR {_OWING['collateral']})"
)
PORTFOLIO_KEY = ("portfolio", "party", "other_party")
IN_MARGINED_PORTFOLIO = f"{_OWING['margin']} AND daily = 'VC' AND {' || '.join(PORTFOLIO_KEY)} IS NOT NULL"
BEGUN_IN_PORTFOLIO = f"{_OWING['margin']} AND daily = 'VC' AND opened_on IS NOT NULL AND portfolio || party IS NOT NULL"
WITHOUT_UTI = "uti || '' IS NULL"
WITHOUT_OWN_COLLATERAL = (
    f"{_OWING['collateral']} AND coalesce(daily, 'V') = 'V' AND open_until IS NOT NULL"
    " AND party || other_party IS NOT NULL"
)
"""SFTs that are collateralised on a net exposure, or not at all."""


def _computed_day(name: str, expression: str) -> sa.Column[Any]:
    column: sa.Column[Any] = sa.Column(name, sa.Date, sa.Computed(expression, persisted=True))
    trades.append_column(column)
    return column


last_valued = _computed_day("last_valued", "coalesce(valued_on, opened_on)")
last_collateral = _computed_day("last_collateral", "coalesce(collateral_on, opened_on)")

partial_index("reports_unfinished", UNFINISHED, *reports.c["state", "destination", "waiting", "deadline", "taken_on"])
partial_index("reports_unanswered", UNANSWERED, reports.c.file_id)
partial_index("trades_by_valuation", OWES_VALUATION, trades.c.message, last_valued, trades.c.open_until)
partial_index("trades_by_collateral", OWES_OWN_COLLATERAL, trades.c.message, last_collateral, trades.c.open_until)
partial_index("reports_by_event_date", BY_EVENT_DATE, reports.c.event_date)
partial_index("trades_without_uti", WITHOUT_UTI, *trades.c["message", "collateral_on"])
partial_index("trades_by_netting", WITHOUT_OWN_COLLATERAL, *trades.c["party", "other_party", "open_until"])
partial_index("trades_by_margin_start", BEGUN_IN_PORTFOLIO, *trades.c["portfolio", "opened_on"])
partial_index("trades_by_margin", IN_MARGINED_PORTFOLIO, *trades.c[PORTFOLIO_KEY], *trades.c["message", "open_until"])
