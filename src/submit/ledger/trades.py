"""Find rows of `trades`, and keep each equal to the `TradeState` of its standing reports."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping
from datetime import date
from typing import Any, NamedTuple

import sqlalchemy as sa

from submit.catalogue import MESSAGES, Message, load_message, names_where
from submit.ledger.bulk import among, chunks, rows_in, storable, update_many
from submit.ledger.entries import LONGEST_NAME, Entry, daily_duties
from submit.ledger.history import in_state, lifecycles, load_events
from submit.ledger.margining import in_one_regime, own_margin, pass_margin_on
from submit.ledger.schema import reports, trades
from submit.ledger.schema.replies import IS_MARGIN
from submit.ledger.states import REPAIRABLE, STANDING, UNCOLLATERALISED, State
from submit.ledger.terms import pack_terms
from submit.model.report import Report
from submit.model.trade_state import TradeState, replay

TRADE_MESSAGES = names_where(lambda message: message.kind == "trade")
_TRADES_IN_A_BATCH = 250


class Named(NamedTuple):
    id: int
    message: str
    name: str
    """Its UTI; or for margin its portfolio code; or for reuse its counterparty."""
    party: str | None
    other_party: str | None


def trade_batches(
    db: sa.Connection, message: Message, destination: str | None, party: str | None
) -> Iterator[list[int]]:
    """The ids of a message's trades, oldest first."""
    # As expressions, so that the planner keeps to the order of the ids.
    wanted = {"message": message.name, "destination": destination, "party": party}
    query = sa.select(trades.c.id).where(*(trades.c[name] + "" == text for name, text in wanted.items() if text))
    query, last = query.order_by(trades.c.id).limit(_TRADES_IN_A_BATCH), 0
    while batch := list(db.scalars(query.where(trades.c.id > last))):
        yield batch
        last = batch[-1]


def trades_named(db: sa.Connection, names: Iterable[str], messages: Collection[str]) -> defaultdict[str, list[Named]]:
    c, found, wanted = trades.c, defaultdict(list), {storable(name) for name in names}
    for message in messages:
        described = load_message(message)
        by_uti = [c.uti] if described.roles.uti else []
        for column in {"trade": by_uti, "margin": [*by_uti, c.portfolio], "reuse": [c.party]}[described.kind]:
            query = sa.select(c.id, c.message, column.label("name"), c.party, c.other_party)
            query = query.where(c.message + "" == message).order_by(c.id)
            for row in rows_in(db, query, column, wanted):
                found[row.name].append(Named(*row))
    return found


def messages_known(db: sa.Connection) -> list[str]:
    return sorted(db.scalars(sa.select(trades.c.message).distinct()))


def last_reports(db: sa.Connection, trade_ids: Iterable[int]) -> dict[int, int]:
    """Ids rise within a trade. Across parties they need not be committed in order."""
    query = sa.select(reports.c.trade_id, sa.func.max(reports.c.id)).group_by(reports.c.trade_id)
    return dict(rows_in(db, query, reports.c.trade_id, trade_ids))


def count_standing(db: sa.Connection, last: Mapping[int, int]) -> Counter[int]:
    """For each trade, up to a report. It changes if one of those is rejected, withdrawn or released afterwards."""
    standing = rows_in(
        db, sa.select(reports.c.trade_id, reports.c.id).where(in_state(STANDING)), reports.c.trade_id, last
    )
    return Counter(trade_id for trade_id, report_id in standing if report_id <= last[trade_id])


class TradeSummary(NamedTuple):
    """One side of a trade, or a margin portfolio, or a firm's reuse."""

    id: int
    message: str
    uti: str | None
    portfolio: str | None
    party: str | None
    other_party: str | None
    destination: str | None
    opened_on: date | None
    open_until: date | None
    valued_on: date | None
    terminated_on: date | None
    deal_id: str | None = None


def _summaries(db: sa.Connection, *conditions: Any) -> list[TradeSummary]:
    query = sa.select(*(trades.c[name] for name in TradeSummary._fields)).where(*conditions)
    return sorted(TradeSummary(*row) for row in db.execute(query))


def get_trade(db: sa.Connection, trade_id: int) -> TradeSummary | None:
    return next(iter(_summaries(db, trades.c.id == trade_id)), None) if 0 < trade_id < 2**63 else None


def find_trades(db: sa.Connection, text: str) -> list[TradeSummary]:
    """By UTI, both sides and its own margin; else by deal number; else margin by portfolio; else by report number."""
    text = storable(text.strip()) or ""
    if found := _summaries(db, trades.c.uti.in_([text, text.upper()])):
        return found
    if found := _summaries(db, trades.c.deal_id == text):
        return found
    ids = set(db.scalars(sa.select(reports.c.trade_id).where(IS_MARGIN, reports.c.portfolio == text)))
    if not ids and (number := report_number(text)):
        ids = set(db.scalars(sa.select(reports.c.trade_id).where(reports.c.id == number)))
    return _summaries(db, trades.c.id.in_(ids))


