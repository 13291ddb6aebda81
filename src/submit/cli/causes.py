"""Show reports, and the causes for which they are rejected or held."""

from collections.abc import Iterable
from dataclasses import asdict
from typing import Any

from submit.cli.terminal import say
from submit.client.states import colour
from submit.ledger.bulk import chunks
from submit.ledger.listing import ReportLine
from submit.monitoring.causes import Cause


def line_json(line: ReportLine) -> dict[str, Any]:
    facts = asdict(line) | {"problems": [problem._asdict() for problem in line.problems]}
    del facts["trade_id"], facts["of_a_faulty_deal"], facts["is_one_of_two_sides"]
    return facts


def cause_json(cause: Cause) -> dict[str, Any]:
    facts = {"state": cause.state, "code": cause.code, "field": cause.field_key, "text": cause.text}
    return facts | {"count": cause.reports, "more": cause.more, "reports": list(map(line_json, cause.examples))}


def one_line(text: str) -> str:
    """A reply's text must not pass for lines of ours."""
    return " ".join(text.split())


def name_of(line: ReportLine) -> str:
    return one_line(f"report {line.id}: {line.action} {line.label} ({line.place})")


def show_lines(lines: Iterable[ReportLine]) -> None:
    """Laid out by hand, a page at a time, since a table costs a millisecond a row."""
    heading: list[tuple[str, ...]] = [("Report", "State", "Action", "UTI or portfolio", "From", "Why")]
    widths = [0] * len(heading[0])
    for page in chunks(lines, 500):
        rows = [*heading, *map(_cells, page)]
        widths = [max(width, *map(len, column)) for width, column in zip(widths, zip(*rows, strict=True), strict=True)]
        say("\n".join("  ".join(map(str.ljust, row, widths)).rstrip() for row in rows))
        heading = []


def _cells(line: ReportLine) -> tuple[str, ...]:
    codes = " ".join(dict.fromkeys(problem.code for problem in line.problems))
    return tuple(map(one_line, (str(line.id), line.standing, line.action, line.label, line.place, codes)))


def show_cause(cause: Cause, *, briefly: bool = False) -> None:
    title = f"{cause.reports:,}{'+' if cause.more else ''} {cause.state}: {one_line(cause.code)}"
    if briefly:
        say(f"  {title}  {one_line(cause.text)}")
        say(f"      {'such as ' if cause.reports > 1 else ''}{name_of(cause.examples[0])}", "dim")
        return
    say(title, f"bold {colour(cause.state)}")
    say(f"  {one_line(cause.text)}")
    if cause.state != "waiting" and cause.explanation:
        say(f"  Rule: {cause.explanation}", "dim")
    for line in cause.examples:
        own_words = cause.said_of(line)
        say(f"    {name_of(line)}" + (f"  {one_line(own_words)}" if own_words != cause.text else ""))
    if cause.reports > len(cause.examples):
        say(f"    and {cause.reports - len(cause.examples):,} more")
