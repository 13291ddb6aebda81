"""A trade's terms in its row, and room on PostgreSQL's pages for the rows that change."""

import sqlalchemy as sa
from alembic import op

revision = "0015"
down_revision = "0014"


def upgrade() -> None:
    op.add_column("trades", sa.Column("terms", sa.Text()))
    op.execute("INSERT INTO properties (name, value) VALUES ('stale terms', '')")  # see submit.ledger.upgrading
    if op.get_bind().dialect.name == "postgresql":
        # A row's next version needs no new index entries if it fits on the same page, and whole pages change at once.
        for table in ("reports", "trades", "traces"):
            op.execute(f"ALTER TABLE {table} SET (fillfactor = 50)")
