"""What the ledger has of each side of a deal: accepted, on its way, or failed."""

from __future__ import annotations

import functools
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import date
from typing import NamedTuple

import sqlalchemy as sa

from submit.book.open_book import load_histories
from submit.catalogue import load_message
from submit.corrections.planning import Timeline
from submit.intake.links import fields_at_fault
from submit.intake.neighbours import last_settled, seals
from submit.ledger import history
from submit.ledger.bulk import rows_in
from submit.ledger.deals import reported_terms
from submit.ledger.history import LIFECYCLE_ACTIONS, STORED_REPORTS, StoredReport, in_state
from submit.ledger.listing import lines_of
from submit.ledger.schema import reports, trades
from submit.ledger.states import REPAIRABLE, STANDING, State
from submit.model.duplicates import AMENDING
from submit.model.groups import GroupRow
from submit.model.keys import TradeKey, trade_key
from submit.model.lifecycle import ENDING, OPENING, LifecycleEvent
from submit.model.payments import kept, payment_types, with_payments
from submit.model.report import Report
from submit.model.trade_parts import WHOLE, leaves_out_the_loan
from submit.model.trade_state import TradeState, replay

_ATTEMPTED = (*STANDING, *REPAIRABLE)


class Mark(NamedTuple):
    """Counts of a trade's lifecycle reports. Whatever happens to its terms changes one of them."""

    standing: int = 0
    total: int = 0


@dataclass
class Reported:
    key: TradeKey
    trade_id: int | None = None
    life: Sequence[Report] = ()
    """Its lifecycle events that stand."""
    failed: Sequence[Report] = ()
    """Those that are held or rejected, and so have an alarm of their own."""
    confirmed: bool = False
    """All that stand have been accepted."""
    withdrawn: bool = False
    """A person has withdrawn a NEWT of it."""
    attempts: Sequence[Report] = ()
    """If any have failed, those and the ones that stand, in order of arrival."""

    @functools.cached_property
    def trade(self) -> TradeState | None:
        """None unless its terms stand."""
        events = [LifecycleEvent(one, True) for one in self.life]
        return replay(events, back_dated=True) if any(map(_states_terms, self.life)) else None

    @functools.cached_property
    def terms(self) -> Report | None:
        """As last reported, with the payments that a repository keeps. If nothing stands, as last tried."""
        if not self.trade:
            return self.tried
        terms, paid = Timeline(self.life).on(date.max), list[GroupRow]()
        for event in filter(payment_types, self.life):
            paid = kept(paid, event)
        return with_payments(terms, paid) if paid else terms

    def terms_by(self, day: date) -> Report | None:
        """A MODI dated today may have restated an SFT's terms before a change on its last days, which none follows."""
        if not (self.trade and self.terms and self.terms.message.is_sft and (self.trade.amended or day) > day):
            return self.terms
        last = next(filter(_states_terms, reversed(self.life)))
        return Timeline(self.life).on(day) if (last.event_date or day) <= day else self.terms

    @functools.cached_property
    def as_meant(self) -> Reported:
        """As it will be once its failed changes are repaired."""
        if not (self.trade and any(one.action in AMENDING for one in self.failed)):
            return self
        return Reported(self.key, self.trade_id, _with_failed_changes(self.attempts, self.life))

    @property
    def tried(self) -> Report | None:
        return next(filter(_states_terms, reversed(self.failed)), None)

    @property
    def opening(self) -> Report | None:
        return next((one for one in (*self.life, *self.failed) if one.action in OPENING), None)

    @property
    def is_ended(self) -> bool:
        """By a report, and not by its expiry."""
        return self.trade is not None and self.trade.status != "outstanding"

    @property
    def is_ending(self) -> bool:
        return self.is_ended or any(one.action in ENDING or one.action == "EROR" for one in self.failed)

    def is_ended_by(self, day: date) -> bool:
        return self.trade is not None and self.is_ended and (self.trade.ends_on or day) <= day

    def runs_past(self, day: date) -> bool:
        """Whether it takes a report to end it on that day."""
        if self.terms is None or self.is_ending:
            return False
        return day < (self.terms.get(self.terms.message.traits.dates[1]) or date.max)


def _with_failed_changes(attempts: Iterable[Report], standing: Sequence[Report]) -> list[Report]:
    return [one for one in attempts if one in standing or (one.action in AMENDING and _states_terms(one))]


def _states_terms(report: Report) -> bool:
    return report.action in WHOLE and not leaves_out_the_loan(report)


