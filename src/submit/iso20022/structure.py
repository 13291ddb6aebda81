"""What writing and reading both need to know of a tree: which branch of a choice, and what repeats."""

import functools
from collections.abc import Callable, Sequence
from typing import Any

from submit.catalogue import Message
from submit.catalogue.simple_types import SimpleType
from submit.catalogue.tree import Node
from submit.iso20022.scope import Scope
from submit.model.values import render_cell
from submit.support.wording import listing, quote

NONE = -1
_Test = Callable[[Any], bool]


class Choice:
    """Alternative elements.

    A selector, such as 1.5 or `2.93.kind`, names the branch. Where there is none or it is blank, the
    branch is the first that has a place for all the filled fields. A blank field of the regulation
    is inferred only where a single branch fits.
    """

    def __init__(self, message: Message, branches: Sequence[Node], selector: str | None) -> None:
        self.branches = branches
        self.selector = selector
        self._fields = message.fields
        self._selected = {
            node.marks[selector]: index
            for index, branch in enumerate(branches)
            for node in (branch, *branch.children)
            if selector in node.marks
        }
        self.places = [_places(branch) - {selector} for branch in branches]
        self.keys = frozenset().union(*self.places)
        contested = {key for key in self.keys if sum(key in places for places in self.places) > 1}
        self._tests = [_tests(branch, contested) for branch in branches]
        self._fitting = functools.lru_cache(256)(self._with_room)
        self._order = sorted(range(len(branches)), key=lambda index: "tried" in branches[index].notes)
        self._numbered = selector is not None and message.fields[selector].numbered
        self.selects_kind = selector is not None and not self._numbered
        subject = message.fields.get(selector.removesuffix(".kind")) if selector else None
        self._price = subject if subject and subject.currencies else None

    def take(self, scope: Scope) -> int:
        """The branch to write. The selector counts as placed, and a choice that cannot be made is a fault."""
        selector = self.selector
        if selector is None:
            return self.infer(scope)
        stated = scope.values.get(selector)
        index = self.infer(scope) if stated is None else self._selected.get(stated, NONE)
        if index == NONE:
            self._refuse(scope, selector)
        scope.left.pop(selector, None)
        return index

    def choose(self, scope: Scope) -> int:
        stated = scope.get(self.selector) if self.selector else None
        return self.infer(scope) if stated is None else self._selected.get(stated, NONE)

    def infer(self, scope: Scope) -> int:
        """The branch that is taken while the selector is blank."""
        values, price = scope.values, self._price
        if price and price.key in values:
            kind = "money" if any(map(scope.get, price.currencies)) else price.default_kind
            return self._selected.get(kind or "", NONE)
        filled = self.keys & scope.filled
        if not filled:
            return NONE
        fitting = []
        for index, tests in self._fitting(filled):
            for key, admits in tests:
                if not admits(values[key]):
                    break
            else:
                if not self._numbered:
                    return index
                fitting.append(index)
        if self._numbered:
            return fitting[0] if len(fitting) == 1 else NONE
        return self._nearest_miss(values)

    def _with_room(self, filled: frozenset[str]) -> list[tuple[int, list[tuple[str, _Test]]]]:
        """The branches that have a place for all these fields, each with the tests that their values must pass."""
        roomy = (index for index in self._order if filled <= self.places[index])
        return [(index, [test for test in self._tests[index].items() if test[0] in filled]) for index in roomy]

    def _nearest_miss(self, values: dict[str, Any]) -> int:
        """This lets the schema say which value is wrong."""

        def nearness(index: int) -> tuple[list[bool], int]:
            admitted = [admits(values[key]) for key, admits in self._tests[index].items() if key in values]
            return admitted, len(self.places[index].intersection(values))

        return max(self._order, key=nearness)

    def _refuse(self, scope: Scope, selector: str) -> None:
        stated, label = scope.get(selector), self._fields[selector].label
        filled = [key for key in scope.left if key in self.keys]
        if stated is not None:
            allowed = listing(map(render_cell, self._selected))
            scope.faults[selector] = f"{label} cannot be {quote(render_cell(stated))} here. Use {allowed}."
        elif self._price and self._price.key in filled:
            scope.faults[self._price.key] = (
                f"{self._price.label} {quote(render_cell(scope.get(self._price.key)))} could be money, a percentage or"
                f" basis points. Give its currency in {self._price.currencies[-1]}, or its kind in {selector}."
            )
        elif filled:
            allowed = listing(map(render_cell, self._selected))
            scope.faults[selector] = f"{label} is blank, so the fields that depend on it have no place. Use {allowed}."
        for key in filled:  # one cause, one finding
            del scope.left[key]


def _places(branch: Node) -> frozenset[str]:
    return frozenset(branch.keys).union(key for node in branch.walk() for key in node.currencies)


def _tests(branch: Node, keys: set[str]) -> dict[str, _Test]:
    """For each of these text fields, whether some leaf of the branch would take a value."""
    types: dict[str, set[SimpleType]] = {}
    for node in branch.walk():
        if node.key in keys and node.type and node.type.base == "string":
            types.setdefault(node.key, set()).add(node.type)
    return {key: _test(some) for key, some in types.items()}


def _test(types: set[SimpleType]) -> _Test:
    codes = {code for one in types for code in one.codes}
    others = [one.admits for one in types if not one.codes]

    def admits(value: Any) -> bool:
        if type(value) is tuple:
            return all(item is None or admits(item) for item in value)
        for other in others:
            if other(value):
                return True
        return value in codes

    return admits


def _sorts_repeats(message: Message, node: Node, key: str) -> bool:
    """Whether this mark, such as 2.75, says which of a group's repeats become this element."""
    return node.repeats and message.fields[key].group is not None


def selector_of(message: Message, node: Node) -> str | None:
    """The field that says which of this element's children is written."""
    marks = (key for child in node.children for key in child.marks if not _sorts_repeats(message, child, key))
    return next(marks, None)


@functools.cache
def branch_choice(message: Message, node: Node) -> Choice | None:
    """The choice among this element's children, if only one of them may be written."""
    selector = selector_of(message, node)
    return Choice(message, node.children, selector) if node.choice or selector else None


@functools.cache
def repeat_choice(message: Message, node: Node) -> Choice | None:
    """The choice that deals a group's repeats out to this element's children."""
    marks = {child: key for child in node.children for key in child.marks if _sorts_repeats(message, child, key)}
    return Choice(message, list(marks), next(iter(marks.values()))) if marks else None


@functools.cache
def repeated_keys(message: Message, node: Node) -> tuple[tuple[str, ...], bool]:
    """The fields that line up to repeat this element, and whether they are a whole group of the report.

    If not, they are a list inside one repeat. There are none for an element that is written once.
    """
    if "written" in node.notes or not (node.repeats or "first" in node.notes):
        return (), False
    fields = [message.fields[key] for key in node.keys if key in message.fields]
    grouped = [field for field in fields if field.group]
    if all(field.nested for field in grouped):
        return tuple(sorted(_places(node))), False
    return tuple(key for key, field in message.fields.items() if field.group == grouped[0].group), True
