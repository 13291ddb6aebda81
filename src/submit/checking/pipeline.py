"""Everything that can be said of a report by itself: fill, round, stamp, rules, XML, schema.

It needs no ledger and no earlier row, so it runs in as many processes as there are cores.
"""

from __future__ import annotations

import functools
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import date, datetime
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

from submit.catalogue import RECORD_ID, Message, load_message
from submit.checking.regimes import by_regime
from submit.checking.sources import MadeReport, PastDeals, Source, UnreadBatch, read_batches
from submit.files.archives import Member
from submit.iso20022.encoding import Encoded, encode
from submit.model.doubt import DEFAULT_LIMITS, Limits
from submit.model.finding import SCHEMA, Finding
from submit.model.lei_change import NONE
from submit.model.lifecycle import Event, is_dated_by_its_stamp, slim
from submit.model.parties import REGISTER
from submit.model.prices import settle_prices
from submit.model.report import Report
from submit.model.rounding import round_and_tell
from submit.model.table_findings import MISALIGNED
from submit.parties.filling import FORMER_LEI, NO_MANDATE, Filler, fillable
from submit.parties.jurisdiction import ELSEWHERE, Jurisdictions
from submit.parties.persons import UNDECLARED, declare_persons
from submit.parties.register import RegisterFile
from submit.reference.instruments import fill
from submit.reference.store import open_reference
from submit.rules.doubts.declaring import Setting, doubts_of, without
from submit.rules.doubts.sketch import Sketch, sketch_of
from submit.rules.engine import Context, check_report
from submit.rules.waivers import in_force, sort_out
from submit.support.errors import UnreadableFileError
from submit.support.pool import Meanwhile, is_large, ordered_map
from submit.support.wording import quote
from submit.tables.language.formulas import Table
from submit.tables.reading import TableOptions
from submit.tables.skimming import Names

if TYPE_CHECKING:
    from submit.config import Settings

OF_THE_REGISTER = (NO_MANDATE, FORMER_LEI, ELSEWHERE, UNDECLARED, REGISTER)
"""The errors that a change to the register of parties can end."""

Stamp = Callable[[Report, Context], Report]
"""Gives a report its reporting timestamp and record id. By default only blank ones are filled."""
Pack = Callable[[Report], Any]
"""Boils a report down to what the caller keeps, since whole reports are slow to pass between processes."""


@dataclass(frozen=True)
class Checks:
    """How reports are read and judged."""

    now: datetime
    rules: bool = True
    waivers: Mapping[str, str] = field(default_factory=dict)
    """The reason, by code."""
    reference: Path | None = None
    schemas: Mapping[str, Path] = field(default_factory=dict)
    message: Message | None = None
    tables: TableOptions = field(default_factory=TableOptions)
    parties: RegisterFile | None = None
    wants_xml: bool = True
    """If not, XML that the schema has passed is not written again only to be judged again."""
    recipes: Path | None = None
    """The folder of the firm's own."""
    limits: Limits = DEFAULT_LIMITS

    @classmethod
    def of(
        cls,
        settings: Settings | None,
        *,
        now: datetime,
        waive: Iterable[str] | None = None,
        rules: bool = True,
        message: str | None = None,
        tables: TableOptions | None = None,
    ) -> Checks:
        return cls(
            now,
            rules,
            in_force(waive or (), settings.waivers if settings else (), now.date()),
            settings.reference.dir if settings else Path("reference").absolute(),
            {str(name): path for name, path in settings.schemas.items()} if settings else {},
            load_message(message) if message else None,
            tables or TableOptions.of(settings),
            RegisterFile.of(settings),
            recipes=settings.recipes.dir if settings else None,
            limits=settings.doubts.limits if settings else DEFAULT_LIMITS,
        )

    def registers(self, day: date | None = None) -> dict[str, Table]:
        """What any mapping can look things up in."""
        from submit.recipes.sides import register_table

        return {"register": register_table(self.parties.read(), day or self.now.date())} if self.parties else {}

    def context(self) -> Context:
        lei_changes = self.parties.read().lei_changes.by(self.now.date()) if self.parties else NONE
        return Context(self.now, open_reference(self.reference), lei_changes)

    def completer(self, context: Context) -> Callable[[Report], tuple[Report, list[Finding]]]:
        """Fills blank fields from the reference data and the register of parties, and tells what those object to."""
        if not self.rules:
            return _as_it_is
        register, today = self.parties.read() if self.parties else None, self.now.date()
        fill_parties = Filler(register, self.parties.firm, context) if register and self.parties else _as_it_is
        jurisdictions = Jurisdictions(register, context.reference, today)

        def complete(report: Report) -> tuple[Report, list[Finding]]:
            report, on_products = fill(report, context.reference)
            report, on_parties = fill_parties(report)
            report, on_persons = declare_persons(report, register, today)
            report, on_prices = settle_prices(report)
            return report, jurisdictions.check(report) + on_parties + on_persons + on_products + on_prices

        return complete


