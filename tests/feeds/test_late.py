"""An export that comes after a later day's, because it was missed or has been mended."""

import pytest

from submit import SubmitError
from tests.feeds.night import MON, THU, TUE, WED, forward, morning_after, resized, theirs
from tests.recipes.desk import SAWMILL

ONE, SHORT = forward(1), forward(2, end_date=str(WED))
BROKEN = {"buy_currency": "XXY"}


def ended(reason):
    return SHORT | {"ended_on": str(TUE), "end_reason": reason}


@pytest.mark.parametrize(("reason", "due"), [("terminated", "TERM/ETRM 2 Tue"), ("error", "EROR 2 Thu")])
def test_a_missed_night_ends_a_deal_that_seemed_to_have_matured(mill, reason, due):
    mill.night(MON, ONE, SHORT)
    mill.night(WED, ONE)
    assert mill.night(TUE, ONE, ended(reason)) == ["VALU 1 Tue", due]
    assert (mill.night(THU, ONE), mill.questions, mill.alarms("snapshot")) == (["VALU 1 Thu"], [], [])


def test_a_missed_night_cancels_a_deal_that_was_answered_as_terminated(mill):
    mill.night(MON, ONE, forward(2))
    mill.night(WED, ONE)
    mill.say("terminated", "2", on=WED)
    assert mill.night(TUE, ONE, forward(2, ended_on=str(TUE), end_reason="error")) == ["VALU 1 Tue", "EROR 2 Thu"]


@pytest.fixture
def asked(mill):
    mill.night(MON, ONE, SHORT)
    mill.night(TUE, ONE, SHORT | BROKEN)
    mill.night(WED, ONE)
    assert mill.questions == [("2", "gone")]
    return mill


@pytest.mark.parametrize(("row", "due"), [(ended("terminated"), "TERM/ETRM 2 Tue"), (SHORT, "VALU 2 Tue")])
def test_a_mended_export_settles_a_deal_whose_last_row_had_an_error(asked, row, due):
    assert (asked.night(TUE, ONE, row), asked.questions) == ([due], [])
    assert (asked.night(THU, ONE), asked.questions) == (["VALU 1 Thu"], [])


def test_a_person_says_that_such_a_deal_matured(asked):
    assert (asked.say("as-reported", "2"), asked.questions) == ([], [])
    assert (asked.night(THU, ONE), asked.questions) == (["VALU 1 Thu"], [])


def test_a_mended_export_reports_a_short_deal_whose_only_row_had_an_error(mill):
    overnight = forward(2, TUE, end_date=str(WED))
    mill.night(MON, ONE)
    mill.night(TUE, ONE, overnight | BROKEN)
    mill.night(WED, ONE)
    assert (mill.night(TUE, ONE, overnight), mill.questions) == (["NEWT/TRAD 2 Tue"], [])


@pytest.mark.parametrize("matures", [False, True])
def test_a_newt_that_went_with_a_later_days_terms_is_corrected_and_the_change_keeps_its_day(mill, matures):
    first = forward(3, TUE, **{"end_date": str(THU)} if matures else {})
    mill.night(MON, ONE)
    mill.night(WED, ONE, resized(first, 600))
    mill.night(TUE, ONE, first)
    assert (mill.result.exit_status, mill.questions) == (1, [("3", "changed")])
    mill.night(THU, ONE, *[resized(first, 600)] * (not matures))
    assert mill.say("corrected", "3") == ["CORR 3 Tue"]
    assert (mill.say("unwound", "3"), mill.reports[0].get("2.55")) == (["MODI/ETRM 3 Wed"], 600)
    assert (mill.questions, mill.alarms("snapshot")) == ([], [])


def test_a_change_that_only_a_missed_night_shows_goes_and_is_changed_back_unless_it_was_a_slip(mill):
    two = forward(2)
    mill.night(MON, ONE, two)
    mill.night(WED, ONE, two)
    mill.night(TUE, resized(ONE, 600), resized(two, 600))
    assert (mill.say("as-reported", "2"), mill.questions) == ([], [("1", "changed")])
    assert [mill.say("amended", "1"), mill.say("amended", "1")] == [["MODI/TRAD 1 Tue"], ["MODI/TRAD 1 Wed"]]
    assert (mill.night(THU, ONE, two), mill.questions) == (["VALU 1 Thu", "VALU 2 Thu"], [])


