"""The deals that a snapshot has left without their day's valuation or collateral."""

from collections.abc import Collection, Iterator
from datetime import date
from typing import Any

import sqlalchemy as sa

from submit.catalogue import MESSAGE_NAMES, load_message
from submit.feeds.cases import Cases
from submit.feeds.deals import Deal
from submit.feeds.listing import Listing
from submit.feeds.reported import Book, Reported
from submit.ledger.history import in_state
from submit.ledger.schema import reports, trades
from submit.ledger.schema.feeds import deals
from submit.ledger.states import REPAIRABLE
from submit.model.finding import Finding
from submit.model.lifecycle import ENDING
from submit.model.parties import Register
from submit.model.trade_parts import stated_parts, valued_at
from submit.recipes.derived import COLLATERAL_TYPE
from submit.support.wording import count


def _lacking(feed: str, day: date, action: str, *, is_latest: bool) -> sa.Select[Any, Any, Any]:
    """A deal with a question or a faulty row, and a failed update or end, have alarms of their own."""
    c, sides = trades.c, trades.alias()
    update = (reports.c.trade_id == sides.c.id, reports.c.action == action, reports.c.event_date == day)
    is_updated = sa.exists().where(sides.c.uti == deals.c.uti, sa.exists().where(*update).correlate(sides))
    ends = sa.exists().where(reports.c.trade_id == c.id, reports.c.action.in_(sorted(ENDING)), in_state(REPAIRABLE))
    owes, last = ("V", c.valued_on) if action == "VALU" else ("C", c.collateral_on)
    query = (
        sa.select(deals.c.name, c.message, c.party)
        .join(trades, c.uti == deals.c.uti)
        .where(deals.c.feed == feed, deals.c.question.is_(None), deals.c.excused.is_(None), ~deals.c.unseen)
        .where(c.daily.in_([owes, "VC"]), c.opened_on < day, c.open_until > day, last.is_distinct_from(day))
        .where(~is_updated.correlate(deals), ~ends.where(reports.c.event_date <= day))
    )
    return query.where(deals.c.standing == "listed", deals.c.ended_by.is_(None)) if is_latest else query


def _in_words(what: str, names: Collection[str]) -> list[str]:
    return [f"no {what} for {count(len(names), 'open deal')}, such as {min(names)}"] if names else []


def unvalued(db: sa.Connection, register: Register | None, feed: str, day: date, *, is_latest: bool) -> list[str]:
    names = set()
    for name, message, party in db.execute(_lacking(feed, day, "VALU", is_latest=is_latest)):
        row = register.party(party, day) if register else None
        if not (row and row.is_small(load_message(message).regime)):
            names.add(name)
    return _in_words("valuation", names)


def sfts_not_updated(db: sa.Connection, feed: str, day: date, action: str, *, is_latest: bool) -> list[str]:
    """Those that have had such updates before, if another SFT of the feed has that day's."""
    of_sfts = trades.c.message.in_([name for name in MESSAGE_NAMES if load_message(name).is_sft])
    its = sa.exists().where(reports.c.trade_id == trades.c.id, reports.c.action == action)
    updated = sa.select(deals.c.id).join(trades, trades.c.uti == deals.c.uti).where(deals.c.feed == feed, of_sfts)
    if db.scalar(updated.where(its.where(reports.c.event_date == day)).limit(1)) is None:
        return []
    query = _lacking(feed, day, action, is_latest=is_latest).where(of_sfts, its.where(reports.c.event_date < day))
    return _in_words("valuation" if action == "VALU" else "collateral", {name for name, _, _ in db.execute(query)})


def has_unseen_duties(db: sa.Connection, feed: str, day: date) -> bool:
    """Whether a deal whose row had an error owes that day an update, for which no later snapshot makes up."""
    c = trades.c
    query = sa.select(deals.c.id).join(trades, c.uti == deals.c.uti).where(deals.c.feed == feed, deals.c.unseen)
    query = query.where(deals.c.standing == "listed", c.daily.is_not(None), c.opened_on < day, c.open_until > day)
    return db.scalar(query.limit(1)) is not None


def lacks_its_collateral(book: Book, side: Reported, day: date) -> bool:
    """Of an SFT that has had updates of its own."""
    days = {one.event_date for one in book.everything(side) if one.action == "COLU"}
    return bool(days) and day not in days


def unallocated(cases: Cases, deal: Deal, listing: Listing, day: date) -> Iterator[Finding]:
    """In a mended export, an SFT with no lines of collateral gives no update, so the first export's would stand."""
    if listing.is_balance or not listing.sides or not listing.message.is_sft or listing.has_ended(day):
        return
    if COLLATERAL_TYPE in (state := listing.sides[0].state).values:
        return
    for side in cases.sides_of(deal)[:1]:
        told = [
            one for one in cases.book.everything(side) if one.event_date == day and "collateral" in stated_parts(one)
        ]
        if told and COLLATERAL_TYPE in told[-1].values:
            text = (
                f"Collateral has been reported for it on {day}, and this export gives none. That stands until you "
                "send a COLU with what is right, such as an amount of 0."
            )
            yield state.finding("SNAPSHOT-COLLATERAL", None, text)


def no_longer_valued(cases: Cases, deal: Deal, listing: Listing, day: date) -> Iterator[Finding]:
    """In a mended export that has values, a derivative with none leaves the first export's standing."""
    if listing.is_balance or not listing.sides or not listing.message.is_derivative or listing.has_ended(day):
        return
    if valued_at(state := listing.sides[0].state):
        return
    for side in (one for one in cases.sides_of(deal) if one.key.party == listing.sides[0].party):
        if any(one.event_date == day and valued_at(one) for one in cases.book.everything(side)):
            text = f"A valuation has been reported for it on {day}, and this export gives none. Give the right one."
            yield state.finding("SNAPSHOT-UNVALUED", None, text)
