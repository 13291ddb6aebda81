"""The ledger's tables for what repositories answer. A change here needs a migration."""

from sqlalchemy import Column, Index, Integer, LargeBinary, Table, Text

from submit.ledger.schema import Id, Moment, metadata

replies = Table(
    "replies",
    metadata,
    Column("id", Id, primary_key=True),
    Column("destination", Text),
    Column("name", Text, nullable=False),
    Column("digest", Text, nullable=False),
    Column("received_at", Moment, nullable=False),
    Column("kind", Text),
    Column("state", Text, nullable=False),
    Column("note", Text),
    Column("packed", LargeBinary, nullable=False),
    Index("replies_by_digest", "digest"),
    Index("replies_by_name", "destination", "name"),
    Index("replies_by_state", "state", "received_at"),
)

# Why a report was rejected.
rejections = Table(
    "rejections",
    metadata,
    Column("report_id", Id, primary_key=True, autoincrement=False),
    Column("reply_id", Id, primary_key=True, autoincrement=False),
    Column("number", Integer, primary_key=True, autoincrement=False),
    Column("code", Text, nullable=False),
    Column("description", Text),
    sqlite_with_rowid=False,
)
