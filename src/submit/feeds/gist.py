"""The little that is needed of a deal whose terms are as they were, which is nearly every deal on every night."""

from collections.abc import Mapping
from datetime import date
from itertools import islice
from typing import NamedTuple

from submit.feeds import events
from submit.feeds.listing import Listing
from submit.feeds.outbox import Parcel, parcels_of
from submit.feeds.terms import Comparer, last_settlement


class Gist(NamedTuple):
    """Workers make it from the listing, so it follows the mapping, the recipe, the register and reference data."""

    uti: str
    trades: list[bytes]
    """The digest of each side's key."""
    seal: bytes
    updates: list[Parcel]
    """The day's reports, if the book turns out to agree."""


def gists_of(listings: Mapping[int, Listing], day: date, comparer: Comparer) -> dict[int, Gist]:
    """Under the same keys, for those on an ordinary day in the life of a deal. Each step runs over all of them."""
    ordinary = {at: one for at, one in listings.items() if _is_ordinary(one, day)}
    chosen = ordinary.values()
    trades = [[key.digest for key in one.keys] for one in chosen]
    seals = [comparer.seal(one.sides, day, one.replaces) for one in chosen]
    owed = [[update for side in one.sides for update in events.updates(side, None, day, None)] for one in chosen]
    parcels = parcels_of((update, one, {}) for one, updates in zip(chosen, owed, strict=True) for update in updates)
    return {
        at: Gist(str(one.uti), its_trades, seal, list(islice(parcels, len(updates))))
        for (at, one), its_trades, seal, updates in zip(ordinary.items(), trades, seals, owed, strict=True)
    }


def _is_ordinary(listing: Listing, day: date) -> bool:
    if not listing.sides or listing.is_balance or listing.ended_on or not listing.uti:
        return False
    return day != listing.sides[0].traded_on and day <= last_settlement(listing.sides[0].state)
