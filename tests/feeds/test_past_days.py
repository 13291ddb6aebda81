"""A report about a past day has that day's figures, whichever later export brings it about."""

import json
from pathlib import Path

import pytest

from submit.catalogue.identifiers import with_isin_check
from tests.feeds.night import MON, PARTIES, THU, TUE, WED, forward, morning_after, resized, row_of, valued, write_table
from tests.feeds.test_financing import EVERGREEN
from tests.feeds.test_repo_desk import signed, text, under
from tests.recipes.desk import ALDER, BIRCH, SAWMILL
from tests.recipes.financing import BONDS
from tests.recipes.test_sfts import LOAN, REPO
from tests.support.openssh import FIRM

NUMBER, OTHER_SHARE = LOAN["deal_id"], with_isin_check("SE00EXAMPL9")
TO_BIRCH = {"counterparty": "BIRCH", "uti": f"{BIRCH}T1"}


def priced(report):
    """A loan's day of the month, quantity, price and value."""
    return tuple(text(report, path) for path in ("EvtDt", "QtyOrNmnlVal/Qty", "UnitPric/MntryVal/Amt", "LnVal"))


def have_tuesdays_change_rejected(mill, euros, answer):
    mill.night(MON, forward(1))
    mill.night(TUE, resized(forward(1), euros))
    mill.client.answer(answer, "1")
    mill.send()
    mill.answer("rejected", len(mill.states()))


def rejected_on_its_first_night(desk, submit, deal):
    deal = deal | {"uti": f"{ALDER}L1"}
    assert submit("sandbox", "reject", deal["uti"]).status == 0
    desk.now = "2026-03-03T07:00:00Z"
    desk.run("--file", write_table(Path("first.csv"), [row_of(deal)]), "--snapshot", "desk", "--date", "2026-03-02")
    desk.run("feedback", status=1)
    return deal


@pytest.mark.parametrize(
    ("answer", "quantity", "value"),
    [(None, "20000", "510000"), ("unwound", "20000", "510000"), ("corrected", "18000", "459000")],
)
def test_a_loans_rejected_newt_goes_again_at_its_own_days_price(desk, submit, answer, quantity, value):
    later = rejected_on_its_first_night(desk, submit, LOAN) | {"market_price": "26"}
    sent = desk.night(3, later | {"quantity": "18000"}, status=1) if answer else desk.night(3, later)
    if answer:
        desk.run("answer", answer, NUMBER)
        sent = desk.accepted()
    new = sent["NEWT"][-1]
    assert (*priced(new), text(new, "LnData//Scty/MktVal/Amt")) == ("2026-03-02", quantity, "25.5", value, value)
    assert list(map(priced, sent.get("MODI", ()))) == [("2026-03-03", "18000", "26", "468000")] * (answer == "unwound")


def test_a_loan_that_was_rejected_with_the_wrong_security_says_whose_price_it_has(desk, submit):
    later = rejected_on_its_first_night(desk, submit, LOAN) | {"isin": OTHER_SHARE, "market_price": "44"}
    new = desk.night(3, later)["NEWT"][-1]
    assert (*priced(new), text(new, "LnData//Scty/MktVal/Amt")) == ("2026-03-02", "20000", "44", "880000", "")
    assert "has the price of 2026-03-03" in " ".join(desk.said.split())


@pytest.mark.parametrize("price", ["market_price", "price"])
def test_a_loans_past_keeps_its_prices_under_a_corrected_counterparty(desk, price):
    desk.night(2, LOAN | {price: "25"})
    desk.night(3, smaller := LOAN | {"quantity": "18000", price: "26"}, status=1)
    desk.run("answer", "unwound", NUMBER)
    desk.night(4, smaller | {"counterparty": "HOUSE", "uti": f"{ALDER}L2", price: "27"}, status=1)
    desk.run("answer", "corrected", NUMBER)
    sent = desk.accepted()
    assert list(map(priced, (*sent["NEWT"], sent["MODI"][0]))) == [
        ("2026-03-02", "20000", "25", "500000"),
        ("2026-03-03", "18000", "26", "468000"),
    ]
    assert priced(sent["MODI"][-1])[2] == ("27" if price == "price" else "26")


