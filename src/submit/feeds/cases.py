"""What one sighting of a deal calls for: the reports that are certain, and the question that only a person can answer.

Nothing here writes to the ledger.
"""

import functools
import hashlib
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field, replace
from datetime import date, datetime
from typing import Any, NamedTuple

from submit.feeds import events
from submit.feeds.deals import Deal
from submit.feeds.gist import Gist
from submit.feeds.listing import Listing, Sighting
from submit.feeds.margins import margin_owed
from submit.feeds.reported import Book, Mark, Reported
from submit.feeds.terms import (
    ABOUT_THE_END,
    LOAN_VALUE,
    MARKET_VALUE,
    Changes,
    Comparer,
    expiry_of,
    in_words,
    last_settlement,
    with_what_is_kept,
)
from submit.model.finding import Finding
from submit.model.keys import trade_key
from submit.model.lei_change import LeiChanges
from submit.model.lifecycle import DATES
from submit.model.report import Report
from submit.model.trade_parts import VALUED_AT, as_action, differences, part_of, stated_parts
from submit.model.values import has_a_number
from submit.recipes.derived import Side
from submit.recipes.deriving import make_uti
from submit.recipes.events import ENDINGS as EVENT_TYPES
from submit.recipes.events import ERROR, PRIOR_UTI
from submit.support.wording import quote

ENDINGS = {"terminated": "ETRM", ERROR: None} | EVENT_TYPES
"""Why a deal may end early, with the event type. An error has none."""
GONE = (*ENDINGS, "still-open")
OTHER_TERMS, OTHER_IDENTITY, BACK = ("amended", "unwound", "corrected"), ("novated", "corrected"), ("settling", "live")
ONCE_ENDED = ("corrected",)
AS_REPORTED = "as-reported"
_FIRST_REPORT = Mark(1, 1)


class Ask(NamedTuple):
    kind: str
    choices: tuple[str, ...]
    detail: str
    event_day: date
    """That of the report which hangs on it, and so sets the deadline."""


