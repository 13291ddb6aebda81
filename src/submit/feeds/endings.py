"""How the end that an export shows for a deal stands to the end that has been reported."""

from collections.abc import Iterable
from datetime import date
from typing import Any

from submit.feeds.listing import Listing
from submit.feeds.reported import Reported
from submit.feeds.terms import (
    ABOUT_THE_END,
    expiry_of,
    last_settlement,
)
from submit.feeds.verdict import ENDINGS
from submit.model.lifecycle import DATES, ENDING
from submit.model.payments import payment_keys
from submit.model.report import Report
from submit.model.rounding import round_decimals
from submit.recipes.derived import Side
from submit.recipes.events import ERROR


def about_the_end(listing: Listing) -> dict[str, Any]:
    state = listing.sides[0].state
    return {key: state.get(key) for key in ABOUT_THE_END if key in state.values and state.message.is_derivative}


def ended_otherwise(listing: Listing, side: Reported) -> str | None:
    """The event type of its TERM, if the listing gives another reason."""
    ends = [one for one in side.life if one.action == "TERM"]
    if not (ends and side.trade and side.trade.status == "terminated") or side.failed:
        return None
    was: str | None = ends[-1].get(ends[-1].message.roles.event_type)
    return was if ENDINGS.get(listing.end_reason) not in (None, was) else None


def mends_a_failed_one(end: Report, side: Reported) -> bool:
    """Whether this termination says other things than the side's, which is held or was rejected."""
    failed = [one for one in side.failed if one.action in ENDING]
    if not (failed and side.terms) or side.is_ended or end.action not in ENDING or is_cancelled(side):
        return False
    if (end.event_date or date.max) >= (expiry_of(side.terms) or date.max):
        return False
    keys = {end.message.roles.event_type, end.message.roles.event_date, *ABOUT_THE_END, *payment_keys(end.message)}
    return any(round_decimals(end).get(key) != failed[-1].get(key) for key in keys if key)


def is_cancelled(side: Reported) -> bool:
    return bool(side.trade and side.trade.status == "errored") or any(one.action == "EROR" for one in side.failed)


def was_made_as(side: Reported, listing: Listing) -> bool:
    """At the same moment, so that the listing is no new deal under an old number."""
    if not (side.trade and side.terms) or is_cancelled(side) or listing.end_reason == ERROR:
        return False
    listed = listing.sides[0].state.get(DATES[listing.message.name].execution)
    return bool(listed == side.terms.get(DATES[side.terms.message.name].execution))


def why_not_ended(listing: Listing, sides: Iterable[tuple[Side, Reported]], day: date) -> str | None:
    cancelled = [one for _, one in sides if one.trade and one.trade.status == "errored"]
    if ENDINGS.get(listing.end_reason) and any(
        all(tried.action != "REVI" for tried in one.failed) for one in cancelled
    ):
        return f"The snapshot of {day} has it live until {listing.ended_on}, and it was reported as an error."
    return None


def why_not_live(sides: Iterable[tuple[Side, Reported]], day: date) -> str | None:
    for _, reported in sides:
        if not (reported.trade and reported.terms) or any(one.action == "REVI" for one in reported.failed):
            continue
        if reported.is_ended_by(day):
            end = f"as ended on {ends}" if (ends := reported.trade.ends_on) else "as an error"
            return f"The snapshot of {day} lists it as live, and it was reported {end}."
        if day > (last := last_settlement(reported.terms)):
            return f"The snapshot of {day} lists it as live, and its last settlement date was {last}."
    return None


def extended_to(sides: Iterable[tuple[Side, Reported]], day: date) -> date | None:
    """The listed end of a deal that was reported to have matured, if it is yet to come."""
    ends = (expiry_of(side.state) for side, reported in sides if reported.trade and not reported.is_ended)
    return next((end for end in ends if end and end >= day), None)
