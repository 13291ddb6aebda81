"""Open a ledger, and read or write it.

Writers take turns, on every host: whatever a `writing` block reads stays true until it commits.
On PostgreSQL, an intake may take the turn for some parties only: see `scope`.
Readers never wait, and each `reading` block sees the ledger as it was at one moment.
"""

import os
import sqlite3
import time
from collections.abc import Callable, Collection, Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext, suppress
from pathlib import Path
from typing import Self, TypeVar

import sqlalchemy as sa

from submit.config.sections import mark_of
from submit.files.disks import lack_of_room
from submit.files.private import make_file
from submit.ledger.engines import make_engine
from submit.ledger.locks import AdvisoryLock, AllOf, Lock, PartyLocks, file_lock, process_name
from submit.ledger.marks import Marks, leave
from submit.ledger.scope import OutOfScopeError, Scope, enter
from submit.support.errors import SubmitError
from submit.support.room import ELSEWHERE, sqlite_folder

REVISION = "0017"
"""The latest migration. Knowing it spares every command the import of Alembic."""
_WRITING, _INTAKES = "writing", "intakes"

T = TypeVar("T")


class LedgerError(SubmitError):
    """The database cannot be reached or has failed. What was committed is safe."""


class LedgerBusyError(LedgerError):
    """Somebody else has the lock."""

    def __init__(self, holder: str, what: str) -> None:
        super().__init__(f"{holder} is busy with {what}. Try again when it has finished.")
        self.holder = holder


def _is_full_elsewhere(error: BaseException, ledger: Path) -> bool:
    """Whether SQLite ran out of room on another disk than the ledger's. It does not say where."""
    ran_out = getattr(error, "sqlite_errorcode", None) == sqlite3.SQLITE_FULL
    return ran_out and sqlite_folder().stat().st_dev != ledger.parent.stat().st_dev


