"""Add reports to the ledger, a batch at a time."""

from collections import Counter
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass
from datetime import date, datetime
from typing import Any, NamedTuple

import sqlalchemy as sa

from submit.catalogue import load_message
from submit.ledger.bulk import chunks, insert_columns, insert_many, rows_in, storable, update_many
from submit.ledger.entries import Entry, entry_of
from submit.ledger.history import LIFECYCLE_ACTIONS, followed
from submit.ledger.lei_changes import rekeyed
from submit.ledger.schema import changes, contents, findings, reports, trades
from submit.ledger.scope import need_trades, new_ids
from submit.ledger.states import ROWS_IN, STANDING, State
from submit.ledger.trades import CACHED, NOTHING_STANDS, TRADE_MESSAGES, just_opened, sum_up_terms, sum_up_updates
from submit.ledger.transitions import add_counts
from submit.model.finding import Finding
from submit.model.lifecycle import OPENING, Event, fingerprint
from submit.model.report import Report
from submit.model.rounding import ROUNDED
from submit.model.table_findings import TABLE_FINDINGS


@dataclass(slots=True)
class TradeRow:
    id: int
    destination: str | None = None
    listed: bool | None = None


class Trades:
    """The trades of one batch. Those that the ledger lacks get an id at once, and a row on `save`."""

    def __init__(self, db: sa.Connection, *, keys: Iterable[bytes] = (), ids: Iterable[int] = ()) -> None:
        self._db, self._lei_changes, keys = db, followed(db), set(keys)
        self._stored: dict[int, tuple[str | None, bool | None]] = {}
        self._by_key: dict[bytes, TradeRow] = {}
        self._by_id: dict[int, TradeRow] = {}
        self._new: list[tuple[TradeRow, str, Entry]] = []
        self._other_parties: dict[int, str | None] = {}  # of trades whose first report may have named a wrong one
        self.known: set[int] = set()
        """The ids of those that the ledger had."""
        self._load(trades.c.key, keys)
        self._load(trades.c.id, set(ids) - self.known)
        self._new_ids = new_ids(db, trades, len(keys) - len(self.known))

    def _load(self, column: Any, values: Iterable[Any]) -> None:
        c = trades.c
        nothing_stands = c.opened_on.is_(None) & c.valued_on.is_(None) & c.collateral_on.is_(None)
        query = sa.select(c.key, c.id, c.destination, c.listed, nothing_stands)
        for key, trade_id, destination, listed, unsettled in rows_in(self._db, query, column, values):
            if unsettled:
                self._other_parties[trade_id] = None
            self._by_key[key] = self._by_id[trade_id] = TradeRow(trade_id, destination, listed)
            self._stored[trade_id] = destination, listed
            self.known.add(trade_id)

    def of(self, message: str, entry: Entry) -> TradeRow:
        """A report that gives a former LEI belongs to the trade under the current one."""
        if self._lei_changes and (current := rekeyed(self._lei_changes, message, entry)) is not entry:
            entry = current
            self._load(trades.c.key, {entry.trade} - self._by_key.keys())
        if (row := self._by_key.get(entry.trade)) is None:
            row = TradeRow(next(self._new_ids))
            self._by_key[entry.trade] = self._by_id[row.id] = row
            self._new.append((row, message, entry))
        elif row.id in self._other_parties and self._other_parties[row.id] is None:
            self._other_parties[row.id] = entry.other_party
        return row

    def with_id(self, trade_id: int) -> TradeRow:
        return self._by_id[trade_id]

    def ids(self) -> dict[bytes, int | None]:
        """By key. None for a trade that the ledger lacked, and that so has no past."""
        return {key: row.id if row.id in self.known else None for key, row in self._by_key.items()}

    def openings(self) -> dict[int, Entry]:
        """The trades that the ledger lacked and that came with a NEWT or POSC, by id, each with that report."""
        return {row.id: one for row, name, one in self._new if one.action in OPENING and name in TRADE_MESSAGES}

    def save(self, openings: Collection[int] = ()) -> None:
        """The rows of `openings` are written as if those stood, as nearly all will. Give them to `add_reports` too."""
        new = []
        for row, name, one in self._new:
            cached = just_opened(one) if row.id in openings else NOTHING_STANDS
            names = one.trade, one.uti, one.party, one.other_party, one.portfolio
            new.append((row.id, row.destination, row.listed, name, *names, *cached))
        columns = f"id destination listed message key uti party other_party portfolio {CACHED}"
        insert_many(self._db, trades, columns, new)
        need_trades(self._db, self._by_id)
        now = [(row.destination, row.listed, row.id) for row in map(self.with_id, self.known)]
        update_many(self._db, trades, "destination listed", [row for row in now if row[:2] != self._stored[row[2]]])
        update_many(self._db, trades, "other_party", [(lei, id_) for id_, lei in self._other_parties.items() if lei])


