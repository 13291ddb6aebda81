"""The fields that the rows of held reports left to be filled."""

import sqlalchemy as sa
from alembic import op

revision = "0017"
down_revision = "0016"

_ID = sa.BigInteger().with_variant(sa.Integer(), "sqlite")


def upgrade() -> None:
    op.create_table(
        "blanks",
        sa.Column("report_id", _ID, primary_key=True, autoincrement=False),
        sa.Column("fields", sa.Text(), nullable=False),
    )
