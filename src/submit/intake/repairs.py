"""What a row does to a report that has failed: it repairs it, answers its question, or makes it needless."""

from collections.abc import Collection, Iterable, Sequence

import sqlalchemy as sa

from submit.intake.crossing import Crossings
from submit.intake.guessing import Guesses
from submit.intake.lines import line_gone_ahead
from submit.intake.links import changed_since_export, linked_reports, replaced_since_export, worked_out_after
from submit.intake.overruled import (
    OLD_OR_NEW,
    is_about_its_key,
    is_about_order,
    one_line_of_two,
)
from submit.intake.provenance import Provenance
from submit.intake.row import Relation, Row
from submit.intake.sequences import GONE, EventSequence, is_going
from submit.intake.versions import Versions
from submit.ledger.history import StoredReport
from submit.ledger.recording import errors_of
from submit.ledger.states import REPAIRABLE, State
from submit.model.duplicates import repeated
from submit.model.finding import Finding
from submit.model.lifecycle import OPENING
from submit.rules.history.lines import LINES


class Repairs:
    """For one file. `load` each batch before asking about its rows."""

    def __init__(self, db: sa.Connection, file: Provenance, versions: Versions, crossings: Crossings) -> None:
        self._db, self._file, self._versions, self._crossings = db, file, versions, crossings
        self._repaired_trades: set[int] = set()

    def load(self, rows: Sequence[Row], known: Sequence[Row], sequences: Collection[EventSequence]) -> None:
        """`known` are the rows of trades that the ledger has."""
        db = self._db
        self.replaced: set[int] = set()
        self.in_batch = {row.event.fingerprint: number for number, row in enumerate(rows)}
        self.guesses = Guesses(db, rows, known, sequences, self._versions)
        self.linked = linked_reports(db, rows)
        self._exported = replaced_since_export(db, rows, self.linked)
        held = [one.id for one in self.linked.values() if one.state == State.HELD]
        earlier = (one for sequence in sequences for one in (*sequence.reports, *sequence.ours))
        held += [one.id for one in earlier if one.state == State.HELD and not one.waiting]
        self._errors = errors_of(db, set(held))

    def note(self, row: Row, replaced: StoredReport) -> None:
        self.replaced.add(replaced.id)
        self._versions.note_repair(replaced)
        if self._file.unattended and replaced.fingerprint != row.event.fingerprint:
            self._repaired_trades.add(row.trade.id)

    def by_link(self, row: Row, sequence: EventSequence, linked: StoredReport) -> Relation | None:
        """A row of a repair table says which report it stands for."""
        same = linked.fingerprint == row.event.fingerprint
        if linked.state == State.WITHDRAWN:  # since the export was made
            return Relation("resend" if self._file.again else "duplicate", linked)
        if same and is_going(linked):
            return self.repeat(linked, sequence)
        if not self.first_open([linked], row):
            return None
        if self._file.again and self._objection(row, linked, OLD_OR_NEW):
            return Relation("confirmed", closes=linked)
        if repeated(row.event.fingerprint, sequence.latest) is not None and sequence.going and not sequence.moved_on:
            return self.repeat(sequence.going, sequence)._replace(closes=linked)
        if copy := sequence.said_since(linked, row.event.fingerprint):
            return self.repeat(copy, sequence)._replace(closes=linked)
        exported = self._exported.get(row.place) if linked.source_id not in self._file.same_name else None
        if exported and (objection := changed_since_export(self._db, row, exported, linked)):
            asked = self.first_open(sequence.with_values(row.event.fingerprint, State.HELD), row)
            return Relation("repair" if asked else "new", asked, objection=objection)
        return self.repair(row, sequence, linked)

    def repeat(self, earlier: StoredReport, sequence: EventSequence, own: StoredReport | None = None) -> Relation:
        if self._file.again and earlier.state in GONE:
            failed = [one for one in sequence.with_values(earlier.fingerprint, *REPAIRABLE) if one.id > earlier.id]
            closes = next((one for one in failed if not one.waiting and one.id not in self.replaced), None)
            if closes and any(error.code == OLD_OR_NEW for error in self._errors.get(closes.id, ())):
                return Relation("confirmed", closes=closes)
            return Relation("resend", earlier, closes=closes)
        misread = own and own.state == State.HELD and not own.waiting and own.fingerprint != earlier.fingerprint
        return Relation("duplicate", earlier, closes=own if misread else None)

    def repair(self, row: Row, sequence: EventSequence, old: StoredReport) -> Relation:
        values, newer, linked = row.event.fingerprint, sequence.going, row.place in self.linked
        untouched = self._file.unattended and not linked and row.trade.id not in self._repaired_trades
        if old.fingerprint == values and untouched and old.state == State.REJECTED:
            return Relation("duplicate", old)
        if self._file.again and self._objection(row, old, OLD_OR_NEW):
            return Relation("confirmed", closes=old)
        is_same = any(one.turn == old.turn and one.fingerprint == values for one in (old, *sequence.reports))
        stays = (is_same or self._is_last_or_followed(row, sequence, old)) and not sequence.puts_behind(row, old)
        keeps_turn = linked or row.key.action in OPENING or (stays and not 0 < old.turn <= worked_out_after(row))
        repair = Relation("repair", old, old.turn if keeps_turn else None)
        if old.id not in {one.id for one in sequence.reports} and not (row.errors or self._file.again):
            untold = [one for one in sequence.reports if is_going(one) and one.fingerprint not in self.in_batch]
            if other := line_gone_ahead(self._db, row, old, untold):
                return repair._replace(objection=one_line_of_two(row, other))
        if linked:  # the rows of an export are only what has failed, so they show nothing
            return repair._replace(objection=self._objection(row, old, OLD_OR_NEW, LINES))
        asked = repair._replace(objection=self._objection(row, old, OLD_OR_NEW))
        if asked.objection and is_about_order(asked.objection):
            return repair if values in sequence.told.progress.seen else asked
        if newer and newer.fingerprint in sequence.told.progress.seen:  # the table puts it after the newer report
            return repair
        return repair._replace(alone=asked) if asked.objection and sequence.moved_on else asked

    def first_open(self, candidates: Iterable[StoredReport | None], row: Row) -> StoredReport | None:
        """No row replaces another of its own file, and no report is replaced twice."""
        for one in filter(None, candidates):
            earlier = one.source_id != self._file.source_id and one.message == row.event.message.name
            if earlier and one.state in REPAIRABLE and one.id not in self.replaced:
                return one
        return None

    def lines_made_whole(self, row: Row, sequence: EventSequence) -> list[int]:
        """Once the row goes, these lines, which were held for being several, have been dealt with."""
        lines = (one for one in sequence.reports if any(error.code == LINES for error in self._errors.get(one.id, ())))
        if exported := self._exported.get(row.place):  # it knows nothing of what has come since
            lines = (one for one in lines if one.source_id <= exported.source_id)
        return [one.id for one in lines if self.guesses.takes_in(row, one)]

    def _objection(self, row: Row, held: StoredReport, *codes: str) -> Finding | None:
        """A question that only a person can answer is not answered by the same row coming back."""
        found = next((one for one in self._errors.get(held.id, ()) if one.code in codes), None)
        same = held.fingerprint == row.event.fingerprint
        if found and is_about_its_key(found):
            same |= (held.trade_id, held.action, held.event_date) == row.key
        return row.event.finding(found.code, None, found.message) if found and same else None

    def _is_last_or_followed(self, row: Row, sequence: EventSequence, old: StoredReport) -> bool:
        """Whether a row that may be a new event can take the turn of `old`, and come before nothing older."""
        newer, place = sequence.going, self.in_batch[row.event.fingerprint]
        if newer and newer.turn > old.turn:
            return self.in_batch.get(newer.fingerprint, -1) > place and not sequence.is_told_past(newer)
        if self._crossings.has_overtaken(row, old, self.in_batch):
            return False
        lines = self.lines_made_whole(row, sequence)  # this row closes them
        failed = (one for one in sequence.reports if one.state in REPAIRABLE and one.turn > old.turn)
        failed = (one for one in failed if one.id not in lines)
        return all(self.in_batch.get(one.fingerprint, -1) > place for one in failed)
