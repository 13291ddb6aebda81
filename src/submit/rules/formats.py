"""Judge a value by the format that the catalogue gives its field."""

import re
from collections.abc import Callable, Iterator
from datetime import date
from decimal import Decimal
from difflib import get_close_matches
from typing import Any, Literal, NamedTuple

from submit.catalogue import Field, Format
from submit.catalogue.identifiers import IDENTIFIERS, LEI, cfi_doubt, country_doubt, currency_doubt
from submit.catalogue.meanings import meanings, with_meaning
from submit.model.report import Report
from submit.model.values import render_number, render_value
from submit.rules.conditions import items
from submit.support.wording import count, listing, quote

NO_LEI = "X" * 18 + "99"
"""Stands for a reference entity outside the EEA that has no LEI."""

_YEAR = re.compile("(19|20)[0-9]{2}").fullmatch
_PATTERNS = {
    "[A-Z0-9]+": "capital letters and digits",
    "[A-Z0-9]{1,52}": "capital letters and digits",
    "[A-Za-z0-9]+": "letters and digits",
    "[A-Za-z0-9]([A-Za-z0-9:._-]{0,50}[A-Za-z0-9])?": "letters and digits, with : . _ or - between them",
}
_CODES_SHOWN = 16


class Fault(NamedTuple):
    text: str
    """Whole sentences that start with the value."""
    part: Literal["format", "range", "doubt"]
    position: int | None


def _person_flag(report: Report, field: Field) -> str | None:
    return report.message.traits.person_flag or None if field.key == report.message.roles.other_party else None


def format_reads(report: Report, field: Field) -> tuple[str, ...]:
    """The fields that decide which of its formats a field must have, itself first."""
    if len(field.formats) == 1:
        return (field.key,)
    flag = _person_flag(report, field) or f"{field.key}.kind"
    return (field.key, flag, *field.currencies)


def format_test(field: Field) -> Callable[[Report, object], object]:
    """Tells whether a filled field has a fault. A value that plainly fits needs no closer look."""
    key, plainly_fits = field.key, _plain_test(field)
    if plainly_fits is None:
        return lambda report, _: format_faults(report, field)
    if field.group is None:
        return lambda report, _: not plainly_fits(report.values[key]) and format_faults(report, field)

    def fails(report: Report, _: object) -> object:
        for item in report.values[key]:
            if item is not None and not plainly_fits(item):
                return format_faults(report, field)
        return None

    return fails


def _plain_test(field: Field) -> Callable[[Any], object] | None:
    """For the fields whose values are new in each report."""
    form = field.formats[0]
    if field.nested:
        return None
    if field.type == "decimal":
        return _plain_number(field)
    if field.type == "datetime":
        return lambda value: not value.microsecond
    if len(field.formats) == 1 and form.kind == "uti":
        return IDENTIFIERS[form.kind].has_shape  # it has no check digit
    if len(field.formats) == 1 and form.kind == "text":
        matches = re.compile(field.pattern or "(?s:.*)").fullmatch
        return lambda value: len(value) <= form.length and matches(value)
    return None


def _plain_number(field: Field) -> Callable[[Decimal], bool]:
    """It is held to the tightest of the field's formats."""
    digits, scale = field.tightest
    has_range = (field.minimum, field.above, field.maximum) != (None, None, None)

    def fits(value: Decimal) -> bool:
        text = str(value)
        is_short = len(text) <= digits and "E" not in text and len(text.partition(".")[2]) <= scale
        return is_short and not (has_range and _out_of_range(field, value))

    return fits


def format_faults(report: Report, field: Field, traded: date | None = date.max) -> list[Fault]:
    """What is wrong with a filled field. `traded` is the day against which a withdrawn currency is judged."""
    value = report.values[field.key]
    if field.group is None:
        fault = _fault(report, field, value, None, traded)
        return [fault] if fault else []
    faults = (_fault(report, field, item, place, traded) for place, slot in enumerate(value) for item in items(slot))
    return [fault for fault in faults if fault]


def _fault(report: Report, field: Field, value: Any, position: int | None, traded: date | None) -> Fault | None:
    formats = field.formats if len(field.formats) == 1 else _possible(report, field, value, position)
    if field.type == "decimal":
        if text := _too_many_digits(formats[0], value):
            return Fault(text, "format", position)
        text = _out_of_range(field, value)
        return Fault(text, "range", position) if text else None
    if field.type != "text":
        if not getattr(value, "microsecond", 0):
            return None
        return Fault(f"{render_value(value)} has a fraction of a second. Give it to the second.", "format", position)
    problems = [_text_problem(field, form, value) for form in formats]
    if all(problems):
        return Fault(_fits_none(field, formats, value) or str(problems[0]), "format", position)
    doubt = next(_doubts(formats[problems.index(None)].kind, value, traded), None)
    return Fault(doubt, "doubt", position) if doubt else None


