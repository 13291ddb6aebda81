"""Round decimals half up to what their field can hold, as the regulation asks. Nothing is ever cut off.

Zeros after the last decimal go too: one repository counts them against the limit on digits, and
without them a workbook and its CSV give the same XML.
"""

import functools
from decimal import ROUND_HALF_UP, Context, Decimal
from typing import Any

from submit.model.catalogue import Field, Format, Message
from submit.model.report import Report
from submit.model.values import render_number

_EXACT = Context(prec=100, rounding=ROUND_HALF_UP)  # the default context would round at 28 digits, and to even


def round_decimals(report: Report) -> Report:
    """The report itself if nothing changes. A number too large for its field is left for the checks."""
    values, changes = report.values, {}
    limits = _tightest_limits(report.message)
    for key in values.keys() & limits.keys():
        rounded = _fit(report, limits[key], values[key], None)
        if rounded is not values[key]:
            changes[key] = rounded
    return Report(report.message, values | changes, report.file, report.row, report.unread) if changes else report


@functools.cache
def _tightest_limits(message: Message) -> dict[str, tuple[Field, int, int]]:
    return {
        key: (field, min(one.digits for one in field.formats), min(one.scale for one in field.formats))
        for key, field in message.fields.items()
        if field.type == "decimal"
    }


def _fit(report: Report, limits: tuple[Field, int, int], value: Any, position: int | None) -> Any:
    if type(value) is tuple:
        positions = range(len(value)) if position is None else [position] * len(value)
        return tuple(
            [
                item if item is None else _fit(report, limits, item, at)
                for at, item in zip(positions, value, strict=True)
            ]
        )
    field, digits, scale = limits
    whole, _, fraction = render_number(value).partition(".")
    if fraction and (len(fraction) > scale or len(whole) + len(fraction) > digits):
        kind = report.kind(field.key, position) if field.currencies else field.formats[0].kind
        for limit in field.formats:
            if limit.kind == kind and kind != "count":  # half a period is a mistake, not a matter of precision
                value = _round(value, limit)
                whole, _, fraction = render_number(value).partition(".")
    return Decimal(f"{whole}.{fraction.rstrip('0')}") if fraction.endswith("0") else value


def _round(value: Decimal, limit: Format) -> Decimal:
    places = min(limit.scale, limit.digits - max(value.adjusted() + 1, 0))
    if places < 0:
        return value
    rounded = value.quantize(Decimal(1).scaleb(-places), context=_EXACT)
    return rounded if rounded or not value else rounded.copy_abs()  # a tiny loss does not become a signed zero
