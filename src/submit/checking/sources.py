"""Reports from a table, from XML or from a program, in batches that any process can read."""

import functools
import io
import itertools
from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import date
from pathlib import Path
from typing import Any, NamedTuple

from submit.catalogue import Message
from submit.files.archives import Member, members
from submit.iso20022.reading import XmlFile, read_fragments
from submit.model.deal_findings import LEFT_OUT
from submit.model.finding import Finding
from submit.model.keys import TradeKey
from submit.model.lifecycle import fingerprint
from submit.model.report import Report
from submit.support.errors import UnreadableFileError
from submit.support.wording import count
from submit.tables.exports.kinds import is_deal_table
from submit.tables.formats.batches import batches
from submit.tables.formats.conventions import find_zone
from submit.tables.formats.rows import ReadRows
from submit.tables.language.formulas import Table
from submit.tables.layout import Layout
from submit.tables.reading import TableOptions, open_table

ROWS_IN_A_BATCH = 500
_SMALL = 1 << 16
_NONE: Mapping[str, str] = {}


class MadeReport(NamedTuple):
    """A report that has been read or made. Its `file` and `row` say where it came from."""

    report: Report
    findings: Sequence[Finding] = ()
    columns: Mapping[str, str] = {}
    """The user's own column for each field, which a finding on that field then names."""
    notes: Mapping[str, str] = {}
    """A table's cells under the headers that start with #."""
    stands_in: bool = False
    """It only names a deal from which no report can be made, so its own findings are all that is worth telling."""
    standing: Collection[str] = ()
    """The fields that its row has left to the register of parties, and that a recipe has filled."""


class Run(NamedTuple):
    """Reports of one message that follow one another, and few enough for one batch."""

    message: Message
    length: int
    read: Callable[[], Iterable[MadeReport]]


Trace = tuple[str, str, int | None, bytes]
"""A report's message, file, row and fingerprint."""


@dataclass(frozen=True)
class InMemory:
    """Reports that a program has made. They are checked and recorded like the rows of a file of this name."""

    name: str
    reports: Collection[MadeReport]
    findings: Sequence[Finding] = ()
    """About the whole."""

    def __str__(self) -> str:
        return self.name

    def runs(self) -> Iterator[Run]:
        for message, run in itertools.groupby(self.reports, lambda made: made.report.message):
            for batch in batches(run, ROWS_IN_A_BATCH, lambda made: 0):
                yield Run(message, len(batch), functools.partial(list, batch))

    def traces(self) -> Iterator[Trace]:
        return ((one.message.name, one.file, one.row, fingerprint(one)) for one, *_ in self.reports)

    @property
    def shares_rows(self) -> bool:
        seen = defaultdict[str, bytearray](bytearray)  # a byte for each row, since there may be a million
        for _, file, row, _ in self.traces():
            rows, place = seen[file], 0 if row is None else row + 1
            rows.extend(bytes(max(0, place + 1 - len(rows))))
            if rows[place]:
                return True
            rows[place] = True
        return False


Source = Path | InMemory


@dataclass(frozen=True)
class UnreadBatch:
    message: Message
    name: str
    start: int = 0
    """How many of the file's reports come before these."""
    read: Callable[[], Iterable[MadeReport]] = list
    findings: list[Finding] = field(default_factory=list)
    """About the file as a whole."""
    validated: bool = False
    """Reading it puts the reports before the schema, as they stand in the file."""


class PastDeals(NamedTuple):
    """What a ledger can tell a deal table."""

    retired_utis: Callable[[], Collection[str]] = set
    reported_terms: Callable[[str], Sequence[Report]] = lambda uti: ()
    book: Callable[[tuple[bytes, bytes], str | None, str], str | None] = lambda marks, uti, name: None
    """Takes a deal that gives both sides, and names the other party's booking of it, if there is one."""
    tried_terms: Callable[[str], Sequence[Report]] = lambda uti: ()
    """With the NEWTs that have failed, whether or not they have been repaired, and with ends and waiting events."""
    opened_on: Callable[[TradeKey, date], date | None] = lambda key, day: None
    """The day of the NEWT that stood on a day."""
    has_held_rows: Callable[[], bool] = bool
    terminated_on: Callable[[str], date | None] = lambda uti: None
    failed_newts: Callable[[], Collection[str]] = set
    open_on_both_sides: Callable[[], Mapping[str, set[str]]] = dict
    holds: bool = False
    """Whether a row with errors is going to be held."""


ReadAs = Callable[[Message | None], Iterator[UnreadBatch]]
"""Reads one file as this message, or as the one that it seems to be."""
ReadDeals = Callable[[Member, Sequence[Path]], Iterator[UnreadBatch]]
"""Takes a deal table, and the folders in which its companions may be."""


