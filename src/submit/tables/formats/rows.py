"""Find the table in a file of any format: its sheet, its separator, its header, and the rows below that.

The caller says what a header looks like, which is surer than guessing from the punctuation.
"""

import collections
import functools
import itertools
import re
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field, replace

from submit.files import limits
from submit.files.archives import ZIP, Member
from submit.support.errors import UnreadableFileError
from submit.support.spool import Spool
from submit.support.wording import listing, quote
from submit.tables.formats.batches import batches, text_size
from submit.tables.formats.cells import Merges, Number, NumberedRow, column_letters, is_sheet_error, tidy
from submit.tables.formats.conventions import Conventions
from submit.tables.formats.delimited import delimited_rows, rows_in, separators, text_lines
from submit.tables.formats.json_rows import is_json, json_headers, json_rows

ReadRows = Callable[[], Iterable[NumberedRow]]
Score = Callable[[list[str]], int]
"""How many of these cells are headers that the caller knows."""

_XLS = b"\xd0\xcf\x11\xe0"
_FOREIGN = {
    b"%PDF": "a PDF",
    b"7z\xbc\xaf": "a 7-Zip archive",
    b"Rar!": "a RAR archive",
    b"\xfd7zXZ": "an xz archive",
    b"BZh9": "a bzip2 archive",
    b"PAR1": "a Parquet file",
    b"\x89PNG": "a picture",
    b"-----BEGIN PGP": "encrypted",
}
_NAMED_JSON = re.compile(r"\.(nd)?jsonl?(\.gz)?\Z", re.IGNORECASE).search
_SURE = 3
"""So many known headers are a table and not chance."""


@dataclass(frozen=True)
class Source:
    """One way to read a file as rows: a sheet, or a separator."""

    read: Callable[[], Iterator[NumberedRow]]
    sheet: str | None = None
    visible: bool = True
    separator: str | None = None
    """None for a workbook, and empty for JSON."""
    merges: Merges = field(default_factory=dict)
    """Known once all rows have been read."""
    lines: Callable[[], Iterator[str]] | None = None
    """Those of a delimited file."""


