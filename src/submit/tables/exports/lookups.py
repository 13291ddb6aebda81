"""Look-ups in another file: `{ISIN:securities.Issuer}`."""

import functools
from collections.abc import Mapping as Dict
from datetime import date

from submit.model.finding import Finding
from submit.model.table_findings import MISALIGNED
from submit.support.wording import listing, quote
from submit.tables.exports.cells import Cell
from submit.tables.exports.file import ExportFile
from submit.tables.exports.rows import Account
from submit.tables.exports.shelf import Shelf
from submit.tables.formats.conventions import Conventions
from submit.tables.language.filters import Filter
from submit.tables.language.formulas import Compiler, RowError, Table, UnlistedError
from submit.tables.layout import misaligned

ANOTHER_DAY = "another day"
_REMEMBERED = 2_000


class FileLookup:
    """It learns which columns are wanted as the formulas are compiled, and is filled after that."""

    def __init__(self, name: str) -> None:
        self.name = name
        self.wanted: set[str] = set()
        self.missing = False
        """Its file has not come, and is not optional."""
        self._files: list[tuple[ExportFile, dict[str, int]]] = []
        """Each with the places of the wanted columns."""
        self._rows = Shelf[tuple[int, int, list[str]]]()
        """Each with its file's place in that list, and its own number."""
        self._rows_of = functools.lru_cache(_REMEMBERED)(self._rows.get)

    def fill(self, file: ExportFile, own: Conventions, day: date | None, account: Account) -> list[Finding]:
        formulas, findings = file.formulas, []
        keys, places = file.places(formulas.compiler.reads - formulas.captured - {"day"}), file.places(self.wanted)
        used = {*keys.values(), *places.values()}
        patterns = {file.find(name): formats for name, formats in file.mapping.date_formats.items()}
        file.settle(used, used, {index: patterns.get(index, ()) for index in used}, own)
        self._files.append((file, places))
        load = file.loader(keys)
        account[file.name].left_out.update(filter(None, file.other_lines.values()))
        for number, cells in file.rows():
            facts, fault = load(cells), None
            try:
                rule = next((name for name, applies in formulas.left_out.items() if applies(facts)), None)
                if formulas.day and day and file.day_of(formulas.day(facts), number) != day:
                    rule = ANOTHER_DAY
                key = formulas.key(facts) if formulas.key and not rule else ""
            except RowError as error:
                rule, key, fault = None, "", Finding("TABLE-FORMULA", str(error), "error", file.name, number)
            if len(cells) not in file.widths:
                fault = Finding(MISALIGNED, misaligned(cells, file.widths), "error", file.name, number)
            if fault:
                findings.append(fault)
                account.enter(file.name, failed=True)
            elif rule or not key:
                account[file.name].left_out[rule or "no key"] += 1
            else:
                self._rows.add((key.casefold(),), (len(self._files) - 1, number, cells))
                account.enter(file.name, failed=False)
        self._rows_of.cache_clear()
        return findings

    def column(self, asking: str, column: str, optional: bool) -> Filter:
        self.wanted.add(column)

        def lookup(text: str) -> str:
            rows = [(*self._files[at], row, cells) for at, row, cells in self._rows_of((text.casefold(),))]
            if not rows and (self.missing or not optional):
                files = listing(file.name for file, _ in self._files)
                where = files or f"[files.{self.name}], whose file has not come"
                raise UnlistedError(
                    asking, f"The {asking} {quote(text)} is not in {where}. Correct it, or add it there."
                )
            found: list[Cell] = [file.cell(places[column], cells, row) for file, places, row, cells in rows]
            if len(set(found)) > 1:
                given = listing((f"{quote(one)} in row {one.row}" for one in found[:5]), "and")
                raise UnlistedError(
                    asking, f"{found[0].origin.file} gives {quote(text)} the {column} {given}. Keep one."
                )
            return found[0] if found else ""

        return lookup


class FileCompiler(Compiler):
    def __init__(self, tables: Dict[str, Table], files: Dict[str, FileLookup]) -> None:
        super().__init__(tables)
        self._files = files

    def conversion(self, name: str, through: str) -> Filter:
        file, _, column = through.removesuffix("?").partition(".")
        if file not in self._files:
            return super().conversion(name, through)
        if not column:
            raise ValueError(f"name the column to take from [files.{file}], like {file}.COLUMN")
        return self._files[file].column(name, column, through.endswith("?"))
