"""Write generated dataclasses as XML.

It gives the same canonical XML as xsdata's serializer, many times faster, by compiling a function
for each class from the same metadata. Like xsdata it checks nothing.
"""

import functools
from collections.abc import Callable, Iterator
from decimal import Decimal
from enum import Enum
from typing import Any

from xsdata.models.datatype import XmlDate, XmlDateTime

from submit.iso20022.classes import STANDING, define, members
from submit.model.values import render_number

_SMALL = 4
"""A class of no more members is written in its parent's function. Larger ones are compiled when first met."""
_remembered: dict[int, tuple[Any, str]] = {}
"""Content by its instance's id. The instance is held too, so that no other can get that id."""


def _text(value: object) -> str:
    text = str(value).replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;").replace('"', "&quot;")
    return text.replace("\r", "&#13;").replace("\n", "&#10;")  # a parser would turn a bare return into a line feed


@functools.lru_cache(4096)
def _date(*parts: Any) -> str:
    return str(XmlDate(*parts))


@functools.lru_cache(4096)
def _moment(*parts: Any) -> str:
    return str(XmlDateTime(*parts))


_CONTENT: dict[Any, str] = {
    str: "{x if x.isalnum() else text(x)}",
    bool: "{flags[x]}",
    Decimal: "{number(x)}",
    XmlDate: "{date(*x)}",
    XmlDateTime: "{moment(*x)}",
}
_CODE = "{text(x) if type(x) is str else x._value_}"  # a wrong code stays text, for the schema to refuse


def _statements(kind: Any, owner: str, names: dict[str, Any]) -> Iterator[str]:
    for element, (attribute, inner, repeats) in members(kind).items():
        own = members(inner) if hasattr(inner, "__dataclass_fields__") else {}
        nested = bool(own) and "value" not in own
        value = f"{owner}_" if nested else "x"
        yield f"for {value} in {owner}.{attribute}:" if repeats else f"if ({value} := {owner}.{attribute}) is not None:"
        if nested and element in STANDING:
            yield f"    xml += f'<{element}>{{recall({value})}}</{element}>'"
        elif nested and len(own) <= _SMALL:
            yield f"    xml += '<{element}>'"
            yield from (f"    {line}" for line in _statements(inner, value, names))
            yield f"    xml += '</{element}>'"
        elif nested:
            names[inner.__name__] = inner
            yield f"    xml += f'<{element}>{{writer({inner.__name__})({value})}}</{element}>'"
        elif own:
            yield f"    xml += f'<{element}{{currency(x.ccy)}}>{{number(x.value)}}</{element}>'"
        else:
            content = _CODE if issubclass(inner, Enum) else _CONTENT.get(inner, "{text(x)}")
            yield f"    xml += f'<{element}>{content}</{element}>'"


@functools.lru_cache(512)
def _currency(code: str | None) -> str:
    return f' Ccy="{_text(code)}"' if code else ""


@functools.cache
def _writer(kind: Any) -> Callable[[Any], str]:
    """The function that gives the content of an element of this class."""
    names: dict[str, Any] = {"writer": _writer, "recall": _recall, "text": _text, "date": _date, "moment": _moment}
    names |= {"number": render_number, "currency": _currency, "flags": {True: "true", False: "false"}}
    body = list(_statements(kind, "owner", names))
    return define(["def write(owner):", "xml = ''", *body, "return xml"], names)


def remember(value: Any) -> str:
    """Writes the content of a `STANDING` element once for all its reports. It must not change afterwards."""
    content = _writer(value.__class__)(value)
    _remembered[id(value)] = value, content
    return content


def forget() -> None:
    _remembered.clear()


def _recall(value: Any) -> str:
    found = _remembered.get(id(value))
    return found[1] if found else _writer(value.__class__)(value)


def write_element(name: str, value: Any) -> bytes:
    """The element, with no namespace of its own. A lone surrogate stays in, for the parser to refuse."""
    return f"<{name}>{_writer(value.__class__)(value)}</{name}>".encode(errors="surrogatepass")
