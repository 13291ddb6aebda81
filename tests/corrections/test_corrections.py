from datetime import date, timedelta

import pytest

from submit.ledger.lei_changes import follow
from submit.ledger.store import open_ledger
from submit.model.lei_change import LeiChange
from tests.book.provider import BANK, FIRM, uti
from tests.book.rows import day, emir_margin, forward, loan, sftr_margin

EMIR = ("2.151", "2.153")
SFTR = ("2.98", "2.3")


def modified_twice(firm):
    firm.on(2).report(forward("NEWT", "A", 2), forward("VALU", "A", 2, "2.21=10"))
    firm.on(5).report(forward("MODI", "A", 5, "2.114=1.09"), forward("VALU", "A", 5, "2.21=20"))
    firm.on(11).report(forward("MODI", "A", 11, "2.114=1.1"), forward("VALU", "A", 11, "2.21=30"))
    return firm.on(16)


def loan_modified_twice(firm):
    firm.on(2).report(loan("NEWT", "L", 2))
    firm.on(5).report(loan("MODI", "L", 5, "2.58=2"), loan("COLU", "L", 5, "2.76=3600000"))
    firm.on(11).report(loan("MODI", "L", 11, "2.58=2.1"))
    firm.on(13).report(loan("COLU", "L", 13, "2.76=3700000"), loan("VALU", "L", 13, "2.57=3650000"))
    return firm.on(16)


def test_a_two_week_old_emir_error_is_corrected_for_each_event_date(either_live_firm):
    firm = modified_twice(either_live_firm)
    assert firm.correct(uti("A"), "--set", "2.55=1000000", keys=(*EMIR, "2.55", "2.114")) == [
        ("CORR", day(2), "1000000", "1.08"),
        ("CORR", day(5), "1000000", "1.09"),
        ("CORR", day(11), "1000000", "1.1"),
    ]
    assert firm.book("2.55") == {"A": ("100000",)}  # nothing has gone yet
    firm.run("--file", "fix.csv")
    firm.run("feedback")
    assert firm.counts() == {"accepted": 9}
    assert firm.book("2.55", "2.114", "2.21") == {"A": ("1000000", "1.1", "30")}
    assert firm.book("2.55", "2.114", "2.21", options=["--on", day(4)]) == {"A": ("1000000", "1.08", "10")}
    assert '<Amt Ccy="EUR">1000000</Amt>' in firm.reconcile()
    assert firm.correct(uti("A"), "--set", "2.55=1000000") == []


def test_a_two_week_old_sftr_error_is_corrected_for_each_event_date_and_then_today(either_live_firm):
    firm = loan_modified_twice(either_live_firm)
    assert firm.correct(uti("L"), "--set", "2.56=3000000", keys=(*SFTR, "2.56", "2.58", "2.76")) == [
        ("CORR", day(2), "3000000", "1.9", "3570000"),
        ("CORR", day(5), "3000000", "2", "3600000"),
        ("CORR", day(11), "3000000", "2.1", "3600000"),
        ("MODI", day(16), "3000000", "2.1", ""),
    ]
    firm.run("--file", "fix.csv")
    firm.run("feedback")
    assert firm.counts() == {"accepted": 10}
    assert firm.book("2.56", "2.58", "2.76", "2.57") == {"L": ("3000000", "2.1", "3700000", "3650000")}
    assert '<LnVal Ccy="EUR">3000000</LnVal>' in firm.reconcile()
    assert firm.correct(uti("L"), "--set", "2.56=3000000") == []


def test_sftr_corrections_change_no_state_until_the_modi_has_gone(live_firm):
    firm = live_firm
    loan_modified_twice(firm).correct(uti("L"), "--set", "2.56=3000000")
    firm.report(*({key: cell for key, cell in row.items() if key != "#"} for row in firm.read("fix.csv")[:3]))
    assert firm.book("2.56") == {"L": ("3500000",)}
    firm.reconcile()
    assert firm.correct(uti("L"), "--set", "2.56=3000000", keys=SFTR) == [("MODI", day(16))]


