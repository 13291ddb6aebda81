"""The answers `amended`, `unwound` and `corrected`, for a deal that has other terms than the book."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from datetime import date, timedelta

from submit.corrections.planning import Edit, Timeline, correct, wrong_since
from submit.feeds import events
from submit.feeds.cases import Cases
from submit.feeds.consequences import (
    as_scheduled_on,
    at_the_price_in,
    consequences_of,
    is_at_the_market,
    price_of_another_security,
)
from submit.feeds.deals import Deal
from submit.feeds.listing import Listing
from submit.feeds.payments import corrected_payments, without_the_fee_of_no_event
from submit.feeds.reported import Reported
from submit.feeds.terms import CLOSING_AMOUNT, LENT, LOAN_VALUE, MARKET_VALUE, before_its_end, with_what_is_kept
from submit.feeds.verdict import EARLIER, Verdict
from submit.model.finding import Finding
from submit.model.groups import fields_of
from submit.model.keys import trade_key
from submit.model.payments import payment_keys
from submit.model.report import Report
from submit.model.trade_parts import as_action
from submit.model.values import has_a_number
from submit.recipes.derived import Side
from submit.support.wording import command
from submit.support.wording import listing as either


def other_terms(cases: Cases, deal: Deal, listing: Listing, choice: str, seen_on: date, day: date) -> Verdict:
    """Both sides' go together."""
    verdict = Verdict()
    for side in listing.sides:
        reported = cases.book[trade_key(side.state)]
        if reported.tried and not reported.trade:  # its NEWT has failed
            side = side.completed(reported.tried)[0]
            new = cases.openings.opening(deal, listing, side, seen_on, as_listed=choice == "corrected")
            verdict.reports += [new, *cases.openings.first_updates(deal, side, new, seen_on)]
            if choice == "corrected":
                continue
            reported = Reported(reported.key, reported.trade_id, [cases.comparer.filled(new)])
        if not (reported.trade and reported.terms):
            continue
        if choice == "corrected":
            _correct(cases, deal, listing, side, seen_on, verdict)
        elif cases.amendments.changes(deal, listing, side, reported.terms_by(seen_on) or reported.terms, seen_on):
            if listing.ended_on and listing.has_ended(seen_on):
                side = before_its_end(side, reported.terms, listing.ended_on)
            if day != seen_on:
                side = replace(side, state=as_scheduled_on(day, side.state, reported.terms, seen_on))
                side = _at_its_days_price(cases, side, reported, day, verdict) if is_at_the_market(side) else side
            event_type = "ETRM" if choice == "unwound" else "TRAD"
            verdict.reports += events.amended(side, reported, event_type, day, cases.now, listing.ended_on)
    return verdict


def _at_its_days_price(cases: Cases, side: Side, reported: Reported, day: date, verdict: Verdict) -> Side:
    """A loan's change is dated otherwise than the export that shows it."""
    valued = [one for one in cases.book.everything(reported) if one.event_date == day and one.get(MARKET_VALUE)]
    lent = Timeline(reported.life).on(day).get(LENT)
    if valued and lent and side.stated("market_price") and side.state.get(LOAN_VALUE):
        return replace(side, state=at_the_price_in(valued[-1], lent, side))
    text = f"Its MODI has this export's market price. If that of {day} was another, put it right with `submit correct`."
    verdict.findings[:] = [side.state.finding("SNAPSHOT-COLLATERAL", None, text, "warning")]
    return side