def test_terms_that_a_later_event_has_followed_are_an_alarm_until_they_are_corrected(mill):
    mill.night(MON, ONE)
    mill.night(WED, resized(ONE, 600))
    mill.say("unwound", "1", on=WED)
    mill.night(TUE, resized(ONE, 800))
    [finding] = [one for one in mill.result.findings if one.code == "SNAPSHOT-LATE"]
    assert (mill.result.exit_status, "submit correct 1 --set 2.55=" in finding.message) == (1, True)
    assert [alarm.id for alarm in mill.alarms("snapshot")] == [f"snapshot:mill:{TUE}:partial"]

    values = [word for word in finding.message.split() if "=" in word]
    mill.client.correct(["1"], assignments=values, start=TUE, until=TUE, out=mill.folder / "fix.csv", on_findings=len)
    mill.client.submit(mill.folder / "fix.csv")
    assert mill.sent() == ["CORR 1 Tue"]
    mill.night(TUE, resized(ONE, 800))
    assert (mill.alarms("snapshot"), mill.night(THU, resized(ONE, 600)), mill.questions) == ([], ["VALU 1 Thu"], [])


def test_a_missed_night_that_lists_a_deal_on_the_day_that_it_was_said_to_have_ended_is_an_alarm(mill):
    mill.night(MON, ONE, forward(2))
    mill.night(WED, ONE)
    mill.say("terminated", "2", on=TUE)
    mill.night(TUE, ONE, forward(2))
    assert [alarm.id for alarm in mill.alarms("snapshot")] == [f"snapshot:mill:{TUE}:partial"]


@pytest.mark.parametrize(
    ("shown", "choice", "due"),
    [([resized(ONE, 600)], "unwound", "MODI/ETRM 1 Tue"), ([], "terminated", "TERM/ETRM 1 Tue")],
    ids=["changed", "gone"],
)
def test_a_question_keeps_its_day_if_the_export_that_undid_it_is_mended(mill, shown, choice, due):
    mill.night(MON, ONE, SHORT)
    mill.night(TUE, *shown, SHORT)
    mill.night(WED, ONE, SHORT)
    assert (mill.questions, "SNAPSHOT-UNDONE" in [one.code for one in mill.result.findings]) == ([], bool(shown))
    mill.night(WED, ONE, SHORT, forward(3, WED))
    assert mill.questions == []
    mill.night(WED, *shown, SHORT, forward(3, WED))
    assert (mill.say(choice, "1"), mill.questions) == ([due], [])


def test_a_change_that_is_asked_about_already_is_no_contradiction(mill):
    mill.night(MON, ONE)
    mill.night(WED, resized(ONE, 600))
    mill.night(TUE, resized(ONE, 600))
    assert (mill.questions, mill.alarms("snapshot")) == ([("1", "changed")], [])
    assert (mill.say("unwound", "1"), mill.questions) == (["MODI/ETRM 1 Tue"], [])


def test_an_answer_needs_no_day_once_the_missed_night_has_come(mill):
    mill.night(MON, ONE)
    mill.night(WED, resized(ONE, 600))
    mill.night(TUE, ONE)
    assert mill.say("unwound", "1") == ["MODI/ETRM 1 Wed"]


@pytest.mark.parametrize("later", [[], [WED]], ids=["at once", "a day later"])
@pytest.mark.parametrize(("choice", "due"), [("error", ["EROR"]), ("as-reported", [])])
def test_a_mended_export_drops_a_deal_that_was_made_and_ended_that_day(mill, later, choice, due):
    mill.night(MON, ONE)
    mill.night(TUE, ONE, forward(2, TUE, ended_on=str(TUE), end_reason="terminated"), forward(3, TUE) | BROKEN)
    for day in later:
        mill.night(day, ONE, forward(3, TUE))
    mill.night(TUE, ONE, forward(3, TUE))
    assert mill.questions == [("2", "gone")]
    assert [one.split()[0] for one in mill.say(choice, "2")] == due
    mill.night(THU, ONE, forward(3, TUE))
    assert mill.questions == []


