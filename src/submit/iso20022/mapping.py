"""Fill the generated dataclasses from a report.

The tree of each action type is compiled once into plain constructor calls, so that a report pays
only for the elements that it has. A value that finds no place becomes a finding.
"""

import dataclasses
import functools
import importlib
import itertools
import typing
from collections.abc import Callable
from datetime import date, datetime, time
from decimal import Decimal
from enum import Enum
from typing import Any

from xsdata.models.datatype import XmlDate, XmlDateTime, XmlPeriod, XmlTime

from submit.iso20022.compounds import Parts
from submit.iso20022.leftovers import leftover_faults
from submit.iso20022.scope import Scope
from submit.iso20022.structure import NONE, branch_choice, repeat_choice, repeated_keys
from submit.model.catalogue import Message
from submit.model.catalogue.tree import Node, load_tree
from submit.model.finding import SCHEMA, Finding
from submit.model.report import Report
from submit.model.wording import listing, quote


def to_dataclass(report: Report) -> tuple[Any, list[Finding]]:
    """The report's `Rpt`, or None if it has no action type. Only the schema can tell whether it is complete."""
    message, action = report.message, report.action
    if action not in message.actions or action is None:
        wrong = "is blank" if action is None else f"cannot be {quote(action)}"
        text = f"{message.fields[message.roles.action].label} {wrong}. Use {listing(message.actions)}."
        return None, [report.finding(SCHEMA, message.roles.action, text)]
    parts = Parts(report)
    scope = Scope(parts.values)
    for key in (message.roles.action, *parts.carried):
        del scope.left[key]
    built = _builder(message, action)(scope)
    faults = parts.faults | scope.faults | leftover_faults(report, scope, parts.origins)
    return built, [report.finding(SCHEMA, key, text) for key, text in faults.items()]


def document_class(message: Message) -> Any:
    return importlib.import_module(f"submit.generated.{message.identifier.replace('.', '_')}").Document


@functools.cache
def members(owner: Any) -> dict[str, tuple[str, Any]]:
    """For each element of a generated class, its attribute and the class of one value."""
    hints = typing.get_type_hints(owner)
    found = {}
    for field in dataclasses.fields(owner):
        inner = [one for one in typing.get_args(hints[field.name]) if one is not type(None)]
        found[field.metadata.get("name", field.name)] = field.name, inner[0] if inner else hints[field.name]
    return found


@functools.cache
def _builder(message: Message, action: str) -> Callable[[Scope], Any]:
    tree = load_tree(message)
    owner = document_class(message)
    for name in (tree.document.children[0].name, "TradData", "Rpt"):
        owner = members(owner)[name][1]
    node = tree.action(action)
    attribute, kind = members(owner)[node.name]
    compiler = _Compiler(message, node)
    return compiler.function(f"{compiler.name(owner)}({attribute}={compiler.content(node, kind)})")


@functools.lru_cache(256)
def _year(text: str) -> XmlPeriod | str:
    return XmlPeriod(text) if len(text) == 4 and text.isascii() and text.isdigit() and text != "0000" else text


def _moment(value: datetime) -> XmlDateTime:
    return XmlDateTime(*_date(value.date())[:3], value.hour, value.minute, value.second, value.microsecond * 1000, 0)


def _time(value: time) -> XmlTime:
    return XmlTime(value.hour, value.minute, value.second, value.microsecond * 1000, 0)


@functools.lru_cache(4096)
def _date(value: date) -> XmlDate:
    return XmlDate(value.year, value.month, value.day)


_CONVERTERS: dict[Any, Callable[[Any], Any]] = {XmlDate: _date, XmlDateTime: _moment, XmlTime: _time, XmlPeriod: _year}


def _sign(scope: Scope, key: str, alone: str | None) -> bool | None:
    """False for a negative amount. A positive one needs no sign."""
    amount: Decimal | None = scope.values.get(key)
    if amount is None:
        sign: bool | None = scope.left.pop(alone or "", None)
        return sign
    return False if amount.is_signed() else None


_SHORTHANDS = {"take": "scope.left.pop", "none_of": "scope.left.keys().isdisjoint"}