def _possible(report: Report, field: Field, value: Any, position: int | None) -> tuple[Format, ...]:
    """Those of a field's several formats that this value is meant to have."""
    formats = field.formats
    if field.type == "decimal":
        kind = report.kind(field.key, position)
        return tuple(form for form in formats if form.kind == kind) or formats
    if formats[0].kind == "lei":
        stated = report.get(format_reads(report, field)[1], position)
        is_lei = stated in (True, "lei") if type(stated) in (bool, str) else LEI.has_shape(value)
        return formats[:1] if is_lei else formats[1:]
    if field.key == "2.144" and value == NO_LEI:
        return (Format("code", codes=(NO_LEI,)),)
    shaped = (form for form in formats if form.kind in IDENTIFIERS and IDENTIFIERS[form.kind].has_shape(value))
    return tuple(shaped) or formats


def _too_many_digits(form: Format, value: Decimal) -> str | None:
    text = render_number(value)
    whole, _, decimals = text.partition(".")
    decimals = decimals.rstrip("0")
    if len(decimals) > form.scale:
        if form.scale == 0:
            return f"{text} is not a whole number. Write one."
        return f"{text} has {len(decimals)} decimals, but at most {form.scale} are allowed. Round it."
    digits = len(whole.lstrip("-0")) + len(decimals)
    if digits > form.digits:
        return f"{text} has {digits} digits, but at most {form.digits} are allowed. Check its size, or round it."
    return None


def _out_of_range(field: Field, value: Decimal) -> str | None:
    if field.minimum is not None and value < field.minimum:
        if field.minimum == 0:
            return f"{value:f} is negative, which this field cannot be. Give it without its sign."
        return f"{value:f} is below {field.minimum}, the least that is allowed. Give a fraction, not a percentage."
    if field.above is not None and value <= field.above:
        return f"{value:f} is not above {field.above}, as it must be. Correct it."
    if field.maximum is not None and value > field.maximum:
        return f"{value:f} is above {field.maximum}, the most that is allowed. Give a fraction: 0.03 for 3%."
    return None


def _text_problem(field: Field, form: Format, value: str) -> str | None:
    if form.kind in IDENTIFIERS:
        return IDENTIFIERS[form.kind].problem(value)
    if form.kind == "code":
        return None if value in form.codes else _not_a_code(field, form.codes, value)
    if form.kind == "year":
        return None if _YEAR(value) else f"{quote(value)} is not a year from 1900 to 2099. Write one, such as 2002."
    if len(value) > form.length:
        return f"{quote(value)} has {count(len(value), 'character')}, but at most {form.length} fit. Shorten it."
    if field.pattern and not re.fullmatch(field.pattern, value):
        return f"{quote(value)} may hold only {_PATTERNS[field.pattern]}. Take out or change the other characters."
    return None


def _not_a_code(field: Field, codes: tuple[str, ...], value: str) -> str:
    if value.upper() in codes:
        return f"{quote(value)} has lower-case letters. Write it as {value.upper()}."
    wrong = f"{quote(value)} is not one of this field's codes."
    if len(codes) <= _CODES_SHOWN:
        return f"{wrong} Choose {listing(with_meaning(field, code) for code in codes)}."
    # A code that is spelt alike may mean something else, so none is offered without its meaning.
    known = {code: meaning for code, meaning in meanings(field).items() if code in codes}
    close = [code for code, meaning in known.items() if meaning.casefold() == value.casefold()]
    close = close or sorted(get_close_matches(value.upper()[:20], known, 3, 0.7))
    nearest = f" Nearest: {listing(with_meaning(field, code) for code in close)}." if close else ""
    return f"{wrong}{nearest} `submit explain {field.key}` lists them."


def _fits_none(field: Field, formats: tuple[Format, ...], value: str) -> str | None:
    """One sentence for a value that could have had several formats."""
    if len(formats) == 1:
        return None
    if all(form.kind == "code" for form in formats):
        return _not_a_code(field, field.codes, value)
    if formats[-1].kind == "text":
        return _text_problem(field, formats[-1], value)
    names = (IDENTIFIERS[form.kind].name if form.kind in IDENTIFIERS else listing(form.codes) for form in formats)
    return f"{quote(value)} is not {listing(names)}. Write one of these, in capitals."


def _doubts(kind: str, value: str, traded: date | None) -> Iterator[str]:
    if kind == "cfi" and "X" not in value[:2]:  # an X there has a rule of its own
        yield from filter(None, [cfi_doubt(value)])
    elif kind == "country":
        yield from filter(None, [country_doubt(value)])
    elif kind in ("currency", "pair") and traded:
        yield from filter(None, (currency_doubt(code, traded) for code in value.split("/")))
