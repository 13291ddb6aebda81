"""The morning's question: is yesterday done, and if not, why not?"""

from dataclasses import dataclass
from datetime import datetime

import sqlalchemy as sa

from submit.config import Settings
from submit.ledger.doubts import count_doubts
from submit.model.discrepancy import KINDS, Topic
from submit.model.period import ALWAYS, Period
from submit.monitoring.alarm import Alarm
from submit.monitoring.alarms import alarms
from submit.monitoring.approvals import Awaiting, awaiting
from submit.monitoring.backlog import dated_but_not_taken_in
from submit.monitoring.causes import Cause, causes
from submit.monitoring.overview import UNFINISHED, Overview, overview, yesterday
from submit.monitoring.probing import ENOUGH
from submit.monitoring.warnings import Warnings, warnings_of
from submit.reconciliation import discrepancies

_LACKING = {
    "dated": "a report of yesterday's events that came on another day is unfinished",
    "ignored": "a repository has ignored a late report",
    "missing_update": "daily updates are missing",
    "question": "a deal's question is unanswered",
    "approval": "an act waits for a second person",
    "snapshot": "a night's export is missing or not whole",
    "feed": "an expected feed never came",
    "inbox": "a file could not be taken in",
}


@dataclass(frozen=True, slots=True)
class Status:
    now: datetime
    overview: Overview
    """Of the period asked for. All the rest is about now, whatever the period."""
    yesterday: Overview
    dated_yesterday: bool
    """Whether a report of yesterday's events is unfinished, beyond those that `yesterday` counts."""
    today: Overview
    alarms: list[Alarm]
    causes: list[Cause]
    warnings: Warnings
    """Of the period too, or with none of the last 30 days."""
    approvals: Awaiting
    doubts: dict[str, int]
    """How many are open, by code."""
    breaks: int | None
    repository_warnings: int | None
    """These two count the open ones, up to `probing.ENOUGH`. None if no such report has ever been read."""

    @property
    def reports(self) -> dict[str, int]:
        """By state, with every state present."""
        return self.overview.total.reports

    @property
    def rows_in(self) -> int:
        return self.overview.total.rows_in

    @property
    def duplicates(self) -> int:
        return self.overview.total.duplicates

    @property
    def lacking(self) -> str:
        """What keeps yesterday from being done, beyond its own counts, in words. Empty if nothing."""
        kinds = {alarm.kind for alarm in self.alarms} | ({"approval"} if self.approvals.from_before_today else set())
        kinds |= {"dated"} if self.dated_yesterday else set()
        return ", and ".join(words for kind, words in _LACKING.items() if kind in kinds)

    @property
    def yesterday_is_done(self) -> bool:
        """All that came has reached its end, and all that was expected came."""
        return not (self.yesterday.total.unfinished or self.lacking)


def _open_discrepancies(db: sa.Connection) -> tuple[int | None, int | None]:
    read = {KINDS[kind].topic for kind, _ in discrepancies.latest_days(db)}

    def counted(topic: Topic) -> int | None:
        return discrepancies.count(db, topic, limit=ENOUGH) or (0 if topic in read else None)

    return counted(Topic.BREAK), counted(Topic.WARNING)


def status_at(db: sa.Connection, settings: Settings, now: datetime, period: Period = ALWAYS) -> Status:
    today = now.date()
    asked, before, so_far = (overview(db, days) for days in (period, yesterday(settings, today), Period(today, today)))
    warned = warnings_of(db, period, today)
    return Status(
        now,
        asked,
        before,
        dated_but_not_taken_in(db, before.period, UNFINISHED),
        so_far,
        alarms(db, settings, now),
        causes(db),
        warned,
        awaiting(db, now),
        count_doubts(db),
        *_open_discrepancies(db),
    )
