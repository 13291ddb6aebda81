"""No accepted report silently undoes another's change, and no event is lost with a withdrawn NEWT."""

import csv
from pathlib import Path

import pytest

from tests.book.provider import BANK, uti
from tests.book.rows import day, forward, loan
from tests.intake.firm import BAD, modi, newt, valu
from tests.support.repository import Repository


def said(firm):
    return " ".join((firm.outcome.out + firm.outcome.err).split())


def correct(firm, name, *cells, options=()):
    assert firm.run("correct", uti(name), *(f"--set={cell}" for cell in cells), *options, "--out", "corr.csv") == 0
    return firm.give("corr.csv")


@pytest.mark.parametrize("later", [modi(200), forward("TERM", "A", 2)], ids=["MODI", "TERM"])
def test_what_was_withdrawn_with_a_newt_is_asked_about_when_that_comes_back(firm, next_day, later):
    firm.send([newt("A", BAD), later])
    firm.run("withdraw", uti("A"), "--reason", "Bad export")
    assert firm.send([newt(), later]) == ["NEWT"]
    assert "withdrawn like its NEWT" in said(firm)
    assert (len(firm.give(firm.failed(), "--again")), firm.held()) == (1, 0)


def test_an_event_withdrawn_by_itself_stays_out_when_its_newt_is_mended(firm, next_day):
    firm.send([newt("A", BAD), modi(200)])
    firm.run("withdraw", "2", "--reason", "Never agreed")
    assert (firm.send([newt(), modi(200)]), firm.held()) == (["NEWT"], 0)


def test_a_modi_that_brings_a_corrected_value_back_is_held_until_it_has_the_right_one(firm, next_day):
    firm.send([newt()])
    correct(firm, "A", "2.55=105000")
    assert firm.send([forward("MODI", "A", 3, "2.44=2027-03-03")], name="tuesday.csv") == []
    assert "It gives 2.55 Notional amount of leg 1 as before report 2" in said(firm)
    mended = forward("MODI", "A", 3, "2.44=2027-03-03 2.55=105000")
    assert (firm.send([mended], name="tuesday.csv"), firm.held()) == (["MODI 105000"], 0)


def test_a_withdrawn_modi_that_is_mended_does_not_undo_a_correction(firm, next_day):
    firm.send([newt(), modi(100000, f"2.44=2027-03-03 {BAD}")])
    firm.run("correct", uti("A"), "--set=2.55=105000", "--out", "corr.csv")
    assert "held or rejected (report 2)" in said(firm)
    firm.give("corr.csv")
    firm.run("withdraw", "2", "--reason", "Typo")
    assert (firm.send([newt(), modi(100000, "2.44=2027-03-03")]), firm.held()) == ([], 1)


def test_a_late_sftr_modi_is_not_lost_behind_the_one_that_a_correction_wrote(firm):
    firm.send([loan("NEWT", "L", 2)])
    firm.today = day(4)
    assert len(correct(firm, "L", "2.11=2000")) == 2
    firm.today = day(5)
    assert firm.send([loan("MODI", "L", 3, "2.11=2000 2.58=2.5")], name="late.csv") == []
    assert f"--set 2.58=2.5 --from {day(4)}" in said(firm)
    correct(firm, "L", "2.58=2.5", options=["--from", day(4)])
    last = max(firm.reports, key=lambda one: one.cells()["2.3"]).cells()
    assert (last["2.3"], last["2.58"], firm.held()) == (day(5), "2.5", 0)


def test_a_late_modi_is_not_lost_behind_a_later_one_that_knew_nothing_of_it(firm):
    firm.today = day(5)
    firm.send([newt(), forward("MODI", "A", 4, "2.44=2027-03-03")])
    assert firm.send([forward("MODI", "A", 3, "2.55=200")], name="late.csv") == []
    assert "would not last" in said(firm)


def test_a_repair_goes_although_the_firm_has_changed_its_value_back_since(firm):
    firm.today = day(5)
    firm.send([newt(), forward("MODI", "A", 3, f"2.55=200 {BAD}"), forward("MODI", "A", 4, "2.44=2027-03-03")])
    assert firm.send([forward("MODI", "A", 3, "2.55=200")], name="mended.csv") == ["MODI 200"]