@pytest.mark.parametrize("rolls", ["345", "344"])
def test_an_evergreens_past_is_accepted_under_a_corrected_counterparty(desk, rolls):
    desk.night(2, EVERGREEN)
    for day, roll in zip((3, 4, 5), rolls, strict=True):
        other = {"counterparty": "HOUSE", "uti": f"{ALDER}R2"} if day == 5 else {}
        desk.night(day, EVERGREEN | {"end_date": f"2026-03-1{roll}"} | other, status=int(day == 5))
    desk.run("answer", "corrected", REPO["deal_id"])
    assert text(desk.accepted()["MODI"][-1], "MtrtyDt") == f"2026-03-1{rolls[-1]}"


def test_a_corrected_security_has_its_own_market_price_from_the_day_that_shows_it(desk):
    desk.night(2, LOAN)
    desk.night(4, LOAN | {"isin": OTHER_SHARE, "market_price": "44"}, status=1)
    assert "SNAPSHOT-EARLIER" in desk.run("answer", "corrected", NUMBER, status=1)
    sent = desk.accepted()
    assert list(map(priced, sent["CORR"] + sent["MODI"])) == [
        (f"2026-03-0{day}", "20000", "44", "880000") for day in "45"
    ]


def test_a_corrected_security_takes_its_agreed_price_back_to_the_trade_date(desk):
    desk.night(2, LOAN | {"price": "25"})
    desk.night(3, LOAN | {"isin": OTHER_SHARE, "price": "44"}, status=1)
    desk.run("answer", "corrected", NUMBER)
    assert priced(desk.accepted()["CORR"][0]) == ("2026-03-02", "20000", "44", "880000")


def test_a_corrected_currency_is_that_of_all_a_loans_amounts(desk):
    desk.night(2, LOAN)
    desk.night(3, LOAN | {"currency": "SEK"}, status=1)
    desk.run("answer", "corrected", NUMBER)
    first = desk.accepted()["CORR"][0]
    assert {one.get("Ccy") for loan in under(first, "LnData") for one in loan.iter() if one.get("Ccy")} == {"SEK"}
    assert desk.run("questions", "--json") == ""


def test_a_corrected_side_turns_each_days_collateral(desk):
    desk.night(2, REPO)
    desk.night(3, REPO)
    desk.night(4, REPO | {"side": "reverse"}, status=1)
    desk.run("answer", "corrected", REPO["deal_id"])
    sent = desk.accepted()["CORR"]
    assert [(text(one, "EvtDt")[-1], text(one, "Sd")) for one in sent[:2]] == [("2", "TAKE"), ("3", "TAKE")]
    assert {(signed(one, "Scty/MktVal"), signed(one, "NmnlVal")) for one in sent} == {(10_250_000, 10_000_000)}


def test_an_unwind_that_comes_with_a_corrected_counterparty_is_asked_about_by_itself(mill):
    mill.night(MON, deal := forward(1))
    mill.night(TUE, resized(deal, 600) | TO_BIRCH)
    mill.say("corrected", "1")
    assert [one.get("2.55") for one in mill.reports if one.action == "NEWT"] == [int(deal["sell_amount"])]
    assert mill.say("unwound", "1") == ["MODI/ETRM 1 Tue"]


@pytest.mark.parametrize("is_still_shown", [True, False])
def test_a_payment_goes_to_the_corrected_counterparty_and_only_once(mill, is_still_shown):
    upfront = {"upfront": "500", "upfront_currency": "EUR", "upfront_date": str(MON)}
    mill.night(MON, forward(1) | upfront)
    mill.night(TUE, smaller := resized(forward(1), 600) | (upfront if is_still_shown else {}))
    mill.say("amended", "1")
    mill.night(WED, smaller | TO_BIRCH)
    mill.say("corrected", "1")
    paid = [(one.action, BIRCH in one.get("2.77") + one.get("2.78")) for one in mill.reports if one.get("2.74")]
    assert (paid, mill.questions) == ([("NEWT", True)], [])
    assert ("MODI", 600) in [(one.action, one.get("2.55")) for one in mill.reports]


@pytest.mark.parametrize("fee", [None, 70], ids=["left the export", "followed by an unwind fee"])
def test_a_rejected_newt_goes_again_with_its_own_payment(mill, fee):
    def paid(amount, day):
        return {"upfront": str(amount), "upfront_currency": "EUR", "upfront_date": str(day)}

    path = write_table(mill.folder / "first.csv", valued([forward(1) | paid(500, MON)], MON))
    mill.client.submit(path, snapshot="mill", date=MON)
    mill.send()
    mill.answer("rejected", 1)
    mill.night(TUE, resized(forward(1), 600) | paid(fee, TUE) | {"payment_type": "unwind"} if fee else forward(1))
    if fee:
        mill.say("unwound", "1")
    payments = [(one.action, *one.get("2.73"), *one.get("2.74")) for one in mill.reports if one.get("2.74")]
    assert payments == [("NEWT", "UFRO", 500), ("MODI", "UWIN", 70)][: 2 if fee else 1]


