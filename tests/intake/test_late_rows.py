"""A row that is older than what the ledger has neither overwrites that, nor goes without effect."""

import shlex
from pathlib import Path

import pytest

from tests.book.provider import BANK, FIRM, uti
from tests.book.rows import cells, emir_margin, forward, loan, sftr_margin
from tests.intake.firm import BAD, modi, newt, valu
from tests.support.repository import Repository

pytestmark = pytest.mark.usefixtures("next_day")
in_any_batches = pytest.mark.usefixtures("any_batches")


def at(hour, key="1.1"):
    return f"{key}=2026-03-02T{hour}:00:00Z"


def margin(posted, hour):
    return emir_margin(2, posted) | {"3.7": f"2026-03-02T{hour}:00:00Z"}


def colu(amount, hour):
    return loan("COLU", "L", 2, f"2.76={amount} {at(hour)}")


@in_any_batches
@pytest.mark.parametrize(
    ("opening", "rows", "due"),
    [
        ([newt()], [modi(400, at(18)), modi(300, at(16)), modi(200, at(10))], ["MODI 200", "MODI 300", "MODI 400"]),
        ([], [margin(900, 18), margin(700, 16), margin(500, 11)], ["MARU 500", "MARU 700", "MARU 900"]),
        ([loan("NEWT", "L", 2)], [colu(9, 18), colu(7, 16), colu(5, 11)], ["COLU 5", "COLU 7", "COLU 9"]),
    ],
    ids=["terms", "margin", "collateral"],
)
def test_a_table_that_grows_at_the_top_leaves_in_the_order_of_its_times(firm, opening, rows, due):
    if opening:
        firm.send(opening, name="new.csv")
    assert firm.send(rows[1:]) == due[:2]
    assert (firm.send(rows[1:], name="copy.csv"), firm.held()) == ([], 0)
    assert firm.send(rows) == due[2:]


@in_any_batches
@pytest.mark.parametrize(("today", "fraction"), [("2026-03-06", ""), ("2026-03-03", ".250")], ids=["stale", "too fine"])
def test_timestamps_that_cannot_be_sent_still_give_the_order(firm, today, fraction):
    firm.today = today
    rows = [modi(hour * 10, f"1.1=2026-03-02T{hour}:00:00{fraction}Z") for hour in (16, 12, 10)]
    assert firm.send([newt(), *rows[:2]]) == ["NEWT", "MODI 120", "MODI 160"]
    assert (firm.send(rows[2:], name="morning.csv"), firm.held()) == ([], 1)


def test_a_timestamp_that_was_filled_in_puts_nothing_in_order(firm):
    firm.send([newt(), modi(200)])
    assert firm.send([modi(300, at(10))], name="next.csv") == ["MODI 300"]


def test_a_row_with_an_earlier_time_than_a_report_that_has_left_is_held(firm):
    firm.send([margin(700, 18)], name="evening.csv")
    assert firm.send([margin(550, 11)], name="morning.csv") == []
    assert "SUBMIT-OVERTAKEN" in firm.outcome.out + firm.outcome.err
    firm.run("daemon", "--once")
    assert firm.held() == 1
    assert firm.give(firm.failed(), "--waive", "SUBMIT-OVERTAKEN") == ["MARU 550"]


@pytest.mark.parametrize("action", ["VALU", "CORR"])
def test_a_valuation_that_the_repository_would_pass_over_is_held(firm, action):
    firm.send([newt(), valu(9, at(18, "2.23"))])
    row = forward(action, "A", 2, f"2.21=5 2.22=EUR 2.24=MTMA {at(17, '2.23')}")
    assert (firm.send([row], name="mended.csv"), firm.send([row], name="again.csv"), firm.held()) == ([], [], 1)
    assert firm.send([row | cells(at(18, "2.23"))], name="sure.csv")
    assert (firm.reports[0].get("2.21"), firm.held()) == (5, 0)


