"""What each row is to the reports that the ledger has: new, a duplicate, a resend or a repair.

A file's rows are laid against their sequences (see `submit.model.duplicates`). Bytes decide nothing: they only say
which report a row became before.
"""

from collections.abc import Iterator, Sequence
from datetime import date, datetime

import sqlalchemy as sa

from submit.intake.anew import of_cancelled_trades, reason_to_ask
from submit.intake.crossing import Crossings
from submit.intake.equivalents import Equivalents
from submit.intake.known_deals import LeadingZeros, amended_since_it_failed, ended_by_their_rows, misaddressed, rebooked
from submit.intake.lines import are_for_other_assets
from submit.intake.links import worked_out_after
from submit.intake.overruled import (
    Age,
    Evidence,
    changed_back,
    meant_anew,
    other_assets,
    pushed_down,
    read_anew,
)
from submit.intake.provenance import Provenance
from submit.intake.rekeyed import strays
from submit.intake.repairs import Repairs
from submit.intake.reread import Rereadings
from submit.intake.row import NEW, Place, Relation, Row
from submit.intake.sequences import UNTOLD, EventSequence, Told, in_sequences, is_going, sent_again
from submit.intake.stand_ins import StandIns
from submit.intake.times import is_after, is_before, times_of
from submit.intake.unmended import undoing_a_repair
from submit.intake.versions import Versions
from submit.ledger import history
from submit.ledger.entries import load_reports
from submit.ledger.history import StoredReport
from submit.ledger.states import REPAIRABLE, State
from submit.model.duplicates import UNDOING, repeated
from submit.model.finding import Finding
from submit.model.keys import EventKey
from submit.model.lifecycle import OPENING
from submit.rules.history.lines import is_a_line, moment_stated
from submit.rules.history.memory import Memory