def test_old_is_shown_against_new_and_nothing_is_written_without_out(firm):
    said = modified_twice(firm).run("correct", uti("A"), "--set", "Notional amount of leg 1=1000000")
    assert f"CORR {day(5)} 2.55 Notional amount of leg 1 100000 1000000" in " ".join(said.split())
    assert "3 reports for 1 trade (3 CORR). Add --out FILE" in said


def test_a_correction_goes_back_as_far_as_the_wrong_value_or_as_told(firm):
    modified_twice(firm)
    for options, expected in {
        "": [11],
        "--from 2026-03-05": [5, 11],
        "--from 2026-03-09": [9, 11],
        "--from 2020-01-01": [2, 5, 11],
        "--until 2026-03-10": [5],
        "--from 2026-03-02 --until 2026-03-05": [2, 5],
    }.items():
        dates = firm.correct(uti("A"), "--set", "2.114=1.2", *options.split(), keys=["2.153"])
        assert dates == [(day(number),) for number in expected], options


def test_a_valuation_is_corrected_on_its_own_day(live_firm):
    firm = live_firm
    rows = modified_twice(firm).correct(uti("A"), "--set", "2.21=21", "--until", day(5), keys=(*EMIR, "2.21", "2.23"))
    assert rows == [("CORR", day(5), "21", f"{day(5)}T17:00:00Z")]
    firm.send("fix.csv")
    assert firm.book("2.21", options=["--on", day(6)]) == {"A": ("21",)}
    assert firm.book("2.21") == {"A": ("30",)}
    firm.reconcile()


def test_corrected_sftr_collateral_reaches_the_state_with_the_firms_next_colu(live_firm):
    firm = live_firm
    rows = loan_modified_twice(firm).correct(uti("L"), "--set", "2.89=3", keys=(*SFTR, "2.76"))
    assert rows == [
        ("CORR", day(2), "3570000"),
        ("CORR", day(5), "3600000"),
        ("CORR", day(13), "3700000"),
        ("MODI", day(16), ""),
    ]
    firm.send("fix.csv")
    firm.report(loan("COLU", "L", 16, "2.89=3"))
    assert firm.book("2.89", "2.57") == {"L": ("3", "3650000")}
    firm.reconcile()


@pytest.mark.parametrize(
    ("options", "rate"), [("--set 2.58=2.2", "2.2"), ("--set 2.76=5 --until 2026-03-02", "1.9"), ("", "1.9")]
)
def test_yesterdays_sftr_correction_leaves_todays_collateral_and_valuation(live_firm, options, rate):
    firm = live_firm
    firm.on(2).report(loan("NEWT", "L", 2))
    firm.book()
    firm.write("edited.csv", [firm.read("book.csv")[0] | {"2.76": "5"}])
    firm.on(3).report(loan("COLU", "L", 3, "2.76=3700000"), loan("VALU", "L", 3, "2.57=3650000"))
    rows = firm.correct(uti("L") if options else "edited.csv", *options.split(), keys=(*SFTR, "2.76"))
    assert rows[1:] == [("CORR", day(3), "3700000"), *[("MODI", day(3), "")] * ("2.58" in options)]
    for _ in range(2):  # the second time, all are duplicates
        firm.send("fix.csv")
        assert firm.counts() == {"accepted": 3 + len(rows)}
    assert firm.book("2.58", "2.76", "2.57") == {"L": (rate, "3700000", "3650000")}
    assert ">3700000<" in firm.reconcile()


@pytest.mark.parametrize("cash", ["3570000", "3700000"])
def test_todays_sftr_reports_are_repeated_after_each_correction_of_yesterday(live_firm, cash):
    firm = live_firm
    firm.on(2).report(loan("NEWT", "L", 2))
    firm.on(3).report(loan("MODI", "L", 3, "2.58=2.1"), loan("COLU", "L", 3, f"2.76={cash}"))
    for rate in ("2", "1.8"):
        firm.box.now = firm.now = firm.now + timedelta(minutes=5)
        firm.correct(uti("L"), "--set", f"2.58={rate}", "--until", day(2))
        firm.send("fix.csv")
        assert firm.book("2.58", "2.76") == {"L": ("2.1", cash)}
    firm.reconcile()