def test_correct_refuses_a_valuation_timestamp_that_would_be_passed_over(firm):
    firm.send([newt(), valu(9)])
    assert firm.run("correct", uti("A"), "--set", "2.21=5", "--set", at(16, "2.23")) == 2
    assert "keeps the valuation with the later timestamp" in " ".join(firm.outcome.err.split())


def test_the_book_has_the_valuation_that_was_made_last(firm):
    firm.send([newt(), valu(9000, at(18, "2.23"))])
    assert firm.send([valu(5200)], "--waive", "SUBMIT-OUTDATED", name="late.csv") == ["VALU 5200"]
    firm.run("book", "--out", "book.csv")
    assert ",9000," in Path("book.csv").read_text()


def test_a_termination_is_no_duplicate_once_a_later_day_has_revived_the_trade(firm):
    firm.send([newt(), newt("B")], name="new.csv")
    ends = [forward("TERM", name, 2) for name in "AB"]
    firm.send(ends)
    firm.run("correct", uti("A"), "--revive", "--out", "fix.csv")
    assert firm.give("fix.csv") == ["REVI"]
    assert (firm.send(ends), firm.held()) == ([], 1)
    assert (firm.send(ends[:1], "--again", name="sure.csv"), firm.held()) == (["TERM"], 0)


@in_any_batches
def test_cancelled_margin_can_be_reported_anew(firm):
    record = [sftr_margin("NEWT", 2, 5000), sftr_margin("MARU", 3, 5100)]
    error = {key: cell for key, cell in sftr_margin("EROR", 2, 0).items() if key not in ("3.2", "3.8", "3.9")}
    assert firm.send([*record, error]) == ["NEWT", "MARU", "EROR"]
    assert (firm.send([*record, error], name="copy.csv"), firm.held()) == ([], 0)
    assert (firm.send(record, name="anew.csv"), firm.held()) == ([], 2)
    assert (firm.send(record, "--again", name="anew.csv"), firm.held()) == (["NEWT", "MARU"], 0)
    firm.run("book", "--message", "sftr-margin", "--out", "book.csv")
    assert ",5100," in Path("book.csv").read_text()


@pytest.mark.parametrize("own", ["2.152=ETRM", f"2.73=UWIN 2.74=12 2.75=EUR 2.76=2026-03-04 2.77={FIRM} 2.78={BANK}"])
def test_an_amendment_does_not_close_a_failed_event_of_another_kind(firm, own):
    firm.send([newt(), modi(600, f"{own} {BAD}")])
    assert (firm.send([modi(600, "2.114=1.09")], name="amended.csv"), firm.held()) == (["MODI 600"], 1)


@pytest.mark.parametrize("name", ["morning.csv", "morning, mended.csv"])
def test_the_mornings_row_is_held_if_it_is_edited_after_the_evenings(firm, name):
    firm.send([newt(), newt("B")], name="new.csv")
    other = forward("MODI", "B", 2, "2.55=200")
    firm.send([modi(200), other], name="morning.csv")
    firm.send([modi(300)], name="evening.csv")
    for _ in range(2):
        assert (firm.send([modi(210), other], name=name), firm.held()) == ([], 1)
    assert (firm.send([modi(210)], "--again", name="sure.csv"), firm.held()) == (["MODI 210"], 0)


def test_a_later_time_shows_that_a_row_in_an_old_place_is_a_new_event(firm):
    firm.send([newt()], name="new.csv")
    firm.send([modi(200, at(10))])
    firm.send([modi(300, at(12))], name="noon.csv")
    assert firm.send([modi(400, at(16))]) == ["MODI 400"]


@pytest.mark.parametrize("later", [["--set", "2.21=7"], ["--error", "--revive"]], ids=["correction", "revival"])
def test_a_late_change_that_a_later_report_would_hide_waits_until_that_is_corrected(firm, later):
    firm.send([newt(), forward("VALU", "A", 3, "2.21=5")])
    for asked in [later] if "--set" in later else [[one] for one in later]:
        firm.run("correct", uti("A"), *asked, "--out", "fix.csv")
        assert firm.give("fix.csv")
    assert firm.send([modi(200)], name="late.csv") == []
    said = " ".join((firm.outcome.out + firm.outcome.err).split())
    assert firm.run(*shlex.split(said.split("Run `submit ")[1].split("`")[0])) == 0
    assert (firm.give("fix.csv"), firm.held()) == (["MODI 200", "CORR 200"], 0)


