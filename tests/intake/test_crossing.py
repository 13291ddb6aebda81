"""A report is no duplicate once one of another action type has overwritten what it said."""

import pytest

from tests.book.provider import uti
from tests.book.rows import emir_margin, forward, loan
from tests.intake.firm import BAD, modi, newt, valu

in_any_batches = pytest.mark.usefixtures("any_batches")


def revalued(amount, more=""):
    return forward("CORR", "A", 2, f"2.21={amount} 2.22=EUR 2.23=2026-03-02T17:00:00Z 2.24=MTMA {more}")


def valuations(firm):
    return [f"{one.action} {one.get('2.21')}" for one in firm.reports]


@pytest.fixture
def valued(firm):
    firm.send([newt(), valu(5)])
    return firm


def correct(firm, amount, out="fix.csv"):
    firm.run("correct", uti("A"), "--set", f"2.21={amount}", "--out", out)
    firm.give(out)
    return valuations(firm)


def test_a_correction_that_is_needed_again_goes_again_but_its_old_table_does_not(valued):
    assert correct(valued, 7, "first.csv") == ["CORR 7"]
    assert valued.send([valu(9)], name="evening.csv") == ["VALU 9"]
    assert (valued.give("first.csv"), valued.held()) == ([], 0)
    assert correct(valued, 7) == ["CORR 7"]
    assert (valued.give("fix.csv"), valued.held()) == ([], 0)


def test_a_withdrawn_correction_goes_if_it_is_worked_out_afresh(valued):
    valued.run("correct", uti("A"), "--set", "2.21=7", "--out", "first.csv")
    valued.send([valu(9)], name="evening.csv")
    assert (valued.give("first.csv"), valued.held()) == ([], 1)
    assert valued.run("withdraw", "4", "--reason", "Outdated") == 0
    assert (valued.give("first.csv"), valued.held()) == ([], 0)
    assert correct(valued, 7) == ["CORR 7"]


def test_a_valuation_changes_back_across_a_correction_in_a_table_of_its_own(valued):
    correct(valued, 7)
    assert valued.send([valu(5)], name="evening.csv") == ["VALU 5"]
    assert (valued.send([valu(5)], name="night.csv"), valued.held()) == ([], 0)


@in_any_batches
def test_a_table_that_may_be_old_is_held_and_goes_when_a_person_says_so(valued):
    correct(valued, 7)
    for _ in range(2):
        assert valued.send([valu(5), newt()]) == []
        assert "SUBMIT-OLD-OR-NEW" in valued.outcome.out + valued.outcome.err
        assert valued.held() == 1
    assert (valued.send([valu(5)], "--again"), valued.held()) == (["VALU 5"], 0)


def test_a_correction_that_changes_no_valuation_overwrites_none(valued):
    valued.send([forward("CORR", "A", 2, "2.55=250"), revalued(5, "2.55=260")], name="noon.csv")
    assert (valued.send([valu(5)], name="evening.csv"), valued.held()) == ([], 0)


def test_a_correction_does_not_go_again_over_a_valuation_that_was_made_later(valued):
    valued.send([revalued(7), valu(9, "2.23=2026-03-02T18:00:00Z")], name="noon.csv")
    assert (valued.send([revalued(7)], name="evening.csv"), valued.held()) == ([], 0)


@in_any_batches
def test_a_growing_table_of_valuations_and_corrections_sends_each_row_once(firm):
    day, arrived = [newt(), valu(5), revalued(7), valu(5), revalued(7), valu(5)], []
    for length in (2, 3, 3, 4, 4, 5, 6, 6, 4, 5):
        firm.send(day[:length])
        arrived.append(valuations(firm))
        assert "SUBMIT-DUPLICATE" not in firm.outcome.out + firm.outcome.err
    assert arrived[1:] == [["CORR 7"], [], ["VALU 5"], [], ["CORR 7"], ["VALU 5"], [], [], []]
    assert firm.held() == 0


@pytest.mark.parametrize(
    ("rows", "due"),
    [
        ([newt(), valu(5), revalued(7), valu(5), valu(5)], ["NEWT", "VALU 5", "CORR 100000", "VALU 5"]),
        (
            [emir_margin(2, 5), emir_margin(2, 7) | {"3.28": "CORR"}, emir_margin(2, 5)],
            ["MARU 5", "CORR", "MARU 5"],
        ),
        (
            [
                loan("NEWT", "L", 2),
                *(loan(action, "L", 2, f"2.57={5 + (action == 'CORR')}") for action in ("VALU", "CORR", "VALU")),
            ],
            ["NEWT", "VALU", "CORR MEQU", "VALU"],
        ),
        (
            [newt(), modi(200), forward("EROR", "A", 2), forward("REVI", "A", 2), modi(200)],
            ["NEWT", "MODI 200", "EROR", "REVI", "MODI 200"],
        ),
    ],
    ids=["valuation", "margin", "market value", "revival"],
)
@in_any_batches
def test_one_table_changes_a_value_back_across_another_action_type(firm, rows, due):
    assert firm.send(rows) == due
    assert (firm.send(rows, name="copy.csv"), firm.held()) == ([], 0)


@in_any_batches
def test_an_old_row_that_a_table_puts_below_a_new_correction_is_held(valued):
    valued.send([revalued(7), valu(5)])
    assert (valuations(valued), valued.held()) == (["CORR 7"], 1)


@in_any_batches
def test_a_change_back_waits_for_the_correction_above_it(valued):
    day = [newt(), valu(5), revalued(7, BAD), valu(5)]
    assert (valued.send(day), valued.send(day), valued.held()) == ([], [], 2)
    valued.send([*day[:2], revalued(7), valu(5)])
    assert (valuations(valued), valued.held()) == (["CORR 7", "VALU 5"], 0)


@in_any_batches
def test_a_row_does_not_take_an_earlier_place_than_a_held_row_above_it(firm):
    firm.send([newt(), valu(4, "2.22=XXY")])
    day = [valu(5, "2.22=XXY 2.24=MTMO"), valu(6)]
    assert (firm.send(day, name="noon.csv"), firm.send(day, name="evening.csv")) == (["VALU 6"], [])
    assert firm.held() == 1


def test_a_newt_whose_source_has_followed_its_correction_is_a_duplicate(firm):
    firm.send([newt(), newt("B")])
    firm.run("correct", uti("A"), "--set", "2.55=700", "--out", "fix.csv")
    firm.give("fix.csv")
    assert (firm.send([newt(more="2.55=700"), newt("B")]), firm.held()) == ([], 0)
    assert (firm.send([newt(more="2.55=800"), newt("B")]), firm.held()) == ([], 1)
