"""One pass over a whole table before any row is used.

It settles each column's conventions and the width of a row. It also meets any damage further down, so a
file that cannot be read is refused before the first of its reports is recorded or sent.
"""

import itertools
from collections import Counter
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field

from submit.tables.formats.batches import batches, row_size
from submit.tables.formats.cells import NumberedRow, tidy
from submit.tables.formats.conventions import Evidence

Watch = Callable[[Sequence[Sequence[str]]], object]
"""Is shown all the rows, some at a time and by column."""


@dataclass
class Survey:
    numbers: dict[int, Evidence]
    dates: dict[int, Evidence]
    rows: int = 0
    widths: Counter[int] = field(default_factory=Counter)
    padded: bool = False
    """Some row ends in an empty cell, so the program that wrote the file does not leave those out."""
    unheaded: set[int] = field(default_factory=set)
    """Columns that have values and no header."""
    last_width: int = 0
    last_row: int = 0
    last_spans_lines: bool = False

    def has_a_row_a_line(self, header_row: int) -> bool:
        """Whether each line from the header to the last row is one whole row."""
        return self.last_row == header_row + self.rows and not self.last_spans_lines

    def allowed_widths(self, headers: list[str]) -> range:
        """For a delimited file, where one separator too many or too few shifts every cell after it."""
        needed = max((index + 1 for index, header in enumerate(headers) if tidy(header)), default=0)
        usual = next(iter(self.widths.most_common(1)), (needed, 0))[0]
        width = len(headers) if len(headers) in self.widths or usual < needed else usual
        if width > len(headers) and max(self.unheaded, default=0) >= len(headers):
            width = len(headers)
        short = sum(rows for cells, rows in self.widths.items() if cells < width)
        return range(0 if short > 1 and not self.padded else width, width + 1)


def _without_words(cells: Iterable[str]) -> Iterable[str]:
    return [cell for cell in cells if not cell[:1].isalpha()]


def survey(
    rows: Iterable[NumberedRow],
    headers: list[str],
    numbers: Iterable[int] | None,
    dates: Mapping[int, Sequence[str]],
    watch: Watch | None = None,
) -> Survey:
    """`dates` gives each such column's formats, if any are stated. With `numbers` None, any column may be either."""
    if numbers is None:
        either = {index: Evidence() for index in range(len(headers))}
        found = Survey(either, either)
    else:
        found = Survey({at: Evidence() for at in numbers}, {at: Evidence(formats=one) for at, one in dates.items()})
    blank = [index for index, header in enumerate(headers) if not tidy(header)]
    likely = _without_words if numbers is None else iter
    for numbered in batches(rows, 200, row_size):
        batch = [cells for _, cells in numbered]
        columns = list(itertools.zip_longest(*batch, fillvalue=""))
        columns += [()] * (len(headers) - len(columns))
        for index, evidence in found.numbers.items():
            evidence.see_numbers(likely(columns[index]))
        for index, evidence in found.dates.items():
            evidence.see_dates(likely(columns[index]))
        if watch:
            watch(columns)
        found.rows += len(batch)
        found.last_row, found.last_width = numbered[-1][0], len(batch[-1])
        found.last_spans_lines = not {"\r", "\n"}.isdisjoint("".join(batch[-1]))
        found.widths.update(map(len, batch))
        found.padded = found.padded or any(len(cells) <= len(headers) and not cells[-1] for cells in batch)
        spare = (*blank, *range(len(headers), len(columns)))
        found.unheaded.update(index for index in spare if tidy("".join(columns[index])))
    return found
