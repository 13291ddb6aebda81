"""One report's elements into its fields: the inverse of the mapping.

Elements are known by local name, and those that the tree lacks are passed over: refusing them is
the schema's business. A `.kind` or `.currency` that the mapping would assume anyway is left out,
unless the checks would then ask for it.
"""

import functools
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from datetime import UTC, date, datetime, tzinfo
from decimal import Decimal
from typing import Any

from submit.catalogue import Message
from submit.catalogue.tree import Node, field_of, load_tree
from submit.iso20022.compounds import join, join_repeats
from submit.iso20022.markup import Place, attribute, content, follow, known_place, split
from submit.iso20022.scope import Scope
from submit.iso20022.structure import Choice, branch_choice, repeated_keys
from submit.model.finding import SCHEMA, Finding
from submit.model.parties import CLIENT_CODE
from submit.model.prices import with_stated_prices
from submit.model.report import Report
from submit.model.values import PARSERS, render_value
from submit.support.wording import quote
from submit.tables.formats.cells import CellError
from submit.tables.formats.dates import DateStyle, read_time, read_timestamp

NO_ZONE = "SUBMIT-NO-ZONE"
_LONGEST_KEPT = 2_000
"""Characters in a run of tags. Real ones are far shorter, and long ones would fill the memory."""
_MOVES_KEPT = 16_384
_VALUES_KEPT = 1024
_LONGEST_VALUE_KEPT = 200


def _moment(text: str) -> datetime:
    moment = datetime.fromisoformat(text)
    return moment.astimezone(UTC) if moment.tzinfo else moment.replace(tzinfo=UTC)


_READERS: dict[str, Callable[[str], Any]] = {
    "string": str,
    "gYear": str,
    "decimal": PARSERS["decimal"],
    "boolean": {"true": True, "1": True, "false": False, "0": False}.__getitem__,
    "date": lambda text: date.fromisoformat(text[:10] if text[10:11] in "Z+-" else text),
    "dateTime": _moment,
    "time": lambda text: _moment(f"2000-01-02T{text}").timetz(),
}


class _Level:
    """The values read at one level, a report or one repeat, and its own repeats by their fields."""

    __slots__ = ("outer", "repeats", "seen", "values")

    def __init__(self, outer: "_Level | None" = None) -> None:
        self.outer = outer
        self.values: dict[str, Any] = {}
        self.repeats: dict[tuple[str, ...], list[_Level]] = {}
        self.seen: Scope | None = None

    def scope(self) -> Scope:
        """As the mapping would see it. Ask only once everything is read."""
        self.seen = self.seen or Scope(self.values, self.outer.scope() if self.outer else None)
        return self.seen

    def gather(self) -> None:
        """Turn the repeats into tuples that line up by position."""
        for repeats in self.repeats.values():
            for repeat in repeats:
                repeat.gather()
            if len(repeats) == 1:
                self.values.update(zip(repeat.values, zip(repeat.values.values()), strict=True))
                continue
            for key in {key: None for repeat in repeats for key in repeat.values}:
                column = [repeat.values.get(key) for repeat in repeats]
                while column and column[-1] is None:
                    column.pop()
                self.values[key] = tuple(column)
        self.repeats.clear()  # they point back here, and would wait for the cycle collector


@dataclass(frozen=True, slots=True)
class _Leaf:
    """An element whose text is a value."""

    node: Node
    key: str
    base: str
    currency: str | None
    known: dict[str, Any]
    """Values by their text. Reports that share one object are also quicker to judge and to pass on."""


@functools.cache
def _known_values(key: str, base: str, part: str | None, otherwise: str | None) -> dict[str, Any]:
    """For all the elements that read a field's text alike."""
    return {}


@dataclass(frozen=True, slots=True)
class _Move:
    """What a run of tags means, and what to do with the text after it."""

    place: Place
    onward: dict[str, "_Move"]
    """The moves that are known from there, by their tags."""
    acts: Sequence[tuple[Callable[["_Reader", Any, Any], None], Any, Any]] = ()
    leaf: _Leaf | None = None


class _Moves:
    """Those that have been worked out, by the place where each starts."""

    def __init__(self) -> None:
        self._from: dict[Place, dict[str, _Move]] = {}
        self._count = 0

    def onward(self, place: Place) -> dict[str, _Move]:
        return self._from.setdefault(place, {})

    def learn(self, message: Message, start: Place, tags: str) -> _Move:
        self._count += 1
        if self._count > _MOVES_KEPT:
            self._from, self._count = {}, 0
        move = _move(message, start, tags)
        if len(tags) < _LONGEST_KEPT:
            self.onward(start)[tags] = move
        return move


_moves = _Moves()


def _move(message: Message, start: Place, tags: str) -> _Move:
    acts: list[tuple[Callable[[_Reader, Any, Any], None], Any, Any]] = []
    place, node, tag = start, None, None
    for before, place, tag in follow(start, tags):
        node = (place if tag else before).node
        if node is None:
            continue
        keys, whole_group = repeated_keys(message, node)
        if not tag:
            acts += [(_Reader.leave, None, None)] if keys else []
            continue
        choice = branch_choice(message, before.node) if before.node and before.node.choice else None
        if choice and choice.selects_kind:
            acts.append((_Reader.note_kind, choice, choice.branches.index(node)))
        acts += [(_Reader.put, key, value) for key, value in node.marks.items() if key not in keys]
        acts += [(_Reader.enter, keys, whole_group)] if keys else []
        acts += [(_Reader.put, key, value) for key, value in node.marks.items() if key in keys]
    if not (tag and node and node.key and node.type):
        return _Move(place, _moves.onward(place), acts)
    base, currency = node.type.base, attribute(tag, "Ccy") if node.currencies else None
    known = _known_values(node.key, base, node.part, node.notes.get("otherwise"))
    return _Move(place, _moves.onward(place), acts, _Leaf(node, node.key, base, currency, known))


