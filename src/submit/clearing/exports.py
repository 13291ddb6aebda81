"""Find a clearing house's exports, and read them under the profile's column names and types.

A column that the profile does not know is passed over, unless its header is a regulatory field's.
"""

import functools
import re
import sys
from collections.abc import Iterable, Iterator
from difflib import get_close_matches
from pathlib import Path

from submit.catalogue import Field
from submit.catalogue.identifiers import LEI
from submit.clearing.fix import Capture, read_captures
from submit.clearing.profile import Profile
from submit.clearing.profile_file import Words
from submit.clearing.rows import EXPORT, ExportRow
from submit.files.archives import only_member
from submit.model.parties import Register as Parties
from submit.model.values import render_value
from submit.parties.columns import COLUMNS as PARTY_COLUMNS
from submit.parties.reading import read_parties
from submit.support.errors import UnreadableFileError
from submit.support.wording import listing, quote
from submit.tables.formats.cells import CellError
from submit.tables.formats.conventions import Conventions
from submit.tables.language.formulas import plain
from submit.tables.table import Column, Record, TypedTable, header_key, read_table, read_values

STANDING = ("parties", "accounts", "instruments")
"""The exports that lie beside the day folders."""
_TABLE_ENDINGS = (".csv", ".tsv", ".xlsx", ".xls", ".json", ".csv.gz", ".zip")
_NUMBERED = re.compile(r"([1-4]\.[0-9]+(?:\.kind|\.currency)?)(?:\s|\Z)").match


class Exports:
    def __init__(self, profile: Profile, encoding: str | None = None) -> None:
        """`encoding` holds unless the profile states one."""
        self._profile, self._file = profile, profile.file
        self._daily = [export for export in self._file.columns if export not in STANDING]
        stated = self._file.conventions
        self._conventions = Conventions(
            decimal_mark=stated.decimal_mark,
            date_order=stated.date_order,
            timezone=self._file.house.timezone.key,
            encoding=stated.encoding or encoding,
        )
        self._words = {
            column: {theirs.casefold(): ours for theirs, ours in words.items()}
            for column, words in self._file.words.items()
        }

    def standing(self, folder: Path, export: str) -> list[ExportRow]:
        if not self.paths(folder, export):
            raise UnreadableFileError(f"{folder} has no {self._name(export)}. It belongs beside the day folders.")
        return self._read(folder, export)

    def parties(self, folder: Path, configured: Parties | None) -> tuple[Parties, list[ExportRow]]:
        """The folder's own register, or else the configured one; and what its rows give beyond a register's columns."""
        paths = self.paths(folder, "parties")
        if len(paths) > 1:
            raise UnreadableFileError(f"{folder} has both {paths[0].name} and {paths[1].name}. Keep one.")
        if paths:
            parties = read_parties(paths[0], self._conventions, self._file.headers.get("parties"), self._party_word)
        elif configured:
            parties = configured
        else:
            raise UnreadableFileError(
                f"{folder} has no {self._file.files.get('parties', 'parties.csv')}. It belongs beside the day "
                "folders, unless the configuration names a register of parties."
            )
        return parties, list(self._table(parties.file, "parties"))

    def _party_word(self, column: str, text: str) -> str:
        default = self._file.defaults.get("parties", {}).get(column, "")
        return self._words.get(column, {}).get(text.casefold(), text) or default

    def day(self, folder: Path) -> dict[str, list[ExportRow]]:
        """An export that is not there has no rows."""
        if not any(self.paths(folder, export) for export in self._daily):
            names = [self._name(export) for export in self._daily]
            raise UnreadableFileError(f"{folder} holds no export. Expected are {listing(names, 'and')}.")
        self._refuse_overlooked(folder)
        rows = {export: self._read(folder, export) for export in self._daily}
        for export in ("margins", "corporate_actions"):  # their rows add up, and have nothing that names them
            _refuse_repeats(rows.get(export, ()))
        return rows

    def _refuse_overlooked(self, folder: Path) -> None:
        """An export under another file name would pass for a day without its rows."""
        paths = {export: self.paths(folder, export) for export in self._daily}
        absent = [export for export in self._daily if not paths[export]]
        for path in sorted(set(folder.iterdir()).difference(*paths.values())):
            name = path.name.lower()
            if name.endswith((*_TABLE_ENDINGS, ".fix")) and not name.startswith((".", "~$")):
                close = get_close_matches(name.partition(".")[0], absent, 1, 0.8)
                for export in close or {"trades"}.intersection(absent):
                    raise UnreadableFileError(
                        f"{path} is not read, and the day has no {self._name(export)}. If it has the {export}, "
                        f"rename it. If not, move it away, or add a {self._name(export)} with only its header."
                    )
                is_ours = self._file.name.lower() in name  # a table that was written here
                for export in (one for one in self._daily if one in name and not is_ours):
                    raise UnreadableFileError(
                        f"{path} is not read. If it has more {export}, add its rows to {self._name(export)}. "
                        "Either way, move it away."
                    )

    def _name(self, export: str) -> str:
        return self._file.files.get(export, f"{export}.csv")

    def paths(self, folder: Path, export: str) -> list[Path]:
        if export in self._file.files:
            return sorted(folder.glob(self._file.files[export]))
        tables = [path for ending in _TABLE_ENDINGS if (path := folder / (export + ending)).is_file()]
        if len(tables) > 1:
            raise UnreadableFileError(f"{folder} has both {tables[0].name} and {tables[1].name}. Keep one.")
        return tables + list(folder.glob(f"{export}.fix"))

    def _read(self, folder: Path, export: str) -> list[ExportRow]:
        return [
            row
            for path in self.paths(folder, export)
            for row in (self._log(path, export) if path.suffix == ".fix" else self._table(path, export))
        ]

    def _log(self, path: Path, export: str) -> Iterator[ExportRow]:
        if export != "trades" or not self._file.fix:
            raise UnreadableFileError(f"{path}: the profile {self._file.name} reads no {export} from FIX messages.")
        columns = [self._column(name, name, kind) for name, kind in self._file.columns[export].items()]
        for capture in read_captures(only_member(path), self._file.fix, self._conventions.encoding):
            yield self._row(capture, export, columns)

    def _table(self, path: Path, export: str) -> Iterator[ExportRow]:
        headers = self._file.headers.get(export, {})
        columns = [
            self._column(name, headers.get(name, name), kind) for name, kind in self._file.columns[export].items()
        ]
        table = read_table(
            path,
            required=[headers.get(name, name) for name in self._required(export)],
            known=[*(column.header for column in columns), *(PARTY_COLUMNS if export == "parties" else ())],
            conventions=self._conventions,
        )
        wanted = [column.header for column in columns]
        columns = [column for column in columns if table.has(column.header)]
        columns += self._field_columns(table, headers, {header_key(column.header) for column in columns})
        if export != "parties":  # the register says so itself
            _refuse_misspelt(table, wanted, [*(column.header for column in columns), *self._file.passed_over])
        for record in table:
            if any(cell.strip() for cell in record.cells):
                yield self._row(record, export, columns)

    def _required(self, export: str) -> list[str]:
        if export == "parties":  # only those that an account names need be complete
            return []
        return [name for name in self._file.required.get(export, ()) if name not in self._file.defaults.get(export, {})]

    def _field_columns(self, table: TypedTable, headers: dict[str, str], taken: set[str]) -> Iterator[Column]:
        """A bare name is not enough to mean a field: `Price` or `Level` may be anything in an export."""
        fields = self._profile.fields
        renamed = {header_key(header): key for key, header in headers.items() if key in fields}
        for header in table.headers:
            numbered = _NUMBERED(header)
            key = renamed.get(header_key(header)) or (numbered[1] if numbered else None)
            if key is None or (header_key(header) in taken and header_key(header) not in renamed):
                continue
            if key not in fields:
                raise UnreadableFileError(f"{table.name} has a column {quote(header)}, but there is no field {key}.")
            yield self._column(key, header, _kind(fields[key]), bool(fields[key].group))

    def _row(self, record: Record | Capture, export: str, columns: list[Column]) -> ExportRow:
        row = ExportRow(record.file, record.row, dict(self._file.defaults.get(export, {})))
        values, faults = read_values(record, columns)
        for name, text in values.items():
            # Every trade is kept, since a later row may replace it, and most of its cells are another's too.
            (row.supplied if name in self._profile.fields else row.facts)[name] = sys.intern(text)
        row.faults += [row.finding(EXPORT, f"{fault} The row is not used.") for fault in faults]
        if uti := row.supplied.pop(self._profile.trade_message.roles.uti or "", None):
            row.facts["uti"] = uti  # later reports on the trade must carry it too
        if not row.faults and (blank := [name for name in self._required(export) if not row[name]]):
            row.faults.append(row.finding(EXPORT, f"The row has no {listing(blank)}, and is not used."))
        return row

    def _column(self, name: str, header: str, kind: Words, repeats: bool = False) -> Column:
        return Column(name, header, functools.partial(self._cell, name, kind, repeats))

    def _cell(self, name: str, kind: Words, repeats: bool, record: Record | Capture, header: str) -> str:
        if repeats and "|" in record.text(header):  # judged with the finished report
            return record.text(header)
        if kind in ("decimal", "positive", "whole"):
            return _number(record, header, kind)
        if kind == "datetime":
            moment = record.timestamp(header)
            return render_value(moment.replace(microsecond=0)) if moment else ""
        if kind in ("date", "bool"):
            value = record.date(header) if kind == "date" else record.flag(header)
            return "" if value is None else render_value(value)
        text = record.identifier(header)
        text = self._words.get(name, {}).get(text.casefold(), text)
        if text and kind == "lei" and (problem := LEI.problem(text)):
            raise CellError(EXPORT, problem)
        return _word(text, kind) if text and isinstance(kind, list) else text


