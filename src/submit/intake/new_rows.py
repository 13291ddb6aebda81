"""Record the checked rows of one file, a batch at a time, so that every row is accounted for."""

import functools
from collections import Counter, defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

import sqlalchemy as sa

from submit.checking.pipeline import Checked, Checks, check_reports
from submit.config import Settings
from submit.intake import tally as tallied
from submit.intake.approving import APPROVAL
from submit.intake.date_order import put_newts_first
from submit.intake.doubting import doubt
from submit.intake.dropped import hold_dropped_waiting_rows, keep_dropped_rows_held
from submit.intake.known_deals import corrected_with_other_prices, left_in_their_rows
from submit.intake.lines import split_up
from submit.intake.links import link_in, report_in
from submit.intake.order import CHANGES_BACK, WAITING, Gate, Opener, is_margin, waiting_text
from submit.intake.passing import MOST_REPEATED
from submit.intake.payments import misplaced_payments
from submit.intake.pipeline import Pipeline
from submit.intake.provenance import Provenance
from submit.intake.rechecking import Terms, draft_of, may_pass_later
from submit.intake.repeats import Repeats
from submit.intake.returning import check_rows
from submit.intake.row import Relation, Row
from submit.intake.sequences import GONE, is_going, queued_from
from submit.intake.stamping import date_when_stamped, restamped
from submit.intake.unreported_terms import unreported_terms
from submit.ledger.blanks import note_blanks
from submit.ledger.bulk import chunks
from submit.ledger.confirmations import UNCONFIRMED, unconfirmed_among
from submit.ledger.deals import STANDS_FOR, likeness_of_row
from submit.ledger.entries import Entry, load_reports, repair_key
from submit.ledger.history import StoredReport, by_id, with_stuck_opener
from submit.ledger.queue import Draft, add_drafts
from submit.ledger.recording import NewReport, Remark, Trades, add_reports, errors_of, replace_remarks
from submit.ledger.schema import reports
from submit.ledger.scope import new_ids
from submit.ledger.states import DUPLICATE, ROWS_IN, State
from submit.ledger.transitions import CountKey, add_counts, hold, move
from submit.model.duplicates import repeated
from submit.model.finding import Finding
from submit.model.keys import EventKey
from submit.model.lifecycle import OPENING
from submit.parties.deadlines import due_on
from submit.rules.history.lines import LINES, one_of_several
from submit.rules.own_codes import DUPLICATE as REPEATS
from submit.support.spool import Spool


class Recorded(NamedTuple):
    rows: list[Row]
    findings: list[Finding]
    """Of the rows that are not duplicates, and of earlier rows that are held after all."""