def test_todays_terms_are_still_repeated_when_the_correction_has_waited_for_approval(live_firm, tmp_path, monkeypatch):
    firm, config = live_firm, tmp_path / "submit.toml"
    firm.on(2).report(loan("NEWT", "L", 2))
    firm.on(3).report(loan("MODI", "L", 3, "2.58=2.1"))
    config.write_text(config.read_text() + '\n[approvals]\nrequired = ["correct"]\n')
    firm.box.now = firm.now = firm.now + timedelta(minutes=5)
    firm.correct(uti("L"), "--set", "2.58=2", "--until", day(2))
    monkeypatch.setenv("SUDO_USER", "anna")
    firm.run("--file", "fix.csv", status=1)
    monkeypatch.setenv("SUDO_USER", "bo")
    firm.run("approve", "1")
    firm.run("feedback")
    assert firm.counts() == {"accepted": 4}
    assert firm.book("2.58") == {"L": ("2.1",)}


def test_todays_sftr_margin_is_repeated_after_a_correction_of_yesterday(firm):
    firm.on(2).report(sftr_margin("NEWT", 2, 20))
    firm.on(3).report(sftr_margin("MARU", 3, 30))
    firm.correct("HOUSE", "--message", "sftr-margin", "--set", "3.8=21", "--until", day(2))
    firm.send("fix.csv")
    assert list(firm.book("3.8").values()) == [("30",)]


@pytest.mark.parametrize(
    ("first", "newer", "key", "edit"),
    [
        (forward("NEWT", "A", 2), forward("MODI", "A", 2, "2.55=300"), "2.55", "101"),
        (forward("NEWT", "A", 2, "2.21=40 2.22=EUR 2.24=MTMA 2.23=2026-03-02T12:00:00Z"),
         forward("VALU", "A", 2, "2.21=45"), "2.21", "44"),
        (sftr_margin("NEWT", 2, 100), sftr_margin("MARU", 2, 500), "3.8", "101"),
        (loan("NEWT", "L", 2), loan("COLU", "L", 2, "2.76=3700000"), "2.76", "5"),
        (loan("NEWT", "L", 2), loan("MODI", "L", 2, "2.14=2026-07-02"), "2.14", "2026-06-03"),
    ],
)  # fmt: skip
def test_an_edit_does_not_overwrite_a_value_that_is_newer_than_the_export(firm, first, newer, key, edit):
    def export_and_edit():
        firm.book()
        return firm.write("edited.csv", [firm.read("book.csv")[0] | {key: edit}])

    firm.on(2).report(first)
    edited = export_and_edit()
    firm.report(newer)
    said = " ".join(firm.run("correct", edited, status=1).split())
    assert f"to {newer[key]} since the book was exported" in said
    assert "Export the book again" in said
    assert firm.correct(export_and_edit(), keys=[key]) == [(edit,)]
    firm.send("fix.csv")
    assert "No report is needed" in firm.run("correct", edited)


def test_an_sftr_maturity_is_corrected_today_since_no_back_dated_report_may_move_it(live_firm):
    firm = live_firm
    rows = loan_modified_twice(firm).correct(uti("L"), "--set", "2.14=2026-07-02", keys=(*SFTR, "2.14"))
    assert rows == [("CORR", day(16), "2026-07-02")]
    firm.send("fix.csv")
    firm.reconcile()


def test_a_terminated_trade_is_corrected_with_its_termination_date(firm):
    modified_twice(firm).on(13).report(forward("TERM", "A", 13))
    rows = firm.on(16).correct(uti("A"), "--set", "2.55=7", keys=("2.153", "2.45"))
    assert rows == [(day(2), day(13)), (day(5), day(13)), (day(11), day(13))]
    firm.send("fix.csv")
    assert firm.book() == {}
    assert firm.book("2.55", "2.45", options=["--on", day(12)]) == {"A": ("7", "")}
    firm.on(17).correct(uti("A"), "--set", f"2.45={day(12)}")
    firm.send("fix.csv")
    assert (firm.book(options=["--on", day(11)]), firm.book(options=["--on", day(12)])) == ({"A": ()}, {})


