"""The other reports of a trade, for judging one that is on its way back into the queue."""

import hashlib
from collections import defaultdict
from collections.abc import Collection, Iterable
from datetime import date
from typing import NamedTuple

import sqlalchemy as sa

from submit.intake.passing import Newer
from submit.ledger.bulk import among, rows_in
from submit.ledger.history import LIFECYCLE_ACTIONS, in_slots, in_state
from submit.ledger.margining import BY_UTI, in_one_regime, is_of
from submit.ledger.schema import changes, decisions, files, reports, sources, trades
from submit.ledger.states import REPAIRABLE, STANDING, FileState, State
from submit.model.keys import EventKey
from submit.model.lifecycle import OPENING, ROUTINE


class Neighbour(NamedTuple):
    id: int
    trade_id: int
    message: str
    action: str
    event_date: date | None
    turn: int
    fingerprint: bytes
    state: str
    waiting: bool
    in_a_file: bool
    """One that has not been abandoned."""
    resend: bool
    """A person asked for it with `--again`."""

    @property
    def is_going(self) -> bool:
        return self.waiting or self.state in STANDING

    @property
    def has_left(self) -> bool:
        """Nothing that is queued now can reach the repository before it."""
        return self.state in STANDING and (self.state != State.QUEUED or self.in_a_file)


_FIRST_CHANGE = (changes.c.report_id == reports.c.id) & (changes.c.step == 1)
_NEIGHBOURS = sa.select(
    *reports.c[Neighbour._fields[:-2]],
    sa.exists().where(files.c.id == reports.c.file_id, files.c.state + "" != FileState.ABANDONED.value),
    sa.exists().where(_FIRST_CHANGE, decisions.c.id == changes.c.decision_id, decisions.c.kind == "again"),
).order_by(reports.c.turn, reports.c.id)


def by_id(db: sa.Connection, ids: Iterable[int]) -> list[Neighbour]:
    found = map(Neighbour._make, rows_in(db, _NEIGHBOURS, reports.c.id, ids))
    return sorted(found, key=lambda one: (one.turn, one.id))


def of_trades(db: sa.Connection, trade_ids: Collection[int], since: date) -> defaultdict[int, list[Neighbour]]:
    """In turn: every lifecycle event, and the daily updates from that day on."""
    c, found = reports.c, defaultdict(list)
    # Two queries, so that the index passes over years of updates.
    for wanted in (c.action.in_(LIFECYCLE_ACTIONS), c.action.in_(sorted(ROUTINE)) & (c.event_date >= since)):
        for row in rows_in(db, _NEIGHBOURS.where(wanted), c.trade_id, trade_ids):
            found[row.trade_id].append(Neighbour._make(row))
    for line in found.values():
        line.sort(key=lambda one: (one.turn, one.id))
    return found


def corrected_since(db: sa.Connection, trade_ids: Iterable[int], day: date) -> dict[int, date]:
    """For each of these trades that has a CORR from that day on, the date of the first."""
    c = reports.c
    query = sa.select(c.trade_id, sa.func.min(c.event_date)).where(c.action == "CORR", c.event_date >= day)
    return dict(rows_in(db, query.group_by(c.trade_id), c.trade_id, trade_ids))


def out_of_abandoned_files(db: sa.Connection, destination: str) -> list[int]:
    """Reports that are queued for the second time."""
    c = reports.c
    abandoned = sa.exists().where(files.c.id == c.file_id, files.c.state + "" == FileState.ABANDONED.value)
    queued = (c.state == State.QUEUED.value, c.destination == destination, c.file_id.is_not(None))
    return list(db.scalars(sa.select(c.id).where(*queued, abandoned).order_by(c.turn, c.id)))


def failed_in(db: sa.Connection, slots: Collection[EventKey]) -> dict[EventKey, list[int]]:
    """For those of the slots that have any, the reports that have failed, even if they have been closed since."""
    query = sa.select(*reports.c["trade_id", "action", "event_date", "id"])
    query = query.where(in_state([*REPAIRABLE, State.REPLACED, State.WITHDRAWN]), ~reports.c.waiting)
    found = defaultdict(list)
    for row in in_slots(db, query, slots):
        found[EventKey(*row[:3])].append(row.id)
    return dict(found)


