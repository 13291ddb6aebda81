"""Who decided what, when and why; and whether this ledger is for test or for production."""

from datetime import datetime
from typing import Literal

import sqlalchemy as sa

from submit.ledger.bulk import insert_one, storable
from submit.ledger.locks import who
from submit.ledger.schema import decisions, properties
from submit.ledger.scope import pending
from submit.support.errors import ConfigError, SubmitError

DecisionKind = Literal[
    "again",
    "note",
    "waive",
    "withdraw",
    "settle",
    "answer",
    "confirm",
    "close",
    "approve",
    "reject",
    "right",
    "reconcile",
]


class _FirstClaim:
    environment: str | None = None
    destination = ""

    def write(self, db: sa.Connection) -> None:
        if self.environment:
            claim_environment(db, self.environment, self.destination)


def environment_of(db: sa.Connection) -> str | None:
    """None until the first report is taken in."""
    known: str | None = db.scalar(sa.select(properties.c.value).where(properties.c.name == "environment"))
    return known or (claim.environment if (claim := pending(db, _FirstClaim)) else None)


def claim_environment(db: sa.Connection, environment: str, destination: str) -> None:
    """A test report that counted as history would keep the real one from ever being sent."""
    known = environment_of(db)
    if known is None and (claim := pending(db, _FirstClaim)):
        claim.environment, claim.destination = environment, destination
    elif known is None:
        db.execute(properties.insert().values(name="environment", value=environment))
    elif known != environment:
        raise ConfigError(
            f"This is a {known} ledger, and {destination} is a {environment} destination. "
            "Give each environment its own configuration, with its own [ledger] url."
        )


def decide(
    db: sa.Connection,
    kind: DecisionKind,
    subject: str,
    reason: str | None,
    at: datetime,
    *,
    source_id: int | None = None,
    file_id: int | None = None,
) -> int:
    """Record a person's decision and return its id. In production all but an approval need a reason."""
    reason = (reason or "").strip() or None
    if reason is None and kind != "approve" and environment_of(db) == "production":
        raise SubmitError('In production this needs a reason, which the ledger keeps. Add --reason "…".')
    row = {"at": at, "who": who(), "kind": kind, "subject": storable(subject), "reason": storable(reason)}
    return insert_one(db, decisions.insert(), row | {"source_id": source_id, "file_id": file_id})
