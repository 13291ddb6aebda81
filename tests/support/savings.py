"""What a real command pays once, and thousands of commands in one test process would each pay again.

A test that is about one of these things is marked `full_price`, and gets none of the stand-ins.
"""

import gc
import os
import shutil
import tempfile
from functools import partial
from pathlib import Path

import argon2
import pytest
import sqlalchemy as sa
import typer.main

from submit.ledger import migrations

_MEMORY = Path("/dev/shm")


def pytest_configure(config):
    config.addinivalue_line("markers", "full_price: none of the stand-ins of tests/support/savings.py")
    gc.set_threshold(50_000)
    # Commits are still synced, but there it costs nothing. A TMPDIR of your own wins.
    if "TMPDIR" not in os.environ and _memory_will_do():
        os.environ["TMPDIR"] = tempfile.tempdir = str(_MEMORY)


def _memory_will_do():
    if not os.access(_MEMORY, os.W_OK):
        return False
    return shutil.disk_usage(_MEMORY).free > 8 * 2**30 and not os.statvfs(_MEMORY).f_flag & os.ST_NOEXEC


def pytest_collection_finish():
    """Modules and tests live to the end, so the collector need not walk them again."""
    gc.freeze()


class _Statements(sa.util.LRUCache):
    """Compiled SQL. SQLAlchemy keeps it for one engine, by a key that begins with that engine's own dialect."""

    def get(self, key, default=None):
        return super().get((key[0].name, *key[1:]), default)

    def __setitem__(self, key, compiled):
        super().__setitem__((key[0].name, *key[1:]), compiled)


_statements = _Statements(3000)
_migrated = []
_commands = {}


def _upgrade(db, really=migrations.upgrade):
    """The first empty SQLite ledger is migrated. Later ones get the SQL that this came to."""
    if db.dialect.name != "sqlite" or db.exec_driver_sql("SELECT count(*) FROM sqlite_master").scalar():
        really(db)
    elif _migrated:
        for statement in _migrated:
            db.exec_driver_sql(statement)
    else:
        really(db)
        dump = db.connection.driver_connection.iterdump()
        _migrated.extend(line for line in dump if line not in ("BEGIN TRANSACTION;", "COMMIT;"))


def _create_engine(*arguments, really=sa.create_engine, **options):
    engine = really(*arguments, **options)
    engine.update_execution_options(compiled_cache=_statements)
    return engine


def _get_command(app, really=typer.main.get_command):
    """Typer makes a validator for every option of every command that the app has been given."""
    parts = tuple(group.typer_instance for group in app.registered_groups)
    if parts not in _commands:
        _commands[parts] = really(app)
    return _commands[parts]


_STAND_INS = [
    (migrations, "upgrade", _upgrade),
    (sa, "create_engine", _create_engine),
    (typer.main, "get_command", _get_command),
    (argon2, "PasswordHasher", partial(argon2.PasswordHasher, time_cost=1, memory_cost=8, parallelism=1)),
]
_REAL = [(owner, name, getattr(owner, name)) for owner, name, _ in _STAND_INS]


@pytest.fixture(scope="session", autouse=True)
def _savings():
    """For the whole session, since the fixtures that many tests share run the most commands."""
    with pytest.MonkeyPatch.context() as patch:
        for stand_in in _STAND_INS:
            patch.setattr(*stand_in)
        yield


@pytest.fixture(autouse=True)
def _full_price(request):
    with pytest.MonkeyPatch.context() as patch:
        for real in _REAL if request.node.get_closest_marker("full_price") else ():
            patch.setattr(*real)
        yield
