"""The terms of an outstanding trade, as its row caches them, so that a daily update is judged without its past.

They are a JSON array: a mark of the message's term keys, the day from which they hold, and a value for each key.
"""

import functools
import json
import zlib
from collections.abc import Callable
from datetime import date
from typing import Any, NamedTuple

from submit.catalogue import Message
from submit.model.lifecycle import DATES, term_keys
from submit.model.trade_state import TradeState
from submit.model.values import PARSERS, render_value

_to_json = json.JSONEncoder(separators=(",", ":"), check_circular=False, default=render_value).encode
_from_json = json.JSONDecoder().raw_decode


class _Layout(NamedTuple):
    mark: int
    keys: tuple[str, ...]
    not_json: list[tuple[str, Callable[[Any], Any]]]
    """The keys whose values JSON has no type for, each with its parser."""


def _parse_slots(parse: Callable[[str], Any], item: Any) -> Any:
    if type(item) is list:
        return tuple(_parse_slots(parse, slot) for slot in item)
    return parse(item) if type(item) is str else item


@functools.cache
def _layout(message: Message) -> _Layout:
    fields = [message.fields[key] for key in term_keys(message)]
    not_json = [
        (one.key, functools.partial(_parse_slots, PARSERS[one.type]) if one.group else PARSERS[one.type])
        for one in fields
        if one.group or one.type not in ("text", "bool")
    ]
    described = " ".join(f"{one.key}:{one.type}:{one.group}" for one in fields)
    return _Layout(zlib.crc32(described.encode()), term_keys(message), not_json)


def pack_terms(message: Message, state: TradeState) -> str | None:
    """None unless we saw it opened, since what is known of any other trade changes with the repository's answers."""
    if state.status != "outstanding" or not state.opened:
        return None
    mark, keys, _ = _layout(message)
    return _to_json([mark, state.amended, *map(state.terms.get, keys)])


def unpack_terms(
    message: Message, packed: str, opened_on: date | None, ignored_until: date | None
) -> TradeState | None:
    """The state but for its `earlier` terms. None if the message has changed since, or a value is misshapen."""
    layout = _layout(message)
    mark, amended, *values = _from_json(packed)[0]
    if mark != layout.mark:
        return None
    terms = {key: value for key, value in zip(layout.keys, values, strict=True) if value is not None}
    try:
        for key, parse in layout.not_json:
            if key in terms:
                terms[key] = parse(terms[key])
    except (ValueError, TypeError):
        return None
    since = amended and date.fromisoformat(amended)
    return TradeState("outstanding", True, terms, DATES[message.name], True, opened_on, since, (), ignored_until)
