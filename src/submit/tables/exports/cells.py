"""A cell on its way through a mapping's formulas. It is read as a number or a date only once that is asked of it."""

from dataclasses import dataclass, replace
from datetime import date
from decimal import Decimal

from submit.catalogue import Field
from submit.model.values import render_cell
from submit.support.wording import quote
from submit.tables.cells import CellReader, Style, is_rate
from submit.tables.formats.cells import CellError, Number, Percentage, SheetDate, refuse_sheet_error, tidy, unwrap
from submit.tables.formats.dates import read_local_day
from submit.tables.formats.numbers import read_number, read_stored_number
from submit.tables.language.filters import RowError, Written

_REMEMBERED = 2_000


@dataclass(frozen=True, eq=False, slots=True)
class Origin:
    """A column, a title or a file's name, and how it is written."""

    file: str
    header: str
    style: Style
    of_rates: Style
    """The style in which it is read for a field that holds a rate."""

    def style_for(self, field: Field) -> Style:
        return self.of_rates if is_rate(field) else self.style


class UnreadCellError(RowError):
    def __init__(self, cell: "Cell", error: CellError) -> None:
        super().__init__(error.message)
        self.cell, self.code = cell, error.code


class Cell(Written):
    __slots__ = ("canonical", "origin", "raw", "read_as", "row")

    raw: str
    origin: Origin
    row: int | None
    """Given only for a cell that was looked up, since the others are shared by the rows that have the same text."""
    read_as: Field | None
    canonical: str
    """These two remember its last reading."""

    @classmethod
    def of(cls, raw: str, origin: Origin, row: int | None = None) -> "Cell":
        cell = cls(unwrap(tidy(raw)))
        cell.raw, cell.origin, cell.row, cell.read_as = raw, origin, row, None
        return cell

    def respelt(self, text: str) -> "Cell":
        if isinstance(self.raw, Number):
            text = Percentage(text) if text.endswith("%") else Number(text)
        elif isinstance(self.raw, SheetDate):
            text = SheetDate(text.replace("T00:00:00 ", " "))  # a date that is shown with a time, before its own time
        return Cell.of(text, self.origin, self.row)

    def number(self) -> Decimal:
        try:
            refuse_sheet_error(self)
            if self.endswith(("%", "%)")):
                advice = "To calculate with the number before the sign, put :percent after the column in the mapping."
                raise CellError("TABLE-PERCENT", f"{quote(self)} is a percentage. {advice}")
            if isinstance(self.raw, Number):
                return read_stored_number(self.raw)
            return read_number(self, self.origin.style.mark)
        except CellError as error:
            raise UnreadCellError(self, error) from None

    def day(self) -> date:
        style = self.origin.style.dates
        try:
            return read_local_day(self, replace(style, formats=()) if isinstance(self.raw, SheetDate) else style)
        except CellError as error:
            raise UnreadCellError(self, error) from None


class ValueReader:
    """From what a mapping gives a field to canonical text. It raises CellError."""

    def __init__(self, field: Field, own: Style) -> None:
        """`own` is for text that the mapping itself has made."""
        self.field = field
        self._own = CellReader(field, own)
        self._readers: dict[Origin, CellReader] = {}
        self.made: dict[str, str] = {}
        """What it has read the mapping's own texts as."""
        self._known: dict[tuple[Origin, type, str], str] = {}

    def read(self, text: str, warnings: list[tuple[str, str]]) -> str:
        """`warnings` starts empty, and gets the code and the message of each."""
        if type(text) is not Cell:
            return self._of_own(text, warnings)
        origin, raw = text.origin, text.raw
        seen = origin, type(raw), raw
        if (canonical := self._known.get(seen)) is None:
            if origin not in self._readers:
                self._readers[origin] = CellReader(self.field, origin.style_for(self.field))
            canonical = render_cell(self._readers[origin].read(raw, lambda *warning: warnings.append(warning)))
            if warnings:
                return canonical
            if len(self._known) > _REMEMBERED:
                self._known.clear()
            self._known[seen] = canonical
        if canonical:
            text.read_as, text.canonical = self.field, canonical
        return canonical

    def _of_own(self, text: str, warnings: list[tuple[str, str]]) -> str:
        canonical = render_cell(self._own.read(text, lambda *warning: warnings.append(warning)))
        if type(text) is str and not warnings:
            if len(self.made) > _REMEMBERED:
                self.made.clear()
            self.made[text] = canonical
        return canonical
