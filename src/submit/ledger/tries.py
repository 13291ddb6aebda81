"""Files that a person has given, and that have not been recorded: they were refused, or their run was interrupted.

Each is remembered by its name and by its bytes, on the line's cards, since a transaction would wait for the ledger.
"""

import json
import os
import zlib
from collections.abc import Iterable, Iterator
from contextlib import suppress
from typing import NamedTuple

import sqlalchemy as sa

from submit.ledger.bulk import rows_in
from submit.ledger.line import cards_below_zero, locked_cards
from submit.ledger.schema import sources
from submit.ledger.store import Ledger, LedgerError


class Try(NamedTuple):
    name: str
    digest: str
    saved: float
    """Of its first version that was tried."""
    given: float
    size: int
    path: str
    """Blank once its run has ended, and has told why it failed. If the file has been written over, a note's."""
    is_lost: bool = False
    """It was written over before it had been recorded."""

    @property
    def numbers(self) -> tuple[int, ...]:
        by_name, by_bytes = (-1 - zlib.crc32(os.fsencode(text)) // 2 for text in (self.name, self.digest))
        return (by_bytes,) if self.is_lost else (by_name, by_bytes)


def _read(cards: Iterable[bytes]) -> Iterator[Try]:
    for card in cards:
        with suppress(ValueError):  # there is none, or a kill has cut it short
            yield Try(*json.loads(card))


def earlier_tries(ledger: Ledger, this: Try) -> list[Try]:
    with locked_cards(ledger) as cards:
        return list(_read(map(cards.read, this.numbers)))


def note_try(ledger: Ledger, this: Try) -> None:
    with locked_cards(ledger) as cards:
        for number in this.numbers:
            cards.write(number, json.dumps(this).encode())


def forget_tries(ledger: Ledger, tries: Iterable[Try]) -> None:
    with suppress(LedgerError, OSError), locked_cards(ledger) as cards:  # at worst, a person is asked needlessly
        for number in {number for one in tries for number in one.numbers}:
            cards.remove(number)


def unfinished_tries(db: sa.Connection) -> list[Try]:
    """Those whose runs are under way, or were interrupted."""
    cards = cards_below_zero(db).items()
    tries = [one for number, card in cards for one in _read([card]) if one.path and number == one.numbers[0]]
    # A kill may have come just after the commit.
    recorded = set(rows_in(db, sa.select(sources.c.digest), sources.c.digest, {one.digest for one in tries}))
    return [one for one in tries if (one.digest,) not in recorded]