def among_newer(db: sa.Connection, newer: Newer, trade_ids: Iterable[int], since: date) -> dict[int, int]:
    """Those of these trades' events, from that day on and but for their first, each with its trade."""
    c = reports.c
    later = c.action.in_(sorted({*LIFECYCLE_ACTIONS, *ROUTINE} - OPENING)), c.event_date >= since
    is_newer = among(db, c.source_id + 0, list(newer.sources)) | among(db, c.id + 0, list(newer.reports))
    query = sa.select(c.id, c.trade_id).where(*later, is_newer)
    return dict(rows_in(db, query, c.trade_id, trade_ids)) if newer.sources else {}


def successors(db: sa.Connection, ids: Iterable[int]) -> dict[int, int]:
    """For each report that has been repaired, its latest repair, through any number of tries."""
    latest = {id_: id_ for id_ in ids}
    query = sa.select(reports.c.replaces, reports.c.id).order_by(reports.c.id)
    while step := dict(rows_in(db, query, reports.c.replaces, set(latest.values()))):
        latest = {first: step.get(last, last) for first, last in latest.items()}
    return {first: last for first, last in latest.items() if first != last}


def renamed_trades(db: sa.Connection, trade_ids: Collection[int]) -> dict[int, tuple[int, str | None]]:
    """Trades, and their margin, whose only NEWT was repaired under another UTI or party: that repair, and its UTI."""
    margin, trade, repair, other = trades.alias(), trades.alias(), reports.alias(), reports.alias()
    covered = sa.select(margin.c.id, trade.c.id).join(trade, trade.c.uti == margin.c.uti)
    covered = covered.where(is_of(margin, BY_UTI), in_one_regime(trade, margin))
    covered = covered.where(trade.c.party + "" == margin.c.party)
    owners = {id_: id_ for id_ in trade_ids} | dict(rows_in(db, covered, margin.c.id, trade_ids))
    live = in_state(set(State) - {State.REPLACED, State.WITHDRAWN}, other)
    opened = sa.exists().where(other.c.trade_id == reports.c.trade_id, other.c.action.in_(["NEWT", "POSC"]), live)
    query = sa.select(reports.c.trade_id, repair.c.id, trades.c.uti).select_from(reports)
    query = query.join(repair, repair.c.replaces == reports.c.id).join(trades, trades.c.id == repair.c.trade_id)
    query = query.where(reports.c.action == "NEWT", repair.c.trade_id != reports.c.trade_id, ~opened)
    moved = {old: (id_, uti) for old, id_, uti in rows_in(db, query, reports.c.trade_id, set(owners.values()))}
    return {id_: moved[owner] for id_, owner in owners.items() if owner in moved}


def last_settled(db: sa.Connection, trade_ids: Iterable[int]) -> dict[int, int]:
    """For each trade that has one, its last report that stands or was withdrawn."""
    query = sa.select(reports.c.trade_id, sa.func.max(reports.c.id)).group_by(reports.c.trade_id)
    return dict(rows_in(db, query.where(in_state([*STANDING, State.WITHDRAWN])), reports.c.trade_id, trade_ids))


def seals(db: sa.Connection, ids: Iterable[int]) -> dict[int, str]:
    """What tells a report from one with its number in another ledger. Tables keep it, so it can never change."""
    query = sa.select(reports.c.id, sources.c.digest, reports.c.member, reports.c.row)
    found = rows_in(db, query.join(sources, sources.c.id == reports.c.source_id), reports.c.id, ids)
    digests = {row.id: hashlib.blake2b("|".join(map(str, row)).encode(), digest_size=6) for row in found}
    return {id_: f"R{id_}-{digest.hexdigest()}" for id_, digest in digests.items()}
