"""Read a trade's earlier reports, for the book, the rules, intake and the cached trade state.

Every look-up goes by index, and values are unpacked only for the reports that still bear on the answer. So a trade
that has been valued or modified every day for years costs little more than a new one.
"""

import functools
from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import date, datetime
from typing import Any, NamedTuple

import sqlalchemy as sa

from submit.catalogue import Message, load_message
from submit.ledger.bulk import rows_in
from submit.ledger.entries import unpack
from submit.ledger.schema import contents, reports, sendings, sources, trades
from submit.ledger.schema.imports import imported_reports
from submit.ledger.schema.parties import lei_changes
from submit.ledger.states import REPAIRABLE, STANDING, State
from submit.ledger.terms import unpack_terms
from submit.model.keys import EventKey, TradeKey, key_of
from submit.model.lei_change import NONE, LeiChange, LeiChanges
from submit.model.lifecycle import ENDING, ROUTINE, LifecycleEvent, slim_keys
from submit.model.report import Report
from submit.model.trade_parts import WHOLE
from submit.model.trade_state import TradeState, is_passed_over

LIFECYCLE_ACTIONS = ("NEWT", "POSC", "MODI", "CORR", "TERM", "ETRM", "EROR", "REVI")
"""All but the daily updates, of which a trade may have thousands."""
TIMED_ACTIONS = ("MODI", "CORR", "EROR", "REVI")
"""What these do to a trade depends on when they are sent."""


class StoredReport(NamedTuple):
    """A report in the ledger, without its values."""

    id: int
    trade_id: int
    action: str
    event_date: date | None
    """As it was taken in."""
    message: str
    state: str
    turn: int
    waiting: bool
    fingerprint: bytes
    destination: str
    source_id: int
    row: int | None
    ends_on: date | None
    portfolio: str | None
    daily: str | None
    day: date | None
    """Its event date as it was sent: sending dates an EROR or a REVI anew."""
    stamp: datetime
    """Its reporting timestamp or, until it is in a file, when it was taken in."""
    sent_elsewhere: bool | None
    """None for one of our own. False for one that an import made up from a state report."""

    @property
    def imported(self) -> bool:
        return self.sent_elsewhere is not None


@dataclass(frozen=True)
class View:
    """Which reports count. By default, all that the repository has or is going to."""

    accepted_only: bool = False
    stamped_by: datetime | None = None
    last_report: int | None = None
    back_dated: bool = False
    """Count the back-dated SFTR changes that a repository passes over."""


_LATEST_SENDING = sendings.alias()
_STAMP = sa.func.coalesce(_LATEST_SENDING.c.stamp, imported_reports.c.stamp, sources.c.taken_at)
_DAY = sa.func.coalesce(_LATEST_SENDING.c.event_date, reports.c.event_date)
STORED_REPORTS = (
    sa.select(*reports.c[StoredReport._fields[:-3]], _DAY, _STAMP, imported_reports.c.sent)
    .select_from(reports)
    .outerjoin(
        _LATEST_SENDING,
        (_LATEST_SENDING.c.report_id == reports.c.id) & (_LATEST_SENDING.c.file_id == reports.c.file_id),
    )
    .outerjoin(imported_reports, imported_reports.c.report_id == reports.c.id)
    .outerjoin(sources, sources.c.id == reports.c.source_id)
)


def in_state(states: Iterable[str], table: Any = reports) -> sa.ColumnElement[bool]:
    """A filter that the planner cannot mistake for the way in: most reports share one state."""
    condition: sa.ColumnElement[bool] = (table.c.state + "").in_([str(state) for state in states])
    return condition


def _counts(view: View, table: Any = reports) -> sa.ColumnElement[bool]:
    counted = in_state([State.ACCEPTED] if view.accepted_only else STANDING, table)
    return counted if view.last_report is None else counted & (table.c.id + 0 <= view.last_report)


def by_trade(rows: Iterable[Any]) -> dict[int, list[StoredReport]]:
    """Each trade's in the order in which they leave."""
    found = defaultdict(list)
    for report in in_order(map(StoredReport._make, rows)):
        found[report.trade_id].append(report)
    return found


