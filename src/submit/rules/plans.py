"""Choose, once for each shape of report, the checks that it can fail.

A shape is an action type, a level, a type of SFT and the fields that are filled. Most rules are
settled by that alone.
"""

import functools
from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from itertools import groupby
from operator import attrgetter
from typing import Any, Literal, NamedTuple

from submit.catalogue import Field, Message
from submit.catalogue.presence import Cell, presence
from submit.model.report import Report
from submit.rules.checklist import Bundle, Check, Checklist, Subject
from submit.rules.conditions import UNKNOWN
from submit.rules.context import Context
from submit.rules.demands import BLANK
from submit.rules.formats import format_reads, format_test
from submit.rules.registry import Clause
from submit.rules.rulebook import clauses_by_field

_SHAPES = 4096
_TOPICS = {
    "codes": {"bool", "code", "count", "year", "currency", "pair", "country", "mic", "cfi"},
    "parties": {"bool", "code", "country", "mic", "lei"},
    "days": {"bool", "code", "date", "datetime"},
}
"""The formats whose values come back together. A check belongs to the first topic that has all which it reads."""

Kind = tuple[Any, Any, Any]
"""A report's action type, level and type of SFT."""
Scope = Literal["report", "stamp", "known"]
"""The rules that need only the report; those of them that read its timestamp; or those that need its trade's record."""


@functools.lru_cache(256)
def left_to_records(message: Message, kind: Kind) -> tuple[str, ...]:
    """The fields that this kind of report cannot carry, and a repository takes from its own records."""
    cells = presence(message, *kind)
    return tuple(key for key in message.traits.from_records if key in cells and cells[key].forbidden)


@dataclass(slots=True)
class Plan:
    scope: Scope
    cells: Mapping[str, Cell]
    missing: list[str]
    forbidden: list[str]
    formats: Checklist[Field]
    clauses: Checklist[Clause]
    groups: dict[str, list[str]]
    """The filled fields of each group whose repeats have rules of their own."""


class _Candidates(NamedTuple):
    """One field's clauses."""

    clauses: list[Clause]
    group: str | None
    reads: int
    """A bit for each field."""
    checks: dict[int, list[Check[Clause]]]
    """By which of those fields are filled."""


