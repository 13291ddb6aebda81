"""Reports that have not reached their end. No question here reads more than a bounded number, or one day's."""

from collections.abc import Collection, Iterator
from datetime import date, datetime
from typing import Any, NamedTuple

import sqlalchemy as sa

from submit.ledger.bulk import among
from submit.ledger.queue import destinations_with
from submit.ledger.schema import changes, day_counts, files, reports, sources, trades
from submit.ledger.schema.monitoring import BY_EVENT_DATE, UNANSWERED, UNFINISHED
from submit.ledger.states import State
from submit.model.period import Period
from submit.monitoring.probing import ENOUGH, distinct, tally, written

_HEAD = 200  # a repair takes an old place in the queue, so the very first has not always waited longest


class Pile(NamedTuple):
    """Unfinished reports that are alike."""

    state: State
    destination: str
    waiting: bool
    day: date | None
    """Their deadline, or the day on which they were taken in, as was asked."""
    reports: int
    more: bool
    """Counting stopped early."""


class Unanswered(NamedTuple):
    destination: str
    name: str
    delivered_at: datetime
    replied: bool
    reports: int
    """Those with no verdict. If it has a reply, counting stops at ENOUGH."""


def counts(db: sa.Connection, period: Period, *keys: str) -> list[Any]:
    """Rows of the keys (of day, message and destination), then a state, then its count."""
    group = [day_counts.c[key] for key in (*keys, "state")]
    query = sa.select(*group, sa.func.sum(day_counts.c["count"])).group_by(*group).order_by(*group)
    return list(db.execute(query.where(day_counts.c.day.between(period.first, period.last))))


def _piles(db: sa.Connection, state: State, waiting: bool, key: Any, *conditions: Any) -> Iterator[Pile]:
    c = reports.c
    query = sa.select(key).where(written(UNFINISHED), c.state == state.value, c.waiting == waiting, *conditions)
    for destination in destinations_with(db, state):
        found = tally(db, query.where(c.destination == destination).order_by(c.deadline), ENOUGH)
        more = sum(number for _, number in found) == ENOUGH
        for day, number in sorted(found, key=lambda row: row[0] or date.min):
            yield Pile(state, destination, waiting, day, number, more)


def faulty(db: sa.Connection, state: State) -> list[Pile]:
    """Rejected reports, or those held for an error of their own, by the day on which they were taken in."""
    return list(_piles(db, state, False, reports.c.taken_on))


def dated_but_not_taken_in(db: sa.Connection, period: Period, states: Collection[State]) -> bool:
    """Whether a report in one of these states came on another day, and is of this period or may be."""
    c, names = reports.c, [state.value for state in states]
    found = tally(db, sa.select(c.event_date, c.taken_on, c.state).where(c.state.in_(names)), ENOUGH)
    for dated, taken_on, state, _ in found:
        if dated and period.first <= dated <= period.last:
            if not (taken_on and period.first <= taken_on <= period.last):
                return True
        elif not dated and state == State.HELD and taken_on and taken_on > period.last:
            return True
    if sum(row[-1] for row in found) < ENOUGH:
        return False
    # The backlog is too large to read, so go by the period's own reports.
    of_period = written(BY_EVENT_DATE), c.event_date.between(period.first, period.last), (c.state + "").in_(names)
    on_another_day = c.taken_on.is_(None) | ~c.taken_on.between(period.first, period.last)
    return db.scalar(sa.select(c.id).where(*of_period, on_another_day).limit(1)) is not None


def of_parties(db: sa.Connection, parties: list[str]) -> Any:
    """A condition on reports."""
    party = sa.select(trades.c.party).where(trades.c.id == reports.c.trade_id).scalar_subquery()
    return among(db, sa.func.coalesce(party, ""), parties)


def due_by(db: sa.Connection, day: date, *whose: Any) -> list[Pile]:
    """Reports that the repository is not known to have, by deadline."""
    kinds = [
        (State.HELD, True),
        *((state, False) for state in (State.HELD, State.REJECTED, State.IN_DOUBT, State.QUEUED)),
    ]
    deadline = reports.c.deadline
    return [pile for state, waiting in kinds for pile in _piles(db, state, waiting, deadline, deadline <= day, *whose)]


def queued_since(db: sa.Connection) -> dict[str, datetime]:
    """For each destination with a queue, when the reports at its head joined it."""
    c, since = reports.c, {}
    joined = sa.select(changes.c.at).where(changes.c.report_id == c.id, changes.c.step == c.step).scalar_subquery()
    for destination in destinations_with(db, State.QUEUED):
        head = sa.select(joined).where(c.state == State.QUEUED.value, c.destination == destination)
        since[destination] = min(db.scalars(head.order_by(c.turn).limit(_HEAD)))
    return since


def unanswered(db: sa.Connection) -> list[Unanswered]:
    """Delivered files that hold a report with no verdict. A bare receipt is no verdict."""
    c, sent = files.c, written(UNANSWERED)
    ids = distinct(reports, reports.c.file_id, sent)
    some = sa.select(reports.c.id).where(sent, reports.c.file_id == c.id).limit(ENOUGH).correlate(files).subquery()
    left = sa.select(sa.func.count()).select_from(some).scalar_subquery()
    number = sa.case((c.replied_at.is_(None), c.reports), else_=left)
    query = sa.select(c.destination, c.name, c.delivered_at, c.replied_at.is_not(None), number)
    query = query.where(c.id.in_(sa.select(ids.c.value)), c.delivered_at.is_not(None))
    return [Unanswered(*row) for row in db.execute(query.order_by(c.id))]


def names_taken_in(db: sa.Connection, since: datetime) -> set[str]:
    """Of the files given to be sent."""
    return set(db.scalars(sa.select(sources.c.name).where(sources.c.taken_at >= since, sources.c.origin != "import")))


def states_of_source(db: sa.Connection, source_id: int) -> dict[str, int]:
    """How many of one table's reports are in each state."""
    query = sa.select(reports.c.state, sa.func.count()).where(reports.c.source_id == source_id)
    return {row[0]: row[1] for row in db.execute(query.group_by(reports.c.state))}
