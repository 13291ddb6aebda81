"""A trade's terms in its row."""

import sqlalchemy as sa
from alembic import op

revision = "0015"
down_revision = "0014"


def upgrade() -> None:
    op.add_column("trades", sa.Column("terms", sa.Text()))
    op.execute("INSERT INTO properties (name, value) VALUES ('stale terms', '')")  # see submit.ledger.upgrading
