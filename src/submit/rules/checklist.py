"""Run checks on report after report, without judging the same values twice.

The same firms, codes and dates come back row after row, and so do whole sets of them. Each check remembers the values
that have passed it, and each bundle of checks those that have passed them all.
"""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from operator import itemgetter
from typing import Any, Generic, NamedTuple, TypeVar

from submit.model.report import Report
from submit.rules.context import Context

_REMEMBERED = 2048
_SETS_REMEMBERED = 4096

Subject = TypeVar("Subject")
Inputs = Callable[[dict[str, Any]], Any]


@dataclass(slots=True, eq=False)
class Check(Generic[Subject]):
    subject: Subject
    fails: Callable[[Report, Context], object]
    keys: tuple[str, ...] = ()
    """The fields whose values settle it. Empty where values seldom come back, or the verdict depends on the clock."""
    topic: str = ""
    """Checks on one topic are bundled. One that has none is run by itself."""
    inputs: Inputs | None = field(init=False)
    passed: set[Any] = field(init=False, default_factory=set)

    def __post_init__(self) -> None:
        self.inputs = itemgetter(*self.keys) if self.keys else None


class Bundle(NamedTuple):
    checks: tuple[Check[Any], ...]
    inputs: Inputs
    passed: set[tuple[Inputs, Any]]
    """Bundles share it, so that memory does not grow with their number."""

    @classmethod
    def of(cls, checks: tuple[Check[Any], ...], passed: set[tuple[Inputs, Any]]) -> "Bundle":
        return cls(checks, itemgetter(*{key for check in checks for key in check.keys}), passed)


class Checklist(Generic[Subject]):
    __slots__ = ("_bundles", "_single", "checks")

    def __init__(self, checks: list[Check[Subject]], bundle: Callable[[tuple[Check[Any], ...]], Bundle]) -> None:
        self.checks = checks
        topics: dict[str, list[Check[Subject]]] = {}
        for check in checks:
            topics.setdefault(check.topic, []).append(check)
        self._single = topics.pop("", [])
        self._bundles = [bundle(tuple(some)) for some in topics.values()]

    def failing(self, report: Report, context: Context) -> list[Subject]:
        """In the order of the checks."""
        values = report.values
        failed = _failing(self._single, report, context)
        for checks, inputs, passed in self._bundles:
            if (seen := (inputs, inputs(values))) in passed:
                continue
            if some := _failing(checks, report, context):
                failed += some
            else:
                if len(passed) >= _SETS_REMEMBERED:
                    passed.clear()
                passed.add(seen)
        return [check.subject for check in self.checks if check in failed] if failed else []


def _failing(checks: Iterable[Check[Subject]], report: Report, context: Context) -> list[Check[Subject]]:
    values = report.values
    failed = []
    for check in checks:
        inputs = check.inputs
        if inputs is not None and inputs(values) in check.passed:
            continue
        if check.fails(report, context):
            failed.append(check)
        elif inputs is not None:
            if len(check.passed) >= _REMEMBERED:
                check.passed.clear()
            check.passed.add(inputs(values))
    return failed
