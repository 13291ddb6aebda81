import pytest

from submit.checking import sources
from tests.intake.desk import Desk
from tests.intake.firm import Firm


@pytest.fixture
def desk(ledger, ledger_url, tmp_path):
    """On both databases, with no server."""
    opened = Desk(tmp_path, ledger, ledger_url)
    yield opened
    opened.audit()


@pytest.fixture(params=[500, 1], ids=["one batch", "a batch a row"])
def any_batches(request, monkeypatch):
    monkeypatch.setattr(sources, "ROWS_IN_A_BATCH", request.param)
    monkeypatch.setattr("submit.intake.run._BATCHES_AT_ONCE", 1 if request.param == 1 else 4)


@pytest.fixture
def firm(submit, sshd, tmp_path):
    sshd.write_config(tmp_path, attempts=1, more='[inbox]\ndir = "inbox"\nsettle = 0')
    return Firm(submit, sshd)


@pytest.fixture
def next_day(firm):
    firm.today = "2026-03-03"