class _Reader:
    def __init__(self, message: Message, file: str, row: int | None, zone: tzinfo | None) -> None:
        self._zone = zone
        self.top = self._level = _Level()
        self._around: list[_Level] = []
        self.report = Report(message, self.top.values, file, row)
        self.troubles: list[tuple[str, str, str]] = []
        self._currencies: list[tuple[_Level, tuple[str, ...]]] = []
        self._kinds: list[tuple[_Level, Choice, int]] = []

    def read(self, xml: str, place: Place) -> None:
        message, (runs, texts) = self.report.message, split(xml)
        move = _Move(place, _moves.onward(place))
        for tags, text in zip(runs, map(str.strip, texts), strict=True):
            move = move.onward.get(tags) or _moves.learn(message, move.place, tags)
            if move.acts:
                for act, first, second in move.acts:
                    act(self, first, second)
            if not ((leaf := move.leaf) and text):
                continue
            if (value := leaf.known.get(text)) is None and (value := self._value(leaf, text)) is None:
                continue
            if self._level.values.setdefault(leaf.key, value) is not value:
                self.put(leaf.key, value)
            if leaf.currency:
                currencies = leaf.node.currencies
                self.put(currencies[0], leaf.currency)
                if len(currencies) > 1:
                    self._currencies.append((self._level, currencies))

    def enter(self, keys: tuple[str, ...], whole_group: bool) -> None:
        owner = self.top if whole_group else self._level
        self._around.append(self._level)
        self._level = _Level(owner)
        owner.repeats.setdefault(keys, []).append(self._level)

    def leave(self, *_: None) -> None:
        self._level = self._around.pop()

    def note_kind(self, choice: Choice, branch: int) -> None:
        self._kinds.append((self._level, choice, branch))

    def put(self, key: str, value: Any) -> None:
        earlier = self._level.values.setdefault(key, value)
        if earlier is not value and earlier != value:
            both = f"{quote(render_value(earlier))} and {quote(render_value(value))}"
            self.troubles.append((SCHEMA, field_of(key), f"is given as both {both}. A report has one value of it."))

    def _value(self, leaf: _Leaf, text: str) -> Any:
        """None if the text gives none to put in the leaf's field."""
        node, key, base = leaf.node, leaf.key, leaf.base
        if node.notes and text == node.notes.get("otherwise"):
            return None
        try:
            value = _READERS[base](text)
        except (ValueError, KeyError, OverflowError):
            self.report.unread[field_of(key)] = text
            return None
        if node.part == "sign":
            self._sign(node, key, value, self._level)
            return None
        if base in ("dateTime", "time") and text[-1] != "Z" and text[-6:-5] not in ("+", "-"):
            value = value if self._zone is UTC else self._in_the_zone(key, base, text)
            if value is None:
                self.report.unread[field_of(key)] = text
        elif len(text) < _LONGEST_VALUE_KEPT:
            if len(leaf.known) >= _VALUES_KEPT:
                leaf.known.clear()
            leaf.known[text] = value
        return value

    def _in_the_zone(self, key: str, base: str, text: str) -> Any:
        if self._zone is None:
            advice = "End it in Z or an offset, or state the file's zone with --timezone or as timezone in a mapping."
            self.troubles.append((NO_ZONE, key, f"{quote(text)} has no time zone. {advice}"))
            return None
        try:
            return (read_time if base == "time" else read_timestamp)(text, DateStyle(zone=self._zone))
        except CellError as error:
            self.troubles.append((NO_ZONE, key, error.message))
            return None

    def _sign(self, node: Node, key: str, positive: bool, level: _Level) -> None:
        amount: Decimal | None = level.values.get(key)
        if not positive and amount is not None:
            level.values[key] = amount.copy_negate()
        elif not positive and "alone" in node.notes:
            level.values[node.notes["alone"]] = False

    def finish(self) -> None:
        join(self.report.message, self.top.values)
        for level, (own, *fallbacks) in self._currencies:
            assumed = level.scope().currency(tuple(fallbacks))
            if assumed == level.values.get(own):
                del level.values[own]
            elif assumed is None and self.report.message.is_derivative_margin:
                level.values[fallbacks[0]] = level.values.pop(own)
        needed = {
            (level, choice.selector)
            for level, choice, branch in self._kinds
            if choice.infer(level.scope()) != branch or self._declares_a_person(level, choice)
        }
        for level, choice, _ in self._kinds:
            if (level, choice.selector) not in needed:
                level.values.pop(choice.selector or "", None)
        self.top.gather()
        join_repeats(self.report.message, self.top.values)

    def _declares_a_person(self, level: _Level, choice: Choice) -> bool:
        kind = choice.selector or ""
        if level.values.get(kind) != CLIENT_CODE:
            return False
        return not self.report.is_person_by_its_flag(level.values.get(kind.removesuffix(".kind"), ""))


def flatten(
    message: Message, action: str, xml: str, file: str = "", row: int | None = None, zone: tzinfo | None = UTC
) -> tuple[Report, list[Finding]]:
    """The report in the action element with which `xml` starts, with findings on what a report cannot keep.

    `zone` is that of times which give none. A repository reads them as UTC. With None, each is an error.
    """
    reader = _Reader(message, file, row, zone)
    reader.top.values[message.roles.action] = action
    reader.read(content(xml), known_place(load_tree(message).action(action)))
    reader.finish()
    report = with_stated_prices(reader.report)
    return report, [
        report.finding(code, key, f"{message.fields[key].label} {text}") for code, key, text in reader.troubles
    ]
