"""One cell as people type it → a field's value, or a CellError that says what to change.

An apostrophe in front switches off every repair. The writer puts one before each value that would otherwise
be repaired, which is how any value that XML can hold comes back from a table unchanged.
"""

import contextlib
import re
from collections.abc import Callable
from dataclasses import dataclass, replace
from decimal import Decimal
from typing import Any

from submit.catalogue import Field
from submit.model.values import PARSERS, parse_cell
from submit.support.wording import quote
from submit.tables.formats.cells import (
    CellError,
    Number,
    Percentage,
    SheetDate,
    SheetNumber,
    is_formula,
    read_flag,
    refuse_sheet_error,
    tidy,
    unwrap,
)
from submit.tables.formats.dates import DateStyle, read_date, read_time, read_timestamp
from submit.tables.formats.identifiers import AS_TEXT, refuse_damaged_identifier
from submit.tables.formats.numbers import POINT, read_number, read_stored_number, without_dust, without_percent_sign
from submit.tables.identifiers import TextReader, is_free_text, refuse_what_xml_cannot_hold
from submit.tables.mapping import column_key

Warn = Callable[[str, str], None]
"""Takes a code and a message about a value that was read all the same."""

_PLAIN = r"(?![^|]{17})-?[0-9]+(?:\.[0-9]+)?"
"""A number that needs no repair where the mark is a point. A longer one may have dust on it."""
_PLAIN_NUMBER, _PLAIN_NUMBERS = re.compile(_PLAIN), re.compile(rf"{_PLAIN}(?:\|{_PLAIN})*")
_PLAIN_NAME = re.compile("[A-Z0-9]{20,}").fullmatch
"""An LEI or a UTI that is read just as it stands."""
_NOT_ONE = {"decimal": "TABLE-NUMBER", "date": "TABLE-DATE", "bool": "TABLE-FLAG"}
_FRACTIONS = frozenset({"Index factor", "CDS index attachment point", "CDS index detachment point"})
"""These have a rate's format, but 5% is 0.05 in them."""


@dataclass(frozen=True, slots=True)
class Style:
    """How one column is written."""

    mark: str | None = POINT
    dates: DateStyle = DateStyle()  # noqa: RUF009 (it is frozen)
    translations: tuple[tuple[str, str], ...] = ()


def is_rate(field: Field) -> bool:
    return all((one.digits, one.scale) == (11, 10) for one in field.formats)


def takes_percent(field: Field) -> bool:
    rate = is_rate(field) or any(one.kind == "percent" for one in field.formats)
    is_deal_column = field.key[0].islower()
    return rate and (field.numbered or is_deal_column) and field.name not in _FRACTIONS


