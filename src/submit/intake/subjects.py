"""Which parties and trades a file is about, known before it is recorded, so that others can tell whether to wait."""

import json
import zlib
from collections.abc import Collection, Iterable, Iterator
from dataclasses import dataclass, field
from pathlib import Path

import sqlalchemy as sa
from more_itertools import chunked

from submit.catalogue.identifiers import LEI
from submit.checking.pipeline import Checks
from submit.files.archives import members
from submit.ledger.history import followed
from submit.ledger.traces import LedgerPast
from submit.tables.skimming import Names, names_in

_MOST_PARTIES = 500
"""Each takes one of the server's few thousand locks."""
_ROWS_AT_ONCE = 5000


def mark_of(uti: str) -> bytes:
    """Two trades that share one are taken for the same, which only makes a file wait."""
    return zlib.crc32(uti.encode(errors="surrogatepass")).to_bytes(4)


@dataclass
class Subjects:
    parties: set[str] | None = field(default_factory=set)
    """None if it may be about anybody."""
    trades: bytearray | None = field(default_factory=bytearray)
    """Their marks, end to end. None if it may be about any."""
    is_large: bool = True
    _others: set[str] = field(default_factory=set)

    def add(self, names: Iterable[Names]) -> None:
        for uti, party, other in names:
            if uti and self.trades is not None:
                self.trades += mark_of(uti)
            if self.parties is not None:
                self.parties.add(party or "")
                self._others.add(other or "")

    def settle(self, db: sa.Connection) -> None:
        """Name the parties as the ledger does, with those whose own reports are compared with the file's."""
        if self.parties is None or len(self.parties) > _MOST_PARTIES or not all(map(LEI.is_valid, self.parties)):
            self.parties = None  # a blank or a short name may yet become any LEI
            return
        changes = followed(db)
        others = LedgerPast(db).reporting({changes.current(lei) for lei in self._others if LEI.has_shape(lei)})
        parties = {*self.parties, *map(changes.current, self.parties), *others}
        self.parties = parties if len(parties) <= _MOST_PARTIES else None

    def shares_a_party(self, other: "Subjects") -> bool:
        return self.parties is None or other.parties is None or not self.parties.isdisjoint(other.parties)

    def has_any(self, utis: Collection[str]) -> bool:
        return self.trades is None or any(mark_of(uti) in self.trades for uti in utis)

    def card(self) -> bytes:
        parties = None if self.parties is None else sorted(self.parties)
        return json.dumps([parties, self.trades is not None, self.is_large]).encode() + b"\n" + (self.trades or b"")

    @classmethod
    def on(cls, card: bytes) -> "Subjects":
        if not card:
            return cls(None, None)
        head, _, trades = card.partition(b"\n")
        parties, is_listed, is_large = json.loads(head)
        return cls(None if parties is None else set(parties), bytearray(trades) if is_listed else None, is_large)


def skim(path: Path, checks: Checks, subjects: Subjects) -> Iterator[None]:
    """Read three columns of a large file, with a pause now and then. That takes a table whose columns are fields."""
    for member in members(path):
        if member.is_xml or not checks.tables.mapping_for(member.name).renames_only:
            subjects.parties = subjects.trades = None
            return
        for names in chunked(names_in(member, checks.message, checks.tables), _ROWS_AT_ONCE):
            subjects.add(names)
            yield
