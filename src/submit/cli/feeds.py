"""Tell what a snapshot or an answer came to."""

from collections.abc import Sequence
from dataclasses import asdict

from submit.cli.approvals import say_awaiting
from submit.cli.terminal import say, say_table
from submit.client.sending import Submitted
from submit.feeds.listing import Listing
from submit.feeds.questions import Question
from submit.feeds.taking import Taken
from submit.monitoring.alarm import minute
from submit.support.wording import count, listing

_SHOWN = 200
_ANSWER = "Answer with `submit answer CHOICE DEAL…`."


def question_json(question: Question) -> dict[str, object]:
    return asdict(question) | {"due": question.due.isoformat()}


def show_questions(questions: Sequence[Question]) -> None:
    rows = [(one.name, one.kind, one.day, minute(one.due), " ".join(one.choices), one.detail) for one in questions]
    say_table(["Deal", "Question", "Of", "Due", "Choices", "Why"], rows)
    say(_ANSWER)


def _deal_row(one: Listing) -> list[object]:
    if not one.sides:
        return [one.name, "", "", "", "in error" if one.failed else "left out"]
    side, ended = one.sides[0], one.ended_on and f"ended on {one.ended_on}"
    uti = side.uti or ("" if one.is_balance else "awaited")
    name = one.message.title if one.is_balance else one.name
    return [name, uti, listing((side.party for side in one.sides), "and"), side.other, ended or ""]


def show_snapshot(taken: Taken, *, dry_run: bool) -> None:
    deals = listing((f"{number:,} {case}" for case, number in taken.cases.items() if number), "and")
    how = "taken before, so it adds nothing" if taken.repeated else f"deals: {deals or 'none'}"
    say(f"Snapshot {taken.feed} of {taken.day}{', after a later one' if taken.fills_a_gap else ''}; {how}", "bold")
    for line in taken.account:
        say(f"  {line}")
    if dry_run and taken.deals:
        say_table(["Deal", "UTI", "Reported for", "Counterparty", ""], map(_deal_row, taken.deals))
        if (more := taken.cases.total() - taken.cases["missing"] - len(taken.deals)) > 0:
            say(f"And {count(more, 'more deal')}.")


def show_outcome(result: Submitted, *, dry_run: bool) -> None:
    if dry_run and result.events:
        rows = [
            (one.deal_id, one.uti, one.party, "/".join(filter(None, (one.action, one.event_type))), one.event_date)
            for one in result.events[:_SHOWN]
        ]
        say_table(["Deal", "UTI", "Reported for", "Event", "Date"], rows)
    if result.actions:
        say("Events: " + ", ".join(f"{number:,} {action}" for action, number in sorted(result.actions.items())))
    if days := [one.event_date for one in result.events if one.action == "CORR" and one.event_date]:
        say(f"The corrections go back to {min(days)}.")
    if result.questions:
        say(f"{count(len(result.questions), 'question')} for a person. `submit questions` lists them all.", "yellow")
        show_questions(result.questions[:_SHOWN])
    say_awaiting(result.tally.awaiting, dry_run=dry_run)


def outcome_json(result: Submitted) -> dict[str, object]:
    told: dict[str, object] = {
        "actions": dict(result.actions),
        "events": (one._asdict() for one in result.events),
        "questions": map(question_json, result.questions),
    }
    if taken := result.snapshot:
        facts = {"feed": taken.feed, "day": taken.day, "deals": dict(+taken.cases), "account": taken.account}
        told["snapshot"] = facts | {"repeated": taken.repeated, "fills_a_gap": taken.fills_a_gap}
    return told
