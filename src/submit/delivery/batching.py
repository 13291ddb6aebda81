"""Make the next file for a destination out of its queue.

Reports leave in turn, under the report and byte limits, each with a business key that no other
sending has: where two would share one, the later takes the next second.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import date, datetime, timedelta
from typing import NamedTuple

import sqlalchemy as sa

from submit.catalogue import MESSAGE_NAMES, Message, load_message
from submit.checking.pipeline import check_reports
from submit.config import Destination, Settings
from submit.intake.approving import broken_seal, seals_of
from submit.intake.order import WAITING, Gate, waiting_text
from submit.intake.rechecking import checks_for, draft_of
from submit.intake.stamping import date_when_stamped, is_stale, restamped
from submit.iso20022.document import document, max_reports
from submit.ledger import files, queue
from submit.ledger.bulk import rows_in
from submit.ledger.entries import entry_of, load_reports
from submit.ledger.files import File, Sending
from submit.ledger.history import with_stuck_opener
from submit.ledger.queue import Draft, InLine
from submit.ledger.recording import Remark, replace_remarks
from submit.ledger.schema import reports, trades
from submit.ledger.scope import in_scope, need_reports
from submit.ledger.states import State
from submit.ledger.transitions import hold
from submit.model.finding import Finding
from submit.transport.naming import name_file
from submit.transport.packaging import Package, form_of, package, packed_names, sender_code

TOO_LARGE = "SUBMIT-TOO-LARGE"
STALE = "Its reporting timestamps went stale before it could be delivered."
AHEAD = "It is stamped later than the clock now says."
RESHAPED = "The destination's settings have changed since it was built."
_PAGE = 2000
_SECOND = timedelta(seconds=1)
_FURTHEST_AHEAD = timedelta(seconds=60)
"""A file waits for its newest timestamp, so a report that needs a later one is left for the next file."""


class FileKind(NamedTuple):
    """Reports that may share a file: one message, under one sender code."""

    message: Message
    listed: tuple[bool | None, ...]


def build_file(db: sa.Connection, settings: Settings, destination: Destination, now: datetime) -> File | None:
    """Store the next file, or return None if nothing can go. The one before must be delivered or in doubt."""
    while first := queue.page(db, State.QUEUED, destination.name, 1):
        kinds = _kinds(destination, first[0])
        builders = [_Builder(db, settings, destination, kind, now) for kind in kinds]
        for builder in builders:
            if file := builder.build():
                return file
        if not any(builder.held_some for builder in builders):
            need_reports(db, (reports.c.state == State.QUEUED.value) & (reports.c.destination == destination.name))
            return None
    queue.drop_drafts(db, destination.name)
    return None


def why_outdated(db: sa.Connection, settings: Settings, file: File, now: datetime) -> str | None:
    """Why a file that has waited must be built again, if it must."""
    if is_stale(file.oldest_stamp, now):
        return STALE
    if file.built_at > now:
        return AHEAD
    form = form_of(settings.destination(file.destination), settings.firm.lei)
    return None if files.stored_form(db, file.id) == form else RESHAPED


def _kinds(destination: Destination, first: InLine) -> list[FileKind]:
    """That of the report whose turn it is, and then the others."""
    codes: dict[tuple[Message, str | None], list[bool | None]] = defaultdict(list)
    for message in map(load_message, MESSAGE_NAMES):
        for listed in (True, False, None):
            codes[message, sender_code(destination, message, listed)].append(listed)
    kinds = [FileKind(message, tuple(listed)) for (message, _), listed in codes.items()]
    return sorted(kinds, key=lambda kind: not (kind.message.name == first.message and first.listed in kind.listed))


class _Builder:
    def __init__(
        self, db: sa.Connection, settings: Settings, where: Destination, kind: FileKind, now: datetime
    ) -> None:
        self._db, self._settings, self._where, self._kind, self._now = db, settings, where, kind, now
        self._limit = min(where.max_reports, max_reports(kind.message))
        self._keys: set[tuple[int, str, date | None, datetime]] = set()
        self._put_off: set[int] = set()  # trades
        self.held_some = False

    def build(self) -> File | None:
        members: list[tuple[InLine, Draft]] = []
        size = 0
        for row, draft in self._ready():
            size += len(draft.xml)
            if members and size > self._where.max_bytes:
                break
            members.append((row, draft))
            if len(members) == self._limit:
                break
        return self._store(members) if members else None

    def _ready(self) -> Iterator[tuple[InLine, Draft]]:
        venues = [trades.c.listed.is_(listed) for listed in self._kind.listed]
        kind = (reports.c.message == self._kind.message.name, sa.or_(*venues), in_scope(self._db))
        page = min(_PAGE, self._limit, self._where.max_bytes // 1000 + 1)
        stored = queue.Drafts(self._db)
        for rows in queue.pages(self._db, State.QUEUED, self._where.name, page, *kind):
            self._put_off_overtakers(rows)
            drafts = stored.of(rows)
            stamps = self._stamps(rows, drafts)
            rows = [row for row in rows if row.id in stamps]
            errors = self._redraft([row for row in rows if row.id not in drafts], stamps, drafts)
            yield from [(row, drafts[row.id]) for row in self._not_held(rows, errors)]

    def _put_off_overtakers(self, rows: Sequence[InLine]) -> None:
        """After a change of configuration, a trade's earlier reports may still be queued for another destination."""
        if not set(queue.destinations_with(self._db, State.QUEUED)) - {self._where.name}:
            return
        c = reports.c
        # As an expression, so that the planner goes by the trades and not through the other queues.
        elsewhere = sa.select(c.trade_id, c.turn).where(
            c.state + "" == State.QUEUED.value, c.destination != self._where.name
        )
        turns = {row.trade_id: row.turn for row in reversed(rows) if row.action != "NEWT"}
        for trade_id, turn in rows_in(self._db, elsewhere, c.trade_id, turns):
            if turn < turns[trade_id]:
                self._put_off.add(trade_id)

    def _stamps(self, rows: Sequence[InLine], drafts: dict[int, Draft]) -> dict[int, datetime]:
        """The timestamp of each that can go now. Drafts that bear another are dropped."""
        dated_by_stamp = self._kind.message.traits.dated_by_stamp
        slots = [(row.trade_id, row.action, row.event_date) for row in rows]
        moving = [row for row in rows if row.action in dated_by_stamp]
        slots += [(row.trade_id, row.action, day) for row in moving for day in (date.min, date.max)]
        self._keys |= queue.used_stamps(self._db, slots)
        usable = {stamp for stamp in {one.stamp for one in drafts.values()} if self._is_usable(stamp)}
        stamps = {}
        for row in rows:
            draft = drafts.get(row.id)
            stamp = draft.stamp if draft and draft.stamp in usable else self._now
            while (key := _business_key(row, stamp)) in self._keys:
                stamp += _SECOND
            if stamp > self._now + _FURTHEST_AHEAD or row.trade_id in self._put_off:
                self._put_off.add(row.trade_id)
                continue
            self._keys.add(key)
            stamps[row.id] = stamp
            if draft and draft.stamp != stamp:
                del drafts[row.id]
        return stamps

    def _is_usable(self, stamp: datetime) -> bool:
        return stamp <= self._now and not is_stale(stamp, self._now)

    def _redraft(
        self, rows: Sequence[InLine], stamps: dict[int, datetime], drafts: dict[int, Draft]
    ) -> dict[int, list[Finding]]:
        """Stamp, check and encode these afresh, into `drafts`. Returns the errors of those that now fail."""
        stored = load_reports(self._db, [row.id for row in rows])
        groups: dict[tuple[int, datetime], list[int]] = defaultdict(list)
        for row in rows:
            groups[row.source_id, stamps[row.id]].append(row.id)
        errors, seals = {}, seals_of(self._db, stored)
        for (source_id, stamp), ids in groups.items():
            checks = replace(checks_for(self._db, self._settings, source_id, self._now), now=stamp)
            judged = check_reports([restamped(stored[one], stamp) for one in ids], checks, entry_of if seals else None)
            for report_id, checked in zip(ids, judged, strict=True):
                if report_id in seals:
                    checked.add(broken_seal(checked, seals[report_id]))
                if checked.blocked:
                    errors[report_id] = checked.findings
                else:
                    drafts[report_id] = draft_of(checked)
        return errors

    def _not_held(self, rows: Sequence[InLine], errors: dict[int, list[Finding]]) -> list[InLine]:
        """Since they were queued, the NEWT ahead of some may have been rejected, or come into doubt."""
        troubled = with_stuck_opener(self._db, {row.trade_id for row in rows if row.action != "NEWT"})
        gate = Gate(self._db, troubled | {row.trade_id for row in rows if row.id in errors})
        waits, free = {}, []
        for row in rows:
            if row.id not in errors and (blocker := gate.blocker(row.trade_id, row.action, row.turn)):
                waits[row.id] = [Finding(WAITING, waiting_text(blocker))]
            if row.id in errors or row.id in waits:
                gate.note(row.trade_id, row.id, row.action, State.HELD, row.turn)
            else:
                free.append(row)
        self._hold(errors, waiting=False)
        self._hold(waits, waiting=True)
        return free

    def _hold(self, findings: dict[int, list[Finding]], *, waiting: bool) -> None:
        self.held_some |= bool(findings)
        hold(self._db, findings.keys(), self._now, waiting=waiting)
        replace_remarks(self._db, {report: [*map(Remark, found)] for report, found in findings.items()})

    def _store(self, members: list[tuple[InLine, Draft]]) -> File | None:
        where, day = self._where, self._now.date()
        sequence = self._free_sequence()
        made = self._package(members, sequence)
        while (excess := len(made.content) - where.max_bytes) > 0:  # the envelope and signature count too
            if len(members) == 1:
                text = (
                    f"A file of this report alone has {len(made.content):,} bytes, and max_bytes of {where.name} is "
                    f"{where.max_bytes:,}. Raise it, and send the row again."
                )
                self._hold({members[0][0].id: [Finding(TOO_LARGE, text)]}, waiting=False)
                return None
            while excess > 0 and len(members) > 1:
                excess -= len(members.pop()[1].xml)
            made = self._package(members, sequence)
        queue.drop_spent_drafts(self._db, [row for row, _ in members])
        file = files.add_file(
            self._db,
            made.content,
            [Sending(row.id, draft.stamp, draft.event_date, draft.record_id) for row, draft in members],
            destination=where.name,
            message=self._kind.message.name,
            name=made.name,
            message_id=made.message_id,
            built_at=self._now,
            day=day,
            sequence=sequence,
        )
        files.note_form(self._db, file.id, form_of(where, self._settings.firm.lei))
        return file

    def _free_sequence(self) -> int:
        sequence = files.next_sequence(self._db, self._where.name, self._now.date())
        while True:
            name, message_id = name_file(self._where, self._kind.message, self._settings.firm.lei, self._now, sequence)
            if not files.is_name_used(self._db, packed_names(name), message_id):
                return sequence
            sequence += 1

    def _package(self, members: Sequence[tuple[InLine, Draft]], sequence: int) -> Package:
        message, listed = self._kind
        bare = document(message, [draft.xml for _, draft in members])
        lei = self._settings.firm.lei
        return package(
            self._where, message, bare, sender_lei=lei, moment=self._now, sequence=sequence, listed=listed[0]
        )


def _business_key(row: InLine, stamp: datetime) -> tuple[int, str, date | None, datetime]:
    """The event type is left out, since a reply may leave it out."""
    return row.trade_id, row.action, date_when_stamped(row.message, row.action, row.event_date, stamp), stamp
