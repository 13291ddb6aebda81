"""Whether a listed deal has other terms than the book, and if so whether that is routine or a question."""

from dataclasses import dataclass, replace
from datetime import date, datetime

from submit.feeds import endings, events
from submit.feeds.deals import Deal
from submit.feeds.listing import Listing, Sighting
from submit.feeds.reported import Book, Reported
from submit.feeds.terms import (
    LOAN_VALUE,
    MARKET_VALUE,
    Changes,
    Comparer,
    before_its_end,
    expiry_of,
    in_words,
)
from submit.feeds.verdict import AS_REPORTED, ONCE_ENDED, OTHER_TERMS, Ask, Verdict
from submit.model.groups import GroupRow
from submit.model.keys import trade_key
from submit.model.lifecycle import DATES
from submit.model.payments import payments_in, unwind_fees, without_payments
from submit.model.report import Report
from submit.model.trade_parts import as_action, differences, stated_parts
from submit.recipes.derived import Side
from submit.recipes.events import ERROR


@dataclass
class Amendments:
    book: Book
    comparer: Comparer
    now: datetime

    def changes(self, deal: Deal, listing: Listing, side: Side, terms: Report, day: date) -> Changes:
        """Where the listing of that day differs from these terms, or from the day on which they ended."""
        if not (listing.ended_on and listing.has_ended(day)):
            return self.comparer.changes(side, terms, day, priced_then=self._was_priced_on(side, day))
        side = before_its_end(side, terms, listing.ended_on)
        side = replace(side, state=without_payments(side.state, self.fees_for_its_end(listing, side)))
        changes = Changes({}, self.comparer.changes(side, terms, listing.ended_on).others)
        key = DATES[terms.message.name].termination
        if terms.get(key) not in (None, listing.ended_on) and deal.excused != "changed":
            changes.others[key] = listing.ended_on
        return changes

    def fees_for_its_end(self, listing: Listing, side: Side) -> list[GroupRow]:
        """The listed unwind fee, if a termination is yet to report it."""
        reported, fees = self.book[trade_key(side.state)], unwind_fees(side.state)
        if not (fees and listing.ended_on) or listing.end_reason == ERROR or reported.is_ended:
            return []
        last_day = expiry_of(reported.terms or side.state) or date.max
        paid = payments_in(reported.as_meant.terms) if reported.trade and reported.as_meant.terms else []
        return [fee for fee in fees if fee not in paid and listing.ended_on < last_day]

    def compare(self, side: Side, reported: Reported, seen: Sighting, verdict: Verdict) -> bool:
        """Whether the book agrees with the listing as it stands."""
        day, terms = seen.day, reported.terms_by(seen.day)
        assert terms
        priced_then = self._was_priced_on(side, day)
        changes = self.comparer.changes(side, terms, day, priced_then=priced_then)
        if not changes:
            return not priced_then  # or a mended export would pass the cheap test
        if reported.tried and not self.comparer.changes(side, reported.tried, day):
            return False  # the report that says so has failed, and waits for its repair
        if changes.others or seen.stale:
            if reported.as_meant is not reported:  # what a failed report has changed is no news
                terms = reported.as_meant.terms_by(day) or terms
                changes = self.comparer.changes(side, terms, day, priced_then=priced_then) or changes
            ask = Ask("changed", OTHER_TERMS, in_words(terms, changes.others or changes.routine), day)
            verdict.question = verdict.question or ask
        else:
            verdict.reports += events.amended(side, reported, "TRAD", day, self.now)
        return False

    def _was_priced_on(self, side: Side, day: date) -> bool:
        """Whether a MODI has taken its loan value from the market price in an export of that day."""
        reported = self.book[trade_key(side.state)]
        if LOAN_VALUE not in side.incidental or not (reported.terms and reported.trade and reported.trade.amended):
            return False
        if reported.trade.amended < day or day == side.traded_on:
            return False
        valued = (one for one in self.book.everything(reported) if (one.action, one.event_date) == ("VALU", day))
        return any(one.get(MARKET_VALUE) == reported.terms.get(LOAN_VALUE) for one in valued)

    def mended_values(self, side: Side, reported: Reported, day: date) -> list[Report]:
        """A deal that ends on its trade date owes no update, but its NEWT has given that day's collateral or value."""
        if not (reported.trade and day == side.traded_on):
            return []
        message, mended = side.state.message, []
        parts = {"COLU": "collateral"} if message.is_sft else {}
        parts |= {"VALU": "valuation"} if message.traits.valuation[0] in side.state.values else {}
        for action, part in parts.items():
            update = as_action(side.state, action, day)
            told = [one for one in self.book.everything(reported) if part in stated_parts(one)]
            if told and differences(as_action(told[-1], action, day), self.comparer.filled(update)):
                mended.append(update)
        return mended

    def about_the_ended(self, deal: Deal, listing: Listing, side: Side, reported: Reported, day: date) -> Ask | None:
        """Its end waits for the answer, since nothing but a correction can follow that."""
        terms = reported.terms_by(day)
        assert terms and listing.ended_on
        if listing.end_reason == ERROR or endings.is_cancelled(reported):
            return None
        changes = self.changes(deal, listing, side, terms, day)
        if not changes and deal.excused != "changed" and (was := endings.ended_otherwise(listing, reported)):
            detail = (
                f"Its TERM had the event type {was}, and the export now has it {listing.end_reason}. "
                "To correct that, it is revived and terminated again."
            )
            return Ask("changed", (*ONCE_ENDED, AS_REPORTED), detail, listing.ended_on)
        if not changes or (reported.tried and not self.changes(deal, listing, side, reported.tried, day)):
            return None
        detail = in_words(terms, changes.others)
        return Ask("changed", ONCE_ENDED if reported.is_ended else OTHER_TERMS, detail, listing.ended_on)