@pytest.mark.parametrize(("choice", "due"), [("corrected", ["REVI 2 Wed", "TERM/NOVA 2 Tue"]), ("as-reported", [])])
def test_a_mended_reason_for_an_end_is_asked_about(mill, choice, due):
    mill.night(MON, ONE, forward(2))
    mill.night(TUE, ONE, forward(2, ended_on=str(TUE), end_reason="terminated"))
    novated = forward(2, ended_on=str(TUE), end_reason="novated")
    assert (mill.night(TUE, ONE, novated), mill.questions) == ([], [("2", "changed")])
    assert mill.say(choice, "2") == due
    assert (mill.night(WED, ONE, novated), mill.questions) == (["VALU 1 Wed"], [])


def test_a_first_days_valuation_that_is_mended_back_goes_again(mill):
    sent = [mill.night(MON, ONE | {"value": value}) for value in ("5", "9", "5")]
    assert (sent, mill.reports[0].get("2.21")) == ([["NEWT/TRAD 1 Mon"], ["VALU 1 Mon"], ["VALU 1 Mon"]], 5)


def test_a_faulty_row_that_cost_a_valuation_is_an_alarm_until_its_day_is_mended(mill):
    mill.night(MON, ONE)
    mill.night(TUE, ONE | BROKEN)
    mill.night(WED, ONE)
    assert [alarm.id for alarm in mill.alarms("snapshot")] == [f"snapshot:mill:{TUE}:partial"]
    assert (mill.night(TUE, ONE), mill.alarms("snapshot")) == (["VALU 1 Tue"], [])


def test_a_deal_that_was_left_out_for_a_night_is_still_owed_that_days_valuation(mill):
    mill.night(MON, ONE, forward(2))
    mill.night(TUE, ONE)
    assert (mill.night(WED, ONE, forward(2)), mill.questions) == (["VALU 1 Wed", "VALU 2 Wed"], [])
    assert len(mill.alarms("snapshot")) == 1
    assert (mill.night(TUE, ONE, forward(2)), mill.alarms("snapshot")) == (["VALU 2 Tue"], [])


def test_a_missed_night_values_a_deal_that_has_been_novated_since(mill):
    mill.night(MON, ONE | {"uti": theirs(1)})
    mill.night(WED, forward(1, WED, counterparty="BIRCH", uti=theirs(2)))
    mill.say("novated", "1", on=WED)
    mill.night(TUE, ONE | {"uti": theirs(1)})
    assert [(one.action, one.uti, one.event_date) for one in mill.reports] == [("VALU", theirs(1), TUE)]


def test_a_missed_night_with_a_counterparty_that_has_been_corrected_since_is_an_alarm_until_it_is_mended(mill):
    right = ONE | {"counterparty": "BIRCH", "uti": theirs(2)}
    mill.night(MON, ONE)
    mill.night(WED, right)
    mill.say("corrected", "1")
    assert (mill.night(TUE, ONE), "SNAPSHOT-LATE" in [one.code for one in mill.result.findings]) == ([], True)
    assert (mill.night(TUE, right), mill.alarms("snapshot")) == (["VALU 1 Tue"], [])


AWAITED = forward(2, counterparty="BIRCH")


def test_a_mended_export_gives_the_terms_of_a_deal_that_awaits_its_uti(mill):
    mill.night(MON, ONE | BROKEN, AWAITED)
    mill.night(TUE, ONE, resized(AWAITED, 600))
    mill.night(MON, ONE, resized(AWAITED, 600))
    assert (mill.say("uti", "2", uti=theirs(2)), mill.questions) == (["NEWT/TRAD 2 Mon", "VALU 2 Tue"], [])
    assert mill.reports[0].get("2.55") == 600


def test_a_deal_that_awaited_the_wrong_banks_uti_is_still_owed_those_days_valuations(mill):
    mill.night(MON, ONE, AWAITED)
    mill.night(TUE, ONE, AWAITED)
    mill.night(WED, ONE, forward(2))
    assert len(mill.alarms("snapshot")) == 2
    assert [mill.night(day, ONE, forward(2)) for day in (MON, TUE)] == [["VALU 2 Mon"], ["VALU 2 Tue"]]
    assert mill.alarms("snapshot") == []


def test_a_night_with_a_slip_in_a_counterparty_is_still_owed_its_valuation(mill):
    mill.night(MON, ONE)
    mill.night(TUE, ONE | {"counterparty": "BIRCH", "uti": theirs(1)})
    assert (mill.night(WED, ONE), mill.questions, len(mill.alarms("snapshot"))) == (["VALU 1 Wed"], [], 1)
    assert (mill.night(TUE, ONE), mill.alarms("snapshot")) == (["VALU 1 Tue"], [])


