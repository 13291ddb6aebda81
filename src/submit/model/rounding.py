"""Round decimals half up to what their field can hold, as the regulation asks. Nothing is ever cut off.

Zeros after the last decimal go too: one repository counts them against the limit on digits, and
without them a workbook and its CSV give the same XML.
"""

import functools
import re
from collections.abc import Callable
from decimal import ROUND_HALF_UP, Context, Decimal
from typing import Any, NamedTuple

from submit.model.catalogue import Field, Format, Message
from submit.model.report import Report
from submit.model.values import render_number

_EXACT = Context(prec=100, rounding=ROUND_HALF_UP)  # the default context would round at 28 digits, and to even


def round_decimals(report: Report) -> Report:
    """A number too large for its field is left for the checks."""
    values, changes = report.values, {}
    limits = _tightest_limits(report.message)
    for key in values.keys() & limits.keys():
        value = values[key]
        for item in value if type(value) is tuple else (value,):
            if not limits[key].plainly_fits(str(item)):
                changes[key] = _fit(report, limits[key].field, value, None)
                break
    return Report(report.message, values | changes, report.file, report.row, report.unread) if changes else report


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


def _fit(report: Report, field: Field, value: Any, position: int | None) -> Any:
    if type(value) is tuple:
        places = enumerate(value) if position is None else ((position, item) for item in value)
        return tuple([item if item is None else _fit(report, field, item, place) for place, item in places])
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
