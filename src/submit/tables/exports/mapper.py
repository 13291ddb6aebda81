"""From the rows of one file to mapped rows: columns, then words, constants and defaults, then `[[values]]`."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from submit.catalogue import Field
from submit.model.finding import Finding
from submit.model.table_findings import MISALIGNED
from submit.model.values import render_cell
from submit.support.wording import quote
from submit.tables.exports.binding import Binding
from submit.tables.exports.cells import Cell, UnreadCellError, ValueReader
from submit.tables.exports.file import ExportFile
from submit.tables.exports.rows import Account, MappedRow
from submit.tables.exports.targets import Targets, is_field_number
from submit.tables.formats.batches import batches, row_size
from submit.tables.formats.cells import CellError, NumberedRow, refuse_sheet_error
from submit.tables.identifiers import printable
from submit.tables.language.formulas import Facts, RowError, UnlistedError
from submit.tables.layout import misaligned, second_look
from submit.tables.mapping import column_key
from submit.tables.reading import read_constant
from submit.tables.total_rows import unstated_total

FORMULA = "TABLE-FORMULA"
_AT_ONCE = 200
_OWN_NUMBERS = ("deal_id", "replaces")
"""These go to no repository, and a workbook nearly always holds them as numbers."""


@dataclass(slots=True)
class Part:
    """A row, with what is needed to merge it with others."""

    row: MappedRow
    facts: Facts
    cells: list[str]
    standing: frozenset[str]
    """The names that only a constant or a default gives, which make no line by themselves."""
    left_out: str | None = None


class Mapper:
    def __init__(self, file: ExportFile, targets: Targets, binding: Binding) -> None:
        self.file, self._targets, self._binding = file, targets, binding
        mapping, read = file.mapping, file.formulas.compiler.reads
        self._load = file.loader(binding.places)
        self._constants, self._defaults = (
            {(key := targets.key(mapping, name, read)): self._constant(key, text) for name, text in section.items()}
            for section in (mapping.constants, mapping.defaults)
        )
        self._words = {targets.key(mapping, name, read): words for name, words in mapping.values.items()}
        self._standing = frozenset({*self._constants, *self._defaults} - binding.places.keys() - binding.steps.written)
        given = [
            key for key in dict.fromkeys((*binding.places, *self._constants, *self._defaults)) if key in binding.given
        ]
        given += sorted(binding.steps.written - set(given))
        self._readers = [
            (key, targets.fields[key], ValueReader(targets.fields[key], file.own_style))
            for key in given
            if key in targets.fields
        ]
        self._lines = {key: kind for key, _, _ in self._readers if (kind := targets.line_of(key))}
        if message := targets.message:
            self._kept = [key for key, field, _ in self._readers if second_look(message, field, file.own_style)]
        else:
            self._kept = list(filter(is_field_number, given))
        self._in_formulas = [name for name in binding.places if name in read and name not in binding.given]
        answers = file.formulas.answers.items()
        self._answers = [(kind, formula) for kind, (formula, reads) in answers if not reads <= {"deal_id", "day"}]
        self._notes = {header: at for at, header in enumerate(file.headers) if header.startswith("#")}
        self._columns: dict[tuple[int, ...], dict[str, str]] = {}

    def _constant(self, key: str, text: str) -> str:
        if key not in self._targets.fields:
            return text
        value = read_constant(self.file.mapping, self._targets.fields[key], text, self.file.stated)
        return "" if value is None else render_cell(value)

    def parts(self, account: Account) -> Iterator[Part]:
        """Those that a rule leaves out are counted here, and are among them only for their joined rows' sake."""
        file = self.file
        account[file.name].left_out.update(filter(None, file.other_lines.values()))
        for batch in batches(file.rows(), _AT_ONCE, row_size):
            for part in self._parts(batch):
                if part.left_out:
                    account[file.name].left_out[part.left_out] += 1
                yield part

    def _parts(self, rows: Sequence[NumberedRow]) -> list[Part]:
        """Each step runs over all the rows, so that its code stays in the processor's cache."""
        loaded = [self._load(cells) for _, cells in rows]
        errors: list[list[RowError]] = [[] for _ in rows]
        parts = list(map(self._worked_out, rows, loaded, errors))
        self._read([(part.facts, part.row) for part in parts])
        for part, its_errors in zip(parts, errors, strict=True):
            self._conclude(part, its_errors)
        return parts

    def _finish(self, facts: Facts) -> None:
        for key, words in self._words.items():
            if type(text := facts.get(key)) is Cell:
                facts[key] = words.get(column_key(text), text)
        for key, text in self._defaults.items():
            if not facts.get(key):
                facts[key] = text

    def _worked_out(self, numbered: NumberedRow, facts: Facts, errors: list[RowError]) -> Part:
        formulas, (number, cells) = self.file.formulas, numbered
        facts.update(self._constants)
        self._finish(facts)
        left_out = None
        try:
            for name, applies in formulas.left_out.items():
                if applies(facts):
                    left_out = name
                    break
        except RowError as error:
            errors.append(error)
        applied = self._binding.steps.apply(facts, errors=errors)
        self._finish(facts)
        row = MappedRow({}, self.file.name, number, self._columns.get(applied) or self._name_columns(applied))
        return Part(row, facts, cells, self._standing, left_out)

    def _conclude(self, part: Part, errors: list[RowError]) -> None:
        row, facts, cells = part.row, part.facts, part.cells
        self._answer(facts, row, errors)
        if "#" in "".join(cells):
            errors += self._sheet_errors(facts)
        if errors or row.findings:
            told = [*(self._told(error, row) for error in errors), *row.findings]
            uti = row.values.get(self._targets.message.roles.uti or "" if self._targets.message else "uti")
            row.findings = list(dict.fromkeys(replace(finding, uti=uti) for finding in told))
        if len(cells) not in self.file.widths:
            row.findings, part.left_out = [row.finding(MISALIGNED, None, misaligned(cells, self.file.widths))], None
        elif not part.left_out and (text := unstated_total(cells, len(self.file.headers))):
            row.findings.insert(0, row.finding("TABLE-TOTAL", None, text, "warning"))
        if self._notes:
            row.notes = {header: cells[at].strip() for header, at in self._notes.items() if at < len(cells)}
        if self._lines:
            self._split_lines(row)

    def _sheet_errors(self, facts: Facts) -> Iterator[RowError]:
        """A formula might take #N/A for a word, or join it to other text."""
        for name in self._in_formulas:
            if type(cell := facts.get(name)) is Cell:
                try:
                    refuse_sheet_error(cell)
                except CellError as error:
                    yield UnreadCellError(cell, error)

    def _read(self, rows: Sequence[tuple[Facts, MappedRow]]) -> None:
        for key, field, reader in self._readers:
            for facts, row in rows:
                if text := facts.get(key):
                    if type(text) is Cell and text.read_as is field:
                        row.values[key] = text.canonical
                    elif value := (type(text) is str and reader.made.get(text)) or self._value(reader, text, row):
                        row.values[key] = value
        for key in self._kept:
            for facts, row in rows:
                if text := facts.get(key):
                    row.as_typed[key] = text

    def _value(self, reader: ValueReader, text: str, row: MappedRow) -> str:
        field = reader.field
        warnings: list[tuple[str, str]] = []
        try:
            value = reader.read(text, warnings)
        except CellError as error:
            row.unread[field.key] = printable(str(text))
            row.findings.append(self._on_cell(error.code, error.message, text, row, field))
            return ""
        if warnings and field.key not in _OWN_NUMBERS:
            row.findings += [replace(self._on_cell(*one, text, row, field), severity="warning") for one in warnings]
        return value

    def _on_cell(self, code: str, message: str, text: str, row: MappedRow, field: Field | None = None) -> Finding:
        key, name = (field.key, field.name if self._targets.message else None) if field else (None, None)
        column = row.columns.get(key or "") or (text.origin.header if type(text) is Cell else "")
        where = f" See the column {quote(column, 200)}." if column else f" See {self.file.mapping.name}."
        if type(text) is Cell and text.row:
            where = f" See the column {quote(text.origin.header)} of {text.origin.file}, row {text.row}."
        return Finding(code, message + where, "error", row.file, row.row, None, key, name, printable(str(text)))

    def _told(self, error: RowError, row: MappedRow) -> Finding:
        if isinstance(error, UnreadCellError):
            return self._on_cell(error.code, str(error), error.cell, row)
        column = row.columns.get(error.column) if isinstance(error, UnlistedError) else None
        where = f" See the column {quote(column, 200)}." if column else ""
        return Finding(FORMULA, printable(f"{error}{where}"), "error", row.file, row.row)

    def _answer(self, facts: Facts, row: MappedRow, errors: list[RowError]) -> None:
        for kind, formula in self._answers:
            try:
                row.answers[kind] = str(formula(facts))
            except RowError as error:
                errors.append(error)

    def _name_columns(self, applied: tuple[int, ...]) -> dict[str, str]:
        headers = {name: self.file.headers[index] for name, index in self._binding.places.items()}
        made = {
            name: " and ".join(dict.fromkeys(headers[one] for one in sources if one in headers))
            for name, sources in self._binding.steps.sources(applied).items()
        }
        columns = {name: header for name, header in (headers | made).items() if header}
        return self._columns.setdefault(applied, columns)

    def _split_lines(self, row: MappedRow) -> None:
        lines: dict[str, MappedRow] = {}
        real = set()
        for key, kind in self._lines.items():
            if key in row.values:
                if kind not in lines:
                    columns = {name.partition(".")[2]: row.columns[name] for name in self._lines if name in row.columns}
                    lines[kind] = MappedRow({}, row.file, row.row, columns)
                lines[kind].values[key.partition(".")[2]] = row.values.pop(key)
                if key not in self._standing:
                    real.add(kind)
        row.lines = {kind: [line] for kind, line in lines.items() if kind in real}