def test_a_deal_that_is_cancelled_while_it_awaits_its_uti_is_asked_about_no_more(mill):
    mill.night(MON, ONE, AWAITED)
    for day in (TUE, WED):
        mill.night(day, ONE, AWAITED | {"ended_on": str(TUE), "end_reason": "error"})
        assert mill.questions == []


@pytest.mark.parametrize("tuesday", [[forward(2, end_date=str(TUE))], []], ids=["matured", "terminated"])
def test_a_deal_that_turns_out_to_be_live_is_owed_the_days_on_which_it_seemed_over(mill, tuesday):
    mill.night(MON, ONE, *tuesday or [forward(2)])
    mill.night(TUE, ONE, *tuesday)
    if not tuesday:
        mill.say("terminated", "2")
    mill.night(WED, ONE, forward(2))
    mill.say("live", "2")
    assert len(mill.alarms("snapshot")) == 1
    assert mill.night(TUE, ONE, forward(2)) == ["VALU 2 Tue"]


@pytest.mark.parametrize("end", [{"end_date": str(MON)}, {"ended_on": str(MON), "end_reason": "terminated"}], ids=str)
def test_the_value_of_a_deal_that_ends_on_its_trade_date_can_be_mended(mill, end):
    mill.night(MON, ONE | end)
    assert (mill.night(MON, ONE | end | {"value": "7"}), mill.reports[0].get("2.21")) == (["VALU 1 Mon"], 7)


def test_a_new_deal_whose_first_rows_had_an_error_is_still_owed_those_days_valuations(mill):
    for day in (MON, TUE):
        mill.night(day, ONE, forward(2) | BROKEN)
    assert mill.night(WED, ONE, forward(2)) == ["VALU 1 Wed", "NEWT/TRAD 2 Mon", "VALU 2 Wed"]
    assert len(mill.alarms("snapshot")) == 2
    assert [mill.night(day, ONE, forward(2)) for day in (MON, TUE)] == [["VALU 2 Mon"], ["VALU 2 Tue"]]
    assert mill.alarms("snapshot") == []


def test_a_deal_that_turns_out_to_be_an_error_has_no_question_left(mill):
    mill.night(MON, ONE, forward(2))
    mill.night(TUE, ONE, resized(forward(2), 600))
    cancelled = resized(forward(2, ended_on=str(WED), end_reason="error"), 600)
    assert (mill.night(WED, ONE, cancelled), mill.questions) == (["VALU 1 Wed", "EROR 2 Thu"], [])


def test_a_deal_that_was_left_out_and_comes_back_with_other_terms_is_asked_about(mill):
    mill.night(MON, ONE, forward(2))
    mill.night(TUE, ONE)
    for euros in (600, 700):
        mill.night(WED, ONE, resized(forward(2), euros))
        assert mill.questions == [("2", "changed")]
    assert (mill.say("unwound", "2", on=WED), mill.reports[0].get("2.55")) == (["MODI/ETRM 2 Wed"], 700)


@pytest.mark.parametrize(("euros", "due"), [(700, ["Tue 700", "Wed 600"]), (1_000_000, ["Wed 600"])])
def test_a_late_mended_export_takes_the_place_of_the_one_that_raised_a_question(mill, euros, due):
    mill.night(MON, ONE, forward(2))
    mill.night(TUE, resized(ONE, 600), forward(2) | BROKEN)
    mill.night(WED, resized(ONE, 600), forward(2))
    mill.night(TUE, resized(ONE, euros), forward(2))
    sent = []
    while mill.questions:
        mill.say("unwound", "1")
        sent += [f"{one.event_date:%a} {one.get('2.55')}" for one in mill.reports]
    assert (sent, mill.alarms("snapshot")) == (due, [])


def test_a_late_export_does_not_end_a_deal_that_a_later_one_lists_while_its_question_is_open(mill):
    smaller = resized(ONE, 600)
    mill.night(MON, ONE)
    mill.night(TUE, smaller)
    mill.night(THU, smaller)
    mill.night(WED, smaller | {"ended_on": str(WED), "end_reason": "terminated"})
    assert (mill.say("unwound", "1"), len(mill.alarms("snapshot"))) == (["MODI/ETRM 1 Tue"], 1)