def test_a_late_change_goes_if_the_firm_has_changed_that_field_since(firm):
    firm.send([newt(), forward("MODI", "A", 3, "2.55=300")])
    assert firm.send([modi(200)], name="late.csv") == ["MODI 200"]


def test_a_correction_of_the_terms_does_not_close_a_failed_one_of_the_valuation(firm):
    valued = f"2.21=900 2.22=EUR 2.24=MTMA {at(17, '2.23')}"
    firm.send([newt(), valu(100), forward("CORR", "A", 2, f"{valued} {BAD}")])
    assert (firm.send([forward("CORR", "A", 2, "2.55=7")], name="own.csv"), firm.held()) == (["CORR 7"], 1)


@pytest.mark.parametrize("mistyped", ["", uti("A").replace("FIRM", " FIRM")], ids=["blank", "with a space"])
def test_another_trades_end_does_not_close_one_that_is_held_for_its_uti(firm, mistyped):
    firm.send([newt(), newt("B")], name="new.csv")
    firm.send([forward("TERM", "A", 2) | {"2.1": mistyped}])
    assert (firm.send([forward("TERM", "B", 2)]), firm.held()) == (["TERM"], 1)
    assert (firm.send([forward("TERM", "A", 2)]), firm.held()) == (["TERM"], int(not mistyped))


@in_any_batches
def test_an_sft_is_not_reported_a_second_time_with_another_counterparty(firm):
    wrong, right = loan("NEWT", "L", 2), loan("NEWT", "L", 2, "1.11=9845000BEECHMOTOR084")
    assert (firm.send([wrong, right]), firm.send([right]), firm.held()) == (["NEWT"], [], 1)
    assert firm.run("correct", uti("L"), "--error", "--party", BANK, "--out", "fix.csv") == 0
    assert firm.give("fix.csv") == ["EROR"]
    assert (firm.send([right]), firm.held()) == (["NEWT"], 0)


def test_the_next_days_unchanged_figure_does_not_close_one_that_is_held_for_its_date(firm):
    firm.send([sftr_margin("NEWT", 2, 700)], name="new.csv")
    assert firm.send([sftr_margin("MARU", 2, 750) | {"3.2": "02/03/26"}]) == []
    assert (firm.send([sftr_margin("MARU", 3, 750)]), firm.held()) == (["MARU"], 1)
    assert (firm.send([sftr_margin("MARU", 2, 750)], "--waive", "SUBMIT-OVERTAKEN"), firm.held()) == (["MARU"], 0)


@pytest.mark.parametrize(
    ("name", "rows", "due"),
    [("day.csv", [forward("VALU", "A", 3, "2.21=200")], []), ("mended.csv", [], []), (None, [], ["VALU 20000"])],
    ids=["mended", "deleted", "left alone"],
)
def test_a_row_dated_tomorrow_goes_tomorrow_only_if_its_table_still_has_it(firm, name, rows, due):
    firm.send([newt(), forward("VALU", "A", 4, "2.21=20000")])
    if name:
        assert len(firm.send([newt(), *rows], name=name)) == len(rows)
        assert "will not go by itself" in " ".join((firm.outcome.out + firm.outcome.err).split())
    firm.today = "2026-03-04"
    assert (firm.drop([newt()] if name else [newt(), forward("VALU", "A", 4, "2.21=20000")]), firm.held()) == (
        due,
        1 - len(due),
    )


