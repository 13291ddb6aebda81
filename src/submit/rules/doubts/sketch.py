"""The little of a report that the checks against other reports need. Workers make it, so it is cheap to pass on."""

import functools
import hashlib
import math
from collections.abc import Callable
from datetime import date, datetime, time
from decimal import Decimal
from operator import call, itemgetter
from typing import Any, NamedTuple

from submit.catalogue import Field, Message
from submit.model.report import Report
from submit.model.values import RENDERERS, render_cell
from submit.rules.doubts.declaring import Values
from submit.rules.doubts.financing import slot, value_currency
from submit.rules.doubts.money import NOT_AVAILABLE, UNITS, in_euros

SEPARATOR = "\x1f"
BY_QUANTITY = " in lots"
"""Ends the name of like trades that range from one lot to thousands."""
STEPS = 8
"""Sizes are counted in so many steps to each power of ten."""


def _keys(text: str) -> tuple[str, ...]:
    return tuple(text.split())


LEG_1 = _keys("1.18 2.55 2.56 2.60 2.79 2.80 2.81 2.82 2.84 2.86 2.87 2.88 2.89 2.90 2.91 2.92 2.93 2.19 2.57 2.59")
LEG_2 = _keys(
    "1.19 2.64 2.65 2.69 2.95 2.96 2.97 2.98 2.100 2.102 2.103 2.104 2.105 2.106 2.107 2.108 2.109 2.20 2.66 2.68"
)
_DERIVATIVE_TERMS = LEG_1 + LEG_2
_DERIVATIVE_TERMS += _keys(
    "1.17 2.2 2.3 2.7 2.8 2.9 2.10 2.11 2.12 2.13 2.14 2.15 2.29 2.30 2.31 2.33 2.34 2.36 2.37 2.38 2.41 2.42 2.43 "
    "2.44 2.46 2.47 2.48 2.49 2.53 2.113 2.114 2.115 2.116 2.117 2.118 2.119 2.121 2.132 2.133 2.134 2.138 2.139 "
    "2.140 2.141 2.142 2.143 2.144 2.145 2.146 2.147 2.148 2.149 2.150 2.154"
)
_SFT_TERMS = _keys(
    "1.9 2.4 2.5 2.7 2.8 2.9 2.12 2.13 2.14 2.16 2.18 2.20 2.21 2.22 2.23 2.24 2.25 2.32 2.37 2.38 2.39 2.40 2.41 2.42 "
    "2.46 2.48 2.49 2.50 2.56 2.58 2.59 2.66 2.67 2.69 2.70 2.72 2.73 2.99"
)
_DERIVATIVE_DEAL = _keys(
    "1.4 1.9 1.17 1.18 2.2 2.7 2.10 2.11 2.14 2.16 2.42 2.43 2.44 2.48 2.55 2.56 2.60 2.64 2.65 2.79 2.85 2.95 2.101 "
    "2.114 2.117 2.118 2.119 2.124 2.132 2.134 2.144"
)
_SFT_DEAL = _keys("1.3 1.11 1.9 1.13 2.2 2.4 2.12 2.13 2.14 2.23 2.37 2.39 2.41 2.46 2.56 2.58 2.67 2.78")
_MARGIN_AMOUNTS = {True: ("3.15", "3.23", "3.12", "3.20"), False: ("3.10", "3.14", "3.8", "3.12")}
_OFF_VENUE = ("XXXX", "XOFF")
_RENDERERS = {kind.__name__: RENDERERS[kind] for kind in (bool, date, datetime, time)}


class Sketch(NamedTuple):
    """Amounts are text, which is far quicker to pass between processes and to store."""

    size: str = ""
    """The notional or the loan. This and the next three are blank unless the report states the terms."""
    currency: str = ""
    nature: str = ""
    """A derivative's asset class, contract type, option type and whether it is cleared; an SFT's type and side."""
    keys: str = ""
    """With spaces between them."""
    terms: str = ""
    """The values of `keys`: the fields that repositories reconcile."""
    signature: int | None = None
    """Equal for two reports of one deal. None where equal deals are ordinary."""
    measures: tuple[tuple[str, str, int], ...] = ()
    """A field, the trades that are alike in it, and its size in `STEPS`."""
    value: str = ""
    value_currency: str = ""
    collateral: str = ""
    """An SFT's, net and signed; or the amounts of margin."""
    collateral_currency: str = ""
    """Blank for margin, which has its category in `nature`."""
    moves: bool = False
    """Whether the collateral is such that it changes from day to day."""


class _Cells(NamedTuple):
    """Some fields of reports of one shape, sorted by type so that they become text without a step in Python each."""

    keys: str
    texts: Callable[[Values], Any]
    numbers: Callable[[Values], Any]
    others: Callable[[Values], Any]
    renderers: list[Callable[[Any], str]]
    """One for each of the others."""


def _getter(fields: list[Field]) -> Callable[[Values], Any]:
    keys = [one.key for one in fields]
    if len(keys) == 1:
        return lambda values: (values[keys[0]],)
    return itemgetter(*keys) if keys else lambda _: ()


@functools.lru_cache(1024)
def _cells(message: Message, keys: tuple[str, ...], render_repeats: Callable[[Any], str]) -> _Cells:
    fields = [message.fields[key] for key in keys]
    texts, numbers = ([one for one in fields if one.type == kind and not one.group] for kind in ("text", "decimal"))
    others = [one for one in fields if one.group or one.type not in ("text", "decimal")]
    renderers = [render_repeats if one.group else _RENDERERS[one.type] for one in others]
    in_order = " ".join(one.key for one in (*texts, *numbers, *others))
    return _Cells(in_order, _getter(texts), _getter(numbers), _getter(others), renderers)


