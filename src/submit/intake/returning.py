"""Put the rows of a table that bring an earlier report back through the check in `requeue`."""

from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace
from datetime import date, timedelta
from pathlib import Path
from typing import NamedTuple

import sqlalchemy as sa

from submit.checking.pipeline import Checks
from submit.intake import neighbours
from submit.intake.links import SEAL, changed_fields, fields_at_fault, worked_out_after
from submit.intake.masking import changes_terms, guarded_since
from submit.intake.neighbours import Neighbour
from submit.intake.provenance import Provenance
from submit.intake.requeue import OUTDATED, Comebacks, choice
from submit.intake.row import Link, Place, Row
from submit.intake.times import is_after, is_before, times_of
from submit.ledger.history import StoredReport, View, by_id, by_slot, reports_of
from submit.ledger.listing import lines_of
from submit.ledger.recording import errors_of
from submit.ledger.states import STANDING, State
from submit.ledger.trades import count_standing
from submit.model.duplicates import AMENDING, RESTATING, UPDATING
from submit.model.finding import Finding
from submit.model.keys import EventKey
from submit.model.lifecycle import OPENING, ROUTINE

_CORRECT_AGAIN = "Run `submit correct` again, and close this report with `submit withdraw`."


def check_rows(
    db: sa.Connection,
    checks: Checks,
    file: Provenance,
    linked: Mapping[Place, StoredReport],
    rows: Sequence[Row],
    known_trades: set[int],
) -> None:
    """Give a batch's repairs and resends their place, and an error to each row that would override a newer report."""
    taken = [row for row in rows if not row.is_duplicate]
    known = [row for row in taken if row.trade.id in known_trades]
    failed = neighbours.failed_in(db, {row.key for row in taken if row.has_earlier})
    late = _turns_by_date(db, [row for row in known if not row.link])
    watched = {row.trade.id for row in taken if row.id in late or (row.has_earlier and any(times_of(row)))}
    watched |= _restated(db, known) | {row.trade.id for row in known if row.key.action == "CORR"}
    since = min(filter(None, (row.key.event_date for row in known)), default=date.max)
    updated = {row.trade.id for row in known if row.key.action in ROUTINE}
    watched |= neighbours.corrected_since(db, updated, guarded_since(since)).keys()
    passers = neighbours.among_newer(db, file.newer, {row.trade.id for row in known}, since)
    watched |= set(passers.values())
    suspects = {
        row: _as_neighbour(row)
        for row in taken
        if row.relation.brings_back or row.link or row.key in failed or row.trade.id in watched
    }
    if not suspects:
        return
    values = {row.id: replace(row.whole(), file=row.event.file, row=row.event.row) for row in suspects}
    comebacks = Comebacks(db, list(suspects.values()), checks.now, values)
    objections = _Objections(db, comebacks, file, linked, rows, failed, late, passers)
    for row, report in suspects.items():
        if not (finding := objections.to(row, report)):
            continue
        finding = row.event.finding(finding.code, None, finding.message)
        if finding.code in checks.waivers:
            row.checked.waived.append(finding)
            row.turn = row.id
        else:
            row.checked.add([finding])
            comebacks.note(report, State.HELD)


