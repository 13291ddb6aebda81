"""What waits for a second person."""

from collections import Counter
from collections.abc import Iterator
from datetime import datetime
from typing import NamedTuple

import sqlalchemy as sa

from submit.approvals.waiting import open_requests
from submit.config import Settings
from submit.monitoring.alarm import Alarm
from submit.parties.deadlines import Days
from submit.support.wording import command, count, listing


class Awaiting(NamedTuple):
    requests: int = 0
    from_before_today: int = 0


def awaiting(db: sa.Connection, now: datetime) -> Awaiting:
    is_older = Counter(request.at.date() < now.date() for request in open_requests(db))
    return Awaiting(is_older.total(), is_older[True])


def pressing_approvals(db: sa.Connection, settings: Settings, now: datetime) -> Iterator[Alarm]:
    """From the start of the last day."""
    today = Days(settings).at(now)
    due = Counter((request.due, request.act) for request in open_requests(db) if request.due <= today)
    if due:
        acts: Counter[str] = Counter()
        for (_, act), number in due.items():
            acts[act] += number
        first, which = min(due)[0], listing((f"{number:,} {act}" for act, number in acts.items()), "and")
        when = "The deadline is today." if first == today else f"The earliest was due on {first}."
        cause = f"{count(acts.total(), 'act waits', 'acts wait')} for a second person: {which}. {when}"
        advice = "Somebody other than the author then runs `submit approve`."
        yield Alarm(f"approval::{today}", "approval", cause, command("approvals"), advice, acts.total())
