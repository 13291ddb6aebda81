"""The reporting timestamp that a report is sent with, and what must change along with it."""

import secrets
import time
from dataclasses import dataclass
from datetime import date, datetime, timedelta

from submit.catalogue import RECORD_ID
from submit.checking.pipeline import Checks
from submit.model.lifecycle import is_dated_by_its_stamp
from submit.model.report import Report
from submit.rules.engine import Context, check_stamp

_ON_THE_WAY = timedelta(minutes=15)
"""Allowed between our upload and the repository's receipt, which may then fall after midnight."""


def is_stale(stamp: datetime, now: datetime) -> bool:
    """A repository rejects a timestamp older than the day before receipt."""
    return stamp.date() < (now + _ON_THE_WAY).date() - timedelta(days=1)


def date_when_stamped(message: str, action: str | None, event_date: date | None, stamp: datetime) -> date | None:
    return stamp.date() if event_date and is_dated_by_its_stamp(message, action) else event_date


def _record_id() -> str:
    """It starts with the millisecond: wholly random ids would have each file rewrite the whole of their index."""
    return f"{time.time_ns() // 1_000_000:012X}{secrets.randbits(80):020X}"


def _sending(report: Report, stamp: datetime) -> Report:
    values = report.values | {report.message.roles.timestamp: stamp}
    if RECORD_ID in report.message.fields:
        values[RECORD_ID] = _record_id()
    return Report(report.message, values, report.file, report.row, report.unread)


def restamped(report: Report, stamp: datetime) -> Report:
    """For a new sending at this moment."""
    fresh = _sending(report, stamp)
    if day := date_when_stamped(report.message.name, report.action, report.event_date, stamp):
        fresh.values[report.message.roles.event_date] = day
    return fresh


@dataclass(frozen=True)
class FirstStamp:
    """Keeps the timestamp that a report gives, unless a repository would reject it."""

    checks: Checks

    def __call__(self, report: Report, context: Context) -> Report:
        given = report.timestamp
        return _sending(report, given if given and self._will_do(report, given, context) else self.checks.now)

    def _will_do(self, report: Report, stamp: datetime, context: Context) -> bool:
        if stamp > self.checks.now or stamp.microsecond or is_stale(stamp, self.checks.now):
            return False
        return not (self.checks.rules and any(one.blocks for one in check_stamp(report, context)))
