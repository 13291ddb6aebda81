"""Margin, reuse and net collateral: each snapshot states them anew, and the last two are zeroed once when they go."""

from datetime import date

import sqlalchemy as sa

from submit.book.events import events_between
from submit.feeds.deals import Deal
from submit.feeds.listing import Listing
from submit.feeds.run import Run
from submit.ledger.entries import load_reports
from submit.ledger.history import in_state
from submit.ledger.schema import reports, trades
from submit.ledger.states import STANDING
from submit.model.trade_parts import as_action
from submit.recipes.zero import zero_of


def state_balance(run: Run, listing: Listing, day: date) -> None:
    [side], [key] = listing.sides, listing.keys
    if not side.owes_updates:
        return
    message = listing.message
    action = "COLU" if message.is_sft else "MARU"
    if "NEWT" in message.actions and not message.is_sft:
        life = run.book[key].life
        if life and life[0].event_date == day and side.state.values.items() <= life[0].values.items():
            return  # its NEWT has said so
        [action] = events_between(message, "outstanding" if life else None, "outstanding", ["terms"])
    run.send([as_action(side.state, action, day)], None, listing)


def zero_balance(run: Run, deal: Deal, day: date) -> None:
    """For a balance, `agreed` is the key of its reports."""
    mine = sa.select(trades.c.id).where(trades.c.key == deal.agreed).scalar_subquery()
    query = sa.select(reports.c.id).where(reports.c.trade_id == mine, in_state(STANDING), reports.c.event_date <= day)
    last = run.db.scalar(query.order_by(reports.c.event_date.desc(), reports.c.id.desc()).limit(1))
    if last and (zero := zero_of(load_reports(run.db, [last])[last], day)):
        run.send([zero.changed({zero.message.roles.timestamp: None})], None)