class _Objections:
    """For one batch, asked in its order. Each answer also sets the turn by which the row is judged from then on."""

    def __init__(
        self,
        db: sa.Connection,
        comebacks: Comebacks,
        file: Provenance,
        linked: Mapping[Place, StoredReport],
        rows: Sequence[Row],
        failed: Mapping[EventKey, list[int]],
        late: Mapping[int, int],
        passers: Collection[int],
    ) -> None:
        self._db, self._comebacks, self._file = db, comebacks, file
        self._linked, self._failed, self._late, self._passers = linked, failed, late, passers
        self._first = {row.event.fingerprint: number for number, row in reversed(list(enumerate(rows)))}
        """Where each fingerprint first stands in the batch."""
        brought_back = (row.relation.brings_back for row in rows)
        self._errors = errors_of(db, [old.id for old in brought_back if old and old.state == State.HELD])
        self._bases = _bases_of(db, [row for row in rows if row.link and row.link.after and not row.is_duplicate])
        self._repeats = defaultdict[int, list[Row]](list)
        for row in rows:
            if row.link and row.is_duplicate:
                self._repeats[row.trade.id].append(row)

    def to(self, row: Row, report: Neighbour) -> Finding | None:
        link, earlier = row.link, row.relation.brings_back
        if link and link.after:
            return self._to_a_correction(row, report, link)
        if earlier and (row.resend or row.turn != row.id):
            return self._to_a_return(row, report, earlier)
        if link and " -> " in link.change and report.action == "CORR":
            return _changes_more_than_it_says(self._comebacks, report, link, self._first)
        if row.place in self._linked:
            return _place_taken(self._db, self._comebacks, report, self._linked[row.place])
        return self._to_a_new_event(row, report)

    def _to_a_correction(self, row: Row, report: Neighbour, link: Link) -> Finding | None:
        comebacks, basis = self._comebacks, self._bases[row]
        if finding := _outdated(comebacks, report, link, self._first, basis):
            return finding
        repeats = self._repeats[row.trade.id]
        below = {one.event.fingerprint for one in repeats if (one.event.row or 0) > (row.event.row or 0)}
        if follower := comebacks.rolled_back(report, basis.last, below):
            return Finding(OUTDATED, f"It would now undo {comebacks.name(follower)}. {_CORRECT_AGAIN}")
        return None

    def _to_a_return(self, row: Row, report: Neighbour, earlier: StoredReport) -> Finding | None:
        row.turn = earlier.turn
        undecided = next((one for one in self._errors.get(earlier.id, ()) if one.code == OUTDATED), None)
        if undecided and (earlier.fingerprint == report.fingerprint or row.place in self._linked):
            return undecided
        objection = self._comebacks.objection(report)
        return objection or (self._comebacks.uncorrected(report, self._first) if report.action in RESTATING else None)

    def _to_a_new_event(self, row: Row, report: Neighbour) -> Finding | None:
        db, comebacks, file, earlier = self._db, self._comebacks, self._file, row.relation.brings_back
        olds = sorted({*self._failed.get(row.key, ()), *([earlier.id] if earlier else ())})
        if finding := _perhaps_old(db, comebacks, row, report, olds, self._first, file.source_id):
            return finding
        if row.id in self._late and (finding := comebacks.overtaken(report, comebacks.later_day_undone_by(report))):
            row.turn = self._late[row.id]
            return finding
        if row.relation.is_asked_for:
            return None
        passers = comebacks.among(report, self._passers)
        if row.key.action in OPENING:
            row.turn = min([row.turn, *(one.turn - 1 for one in passers if one.turn > 0)])
        elif newer := [one for one in comebacks.ahead_of(report, passers) if not self._follows(row, one)]:
            row.turn = newer[0].turn - 1
            if left := [one for one in newer if one.has_left]:
                return None if row.checked.blocked else comebacks.overtaken(report, left[-1])
        if row.checked.blocked:
            return None
        if row.key.action in UPDATING and (newer := comebacks.stated_after(report, times_of(row))):
            row.turn = newer[0].turn - 1
            return comebacks.overtaken(report, newer[-1])
        return (
            comebacks.uncorrected(report, self._first)
            or comebacks.masked(report)
            or comebacks.reported_under_another_uti(report)
            or _passed_over(db, comebacks, row, report, file)
            or _mends_an_unsent_one(db, row, file, self._first)
        )

    def _follows(self, row: Row, other: Neighbour) -> bool:
        """By its own time. An imported report is older too if the row corrects it, or its table has it."""
        knows_of_it = row.key.action == "CORR" or other.fingerprint in self._first
        return (knows_of_it and by_id(self._db, [other.id])[other.id].imported) or is_after(self._db, row, other.id)


