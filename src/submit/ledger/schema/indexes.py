"""Indexes over some of a table's rows."""

from typing import Any

import sqlalchemy as sa


def partial_index(name: str, condition: str, *columns: Any) -> sa.Index:
    """Migrations make it on both databases. To name PostgreSQL here would have every command import its dialect."""
    return sa.Index(name, *columns, sqlite_where=sa.text(condition))
