"""A report can be overwritten from outside its own sequence: a CORR sets the valuation just as a VALU does.

So on a day on which a trade has a CORR or a REVI, its reports are also followed by the part that they state.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from datetime import date
from math import inf
from typing import NamedTuple

import sqlalchemy as sa

from submit.intake.row import Place, Row
from submit.intake.sequences import in_sequences, is_going
from submit.ledger.entries import load_reports
from submit.ledger.history import StoredReport
from submit.ledger.states import State
from submit.model.duplicates import RESTATING, rivals_of, sequence_of
from submit.model.keys import EventKey
from submit.model.lifecycle import ROUTINE
from submit.model.report import Report
from submit.model.trade_parts import Part, overwritten_parts, stated_parts
from submit.rules.history.memory import Memory

_STATING = ROUTINE | {"MODI", *RESTATING}
_Day = tuple[int, date | None]


class _Statement(NamedTuple):
    turn: float
    fingerprint: bytes
    sequence: str
    report: Row | StoredReport


class _Teller(NamedTuple):
    """The row that has a file's last word so far on one part of a trade."""

    place: Place
    fingerprint: bytes
    sequence: str


class Crossings:
    """For one file, a batch at a time. Call `close` at the end."""

    def __init__(self, db: sa.Connection, source_id: int) -> None:
        self._db, self._source_id = db, source_id
        self._tellers = Memory()
        self._days: dict[_Day, list[_Statement]] = {}
        self._values: dict[int, Report] = {}

    def close(self) -> None:
        self._tellers.close()

    def load(self, rows: Sequence[Row], repeating: Iterable[Row]) -> None:
        """`repeating` are those of the batch's rows that may turn out to be duplicates."""
        messages = {_day(row): row.event.message for row in repeating if row.key.action in _STATING}
        restated = {_day(row) for row in rows if row.key.action in RESTATING} & messages.keys()
        restated |= {(one.trade_id, one.event_date) for one in self._stored((day, RESTATING) for day in messages)}
        days: dict[_Day, list[_Statement]] = defaultdict(list)
        for one in self._stored((day, _STATING.intersection(messages[day].actions)) for day in restated):
            days[one.trade_id, one.event_date].append(_Statement(one.turn, one.fingerprint, _sequence(one.action), one))
        sequences = {day: {one.sequence for one in days[day]} for day in restated}
        for row in rows:
            if row.key.action in _STATING and _day(row) in sequences:
                sequences[_day(row)].add(_sequence(row.key.action))
        self._days = {day: days[day] for day in restated if len(sequences[day]) > 1}
        stored = [one.report.id for statements in self._days.values() for one in statements]
        self._values = load_reports(self._db, stored)

    def _stored(self, wanted: Iterable[tuple[_Day, Iterable[str]]]) -> Iterator[StoredReport]:
        """Those that are going, and those of this file that may yet."""
        slots = {(trade, action, day) for (trade, day), actions in wanted for action in actions}
        for members in in_sequences(self._db, {EventKey(*sequence_of(*slot)) for slot in slots}).values():
            for one in members:
                is_open = is_going(one) or (one.source_id == self._source_id and one.state == State.HELD)
                if is_open and (one.trade_id, one.action, one.event_date) in slots:
                    yield one

    def concerns(self, row: Row) -> bool:
        return _day(row) in self._days and row.key.action in _STATING and not row.misidentified

    def follows_another_sequence(self, row: Row) -> bool:
        """Whether the file's last word on a part that the row states was of another sequence."""
        return any(one.sequence != _sequence(row.key.action) for one in self._last_words(row).values())

    def is_last_word(self, row: Row, parts: Iterable[Part]) -> bool:
        words = self._last_words(row)
        return any(words[part].place == row.place for part in parts)

    def overwriter(self, row: Row) -> tuple[Row | StoredReport, frozenset[Part]] | None:
        """The report of another sequence that has the last word on some of the row's parts, and says otherwise."""
        mine = row.whole()
        unseen = set(stated_parts(mine))
        for one in sorted(self._days[_day(row)], key=lambda one: one.turn)[::-1]:
            theirs = one.report.whole() if isinstance(one.report, Row) else self._values[one.report.id]
            if one.sequence != _sequence(row.key.action) and (parts := unseen & overwritten_parts(mine, theirs)):
                return one.report, frozenset(parts)
            if not (unseen := unseen - stated_parts(theirs).keys()):
                break
        return None

    def note(self, row: Row) -> None:
        """Once its relation is set."""
        values, sequence, words = row.event.fingerprint, _sequence(row.key.action), self._last_words(row)
        if not row.is_duplicate:
            self._days[_day(row)].append(_Statement(row.relation.turn or inf, values, sequence, row))
        told = [part for part in stated_parts(row.whole()) if part not in words or words[part].fingerprint != values]
        self._tellers.remember({(*_day(row), part): _Teller(row.place, values, sequence) for part in told})

    def _last_words(self, row: Row) -> dict[Part, _Teller]:
        found = self._tellers.recall((*_day(row), part) for part in stated_parts(row.whole()))
        return {key[-1]: teller for key, teller in found.items()}


def _day(row: Row) -> _Day:
    return row.trade.id, row.key.event_date


def _sequence(action: str) -> str:
    return rivals_of(action)[0]