class _Compiler:
    """Writes Python expressions over `scope` and the shorthands. `x` is a scratch variable."""

    def __init__(self, message: Message, action: Node) -> None:
        self._message = message
        self._names: dict[str, Any] = {"sign": _sign, "Scope": Scope}
        self._numbers = itertools.count()
        choices = [branch_choice(message, node) for node in action.walk()]
        selectors = [choice.selector for choice in choices if choice]
        # A kind says nothing without its value, and 2.4 says nothing of whether there is collateral.
        self._idle = {key for key in selectors if key and (key.endswith(".kind") or selectors.count(key) > 1)}

    def name(self, value: Any) -> str:
        self._names[name := f"_{next(self._numbers)}"] = value
        return name

    def function(self, expression: str) -> Callable[[Scope], Any]:
        lines = [f"{name} = {value}" for name, value in _SHORTHANDS.items() if f"{name}(" in expression]
        source = "\n    ".join(["def build(scope):", *lines, f"return {expression}"])
        made: dict[str, Callable[[Scope], Any]] = {}
        exec(source, self._names, made)  # made from the catalogue alone, never from a user's text
        return made["build"]

    def content(self, node: Node, kind: Any) -> str:
        """One occurrence of the element, or None for a blank leaf or a choice that cannot be made."""
        if node.type:
            return self._leaf(node, kind)
        owner, slots = self.name(kind), members(kind)
        choice = branch_choice(self._message, node)
        if choice is None:
            arguments = (f"{slots[one.name][0]}={self._child(node, one, slots[one.name][1])}" for one in node.children)
            return f"{owner}({', '.join(arguments)})"

        @functools.cache  # when first taken: most reports need few of the many branches
        def branch(index: int) -> Callable[[Scope], Any]:
            if index == NONE:
                return self.function("None" if node.choice else f"{owner}()")
            attribute, inner = slots[node.children[index].name]
            return self.function(f"{owner}({attribute}={self._child(node, node.children[index], inner, chosen=True)})")

        return f"{self.name(branch)}({self.name(choice.take)}(scope))(scope)"

    def _child(self, parent: Node, node: Node, kind: Any, chosen: bool = False) -> str:
        content = self.content(node, kind)
        keys, whole_group = repeated_keys(self._message, node)
        if keys:
            return self._repeated(parent, node, self.function(content), keys, whole_group)
        triggers = frozenset(node.keys) - self._idle
        if node.repeats:
            return f"([] if none_of({self.name(triggers)}) else [{content}])"
        if node.least or chosen or node.type:
            return content
        return f"(None if none_of({self.name(triggers)}) else {content})"

    def _repeated(
        self, parent: Node, node: Node, build: Callable[[Scope], Any], keys: tuple[str, ...], whole_group: bool
    ) -> str:
        repeats = f"{'(scope.outer or scope)' if whole_group else 'scope'}.repeats({self.name(keys)})"
        if not node.repeats:
            return f"{self.name(build)}(next(iter({repeats}), None) or Scope({{}}, scope))"
        choice = repeat_choice(self._message, parent)
        if choice and node in choice.branches:
            dealt = f"{self.name(choice.take)}(one) == {choice.branches.index(node)}"
            return f"[{self.name(build)}(one) for one in {repeats} if {dealt}]"
        return f"[*map({self.name(build)}, {repeats})]"

    def _leaf(self, node: Node, kind: Any) -> str:
        if node.key is None:
            return self.name(next(iter(kind)))
        if node.part == "sign":
            return f"sign(scope, {node.key!r}, {node.notes.get('alone')!r})"
        taken = f"take({node.key!r}, {node.notes.get('otherwise')!r})"
        if node.currencies:
            amount = "x.copy_abs()" if node.part == "size" else "x"
            value = f"{self.name(kind)}(value={amount}, ccy=scope.currency({node.currencies!r}))"
        elif issubclass(kind, Enum):  # a wrong code stays text, for the schema to refuse
            value = f"{self.name({code.value: code for code in kind}.get)}(x, x)"
        elif kind in _CONVERTERS:
            value = f"{self.name(_CONVERTERS[kind])}(x)"
        else:
            return taken
        return f"(None if (x := {taken}) is None else {value})"
