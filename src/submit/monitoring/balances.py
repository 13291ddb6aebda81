"""SFTR margin, reuse and collateral for a net exposure that lack a day's update.

None has an action type that ends it, so each is owed daily from its first report until one says that nothing is left.
"""

import functools
from collections.abc import Iterator
from datetime import date
from typing import Any

import sqlalchemy as sa

from submit.catalogue import Message, load_message
from submit.ledger.bulk import chunks
from submit.ledger.entries import load_reports
from submit.ledger.history import in_state
from submit.ledger.listing import stream
from submit.ledger.schema import monitoring as indexed
from submit.ledger.schema import reports, trades
from submit.ledger.states import STANDING
from submit.model.report import Report
from submit.model.trade_parts import WHOLE
from submit.monitoring.probing import one_of_each, written
from submit.monitoring.updates import Gap
from submit.recipes.zero import zero_of
from submit.reconciliation.comparisons import covering_nothing

_MARGINS = ("3.8", "3.10", "3.12", "3.14", "3.16", "3.18")
_ON_A_NET_EXPOSURE, _UNCOLLATERALISED = "2.73", "2.72"
_PAIR = ("party", "other_party")


def without_balance(db: sa.Connection, name: str, day: date, *, or_later: bool = True) -> Iterator[Gap]:
    """Unless `or_later`, the update of a later day does not make up for that day's."""
    message, c = load_message(name), trades.c
    query = sa.select(c.id, c.party, c.other_party, _last_report(date.max if or_later else day))
    records = db.execute(query.where(written(indexed.WITHOUT_UTI), c.message == name)).all()
    records = [one for one in records if one[-1]]
    over = covering_nothing(db, [one.id for one in records], day) if message.kind == "margin" else set()
    running = set()
    for chunk in chunks(one for one in records if one.id not in over):
        last_reports = load_reports(db, [one[-1] for one in chunk])
        for _, party, other_party, report_id in chunk:
            last = last_reports[report_id]
            reported = last.event_date or day
            if reported >= day or _has_something(last):
                running.add((party, other_party))
                if reported < day:
                    yield Gap(party, _name(last), other_party, reported, reported, True)
    if message.kind == "trade":
        yield from _netted_without_collateral(db, message, day, running)


@functools.lru_cache(maxsize=8)  # it takes longer to put together than to run
def _last_report(day: date) -> Any:
    c = reports.c
    mine = sa.select(c.id).where(c.trade_id == trades.c.id, in_state(STANDING), c.event_date <= day)
    # Each action type by itself, so that the index leads straight to its latest.
    latest = [
        mine.where(c.action == action).order_by(c.event_date.desc(), c.id.desc()).limit(1)
        for action in ("NEWT", "COLU", "MARU", "REUU", "CORR", "EROR")
    ]
    outer = reports.alias()
    among = outer.c.id.in_([one.correlate(trades).scalar_subquery() for one in latest])
    newest = sa.select(outer.c.id).where(among).order_by(outer.c.event_date.desc(), outer.c.id.desc()).limit(1)
    return newest.correlate(trades).scalar_subquery()


def _has_something(last: Report) -> bool:
    if last.action == "EROR":
        return False
    if last.message.kind == "margin":
        return any(map(last.get, _MARGINS))
    return zero_of(last, date.max) is not None


def _name(last: Report) -> str:
    if last.message.kind == "trade":
        return " ".join(["net exposure", *filter(None, map(last.get, last.message.traits.net_exposure))])
    return str(last.get(last.message.roles.portfolio) or last.get(last.message.roles.reporting_party))


def _netted_without_collateral(db: sa.Connection, message: Message, day: date, running: set[Any]) -> Iterator[Gap]:
    """Counterparties with open trades on a net exposure, between whom no such collateral is being reported."""
    c, member = trades.c, trades.alias("member")
    netted = sa.and_(written(indexed.WITHOUT_OWN_COLLATERAL), c.message + "" == message.name)
    members = one_of_each(trades, _PAIR, netted)
    pairs = db.execute(sa.select(*member.c[_PAIR]).where(member.c.id.in_(sa.select(members.c.value)))).all()
    stating = sa.select(sa.func.max(reports.c.id)).where(
        reports.c.trade_id == c.id, reports.c.action.in_(WHOLE), in_state(STANDING)
    )
    for party, other_party in sorted(set(map(tuple, pairs)) - running):
        query = sa.select(c.opened_on, stating.correlate(trades).scalar_subquery())
        query = query.where(netted, c.party == party, c.other_party == other_party, c.open_until > day)
        query = query.where(c.opened_on < day, sa.func.coalesce(c.collateral_on, c.opened_on) < day)
        if found := next(_on_a_net_exposure(db, query), None):
            yield Gap(party, _name(found[1]), other_party, found[0], None, True)


def _on_a_net_exposure(db: sa.Connection, query: Any) -> Iterator[tuple[date, Report]]:
    """The summary does not tell them from uncollateralised loans, so their terms are read."""
    for chunk in chunks(stream(db, query), 50):
        stated = load_reports(db, [report for _, report in chunk if report])
        for opened, report in chunk:
            if report and stated[report].get(_ON_A_NET_EXPOSURE) and not stated[report].get(_UNCOLLATERALISED):
                yield opened, stated[report]
