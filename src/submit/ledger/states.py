"""The words that the ledger stores for where a report or a file has got to."""

from enum import StrEnum


class State(StrEnum):
    HELD = "held"
    QUEUED = "queued"
    IN_DOUBT = "in_doubt"
    SENT = "sent"
    ACCEPTED = "accepted"
    REJECTED = "rejected"
    REPLACED = "replaced"
    WITHDRAWN = "withdrawn"


STANDING = (State.QUEUED, State.IN_DOUBT, State.SENT, State.ACCEPTED)
"""The repository has these reports or is going to, as far as we know. They make a trade's history."""
REPAIRABLE = (State.HELD, State.REJECTED)

UNCOLLATERALISED = "U"
"""In a margin report's `daily`: no further update is owed."""

ROWS_IN = "rows_in"
DUPLICATE = "duplicate"
"""Counted beside the states: rows in = duplicates + the sum of the states."""


class FileState(StrEnum):
    BUILT = "built"
    """Its bytes are stored, and it has provably not arrived."""
    RENAMING = "renaming"
    """One upload may be whole on the server, and may have been taken or given its final name."""
    IN_DOUBT = "in_doubt"
    DELIVERED = "delivered"
    ABANDONED = "abandoned"
    """It never arrived, and its reports went back to the queue."""


UNDELIVERED = (FileState.BUILT, FileState.RENAMING, FileState.IN_DOUBT)
