"""The line of files that are coming in, and ids for writers that work side by side."""

import sqlalchemy as sa
from alembic import op

revision = "0014"
down_revision = "0013"


def upgrade() -> None:
    op.create_table(
        "line",
        sa.Column("number", sa.Integer(), primary_key=True, autoincrement=False),
        sa.Column("card", sa.LargeBinary(), nullable=False),
    )
    if op.get_bind().dialect.name == "postgresql":
        for table in ("reports", "trades", "doubts", "approvals"):
            op.execute(f"CREATE SEQUENCE {table}_ids OWNED BY {table}.id")
