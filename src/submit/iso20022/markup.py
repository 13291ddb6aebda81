"""Follow a report's XML through its tree, from one text to the next.

Asking lxml for each element costs more than parsing it. The tags between two texts are much the same in every report,
so what they mean is worked out once. This is no parser. It takes what `XmlFile` gives or lxml writes:
well-formed XML with no comment, instruction or CDATA, and with `>` only at the ends of tags.
"""

from __future__ import annotations

import functools
import re
from collections.abc import Iterator
from dataclasses import dataclass

from submit.catalogue.tree import Node

_GAP = "\0"
"""Stands for the `><` between two tags. XML cannot hold it."""
_INDENT = re.compile(r">\s+<")
_ATTRIBUTE = re.compile(r"""([^\s=]+)\s*=\s*("[^"]*"|'[^']*')""")
_REFERENCE = re.compile(r"&(#x|#|)(\w+);")
_ENTITIES = {"amp": "&", "lt": "<", "gt": ">", "quot": '"', "apos": "'"}
_FIRST_CHILD = re.compile(r"<[^>]*(?<!/)>[^<]*(?=<[^/])")
_NAME = re.compile(r"<?(?:[^\s/>:]+:)?([^\s/>]*)")


@dataclass(frozen=True, slots=True, eq=False)
class Place:
    """Inside an element."""

    node: Node | None
    """None if the tree lacks the element."""
    outer: Place | None = None


_NOWHERE = Place(None)
known_place = functools.cache(Place)


def content(xml: str) -> str:
    """From an element's first child on. Empty if it has none."""
    start = _FIRST_CHILD.match(xml)
    return xml[start.end() :] if start else ""


def name_of(xml: str) -> str:
    """The local name of the first tag."""
    found = _NAME.match(xml)
    return found[1] if found else ""


def split(xml: str) -> tuple[list[str], list[str]]:
    """Each run of tags, and the text that follows it."""
    if "\n" in xml:
        xml = _INDENT.sub("><", xml)
    pieces = xml.replace("><", _GAP).replace(">", "<").split("<")
    texts = pieces[2::2]
    return pieces[1::2], list(map(unescape, texts)) if "&" in xml else texts


def unescape(text: str) -> str:
    return _REFERENCE.sub(_character, text) if "&" in text else text


def _character(reference: re.Match[str]) -> str:
    sign, name = reference.groups()
    return chr(int(name, 16 if sign == "#x" else 10)) if sign else _ENTITIES[name]


def follow(place: Place, tags: str) -> Iterator[tuple[Place, Place, str | None]]:
    """For each start or end of an element: the place before and after, and the tag if it is a start."""
    for tag in tags.split(_GAP):
        if not tag.startswith("/"):
            node = place.node.named.get(name_of(tag)) if place.node else None
            before, place = place, known_place(node, place) if node else Place(None, place)
            yield before, place, tag
        if tag.startswith("/") or tag.endswith("/"):
            before, place = place, place.outer or _NOWHERE
            yield before, place, None


def attribute(tag: str, name: str) -> str | None:
    values = (value[1:-1] for found, value in _ATTRIBUTE.findall(tag) if found == name)
    return next((unescape(re.sub("[\t\n]", " ", value)) for value in values), None)
