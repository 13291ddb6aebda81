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


@pytest.fixture
def firm(submit, sshd, tmp_path):
    sshd.write_config(tmp_path, attempts=1, more='[inbox]\ndir = "inbox"\nsettle = 0')
    return Firm(submit, sshd)