def test_a_mended_termination_is_not_held_for_a_correction_of_an_earlier_day(firm, next_day):
    firm.send([newt(), forward("TERM", "A", 3, "2.152=ETRN")])
    correct(firm, "A", "2.55=105000")
    assert (firm.send([newt(), forward("TERM", "A", 3)]), firm.held()) == (["TERM"], 0)


def test_a_correction_keeps_the_currency_in_which_a_market_value_was_reported(firm, next_day):
    firm.send([loan("NEWT", "L", 2), loan("MODI", "L", 2, "2.50=GBP")])
    correct(firm, "L", "2.58=2.5")
    assert firm.reports[0].cells()["2.57.currency"] == "EUR"


def test_a_withdrawal_tells_of_a_change_that_a_correction_has_repeated(firm, sshd, next_day):
    repository = Repository(sshd)
    firm.send([newt()])
    repository.take_files()
    firm.send([modi(100000, "2.44=2027-03-03")], name="later.csv")
    repository.rejects_next_report = True
    repository.take_files()
    correct(firm, "A", "2.55=105000")
    repository.take_files()
    repository.reply_to_all()
    firm.run("feedback")
    firm.run("withdraw", uti("A"), "--reason", "Never agreed")
    assert "change of 2.44 Expiration date still stands" in said(firm)


def test_a_table_that_grows_after_its_rejected_row_was_repaired_elsewhere_holds_nothing(firm, sshd, next_day):
    repository = Repository(sshd)
    firm.send([newt()])
    repository.take_files()
    firm.send([newt(), modi(200)])
    repository.rejects_next_report = True
    repository.take_files()
    repository.reply_to_all()
    firm.run("feedback")
    Path(fix := firm.failed()).write_text(Path(fix).read_text().replace(",200,", ",250,"))
    assert firm.give(fix) == ["MODI 250"]
    assert (firm.send([newt(), modi(200), newt("C")]), firm.held()) == (["NEWT"], 0)


def test_a_corrected_value_is_guarded_beyond_the_next_modi(firm):
    firm.today = day(5)
    firm.send([newt()])
    correct(firm, "A", "2.55=105000")
    assert firm.send([forward("MODI", "A", 3, "2.44=2027-03-03 2.55=105000")], name="3.csv") == ["MODI 105000"]
    assert firm.send([forward("MODI", "A", 4, "2.44=2027-03-04")], name="4.csv") == []
    assert "would undo that correction" in said(firm)


def test_a_value_that_was_once_wrong_may_return_after_a_real_change(firm):
    firm.today = day(5)
    firm.send([newt()])
    correct(firm, "A", "2.55=105000")
    changes = [forward("MODI", "A", 3, "2.55=50000"), forward("MODI", "A", 4, "2.55=100000")]
    assert firm.send(changes, name="later.csv") == ["MODI 50000", "MODI 100000"]


def test_the_newt_of_a_cancelled_trade_is_not_passed_off_as_accepted(firm, next_day):
    firm.send([newt(), newt("B")])
    correct(firm, "A", options=["--error"])
    assert firm.send([newt(), newt("B"), newt("C")]) == ["NEWT"]
    assert "1 of the duplicates corrected or cancelled since" in said(firm)
    assert (firm.send([newt()], name="again.csv"), firm.held()) == ([], 1)


def test_a_table_that_grows_after_a_correction_holds_nothing_and_undoes_nothing(firm, next_day):
    firm.send([newt()], name="new.csv")
    firm.send([modi(200), valu(5)])
    correct(firm, "A", "2.55=250", "2.21=7")
    assert firm.send([modi(200), valu(5), newt("B")]) == ["NEWT"]
    assert "2 of the duplicates corrected or cancelled since" in said(firm)
    assert firm.held() == 0


def test_an_edited_row_does_not_undo_a_correction_of_its_day(firm, next_day):
    firm.send([loan("NEWT", "L", 2)], name="new.csv")
    firm.send([loan("COLU", "L", 2, "2.76=3600000")])
    correct(firm, "L", "2.76=3610000")
    assert (firm.send([loan("COLU", "L", 2, "2.76=3600000 2.89=2.5")]), firm.held()) == ([], 1)


