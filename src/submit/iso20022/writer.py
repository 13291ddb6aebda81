"""Write generated dataclasses as XML.

It gives the same canonical XML as xsdata's serializer, some fifty times faster, by compiling one
function for each class from the same metadata. Like xsdata it checks nothing.
"""

import dataclasses
import functools
from collections.abc import Callable
from decimal import Decimal
from enum import Enum
from operator import attrgetter
from typing import Any

from xsdata.models.datatype import XmlDate, XmlDateTime, XmlPeriod, XmlTime

# A parser would turn a bare carriage return into a line feed.
_ESCAPES = str.maketrans({"&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;", "\r": "&#13;", "\n": "&#10;"})


def _text(value: str) -> str:
    return value if value.isalnum() else value.translate(_ESCAPES)


@functools.lru_cache(4096)
def _date(year: int, month: int, day: int) -> str:
    return str(XmlDate(year, month, day))


def _moment(value: XmlDateTime) -> str:
    if value.fractional_second or value.offset != 0:
        return str(value)
    return "%04d-%02d-%02dT%02d:%02d:%02dZ" % value[:6]  # noqa: UP031 - the quickest way, and it runs for every report


class _Writers(dict[type, Callable[[Any], str]]):
    """By class, the function that gives an element's content."""

    def __missing__(self, kind: type) -> Callable[[Any], str]:
        self[kind] = attrgetter("_value_") if issubclass(kind, Enum) else self._compile(kind)
        return self[kind]

    def _compile(self, kind: type) -> Callable[[Any], str]:
        lines = ["def write(owner):", "    xml = ''"]
        for field in dataclasses.fields(kind):
            name = field.metadata["name"]
            if field.default_factory is list:
                lines.append(f"    for x in owner.{field.name}:")
            else:
                lines.append(f"    if (x := owner.{field.name}) is not None:")
            if "Money" in str(field.type):  # the only attribute in these messages is an amount's currency
                lines.append(f"        xml += f'<{name}{{money(x)}}</{name}>'")
            else:
                lines.append(f"        xml += f'<{name}>{{writers[type(x)](x)}}</{name}>'")
        names: dict[str, Any] = {"writers": self, "money": _money}
        exec("\n".join([*lines, "    return xml"]), names)  # made from the generated classes alone
        write: Callable[[Any], str] = names["write"]
        return write


def _money(amount: Any) -> str:
    return f' Ccy="{_text(amount.ccy)}">{amount.value:f}' if amount.ccy else f">{amount.value:f}"


_WRITERS = _Writers(
    {
        str: _text,
        bool: {True: "true", False: "false"}.__getitem__,
        Decimal: "{:f}".format,
        XmlDate: lambda value: _date(*value[:3]),
        XmlDateTime: _moment,
        XmlTime: str,
        XmlPeriod: str,
    }
)


def write_element(name: str, value: Any) -> bytes:
    """The element, with no namespace of its own. A lone surrogate stays in, for the parser to refuse."""
    return f"<{name}>{_WRITERS[type(value)](value)}</{name}>".encode(errors="surrogatepass")
