"""Open a table of reports, however it was saved or typed: the schema is a message's fields.

It gives the same reports as a clean table would, or says what is in doubt and what settles it. A fault of the
whole file raises UnreadableFileError here, before any row is handed out.
"""

import dataclasses
import functools
import itertools
import re
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from submit.catalogue import Field, Message, load_message
from submit.files.archives import Member, only_member
from submit.files.text import ends_inside_a_line
from submit.model.finding import Finding
from submit.model.report import Report
from submit.support.errors import ConfigError, UnreadableFileError
from submit.support.wording import count, quote
from submit.tables.cells import CellReader, Style, is_rate
from submit.tables.columns import Heading, assign_columns, tell_message
from submit.tables.formats.batches import batches, row_size
from submit.tables.formats.cells import CellError, NumberedRow, column_letters
from submit.tables.formats.conventions import (
    Conventions,
)
from submit.tables.formats.dates import DateStyle
from submit.tables.formats.numbers import COMMA, POINT
from submit.tables.formats.rows import ReadRows
from submit.tables.formats.survey import Survey
from submit.tables.layout import FieldColumn, Layout
from submit.tables.locating import find_table, read_heading, refuse_reports_above, refuse_reports_on_other_sheets
from submit.tables.mapping import Mapping
from submit.tables.options import TableOptions
from submit.tables.skimming import skimmer
from submit.tables.styles import Styles
from submit.tables.table import TypedTable

__all__ = ["ReportTable", "TableOptions", "open_table"]

_DOTTED = re.compile(r"-?[1-9][0-9]{0,2}\.[0-9]{3}").fullmatch


@dataclass(frozen=True)
class ReportTable:
    layout: Layout
    findings: list[Finding]
    """Warnings about the file as a whole."""
    typed: TypedTable

    @property
    def row_count(self) -> int:
        return self.typed.survey.rows

    @property
    def message(self) -> Message:
        return self.layout.message

    @property
    def headers(self) -> list[str]:
        """As typed, in the positions of the rows' cells."""
        return self.typed.grid.headers

    def rows(self) -> Iterator[NumberedRow]:
        return self.typed.rows()

    def parts(self, most: int) -> Iterator[tuple[int, ReadRows]]:
        """The rows in parts that any process can read, each with its length.

        Where lines are rows they go as they are, since a line is much quicker to pass on than its cells.
        """
        grid, found = self.typed.grid, self.typed.survey
        if grid.source.lines and found.has_a_row_a_line(grid.header_row):
            return grid.lines_in_parts(found.rows, most)
        return ((len(rows), functools.partial(list, rows)) for rows in batches(self.rows(), most, row_size))

    def reports(self) -> Iterator[tuple[Report, list[Finding]]]:
        return itertools.starmap(self.layout.report, self.rows())


def read_constant(mapping: Mapping, field: Field, text: str, stated: Conventions) -> Any:
    try:
        if field.type == "decimal" and COMMA in text:
            raise CellError("TABLE-NUMBER", f"{quote(text)} has a comma. Write it like -1234.56.")
        if field.type == "decimal" and stated.decimal_mark == COMMA and not is_rate(field) and _DOTTED(text):
            raise CellError(
                "TABLE-AMBIGUOUS",
                f"{quote(text)} reads two ways beside decimal commas. Write {text.replace(POINT, '')} or {text}0.",
            )
        return CellReader(field, Style(dates=DateStyle(stated.date_order, zone=stated.zone))).read(
            text, lambda *_: None
        )
    except CellError as error:
        raise ConfigError(f"{mapping.name}: the constant for {field.label}: {error}") from None


def _constants(mapping: Mapping, message: Message, stated: Conventions) -> Iterator[tuple[str, Any]]:
    for name, text in mapping.constants.items():
        field = message.fields[mapping.key(message, name)]
        if (value := read_constant(mapping, field, text, stated)) is not None:
            yield field.key, value


def _remarks(heading: Heading, layout: Layout, found: Survey) -> Iterator[Finding]:
    for index in sorted(found.unheaded):
        if index < layout.widths[-1]:
            text = f"Column {column_letters(index)} has values but no header, and is not reported. Give it a header."
            yield heading.warning("TABLE-UNKNOWN-COLUMN", text)
    if not found.rows:
        yield heading.warning("TABLE-EMPTY", "The table has headers but no rows.")


def _date_columns(
    fills: list[tuple[int, str]], message: Message, mapping: Mapping, stated: Conventions
) -> dict[int, tuple[str, ...]]:
    """Each with its formats. A column that fills several fields is read one way for all."""
    own = mapping.by_key(message, mapping.date_formats)
    columns: dict[int, tuple[str, ...]] = {}
    for index, key in fills:
        if message.fields[key].type in ("date", "datetime", "time"):
            columns[index] = (*columns.get(index, ()), *own.get(key, ()))
    return {index: formats or stated.date_formats for index, formats in columns.items()}


def refuse_cut_off(member: Member, encoding: str | None, found: Survey, widths: range) -> None:
    """An error on the last row alone would hide that the rows after it are lost."""
    if found.rows and found.last_width < widths.start and ends_inside_a_line(member, encoding):
        raise UnreadableFileError(
            f"{member.name} is cut off: its last row has {count(found.last_width, 'cell')} and not {widths[-1]}, and "
            "no line end. Copy or export it again. If the file is whole, complete that row or remove it."
        )


def wanted_message(message: Message | None, mapping: Mapping) -> Message | None:
    if message and mapping.message not in (None, *(one.name for one in message.lineage)):
        raise ConfigError(f"{mapping.name} is a mapping for {mapping.message}, not for {message.name}.")
    return message or (load_message(mapping.message) if mapping.message else None)


def open_table(
    source: Member | Path, message: Message | None = None, options: TableOptions | None = None
) -> ReportTable:
    """With no message given, it is told from the headers."""
    member, options = only_member(source).held(), options or TableOptions()
    mapping = options.mapping_for(member.name)
    if mapping.makes_deals or not mapping.renames_only:
        raise ConfigError(
            f"{mapping.name} does more than rename columns, and this command takes one row for each report. "
            "Give it a table of fields."
        )
    for_this_file = options.stated.over(mapping.conventions)
    stated = for_this_file.over(options.configured)
    grid = find_table(member, mapping, stated)
    heading = read_heading(grid, mapping)
    message = tell_message(heading, wanted_message(message, mapping))
    if options.on_message:
        options.on_message(message)
    fills, findings = assign_columns(heading, message)
    refuse_reports_above(grid, message, fills)
    refuse_reports_on_other_sheets(grid, heading, message, fills)
    constants = tuple(_constants(mapping, message, stated))
    words = {key: tuple(one.items()) for key, one in mapping.by_key(message, mapping.values).items()}

    table = TypedTable(
        grid,
        stated,
        {index: message.fields[key].label for index, key in fills},
        numbers=[index for index, key in fills if message.fields[key].type == "decimal"],
        dates=_date_columns(fills, message, mapping, stated),
        watch=options.on_names and skimmer(message, fills, words, dict(constants), options.on_names),
    )
    found, styles = table.survey, Styles(table, for_this_file)
    columns = (
        FieldColumn(
            index, key, dataclasses.replace(styles.of(index, message.fields[key]), translations=words.get(key, ()))
        )
        for index, key in fills
    )
    layout = Layout(message, member.name, tuple(columns), constants)
    if grid.source.separator:
        layout = dataclasses.replace(layout, widths=table.widths)
        refuse_cut_off(member, stated.encoding, found, layout.widths)
    return ReportTable(layout, [*findings, *_remarks(heading, layout, found)], table)
