"""The generated dataclasses, as the mapping and the writer see them."""

import dataclasses
import functools
import importlib
import typing
from collections.abc import Callable
from typing import Any, NamedTuple

from submit.catalogue import Message

STANDING = ("CtrPty", "CtrctData")
"""The parties and the product. Reports that agree on one of these elements share its instance."""


class Member(NamedTuple):
    attribute: str
    kind: Any
    """The class of one value."""
    repeats: bool


def document_class(message: Message) -> Any:
    return importlib.import_module(f"submit.generated.{message.schema.replace('.', '_')}").Document


@functools.cache
def members(owner: Any) -> dict[str, Member]:
    """By element name, in order. An amount's are `value` and `Ccy`."""
    hints = typing.get_type_hints(owner)
    found = {}
    for field in dataclasses.fields(owner):
        inner = [one for one in typing.get_args(hints[field.name]) if one is not type(None)]
        kind = inner[0] if inner else hints[field.name]
        found[field.metadata.get("name", field.name)] = Member(field.name, kind, field.default_factory is list)
    return found


def define(lines: list[str], names: dict[str, Any]) -> Callable[..., Any]:
    """The function with this heading and body. They are made from the catalogue alone, never from a user's text."""
    made: dict[str, Callable[..., Any]] = {}
    exec("\n    ".join(lines), names, made)
    return made.popitem()[1]
