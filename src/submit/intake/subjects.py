"""Which parties and trades a file is about, known before it is recorded, so that others can tell whether to wait."""

import hashlib
import json
from collections.abc import Collection
from dataclasses import dataclass, field

import sqlalchemy as sa

from submit.catalogue.identifiers import LEI
from submit.ledger.history import followed
from submit.ledger.traces import LedgerPast
from submit.model.lei_change import LeiChanges
from submit.tables.skimming import Names

_MOST_PARTIES = 500
"""Each takes one of the server's few thousand locks."""


def mark_of(uti: str) -> bytes:
    """Two trades that share one are taken for the same, which only makes a file wait."""
    return hashlib.blake2b(uti.encode(errors="surrogatepass"), digest_size=8).digest()


@dataclass
class Subjects:
    parties: set[str] | None = field(default_factory=set)
    """None if it may be about anybody."""
    trades: bytearray | None = field(default_factory=bytearray)
    """Their marks, end to end. None if it may be about any."""
    is_large: bool = False
    """Only then does it give way."""
    _others: set[str] = field(default_factory=set)

    def add(self, names: Names) -> None:
        if self.trades is not None and self.parties is not None:
            self.trades += b"".join(map(mark_of, filter(None, names.utis)))
            self.parties.update(party or "" for party in names.parties)
            self._others.update(filter(None, names.other_parties))

    def settle(self, db: sa.Connection, due: LeiChanges) -> None:
        """Name the parties as the ledger does, with those whose own reports are compared with the file's."""
        if self.parties is None or len(self.parties) > _MOST_PARTIES or not all(map(LEI.is_valid, self.parties)):
            self.parties = None  # a blank or a short name may yet become any LEI
            return
        changes = followed(db)
        others = LedgerPast(db).reporting({changes.current(lei) for lei in self._others if LEI.has_shape(lei)})
        parties = {*self.parties, *map(changes.current, self.parties), *map(due.current, self.parties), *others}
        self.parties = parties if len(parties) <= _MOST_PARTIES else None

    def shares_a_party(self, other: "Subjects") -> bool:
        return self.parties is None or other.parties is None or not self.parties.isdisjoint(other.parties)

    def has_any(self, utis: Collection[str]) -> bool:
        if self.trades is None:
            return True
        return not set(memoryview(b"".join(map(mark_of, utis))).cast("Q")).isdisjoint(memoryview(self.trades).cast("Q"))

    def card(self) -> bytes:
        parties = None if self.parties is None else sorted(self.parties)
        return json.dumps([parties, self.trades is not None, self.is_large]).encode() + b"\n" + (self.trades or b"")

    @classmethod
    def on(cls, card: bytes) -> "Subjects":
        head, _, trades = card.partition(b"\n")
        parties, is_listed, is_large = json.loads(head)
        return cls(None if parties is None else set(parties), bytearray(trades) if is_listed else None, is_large)
