"""Open an export. A fault of a whole file raises UnreadableFileError here, before any row is handed out."""

import dataclasses
from collections.abc import Iterator, Sequence
from collections.abc import Mapping as Dict
from datetime import date
from pathlib import Path

from submit.catalogue import Field, Message
from submit.files.archives import Member, only_member
from submit.model.finding import Finding
from submit.model.values import render_cell
from submit.support.errors import ConfigError
from submit.support.wording import quote
from submit.tables.columns import tell_message
from submit.tables.exports.binding import bind
from submit.tables.exports.companions import find_companions
from submit.tables.exports.errors import ControlTotalError, MissingCompanionError
from submit.tables.exports.file import ExportFile, header_score
from submit.tables.exports.joining import Joining
from submit.tables.exports.lookups import FileCompiler, FileLookup
from submit.tables.exports.mapper import Mapper
from submit.tables.exports.merging import MERGE
from submit.tables.exports.rows import Account, MappedRow
from submit.tables.exports.shelf import Key
from submit.tables.exports.targets import Formulas, Targets
from submit.tables.exports.totals import check_totals, find_day
from submit.tables.formats.conventions import Conventions
from submit.tables.formats.rows import open_grid
from submit.tables.language.formulas import RowError, Table
from submit.tables.locating import find_table, read_heading
from submit.tables.mapping import Companion, Mapping, column_key
from submit.tables.options import TableOptions
from submit.tables.reading import wanted_message


def open_export(
    source: Member | Path,
    columns: Dict[str, Field] | None,
    options: TableOptions,
    *,
    message: Message | None = None,
    registers: Dict[str, Table] | None = None,
    day: date | None = None,
    folders: Sequence[Path] = (),
    extra: Dict[str, Field] | None = None,
    without_missing: bool = False,
    confirm: bool = False,
) -> "Export":
    """`columns` are those of a deal table. With None, the rows are a message's fields and the `extra` columns.

    `registers` are tables for look-ups, and `day` is the one that the user has stated. Companions are looked for
    beside the file, in the `folders`, and beside the mapping. `without_missing` goes on though some have not come:
    each is then an error, and so is every row that needs it. `confirm` goes on past a failed control total.
    """
    member = only_member(source).held()
    mapping = options.mapping_for(member.name)
    beside = source.parent if isinstance(source, Path) else Path(member.name).parent
    export = Export(member, mapping, options, {**(registers or {}), **mapping.tables}, confirm)
    export.open(columns, message, extra or {}, day)
    export.open_companions([beside, *folders, *options.folders, Path(mapping.name).parent], without_missing)
    return export