class Planner:
    """The plans for one message under one edition of the reference data."""

    def __init__(self, message: Message, context: Context) -> None:
        self.message = message
        self._context = context
        roles = message.roles
        self._selectors = (roles.action, roles.level or "", message.traits.sft_type)
        self._bits = {key: 1 << place for place, key in enumerate(message.fields)}
        self._plan = functools.lru_cache(_SHAPES)(self._make_plan)
        self._candidates = functools.lru_cache(256)(self._make_candidates)
        self._mandatory = functools.lru_cache(256)(self._make_mandatory)
        self._bundle = functools.lru_cache(_SHAPES)(self._make_bundle)
        self._passed: defaultdict[str, set[Any]] = defaultdict(set)
        self._checks: dict[tuple[object, tuple[str, ...]], Check[Any]] = {}
        """Shapes that fill the same of a check's fields share it, and so what it remembers."""

    def kind(self, values: Mapping[str, Any]) -> Kind:
        action, level, sft_type = self._selectors
        return values.get(action), values.get(level), values.get(sft_type)

    def plan(self, values: dict[str, Any], scope: Scope, group: str | None = None) -> Plan:
        """For a whole report, or for one repeat of a group, whose fields then hold single values."""
        return self._plan(self.kind(values), tuple(values), scope, group)

    def _as_bits(self, keys: Iterable[str]) -> int:
        return sum(map(self._bits.__getitem__, set(keys)))

    def _make_candidates(self, kind: Kind, scope: Scope) -> list[_Candidates]:
        cells = presence(self.message, *kind)
        stored = set(left_to_records(self.message, kind))
        in_scope = (
            clause
            for key, clauses in clauses_by_field(self.message).items()
            if key in cells and not cells[key].forbidden
            for clause in clauses
            if clause.demand.holds and kind[0] in clause.actions
            if stored.isdisjoint(clause.reads) == (scope != "known")
            if scope != "stamp" or self.message.roles.timestamp in clause.reads
        )
        runs = [(group, list(run)) for (_, group), run in groupby(in_scope, attrgetter("field", "group"))]
        return [_Candidates(run, group, self._as_bits(k for one in run for k in one.reads), {}) for group, run in runs]

    def _make_mandatory(self, kind: Kind) -> list[str]:
        return [key for key, cell in presence(self.message, *kind).items() if cell.mandatory]

    def _make_bundle(self, checks: tuple[Check[Any], ...]) -> Bundle:
        return Bundle.of(checks, self._passed[checks[0].topic])

    def _make_plan(self, kind: Kind, filled: tuple[str, ...], scope: Scope, group: str | None) -> Plan:
        cells, bits = presence(self.message, *kind), self._as_bits(filled)
        outline = Report(self.message, dict.fromkeys(filled, UNKNOWN))
        outline.values.update((key, value) for key, value in zip(self._selectors, kind, strict=True) if value)
        is_whole = scope == "report" and group is None
        missing = [key for key in self._mandatory(kind) if key not in outline.values] if is_whole else []
        forbidden, formats = self._catalogue_checks(cells, outline) if is_whole else ([], [])
        repeating: dict[str | None, list[str]] = {}
        for key in filled:
            if its_group := self.message.fields[key].group:
                repeating.setdefault(its_group, []).append(key)

        planned: list[Check[Clause]] = []
        groups = {}
        for clauses, its_group, reads, checks in self._candidates(kind, scope):
            if group is None and its_group is not None and its_group in repeating:
                groups[its_group] = repeating[its_group]
            elif group is None or its_group == group:
                if (found := checks.get(bits & reads)) is None:
                    found = checks[bits & reads] = [
                        self._clause_check(one, outline) for one in clauses if self._can_break(one, outline)
                    ]
                planned += found
        checklists = Checklist(formats, self._bundle), Checklist(planned, self._bundle)
        return Plan(scope, cells, missing, forbidden, *checklists, groups)

    def _catalogue_checks(self, cells: Mapping[str, Cell], outline: Report) -> tuple[list[str], list[Check[Field]]]:
        """The fields that are out of place, and a check of the format of each other one."""
        forbidden, formats = [], []
        for key in outline.values:
            number = key if key in cells else ".".join(key.split(".")[:2])
            if number in cells and cells[number].forbidden:
                forbidden += [key] if key == number else []
            elif key[0].isdigit() and (judged := self.message.fields[key]).type not in ("date", "bool"):
                formats.append(self._format_check(judged, outline))
        return forbidden, formats

    def _format_check(self, judged: Field, outline: Report) -> Check[Field]:
        reads = format_reads(outline, judged)
        filled = reads if len(reads) == 1 else tuple(key for key in reads if key in outline.values)
        if (judged.key, filled) not in self._checks:
            self._checks[judged.key, filled] = self._check(judged, format_test(judged), filled)
        return self._checks[judged.key, filled]

    def _can_break(self, clause: Clause, outline: Report) -> bool:
        """Whether any report with these fields filled can."""
        assert clause.demand.holds
        met = clause.demand.holds(outline.values.get(clause.field), outline, self._context)
        return not met and clause.applies(outline, self._context) is not False

    def _clause_check(self, clause: Clause, outline: Report) -> Check[Clause]:
        filled = keys = tuple(key for key in clause.reads if key in outline.values)
        if (clause, filled) not in self._checks:
            if "clock" in clause.needs:
                keys = ()
            elif clause.demand is BLANK and clause.when and clause.field not in clause.when.reads:
                keys = tuple(key for key in filled if key != clause.field or self._recurs(key))  # any value breaks it
            self._checks[clause, filled] = self._check(clause, clause.broken, keys)
        return self._checks[clause, filled]

    def _check(
        self, subject: Subject, fails: Callable[[Report, Context], object], keys: tuple[str, ...]
    ) -> Check[Subject]:
        if not (keys and all(map(self._recurs, keys))):
            return Check(subject, fails)
        formats = {self.message.fields[key].formats[0].kind for key in keys}
        topic = next((topic for topic, its_formats in _TOPICS.items() if formats <= its_formats), "")
        if topic == "codes" and min(keys).startswith("1."):  # any party may trade any product
            topic = "codes of the parties"
        return Check(subject, fails, keys, topic)

    def _recurs(self, key: str) -> bool:
        kind = self.message.fields[key].formats[0].kind
        if kind == "datetime":
            return key == self.message.roles.timestamp
        return kind not in ("decimal", "money", "uti") and key != self.message.roles.uti


_PLANNERS: dict[Message, tuple[Context, Planner]] = {}


def planner_for(message: Message, context: Context) -> Planner:
    """The last one made, unless the reference data has changed under what it remembers."""
    last, planner = _PLANNERS.get(message) or (None, None)
    if last is not context or planner is None:
        same = last and last.editions == context.editions and (not last.editions or last.reference is context.reference)
        planner = planner if same and planner else Planner(message, context)
        _PLANNERS[message] = context, planner
    return planner
