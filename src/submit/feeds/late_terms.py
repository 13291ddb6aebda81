"""The terms in a late snapshot, against those that have been reported or asked about for its day."""

from collections.abc import Mapping
from dataclasses import replace
from datetime import date
from typing import Any

from submit.corrections.planning import Timeline
from submit.feeds.consequences import consequences_of
from submit.feeds.deals import Deal
from submit.feeds.listing import Listing, Sighting
from submit.feeds.reported import Reported
from submit.feeds.run import Run
from submit.feeds.terms import CLOSING_AMOUNT, as_listed, in_words
from submit.feeds.verdict import AS_REPORTED, OTHER_TERMS, Ask
from submit.model.duplicates import AMENDING
from submit.model.finding import Finding
from submit.model.keys import trade_key
from submit.model.lifecycle import DATES
from submit.model.payments import payment_keys, payment_types
from submit.model.report import Report
from submit.model.trade_parts import as_action, differences, fields_in_words
from submit.model.values import render_cell
from submit.recipes.derived import Side
from submit.recipes.events import ERROR
from submit.support.wording import command

LATE = "SNAPSHOT-LATE"


def compare(
    run: Run, deal: Deal, seen: Sighting, absent: Sighting, sides: list[tuple[Side, Reported]]
) -> list[Finding]:
    """With what has been reported for its day."""
    listed, day = seen.listing, seen.day
    assert listed
    is_unopened = deal.question == "changed" and day > deal.first_on and not all(one.trade for _, one in sides)
    if is_unopened or _waits_its_turn(run, deal, listed, day):
        run.backlogs.put_by(deal, seen)
        _close_gap(run, deal, absent)
        _restore_what_it_undid(run, deal, seen)
        if day <= (deal.asked_on or date.min):
            run.close_question(deal)
        return []
    sides = [(side, reported.as_meant) for side, reported in sides]
    for side, reported in sides:
        if not reported.trade and (text := _unlike_its_failed_newt(run, deal, listed, side, day)):
            return [side.state.finding(LATE, None, text)]
        if not reported.trade or reported.trade.status == "errored" or reported.failed:
            continue
        if deal.question == "back" and not listed.has_ended(day) and reported.is_ended_by(day):
            run.backlogs.put_by(deal, seen)  # it was back by then already
            run.close_question(deal)
            return []
        if text := _other_end(deal, listed, reported, day):
            return [side.state.finding(LATE, None, text)]
        then = _terms_on(day, side, reported)
        changes = run.cases.amendments.changes(deal, listed, side, then, day)
        if changes.routine.pop(DATES[then.message.name].expiry, None):  # no back-dated report may roll it
            changes.routine.pop(CLOSING_AMOUNT, None)
        changed = changes.routine | changes.others
        mistakes = _corrected_since(changed, reported, day)
        if then.message.is_sft and consequences_of(mistakes, side, day):
            text = (
                f"This export has {fields_in_words(then.message, mistakes)} as it was before it was corrected, so its "
                "updates are wrong too. Mend its row, and send this export again."
            )
            return [side.state.finding(LATE, None, text)]
        if not (changed := {key: value for key, value in changed.items() if key not in mistakes}):
            continue
        if _may_come_first(run, deal, listed, day) and all(_is_unchanged_since(day, deal, one) for _, one in sides):
            _ask_in_turn(run, deal, seen, absent, sides, in_words(then, changed))
            _restore_what_it_undid(run, deal, seen)
        elif not _is_asked_about(run, deal, listed, day):
            return [side.state.finding(LATE, None, _how_to_correct(deal, then, changed, day, absent.day))]
        return []
    _close_gap(run, deal, absent)
    return []


def _corrected_since(changed: Mapping[str, Any], reported: Reported, day: date) -> set[str]:
    """The fields in which the export only has a mistake that was found after it was made."""
    first = [one for one in reported.life if one.action != "CORR"]
    if not changed or len(first) == len(reported.life) or not any(one.action == "NEWT" for one in first):
        return set()
    then = Timeline(first).on(day)
    return {key for key, value in changed.items() if then.get(key) == value}


def _close_gap(run: Run, deal: Deal, absent: Sighting) -> None:
    """The eve of the next snapshot is now known, so an answer about that one needs no day."""
    for one in run.backlogs.of(deal) if deal.has_backlog and not absent.after_gap else ():
        if one.day == absent.day and not one.withdrawn:
            run.backlogs.put_by(deal, replace(one, after_gap=False))
            if one.after_gap and one.day == deal.asked_on and deal.question in one.answers:
                run.close_question(deal)  # its standing answer now holds


def _waits_its_turn(run: Run, deal: Deal, listed: Listing, day: date) -> bool:
    """No terms have been reported since its backlog began, so this sighting is judged like any that followed."""
    backlog = run.backlogs.of(deal) if deal.has_backlog and deal.question in (None, "changed", "back") else []
    if listed.has_ended(day) and any(one.listing and one.day > day and not one.listing.ended_on for one in backlog):
        return False
    return bool(backlog) and backlog[0].day <= day and not any(one.withdrawn for one in backlog)


