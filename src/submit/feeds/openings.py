"""A listed deal's NEWT. One that has failed goes again from a later export, but as its trade date had it."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from datetime import date
from typing import Any

from submit.feeds import events
from submit.feeds.amendments import Amendments
from submit.feeds.deals import Deal
from submit.feeds.listing import Listing, Sighting
from submit.feeds.reported import Book, Reported
from submit.feeds.terms import (
    in_words,
)
from submit.feeds.verdict import OTHER_TERMS, Ask
from submit.model.keys import trade_key
from submit.model.lifecycle import DATES
from submit.model.report import Report
from submit.model.trade_parts import part_of
from submit.model.values import has_a_number
from submit.recipes.derived import Side
from submit.recipes.events import ERROR


def is_new(deal: Deal, side: Side, reported: Reported, seen: Sighting) -> bool:
    if reported.opening or deal.new_since == date.min:
        return True
    is_recent = (side.traded_on or seen.day) >= deal.new_since or seen.answers.get("old") == "new"
    return is_recent and not reported.withdrawn


@dataclass
class Openings:
    book: Book
    amendments: Amendments

    def opening(self, deal: Deal, listing: Listing, side: Side, day: date, *, as_listed: bool) -> Report:
        """Its NEWT. Unless `as_listed`, it keeps the figures of an earlier try, which have been amended since."""
        reported = self.book[trade_key(side.state)]
        first = reported.opening or reported.tried
        kept = self.first_collateral(deal, side, day)
        if first and not as_listed:
            kept |= {key: first.get(key) for key in self._new_figures(deal, listing, side, first, day)}
        side = replace(side, state=side.state.changed(kept))
        return events.opened(side, first, day, deal.born_by or listing.born_by, deal.prior_uti)

    def first_collateral(self, deal: Deal, side: Side, day: date) -> dict[str, Any]:
        """The trade date's, as a failed NEWT has it, unless that was its fault."""
        reported, message = self.book[trade_key(side.state)], side.state.message
        if not (reported.opening and message.is_sft and deal.first_on == side.traded_on != day):
            return {}
        keys = {key for key in message.fields if part_of(message, key) == "collateral"}
        return {} if keys & self.book.fields_at_fault(reported) else {key: reported.opening.get(key) for key in keys}

    def _new_figures(self, deal: Deal, listing: Listing, side: Side, failed: Report, day: date) -> dict[str, Any]:
        """The amounts, rates and expiry that differ from a failed report's, although they were not its fault."""
        changes, expiry = self.amendments.changes(deal, listing, side, failed, day), DATES[failed.message.name].expiry
        figures = {
            key: value
            for key, value in (changes.routine | changes.others).items()
            if key == expiry or (has_a_number(value) and key in failed.values)
        }
        at_fault = self.book.fields_at_fault(self.book[trade_key(side.state)]) if figures else set()
        return {key: value for key, value in figures.items() if key not in at_fault}

    def changed_before_it_stood(
        self, deal: Deal, listing: Listing, unreported: Iterable[tuple[Side, Reported]], day: date
    ) -> Ask | None:
        """A later export repairs a failed NEWT. An amendment since then must not pass for the trade date's terms."""
        for side, reported in unreported if day > deal.first_on and listing.end_reason != ERROR else ():
            if reported.tried and (figures := self._new_figures(deal, listing, side, reported.tried, day)):
                detail = f"{in_words(reported.tried, figures)} Its NEWT has failed, and goes with the answer."
                return Ask("changed", OTHER_TERMS, detail, side.traded_on or day)
        return None
