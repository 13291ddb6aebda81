"""A row takes the place of nothing that it knows nothing of."""

import pytest

from tests.book.provider import uti
from tests.book.rows import forward, loan
from tests.intake.firm import BAD, newt

pytestmark = pytest.mark.usefixtures("next_day")


def colu(day, amount):
    return loan("COLU", "L", day, f"2.76={amount}")


def test_a_correction_does_not_close_a_held_modification_of_an_sft(firm):
    firm.send([loan("NEWT", "L", 2), loan("MODI", "L", 3, "2.11=soon")])
    firm.run("correct", uti("L"), "--set", "1.12=FR", "--out", "fix.csv")
    firm.give("fix.csv")
    assert ([report.action for report in firm.reports], firm.held()) == (["CORR", "MODI"], 1)


def test_a_correction_does_not_close_a_held_correction_of_something_else(firm):
    firm.send([newt(), forward("CORR", "A", 2, f"2.55=7 {BAD}")])
    firm.run("correct", uti("A"), "--set", "2.55=9", "--out", "fix.csv")
    assert (firm.give("fix.csv"), firm.held()) == (["CORR 9"], 1)


def test_mended_collateral_of_yesterday_does_not_override_that_of_today(firm):
    firm.send([loan("NEWT", "L", 2), colu(2, 5), colu(3, 6)])
    assert (firm.send([loan("NEWT", "L", 2), colu(2, 4), colu(3, 6)]), firm.outcome.status) == ([], 1)
    assert "SUBMIT-OVERTAKEN" in firm.outcome.out
    firm.run("daemon", "--once")
    assert (firm.give(firm.failed()), firm.held()) == ([], 1)
    assert firm.give(firm.failed(), "--waive", "SUBMIT-OVERTAKEN") == ["COLU 4"]


def test_yesterdays_collateral_is_held_if_it_comes_after_todays(firm):
    firm.send([loan("NEWT", "L", 2), colu(3, 6)])
    assert firm.send([colu(2, 5)], name="late.csv") == []


def test_two_days_that_are_mended_together_go(firm):
    firm.send([loan("NEWT", "L", 2), colu(2, 5), colu(3, 6)])
    assert firm.send([colu(2, 4), colu(3, 7)]) == ["COLU 4", "COLU 7"]


def test_yesterdays_valuation_of_a_derivative_follows_todays(firm):
    firm.send([newt(), forward("VALU", "A", 3, "2.21=6")])
    assert firm.send([forward("VALU", "A", 2, "2.21=5")], name="late.csv") == ["VALU 5"]


@pytest.mark.usefixtures("any_batches")
def test_days_that_are_out_of_order_in_one_file_leave_in_order_and_once(firm):
    rows = [
        loan("NEWT", "L", 2),
        colu(3, 6),
        colu(2, 4),
        loan("MODI", "L", 3, "2.58=3"),
        loan("MODI", "L", 2, "2.58=2"),
    ]
    firm.send(rows)
    sent = [(one.action, one.event_date.day) for one in firm.reports]
    assert (sent, firm.outcome.status) == ([("NEWT", 2), ("COLU", 2), ("MODI", 2), ("COLU", 3), ("MODI", 3)], 0)
    assert (firm.send(rows), firm.send(rows[::-1], name="sorted.csv"), firm.held()) == ([], [], 0)


def test_yesterdays_collateral_goes_before_todays_that_is_still_held(firm):
    firm.send([loan("NEWT", "L", 2, "2.11=soon"), colu(3, 6)])
    firm.send([colu(2, 5)], name="late.csv")
    assert firm.send([loan("NEWT", "L", 2)], name="mended.csv") == ["NEWT", "COLU 5", "COLU 6"]
