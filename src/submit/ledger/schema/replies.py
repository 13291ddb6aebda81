"""The ledger's tables for what repositories answer. A change here needs a migration."""

from enum import IntEnum, StrEnum

import sqlalchemy as sa
from sqlalchemy import JSON, Boolean, Column, Date, Index, Integer, LargeBinary, SmallInteger, Table, Text

from submit.catalogue import MESSAGES
from submit.ledger.schema import Id, Moment, message_is, metadata, reports
from submit.ledger.schema.indexes import partial_index


class ReplyState(StrEnum):
    APPLIED = "applied"
    STORED = "stored"
    """It holds end-of-day reports, and no verdicts."""
    UNMATCHED = "unmatched"
    """It was applied as far as it could be. `loose_ends` holds the rest."""
    UNKNOWN_FILE = "unknown_file"
    """It answers a file that is named like ours, and that the ledger lacks."""
    UNREADABLE = "unreadable"
    UNVERIFIED = "unverified"
    """It could not be decrypted, or lacks a good signature."""
    SUPERSEDED = "superseded"
    """It was fetched while half written, and the whole of it came later."""


class VerdictCode(IntEnum):
    """What a reply said of one sending. The highest holds, so the order of replies never matters."""

    PENDING = 0
    COUNTED_ACCEPTED = 1
    COUNTED_REJECTED = 2
    """By the counts, or because its whole file was refused."""
    REJECTED = 3
    ACCEPTED = 4
    """Above a rejection: a repository that has taken a report keeps it, and rejects only a second copy."""

    @property
    def outcome(self) -> str:
        return self.name.removeprefix("COUNTED_").lower()


# Each file received, whatever it turned out to hold.
replies = Table(
    "replies",
    metadata,
    Column("id", Id, primary_key=True),
    Column("destination", Text),  # where it was collected; null if a person brought it
    Column("name", Text, nullable=False),
    Column("digest", Text, nullable=False),  # SHA-256 of the bytes received
    Column("size", sa.BigInteger, nullable=False),
    Column("modified", sa.BigInteger),  # as the server listed it
    Column("received_at", Moment, nullable=False),
    Column("last_file_id", Id, nullable=False),  # the newest file when it came; it cannot answer a later one
    Column("state", Text, nullable=False),
    Column("note", Text),  # why it was set aside
    Column("accepted", Integer, nullable=False),  # these count what it says, matched or not
    Column("rejected", Integer, nullable=False),
    Column("pending", Integer, nullable=False),
    Column("unmatched", Integer, nullable=False),
    Column("decision_id", Id),  # of the person who closed it
    Index("replies_by_digest", "digest"),
    Index("replies_by_name", "name"),
    Index("replies_by_state", "state", "received_at"),
)

reply_contents = Table(
    "reply_contents",
    metadata,
    Column("reply_id", Id, primary_key=True, autoincrement=False),
    Column("packed", LargeBinary, nullable=False),
)

# The documents in a reply: one, unless it is a zip archive.
reply_documents = Table(
    "reply_documents",
    metadata,
    Column("reply_id", Id, primary_key=True, autoincrement=False),
    Column("number", Integer, primary_key=True, autoincrement=False),  # its place in the archive, from 0
    Column("kind", Text, nullable=False),  # auth.092, auth.107 and so on
    Column("day", Date),  # the day that it is about, or else the day in its header
    Index("reply_documents_by_kind", "kind", "day"),
)

# The files that a reply names, or whose reports it answers.
reply_files = Table(
    "reply_files",
    metadata,
    Column("reply_id", Id, nullable=False),
    Column("name", Text, nullable=False),
    Column("file_id", Id),  # null if it is not in the ledger
    Column("refused", Boolean, nullable=False),
    Index("reply_files_by_reply", "reply_id"),
    Index("reply_files_by_file", "file_id"),
)

verdicts = Table(
    "verdicts",
    metadata,
    Column("report_id", Id, primary_key=True, autoincrement=False),
    Column("file_id", Id, primary_key=True, autoincrement=False),
    Column("reply_id", Id, primary_key=True, autoincrement=False),
    Column("answer", SmallInteger, primary_key=True, autoincrement=False),
    sqlite_with_rowid=False,
)

# Why a report was rejected. Each reason is here once, with the first reply that gave it.
rejections = Table(
    "rejections",
    metadata,
    Column("report_id", Id, primary_key=True, autoincrement=False),
    Column("number", Integer, primary_key=True, autoincrement=False),
    Column("reply_id", Id, nullable=False),
    Column("code", Text, nullable=False),  # in our spelling, where it is the regulator's
    Column("description", Text, nullable=False),
    sqlite_with_rowid=False,
)

# What a reply says that could not be applied, or that a person should know of.
unmatched_entries = Table(
    "loose_ends",
    metadata,
    Column("reply_id", Id, primary_key=True, autoincrement=False),
    Column("number", Integer, primary_key=True, autoincrement=False),
    Column("kind", Text, nullable=False),  # unmatched, ambiguous, contradiction, counts or file
    Column("note", Text, nullable=False),
    Column("uti", Text),
    Column("said", JSON, nullable=False),  # the rest of the key, the outcome and the reasons
)

# A reply knows a margin report by its portfolio. Written out, since a planner needs to see the very condition.
_MARGINS = message_is(one for one in MESSAGES if one.kind == "margin")
IS_MARGIN = sa.text(f"reports.{_MARGINS}")
partial_index("margins_by_portfolio", _MARGINS, reports.c.portfolio, reports.c.event_date)
