"""See `submit.ledger.line`. It stays empty on SQLite. A change here needs a migration."""

from sqlalchemy import Column, Integer, LargeBinary, Table

from submit.ledger.schema import metadata

line = Table(
    "line",
    metadata,
    Column("number", Integer, primary_key=True, autoincrement=False),
    Column("card", LargeBinary, nullable=False),
)
