"""Rejected and held reports, grouped by what is wrong with them."""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace

import sqlalchemy as sa

from submit.ledger.listing import Problem, ReportLine, Selection, report_lines
from submit.ledger.states import State

FAILED = Selection(states=(State.REJECTED, State.HELD))


@dataclass(slots=True)
class Cause:
    """A report with several faults counts under each."""

    state: str
    """`rejected`, `held`, or `waiting` for reports that are held with no error of their own."""
    code: str
    field_key: str | None
    """The field that our own checks named."""
    text: str
    """What was said of the first report."""
    reports: int = 0
    more: bool = False
    """Not every report was looked at."""
    examples: list[ReportLine] = field(default_factory=list)
    faulty_deals: int = 0
    """Those of its reports that no repair table can mend."""

    @property
    def is_for_a_repair_table(self) -> bool:
        return self.state != "waiting" and self.faulty_deals < self.reports

    @property
    def explanation(self) -> str | None:
        """Ours. None for a code of the repository's own."""
        from submit.rules.explain import explain  # loads every rule

        return explain(self.code)

    def said_of(self, line: ReportLine) -> str:
        return " ".join(one.text for one in line.problems if (one.code, one.field) == (self.code, self.field_key))


def causes(
    db: sa.Connection, selection: Selection = FAILED, *, limit: int | None = 1000, examples: int | None = 3
) -> list[Cause]:
    """Commonest first, rejections before held reports. `limit` is how many reports of each state are looked at."""
    found = []
    for state in selection.states:
        found += _group(report_lines(db, replace(selection, states=(state,)), limit), limit, examples)
    return [cause for cause in found if selection.code in (None, cause.code)]


def _group(lines: Iterable[ReportLine], limit: int | None, examples: int | None) -> list[Cause]:
    found: dict[tuple[str, str, str | None], Cause] = {}
    seen = 0
    for line in lines:
        state, seen = line.standing, seen + 1
        faults: dict[tuple[str, str | None], Problem] = {(one.code, one.field): one for one in reversed(line.problems)}
        for key, problem in faults.items():
            cause = found.setdefault((state, *key), Cause(state, *key, problem.text))
            cause.reports += 1
            cause.faulty_deals += line.of_a_faulty_deal
            if examples is None or len(cause.examples) < examples:
                cause.examples.append(line)
    for cause in found.values():
        cause.more = seen == limit
    return sorted(found.values(), key=lambda cause: (cause.state == "waiting", -cause.reports, cause.code))
