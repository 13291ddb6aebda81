"""Record the vetted rows of one file, a batch at a time, so that every row is accounted for."""

import functools
from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path

import sqlalchemy as sa

from submit.ledger.bulk import next_id, storable
from submit.ledger.decisions import claim_environment, decide
from submit.ledger.entries import likeness, unpack
from submit.ledger.lookups import with_stuck_opener
from submit.ledger.queue import Draft, add_drafts
from submit.ledger.recording import NewReport, Trades, add_reports, replace_remarks
from submit.ledger.schema import reports
from submit.ledger.states import DUPLICATE, ROWS_IN, State
from submit.ledger.transitions import CountKey, add_counts, move
from submit.model.finding import Finding
from submit.model.settings import Settings
from submit.workflows.deadlines import due_on
from submit.workflows.sending.order import WAITING, Gate, is_margin
from submit.workflows.sending.rechecking import Terms, draft_of, may_pass_later
from submit.workflows.sending.repeats import Provenance, Relation, Repeats, Row, standing_of
from submit.workflows.sending.routing import Router
from submit.workflows.sending.screening import Case, WaiverLog, route, screen
from submit.workflows.sending.stamping import date_when_stamped, restamped
from submit.workflows.vetting import Checks, Vetted, vet

IN_THIS_FILE = "this file"


@dataclass
class Tally:
    """What became of a file's rows: rows = queued + held + waiting + duplicates."""

    rows: int = 0
    queued: Counter[str] = field(default_factory=Counter)
    """By destination."""
    held: int = 0
    waiting: int = 0
    duplicates: Counter[str] = field(default_factory=Counter)
    """By the state of the report that each repeats."""
    repairs: int = 0
    resends: int = 0
    stuck: int = 0
    """Those of the waiting that need a person to deal with an earlier report."""
    file_errors: int = 0
    """Errors that belong to no row."""
    messages: set[str] = field(default_factory=set)
    destinations: set[str] = field(default_factory=set)
    """Of its rows, and of the reports that they repeat."""
    seen_before: bool = False
    counted_rows: int = 0
    counted_duplicates: int = 0
    """These two are what the ledger counts. Bytes that it has seen add only what is tried again."""

    @property
    def has_errors(self) -> bool:
        return bool(self.held or self.stuck or self.file_errors)


@functools.lru_cache(maxsize=64)
def member_of(file: str, path: Path) -> str | None:
    """The name inside an archive, from the name that findings give."""
    for outer in (f"{path}/", f"{path.name}/"):
        if file.startswith(outer):
            return storable(file.removeprefix(outer))
    return None


