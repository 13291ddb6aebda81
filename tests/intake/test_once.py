"""Each event reaches the server once and in order, however its tables are sent."""

import sqlite3
from contextlib import closing
from pathlib import Path

import pytest

from tests.book.provider import uti
from tests.book.rows import emir_margin, forward, loan, sftr_margin
from tests.intake.firm import BAD, modi, newt, valu
from tests.support.repository import Repository, write_table


def test_a_table_sent_again_with_one_row_mended_adds_only_that_row(firm, any_batches):
    day = [newt(), modi(200), modi(300), valu(5), valu(6)]
    assert firm.send([*day, newt("B", BAD)]) == ["NEWT", "MODI 200", "MODI 300", "VALU 5", "VALU 6"]
    assert firm.send([newt("B"), *day]) == ["NEWT"]
    assert (firm.outcome.status, firm.held()) == (0, 0)


@pytest.mark.parametrize("way", ["send", "drop"])
def test_a_file_that_grows_adds_only_its_new_rows_and_a_change_back_goes(firm, any_batches, way):
    day = [newt(), valu(5), valu(6), valu(5), valu(6)]
    arrived = [getattr(firm, way)(day[:length]) for length in (2, 3, 3, 4, 5, 3, 2)]
    assert arrived == [["NEWT", "VALU 5"], ["VALU 6"], [], ["VALU 5"], ["VALU 6"], [], []]
    assert firm.held() == 0


def test_a_change_back_goes_in_a_table_of_its_own_or_behind_a_new_value(firm):
    firm.send([newt(), modi(200)])
    assert firm.send([forward("CORR", "A", 2, "2.55=250")], name="noon.csv") == ["CORR 250"]
    assert firm.send([modi(200)], name="evening.csv") == ["MODI 200"]
    assert firm.send([modi(300), modi(200)], name="night.csv") == ["MODI 300", "MODI 200"]


def test_a_value_does_not_change_back_behind_a_row_that_is_held(firm, any_batches):
    firm.send([newt(), modi(200)])
    assert firm.send([modi(300, BAD), modi(200)]) == []


def test_a_resend_is_no_event_of_its_own(firm):
    firm.send([newt(), valu(5), valu(6)])
    assert firm.send([valu(5), valu(6)], "--again") == ["VALU 5", "VALU 6"]
    assert firm.send([valu(5), valu(6), valu(5)]) == ["VALU 5"]


@pytest.mark.parametrize("choice", ["again", "withdraw"])
def test_an_old_table_that_may_be_a_change_back_is_held_until_a_person_decides(firm, any_batches, choice):
    firm.send([newt(), newt("B")], name="new.csv")
    morning, noon = ([valu(amount), valu(9, name="B")] for amount in (5, 6))
    assert (firm.send(morning), firm.send(noon)) == (["VALU 5", "VALU 9"], ["VALU 6"])
    assert (firm.send(morning), firm.outcome.status) == ([], 1)
    assert all(words in firm.outcome.out + firm.outcome.err for words in ("report 5", "--again", "withdraw"))
    assert (firm.send(morning), firm.give(firm.failed()), firm.held()) == ([], [], 1)
    if choice == "again":
        assert firm.send(morning[:1], "--again") == ["VALU 5"]
    else:
        firm.run("withdraw", uti("A"), "--reason", "Old")
    assert (firm.send(morning), firm.outcome.status, firm.held()) == ([], 0, 0)


def test_an_earlier_valuation_time_shows_that_a_row_is_old(firm):
    morning, noon = (valu(amount, f"2.23=2026-03-02T{hour}:00:00Z") for amount, hour in ((5, 10), (6, 12)))
    firm.send([newt(), morning])
    assert firm.send([noon, morning]) == ["VALU 6"]
    assert (firm.send([morning], name="copy.csv"), firm.outcome.status) == ([], 0)


def test_a_mended_old_event_does_not_overrule_the_one_after_it(firm):
    firm.send([newt(), modi(200, BAD), modi(300)])
    assert (firm.send([newt(), modi(200), modi(300)], name="mended.csv"), firm.held()) == ([], 1)


def test_the_next_event_does_not_take_the_turn_of_a_held_one(firm, sshd):
    sshd.stop()
    firm.expects_an_outage = True
    firm.send([newt(), modi(200, BAD), modi(300)])
    sshd.start()
    assert firm.send([modi(400)], name="later.csv") == ["NEWT", "MODI 300", "MODI 400"]


def test_a_trade_is_cancelled_revived_and_cancelled_again_by_correct(firm):
    firm.send([newt()])
    for option, action in [("--error", "EROR"), ("--revive", "REVI")] * 2:
        Path("fix.csv").unlink(missing_ok=True)
        firm.run("correct", uti("A"), option, "--out", "fix.csv")
        assert (firm.give("fix.csv"), firm.give("fix.csv")) == ([action], [])


def test_the_same_bytes_cancel_a_revived_trade_through_the_inbox(firm):
    actions = ["NEWT", "EROR", "REVI", "EROR"]
    assert [firm.drop([forward(action, "A", 2)]) for action in actions] == [[action] for action in actions]