def reports_of(
    db: sa.Connection, trade_ids: Iterable[int], view: View, actions: Collection[str] | None = None
) -> dict[int, list[StoredReport]]:
    """Every report that counts, or those of some action types."""
    query = STORED_REPORTS.where(_counts(view), *([reports.c.action.in_(actions)] if actions else []))
    query = query if view.stamped_by is None else query.where(view.stamped_by >= _STAMP)
    return by_trade(rows_in(db, query, reports.c.trade_id, trade_ids))


def reports_deciding(
    db: sa.Connection, message: Message, trade_ids: list[int], on: date, view: View
) -> dict[int, list[StoredReport]]:
    """Just the reports that decide what is held on that day. Trades that are plainly closed are left out."""
    lifecycle = reports_of(db, trade_ids, view, LIFECYCLE_ACTIONS)
    histories = {trade: lifecycle.get(trade, []) for trade in trade_ids}
    histories = {trade: _deciding(message, life, on) for trade, life in histories.items() if _may_be_open(life, on)}
    for action in ROUTINE.intersection(message.actions):
        for one in _latest(db, message, list(histories), action, on, view):
            histories[one.trade_id].append(one)
    return histories


def in_order(life: Iterable[StoredReport]) -> list[StoredReport]:
    return sorted(life, key=lambda one: (one.turn, one.id))


def _may_be_open(life: Sequence[StoredReport], on: date) -> bool:
    if life and life[-1].action in ENDING and max(life[-1].ends_on or on, *(one.day or on for one in life)) <= on:
        return False
    ends = [one.ends_on or on for one in life if one.action in WHOLE]
    return not ends or max(ends) >= on


def _bears(message: Message, one: StoredReport, on: date, view: View) -> bool:
    if (one.day or on) > on or (view.stamped_by and one.stamp > view.stamped_by):
        return False
    return view.back_dated or not is_passed_over(message, one.action, one.day, one.stamp)


def _newest(message: Message, stored: Iterable[StoredReport], on: date, view: View) -> list[StoredReport]:
    """The one of these reports that has the last word, if any bears on the day."""
    dated = view.back_dated or message.by_event_date
    bearing = [one for one in stored if _bears(message, one, on, view)]
    return sorted(bearing, key=lambda one: (dated and (one.day or on), one.turn, one.id))[-1:]


def _deciding(message: Message, life: list[StoredReport], on: date) -> list[StoredReport]:
    return without_superseded(message, [one for one in life if one.action != "MODI" or (one.day or on) <= on])


def _latest(
    db: sa.Connection, message: Message, trade_ids: list[int], action: str, on: date, view: View
) -> Iterator[StoredReport]:
    other = reports.alias()
    mine = (other.c.trade_id == trades.c.id) & (other.c.action == action) & (other.c.event_date <= on)
    newest = sa.select(other.c.id).where(mine, _counts(view, other))
    newest = newest.order_by(other.c.event_date.desc(), other.c.turn.desc(), other.c.id.desc()).limit(1)
    ids = [row[0] for row in rows_in(db, sa.select(newest.scalar_subquery(), trades.c.id), trades.c.id, trade_ids)]
    latest = [StoredReport(*row) for row in rows_in(db, STORED_REPORTS, reports.c.id, filter(None, ids))]
    if message.is_derivative:  # of a day's valuations, the repository keeps the one that was made last
        slots = {(one.trade_id, action, one.event_date) for one in latest}
        rows = in_slots(db, STORED_REPORTS.where(_counts(view)), slots)
        latest = [StoredReport(*row) for row in rows if row[1:4] in slots]
    for trade, its in by_trade(latest).items():
        if bearing := [one for one in its if _bears(message, one, on, view)]:
            yield from bearing
        else:
            yield from _newest(message, reports_of(db, [trade], view, [action]).get(trade, ()), on, view)