@dataclass
class Verdict:
    reports: list[Report] = field(default_factory=list)
    question: Ask | None = None
    findings: list[Finding] = field(default_factory=list)
    withdrawn: list[Reported] = field(default_factory=list)
    """Sides that never stood, whose failed reports are now needless."""
    waits: bool = False
    """For the end of the deal that it replaces to be known."""
    owed_since: date | None = None
    """The first night whose export must come again, for a side that had no part in it."""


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

    def sides_of(self, deal: Deal) -> list[Reported]:
        return [self.book[key] for key in deal.keys(self.lei_changes)]

    def identified(self, deal: Deal, listing: Listing) -> Listing:
        """A deal keeps the UTI that it has, unless the export gives another or names other parties."""
        listing = self._with_its_prior_uti(deal, listing.renamed(self.lei_changes))
        spent = listing.uti is not None and listing.uti == deal.spent_uti
        if deal.uti and deal.is_between(listing, self.lei_changes):
            return listing.under(deal.uti) if spent or not listing.uti or listing.sides[0].made_uti else listing
        return listing.under(None) if spent and not listing.sides[0].made_uti else listing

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
        changes = ((side, self.changes(deal, listing, side, terms, asked.day)) for side, terms in sides if terms)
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
            if listing.has_ended(seen.day) and any(_was_made_as(side, listing) for side in before):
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
        if detail := _why_not_ended(listing, sides, day) if ended_on else _why_not_live(sides, day):
            if not ended_on and (until := _extended_to(sides, day)):
                return Verdict(question=Ask("back", ("live",), f"{detail} It now runs until {until}.", day))
            return Verdict(question=None if deal.excused == "back" else Ask("back", BACK, detail, day))
        if old := next((side for side, reported in unreported if not self._is_new(deal, side, reported, seen)), None):
            detail = (
                f"It was traded on {old.traded_on}, so another system may have reported it. If so, import its state."
            )
            if any(reported.withdrawn for _, reported in unreported):
                detail = "Its NEWT was withdrawn, and the export still lists it. If it is real, report it."
            verdict.question = Ask("old", ("new",), detail, old.traded_on or day)
            sides = [(side, reported) for side, reported in sides if reported.trade]
        elif changed := self._changed_before_it_stood(deal, listing, unreported, day):
            verdict.question = changed
            sides = [(side, reported) for side, reported in sides if reported.trade]
        verdict.findings += self._sides_left_out(deal, listing, day)
        agreed = not (ended_on or verdict.question)
        for side, reported in sides:
            opening = self.book.first_word(reported, day)
            if not reported.trade:
                side, lacks = side.completed(reported.tried)
                verdict.findings += lacks
                if lacks:
                    agreed = False
                    continue
                opening = self.opening(deal, listing, side, day, as_listed=reported.tried is reported.opening)
                verdict.reports.append(opening)
                if not self._first_collateral(deal, side, day):
                    verdict.findings += events.later_collateral(opening, day)
            elif not ended_on:
                agreed &= self._compare(side, reported, seen, verdict)
            elif not end_only:
                verdict.question = verdict.question or self._about_the_ended(deal, listing, side, reported, day)
            last_day = ended_on or (reported.trade and reported.is_ended and (reported.trade.ends_on or day)) or None
            verdict.reports += events.updates(side, opening, day, last_day)
            if listing.end_reason != ERROR:
                if day in (last_day, expiry_of(side.state)):
                    verdict.reports += self._mended_values(side, reported, day)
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

    def opening(self, deal: Deal, listing: Listing, side: Side, day: date, *, as_listed: bool) -> Report:
        """Its NEWT. Unless `as_listed`, it keeps the figures of an earlier try, which have been amended since."""
        reported = self.book[trade_key(side.state)]
        first = reported.opening or reported.tried
        kept = self._first_collateral(deal, side, day)
        if first and not as_listed:
            kept |= {key: first.get(key) for key in self.new_figures(deal, listing, side, first, day)}
        side = replace(side, state=side.state.changed(kept))
        return events.opened(side, first, day, deal.born_by or listing.born_by, deal.prior_uti)

    def _first_collateral(self, deal: Deal, side: Side, day: date) -> dict[str, Any]:
        """The trade date's, as a failed NEWT has it, unless that was its fault."""
        reported, message = self.book[trade_key(side.state)], side.state.message
        if not (reported.opening and message.is_sft and deal.first_on == side.traded_on != day):
            return {}
        keys = {key for key in message.fields if part_of(message, key) == "collateral"}
        return {} if keys & self.book.fields_at_fault(reported) else {key: reported.opening.get(key) for key in keys}

    def new_figures(self, deal: Deal, listing: Listing, side: Side, failed: Report, day: date) -> dict[str, Any]:
        """The amounts, rates and expiry that differ from a failed report's, although they were not its fault."""
        changes, expiry = self.changes(deal, listing, side, failed, day), DATES[failed.message.name].expiry
        figures = {
            key: value
            for key, value in (changes.routine | changes.others).items()
            if key == expiry or (has_a_number(value) and key in failed.values)
        }
        at_fault = self.book.fields_at_fault(self.book[trade_key(side.state)]) if figures else set()
        return {key: value for key, value in figures.items() if key not in at_fault}

    def _changed_before_it_stood(
        self, deal: Deal, listing: Listing, unreported: Iterable[tuple[Side, Reported]], day: date
    ) -> Ask | None:
        """A later export repairs a failed NEWT. An amendment since then must not pass for the trade date's terms."""
        for side, reported in unreported if day > deal.first_on and listing.end_reason != ERROR else ():
            if reported.tried and (figures := self.new_figures(deal, listing, side, reported.tried, day)):
                detail = f"{in_words(reported.tried, figures)} Its NEWT has failed, and goes with the answer."
                return Ask("changed", OTHER_TERMS, detail, side.traded_on or day)
        return None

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

    def _is_new(self, deal: Deal, side: Side, reported: Reported, seen: Sighting) -> bool:
        if reported.opening or deal.new_since == date.min:
            return True
        is_recent = (side.traded_on or seen.day) >= deal.new_since or seen.answers.get("old") == "new"
        return is_recent and not reported.withdrawn

    def _inherit(self, deal: Deal, listing: Listing, verdict: Verdict) -> bool:
        """Take the event type of its NEWT from the end of the deal that it replaces. False if that is still open."""
        before = self.predecessor(listing.replaces)
        if not self.ends_are_known or (before and before.id != deal.id and before.question in ("gone", "changed")):
            return False
        if before and before.ended_by:
            deal.prior_uti, deal.born_by = (
                before.uti,
                "TRAD" if before.ended_by in ("ETRM", "CREV") else before.ended_by,
            )
        elif listing.message.is_derivative and not (before and before.standing != "listed"):
            text = f"It replaces {quote(listing.replaces)}, which this feed has not ended, so it goes as a new trade."
            verdict.findings.append(listing.sides[0].state.finding("SNAPSHOT-REPLACES", None, text, "warning"))
        return True

    def _compare(self, side: Side, reported: Reported, seen: Sighting, verdict: Verdict) -> bool:
        """Whether the book agrees with the listing as it stands."""
        assert reported.terms
        day = seen.day
        priced_then = self._was_priced_on(side, day)
        changes = self.comparer.changes(side, reported.terms, day, priced_then=priced_then)
        if not changes:
            return not priced_then  # or a mended export would pass the cheap test
        if reported.tried and not self.comparer.changes(side, reported.tried, day):
            return False  # the report that says so has failed, and waits for its repair
        if changes.others or seen.stale:
            ask = Ask("changed", OTHER_TERMS, in_words(reported.terms, changes.others or changes.routine), day)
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

    def _mended_values(self, side: Side, reported: Reported, day: date) -> list[Report]:
        """A deal that ends on its trade date owes no update, but its NEWT has given that day's collateral or value."""
        message = side.state.message
        if not (reported.trade and day == side.traded_on and (message.is_sft or VALUED_AT in side.state.values)):
            return []
        action, part = ("COLU", "collateral") if message.is_sft else ("VALU", "valuation")
        update = as_action(side.state, action, day)
        told = [one for one in self.book.everything(reported) if part in stated_parts(one)]
        return [update] if told and differences(as_action(told[-1], action, day), self.comparer.filled(update)) else []

    def changes(self, deal: Deal, listing: Listing, side: Side, terms: Report, day: date) -> Changes:
        """Where the listing of that day differs from these terms, or from the day on which they ended."""
        if not (listing.ended_on and listing.has_ended(day)):
            return self.comparer.changes(side, terms, day, priced_then=self._was_priced_on(side, day))
        changes, key = self.comparer.changes_at_the_end(side, terms, listing.ended_on), _termination(terms)
        if terms.get(key) not in (None, listing.ended_on) and deal.excused != "changed":
            changes.others[key] = listing.ended_on
        return changes

    def _about_the_ended(self, deal: Deal, listing: Listing, side: Side, reported: Reported, day: date) -> Ask | None:
        """Its end waits for the answer, since nothing but a correction can follow that."""
        assert reported.terms and listing.ended_on
        if listing.end_reason == ERROR or _is_cancelled(reported):
            return None
        changes = self.changes(deal, listing, side, reported.terms, day)
        if not changes and deal.excused != "changed" and (was := ended_otherwise(listing, reported)):
            detail = (
                f"Its TERM had the event type {was}, and the export now has it {listing.end_reason}. "
                "To correct that, it is revived and terminated again."
            )
            return Ask("changed", (*ONCE_ENDED, AS_REPORTED), detail, listing.ended_on)
        if not changes or (reported.tried and not self.changes(deal, listing, side, reported.tried, day)):
            return None
        detail = in_words(reported.terms, changes.others)
        return Ask("changed", ONCE_ENDED if reported.is_ended else OTHER_TERMS, detail, listing.ended_on)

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
            self.end(deal, sides, reason, day, verdict, about_the_end(listing))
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
    ) -> None:
        """`told` are the fields `ABOUT_THE_END`."""
        deal.ended_by = event_type = ENDINGS[reason]
        for side in sides:
            if event_type is None and not side.trade:
                verdict.withdrawn.append(side)
            elif side.terms and (side.runs_past(day) if event_type else not _is_cancelled(side)):
                verdict.reports.append(
                    events.ended(side.terms.changed(told or {}), event_type, day, self.firm, self.now)
                )

    def rebook(self, deal: Deal, listing: Listing, day: date) -> Verdict:
        """Cancel what was reported under a wrong UTI or counterparty, and report its past under the right one."""
        verdict, before = Verdict(), {(side.key.party, side.key.message): side for side in self.sides_of(deal)}
        self.end(deal, before.values(), "error", day, verdict)
        for side in listing.sides:
            old = before.get(side.whose)
            if self.book[trade_key(side.state)].trade and trade_key(side.state) != (old and old.key):
                continue  # it has been reported rightly too
            if old and old.terms:
                side = with_what_is_kept(side, old.terms)
                life = self.book.everything(old) if old.trade else self.book.everything(old, ("held", "rejected"))
                verdict.reports += events.rebooked(
                    side, self.comparer.as_reported(side, day), old.terms, life, self.now
                )
            elif deal.first_on < day and any(one.trade for one in before.values()):
                if any(one.action == "MODI" for its in before.values() for one in its.life):
                    verdict.findings.append(events.without_a_past(side, day))
                if side.owes_updates:
                    verdict.owed_since = deal.first_on
        deal.start_anew()
        deal.follow(listing, self.lei_changes)
        verdict.waits = True  # the rest of what the listing calls for follows once these are recorded
        return verdict