def test_the_updates_that_failed_with_a_newt_go_again_with_it(desk, submit):
    later = rejected_on_its_first_night(desk, submit, LOAN) | {
        "market_price": "26",
        "quantity": "18000",
        "side": "borrow",
    }
    desk.night(3, later, status=1)
    desk.run("answer", "corrected", NUMBER)
    sent = desk.accepted()
    assert [text(one, "MktVal/Amt") for one in sent["VALU"][-2:]] == ["459000", "468000"]
    assert [signed(one, "CollData//Scty/MktVal") for one in (sent["NEWT"][-1], *sent["COLU"][-2:])] == [-10_250_000] * 3
    assert json.loads(desk.run("status", "--json"))["reports"]["rejected"] == 0


@pytest.mark.parametrize("end", [{"price": "26"}, {"quantity": "0"}], ids=str)
def test_a_rejected_newt_does_not_take_its_terms_from_the_row_of_its_end(desk, submit, end):
    loan = rejected_on_its_first_night(desk, submit, LOAN | {"price": "25"})
    sent = desk.night(3, loan | end | {"ended_on": "2026-03-03", "end_reason": "terminated"})
    assert (priced(sent["NEWT"][-1]), "MODI" in sent, len(sent["ETRM"])) == (
        ("2026-03-02", "20000", "25", "500000"),
        False,
        1,
    )


def test_a_side_that_is_corrected_on_the_last_day_turns_the_collateral_that_still_stands(desk):
    desk.night(2, REPO)
    desk.night(3, REPO | {"rate": "2.1", "answer": "amended"})
    desk.night(
        4, REPO | {"rate": "2.1", "side": "reverse", "ended_on": "2026-03-04", "end_reason": "terminated"}, status=1
    )
    desk.run("answer", "corrected", REPO["deal_id"])
    assert {signed(one, "Scty/MktVal") for one in desk.accepted()["CORR"]} == {10_250_000}


def test_a_correction_does_not_take_a_rejected_amendment_back_to_the_trade_date(desk, submit):
    loan = LOAN | {"uti": f"{ALDER}L1"}
    desk.night(2, loan)
    desk.night(3, smaller := loan | {"quantity": "10000"}, status=1)
    assert submit("sandbox", "reject", loan["uti"]).status == 0
    desk.run("answer", "amended", NUMBER)
    desk.run("feedback", status=1)
    desk.night(4, smaller | {"fee_bp": "40"}, status=1)
    assert "uantity" not in desk.run("questions")
    desk.run("answer", "corrected", NUMBER)
    sent = desk.accepted()
    told = [(text(one, "EvtDt")[-1], priced(one)[1], text(one, "LndgFee")) for one in sent["CORR"] + sent["MODI"]]
    assert told == [("2", "20000", "0.4"), ("3", "10000", "0.4"), ("3", "10000", "0.4"), ("5", "10000", "0.4")]
    assert json.loads(desk.run("status", "--json"))["reports"]["rejected"] == 0


def test_an_amendment_that_was_rejected_for_its_amount_is_corrected_under_its_own_day(mill):
    have_tuesdays_change_rejected(mill, 60, "unwound")
    mill.night(WED, resized(forward(1), 600))
    assert (mill.say("corrected", "1"), mill.reports[0].get("2.55")) == (["MODI/ETRM 1 Tue"], 600)
    assert "rejected" not in mill.states()


def test_an_end_waits_for_a_further_change_on_its_own_day(mill):
    mill.night(MON, forward(1))
    mill.night(TUE, resized(forward(1), 600))
    assert mill.night(WED, resized(forward(1), 500) | {"ended_on": str(WED), "end_reason": "terminated"}) == []
    assert mill.say("amended", "1") == ["MODI/TRAD 1 Tue"]
    assert mill.say("amended", "1") == ["MODI/TRAD 1 Wed", "TERM/ETRM 1 Wed"]


