"""The questions that a later snapshot has undone, and the cells of deals' rows with errors."""

import sqlalchemy as sa
from alembic import op

revision = "0016"
down_revision = "0015"

_ID = sa.BigInteger().with_variant(sa.Integer(), "sqlite")


def upgrade() -> None:
    op.create_table(
        "undone",
        sa.Column("deal", _ID, primary_key=True, autoincrement=False),
        sa.Column("undone_on", sa.Date(), primary_key=True),
        sa.Column("feed", sa.Text(), nullable=False),
        sa.Column("day", sa.Date(), nullable=False),
        sa.Column("packed", sa.LargeBinary(), nullable=False),
    )
    op.create_table(
        "faulty_rows",
        sa.Column("report_id", _ID, primary_key=True, autoincrement=False),
        sa.Column("likeness", sa.LargeBinary(), nullable=False),
        sa.Column("first_id", _ID, nullable=False),
        sa.Column("cells", sa.Text(), nullable=False),
        sa.Column("errors", sa.Integer(), nullable=False),
    )