def _agreement(seal: bytes, marks: Iterable[Mark | None]) -> bytes:
    return hashlib.blake2b(seal + _spelt(*marks), digest_size=16).digest()


@functools.lru_cache(256)
def _spelt(*marks: Mark | None) -> bytes:
    return repr(list(marks)).encode()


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


def _is_cancelled(side: Reported) -> bool:
    return bool(side.trade and side.trade.status == "errored") or any(one.action == "EROR" for one in side.failed)


def _termination(terms: Report) -> str:
    return DATES[terms.message.name].termination


def _was_made_as(side: Reported, listing: Listing) -> bool:
    """At the same moment, so that the listing is no new deal under an old number."""
    if not (side.trade and side.terms) or _is_cancelled(side) or listing.end_reason == ERROR:
        return False
    listed = listing.sides[0].state.get(DATES[listing.message.name].execution)
    return bool(listed == side.terms.get(DATES[side.terms.message.name].execution))


def _why_not_ended(listing: Listing, sides: Iterable[tuple[Side, Reported]], day: date) -> str | None:
    cancelled = [one for _, one in sides if one.trade and one.trade.status == "errored"]
    if ENDINGS.get(listing.end_reason) and any(
        all(tried.action != "REVI" for tried in one.failed) for one in cancelled
    ):
        return f"The snapshot of {day} has it live until {listing.ended_on}, and it was reported as an error."
    return None


def _why_not_live(sides: Iterable[tuple[Side, Reported]], day: date) -> str | None:
    for _, reported in sides:
        if not (reported.trade and reported.terms) or any(one.action == "REVI" for one in reported.failed):
            continue
        if reported.is_ended_by(day):
            end = f"as ended on {ends}" if (ends := reported.trade.ends_on) else "as an error"
            return f"The snapshot of {day} lists it as live, and it was reported {end}."
        if day > (last := last_settlement(reported.terms)):
            return f"The snapshot of {day} lists it as live, and its last settlement date was {last}."
    return None


def _extended_to(sides: Iterable[tuple[Side, Reported]], day: date) -> date | None:
    """The listed end of a deal that was reported to have matured, if it is yet to come."""
    ends = (expiry_of(side.state) for side, reported in sides if reported.trade and not reported.is_ended)
    return next((end for end in ends if end and end >= day), None)
