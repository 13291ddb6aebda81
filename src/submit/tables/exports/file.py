"""One file of an export: its header, what its name and titles say, and which lines are rows."""

import difflib
import functools
import itertools
from collections import deque
from collections.abc import Callable, Iterable, Iterator, Sequence
from collections.abc import Mapping as Dict
from dataclasses import replace
from datetime import date

from submit.catalogue import Field
from submit.catalogue.fields import Format
from submit.files.archives import Member
from submit.support.errors import UnreadableFileError
from submit.support.wording import listing, quote
from submit.tables.cells import Style
from submit.tables.exports.cells import Cell, Origin
from submit.tables.exports.targets import Formulas
from submit.tables.formats.cells import NumberedRow, tidy
from submit.tables.formats.conventions import Conventions, Evidence, settle_dates
from submit.tables.formats.rows import Grid
from submit.tables.formats.survey import Survey
from submit.tables.headers import NOTE, clean
from submit.tables.language.formulas import Facts, RowError
from submit.tables.mapping import Mapping, column_key
from submit.tables.reading import refuse_cut_off
from submit.tables.styles import Styles
from submit.tables.table import TypedTable, header_key
from submit.tables.total_rows import unstated_total

_A_RATE = Field("rate", "rate", (Format("percent", digits=11, scale=10),), "decimal")
_REMEMBERED = 500
_OWN_FORM = 'For a form of your own, give the mapping a date_format, like "%m%d%Y".'
REPEATED_TITLE = "a title again"


def header_score(wanted: Iterable[str]) -> Callable[[list[str]], int]:
    keys = set(map(header_key, wanted)) - {""}
    return lambda cells: len(keys.intersection(map(header_key, cells)))


