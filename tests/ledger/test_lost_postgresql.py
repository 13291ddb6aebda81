"""An emptied PostgreSQL database is not taken for a new ledger."""

import psycopg
import pytest

from submit import Client
from submit.ledger.schema import metadata
from submit.ledger.store import LedgerError
from tests.intake.desk import event, table
from tests.support.ledger import administer

AS_OF = ("--as-of", "2026-03-06T21:00:00Z")


def execute(url, statement):
    with psycopg.connect(url) as connection:
        return connection.execute(statement).rowcount


def truncate(url):
    execute(url, f"TRUNCATE {', '.join(metadata.tables)}")


def test_a_recreated_database_is_not_set_up_anew(submit, sandbox, tmp_path, postgresql_url):
    sandbox(ledger=postgresql_url)
    day = table(tmp_path / "day.csv", [event("NEWT")])
    assert submit("--file", day, *AS_OF).status == 0
    server, _, name = postgresql_url.rpartition("/")
    administer(server, f"DROP DATABASE {name} WITH (FORCE)")
    administer(server, f"CREATE DATABASE {name}")
    for command in (("--file", day, *AS_OF), ("status", "--check"), ("daemon", "--once"), ("doctor",)):
        outcome = submit(*command)
        assert (outcome.status != 0, "emptied" in outcome.out + outcome.err) == (True, True), command
    assert len(list((tmp_path / "sandbox/received/sandbox").iterdir())) == 1
    # A table of ours would be in the way of pg_restore.
    assert execute(postgresql_url, "SELECT 1 FROM pg_tables WHERE schemaname = 'public'") == 0


def test_each_host_knows_the_ledger_from_its_first_use(submit, sandbox, tmp_path, postgresql_url):
    sandbox(ledger=postgresql_url)
    (second := tmp_path / "second").mkdir()
    (config := second / "submit.toml").write_text((tmp_path / "submit.toml").read_text())
    day = table(tmp_path / "day.csv", [event("NEWT")])
    assert (submit("--file", day, *AS_OF).status, submit("status", "--config", config).status) == (0, 0)
    with Client(config) as running:
        running.status()
        truncate(postgresql_url)
        with pytest.raises(LedgerError, match="emptied"), running.ledger.writing():
            pass
    assert "emptied" in submit("status").err

    [mark] = tmp_path.glob(".submit.toml-*-made")
    mark.unlink()
    assert "1 queued" in submit("--file", table(tmp_path / "other.csv", [event("NEWT", 2)]), *AS_OF).out
    assert "emptied" in submit("status", "--config", config).err
