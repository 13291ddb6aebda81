"""What each answer to a question sends."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date
from typing import Any

from submit.catalogue import load_message
from submit.corrections.planning import Edit, Timeline, revive
from submit.corrections.requests import read_assignments
from submit.feeds import events
from submit.feeds.cases import Cases
from submit.feeds.deals import Deal
from submit.feeds.endings import about_the_end, ended_otherwise
from submit.feeds.listing import Listing, Sighting
from submit.feeds.other_terms import other_terms
from submit.feeds.reviving import live
from submit.feeds.terms import ABOUT_THE_END
from submit.feeds.verdict import AS_REPORTED, BACK, ENDINGS, GONE, OTHER_TERMS, Verdict
from submit.model.report import Report
from submit.support.errors import SubmitError
from submit.support.wording import listing as either
from submit.tables.options import TableOptions

CHOICES = (*GONE, AS_REPORTED, *OTHER_TERMS, *BACK, "new", "uti")
_DATED = {*ENDINGS, "amended", "unwound"} - {"error"}


class CannotAnswerError(SubmitError):
    """This answer does not fit the deal's question."""


@dataclass(frozen=True)
class Answer:
    choice: str
    on: date | None = None
    uti: str | None = None
    assignments: Sequence[str] = ()
    """Like `2.39=PWOS`, for the fields about a derivative's end."""


def needs_a_day(deal: Deal, first: Sighting) -> bool:
    """After a day that showed nothing of the deal, the snapshot's own day would be a guess."""
    return first.after_gap and (deal.question == "changed" or (deal.question == "gone" and not _ended_on(first)))


def _ended_on(seen: Sighting) -> date | None:
    return seen.listing.ended_on if seen.listing and seen.listing.has_ended(seen.day) else None


def act_on(cases: Cases, deal: Deal, backlog: Sequence[Sighting], answer: Answer) -> Verdict:
    """The backlog starts with the sighting that raised the question. All of it is to be judged again afterwards."""
    choice, first, choices = answer.choice, backlog[0], (deal.choices or "").split()
    if choice not in choices:
        raise CannotAnswerError(f"Its question is `{deal.question}`, which takes {either(choices)}. {deal.detail}")
    if answer.on and choice not in _DATED:
        raise CannotAnswerError(f"The answer {choice} takes no --on.")
    day = _event_day(cases, deal, first, answer) if choice in _DATED else first.day
    listings = [seen.listing for seen in backlog if seen.listing]
    verdict = Verdict()
    if choice in ("still-open", "settling"):
        deal.excused = deal.question
    elif choice == AS_REPORTED:
        if "amended" not in choices:  # or the export has changed back, and there is nothing to excuse
            deal.excused, deal.unseen = deal.question, False
    elif deal.question == "gone":
        ended = cases.identified(deal, listings[0]) if _ended_on(first) else None
        cases.end(deal, cases.sides_of(deal), choice, day, verdict, _about_the_end(deal, answer), ended)
        deal.unseen = False
        if _ended_on(first) not in (None, day):
            deal.excused = "changed"
    elif choice == "new":
        deal.new_since = date.min
    elif choice == "uti":
        deal.follow(_under_new_uti(cases, deal, listings[:1], answer.uti, known=True), cases.lei_changes)
    elif choice == "live":
        verdict = live(cases, deal, listings, lambda: _under_new_uti(cases, deal, listings, answer.uti))
    elif choice == "novated":
        _novate(cases, deal, listings, day, verdict)
    elif not cases.is_same(deal, cases.identified(deal, listings[0])):
        listing, spent = _under_new_uti(cases, deal, listings, answer.uti), deal.uti
        verdict = cases.rebook(deal, listing, first.day)
        deal.spent_uti = spent if listings[0].uti == spent else None
    elif AS_REPORTED in choices and "amended" not in choices:
        verdict.reports = _ended_again(cases, deal, cases.identified(deal, listings[0]))
    else:
        ended_on = next((one.ended_on for one in listings if one.ended_on), None)  # no report may be dated after it
        listing = cases.identified(deal, listings[0])
        if ended_on and ended_on > first.day:
            listing = replace(listing, ended_on=ended_on)
        verdict = other_terms(cases, deal, listing, choice, first.day, day)
    return verdict


