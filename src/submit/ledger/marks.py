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
_AT_ONCE = 20
"""More intakes than will run side by side on a new ledger."""


class Marks:
    def __init__(self, config: Path, url: sa.URL) -> None:
        # Not by host, so that a move to a server that lacks the data is noticed too.
        self._folder, self._start = config.parent, f".{config.name}-{quote(url.database or '', safe='')}"

    def made(self) -> set[Path]:
        return set(self._folder.glob(f"{glob.escape(self._start)}-{'?' * _DIGITS}-made"))

    def marks_of(self, db: sa.Connection) -> list[Path]:
        """Empty while it has taken nothing in, and so has nothing to lose. Any of its first files may commit first."""
        if db.scalar(sa.select(sa.func.to_regclass(sources.name))) is None:
            return []
        first = db.execute(sa.select(sources.c.digest, sources.c.taken_at).order_by(sources.c.id).limit(_AT_ONCE))
        digests = (hashlib.sha256(f"{digest} {at.timestamp():.0f}".encode()).hexdigest() for digest, at in first)
        return [self._folder / f"{self._start}-{digest[:_DIGITS]}-made" for digest in digests]


def leave(mark: Path) -> None:
    with suppress(OSError, ConfigError):  # a user who may only read; `submit doctor` tells if nobody has left it
        make_file(mark)