def test_a_late_export_that_gives_a_matured_deal_another_counterparty_is_an_alarm(mill):
    overnight = forward(2, TUE, end_date=str(WED), uti=theirs(2))
    mill.night(MON, ONE)
    mill.night(TUE, ONE | BROKEN, overnight)
    mill.night(WED, ONE)
    assert mill.night(TUE, ONE, overnight | {"counterparty": "BIRCH"}) == ["VALU 1 Tue"]
    assert len(mill.alarms("snapshot")) == 1


def test_no_answer_needs_a_day_once_the_missed_night_between_two_changes_has_come(mill):
    mill.night(MON, ONE)
    for day, euros in [(TUE, 800), (THU, 600), (WED, 700)]:
        mill.night(day, resized(ONE, euros))
    assert [mill.say("unwound", "1") for _ in range(3)] == [[f"MODI/ETRM 1 {day}"] for day in ("Tue", "Wed", "Thu")]


def test_a_missed_night_that_lacks_a_deal_which_has_matured_since_asks_where_it_went(mill):
    mill.night(MON, ONE, SHORT)
    mill.night(WED, ONE)
    mill.night(TUE, ONE)
    assert (mill.say("terminated", "2"), mill.alarms("snapshot")) == (["TERM/ETRM 2 Tue"], [])


def test_a_deal_that_awaits_its_uti_is_not_forgotten_if_a_mended_export_lacks_it(mill):
    mill.night(MON, ONE, AWAITED, AWAITED | {"deal_id": "3"})
    mill.night(MON, ONE | {"value": "7"})
    assert mill.questions == [("2", "gone"), ("3", "gone")]
    assert mill.say("error", "3") == []
    assert mill.night(TUE, ONE, AWAITED | {"uti": theirs(2)}) == ["VALU 1 Tue", "NEWT/TRAD 2 Mon", "VALU 2 Tue"]
    assert (mill.questions, len(mill.alarms("snapshot"))) == ([], 1)


@pytest.mark.parametrize("first", [[], [ONE | BROKEN, forward(2, value="400")]], ids=["missed", "mended"])
def test_a_late_export_values_a_deal_that_waits_to_be_revived(mill, first):
    mill.night(MON, ONE, forward(2))
    mill.night(TUE, ONE, forward(2, ended_on=str(TUE), end_reason="terminated"))
    mill.night(TUE, ONE, forward(2))
    if first:
        mill.night(WED, *first)
    mill.night(THU, ONE, forward(2))
    mill.night(WED, ONE, forward(2, value="444"))
    mill.say("live", "2")
    assert [one.get("2.21") for one in mill.reports if one.action == "VALU"] == [3, 444, 5]


def test_a_mended_export_that_takes_a_value_away_is_an_error(mill):
    mill.night(MON, ONE, forward(2))
    mill.night(TUE, ONE, forward(2, value="0"))
    mill.night(TUE, ONE, forward(2, value=""))
    assert (mill.result.exit_status, len(mill.alarms("snapshot"))) == (1, 1)


@pytest.mark.parametrize("last", [[], [forward(2, ended_on=str(THU), end_reason="terminated")]], ids=["gone", "ended"])
def test_a_deal_that_was_ended_too_early_is_still_asked_about_once_it_has_really_ended(mill, last):
    mill.night(MON, ONE, forward(2))
    mill.night(TUE, ONE, forward(2, ended_on=str(TUE), end_reason="terminated"))
    mill.night(WED, ONE, forward(2))
    mill.night(THU, ONE, *last)
    assert mill.questions == [("2", "back")]
    sent = mill.say("live", "2") + (mill.say("terminated", "2") if mill.questions else [])
    assert sent == ["REVI 2 Fri", "VALU 2 Wed", "TERM/ETRM 2 Thu"]


@pytest.mark.parametrize("answered", [WED, THU], ids=["before the change", "after it"])
def test_a_change_keeps_its_own_day_around_a_revival(mill, answered):
    mill.night(MON, ONE)
    mill.night(TUE, ONE | {"ended_on": str(TUE), "end_reason": "terminated"})
    mill.night(TUE, ONE)
    if answered == THU:
        mill.night(WED, resized(ONE, 600))
    mill.now = morning_after(WED)
    assert (mill.say("live", "1")[0], mill.reports[0].get("2.55")) == ("REVI 1 Thu", 1_000_000)
    mill.night(WED, resized(ONE, 600))
    assert mill.say("unwound", "1") == ["MODI/ETRM 1 Wed", "CORR 1 Thu"]
    assert (mill.night(THU, resized(ONE, 600)), mill.questions) == (["VALU 1 Thu"], [])