class Remark(NamedTuple):
    """A finding as it is stored. With a decision, it was waived."""

    finding: Finding
    decision_id: int | None = None


@dataclass(slots=True, kw_only=True)
class NewReport:
    id: int
    trade_id: int
    message: str
    entry: Entry
    fingerprint: bytes
    member: str | None
    row: int | None
    turn: int
    destination: str = ""
    state: State = State.QUEUED
    waiting: bool = False
    deadline: date | None = None
    replaces: int | None = None
    draft_id: int | None = None
    decision_id: int | None = None
    event: Event | None = None
    """If it is given, the entry need not be unpacked to sum up the trade."""
    remarks: Sequence[Remark] = ()
    repair_key: bytes | None = None
    """If it is held for its UTI, parties, action or date, so that its repair can only be known by its other values."""


def _insert(db: sa.Connection, table: sa.Table, **columns: Sequence[Any]) -> None:
    insert_columns(db, table, columns)


def add_reports(
    db: sa.Connection,
    source_id: int,
    at: datetime,
    new: Sequence[NewReport],
    *,
    counted: bool,
    openings: Mapping[int, Entry] | None = None,
) -> None:
    """Their ids are new, and their trades are saved. Imported history is not `counted`.

    `openings` are those that `Trades.save` was given.
    """
    day = at.date() if counted else None
    ids, states, first_steps = [one.id for one in new], [str(one.state) for one in new], [1] * len(new)
    _insert(
        db,
        reports,
        id=ids,
        state=states,
        step=first_steps,
        source_id=[source_id] * len(new),
        taken_on=[day] * len(new),
        trade_id=[one.trade_id for one in new],
        message=[one.message for one in new],
        edition=[load_message(one.message).edition for one in new],
        fingerprint=[one.fingerprint for one in new],
        member=[one.member for one in new],
        row=[one.row for one in new],
        turn=[one.turn for one in new],
        destination=[one.destination for one in new],
        waiting=[one.waiting for one in new],
        deadline=[one.deadline for one in new],
        replaces=[one.replaces for one in new],
        draft_id=[one.draft_id for one in new],
        likeness=[one.repair_key for one in new],
        action=[one.entry.action for one in new],
        event_date=[one.entry.event_date for one in new],
        event_type=[one.entry.event_type for one in new],
        ends_on=[one.entry.ends_on for one in new],
        portfolio=[one.entry.portfolio for one in new],
        daily=[one.entry.daily for one in new],
        other_party=[one.entry.other_party for one in new],
    )
    _insert(db, contents, report_id=ids, packed=[one.entry.packed for one in new])
    decisions = [one.decision_id for one in new]
    _insert(db, changes, report_id=ids, step=first_steps, at=[at] * len(new), state=states, decision_id=decisions)
    _add_remarks(db, {one.id: one.remarks for one in new if one.remarks})
    if day:
        counts = Counter((day, one.message, one.destination, state) for one in new for state in (one.state, ROWS_IN))
        add_counts(db, counts)
    _sum_up(db, [one for one in new if one.state in STANDING], openings or {})