@pytest.mark.parametrize("closing", ["EROR", "TERM"])
def test_a_derivative_is_revived_with_its_latest_terms(live_firm, closing):
    firm = live_firm
    modified_twice(firm)
    if closing == "EROR":
        assert firm.correct(uti("A"), "--error", keys=(*EMIR, "2.55")) == [("EROR", day(16), "")]
        firm.send("fix.csv")
        assert "Revive it first" in firm.run("correct", uti("A"), "--set", "2.55=1", status=2)
    else:
        firm.report(forward("TERM", "A", 16))
    assert firm.book() == {}
    assert firm.on(17).correct(uti("A"), "--revive", keys=(*EMIR, "2.114", "2.45")) == [("REVI", day(17), "1.1", "")]
    firm.send("fix.csv")
    assert firm.book("2.114", "2.21") == {"A": ("1.1", "30")}
    firm.reconcile()


def test_an_sft_is_cancelled_for_good(firm):
    firm.report(loan("NEWT", "L", 2))
    assert firm.correct(uti("L"), "--error", keys=SFTR) == [("EROR", "")]
    firm.send("fix.csv")
    assert firm.book() == {}
    assert "under a new UTI" in firm.run("correct", uti("L"), "--revive", status=2)


def test_margin_is_corrected_by_its_portfolio_code(live_firm):
    firm = live_firm
    firm.report(forward("NEWT", "A", 2))
    for on, action in ((2, "NEWT"), (3, "MARU")):
        firm.on(on).report(emir_margin(on, on))
        firm.report(sftr_margin(action, on, on))
    rows = firm.on(16).correct("CSA1", "--message", "emir-margin", "--set", "3.17=SEK", keys=("3.28", "3.29", "3.15"))
    assert rows == [("CORR", day(2), "2"), ("CORR", day(3), "3")]
    firm.send("fix.csv")
    rows = firm.correct("HOUSE", "--message", "sftr-margin", "--set", "3.8=9", keys=("3.20", "3.2", "3.8"))
    assert rows == [("CORR", day(3), "9")]
    firm.send("fix.csv")
    firm.reconcile()


def test_an_edited_book_corrects_only_what_was_edited_even_if_the_trades_have_moved_on(either_firm):
    firm = either_firm
    firm.report(*(forward("NEWT", name, 2) for name in "ABCD"))
    firm.on(5).book()
    a, b, c, _ = firm.read("book.csv")
    firm.report(forward("MODI", "A", 5, "2.114=1.3"), forward("MODI", "C", 5, "2.55=3"))
    firm.on(9).report(forward("MODI", "A", 9, "2.114=1.4"), forward("MODI", "B", 9, "2.55=2"))
    edited = [{key: cell for key, cell in row.items() if key != "2.36"} for row in (a, b, c)]
    edited[0]["2.55"] = edited[1]["2.55"] = "1000000"
    firm.write("edited.csv", edited)
    assert firm.on(16).correct("edited.csv", keys=("2.1", "2.153", "2.55", "2.114", "2.36")) == [
        (uti("A"), day(2), "1000000", "1.08", "2002"),
        (uti("A"), day(5), "1000000", "1.3", "2002"),
        (uti("A"), day(9), "1000000", "1.4", "2002"),
        (uti("B"), day(2), "1000000", "1.08", "2002"),
    ]
    firm.send("fix.csv")


@pytest.mark.parametrize("message", ["emir-trade", "emir-margin", "sftr-trade", "sftr-margin", "sftr-reuse"])
def test_an_unedited_workbook_needs_no_report_and_any_sample_can_be_corrected(firm, message):
    firm.on(3).run("sample", "--message", message, "--rows", 40, "--out", "sample.csv")
    firm.queue("sample.csv")
    # A back-dated CORR of SFTR margin or reuse would count only with the next daily update.
    firm.on(3 if message in ("sftr-margin", "sftr-reuse") else 4).run("book", "--out", "book.xlsx")
    assert "No report is needed: what has been" in firm.run("correct", "book.xlsx")
    submitter = {"emir-margin": "3.2", "sftr-margin": "3.3", "sftr-reuse": "4.3"}.get(message, "1.2")
    assert firm.correct("book.xlsx", "--set", f"{submitter}=9845000CEDARMARKET20")
    assert not any(finding.blocks for finding in firm.queue("fix.csv"))
    assert set(firm.book(submitter).values()) == {("9845000CEDARMARKET20",)}


