"""What the package offers as a whole."""

import re
import subprocess
import sys
from datetime import UTC, datetime
from pathlib import Path

import pytest

import submit
from tests.conftest import ROOT


def test_the_python_example_in_the_docs_runs(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("samples").symlink_to(ROOT / "samples")
    names = {}
    exec(re.search(r"```python\n(.*?)```", (ROOT / "docs/python.md").read_text(encoding="utf-8"), re.S)[1], names)
    assert (names["documents"], names["findings"]) == ([Path("xml/emir-trades-0001.xml")], [])


def test_check_yields_findings_and_raises_for_a_file_that_cannot_be_read():
    before_refit = datetime(2024, 1, 2, tzinfo=UTC)
    codes = {finding.code for finding in submit.check(ROOT / "samples/emir-trades.csv", as_of=before_refit)}
    assert "EMIR-VR-1001-05" in codes
    with pytest.raises(submit.SubmitError, match=r"nowhere\.csv"):
        list(submit.check("nowhere.csv"))


def test_help_imports_nothing_heavy():
    done = subprocess.run(
        [sys.executable, "-X", "importtime", "-m", "submit", "--help"], capture_output=True, text=True
    )
    imported = {line.rpartition("|")[2].strip() for line in done.stderr.splitlines()}
    assert "typer" in imported
    assert imported.isdisjoint({"lxml", "paramiko", "sqlalchemy", "pydantic", "submit.generated"})
    assert "Every day" in done.stdout


def test_every_link_in_the_docs_leads_somewhere():
    pages = [ROOT / "README.md", *ROOT.glob("docs/*.md")]
    links = [
        (page, link)
        for page in pages
        for link in re.findall(r"\]\(([^):#]+)[^):]*\)", page.read_text(encoding="utf-8"))
    ]
    assert [(page.name, link) for page, link in links if not (page.parent / link).exists()] == []
    assert {page.name for page in pages[1:]} <= {Path(link).name for _, link in links}
