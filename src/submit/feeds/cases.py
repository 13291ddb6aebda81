"""What one sighting of a deal calls for: the reports that are certain, and the question that only a person can answer.

Nothing here writes to the ledger.
"""

import functools
import hashlib
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, replace
from datetime import date, datetime
from typing import Any

from submit.feeds import endings, events
from submit.feeds.amendments import Amendments
from submit.feeds.consequences import with_its_reported_figures
from submit.feeds.deals import Deal
from submit.feeds.gist import Gist
from submit.feeds.listing import Listing, Sighting
from submit.feeds.margins import margin_owed
from submit.feeds.openings import Openings, is_new, note_its_missing_past
from submit.feeds.payments import without_those_of
from submit.feeds.reported import Book, Mark, Reported
from submit.feeds.terms import (
    Comparer,
    expiry_of,
    with_what_is_kept,
)
from submit.feeds.verdict import AS_REPORTED, BACK, ENDINGS, GONE, ONCE_ENDED, OTHER_IDENTITY, Ask, Verdict
from submit.model.finding import Finding
from submit.model.keys import trade_key
from submit.model.lei_change import LeiChanges
from submit.model.payments import payment_types
from submit.recipes.deriving import make_uti
from submit.recipes.events import ERROR, PRIOR_UTI
from submit.support.wording import quote

_FIRST_REPORT = Mark(1, 1)