class Admission:
    def __init__(
        self, db: sa.Connection, settings: Settings, checks: Checks, terms: Terms, file: Provenance, path: Path
    ) -> None:
        self._db, self._settings, self._checks, self._terms, self._file = db, settings, checks, terms, file
        self._path, self._now = path, checks.now
        context = checks.context()
        self._router = Router(settings, context.reference, terms.to, context.successions)
        self._due_on = functools.lru_cache(maxsize=20_000)(functools.partial(due_on, settings))
        self._waivers = WaiverLog(db, settings, file.source_id, terms.reason, self._now)
        self._again: int | None = None
        self._claimed: set[str] = set()
        self.tally = Tally(seen_before=file.seen_before)

    def admit(self, batch: Sequence[Vetted]) -> list[Finding]:
        """Returns the findings of the rows that are not duplicates."""
        if not batch:
            return []
        trades = Trades(self._db, keys=[one.packed.trade for one in batch])
        rows = [self._row(one, trades) for one in batch]
        repeats = Repeats(self._db, self._file, rows, trades.known)
        taken: list[tuple[Case, Row, Relation, Vetted | None]] = []
        duplicates: Counter[CountKey] = Counter()
        first_id = next_id(self._db, reports)
        for row, vetted in zip(rows, batch, strict=True):
            trade, relation = trades.with_id(row.slot[0]), repeats.relate(row)
            if relation.kind == "duplicate":
                self._count_duplicate(row, relation, trade.destination, duplicates)
                continue
            judged = self._redated(vetted)
            report_id = first_id + len(taken)
            case = Case(report_id, relation.turn or report_id, trade, judged.event, judged.findings, judged.waived)
            case.resend = relation.kind == "resend"
            route(self._router, case)
            # Repairs and resends are stamped when they leave.
            taken.append((case, row, relation, vetted if relation.kind == "new" and judged is vetted else None))
        cases = [case for case, *_ in taken]
        self._claim({case.destination for case in cases})
        trades.save()
        margins = {case.trade.id for case in cases if is_margin(case.event.message.name)}
        opened = trades.known & {case.trade.id for case in cases if case.event.action in ("NEWT", "REVI")}
        gate = Gate(self._db, opened | with_stuck_opener(self._db, trades.known), margins, repeats.replaced)
        screen(self._db, self._checks, gate, cases, trades.ids())
        self._record(taken)
        add_counts(self._db, duplicates)
        self.tally.rows += len(batch)
        # To wait is no fault of the row's.
        return [replace(one, severity="warning") if case.waiting else one for case in cases for one in case.findings]

    def _row(self, vetted: Vetted, trades: Trades) -> Row:
        event, entry = vetted.event, vetted.packed
        if event.message.name not in self.tally.messages:
            self._router.takers(event.message.name)
            self.tally.messages.add(event.message.name)
        slot = trades.of(event.message.name, entry).id, entry.action, entry.event_date
        errors = vetted.findings and [finding for finding in vetted.findings if finding.blocks]
        return Row(event, entry, slot, (member_of(event.file, self._path), event.row), errors)

    def _redated(self, vetted: Vetted) -> Vetted:
        """An EROR or REVI is judged with the date that it will be sent with, and recorded with the one given."""
        event = vetted.event
        stamp, given = event.timestamp or self._now, event.event_date
        if event.unread or date_when_stamped(event.message.name, event.action, given, stamp) == given:
            return vetted
        report = unpack(event.message, vetted.packed.packed)
        report.file, report.row = event.file, event.row
        [judged] = vet([restamped(report, self._now)], self._checks)
        judged.findings.extend({one for one in vetted.findings if not may_pass_later(one)} - {*judged.findings})
        return judged

    def _count_duplicate(self, row: Row, relation: Relation, usual: str | None, counts: Counter[CountKey]) -> None:
        earlier = relation.earlier
        ours = earlier is None or earlier.source_id == self._file.source_id
        self.tally.duplicates[standing_of(earlier) if earlier and not ours else IN_THIS_FILE] += 1
        destination = earlier.destination if earlier else usual or ""
        self.tally.destinations.add(destination)
        if not self._file.seen_before:
            self.tally.counted_rows += 1
            self.tally.counted_duplicates += 1
            for kind in (ROWS_IN, DUPLICATE):
                counts[self._now.date(), row.event.message.name, destination, kind] += 1

    def _claim(self, destinations: set[str]) -> None:
        for name in sorted(destinations - self._claimed - {""}):
            claim_environment(self._db, self._settings.destination(name).environment, name)
            self._claimed.add(name)
            self.tally.destinations.add(name)

    def _record(self, taken: Sequence[tuple[Case, Row, Relation, Vetted | None]]) -> None:
        new, unchanged = [], {}
        drafts: dict[str, list[tuple[NewReport, Draft]]] = defaultdict(list)
        for case, row, relation, vetted in taken:
            self._count(case)
            if relation.earlier and self._is_still_held(case, row, relation):
                unchanged[relation.earlier.id] = self._waivers.remarks(case)
                continue
            new.append(report := self._new_report(case, row, relation))
            if vetted and case.state == State.QUEUED:
                drafts[case.destination].append((report, draft_of(vetted)))
        for destination, members in drafts.items():
            draft_id = add_drafts(self._db, destination, [(report.id, draft) for report, draft in members])
            for report, _ in members:
                report.draft_id = draft_id
        move(self._db, [report.replaces for report in new if report.replaces], State.REPLACED, self._now)
        add_reports(self._db, self._file.source_id, self._now, new, counted=True)
        replace_remarks(self._db, unchanged)
        self.tally.counted_rows += len(new)

    def _is_still_held(self, case: Case, row: Row, relation: Relation) -> bool:
        """The same row of the same bytes, tried again in vain."""
        old = relation.earlier
        same = old and self._file.seen_before and old.fingerprint == row.event.fingerprint
        return bool(old and same and old.state == case.state == State.HELD and not case.waiting)

    def _count(self, case: Case) -> None:
        if case.state == State.QUEUED:
            self.tally.queued[case.destination] += 1
        elif case.waiting:
            self.tally.waiting += 1
            self.tally.stuck += case.findings[-1].code == WAITING
        else:
            self.tally.held += 1

    def _new_report(self, case: Case, row: Row, relation: Relation) -> NewReport:
        event, entry = row.event, row.entry
        report = NewReport(
            *(case.id, case.trade.id, event.message.name, entry, event.fingerprint, *row.place),
            *(case.turn, case.destination, case.state, case.waiting),
            self._due_on(entry.party, entry.action, entry.event_date),
        )
        if case.findings or case.waived:
            report.remarks = self._waivers.remarks(case)
            if case.state == State.HELD and row.misidentified:
                report.likeness = likeness(event.message, entry)
        if relation.kind == "repair" and relation.earlier:
            report.replaces = relation.earlier.id
            self.tally.repairs += case.state == State.QUEUED
        elif relation.kind == "resend":
            source_id, reason = self._file.source_id, self._terms.reason
            if self._again is None:
                self._again = decide(self._db, "again", self._path.name, reason, self._now, source_id=source_id)
            report.decision_id = self._again
            self.tally.resends += case.state == State.QUEUED
        return report