class Repeats:
    """For one file, a batch at a time. Call `close` at the end."""

    def __init__(self, db: sa.Connection, file: Provenance, today: date) -> None:
        self._db, self._file, self._today = db, file, today
        self.equivalents = Equivalents(db, file.conventions)
        self.versions = Versions(db, file)
        self._evidence = Evidence(db, file, self.versions)
        self._rereadings = Rereadings(db)
        self._zeros = LeadingZeros(db)
        self.stand_ins = StandIns(db, file.source_id, today)
        self._told = Memory()
        self._opened: set[int] = set()
        """The known trades for which it brings a NEWT that is no duplicate."""
        self._crossings = Crossings(db, file.source_id)
        self.sequences: dict[EventKey, EventSequence] = {}
        """Those of the batch in hand that have an earlier report or several rows."""
        self.repairs = Repairs(db, file, self.versions, self._crossings)

    def close(self) -> None:
        self._told.close()
        self._crossings.close()

    def relate(self, rows: Sequence[Row], known_trades: set[int], *, is_whole: bool = False) -> None:
        """Set each row's relation. `is_whole` says that the table has no others."""
        self._load(rows, [row for row in rows if row.trade.id in known_trades])
        self._evidence.rows += len(rows)
        for row in rows:
            sequence = self.sequences.get(row.sequence_key) or self._blank
            is_crossed = self._crossings.concerns(row)
            if is_crossed and self._crossings.follows_another_sequence(row):  # so the row before is not its neighbour
                sequence.told = sequence.told._replace(last=None)
            place = self._place(row, sequence) if sequence.prints else None
            row.relation = relation = self._relate(row, sequence, None if place is None else sequence.events[place])
            if sequence is not self._blank:
                if row.is_duplicate:
                    row.relation = relation = self._unless_meant_anew(row, sequence, relation)
                elif not relation.objection and (objection := self._share_of_another_table(row, sequence)):
                    row.relation = relation = relation._replace(objection=objection)
                row.has_earlier = bool(sequence.reports or sequence.ours)
                row.told_above = row.event.fingerprint in sequence.told.progress.seen
                if self._follows_a_failure(row, sequence):
                    row.relation = relation = Relation("change back", relation.earlier)
                elif is_crossed and row.is_duplicate:
                    row.relation = relation = self._crossings.unless_overwritten(row, sequence, place)
                self._note(row, sequence, relation, place)
            if is_crossed:
                self._crossings.note(row)
            if row.key.action in OPENING and row.trade.id in known_trades and not row.is_duplicate:
                self._opened.add(row.trade.id)
            if old := relation.earlier if relation.kind == "repair" else relation.closes:
                self.repairs.note(row, old)
                self._told.remember({_replaced_key(old): True})
        self._told.remember({_key(key): one.told for key, one in self.sequences.items() if one.reports})
        self._note_cancelled([row for row in rows if row.is_duplicate])
        self._question_new_rows(rows, is_whole)

    def _question_new_rows(self, rows: Sequence[Row], is_whole: bool) -> None:
        """A row that repeats nothing may yet be one that its table had before."""
        file, versions = self._file, self.versions.likely
        new = [row for row in rows if row.relation == NEW and not (row.errors or row.link or file.again)]
        namesake = max(file.same_name, default=None)
        unasked = [row for row in new if row.key.action in OPENING or not self.stand_ins.awaits(row)]
        objections = strays(
            self._db, unasked, versions, namesake, self.repairs.in_batch, whole=rows if is_whole else ()
        )
        objections |= self._rereadings.among(new, {*versions, *file.same_name, *file.same_bytes})
        objections |= self._zeros.among(new) | rebooked(self._db, new, rows) | misaddressed(self._db, new, rows)
        objections |= undoing_a_repair(self._db, new, self.repairs.in_batch)
        objections |= self.stand_ins.overtaken(new, self.sequences, self.versions, self.repairs.in_batch)
        mending = [row for row in rows if not (row.is_duplicate or row.errors or file.again)]
        amended = self.stand_ins.priced_since(mending) | self.stand_ins.amended_since(mending)
        amended |= amended_since_it_failed(self._db, mending, self._today)
        objections |= ended_by_their_rows(self._db, [row for row in rows if row.is_duplicate])
        for row, objection in objections.items():
            row.relation = Relation("new", objection=objection)
        for row, objection in amended.items():
            row.relation = row.relation._replace(objection=objection)

    def _note_cancelled(self, duplicates: Sequence[Row]) -> None:
        """In a table that repeats nothing else, a cancelled trade's NEWT is meant anew. The rules say what to do."""
        cancelled = of_cancelled_trades(self._db, duplicates)
        is_meant = len(cancelled) == len(duplicates) == self.versions.repeats and not self._file.seen_before
        for row in cancelled:
            row.relation = NEW if is_meant and not row.link else row.relation._replace(is_superseded=True)

    def is_undecided(self, row: Row) -> bool:
        """It repeats an overruled report, and is the file's last word on its sequence so far."""
        overruled = row.relation.overruled
        if not overruled or self._told.get(_key(row.sequence_key), UNTOLD).last_place != row.place:
            return False
        return not overruled.parts or self._crossings.is_last_word(row, overruled)

    def resolve(self, row: Row, *, in_order: bool) -> Relation:
        """Once the whole file is known. A row that is not `in_order` would leave after rows that came behind it."""
        if not (overruled := row.relation.overruled) or not self.is_undecided(row):
            return row.relation
        twin, asked = overruled.twin, overruled.asked
        opened = self._told.get(_opening_key(row), None) is not None
        age = self._evidence.age(row, overruled, retells_opening=opened)
        if twin.source_id in self._file.same_bytes and self.equivalents.was_guessed(twin.source_id):
            age = Age.UNKNOWN if twin.action in UNDOING and age != Age.OLD else Age.OLD
        if age == Age.OLD or (asked and asked.state == State.WITHDRAWN):
            return Relation("duplicate", twin, is_superseded=True)
        if age == Age.NEW and in_order and not asked and is_going(twin):
            return Relation("restatement") if overruled.parts else NEW
        return Relation("repair" if asked else "new", asked, objection=changed_back(row, overruled))

    def leave_alone(self, row: Row, alone: Relation) -> None:
        """Judge a row again, now that the rows above it in its sequence are held."""
        row.relation = alone
        row.relation = self.resolve(row, in_order=True)

    def _load(self, rows: Sequence[Row], known: Sequence[Row]) -> None:
        db, file = self._db, self._file
        found = in_sequences(db, {row.sequence_key for row in known})
        for key, moved in self.equivalents.moved(known).items():
            by_id = {one.id: one for one in (*found.get(key, ()), *moved)}
            found[key] = sorted(by_id.values(), key=lambda one: (one.turn, one.id))
        own = self._what_the_rows_became(rows)

        def earlier(row: Row) -> Sequence[StoredReport]:
            others = [] if row.misidentified else found.get(row.sequence_key, [])
            return [*others, own[row.place]] if row.place in own and own[row.place] not in others else others

        comparable = rows if own else [row for row in known if row.sequence_key in found]
        if prints := self.equivalents.find(comparable, earlier):
            for members in found.values():
                members[:] = [one._replace(fingerprint=prints.get(one.id, one.fingerprint)) for one in members]
            own = {at: one._replace(fingerprint=prints.get(one.id, one.fingerprint)) for at, one in own.items()}
        copies = sent_again(db, [one.id for members in found.values() for one in _later_twins(members)])
        told = self._told.recall(map(_key, found))
        self.sequences = {
            key: EventSequence(one, file.source_id, copies, told.get(_key(key))) for key, one in found.items()
        }
        self._blank, seen = EventSequence((), file.source_id, copies, None), set()
        for row in rows:
            if row.sequence_key in seen and row.sequence_key not in self.sequences:
                self.sequences[row.sequence_key] = EventSequence((), file.source_id, copies, None)
            seen.add(row.sequence_key)
        for row in known:
            self.versions.note(row, found.get(row.sequence_key, ()))
        self._own, self._lines = own, set[tuple[bytes, datetime | None]]()
        self._crossings.load(rows, [row for row in rows if row.sequence_key in self.sequences])
        self.repairs.load(rows, known, self.sequences.values())

    def _what_the_rows_became(self, rows: Sequence[Row]) -> dict[Place, StoredReport]:
        own: dict[Place, StoredReport] = {}
        numbers = [row.place[1] for row in rows]
        if self._file.sent_as:
            sent = history.from_file(self._db, self._file.sent_as, numbers)
            own |= {row.place: sent[row.place[1]] for row in rows if row.place[1] in sent}
        if self._file.same_bytes:
            own |= history.from_sources(self._db, self._file.same_bytes, numbers)
        # The same bytes may be read as another message.
        return {row.place: one for row in rows if (one := own.get(row.place)) and one.message == row.event.message.name}

    def _place(self, row: Row, sequence: EventSequence) -> int | None:
        values, progress = row.event.fingerprint, sequence.told.progress
        if after := worked_out_after(row):  # it cannot be a report that there was by then
            since = next((at for at, one in enumerate(sequence.events) if one.id > after), len(sequence.events))
            progress = progress.after(values, since - 1)
        elif (place := sequence.left_out_behind(row)) is not None:
            return place
        return repeated(values, sequence.prints, progress)

    def _follows_a_failure(self, row: Row, sequence: EventSequence) -> bool:
        """Whether the row is a duplicate only as long as a row above it has not gone: 5, a held 6, and this 5."""
        relation, values = row.relation, row.event.fingerprint
        if not row.is_duplicate or row.errors or row.link or relation.closes or row.key.action in OPENING:
            return False
        if sequence.latest != [values] or sequence.told.last == values or relation.overruled:
            return False
        if sequence.failed:
            return not times_of(row).is_before(times_of(sequence.failed))
        return not sequence.before and bool(sequence.failed_since_going(sequence.ours))

    def _note(self, row: Row, sequence: EventSequence, relation: Relation, place: int | None) -> None:
        values, earlier, told = row.event.fingerprint, relation.earlier, sequence.told
        if relation.overruled:
            self._evidence.overruled += 1
        elif earlier and relation.kind != "change back":
            self._evidence.retells = True
            if earlier.action in OPENING and relation.kind == "duplicate":
                self._told.remember({_opening_key(row): True})
        if row.misidentified:  # such rows may be of any trades at all
            return
        self._lines.add((values, row.stamp))
        if told.last != values or row.errors:
            repeats = told.repeats
            if earlier and earlier.fingerprint == values:
                repeats = (*repeats, (earlier.id, values, row.stamp))
            sequence.told = Told(told.progress.after(values, place), values, row.place, repeats)
        if relation.kind != "duplicate":
            sequence.above.append(row)
        overtakes = relation.turn is None or not sequence.going or sequence.going.turn <= relation.turn
        if relation.kind != "duplicate" and overtakes and not (row.errors or relation.objection):
            sequence.latest, sequence.moved_on, sequence.before = [values], row.key.action not in OPENING, row
            sequence.failed = None
        elif sequence.failed_since_going([earlier] if earlier else []) if row.is_duplicate else overtakes:
            sequence.failed = row

    def _relate(self, row: Row, sequence: EventSequence, twin: StoredReport | None) -> Relation:
        values, own = row.event.fingerprint, self._own.get(row.place)
        if (linked := self.repairs.linked.get(row.place)) and (relation := self.repairs.by_link(row, sequence, linked)):
            return relation
        if sequence is not self._blank and self._is_same_line(row, sequence):
            return self._same_line(row, sequence)
        if sequence.told.last == values and not row.errors:
            return Relation("duplicate")
        if own and (relation := self._by_what_it_became(row, sequence, own)):
            return relation
        if twin and row.may_be_of_any_trade and not (own or twin.source_id in self.versions.shared):
            old = self.repairs.first_open(self.repairs.guesses.candidates(row, sequence), row)
            return self.repairs.repair(row, sequence, old) if old else NEW
        twin = twin and self._as_it_stands(twin, sequence)
        if twin and (is_going(twin) or twin.state == State.REPLACED) and not sequence.moved_on:
            return self._retold(row, sequence, twin)
        if repeated(values, sequence.latest) is not None:
            latest = sequence.going if sequence.going and not sequence.moved_on else None
            if latest and latest.id <= worked_out_after(row) and not latest.waiting:  # `submit correct` knew of it
                return Relation("restatement")
            return self.repairs.repeat(latest, sequence, own) if latest else Relation("duplicate")
        if twin and is_going(twin):
            if self._file.again or self._is_older(row, sequence):
                return self.repairs.repeat(twin, sequence)
            if self._may_be_newest_first(row, sequence, twin):
                return Relation("new", objection=pushed_down(row, twin))
            return Relation("change back", twin, alone=self._retold(row, sequence, twin))
        if twin and twin.state == State.WITHDRAWN:
            if not twin.imported:
                return Relation("resend" if self._file.again else "duplicate", twin)
            # An import closes what was rejected. Nobody here has decided against it, so it goes unless it is overtaken.
            if sequence.has_overruled(twin) and not (self._file.again or sequence.moved_on or twin.action in OPENING):
                return self._retold(row, sequence, twin)
        if old := self.repairs.first_open([own, twin], row):
            return self.repairs.repair(row, sequence, old)
        candidates = self.repairs.guesses.candidates(row, sequence)
        old = self.repairs.first_open((one for one in candidates if not self.stand_ins.rules_out(row, one)), row)
        if sequence.reports and not self._file.again and values not in sequence.told.progress.seen:
            closed = [one for one in sequence.with_values(values, State.REPLACED) if one.id > worked_out_after(row)]
            closed = [one for one in closed if not self._told.get(_replaced_key(one), False)]  # by a row far above
            # An old row is no repair of a report that failed after it had been overruled.
            is_old = closed and old and sequence.going and closed[-1].turn < min(old.turn, sequence.going.turn)
            if closed and (is_old or not old or self._file.seen_before):
                if sequence.moved_on:
                    return self.repairs.repeat(closed[-1], sequence, own)
                return self._retold(row, sequence, closed[-1])
        relation = self.repairs.repair(row, sequence, old) if old else NEW
        if sequence.reports and not (relation.turn or relation.objection) and (edit := self._stale_edit(row, sequence)):
            return relation._replace(objection=edit)
        return relation

    def _unless_meant_anew(self, row: Row, sequence: EventSequence, duplicate: Relation) -> Relation:
        closed = duplicate.earlier
        if not closed or closed.state not in (State.WITHDRAWN, State.REPLACED) or duplicate.overruled:
            return duplicate
        if row.errors or row.link or closed not in sequence.reports:
            return duplicate
        is_its_table = self.versions.may_still_have(closed)
        newt_above = row.trade.id in self._opened
        why = reason_to_ask(self._db, closed, sequence, newt_above=newt_above, is_its_table=is_its_table)
        return Relation("new", objection=meant_anew(row, closed, why)) if why else duplicate

    def _share_of_another_table(self, row: Row, sequence: EventSequence) -> Finding | None:
        other = sequence.going
        if not other or row.errors or self._file.again or sequence.moved_on or not moment_stated(row.event):
            return None
        is_its_edit = self.versions.may_follow(other) or (row.relation.turn or other.turn) < other.turn
        if is_its_edit and not self.stand_ins.was_beside(row, other):
            return None
        is_a_share = are_for_other_assets(load_reports(self._db, [other.id])[other.id], row.whole())
        return other_assets(row, other) if is_a_share else None

    def _stale_edit(self, row: Row, sequence: EventSequence) -> Finding | None:
        if sequence.moved_on or row.errors or row.link or self._file.again:
            return None
        newer = self._crossings.last_word_against(row, sequence) or sequence.going
        return newer and self._evidence.edited_since(row, sequence, newer, self.repairs.in_batch)

    def _is_older(self, row: Row, sequence: EventSequence) -> bool:
        """Than the row above it that has gone."""
        if sequence.before:
            return times_of(row).is_before(times_of(sequence.before))
        return sequence.going is not None and is_before(self._db, row, sequence.going.id)

    def _may_be_newest_first(self, row: Row, sequence: EventSequence, twin: StoredReport) -> bool:
        """Whether a new row has pushed it down in a table that has grown, with no time to say which is the later."""
        if row.link or row.errors or row.event.fingerprint in sequence.told.progress.seen or twin.row == row.place[1]:
            return False
        if sequence.before:
            is_unsure = sequence.before.relation.kind == "new" and not times_of(sequence.before).is_before(
                times_of(row)
            )
        else:
            is_unsure = not (
                sequence.going
                and (sequence.going.turn != sequence.going.id or is_after(self._db, row, sequence.going.id))
            )
        return is_unsure and self.versions.has_grown_from(twin)

    def _is_same_line(self, row: Row, sequence: EventSequence) -> bool:
        if row.misidentified or not is_a_line(row.event):
            return False
        values, stamp = row.event.fingerprint, row.stamp
        if (values, stamp) in self._lines or any(one[1:] == (values, stamp) for one in sequence.told.repeats):
            return True
        recorded = load_reports(self._db, [one.id for one in sequence.ours if one.fingerprint == values])
        return any(one.timestamp == stamp for one in recorded.values())

    def _same_line(self, row: Row, sequence: EventSequence) -> Relation:
        """It is a second holding of the same size or a slip, and a person must say which, unless one has."""
        values = row.event.fingerprint
        if old := self.repairs.first_open(sequence.with_values(values, *REPAIRABLE), row):
            return self.repairs.repair(row, sequence, old)._replace(same_line=True)
        if sequence.with_values(values, State.WITHDRAWN, State.REPLACED) and not (sequence.before or sequence.ours):
            return Relation("duplicate")
        return Relation("new", same_line=True)

    def _by_what_it_became(self, row: Row, sequence: EventSequence, own: StoredReport) -> Relation | None:
        """Where the sequence cannot tell, because the same bytes have been read into other values."""
        file, same = self._file, own.fingerprint == row.event.fingerprint
        if own.state in REPAIRABLE and not own.waiting:
            return None
        guessed = self.equivalents.was_guessed(own.source_id)
        elsewhere = same and (row.misidentified or own.trade_id != row.trade.id)
        if file.sent_as or elsewhere or (guessed and row.errors and not same):
            return self.repairs.repeat(own, sequence) if is_going(own) or not file.again else None
        if same or file.again or row.errors or row.event.fingerprint in sequence.prints:
            return None
        if own.state == State.WITHDRAWN and guessed and not file.read_to_order:
            return Relation("duplicate", own)
        newer = sequence.going
        if newer and newer.turn > own.turn and newer.source_id not in (*file.same_bytes, file.source_id):
            return Relation("new", objection=read_anew(row, own, newer))
        if guessed and is_going(own) and not file.read_to_order:
            return Relation("new", objection=read_anew(row, own))
        return None

    def _as_it_stands(self, twin: StoredReport, sequence: EventSequence) -> StoredReport:
        """A report that has been sent again has got as far as its last copy. So has one that was closed for a copy."""
        copies = [one for one in sequence.copies if one.fingerprint == twin.fingerprint and one.state != State.REPLACED]
        if twin.state == State.REPLACED and not copies:
            copies = [one for one in sequence.events if one.fingerprint == twin.fingerprint and is_going(one)]
        return next((one for one in reversed(copies) if is_going(one) or not is_going(twin)), twin)

    def _retold(self, row: Row, sequence: EventSequence, twin: StoredReport) -> Relation:
        relation, newer = self.repairs.repeat(twin, sequence, self._own.get(row.place)), sequence.going
        if relation.is_asked_for or not newer or newer.fingerprint == twin.fingerprint or row.errors:
            return relation
        progress = sequence.told.progress
        in_order = progress.reached and twin in sequence.events[progress.reached :]
        if in_order or newer.turn < twin.turn:
            return relation
        if twin.action in OPENING or worked_out_after(row):  # such a row is written only once
            return relation
        is_untouched = self._file.seen_before or self.versions.has_not_caught_up(row, twin, newer)
        if twin.state == State.REPLACED and newer.turn == twin.turn and is_untouched:
            return relation  # the table as it was before its repair
        return Relation("duplicate", twin, overruled=sequence.overruled(twin, newer))


def _later_twins(members: Sequence[StoredReport]) -> Iterator[StoredReport]:
    seen = set()
    for one in members:
        if one.fingerprint in seen:
            yield one
        seen.add(one.fingerprint)


def _key(sequence: EventKey) -> str:
    return f"{sequence[0]} {sequence[1]} {sequence[2]}"


def _opening_key(row: Row) -> str:
    return f"{row.trade.id} opened"


def _replaced_key(report: StoredReport) -> str:
    return f"{report.id} replaced"