class NewRows:
    def __init__(self, db: sa.Connection, settings: Settings, checks: Checks, terms: Terms, file: Provenance) -> None:
        self._db, self._checks, self._file, self._now = db, checks, file, checks.now
        self._pipeline = Pipeline(db, settings, checks, terms, file.source_id)
        self._due_on = functools.lru_cache(maxsize=20_000)(functools.partial(due_on, settings))
        self._repeats = Repeats(db, file, checks.now.date())
        self._undecided = Spool[Row]()
        self._merged = Spool[tuple[int, int]]()
        """Each held line of an earlier file, with the report of this one that has made it whole."""
        self._has_links, self._still_waiting, self._exported = False, set[int](), dict[int, int]()
        self.repeated: set[int] = set()
        """The first reports that its duplicates repeat."""
        self.tally = tallied.Tally(source_id=file.source_id, seen_before=file.seen_before)
        self.tally.awaiting = self._pipeline.second_person.asked

    def close(self) -> None:
        self._repeats.close()

    def take(self, batch: Sequence[Checked], *, last: bool) -> Recorded:
        trades, repeats = Trades(self._db, keys=[one.packed.trade for one in batch]), self._repeats
        rows = [self._row(one, trades) for one in batch]
        repeats.relate(rows, trades.known, is_whole=last and not self.tally.rows)
        self.tally.rows += len(rows)
        undecided = dict.fromkeys(filter(repeats.is_undecided, rows))
        if last:
            for row in undecided:
                row.relation = repeats.resolve(row, in_order=True)
        else:
            for row in undecided:
                self._undecided.append(row)
            rows = [row for row in rows if row not in undecided]
        return self._take(rows, trades)

    def finish(self) -> Iterator[Recorded]:
        """Deal with the rows that could not be judged before the end of the file."""
        for rows in chunks(self._undecided):
            self._repeats.relate([], set())  # nothing of the last batch bears on these
            trades = Trades(self._db, ids=[row.trade.id for row in rows])
            for row in rows:
                row.trade, row.relation = trades.with_id(row.trade.id), self._repeats.resolve(row, in_order=False)
            yield self._take(rows, trades)
        for merged in chunks(self._merged):
            whole = {id_ for id_, one in by_id(self._db, {id_ for _, id_ in merged}).items() if is_going(one)}
            move(self._db, [line for line, id_ in merged if id_ in whole], State.REPLACED, self._now)

    def dropped(self) -> list[Finding]:
        """Once a whole table has been recorded."""
        db, source_id, versions = self._db, self._file.source_id, self._repeats.versions
        copies = set(self._file.same_bytes)  # they lack nothing that this one has
        likely = set() if self._has_links else (versions.likely | versions.mended_whole()) - copies
        stopped = hold_dropped_waiting_rows(db, source_id, likely, self._exported, self._still_waiting, self._now)
        stopped += keep_dropped_rows_held(db, source_id, versions.possible - copies)
        self.tally.dropped = len(stopped)
        return stopped + ([] if self._file.again else self._repeats.equivalents.refilled())

    def _note_what_waits(self, rows: Sequence[Row]) -> None:
        for row in rows:
            if (earlier := row.relation.earlier) and earlier.waiting:
                self._still_waiting.add(earlier.id)
            if row.link:
                self._has_links = True
                if earlier and (last := report_in(row.link.behind)):
                    self._exported[earlier.trade_id] = last

    def _row(self, checked: Checked, trades: Trades) -> Row:
        event = checked.event
        if event.message.name not in self.tally.messages:
            self._pipeline.router.takers(event.message.name)
            self.tally.messages.add(event.message.name)
        place = self._file.member(event.file), event.row
        row = Row(checked, trades.of(event.message.name, checked.packed), place, link_in(checked.notes))
        if event.action in event.message.traits.dated_by_stamp:
            self._redate(row)
        return row

    def _take(self, rows: list[Row], trades: Trades) -> Recorded:
        db, repeats, pipeline = self._db, self._repeats, self._pipeline
        taken = [row for row in rows if not row.is_duplicate]
        for row, report_id in zip(taken, new_ids(db, reports, len(taken)), strict=False):
            relation = row.relation
            row.id, row.turn = report_id, relation.turn or report_id
            row.resend = relation.kind == "resend" and bool(relation.earlier and relation.earlier.state in GONE)
            pipeline.route(row)
            if relation.objection:
                row.checked.add([relation.objection])
        put_newts_first([row for row in taken if row.trade.id not in trades.known])
        for name in sorted({row.destination for row in taken} - {""}):
            pipeline.claim(name)
            self.tally.destinations.add(name)
        trades.save(openings := trades.openings())
        findings = self._hold_lines(taken)
        check_rows(db, self._checks, self._file, repeats.repairs.linked, rows, trades.known)
        unreported = (*unreported_terms(db, taken), *misplaced_payments(db, taken))
        for row, finding in (*unreported, *corrected_with_other_prices(db, taken).items()):
            row.checked.add([finding], self._checks.waivers)
        for row, finding in left_in_their_rows(taken).items():
            row.checked.add([finding])
        margins = {row.trade.id for row in taken if is_margin(row.event.message.name)}
        opened = trades.known & {row.trade.id for row in taken if row.key.action in ("NEWT", "REVI")}
        gate = Gate(db, opened | with_stuck_opener(db, trades.known), margins, repeats.repairs.replaced)
        pipeline.decide(taken, gate, trades.ids())
        self._drop_idle_changes(taken)
        taken = [row for row in taken if not row.is_duplicate]
        doubt(db, self._checks, taken, {row.trade.id for row in taken} - trades.known)
        self._record(taken, openings)
        self._record_duplicates([row for row in rows if row.is_duplicate])
        move(db, repeats.stand_ins.settle(rows), State.REPLACED, self._now, only_from=[State.HELD])
        self._note_what_waits(rows)
        # To wait is no fault of the row's.
        findings += [
            replace(one, severity="warning") if row.waiting else one for row in taken for one in row.checked.findings
        ]
        return Recorded(rows, findings)

    def _redate(self, row: Row) -> None:
        """An EROR or REVI is judged with the date that it will be sent with, and recorded with the one given."""
        event = row.event
        stamp, given = event.timestamp or self._now, event.event_date
        if STANDS_FOR in row.checked.notes:
            return
        if event.unread or date_when_stamped(event.message.name, event.action, given, stamp) == given:
            return
        report = replace(row.whole(), file=event.file, row=event.row)
        [judged] = check_reports([restamped(report, self._now)], self._checks)
        judged.findings.extend({one for one in row.checked.findings if not may_pass_later(one)} - {*judged.findings})
        judged.notes, judged.blanks, judged.standing = row.checked.notes, row.checked.blanks, row.checked.standing
        row.checked, row.errors = judged, [one for one in judged.findings if one.blocks]

    def _hold_lines(self, taken: Sequence[Row]) -> list[Finding]:
        """Returns the findings of rows that earlier batches had let pass."""
        sequences = self._repeats.sequences
        doubled = {row.event.fingerprint for row in taken if row.relation.same_line}
        by_sequence: dict[EventKey, list[Row]] = defaultdict(list)
        for row in taken:
            if row.sequence_key in sequences and not (row.relation.is_asked_for or row.misidentified):
                by_sequence[row.sequence_key].append(row)
        recorded: list[StoredReport] = []
        for key, rows in by_sequence.items():
            split = split_up(self._db, rows, sequences[key].ours, sequences[key].told.repeats)
            for row in rows:
                if row in split and all(finding.code != LINES for finding in row.checked.findings):
                    row.checked.add([one_of_several(row.event, same=row.event.fingerprint in doubled)])
            recorded += [one for one in sequences[key].ours if one.id in split]
        return self._take_back(recorded, doubled)

    def _take_back(self, lines: Sequence[StoredReport], doubled: Collection[bytes]) -> list[Finding]:
        """Hold reports of this file after all, and make the events behind an opening one wait."""
        db, tally = self._db, self.tally
        errors = errors_of(db, [one.id for one in lines if not one.waiting])
        lines = [one for one in lines if all(error.code != LINES for error in errors.get(one.id, ()))]
        if not lines:
            return []
        stored = load_reports(db, [one.id for one in lines])
        found = {one.id: one_of_several(stored[one.id], same=one.fingerprint in doubled) for one in lines}
        hold(db, found.keys(), self._now, waiting=False)
        replace_remarks(db, {id_: [*map(Remark, [*errors.get(id_, ()), one])] for id_, one in found.items()})
        behind = queued_from(db, self._file.source_id, {one.trade_id for one in lines if one.action == "NEWT"})
        hold(db, [one.id for one in behind], self._now, waiting=True)
        waits = Remark(Finding(WAITING, waiting_text(Opener(0, "NEWT", State.HELD, 0))))
        replace_remarks(db, {one.id: [waits] for one in behind})
        tally.queued -= Counter(one.destination for one in (*lines, *behind) if one.state == State.QUEUED)
        tally.repairs = min(tally.repairs, tally.queued.total())
        tally.held += sum(one.waiting or one.state == State.QUEUED for one in lines)
        tally.waiting += len(behind) - sum(one.waiting for one in lines)
        tally.stuck = min(tally.stuck + len(behind), tally.waiting)
        return list(found.values())

    def _drop_idle_changes(self, taken: Sequence[Row]) -> None:
        """A value does not change back until the row that was to change it goes. While that may yet be, it waits."""
        latest: dict[EventKey, list[bytes]] = {}
        failed: dict[EventKey, bool] = {}
        moved_on: set[EventKey] = set()
        for row in taken:
            if not (sequence := self._repeats.sequences.get(key := row.sequence_key)):
                continue
            if key not in latest:
                latest[key] = [sequence.going.fingerprint] if sequence.going else []
                failed[key] = bool(sequence.failed_since_going([*sequence.reports, *sequence.ours]))
                if sequence.going and sequence.going.source_id == self._file.source_id:
                    moved_on.add(key)
            is_idle = repeated(row.event.fingerprint, latest[key]) is not None
            if (alone := row.relation.alone) and key not in moved_on and not is_idle:
                self._repeats.leave_alone(row, alone)
                if row.is_duplicate:
                    row.id = 0
                    continue
                if row.relation.objection:
                    row.checked.add([row.relation.objection])
                    row.state, row.waiting = State.HELD, False
            if (other := row.relation.overwriter) and other.state == State.HELD and not other.waiting:
                _wait_to_change_back(row)
            if is_idle and row.relation.kind in ("new", "change back") and not row.checked.blocked:
                if failed[key] and row.key.action not in OPENING:
                    _wait_to_change_back(row)
                    failed[key] = False
                else:
                    row.id, row.relation = 0, Relation("duplicate", row.relation.earlier)
            elif row.waiting or row.state == State.QUEUED:
                latest[key].append(row.event.fingerprint)
                failed[key] = False
                moved_on.add(key)
                for line in self._repeats.repairs.lines_made_whole(row, sequence):
                    self._merged.append((line, row.id))
            elif row.turn == row.id:
                failed[key] = True

    def _record_duplicates(self, rows: Sequence[Row]) -> None:
        counts: Counter[CountKey] = Counter()
        repeated_ids = {old.id for row in rows if (old := row.relation.earlier) and old.state == State.ACCEPTED}
        unconfirmed = unconfirmed_among(self._db, repeated_ids)
        for row in rows:
            earlier = row.relation.earlier
            if earlier is None or earlier.source_id == self._file.source_id:
                state = tallied.IN_THIS_FILE
            else:
                state = (
                    UNCONFIRMED if earlier.id in unconfirmed else tallied.WAITING if earlier.waiting else earlier.state
                )
            self.tally.duplicates[state] += 1
            self.tally.superseded += row.relation.is_superseded
            destination = earlier.destination if earlier else row.trade.destination or ""
            self.tally.destinations.add(destination)
            if earlier and len(self.repeated) < MOST_REPEATED:
                self.repeated.add(earlier.id)
            if not self._file.seen_before:
                self.tally.counted_rows += 1
                self.tally.counted_duplicates += 1
                for kind in (ROWS_IN, DUPLICATE):
                    counts[self._now.date(), row.event.message.name, destination, kind] += 1
        add_counts(self._db, counts)
        move(self._db, [old.id for row in rows if (old := row.relation.closes)], State.REPLACED, self._now)

    def _record(self, taken: Sequence[Row], openings: Mapping[int, Entry]) -> None:
        new, unchanged = [], {}
        drafts: dict[str, list[tuple[NewReport, Draft]]] = defaultdict(list)
        for row in taken:
            self._count(row)
            if (old := row.relation.earlier) and self._is_still_held(row, old):
                row.id, unchanged[old.id] = old.id, self._pipeline.remarks(row)
                continue
            new.append(report := self._new_report(row))
            # Repairs, resends and redated reports are stamped when they leave.
            if row.state == State.QUEUED and row.relation.kind == "new" and row.checked.event is row.event:
                drafts[row.destination].append((report, draft_of(row.checked)))
        for destination, members in drafts.items():
            draft_id = add_drafts(self._db, destination, [(report.id, draft) for report, draft in members])
            for report, _ in members:
                report.draft_id = draft_id
        move(self._db, [report.replaces for report in new if report.replaces], State.REPLACED, self._now)
        add_reports(self._db, self._file.source_id, self._now, new, counted=True, openings=openings)
        replace_remarks(self._db, unchanged)
        held = (row for row in taken if row.state == State.HELD and row.id not in unchanged)
        note_blanks(self._db, {row.id: row.checked.blanks for row in held})
        self.tally.counted_rows += len(new)

    def _is_still_held(self, row: Row, old: StoredReport) -> bool:
        """The same row of the same bytes, tried again in vain."""
        same = self._file.seen_before and old.fingerprint == row.event.fingerprint
        return same and old.state == row.state == State.HELD and not row.waiting

    def _count(self, row: Row) -> None:
        if row.state == State.QUEUED:
            self.tally.queued[row.destination] += 1
        elif row.waiting:
            self.tally.waiting += 1
            self.tally.stuck += row.checked.findings[-1].code == WAITING
            self.tally.unapproved += row.checked.findings[-1].code == APPROVAL
        else:
            self.tally.held += 1

    def _new_report(self, row: Row) -> NewReport:
        event, entry, relation = row.event, row.entry, row.relation
        report = NewReport(
            id=row.id,
            trade_id=row.trade.id,
            message=event.message.name,
            entry=entry,
            event=event,
            fingerprint=event.fingerprint,
            member=row.place[0],
            row=event.row,
            turn=row.turn,
            destination=row.destination,
            state=row.state,
            waiting=row.waiting,
            deadline=self._due_on(entry.party, entry.action, entry.event_date),
        )
        if row.checked.findings or row.checked.waived:
            report.remarks = self._pipeline.remarks(row)
            if row.state == State.HELD and (name := row.checked.notes.get(STANDS_FOR)):
                report.repair_key = likeness_of_row(name)
            elif row.state == State.HELD and row.misidentified:
                report.repair_key = repair_key(event.message, entry)
        if relation.kind == "repair" and relation.earlier:
            report.replaces = relation.earlier.id
            self.tally.repairs += row.state == State.QUEUED
        elif relation.is_asked_for:
            report.decision_id = self._pipeline.decision("again", self._file.name)
            report.replaces = relation.closes and relation.closes.id
            self.tally.resends += row.state == State.QUEUED
        return report


def _wait_to_change_back(row: Row) -> None:
    if not row.checked.blocked:
        row.checked.findings[:] = [one for one in row.checked.findings if one.code != REPEATS]
        row.checked.add([row.event.finding(WAITING, None, CHANGES_BACK)])
        row.state, row.waiting = State.HELD, True