def _as_it_is(report: Report) -> tuple[Report, list[Finding]]:
    return report, []


@dataclass(slots=True)
class Checked:
    event: Event
    packed: Any
    columns: Mapping[str, str]
    notes: Mapping[str, str]
    """These two are those of its `MadeReport`."""
    xml: bytes = b""
    """Empty if it is not wanted, or cannot be written."""
    findings: list[Finding] = field(default_factory=list)
    waived: list[Finding] = field(default_factory=list)
    sketch: Sketch | None = None
    given_stamp: datetime | None = None
    """The reporting timestamp that it came with, which is packed even if it cannot be sent."""
    blanks: Collection[str] = ()
    """The fields that it came without, and left to the register of parties or the reference data."""
    standing: Collection[str] = ()
    """That of its `MadeReport`."""

    def __reduce__(self) -> tuple[type[Checked], tuple[Any, ...]]:
        found = self.findings, self.waived, self.sketch, self.given_stamp, self.blanks, self.standing
        return Checked, (self.event, self.packed, self.columns, self.notes, self.xml, *found)

    @property
    def blocked(self) -> bool:
        return bool(self.findings) and any(finding.blocks for finding in self.findings)

    def add(self, findings: list[Finding], waivers: Mapping[str, str] | None = None) -> None:
        if findings:
            standing, waived = sort_out(findings, waivers) if waivers else (findings, [])
            self.findings += map(self._naming_its_column, standing)
            self.waived += waived

    def _naming_its_column(self, finding: Finding) -> Finding:
        column = self.columns.get(finding.field or "")
        return replace(finding, message=f"{finding.message} See the column {quote(column)}.") if column else finding


class Batch(NamedTuple):
    message: Message
    name: str
    """The file's, as findings give it."""
    reports: list[Checked]
    findings: list[Finding]
    """About the file as a whole. They come in the file's last batch."""


def check_reports(reports: Sequence[Report], checks: Checks, pack: Pack | None = None) -> list[Checked]:
    """Reports of one message, in this process."""
    if not reports:
        return []
    batch = UnreadBatch(reports[0].message, "", read=lambda: map(MadeReport, reports))
    return _check_batch(checks, None, pack, batch).reports


def check_sources(
    sources: Sequence[Source],
    checks: Checks,
    jobs: int | None,
    *,
    stamp: Stamp | None = None,
    pack: Pack | None = None,
    on_unreadable: Callable[[UnreadableFileError], None] | None = None,
    past_deals: PastDeals | None = None,
    on_names: Callable[[Names], object] | None = None,
) -> Iterator[Batch]:
    """In order, through one pool. With `on_unreadable`, a file that cannot be read does not stop the others.

    `stamp` and `pack` must be picklable.
    """
    read_deals = functools.partial(_deal_batches, checks, past_deals or PastDeals())
    sort = functools.partial(by_regime, checks.parties.read(), checks.now.date()) if checks.parties else None
    meanwhile = Meanwhile()
    get_ready = functools.cache(functools.partial(meanwhile.ask, functools.partial(warm_up, checks)))
    tables = replace(checks.tables, on_names=on_names, on_message=get_ready)

    def unread() -> Iterator[UnreadBatch]:
        for source in sources:
            try:
                yield from read_batches(source, checks.message, tables, read_deals, checks.registers, sort)
            except UnreadableFileError as error:
                if on_unreadable is None:
                    raise
                on_unreadable(error)

    large = is_large(source for source in sources if isinstance(source, Path))
    check = functools.partial(_check_batch, checks, stamp, pack)
    return ordered_map(check, unread(), jobs, large=large, meanwhile=meanwhile)


def warm_up(checks: Checks, message: Message) -> None:
    """The first report of a message has the rules and the schema loaded, and its mapping compiled."""
    check_reports([Report(message, {message.roles.action: next(iter(message.actions))})], checks)


def _deal_batches(checks: Checks, past: PastDeals, member: Member, folders: Sequence[Path]) -> Iterator[UnreadBatch]:
    from submit.checking.deals import deal_batches

    return deal_batches(checks, past, member, folders)