def _about_the_end(deal: Deal, answer: Answer) -> dict[str, Any]:
    message = load_message(deal.message) if deal.message else None
    of_a_derivative = message is not None and message.is_derivative
    told = read_assignments(message, answer.assignments, TableOptions(), lambda _: None) if message else {}
    if told and not (of_a_derivative and told.keys() <= set(ABOUT_THE_END)):
        raise CannotAnswerError(f"--set is for a derivative's {either(ABOUT_THE_END)}.")
    if of_a_derivative and answer.choice == "compressed" and "2.39" not in told:
        raise CannotAnswerError(
            "Say how it was compressed: --set 2.39=PWOS if with no service provider, or else --set 2.39=PWAS with "
            "--set 2.40=LEI for the provider and --set 2.5=ID for the exercise."
        )
    return told


def _event_day(cases: Cases, deal: Deal, first: Sighting, answer: Answer) -> date:
    if answer.on is None:
        if needs_a_day(deal, first):
            raise CannotAnswerError(
                f"It may have happened before {first.day}, since a night was missed or its row had an error. "
                "Say when, with --on DAY."
            )
        return _ended_on(first) or first.day
    if answer.on > max(first.day, cases.now.date()):
        raise CannotAnswerError(f"--on {answer.on} is after today.")
    if answer.choice in OTHER_TERMS and answer.on > (_ended_on(first) or date.max):
        raise CannotAnswerError(f"--on {answer.on} is after {_ended_on(first)}, when the export has it end.")
    for side in cases.sides_of(deal):
        began = side.opening and side.opening.event_date
        changed = side.trade.amended if side.trade and side.terms and side.terms.message.by_event_date else None
        if answer.on < (earliest := (changed if answer.choice in OTHER_TERMS else None) or began or date.min):
            raise CannotAnswerError(f"--on {answer.on} is before {earliest}, from when its reported terms hold.")
    return answer.on


def _under_new_uti(
    cases: Cases, deal: Deal, listings: Sequence[Listing], given: str | None, *, known: bool = False
) -> Listing:
    """The first listing, under a UTI that it can be reported with. With `known`, the ledger may have that already."""
    first = listings[0].renamed(cases.lei_changes)
    if first.sides[0].made_uti and not given:
        return cases.under_unused_uti(first)
    later = (one.uti for one in listings if set(one.renamed(cases.lei_changes).pairs[0]) == set(first.pairs[0]))
    for uti in [given] if given else later:
        candidate = first.under(uti)
        found = [cases.book[key] for key in candidate.keys]
        is_spent = any(side.is_ended or (side.key in deal.keys(cases.lei_changes) and not known) for side in found)
        if uti and uti not in (deal.uti, deal.spent_uti) and not is_spent:
            return candidate
    taken = f"{given} has been used. " if given else ""
    raise CannotAnswerError(f"{taken}It needs a UTI that it has not had before. Give that with --uti.")


def _ended_again(cases: Cases, deal: Deal, listing: Listing) -> list[Report]:
    """No CORR has an event type, so only another TERM can put that right."""
    reports: list[Report] = []
    deal.ended_by = event_type = ENDINGS[listing.end_reason]
    for side in cases.sides_of(deal):
        if side.terms and side.trade and side.trade.termination and ended_otherwise(listing, side):
            [revival] = revive(Timeline(side.life), Edit(), cases.now)
            terms = side.terms.changed(about_the_end(listing))
            reports.append(revival.changed({listing.message.roles.submitter: cases.firm}))
            reports.append(events.ended(terms, event_type, side.trade.termination, cases.firm, cases.now))
    return [replace(one, file=listing.sides[0].state.file, row=listing.sides[0].state.row) for one in reports]


def _novate(cases: Cases, deal: Deal, listings: Sequence[Listing], day: date, verdict: Verdict) -> None:
    """The old trade ends, and the listing is then judged as a new one."""
    listing, old = cases.identified(deal, listings[0]), deal.uti
    cases.end(deal, cases.sides_of(deal), "novated", day, verdict)
    deal.start_anew()
    deal.prior_uti, deal.born_by, deal.spent_uti = old, "NOVA", old
    if listing.sides[0].made_uti:
        deal.follow(cases.under_unused_uti(listing), cases.lei_changes)
    if (traded := listing.sides[0].traded_on) and traded < day:
        text = f"The new trade is dated {traded}, as the export has it, and the novation {day}. Check its trade time."
        verdict.findings.append(listing.sides[0].state.finding("SNAPSHOT-NOVATED", None, text, "warning"))
