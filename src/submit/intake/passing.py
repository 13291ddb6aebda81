"""A file may be recorded after a newer one: it lay in the inbox, its first run was killed, or the ledger was restored.

Each source notes when its file was begun and saved, and which files lay in the inbox, waiting or failed. When an
older file has its turn, its rows are then known to be the older ones.
"""

import math
import os
import time
from collections.abc import Collection, Sequence
from contextlib import suppress
from datetime import UTC, date, datetime, timedelta
from pathlib import Path, PurePosixPath
from typing import Any, NamedTuple

import sqlalchemy as sa

from submit.checking.sources import Source
from submit.files.birth import begun_at, born_at
from submit.files.inbox import not_yet_recorded
from submit.ledger.bulk import rows_in, storable
from submit.ledger.failures import WHOLE_INBOX, open_failures
from submit.ledger.schema import sources
from submit.ledger.schema.delivery import inbox_waiting
from submit.ledger.sources import Origin, options_of
from submit.ledger.tries import unfinished_tries

_PASSED, _BEGUN, _WRITTEN, _REPEATED = "passed", "begun", "written", "repeated"
MOST_REPEATED = 1000
_FEW_REPEATED = 200
"""More are noted only of a file that has passed another, since a growing file repeats most of itself."""
_REMEMBERED = timedelta(days=31)
_MOST_SOURCES = 5000


class Newer(NamedTuple):
    """What has been recorded before a file, and is or may be newer than it."""

    sources: Sequence[int] = ()
    reports: Sequence[int] = ()
    """Those that a newer file has said again, as duplicates."""


def place_in_time(
    db: sa.Connection, inbox: Path, source: Source, origin: Origin, given_at: float, first_saved: float | None
) -> dict[str, Any]:
    """For its options. It has not passed a file that was begun after it was `given_at` that moment."""
    failed = [one.subject for one in open_failures(db) if one.kind == "inbox" and one.subject != WHOLE_INBOX]
    names = {PurePosixPath(subject).name for subject in failed} - {storable(source.name)}
    path = source.resolve() if isinstance(source, Path) else None
    waiting = not_yet_recorded(inbox) if origin != "inbox" else []  # the inbox keeps its own in order
    for one in waiting:
        with suppress(OSError):  # it has just moved on, and then counts as earlier
            if one.resolve() == path or _begun(db, one) > given_at:
                continue
        names.add(str(storable(one.name)))
    written = given_at
    with suppress(OSError):  # a file that has gone is refused at the end
        if path:  # a person's own file may have been saved many times since it was made
            written = min(_begun(db, path) if origin == "inbox" else path.stat().st_mtime, written)
    begun = min(_first_begun(db, path, written) if path and origin != "inbox" else written, first_saved or written)
    return {_BEGUN: begun, _WRITTEN: written} | ({_PASSED: sorted(names)} if names else {})


def _begun(db: sa.Connection, path: Path) -> float:
    """A file that was written in the inbox has had its place since it was begun, however late it was finished."""
    found, c = path.stat(), inbox_waiting.c
    noted = db.scalar(sa.select(c.modified).where(c.name == storable(path.name), c.inode == str(found.st_ino)))
    return int(noted or begun_at(path, found.st_mtime_ns, found.st_ctime_ns)) / 1e9


def place_of_an_import() -> dict[str, Any]:
    """Nothing tells when its table was saved, so any that there is by now may be older."""
    return {_WRITTEN: time.time()}


def last_written(db: sa.Connection, name: str, since: date) -> float | None:
    """When the last file with this in its name was saved, of those recorded from that day on."""
    c, start = sources.c, datetime.combine(since, datetime.min.time(), UTC)
    found = db.scalars(sa.select(c.options).where(c.taken_at >= start, c.name.contains(name, autoescape=True)))
    return max((float(options[_WRITTEN]) for options in found if _WRITTEN in options), default=None)


def note_repeated(db: sa.Connection, source_id: int, report_ids: Collection[int]) -> None:
    """A duplicate leaves no report, and yet it says that its value is the latest."""
    if not report_ids:
        return
    if _PASSED in (options := options_of(db, source_id)) or len(report_ids) <= _FEW_REPEATED:
        noted = options | {_REPEATED: sorted(report_ids)}
        db.execute(sources.update().where(sources.c.id == source_id).values(options=noted))


def still_ahead(db: sa.Connection, inbox: Path, source_id: int) -> list[str]:
    """The names of the files that this source has passed, and that have yet to be recorded.

    They lie in the inbox, or their runs are under way or were interrupted.
    """
    own = db.execute(sa.select(*sources.c["name", "digest", "options"]).where(sources.c.id == source_id)).one()
    tries = (one for one in unfinished_tries(db) if one.saved < own.options.get(_BEGUN, 0) and not one.is_lost)
    ahead = {str(storable(one.name)) for one in tries if one.digest != own.digest and os.path.lexists(one.path)}
    ahead.discard(own.name)
    if passed := set(own.options.get(_PASSED, ())):
        ahead |= passed & {storable(path.name) for path in not_yet_recorded(inbox)}
    since = sa.select(sources.c.name).where(sources.c.id > source_id)
    return sorted(ahead - {name for (name,) in rows_in(db, since, sources.c.name, ahead)})


def _first_begun(db: sa.Connection, path: Path, saved: float) -> float:
    """An export may state what was true when it was begun. One that has been given since then was begun anew."""
    if (born := born_at(path)) is None:
        return saved
    c = sources.c
    last = db.scalar(sa.select(c.options).where(c.name == storable(path.name)).order_by(c.id.desc()).limit(1))
    return saved if last and last.get(_WRITTEN, math.inf) >= born / 1e9 else min(born / 1e9, saved)


def _is_later(other: dict[str, Any], place: dict[str, Any]) -> bool:
    """Saved later, or else begun later."""
    written: float = other.get(_WRITTEN, 0)
    return bool(written > place[_WRITTEN] or other.get(_BEGUN, written) > place[_BEGUN])


def newer_than(db: sa.Connection, name: str, origin: Origin, place: dict[str, Any], now: datetime) -> Newer:
    c, name = sources.c, str(storable(name))
    lately = sa.select(c.id, c.name, c.options).where(c.taken_at > now - _REMEMBERED)
    saved_later: dict[int, list[int]] = {}  # each with what it repeated
    passers: set[int] = set()  # since a file of this name was last recorded
    for other in reversed(db.execute(lately.order_by(c.id.desc()).limit(_MOST_SOURCES)).all()):
        if _is_later(other.options, place):
            saved_later[other.id] = other.options.get(_REPEATED, [])
        has_passed = name in other.options.get(_PASSED, ())
        if other.name == name and not (has_passed and origin == "inbox"):
            passers.clear()
        elif has_passed:
            passers.add(other.id)
    return Newer(sorted(saved_later.keys() | passers), [id_ for repeated in saved_later.values() for id_ in repeated])