def _restated(db: sa.Connection, rows: Sequence[Row]) -> set[int]:
    """The trades whose terms these rows change, and that have a CORR, a REVI or terms of a later day."""
    days = [(row.trade.id, row.key.event_date) for row in rows if changes_terms(row.event.message.name, row.key.action)]
    found = reports_of(db, {trade_id for trade_id, _ in days}, View(), (*AMENDING, "REVI"))
    return {
        id_
        for id_, day in days
        if day and any(one.action in RESTATING or (one.event_date or day) > day for one in found.get(id_, ()))
    }


def _turns_by_date(db: sa.Connection, rows: Sequence[Row]) -> dict[int, int]:
    """For the SFTR events that come after one of a later day, the turn that they would have had in date order."""
    dated = [
        (row.id, row.trade.id, day)
        for row in rows
        if not row.event.message.by_event_date
        and row.key.action in UPDATING
        and (day := row.key.event_date)
        and day < date.max
    ]
    if not dated:
        return {}
    since = min(day for _, _, day in dated) + timedelta(days=1)
    known = neighbours.of_trades(db, {trade_id for _, trade_id, _ in dated}, since)
    turns = {}
    for id_, trade_id, day in dated:
        left = [one for one in known[trade_id] if one.has_left and one.action in UPDATING and one.turn > 1]
        if later := [one.turn for one in left if one.event_date and one.event_date > day]:
            turns[id_] = min(later) - 1
    return turns


def _as_neighbour(row: Row) -> Neighbour:
    return Neighbour(
        id=row.id,
        trade_id=row.trade.id,
        message=row.event.message.name,
        action=row.key.action,
        event_date=row.key.event_date,
        turn=earlier.turn if (earlier := row.relation.brings_back) else row.turn,
        fingerprint=row.event.fingerprint,
        state=State.HELD if row.checked.blocked else State.QUEUED,
        waiting=False,
        in_a_file=False,
        resend=row.resend,
    )


def _perhaps_old(
    db: sa.Connection,
    comebacks: Comebacks,
    row: Row,
    report: Neighbour,
    failed: Sequence[int],
    first: Mapping[bytes, int],
    source_id: int,
) -> Finding | None:
    """An unlinked row is its trade's next event, unless it looks like a failed one, mended after a newer one came.

    `first` says where each fingerprint first stands in the batch.
    """
    newer = comebacks.latest_like(report)
    if not newer or row.told_above:
        return None
    if (told := first.get(newer.fingerprint)) is not None and (
        told < first[report.fingerprint] or row.relation.kind == "change back"
    ):
        return None
    if is_after(db, row, newer.id) or by_id(db, [newer.id])[newer.id].source_id == source_id:
        return None
    new, mine = comebacks.values(newer.id), comebacks.values(report.id)
    for line in lines_of(db, [id_ for id_ in failed if id_ < newer.id]):
        old = comebacks.values(line.id)
        same_place = (Path(old.file).name, old.row) == (Path(row.event.file).name, row.event.row)
        brings_back = any(mine.get(key) == old.get(key) for key in changed_fields(old, new))
        if brings_back and (same_place or changed_fields(old, mine) <= fields_at_fault(line)):
            if told is not None:  # the rows below it have gone already, and change nothing back
                row.turn = neighbours.by_id(db, [line.id])[0].turn
            text = f"This looks like report {line.id}, mended, and it would override {comebacks.name(newer)}."
            return Finding(OUTDATED, f"{text} {choice(OUTDATED)}")
    return None


