"""The deals that a snapshot has left without their day's valuation or collateral."""

from collections.abc import Iterator
from datetime import date

import sqlalchemy as sa

from submit.catalogue import load_message
from submit.feeds.cases import Cases
from submit.feeds.deals import Deal
from submit.feeds.listing import Listing
from submit.feeds.reported import Book, Reported
from submit.ledger.history import in_state
from submit.ledger.schema import reports, trades
from submit.ledger.schema.feeds import deals
from submit.ledger.schema.monitoring import OWES_VALUATION
from submit.ledger.states import REPAIRABLE
from submit.model.finding import Finding
from submit.model.lifecycle import ENDING
from submit.model.parties import Register
from submit.model.trade_parts import stated_parts, valued_at
from submit.recipes.derived import COLLATERAL_TYPE
from submit.support.wording import count


def unvalued(db: sa.Connection, register: Register | None, feed: str, day: date, *, is_latest: bool) -> str | None:
    """In words. A deal with a question or a faulty row, and a failed valuation or end, have alarms of their own."""
    c, sides = trades.c, trades.alias()
    valuation = (reports.c.trade_id == sides.c.id, reports.c.action == "VALU", reports.c.event_date == day)
    is_valued = sa.exists().where(sides.c.uti == deals.c.uti, sa.exists().where(*valuation).correlate(sides))
    ends = sa.exists().where(reports.c.trade_id == c.id, reports.c.action.in_(sorted(ENDING)), in_state(REPAIRABLE))
    query = (
        sa.select(deals.c.name, c.message, c.party)
        .join(trades, c.uti == deals.c.uti)
        .where(deals.c.feed == feed, deals.c.question.is_(None), deals.c.excused.is_(None), ~deals.c.unseen)
        .where(sa.text(OWES_VALUATION), c.opened_on < day, c.open_until > day, c.valued_on.is_distinct_from(day))
        .where(~is_valued.correlate(deals), ~ends.where(reports.c.event_date <= day))
    )
    if is_latest:
        query = query.where(deals.c.standing == "listed", deals.c.ended_by.is_(None))
    names = set()
    for name, message, party in db.execute(query):
        row = register.party(party, day) if register else None
        if not (row and row.is_small(load_message(message).regime)):
            names.add(name)
    return f"no valuation for {count(len(names), 'open deal')}, such as {min(names)}" if names else None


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
