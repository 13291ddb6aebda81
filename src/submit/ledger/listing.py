"""Choose reports, and tell where each came from and why it stands where it does."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from datetime import date
from typing import Any, NamedTuple

import sqlalchemy as sa

from submit.catalogue import load_message
from submit.ledger.bulk import chunks, storable
from submit.ledger.deals import stand_ins, two_sided
from submit.ledger.entries import LONGEST_NAME, load_reports
from submit.ledger.recording import errors_of
from submit.ledger.schema import findings, reports, sources, trades
from submit.ledger.schema.replies import rejections
from submit.ledger.sources import FILE_OF_A_REPORT
from submit.ledger.states import State
from submit.ledger.verdicts import reasons_for
from submit.model.deal_findings import DEAL_FINDINGS
from submit.model.finding import Finding
from submit.model.period import ALWAYS, Period

NO_REASON = "NO-REASON"
"""Stands for the code of a rejection that was only counted, or that named no rule."""
_UNEXPLAINED = "The repository gave no reason."
_FAILED = (State.HELD, State.REJECTED, State.REPLACED, State.WITHDRAWN)


@dataclass(frozen=True, slots=True)
class Selection:
    """Reports that meet all of these. What is left out does not narrow it."""

    states: tuple[State, ...] = ()
    period: Period = ALWAYS
    """Of the days on which they were taken in."""
    message: str | None = None
    destination: str | None = None
    party: str | None = None
    code: str | None = None
    """Of a rejection, or of an error of our own checks."""


def with_deal(reference: str, deal_id: str | None, side: str | None = None) -> str:
    """A UTI as lists show it. `side` is its reporting counterparty, where that could be either."""
    return f"{reference} (deal {deal_id}{f', side of {side}' if side else ''})" if deal_id else reference


class Problem(NamedTuple):
    code: str
    text: str
    field: str | None = None


@dataclass(frozen=True, slots=True)
class ReportLine:
    id: int
    trade_id: int
    message: str
    uti: str | None
    portfolio: str | None
    party: str | None
    other_party: str | None
    action: str
    event_date: date | None
    state: str
    waiting: bool
    """Held for another report's sake, with no error of its own."""
    destination: str
    taken_on: date | None
    """None if it was imported."""
    deadline: date | None
    replaces: int | None
    source: str
    row: int | None
    problems: tuple[Problem, ...]
    """Why it is or was held or rejected."""
    deal_id: str | None = None
    of_a_faulty_deal: bool = False
    """No report could be made from its deal's row, so only that row can mend it, and no repair table."""
    is_one_of_two_sides: bool = False

    @property
    def standing(self) -> str:
        return "waiting" if self.waiting else self.state

    @property
    def reference(self) -> str:
        """What it is about."""
        return self.uti or self.portfolio or self.party or ""

    @property
    def label(self) -> str:
        return with_deal(self.reference, self.deal_id, self.party if self.is_one_of_two_sides else None)

    @property
    def why(self) -> str:
        """A regulator may state one demand under several codes."""
        codes: dict[str, list[str]] = {}
        for problem in self.problems:
            codes.setdefault(problem.text, []).append(problem.code)
        return " ".join(f"{', '.join(listed)}: {text}" for text, listed in codes.items())

    @property
    def place(self) -> str:
        return self.source if self.row is None else f"{self.source}, row {self.row}"


def _has_code(code: str) -> Any:
    mine = sa.select(rejections.c.number).where(rejections.c.report_id == reports.c.id).limit(1).correlate(reports)
    if code == NO_REASON:
        return (reports.c.state + "" == State.REJECTED.value) & mine.where(
            rejections.c.code != ""
        ).scalar_subquery().is_(None)
    f = findings.c
    ours = sa.select(f.number).where(f.report_id == reports.c.id, f.severity == "error", f.code == code)
    either = (mine.where(rejections.c.code == code), ours.limit(1).correlate(reports))
    return sa.func.coalesce(*(one.scalar_subquery() for one in either)).is_not(None)