class Export:
    message: Message | None
    """None for deals."""
    day: date | None
    controlled: bool
    """It has passed a control total."""

    def __init__(
        self, member: Member, mapping: Mapping, options: TableOptions, tables: Dict[str, Table], confirm: bool
    ) -> None:
        self.name, self.mapping, self.snapshot = member.name, mapping, mapping.snapshot or None
        self.companions: list[Path] = []
        self.missing: list[str] = []
        self.absent: list[str] = []
        """The optional further files that give rows of their own, and have not come."""
        self.findings: list[Finding] = []
        self.account = Account()
        """These two are about whole files, and complete once the rows have been gone through."""
        self.stray_keys: set[str] = set()
        """So are these: the deal numbers and other keys that only a joined file has, or a row that is left out."""
        self._member, self._options, self._confirm = member, options, confirm
        self._lookups = {name: FileLookup(name) for name, one in mapping.files.items() if one.key}
        self._further: list[Mapper] = []
        self._joined: list[tuple[Key, Mapper]] = []
        self._incomplete: list[str] = []
        try:
            self._formulas = Formulas(mapping, FileCompiler(tables, self._lookups))
            self._of_companions = {
                name: Formulas(one.mapping, FileCompiler(tables, {} if one.key else self._lookups), one.key)
                for name, one in mapping.files.items()
            }
        except ValueError as error:
            raise ConfigError(f"{mapping.name}: {error}.") from None

    def _own(self, mapping: Mapping) -> Conventions:
        """A companion is written as the export is, unless the mapping says otherwise."""
        own = self._options.stated.over(self.mapping.conventions)
        return own if mapping is self.mapping else mapping.conventions.over(dataclasses.replace(own, sheet=None))

    def _file(
        self, member: Member, mapping: Mapping, formulas: Formulas, wanted: Sequence[str], fields: bool
    ) -> ExportFile:
        stated = self._own(mapping).over(self._options.configured)
        read = formulas.compiler.reads - formulas.captured - set(mapping.named)
        if fields:
            columns = dict.fromkeys(map(column_key, read), ()) | mapping.columns
            grid = find_table(member, dataclasses.replace(mapping, columns=columns), stated)
        else:
            grid = open_grid(member, header_score([*read, *mapping.columns, *wanted]), stated)
        file = ExportFile(member, grid, mapping, formulas, stated)
        if grid.passed_over:
            own, other = (quote(one.source.sheet or "") for one in (grid, grid.passed_over[0]))
            raise file.refusal(
                f"the sheet {other} may hold rows too. To read only {own}, give it as sheet in the mapping."
            )
        return file

    def open(
        self, columns: Dict[str, Field] | None, message: Message | None, extra: Dict[str, Field], day: date | None
    ) -> None:
        mapping = self.mapping
        file = self._file(self._member, mapping, self._formulas, list(columns or ()), columns is None)
        if columns is None:
            given = dict.fromkeys(mapping.named, "")
            heading = read_heading(file.grid, dataclasses.replace(mapping, constants=given))
            message = tell_message(heading, wanted_message(message, mapping))
            self._targets = Targets({**message.fields, **extra}, message)
        else:
            self._targets = Targets(columns)
        self.message, self.day = self._targets.message, day
        self._main, self.controlled = self._mapper(file, {})

    def _mapper(self, file: ExportFile, shared: dict[str, str]) -> tuple[Mapper, bool]:
        binding = bind(file, self._targets, self._own(file.mapping), ["day", *shared])
        if (day := find_day(file)) and day != (self.day or day):
            raise file.refusal(f"it is of {day}, and {self.day} is wanted. Give that day's file.")
        self.day = self.day or day
        controlled = self._controlled(file)
        if self.day:
            file.facts = shared | file.facts | {"day": self.day.isoformat()}
        elif "day" in file.formulas.compiler.reads and "day" not in binding.places and next(file.rows(), None):
            raise file.refusal(f"{file.mapping.name} reads the day. Say where it is with file_name, titles or day.")
        else:
            file.facts = shared | file.facts
        self.findings += binding.findings
        return Mapper(file, self._targets, binding), controlled

    def _controlled(self, file: ExportFile) -> bool:
        try:
            return check_totals(file)
        except ControlTotalError as error:
            if self._confirm:
                return False
            error.snapshot, error.day = self.snapshot, self.day
            raise

    def open_companions(self, folders: Sequence[Path], without_missing: bool) -> None:
        main = self._main.file
        if self.day is None and next(main.rows(), None) is None:
            return  # with no rows there may be no day to find them by
        found = {
            name: find_companions(one, main.facts, folders, self.mapping.name)
            for name, one in self.mapping.files.items()
        }
        self.missing = [one for _, missing in found.values() for one in missing]
        if self.missing and not without_missing:
            raise MissingCompanionError(self.name, self.missing)
        for name, (paths, missing) in found.items():
            companion = self.mapping.files[name]
            self.companions += paths
            if companion.names and not (paths or missing or companion.join or companion.key):
                self.absent.append(name)
            for member in [only_member(path).held() for path in paths] if companion.names else [self._sheet(companion)]:
                self._open_companion(name, companion, member)
            if missing:
                self.findings.append(Finding(MERGE, str(MissingCompanionError(self.name, missing)), "error", self.name))
                self._incomplete += missing if companion.join and self._gives_terms(companion) else []
                if companion.key:
                    self._lookups[name].missing = True

    def _gives_terms(self, companion: Companion) -> bool:
        """A deal is still itself without its lines of collateral or its value."""
        others = set(companion.mapping.named) - {*companion.join, "value", "value_currency", "valued_at"}
        return not companion.mapping.named or not all(map(self._targets.line_of, others))

    def _sheet(self, companion: Companion) -> Member:
        return dataclasses.replace(self._member, name=f"{self.name} [{companion.mapping.conventions.sheet}]")

    def _open_companion(self, name: str, companion: Companion, member: Member) -> None:
        formulas, mapping = self._of_companions[name], companion.mapping
        if companion.key:
            file = self._file(member, mapping, formulas, list(self._lookups[name].wanted), False)
            self.findings += self._lookups[name].fill(file, self._own(mapping), self.day, self.account)
            self._controlled(file)
            return
        file = self._file(member, mapping, formulas, list(self._targets.fields), self.message is not None)
        mapper, _ = self._mapper(file, {key: text for key, text in self._main.file.facts.items() if key != "rows"})
        if companion.join:
            self._joined.append((tuple(self._targets.key(mapping, one, set()) for one in companion.join), mapper))
        else:
            self._further.append(mapper)

    def answer(self, kind: str, deal_id: str, row: MappedRow | None = None) -> str:
        """The mapping's standing answer to a question about a deal. Blank if a person must answer."""
        if row and kind in row.answers:
            return row.answers[kind]
        formula, reads = self._formulas.answers.get(kind, (None, set()))
        if formula and reads <= {"deal_id", "day"}:
            try:
                return str(formula({"deal_id": deal_id, "day": render_cell(self.day)}))
            except RowError:
                return ""
        return ""

    def rows(self) -> Iterator[MappedRow]:
        """To be gone through once. Rows that may be merged come after the others of their file."""
        self.account = Account({self.name: self.account[self.name], **self.account})
        joining = Joining(self._targets, self.account, self._joined, self._incomplete)
        yield from joining.rows(self._main)
        self.findings += joining.strays(self.name)
        self.stray_keys = joining.stray_keys
        for mapper in self._further:
            yield from Joining(self._targets, self.account).rows(mapper)
        if not self.account[self.name].rows:
            self.findings.append(Finding("TABLE-EMPTY", "The table has headers but no rows.", "warning", self.name))
