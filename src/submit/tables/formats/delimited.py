"""Rows of CSV and its kin, numbered by the line that each starts on.

Quotes are read strictly, because a lenient reader lets one stray quote swallow the rows after it.
"""

import contextlib
import csv
import functools
import re
from collections.abc import Generator, Iterable, Iterator

from submit.files import limits
from submit.files.archives import Member
from submit.files.text import open_text
from submit.support.errors import UnreadableFileError
from submit.tables.formats.cells import NumberedRow

SEPARATORS = (",", ";", "\t", "|")

_NO_ROW: tuple[list[str], ...] = ([], [""], ["\x1a"])  # an empty line, and the mark with which DOS ends a file
_DECLARED = re.compile(r'"?sep=([^\w"\r\n ])"?[,;\t]*[\r\n]', re.IGNORECASE).match


def separators(member: Member, encoding: str | None) -> tuple[str, ...]:
    """The one that Excel's `sep=` line names, or else those to try."""
    with open_text(member, encoding) as text:
        declared = _DECLARED(text.readline(limits.COLUMNS))
    return (declared[1],) if declared else SEPARATORS


class _Lines:
    """A text's lines, counted, and never more of them in one row than the limit allows."""

    def __init__(self, lines: Iterable[str], name: str, first: int) -> None:
        self._lines, self.name = lines, name
        self.read = first - 1
        self.row = first
        self.row_length = 0
        self.last = ""
        self.usual_limit = csv.field_size_limit()

    def __iter__(self) -> Iterator[str]:
        for line in self._lines:
            self.read, self.last = self.read + 1, line
            self.row_length += len(line)
            if self.row_length > limits.ROW_CHARACTERS:
                raise limits.long_row(self.name, self.row)
            if self.row_length > self.usual_limit:
                csv.field_size_limit(limits.ROW_CHARACTERS)
            yield line


def _reader(lines: Iterable[str], separator: str) -> Iterator[list[str]]:
    return csv.reader(lines, delimiter=separator, strict=True, skipinitialspace=True)


def _mended(lines: _Lines, separator: str) -> list[str]:
    """Spaces after a closing quote are the one fault that is forgiven."""
    if lines.read == lines.row:
        with contextlib.suppress(csv.Error):
            line = re.sub(rf'"[ \xa0]+(?={re.escape(separator)}|[\r\n]|\Z)', '"', lines.last)
            return next(_reader([line], separator))
    raise UnreadableFileError(
        f"{lines.name}, row {lines.row}: a quotation mark is not closed where its cell ends. Either the file is "
        'cut off, or a " inside a quoted cell should be doubled.'
    )


def text_lines(member: Member, encoding: str | None) -> Generator[str, None, None]:
    """A line that passes the limit ends just after it, and `rows_in` refuses it."""
    with open_text(member, encoding) as text:
        yield from iter(functools.partial(text.readline, limits.ROW_CHARACTERS + 1), "")


def delimited_rows(member: Member, encoding: str | None, separator: str) -> Iterator[NumberedRow]:
    with contextlib.closing(text_lines(member, encoding)) as lines:
        yield from rows_in(lines, member.name, separator)


def rows_in(text: Iterable[str], name: str, separator: str, first: int = 1) -> Iterator[NumberedRow]:
    """`first` is the number of the text's first line."""
    lines = _Lines(text, name, first)
    reader = _reader(lines, separator)
    while True:
        try:
            cells = next(reader)
        except StopIteration:
            return
        except csv.Error:
            cells = _mended(lines, separator)
        finally:
            if lines.row_length > lines.usual_limit:  # the limit is the whole process's, so it is only borrowed
                csv.field_size_limit(lines.usual_limit)
        if len(cells) > limits.COLUMNS or lines.row_length >= limits.CELL_REPEATS:
            limits.check_row(name, lines.row, cells)
        if cells not in _NO_ROW:
            yield lines.row, cells
        lines.row, lines.row_length = lines.read + 1, 0
