"""Is the 23rd complete? Here a report counts on its event date, whenever it was taken in."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date, datetime
from typing import Any

import sqlalchemy as sa

from submit.config import Settings
from submit.feeds.nights import feeds
from submit.feeds.questions import open_questions
from submit.ledger.listing import ReportLine, lines_of, stream
from submit.ledger.schema import monitoring as indexed
from submit.ledger.schema import reports, trades
from submit.ledger.states import State
from submit.monitoring.alarm import Alarm
from submit.monitoring.expectations import absent_feeds, duties, gaps_on
from submit.monitoring.overview import STATES, UNFINISHED, regime_of
from submit.monitoring.probing import written
from submit.support.wording import count

_OF_ANY_DAY = {
    "inbox": "a file could not be taken in, and may be of that day",
}
_OF_SNAPSHOTS = {
    "snapshot": "a night's export is missing or not whole, and may be of that day",
    "question": "a deal's question is unanswered, and may be of that day",
}


@dataclass(frozen=True, slots=True)
class BusinessDay:
    day: date
    reports: dict[str, int]
    """Those with that event date, by state, with every state present."""
    missing_updates: dict[str, int]
    """By what is missing, such as `EMIR valuation`."""
    lacking: list[str]
    """Every reason why it is not complete, in words."""

    @property
    def complete(self) -> bool:
        return not self.lacking

    @property
    def unfinished(self) -> int:
        return sum(self.reports[state] for state in UNFINISHED)


def _of_party(party: str | None) -> list[Any]:
    own = sa.select(trades.c.party).where(trades.c.id == reports.c.trade_id).correlate(reports).scalar_subquery()
    return [own == party] if party else []


def _dated(day: date) -> list[Any]:
    return [written(indexed.BY_EVENT_DATE), reports.c.event_date == day]


def reports_dated(db: sa.Connection, day: date, limit: int | None = None, offset: int = 0) -> Iterator[ReportLine]:
    """The unfinished ones first."""
    finished = sa.case((reports.c.state.in_([str(state) for state in UNFINISHED]), 0), else_=1)
    query = sa.select(reports.c.id).where(*_dated(day)).order_by(finished, reports.c.id)
    return lines_of(db, (row[0] for row in stream(db, query.limit(limit).offset(offset or None))))


def business_day(
    db: sa.Connection,
    settings: Settings,
    day: date,
    now: datetime,
    alarms: Sequence[Alarm] = (),
    party: str | None = None,
) -> BusinessDay:
    """`alarms` are those that stand now. Some of them say that reports of an unknown day are lacking."""
    query = sa.select(reports.c.state, sa.func.count()).where(*_dated(day), *_of_party(party))
    counted = {row[0]: row[1] for row in db.execute(query.group_by(reports.c.state))}
    states = {state: counted.get(state, 0) for state in STATES}
    lacking = [
        f"{count(states[state], 'report is', 'reports are')} {words}"
        for state, words in ((one, "unanswered" if one == State.SENT else one.replace("_", " ")) for one in UNFINISHED)
        if states[state]
    ]
    missing = Counter[str]()
    if day >= now.date():
        lacking.insert(0, "the day is not over")
    else:
        for duty in duties(settings):
            gaps = (gap for gap in gaps_on(db, settings, duty, day) if party in (None, gap.party))
            missing[f"{regime_of(duty.message)} {duty.update}"] += sum(1 for _ in gaps)
        lacking += [f"{count(n, f'{what} update is', f'{what} updates are')} missing" for what, n in (+missing).items()]
        lacking += _inputs(db, settings, day, now, {alarm.kind for alarm in alarms})
    if undated := _undated(db, day, party):
        lacking.append(
            f"{count(undated, 'held report has', 'held reports have')} no event date, and may be of that day"
        )
    return BusinessDay(day, states, dict(+missing), lacking)


def _inputs(db: sa.Connection, settings: Settings, day: date, now: datetime, alarmed: set[str]) -> Iterator[str]:
    for feed in (known := list(feeds(db))):
        if any(night.day == day for night in feed.troubles()):
            yield f"the snapshot of the feed {feed.name} is not whole"
        elif day in feed.missed(settings, now):
            yield f"the feed {feed.name} has no snapshot"
    # What a deal has done since its question arose waits for the answer.
    if waiting := sum(one.day <= day for one in open_questions(db)):
        yield f"{count(waiting, 'deal has', 'deals have')} an unanswered question"
    yield from (f"the expected feed {name} did not come" for name in absent_feeds(db, settings, day, now))
    # Somebody who may see only some parties is shown no feeds, but is told the kinds of their alarms.
    vague = _OF_ANY_DAY if known else _OF_ANY_DAY | _OF_SNAPSHOTS
    yield from (words for kind, words in vague.items() if kind in alarmed)


def _undated(db: sa.Connection, day: date, party: str | None) -> int:
    c = reports.c
    held = sa.select(sa.func.count()).where(written(indexed.BY_EVENT_DATE), c.event_date.is_(None), *_of_party(party))
    return int(db.scalar(held.where(c.state + "" == State.HELD.value, c.taken_on >= day)) or 0)
