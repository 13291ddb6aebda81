"""What snapshots leave to a person: questions, missed nights, and exports that could not be taken whole."""

from collections.abc import Iterator
from datetime import datetime

import sqlalchemy as sa

from submit.config import Settings
from submit.feeds.nights import feeds
from submit.feeds.questions import count_questions, open_questions
from submit.monitoring.alarm import Alarm, minute
from submit.support.wording import command, count, listing

_NAMED = 50
"""Questions with an alarm each. The rest share one."""


def questions(db: sa.Connection, now: datetime) -> Iterator[Alarm]:
    first = list(open_questions(db, _NAMED + 1))
    for one in first[:_NAMED]:
        late = one.due < now
        cause = (
            f"Deal {one.name} has a question, `{one.kind}`. {one.detail} "
            f"Its report {'was' if late else 'is'} due by {minute(one.due)}."
        )
        identity = f"question:{one.feed}:{one.name}:{one.kind}:{one.day}" + (":late" if late else "")
        advice = f"Then run `submit answer` with {listing(one.choices)}."
        yield Alarm(identity, "question", cause, command("questions"), advice)
    if first[_NAMED:]:
        more = count_questions(db) - _NAMED
        cause = (
            f"{count(more, 'more deal has a question', 'more deals have questions')}, due from {minute(first[-1].due)}."
        )
        yield Alarm("question:more", "question", cause, command("questions"), count=more)


def troubled_snapshots(db: sa.Connection, settings: Settings, now: datetime) -> Iterator[Alarm]:
    for feed in feeds(db):
        troubles = feed.troubles()
        for night in troubles:
            closing = command("feeds", feed.name, "--close", night.day, "--reason", "…")
            advice = f"Send that day's export again once it is whole, or close this with `{closing}`."
            cause = f"The feed {feed.name}, {night.day}: {night.note}"
            yield Alarm(f"snapshot:{feed.name}:{night.day}:{night.state}", "snapshot", cause, command("feeds"), advice)
        for day in feed.missed(settings, now):
            if all(night.day != day for night in troubles):
                cause = (
                    f"The feed {feed.name} has no snapshot of {day}. A deal made and ended that day is not reported."
                )
                closing = command("feeds", feed.name, "--close", day, "--reason", "…")
                advice = f"Send that day's export, however late. If there will be none, run `{closing}`."
                yield Alarm(f"snapshot:{feed.name}:{day}", "snapshot", cause, command("feeds"), advice)