def test_a_missed_nights_change_keeps_its_day_while_the_newt_is_rejected(mill):
    path = write_table(mill.folder / "first.csv", valued([forward(1)], MON))
    mill.client.submit(path, snapshot="mill", date=MON)
    mill.send()
    mill.answer("rejected", 1)
    mill.night(WED, smaller := resized(forward(1), 600))
    mill.night(TUE, smaller)
    assert "MODI/TRAD 1 Tue" in mill.say("amended", "1")


def test_two_amendments_of_one_day_are_told_again_as_one(mill):
    mill.night(MON, forward(1))
    for euros in (600, 500):
        mill.night(TUE, smaller := resized(forward(1), euros) | {"answer": "amended"})
    mill.night(WED, smaller | TO_BIRCH)
    mill.say("corrected", "1")
    assert [one.get("2.55") for one in mill.reports if one.action == "MODI"] == [500]


def test_a_mended_exports_amendment_takes_the_place_of_the_rejected_one(mill):
    have_tuesdays_change_rejected(mill, 60, "amended")
    mill.night(TUE, resized(forward(1), 600))
    assert (mill.say("unwound", "1"), "rejected" in mill.states()) == (["MODI/ETRM 1 Tue"], False)


def test_a_value_that_the_export_gives_is_not_worked_out_anew_for_a_corrected_quantity(desk):
    desk.night(2, LOAN | {"value": "561000"})
    desk.night(3, LOAN | {"value": "572000", "quantity": "22000"}, status=1)
    assert "SNAPSHOT-EARLIER" in desk.run("answer", "corrected", NUMBER, status=1)
    assert text(desk.accepted()["CORR"][0], "LnData//Scty/MktVal/Amt") == "561000"


def test_a_missed_trade_date_with_other_terms_than_the_rejected_newt_is_told(mill):
    mill.night(MON, forward(1))
    path = write_table(mill.folder / "later.csv", valued([resized(forward(2, TUE), 600)], WED))
    mill.now = morning_after(WED)
    mill.client.submit(path, snapshot="mill", date=WED)
    mill.send()
    mill.answer("rejected", 2)
    mill.answer("accepted", 3)
    mill.may_hold = True
    mill.night(TUE, forward(2, TUE))
    assert "SNAPSHOT-LATE" in [one.code for one in mill.result.findings]


def test_a_missed_nights_change_keeps_its_day_while_an_earlier_one_is_rejected(mill):
    have_tuesdays_change_rejected(mill, 600, "amended")
    mill.night(THU, smaller := resized(forward(1), 500))
    mill.night(WED, smaller)
    assert mill.say("amended", "1") == ["MODI/TRAD 1 Wed"]


@pytest.mark.parametrize("is_listed", [True, False], ids=["corrected", "answered with a later day"])
def test_an_end_that_turns_out_to_be_later_leaves_the_days_between_owing(mill, is_listed):
    def ended(day):
        return [forward(1) | {"ended_on": str(day), "end_reason": "terminated"}] * is_listed

    mill.night(MON, forward(1), forward(2))
    for day in (TUE, WED):
        mill.night(day, forward(2), *ended(day))
    mill.say("corrected", "1") if is_listed else mill.say("terminated", "1", on=WED)
    assert [f"an update of {TUE} is still owed" in one.cause for one in mill.alarms("snapshot")] == [True]
    assert (mill.night(TUE, forward(1), forward(2)), mill.alarms("snapshot")) == (["VALU 1 Tue"], [])


@pytest.mark.parametrize("standing", [{}, {"answer": "corrected"}], ids=["by a person", "standing"])
def test_what_a_correction_leaves_to_a_person_is_an_alarm_until_its_day_is_closed(desk, standing):
    desk.night(2, LOAN)
    desk.night(3, right := LOAN | {"isin": OTHER_SHARE, "market_price": "44"} | standing, status=1)
    if not standing:
        desk.run("answer", "corrected", NUMBER, status=1)
    desk.night(4, right)
    assert "no export shows" in " ".join(desk.run("status", "--check", status=1).split())
    desk.run("feeds", "desk", "--close", "2026-03-03", "--reason", "Corrected")
    desk.run("status", "--check")


def test_an_agreed_price_that_is_mended_on_its_trade_date_is_asked_about(desk):
    desk.night(2, LOAN | {"price": "52"})
    assert "MODI" not in desk.night(2, LOAN | {"price": "25"}, status=1)
    desk.run("answer", "corrected", NUMBER)
    assert priced(desk.accepted()["CORR"][0]) == ("2026-03-02", "20000", "25", "500000")


