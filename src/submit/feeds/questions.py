"""The open questions."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from datetime import date, datetime
from typing import Any

import sqlalchemy as sa

from submit.ledger.bulk import rows_in
from submit.ledger.listing import stream
from submit.ledger.schema.feeds import deals
from submit.support.spool import LongList


@dataclass(frozen=True, slots=True)
class Question:
    deal_id: str | None
    uti: str | None
    kind: str
    choices: list[str]
    feed: str
    day: date
    """Of the snapshot in which it arose."""
    due: datetime
    """The deadline of the report that hangs on it."""
    detail: str

    @property
    def name(self) -> str:
        return self.deal_id or self.uti or ""


ASKED = deals.c.question.is_not(None)
_OPEN = sa.select(*deals.c["deal_id", "uti", "question", "choices", "feed", "asked_on", "due", "detail", "name"])


def _question(row: Any) -> Question:
    uti = row.uti or (None if row.deal_id else row.name)
    return Question(row.deal_id, uti, row.question, row.choices.split(), *row[4:8])


def open_questions(db: sa.Connection, limit: int | None = None) -> Iterator[Question]:
    """The most pressing first."""
    return map(_question, stream(db, _OPEN.where(ASKED).order_by(deals.c.due, deals.c.id).limit(limit)))


def questions_of(db: sa.Connection, deal_ids: Iterable[int]) -> Sequence[Question]:
    return LongList(map(_question, rows_in(db, _OPEN.where(ASKED).order_by(deals.c.id), deals.c.id, sorted(deal_ids))))


def count_questions(db: sa.Connection) -> int:
    return int(db.scalar(sa.select(sa.func.count()).select_from(deals).where(ASKED)) or 0)
