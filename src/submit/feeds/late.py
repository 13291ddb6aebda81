"""A snapshot that comes after a later day's, because its night was missed or its export had errors.

It adds what no later one showed. What it contradicts has been reported already, so a person must decide about that.
"""

from dataclasses import replace
from datetime import date

from submit.feeds import events
from submit.feeds.deals import Deal
from submit.feeds.endings import is_cancelled
from submit.feeds.late_terms import LATE, compare
from submit.feeds.listing import Listing, Sighting
from submit.feeds.reported import Reported
from submit.feeds.run import Run
from submit.feeds.terms import expiry_of
from submit.model.finding import Finding
from submit.model.keys import trade_key
from submit.recipes.derived import Side
from submit.support.wording import command


def fill(run: Run, deal: Deal, seen: Sighting, absent: Sighting) -> list[Finding]:
    """Returns the contradictions. `absent` stands for the next snapshot, should that have lacked the deal."""
    listed, day = seen.listing, seen.day
    assert listed
    if not listed.sides:
        if not (deal.message or deal.unseen) and deal.first_on == day:
            deal.standing, deal.unseen = "gone", True
    elif not deal.uti and (deal.question == "gone" or not deal.has_backlog):
        _first_seen(run, deal, seen, absent)
    elif deal.question in ("uti", "old") or not deal.uti:
        run.backlogs.put_by(deal, seen)
        if deal.question == "uti" and (listed := run.cases.identified(deal, listed)).uti:
            run.uti_has_come(deal, listed)
    elif listed.has_ended(day) and deal.standing != "listed" and deal.question in (None, "gone"):
        deal.standing, deal.unseen = "gone", False  # this is the last that any export has said of it
        run.see(deal, seen)
    elif run.cases.is_same(deal, listed := run.cases.identified(deal, listed)):
        sides = _send_updates(run, listed, day)
        if deal.question == "gone" and deal.unseen and not any(one.runs_past(absent.day) for _, one in sides):
            run.drop_question(deal)  # its row is mended, and shows no early end
            deal.unseen = False
        _put_off_its_absence(run, deal, listed, day, absent)
        updated = not any(one.is_ended_by(day) for _, one in sides)
        return compare(run, deal, replace(seen, listing=listed, updated=updated), absent, sides)
    else:
        assert seen.listing
        return _under_another_identity(run, deal, seen.listing.renamed(run.cases.lei_changes), day)
    return []


def gone_by(run: Run, deal: Deal, absent: Sighting, next_day: date) -> None:
    """The late snapshot lacks it too, so it went earlier than its question has it."""
    backlog = run.backlogs.of(deal)
    first = next((one for one in backlog if one.day > absent.day), None)
    if first and first.day == next_day and not (first.listing or first.withdrawn) and deal.first_on < absent.day:
        absent = absent if absent.answers == first.answers else replace(absent, answers={})
        run.backlogs.replace(deal, [absent, *(one for one in backlog if one is not first and one.day != absent.day)])
        if deal.asked_on in (absent.day, next_day):
            run.close_question(deal)


def _send_updates(run: Run, listed: Listing, day: date) -> list[tuple[Side, Reported]]:
    """Returns the sides that have been reported."""
    sides = [(side, reported) for side in listed.sides if (reported := run.book[trade_key(side.state)]).terms]
    for side, reported in sides:
        if day == expiry_of(side.state) and not is_cancelled(reported):
            run.send(run.cases.amendments.mended_values(side, reported, day), None, listed)
        if not reported.is_ended_by(day):
            run.send(events.updates(side, run.book.first_word(reported, day), day, listed.ended_on), None, listed)
    return sides


def _under_another_identity(run: Run, deal: Deal, listed: Listing, day: date) -> list[Finding]:
    """A trade that has been novated since is owed its updates. One that was cancelled can have none."""
    other_party = listed.message.roles.other_party
    known = ((side, run.book[trade_key(side.state)]) for side in listed.sides)
    standing = ((side, one.terms) for side, one in known if one.terms and one.trade and one.trade.status != "errored")
    # An EMIR trade is found by its UTI, whoever its other counterparty is.
    if any(run.cases.lei_changes.renamed(terms).get(other_party) == side.other for side, terms in standing):
        _send_updates(run, listed, day)
        return []
    text = (
        f"This export gives it another UTI or counterparty than it is reported with, under {deal.uti}, so nothing of "
        f"{day} is sent for it. Answer any question about it, or mend its row, and send this export again. If the row "
        f"is right, cancel the trade with `{command('correct', deal.uti, '--error')}` and report it anew."
    )
    return [listed.sides[0].state.finding(LATE, None, text)]


def _first_seen(run: Run, deal: Deal, seen: Sighting, absent: Sighting) -> None:
    """No other snapshot has had it, or only with an error."""
    is_listed = deal.standing == "listed" and deal.unseen
    if deal.question:
        run.drop_question(deal)
    run.backlogs.put_by(deal, seen)
    if not is_listed:
        run.backlogs.put_by(deal, absent)
        deal.standing, deal.unseen, deal.excused = "gone", False, None


def _put_off_its_absence(run: Run, deal: Deal, listed: Listing, day: date, absent: Sighting) -> None:
    """A backlog has only the first of the days that lack a deal. If this was among them, it went later."""
    backlog = run.backlogs.of(deal) if deal.has_backlog else []
    last = next((one for one in reversed(backlog) if one.day <= day), None)
    if last and not (last.listing or last.withdrawn or listed.has_ended(day)):
        run.owed.note_between(listed, last.day, day)
        run.backlogs.replace(deal, [absent, *(one for one in backlog if one is not last)])
        if last is backlog[0]:
            run.close_question(deal)