def chosen(selection: Selection) -> Any:
    """A query for their ids, in the order of the index that leads to them."""
    c, period = reports.c, selection.period
    query = sa.select(c.id)
    if selection.states:
        query = query.where(c.state.in_([str(state) for state in selection.states]))
    if period != ALWAYS or not selection.states:
        query = query.where(c.taken_on.between(period.first, period.last))
    if selection.message:
        query = query.where(c.message == selection.message)
    if selection.destination is not None:
        query = query.where(c.destination == selection.destination)
    if selection.party:
        party = sa.select(trades.c.party).where(trades.c.id == c.trade_id).correlate(reports).scalar_subquery()
        query = query.where(party == selection.party)
    if selection.code:
        query = query.where(_has_code(selection.code))
    return query.order_by(c.state, c.destination, c.turn) if selection.states else query.order_by(c.taken_on, c.id)


def stream(db: sa.Connection, query: Any) -> Iterator[Any]:
    """Rows in flat memory. Other queries may run meanwhile."""
    rows = db.execute(query, execution_options={"yield_per": 2000})
    try:
        yield from rows
    finally:
        # A reader that failed drops this only after the ledger has closed, when SQLite refuses to close a cursor.
        if not (db.closed and db.dialect.name == "sqlite"):
            rows.close()


def report_lines(
    db: sa.Connection, selection: Selection, limit: int | None = None, offset: int = 0
) -> Iterator[ReportLine]:
    return lines_of(db, (row[0] for row in stream(db, chosen(selection).limit(limit).offset(offset or None))))


def in_turn(db: sa.Connection, selection: Selection) -> list[int]:
    """Their ids, in the order in which they would leave."""
    return list(db.scalars(chosen(selection).order_by(None).order_by(reports.c.turn, reports.c.id)))


def lines_of(db: sa.Connection, ids: Iterable[int]) -> Iterator[ReportLine]:
    """In the order given. An id that the ledger lacks is left out."""
    c, t = reports.c, trades.c
    source = sa.func.coalesce(FILE_OF_A_REPORT, "")
    query = sa.select(
        *(c.id, c.trade_id, c.message, t.uti, c.portfolio, t.party, c.other_party, c.action, c.event_date, c.state),
        *(c.waiting, c.destination, c.taken_on, c.deadline, c.replaces, t.deal_id),
        *(source.label("source"), c.row, c.likeness),
    )
    query = query.join(trades, t.id == c.trade_id).outerjoin(sources, sources.c.id == c.source_id)
    for chunk in chunks(ids, 1000):
        rows = {row.id: row for row in db.execute(query.where(c.id.in_(chunk)))}
        problems = _problems_of(db, {row.id: row.message for row in rows.values() if row.state in _FAILED})
        likenesses = {row.id: row.likeness for row in rows.values() if row.likeness}
        unnamed = load_reports(db, likenesses)
        faulty = stand_ins(unnamed, likenesses)
        shared = two_sided(db, (row.uti for row in rows.values() if row.deal_id))
        for row in filter(None, map(rows.get, chunk)):
            unexplained = [Problem(NO_REASON, _UNEXPLAINED)] if row.state == State.REJECTED else []
            facts, found = row._asdict(), tuple(problems.get(row.id, unexplained))
            del facts["likeness"]
            if row.id in unnamed:  # such rows share one trade, which has the first one's text
                report = unnamed[row.id]
                facts["uti"] = storable(report.unread.get(report.message.roles.uti or ""), LONGEST_NAME) or row.uti
            is_faulty = row.id in faulty or any(one.code in DEAL_FINDINGS for one in found)
            yield ReportLine(**facts, problems=found, of_a_faulty_deal=is_faulty, is_one_of_two_sides=row.uti in shared)


def _with_its_field(message: str, error: Finding) -> Problem:
    """What is said of a cell, such as '"x" is not a number', leaves it to the reader to name the column."""
    if error.field is None or error.field in error.message:
        return Problem(error.code, error.message, error.field)
    field = load_message(message).fields.get(error.field)
    return Problem(error.code, f"{field.label if field else error.field}: {error.message}", error.field)


def _problems_of(db: sa.Connection, messages: Mapping[int, str]) -> dict[int, list[Problem]]:
    """By report id: the repository's reasons, or else the errors that our own checks found."""
    ids = messages.keys()
    ours = {id_: [_with_its_field(messages[id_], one) for one in found] for id_, found in errors_of(db, ids).items()}
    theirs = {
        id_: [Problem(code or NO_REASON, text) for code, text in found] for id_, found in reasons_for(db, ids).items()
    }
    return ours | theirs
