"""Tell a lost PostgreSQL ledger from one that was never made, by an empty file beside the configuration.

A ledger is known by the first file that it took in. Every backup that holds a report has that, and a ledger that
another host has set up in its place has not. The file's name says it all, so nobody need be allowed to read it.
"""

import glob
import hashlib
from contextlib import suppress
from pathlib import Path
from urllib.parse import quote

import sqlalchemy as sa

from submit.files.private import make_file
from submit.ledger.schema import sources
from submit.support.errors import ConfigError

_DIGITS = 16


class Marks:
    def __init__(self, config: Path, url: sa.URL) -> None:
        # Not by host, so that a move to a server that lacks the data is noticed too.
        self._folder, self._start = config.parent, f".{config.name}-{quote(url.database or '', safe='')}"

    def made(self) -> set[Path]:
        return set(self._folder.glob(f"{glob.escape(self._start)}-{'?' * _DIGITS}-made"))

    def mark_of(self, db: sa.Connection) -> Path | None:
        """None while it has taken nothing in, and so has nothing to lose."""
        if db.scalar(sa.select(sa.func.to_regclass(sources.name))) is None:
            return None
        first = db.execute(sa.select(sources.c.digest, sources.c.taken_at).order_by(sources.c.id).limit(1)).first()
        if first is None:
            return None
        digest = hashlib.sha256(f"{first.digest} {first.taken_at.timestamp():.0f}".encode()).hexdigest()
        return self._folder / f"{self._start}-{digest[:_DIGITS]}-made"


def leave(mark: Path) -> None:
    with suppress(OSError, ConfigError):  # a user who may only read; `submit doctor` tells if nobody has left it
        make_file(mark)
