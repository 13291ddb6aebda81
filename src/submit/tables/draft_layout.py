"""What a draft of a mapping can tell of a file's layout: its conventions, its day and its total."""

import json
import re
from collections import deque
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

from submit.files.archives import Member, only_member
from submit.tables.exports.patterns import DAY
from submit.tables.formats.cells import CellError, tidy
from submit.tables.formats.conventions import Conventions, Evidence, looks_continental
from submit.tables.formats.dates import DAY_FIRST, DateStyle, read_local_day
from submit.tables.formats.rows import any_headers, open_grid
from submit.tables.headers import clean
from submit.tables.identifiers import printable
from submit.tables.locating import read_heading
from submit.tables.mapping import Mapping
from submit.tables.total_rows import looks_like_a_total

_A_DAY = re.compile(rf"(?<![0-9])(?:{DAY})(?![0-9])").finditer

_COUNT = re.compile(r"(?<![0-9.,])[0-9]+(?![0-9.,])")


def quoted(text: str) -> str:
    """As a TOML string, which JSON's are too."""
    return json.dumps(printable(text), ensure_ascii=False).replace("\x7f", "\\u007f")


def is_day(text: str) -> bool:
    try:
        read_local_day(text.replace("_", "-"), DateStyle(DAY_FIRST, short_years=True))
    except CellError:
        return False
    return True


def _with_day(text: str) -> str | None:
    """As a pattern, if it holds one day. Other digits may be a time or a page."""
    days = [match for match in _A_DAY(text) if is_day(match[0])]
    if len(days) != 1 or "{" in text or "}" in text:
        return None
    before, after = (re.sub(r"[0-9][0-9:]*", "*", part) for part in (text[: days[0].start()], text[days[0].end() :]))
    return f"{before}{{day}}{after}" if (before + after).count("*") < 4 else None


class Sample:
    """A file's headers, its first rows, and the lines around its rows."""

    def __init__(self, source: Member | Path, stated: Conventions) -> None:
        self.stated, self.grid = stated, open_grid(only_member(source), any_headers, stated)
        self.name = Path(self.grid.name).name.removesuffix(".gz")
        self.heading = read_heading(self.grid, Mapping(), rows=1_000)
        last = deque(enumerate(self.grid.rows()), maxlen=1)
        self.total: list[str] = []
        """The lines of its `[total]`."""
        if last and (total := self._total(last[0][1][1], last[0][0])):
            self.total = ["[total]  # a file that does not end in it, or does not fit it, is refused", *total]
            rows = [cells for cells in self.heading.sample if cells != last[0][1][1]]
            self.heading = replace(self.heading, sample=rows)

    def _total(self, cells: list[str], rows: int) -> list[str]:
        filled = {index: tidy(cell) for index, cell in enumerate(cells) if tidy(cell)}
        first, line = min(filled), " ".join(filled.values())
        if not looks_like_a_total(cells, len(self.grid.headers)) or "{" in line:
            return []
        counts = [match for match in _COUNT.finditer(line) if match[0].lstrip("0") == str(rows)]
        if len(counts) == 1 == len(re.findall("[0-9]+", line)):
            return [f"line = {quoted(_COUNT.sub('{rows}', line))}"]
        if len(filled) == 1 or max(filled) >= len(self.grid.headers):
            return [f"# line = {quoted(re.sub('[0-9][0-9.,]*', '{rows}', line, count=1))}  # but there are {rows} rows"]
        headers = {index: quoted(clean(self.grid.headers[index])) for index in filled}
        return [
            f"when = {{ {headers.pop(first)} = {quoted(re.sub('[0-9].*', '*', filled[first]))} }}",
            f"# sums = [{', '.join(headers.values())}]  # those whose sum stands in that row",
        ]

    def opening(self) -> Iterator[str]:
        yield f"# A mapping for files like {quoted(self.name)}. Name it with --mapping."
        yield "# A line behind a # is a guess or a gap: check it, complete it and take the # away.\n"

    def day(self, column: str | None) -> Iterator[str]:
        """Where the export says which day it is of. `column` is one that seems to."""
        lines = (" ".join(filter(None, map(tidy, cells))) for _, cells in self.grid.titles())
        titles, name = list(filter(None, map(_with_day, lines))), _with_day(self.name)
        if column:
            yield f"day = {quoted(f'{{[{column}]}}')}  # the day that the export is of"
        elif titles:
            yield f"# titles = [{quoted(titles[0])}]  # if that is the day that it is of, and not when it was printed"
        elif name:
            yield f"# file_name = {quoted(name)}  # if that is the day that it is of, and not when it was written"
        elif packed := re.search(r"(?<![0-9])[0-3][0-9][0-3][0-9](20)?[0-9]{2}(?![0-9])", self.name):
            yield f"# file_name = {quoted(self.name.replace(packed[0], '{day}'))}  # if that is the day that it is of"
            year = "%Y" if packed[1] else "%y"
            yield f'# date_format = ""  # how to read {packed[0]}: "%m%d{year}" or "%d%m{year}"'
        else:
            yield '# file_name = "deals_{day}.csv"  # nothing seems to give its day: add it, or give --date each time'

    def conventions(self, types: dict[int, str]) -> Iterator[str]:
        """`types` are those of the columns that will be read."""
        seen, stated = Evidence(), self.stated
        for index, kind in types.items():
            if kind != "text":
                (seen.see_numbers if kind == "decimal" else seen.see_dates)(self.heading.values(index))
        usual_mark = "," if looks_continental([seen], self.grid.source.separator) else "."
        for key, given, shown, usual, remark in (
            ("timezone", stated.timezone, set(), "Europe/Berlin", "of times that give none"),
            ("date_order", stated.date_order, seen.orders, "dmy", "dmy or mdy: how to read 03/04/2026"),
            ("decimal_mark", stated.decimal_mark, seen.marks, usual_mark, "how to read 1,234 and 1.234"),
        ):
            sure = given or len(shown) == 1
            yield f"{'' if sure else '# '}{key} = {quoted(given or min(shown, default=usual))}  # {remark}"
        yield from (f"{key} = {quoted(value)}" for key in ("sheet", "encoding") if (value := getattr(stated, key)))
