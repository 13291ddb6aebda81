"""Write reports as a table that reads back as the same reports."""

import functools
import re
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from pathlib import Path

from submit.catalogue import Field, Message
from submit.model.report import Report
from submit.support.spool import Spool
from submit.tables.cells import CellReader, Style
from submit.tables.firm import firms_conventions
from submit.tables.formats.cells import IN_DOUBT, CellError, Number, Verbatim
from submit.tables.formats.dates import DAY_FIRST, DateStyle
from submit.tables.formats.numbers import COMMA
from submit.tables.formats.writing import is_workbook, write_rows
from submit.tables.headers import NOTE, message_notes

Notes = Mapping[str, Callable[[Report], object]]
"""Columns of remarks by header, each with the function that fills it. They come first, and are not read back."""

_THREE_DECIMALS = re.compile(r"\.[0-9]{3}(?![0-9])")


def stored_number(text: str) -> str:
    """Canonical text for a workbook. That holds repeats as text, where 1.234 might be a thousand and 1.2340 not."""
    return _THREE_DECIMALS.sub(r"\g<0>0", text) if "|" in text or " " in text else Number(text)


def _writer(field: Field, workbook: bool, doubted: bool) -> Callable[[str], str]:
    reader = CellReader(field)

    def number(text: str) -> str:
        if len(text) > 16 and reader.needs_apostrophe(text):
            return Verbatim(text)
        if doubted:
            return _THREE_DECIMALS.sub(r"\g<0>0", text)
        return stored_number(text) if workbook else text

    @functools.lru_cache(maxsize=256)
    def words(text: str) -> str:
        return Verbatim(text) if reader.needs_apostrophe(text) else text

    writers: dict[str, Callable[[str], str]] = {"decimal": number, "text": words}
    return writers.get(field.type, str)


def _still_unread(field: Field, text: str) -> str:
    """Among our own cells, a 250.000 that was in doubt would pass for certain. It must wait for a person."""
    try:
        CellReader(field, Style(dates=DateStyle(DAY_FIRST))).read(text, lambda *_: None)
    except CellError:
        return text
    return IN_DOUBT + text


def write_reports(
    path: Path, message: Message, reports: Iterable[Report], notes: Notes | None = None, keep: Sequence[str] = ()
) -> int:
    """CSV or xlsx, with the columns that some report fills and those in `keep`. Returns the number of reports.

    The reports wait on disk until the columns are known, so memory stays flat.
    """
    workbook, notes = is_workbook(path), {**(notes or {}), **dict.fromkeys(message_notes(message), lambda _: None)}
    # Among tabs, or at a firm with decimal commas, 1.234 would read two ways.
    doubted = not workbook and (path.suffix.lower() == ".tsv" or firms_conventions().decimal_mark == COMMA)
    used = {message.roles.timestamp, message.roles.action, *keep}

    def waiting() -> Iterator[tuple[list[str], dict[str, str], dict[str, str]]]:
        for report in reports:
            cells = report.cells()
            used.update(cells)
            remarks = ["" if (remark := note(report)) is None else str(remark) for note in notes.values()]
            yield remarks, cells, report.unread

    spool = Spool(waiting())
    fields = [field for key, field in message.fields.items() if key in used]
    places = {field.key: (place, _writer(field, workbook, doubted)) for place, field in enumerate(fields, len(notes))}

    def row(remarks: list[str], cells: dict[str, str], unread: dict[str, str]) -> list[str]:
        written = remarks + [""] * len(fields)
        for key, text in cells.items():
            place, write = places[key]
            written[place] = _still_unread(message.fields[key], text) if key in unread else write(text)
        return written

    headers = [header if header.startswith(NOTE) else f"{NOTE} {header}" for header in notes]
    return write_rows(path, headers + [field.label for field in fields], (row(*one) for one in spool))
