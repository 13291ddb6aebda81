"""Channels that notices do not reach."""

from collections.abc import Iterator

import sqlalchemy as sa

from submit.config import Settings
from submit.ledger.notices import channel_states
from submit.monitoring.alarm import Alarm, minute
from submit.support.wording import command


def failure_id(channel: str) -> str:
    return f"notice:{channel}"


def failing_notices(db: sa.Connection, settings: Settings) -> Iterator[Alarm]:
    for name, state in channel_states(db).items() if settings.notices else ():
        if state.failing_since and name in settings.notices:
            cause = f"Notices to {name} have failed since {minute(state.failing_since)}. {state.problem}"
            advice = "That sends a trial notice. The daemon keeps trying, and reporting goes on."
            yield Alarm(failure_id(name), "notice", cause, command("doctor", "--notify"), advice)
