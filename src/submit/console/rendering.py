"""Templates into HTML. Every value is escaped, and characters that would hide or reorder text are spelt out."""

import re
from datetime import date, datetime
from itertools import takewhile
from typing import Any

import jinja2
import jinja2.ext
from markupsafe import Markup

from submit.catalogue import RECORD_ID, load_message
from submit.client.states import tone, words
from submit.console.visit import PAGE_SIZE, link
from submit.ledger.states import State
from submit.model.discrepancy import KINDS
from submit.model.values import render_cell
from submit.monitoring.causes import Cause
from submit.monitoring.overview import STATES, UNFINISHED, regime_of
from submit.support.wording import command, count

_UNSEEN = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f\x7f-\x9f\u200b-\u200f\u202a-\u202e\u2066-\u2069\ud800-\udfff]")
_URGENT = ("unknown_file", "in_doubt", "late", "delivery", "rejected")


def visible(value: Any) -> Any:
    if value is None:
        return ""
    if isinstance(value, str) and not isinstance(value, Markup):
        return _UNSEEN.sub(lambda match: ascii(match[0])[1:-1], value)
    return value


def _prose(text: str) -> Markup:
    """Our own sentences put commands in backticks."""
    parts = enumerate(map(visible, re.split(r"`([^`]+)`", text)))
    return Markup().join(Markup("<code>{}</code>").format(part) if place % 2 else part for place, part in parts)


def _brief(number: int) -> str:
    """`950`, `1.5k`, `20k`, `2M`."""
    for size, unit in ((10**6, "M"), (10**3, "k")):
        if number >= size:
            return f"{round(number / size, 1 if number < 10 * size else 0):g}{unit}"
    return str(number)


def _size(size: int) -> str:
    return f"{size / 10**6:,.1f} MB" if size >= 10**6 else f"{max(size // 1000, 1)} kB"


def _in_common(one: str, other: str) -> int:
    return sum(takewhile(bool, map(str.__eq__, one, other)))


def _apart_from(text: str, other: str | None) -> tuple[str, str, str]:
    """What comes before, in and after the part that differs. Values with little in common have no such part."""
    start = _in_common(text, other or "")
    end = len(text) - _in_common(text[start:][::-1], (other or "")[start:][::-1])
    return (text[:start], text[start:end], text[end:]) if 2 * (end - start) < len(text) else (text, "", "")


def _reports_of(cause: Cause) -> str:
    return link("/reports", state=State.HELD if cause.state == "waiting" else cause.state, code=cause.code)


def _long_day(day: date) -> str:
    return f"{day:%A} {day.day} {day:%B %Y}"


def _minute(moment: datetime | None) -> str:
    return f"{moment:%Y-%m-%d %H:%M}" if moment else ""


class _UnderRoot(jinja2.ext.Extension):
    """Templates write addresses from `/`. This works on their source, so it never meets a user's text."""

    def preprocess(self, source: str, name: str | None, filename: str | None = None) -> str:
        return re.sub(r'(\s(?:href|src|action|formaction)=")(?!#)', r"\1{{ ROOT }}", source)


def make_templates(root: str = "") -> jinja2.Environment:
    """`root` is the path under which the console is served."""
    templates = jinja2.Environment(
        loader=jinja2.PackageLoader("submit.console"),
        extensions=[_UnderRoot],
        autoescape=True,
        finalize=visible,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        auto_reload=False,
    )
    templates.filters |= {
        "apart_from": _apart_from,
        "brief": _brief,
        "cell": render_cell,
        "count": count,
        "long_day": _long_day,
        "message": lambda name: f"{regime_of(name)} {load_message(name).kind}",
        "minute": _minute,
        "number": "{:,}".format,
        "prose": _prose,
        "reports_of": _reports_of,
        "urgency": lambda kind: "bad" if kind in _URGENT else "warn",
        "size": _size,
        "state_words": words,
        "tone": tone,
        "words": lambda name: name.replace("_", " ").capitalize(),
    }
    templates.globals |= {"ROOT": root, "link": link, "command": command, "load_message": load_message}
    templates.globals |= {"STATES": STATES, "UNFINISHED": UNFINISHED, "KINDS": KINDS, "NO_END": date.max}
    templates.globals |= {"PAGE_SIZE": PAGE_SIZE, "RECORD_ID": RECORD_ID}
    return templates