@dataclass(frozen=True)
class Grid:
    name: str
    source: Source
    header_row: int
    headers: list[str]
    score: int
    passed_over: tuple["Grid", ...] = ()
    """Other sheets that are wide enough to hold such rows."""

    @property
    def is_table(self) -> bool:
        return self.score >= _SURE

    def rows(self) -> Iterator[NumberedRow]:
        """The rows below the header, read afresh. Blank rows and repeats of the header are left out."""
        known = set(map(tidy, self.headers)) - {""}
        for row in self.source.read():
            number, cells = row
            first = next(filter(None, map(tidy, filter(None, cells))), None)
            if first and number > self.header_row and not (first in known and self._is_header(row, known)):
                yield row

    def lines_in_parts(self, rows: int, most: int) -> Iterator[tuple[int, ReadRows]]:
        """The rows of a delimited file that has one a line, cut up but not parsed. Each part comes with its length."""
        lines, separator, first = self.source.lines, self.source.separator, self.header_row + 1
        assert lines and separator
        below = itertools.islice(lines(), self.header_row, self.header_row + rows)
        # A bar between cells makes no repeat.
        for part in batches(below, most, lambda line: text_size(line.replace(separator, ","))):
            yield len(part), functools.partial(rows_in, part, self.name, separator, first)
            first += len(part)

    def titles(self) -> Iterator[NumberedRow]:
        """The rows above the header."""
        return itertools.takewhile(lambda row: row[0] < self.header_row, self.source.read())

    def _is_header(self, row: NumberedRow, known: set[str]) -> bool:
        """Files that were joined repeat their header. If it has changed, so has the meaning of the rows below."""
        number, cells = row
        if list(map(tidy, cells)) == list(map(tidy, self.headers)):
            return True
        if len(known.intersection(map(tidy, cells))) > max(1, len(known) // 2):
            raise UnreadableFileError(
                f"{self.name}, row {number} starts another table, whose columns differ. Save each table as a file."
            )
        return False

    def refuse_broken_headers(self) -> None:
        """Nobody can tell which column such a header stood for."""
        for index, header in enumerate(self.headers):
            if is_sheet_error(tidy(header)) and header.strip("# "):
                raise UnreadableFileError(
                    f"{self.name}, row {self.header_row}: the header of column {column_letters(index)} is a "
                    "spreadsheet's error, or a formula with no saved result. Type it in."
                )

    def refuse_merged(self, index: int, label: str) -> None:
        """A merged cell shows its value beside every row and holds it in one. It may be meant for each, or a sum."""
        first, last = self.source.merges.get(index, (0, 0))
        if first > self.header_row:
            letters = column_letters(index)
            raise UnreadableFileError(
                f"{self.name}, row {first}: {label} is merged from {letters}{first} to {letters}{last}, so the rows "
                "below the first have no value. Unmerge the cells of this column, and give each row its own."
            )

    def kept(self) -> "Grid":
        """For going through more than once. A workbook or JSON costs far more to parse than to keep."""
        if self.source.separator:
            return self
        return replace(self, source=replace(self.source, read=Spool(self.source.read()).__iter__))


def _sheets(member: Member, head: bytes, wanted: str | None) -> list[Source]:
    from submit.tables.formats import xls, xlsx  # their libraries are slow to import, and most tables are text

    book = xlsx.Workbook(member) if head.startswith(ZIP) else xls.Workbook(member)
    names = [name for name in book.sheets if wanted is None or name.strip().casefold() == wanted.strip().casefold()]
    if wanted is not None and not names:
        raise UnreadableFileError(
            f"{member.name} has no sheet {quote(wanted)}. Choose {listing(map(quote, book.sheets))}."
        )
    merges: dict[str, Merges] = {name: {} for name in names}
    return [
        Source(functools.partial(book.rows, name, merges[name]), name, book.sheets[name], merges=merges[name])
        for name in names
    ]


def _sources(member: Member, stated: Conventions) -> list[Source]:
    head = member.head()
    if head.startswith((*ZIP, _XLS)):
        return _sheets(member, head, stated.sheet)
    for mark, what in _FOREIGN.items():
        if head.startswith(mark):
            raise UnreadableFileError(f"{member.name} is {what}. Give the table as CSV, xlsx, xls or JSON.")
    if member.is_xml:
        raise UnreadableFileError(f"{member.name} is XML or HTML. Give the table as CSV, xlsx, xls or JSON.")
    # An archive that explodes meets its limit here, and not after millions of empty lines.
    collections.deque(itertools.islice(member.pieces(), 128), maxlen=0)
    encoding = stated.encoding
    if is_json(member, encoding):
        read = functools.partial(json_rows, member, encoding, json_headers(member, encoding))
        return [Source(read, separator="")]
    lines = functools.partial(text_lines, member, encoding)
    return [
        Source(functools.partial(delimited_rows, member, encoding, separator), separator=separator, lines=lines)
        for separator in separators(member, encoding)
    ]


def any_headers(cells: list[str]) -> int:
    """The score for a caller that knows no headers: how many cells are words."""
    return len({cell for cell in cells if not isinstance(cell, Number) and any(map(str.isalpha, cell[:80]))})


def _best_row(name: str, source: Source, score: Score, failures: list[UnreadableFileError]) -> Grid | None:
    best = None
    try:
        for number, cells in itertools.islice(source.read(), limits.TITLE_ROWS + 1):
            filled = sum(1 for cell in cells if tidy(cell))
            points = score(cells) if filled else 0
            if filled and (best is None or points > best.score):
                best = Grid(name, source, number, cells, points)
            if number == 0 or (score is not any_headers and points >= max(_SURE, filled / 2)):
                break
    except UnreadableFileError as failure:  # it may only be the wrong separator
        if source.separator is None:
            raise
        failures.append(failure)
    return best


def _one_sheet(found: list[Grid], score: Score) -> Grid:
    """Reports on a second sheet must not be passed over in silence."""
    best = max(found, key=lambda grid: grid.score)
    sure = [grid for grid in found if grid.score >= min(_SURE, max(best.score, 1))]
    tables = [grid for grid in sure if next(grid.rows(), None)]
    tables = [grid for grid in tables if grid.source.visible] or tables
    if len(tables) > 1 and score is not any_headers:
        names = listing((quote(grid.source.sheet or "") for grid in tables), "and")
        raise UnreadableFileError(
            f"{best.name} has tables on the sheets {names}. Name one with --sheet, or save each as a file."
        )
    best = max(tables, key=lambda grid: grid.score, default=best)
    wide = [grid for grid in found if len(grid.headers) >= max(_SURE, 0.75 * len(best.headers))]
    others = [grid for grid in wide if grid is not best and (grid not in sure or next(grid.rows(), None))]
    return replace(best, passed_over=tuple(others))


def open_grid(member: Member, score: Score = any_headers, stated: Conventions | None = None) -> Grid:
    """The best header among the first rows. If its score is 0, it is merely the first row."""
    failures: list[UnreadableFileError] = []
    sources = _sources(member, stated or Conventions())
    found = [grid for source in sources if (grid := _best_row(member.name, source, score, failures))]
    if not found:
        raise failures[0] if failures else UnreadableFileError(f"{member.name} is empty.")
    if found[0].source.separator is None:
        return _one_sheet(found, score)
    best = max(found, key=lambda grid: (grid.score, len(grid.headers)))
    if best.score < 2 and best.source.separator and _NAMED_JSON(member.name):
        raise UnreadableFileError(f"{member.name} is not a table in JSON: it must start with [ or {{ and its rows.")
    if failures and best.score < 2:
        raise failures[0]
    return best