def test_rows_that_cannot_be_corrected_are_named_and_the_rest_written(firm):
    firm.report(*(forward("NEWT", name, 2) for name in "ABCD"))
    firm.book()
    a, b, c, d = firm.read("book.csv")
    rows = [a | {"2.55": "5"}, b | {"1.9": FIRM}, c | {"2.1": uti("X")}, d | {"2.55": "lots"}, a | {"2.55": "6"}]
    said = firm.run("correct", firm.write("edited.csv", rows), "--out", "fix.csv", status=1)
    for expected in ("row 3", "says which trade is meant", "row 4", "knows no", "row 5", "TABLE-NUMBER", "Keep one"):
        assert expected in said
    assert [(row["2.1"], row["2.55"]) for row in firm.read("fix.csv")] == [(uti("A"), "5")]


def test_a_table_of_utis_and_new_values_will_do(firm):
    firm.report(forward("NEWT", "A", 2), forward("NEWT", "B", 2))
    firm.write("new.csv", [{"2.1": uti("A"), "2.55": "5"}, {"2.1": uti("B"), "2.55": "100000"}], "emir-trade")
    assert firm.correct("new.csv", "--message", "emir-trade", keys=("2.1", "2.55")) == [(uti("A"), "5")]


def test_an_empty_cell_in_a_table_of_ones_own_blanks_nothing(firm):
    firm.report(forward("NEWT", "A", 2), forward("NEWT", "B", 2))
    rows = [{"2.1": uti("A"), "2.55": "5"}, {"2.1": uti("B"), "2.55": "6", "2.36": "1992"}]
    firm.write("new.csv", rows, "emir-trade")
    assert "unchanged or blank" in firm.run("correct", "new.csv", "--message", "emir-trade", "--out", "f.csv", status=1)
    assert [row["2.1"] for row in firm.read("f.csv")] == [uti("B")]


def test_a_correction_that_would_be_rejected_says_so(firm):
    firm.report(forward("NEWT", "A", 2))
    said = firm.run("correct", uti("A"), "--set", "2.56=", "--out", "fix.csv", status=1)
    assert "EMIR-VR-2056" in said
    assert "fix.csv, row 2" in said


def test_an_expiry_before_a_later_event_is_not_passed_off_as_corrected(firm):
    said = modified_twice(firm).run("correct", uti("A"), "--set", f"2.44={day(9)}", status=1)
    assert "EMIR-VR-2153-08" in said


def test_a_trade_reported_for_both_sides_needs_a_party(firm):
    firm.report(forward("NEWT", "A", 2), forward("NEWT", "A", 2, f"1.4={BANK} 1.3={BANK} 1.9={FIRM} 1.17=SLLR"))
    assert "--party" in firm.run("correct", uti("A"), "--set", "2.55=5", status=2)
    assert firm.correct(uti("A"), "--set", "2.55=5", "--party", BANK, keys=["1.4"]) == [(BANK,)]
    assert len(firm.correct(uti("A"), "--set", "2.55=5", "--party", BANK, "--party", FIRM)) == 2
    assert firm.book("1.17", options=["--party", BANK]) == {"A": ("SLLR",)}


def test_an_edited_newt_is_held_and_points_here(firm):
    firm.report(forward("NEWT", "A", 2))
    assert "`submit correct`" in firm.run("--file", firm.write("b.csv", [forward("NEWT", "A", 2, "2.55=5")]), status=1)
    assert "Edit an export" in firm.run("correct", "b.csv", status=1)


