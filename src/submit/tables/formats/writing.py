"""Write rows as CSV or xlsx. A file appears whole or not at all, and text stays text.

In CSV, text that a spreadsheet would run as a formula gets an apostrophe in front, which our readers take
off again. A workbook can mark a cell as text, and needs none.
"""

import contextlib
import csv
import re
import secrets
import tempfile
import traceback
import zipfile
from collections.abc import Iterable, Iterator, Mapping, Sequence
from decimal import Decimal
from pathlib import Path
from typing import Any

from submit.files.disks import lack_of_room
from submit.files.private import make_file, make_folder, put_in_place
from submit.model.values import render_cell
from submit.support.errors import SubmitError
from submit.support.room import writing_in
from submit.tables.firm import firms_conventions
from submit.tables.formats.cells import Number, Verbatim, is_formula, unwrap

SHEET_ROWS = 1_048_576
SHEET_CELL_CHARACTERS = 32_767

_SEPARATORS = {".tsv": "\t"}
_NOT_WRITTEN = (".xls", ".xlsm", ".ods", ".json", ".jsonl", ".xml", ".gz", ".zip", ".toml")
_IRREPLACEABLE = {
    "a database": re.compile(rb"SQLite format 3\0|\x37\x7f\x06[\x82\x83]").match,  # or its write-ahead log
    "a key": re.compile(rb"(?m)^-----BEGIN [A-Z ]*(?:PRIVATE KEY|CERTIFICATE)").search,
    "a key store": re.compile(rb"(?s)\x30\x82..\x02\x01\x03").match,  # PKCS#12
    "a list of keys": re.compile(rb"(?m)^(?:\S+ )?(?:ssh|ecdsa)-[\w-]+ AAAA").search,
    "a configuration": re.compile(rb"(?m)^(?:\xef\xbb\xbf)?\[firm\]").search,
}
_EXACT_IN_A_SHEET = re.compile(r"-?(?=[0-9.]{1,15}\Z)[0-9]+(?:\.[0-9]+)?").fullmatch
_RISKY = ("=", "+", "-", "@", "\t", "\r", "'")

Sheet = tuple[Sequence[str], Iterable[Sequence[object]]]
"""Headers and rows."""


@contextlib.contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """A scratch file that takes the place of `path` if all goes well."""
    if path.is_dir():
        raise SubmitError(f"{path} is a folder. Name a file to write.")
    if path.exists() and not path.is_file():  # /dev/stdout is written to, never replaced
        with writing_in(path):
            yield path
        return
    _refuse_irreplaceable(path)
    path = path.resolve()
    make_folder(path.parent)
    scratch = path.with_name(f".{path.name[:100]}.{secrets.token_hex(4)}.part")
    try:
        try:
            make_file(scratch)
        except OSError as error:
            raise SubmitError(f"{path} cannot be written: {error.strerror}.") from None
        with writing_in(path.parent):
            yield scratch
            put_in_place(scratch, path)
    finally:
        scratch.unlink(missing_ok=True)


def _refuse_irreplaceable(path: Path) -> None:
    """One slip of the Tab key must not cost a firm its ledger."""
    with contextlib.suppress(OSError), path.open("rb") as stream:
        head = stream.read(8192)
        for what, looks_so in _IRREPLACEABLE.items():
            if looks_so(head):
                raise SubmitError(f"{path} is {what}, and is not overwritten. Name another file to write.")


def is_workbook(path: Path) -> bool:
    if path.suffix.lower() in _NOT_WRITTEN:
        raise SubmitError(f"{path}: tables are written as .csv, .tsv or .xlsx. Choose one of those endings.")
    return path.suffix.lower() == ".xlsx"


def _text(value: object) -> str:
    if isinstance(value, str):
        return value
    if value is None:
        return ""
    return str(value) if type(value) in (int, float) or isinstance(value, Path) else render_cell(value)


def _csv_cell(value: object) -> str:
    text = value if type(value) is str else _text(value)
    if type(text) is Verbatim or (text.startswith(_RISKY) and is_formula(text)):
        return "'" + text
    return text


@contextlib.contextmanager
def new_workbook(path: Path) -> Iterator[Any]:
    """An XlsxWriter workbook in flat memory, so each sheet's rows must be written in order."""
    import xlsxwriter

    with replacing(path) as scratch, writing_in() as temporary, tempfile.TemporaryDirectory(dir=temporary) as folder:
        book = xlsxwriter.Workbook(str(scratch), {"constant_memory": True, "tmpdir": folder, "use_zip64": True})
        try:
            yield book
            book.close()
        except xlsxwriter.exceptions.FileCreateError as error:
            _close_archive(error.args[0])
            # Closing writes in both folders, and its error does not say in which it failed.
            full = lack_of_room(scratch.parent) or lack_of_room(temporary)
            raise SubmitError(f"{path} cannot be written: {error}. {full or ''}".rstrip()) from None
        finally:
            for sheet in book.worksheets():  # closing an abandoned book would first write all of it
                with contextlib.suppress(OSError):
                    sheet.row_data_fh.close()