@pytest.mark.parametrize("cell", ["#N/A", ""])
def test_a_value_that_is_filled_in_late_does_not_overwrite_the_afternoons(firm, next_day, cell):
    firm.send([loan("NEWT", "L", 2), loan("VALU", "L", 2, f"2.57={cell}")])
    firm.send([loan("VALU", "L", 2, "2.57=3520000")], name="pm.csv")
    assert (firm.send([loan("NEWT", "L", 2), loan("VALU", "L", 2, "2.57=3510000")]), firm.held()) == ([], 1)


@pytest.mark.parametrize("name", ["day.csv", "sorted.csv"])
def test_an_edited_row_is_known_although_it_has_moved(firm, next_day, name):
    firm.send([newt(), modi(400)])
    firm.send([modi(300)], name="pm.csv")
    assert (firm.send([newt("B"), newt(), modi(400, "2.36=1992")], name=name), firm.held()) == (["NEWT"], 1)


def test_a_mended_daily_update_is_not_held_for_a_correction_of_an_earlier_day(firm, next_day):
    firm.send([loan("NEWT", "L", 2), loan("COLU", "L", 3, "2.76=3600000 2.77=EU")])
    correct(firm, "L", "2.11=2000")
    assert firm.send([loan("NEWT", "L", 2), loan("COLU", "L", 3, "2.76=3600000 2.11=2000")]) == ["COLU 3600000"]


@pytest.mark.parametrize(
    ("rows", "name", "key", "remedy"),
    [
        ([newt(), forward("TERM", "A", 2)], "A", "2.45", "--revive"),
        ([loan("NEWT", "L", 2), loan("ETRM", "L", 2)], "L", "2.15", "new UTI"),
    ],
)
def test_correct_refuses_to_blank_a_termination(firm, next_day, rows, name, key, remedy):
    firm.send(rows)
    assert firm.run("correct", uti(name), f"--set={key}=") == 2
    assert remedy in said(firm)


def test_correct_refuses_to_blank_a_market_value(firm, next_day):
    firm.send([loan("NEWT", "L", 2)])
    assert firm.run("correct", uti("L"), "--set=2.57=") == 2
    assert "leaves the last one in force" in said(firm)


def test_a_withdrawn_event_is_asked_about_once_even_if_its_newt_came_back_by_itself(firm, next_day):
    firm.send([newt("A", BAD), modi(200)])
    firm.run("withdraw", uti("A"), "--reason", "Bad export")
    firm.send([newt()], name="newt.csv")
    assert (firm.send([newt(), modi(200)]), firm.held()) == ([], 1)
    firm.run("withdraw", uti("A"), "--reason", "Never agreed")
    assert (firm.send([newt(), modi(200), newt("B")]), firm.held()) == (["NEWT"], 0)


def test_another_deal_under_the_uti_of_a_held_one_does_not_close_it(firm, next_day):
    firm.send([newt("A", BAD)])
    firm.send([newt("A", "2.42=2026-03-02T09:45:00Z 2.55=5000")], name="desk2.csv")
    assert firm.held() == 1


@pytest.mark.parametrize("withdrawn", [False, True])
@pytest.mark.parametrize("cell", ["#N/A", ""])
def test_two_tables_ends_without_a_uti_are_not_taken_for_one(firm, next_day, cell, withdrawn):
    end = loan("ETRM", "L", 2, f"2.1={cell}")
    firm.send([end, loan("NEWT", "L", 2)], name="morning.csv")
    if withdrawn:
        firm.run("withdraw", "1", "--reason", "Not ours")
    firm.send([loan("NEWT", "M", 2), end], name="afternoon.csv")
    assert firm.held() == 2 - withdrawn
    firm.send([loan("NEWT", "M", 2), end, loan("NEWT", "N", 2)], name="evening.csv")
    assert firm.held() == 2 - withdrawn


def test_collateral_for_another_net_exposure_does_not_close_a_held_one(firm, next_day):
    firm.send([loan("COLU", "L", 2, "2.1= 2.73=true 2.74=2026-03-02 2.77=EU")], name="desk1.csv")
    other = loan("COLU", "L", 2, "2.1= 2.73=true 2.74=2026-03-02 2.11=2000 2.76=500")
    assert (firm.send([other], name="desk2.csv"), firm.held()) == (["COLU 500"], 1)