def test_a_deal_that_was_terminated_by_mistake_and_has_matured_is_told_how_to_be_put_right(mill):
    mill.night(MON, ONE, SHORT)
    mill.night(TUE, ONE, ended("terminated"))
    mill.night(TUE, ONE, SHORT)
    mill.night(THU, ONE)
    with pytest.raises(SubmitError, match=f"submit correct 2 --set 2.45={WED}"):
        mill.say("live", "2")


def test_a_side_whose_newt_was_rejected_still_has_the_valuation_of_the_day_of_a_change(mill):
    both = forward(1, counterparty="SAW")
    mill.night(MON, both)
    mill.answer("rejected", 1)
    assert mill.night(TUE, resized(both, 600)) == ["VALU 1 Tue"]
    assert sorted(mill.say("amended", "1")) == ["MODI/TRAD 1 Tue", "MODI/TRAD 1 Tue", "NEWT/TRAD 1 Mon", "VALU 1 Tue"]


def test_a_side_that_a_corrected_counterparty_brings_is_owed_its_past(mill):
    right = resized(forward(1, counterparty="SAW"), 600)
    mill.night(MON, ONE)
    mill.night(TUE, resized(ONE, 600))
    mill.say("unwound", "1")
    mill.night(WED, right)
    mill.say("corrected", "1")
    assert "SNAPSHOT-EARLIER" in [one.code for one in mill.result.findings]
    assert len(mill.alarms("snapshot")) == 3
    mill.night(TUE, right)
    assert (SAWMILL, -3) in [(one.get("1.4"), one.get("2.21")) for one in mill.reports]
    assert [alarm.id for alarm in mill.alarms("snapshot")] == [f"snapshot:mill:{day}:partial" for day in (MON, WED)]


def test_another_answer_in_a_mended_export_is_not_passed_over(mill):
    mill.night(MON, ONE)
    assert "MODI/TRAD 1 Tue" in mill.night(TUE, resized(ONE, 600) | {"answer": "amended"})
    assert mill.night(TUE, resized(ONE, 600) | {"answer": "corrected"}) == []
    assert ([one.code for one in mill.result.findings], len(mill.alarms("snapshot"))) == (["SNAPSHOT-ANSWER"], 1)


def test_a_standing_answer_does_not_terminate_a_deal_that_a_mended_export_takes_out(mill):
    mill.map('[total]\nline = "Rows: {rows}"\n[answers]\ngone = "terminated"\n')
    mill.night(MON, ONE, forward(4), trailer="Rows: 2")
    mill.night(TUE, ONE, forward(4), forward(2, TUE), forward(3, TUE), trailer="Rows: 4")
    assert mill.night(TUE, ONE, forward(3, TUE), trailer="Rows: 2") == ["TERM/ETRM 4 Tue"]
    assert mill.night(WED, ONE, forward(3, TUE), trailer="Rows: 2") == ["VALU 1 Wed", "VALU 3 Wed"]
    assert mill.questions == [("2", "gone")]


@pytest.mark.parametrize(("late", "day"), [([ONE, forward(2)], "Wed"), ([ONE], "Tue")], ids=["listed", "gone by then"])
def test_a_standing_answer_that_lacked_its_day_is_given_with_the_late_export(mill, late, day):
    mill.map('[total]\nline = "Rows: {rows}"\n[answers]\ngone = "terminated"\n')
    mill.night(MON, ONE, forward(2), trailer="Rows: 2")
    assert (mill.night(WED, ONE, trailer="Rows: 1"), mill.questions) == (["VALU 1 Wed"], [("2", "gone")])
    assert f"TERM/ETRM 2 {day}" in mill.night(TUE, *late, trailer=f"Rows: {len(late)}")
    assert mill.questions == []


def test_a_standing_answer_about_a_change_after_a_missed_night_is_given_with_the_late_export(mill):
    mill.night(MON, ONE)
    assert mill.night(WED, resized(ONE, 600) | {"answer": "unwound"}) == ["VALU 1 Wed"]
    assert (mill.night(TUE, ONE), mill.questions) == (["VALU 1 Tue", "MODI/ETRM 1 Wed"], [])
