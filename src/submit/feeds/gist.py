"""The little that is needed of a deal whose terms are as they were, which is nearly every deal on every night."""

from datetime import date
from typing import NamedTuple

from submit.feeds import events
from submit.feeds.listing import Listing
from submit.feeds.outbox import Parcel, parcel_of
from submit.feeds.terms import Comparer, last_settlement


class Gist(NamedTuple):
    """Workers make it from the listing, so it follows the mapping, the recipe, the register and reference data."""

    uti: str
    trades: list[bytes]
    """The digest of each side's key."""
    seal: bytes
    updates: list[Parcel]
    """The day's reports, if the book turns out to agree."""


def gist_of(listing: Listing, day: date, comparer: Comparer) -> Gist | None:
    """None unless it is an ordinary day in the life of a deal."""
    if not listing.sides or listing.is_balance or listing.ended_on or not (uti := listing.uti):
        return None
    if day == listing.sides[0].traded_on or day > last_settlement(listing.sides[0].state):
        return None
    updates = [parcel_of(one, listing) for side in listing.sides for one in events.updates(side, None, day, None)]
    return Gist(uti, [key.digest for key in listing.keys], comparer.seal(listing.sides, day), updates)
