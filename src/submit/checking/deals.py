"""A deal table as a source of reports: each row goes through its product's recipe."""

from __future__ import annotations

import functools
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import date
from pathlib import Path
from typing import TYPE_CHECKING, Any

from submit.catalogue import Message
from submit.checking.deal_events import DealEvents
from submit.checking.sources import ROWS_IN_A_BATCH, MadeReport, PastDeals, UnreadBatch
from submit.checking.stand_ins import any_message, held_with_its_row, known_by, later_parts, stand_in
from submit.files.archives import Member
from submit.ledger.deals import DEAL_NOTE, LIVE, SETTLES
from submit.model.deal_findings import LEFT_OUT, NO_UTI, UNUSABLE
from submit.model.duplicates import AMENDING
from submit.model.finding import Finding
from submit.model.parties import Register
from submit.recipes.deal import Deal
from submit.recipes.derived import Derived
from submit.recipes.deriving import Deriver
from submit.recipes.events import ERROR, day_of, objections, reports_of
from submit.recipes.library import Recipes, load_recipes
from submit.recipes.other_rows import OtherRows
from submit.recipes.retired import Retired
from submit.recipes.twins import listed_twice, twin_marks
from submit.support.wording import count, quote
from submit.tables.exports.reading import Export, open_export
from submit.tables.exports.rows import MappedRow
from submit.tables.formats.batches import batches

if TYPE_CHECKING:
    from submit.checking.pipeline import Checks


@dataclass(frozen=True)
class DealTable:
    export: Export
    recipes: Recipes
    deriver: Deriver


def deal_of(row: MappedRow, recipes: Recipes) -> Deal:
    facts, findings = row.values, row.findings
    if row.as_typed and (recipe := recipes.find(facts.get("product", ""))):
        overrides, faults = row.overrides(*recipe.messages)
        facts, findings = facts | overrides, findings + faults
    lines = {kind: [line.values for line in given] for kind, given in row.lines.items()}
    return Deal(facts, row.file, row.row, row.columns, findings, lines)


def deriver_for(checks: Checks, recipes: Recipes) -> Deriver:
    register: Register | None = checks.parties.read() if checks.parties else None
    firm = checks.parties.firm if checks.parties else ""
    return Deriver(recipes, register, firm, checks.context().reference, checks.message)


def open_deals(source: Member | Path, checks: Checks, **how: Any) -> DealTable:
    """`how` is for `open_export`."""
    recipes = load_recipes(checks.recipes)
    export = open_export(source, recipes.columns, checks.tables, registers=checks.registers(how.get("day")), **how)
    return DealTable(export, recipes, deriver_for(checks, recipes))


def deal_batches(checks: Checks, past: PastDeals, member: Member, folders: Sequence[Path]) -> Iterator[UnreadBatch]:
    """The first deal's message comes first, so that margin reports follow the trades that they cover."""
    table, left_out = open_deals(member, checks, folders=folders), Counter[str]()
    later: dict[Message, list[MadeReport]] = defaultdict(list)
    leading: list[Message] = []

    def read_anew() -> Iterator[Deal]:
        return (deal_of(row, table.recipes) for row in open_deals(member, checks, folders=folders).export.rows())

    def of_the_first_message() -> Iterator[MadeReport]:
        retired = Retired(past.retired_utis(), past.reported_terms, read_anew)
        events = DealEvents(past, OtherRows(read_anew), today := checks.now.date())
        for made in _made(table, past, retired, events, today, left_out):
            leading[:] = leading or [made.report.message]
            if made.report.message is leading[0]:
                yield made
            else:
                later[made.report.message].append(made)

    def runs() -> Iterator[list[MadeReport]]:
        yield from batches(of_the_first_message(), ROWS_IN_A_BATCH, lambda made: 0)
        for run in later.values():
            yield from batches(run, ROWS_IN_A_BATCH, lambda made: 0)

    start = 0
    for run in runs():
        yield UnreadBatch(run[0].report.message, member.name, start, functools.partial(list, run))
        start += len(run)
    for account in table.export.account.values():
        left_out.update(account.left_out)
    told = [
        Finding(LEFT_OUT, f"{count(rows, 'row')} left out: {why}.", "warning", member.name)
        for why, rows in left_out.items()
    ]
    message = leading[0] if leading else any_message(table.recipes)
    yield UnreadBatch(message, member.name, findings=[*table.export.findings, *told])


def _made(
    table: DealTable, past: PastDeals, retired: Retired, events: DealEvents, today: date, left_out: Counter[str]
) -> Iterator[MadeReport]:
    may_mend = past.has_held_rows()
    mirrored_in: dict[bytes, tuple[int, str | None]] = {}
    for row in table.export.rows():
        deal = deal_of(row, table.recipes)
        derived = retired.derive(table.deriver, deal, day_of(deal, table.export.day or today))
        left_out.update(derived.left_out)
        findings = [*derived.findings, *objections(derived)]
        if marks := twin_marks(derived):
            uti = derived.sides[0].uti
            twin, its_uti = mirrored_in.get(marks[0], (None, None))
            if twin and not (uti and uti == its_uti):  # under one UTI, its reports are known as repeats
                findings.append(deal.finding(UNUSABLE, listed_twice(f"the deal in row {twin}")))
            elif other := _booked_before(past, derived, marks, findings):
                findings.append(deal.finding(UNUSABLE, listed_twice(other)))
            else:
                mirrored_in[marks[1]] = row.row, uti
        errors = [finding for finding in findings if finding.blocks]
        notes, parts = {**row.notes, SETTLES: "", DEAL_NOTE: derived.deal_id}, []
        if not deal.facts.get("end_reason"):
            notes[LIVE] = "true"
        if past.holds and (errors or may_mend or deal.facts.get("action", "").upper() in AMENDING):
            parts = later_parts(derived, table.recipes)
            notes |= known_by(derived, parts, table.recipes)
        if errors:
            if {finding.code for finding in errors} == {NO_UTI} and not derived.deal_id:
                yield from _awaiting_their_uti(derived, findings, {SETTLES: notes[SETTLES]}, today)
            else:
                yield stand_in(derived, deal, table.recipes, findings, notes)
            for part in parts:
                yield stand_in(derived, part, table.recipes, [held_with_its_row(part, errors[0])], notes)
            continue
        recipe = table.recipes.find(deal.facts.get("product", ""))
        for side in derived.sides:
            assert recipe
            standing = recipe.left_to_the_register(deal)
            for report, its_notes in events.of(deal, recipe, side, standing):
                findings = [*findings, *events.sides_left_open(derived, report)]
                yield MadeReport(report, findings, side.columns, notes | its_notes, standing=standing)
                findings = []


def _awaiting_their_uti(
    derived: Derived, findings: list[Finding], notes: dict[str, str], today: date
) -> Iterator[MadeReport]:
    """With no deal number, only its terms tell the row again when it comes back with a UTI."""
    for side in derived.sides:
        about_uti = [replace(one, field=one.field or side.state.message.roles.uti) for one in findings]
        yield MadeReport(next(iter(reports_of(side, today)), side.state), about_uti, notes=notes, stands_in=True)


def _booked_before(past: PastDeals, derived: Derived, marks: tuple[bytes, bytes], found: list[Finding]) -> str | None:
    """The other party's booking in an earlier file. A row that cancels its deal is no second booking."""
    side, deal = derived.sides[0], derived.deal
    if side.stated("end_reason") == ERROR or any(finding.blocks for finding in found):
        return None
    return past.book(marks, side.uti, f"the deal {quote(derived.deal_id or str(side.uti))} of {Path(deal.file).name}")
