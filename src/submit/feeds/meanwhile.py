"""What later sightings say of a deal's open question. The first in a backlog is the one that raised it."""

from itertools import dropwhile

from submit.feeds.cases import Cases
from submit.feeds.deals import Deal
from submit.feeds.listing import Listing, Sighting
from submit.feeds.terms import Comparer
from submit.feeds.verdict import AS_REPORTED, OTHER_TERMS
from submit.model.keys import trade_key
from submit.model.payments import payment_keys, payments_in
from submit.recipes.events import ERROR


def is_past_asking(cases: Cases, deal: Deal, backlog: list[Sighting], seen: Sighting) -> bool:
    """A deal that lingered after its end has gone, or the export now has it as an error."""
    listing = seen.listing
    if listing and not listing.has_ended(seen.day):
        return False
    if deal.question == "back":
        # If its end was reported too early, to go later does not put that right.
        ends = {side.trade.termination for side in cases.sides_of(deal) if side.trade} - {None}
        is_borne_out = not ends or bool(listing and (listing.ended_on in ends or listing.end_reason == ERROR))
        return is_borne_out and not arose_at_its_end(backlog)
    if not listing or listing.end_reason != ERROR:
        return False
    is_its_trade = cases.is_same(deal, cases.identified(deal, listing))
    return deal.question == "uti" or (deal.question == "changed" and is_its_trade and not seen.stale)


def arose_at_its_end(backlog: list[Sighting]) -> bool:
    first = backlog[0]
    return bool(first.listing and first.listing.has_ended(first.day))


def changes_on_its_last_day(cases: Cases, deal: Deal, backlog: list[Sighting], seen: Sighting) -> bool:
    """Its end must then wait for that change, since nothing but a correction can follow it."""
    before = [one for one in backlog if one.listing and one.day < seen.day][-1:]
    if not (seen.listing and seen.listing.has_ended(seen.day) and before and before[0].listing):
        return False
    listing, last = (cases.identified(deal, one) for one in (seen.listing, before[0].listing))
    terms = {side.whose: cases.comparer.as_reported(side, before[0].day) for side in last.sides}
    return any(
        cases.amendments.changes(deal, listing, side, terms[side.whose], seen.day)
        for side in listing.sides
        if side.whose in terms
    )


def has_only_lost_its_payment(cases: Cases, deal: Deal, asked: Sighting, listing: Listing) -> bool:
    """A payment leaves the export with time, which shows nothing about the one that is asked about."""
    if not asked.listing or any(payments_in(side.state) for side in listing.sides):
        return False
    first = cases.identified(deal, asked.listing)
    sides = ((side, cases.book[trade_key(side.state)].terms) for side in first.sides if first.uti)
    changes = (cases.amendments.changes(deal, first, side, terms, asked.day).others for side, terms in sides if terms)
    return any(changed.keys() & payment_keys(first.message) for changed in changes)


def hides_a_change(comparer: Comparer, deal: Deal, backlog: list[Sighting], *, is_unseen: bool) -> bool:
    """Whether to close its question would pass over terms that no person has been shown, or that no export undoes."""
    if str(deal.choices).split()[: len(OTHER_TERMS)] != list(OTHER_TERMS):
        return False
    return is_unseen or AS_REPORTED in str(deal.choices) or bool(after_its_terms(comparer, backlog))


def after_its_terms(comparer: Comparer, backlog: list[Sighting]) -> list[Sighting]:
    """From the first that lists other terms than the one that raised the question."""

    def terms(one: Sighting) -> bytes | None:
        return comparer.digest(one.listing.sides[0]) if one.listing else None

    return list(dropwhile(lambda one: terms(one) == terms(backlog[0]), backlog))