def test_an_old_table_does_not_end_a_trade_that_was_revived_since(firm):
    firm.send([newt()], name="new.csv")
    firm.send([forward("TERM", "A", 2), newt("B", BAD)])
    firm.send([forward("REVI", "A", 2)], name="revival.csv")
    assert firm.send([forward("TERM", "A", 2), newt("B")]) == ["NEWT"]


def test_the_same_bytes_go_again_when_they_are_read_into_other_values(firm):
    firm.send([newt()], name="new.csv")
    assert firm.send([valu("1,234")], "--decimal-mark", "comma") == ["VALU 1.234"]
    assert firm.give("day.csv", "--decimal-mark", "point") == ["VALU 1234"]
    assert firm.give("day.csv", "--decimal-mark", "point") == []

    assert firm.send([valu(7, "2.23=2026-03-02T18:00:00")], "--timezone", "UTC") == ["VALU 7"]
    assert firm.give("day.csv", "--timezone", "Europe/Berlin") == ["VALU 7"]
    assert firm.reports[0].cells()["2.23"] == "2026-03-02T17:00:00Z"


def test_a_file_that_is_read_anew_does_not_overrule_a_later_one(firm):
    firm.send([newt(), modi("1,234")], "--decimal-mark", "comma")
    firm.send([modi(2000)], name="later.csv")
    assert (firm.give("day.csv", "--decimal-mark", "point"), firm.held()) == ([], 1)


@pytest.mark.parametrize("way", ["send", "drop"])
def test_a_withdrawn_row_goes_only_with_again(firm, sshd, way):
    repository = Repository(sshd)
    repository.rejects_next_report = True
    firm.send([newt(), newt("B", BAD)])
    repository.take_files()
    repository.reply_to_all()
    firm.run("feedback")
    firm.run("withdraw", uti("A"), "--reason", "Booked in error")
    getattr(firm, way)([newt(), newt("B")])
    assert [report.uti for report in firm.reports] == [uti("B")]
    assert (firm.send([newt()]), "withdrawn" in firm.outcome.out) == ([], True)
    assert firm.send([newt()], "--again") == ["NEWT"]


def test_a_growing_file_in_the_inbox_does_not_send_its_rejected_row_each_time(firm, sshd):
    repository = Repository(sshd)
    repository.rejects_next_report = True
    firm.drop([newt()])
    repository.take_files()
    repository.reply_to_all()
    firm.run("feedback")
    firm.drop([newt(), newt("B")])
    assert [report.uti for report in firm.reports] == [uti("B")]


def _reuse(action, isin):
    firm = emir_margin(2, 0)["3.4"]
    cells = {"4.2": "2026-03-02", "4.3": firm, "4.4": firm, "4.5": firm, "4.6": "SECU", "4.7": isin}
    return cells | {"4.9": "1000", "4.10": "EUR", "4.18": action}


LINES = {
    "collateral": [loan("COLU", "L", 2, f"2.76={amount}") for amount in (1, 2, 3)],
    "opening collateral": [loan("NEWT", "M", 2, f"2.76={amount}") for amount in (1, 2, 3)],
    "margin": [emir_margin(2, amount) for amount in (1, 2)],
    "SFT margin": [sftr_margin("NEWT", 2, amount) for amount in (1, 2)],
    "reuse": [_reuse("REUU", isin) for isin in ("DE00BEECHMO6", "US0378331005")],
    "payments": [
        modi(200, f"2.73=UFRO 2.74={amount} 2.75=EUR 2.76=2026-03-02 2.77={one} 2.78={other}")
        for amount, one, other in [(amount, newt()["1.4"], newt()["1.9"]) for amount in (1, 2)]
    ],
}


@pytest.mark.parametrize("kind", LINES)
def test_rows_that_state_one_thing_in_several_ways_are_all_held(firm, any_batches, kind):
    rows = LINES[kind]
    for _ in range(2):
        assert (firm.send(rows), firm.outcome.status) == ([], 1)
        assert f"{len(rows)} held" in firm.outcome.out
        assert "queued" not in firm.outcome.out
    firm.run("daemon", "--once")
    assert (firm.give(firm.failed()), firm.held()) == ([], len(rows))
    assert (len(firm.send(rows[-1:], name="whole.csv")), firm.held()) == (1, 0)


@pytest.mark.parametrize("kind", ["collateral", "margin", "SFT margin", "reuse"])
def test_lines_fail_a_check_too(firm, kind):
    assert (firm.run("check", write_table("day.csv", LINES[kind])), "SUBMIT-LINES" in firm.outcome.out) == (1, True)
    assert firm.run("check", write_table("day.csv", LINES[kind][:1])) == 0


