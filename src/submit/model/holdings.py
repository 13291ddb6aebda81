"""What the lines of collateral or reuse hold. Another day may list a holding in another place, or lack it."""

from collections import Counter
from collections.abc import Hashable
from decimal import Decimal
from itertools import zip_longest
from typing import Any, NamedTuple

from submit.catalogue import Field
from submit.model.groups import GroupRow, rows_of
from submit.model.report import Report
from submit.model.trade_parts import Part, part_of, sending_keys, stated_parts


class Cell(NamedTuple):
    key: str
    holding: Hashable = None
    lot: int = 0
    """Several lines may hold the same."""


Cells = dict[Cell, Any]


def _is_isin(field: Field) -> bool:
    return any(one.kind == "isin" for one in field.formats)


def securities_in(report: Report) -> set[str]:
    keys = [field.key for field in report.message.fields.values() if field.group and _is_isin(field)]
    return {isin for key in keys for isin in report.get(key) or () if isin}


def holdings_in(report: Report, key: str) -> list[Hashable]:
    """What each line with this field holds: a security by its ISIN, and anything else by its codes.

    It is empty unless the field is one of the lines of an SFTR daily report.
    """
    message, group = report.message, report.message.fields[key].group
    if not group or message.by_event_date or (message.is_sft and part_of(message, key) == "terms"):
        return []
    fields = [field for field in message.fields.values() if field.group == group]
    if len(fields) == 1:
        return []
    isins = [at for at, field in enumerate(fields) if _is_isin(field)]

    def held(line: GroupRow) -> Hashable:
        codes = tuple(None if isinstance(cell, Decimal) else cell for cell in line)
        return next((line[at] for at in isins if line[at]), codes)

    return list(map(held, rows_of(report, [field.key for field in fields])))


def cells_of(report: Report, part: Part) -> Cells | None:
    """None if the report does not state that part."""
    if (values := stated_parts(report).get(part)) is None:
        return None
    cells = {}
    for key in values.keys() - sending_keys(report.message):
        if not (holdings := holdings_in(report, key)):
            cells[Cell(key)] = values[key]
        lots = Counter[Hashable]()
        for holding, value in zip_longest(holdings, values[key]) if holdings else ():
            cells[Cell(key, holding, lots[holding])] = value
            lots[holding] += 1
    return cells


def assets_in(report: Report) -> set[Hashable]:
    """What a report of collateral, margin or reuse gives amounts for: its holdings, or else its kinds of margin."""
    fields = report.message.fields
    amounts = [key for key in (*report.values, *report.unread) if key in fields and fields[key].type == "decimal"]
    return {asset for key in amounts for asset in holdings_in(report, key) or [key]}
