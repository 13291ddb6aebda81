"""A private copy of the ledger, for a dry run to write in. Making it and using it keep nobody waiting."""

import importlib
import pkgutil
import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager
from typing import cast

import sqlalchemy as sa

import submit.ledger.schema
from submit.ledger.schema import metadata
from submit.ledger.store import Ledger
from submit.support.room import writing_to_temporary_sqlite
from submit.support.scratch import scratch_database


@contextmanager
def scratch_copy(ledger: Ledger) -> Iterator[sa.Connection]:
    """The ledger as it is now. The database itself removes the copy, even if this process is killed."""
    with ledger.reading() as db, _in_a_temporary_file(db) if db.dialect.name == "sqlite" else _in_session(db) as copy:
        yield copy


@contextmanager
def _in_a_temporary_file(db: sa.Connection) -> Iterator[sa.Connection]:
    with closing(scratch_database(rolls_back=True)) as temporary:
        with writing_to_temporary_sqlite():
            cast("sqlite3.Connection", db.connection.driver_connection).backup(temporary)
        db.rollback()
        engine = sa.create_engine("sqlite://", creator=lambda: temporary, poolclass=sa.StaticPool, hide_parameters=True)
        with engine.connect() as copy:
            copy.exec_driver_sql("BEGIN")
            yield copy


@contextmanager
def _in_session(db: sa.Connection) -> Iterator[sa.Connection]:
    """Temporary tables that hide the real ones from this session, which therefore must not be used again."""
    quote, inspector = db.dialect.identifier_preparer.quote, sa.inspect(db)
    schema = quote(inspector.default_schema_name or "public")
    try:
        for table in _tables():
            name, columns = quote(table.name), ", ".join(quote(one.name) for one in table.c if not one.computed)
            db.exec_driver_sql(f"CREATE TEMPORARY TABLE {name} (LIKE {schema}.{name} INCLUDING ALL)")
            rows = f"SELECT {columns} FROM {schema}.{name}"
            db.exec_driver_sql(f"INSERT INTO pg_temp.{name} ({columns}) {rows}")
        db.commit()
        db.exec_driver_sql("SET search_path = pg_temp")
        yield db
    finally:
        db.invalidate()


def _tables() -> list[sa.Table]:
    """Ours only: the schema may hold others."""
    for module in pkgutil.iter_modules(submit.ledger.schema.__path__):
        importlib.import_module(f"submit.ledger.schema.{module.name}")
    return list(metadata.tables.values())
