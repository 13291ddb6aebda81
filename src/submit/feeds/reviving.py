"""The answer `live`: a deal goes on although its reports say that it is over."""

from collections.abc import Callable, Sequence
from dataclasses import replace

from submit.feeds import events
from submit.feeds.cases import Cases
from submit.feeds.deals import Deal
from submit.feeds.listing import Listing
from submit.feeds.payments import fees_of_its_end
from submit.feeds.reported import Reported
from submit.feeds.terms import as_listed, expiry_of, last_settlement, terms_of
from submit.feeds.verdict import Verdict
from submit.model.keys import trade_key
from submit.model.lifecycle import DATES, ENDING
from submit.model.report import Report
from submit.recipes.derived import Side
from submit.support.errors import SubmitError
from submit.support.wording import command

_Sides = Sequence[tuple[Side, Reported]]


def live(cases: Cases, deal: Deal, listings: Sequence[Listing], under_new_uti: Callable[[], Listing]) -> Verdict:
    """If the verdict `waits`, the deal is back as it was, and its sightings are yet to be judged in turn."""
    listing = [one for one in (cases.identified(deal, one) for one in listings) if cases.is_same(deal, one)][-1]
    sides = [(side, reported) for side in listing.sides if (reported := cases.book[trade_key(side.state)]).trade]
    state, today, can_revive = listing.sides[0].state, cases.now.date(), "REVI" in listing.message.actions
    is_ended = any(reported.is_ended for _, reported in sides)
    if is_ended and can_revive:  # a side whose end has failed has nothing to revive
        sides = [(side, reported) for side, reported in sides if reported.is_ended or not reported.is_ending]
    if (expiry := expiry_of(state) or today) < today:
        passed = f"The export has it end on {min(expiry, last_settlement(state))}, which has passed"
        if not is_ended:
            raise SubmitError(
                f"{passed}. If it runs on, mend its end date in the export first. If not, answer settling."
            )
        if can_revive and any(one.trade and one.trade.status == "terminated" for _, one in sides):
            mend = command("correct", deal.name, "--set", f"{DATES[state.message.name].termination}={expiry}")
            raise SubmitError(
                f"{passed}, so it cannot be revived. If it was terminated by mistake, move that to its last day with "
                f"`{mend}`. Then answer settling."
            )
    deal.ended_by = None
    goes_on_as_it_was = all(_was_only_terminated(side, reported, cases) for side, reported in sides)
    if can_revive and goes_on_as_it_was:
        revivals = [
            events.revived(_as_it_was(side, one, side.uti), one, cases.now, fees_of_its_end(side, one.life))
            for side, one in sides
        ]
        return Verdict(revivals, waits=True)
    if can_revive:  # with the latest terms that are known, since the report is dated today
        return Verdict([events.revived(side, one, cases.now, fees_of_its_end(side, one.life)) for side, one in sides])
    if not is_ended:
        day = min(expiry_of(reported.terms) or today for _, reported in sides if reported.terms)
        return Verdict([one for side, old in sides for one in events.amended(side, old, "TRAD", day, cases.now)])
    # Nothing reopens an SFT, so it is reported anew.
    anew, spent = under_new_uti(), deal.uti
    deal.start_anew()
    deal.spent_uti = spent
    deal.follow(anew, cases.lei_changes)
    return Verdict(_its_past(cases, sides, anew.uti) if goes_on_as_it_was else [], waits=True)


def _was_only_terminated(side: Side, reported: Reported, cases: Cases) -> bool:
    """And has not been extended since its reported terms ran out."""
    assert reported.trade and reported.terms
    expiry = expiry_of(reported.terms)
    is_extended = expiry and expiry < cases.now.date() and expiry != expiry_of(side.state)
    has_failed = any(one.action in ENDING for one in reported.failed)
    return (reported.trade.status == "terminated" or has_failed) and not is_extended


def _as_it_was(side: Side, reported: Reported, uti: str | None) -> Side:
    assert reported.terms
    state = as_listed(reported.terms, uti).state
    return replace(side, uti=uti, state=replace(state, file=side.state.file, row=side.state.row), gaps=())


def _its_past(cases: Cases, sides: _Sides, uti: str | None) -> list[Report]:
    told = []
    for listed, reported in sides:
        assert reported.terms
        side = _as_it_was(listed, reported, uti)
        told += events.rebooked(side, terms_of(side.state), reported.terms, cases.book.everything(reported), cases.now)
    return told
