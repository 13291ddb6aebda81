"""The files that are coming in, on any host, in the order in which they came.

Each has a numbered place, with a card that says what the file is about. A place counts only while its lock is held,
so a killed process keeps nobody waiting. The line can be joined while another file has the ledger.

Cards with numbers below zero are no places: see `submit.ledger.tries`.
"""

from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

import sqlalchemy as sa

from submit.files.private import make_file
from submit.ledger.locks import lock_folder
from submit.ledger.schema.line import line
from submit.ledger.store import Ledger, LedgerError
from submit.support.room import writing_in


class _CardFiles:
    """SQLite has one writer at a time, so its cards lie beside its locks."""

    def __init__(self, database: Path) -> None:
        self._folder = lock_folder(database)

    def numbers(self) -> list[int]:
        return sorted(int(path.stem) for path in self._folder.glob("[0-9]*.place"))

    def read(self, number: int) -> bytes:
        path = self._folder / f"{number}.place"
        return path.read_bytes() if path.exists() else b""

    def write(self, number: int, card: bytes) -> None:
        with writing_in(self._folder):
            make_file(path := self._folder / f"{number}.place")
            path.write_bytes(card)

    def remove(self, number: int) -> None:
        (self._folder / f"{number}.place").unlink(missing_ok=True)


class _CardRows:
    def __init__(self, db: sa.Connection) -> None:
        self._db = db

    def numbers(self) -> list[int]:
        return list(self._db.scalars(sa.select(line.c.number).where(line.c.number > 0).order_by(line.c.number)))

    def read(self, number: int) -> bytes:
        return bytes(self._db.scalar(sa.select(line.c.card).where(line.c.number == number)) or b"")

    def write(self, number: int, card: bytes) -> None:
        self.remove(number)
        self._db.execute(line.insert().values(number=number, card=card))

    def remove(self, number: int) -> None:
        self._db.execute(line.delete().where(line.c.number == number))


def cards_below_zero(db: sa.Connection) -> dict[int, bytes]:
    """For a reader, who takes no lock."""
    if db.dialect.name != "sqlite":
        return {number: bytes(card) for number, card in db.execute(sa.select(line).where(line.c.number < 0))}
    found = {}
    with suppress(OSError):
        for path in lock_folder(Path(str(db.engine.url.database))).glob("-*.place"):
            found[int(path.stem)] = path.read_bytes()
    return found


@contextmanager
def locked_cards(ledger: Ledger) -> Iterator[_CardFiles | _CardRows]:
    with ledger.exclusively("the line") as db:
        yield _CardFiles(ledger.path) if ledger.path else _CardRows(db)
        db.commit()


def _job(number: int) -> str:
    return f"place {number} in line"


class Place:
    def __init__(self, ledger: Ledger, number: int, ahead: list[int]) -> None:
        self._ledger, self._number = ledger, number
        self._ahead = ahead

    def describe(self, card: bytes) -> None:
        with locked_cards(self._ledger) as cards:
            cards.write(self._number, card)

    def ahead(self) -> list[tuple[str, bytes]]:
        """Who is still ahead, each with a card."""
        if not self._ahead:
            return []
        with locked_cards(self._ledger) as cards:
            holders = {one: self._ledger.who_is_at(_job(one)) for one in cards.numbers() if one in self._ahead}
            self._ahead = [one for one, holder in holders.items() if holder]
            return [(str(holders[one]), cards.read(one)) for one in self._ahead]


@contextmanager
def in_line(ledger: Ledger, card: bytes) -> Iterator[Place]:
    with ExitStack() as stack:
        with locked_cards(ledger) as cards:
            numbers = cards.numbers()
            ahead = [one for one in numbers if ledger.who_is_at(_job(one))]
            for abandoned in set(numbers) - set(ahead):
                cards.remove(abandoned)
            number = max(ahead, default=0) + 1
            stack.enter_context(ledger.exclusively(_job(number)))
            cards.write(number, card)
        try:
            yield Place(ledger, number, ahead)
        finally:
            with suppress(LedgerError, OSError), locked_cards(ledger) as cards:  # the next to come removes it
                cards.remove(number)
