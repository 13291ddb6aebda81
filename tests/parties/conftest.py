import pytest

from tests.parties.cast import CONFIGURED
from tests.sending.desk import Desk


@pytest.fixture
def desk(tmp_path, ledger, ledger_url):
    desk = Desk(tmp_path, ledger, ledger_url)
    desk.configure(more=CONFIGURED)
    return desk
