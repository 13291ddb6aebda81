"""What became of a file's rows."""

from collections import Counter
from dataclasses import dataclass, field

IN_THIS_FILE = "this file"
WAITING = "waiting"


@dataclass
class Tally:
    """What became of a file's rows: rows = queued + held + waiting + duplicates."""

    source_id: int = 0
    rows: int = 0
    queued: Counter[str] = field(default_factory=Counter)
    """By destination."""
    held: int = 0
    waiting: int = 0
    duplicates: Counter[str] = field(default_factory=Counter)
    """By the state of the report that each repeats, or else IN_THIS_FILE, WAITING or `unconfirmed`."""
    superseded: int = 0
    """Those of the duplicates whose report has been corrected, cancelled or overruled since."""
    repairs: int = 0
    resends: int = 0
    stuck: int = 0
    """Those of the waiting that need a person to deal with an earlier report."""
    unapproved: int = 0
    """Those of the waiting that wait for a second person, or behind a report that does."""
    dropped: int = 0
    """Reports of earlier files that will no longer go by themselves, since this one lacks their rows."""
    awaiting: list[int] = field(default_factory=list)
    """The numbers of the approvals that have been asked for."""
    file_errors: int = 0
    """Errors that belong to no row."""
    messages: set[str] = field(default_factory=set)
    destinations: set[str] = field(default_factory=set)
    """Of its rows, and of the reports that they repeat."""
    seen_before: bool = False
    counted_rows: int = 0
    counted_duplicates: int = 0
    """These two are what the ledger counts. Bytes that it has seen add only what is tried again."""

    @property
    def has_errors(self) -> bool:
        return bool(self.held or self.stuck or self.file_errors)

    @property
    def needs_a_person(self) -> bool:
        return self.has_errors or bool(self.unapproved or self.awaiting or self.dropped)
