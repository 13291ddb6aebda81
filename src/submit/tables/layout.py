"""Turn a table's rows into reports. All that depends only on the columns is worked out once."""

import functools
import pickle
from collections.abc import Callable
from dataclasses import dataclass
from itertools import compress
from operator import itemgetter
from typing import Any

from submit.catalogue import Field, Message
from submit.model.finding import Finding, Severity
from submit.model.report import Report
from submit.model.table_findings import MISALIGNED
from submit.model.values import split_repeats
from submit.support.wording import count, quote
from submit.tables.cells import CellReader, Style
from submit.tables.formats.cells import CellError, tidy
from submit.tables.identifiers import printable
from submit.tables.total_rows import unstated_total

_REMEMBERED = 1024
_OWN_CODE = frozenset({"client-code", "proprietary", "name", False})
"""What a `.kind` column, or an identifier type of false, says of a value that must keep its case."""

Remark = tuple[str, str | None, str, Severity]


@dataclass(frozen=True, slots=True)
class FieldColumn:
    index: int
    key: str
    style: Style


@dataclass(frozen=True)
class Layout:
    """It goes to a worker with each batch of rows, so it is pickled once and unpickled once."""

    message: Message
    file: str
    columns: tuple[FieldColumn, ...]
    constants: tuple[tuple[str, Any], ...] = ()
    widths: range = range(1 << 30)
    """The numbers of cells that a row may have."""

    def __reduce__(self) -> tuple[Callable[[bytes], "Layout"], tuple[bytes]]:
        return _unpickled, (self._pickled,)

    @functools.cached_property
    def _pickled(self) -> bytes:
        return pickle.dumps((self.message, self.file, self.columns, self.constants, self.widths))

    @functools.cached_property
    def _readers(self) -> "_Readers":
        return _readers(self.message, self.columns)

    def report(self, row: int, cells: list[str]) -> tuple[Report, list[Finding]]:
        """A cell that cannot be read goes to `Report.unread`, and always has a finding."""
        readers = self._readers
        values = dict(self.constants)
        report = Report(self.message, values, self.file, row)
        remarks: list[Remark] = []
        padded = cells if len(cells) >= readers.width else cells + [""] * (readers.width - len(cells))
        for index, key, reader, cache in compress(readers.columns, readers.cells(padded)):
            cell = padded[index]
            value = cache.get(cell)
            if value is not None and type(cell) is str:  # a workbook's number differs from its text
                values[key] = value
            else:
                values.pop(key, None)
                _read(reader, cell, report, remarks, cache)
        for index, look in readers.second_looks:
            if padded[index]:
                look(padded[index], report, remarks)
        if len(cells) not in self.widths:
            remarks = [(MISALIGNED, None, misaligned(cells, self.widths), "error")]
        return report, [report.finding(*remark) for remark in remarks] if remarks else []


@functools.lru_cache(maxsize=4)
def _unpickled(pickled: bytes) -> Layout:
    return Layout(*pickle.loads(pickled))


def misaligned(cells: list[str], widths: range) -> str:
    advice = (
        "Put quotes around a value that holds the separator."
        if len(cells) > widths[-1]
        else unstated_total(cells, widths[-1]) or "A separator is missing, or the file is cut off."
    )
    has = count(len(cells), "cell")
    return f"This row has {has} and not {widths[-1]}, so values may be in the wrong columns. {advice}"


def _read(reader: CellReader, cell: str, report: Report, remarks: list[Remark], cache: dict[str, Any]) -> None:
    key, before = reader.field.key, len(remarks)
    try:
        value = reader.read(cell, lambda code, message: remarks.append((code, key, message, "warning")))
    except CellError as error:
        report.unread[key] = printable(str(tidy(cell)))
        remarks.append((error.code, key, error.message, "error"))
        return
    if value is not None:
        report.values[key] = value
        if len(remarks) == before and type(cell) is str and len(cell) < 200:
            if len(cache) >= _REMEMBERED:
                cache.clear()
            cache[cell] = value


def _slots(report: Report, key: str) -> tuple[Any, ...]:
    value = report.get(key)
    return value if type(value) is tuple else (value,)


def _keep_own_code(reader: CellReader, telling: str, cell: str, report: Report, remarks: list[Remark]) -> None:
    """A client code may happen to pass for an LEI in lower case. The row knows better."""
    key = reader.field.key
    if cell.isupper() or key not in report.values or _OWN_CODE.isdisjoint(_slots(report, telling)):
        return
    repaired = _slots(report, key)
    remarks[:] = [remark for remark in remarks if remark[1] != key]
    _read(reader, cell, report, remarks, {})
    if reader.field.group:
        slots = enumerate(zip(_slots(report, key), repaired, strict=False))
        report.values[key] = tuple(typed if report.get(telling, at) in _OWN_CODE else new for at, (typed, new) in slots)


def _match_percent_sign(field: Field, cell: str, report: Report, remarks: list[Remark]) -> None:
    """A percent sign says what kind of price or spread this is, so the row must not say otherwise."""
    if "%" not in cell or field.key not in report.values:
        return
    for position, slot in enumerate(split_repeats(cell)):
        kind = report.kind(field.key, position) if "%" in slot else "percent"
        if kind is None:
            report.values[f"{field.key}.kind"] = "percent"
        elif kind not in ("percent", "yield"):
            del report.values[field.key]
            report.unread[field.key] = str(tidy(cell))
            message = f"{quote(cell)} is a percentage, but its currency or {field.key}.kind makes it {kind}."
            remarks[:] = [remark for remark in remarks if remark[1] != field.key]
            remarks.append(("TABLE-PERCENT", field.key, f"{message} Change one of them.", "error"))
            return


def _telling_field(message: Message, field: Field) -> str | None:
    """The field that tells what kind of value this one holds."""
    if f"{field.key}.kind" in message.fields:
        return f"{field.key}.kind"
    return next((key for key, other in message.fields.items() if other.name == f"{field.name} identifier type"), None)


def second_look(message: Message, field: Field, style: Style) -> Callable[[str, Report, list[Remark]], None] | None:
    """For the few cells whose reading depends on the rest of the row."""
    telling = _telling_field(message, field)
    if telling and field.type == "decimal":
        return functools.partial(_match_percent_sign, field)
    return functools.partial(_keep_own_code, CellReader(field, style, as_typed=True), telling) if telling else None


@dataclass(frozen=True, slots=True)
class _Readers:
    width: int
    cells: Callable[[list[str]], tuple[str, ...]]
    """From a row, one for each of the `columns`."""
    columns: list[tuple[int, str, CellReader, dict[str, Any]]]
    """Each one's index, field, reader and cache of values by text: the same firms, codes and dates fill many rows."""
    second_looks: list[tuple[int, Callable[[str, Report, list[Remark]], None]]]


@functools.lru_cache(maxsize=4)
def _readers(message: Message, columns: tuple[FieldColumn, ...]) -> _Readers:
    indexes = [*(column.index for column in columns), 0, 0]  # of fewer than two, `itemgetter` makes no tuple
    made = _Readers(max(indexes) + 1, itemgetter(*indexes), [], [])
    for column in columns:
        field = message.fields[column.key]
        made.columns.append((column.index, field.key, CellReader(field, column.style), {}))
        if look := second_look(message, field, column.style):
            made.second_looks.append((column.index, look))
    return made
