"""A write that finds no room names its folder. The kernel's limit on a file's size stands in for a full disk."""

import resource
import subprocess
import sys
import tempfile
from contextlib import closing, contextmanager
from pathlib import Path
from unittest.mock import patch

import pytest

from submit.files.archives import spooled
from submit.rules.history.memory import Memory
from submit.support.grouping import GroupedLines
from submit.support.room import NoRoomError
from submit.support.spool import Spool
from submit.tables.formats.writing import write_rows
from tests.intake.desk import Desk, event, table


@contextmanager
def room(size):
    before = resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (size, before[1]))
    try:
        with patch("sys.dont_write_bytecode", True):  # or a late import would leave a cut file behind
            yield
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, before)


@pytest.fixture
def temporary(tmp_path, monkeypatch):
    (folder := tmp_path / "temporary").mkdir()
    monkeypatch.setattr(tempfile, "tempdir", str(folder))
    monkeypatch.setenv("TMPDIR", str(folder))
    return folder


def long_reply(_):
    with spooled("reply.xml", [bytes(1 << 19)] * 4):
        pass


def many_lines(_):
    with closing(GroupedLines()) as lines:
        for _ in range(400):
            lines.add("rejected", "line" * 10_000)


WRITERS = {
    "lines": many_lines,
    "reply": long_reply,
    "spool": lambda _: Spool(str(number) * 5000 for number in range(1000)),
    "workbook": lambda out: write_rows(out / "a.xlsx", ["A"], [["text" * 100]] * 1000),
    "history": lambda _: Memory(1).remember({number: bytes(100_000 + number) for number in range(400)}),
}


@pytest.mark.parametrize("writer", WRITERS)
def test_a_full_temporary_folder_is_named(temporary, tmp_path, writer):
    with pytest.raises(NoRoomError, match=f"temporary folder {temporary}.*TMPDIR"), room(1000):
        WRITERS[writer](tmp_path)
    assert list(tmp_path.rglob("*")) == [temporary]


def test_a_short_reply_or_table_needs_no_temporary_folder(temporary):
    with room(0), spooled("reply.xml", [b"<a", b"/>"]) as reply, reply.open() as stream:
        found = stream.read(), list(Spool(range(100)))
    assert found == (b"<a/>", list(range(100)))


def test_a_full_output_folder_is_named_and_keeps_no_part(tmp_path):
    with pytest.raises(NoRoomError, match=f"no room in {tmp_path}:"), room(1000):
        write_rows(tmp_path / "a.csv", ["A"], [["text"]] * 1000)
    assert list(tmp_path.iterdir()) == []


def test_build_names_its_full_folder(submit, tmp_path):
    path = table(tmp_path / "day.csv", [event("NEWT")])
    with room(1000):
        outcome = submit("build", path, "--out", "xml", "--as-of", "2026-03-06T21:00Z")
    assert (outcome.status, "There is no room in xml:" in outcome.err) == (2, True)
    assert list((tmp_path / "xml").iterdir()) == []


def test_output_that_is_redirected_to_a_full_disk_gives_one_line(ledger, ledger_url, tmp_path):
    Desk(tmp_path, ledger, ledger_url).take(*(event("NEWT", number) for number in range(2)))
    command = [sys.executable, "-u", "-m", "submit", "status", "--list", "--json"]
    with Path("/dev/full").open("w") as full:
        done = subprocess.run(command, cwd=tmp_path, stdout=full, stderr=subprocess.PIPE, text=True, check=False)
    assert done.returncode == 2
    assert done.stderr == "Error: There is no room where the output is redirected to: No space left on device.\n"
