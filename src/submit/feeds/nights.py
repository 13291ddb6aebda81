"""Which days each feed has had a snapshot for, and which still need one."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import UTC, date, datetime, time
from typing import Literal, NamedTuple

import sqlalchemy as sa

from submit.config import Settings
from submit.ledger.bulk import storable
from submit.ledger.decisions import decide
from submit.ledger.schema.feeds import snapshots
from submit.parties.deadlines import calendar_of
from submit.reference.calendars import next_working_day
from submit.support.errors import SubmitError
from submit.support.wording import listing, quote

NightState = Literal["taken", "partial", "refused", "closed", "retired"]
"""A partial one lacks something that no later snapshot makes up for. The last two are a person's decisions."""
_DUE = time(6)
"""UTC, on the next working day."""


class Night(NamedTuple):
    feed: str
    day: date
    state: NightState
    at: datetime
    file: str = ""
    digest: str = ""
    likeness: str = ""
    """A snapshot's `likeness` and its `positions`, with a space between."""
    whole: bool = False
    note: str | None = None


def add_night(db: sa.Connection, night: Night) -> None:
    texts = {name: storable(getattr(night, name)) for name in ("feed", "file", "note")}
    db.execute(snapshots.insert().values(night._asdict() | texts))


@dataclass(frozen=True)
class Feed:
    name: str
    nights: list[Night]
    """In the order in which they were recorded."""

    @property
    def taken(self) -> dict[date, Night]:
        """The last snapshot of each day."""
        return {one.day: one for one in self.nights if one.state in ("taken", "partial")}

    def goes_back(self, day: date, positions: str) -> bool:
        """Whether an earlier snapshot had just these deals and terms, and one since has had others."""
        taken = (one for one in self.nights if one.state in ("taken", "partial") and one.day <= day)
        alike = [one.likeness.split()[1:] == [positions] for one in sorted(taken, key=lambda one: one.day)]
        return any(alike) and not all(alike[alike.index(True) :])

    @property
    def is_retired(self) -> bool:
        return bool(self.nights) and self.nights[-1].state == "retired"

    def missed(self, settings: Settings, now: datetime) -> Iterator[date]:
        """The working days since its first snapshot, or since it was taken up again, that have none."""
        since = max((at + 1 for at, one in enumerate(self.nights) if one.state == "retired"), default=0)
        settled = {one.day for one in self.nights[since:] if one.state != "refused"}
        calendar, day = calendar_of(settings), min(settled, default=None)
        while day and datetime.combine(next_working_day(day, calendar), _DUE, UTC) <= now:
            if day not in settled:
                yield day
            day = next_working_day(day, calendar)

    def troubles(self) -> list[Night]:
        """Refusals that nothing has followed, partial days, and errors in the latest snapshot."""
        found: dict[tuple[date, bool], Night] = {}
        for one in self.nights:
            if one.state in ("closed", "retired"):
                found = {key: old for key, old in found.items() if one.state == "closed" and old.day != one.day}
                continue
            if one.state != "refused":
                found = {key: old for key, old in found.items() if not _overtakes(one, old)}
            if one.note:
                found[one.day, one.state == "refused"] = one
        return list(found.values())


def _overtakes(new: Night, old: Night) -> bool:
    return new.day == old.day or (new.day > old.day and old.state != "partial")


def feeds(db: sa.Connection, name: str | None = None) -> list[Feed]:
    query = sa.select(*snapshots.c[Night._fields]).order_by(snapshots.c.id)
    found: dict[str, Feed] = {}
    for row in db.execute(query if name is None else query.where(snapshots.c.feed == storable(name))):
        found.setdefault(row.feed, Feed(row.feed, [])).nights.append(Night(*row))
    return list(found.values())


def close(db: sa.Connection, settings: Settings, name: str, day: date | None, reason: str, now: datetime) -> None:
    """Say that a day's snapshot will not come or, with no day, that none will any more."""
    if not (found := feeds(db, name)):
        known = listing(quote(one.name) for one in feeds(db))
        raise SubmitError(f"There is no feed {quote(name)}." + (f" Name {known}." if known else ""))
    if not reason.strip():
        raise SubmitError('This needs a reason, which the ledger keeps. Add --reason "…".')
    [feed] = found
    if day and day not in {*feed.missed(settings, now), *(one.day for one in feed.troubles())}:
        raise SubmitError(f"Nothing is wanting for {day} in the feed {name}. `submit feeds` shows what is.")
    decide(db, "close", f"feed {name} {day or 'for good'}", reason, now)
    add_night(db, Night(name, day or now.date(), "closed" if day else "retired", now))
