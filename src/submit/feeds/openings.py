"""A listed deal's NEWT. One that has failed goes again from a later export, but as its trade date had it."""

from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass, replace
from datetime import date
from decimal import Decimal
from typing import Any

from submit.feeds import events
from submit.feeds.amendments import Amendments
from submit.feeds.consequences import (
    as_scheduled_on,
    at_its_price,
    is_at_the_market,
    price_of_another_security,
    signed_as_listed,
)
from submit.feeds.deals import Deal
from submit.feeds.listing import Listing, Sighting
from submit.feeds.reported import Book, Reported
from submit.feeds.terms import LENT, LOAN_VALUE, MARKET_VALUE, PRICE, before_its_end, figures_among, in_words
from submit.feeds.verdict import EARLIER, OTHER_TERMS, Ask, Verdict
from submit.ledger.states import REPAIRABLE
from submit.model.finding import Finding
from submit.model.keys import trade_key
from submit.model.payments import payment_keys, payment_types, without_payments
from submit.model.report import Report
from submit.model.trade_parts import as_action, part_of
from submit.recipes.derived import COLLATERAL_TYPE, Side
from submit.recipes.events import ERROR


def is_new(deal: Deal, side: Side, reported: Reported, seen: Sighting) -> bool:
    if reported.opening or deal.new_since == date.min:
        return True
    is_recent = (side.traded_on or seen.day) >= deal.new_since or seen.answers.get("old") == "new"
    return is_recent and not reported.withdrawn


def note_its_missing_past(
    deal: Deal, new: Sequence[Side], others: Collection[Reported], day: date, verdict: Verdict
) -> None:
    """A mandate or a corrected counterparty may bring sides to report that no earlier export gave."""
    if day <= deal.first_on or not any(one.trade for one in others):
        return
    for side in new:
        if any(one.action == "MODI" for other in others for one in other.life):
            text = (
                f"The side of {side.party} is reported for the first time, with the terms of {day}, although the deal "
                "has been amended before. Put its earlier terms right with `submit correct` and --until, and send its "
                "MODIs."
            )
            verdict.findings.append(side.state.finding(EARLIER, None, text))
        if side.owes_updates:
            verdict.owed_since = deal.first_on