def _may_come_first(run: Run, deal: Deal, listed: Listing, day: date) -> bool:
    """Whether a question about this day can be put before the deal's open one."""
    if listed.has_ended(day) or deal.question not in (None, "changed", "gone"):
        return False
    return all(one.day > day and not one.withdrawn for one in run.backlogs.of(deal))


def _is_asked_about(run: Run, deal: Deal, listed: Listing, day: date) -> bool:
    """Whether a sighting of these very terms waits for an answer."""
    seal, waiting = run.cases.comparer.seal, run.backlogs.of(deal) if deal.question == "changed" else []
    others = (run.cases.identified(deal, one.listing) for one in waiting if one.listing)
    return any(seal(one.sides, day) == seal(listed.sides, day) for one in others)


def _restore_what_it_undid(run: Run, deal: Deal, seen: Sighting) -> None:
    if run.would_not_have_undone(deal, seen):
        run.backlogs.put_by(deal, run.undone.take(deal, seen.day))
        run.close_question(deal)


def _unlike_its_failed_newt(run: Run, deal: Deal, listed: Listing, side: Side, day: date) -> str | None:
    tried = run.book[trade_key(side.state)].tried
    if not (tried and (changed := run.cases.amendments.changes(deal, listed, side, tried, day).others)):
        return None
    return f"Its NEWT has failed, with other terms: {in_words(tried, changed)} Repair that, and send this export again."


def _other_end(deal: Deal, listed: Listing, reported: Reported, day: date) -> str | None:
    ended_on = listed.ended_on if listed.has_ended(day) else None
    if ended_on and (listed.end_reason == ERROR or reported.runs_past(ended_on)):
        return f"This export has it end on {ended_on}, and a later one lists it. Mend whichever is wrong."
    if ended_on or not (reported.trade and reported.is_ended_by(day)) or deal.excused:
        return None
    return (
        f"This export lists it as live, and it was reported as ended on {reported.trade.ends_on}. Mend its row, or "
        "move or undo that end with `submit correct`. Then send this export again."
    )


def _terms_on(day: date, side: Side, reported: Reported) -> Report:
    assert reported.terms
    then = Timeline(reported.life).on(day)
    if payment_types(side.state):  # a later event has not repeated them
        return then.changed({key: reported.terms.get(key) for key in payment_keys(then.message)})
    return then


def _is_unchanged_since(day: date, deal: Deal, side: Reported) -> bool:
    """An end is sent in spite of a question about earlier terms."""
    is_open = not side.is_ended or (deal.question == "changed" and not side.is_ended_by(day))
    if not (side.trade and side.terms and is_open) or side.failed:
        return False
    if side.terms.message.is_sft:  # a MODI dated the day of its sending may only have restated its terms
        later = (one for one in side.life if one.action in AMENDING and (one.event_date or day) > day)
        then = as_action(Timeline(side.life).on(day), "MODI", day)
        return not any("terms" in differences(then, one) for one in later)
    return (side.trade.amended or day) <= day


def _ask_in_turn(
    run: Run, deal: Deal, seen: Sighting, absent: Sighting, sides: list[tuple[Side, Reported]], detail: str
) -> None:
    """The snapshots between this one and any open question agreed with the book, and are judged again after it."""
    later, backlog = replace(absent, updated=True), run.backlogs.of(deal)
    is_next = bool(backlog) and backlog[0].day <= later.day
    assert seen.listing
    is_only_older = is_next and _is_asked_about(run, deal, seen.listing, seen.day)
    was_listed = deal.standing == "listed" or deal.first_on > seen.day
    if is_next:
        _close_gap(run, deal, absent)
    elif backlog or was_listed or any(one.runs_past(later.day) for _, one in sides):
        listed = [replace(as_listed(one.terms, deal.uti), facts=side.facts) for side, one in sides if one.terms]
        later.listing = Listing(deal.name, deal.deal_id, listed)
    if deal.first_on > seen.day:
        detail += f" Its NEWT has the terms of {deal.first_on}: if this export is right, answer corrected."
    ask = Ask("changed", OTHER_TERMS if is_only_older else (*OTHER_TERMS, AS_REPORTED), detail, seen.day)
    run.ask(deal, replace(seen, answers=seen.answers if is_only_older else {}), ask)
    if not is_next:
        run.backlogs.put_by(deal, later)


def _how_to_correct(deal: Deal, then: Report, changed: dict[str, Any], day: date, next_day: date) -> str:
    cells = [f"{key}={'' if value is None else render_cell(value)}" for key, value in changed.items()]
    asked = [word for cell in cells for word in ("--set", cell)]
    correct = command("correct", deal.name, *asked, "--from", day, "--until", day, "--out", "fix.csv")
    return (
        f"Other terms have been reported for {day}: {in_words(then, changed)} If this export is right, run `{correct}` "
        f"and send that. If it had other terms again on {next_day}, and that day has no MODI, send one too."
    )
