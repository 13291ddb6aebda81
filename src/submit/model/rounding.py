"""Round decimals half up to what their field can hold, as the regulation asks. Nothing is ever cut off.

Rounding that moves a value by 1% or more is told of, and a value is never rounded to zero.

Zeros after the last decimal go too: one repository counts them against the limit on digits, and
without them a workbook and its CSV give the same XML.
"""

import functools
import re
from collections.abc import Callable, Iterator
from decimal import ROUND_HALF_UP, Context, Decimal
from typing import Any, NamedTuple

from submit.catalogue import Field, Format, Message
from submit.model.finding import Finding
from submit.model.report import Report
from submit.model.values import render_cell, render_number

ROUNDED = "SUBMIT-ROUNDED"
ROUNDED_TO_ZERO = "SUBMIT-ROUNDED-TO-ZERO"

_EXACT = Context(prec=100, rounding=ROUND_HALF_UP)  # the default context would round at 28 digits, and to even


def round_decimals(report: Report) -> Report:
    """Only what needs no word. A number that would move by 1%, or is too large, is left for the checks."""
    changes = _roundings(report)
    slight = {key: value for key, value in changes.items() if not any(_moved(report.values[key], value))}
    return _with(report, slight)


def round_and_tell(report: Report) -> tuple[Report, list[Finding]]:
    """A field in which a value would become zero counts as unread, so that a repair shows what was given."""
    changes, findings = _roundings(report), []
    if not changes:
        return report, []
    rounded = _with(report, changes)
    for key, value in changes.items():
        if value == report.values[key]:  # it has only lost zeros
            continue
        field = report.message.fields[key]
        for given, sent in _moved(report.values[key], value):
            if sent:
                text = f"{given:f} is sent as {sent:f}, since the field holds no more decimals.{_finer(field)}"
                findings.append(report.finding(ROUNDED, key, text, "warning"))
                continue
            text = f"{given:f} would be sent as 0, since the field holds no more decimals. {_unit(report, field)}"
            findings.append(report.finding(ROUNDED_TO_ZERO, key, text + _finer(field)))
            rounded = rounded.changed({key: None})
            rounded.unread[key] = render_cell(report.values[key])
    return rounded, findings


def _unit(report: Report, field: Field) -> str:
    in_basis_points = report.message.is_sft and field.key == "2.32"
    hint = " It takes whole basis points, so 0.05% is 5." if in_basis_points else ""
    return f"Check its unit, or write 0 if that is meant.{hint}"


def _finer(field: Field) -> str:
    has_finer = any(one.kind == "basis-points" for one in field.formats) and len(field.formats) > 1
    return f" With percent in {field.key}.kind, it holds fractions of a basis point." if has_finer else ""


def _moved(given: Any, rounded: Any) -> Iterator[tuple[Decimal, Decimal]]:
    """Each number that moves by 1% or more, with what it becomes."""
    if type(given) is tuple:
        for pair in zip(given, rounded, strict=True):
            yield from _moved(*pair)
    elif given and abs(rounded - given) * 100 >= abs(given):
        yield given, rounded


def _with(report: Report, changes: dict[str, Any]) -> Report:
    return (
        Report(report.message, report.values | changes, report.file, report.row, report.unread) if changes else report
    )


def _roundings(report: Report) -> dict[str, Any]:
    values, changes = report.values, {}
    limits = _tightest_limits(report.message)
    for key in filter(limits.__contains__, values):
        value = values[key]
        for item in value if type(value) is tuple else (value,):
            if not ((text := str(item)).isdigit() or limits[key].plainly_fits(text)):
                changes[key] = _fit(report, limits[key], value, None)
                break
    return changes


class _Limits(NamedTuple):
    field: Field
    plainly_fits: Callable[[str], object]
    """Most numbers fit the tightest of their field's formats, and have no zeros to lose."""


@functools.cache
def _tightest_limits(message: Message) -> dict[str, _Limits]:
    limits = {}
    for key, field in message.fields.items():
        if field.type == "decimal":
            digits, scale = field.tightest
            decimals = rf"|(?=.{{0,{digits}}}$)-?\d+\.\d{{0,{scale - 1}}}[1-9]" if scale else ""
            limits[key] = _Limits(field, re.compile(rf"None|-?\d+{decimals}").fullmatch)
    return limits


def _fit(report: Report, limits: _Limits, value: Any, position: int | None) -> Any:
    if type(value) is tuple:
        places = enumerate(value) if position is None else ((position, item) for item in value)
        return tuple([item if item is None else _fit(report, limits, item, place) for place, item in places])
    field, text = limits.field, str(value)
    if "." in text and limits.plainly_fits(short := text.rstrip("0").removesuffix(".")):
        return Decimal(short)
    kind = report.kind(field.key, position) if field.currencies else field.formats[0].kind
    for limit in field.formats:
        if limit.kind == kind and kind != "count":  # half a period is a mistake, not a matter of precision
            value = _round(value, limit)
    text = render_number(value)
    return Decimal(text.rstrip("0")) if "." in text else value


def _round(value: Decimal, limit: Format) -> Decimal:
    places = min(limit.scale, limit.digits - max(value.adjusted() + 1, 0))
    if places < 0 or -int(value.as_tuple().exponent) <= places:
        return value
    rounded = value.quantize(Decimal(1).scaleb(-places), context=_EXACT)
    return rounded if rounded or not value else rounded.copy_abs()  # a tiny loss does not become a signed zero
