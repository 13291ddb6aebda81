"""Fill the generated dataclasses from a report.

The tree of each action type is compiled once into plain assignments, so that a report pays
only for the elements that it has. A value that finds no place becomes a finding.
"""

import functools
import itertools
from collections.abc import Callable, Collection, Sequence
from datetime import date, datetime, time
from decimal import Decimal
from enum import Enum
from typing import Any

from xsdata.models.datatype import XmlDate, XmlDateTime, XmlPeriod, XmlTime

from submit.catalogue import Message
from submit.catalogue.tree import Node, load_tree
from submit.iso20022.classes import define, document_class, members
from submit.iso20022.compounds import Parts
from submit.iso20022.leftovers import leftover_faults
from submit.iso20022.scope import Scope
from submit.iso20022.standing import shared_element, standing_keys
from submit.iso20022.structure import NONE, branch_choice, repeat_choice, repeated_keys, selector_of
from submit.model.finding import SCHEMA, Finding
from submit.model.report import Report
from submit.support.wording import listing, quote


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
    scope.close()
    return built, [report.finding(SCHEMA, key, text) for key, text in faults.items()]


@functools.cache
def _builder(message: Message, action: str) -> Callable[[Scope], Any]:
    tree = load_tree(message)
    owner = document_class(message)
    for name in (tree.document.children[0].name, "TradData", "Rpt"):
        owner = members(owner)[name].kind
    node = tree.action(action)
    compiler = _Compiler(message, node)
    lines, targets = compiler.instance(owner, "built", [node.name])
    return compiler.function(lines + compiler.content(node, members(owner)[node.name].kind, targets[node.name]))


@functools.lru_cache(256)
def _year(text: str) -> XmlPeriod | str:
    return XmlPeriod(text) if len(text) == 4 and text.isascii() and text.isdigit() and text != "0000" else text


@functools.lru_cache(4096)
def _moment(value: datetime) -> XmlDateTime:
    clock = value.hour, value.minute, value.second, value.microsecond * 1000
    return XmlDateTime(value.year, value.month, value.day, *clock, 0)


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


def _indented(lines: list[str]) -> list[str]:
    return [f"    {line}" for line in lines]


class _Compiler:
    """Writes Python statements that set a `target`, from `scope`, the keys that it has `filled`, and `take`.

    `x` is a scratch variable.
    """

    def __init__(self, message: Message, action: Node) -> None:
        self._message, self._action = message, action
        self._names: dict[str, Any] = {"sign": _sign, "Scope": Scope, "shared": shared_element, "new": object.__new__}
        self._numbers = itertools.count()
        selectors = [selector_of(message, node) for node in action.walk() if node.children]
        # A kind says nothing without its value, and 2.4 says nothing of whether there is collateral.
        self._idle = {key for key in selectors if key and (key.endswith(".kind") or selectors.count(key) > 1)}

    def name(self, value: Any) -> str:
        self._names[name := f"_{next(self._numbers)}"] = value
        return name

    def function(self, lines: list[str]) -> Callable[[Scope], Any]:
        """Gives what these statements set `built` to."""
        start = ["def build(scope):", "filled, take = scope.filled, scope.take"]
        return define([*start, *lines, "return built"], self._names)

    def instance(self, kind: Any, target: str, given: Collection[str]) -> tuple[list[str], dict[str, str]]:
        """One that is blank but for these elements, and their targets. The class itself takes three times as long."""
        own = f"{target.partition('.')[0]}_"
        targets = {name: f"{own}.{member.attribute}" for name, member in members(kind).items()}
        blanks = [(name, "[]" if member.repeats else "None") for name, member in members(kind).items()]
        lines = [f"{targets[name]} = {blank}" for name, blank in blanks if name not in given]
        return [f"{target} = {own} = new({self.name(kind)})", *lines], targets

    def content(self, node: Node, kind: Any, target: str = "built") -> list[str]:
        """One occurrence of the element, or None for a blank leaf or a choice that cannot be made."""
        if node.type:
            return self._leaf(node, kind, target)
        choice = branch_choice(self._message, node)
        if choice is None:
            return self._parent(node, node.children, kind, target)

        @functools.cache  # when first taken: most reports need few of the many branches
        def branch(index: int) -> Callable[[Scope], Any]:
            if index == NONE:
                return self.function(["built = None"] if node.choice else self._parent(node, [], kind, "built"))
            return self.function(self._parent(node, [node.children[index]], kind, "built", chosen=True))

        return [f"{target} = {self.name(branch)}({self.name(choice.take)}(scope))(scope)"]

    def _parent(self, node: Node, children: Sequence[Node], kind: Any, target: str, chosen: bool = False) -> list[str]:
        lines, targets = self.instance(kind, target, [child.name for child in children])
        for child in children:
            lines += self._child(node, child, members(kind)[child.name].kind, targets[child.name], chosen)
        return lines

    def _child(self, parent: Node, node: Node, kind: Any, target: str, chosen: bool) -> list[str]:
        keys, whole_group = repeated_keys(self._message, node)
        if keys:
            build = self.function(self.content(node, kind))
            return [f"{target} = {self._repeated(parent, node, build, keys, whole_group)}"]
        if standing := standing_keys(self._message, self._action, node):
            build = self.function(self.content(node, kind))
            lines = [f"{target} = shared({self.name(build)}, {self.name(standing)}, scope)"]
        else:
            lines = self.content(node, kind, target)
        if node.repeats:
            lines.append(f"{target} = [{target}]")
        elif node.least or chosen or node.type:
            return lines
        blank = f"{self.name((frozenset(node.keys) - self._idle).isdisjoint)}(filled)"
        return [f"if {blank}:", f"    {target} = {'[]' if node.repeats else None}", "else:", *_indented(lines)]

    def _repeated(
        self, parent: Node, node: Node, build: Callable[[Scope], Any], keys: tuple[str, ...], whole_group: bool
    ) -> str:
        repeats = f"{'(scope.outer or scope)' if whole_group else 'scope'}.repeats({self.name(frozenset(keys))})"
        if not node.repeats:
            return f"{self.name(build)}(next(iter({repeats}), None) or Scope({{}}, scope))"
        choice = repeat_choice(self._message, parent)
        if choice and node in choice.branches:
            dealt = f"{self.name(choice.take)}(one) == {choice.branches.index(node)}"
            return f"[{self.name(build)}(one) for one in {repeats} if {dealt}]"
        return f"([*map({self.name(build)}, x)] if (x := {repeats}) else [])"

    def _leaf(self, node: Node, kind: Any, target: str) -> list[str]:
        if node.key is None:
            return [f"{target} = {self.name(next(iter(kind)))}"]
        if node.part == "sign":
            return [f"{target} = sign(scope, {self.name(node.key)}, {node.notes.get('alone')!r})"]
        taken = f"take({self.name(node.key)}, {node.notes.get('otherwise')!r})"
        if node.currencies:
            lines, targets = self.instance(kind, target, ("value", "Ccy"))
            lines.append(f"{targets['value']} = {'x.copy_abs()' if node.part == 'size' else 'x'}")
            lines.append(f"{targets['Ccy']} = scope.currency({self.name(node.currencies)})")
        elif issubclass(kind, Enum):  # a wrong code stays text, for the schema to refuse
            lines = [f"{target} = {self.name({code.value: code for code in kind}.get)}(x, x)"]
        elif kind in _CONVERTERS:
            lines = [f"{target} = {self.name(_CONVERTERS[kind])}(x)"]
        else:
            return [f"{target} = {taken}"]
        return [f"if (x := {taken}) is None:", f"    {target} = None", "else:", *_indented(lines)]