class CellReader:
    def __init__(self, field: Field, style: Style | None = None, as_typed: bool = False) -> None:
        self.field, self._style = field, style or Style()
        self._translations = dict(self._style.translations)
        self._free = field.type == "text" and is_free_text(field)
        self._words = TextReader(field, as_typed)
        readers = {"text": self._text, "decimal": self._number, "bool": self._flag}
        self._slot: Callable[[str, type, Warn], Any] = readers.get(field.type, self._moment)
        takes_plain = field.type == "decimal" and self._style.mark == POINT and not (self._translations or field.nested)
        self._plain = (_PLAIN_NUMBERS if field.group else _PLAIN_NUMBER).fullmatch if takes_plain else None
        self._takes_names = field.type == "text" and not (self._translations or field.group)

    def read(self, cell: str, warn: Warn) -> Any:
        """None for a cell that holds nothing."""
        if self._plain and type(cell) is str and self._plain(cell):
            return tuple(map(Decimal, cell.split("|"))) if self.field.group else Decimal(cell)
        if self._takes_names and type(cell) is str and _PLAIN_NAME(cell):
            return cell
        if cell.startswith("'") and self._shields(cell[1:]):
            refuse_what_xml_cannot_hold(cell)
            with contextlib.suppress(ValueError):
                return parse_cell(self.field, cell[1:]) if cell[1:] else None
        return self._repaired(cell, warn)

    def needs_apostrophe(self, text: str) -> bool:
        """Whether canonical text would not be read back as it stands."""
        return (text.startswith("'") and self._shields(text[1:])) or self._alters(text)

    def _shields(self, rest: str) -> bool:
        """Whether an apostrophe before this has a job to do. One that has none is part of the text: 's-Gravenhage."""
        core = rest.lstrip("'")
        if self.field.type == "text" and (is_formula(rest) or core.isdigit()):
            return True
        return self._alters(core) or self._alters(rest)

    def _alters(self, text: str) -> bool:
        warnings: list[str] = []
        try:
            canonical = parse_cell(self.field, text) if text else None
        except ValueError:
            return False
        try:
            return bool(self._repaired(text, lambda code, _: warnings.append(code)) != canonical or warnings)
        except CellError:
            return self.field.type == "text"

    def _repaired(self, cell: str, warn: Warn) -> Any:
        kind, text = type(cell), tidy(cell)
        if not text:
            return None
        refuse_what_xml_cannot_hold(text)
        if text[0] in "'=#":
            refuse_sheet_error(text)
            text = unwrap(text)
        if self._translations and (translated := self._translations.get(column_key(text))) is not None:
            return CellReader(self.field).read(translated, warn)
        if self.field.group is None and "|" not in text:
            return self._slot(text, kind, warn) if text else None
        if ";" in text and self.field.group and not self._free:
            advice = f"Repeats are separated by |, not by a semicolon. Write {quote(text.replace(';', '|'))}."
            raise CellError(
                _NOT_ONE.get(self.field.type, "TABLE-AMBIGUOUS"), f"{quote(text)} is not one value. {advice}"
            )
        return parse_cell(self.field, text, lambda slot: self._repeat(tidy(slot), kind, warn))

    def _repeat(self, text: str, kind: type, warn: Warn) -> Any:
        if self._translations and (translated := self._translations.get(column_key(text))) is not None:
            text, kind = translated, Number
        return self._slot(text, kind, warn) if text else None

    def _text(self, text: str, kind: type, warn: Warn) -> str:
        refuse_damaged_identifier(text if kind is str else kind(text))
        if kind is SheetNumber and self._free:
            warn("TABLE-ZEROS", f"The workbook holds {text} as a number, so any leading zeros are gone. {AS_TEXT}")
        return self._words.read(text)

    def _flag(self, text: str, _kind: type, _warn: Warn) -> bool:
        return read_flag(text)

    def _moment(self, text: str, kind: type, _warn: Warn) -> Any:
        style = self._style.dates
        if style.formats and kind is SheetDate:  # its text is ours, not the firm's
            style = replace(style, formats=())
        if not style.formats:
            try:
                return PARSERS[self.field.type](text)
            except ValueError:
                pass
        read = {"date": read_date, "datetime": read_timestamp, "time": read_time}[self.field.type]
        return read(text, style)

    def _number(self, text: str, kind: type, warn: Warn) -> Decimal:
        if kind is SheetDate:
            raise CellError(
                "TABLE-DAMAGED",
                f"The workbook has turned this number into the date {text}. Format it as a number and enter it again.",
            )
        if text.endswith(("%", "%)")):
            return self._percentage(text, kind)
        value = read_number(text, self._style.mark) if kind is str else read_stored_number(kind(text))
        if kind is SheetNumber and abs(value) >= 1000 and "." not in text and is_rate(self.field):
            raise CellError(
                "TABLE-DAMAGED",
                f"The workbook holds {text} for a rate. It may have taken the decimal mark of {value.scaleb(-3):f} for "
                "a separator of thousands. Check it, and the table's other numbers with three decimals. If it is "
                "right, enter it as text.",
            )
        if len(text) > 16 and (short := without_dust(value)) is not None:
            if -int(value.as_tuple().exponent) <= max(one.scale for one in self.field.formats):  # rounding leaves it
                warn(
                    "TABLE-REPAIRED",
                    f"{quote(text)} is {short:f} with the dust of binary arithmetic on it, and is read as that. "
                    "If every digit is meant, put an apostrophe in front.",
                )
            return short
        return value

    def _percentage(self, text: str, kind: type) -> Decimal:
        if not takes_percent(self.field):
            raise CellError(
                "TABLE-PERCENT",
                f"{quote(text)} is a percentage, and this field is not. Write the plain number that is to be reported.",
            )
        return read_number(without_percent_sign(text), POINT if kind is Percentage else self._style.mark)
