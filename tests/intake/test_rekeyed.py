"""A row that went under the key of the row above does not leave that trade wrong in silence."""

from pathlib import Path

import pytest

from tests.book.provider import uti
from tests.book.rows import forward
from tests.intake.firm import BAD, modi, newt, valu

pytestmark = pytest.mark.usefixtures("next_day")
BOOK = [newt(), newt("B", "2.55=5")]


@pytest.mark.parametrize("name", ["day.csv", "mended.csv"])
@pytest.mark.parametrize("later", ["", "2.23=2026-03-02T17:00:01Z"])
def test_a_valuation_that_went_for_another_trade_is_held_when_its_uti_is_mended(firm, name, later):
    firm.send([*BOOK, valu(5), valu(6, later)])
    assert firm.send([*BOOK, valu(5), valu(6, later, name="B")], name=name) == []
    assert f"the VALU of 2026-03-02 of {uti('A')}, and that still stands" in " ".join(firm.outcome.out.split())


def test_it_goes_with_again_and_needs_none_once_the_first_trade_is_put_right(firm):
    firm.send([*BOOK, newt("C", "2.55=7"), newt("D", "2.55=8"), forward("TERM", "A", 2), forward("TERM", "C", 2)])
    firm.run("correct", uti("C"), "--revive", "--out", "revive.csv")
    firm.give("revive.csv")
    ends = [forward("TERM", "B", 2), forward("TERM", "D", 2)]
    assert firm.send([*BOOK, newt("C", "2.55=7"), newt("D", "2.55=8"), *ends]) == ["TERM"]
    assert firm.reports[0].uti == uti("D")
    assert (firm.give(firm.failed(), "--again"), firm.held()) == (["TERM"], 0)


def test_another_trades_end_in_the_same_row_of_another_table_goes(firm):
    firm.send(BOOK, name="new.csv")
    assert [firm.send([forward("TERM", name, 2)]) for name in "AB"] == [["TERM"], ["TERM"]]


@pytest.mark.parametrize("book", [BOOK, []], ids=["with other rows", "alone"])
@pytest.mark.parametrize("amount", [400, 450])
def test_a_modi_whose_date_is_mended_to_an_earlier_one_is_held(firm, book, amount):
    firm.send(BOOK, name="new.csv")
    firm.send([*book, forward("MODI", "A", 3, "2.55=400")])
    assert (firm.send([*book, forward("MODI", "A", 2, f"2.55={amount}")]), firm.held()) == ([], 1)


def test_a_modi_with_only_a_later_date_does_not_go_twice(firm):
    firm.send([*BOOK, forward("MODI", "A", 2, "2.55=400")])
    assert (firm.send([*BOOK, forward("MODI", "A", 3, "2.55=400")]), firm.held()) == ([], 1)


@pytest.mark.parametrize(
    ("wrong", "right"),
    [
        ([forward("TERM", "A", 2)], [valu(5), forward("TERM", "B", 2)]),
        ([forward("MODI", "A", 2, "2.55=700")], [forward("MODI", "B", 2, "2.55=700 2.42=2026-03-02T09:31:00Z")]),
    ],
    ids=["moved", "with the other trade's own terms"],
)
def test_an_event_that_went_for_another_trade_is_noticed_however_the_row_is_mended(firm, wrong, right):
    firm.send([*BOOK, *wrong])
    assert (len(firm.send([*BOOK, *right])), firm.held()) == (len(right) - 1, 1)


def test_a_waiting_row_that_is_taken_out_of_its_table_does_not_follow_its_newt(firm):
    firm.send([BOOK[1], newt("A", BAD), valu(5), forward("TERM", "A", 2)])
    assert (firm.send([BOOK[1], newt(), valu(5)]), firm.held()) == (["NEWT", "VALU 5"], 1)
    assert firm.give(firm.failed(), "--waive", "SUBMIT-OUTDATED") == ["TERM"]


def test_a_waiting_row_that_is_taken_out_of_the_repair_table_stays_but_one_that_came_since_follows(firm):
    firm.send([newt("A", BAD), forward("MODI", "A", 2, "2.55=700")])
    fix = Path(firm.failed())
    fix.write_text("".join(fix.read_text().splitlines(keepends=True)[:2]).replace("XXY", "EUR"))
    firm.send([valu(5)], name="later.csv")
    assert (firm.give(str(fix)), firm.held()) == (["NEWT", "VALU 5"], 1)


@pytest.mark.parametrize(
    ("cell", "held"),
    [(uti("B").replace("63B", "63 B"), 1), (uti("C").replace("63C", "63 C"), 0), ("#N/A", 0)],
    ids=["another trade's", "its own", "none"],
)
def test_an_end_in_the_row_of_a_held_one_is_its_repair_unless_that_names_another_trade(firm, cell, held):
    firm.send([*BOOK, newt("C", "2.55=7")], name="new.csv")
    firm.send([forward("TERM", "A", 2), forward("TERM", "B", 2) | {"2.1": cell}])
    assert (firm.send([forward("TERM", "A", 2), forward("TERM", "C", 2)]), firm.held()) == (["TERM"], held)


@pytest.mark.parametrize("name", ["day.csv", "mended.csv"])
def test_a_table_is_known_again_although_all_its_rows_have_moved(firm, name):
    others = [BOOK[1], newt("C", "2.55=7")]
    firm.send([newt("A", BAD), forward("TERM", "A", 2), *others, forward("TERM", "B", 2)])
    assert (firm.send([newt(), *others, forward("TERM", "C", 2)], name=name), firm.held()) == (["NEWT"], 2)


@pytest.mark.parametrize(
    ("cell", "options"),
    [("2.153=02/03/26", ["--date-order", "dmy"]), ("2.23=2026-03-02T17:00:00", ["--timezone", "UTC"])],
)
def test_a_withdrawn_row_does_not_go_once_its_cell_can_be_read(firm, cell, options):
    firm.send([*BOOK, valu(5, cell)])
    firm.run("withdraw", uti("A"), "--reason", "Booked in error")
    assert (firm.give("day.csv", *options), firm.held()) == ([], 1)
    assert (firm.give(firm.failed(), "--again"), firm.held()) == (["VALU 5"], 0)


def test_a_waiting_row_does_not_follow_its_newt_out_of_a_table_that_had_no_good_row(firm):
    firm.send([newt("A", BAD), modi(200)])
    assert (firm.send([newt()]), firm.outcome.status) == (["NEWT"], 1)
    assert "1 of an earlier table now held" in firm.outcome.out
    assert (firm.give(firm.failed(), "--waive", "SUBMIT-OUTDATED"), firm.held()) == (["MODI 200"], 0)


def test_an_end_without_a_uti_stays_held_when_another_trades_end_is_put_above_it(firm, next_day):
    nameless = forward("TERM", "A", 2, "2.1=")
    firm.send([newt(), newt("B", "2.55=5"), nameless])
    assert firm.send([newt(), newt("B", "2.55=5"), forward("TERM", "B", 2), nameless]) == ["TERM"]
    assert firm.held() == 1
