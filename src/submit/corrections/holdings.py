"""An edit of collateral or reuse is meant for one holding, wherever each day lists it."""

from collections.abc import Hashable
from itertools import zip_longest
from typing import Any, NamedTuple

from submit.model.groups import fields_of
from submit.model.holdings import holdings_in
from submit.model.report import Report


class HoldingEdit(NamedTuple):
    key: str
    changes: dict[Hashable, tuple[Any, Any]]
    """The wrong value and the right one, by holding."""

    def finds_fault_in(self, report: Report) -> bool:
        return bool(self.applied_to(report) != report.get(self.key))

    def applied_to(self, report: Report, *, whatever_it_gave: bool = False) -> Any:
        """The field's right value in that day's report."""
        old, new = _cells(report, self.key), []
        for holding, cell in old:
            wrong, right = self.changes.get(holding, (cell, cell))
            new.append((right if whatever_it_gave or cell == wrong else cell,))
        is_same = new == [(cell,) for _, cell in old]
        return report.get(self.key) if is_same else fields_of([self.key], new)[self.key]


def holding_edit(seen: Report, key: str, value: Any) -> HoldingEdit | None:
    """None if it is not of holdings that can be told apart, or if it adds or removes some."""
    old = _cells(seen, key)
    if not old or not len(new := value or (None,) * len(old)) == len(old) == len(dict(old)):
        return None
    changes = {holding: (was, cell) for (holding, was), cell in zip(old, new, strict=True) if was != cell}
    return HoldingEdit(key, changes or {holding: (cell, cell) for holding, cell in old})


def _cells(report: Report, key: str) -> list[tuple[Hashable, Any]]:
    holdings = holdings_in(report, key)
    return list(zip_longest(holdings, report.get(key) or ())) if holdings else []