def test_a_lost_termination_does_not_go_again_after_its_revival_was_withdrawn(firm, sshd):
    repository = Repository(sshd)
    firm.send([newt()])
    repository.take_files()
    firm.send([forward("TERM", "A", 2)], name="end.csv")
    repository.loses_next_file = repository.rejects_next_report = True
    repository.take_files()
    firm.send([forward("REVI", "A", 3)], name="revival.csv")
    repository.take_files()
    repository.reply_to_all()
    firm.run("feedback")
    assert firm.run("withdraw", "3", "--reason", "It is open") == 0
    firm.run("settle", *repository.lost, "--lost", "--reason", "It never came")
    assert (firm.drop([newt()]), firm.held()) == ([], 1)


@pytest.mark.parametrize("rows", [[newt("B"), newt()], [forward("VALU", "A", 3, "2.21=200")]], ids=["moved", "alone"])
def test_nor_does_it_go_if_the_mended_table_has_another_name_and_order(firm, rows):
    firm.send([newt(), forward("VALU", "A", 4, "2.21=20000")])
    assert len(firm.send(rows, name="mended.csv")) == 1
    firm.today = "2026-03-04"
    assert (firm.drop(rows), firm.held()) == ([], 1)


@pytest.mark.parametrize("action", ["MARU", "CORR"])
def test_yesterdays_sftr_margin_does_not_replace_todays(firm, action):
    firm.send([sftr_margin("NEWT", 2, 100), sftr_margin("MARU", 3, 120)])
    assert (firm.send([sftr_margin(action, 2, 115)], name="late.csv"), firm.held()) == ([], 1)
    firm.run("rejected")
    assert "SUBMIT-OVERTAKEN" in firm.outcome.out


@in_any_batches
def test_a_table_with_no_times_that_grows_at_the_top_sends_no_old_row_again(firm):
    firm.send([newt()], name="new.csv")
    firm.send([modi(200)])
    for due in (["MODI 300"], []):
        assert (firm.send([modi(300), modi(200)]), firm.held()) == (due, 1)


@pytest.mark.parametrize(
    ("failed", "earlier"),
    [(valu(300, f"2.22=EUX {at(18, '2.23')}"), valu(200)), (modi(300, f"{BAD} {at(18)}"), modi(200, at(12)))],
    ids=["valuation", "terms"],
)
def test_an_earlier_row_does_not_close_a_later_one_that_has_failed(firm, failed, earlier):
    firm.send([newt(), failed])
    assert (len(firm.send([earlier], name="noon.csv")), firm.held()) == (1, 1)


def test_an_edit_of_the_mornings_row_does_not_close_the_evenings_that_has_failed(firm):
    firm.send([newt(), modi(400)])
    firm.send([modi(300, BAD)], name="evening.csv")
    assert (firm.send([newt(), modi(400, "2.36=1992")]), firm.held()) == (["MODI 400"], 1)


def test_a_row_mended_to_an_earlier_time_is_held_while_its_wrong_version_waits(firm):
    firm.send([newt()], name="new.csv")
    firm.send([margin(9000, 17)])
    assert (firm.send([margin(900, 16)]), firm.outcome.status) == ([], 1)
    assert "SUBMIT-OUTDATED" in firm.outcome.out


def test_correct_refuses_to_blank_a_valuation_since_that_would_change_nothing(firm):
    firm.send([newt(), valu(9)])
    assert firm.run("correct", uti("A"), *(f"--set=2.{number}=" for number in range(21, 25))) == 2
    assert "leaves the last one in force" in " ".join(firm.outcome.err.split())


def test_a_modi_of_another_table_that_changes_more_than_the_fault_closes_nothing(firm):
    firm.send([newt(), modi(200, BAD)])
    assert (firm.send([modi(300)], name="evening.csv"), firm.held()) == (["MODI 300"], 1)


def test_a_modi_of_another_table_that_changes_only_the_fault_is_its_repair(firm):
    firm.send([newt(), modi(200, BAD)])
    assert (firm.send([modi(200)], name="evening.csv"), firm.held()) == (["MODI 200"], 0)


@pytest.mark.parametrize(("above", "sent"), [(modi(200), "MODI 200"), (valu(5), "VALU 5")])
def test_a_newt_below_its_trades_later_event_goes_first(firm, above, sent):
    assert firm.send([above, newt()]) == ["NEWT", sent]