class Ledger:
    def __init__(
        self, engine: sa.Engine, patience: float, on_wait: Callable[[str], None] | None, config: Path | None = None
    ) -> None:
        self.engine = engine
        self.name = engine.url.set(query={}).render_as_string(hide_password=True)
        self.path = Path(str(engine.url.database)) if engine.dialect.name == "sqlite" else None
        """None on PostgreSQL."""
        self._patience, self._on_wait = patience, on_wait
        self._file: os.stat_result | None = None
        self.marks = Marks(config, engine.url) if config and not self.path else None

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        """If it is used again, it opens whatever is then in its place."""
        self.engine.dispose()
        self._file = None

    @contextmanager
    def reading(self) -> Iterator[sa.Connection]:
        with self._connect() as db:
            db.exec_driver_sql("BEGIN" if self.path else "SET TRANSACTION ISOLATION LEVEL REPEATABLE READ")
            yield db

    @contextmanager
    def writing(self, *, keep: bool = True) -> Iterator[sa.Connection]:
        """One transaction, committed durably unless the block raises or `keep` is false. Do not nest them."""
        with self._connect() as db, self._lock(db, _WRITING) as lock:
            if self.path:
                self.wait_for(lock)
                db.exec_driver_sql("BEGIN IMMEDIATE")
            else:
                self.wait_for(AllOf(db, lock, AdvisoryLock(db, _INTAKES)))
            with self._committing(db, keep=keep):
                yield db

    @contextmanager
    def writing_for(self, parties: Collection[str]) -> Iterator[sa.Connection]:
        """On PostgreSQL, an intake's transaction, which keeps only these parties waiting. Raises OutOfScopeError."""
        with self._connect() as db:
            self.wait_for(AllOf(db, AdvisoryLock(db, _INTAKES, shared=True), PartyLocks(db, parties)))
            turn, own = AdvisoryLock(db, _WRITING), Scope.only(parties)
            with db.begin_nested() as passing:  # a writer that began before may think these parties free
                self.wait_for(turn)
                enter(db, own)
                passing.rollback()
            with self._committing(db):
                yield db
                turn.wait()
                db.execution_options(scope=None)
                for gathered in (own.pending or {}).values():
                    gathered.write(db)

    @contextmanager
    def noting(self) -> Iterator[sa.Connection]:
        """Like `writing`, for what changes no report. It waits for no intake that has only some parties."""
        if self.path:
            with self.writing() as db:
                yield db
            return
        with self._connect() as db:
            self.wait_for(AdvisoryLock(db, _WRITING))
            if not AdvisoryLock(db, _INTAKES).take():
                enter(db, Scope.all_but(PartyLocks(db).taken()))
            with self._committing(db):
                yield db

    def beside_intakes(self, work: Callable[[sa.Connection], T]) -> T:
        """One transaction, which waits for running intakes only if it has to change a report of their parties."""
        with suppress(OutOfScopeError), self.noting() as db:
            return work(db)
        with self.writing() as db:
            return work(db)

    @contextmanager
    def _committing(self, db: sa.Connection, *, keep: bool = True) -> Iterator[None]:
        is_marked = self._refuse_another_database(db)
        yield
        if keep:
            new = self.marks.marks_of(db) if self.marks and not is_marked else None
            db.commit()
            if new:
                leave(new[0])
        else:
            db.rollback()

    @contextmanager
    def exclusively(self, job: str, *, wait: bool = True) -> Iterator[sa.Connection]:
        """Be the only one on any host at this job, such as `delivery to regis`, or raise LedgerBusyError."""
        with self._connect() as db, self._lock(db, job) as lock:
            self._take(lock, job, self._patience if wait else 0)
            yield db

    def who_is_at(self, job: str) -> str | None:
        """Whoever is at it `exclusively`, or happens to ask the same at this moment."""
        with self._connect() as db, self._lock(db, job) as lock:
            return None if lock.take() else lock.holder()

    def writer(self) -> str | None:
        """Whoever has the turn, for the whole ledger or for some parties."""
        return self.who_is_at(_WRITING) or (None if self.path else self.who_is_at(_INTAKES))

    def wait_for(self, lock: Lock) -> None:
        self._take(lock, "the ledger", self._patience)

    @contextmanager
    def _connect(self) -> Iterator[sa.Connection]:
        self._refuse_another_file()
        driver = self.engine.dialect.loaded_dbapi
        try:
            with self.engine.connect() as db:
                yield db
        except (sa.exc.DBAPIError, sqlite3.Error, driver.Error) as error:
            cause = str(getattr(error, "orig", error)).strip().partition("\n")[0]
            full = lack_of_room(self.path.parent) if self.path else None
            if self.path and not full and _is_full_elsewhere(getattr(error, "orig", error), self.path):
                raise LedgerError(f"There is no room in the temporary folder {sqlite_folder()}. {ELSEWHERE}") from error
            raise LedgerError(f"The ledger {self.name} cannot be used: {cause}. {full or ''}".rstrip()) from error

    def _refuse_another_file(self) -> None:
        """Open connections would go on with a file that was moved away, and new ones would make an empty one."""
        if self.path:
            try:
                found = self.path.stat()
            except OSError as error:
                raise LedgerError(f"The ledger {self.name} cannot be used: {error.strerror}.") from None
            if not os.path.samestat(found, self._file or found):
                raise LedgerError(f"The ledger {self.name} was replaced while in use. Start this process again.")
            self._file = found

    def _refuse_another_database(self, db: sa.Connection) -> bool:
        """Whether the one that is there has a mark. That is left if this host has none yet."""
        if not self.marks:
            return False
        made, marks = self.marks.made(), self.marks.marks_of(db)  # in this order, since a mark follows its commit
        if made and made.isdisjoint(marks):
            raise LedgerError(
                f"The ledger {self.name} has been emptied or replaced by another, which would send everything again. "
                f"Restore a backup as the runbook says. To go on with it as it is, delete {min(made)}"
            )
        if marks and not made:
            leave(marks[0])
        return bool(marks)

    def _lock(self, db: sa.Connection, name: str) -> AbstractContextManager[Lock]:
        return file_lock(self.path, name) if self.path else nullcontext(AdvisoryLock(db, name))

    def _take(self, lock: Lock, what: str, patience: float) -> None:
        start, told = time.monotonic(), False
        while not lock.take():
            waited = time.monotonic() - start
            if waited >= patience:
                raise LedgerBusyError(lock.holder(), what)
            if waited > 1 and not told and self._on_wait:
                if (holder := lock.holder()) == process_name():
                    holder = "another job of this process"
                self._on_wait(f"Waiting for {holder}, which is busy with {what}.")
                told = True
            time.sleep(min(0.005 + waited / 10, 0.25))

    def is_up_to_date(self) -> bool:
        """Raises LedgerError if it is not the one that this host has used."""
        with self.reading() as db:
            self._refuse_another_database(db)
            known = sa.inspect(db).has_table("alembic_version")
            return known and db.scalar(sa.text("SELECT version_num FROM alembic_version")) == REVISION

    def migrate(self) -> None:
        if not self.is_up_to_date():
            self._upgrade()
        if self.path:
            with suppress(PermissionError):  # a user who may only read
                make_file(mark_of(self.path))

    def _upgrade(self) -> None:
        from submit.ledger.migrations import upgrade

        if self.path:
            with self.exclusively("setting up the ledger"), self._connect() as db:
                db.exec_driver_sql("PRAGMA journal_mode = WAL")
        with self.writing() as db:
            upgrade(db)


def open_ledger(
    url: str, *, patience: float = 900, on_wait: Callable[[str], None] | None = None, config: Path | None = None
) -> Ledger:
    """Creates or upgrades it if need be. A writer waits `patience` seconds for its turn, and tells `on_wait`.

    `config` is the file that names it. Without that, a lost PostgreSQL ledger passes for a new one.
    """
    ledger = Ledger(make_engine(url), patience, on_wait, config)
    try:
        ledger.migrate()
    except BaseException:
        ledger.close()
        raise
    return ledger
