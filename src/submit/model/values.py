"""Values as canonical text: the one spelling that we write to tables and to the ledger.

`|` separates repeats, a space separates the items of a list inside one repeat, and `\\|` is a
literal bar. The forms that people type are the business of `submit.tables`.
"""

import functools
import re
from collections.abc import Callable
from datetime import UTC, date, datetime, time
from decimal import Decimal
from typing import Any

from submit.catalogue import Field, ValueType

_DECIMAL = re.compile(r"[-+]?(?:[0-9]+\.?[0-9]*|\.[0-9]+)").fullmatch
_DATE = re.compile(r"[0-9]{4}-[0-9]{2}-[0-9]{2}").fullmatch
_TIME = r"[0-9]{2}:[0-9]{2}:[0-9]{2}(?:\.[0-9]{1,6})?Z"
_UTC_TIME = re.compile(_TIME).fullmatch
_UTC_DATETIME = re.compile(r"[0-9]{4}-[0-9]{2}-[0-9]{2}T" + _TIME).fullmatch
_BOOLS = {"true": True, "false": False}
# Backslashes count as escapes only in front of a bar, so that other text keeps them as typed.
_BAR = re.compile(r"(?<!\\)(\\*+)\|")
_BEFORE_BAR = re.compile(r"(?<!\\)(\\++)(?=\||\Z)")
EMPTY_ITEM = "-"
"""Keeps the position of a blank item in a list inside one repeat."""


def _parser(shape: Callable[[str], object], convert: Callable[[str], Any]) -> Callable[[str], Any]:
    def parse(text: str) -> Any:
        if not shape(text):
            raise ValueError(text)
        return convert(text)

    return parse


PARSERS: dict[ValueType, Callable[[str], Any]] = {
    "text": str,
    "decimal": _parser(_DECIMAL, Decimal),
    "date": _parser(_DATE, date.fromisoformat),
    "datetime": _parser(_UTC_DATETIME, datetime.fromisoformat),
    "time": _parser(_UTC_TIME, time.fromisoformat),
    "bool": _parser(_BOOLS.__contains__, _BOOLS.__getitem__),
}
"""One value from canonical text. Each raises ValueError for any other spelling."""


def split_repeats(text: str) -> list[str]:
    if "\\" not in text:
        return text.split("|")
    parts = _BAR.split(text)
    slots = [parts[0]]
    for slashes, rest in zip(parts[1::2], parts[2::2], strict=True):
        slots[-1] += slashes[: len(slashes) // 2]
        if len(slashes) % 2:
            slots[-1] += "|" + rest
        else:
            slots.append(rest)
    return slots


def parse_cell(field: Field, text: str, parse: Callable[[str], Any] | None = None) -> Any:
    """The value of a cell that is not blank, or None if it holds only empty slots."""
    parse = parse or PARSERS[field.type]
    if field.group is None:
        return parse("|".join(split_repeats(text)) if "\\|" in text else text)
    if field.nested:
        slots = [
            tuple(None if item == EMPTY_ITEM else parse(item) for item in slot.split()) or None
            for slot in split_repeats(text)
        ]
    else:
        slots = [parse(slot) if slot else None for slot in map(str.strip, split_repeats(text))]
    while slots and slots[-1] is None:
        slots.pop()
    return tuple(slots) or None


def render_number(value: Decimal) -> str:
    """With no exponent. `str` is several times quicker than `format`, and nearly always gives the same."""
    text = str(value)
    return f"{value:f}" if "E" in text else text


@functools.lru_cache(1024)
def _render_datetime(value: datetime) -> str:
    return (value if value.tzinfo is UTC else value.astimezone(UTC)).isoformat()[:-6] + "Z"


RENDERERS: dict[type, Callable[[Any], str]] = {
    str: str,
    Decimal: render_number,
    date: functools.lru_cache(4096)(date.isoformat),
    datetime: _render_datetime,
    time: lambda value: value.replace(tzinfo=None).isoformat() + "Z",
    bool: {True: "true", False: "false"}.__getitem__,
}


def render_value(value: Any) -> str:
    """One value, not a repeat, as tables and XML spell it."""
    return RENDERERS[type(value)](value)


def _escape(text: str) -> str:
    if "\\" in text:
        text = _BEFORE_BAR.sub(r"\1\1", text)
    return text.replace("|", "\\|")


def _render_slot(slot: Any) -> str:
    if slot is None:
        return ""
    if type(slot) is tuple:
        return " ".join(EMPTY_ITEM if item is None else _escape(render_value(item)) for item in slot)
    return _escape(render_value(slot))


def render_cell(value: Any) -> str:
    """A field's whole value as the text of one cell."""
    if type(value) is str and "|" not in value:
        return value
    if type(value) not in (str, tuple):
        return "" if value is None else RENDERERS[type(value)](value)
    text = _escape(value) if type(value) is str else "|".join(map(_render_slot, value))
    last = value[-1] if value else None
    if type(last) is str and last.endswith("\\"):  # no bar follows, so these were not escapes
        text = text[: len(text) - (len(last) - len(last.rstrip("\\")))]
    return text


def has_a_number(value: object) -> bool:
    """Whether it is an amount or a rate, or repeats that are."""
    return any(map(has_a_number, value)) if isinstance(value, tuple) else isinstance(value, Decimal)
