"""Show differences, breaks and warnings: a few of each on a terminal, and all of them as JSON or a table."""

from datetime import date
from typing import Any

from submit.cli.terminal import say, say_table, stream_json
from submit.client.reconciling import Reconciled, Section
from submit.ledger.listing import with_deal
from submit.model.discrepancy import KINDS, Discrepancy, Topic
from submit.support.wording import count

_FEW = 20
_WIDEST = 60
_SIDES = {
    Topic.DIFFERENCE: ("Here", "There"),
    Topic.BREAK: ("Ours", "Theirs"),
    Topic.WARNING: (None, "The repository has"),
}


def show(result: Reconciled) -> None:
    ledger, sections, today = result.ledger, result.reports, result.ledger.now.date()
    for section in sections:
        say(_headline(section, today), style="bold")
        for text in section.comparison.notes if section.comparison else ():
            say(f"  {text}", style="yellow")
        if section.size > _FEW:
            groups = ledger.discrepancy_groups(section.topic, section.selection)
            say_table(["What", "Count", "Since"], [(one.title, one.size, one.since) for one in groups])
            say(f"\nThe oldest {_FEW}. --out FILE writes them all; --party, --uti and --field narrow them.")
        if section.size:
            found = ledger.find_discrepancies(section.topic, section.selection, limit=_FEW)
            _table(section.topic, list(found), today)
            say()
    if len(sections) > 1:
        say(", ".join(count(result.counts[f"{topic}s"], topic.value) for topic in Topic) + ".", style="bold")


def _headline(section: Section, today: date) -> str:
    age = (today - section.day).days
    start = f"{section.destination}: " if section.destination else ""
    start += f"{KINDS[section.kind].message} {KINDS[section.kind].identifier} of {section.day}" + (
        f" ({age} days old)" if age > 1 else ""
    )
    found = count(section.size, section.topic.value) if section.size else f"no {section.topic.value}"
    if not (one := section.comparison):
        return f"{start}: {found}."
    files = f" in {len(one.files)} files" if len(one.files) > 1 else ""
    return f"{start}: {one.listed:,} listed{files}, {one.agreed:,} as in the ledger, {found}."


def _table(topic: Topic, found: list[Discrepancy], today: date) -> None:
    ours, theirs = _SIDES[topic]
    headers = ["UTI or portfolio", "Counterparty", "What", *filter(None, (ours, theirs)), "Days"]
    rows = []
    for one in found:
        values = [_short(text) for text in ([one.ours, one.theirs] if ours else [one.theirs])]
        name = with_deal(one.uti or one.portfolio or "", one.deal_id)
        rows.append([name, one.party, one.title, *values, one.age(today)])
    say_table(headers, rows)


def _short(text: str | None) -> str:
    return "-" if text is None else text if len(text) <= _WIDEST else text[: _WIDEST - 1] + "…"


def show_json(result: Reconciled) -> None:
    summary = {
        "counts": result.counts,
        "reports": list(map(_summary, result.reports)),
        "notes": result.notes,
        "errors": result.errors,
    }
    stream_json(summary | {f"{topic}s": result.entries(topic) for topic in Topic})


def _summary(section: Section) -> dict[str, Any]:
    summary = {"kind": section.kind, "destination": section.destination, "day": str(section.day), "count": section.size}
    if section.comparison:
        summary |= {
            name: getattr(section.comparison, name) for name in ("files", "complete", "listed", "agreed", "notes")
        }
    return summary
