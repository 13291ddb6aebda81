"""Check a stored report again, as it was checked when it was taken in."""

from collections.abc import Sequence
from dataclasses import asdict, dataclass
from datetime import datetime
from typing import Any

import sqlalchemy as sa

from submit.catalogue import RECORD_ID
from submit.checking.pipeline import OF_THE_REGISTER, Checked, Checks
from submit.config import Settings
from submit.intake.approving import APPROVAL
from submit.intake.namesakes import UTI_IN_USE
from submit.intake.order import AWAITING_TRADE, WAITING
from submit.intake.requeue import OVERTAKEN, RENAMED
from submit.intake.routing import NO_ROUTE
from submit.ledger.queue import Draft
from submit.ledger.sources import options_of
from submit.model.finding import Finding
from submit.rules.rulebook import all_rules

_PASSING = (NO_ROUTE, APPROVAL, WAITING, AWAITING_TRADE, OVERTAKEN, RENAMED, UTI_IN_USE, *OF_THE_REGISTER)


@dataclass(frozen=True)
class Terms:
    """What a person asked for along with a file. The ledger keeps them, since they hold until its reports have gone."""

    to: str | None = None
    waive: Sequence[str] = ()
    rules: bool = True
    reason: str | None = None
    owner: str | None = None
    """Of the file, if it came through the inbox and approvals are in use. It is the nearest thing to an author."""

    def stored(self) -> dict[str, Any]:
        return asdict(self)

    @classmethod
    def of_source(cls, db: sa.Connection, source_id: int) -> "Terms":
        return cls(**{key: value for key, value in options_of(db, source_id).items() if key in cls.__annotations__})


def checks_for(db: sa.Connection, settings: Settings, source_id: int, now: datetime) -> Checks:
    terms = Terms.of_source(db, source_id)
    return Checks.of(settings, now=now, waive=terms.waive, rules=terms.rules)


def may_pass_later(finding: Finding) -> bool:
    """A fault found in reading the file cannot be found again in what was stored, so it stands for good."""
    return finding.code in all_rules() or finding.code in _PASSING


def draft_of(checked: Checked) -> Draft:
    """Of a report that is not blocked."""
    event = checked.event
    assert checked.xml and event.timestamp
    return Draft(event.timestamp, event.event_date, event.values.get(RECORD_ID), checked.xml)
