"""What each row is to the reports that the ledger has: new, a duplicate, a resend or a repair.

A row is a duplicate when its values equal those of the latest report with the same trade, action
type and event date that has gone or is going to. So a value that changes and changes back is
reported both times.
"""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

import sqlalchemy as sa

from submit.ledger import lookups
from submit.ledger.entries import Entry, identity_keys, likeness, load_reports, unpack
from submit.ledger.lookups import Known, Slot
from submit.ledger.recording import errors_of
from submit.ledger.states import REPAIRABLE, STANDING, State
from submit.ledger.successions import followed
from submit.model.finding import Finding
from submit.model.lifecycle import OPENING, Event, fingerprint, is_dated_by_its_stamp
from submit.model.succession import Successions

Place = tuple[str | None, int | None]
"""The archive member, if any, and the row."""
WAITING = "waiting"
_UNDOING = ("TERM", "EROR", "REVI")
_GONE = (State.IN_DOUBT, State.SENT, State.ACCEPTED)


class Row(NamedTuple):
    event: Event
    entry: Entry
    slot: Slot
    place: Place
    errors: list[Finding]

    @property
    def misidentified(self) -> bool:
        return any(one.field and one.field in identity_keys(self.event.message) for one in self.errors)


class Relation(NamedTuple):
    kind: Literal["new", "repair", "resend", "duplicate"]
    earlier: Known | None = None
    """The report that it repairs or repeats, unless that is a row of this very batch."""
    turn: int | None = None
    """The place in the queue that a repair takes over."""


NEW = Relation("new")


@dataclass(frozen=True)
class Provenance:
    """What is known of a whole file."""

    source_id: int
    again: bool = False
    same_bytes: Sequence[int] = ()
    """Earlier sources."""
    sent_as: int | None = None
    """The file of our own that it is."""
    links: Mapping[Place, int] = field(default_factory=dict)
    """The report that each row of an export stands for."""

    @property
    def seen_before(self) -> bool:
        return bool(self.same_bytes or self.sent_as)


def is_going(report: Known) -> bool:
    return report.waiting or report.state in STANDING


def standing_of(report: Known) -> str:
    return WAITING if report.waiting else report.state


def _rivals(slot: Slot) -> list[Slot]:
    """Where to look for the latest report. A trade may be cancelled, revived and cancelled again in one day."""
    return [(slot[0], action, slot[2]) for action in _UNDOING] if slot[1] in _UNDOING else [slot]


