"""Where two accounts of one trade differ. Spelling, the order of repeats and what the XML implies do not count."""

import functools
from collections import defaultdict
from collections.abc import Container
from datetime import UTC, datetime, time
from decimal import Decimal
from itertools import filterfalse, zip_longest
from typing import Any, NamedTuple

from submit.catalogue import RECORD_ID, Message
from submit.catalogue.tree import load_tree
from submit.files.xml import parse_xml
from submit.iso20022.encoding import encode
from submit.iso20022.reading import read_state
from submit.model.report import Report
from submit.model.trade_parts import as_action, sending_keys
from submit.model.values import render_value

_ANY_MOMENT = datetime(2000, 1, 3, tzinfo=UTC)
_Cells = dict[str, list[str]]


class Unlike(NamedTuple):
    field: str
    ours: str | None
    theirs: str | None


def unlike(ours: Report, theirs: Report) -> list[Unlike]:
    message = ours.message
    # A state report need not give the level.
    left_out = sending_keys(message) | ({message.roles.level} - theirs.values.keys())
    mine, its = ({key: one[key] for key in one if key not in left_out} for one in (ours.values, theirs.values))
    if mine == its and not theirs.unread:
        return []
    same = {key for key in _standing_alone(message) & mine.keys() if mine[key] == its.get(key)} - theirs.unread.keys()
    reports = Report(message, mine), Report(message, its, unread=theirs.unread)
    return _unlike_cells(message, *(_cells(one, same) for one in reports))


def unlike_as_sent(ours: Report, theirs: Report) -> list[Unlike]:
    """Slower, and blind to what the XML cannot tell apart, such as a strike's pair and the exchange rate basis."""
    found, message = unlike(ours, theirs), ours.message
    if not found:
        return found
    stamps: dict[str, Any] = {message.roles.timestamp: _ANY_MOMENT} | (
        {RECORD_ID: "1"} if RECORD_ID in message.fields else {}
    )
    whole = as_action(ours, "CORR", _ANY_MOMENT.date()).changed(stamps)
    if (xml := encode([whole])[0].xml) is None:
        return found
    still = {one.field for one in unlike(read_state(message, parse_xml(xml, "the ledger")[0]), theirs)}
    return [one for one in found if one.field in still or one.field in ours.values.keys() - whole.values.keys()]


@functools.cache
def _assumed_currencies(message: Message) -> dict[str, tuple[str, ...]]:
    nodes = load_tree(message).action("CORR").walk()
    return {node.currencies[0]: node.currencies[1:] for node in nodes if node.currencies[1:]}


@functools.cache
def _standing_alone(message: Message) -> frozenset[str]:
    """The fields that are compared with no look at any other."""
    single = (key for key, field in message.fields.items() if not (field.group or field.currencies))
    return frozenset(single).difference(_assumed_currencies(message))


def _cells(report: Report, left_out: Container[str]) -> _Cells:
    """The text of each slot. A price carries its kind, and a currency that goes without saying is blank."""
    cells = {key: [text] for key, text in report.unread.items()}
    fields, assumed = report.message.fields, _assumed_currencies(report.message)
    for key in filterfalse(left_out.__contains__, report.values):
        value = report.values[key]
        if key in cells or (key.endswith(".kind") and value != "indirect"):  # the other kinds follow from the value
            continue
        slots = list(map(_text, value)) if type(value) is tuple else [_text(value)]
        for at, text in enumerate(slots):
            if text and fields[key].currencies and (kind := report.kind(key, at)) not in (None, "money"):
                slots[at] = f"{text} {kind}"
            elif key in assumed:
                usual = next(filter(None, (report.get(other, at) for other in assumed[key])), "")
                slots[at] = "" if text == usual.rpartition("/")[2] else text
        cells[key] = slots
    return cells


def _text(value: Any) -> str:
    if type(value) is tuple:
        return " ".join(map(_text, value))
    if type(value) is Decimal:
        text = f"{value or value.copy_abs():f}"
        return text.rstrip("0").rstrip(".") if "." in text else text
    if type(value) in (datetime, time):  # the regulation's times are whole seconds
        return render_value(value.replace(microsecond=0))
    return "" if value is None else render_value(value)


def _unlike_cells(message: Message, ours: _Cells, theirs: _Cells) -> list[Unlike]:
    groups = defaultdict(list)
    for key in filter((ours.keys() | theirs.keys()).__contains__, message.fields):
        groups[message.fields[key].group or key].append(key)
    found = []
    for keys in groups.values():
        if any(ours.get(key) != theirs.get(key) for key in keys):
            mine, its = _rows(ours, keys), _rows(theirs, keys)
            as_given, lined_up = _by_column(keys, mine, its), _by_column(keys, mine, _lined_up(its, mine))
            found += as_given if len(as_given) < len(lined_up) else lined_up
    return found


def _rows(cells: _Cells, keys: list[str]) -> list[tuple[str, ...]]:
    return [row for row in zip_longest(*(cells.get(key, ()) for key in keys), fillvalue="") if any(row)]


def _lined_up(rows: list[tuple[str, ...]], model: list[tuple[str, ...]]) -> list[tuple[str, ...]]:
    """Each repeat goes to the place of its equal, and the rest fill the gaps in order."""
    places = defaultdict(list)
    for at, row in reversed(list(enumerate(model))):
        places[row].append(at)
    placed, rest = {}, []
    for row in rows:
        if places[row]:
            placed[places[row].pop()] = row
        else:
            rest.append(row)
    spare = iter(rest)
    return [*(placed.get(at) or next(spare, ("",) * len(row)) for at, row in enumerate(model)), *spare]


def _by_column(keys: list[str], ours: list[tuple[str, ...]], theirs: list[tuple[str, ...]]) -> list[Unlike]:
    found = []
    for column, key in enumerate(keys):
        mine, its = ("|".join(row[column] for row in rows).rstrip("|") or None for rows in (ours, theirs))
        if mine != its:
            found.append(Unlike(key, mine, its))
    return found