def without_superseded(message: Message, life: Sequence[StoredReport], since: date = date.max) -> list[StoredReport]:
    """A position may be modified every day. Of a run of such MODIs, in order and to one expiry, the last says all."""
    kept, latest = list(life[:1]), date.min
    for before, row, after in zip(life, life[1:], life[2:], strict=False):
        run = (before, row, after)
        days = [latest, *(one.day or date.min for one in run), since]
        latest = max(days[:2])
        alike = len({(one.ends_on, is_passed_over(message, one.action, one.day, one.stamp)) for one in run}) == 1
        modified = before.action in ("NEWT", "MODI") and row.action == after.action == "MODI"
        if not (modified and alike and days == sorted(days)):
            kept.append(row)
    return [*kept, *life[1:][-1:]]


def lifecycles(db: sa.Connection, trade_ids: Iterable[int], since: date = date.max) -> dict[int, list[StoredReport]]:
    """The standing reports that decide each trade's state, and its terms from the day `since` on."""
    return {
        trade: life if len(life) < 3 else without_superseded(load_message(life[0].message), life, since)
        for trade, life in reports_of(db, trade_ids, View(), LIFECYCLE_ACTIONS).items()
    }


def packed_values(db: sa.Connection, histories: Mapping[int, Sequence[StoredReport]]) -> dict[int, bytes]:
    ids = [one.id for history in histories.values() for one in history]
    return dict(rows_in(db, sa.select(contents), contents.c.report_id, ids))


def as_sent(report: Report, stored: StoredReport) -> Report:
    roles = report.message.roles
    report.values[roles.timestamp] = stored.stamp
    if stored.day:
        report.values[roles.event_date] = stored.day
    return report


@functools.cache
def _slim_keys(message: Message) -> frozenset[str]:
    return frozenset(slim_keys(message))


def load_events(
    db: sa.Connection, histories: Mapping[int, Sequence[StoredReport]], at_hand: Mapping[int, Report] | None = None
) -> dict[int, list[LifecycleEvent]]:
    """With only the fields that the trade state and the rules read. Those `at_hand`, by id, are not read again."""
    at_hand = at_hand or {}
    ids = [one.id for history in histories.values() for one in history if one.id not in at_hand]
    packed = dict(rows_in(db, sa.select(contents), contents.c.report_id, ids))

    def event(stored: StoredReport) -> LifecycleEvent:
        message = load_message(stored.message)
        if given := at_hand.get(stored.id):
            report = Report(message, given.values.copy(), unread=given.unread)
        else:
            report = unpack(message, packed[stored.id], _slim_keys(message))
        timed = stored.action in TIMED_ACTIONS
        return LifecycleEvent(as_sent(report, stored) if timed else report, stored.state == State.ACCEPTED)

    return {trade: list(map(event, history)) for trade, history in histories.items()}


def timing_of(db: sa.Connection, ids: Iterable[int]) -> Iterator[tuple[int, int, date | None, datetime]]:
    """The id, trade, day and stamp of each of these reports that has one of the `TIMED_ACTIONS`."""
    query = STORED_REPORTS.with_only_columns(reports.c.id, reports.c.trade_id, _DAY, _STAMP)
    return rows_in(db, query.where((reports.c.action + "").in_(TIMED_ACTIONS)), reports.c.id, ids)


_LIVE = in_state(set(State) - {State.REPLACED, State.WITHDRAWN})