class ExportFile:
    def __init__(self, member: Member, grid: Grid, mapping: Mapping, formulas: Formulas, stated: Conventions) -> None:
        grid.refuse_broken_headers()
        self.member, self.grid, self.mapping, self.formulas, self.stated = (
            member,
            grid.kept(),
            mapping,
            formulas,
            stated,
        )
        self.name = member.name
        self.headers = [clean(header) for header in grid.headers]
        self._titles = [row for row in grid.titles() if any(map(tidy, row[1]))]
        self._title_cells = [list(filter(None, map(tidy, cells))) for _, cells in self._titles]
        self._title_starts = {cells[0] for cells in self._title_cells}
        self.own_style = Style(dates=settle_dates(Evidence(), stated))
        self._unsettled = replace(self.own_style, mark=stated.decimal_mark)
        self._origins: dict[int, Origin] = {}
        self.widths = range(1 << 30)
        self.facts: Facts = self._captured()
        """Those of the whole file."""
        self._refuse_rows_above()
        self._total_columns = self.places(formulas.of_totals - formulas.captured) if formulas.is_total else {}

    def refusal(self, text: str, row: int | None = None) -> UnreadableFileError:
        return UnreadableFileError(f"{self.name}{f', row {row}' if row else ''}: {text}")

    def find(self, name: str) -> int | None:
        """A header matches in any case and, failing that, with any punctuation."""
        for key in (column_key, header_key):
            found = [index for index, header in enumerate(self.headers) if key(name) and key(header) == key(name)]
            found = [index for index in found if self.headers[index].startswith(NOTE) == name.startswith(NOTE)]
            if len(found) > 1:
                raise self.refusal(f"{len(found)} columns are headed {quote(name)}. Keep one.", self.grid.header_row)
            if found or name[:1].isdigit():
                return found[0] if found else None
        return None

    def places(self, names: Iterable[str]) -> dict[str, int]:
        found = {name: self.find(name) for name in sorted(names)}
        if missing := [name for name, place in found.items() if place is None]:
            likely = difflib.get_close_matches(missing[0], self.headers, n=1)
            raise self.refusal(
                f"{self.mapping.name} reads a column {listing(map(quote, missing), 'and')}, which the file does not "
                f"have. {f'It has {quote(likely[0])}. ' if likely else ''}Put the column back, or change the mapping.",
                self.grid.header_row,
            )
        return {name: place for name, place in found.items() if place is not None}

    def loose(self, text: str, where: str) -> Cell:
        """Text that no column vouches for."""
        return Cell.of(text, Origin(self.name, where, self._unsettled, self._unsettled))

    def _captured(self) -> Facts:
        found: list[tuple[str, dict[str, str]]] = []
        if pattern := self.formulas.file_name:
            if (holes := pattern.in_name(self.name)) is None:
                raise self.refusal(f"its name is not like {quote(pattern.text)}, the file_name of {self.mapping.name}.")
            found.append(("the file's name", holes))
        for title in self.formulas.titles:
            lines = [(row, holes) for row, cells in self._titles if (holes := title.in_title(cells)) is not None]
            if not lines:
                raise self.refusal(
                    f"no line above the headers is like {quote(title.text)}, a title of {self.mapping.name}."
                )
            found += [(f"the title in row {row}", holes) for row, holes in lines]
        facts: Facts = {}
        for where, holes in found:
            for name, text in holes.items():
                value = self.day_of(self.loose(text, where)).isoformat() if name == "day" else self.loose(text, where)
                if facts.setdefault(name, value) != value:
                    raise self.refusal(
                        f"{where} gives the {name} {value}, and not {facts[name]} as before. Export it again."
                    )
        return facts

    def day_of(self, text: str, row: int | None = None) -> date:
        cell = text if isinstance(text, Cell) else self.loose(text, "day")
        try:
            return cell.day()
        except RowError as error:
            raise self.refusal(
                f"the day in {quote(cell.origin.header)} cannot be read. {error} {_OWN_FORM}", row
            ) from None

    def _refuse_rows_above(self) -> None:
        """Sorting a sheet can move its header down among the rows, which would then pass for titles."""
        below = min(
            (sum(map(bool, cells)) for _, cells in itertools.islice(self.grid.rows(), 3)), default=len(self.headers)
        )
        for (number, cells), filled in zip(self._titles, self._title_cells, strict=True):
            is_title = any(title.in_title(cells) is not None for title in self.formulas.titles)
            figures = sum(cell[:1].isdigit() for cell in filled)
            if not is_title and figures > 1 and len(filled) >= max(0.75 * below, 0.4 * len(self.headers)):
                raise self.refusal(
                    f"this looks like a row, but stands above the headers in row {self.grid.header_row}. Move the "
                    "headers to the top, or name the line under titles in the mapping.",
                    number,
                )

    def total_in(self, cells: list[str]) -> dict[str, str] | None:
        """If this is a total's row, what stands in the holes of its pattern."""
        formulas = self.formulas
        if formulas.total_line:
            return formulas.total_line.in_line(cells)
        if formulas.is_total is None:
            return None
        texts = {name: tidy(cells[at]) for name, at in self._total_columns.items() if at < len(cells)}
        try:
            return {} if formulas.is_total(texts) else None
        except RowError:
            return None

    def rule_for_line(self, cells: list[str]) -> str | None:
        """Why a line is no row at all, as a page's heading is not."""
        starts_so = tidy(cells[0] or next(filter(None, cells))) in self._title_starts
        if starts_so and list(filter(None, map(tidy, cells))) in self._title_cells:
            return REPEATED_TITLE
        for name, pattern in self.formulas.lines_left_out.items():
            if pattern.in_line(cells) is not None:
                return name
        return None

    @functools.cached_property
    def other_lines(self) -> dict[int, str | None]:
        """By number, each line that is no row, with the rule that leaves it out. A total has none."""
        found: dict[int, str | None] = {}
        if self.mapping.total or self._titles or self.formulas.lines_left_out:
            for number, cells in self.grid.rows():
                if self.total_in(cells) is not None:
                    found[number] = None
                elif rule := self.rule_for_line(cells):
                    found[number] = rule
        return found

    def rows(self) -> Iterator[NumberedRow]:
        others = self.other_lines
        return (row for row in self.grid.rows() if row[0] not in others)

    def settle(
        self, used: Iterable[int], numbers: Iterable[int], dates: Dict[int, Sequence[str]], own: Conventions
    ) -> None:
        """Goes through the file for how these columns are written. `own` is what is stated for this file alone."""
        others, read = self.other_lines, self.grid.source.read
        source = replace(self.grid.source, read=lambda: (row for row in read() if row[0] not in others))
        formats = {index: tuple(own_formats) or self.stated.date_formats for index, own_formats in dates.items()}
        table = TypedTable(replace(self.grid, source=source), self.stated, {}, numbers=list(numbers), dates=formats)
        styles = Styles(table, own)
        for index in used:
            self.grid.refuse_merged(index, quote(self.headers[index]))
            self._origins[index] = Origin(self.name, self.headers[index], styles.of(index), styles.of(index, _A_RATE))
        if table.separator:
            self.widths = table.widths
            if not self.mapping.total:
                self._refuse_cut_off(table.survey)

    def _refuse_cut_off(self, survey: Survey) -> None:
        """A total's row is short too, and often has no line end."""
        try:
            refuse_cut_off(self.member, self.stated.encoding, survey, self.widths)
        except UnreadableFileError:
            [(number, cells)] = deque(self.grid.rows(), maxlen=1)
            if as_a_total := unstated_total(cells, len(self.headers)):
                raise self.refusal(f"{as_a_total} If it is none, the file is cut off.", number) from None
            raise

    def cell(self, index: int, cells: list[str], row: int | None = None) -> Cell:
        return Cell.of(cells[index] if index < len(cells) else "", self._origins[index], row)

    def loader(self, places: Dict[str, int]) -> Callable[[list[str]], Facts]:
        """A function from a row's cells to its facts. The same firms, codes and dates fill many rows."""
        columns: list[tuple[str, int, Origin, dict[str, Cell]]] = [
            (name, index, self._origins[index], {}) for name, index in places.items()
        ]
        width = len(self.headers)

        def load(cells: list[str]) -> Facts:
            facts = self.facts.copy()
            if len(cells) < width:
                cells = cells + [""] * (width - len(cells))
            for name, index, origin, known in columns:
                if raw := cells[index]:
                    cell = known.get(raw)
                    if cell is None or type(cell.raw) is not type(raw):  # a workbook's number differs from its text
                        if len(known) > _REMEMBERED:
                            known.clear()
                        cell = known[raw] = Cell.of(raw, origin)
                    facts[name] = cell
            return facts

        return load
