"""Rows of CSV and its kin, numbered by the line that each starts on.

Quotes are read strictly, because a lenient reader lets one stray quote swallow the rows after it.
"""

import csv
import re
from collections.abc import Iterator

from submit.files import limits
from submit.files.archives import Member
from submit.files.cells import Row
from submit.files.text import open_text
from submit.model.errors import UnreadableFileError

SEPARATORS = (",", ";", "\t", "|")

_DECLARED = re.compile(r'"?sep=([^\w"\r\n ])"?[,;\t]*[\r\n]', re.IGNORECASE).match


def separators(member: Member, encoding: str) -> tuple[str, ...]:
    """The one that Excel's `sep=` line names, or else those to try."""
    with open_text(member, encoding) as text:
        declared = _DECLARED(text.readline(limits.COLUMNS))
    return (declared[1],) if declared else SEPARATORS


def _without_padding(line: str, separator: str) -> list[str] | None:
    """The cells of a line whose only fault is spaces after closing quotes."""
    unpadded = re.sub(rf'"[ \xa0]+(?={re.escape(separator)}|[\r\n]|\Z)', '"', line)
    try:
        return next(csv.reader([unpadded], delimiter=separator, strict=True, skipinitialspace=True))
    except csv.Error:
        return None


def delimited_rows(member: Member, encoding: str, separator: str) -> Iterator[Row]:
    csv.field_size_limit(max(csv.field_size_limit(), limits.CELL_CHARACTERS))
    name, number, length, line = member.name, 1, 0, ""

    def lines() -> Iterator[str]:
        nonlocal length, line
        while line := text.readline(limits.ROW_CHARACTERS + 1):
            length += len(line)
            if length > limits.ROW_CHARACTERS:
                raise limits.long_row(name, number)
            if line != "\x1a":  # DOS marks the end of a file so
                yield line

    with open_text(member, encoding) as text:
        reader = csv.reader(lines(), delimiter=separator, strict=True, skipinitialspace=True)
        while True:
            try:
                cells = next(reader, None)
            except csv.Error as error:
                if "field limit" in str(error):
                    raise limits.long_cell(name, number) from None
                cells = _without_padding(line, separator) if line and reader.line_num == number else None
                if cells is None:
                    raise UnreadableFileError(
                        f"{name}, row {number}: a quotation mark is not closed where its cell ends. Either the "
                        'file is cut off, or a " inside a quoted cell should be doubled.'
                    ) from None
            if cells is None:
                return
            if len(cells) > limits.COLUMNS or length > limits.CELL_CHARACTERS:
                limits.check_row(name, number, cells)
            if cells:
                yield number, cells
            number, length = reader.line_num + 1, 0