def _correct(cases: Cases, deal: Deal, listing: Listing, side: Side, seen_on: date, verdict: Verdict) -> None:
    """A change whose report has failed is part of its past all the same, and so is not taken for the mistake."""
    reported = cases.book[trade_key(side.state)]
    meant = reported.as_meant
    assert meant.terms
    if not (changes := cases.amendments.changes(deal, listing, side, meant.terms, seen_on)):
        return
    timeline = Timeline(meant.life if listing.message.is_derivative else cases.book.everything_meant(reported))
    listed = cases.comparer.as_reported(with_what_is_kept(side, meant.terms, seen_on), seen_on)
    price = price_of_another_security(listed, meant.terms)
    values, paid_on = price | (changes.others or changes.routine), None
    if values.keys() & (keys := payment_keys(listing.message)):
        paid_on, payments = corrected_payments(timeline, meant.terms, listed)
        values |= fields_of(keys, payments)
    edit = Edit(values, paid_on=paid_on, consequences=consequences_of(values, side, seen_on))
    since = wrong_since(timeline, edit, cases.now.date())
    since |= dict.fromkeys(price if is_at_the_market(side) else (), seen_on)
    # One field may follow from another, as an amount does from a rate, so they go back only as far as all do.
    if len(set(since.values())) > 1:
        edit = replace(edit, start=max(since.values()))
        verdict.findings[:] = [_wrong_before(deal, side.state, since)]
    elif CLOSING_AMOUNT in changes.routine and any(map(has_a_number, changes.others.values())):
        verdict.findings[:] = [_rolled_since(deal, side.state, seen_on)]
    elif LENT in values and MARKET_VALUE not in edit.consequences and _was_valued_before(timeline, seen_on):
        verdict.findings[:] = [_valued_by_the_export(deal, side.state, seen_on)]
    sender = {listing.message.roles.submitter: cases.firm}
    for one in _with_failed_amendments(correct(timeline, edit, cases.now), reported):
        if one.action == "MODI" and (one.event_date or seen_on) > (listing.ended_on or date.max):
            continue  # it has no present terms to give
        report = without_the_fee_of_no_event(one, timeline, side.state)
        verdict.reports.append(replace(report.changed(sender), file=side.state.file, row=side.state.row))


def _with_failed_amendments(planned: Iterable[Report], reported: Reported) -> Iterator[Report]:
    """A failed MODI goes again with its day's right terms. An SFT's CORR has that day's values too."""
    failed = {one.event_date: one for one in reported.failed if one.action == "MODI"}
    for one in planned:
        if amendment := failed.get(one.event_date) if one.action == "CORR" else None:
            event_type = {key: amendment.get(key) for key in [one.message.roles.event_type] if key}
            yield as_action(one.changed(event_type), "MODI", one.event_date)
        if not amendment or one.message.is_sft:
            yield one


def _wrong_before(deal: Deal, state: Report, since: Mapping[str, date]) -> Finding:
    start, fields = max(since.values()), state.message.fields
    older = either((fields[key].label for key, day in since.items() if day < start), "and")
    others = either((fields[key].label for key, day in since.items() if day == start), "and")
    until = command("correct", deal.name, "--set", "FIELD=VALUE", "--until", start - timedelta(1), "--out", "fix.csv")
    text = (
        f"It is corrected from {start} on. Before that, {older} was as wrong, but no export shows what {others} should "
        f"have been. Correct those days with `{until}`, with a --set for each field."
    )
    return state.finding(EARLIER, None, text)


def _rolled_since(deal: Deal, state: Report, seen_on: date) -> Finding:
    last_day = seen_on - timedelta(1)
    mend = command("correct", deal.name, "--set", f"{CLOSING_AMOUNT}=AMOUNT", "--until", last_day, "--out", "fix.csv")
    text = (
        f"It has rolled too, so no export shows what {state.message.fields[CLOSING_AMOUNT].label} should have been "
        f"before {seen_on}. Correct those days with `{mend}`."
    )
    return state.finding(EARLIER, None, text)


def _was_valued_before(timeline: Timeline, day: date) -> bool:
    return timeline.message.is_sft and any(one < day for one in timeline.event_days["valuation"])


def _valued_by_the_export(deal: Deal, state: Report, seen_on: date) -> Finding:
    mend = command(
        "correct", deal.name, "--set", f"{MARKET_VALUE}=AMOUNT", "--from", "DAY", "--until", "DAY", "--out", "fix.csv"
    )
    text = (
        f"The export gives its {state.message.fields[MARKET_VALUE].label}, which stays as it was for the days before "
        f"{seen_on}. If that was for the wrong quantity too, correct each day with `{mend}`."
    )
    return state.finding(EARLIER, None, text)
