"""EMIR margin for a single trade has a record of its own. The trade's summary follows that record's latest day."""

from typing import Any

import sqlalchemy as sa

from submit.catalogue import load_message, names_where
from submit.ledger.bulk import among
from submit.ledger.schema import trades
from submit.ledger.scope import in_scope

MARGIN_MESSAGES = names_where(lambda message: message.kind == "margin")
BY_UTI = names_where(lambda message: message.kind == "margin" and message.roles.uti)
"""The margin messages that can name a single trade."""

_margin = trades.alias("margin")


def is_of(table: Any, names: tuple[str, ...]) -> Any:
    """As an expression, like the party below, so that the look-up goes by UTI."""
    return sa.or_(*(table.c.message + "" == name for name in names))


def in_one_regime(trade: Any, margin: Any) -> Any:
    """Whether a row of `trades` is of the message that this margin record covers."""
    covered = {name: load_message(name).sibling("trade").name for name in MARGIN_MESSAGES}
    return trade.c.message + "" == sa.case(covered, value=margin.c.message + "", else_=margin.c.message)


def own_margin() -> Any:
    """For each row of `trades`, the latest day of the margin record that names its UTI."""
    its = (_margin.c.uti == trades.c.uti, _margin.c.party + "" == trades.c.party, is_of(_margin, BY_UTI))
    against = (_margin.c.other_party + "").is_not_distinct_from(trades.c.other_party)  # a legacy identifier may recur
    day = sa.select(_margin.c.collateral_on).where(*its, against, in_one_regime(trades, _margin))
    return day.limit(1).correlate(trades).scalar_subquery()


def pass_margin_on(db: sa.Connection, ids: list[int]) -> None:
    """After these summaries have changed: update the trades that the margin records among them cover."""
    # By a range, which is far cheaper than the list. Another margin record within it comes to no harm.
    first, last = min(ids), max(ids)
    chosen = _margin.c.id.between(first, last) if last - first < 2 * len(ids) else among(db, _margin.c.id, ids)
    named = sa.select(_margin.c.uti).where(chosen, is_of(_margin, BY_UTI), _margin.c.uti + "" != "")
    if utis := list(db.scalars(named)):
        covered = trades.update().where(
            trades.c.uti.in_(utis), is_of(trades, names_where(lambda one: "margin" in one.traits.daily))
        )
        db.execute(covered.where(in_scope(db)).values(collateral_on=own_margin()))
