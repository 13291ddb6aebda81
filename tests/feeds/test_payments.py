"""An export has one column for a deal's payments, and one notional beside its schedule."""

import pytest

from tests.feeds.night import FRI, MON, THU, TUE, WED, forward, morning_after, resized, valued, write_table
from tests.recipes.desk import BIRCH
from tests.recipes.test_products import IRS

ENDED = {"ended_on": str(TUE), "end_reason": "terminated"}


def paying(amount, day, kind=""):
    return {"upfront": str(amount), "upfront_currency": "EUR", "upfront_date": str(day), "payment_type": kind}


def payments(mill):
    return [
        (one.action, f"{one.event_date:%a}", *zip(one.get("2.73"), one.get("2.74"), strict=True))
        for one in mill.reports
        if one.get("2.73")
    ]


@pytest.mark.parametrize("end", [{}, ENDED], ids=["partly", "and then wholly"])
def test_an_unwind_fee_takes_the_column_of_an_upfront_that_stands(mill, end):
    mill.night(MON, forward(1) | paying(5000, MON))
    mill.night(TUE, smaller := resized(forward(1), 600) | paying(800, TUE, "unwind") | end)
    assert mill.say("unwound", "1") == ["MODI/ETRM 1 Tue", "TERM/ETRM 1 Tue"][: 1 + bool(end)]
    assert (payments(mill), mill.questions) == ([("MODI", "Tue", ("UWIN", 800))], [])
    mill.night(WED, smaller)
    assert (payments(mill), mill.questions) == ([], [])


@pytest.mark.parametrize("first", [[], [forward(1) | paying(5000, MON)]], ids=["new", "reported"])
@pytest.mark.parametrize("reason", ["terminated", ""])
def test_the_fee_of_an_end_goes_on_its_termination(mill, first, reason):
    mill.night(MON, forward(2), *first)
    ended = forward(1) | paying(800, TUE, "unwind") | ENDED | {"end_reason": reason}
    mill.night(TUE, forward(2), ended)
    if not reason:
        assert payments(mill) == []
        mill.say("terminated", "1")
    assert payments(mill) == [("TERM", "Tue", ("UWIN", 800))]
    assert (mill.night(WED, forward(2), ended), mill.questions) == (["VALU 2 Wed"], [])


def test_an_end_with_a_change_of_terms_does_not_report_a_notional_of_zero(mill):
    mill.night(MON, IRS)
    mill.night(TUE, IRS | ENDED | {"notional": "0", "fixed_rate": "3"})
    assert (mill.say("amended", "7001")[0], mill.reports[0].get("2.55")) == ("MODI/TRAD 7001 Tue", 10_000_000)


@pytest.mark.parametrize(
    ("listed", "corrected"),
    [
        (paying(0, MON), ("CORR", "Mon", ("UFRO", 0))),
        (paying(5500, MON), ("CORR", "Mon", ("UFRO", 5500))),
        (paying(5000, MON, "unwind"), ("CORR", "Mon", ("UFRO", 0), ("UWIN", 5000))),
        (paying(800, TUE, "unwind"), ("CORR", "Tue", ("UWIN", 800))),
    ],
    ids=["never due", "another amount", "another type", "a forgotten fee"],
)
def test_a_corrected_payment_goes_on_its_own_event(mill, listed, corrected):
    mill.night(MON, forward(1) | paying(5000, MON))
    mill.night(TUE, (smaller := resized(forward(1), 600)) | {"answer": "unwound"})
    mill.night(WED, smaller | listed)
    mill.say("corrected", "1")
    assert payments(mill) == [corrected]
    assert (mill.night(THU, smaller | listed), mill.questions) == (["VALU 1 Thu"], [])


def test_a_forgotten_upfront_goes_on_the_trade_date_and_a_zero_with_no_date_is_none(mill):
    mill.night(MON, forward(1))
    mill.night(TUE, (smaller := resized(forward(1), 600)) | {"answer": "unwound"})
    mill.night(WED, smaller | paying(5000, WED) | {"answer": "corrected"})
    assert payments(mill) == [("CORR", "Mon", ("UFRO", 5000))]
    assert (mill.night(THU, smaller | {"upfront": "0"}), mill.questions) == (["VALU 1 Thu"], [])


