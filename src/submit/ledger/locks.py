"""Named locks that die with their holder, so that a killed process hands its work on."""

import getpass
import hashlib
import os
import socket
from collections.abc import Collection, Iterator
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from pathlib import Path
from typing import TYPE_CHECKING, Protocol

import sqlalchemy as sa

from submit.files.private import make_file, make_folder
from submit.ledger.bulk import storable

if TYPE_CHECKING:
    import filelock

SOMEBODY = "another process"
ACTOR: ContextVar[str | None] = ContextVar("actor", default=None)


def who() -> str:
    """The name that goes on record."""
    return storable(ACTOR.get()) or _user()


def _user() -> str:
    """The person or service that runs this process, as `user@host`."""
    try:
        user = os.environ.get("SUDO_USER") or getpass.getuser()
    except (KeyError, OSError, ImportError):  # a container's user, or a Windows service, may have no name
        user = "unknown"
    return f"{user}@{socket.gethostname()}"


def process_name() -> str:
    return f"process {os.getpid()} of {_user()}"


class Lock(Protocol):
    def take(self) -> bool:
        """Without waiting."""

    def holder(self) -> str: ...


class _FileLock:
    """The operating system's lock on a file, with a card beside it that names the holder."""

    def __init__(self, lock: "filelock.BaseFileLock", card: Path) -> None:
        self._lock, self._card = lock, card

    def take(self) -> bool:
        try:
            self._lock.acquire(blocking=False)
        except TimeoutError:
            return False
        with suppress(OSError):
            make_file(self._card)
            self._card.write_text(process_name(), encoding="utf-8")
        return True

    def holder(self) -> str:
        with suppress(OSError):
            return self._card.read_text(encoding="utf-8") or SOMEBODY
        return SOMEBODY


def _number(name: str) -> int:
    return int.from_bytes(hashlib.sha256(f"submit {name}".encode()).digest()[:4]) >> 1


def lock_folder(database: Path) -> Path:
    make_folder(folder := database.with_name(f"{database.name}-locks"))
    return folder


@contextmanager
def file_lock(database: Path, name: str) -> Iterator[Lock]:
    import filelock  # a command that only reads takes no lock

    path = lock_folder(database) / f"{_number(name):08x}"
    make_file(path)
    # The file keeps the group and mode that it was made with, and a lock that could outlive its holder will not do.
    lock = filelock.FileLock(path, thread_local=False, fallback_to_soft=False, preserve_lock_file=True)
    try:
        yield _FileLock(lock, path.with_suffix(".holder"))
    finally:
        lock.release(force=True)


class AdvisoryLock:
    """PostgreSQL's own, held until the connection's transaction ends."""

    _HOLDER = sa.text(
        "SELECT application_name FROM pg_locks JOIN pg_stat_activity USING (pid)"
        " WHERE locktype = 'advisory' AND granted AND objid::bigint = :number AND datname = current_database()"
    )

    def __init__(self, connection: sa.Connection, name: str, *, shared: bool = False) -> None:
        self._connection, self._number, self._shared = connection, _number(name), shared

    def take(self) -> bool:
        attempt = sa.func.pg_try_advisory_xact_lock_shared if self._shared else sa.func.pg_try_advisory_xact_lock
        return bool(self._connection.scalar(sa.select(attempt(self._number))))

    def wait(self) -> None:
        """In the server's own queue, where a deadlock is noticed."""
        self._connection.execute(sa.select(sa.func.pg_advisory_xact_lock(self._number)))

    def holder(self) -> str:
        return self._connection.scalar(self._HOLDER, {"number": self._number}) or SOMEBODY


class PartyLocks:
    """Advisory locks too. They have two keys, which sets them apart from the named ones."""

    _FIRST_KEY = _number("party")
    _TAKE = sa.text(
        f"SELECT bool_and(pg_try_advisory_xact_lock({_FIRST_KEY}, hashtext(party)))"
        " FROM unnest(CAST(:parties AS text[])) AS party"
    )
    _TAKEN = sa.text(
        "SELECT objid::int FROM pg_locks JOIN pg_database ON pg_database.oid = database"
        f" WHERE locktype = 'advisory' AND objsubid = 2 AND classid = {_FIRST_KEY} AND datname = current_database()"
    )

    def __init__(self, connection: sa.Connection, parties: Collection[str] = ()) -> None:
        self._connection, self._parties = connection, list(parties)

    def take(self) -> bool:
        return self._connection.scalar(self._TAKE, {"parties": self._parties}) is not False

    def holder(self) -> str:
        return SOMEBODY

    def taken(self) -> list[int]:
        """The `hashtext` of each party that anybody has."""
        return list(self._connection.scalars(self._TAKEN))


class AllOf:
    """Advisory locks of one connection. While one cannot be had it holds none, and so keeps nobody waiting."""

    def __init__(self, connection: sa.Connection, *locks: Lock) -> None:
        self._connection, self._locks, self._missing = connection, locks, locks[0]

    def take(self) -> bool:
        for lock in self._locks:
            if not lock.take():
                self._missing = lock
                self._connection.rollback()
                return False
        return True

    def holder(self) -> str:
        return self._missing.holder()
