"""Requests for a second person's approval, and what became of them. None is ever deleted."""

import hashlib
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import asdict, dataclass, field, replace
from datetime import date, datetime
from typing import Any, Literal

import sqlalchemy as sa

from submit.config import Settings
from submit.config.approvals import Act
from submit.ledger.bulk import chunks, next_id, rows_in, storable
from submit.ledger.listing import stream
from submit.ledger.locks import who
from submit.ledger.schema import reports
from submit.ledger.schema.approvals import approvals
from submit.ledger.scope import new_ids
from submit.ledger.states import State
from submit.model.lifecycle import fingerprint, is_dated_by_its_stamp
from submit.model.report import Report
from submit.parties.deadlines import calendar_of
from submit.reference.calendars import next_working_day

Kind = Literal["report", "withdrawal", "lost file", "answer"]
"""A report is in the ledger and held. Of the others, nothing is done until they are approved."""
Standing = Literal["waiting", "approved", "rejected", "void"]


@dataclass(frozen=True, slots=True, kw_only=True)
class Request:
    id: int = 0
    act: Act
    kind: Kind
    who: str
    owner: str | None = None
    """Of the file, if it came through the inbox, where `who` is only the daemon."""
    at: datetime
    due: date
    reason: str | None
    seal: str
    """A digest of what is asked for. An approval holds for that alone."""
    report_id: int | None = None
    details: dict[str, Any] = field(default_factory=dict)
    """What its kind needs in order to be shown and carried out."""
    state: Standing = "waiting"
    decision_id: int | None = None


def seal_of(report: Report) -> str:
    """All its values, but for those that say when it is sent."""
    if is_dated_by_its_stamp(report.message.name, report.action):
        report = report.changed({report.message.roles.event_date: None})
    return fingerprint(report).hex()


def seal_over(*parts: object) -> str:
    return hashlib.sha256(repr(parts).encode()).hexdigest()


def due_day(settings: Settings, now: datetime) -> date:
    """A correction has no deadline in law but "without delay", so every request gets the next working day."""
    calendar = calendar_of(settings)
    return next_working_day(calendar.day_at(now), calendar)


def add(db: sa.Connection, requests: Sequence[Request]) -> None:
    for chunk in chunks(requests):
        db.execute(approvals.insert(), [asdict(one) | {"reason": storable(one.reason)} for one in chunk])


def numbers(db: sa.Connection) -> Iterator[int]:
    return new_ids(db, approvals)


def ask(
    db: sa.Connection,
    act: Act,
    kind: Kind,
    seal: str,
    details: dict[str, Any],
    reason: str | None,
    at: datetime,
    due: date,
    owner: str | None = None,
) -> int:
    """Returns the request's number. To ask for the same again gives the one that waits already."""
    c = approvals.c
    if known := db.scalar(sa.select(c.id).where(c.state == "waiting", c.kind == kind, c.seal == seal)):
        return int(known)
    request = Request(act=act, kind=kind, who=who(), owner=owner, at=at, due=due, reason=reason, seal=seal)
    add(db, [request := replace(request, id=next(numbers(db)), details=details)])
    return request.id


def close(db: sa.Connection, numbers: Iterable[int], state: Standing, decision_id: int | None = None) -> None:
    """One that is voided keeps the decision that it had."""
    decision = {"decision_id": decision_id} if decision_id else {}
    for chunk in chunks(numbers):
        db.execute(approvals.update().where(approvals.c.id.in_(chunk)).values(state=state, **decision))


def _requests(rows: Iterable[Any]) -> Iterator[Request]:
    return (Request(**row._asdict()) for row in rows)


def numbered(db: sa.Connection, numbers: Iterable[int]) -> dict[int, Request]:
    return {one.id: one for one in _requests(rows_in(db, sa.select(approvals), approvals.c.id, numbers))}


def of_reports(db: sa.Connection, ids: Iterable[int]) -> list[Request]:
    """Each report's in order."""
    return list(_requests(rows_in(db, sa.select(approvals).order_by(approvals.c.id), approvals.c.report_id, ids)))


def latest_of(db: sa.Connection, ids: Iterable[int]) -> dict[int | None, Request]:
    return {one.report_id: one for one in of_reports(db, ids)}


def any_made(db: sa.Connection) -> bool:
    return next_id(db, approvals) > 1


_WAITING = approvals.c.state == "waiting"
_ITS_REPORT_WAITS = (reports.c.id == approvals.c.report_id) & (reports.c.state + "" == State.HELD.value)
_ITS_REPORT_WAITS &= reports.c.waiting


def undecided(db: sa.Connection) -> Iterator[Request]:
    """Oldest first, without those whose report has since been replaced, withdrawn or held for an error."""
    alive = approvals.c.report_id.is_(None) | sa.exists().where(_ITS_REPORT_WAITS)
    return _requests(stream(db, sa.select(approvals).where(_WAITING, alive).order_by(approvals.c.id)))


def undecided_in(db: sa.Connection, trade_ids: Iterable[int]) -> list[Any]:
    """The id, trade, action and turn of each report of these trades that waits for its own approval."""
    query = sa.select(*reports.c["id", "trade_id", "action", "turn"]).where(_WAITING, _ITS_REPORT_WAITS)
    return list(rows_in(db, query, reports.c.trade_id, trade_ids))
