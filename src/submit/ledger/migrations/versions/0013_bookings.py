"""Which party has listed each deal that gives the reports of both sides."""

import sqlalchemy as sa
from alembic import op

revision = "0013"
down_revision = "0012"


def upgrade() -> None:
    op.create_table(
        "bookings",
        sa.Column("mark", sa.LargeBinary(), primary_key=True),
        sa.Column("uti", sa.Text(), primary_key=True),
        sa.Column("name", sa.Text(), nullable=False),
    )
