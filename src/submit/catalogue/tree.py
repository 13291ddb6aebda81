"""A message's elements and the fields that they carry, read from its `tree.txt`.

One tree serves all action types; `docs/development.md` has the notation. The schema, the mapping
and the reader are all made from it, so they cannot disagree.
"""

from __future__ import annotations

import functools
import re
import sys
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from string import Template
from typing import Any

from submit.catalogue.message import Message
from submit.catalogue.simple_types import SimpleType, parse_type

_ELEMENT = re.compile(
    r"(?P<name>[\w/]+)(?P<occurs>[?*+]|\{[01],\d+\})?(?: (?P<type>[a-z-]+(?:\([^)]*\))?))?"
    r"(?: = (?:(?P<part>size|sign) of )?(?P<key>[^@]+?)(?: @(?P<currencies>\S+))?)?"
)
_OCCURS = {None: (1, 1), "?": (0, 1), "*": (0, None), "+": (1, None)}
_BLOCK = re.compile(r"^\[(.*)\]$", re.MULTILINE)


@dataclass(eq=False)
class Node:
    name: str
    least: int
    most: int | None
    children: tuple[Node, ...] = ()
    choice: bool = False
    type: SimpleType | None = None
    key: str | None = None
    """The field that a leaf carries; `2.5#head` is a part of one. A leaf without holds its only code."""
    part: str | None = None
    """`size` or `sign`, where an amount is written as two elements."""
    currencies: tuple[str, ...] = ()
    """The fields that give the Ccy attribute. The first that is filled counts."""
    marks: dict[str, str | bool] = field(default_factory=dict)
    """The values that this element stands for by being there."""
    notes: dict[str, str] = field(default_factory=dict)

    @property
    def repeats(self) -> bool:
        return self.most != 1

    def walk(self) -> Iterator[Node]:
        yield self
        for child in self.children:
            yield from child.walk()

    @functools.cached_property
    def named(self) -> dict[str, Node]:
        return {child.name: child for child in self.children}

    @functools.cached_property
    def keys(self) -> tuple[str, ...]:
        """The fields carried here or below, in order. Currencies are left out: alone, one makes no element."""
        own = [*self.marks, *filter(None, (self.key, self.notes.get("alone")))]
        return tuple(dict.fromkeys(own + [key for child in self.children for key in child.keys]))


@dataclass(frozen=True, slots=True)
class _Line:
    text: str
    below: list[_Line]


class Tree:
    def __init__(self, message: Message) -> None:
        self._message = message
        self._lists = message.code_lists
        source = "".join(path.read_text(encoding="utf-8") for path in message.files("tree.txt"))
        source = re.sub(r"(?m)^ *#.*\n", "", source)
        _, *parts = _BLOCK.split(source)
        self._blocks = {"amended": (list[str](), "")} | {
            head.split()[0]: (head.split()[1:], body) for head, body in zip(parts[::2], parts[1::2], strict=True)
        }
        self._amendments = [(*self._read(line), line.below) for line in self._lines("amended")]
        self._actions: dict[str, Node] = {}
        (self.document,) = self._nodes(self._lines("document"), "")
        """`Document`, down to the action elements, which are empty here."""
        self.report = next(node for node in self.document.walk() if node.name == "Rpt")
        self.action_codes = {node.name: str(node.marks[message.roles.action]) for node in self.report.children}
        """By element name."""

    def action(self, code: str) -> Node:
        """The whole element of one action type."""
        if code not in self._actions:
            name = next(name for name, known in self.action_codes.items() if known == code)
            children = self._nodes(self._lines("report"), code)
            self._actions[code] = Node(name, 1, 1, children, marks=self.report.named[name].marks)
        return self._actions[code]

    def _lines(self, block: str, *arguments: str) -> list[_Line]:
        parameters, body = self._blocks[block]
        levels: list[list[_Line]] = [[]]
        for text in Template(body).substitute(dict(zip(parameters, arguments, strict=True))).splitlines():
            if text.strip():
                del levels[(len(text) - len(text.lstrip())) // 2 + 1 :]
                levels[-1].append(_Line(text.strip(), []))
                levels.append(levels[-1][-1].below)
        return levels[0]

    def _nodes(self, lines: list[_Line], action: str, path: str = "") -> tuple[Node, ...]:
        nodes: list[Node] = []
        for line in lines:
            if not _applies(_notes(line), action):
                continue
            if line.text.startswith("use "):
                nodes += self._nodes(self._lines(*line.text.partition(" ; ")[0].split()[1:]), action, path)
            else:
                match, notes, below = self._amended(line, path)
                nodes.append(self._node(match, notes, action))
                nodes[-1].children = self._nodes(below, action, f"{path}/{match['name']}")
        return tuple(nodes)

    def _read(self, line: _Line) -> tuple[dict[str, Any], dict[str, str]]:
        match = _ELEMENT.fullmatch(line.text.partition(" ; ")[0])
        if match is None:
            raise ValueError(f"{self._message.name}/tree.txt: cannot read {line.text!r}")
        return match.groupdict(), _notes(line)

    def _amended(self, line: _Line, path: str) -> tuple[dict[str, Any], dict[str, str], list[_Line]]:
        """The first line of `[amended]` that ends the element's path gives its occurrence, and what else it states."""
        match, notes = self._read(line)
        for own, own_notes, below in self._amendments:
            if f"{path}/{match['name']}".endswith(f"/{own['name']}"):
                stated = {part: text for part, text in own.items() if part != "name" and (text or part == "occurs")}
                kept = {word: rest for word, rest in notes.items() if word not in ("optional", "required")}
                return match | stated, kept | own_notes, below or line.below
        return match, notes, line.below

    def _node(self, match: dict[str, Any], notes: dict[str, str], action: str) -> Node:
        least, most = _OCCURS.get(match["occurs"]) or (int(match["occurs"][1]), int(match["occurs"][3:-1]))
        least = 0 if _names(notes, "optional", action) else 1 if _names(notes, "required", action) else least
        carried = match["key"] and sys.intern(match["key"])  # as `Message.fields` has it
        node = Node(match["name"], least, most, key=carried, part=match["part"], notes=notes)
        node.choice = match["type"] == "choice"
        if match["type"] and not node.choice:
            node.type = parse_type(match["type"], self._lists)
        if match["currencies"]:
            node.currencies = tuple(map(sys.intern, match["currencies"].split(",")))
        for key, _, value in (mark.partition("=") for mark in notes.get("when", "").split()):
            node.marks[sys.intern(key)] = value == "true" if self._message.fields[key].type == "bool" else value
        return node


def _notes(line: _Line) -> dict[str, str]:
    return {word: rest for word, _, rest in (clause.partition(" ") for clause in line.text.split(" ; ")[1:])}


def _names(notes: Mapping[str, str], word: str, action: str) -> bool:
    """Whether a clause such as `not in TERM EROR` names this action type."""
    return action in notes.get(word, "").split()


def _applies(notes: Mapping[str, str], action: str) -> bool:
    if _names(notes, "not", action) or ("only" in notes and not _names(notes, "only", action)):
        return False
    # `for $type REPO` and `unless $type REPO` compare a block's argument.
    same = {word: len(set(notes[word].split())) == 1 for word in ("for", "unless") if word in notes}
    return same.get("for", True) and not same.get("unless", False)


@functools.cache
def load_tree(message: Message) -> Tree:
    return Tree(message)


def field_of(key: str) -> str:
    """The field that a key of the tree is, or is a part of."""
    return key.partition("#")[0]
