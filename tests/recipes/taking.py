"""A firm that gives its deal tables to intake."""

from tests.intake.desk import Desk
from tests.recipes.desk import MILL, REGISTER
from tests.recipes.test_commands import write
from tests.support.openssh import FIRM


def open_desk(folder, ledger, url):
    desk = Desk(folder, ledger, url)
    (folder / "parties.csv").write_text(REGISTER.replace(MILL, FIRM))
    desk.configure(more='[parties]\nfile = "parties.csv"\n')
    return desk


def take(desk, *deals):
    desk.take(path=write(*deals, name=desk.folder / "deals.csv"))
    return sorted((report.action, report.get(report.message.roles.reporting_party)) for report in desk.send())


def held(desk):
    return desk.rows("reports", "state").count("held")
