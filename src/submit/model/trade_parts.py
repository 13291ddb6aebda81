"""The three parts of a trade, which reports replace whole and one by one: terms, valuation and collateral."""

import functools
from collections.abc import Container
from datetime import date, datetime
from typing import Any, Literal

from submit.catalogue import RECORD_ID, Message, actions_that_are
from submit.catalogue.presence import presence
from submit.catalogue.tree import field_of, load_tree
from submit.model.lifecycle import DATES
from submit.model.report import Report
from submit.support.wording import listing

Part = Literal["terms", "valuation", "collateral"]
Parts = dict[Part, dict[str, Any]]

WHOLE = actions_that_are("whole")
"""The actions that state all of the terms."""
VALUED_AT = "2.23"
_BASKET = "CmonTradData/CtrctData/UndrlygInstrm/Bskt"
BASKET_PARTS = {"head": f"{_BASKET}/Strr", "tail": f"{_BASKET}/Id"}
"""The columns that give 2.17 in two parts."""
FURTHER_TYPES = "LnData/SctiesLndg/AsstTp/Scty/Tp/Cd"
"""The security types after 2.55, for which only an SFTR correction has a place."""
_MARKET_CURRENCY = "2.57.currency"
_UNCOLLATERALISED = "2.72"
_NAMED = 3


def _number(message: Message, key: str) -> str:
    """The regulation's field that a `.kind` or `.currency` column, an execution agent or a basket's part belongs to."""
    if (agent := message.roles.agent) and key.startswith(f"{agent}."):
        return agent
    if key in BASKET_PARTS.values():
        return "2.17"
    return key.removesuffix(".kind").removesuffix(".currency")


@functools.cache
def _parts_by_key(message: Message) -> dict[str, Part]:
    parts: dict[str, Part] = dict.fromkeys(message.fields, "terms")
    if message.is_sft:
        numbers = {f"2.{number}" for number in range(73, 97)}
        parts |= {key: "collateral" for key in parts if _number(message, key) in numbers or key.startswith("CollData/")}
    return parts | dict.fromkeys(message.traits.valuation, "valuation")


def part_of(message: Message, key: str) -> Part:
    return _parts_by_key(message)[key]


@functools.cache
def sending_keys(message: Message) -> frozenset[str]:
    """The fields that describe one report and not its trade, so that states are compared without them."""
    roles = message.roles
    return frozenset(filter(None, (roles.timestamp, roles.action, roles.event_date, roles.event_type, RECORD_ID)))


def fields_in_words(message: Message, keys: Container[str]) -> str:
    """The first few, in the regulation's order."""
    labels = [field.label for key, field in message.fields.items() if key in keys]
    rest = [f"{len(labels) - _NAMED} more"] if labels[_NAMED:] else []
    return listing(labels[:_NAMED] + rest, "and")


def leaves_out_the_loan(report: Report) -> bool:
    """An SFTR correction may give the collateral alone."""
    return report.message.is_sft and DATES[report.message.name].execution not in report.values


def stated_parts(report: Report) -> Parts:
    """The parts that this report replaces."""
    message, action = report.message, report.action
    by_key, parts = _parts_by_key(message), Parts()
    for key, value in report.values.items():
        parts.setdefault(by_key[key], {})[key] = value
    if message.is_sft and "valuation" in parts and (currency := _loan_currency(report.values)):
        parts["valuation"].setdefault(_MARKET_CURRENCY, currency)  # a MODI may give the loan another
    if action not in WHOLE or leaves_out_the_loan(report):
        parts.pop("terms", None)
    if message.is_sft and action == "MODI":  # which cannot list collateral
        parts.pop("collateral", None)
    if message.is_sft and report.get(_UNCOLLATERALISED):
        parts["collateral"] = {}
    return parts


def valued_at(report: Report) -> datetime | None:
    """When a derivative's valuation was made. Under SFTR that number is another field's."""
    moment: datetime | None = report.get(VALUED_AT) if VALUED_AT in report.message.traits.valuation else None
    return moment


def differences(old: Report, new: Report) -> dict[Part, set[str]]:
    """For each part that both state, the fields in which they differ. There is none for a part that they agree on."""
    mine, theirs, skipped = stated_parts(old), stated_parts(new), sending_keys(old.message)
    shared = {part: (mine[part], theirs[part]) for part in mine if part in theirs}
    found = {part: {key for key in {*a, *b} - skipped if a.get(key) != b.get(key)} for part, (a, b) in shared.items()}
    return {part: keys for part, keys in found.items() if keys}


def overwritten_parts(old: Report, new: Report) -> set[Part]:
    """Those that the later arrival decides. Of two valuations, a repository keeps the one that was made later."""
    found = differences(old, new)
    return {part for part, keys in found.items() if VALUED_AT not in keys or part != "valuation"}


def assemble(message: Message, parts: Parts, day: date | None) -> Report:
    """As a state report gives a trade: with no action type, and dated by its latest event."""
    values = {key: value for part in parts.values() for key, value in part.items()}
    for key in sending_keys(message):
        values.pop(key, None)
    if day:
        values[message.roles.event_date] = day
    if message.is_sft and values.get(_MARKET_CURRENCY) == _loan_currency(values):
        values.pop(_MARKET_CURRENCY, None)  # only a VALU, which has no other currency, needs to give it
    return Report(message, values)


def _loan_currency(values: dict[str, Any]) -> str | None:
    return values.get("2.50") or values.get("2.48")


@functools.lru_cache(maxsize=512)
def _carried(message: Message, action: str, level: str | None, sft_type: str | None) -> frozenset[str]:
    cells, element = presence(message, action, level, sft_type), load_tree(message).action(action)
    placed = {*map(field_of, element.keys), *(key for node in element.walk() for key in node.currencies)}
    allowed = {key for key in cells if not cells[key].forbidden}
    rest = {key for key in message.fields if _number(message, key) not in cells and key in placed}
    numbered = {key for key in message.fields if _number(message, key) in allowed and _number(message, key) in placed}
    if "2.55#all" in element.keys and "2.55" in allowed:
        rest.add(FURTHER_TYPES)
    return frozenset(numbered | rest | {key for key in allowed if cells[key].mandatory})


def as_action(state: Report, action: str, day: date | None) -> Report:
    """A report of this action type and date, with all of the state that it can carry."""
    message, roles = state.message, state.message.roles
    sft_type = state.get(message.traits.sft_type)
    carried = _carried(message, action, state.get(roles.level), sft_type)
    values = state.values | {roles.action: action, roles.event_date: day}
    if sft_type and action == "VALU" and (currency := _loan_currency(values)):
        values.setdefault(_MARKET_CURRENCY, currency)
    kept = {key: value for key, value in values.items() if key in carried and value is not None}
    return Report(message, kept, state.file, state.row)
