import csv
from pathlib import Path

import pytest

from submit.ledger.store import open_ledger
from tests.feeds.night import Mill, row_of
from tests.feeds.test_repo_desk import Desk
from tests.recipes.desk import ALDER
from tests.recipes.financing import REGISTER
from tests.support.openssh import FIRM


@pytest.fixture
def mill(tmp_path):
    """Nothing may be left held unless the test says so."""
    url = f"sqlite:///{tmp_path / 'ledger.db'}"
    with open_ledger(url) as ledger:
        yield (mill := Mill(tmp_path, ledger, url))
        assert getattr(mill, "may_hold", False) or "held" not in mill.states(), mill.result.findings
        mill.audit()


@pytest.fixture
def desk(submit, sandbox):
    """A bank's financing desk, which reports to the sandbox."""
    Path("parties.csv").write_text(REGISTER)
    sandbox(style="plain", more='[parties]\nfile = "parties.csv"')
    Path("submit.toml").write_text(Path("submit.toml").read_text().replace(FIRM, ALDER))
    desk = Desk(submit, None)

    def night(day, *deals, status=0):
        rows = list(map(row_of, deals))
        with Path("deals.csv").open("w", newline="") as file:
            writer = csv.DictWriter(file, list({name: None for row in rows for name in row}))
            writer.writeheader()
            writer.writerows(rows)
        desk.now = f"2026-03-0{day + 1}T07:00:00Z"
        desk.said = desk.run("--file", "deals.csv", "--snapshot", "desk", "--date", f"2026-03-0{day}", status=status)
        return desk.accepted()

    desk.night = night
    return desk