@pytest.mark.parametrize("kind", ["collateral", "reuse"])
def test_identical_lines_are_held_since_one_would_be_half(firm, any_batches, kind):
    twice = LINES[kind][:1] * 2
    assert (firm.run("check", write_table("day.csv", twice)), "SUBMIT-LINES" in firm.outcome.out) == (1, True)
    for name in ("day.csv", "day.csv", "renamed.csv"):
        assert (firm.send(twice, name=name), firm.outcome.status, firm.held()) == ([], 1, 2)
        assert "If they are two lines" in firm.outcome.out
    assert (firm.give(firm.failed()), firm.held()) == ([], 2)
    assert (len(firm.send(LINES[kind][1:2], name="fix.csv")), firm.held()) == (1, 0)
    assert (firm.send(twice), firm.held()) == ([], 0)


def test_another_tables_security_does_not_close_the_held_lines(firm):
    firm.send(LINES["reuse"][:1] * 2)
    assert (len(firm.send(LINES["reuse"][1:2], name="other.csv")), firm.held()) == (1, 2)


def test_an_identical_line_that_a_growing_file_adds_is_held(firm, any_batches):
    assert firm.send(LINES["collateral"][:1]) == ["COLU 1"]
    assert (firm.send(LINES["collateral"][:1] * 2), firm.held()) == ([], 1)


@pytest.mark.parametrize(
    "rows",
    [LINES["margin"][:1] * 2, [loan("COLU", "L", 2, f"2.76=1 1.1=2026-03-02T{hour}:00:00Z") for hour in (10, 11)]],
)
def test_other_identical_rows_are_duplicates(firm, any_batches, rows):
    firm.send(rows)
    assert "1 duplicate, of an earlier row" in firm.outcome.out


def test_events_between_the_lines_of_a_newt_wait_for_it(firm, any_batches):
    first, second, _ = LINES["opening collateral"]
    assert firm.send([first, loan("VALU", "M", 2, "2.57=10"), second]) == []
    whole = loan("NEWT", "M", 2, "2.76=1|2 2.75=CASH|CASH 2.77=EUR|USD 2.89=2|2")
    assert firm.send([whole], name="whole.csv") == ["NEWT", "VALU"]


def test_a_line_that_a_growing_file_adds_is_held(firm, any_batches):
    assert firm.send(LINES["collateral"][:1]) == ["COLU 1"]
    assert (firm.send(LINES["collateral"]), firm.held()) == ([], 2)


def test_updates_with_times_of_their_own_are_separate_events(firm):
    assert firm.send([emir_margin(2, 1) | {"3.7": "2026-03-02T10:00:00Z"}, emir_margin(2, 2)]) == ["MARU 1", "MARU 2"]
    rows = [loan("COLU", "L", 2, f"2.76={hour} 1.1=2026-03-02T{hour}:00:00Z") for hour in (10, 11)]
    assert firm.send(rows) == ["COLU 10", "COLU 11"]


def as_released():
    """Version 0.1 stored the same rows, and only these options."""
    with closing(sqlite3.connect("ledger.db")) as db, db:
        db.execute("UPDATE sources SET options = ?", ['{"to": null, "waive": [], "rules": true, "reason": null}'])


@pytest.mark.parametrize("zone", [["--timezone", "Europe/Warsaw"], []], ids=["stated", "still unstated"])
def test_a_table_whose_times_were_taken_as_utc_is_still_a_duplicate(firm, zone):
    rows = [newt(more="2.42=2026-03-02T09:30:00"), *(valu(amount, "2.23=2026-03-02T17:00:00") for amount in (5, 6))]
    firm.send(rows, "--timezone", "UTC")
    as_released()
    assert (firm.give("day.csv", *zone), firm.outcome.status) == ([], 0)
    assert (firm.send([*rows, valu(7)], *zone), firm.outcome.status) == (["VALU 7"], 0)


def test_a_table_whose_encoding_was_guessed_is_still_a_duplicate(firm):
    def give(rows, encoding):
        path = Path(write_table("day.csv", rows))
        path.write_bytes(path.read_bytes().replace(b"NAME", "Łódź".encode("cp1250")))
        return firm.give(path, "--encoding", encoding)

    rows = [newt(), modi(200, "2.34=OTHR 2.35=NAME")]
    assert give(rows, "cp1252") == ["NEWT", "MODI 200"]
    as_released()
    assert (give(rows, "cp1250"), give([*rows, valu(5)], "cp1250"), firm.held()) == ([], ["VALU 5"], 0)


def test_a_number_that_a_release_misread_goes_once_its_mark_is_stated(firm):
    rows = [newt(), valu("1,234", "2.23=2026-03-02T17:00:00")]
    assert firm.send(rows, "--decimal-mark", "comma", "--timezone", "UTC") == ["NEWT", "VALU 1.234"], firm.outcome
    as_released()
    sent = firm.give("day.csv", "--decimal-mark", "point", "--timezone", "Europe/Warsaw")
    assert sent == ["VALU 1234"], firm.outcome


def test_a_market_value_in_no_currency_is_held(firm):
    assert firm.send([loan("NEWT", "L", 2), loan("VALU", "L", 2, "2.57=10 2.57.currency=XXY")]) == ["NEWT"]
    assert firm.held() == 1