@dataclass
class Cases:
    book: Book
    comparer: Comparer
    lei_changes: LeiChanges
    firm: str
    now: datetime
    predecessor: Callable[[str], Deal | None]
    ends_are_known: bool = False
    """Until the snapshot's other deals have been seen to, a deal that replaces another waits."""

    def __post_init__(self) -> None:
        self.amendments = Amendments(self.book, self.comparer, self.now)
        self.openings = Openings(self.book, self.amendments)

    def sides_of(self, deal: Deal) -> list[Reported]:
        return [self.book[key] for key in deal.keys(self.lei_changes)]

    def identified(self, deal: Deal, listing: Listing) -> Listing:
        """A deal keeps the UTI that it has, unless the export gives another or names other parties."""
        listing = self._with_its_prior_uti(deal, listing.renamed(self.lei_changes))
        if deal.born_by == "NOVA" and deal.spent_uti and payment_types(listing.sides[0].state):
            listing = self._without_earlier_payments(listing, deal.spent_uti)
        spent = listing.uti is not None and listing.uti == deal.spent_uti
        if deal.uti and deal.is_between(listing, self.lei_changes):
            return listing.under(deal.uti) if spent or not listing.uti or listing.sides[0].made_uti else listing
        return listing.under(None) if spent and not listing.sides[0].made_uti else listing

    def _without_earlier_payments(self, listing: Listing, uti: str) -> Listing:
        """A deal that was novated in its row goes on showing the old trade's."""
        before = self.book.under(uti)
        return replace(
            listing, sides=[replace(side, state=without_those_of(before, side.state)) for side in listing.sides]
        )

    def _with_its_prior_uti(self, deal: Deal, listing: Listing) -> Listing:
        """So that a `replaces` that is mended or filled in later is a change. A NEWT has it by `_inherit`."""
        if not (listing.replaces and deal.uti and listing.message.is_derivative):
            return listing
        before = self.predecessor(listing.replaces)
        if not before or before.id == deal.id or before.ended_by not in events.WITH_A_PRIOR_UTI:
            return listing
        sides = [
            side if PRIOR_UTI in side.state.values else replace(side, state=side.state.changed({PRIOR_UTI: before.uti}))
            for side in listing.sides
        ]
        return replace(listing, sides=sides)

    def is_about_its_days_prices(self, deal: Deal, asked: Sighting) -> bool:
        """A later day has other prices, so it cannot show that a question about these is over."""
        listing = asked.listing and self.identified(deal, asked.listing)
        if not (listing and self.is_same(deal, listing)):
            return False
        sides = ((side, self.book[trade_key(side.state)].terms) for side in listing.sides if side.incidental)
        changes = (
            (side, self.amendments.changes(deal, listing, side, terms, asked.day)) for side, terms in sides if terms
        )
        return any(key in side.incidental for side, (routine, others) in changes for key in (*routine, *others))

    def is_same(self, deal: Deal, listing: Listing) -> bool:
        return deal.uti == listing.uti and deal.is_between(listing, self.lei_changes)

    def under_unused_uti(self, listing: Listing) -> Listing:
        """For a deal whose UTI we make: the first that no report has had."""
        first, attempt = listing.sides[0], 0
        maker, other = (first.other, first.party) if first.mirrored else (first.party, first.other)
        while True:
            listing = listing.under(make_uti(maker, other, listing.name, attempt))
            if not any(self.book[key].life for key in listing.keys):
                return listing
            attempt += 1

    def is_unchanged(self, uti: str | None, agreed: bytes | None, gist: Gist) -> bool:
        """The cheap test, which nearly every deal passes on nearly every night."""
        return gist.uti == uti and agreed == _agreement(gist.seal, map(self.book.mark_of, gist.trades))

    def judge(self, deal: Deal, seen: Sighting, *, end_only: bool = False) -> Verdict:
        """It changes the deal to suit. With `end_only`, the terms of a deal that has ended are not looked at."""
        deal.agreed = None
        if seen.listing is None:
            return self._absent(deal, seen.day)
        if deal.excused == "gone":
            deal.excused = None
        listing = self.identified(deal, seen.listing)
        if deal.uti and not self.is_same(deal, listing):
            before = self.sides_of(deal)
            if any(side.trade and side.runs_past(seen.day) for side in before):
                return Verdict(question=Ask("changed", OTHER_IDENTITY, self._other_identity(deal, listing), seen.day))
            if listing.has_ended(seen.day) and any(endings.was_made_as(side, listing) for side in before):
                return Verdict(question=Ask("changed", ONCE_ENDED, self._other_identity(deal, listing), seen.day))
            if not any(side.trade for side in before) and any(side.failed for side in before) and listing.uti:
                return self.rebook(deal, listing, seen.day)
            if any(side.trade for side in before):  # its number has been given to a new deal
                deal.start_anew(max(deal.new_since, deal.first_on))
                listing = self.under_unused_uti(listing) if listing.sides[0].made_uti else listing
        if listing.uti is None and listing.end_reason == ERROR and listing.has_ended(seen.day):
            return Verdict()
        if listing.uti is None:
            detail = f"{listing.sides[0].other} generates its UTI, and the export does not have it yet."
            return Verdict(question=Ask("uti", ("uti",), detail, listing.sides[0].traded_on or seen.day))
        return self._listed(deal, listing, seen, end_only)

    def _other_identity(self, deal: Deal, listing: Listing) -> str:
        if deal.is_between(listing, self.lei_changes):
            return f"Its UTI was {deal.uti} and is {listing.uti}."
        old, new = deal.pairs(self.lei_changes)[0], listing.pairs[0]
        return f"It was between {' and '.join(old)}, and is between {' and '.join(new)}."

    def _absent(self, deal: Deal, day: date) -> Verdict:
        sides = self.sides_of(deal)
        if deal.excused == "back":
            deal.excused = None
        if deal.excused == "gone":
            return Verdict()
        if running := [side.terms for side in sides if side.terms and side.runs_past(day)]:
            until = f"runs until {expiry}" if (expiry := expiry_of(running[0])) else "has no end date"
            return Verdict(question=Ask("gone", GONE, f"The snapshot of {day} lacks it, and it {until}.", day))
        if deal.unseen and any(side.trade and not side.is_ending for side in sides):
            detail = (
                "Its last row had an error, so it may have ended before it matured. Send that export again, mended."
            )
            return Verdict(question=Ask("gone", (AS_REPORTED, *ENDINGS), detail, day))
        if deal.unseen and not deal.uti:
            detail = (
                "Its row had an error whenever it was listed, so it was never reported. If it is real, send the export "
                f"of {deal.first_on} again, mended."
            )
            return Verdict(question=Ask("gone", ("error", "still-open"), detail, deal.first_on))
        if all(not side.failed and (side.confirmed or not side.is_ended) for side in sides):
            deal.standing = "over"
        return Verdict()

    def _listed(self, deal: Deal, listing: Listing, seen: Sighting, end_only: bool) -> Verdict:
        day, sides = seen.day, [(side, self.book[trade_key(side.state)]) for side in listing.sides]
        verdict, ended_on = Verdict(), listing.ended_on if listing.has_ended(day) else None
        unreported = [(side, reported) for side, reported in sides if not reported.trade]
        if unreported and listing.replaces and not deal.born_by and not self._inherit(deal, listing, verdict):
            return Verdict(waits=True)
        deal.follow(listing, self.lei_changes)
        if detail := endings.why_not_ended(listing, sides, day) if ended_on else endings.why_not_live(sides, day):
            if not ended_on and (until := endings.extended_to(sides, day)):
                return Verdict(question=Ask("back", ("live",), f"{detail} It now runs until {until}.", day))
            return Verdict(question=None if deal.excused == "back" else Ask("back", BACK, detail, day))
        if old := next((side for side, reported in unreported if not is_new(deal, side, reported, seen)), None):
            detail = (
                f"It was traded on {old.traded_on}, so another system may have reported it. If so, import its state."
            )
            if any(reported.withdrawn for _, reported in unreported):
                detail = "Its NEWT was withdrawn, and the export still lists it. If it is real, report it."
            verdict.question = Ask("old", ("new",), detail, old.traded_on or day)
            sides = [(side, reported) for side, reported in sides if reported.trade]
        elif changed := self.openings.changed_before_it_stood(deal, listing, unreported, day):
            verdict.question = changed
            sides = [(side, reported) for side, reported in sides if reported.trade]
        verdict.findings += self._sides_left_out(deal, listing, day)
        if joining := [side for side, one in sides if not (one.trade or one.failed)]:
            others = [one for one in self.sides_of(deal) if one.trade]
            joining = [side for side in joining if others and self.comparer.has_a_mandate(side.new())]
            note_its_missing_past(deal, joining, others, day, verdict)
        agreed = not (ended_on or verdict.question)
        for side, reported in sides:
            opening = self.book.first_word(reported, day)
            if not reported.trade:
                side, lacks = side.completed(reported.tried)
                verdict.findings += lacks
                if lacks:
                    agreed = False
                    continue
                opening = self.openings.opening(deal, listing, side, day, as_listed=reported.tried is reported.opening)
                verdict.reports += [opening, *self.openings.first_updates(deal, side, opening, day)]
                verdict.findings += self.openings.later_values(deal, side, opening, day)
            elif not ended_on:
                agreed &= self.amendments.compare(side, reported, seen, verdict)
            elif not end_only:
                verdict.question = verdict.question or self.amendments.about_the_ended(
                    deal, listing, side, reported, day
                )
            last_day = ended_on or (reported.trade and reported.is_ended and (reported.trade.ends_on or day)) or None
            verdict.reports += events.updates(side, opening, day, last_day)
            if listing.end_reason != ERROR:
                if day in (last_day, expiry_of(side.state)):
                    verdict.reports += self.amendments.mended_values(side, reported, day)
                margin = margin_owed(self.book, side, reported, day, last_day or expiry_of(side.state))
                verdict.reports += margin.reports
                verdict.findings += margin.findings
                agreed &= margin.settled
        if ended_on and not verdict.question:
            self._end_as_listed(deal, listing, ended_on, verdict, stale=seen.stale)
        elif agreed and not any(reported.is_ended for _, reported in sides):
            marks = (self.book.mark(key) or _FIRST_REPORT for key in listing.keys)
            if not any(one.trade_id for _, one in unreported):
                deal.agreed = _agreement(self.comparer.seal(listing.sides, day, listing.replaces), marks)
        return verdict

    def rebook(self, deal: Deal, listing: Listing, day: date) -> Verdict:
        """Cancel what was reported under a wrong UTI or counterparty, and report its past under the right one."""
        verdict, before = Verdict(), {(side.key.party, side.key.message): side for side in self.sides_of(deal)}
        self.end(deal, before.values(), "error", day, verdict)
        for side in listing.sides:
            old = before.get(side.whose)
            if self.book[trade_key(side.state)].trade and trade_key(side.state) != (old and old.key):
                continue  # it has been reported rightly too
            if old and old.terms:
                side = with_what_is_kept(side, old.terms, day)
                if day > deal.first_on:
                    side = with_its_reported_figures(self.book, self.comparer, side, old, day)
                life = self.book.everything(old) if old.trade else self.book.everything(old, ("held", "rejected"))
                verdict.reports += events.rebooked(
                    side, self.comparer.as_reported(side, day), old.terms, life, self.now
                )
        if before.keys().isdisjoint(side.whose for side in listing.sides):
            note_its_missing_past(deal, listing.sides, before.values(), day, verdict)
        deal.start_anew()
        deal.follow(listing, self.lei_changes)
        verdict.waits = True  # the rest of what the listing calls for follows once these are recorded
        return verdict

    def _sides_left_out(self, deal: Deal, listing: Listing, day: date) -> list[Finding]:
        text = (
            "Its side of {} is open at the repository, and by the register is no longer ours to report, so it gets no "
            "more updates. Restore the mandate, or see that whoever reports for it now takes it over."
        )
        return [
            listing.sides[0].state.finding("SNAPSHOT-SIDE", None, text.format(key.party), "warning")
            for key in deal.keys(self.lei_changes)
            if key not in listing.keys and self.book[key].runs_past(day)
        ]

    def _inherit(self, deal: Deal, listing: Listing, verdict: Verdict) -> bool:
        """Take the event type of its NEWT from the end of the deal that it replaces. False if that is still open."""
        before = self.predecessor(listing.replaces)
        if not self.ends_are_known or (before and before.id != deal.id and before.question in ("gone", "changed")):
            return False
        why = "" if before and before.standing != "listed" else "this feed has not ended"
        if before and before.ended_by:
            has_no_successor = before.ended_by not in events.WITH_A_SUCCESSOR
            deal.prior_uti, deal.born_by = before.uti, "TRAD" if has_no_successor else before.ended_by
            why = f"has ended with the event type {before.ended_by}" if has_no_successor else ""
        if why and listing.message.is_derivative:
            text = f"It replaces {quote(listing.replaces)}, which {why}, so it goes as a new trade with no prior UTI."
            verdict.findings.append(listing.sides[0].state.finding("SNAPSHOT-REPLACES", None, text, "warning"))
        return True

    def _end_as_listed(self, deal: Deal, listing: Listing, day: date, verdict: Verdict, *, stale: bool) -> None:
        reason, new = listing.end_reason, {trade_key(one): one for one in verdict.reports if one.action == "NEWT"}
        sides = [
            Reported(side.key, side.trade_id, [new[side.key]]) if side.key in new else side
            for side in self.sides_of(deal)
        ]
        if stale and reason in ENDINGS and not new and any(side.runs_past(day) for side in sides):
            detail = f"The export has it end on {day}, but looks like an earlier day's."
            verdict.question = None if deal.excused == "gone" else Ask("gone", tuple(ENDINGS), detail, day)
        elif reason in ENDINGS:
            self.end(deal, sides, reason, day, verdict, endings.about_the_end(listing), listing)
        elif deal.excused != "gone" and any(side.runs_past(day) for side in sides):
            why = f"{quote(reason)} is no reason for an early end" if reason else "gives no end_reason"
            verdict.question = Ask("gone", tuple(ENDINGS), f"The export has it end on {day}, and {why}.", day)

    def end(
        self,
        deal: Deal,
        sides: Iterable[Reported],
        reason: str,
        day: date,
        verdict: Verdict,
        told: Mapping[str, Any] | None = None,
        listing: Listing | None = None,
    ) -> None:
        """`told` are the fields `ABOUT_THE_END`. `listing` is the one that has it end."""
        deal.ended_by = event_type = ENDINGS[reason]
        fees = (
            {trade_key(one.state): self.amendments.fees_for_its_end(listing, one) for one in listing.sides}
            if listing and event_type
            else {}
        )
        for side in sides:
            if event_type is None and not side.trade:
                verdict.withdrawn.append(side)
            elif side.terms:
                terms, paid = side.terms.changed(told or {}), fees.get(side.key, ())
                end = events.ended(terms, event_type, day, self.firm, self.now, paid)
                is_due = side.runs_past(day) if event_type else not endings.is_cancelled(side)
                if is_due or (listing and endings.mends_a_failed_one(end, side)):
                    verdict.reports.append(end)


def _agreement(seal: bytes, marks: Iterable[Mark | None]) -> bytes:
    return hashlib.blake2b(seal + _spelt(*marks), digest_size=16).digest()


@functools.lru_cache(256)
def _spelt(*marks: Mark | None) -> bytes:
    return repr(list(marks)).encode()