class Book:
    """For a batch of deals. It does not see reports that are recorded later, until it is told to `forget`."""

    def __init__(self, db: sa.Connection) -> None:
        self._db = db
        self._marks: dict[bytes, tuple[int, Mark] | None] = {}
        self._loaded: dict[TradeKey, Reported] = {}
        self._seals: dict[int | None, str] = {}
        self._revalued: dict[tuple[int | None, date], bool] = {}

    def forget(self) -> None:
        self._marks, self._loaded, self._seals, self._revalued = {}, {}, {}, {}

    def glance(self, digests: Iterable[bytes]) -> None:
        """Fetch the marks of the trades with these keys, which unpacks nothing."""
        wanted = dict.fromkeys(digest for digest in digests if digest not in self._marks)
        if not wanted:
            return
        self._marks |= wanted
        its = (reports.c.trade_id == trades.c.id) & reports.c.action.in_(LIFECYCLE_ACTIONS)
        counts = sa.func.count(sa.case((in_state(STANDING), 1))), sa.func.count(reports.c.id)
        query = (
            sa.select(trades.c.key, trades.c.id, *counts).outerjoin(reports, its).group_by(trades.c.key, trades.c.id)
        )
        for digest, trade_id, *mark in rows_in(self._db, query, trades.c.key, wanted):
            self._marks[digest] = trade_id, Mark(*mark)

    def mark(self, key: TradeKey) -> Mark | None:
        """None if the ledger has never heard of it."""
        return self.mark_of(key.digest)

    def mark_of(self, digest: bytes) -> Mark | None:
        if digest not in self._marks:
            self.glance([digest])
        return found[1] if (found := self._marks[digest]) else None

    def load(self, keys: Iterable[TradeKey]) -> None:
        wanted = {key.digest: key for key in keys if key not in self._loaded}
        self.glance(wanted)
        self._loaded |= {key: Reported(key) for key in wanted.values()}
        if not (ids := {found[0]: key for digest, key in wanted.items() if (found := self._marks[digest])}):
            return
        query = STORED_REPORTS.where(reports.c.action.in_(LIFECYCLE_ACTIONS))
        stored = history.by_trade(rows_in(self._db, query, reports.c.trade_id, ids))
        lives, failures = self._values(ids, stored, STANDING), self._values(ids, stored, REPAIRABLE)
        attempts = self._values({id_: ids[id_] for id_ in failures}, stored, _ATTEMPTED)
        for id_, key in ids.items():
            confirmed = all(one.state == State.ACCEPTED for one in stored[id_] if one.state in STANDING)
            withdrawn = any(one.state == State.WITHDRAWN and one.action in OPENING for one in stored[id_])
            life, failed = lives.get(id_, ()), failures.get(id_, ())
            self._loaded[key] = Reported(key, id_, life, failed, confirmed, withdrawn, attempts.get(id_, ()))

    def __getitem__(self, key: TradeKey) -> Reported:
        if key not in self._loaded:
            self.load([key])
        return self._loaded[key]

    def last_seal(self, key: TradeKey) -> str:
        """That of the trade's newest standing or withdrawn report, or blank. It is fetched for all that are loaded."""
        if (trade_id := self[key].trade_id) not in self._seals:
            wanted = {one.trade_id for one in self._loaded.values()} - self._seals.keys()
            last = last_settled(self._db, filter(None, wanted))
            found = seals(self._db, last.values())
            self._seals |= {id_: found[last[id_]] if id_ in last else "" for id_ in wanted}
        return self._seals[trade_id]

    def first_word(self, side: Reported, day: date) -> Report | None:
        """Its NEWT, unless a VALU of that day has overruled its valuation. It is looked up for all that are loaded."""
        if not side.opening or side.opening.event_date != day:
            return side.opening
        if (side.trade_id, day) not in self._revalued:
            slots = {(one.trade_id, "VALU", day) for one in self._loaded.values() if one.trade_id}
            found = history.in_slots(self._db, sa.select(reports.c.trade_id).where(in_state(STANDING)), slots)
            self._revalued |= {(id_, day): False for id_, _, _ in slots} | {(id_, day): True for (id_,) in found}
        return None if self._revalued.get((side.trade_id, day)) else side.opening

    def everything(self, side: Reported, states: Sequence[str] = STANDING) -> list[Report]:
        """With its daily updates, in order of arrival."""
        ids = {side.trade_id: side.key} if side.trade_id else {}
        stored = history.by_trade(rows_in(self._db, STORED_REPORTS, reports.c.trade_id, ids))
        return self._values(ids, stored, states).get(side.trade_id or 0, [])

    def everything_meant(self, side: Reported) -> list[Report]:
        """With its failed changes too."""
        if side.as_meant is side:
            return self.everything(side)
        return _with_failed_changes(self.everything(side, _ATTEMPTED), self.everything(side))

    def under(self, uti: str) -> list[Report]:
        """Whatever has stated the terms of that UTI, or ended it."""
        return reported_terms(self._db, uti, with_tries=True)

    def failed_ids(self, side: Reported) -> list[int]:
        query = sa.select(reports.c.id).where(reports.c.trade_id == side.trade_id, in_state(REPAIRABLE))
        return list(self._db.scalars(query))

    def failed_like(self, report: Report) -> list[int]:
        """Of its side and action type, and of its event date unless it is a termination."""
        if not (side := self[trade_key(report)]).failed:
            return []
        c = reports.c
        query = sa.select(c.id).where(c.trade_id == side.trade_id, c.action == report.action, in_state(REPAIRABLE))
        return list(
            self._db.scalars(query if report.action in ENDING else query.where(c.event_date == report.event_date))
        )

    def fields_at_fault(self, side: Reported) -> set[str | None]:
        """Those for which its NEWT is held or was rejected."""
        lines = lines_of(self._db, self.failed_ids(side))
        return {key for line in lines if line.action in OPENING for key in fields_at_fault(line)}

    def _values(
        self, keys: dict[int, TradeKey], stored: dict[int, list[StoredReport]], states: Sequence[str]
    ) -> dict[int, list[Report]]:
        chosen = {id_: some for id_ in keys if (some := [one for one in stored[id_] if one.state in states])}
        loaded: dict[int, list[Report]] = {}
        for name in {keys[id_].message for id_ in chosen}:
            its = {id_: some for id_, some in chosen.items() if keys[id_].message == name}
            loaded.update(load_histories(self._db, load_message(name), its))
        return loaded
