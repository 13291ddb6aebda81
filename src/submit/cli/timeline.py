"""Show a trade's life."""

from dataclasses import asdict
from datetime import date, datetime
from typing import Any

from submit.audit.timeline import Chapter, Timeline
from submit.catalogue import load_message
from submit.cli.causes import line_json, one_line
from submit.cli.terminal import say
from submit.client.states import colour, words
from submit.ledger.listing import with_deal
from submit.ledger.trades import TradeSummary
from submit.model.values import render_cell
from submit.support.wording import command, count


def show_timeline(timeline: Timeline) -> None:
    trade = timeline.trade
    name = with_deal(trade.uti or trade.portfolio or trade.party or "(no UTI)", trade.deal_id)
    say(
        one_line(f"{name}: {load_message(trade.message).title}"),
        "bold",
    )
    parties = f"Reported for {trade.party or '(blank)'}" + (
        f" against {trade.other_party}" if trade.other_party else ""
    )
    say(one_line(f"{parties}, in {count(timeline.total, 'report')}. {_life(trade)}"))
    for change in timeline.changes:
        say(f"{change.old} became {change.new} on {change.on}.")
    if trade.portfolio and load_message(trade.message).is_derivative:
        say(f"Its margin is reported by portfolio: {command('show', trade.portfolio)}")
    if hidden := timeline.total - len(timeline.chapters):
        say(f"The first {hidden:,} are left out.")
    for chapter in timeline.chapters:
        _show_chapter(chapter)
    say()


def _life(trade: TradeSummary) -> str:
    if trade.opened_on is None:
        return ""
    if trade.open_until is None:
        return f"Opened on {trade.opened_on}, and cancelled or merged into a position."
    end = "with no end date" if trade.open_until == date.max else f"to {trade.open_until}"
    if trade.terminated_on:
        end += ", when it was terminated"
    return f"Runs from {trade.opened_on} {end}." + (f" Last valued for {trade.valued_on}." if trade.valued_on else "")


def _show_chapter(chapter: Chapter) -> None:
    line = chapter.line
    title = f"Report {line.id}: {line.action} of {line.event_date or '(no date)'}, {words(line.standing)}"
    say("\n" + one_line(title), f"bold {colour(line.standing)}")
    for step in chapter.steps:
        say(f"  {step.at:%Y-%m-%d %H:%M:%S}Z  {one_line(step.text)}", colour(step.kind))
    for problem in line.problems:
        say("  " + one_line(f"{problem.code}: {problem.text}"), "red")
    if chapter.compared_with:
        say(f"  {'Changed' if chapter.differences else 'No value changed'} from report {chapter.compared_with}", "dim")
    for one in chapter.differences:
        say("    " + one_line(f"{one.label}: {one.old or '(blank)'} → {one.new or '(blank)'}"))


def _record(facts: Any) -> dict[str, Any]:
    """Of a named tuple."""
    return {key: render_cell(value) if type(value) is datetime else value for key, value in facts._asdict().items()}


def _chapter_json(chapter: Chapter) -> dict[str, Any]:
    steps = [
        asdict(step) | {"at": render_cell(step.at), "decision": step.decision and _record(step.decision)}
        for step in chapter.steps
    ]
    return line_json(chapter.line) | {
        "values": chapter.report.cells(),
        "taken_in": _record(chapter.source),
        "replaced_by": chapter.replaced_by,
        "compared_with": chapter.compared_with,
        "differences": list(map(_record, chapter.differences)),
        "sendings": list(map(_record, chapter.sendings)),
        "verdicts": [_record(one) | {"answer": one.answer.outcome} for one in chapter.verdicts],
        "steps": steps,
    }


def timeline_json(timeline: Timeline) -> dict[str, Any]:
    facts = _record(timeline.trade) | {"total": timeline.total, "reports": list(map(_chapter_json, timeline.chapters))}
    del facts["id"]
    return facts | {"changes_of_lei": list(map(_record, timeline.changes))}