def _refuse_misspelt(table: TypedTable, wanted: list[str], others: list[str]) -> None:
    """Other columns are passed over, but a misspelt `replaces` would make an amendment a second trade."""
    for header, meant in table.misspelt(wanted, others):
        raise UnreadableFileError(
            f"{table.name} has a column {quote(header)}. If it means {meant}, rename it. "
            f"If not, add passed_over = [{quote(header)}] to your profile."
        )


def _kind(field: Field) -> str:
    """Times of day stay as they are written, and are judged with the finished report."""
    return "text" if field.type == "time" else field.type


def _number(record: Record | Capture, header: str, kind: Words) -> str:
    number = record.number(header)
    if number is None:
        return ""
    if kind == "positive" and number <= 0:
        raise CellError(EXPORT, f"{quote(record.text(header))} must be above zero.")
    if kind == "whole" and (number < 0 or number != int(number)):
        raise CellError(EXPORT, f"{quote(record.text(header))} must be a whole number, and not negative.")
    return plain(number)


def _word(text: str, words: list[str]) -> str:
    for word in words:
        if word.casefold() == text.casefold():
            return word
    raise CellError(EXPORT, f"{quote(text)} is not {listing(words)}.")


def _refuse_repeats(rows: Iterable[ExportRow]) -> None:
    seen: dict[object, ExportRow] = {}
    for row in rows:
        first = seen.setdefault((frozenset(row.facts.items()), frozenset(row.supplied.items())), row)
        if first is not row:
            text = f"This row is just like row {first.number}, and would count twice. Delete one, or make them one row."
            row.faults.append(row.finding(EXPORT, text))