def report_number(text: str) -> int | None:
    """Digits, or `report:` and digits where those could be a deal's number."""
    text = text.removeprefix("report:")
    return int(text) if text.isascii() and text.isdigit() and len(text) < 19 else None


def sum_up(db: sa.Connection, ids: Collection[int]) -> None:
    """Work out these trades' rows afresh."""
    sum_up_terms(db, ids)
    sum_up_updates(db, ids)


CACHED = "opened_on open_until terminated_on ignored_until daily terms"
NOTHING_STANDS = (None,) * len(CACHED.split())


def sum_up_terms(db: sa.Connection, ids: Collection[int], at_hand: Mapping[int, Report] | None = None) -> None:
    """`at_hand` is as `load_events` takes it."""
    lives = {trade: life for trade, life in lifecycles(db, ids).items() if life[0].message in TRADE_MESSAGES}
    rows = [
        (*_cached(events[0].report.message, state), trade)
        for trade, events in load_events(db, lives, at_hand).items()
        if (state := replay(events))
    ]
    update_many(db, trades, f"{CACHED} portfolio", rows)
    # With nothing standing, a trade keeps its portfolio, so that margin for it still waits.
    update_many(db, trades, CACHED, [(*NOTHING_STANDS, id_) for id_ in set(ids) - lives.keys()])


def just_opened(opening: Entry) -> tuple[Any, ...]:
    """What is `CACHED` of a trade whose only lifecycle event is this NEWT or POSC of ours."""
    until = (opening.ends_on or date.max) if opening.action == "NEWT" else None
    return opening.event_date, until, None, None, opening.daily, opening.terms


def _cached(message: Message, state: TradeState) -> tuple[Any, ...]:
    terms = Report(message, state.terms)
    portfolio, daily = storable(terms.get(message.roles.portfolio), LONGEST_NAME), daily_duties(terms)
    terminated_on = state.termination if state.ends_on else None
    packed = pack_terms(message, state) if daily else None
    return state.opened_on, state.ends_on, terminated_on, state.ignored_until, daily, packed, portfolio


def _last_day(action: str, shown: Any = reports.c.event_date) -> Any:
    """For each row of `trades`, the latest event date of its standing reports with this action type."""
    day = reports.c.event_date
    mine = (reports.c.trade_id == trades.c.id) & (reports.c.action == action) & day.is_not(None) & in_state(STANDING)
    return sa.select(shown).where(mine).order_by(day.desc()).limit(1).correlate(trades).scalar_subquery()


_MARGINED_UNTIL = sa.case((reports.c.daily == UNCOLLATERALISED, date.max), else_=reports.c.event_date)
_COLLATERAL = sa.case(
    {one.name: own_margin() for one in MESSAGES if "margin" in one.traits.daily}
    | {one.name: _last_day("COLU") for one in MESSAGES if "collateral" in one.traits.daily}
    | {one.name: _last_day("REUU") for one in MESSAGES if one.kind == "reuse"},
    value=trades.c.message,
    else_=_last_day("MARU", _MARGINED_UNTIL),
)
_LATEST_UPDATES = trades.update().values(valued_on=_last_day("VALU"), collateral_on=_COLLATERAL)


def sum_up_updates(db: sa.Connection, ids: Collection[int]) -> None:
    for chunk in chunks(ids):
        db.execute(_LATEST_UPDATES.where(among(db, trades.c.id, chunk)))
        pass_margin_on(db, chunk)


def uncovered(db: sa.Connection, margin_ids: Collection[int]) -> set[int]:
    """Of these margin records, those with no report yet, whose trades are on their way and none accepted."""
    if not margin_ids:
        return set()
    trade = trades.alias()
    # As expressions, so that the look-up goes by UTI or portfolio and not through all of a party's trades.
    related = (trade.c.party + "" == trades.c.party) & in_one_regime(trade, trades)
    links = (trade.c.uti == trades.c.uti, trades.c.uti.is_(None) & (trade.c.portfolio == trades.c.portfolio))

    def has_report(owner: Any, states: Iterable[State]) -> Any:
        found = sa.select(reports.c.id).where(reports.c.trade_id == owner.c.id, in_state(states))
        return found.limit(1).correlate(owner).scalar_subquery().is_not(None)

    def covers_one(states: Iterable[State]) -> Any:
        found = (sa.select(trade.c.id).where(link, related, has_report(trade, states)).limit(1) for link in links)
        return sa.func.coalesce(*(one.correlate(trades).scalar_subquery() for one in found)).is_not(None)

    on_the_way = (*REPAIRABLE, State.QUEUED, State.IN_DOUBT, State.SENT)
    free = has_report(trades, STANDING) | covers_one([State.ACCEPTED])
    query = sa.select(trades.c.id).where(sa.case((free, False), else_=covers_one(on_the_way)))
    return {margin for (margin,) in rows_in(db, query, trades.c.id, margin_ids)}