@functools.lru_cache(4096)
def _shape(message: Message, filled: tuple[str, ...]) -> tuple[_Cells, _Cells]:
    terms, deal = (_DERIVATIVE_TERMS, _DERIVATIVE_DEAL) if message.is_derivative else (_SFT_TERMS, _SFT_DEAL)
    is_filled = set(filled).__contains__
    return (
        _cells(message, tuple(filter(is_filled, terms)), render_cell),
        _cells(message, tuple(filter(is_filled, deal)), _plain),
    )


def _terms(report: Report, may_be_twice: bool) -> tuple[str, str, int | None]:
    values = report.values
    (keys, texts, numbers, others, renderers), deal = _shape(report.message, tuple(values))
    terms = SEPARATOR.join([*texts(values), *map(str, numbers(values)), *map(call, renderers, others(values))])
    if not may_be_twice:
        return keys, terms, None
    plain = map(str, map(Decimal.normalize, deal.numbers(values)))
    rest = map(call, deal.renderers, deal.others(values))
    text = SEPARATOR.join([report.message.name, *deal.texts(values), *plain, *rest])
    digest = hashlib.blake2b(text.encode(errors="replace"), digest_size=8).digest()
    return keys, terms, int.from_bytes(digest, signed=True)


def _plain(values: tuple[Any, ...]) -> str:
    """The same text however many zeros a number was typed with."""
    return " ".join([str(one.normalize() if type(one) is Decimal else one) for one in values])


def _steps(amount: Decimal, units: Decimal | int = 1) -> int:
    return round(STEPS * math.log10(abs(amount) / units))


def sketch_of(report: Report) -> Sketch | None:
    message = report.message
    if message.is_derivative:
        return _derivative(report)
    if message.is_sft:
        return _sft(report)
    if message.kind != "margin" or report.action == "EROR":
        return None
    amounts = [report.values.get(key) for key in _MARGIN_AMOUNTS[message.of_derivatives]]
    category = report.values.get("3.11", "") if message.of_derivatives else ""
    stated = _plain(tuple(amount or 0 for amount in amounts))
    return Sketch(nature=category, collateral=stated, moves=bool(amounts[0] or amounts[1]))


def _derivative(report: Report) -> Sketch:
    values, get = report.values, report.values.get
    value = (str(values["2.21"]), get("2.22", "")) if "2.21" in values else ("", "")
    if "2.42" not in values or "2.55" not in values:
        return Sketch(value=value[0], value_currency=value[1])
    size, currency, is_trade = values["2.55"], get("2.56", ""), get("2.154") == "TCTN"
    product = f"{get('2.11')} {get('2.10')}"
    measures = []
    if is_trade and currency in UNITS and 0 < size < NOT_AVAILABLE:
        in_lots = BY_QUANTITY if "2.60" in values or get("2.41") not in _OFF_VENUE else ""
        measures.append(("2.55", f"{get('1.4')} {product}{in_lots}", _steps(size, UNITS[currency])))
    if get("2.48", 0) > 0 and "2.132" not in values and (underlying := get("2.14") or get("2.7") or get("2.118")):
        measures.append(("2.48", f"{product} {underlying} {get('2.49')} {get('2.129')}", _steps(values["2.48"])))
    # An order on a venue is filled in equal parts, and so may a package, an allocation or a cleared trade be.
    alone = is_trade and get("2.41") in _OFF_VENUE and get("2.31") != "Y" and not ("2.3" in values or "2.6" in values)
    nature = f"{product} {get('2.132', '-')} {get('2.31', '-')}"
    known = str(size) if size < NOT_AVAILABLE else ""
    return Sketch(known, currency, nature, *_terms(report, alone), tuple(measures), *value)


def _sft(report: Report) -> Sketch:
    values, get = report.values, report.values.get
    priced_in = get("2.50") or get("2.48", "")
    value, value_in = (str(values["2.57"]), get("2.57.currency", priced_in)) if "2.57" in values else ("", "")
    collateral = _collateral(values) if "2.75" in values else ("", "", False)
    if "2.12" not in values:
        return Sketch("", "", "", "", "", None, (), value, value_in, *collateral)
    key = "2.37" if "2.37" in values else "2.56"
    size, currency = get(key), get("2.39") or get("2.56.currency", priced_in)
    is_trade = get("2.99") == "TCTN"
    like = f"{get('1.3')} {get('2.4')}"
    measures = ((key, like, _steps(size, UNITS[currency])),) if size and is_trade and currency in UNITS else ()
    alone = is_trade and get("2.8") in _OFF_VENUE and not get("2.5") and "1.18" not in values
    nature = f"{get('2.4')} {get('1.9')} {'net' if get('2.73') or '2.96' in values else 'own'}"
    stated = "" if size is None else str(size)
    keys, terms, signature = _terms(report, alone)
    return Sketch(stated, currency, nature, keys, terms, signature, measures, value, value_in, *collateral)


def _collateral(values: Values) -> tuple[str, str, bool]:
    """In its own currency if it has only one, and else roughly in euros, marked `~`."""
    lines = [(amount, slot(values, "2.77", at)) for at, amount in enumerate(values.get("2.76", ())) if amount]
    securities = [(amount, value_currency(values, at)) for at, amount in enumerate(values.get("2.88", ())) if amount]
    lines += securities
    currencies = {currency for _, currency in lines}
    if len(currencies) <= 1:
        return str(sum(amount for amount, _ in lines)), next(iter(currencies), "") or "", bool(securities)
    if not currencies <= UNITS.keys():
        return "", "", False
    total = sum((in_euros(amount, currency) or Decimal(0)).copy_sign(amount) for amount, currency in lines)
    return f"{total:.2f}", "~EUR", bool(securities)