def amortising(notional, *millions, since=(MON, WED, "2026-06-01")):
    schedule = {
        "schedule_dates": "|".join(map(str, since)),
        "schedule_notionals": "|".join(f"{one}000000" for one in millions),
    }
    return IRS | schedule | {"start_date": str(MON), "notional": str(notional)}


@pytest.mark.parametrize("day", [MON, TUE])
def test_a_notional_that_was_never_on_its_schedule_is_asked_about_when_it_is_mended(mill, day):
    mill.night(MON, amortising(900_000, 9, 6, 3))
    mill.night(day, amortising(9_000_000, 9, 6, 3))
    assert (mill.say("corrected", "7001"), mill.reports[0].get("2.55")) == (["CORR 7001 Mon"], 9_000_000)


@pytest.mark.parametrize(("day", "millions", "first"), [(WED, (9, 7, 3), 9), (TUE, (8, 6, 3), 8), (WED, (8, 6, 3), 8)])
def test_a_corrected_schedule_gives_each_day_its_own_notional(mill, day, millions, first):
    mill.night(MON, amortising(9_000_000, 9, 6, 3))
    mill.night(day, amortising(millions[day == WED] * 1_000_000, *millions))
    assert mill.say("corrected", "7001") == ["CORR 7001 Mon"]
    assert (mill.reports[0].get("2.55"), mill.reports[0].get("2.64"), mill.questions) == (*[first * 1_000_000] * 2, [])


def test_a_schedule_that_loses_its_past_is_no_change(mill):
    mill.night(MON, amortising(9_000_000, 9, 6, 3))
    later = amortising(6_000_000, 6, 3, since=(WED, "2026-06-01"))
    assert (mill.night(WED, later), mill.questions) == (["VALU 7001 Wed"], [])


def test_a_schedule_that_has_lost_its_past_is_corrected_with_it(mill):
    mill.night(MON, amortising(9_000_000, 9, 6, 3))
    mill.night(WED, amortising(6_000_000, 6, 4, since=(WED, "2026-06-01")))
    assert mill.say("corrected", "7001") == ["CORR 7001 Mon"]
    assert (mill.reports[0].get("2.55"), mill.reports[0].get("2.59")) == (9_000_000, (9_000_000, 6_000_000, 4_000_000))


def test_an_old_amortising_swap_is_reported_with_its_first_notional(mill):
    mill.night(THU, amortising(6_000_000, 9, 6, 3))
    assert (mill.say("new", "7001")[0], mill.reports[0].get("2.55")) == ("NEWT/TRAD 7001 Mon", 9_000_000)
    assert (mill.night(FRI, amortising(6_000_000, 9, 6, 3)), mill.questions) == (["VALU 7001 Fri"], [])


@pytest.mark.parametrize(
    ("mend", "fee"), [(paying(950, TUE, "unwind"), 950), ({"end_reason": "novated"}, 900)], ids=str
)
def test_a_mended_export_sends_a_rejected_termination_again(mill, mend, fee):
    mill.night(MON, forward(1))
    ended = forward(1) | ENDED | paying(900, TUE, "unwind")
    mill.now = morning_after(TUE)
    mill.client.submit(write_table(mill.folder / "first.csv", valued([ended], TUE)), snapshot="mill", date=TUE)
    mill.send()
    mill.answer("rejected", 2)
    mill.night(TUE, ended | mend)
    assert (payments(mill), mill.questions, "rejected" in mill.states()) == (
        [("TERM", "Tue", ("UWIN", fee))],
        [],
        False,
    )


def test_a_revival_takes_back_the_fee_of_the_end_that_never_was(mill):
    mill.night(MON, forward(1))
    mill.night(TUE, forward(1) | ENDED | paying(900, TUE, "unwind"))
    mill.night(TUE, forward(1))
    mill.say("live", "1")
    assert (payments(mill), mill.questions) == ([("REVI", "Wed", ("UWIN", 0))], [])


def test_the_fee_of_an_end_follows_that_of_an_unwind_that_is_still_asked_about(mill):
    mill.night(MON, forward(1))
    mill.night(TUE, smaller := resized(forward(1), 600) | paying(250, TUE, "unwind"))
    assert mill.night(WED, smaller | paying(500, WED, "unwind") | ENDED | {"ended_on": str(WED)}) == []
    mill.say("unwound", "1")
    assert (payments(mill), mill.questions) == ([("MODI", "Tue", ("UWIN", 250)), ("TERM", "Wed", ("UWIN", 500))], [])