@dataclass
class Openings:
    book: Book
    amendments: Amendments

    def opening(self, deal: Deal, listing: Listing, side: Side, day: date, *, as_listed: bool) -> Report:
        """Its NEWT. Unless `as_listed`, it keeps the figures of an earlier try, which have been amended since."""
        reported = self.book[trade_key(side.state)]
        first, state = reported.opening or reported.tried, side.state
        if listing.has_ended(day):
            state = without_payments(state, self.amendments.fees_for_its_end(listing, side))
        if first:
            is_later, ended_on = day > deal.first_on, listing.ended_on if listing.has_ended(day) else None
            kept = self._first_collateral(deal, side, day)
            if not as_listed:
                kept |= {key: first.get(key) for key in self._new_figures(deal, listing, side, first, day)}
            if (is_later or state != side.state) and not (as_listed and payment_types(state)):
                kept |= self._unless_at_fault(side, {key: first.get(key) for key in payment_keys(first.message)})
            if is_later and ended_on:  # at its end, nobody is asked about these
                state = before_its_end(replace(side, state=state), first, ended_on).state
                kept |= self._unless_at_fault(side, {key: first.get(key) for key in side.routine})
            priced = self._first_price(deal, side, day, state.changed(kept).get(LENT), is_agreed_then=PRICE in kept)
            state = as_scheduled_on(side.traded_on or day, state, first, day).changed(kept | priced)
            # The market value of another security is of no use.
            first = None if price_of_another_security(state, first) else first.changed(priced)
        else:
            state = as_scheduled_on(side.traded_on or day, state, None, day)
        return events.opened(replace(side, state=state), first, day, deal.born_by or listing.born_by, deal.prior_uti)

    def first_updates(self, deal: Deal, side: Side, opening: Report, day: date) -> list[Report]:
        """An SFT's updates of its trade date fail along with its NEWT, and go again with that."""
        reported, traded_on = self.book[trade_key(side.state)], opening.event_date
        if not (opening.message.is_sft and reported.failed and traded_on != day):
            return []
        failed = {one.action for one in self.book.everything(reported, REPAIRABLE) if one.event_date == traded_on}
        is_its_own = {"COLU": self._first_collateral(deal, side, day), "VALU": opening.get(MARKET_VALUE)}
        return [
            as_action(opening, action, traded_on) for action in is_its_own if is_its_own[action] and action in failed
        ]

    def later_values(self, deal: Deal, side: Side, opening: Report, day: date) -> list[Finding]:
        """An SFT's NEWT needs its collateral and price, and one that was booked late has only a later day's."""
        if opening.event_date == day or not opening.message.is_sft:
            return []
        later = ["collateral"] if opening.get(COLLATERAL_TYPE) and not self._first_collateral(deal, side, day) else []
        later += (
            ["price"] if is_at_the_market(side) and not self._first_price(deal, side, day, side.state.get(LENT)) else []
        )
        text = (
            f"Its NEWT of {opening.event_date} has the {' and '.join(later)} of {day}, since no earlier export gave "
            f"any that could go. If that was otherwise, run `submit correct` with --until {opening.event_date}."
        )
        return [opening.finding("SNAPSHOT-COLLATERAL", None, text, "warning")] if later else []

    def changed_before_it_stood(
        self, deal: Deal, listing: Listing, unreported: Iterable[tuple[Side, Reported]], day: date
    ) -> Ask | None:
        """A later export repairs a failed NEWT. An amendment since then must not pass for the trade date's terms."""
        for side, reported in unreported if day > deal.first_on and listing.end_reason != ERROR else ():
            if reported.tried and (figures := self._new_figures(deal, listing, side, reported.tried, day)):
                detail = f"{in_words(reported.tried, figures)} Its NEWT has failed, and goes with the answer."
                return Ask("changed", OTHER_TERMS, detail, side.traded_on or day)
        return None

    def _first_collateral(self, deal: Deal, side: Side, day: date) -> dict[str, Any]:
        """The trade date's, as a failed NEWT has it, unless that was its fault."""
        reported, message = self.book[trade_key(side.state)], side.state.message
        if not (reported.opening and message.is_sft and deal.first_on == side.traded_on != day):
            return {}
        keys = {key for key in message.fields if part_of(message, key) == "collateral"}
        first = signed_as_listed(side, reported.opening)
        return self._unless_at_fault(side, {key: first.get(key) for key in keys})

    def _first_price(
        self, deal: Deal, side: Side, day: date, quantity: Decimal | None, *, is_agreed_then: bool = False
    ) -> dict[str, Any]:
        """A loan's, as its failed NEWT has it, with its values for the quantity that now goes."""
        first = self.book[trade_key(side.state)].opening
        if not (first and day > deal.first_on):
            return {}
        priced = self._unless_at_fault(side, at_its_price(side, first, quantity))
        if is_at_the_market(side) or is_agreed_then:
            return priced
        return {key: priced[key] for key in priced.keys() - {PRICE, LOAN_VALUE}}

    def _new_figures(self, deal: Deal, listing: Listing, side: Side, failed: Report, day: date) -> dict[str, Any]:
        """The amounts, rates and expiry that differ from a failed report's, although they were not its fault."""
        routine, others = self.amendments.changes(deal, listing, side, failed, day)
        figures = figures_among(changed := routine | others, failed)
        figures -= self.book.fields_at_fault(self.book[trade_key(side.state)]) if figures else set()
        return {key: value for key, value in changed.items() if key in figures}

    def _unless_at_fault(self, side: Side, values: dict[str, Any]) -> dict[str, Any]:
        """All of these values of a failed NEWT, or none."""
        return {} if values and values.keys() & self.book.fields_at_fault(self.book[trade_key(side.state)]) else values