def test_a_set_value_is_read_by_the_stated_conventions_and_never_guessed(firm, tmp_path):
    firm.report(forward("NEWT", "A", 2))

    def read(assignment, *options):
        return firm.correct(uti("A"), "--set", assignment, *options, keys=[assignment.partition("=")[0]])[0][0]

    assert "reads two ways" in firm.run("correct", uti("A"), "--set", "2.55=1,234", status=2)
    assert read("2.55=1.234") == read("2.55=1,234", "--decimal-mark", "comma") == "1.234"
    assert read("2.55=1,234", "--decimal-mark", "point") == read("2.55=1.234", "--decimal-mark", "comma") == "1234"
    assert read("2.44=07/06/2026", "--date-order", "dmy") == "2026-06-07"
    assert "--timezone" in firm.run("correct", uti("A"), "--set", "2.42=2026-03-02 08:30", status=2)

    config = tmp_path / "submit.toml"
    config.write_text(config.read_text() + '\n[tables]\ndecimal_mark = ","\ntimezone = "Europe/Stockholm"\n')
    assert read("2.55=1,234") == "1.2340"  # written so that this firm reads it one way
    assert "reads two ways" in firm.run("correct", uti("A"), "--set", "2.55=1.234", status=2)
    assert read("2.55=1.2340") == "1.2340"
    assert read("2.42=2026-03-02 08:30") == "2026-03-02T07:30:00Z"


def test_what_makes_no_sense_is_refused_in_words(firm):
    firm.report(forward("NEWT", "A", 2))
    firm.run("--file", firm.write("held.csv", [forward("NEWT", "H", 2, "2.56=")]), status=1)
    for arguments, complaint in {
        "A": "Say what is wrong",
        "A --set 2.55": "Write it like",
        "A --set 9.99=1": "does not give one field",
        "A --set 2.55=much": "2.55 Notional",
        "A --set 2.55=1 --set 2.55=2": "twice",
        f"A --set 1.9={FIRM}": "--error",
        "A --set 2.153=2026-03-01": "describes one report",
        "A --set 2.45=2026-03-02": "has not been terminated",
        "A --set 2.55=1 --from 2026-04-01": "after today",
        "A --set 2.55=1 --until 2026-03-01": "no event",
        "A --error --revive": "not both",
        "A --error --set 2.55=1": "no --set",
        "A --revive": "nothing to revive",
        "H --error": "submit rejected",
        "X --error": "knows no trade",
    }.items():
        assert complaint in firm.run("correct", *uti(arguments).split(), "--out", "fix.csv", status=2), arguments


def test_after_a_change_of_lei_the_book_and_corrections_give_the_new_one(firm):
    successor = "9845000BIRCHBANK0033"
    firm.report(forward("NEWT", "A", 2))
    with open_ledger(firm.settings.ledger.url) as ledger, ledger.writing() as db:
        follow(db, [LeiChange(old=BANK, new=successor, on=date(2026, 3, 5))])
    assert firm.on(9).book("1.9") == {"A": (successor,)}
    assert firm.correct(uti("A"), "--set", "2.55=5", keys=("1.9", "2.55")) == [(successor, "5")]


def test_a_correction_of_past_margin_makes_up_no_update_of_today(firm):
    firm.on(2).report(sftr_margin("NEWT", 2, 20))
    firm.on(3).report(sftr_margin("MARU", 3, 30))
    firm.on(4)
    asked = "HOUSE", "--message", "sftr-margin", "--set", "3.8=21", "--until", day(2)
    assert firm.correct(*asked, keys=["3.20", "3.2", "3.8"]) == [("CORR", day(2), "21")]


def test_a_value_that_is_put_back_in_an_old_book_is_not_passed_over(firm):
    firm.on(2).report(forward("NEWT", "A", 2))
    firm.book()
    firm.correct(firm.write("edited.csv", [firm.read("book.csv")[0] | {"2.55": "7"}]))
    firm.send("fix.csv")
    said = " ".join(firm.run("correct", "book.csv", status=1).split())
    assert "is 100000 here, as it was exported, and has been corrected to 7 since" in said


def test_a_rejected_correction_does_not_go_again_behind_the_rows_that_were_to_follow_it(live_firm, submit):
    firm = live_firm
    firm.on(2).report(loan("NEWT", "L", 2))
    firm.on(3).report(loan("COLU", "L", 3, "2.76=7"))
    firm.correct(uti("L"), "--set", "2.76=5", "--until", day(2))
    assert submit("sandbox", "reject", uti("L")).status == 0
    firm.run("--file", "fix.csv")
    firm.run("feedback", status=1)
    assert "SUBMIT-OUTDATED" in firm.run("--file", "fix.csv", status=1)
    assert firm.book("2.76") == {"L": ("7",)}
