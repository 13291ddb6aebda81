"""Send what is queued for one destination, a file at a time, after finishing whatever an earlier run left.

One process on one host delivers to a destination at a time. Every step is committed before the
next, so the process may die anywhere, and the next run carries on.
"""

import time
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Protocol, TypeVar

import sqlalchemy as sa

from submit.config import Destination, Settings
from submit.delivery.batching import build_file
from submit.delivery.transfer import NAME_TAKEN, UNANSWERED, Transfer
from submit.feedback.preview import preview_replies
from submit.feedback.receiving import Origin
from submit.intake.release import release_waiting
from submit.intake.renaming import catch_up_with_renames
from submit.ledger import files, queue
from submit.ledger.decisions import claim_environment
from submit.ledger.files import File
from submit.ledger.states import FileState, State
from submit.ledger.store import Ledger
from submit.support.clock import Clock
from submit.support.errors import DeliveryError
from submit.support.steps import Stop, never
from submit.support.wording import count
from submit.transport.connection import Connection, connect
from submit.transport.retry import retrying

_MOST_NAMES_TAKEN = 100

T = TypeVar("T")


def deliver(
    settings: Settings,
    ledger: Ledger,
    destination: Destination,
    clock: Clock,
    *,
    on_file: Callable[[File], object] = lambda file: None,
    stop: Stop = never,
    pause: Callable[[float], None] = time.sleep,
    wait: bool = True,
    preview: bool = False,
) -> None:
    """Tells `on_file` of each file that becomes delivered, in doubt or abandoned, and asks `stop` between files.

    A caller that has not just collected the replies asks for a `preview` of them, in case the ledger was restored.
    Raises DeliveryError if the destination fails, and without `wait` LedgerBusyError if somebody else is at it.
    """
    catch_up_with_renames(ledger, settings)
    with ledger.exclusively(f"delivery to {destination.name}", wait=wait):
        _Run(settings, ledger, destination, clock, on_file, stop, pause, preview).run()


class Transaction(Protocol):
    def __call__(self, work: Callable[[sa.Connection], T]) -> T: ...


def outgoing(transaction: Transaction, settings: Settings, to: Destination, clock: Clock) -> Iterator[File]:
    """The files that an earlier run left, and then new ones. Deal with each before asking for the next."""
    unfinished = transaction(lambda db: files.undelivered(db, to.name))
    yield from unfinished
    if unfinished:
        transaction(lambda db: release_waiting(db, settings, to.name, clock()))
    while built := transaction(lambda db: build_file(db, settings, to, clock())):
        yield built


@dataclass
class _Run:
    settings: Settings
    ledger: Ledger
    destination: Destination
    clock: Clock
    on_file: Callable[[File], object]
    stop: Stop
    pause: Callable[[float], None]
    preview: bool
    _names_taken: int = 0
    _refused: bool = False
    """As the latest transfer was. That one is not kept, since it holds its file's bytes."""

    def run(self) -> None:
        if not self.ledger.beside_intakes(self._has_work):
            return
        self._refuse_if_restored()
        try:
            for attempt in retrying(self.destination, self.pause):
                if self.stop():
                    return
                with attempt, connect(self.destination) as connection:
                    self._preview_replies(connection)
                    self._send_all(connection)
        except DeliveryError:
            self._mark_in_doubt()
            raise

    def _has_work(self, db: sa.Connection) -> bool:
        name = self.destination.name
        release_waiting(db, self.settings, name, self.clock())
        if not (files.undelivered(db, name) or queue.page(db, State.QUEUED, name, 1)):
            return False
        claim_environment(db, self.destination.environment, name)
        return True

    def _preview_replies(self, connection: Connection) -> None:
        if self.preview:
            origin = Origin.of(self.settings, self.destination.name)
            for file in preview_replies(self.ledger, origin, connection, self.clock()):
                self.on_file(file)
            self.preview = False
            self._refuse_if_restored()

    def _refuse_if_restored(self) -> None:
        name = self.destination.name
        with self.ledger.reading() as db:
            unknown = files.unsettled_unknown_files(db, name)
        if unknown:
            raise DeliveryError(
                f"{name}: the repository has answered {count(len(unknown), 'file')} that this ledger does not know, "
                f"such as {unknown[0]}. If the ledger was restored from a backup, reports that it shows as queued may "
                "have gone already, so nothing is sent. `submit settle` lists the files and says what to do."
            )

    def _send_all(self, connection: Connection) -> None:
        for file in outgoing(self.ledger.beside_intakes, self.settings, self.destination, self.clock):
            if not self._carry(connection, file) or self.stop():
                return
        self._refuse_if_behind_a_lost_queue()

    def _refuse_if_behind_a_lost_queue(self) -> None:
        with self.ledger.reading() as db:
            queues = set(queue.destinations_with(db, State.QUEUED))
        if self.destination.name in queues and (lost := sorted(queues - self.settings.destinations.keys())):
            raise DeliveryError(
                f"{self.destination.name}: reports wait behind earlier ones of their trades that are queued for "
                f"{lost[0]}, which the configuration no longer has. Put it back until they have gone."
            )

    def _carry(self, connection: Connection, file: File) -> bool:
        """Whether later files may follow."""
        # A timestamp that took the next second to be unique must not reach the repository before that second.
        now = self.clock()
        for _ in range(int((file.newest_stamp - now).total_seconds()) if file.built_at <= now else 0):
            if not self.stop():
                self.pause(1)
        if self.stop():
            return False
        transfer = Transfer(self.settings, self.ledger, connection, file, self.clock)
        try:
            transfer.run()
        finally:
            self._refused = transfer.refused
            if transfer.file.state not in (file.state, FileState.RENAMING):
                self.on_file(transfer.file)
        self._names_taken += transfer.file.note == NAME_TAKEN
        if self._names_taken >= _MOST_NAMES_TAKEN:
            raise DeliveryError(
                f"{file.destination}: the server already has {file.name} and the names before it. "
                "If another system sends to this folder, give this one a file_name of its own."
            )
        return transfer.file.state not in (FileState.BUILT, FileState.RENAMING)

    def _mark_in_doubt(self) -> None:
        """We cannot look, so a file that may have arrived must not pass for queued."""
        if self._refused:
            return

        def mark(db: sa.Connection) -> list[File]:
            unsure = [file for file in files.undelivered(db, self.destination.name) if file.state == FileState.RENAMING]
            for file in unsure:
                files.mark_in_doubt(db, file.id, self.clock(), UNANSWERED)
            return [files.get_file(db, file.id) for file in unsure]

        for file in self.ledger.beside_intakes(mark):
            self.on_file(file)
