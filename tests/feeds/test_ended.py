"""What an export shows of a deal counts after its end too, and after a leg of it has settled."""

import pytest

from submit.ledger.listing import lines_of
from tests.feeds.night import MON, THU, TUE, WED, forward, resized, theirs
from tests.recipes.test_products import FX_SWAP

ONE, TWO = forward(1), forward(2)


def ended(deal, day, reason="terminated"):
    return deal | {"ended_on": str(day), "end_reason": reason}


@pytest.mark.parametrize(("wrong", "right"), [(WED, TUE), (TUE, WED)])
def test_another_day_of_its_end_is_corrected(mill, wrong, right):
    mill.night(MON, ONE, TWO)
    mill.night(WED, ended(ONE, wrong), TWO)
    assert mill.night(WED, ended(ONE, right), TWO) == []
    mill.night(THU, TWO)
    assert [(one.kind, one.choices) for one in mill.client.questions()] == [("changed", ["corrected"])]
    mill.say("corrected", "1")
    assert ([(one.action, one.get("2.45")) for one in mill.reports], mill.questions) == ([("CORR", right)], [])


def test_other_amounts_of_a_deal_made_and_ended_on_one_day_are_corrected(mill):
    mill.night(MON, ended(ONE, MON))
    assert (mill.night(TUE, ended(resized(ONE, 600), MON)), mill.questions) == ([], [("1", "changed")])
    assert (mill.say("corrected", "1"), mill.reports[0].get("2.55"), mill.questions) == (["CORR 1 Mon"], 600, [])


def test_a_change_to_an_ended_deal_that_is_undone_closes_its_question(mill):
    mill.night(MON, ended(ONE, MON))
    mill.night(TUE, ended(resized(ONE, 600), MON))
    assert (mill.night(WED, ended(ONE, MON)), mill.questions) == ([], [])


def test_another_uti_of_an_ended_deal_is_no_second_deal(mill):
    mill.night(MON, ended(ONE, MON))
    assert (mill.night(TUE, ended(ONE, MON) | {"uti": theirs(1)}), mill.questions) == ([], [("1", "changed")])
    assert mill.say("corrected", "1") == ["EROR 1 Wed", "NEWT/TRAD 1 Mon", "TERM/ETRM 1 Mon"]


@pytest.mark.parametrize(("choice", "sent"), [("unwound", "MODI/ETRM 1 Tue"), ("corrected", "CORR 1 Mon")])
def test_terms_that_change_with_the_end_go_before_it(mill, choice, sent):
    mill.night(MON, ONE)
    assert (mill.night(TUE, row := ended(resized(ONE, 600), TUE)), mill.questions) == ([], [("1", "changed")])
    assert mill.night(WED, row) == []
    assert (mill.say(choice, "1"), mill.questions) == ([sent, "TERM/ETRM 1 Tue"], [])


def test_an_end_does_not_wait_for_an_earlier_days_question(mill):
    mill.night(MON, ONE)
    mill.night(TUE, resized(ONE, 600))
    assert mill.night(WED, ended(resized(ONE, 600), WED)) == ["TERM/ETRM 1 Wed"]
    assert (mill.say("unwound", "1"), mill.questions) == (["MODI/ETRM 1 Tue"], [])


def test_an_end_date_that_moves_to_the_day_of_the_end_is_no_change(mill):
    mill.night(MON, ONE)
    assert (mill.night(TUE, ended(ONE, TUE) | {"end_date": str(TUE)}), mill.questions) == (["TERM/ETRM 1 Tue"], [])


def test_a_day_that_a_person_has_given_is_not_asked_about(mill):
    mill.night(MON, ONE)
    mill.night(WED, row := ended(ONE, WED, ""))
    assert mill.say("terminated", "1", on=TUE) == ["TERM/ETRM 1 Tue"]
    assert (mill.night(THU, row), mill.questions) == ([], [])


def test_an_error_that_turns_out_to_be_a_termination_is_revived_and_ended(mill):
    mill.night(MON, ONE, TWO)
    mill.night(TUE, ended(ONE, TUE, "error"), TWO)
    mill.night(WED, ended(ONE, TUE), TWO)
    mill.night(THU, TWO)
    assert mill.questions == [("1", "back")]
    assert (mill.say("live", "1"), mill.questions) == (["REVI 1 Fri", "TERM/ETRM 1 Tue"], [])


def test_a_question_about_a_near_leg_outlasts_the_leg(mill):
    swap = FX_SWAP | {"deal_id": "1"}
    mill.night(MON, swap)
    mill.night(TUE, swap | {"near_rate": "0.881"})
    for day in (WED, THU):
        sent = mill.night(day, swap | {"near_rate": "", "near_date": ""})
        assert (sent, mill.questions) == ([f"VALU 1 {day:%a}"], [("1", "changed")])
    assert (mill.say("corrected", "1"), str(mill.reports[0].get("2.113"))) == (["CORR 1 Mon"], "0.881")
    assert mill.questions == []


def test_a_report_that_has_waited_names_the_export_that_showed_it(mill):
    mill.night(MON, ONE)
    mill.night(TUE, resized(ONE, 600))
    mill.say("amended", "1")
    with mill.ledger.reading() as db:
        [line] = lines_of(db, [3])
    assert (line.action, line.place) == ("MODI", f"{mill.folder / f'{TUE}.csv'}, row 2")