def in_slots(db: sa.Connection, query: Any, slots: Iterable[tuple[int, str, date | None]]) -> Iterator[Any]:
    """The query's rows for the reports in these slots, and perhaps for the same trades on days between."""
    groups: dict[tuple[str, bool, int], list[tuple[int, Any]]] = defaultdict(list)
    for trade, action, day in slots:
        # Daily updates go by the week, so that one back-dated row does not fetch years of them for every trade.
        groups[action, day is None, day.toordinal() // 7 if day and action in ROUTINE else 0].append((trade, day))
    for (action, undated, _), members in groups.items():
        ids, days = map(set, zip(*members, strict=True))
        dated = reports.c.event_date.is_(None) if undated else reports.c.event_date.between(min(days), max(days))
        yield from rows_in(db, query.where(reports.c.action == action, dated), reports.c.trade_id, ids)


def by_slot(db: sa.Connection, slots: Iterable[EventKey]) -> dict[EventKey, list[StoredReport]]:
    """In the order in which they leave."""
    found: dict[EventKey, list[StoredReport]] = defaultdict(list)
    for row in in_slots(db, STORED_REPORTS.where(_LIVE).order_by(reports.c.turn, reports.c.id), slots):
        found[EventKey(*row[1:4])].append(StoredReport(*row))
    return found


def imported_later(db: sa.Connection, slots: Collection[EventKey]) -> dict[EventKey, list[StoredReport]]:
    """For each slot, the imported reports of its trade and action type that have a later event date."""
    actions = {action for _, action, _ in slots}
    query = STORED_REPORTS.where(reports.c.action.in_(actions), reports.c.taken_on.is_(None), _LIVE)
    found = defaultdict(list)
    for row in rows_in(db, query, reports.c.trade_id, {trade for trade, _, _ in slots}):
        found[row[1:3]].append(StoredReport(*row))
    return {
        slot: [one for one in found[slot[:2]] if (one.event_date or date.min) > slot[2]] for slot in slots if slot[2]
    }


def by_id(db: sa.Connection, ids: Iterable[int]) -> dict[int, StoredReport]:
    return {row[0]: StoredReport(*row) for row in rows_in(db, STORED_REPORTS, reports.c.id, ids)}


def openers(db: sa.Connection, trade_ids: Iterable[int]) -> dict[int, list[StoredReport]]:
    """Each trade's NEWTs, POSCs and REVIs, in the order in which they leave."""
    return live_reports(db, trade_ids, ["NEWT", "POSC", "REVI"])


def live_reports(
    db: sa.Connection, trade_ids: Iterable[int], actions: Collection[str]
) -> dict[int, list[StoredReport]]:
    """Those that stand, and those that may yet."""
    query = STORED_REPORTS.where(reports.c.action.in_(sorted(actions)), _LIVE)
    return by_trade(rows_in(db, query, reports.c.trade_id, trade_ids))


def reports_with(db: sa.Connection, trade_id: int, actions: Collection[str]) -> list[StoredReport]:
    """In whatever state."""
    query = STORED_REPORTS.where(reports.c.trade_id == trade_id, reports.c.action.in_(sorted(actions)))
    return list(map(StoredReport._make, db.execute(query)))


def with_stuck_opener(db: sa.Connection, trade_ids: Iterable[int]) -> set[int]:
    """The few trades that have a NEWT or REVI that is held, rejected or in doubt."""
    stuck = reports.c.action.in_(["NEWT", "REVI"]) & in_state([*REPAIRABLE, State.IN_DOUBT])
    return {
        trade for (trade,) in rows_in(db, sa.select(reports.c.trade_id).where(stuck), reports.c.trade_id, trade_ids)
    }


def misidentified(db: sa.Connection, rows: Iterable[int | None]) -> dict[int | None, list[tuple[bytes, StoredReport]]]:
    """Reports held for their UTI, parties, action or date, each with its likeness, by the row that it came in."""
    found = defaultdict(list)
    query = STORED_REPORTS.add_columns(reports.c.likeness).where(
        reports.c.likeness.is_not(None), in_state([State.HELD])
    )
    for *known, likeness in rows_in(db, query.order_by(reports.c.id), reports.c.row, rows):
        report = StoredReport(*known)
        found[report.row].append((likeness, report))
    return found


def from_sources(
    db: sa.Connection, source_ids: Collection[int], rows: Iterable[int | None]
) -> dict[tuple[str | None, int | None], StoredReport]:
    """The latest report that each of these rows became, by archive member and row."""
    query = STORED_REPORTS.add_columns(reports.c.member).where(reports.c.source_id.in_(source_ids))
    found = rows_in(db, query.order_by(reports.c.id), reports.c.row, set(rows))
    return {(row.member, row.row): StoredReport(*row[:-1]) for row in found}


def from_file(db: sa.Connection, file_id: int, positions: Iterable[int | None]) -> dict[int, StoredReport]:
    """The reports at these positions of a file that we sent."""
    query = STORED_REPORTS.add_columns(sendings.c.position).join(sendings, sendings.c.report_id == reports.c.id)
    found = rows_in(db, query.where(sendings.c.file_id == file_id), sendings.c.position, set(positions))
    return {position: StoredReport(*known) for *known, position in found}


def followed(db: sa.Connection) -> LeiChanges:
    rows = db.execute(sa.select(lei_changes)).all()
    return LeiChanges(LeiChange(*row) for row in rows) if rows else NONE


def report_ids_of(db: sa.Connection, trade_id: int) -> list[int]:
    """Imported history first, and a repair beside the report whose place it took."""
    rows = db.execute(sa.select(reports.c.turn, reports.c.id).where(reports.c.trade_id == trade_id))
    return [report_id for _, report_id in sorted(map(tuple, rows))]


def waiting_in(db: sa.Connection, trade_ids: Collection[int]) -> list[int]:
    """The reports of these trades that are held for another's sake."""
    return [
        row[0] for row in rows_in(db, sa.select(reports.c.id).where(reports.c.waiting), reports.c.trade_id, trade_ids)
    ]


class LedgerHistory:
    """`submit.model.lifecycle.TradeHistory`, through one connection.

    `trade_ids` are those that the caller has looked up already, by `TradeKey.digest`. None means a new trade.
    """

    def __init__(self, db: sa.Connection, trade_ids: Mapping[bytes, int | None] | None = None) -> None:
        self._db, self._trade_ids = db, dict(trade_ids or {})

    def events(self, keys: Collection[TradeKey], since: date = date.max) -> Mapping[TradeKey, Sequence[LifecycleEvent]]:
        key_by_id = self._known(keys)
        histories = lifecycles(self._db, key_by_id, since)
        if lifeless := key_by_id.keys() - histories.keys():
            histories |= self._one_routine_event(lifeless)
        changes = followed(self._db) if histories else NONE
        return {
            key_by_id[trade]: [LifecycleEvent(changes.renamed(report), accepted) for report, accepted in life]
            for trade, life in load_events(self._db, histories).items()
        }

    def outstanding(self, keys: Collection[TradeKey]) -> dict[TradeKey, TradeState]:
        """`submit.rules.history.checker.Outstanding`, from what the trades' rows cache."""
        key_by_id, c, found = self._known(keys), trades.c, {}
        changes = followed(self._db) if key_by_id else NONE
        query = sa.select(c.id, c.terms, c.opened_on, c.ignored_until).where(c.terms.is_not(None))
        for trade_id, terms, opened_on, ignored_until in rows_in(self._db, query, c.id, key_by_id):
            key = key_by_id[trade_id]
            state = unpack_terms(load_message(key.message), terms, opened_on, ignored_until)
            if state and not (changes and changes.concerns(*key, *state.terms.values())):
                found[key] = state
        return found

    def _known(self, keys: Collection[TradeKey]) -> dict[int, TradeKey]:
        by_digest = {key.digest: key for key in keys}
        others = by_digest.keys() - self._trade_ids.keys()
        ids = self._trade_ids | dict(rows_in(self._db, sa.select(trades.c.key, trades.c.id), trades.c.key, others))
        return {trade_id: key for digest, key in by_digest.items() if (trade_id := ids.get(digest))}

    def portfolio(self, message: Message, party: str, code: str, limit: int) -> Sequence[TradeKey]:
        inside = (trades.c.portfolio == code) & (trades.c.party + "" == party) & (trades.c.message + "" == message.name)
        query = sa.select(trades.c.uti, trades.c.other_party).where(inside).order_by(trades.c.id.desc()).limit(limit)
        return [key_of(message, party, uti, other) for uti, other in self._db.execute(query)]

    def _one_routine_event(self, trade_ids: Collection[int]) -> dict[int, list[StoredReport]]:
        other = reports.alias()

        def one(states: Collection[State]) -> Any:
            mine = (other.c.trade_id == trades.c.id) & other.c.action.not_in(LIFECYCLE_ACTIONS)
            return sa.select(other.c.id).where(mine, in_state(states, other)).limit(1).scalar_subquery()

        chosen = sa.select(sa.func.coalesce(one([State.ACCEPTED]), one(STANDING))).select_from(trades)
        ids = [row[0] for row in rows_in(self._db, chosen, trades.c.id, trade_ids) if row[0]]
        return by_trade(rows_in(self._db, STORED_REPORTS, reports.c.id, ids))