@pytest.mark.parametrize("is_known", [True, False])
def test_a_loans_change_that_is_dated_earlier_has_that_days_price(desk, is_known):
    desk.night(2, LOAN)
    if is_known:
        desk.night(3, LOAN | {"market_price": "26"})
    desk.night(4, LOAN | {"market_price": "27", "quantity": "18000"}, status=1)
    said = desk.run("answer", "unwound", NUMBER, "--on", "2026-03-03")
    price = ("26", "468000") if is_known else ("27", "486000")
    assert (priced(desk.accepted()["MODI"][0])[2:], "SNAPSHOT-COLLATERAL" in said) == (price, not is_known)
    assert desk.run("questions", "--json") == ""


def test_a_missed_nights_price_is_not_asked_about_once_later_ones_have_gone(desk):
    for day, price in ((2, "50"), (4, "53")):
        desk.night(day, LOAN | {"price": price})
    late = write_table(Path("late.csv"), [row_of(LOAN | {"price": "52"})])
    assert "SNAPSHOT-LATE" in desk.run("--file", late, "--snapshot", "desk", "--date", "2026-03-03", status=1)
    assert desk.run("questions", "--json") == ""


def test_a_late_export_mends_the_collateral_of_a_repo_that_matured_on_its_trade_date(desk):
    other, short = LOAN | {"deal_id": "L1"}, REPO | {"end_date": "2026-03-02", "end_cash": REPO["cash"]}
    desk.night(2, other | {"fee_bp": "3S"}, short, status=1)
    desk.night(3, other, status=1)
    late = write_table(Path("late.csv"), [row_of(other), row_of(short | {"collateral": [BONDS | {"price": "103"}]})])
    desk.run("--file", late, "--snapshot", "desk", "--date", "2026-03-02")
    assert "103" in [text(one, "UnitPric/Pctg") for one in desk.accepted()["COLU"]]


def test_a_late_export_that_still_has_a_corrected_mistake_asks_nothing(mill):
    mill.night(MON, wrong := resized(forward(1), 60))
    mill.night(WED, resized(forward(1), 600) | {"answer": "corrected"})
    assert (mill.night(TUE, wrong), mill.questions, mill.alarms("snapshot")) == (["VALU 1 Tue"], [], [])


def test_a_late_export_whose_values_follow_from_a_corrected_mistake_must_come_again(desk):
    desk.night(2, LOAN)
    desk.night(4, LOAN | {"quantity": "22000", "answer": "corrected"})
    late = write_table(Path("late.csv"), [row_of(LOAN)])
    said = desk.run("--file", late, "--snapshot", "desk", "--date", "2026-03-03", status=1)
    assert ("before it was corrected" in " ".join(said.split()), desk.run("questions", "--json")) == (True, "")


def test_a_side_that_a_late_mandate_brings_is_owed_its_past(mill):
    register = mill.folder / "parties.csv"
    register.write_text(PARTIES.replace(f"FI,N,C,true,{FIRM}", "FI,N,C,true,"))
    mill.night(MON, deal := forward(1, counterparty="SAW"))
    mill.night(TUE, smaller := resized(deal, 600) | {"answer": "unwound"})
    register.write_text(PARTIES)
    mill.night(WED, smaller)
    assert [one.id for one in mill.alarms("snapshot")] == [f"snapshot:mill:{day}:partial" for day in (MON, TUE, WED)]
    assert "SNAPSHOT-EARLIER" in [one.code for one in mill.result.findings]
    mill.night(TUE, smaller)
    assert [(one.action, one.get("1.4")) for one in mill.reports] == [("VALU", SAWMILL)]


def test_a_new_deal_whose_first_row_had_an_error_is_an_alarm_although_it_owes_no_update(mill):
    mill.night(MON, forward(2), value=False)
    mill.night(TUE, forward(2), forward(1, TUE, pair="EUR"), forward(3, TUE, pair="EUR"), value=False)
    assert "NEWT/TRAD 1 Tue" in mill.night(WED, forward(2), resized(forward(1, TUE), 700), forward(3, TUE), value=False)
    [alarm] = mill.alarms("snapshot")
    assert ("Deal 1: Its row had an error" in alarm.cause, "seen to: 3." in alarm.cause) == (True, True)
    mill.night(TUE, forward(2), forward(1, TUE), forward(3, TUE), value=False)
    assert (mill.say("corrected", "1"), mill.say("unwound", "1")) == (["CORR 1 Tue"], ["MODI/ETRM 1 Wed"])
