"""A command loads only what it needs."""

import subprocess
import sys

import typer

from submit.cli.app import build_app

_LISTING_MODULES = """
import sys
from submit.cli import main
try:
    main()
finally:
    print(*sys.modules, file=sys.stderr)
"""


def _commands(*arguments):
    return set(typer.main.get_command(build_app(arguments)).commands)


def test_each_command_is_set_up_without_most_others(command_line):
    for name in command_line.commands:
        found = _commands(name)
        assert name in found
        assert len(found) <= 3, name


def test_help_and_a_mistyped_name_know_every_command(command_line):
    assert _commands("--file", "x.csv", "--help") == _commands("statsu") == set(command_line.commands)


def test_status_loads_neither_intake_nor_delivery(tmp_path):
    (tmp_path / "submit.toml").write_text('[firm]\nlei = "9845000EXAMPLEFIRM63"\ncountry = "SE"\n')
    command = [sys.executable, "-c", _LISTING_MODULES, "status"]
    for _ in ("to make the ledger", "to read it"):
        done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=True)
    assert "Nothing needs a person." in done.stdout
    heavy = {"alembic", "cryptography", "lxml", "openpyxl", "xlrd", "submit.checking.pipeline", "submit.rules.engine"}
    heavy |= {"multiprocessing", "rich", "sqlalchemy.dialects.postgresql", "submit.intake", "submit.tables.formats"}
    assert not heavy.intersection(done.stderr.split())
