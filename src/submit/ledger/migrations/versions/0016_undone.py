"""The questions that a feed's latest snapshot has undone."""

import sqlalchemy as sa
from alembic import op

revision = "0016"
down_revision = "0015"

_ID = sa.BigInteger().with_variant(sa.Integer(), "sqlite")


def upgrade() -> None:
    op.create_table(
        "undone",
        sa.Column("deal", _ID, primary_key=True, autoincrement=False),
        sa.Column("feed", sa.Text(), nullable=False),
        sa.Column("undone_on", sa.Date(), nullable=False),
        sa.Column("day", sa.Date(), nullable=False),
        sa.Column("packed", sa.LargeBinary(), nullable=False),
    )