@pytest.mark.parametrize(
    "rows",
    [[forward("CORR", "A", 2, "2.44=2027-03-03")], [forward("TERM", "A", 3), forward("REVI", "A", 3)]],
    ids=["CORR", "REVI"],
)
def test_the_firms_own_restatement_does_not_undo_a_correction_in_passing(firm, next_day, rows):
    firm.send([newt()])
    correct(firm, "A", "2.55=105000")
    assert len(firm.send(rows, name="desk.csv")) == len(rows) - 1
    assert "would undo that correction" in said(firm)
    mended = [*rows[:-1], rows[-1] | {"2.55": "105000"}]
    assert (len(firm.send(mended, name="desk.csv")), firm.held()) == (1, 0)


def test_a_correction_can_be_undone_on_purpose(firm, next_day):
    firm.send([newt()])
    correct(firm, "A", "2.55=105000")
    assert firm.send([forward("CORR", "A", 2)], name="back.csv") == ["CORR 100000"]
    assert correct(firm, "A", "2.55=105000", "2.36=1992") == ["CORR 105000"]


def test_a_deal_that_was_repaired_under_another_uti_does_not_go_under_its_first_too(firm, next_day):
    firm.send([newt("A", BAD), newt("B", "2.55=5")])
    Path(fix := firm.failed()).write_text(Path(fix).read_text().replace("XXY", "EUR").replace(uti("A"), uti("Z")))
    assert firm.give(fix) == ["NEWT"]
    assert (firm.send([newt(), newt("B", "2.55=5")], name="copy.csv"), firm.held()) == ([], 1)


def mended_export(firm):
    Path(fix := firm.failed()).write_text(Path(fix).read_text().replace("XXY", "EUR"))
    return fix


def test_an_old_repair_table_does_not_replace_a_row_that_has_changed_since(firm, next_day):
    firm.send([newt(), modi(200, BAD)])
    fix = mended_export(firm)
    firm.send([newt(), modi(300, BAD)])
    assert [firm.give(fix), firm.give(fix)] == [[], []]
    assert "has taken this row's place, with another 2.55" in said(firm)
    assert firm.held() == 2


def test_an_old_repair_table_still_mends_a_row_that_has_only_come_again(firm, next_day):
    firm.send([newt(), modi(200, BAD)])
    fix = mended_export(firm)
    firm.send([newt(), modi(200, BAD), newt("B")])
    assert (firm.give(fix), firm.held()) == (["MODI 200"], 0)


def test_an_old_repair_table_closes_no_line_that_has_come_since(firm, next_day):
    first = loan("COLU", "L", 2, "2.76=3600000 2.77=XXY")
    firm.send([loan("NEWT", "L", 2), first])
    fix = mended_export(firm)
    firm.send([loan("NEWT", "L", 2), first, loan("COLU", "L", 2, "2.76=3700000")])
    firm.give(fix)
    firm.run("rejected", "--out", "left.csv")
    assert "3700000" in Path("left.csv").read_text()


@pytest.mark.parametrize(("key", "slip"), [("2.3", ""), ("2.98", ""), ("1.11", f"{BANK[:-1]}0")])
def test_a_mended_line_does_not_wipe_out_the_one_that_went_alone(firm, next_day, key, slip):
    second = loan("COLU", "L", 2, "2.76=500000 2.77=USD")
    assert len(firm.send([loan("NEWT", "L", 2), loan("COLU", "L", 2, "2.76=3000000"), second | {key: slip}])) == 2
    with Path(firm.failed()).open(encoding="utf-8-sig") as file:
        [links] = [{name: cell for name, cell in row.items() if name[0] == "#"} for row in csv.DictReader(file)]
    assert firm.send([second | links], name="fix.csv") == []
    assert "put both in this row" in said(firm)
    whole = loan("COLU", "L", 2, "2.75=CASH|CASH 2.76=3000000|500000 2.77=EUR|USD 2.89=2|2")
    assert (firm.send([whole | links], name="fix.csv"), firm.held()) == (["COLU 3000000|500000"], 0)


def test_the_first_wrong_value_is_known_after_a_second_correction(firm):
    firm.today = day(5)
    firm.send([newt()])
    correct(firm, "A", "2.55=105000")
    firm.send([forward("MODI", "A", 3, "2.44=2027-03-03 2.55=105000")], name="3.csv")
    assert correct(firm, "A", "2.55=106000") == ["CORR 106000"] * 2
    assert firm.send([forward("MODI", "A", 4, "2.44=2027-03-04")], name="4.csv") == []
    assert "would undo that correction" in said(firm)