def test_a_deal_that_is_novated_in_its_row_leaves_its_upfront_with_the_old_trade(mill):
    mill.night(MON, deal := forward(1) | paying(5000, MON))
    mill.night(TUE, novated := deal | {"counterparty": "BIRCH", "uti": f"{BIRCH}T1"})
    assert ("NEWT/NOVA 1 Mon" in mill.say("novated", "1"), payments(mill)) == (True, [])
    assert (mill.night(WED, novated), mill.questions) == (["VALU 1 Wed"], [])


@pytest.mark.parametrize(
    "listed",
    [amortising(6_000_000, 9, 6, 3), amortising(6_000_000, 6, 3, since=(WED, "2026-06-01"))],
    ids=["whole", "cut"],
)
def test_a_change_that_is_dated_before_a_step_has_that_days_notional(mill, listed):
    mill.night(MON, amortising(9_000_000, 9, 6, 3))
    mill.night(WED, listed | {"fixed_rate": "2.9"})
    assert (mill.say("amended", "7001", on=TUE), mill.questions) == (["MODI/TRAD 7001 Tue"], [])
    assert (mill.reports[0].get("2.55"), mill.reports[0].get("2.59")[0]) == (9_000_000, 9_000_000)


@pytest.mark.parametrize(("euros", "fee"), [(1_000_000, 0), (700, 250)], ids=["taken back", "for another amount"])
def test_an_unwind_that_never_was_has_no_fee(mill, euros, fee):
    mill.night(MON, forward(1))
    mill.night(TUE, resized(forward(1), 600) | paying(250, TUE, "unwind") | {"answer": "unwound"})
    mill.night(WED, resized(forward(1), euros))
    mill.say("corrected", "1")
    assert (payments(mill), mill.questions) == ([("CORR", "Tue", ("UWIN", fee))], [])


@pytest.mark.parametrize("answer", ["amended", "corrected"])
def test_a_mended_export_takes_back_the_fee_of_its_own_day(mill, answer):
    mill.night(MON, forward(1))
    mill.night(TUE, resized(forward(1), 600) | paying(500, TUE, "unwind") | {"answer": "amended"})
    mill.night(TUE, forward(1))
    mill.say(answer, "1")
    assert ([one[1:] for one in payments(mill)], mill.questions) == ([("Tue", ("UWIN", 0))], [])
    assert (mill.night(WED, forward(1)), mill.questions) == (["VALU 1 Wed"], [])


def test_an_upfront_that_a_mended_export_moves_to_another_deal_is_asked_about_for_both(mill):
    mill.night(MON, forward(1) | paying(4000, WED), forward(2))
    mill.night(MON, forward(1), forward(2) | paying(4000, WED))
    mill.say("corrected", "1", "2")
    assert payments(mill) == [("CORR", "Mon", ("UFRO", 0)), ("CORR", "Mon", ("UFRO", 4000))]


@pytest.mark.parametrize(("steps", "cfi"), [((4,), "SRCDSP"), ((12, 6), "SRCYSP"), ((12, 15), "SRCISP")])
@pytest.mark.parametrize("is_whole", [True, False], ids=["with its first amount", "steps only"])
def test_a_swaps_cfi_tells_the_whole_course_of_its_notional(mill, steps, cfi, is_whole):
    days = (WED, "2026-06-01")[: len(steps)]
    mill.night(MON, amortising(9_000_000, *[9] * is_whole, *steps, since=(*[MON] * is_whole, *days)))
    assert mill.reports[0].get("2.9") == cfi
    later = amortising(steps[0] * 1_000_000, *steps, since=days)
    assert (mill.night(WED, later), mill.questions) == (["VALU 7001 Wed"], [])


@pytest.mark.parametrize(("mended", "amount"), [(paying(700, MON), 700), ({}, 0)], ids=["another amount", "none"])
@pytest.mark.parametrize("answer", ["corrected", "as-reported"])
def test_a_question_about_a_payment_outlasts_its_leaving_the_export(mill, mended, amount, answer):
    mill.night(MON, forward(1) | paying(7000, MON))
    mill.night(MON, forward(1) | mended)
    assert (mill.night(TUE, forward(1)), mill.questions) == (["VALU 1 Tue"], [("1", "changed")])
    mill.say(answer, "1")
    assert (payments(mill), mill.questions) == ([("CORR", "Mon", ("UFRO", amount))] * (answer == "corrected"), [])