def read_batches(
    source: Source,
    message: Message | None,
    options: TableOptions,
    read_deals: ReadDeals | None = None,
    registers: Callable[[], dict[str, Table]] = dict,
    by_regime: Callable[[ReadAs], Iterator[UnreadBatch]] | None = None,
) -> Iterator[UnreadBatch]:
    """A file may turn out unreadable at its very end, so act on its reports only after the last batch."""
    if isinstance(source, InMemory):
        yield from _made_batches(source, message)
        return

    def read_fields(member: Member, wanted: Message | None) -> Iterator[UnreadBatch]:
        if member.is_xml:
            return _xml_batches(member, wanted, options)
        if options.mapping_for(member.name).renames_only:
            return _table_batches(member, wanted, options)
        return _mapped_batches(member, wanted, options, registers(), source.parent)

    for member in map(_read_once_if_small, members(source)):
        if read_deals and not member.is_xml and is_deal_table(member, options):
            yield from (_of_message(batch, message) for batch in read_deals(member, [source.parent]))
        elif by_regime and not message:
            yield from by_regime(functools.partial(read_fields, member))
        else:
            yield from read_fields(member, message)


def shares_rows(source: Source, options: TableOptions) -> bool:
    """Whether one row may give several reports, as a deal does that has two sides."""
    if isinstance(source, InMemory):
        return source.shares_rows
    return any(is_deal_table(member, options) or options.mapping_for(member.name).files for member in members(source))


def _of_message(batch: UnreadBatch, wanted: Message | None) -> UnreadBatch:
    if wanted and wanted.regime != batch.message.regime and batch.read is not list:
        raise UnreadableFileError(f"{batch.name} gives {batch.message.name} reports, not {wanted.name}.")
    return batch


def _read_once_if_small(member: Member) -> Member:
    """Finding a table's separator, headers and conventions takes many passes."""
    head = member.head(_SMALL)
    return replace(member, open=functools.partial(io.BytesIO, head)) if len(head) < _SMALL else member


def _made_batches(source: InMemory, wanted: Message | None) -> Iterator[UnreadBatch]:
    if not source.reports:
        raise UnreadableFileError(" ".join([f"{source} holds no reports.", *(one.message for one in source.findings)]))
    start = 0
    for message, length, read in source.runs():
        if wanted and wanted is not message:
            raise UnreadableFileError(f"{source} holds {message.name} reports, not {wanted.name}.")
        yield UnreadBatch(message, source.name, start, read)
        start += length
    yield UnreadBatch(message, source.name, findings=list(source.findings))


def _xml_batches(member: Member, message: Message | None, options: TableOptions) -> Iterator[UnreadBatch]:
    # The firm's zone is for its tables. A system that writes XML and leaves out the Z may well mean UTC.
    zone = options.stated.timezone or options.mapping_for(member.name).conventions.timezone
    with member.open() as stream:
        file = XmlFile(stream, member.name, [message] if message else ())
        if message and message is not file.message:
            raise UnreadableFileError(f"{member.name} holds {file.message.name} reports, not {message.name}.")
        read = functools.partial(_read_xml, file.message, member.name, find_zone(zone) if zone else None)
        for batch in _cut(
            file.message, member.name, batches(file, ROWS_IN_A_BATCH, lambda report: len(report[1])), read
        ):
            yield replace(batch, validated=True)
        yield UnreadBatch(file.message, member.name, findings=file.findings)


def _read_xml(message: Message, name: str, zone: Any, fragments: list[tuple[int, bytes]]) -> list[MadeReport]:
    return [MadeReport(*read) for read in read_fragments(message, name, fragments, zone=zone)]


def _table_batches(member: Member, message: Message | None, options: TableOptions) -> Iterator[UnreadBatch]:
    table = open_table(member, message, options)
    noted = {header.strip(): at for at, header in enumerate(table.headers) if header.lstrip().startswith("#")}
    start = 0
    for length, rows in table.parts(ROWS_IN_A_BATCH):
        yield UnreadBatch(table.message, member.name, start, functools.partial(_read_rows, table.layout, noted, rows))
        start += length
    yield UnreadBatch(table.message, member.name, findings=list(table.findings))


def _mapped_batches(
    member: Member, wanted: Message | None, options: TableOptions, registers: dict[str, Table], folder: Path
) -> Iterator[UnreadBatch]:
    """A table of fields whose mapping does more than rename columns."""
    from submit.tables.exports.reading import open_export
    from submit.tables.exports.reports import report_of

    export = open_export(member, None, options, message=wanted, registers=registers, folders=[folder])
    message = export.message
    assert message is not None
    # A finding of the mapping's own names its column already.
    made = (MadeReport(*report_of(row, message), {} if row.failed else row.columns, row.notes) for row in export.rows())
    yield from _cut(message, member.name, batches(made, ROWS_IN_A_BATCH, lambda made: 0), list)
    left_out = [
        Finding(LEFT_OUT, f"{count(rows, 'row')} left out: {rule}.", "warning", file)
        for file, account in export.account.items()
        for rule, rows in account.left_out.items()
    ]
    yield UnreadBatch(message, member.name, findings=[*export.findings, *left_out])


def _read_rows(layout: Layout, noted: dict[str, int], rows: ReadRows) -> Iterator[MadeReport]:
    for number, cells in rows():
        report, findings = layout.report(number, cells)
        notes = {header: cells[at].strip() for header, at in noted.items() if at < len(cells)} if noted else _NONE
        yield MadeReport(report, findings, _NONE, notes)


def _cut(
    message: Message, name: str, cut: Iterable[list[Any]], read: Callable[[Any], Iterable[MadeReport]]
) -> Iterator[UnreadBatch]:
    start = 0
    for batch in cut:
        yield UnreadBatch(message, name, start, functools.partial(read, batch))
        start += len(batch)