def _close_archive(error: BaseException) -> None:
    """XlsxWriter leaves its zip file open, which would print a traceback as it is collected."""
    for frame, _ in traceback.walk_tb(error.__traceback__):
        for archive in [one for one in frame.f_locals.values() if isinstance(one, zipfile.ZipFile)]:
            with contextlib.suppress(OSError, ValueError):
                archive.close()


def write_text(sheet: Any, row: int, column: int, text: str, style: Any = None) -> None:
    """XlsxWriter would cut the text, drop the row, or take `<r>…</r>` for markup, and say nothing."""
    if row >= SHEET_ROWS or len(text) > SHEET_CELL_CHARACTERS:
        raise SubmitError(
            f"A sheet holds {SHEET_ROWS:,} rows and {SHEET_CELL_CHARACTERS:,} characters in a cell, "
            f"and row {row + 1:,} does not fit. Write a .csv file instead."
        )
    if text.startswith("<r>") and text.endswith("</r>"):
        sheet.write_rich_string(row, column, text[0], text[1], text[2:], *([style] if style else []))
    else:
        sheet.write_string(row, column, text.encode(errors="replace").decode(), style)


def write_cell(sheet: Any, row: int, column: int, value: object, text_style: Any, number_style: Any = None) -> None:
    """A number is stored as one if a workbook can hold it exactly."""
    text = _text(value)
    numeric = isinstance(value, Number | Decimal | float) or type(value) is int
    if numeric and row < SHEET_ROWS and _EXACT_IN_A_SHEET(text):
        sheet.write_number(row, column, float(text), number_style)
    elif text:
        guarded = type(text) is Verbatim or (is_formula(text) and unwrap(text) != text)
        write_text(sheet, row, column, "'" + text if guarded else text, text_style)


def sheet_name(wanted: str, book: Any) -> str:
    """The nearest name that a workbook allows and does not have yet."""
    base = re.sub(r"[\[\]:*?/\\\x00-\x1f']", "_", wanted)[:31] or "Sheet"
    taken = {sheet.name.lower() for sheet in book.worksheets()}
    names = (base, *(f"{base[:26]} {number}" for number in range(2, len(taken) + 2)))
    return next(name for name in names if name.lower() not in taken)


def add_sheet(book: Any, name: str, headers: Sequence[str], rows: Iterable[Sequence[object]]) -> int:
    sheet = book.add_worksheet(sheet_name(name, book))
    text, bold = book.add_format({"num_format": "@"}), book.add_format({"num_format": "@", "bold": True})
    for column, header in enumerate(headers):
        sheet.set_column(column, column, min(max(len(header) + 2, 14), 44))
        write_text(sheet, 0, column, header, bold)
    sheet.freeze_panes(1, 0)
    count = 0
    for count, cells in enumerate(rows, 1):
        for column, value in enumerate(cells):
            write_cell(sheet, count, column, value, text)
    if headers:
        sheet.autofilter(0, 0, count, len(headers) - 1)
    return count


def write_sheets(path: Path, sheets: Mapping[str, Sheet]) -> int:
    """A workbook of several sheets, by name. Returns the number of rows."""
    if not is_workbook(path):
        raise SubmitError(f"{path}: several sheets need a workbook. End the name in .xlsx.")
    with new_workbook(path) as book:
        return sum(add_sheet(book, name, headers, rows) for name, (headers, rows) in sheets.items())


def write_rows(path: Path, headers: Sequence[str], rows: Iterable[Sequence[object]]) -> int:
    """xlsx if the name ends so, else UTF-8 CSV. A cell is text, None, an int or a report's value. Counts the rows."""
    if is_workbook(path):
        return write_sheets(path, {"Table": (headers, rows)})
    count, encoding = 0, "utf-8-sig" if firms_conventions().encoding else "utf-8"
    with replacing(path) as scratch, scratch.open("w", encoding=encoding, errors="replace", newline="") as stream:
        writer = csv.writer(stream, delimiter=_SEPARATORS.get(path.suffix.lower(), ","))
        writer.writerow(map(_csv_cell, headers))
        for cells in rows:
            writer.writerow([cell if cell == "" else _csv_cell(cell) for cell in cells])
            count += 1
    return count