def _passed_over(
    db: sa.Connection, comebacks: Comebacks, row: Row, report: Neighbour, file: Provenance
) -> Finding | None:
    if not (later := comebacks.valued_later(report)):
        return None
    text = f"The repository will pass over this valuation, since {comebacks.name(later)} has a later timestamp."
    if by_id(db, [later.id])[later.id].source_id in file.same_bytes:  # a person has had it read anew, and is watching
        advice = "If the amount that it keeps is wrong, put that right with `submit correct`."
        row.checked.add([row.event.finding(OUTDATED, None, f"{text} {advice}", "warning")])
        return None
    advice = "If that one is wrong, give this one the same timestamp. If not, close this one with `submit withdraw`."
    return Finding(OUTDATED, f"{text} {advice}")


def _mends_an_unsent_one(db: sa.Connection, row: Row, file: Provenance, siblings: Collection[bytes]) -> Finding | None:
    """An edit that moves a row's time earlier would leave before the version that it mends, and be overwritten."""
    if not (row.has_earlier and file.same_name and any(times_of(row))):
        return None
    for one in by_slot(db, [row.key])[row.key]:
        is_its_own = one.source_id in file.same_name and one.row == row.place[1] and one.fingerprint not in siblings
        if is_its_own and (one.waiting or one.state == State.QUEUED) and is_before(db, row, one.id):
            return Finding(
                OUTDATED,
                f"This row stands where report {one.id} stood, which has a later time and is about to go. If that one "
                f"is wrong, close it with `submit withdraw`, and send this again with --waive {OUTDATED}.",
            )
    return None


class _Basis(NamedTuple):
    """What the ledger has now of the reports that a correction was worked out from."""

    last: int
    seal: str | None
    standing: int


def _bases_of(db: sa.Connection, rows: Sequence[Row]) -> dict[Row, _Basis]:
    lasts = {row: worked_out_after(row) for row in rows}
    seals, standing = neighbours.seals(db, set(lasts.values())), dict[Row, int]()
    while len(standing) < len(lasts):  # rows of one trade may name different reports
        asked = {row.trade.id: last for row, last in lasts.items() if row not in standing}
        counts = count_standing(db, asked)
        standing |= {row: counts[row.trade.id] for row, last in lasts.items() if asked.get(row.trade.id) == last}
    return {row: _Basis(last, seals.get(last), standing[row]) for row, last in lasts.items()}


def _outdated(
    comebacks: Comebacks, report: Neighbour, link: Link, siblings: Collection[bytes], basis: _Basis
) -> Finding | None:
    seal, _, standing = link.after.partition("/")
    if basis.seal != seal or not SEAL.fullmatch(link.after):
        return Finding(
            OUTDATED, f"This correction was worked out from a report that the ledger lacks. {_CORRECT_AGAIN}"
        )
    if newer := comebacks.unforeseen(report, basis.last, siblings):
        return Finding(OUTDATED, f"This correction was worked out before {comebacks.name(newer)}. {_CORRECT_AGAIN}")
    if standing and int(standing) != basis.standing:
        text = "A report of this trade has been rejected, withdrawn or released since this correction was worked out."
        return Finding(OUTDATED, f"{text} {_CORRECT_AGAIN}")
    return None


def _changes_more_than_it_says(
    comebacks: Comebacks, report: Neighbour, link: Link, siblings: Collection[bytes]
) -> Finding | None:
    """Without `AFTER_COLUMN`, a correction shows its age by differing from its day's last report in unlisted fields."""
    newer = comebacks.latest_like(report)
    if not newer or newer.fingerprint in siblings or newer.action in OPENING:
        return None
    if all(f"{key}: " in link.change for key in comebacks.differences(report, newer)):
        return None
    return Finding(OUTDATED, f"This correction would undo {comebacks.name(newer)}. {_CORRECT_AGAIN}")


def _place_taken(db: sa.Connection, comebacks: Comebacks, report: Neighbour, linked: StoredReport) -> Finding | None:
    if linked.state not in STANDING or linked.fingerprint == report.fingerprint:
        return None
    [newer] = neighbours.by_id(db, [linked.id])
    text = f"Since this table was exported, {comebacks.name(newer)} has taken this row's place. {choice(OUTDATED)}"
    return Finding(OUTDATED, text)
