import os
from pathlib import Path
from typing import NamedTuple

import pytest
import typer.main
from hypothesis import settings

from submit.cli import main
from submit.cli.app import build_app

# Every module of tests/support may offer fixtures.
pytest_plugins = [f"tests.support.{path.stem}" for path in sorted(Path(__file__).parent.glob("support/[a-z]*.py"))]

settings.register_profile("seeded", derandomize=True, deadline=None, database=None, max_examples=60)
settings.load_profile("seeded")

ROOT = Path(__file__).parent.parent


def pytest_xdist_auto_num_workers():
    """More than the cores, since a third of a test's time is spent waiting for servers and timeouts."""
    return (os.cpu_count() or 1) + 2


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport():
    """Under .ci/run a skip is a failure, so that a missing tool cannot hide a test."""
    report = yield
    if report.skipped and os.environ.get("SUBMIT_NO_SKIPS"):
        report.outcome, report.longrepr = "failed", f"skipped: {report.longrepr}"
    return report


@pytest.fixture(scope="session")
def shared():
    """The regulators' schemas and others' reports, which may not be passed on with the project."""
    folder = ROOT.parent / "shared"
    if not (folder / "schemas").is_dir():
        pytest.skip("the reference material is not in ../shared")
    return folder


class Outcome(NamedTuple):
    status: int
    out: str
    err: str


@pytest.fixture(scope="session")
def command_line():
    """Every command, with its options."""
    return typer.main.get_command(build_app())


@pytest.fixture
def submit(capsys, monkeypatch, tmp_path):
    """Run the command in this process, from an empty folder."""
    monkeypatch.chdir(tmp_path)

    def run(*arguments):
        capsys.readouterr()
        with pytest.raises(SystemExit) as stop:
            main([str(argument) for argument in arguments])
        return Outcome(stop.value.code or 0, *capsys.readouterr())

    return run
