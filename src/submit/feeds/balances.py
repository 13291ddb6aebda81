"""Margin, reuse and net collateral: each snapshot states them anew, and the last two are zeroed once when they go."""

from datetime import date
from typing import Any

import sqlalchemy as sa

from submit.book.events import events_between
from submit.feeds.deals import Deal
from submit.feeds.listing import Listing
from submit.feeds.nights import Night
from submit.feeds.run import Run
from submit.ledger.entries import load_reports
from submit.ledger.history import in_state
from submit.ledger.schema import reports, trades
from submit.ledger.states import STANDING
from submit.model.report import Report
from submit.model.trade_parts import as_action
from submit.recipes.zero import zero_of


def state_balance(run: Run, deal: Deal, listing: Listing, day: date, next_night: Night | None) -> None:
    """`next_night` has come before this one. If it lacked the balance, that was zero by then."""
    is_new, deal.agreed = not deal.agreed, listing.keys[0].digest
    if is_new or not next_night:
        deal.standing = "balance"
    if (report := _statement(run, listing, day)) is None:
        return
    run.send([report], None, listing)
    if not next_night:
        return
    later = set(run.db.scalars(_standing(deal, reports.c.event_date).where(reports.c.event_date > day)))
    if next_night.whole and next_night.day not in later:
        _send_zero(run, report, next_night.day)
    if not later:
        deal.standing = "over" if next_night.whole else "balance"


def _statement(run: Run, listing: Listing, day: date) -> Report | None:
    [side], [key] = listing.sides, listing.keys
    if not side.owes_updates:
        return None
    message = listing.message
    action = "COLU" if message.is_sft else "MARU"
    if "NEWT" in message.actions and not message.is_sft:
        life = run.book[key].life
        if life and life[0].event_date == day and side.state.values.items() <= life[0].values.items():
            return None  # its NEWT has said so
        [action] = events_between(message, "outstanding" if life else None, "outstanding", ["terms"])
    return as_action(side.state, action, day)


def zero_balance(run: Run, deal: Deal, day: date) -> None:
    query = _standing(deal, reports.c.id).where(reports.c.event_date <= day)
    if last := run.db.scalar(query.order_by(reports.c.event_date.desc(), reports.c.id.desc()).limit(1)):
        _send_zero(run, load_reports(run.db, [last])[last], day)


def _standing(deal: Deal, column: sa.Column[Any]) -> sa.Select[Any]:
    """For a balance, `agreed` is the key of its reports."""
    mine = sa.select(trades.c.id).where(trades.c.key == deal.agreed).scalar_subquery()
    return sa.select(column).where(reports.c.trade_id == mine, in_state(STANDING))


def _send_zero(run: Run, last: Report, day: date) -> None:
    if zero := zero_of(last, day):
        run.send([zero.changed({zero.message.roles.timestamp: None})], None)