class Repeats:
    """For one batch of rows, asked in order."""

    def __init__(self, db: sa.Connection, file: Provenance, rows: Sequence[Row], known_trades: set[int]) -> None:
        self._db, self._file = db, file
        known = [row for row in rows if row.slot[0] in known_trades]
        self._slots = lookups.by_slot(db, {slot for row in known for slot in _rivals(row.slot)})
        self._openers = lookups.openers(db, {row.slot[0] for row in known if row.slot[1] in (*OPENING, "REVI")})
        self._misidentified = lookups.misidentified(db, {row.place[1] for row in rows})
        self._own = self._what_the_rows_became([row.place for row in rows])
        self._linked = lookups.by_id(db, [file.links[row.place] for row in rows if row.place in file.links])
        self._latest: dict[Slot, bytes] = {}  # in this batch
        self._undoing_to_come = Counter(row.event.fingerprint for row in rows if row.slot[1] in _UNDOING)
        self.replaced: set[int] = set()
        self._see_moved([row for row in known if is_dated_by_its_stamp(row.event.message.name, row.slot[1])])
        if successions := followed(db):
            self._see_through(successions, [row for row in known if successions.concerns(*row.entry[2:4])])

    def _see_moved(self, rows: Sequence[Row]) -> None:
        """An imported EROR or REVI bears the date on which it was sent, where ours keep the one that their row gave."""
        moved = lookups.imported_later(self._db, {row.slot for row in rows})
        earlier = load_reports(self._db, {one.id for found in moved.values() for one in found})
        for row in rows:
            for one in moved.get(row.slot, ()):
                as_given = earlier[one.id].changed({row.event.message.roles.event_date: row.slot[2]})
                if fingerprint(as_given) == row.event.fingerprint:
                    self._slots.setdefault(row.slot, []).append(one._replace(fingerprint=row.event.fingerprint))

    def _see_through(self, successions: Successions, rows: Sequence[Row]) -> None:
        """Give an earlier report a row's fingerprint, if only a change of LEI sets them apart."""
        earlier = load_reports(self._db, {one.id for row in rows for one in self._slots.get(row.slot, ())})
        prints = {id_: fingerprint(successions.renamed(report)) for id_, report in earlier.items()}
        for row in rows:
            if slot := self._slots.get(row.slot):
                now, given = fingerprint(successions.renamed(unpack(row.event.message, row.entry.packed))), row.event
                slot[:] = [
                    one._replace(fingerprint=given.fingerprint) if prints[one.id] == now else one for one in slot
                ]

    def _what_the_rows_became(self, places: list[Place]) -> dict[Place, Known]:
        own: dict[Place, Known] = {}
        if self._file.sent_as:
            sent = lookups.from_file(self._db, self._file.sent_as, [row for _, row in places])
            own |= {place: sent[place[1]] for place in places if place[1] in sent}
        if self._file.same_bytes:
            own |= lookups.from_sources(self._db, self._file.same_bytes, [row for _, row in places])
        return own

    def relate(self, row: Row) -> Relation:
        if row.slot[1] in _UNDOING:
            self._undoing_to_come[row.event.fingerprint] -= 1
        relation = self._relate(row)
        if relation.kind != "duplicate" and not row.errors:
            self._latest[_rivals(row.slot)[0]] = row.event.fingerprint
        if relation.kind == "repair" and relation.earlier:
            self.replaced.add(relation.earlier.id)
        return relation

    def _relate(self, row: Row) -> Relation:
        own, slot = self._own.get(row.place), self._slots.get(row.slot, ())
        if own and own.message != row.event.message.name:  # the same bytes, read as another message
            own = None
        if own and is_going(own):
            return self._repeat(own)
        if repeat := self._repeat_of_the_latest(row):
            return repeat
        linked = self._linked.get(self._file.links.get(row.place, 0))
        if linked and linked.state == State.WITHDRAWN and linked.trade_id == row.slot[0] and not self._file.again:
            return Relation("duplicate", linked)  # withdrawn since the export was made
        twins = [one for one in slot if one.fingerprint == row.event.fingerprint]
        old = self._first_open([own, linked, *twins], row)
        if old is None and self._file.seen_before and not self._file.again:
            return Relation("duplicate", own)
        if old := old or self._guess(row, slot):
            overtaken = row.slot[1] not in OPENING and any(is_going(one) and one.turn > old.turn for one in slot)
            return Relation("repair", old, None if overtaken else old.turn)
        return NEW

    def _repeat_of_the_latest(self, row: Row) -> Relation | None:
        rivals = _rivals(row.slot)
        if rivals[0] in self._latest:
            if self._latest[rivals[0]] == row.event.fingerprint:
                return Relation("duplicate")
        elif going := [one for rival in rivals for one in self._slots.get(rival, ()) if is_going(one)]:
            latest = max(going, key=lambda one: (one.turn, one.id))
            if latest.fingerprint == row.event.fingerprint:
                return self._repeat(latest)
            same = [one for one in going if one.fingerprint == row.event.fingerprint]
            if same and latest.action != row.slot[1] and self._undoing_to_come[latest.fingerprint]:
                return self._repeat(same[-1])  # the table only tells again of an event and of its undoing
        return None

    def _repeat(self, earlier: Known) -> Relation:
        return Relation("resend" if self._file.again and earlier.state in _GONE else "duplicate", earlier)

    def _first_open(self, candidates: Sequence[Known | None], row: Row) -> Known | None:
        """No row replaces another of its own file, and no report is replaced twice."""
        for one in filter(None, candidates):
            earlier = one.source_id != self._file.source_id and one.message == row.event.message.name
            if earlier and one.state in REPAIRABLE and one.id not in self.replaced:
                return one
        return None

    def _guess(self, row: Row, slot: Sequence[Known]) -> Known | None:
        """What a row repairs when nothing says so. Rows without a good UTI may be any trades at all."""
        candidates = [one for one in self._alike(row) if self._is_mended(one, row)]
        if not row.misidentified:
            action = row.slot[1]
            same_kind = OPENING if action in OPENING else {action}
            openers = [one for one in self._openers.get(row.slot[0], ()) if one.action in same_kind]
            candidates = [one for one in (*slot, *openers) if not one.waiting] + candidates
        return self._first_open(candidates, row)

    def _alike(self, row: Row) -> list[Known]:
        """The misidentified reports that had this row's number and its other values."""
        if not (held := self._misidentified.get(row.place[1])):
            return []
        mine = likeness(row.event.message, row.entry)
        return [one for its, one in held if its == mine]

    def _is_mended(self, held: Known, row: Row) -> bool:
        """The same row, changed only in the identifying fields that had errors."""
        old = load_reports(self._db, [held.id])[held.id]
        at_fault = {error.field for error in errors_of(self._db, [held.id]).get(held.id, ())}
        return all(old.get(key) == row.event.get(key) for key in identity_keys(old.message) if key not in at_fault)
