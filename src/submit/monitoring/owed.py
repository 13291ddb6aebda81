"""The updates that one past day lacks, whatever has come since. Unlike the alarms, this looks at every open trade."""

from collections.abc import Iterator
from datetime import date
from typing import Any

import sqlalchemy as sa

from submit.catalogue import load_message
from submit.ledger.bulk import rows_in
from submit.ledger.history import in_state
from submit.ledger.listing import stream
from submit.ledger.schema import monitoring as indexed
from submit.ledger.schema import reports, trades
from submit.ledger.states import STANDING, UNCOLLATERALISED
from submit.model.keys import key_of
from submit.monitoring.probing import written
from submit.monitoring.updates import Gap


def _latest(table: Any, action: str, day: date, shown: Any = reports.c.event_date) -> Any:
    c = reports.c
    mine = sa.select(shown).where(c.trade_id == table.c.id, c.action == action, c.event_date <= day, in_state(STANDING))
    return mine.order_by(c.event_date.desc(), c.id.desc()).limit(1).correlate(table).scalar_subquery()


def _margined_until(table: Any, day: date) -> Any:
    until = sa.case((reports.c.daily == UNCOLLATERALISED, day), else_=reports.c.event_date)
    return _latest(table, "MARU", day, until)


def _open(message: str, day: date) -> list[Any]:
    return [trades.c.message == message, trades.c.opened_on < day, trades.c.open_until > day]


def _behind(db: sa.Connection, owes: str, message: str, day: date, reported: Any) -> Iterator[Gap]:
    c = trades.c
    query = sa.select(c.party, c.uti, c.other_party, c.opened_on, reported).where(written(owes), *_open(message, day))
    return (Gap(*row) for row in stream(db, query.where(sa.func.coalesce(reported, c.opened_on) < day)))


def without_valuation(db: sa.Connection, message: str, day: date) -> Iterator[Gap]:
    return _behind(db, indexed.OWES_VALUATION, message, day, _latest(trades, "VALU", day))


def without_collateral(db: sa.Connection, message: str, day: date) -> Iterator[Gap]:
    return _behind(db, indexed.OWES_OWN_COLLATERAL, message, day, _latest(trades, "COLU", day))


def without_margin(db: sa.Connection, message: str, day: date) -> Iterator[Gap]:
    """Portfolios, and then the trades that are in none."""
    c, margin, record = trades.c, load_message(message).sibling("margin"), trades.alias("record")
    portfolios: Any = sa.select(*c[indexed.PORTFOLIO_KEY], sa.func.min(c.opened_on)).group_by(*c[indexed.PORTFOLIO_KEY])
    owing = {
        key_of(margin, party, f"portfolio {code}", other).digest: Gap(party, code, other, opened, None, True)
        for code, party, other, opened in db.execute(
            portfolios.where(written(indexed.IN_MARGINED_PORTFOLIO), *_open(message, day))
        )
    }
    reported = dict(rows_in(db, sa.select(c.key, _margined_until(trades, day)), c.key, owing))
    yield from (gap._replace(reported=reported.get(key)) for key, gap in owing.items() if reported.get(key) != day)
    own = sa.select(_margined_until(record, day)).where(
        record.c.uti == c.uti,
        record.c.party + "" == c.party,
        record.c.message + "" == margin.name,
        (record.c.other_party + "").is_not_distinct_from(c.other_party),
    )
    yield from _behind(db, indexed.OWES_OWN_COLLATERAL, message, day, own.limit(1).correlate(trades).scalar_subquery())