def _sum_up(db: sa.Connection, standing: Sequence[NewReport], openings: Mapping[int, Entry]) -> None:
    lifecycle = [one for one in standing if one.entry.action in LIFECYCLE_ACTIONS]
    events = Counter(one.trade_id for one in lifecycle)
    as_saved = {
        one.trade_id for one in lifecycle if openings.get(one.trade_id) is one.entry and events[one.trade_id] == 1
    }
    sum_up_terms(db, {*events, *openings} - as_saved, {one.id: one.event for one in lifecycle if one.event})
    sum_up_updates(db, {one.trade_id for one in standing if one.entry.action not in LIFECYCLE_ACTIONS})


def _add_remarks(db: sa.Connection, remarks: Mapping[int, Sequence[Remark]]) -> None:
    """A warning that a whole book shares would double the ledger, so its words are kept once for each batch."""
    rows, worded = [], set[str]()
    for report_id, listed in remarks.items():
        for number, (finding, decision_id) in enumerate(listed):
            severity = "waived" if decision_id else finding.severity
            words = (storable(finding.value), storable(finding.message)) if severity == "error" else (None, None)
            if severity == "warning" and (finding.message not in worded or finding.code == ROUNDED):
                words = (None, storable(finding.message))  # nothing else keeps a value as it was before rounding
                worded.add(finding.message)
            rows.append((report_id, number, finding.code, severity, storable(finding.field), *words, decision_id))
    insert_many(db, findings, "report_id number code severity field value message decision_id", rows)


def complete_reports(db: sa.Connection, completed: Mapping[int, Report]) -> None:
    """Held reports that have had blank fields filled since. What is stored must be what is sent."""
    for report_id, report in completed.items():
        entry = entry_of(report)
        db.execute(contents.update().where(contents.c.report_id == report_id).values(packed=entry.packed))
        facts = {"fingerprint": fingerprint(report), "daily": entry.daily, "ends_on": entry.ends_on}
        db.execute(reports.update().where(reports.c.id == report_id).values(edition=report.message.edition, **facts))


def replace_remarks(db: sa.Connection, remarks: Mapping[int, Sequence[Remark]]) -> None:
    """What the latest check says of these reports takes the place of what an earlier one said.

    A warning on how a value was read or rounded stays, since no check of the stored value can find it again.
    """
    c, kept = findings.c, {report_id: list(listed) for report_id, listed in remarks.items()}
    query = sa.select(c.report_id, c.code, c.message, c.field)
    query = query.where(c.severity == "warning", c.code.in_([ROUNDED, *TABLE_FINDINGS]))
    for report_id, code, message, field in list(rows_in(db, query, c.report_id, remarks)):
        if not any((one.finding.code, one.finding.field) == (code, field) for one in remarks[report_id]):
            kept[report_id].append(Remark(Finding(code, message or "", "warning", field=field)))
    for chunk in chunks(remarks):
        db.execute(findings.delete().where(c.report_id.in_(chunk)))
    _add_remarks(db, kept)


def errors_of(db: sa.Connection, ids: Iterable[int]) -> dict[int, list[Finding]]:
    """Why these reports are held."""
    c = findings.c
    query = sa.select(c.report_id, c.code, c.message, c.field, c.value).where(c.severity == "error").order_by(c.number)
    errors: dict[int, list[Finding]] = {}
    for report_id, code, message, field, value in rows_in(db, query, c.report_id, ids):
        errors.setdefault(report_id, []).append(Finding(code, message, field=field, value=value))
    return errors


def warned_of(db: sa.Connection, ids: Iterable[int], code: str) -> dict[int, set[str | None]]:
    """The fields for which these reports have this warning."""
    c, fields = findings.c, dict[int, set[str | None]]()
    for report_id, field in rows_in(db, sa.select(c.report_id, c.field).where(c.code == code), c.report_id, ids):
        fields.setdefault(report_id, set()).add(field)
    return fields
