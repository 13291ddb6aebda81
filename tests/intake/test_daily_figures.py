"""A daily update neither brings a corrected figure back, nor wipes out another desk's share, in silence."""

from pathlib import Path

import pytest

from tests.book.rows import day, forward, loan, sftr_margin
from tests.corrections.test_holdings import A, B, basket
from tests.intake.firm import newt
from tests.intake.test_lost_changes import correct, said


@pytest.fixture
def friday(firm):
    firm.today = day(6)


def valuation(on, amount, more=""):
    return forward("VALU", "A", on, f"2.21={amount} {more}")


def test_a_corrected_valuation_currency_is_guarded_until_the_source_is_mended(firm, friday):
    firm.send([newt(), valuation(2, 5)])
    correct(firm, "A", "2.22=USD")
    assert firm.send([valuation(3, 6)], name="3.csv") == []
    assert "It gives 2.22 Valuation currency as before report 3" in said(firm)
    assert (firm.send([valuation(3, 6, "2.22=USD")], name="3.csv"), firm.held()) == (["VALU 6"], 0)
    assert firm.send([valuation(4, 7)], name="4.csv") == []
    assert firm.give(firm.failed(), "--waive", "SUBMIT-OVERTAKEN") == ["VALU 7"]
    assert (firm.send([valuation(5, 8)], name="5.csv"), firm.held()) == (["VALU 8"], 0)


def test_an_amount_that_was_once_wrong_may_return_after_it_has_moved(firm, friday):
    firm.send([newt(), valuation(2, 5)])
    correct(firm, "A", "2.21=7")
    assert firm.send([valuation(3, 8)], name="3.csv") == ["VALU 8"]
    assert firm.send([valuation(4, 5)], name="4.csv") == ["VALU 5"]


def test_a_corrected_haircut_is_guarded_wherever_its_bond_is_listed(firm, friday):
    firm.send([basket("NEWT", 2, A, B), basket("COLU", 3, A, B)])
    correct(firm, "L", "2.89=5|2")
    assert firm.send([basket("COLU", 4, B, A) | {"2.89": "2|5"}], name="4.csv") == ["COLU"]
    assert firm.send([basket("COLU", 5, B, A) | {"2.89": "5|2"}], name="5.csv") == []
    assert "2.89 Haircut or margin as before" in said(firm)
    assert (firm.send([basket("COLU", 5, B)], name="5.csv"), firm.held()) == (["COLU"], 0)


def test_a_bond_that_was_corrected_away_does_not_return(firm, friday):
    firm.send([basket("NEWT", 2, A)])
    correct(firm, "L", f"2.78={B}")
    assert (firm.send([basket("COLU", 3, A)], name="3.csv"), firm.held()) == ([], 1)


def test_the_firms_own_correction_of_margin_is_guarded(firm, friday):
    firm.send([sftr_margin("NEWT", 2, 100)])
    firm.send([sftr_margin("CORR", 2, 100) | {"3.9": "USD"}], name="corr.csv")
    assert (firm.send([sftr_margin("MARU", 3, 120)], name="3.csv"), firm.held()) == ([], 1)
    Path(fix := firm.failed()).write_text(Path(fix).read_text().replace("EUR", "USD"))
    assert (firm.give(fix), firm.held()) == (["MARU"], 0)


def test_another_tables_bond_does_not_wipe_out_the_days_first(firm, next_day):
    firm.send([basket("NEWT", 2, A), basket("COLU", 3, A)], name="desk1.csv")
    assert firm.send([basket("COLU", 3, B)], name="desk2.csv") == []
    assert "for other assets than this row's" in said(firm)
    assert (firm.send([basket("COLU", 3, A, B)], name="desk2.csv"), firm.held()) == (["COLU"], 0)


def test_a_bond_can_be_substituted_during_the_day(firm, next_day):
    firm.send([basket("NEWT", 2, A), basket("COLU", 3, A)])
    firm.send([basket("COLU", 3, B)], name="substitution.csv")
    assert (firm.give(firm.failed(), "--again"), firm.held()) == (["COLU"], 0)


def test_another_tables_bond_is_asked_about_once_its_slip_is_mended(firm, next_day):
    firm.send([basket("NEWT", 2, A), basket("COLU", 3, A)], name="desk1.csv")
    firm.send([basket("COLU", 3, B) | {"2.90": "TOP"}], name="desk2.csv")
    Path(fix := firm.failed()).write_text(Path(fix).read_text().replace(",TOP,", ",INVG,"))
    assert (firm.give(fix), firm.held()) == ([], 1)
    assert "for other assets than this row's" in said(firm)


def test_another_tables_collateral_does_not_close_a_held_one(firm, next_day):
    firm.send([basket("NEWT", 2, A), basket("COLU", 3, A) | {"2.90": "TOP"}], name="desk1.csv")
    assert (firm.send([loan("COLU", "L", 3)], name="desk2.csv"), firm.held()) == (["COLU 3570000"], 1)


def test_variation_margin_from_another_table_does_not_wipe_out_the_initial_margin(firm, friday):
    firm.send([sftr_margin("NEWT", 2, 100), sftr_margin("MARU", 3, 120)], name="initial.csv")
    variation = sftr_margin("MARU", 3, "") | {"3.9": "", "3.10": "7", "3.11": "EUR"}
    assert (firm.send([variation], name="variation.csv"), firm.held()) == ([], 1)


def test_collateral_does_not_name_an_agreement_that_has_been_corrected(firm, next_day):
    firm.send([loan("NEWT", "L", 2)])
    correct(firm, "L", "2.11=2000")
    assert firm.send([loan("COLU", "L", 3)], name="3.csv") == []
    assert "It gives 2.11 Master agreement version as before" in said(firm)
    assert (firm.send([loan("COLU", "L", 3, "2.11=2000")], name="3.csv"), firm.held()) == (["COLU 3570000"], 0)


def test_a_table_of_one_row_that_comes_again_after_its_correction_holds_nothing(firm, next_day):
    firm.send([newt()], name="new.csv")
    firm.send([valuation(2, 5)])
    correct(firm, "A", "2.21=7")
    assert firm.send([valuation(2, 5), valuation(3, 8)]) == ["VALU 8"]
    assert "1 of the duplicates corrected or cancelled since" in said(firm)
    assert firm.held() == 0


def test_margin_of_a_cancelled_portfolio_is_told_to_start_with_a_newt(firm, friday):
    firm.send([sftr_margin("NEWT", 2, 100)])
    assert firm.run("correct", "HOUSE", "--message", "sftr-margin", "--error", "--out", "eror.csv") == 0
    assert firm.give("eror.csv") == ["EROR"]
    firm.send([sftr_margin("MARU", 6, 120)], name="6.csv")
    assert "An EROR has cancelled this portfolio" in said(firm)
