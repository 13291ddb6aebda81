"""The ledger as one person may see it."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from typing import Any

from submit.client.reader import Reader
from submit.client.session import Session
from submit.ledger.limiting import limit_to
from submit.model.period import Period
from submit.model.person import Person
from submit.monitoring.alarm import Alarm
from submit.monitoring.alarms import alarms
from submit.monitoring.status import Status
from submit.support.wording import command

_OF_REPORTS = ("in_doubt", "late", "due", "rejected", "held", "no_reply", "ignored", "one_regime", "missing_update")
"""These are worked out from rows that have a party. The other kinds are about the firm."""
_OF_THE_FIRM = "Something is amiss with the firm's reporting as a whole, and may concern your parties."
_ASK = "Somebody whose account is not limited can see what it is."


@dataclass(frozen=True)
class LimitedReader(Reader):
    _firms_alarms: Callable[[], list[Alarm]]

    def status(self, period: Period) -> Status:
        """An export that never came must not pass for a good day, so the firm's alarms are told by their kind."""
        status = super().status(period)
        own = [alarm for alarm in status.alarms if alarm.kind in _OF_REPORTS]
        kinds = dict.fromkeys(alarm.kind for alarm in self._firms_alarms() if alarm.kind not in _OF_REPORTS)
        return replace(
            status, alarms=own + [Alarm(kind, kind, _OF_THE_FIRM, command("status"), _ASK) for kind in kinds]
        )

    def find_comparisons(self, *_: Any, **__: Any) -> list[Any]:
        """Their figures are of all parties."""
        return []


@contextmanager
def reading_as(client: Session, person: Person) -> Iterator[Reader]:
    if person.parties is None:
        with client.reading() as reader:
            yield reader
        return

    def firms_alarms() -> list[Alarm]:
        with client.ledger.reading() as whole:
            return alarms(whole, client.settings, client.clock())

    with client.ledger.reading() as db:
        limit_to(db, person.parties)
        yield LimitedReader(db, client.settings, client.clock(), firms_alarms)
