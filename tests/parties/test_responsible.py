"""Who answers for the reports of a small company or a fund."""

import json

import pytest

from submit.model.parties import Party
from tests.book.rows import sftr_margin
from tests.parties.cast import CONFIGURED, FUND, row, write_register
from tests.support.openssh import FIRM
from tests.support.repository import write_table
from tests.support.sandbox import write_sandbox_config


@pytest.mark.parametrize(
    ("regime", "country", "responsible"),
    [("EMIR", "NO", "bank"), ("EMIR", "GB", "mill"), ("UK-EMIR", "GB", "bank"), ("UK-EMIR", "DE", "mill")],
)
def test_only_a_bank_at_home_answers_for_a_small_company(regime, country, responsible):
    mill, bank = Party(2, "mill", nature="N", above_threshold=False), Party(3, "bank", nature="F", country=country)
    assert mill.responsible_against(bank, regime) == responsible


@pytest.mark.parametrize(("manager", "given", "errors"), [("", "", ["3.5"]), (FIRM, "", []), ("", FIRM, [])])
def test_the_sftr_margin_of_a_fund_needs_its_manager(submit, tmp_path, manager, given, errors):
    write_register(tmp_path, row(FIRM), row(FUND, responsible=manager))
    write_sandbox_config(tmp_path, more=CONFIGURED)
    table = write_table("margin.csv", [sftr_margin("NEWT", 2, 5) | {"3.4": FUND, "3.5": given}])
    findings = map(json.loads, submit("check", table, "--json", "--as-of", "2026-03-02T19:00:00Z").out.splitlines())
    assert [one["field"] for one in findings if one["severity"] == "error"] == errors
