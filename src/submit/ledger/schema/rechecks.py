"""What it takes to check a held report again. A change here needs a migration."""

from sqlalchemy import Column, LargeBinary, Table, Text

from submit.ledger.schema import Id, metadata

# A digest of what its verdict rested on when it was last checked.
rechecks = Table(
    "rechecks",
    metadata,
    Column("report_id", Id, primary_key=True, autoincrement=False),
    Column("grounds", LargeBinary, nullable=False),
)

blanks = Table(
    "blanks",
    metadata,
    Column("report_id", Id, primary_key=True, autoincrement=False),
    Column("fields", Text, nullable=False),  # those that its row left to be filled, with spaces between
)