@pytest.mark.parametrize("name", ["day.csv", "wednesday.csv"])
def test_an_event_that_was_withdrawn_for_being_early_is_asked_about_on_its_day(firm, name):
    early = forward("MODI", "A", 4, "2.55=200")
    firm.send([newt(), early])
    firm.run("withdraw", uti("A"), "--reason", "Too early")
    firm.today = day(5)
    assert (firm.send([early, newt("B")], name=name), firm.held()) == (["NEWT"], 1)
    assert (firm.give(firm.failed(), "--again"), firm.held()) == (["MODI 200"], 0)


def test_an_end_that_was_repaired_to_another_trade_is_asked_about_when_it_comes_for_real(firm, sshd, next_day):
    repository = Repository(sshd)
    firm.send([newt(), newt("B", "2.55=5")], name="new.csv")
    repository.take_files()
    firm.send([forward("TERM", "A", 2)])
    repository.rejects_next_report = True
    repository.take_files()
    repository.reply_to_all()
    firm.run("feedback")
    Path(fix := firm.failed()).write_text(Path(fix).read_text().replace(uti("A"), uti("B")))
    assert firm.give(fix) == ["TERM"]
    assert (firm.send([forward("TERM", "A", 2), newt("C")], name="later.csv"), firm.held()) == (["NEWT"], 1)
    assert (firm.give(firm.failed(), "--again"), firm.held()) == (["TERM"], 0)


def test_a_valuation_that_is_put_back_to_its_earlier_time_is_said_to_be_overruled(firm, next_day):
    first, second = valu(5), valu(6, "2.23=2026-03-02T18:00:00Z")
    firm.send([newt()], name="new.csv")
    assert [firm.send([row]) for row in (first, second, first)] == [["VALU 5"], ["VALU 6"], []]
    assert "or overruled. To undo that, use `submit correct`." in said(firm)


@pytest.mark.parametrize("first", ["2.55=1OO", f"2.55=100000 {BAD}"], ids=["unreadable", "edited too"])
def test_what_only_a_repair_says_is_not_lost_behind_the_next_modi(firm, first):
    firm.today = day(5)
    firm.send([newt(), forward("MODI", "A", 3, first), forward("MODI", "A", 4, "2.44=2027-03-03")])
    assert firm.send([forward("MODI", "A", 3, "2.55=200"), forward("MODI", "A", 4, "2.44=2027-03-03")]) == []
    assert f"--set 2.55=200 --from {day(4)}" in said(firm)


def test_to_undo_a_correction_leaves_the_days_before_it_alone(firm, next_day):
    firm.send([newt(), forward("MODI", "A", 3, "2.55=200")])
    assert correct(firm, "A", "2.55=100000") == ["CORR 100000"]
    assert correct(firm, "A", "2.55=200") == ["CORR 200"]


def test_a_modi_that_failed_for_want_of_its_newt_goes_once_that_has_come(firm, sshd, next_day):
    repository, change = Repository(sshd), forward("MODI", "A", 3, "2.55=200")
    firm.send([change], name="tuesday.csv")
    repository.rejects_next_report = True
    repository.take_files()
    repository.reply_to_all()
    firm.run("feedback")
    firm.send([newt()], name="monday.csv")
    repository.take_files()
    repository.reply_to_all()
    firm.run("feedback")
    assert (firm.send([change], name="tuesday.csv"), firm.held()) == (["MODI 200"], 0)


def test_an_end_follows_a_revival_that_is_dated_before_it_is_sent(firm):
    end = forward("TERM", "A", 3)
    firm.today = day(4)
    firm.send([newt(), end])
    firm.today = day(6)
    assert firm.send([forward("REVI", "A", 5), end], name="later.csv") == ["REVI", "TERM"]


def test_a_later_modi_from_an_unmended_source_does_not_undo_a_repair(firm):
    firm.send([newt(more=f"2.44=2027-01-04 {BAD}")])
    assert firm.send([newt(more="2.44=2027-01-05")], name="fix.csv") == ["NEWT"]
    assert (firm.send([modi(200, "2.44=2027-01-04")], name="next.csv"), firm.held()) == ([], 1)
    assert (firm.send([modi(200, "2.44=2027-01-05")], name="next.csv"), firm.held()) == (["MODI 200"], 0)
