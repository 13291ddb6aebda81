from datetime import UTC, date, datetime

import pytest

from submit.book.open_book import open_book
from submit.catalogue import load_message
from submit.ledger.history import View
from submit.ledger.states import State
from submit.ledger.store import open_ledger
from submit.model.report import Report
from submit.model.trade_state import is_back_dated, open_record
from tests.book.conftest import message_of
from tests.book.rows import day, forward, loan


def held(rows, on, *keys, **options):
    life = [Report.from_cells(load_message(message_of(row)), row) for row in rows]
    report = open_record(life, date(2026, 3, on), **options)
    return report and tuple(report.cells().get(key) for key in keys)


def test_under_emir_a_back_dated_correction_holds_until_the_next_event():
    life = [forward("NEWT", "A", 2), forward("MODI", "A", 9, "2.55=2"), forward("CORR", "A", 4, "2.55=3")]
    assert [held(life, on, "2.55") for on in (1, 3, 4, 8, 9)] == [None, ("100000",), ("3",), ("3",), ("2",)]


def test_a_late_valuation_does_not_displace_a_later_one():
    life = [forward("NEWT", "A", 2), forward("VALU", "A", 4, "2.21=4"), forward("VALU", "A", 3, "2.21=3")]
    assert [held(life, on, "2.21", "2.153") for on in (2, 3, 9)] == [(None, day(2)), ("3", day(3)), ("4", day(4))]


def test_a_trade_is_open_on_the_day_it_expires_and_not_on_the_day_it_is_terminated():
    expiring, ended = [forward("NEWT", "A", 2, f"2.44={day(4)}")], [forward("NEWT", "A", 2), forward("TERM", "A", 4)]
    assert [held(expiring, on) for on in (4, 5)] == [(), None]
    assert [held(ended, on) for on in (3, 4)] == [(), None]


def test_a_position_component_is_never_open():
    assert held([forward("POSC", "A", 2)], 2) is None


def test_under_sftr_a_back_dated_change_is_passed_over():
    life = [loan("NEWT", "L", 2), loan("MODI", "L", 4, f"2.58=3 1.1={day(9)}T08:00:00Z")]
    assert held(life, 9, "2.58") == ("1.9",)
    assert held(life, 9, "2.58", back_dated=True) == ("3",)


def test_a_modification_leaves_an_sfts_portfolio_code():
    life = [loan("NEWT", "L", 2, "2.97=P1"), loan("MODI", "L", 4, "2.58=3")]
    assert held(life, 4, "2.58", "2.97") == ("3", "P1")


def test_a_modification_leaves_an_sfts_collateral_and_market_value():
    life = [loan("NEWT", "L", 2), loan("COLU", "L", 3, "2.76=7"), loan("MODI", "L", 4, "2.58=3")]
    assert held(life, 4, "2.58", "2.76", "2.57") == ("3", "7", "3500000")


@pytest.mark.parametrize(("event", "reported", "late"), [(3, 4, False), (2, 4, True), (6, 9, False), (5, 9, True)])
def test_the_working_day_before_is_not_back_dated(event, reported, late):
    assert is_back_dated(date(2026, 3, event), datetime(2026, 3, reported, 8, tzinfo=UTC)) is late


def test_the_book_can_be_limited_to_what_was_accepted_or_sent_by_a_time(either_firm):
    firm = either_firm
    firm.report(loan("NEWT", "L", 2))
    firm.on(3).report(loan("VALU", "L", 3, "2.57=3"))
    firm.on(9).report(loan("VALU", "L", 4, "2.57=4"), loan("MODI", "L", 9, "2.58=9"))
    firm.queue(firm.write("day.csv", [loan("ETRM", "L", 9)]))

    def book(**view):
        with open_ledger(firm.settings.ledger.url) as ledger:
            found = open_book(ledger, load_message("sftr-trade"), date(2026, 3, 9), View(**view))
            return [(one.cells()["2.57"], one.cells()["2.58"]) for one in found]

    assert book() == []
    assert book(accepted_only=True) == [("3", "9")]
    assert book(accepted_only=True, back_dated=True) == [("4", "9")]
    assert book(stamped_by=datetime(2026, 3, 3, tzinfo=UTC)) == [("3500000", "1.9")]


def test_held_and_rejected_reports_are_not_in_the_book(firm):
    firm.report(forward("NEWT", "A", 2))
    firm.queue(firm.write("day.csv", [forward("TERM", "A", 2), forward("NEWT", "B", 2, "2.56=")]))
    firm.answer(State.REJECTED)
    assert firm.counts() == {"accepted": 1, "rejected": 1, "held": 1}
    assert firm.book("2.151") == {"A": ("",)}


def test_the_message_must_be_named_when_the_ledger_has_both_regimes(firm):
    assert "submit import" in firm.run("book", "--out", "book.csv", status=2)
    firm.report(forward("NEWT", "A", 2))
    firm.report(loan("NEWT", "L", 2))
    assert "--message emir-trade or sftr-trade" in firm.run("book", "--out", "book.csv", status=2)