@functools.lru_cache(256)
def _shared(*keys: str) -> frozenset[str]:
    """One object for many rows, which is pickled once."""
    return frozenset(keys)


def _check_batch(checks: Checks, stamp: Stamp | None, pack: Pack | None, batch: UnreadBatch) -> Batch:
    """Each step runs over the whole batch, so that its code stays in the processor's cache."""
    context = checks.context()
    complete = checks.completer(context)
    read = list(batch.read())
    completed = [complete(made.report) for made in read]
    rounded = [round_and_tell(report) for report, _ in completed]
    if stamp:
        reports = [stamp(report, context) for report, _ in rounded]
    else:
        reports = [_stamp_blanks(report, checks, at) for at, (report, _) in enumerate(rounded, batch.start + 1)]
    given = [report.timestamp for report, _ in rounded]
    events = list(map(slim, reports))
    packed = list(map(pack, map(_as_given, reports, given))) if pack else [None] * len(reports)
    broken = [check_report(report, context) if checks.rules else [] for report in reports]
    checked, by_register = [], fillable(batch.message) if checks.parties and checks.rules else frozenset()
    for at, made in enumerate(read):
        checked.append(one := Checked(events[at], packed[at], made.columns, made.notes, given_stamp=given[at]))
        if by_register or completed[at][0] is not made.report:
            one.blanks = _shared(*(completed[at][0].values.keys() | by_register) - made.report.values.keys())
        one.standing = made.standing
        one.add([*made.findings, *completed[at][1], *rounded[at][1], *broken[at]], checks.waivers)
    for one, (xml, refusals) in zip(checked, _encode(reports, batch, checks), strict=True):
        one.xml = xml if xml and checks.wants_xml else b""
        if one.findings or refusals:
            one.add(_news(refusals, one.findings))
            # Whatever else is wrong with a misaligned row follows from that.
            one.findings = [finding for finding in one.findings if finding.code == MISALIGNED] or one.findings
    if checks.rules:
        _doubt(checked, reports, checks, context)
    for one, made in zip(checked, read, strict=True):
        if made.stands_in:
            one.findings, one.sketch = list(made.findings), None
    return Batch(batch.message, batch.name, checked, batch.findings)


def _as_given(report: Report, stamp: datetime | None) -> Report:
    return report.changed({report.message.roles.timestamp: stamp}) if stamp and stamp != report.timestamp else report


def _doubt(checked: list[Checked], reports: list[Report], checks: Checks, context: Context) -> None:
    setting = Setting(checks.limits, context.reference if context.reference.edition("upi") else None)
    judged = []
    for one, report in zip(checked, reports, strict=True):
        if one.findings or one.waived:
            if any(finding.code == MISALIGNED for finding in one.findings):
                continue
            report = without(report, [*one.findings, *one.waived])
        if found := doubts_of(report, setting):
            one.add(found, checks.waivers)
        judged.append((one, report))
    for one, report in judged:
        one.sketch = sketch_of(report)


def _encode(reports: list[Report], batch: UnreadBatch, checks: Checks) -> list[Encoded]:
    own_schema = checks.schemas.get(batch.message.name)
    # The schema passes some values that we cannot read, such as a year that Python's dates lack.
    passed = batch.validated and not (checks.wants_xml or own_schema or any(report.unread for report in reports))
    return [Encoded(b"", [])] * len(reports) if passed or not reports else encode(reports, own_schema)


def _news(refusals: list[Finding], findings: list[Finding]) -> list[Finding]:
    """The schema's findings, but for those that an error has already explained."""
    if any(finding.code == SCHEMA and finding.field is None for finding in findings):
        return []
    named = {finding.field for finding in findings if finding.blocks}
    return [refusal for refusal in refusals if refusal.field not in named]


@functools.lru_cache(1)
def _digits(moment: datetime) -> str:
    return f"{moment:%Y%m%d%H%M%S}"


def _stamp_blanks(report: Report, checks: Checks, number: int) -> Report:
    roles, now = report.message.roles, checks.now
    blanks: dict[str, Any] = {}
    if roles.timestamp not in report.values and roles.timestamp not in report.unread:
        blanks[roles.timestamp] = now
        if checks.rules and report.event_date and is_dated_by_its_stamp(report.message.name, report.action):
            blanks[roles.event_date] = now.date()
    if RECORD_ID in report.message.fields and RECORD_ID not in report.values:
        subject = report.uti or report.get(roles.reporting_party) or ""
        blanks[RECORD_ID] = f"{_digits(now)}-{number}-{subject[:52]}"
    return Report(report.message, report.values | blanks, report.file, report.row, report.unread) if blanks else report
