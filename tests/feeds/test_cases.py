"""Each thing that a snapshot can show of a deal, and each answer."""

from datetime import UTC, datetime, timedelta
from decimal import Decimal

import pytest

from submit import SubmitError
from tests.feeds.night import FRI, MON, PARTIES, THU, TUE, WED, Mill, forward, resized, theirs, valued, write_table
from tests.recipes.desk import ALDER, BIRCH, SAWMILL
from tests.recipes.test_products import IRS
from tests.support.openssh import FIRM

ONE, TWO = forward(1), forward(2)
LAST_MONTH = MON - timedelta(28)


def test_a_new_deal_goes_with_its_valuation_and_then_only_its_updates(mill):
    assert mill.night(MON, ONE) == ["NEWT/TRAD 1 Mon"]
    assert (mill.reports[0].get("2.21"), mill.result.exit_status) == (2, 0)
    assert mill.night(TUE, ONE) == ["VALU 1 Tue"]
    assert mill.night(WED, ONE, forward(2, TUE)) == ["VALU 1 Wed", "NEWT/TRAD 2 Tue", "VALU 2 Wed"]
    assert mill.reports[1].get("2.21") is None


def test_an_old_deal_waits_for_a_person_and_then_brings_its_updates(mill):
    old = forward(1, LAST_MONTH)
    assert (mill.night(MON, old), mill.result.exit_status, mill.questions) == ([], 1, [("1", "old")])
    assert (mill.night(TUE, old), mill.result.exit_status) == ([], 0)
    assert mill.say("new", "1") == ["NEWT/TRAD 1 Mon", "VALU 1 Mon", "VALU 1 Tue"]
    assert (mill.reports[0].event_date, mill.questions) == (LAST_MONTH, [])


def test_an_old_deal_needs_no_answer_once_the_book_has_it(mill):
    old = forward(1, LAST_MONTH)
    mill.night(MON, old)
    mill.client.submit(write_table(mill.folder / "past.csv", [old]))
    assert mill.sent() == ["NEWT/TRAD 1 Mon"]
    assert (mill.night(TUE, old), mill.questions) == (["VALU 1 Mon", "VALU 1 Tue"], [])


@pytest.mark.parametrize(
    ("choice", "sent"), [("amended", "MODI/TRAD 1 Tue"), ("unwound", "MODI/ETRM 1 Tue"), ("corrected", "CORR 1 Mon")]
)
def test_other_terms_are_asked_about_while_the_updates_go(mill, choice, sent):
    mill.night(MON, ONE)
    assert (mill.night(TUE, resized(ONE, 600)), mill.questions) == (["VALU 1 Tue"], [("1", "changed")])
    assert mill.night(WED, resized(ONE, 600)) == ["VALU 1 Wed"]
    assert (mill.say(choice, "1"), mill.reports[0].get("2.55")) == ([sent], 600)
    assert (mill.night(THU, resized(ONE, 600)), mill.questions) == (["VALU 1 Thu"], [])


def test_two_changes_and_an_end_each_keep_their_day(mill):
    for day, euros in ((MON, 1000), (TUE, 800), (WED, 600)):
        mill.night(day, resized(ONE, euros), TWO)
    mill.night(THU, TWO)
    assert (mill.say("unwound", "1"), mill.reports[0].get("2.55")) == (["MODI/ETRM 1 Tue"], 800)
    assert (mill.result.exit_status, mill.say("amended", "1")) == (1, ["MODI/TRAD 1 Wed"])
    assert (mill.say("terminated", "1"), mill.questions) == (["TERM/ETRM 1 Thu"], [])


def test_a_notional_that_follows_its_schedule_is_no_change(mill):
    schedule = {"schedule_dates": f"{IRS['start_date']}|2026-03-06", "schedule_notionals": "1000000|800000"}
    swap = IRS | schedule | {"deal_id": "1", "notional": "1000000"}
    mill.night(MON, swap)
    assert (mill.night(FRI, swap | {"notional": "800000"}), mill.questions) == (["VALU 1 Fri"], [])


def test_a_change_or_an_absence_that_is_undone_closes_its_question(mill):
    mill.night(MON, ONE, TWO)
    mill.night(TUE, resized(ONE, 600))
    assert mill.questions == [("1", "changed"), ("2", "gone")]
    assert (mill.night(WED, ONE, TWO), mill.questions) == (["VALU 1 Wed", "VALU 2 Wed"], [])


def test_another_uti_that_is_a_correction_cancels_the_old_and_retells_its_past(mill):
    mill.night(MON, ONE)
    mill.night(TUE, ONE)
    ours = mill.reports[0].uti
    assert (mill.night(WED, ONE | {"uti": theirs(1)}), mill.questions) == ([], [("1", "changed")])
    assert mill.say("corrected", "1") == ["EROR 1 Thu", "NEWT/TRAD 1 Mon", "VALU 1 Tue", "VALU 1 Wed"]
    assert [(one.uti, one.get("2.21")) for one in mill.reports] == [(ours, None), *((theirs(1), n) for n in (2, 3, 4))]


def test_a_uti_that_an_error_retired_is_never_made_again(mill):
    utis = []
    for day, bank in ((MON, "ALDER"), (TUE, "BAKERY"), (WED, "ALDER")):
        mill.night(
            day,
            ONE
            | {
                "counterparty": bank,
                "master_agreement": "ISDA",
                "master_agreement_version": "2002",
                "confirmation": "unconfirmed",
                "clearing_obligation": "false",
                "valuation_method": "model",
            },
        )
        if day != MON:
            mill.say("corrected", "1")
        utis += [one.uti for one in mill.reports if one.action == "NEWT"]
    assert len(set(utis)) == len(utis) == 3


def test_a_wrong_counterparty_under_their_uti_needs_a_new_one(mill):
    deal = ONE | {"uti": theirs(1)}
    mill.night(MON, deal)
    mill.night(TUE, moved := deal | {"counterparty": "BIRCH"})
    with pytest.raises(SubmitError, match="--uti"):
        mill.say("corrected", "1")
    assert mill.say("corrected", "1", uti=f"{BIRCH}9") == ["EROR 1 Wed", "NEWT/TRAD 1 Mon", "VALU 1 Tue"]
    assert (mill.night(WED, moved), mill.reports[0].uti, mill.questions) == (["VALU 1 Wed"], f"{BIRCH}9", [])


def test_another_counterparty_by_novation_ends_the_old_trade_and_names_it(mill):
    mill.night(MON, ONE | {"uti": theirs(1)})
    mill.night(TUE, forward(1, TUE, counterparty="BIRCH", uti=f"{BIRCH}9"))
    assert mill.say("novated", "1") == ["TERM/NOVA 1 Tue", "NEWT/NOVA 1 Tue"]
    assert [(one.get("1.9"), one.get("2.3")) for one in mill.reports] == [(ALDER, None), (BIRCH, theirs(1))]
    assert (mill.night(WED, forward(1, TUE, counterparty="BIRCH", uti=f"{BIRCH}9")), mill.questions) == (
        ["VALU 1 Wed"],
        [],
    )


def test_a_successors_lei_is_no_change(mill):
    mill.night(MON, ONE)
    uti, (head, *rows) = mill.reports[0].uti, PARTIES.splitlines()
    rows = [row + (f",{BIRCH},{TUE}" if row.startswith(ALDER) else ",,") for row in rows if not row.startswith(BIRCH)]
    rows.append(
        next(row for row in rows if row.startswith(ALDER))
        .replace(f",{BIRCH},{TUE}", ",,")
        .replace(f"{ALDER},ALDER", f"{BIRCH},BIRCH")
    )
    (mill.folder / "parties.csv").write_text("\n".join([f"{head},successor,succeeded_on", *rows]))
    assert (mill.night(TUE, ONE | {"counterparty": "BIRCH"}), mill.questions) == (["VALU 1 Tue"], [])
    assert (mill.reports[0].uti, mill.reports[0].get("1.9")) == (uti, BIRCH)


def test_a_deal_owes_nothing_on_its_last_day_and_goes_quietly(mill):
    short = forward(1, end_date=str(TUE))
    mill.night(MON, short, TWO)
    assert mill.night(TUE, short, TWO) == ["VALU 2 Tue"]
    assert (mill.night(WED, TWO), mill.questions) == (["VALU 2 Wed"], [])


@pytest.mark.parametrize(
    ("choice", "sent"),
    [
        ("terminated", ["TERM/ETRM 1 Tue"]),
        ("error", ["EROR 1 Wed"]),
        ("novated", ["TERM/NOVA 1 Tue"]),
        ("exercised", ["TERM/EXER 1 Tue"]),
        ("cleared", ["TERM/CLRG 1 Tue"]),
        ("allocated", ["TERM/ALOC 1 Tue"]),
        ("credit-event", ["TERM/CREV 1 Tue"]),
        ("still-open", []),
    ],
)
def test_a_deal_that_is_gone_early_ends_as_a_person_says(mill, choice, sent):
    mill.night(MON, ONE, TWO)
    assert (mill.night(TUE, TWO), mill.questions) == (["VALU 2 Tue"], [("1", "gone")])
    assert mill.say(choice, "1") == sent
    assert (mill.night(WED, TWO), mill.questions) == (["VALU 2 Wed"], [])


def test_a_compression_needs_its_technique(mill):
    mill.night(MON, ONE, TWO)
    listed = TWO | {"ended_on": str(TUE), "end_reason": "compressed", "2.39": "PWOS"}
    assert mill.night(TUE, listed) == ["TERM/COMP 2 Tue"]
    with pytest.raises(SubmitError, match="PWOS"):
        mill.say("compressed", "1")
    assert mill.say("compressed", "1", assignments=["2.39=PWOS"]) == ["TERM/COMP 1 Tue"]


def test_a_successor_waits_for_the_answer_about_the_deal_that_it_replaces(mill):
    mill.night(MON, ONE)
    old = mill.reports[0].uti
    assert mill.night(TUE, forward(2, TUE, replaces="1")) == []
    assert mill.say("novated", "1") == ["TERM/NOVA 1 Tue", "NEWT/NOVA 2 Tue"]
    assert mill.reports[1].get("2.3") == old


def test_a_successor_that_has_gone_gets_its_prior_uti_by_a_correction(mill):
    mill.night(MON, ONE)
    old = mill.reports[0].uti
    assert mill.night(TUE, forward(2, TUE)) == ["NEWT/TRAD 2 Tue"]
    assert mill.say("novated", "1", into="2") == ["TERM/NOVA 1 Tue", "CORR 2 Tue"]
    assert mill.reports[1].get("2.3") == old
    assert (mill.night(WED, forward(2, TUE)), mill.questions) == (["VALU 2 Wed"], [])


def test_a_listed_end_goes_by_itself_and_once(mill):
    end = {"ended_on": str(TUE), "end_reason": "terminated"}
    mill.night(MON, ONE)
    rows = ONE | end, forward(2, TUE) | end
    assert mill.night(TUE, *rows) == ["TERM/ETRM 1 Tue", "NEWT/TRAD 2 Tue", "TERM/ETRM 2 Tue"]
    assert (mill.night(WED, *rows), mill.questions) == ([], [])


def test_a_listed_end_with_no_reason_is_asked_about(mill):
    mill.night(MON, ONE)
    assert (mill.night(WED, ONE | {"ended_on": str(TUE)}), mill.questions) == ([], [("1", "gone")])
    assert (mill.say("exercised", "1"), mill.questions) == (["TERM/EXER 1 Tue"], [])


@pytest.mark.parametrize("end", ["terminated", "error"])
def test_a_deal_that_is_back_is_revived_if_it_is_live(mill, end):
    mill.night(MON, ONE, TWO)
    mill.night(TUE, TWO)
    mill.say(end, "1")
    assert (mill.night(WED, ONE, TWO), mill.questions) == (["VALU 2 Wed"], [("1", "back")])
    assert mill.say("live", "1") == ["REVI 1 Thu", "VALU 1 Wed"]
    assert (mill.night(THU, ONE, TWO), mill.questions) == (["VALU 1 Thu", "VALU 2 Thu"], [])


def test_a_deal_listed_after_its_last_settlement_may_be_settling(mill):
    short = forward(1, end_date=str(TUE), settlement_date=str(WED))
    for day in (MON, TUE, WED):
        mill.night(day, short)
    assert mill.questions == []
    assert (mill.night(THU, short), mill.questions) == ([], [("1", "back")])
    with pytest.raises(SubmitError, match="mend its end date"):
        mill.say("live", "1")
    assert (mill.say("settling", "1"), mill.night(FRI, short), mill.questions) == ([], [], [])


@pytest.mark.parametrize("by", ["export", "answer"])
def test_their_uti_is_waited_for_and_then_the_days_between_go(mill, by):
    deal, uti = ONE | {"counterparty": "BIRCH"}, f"{BIRCH}1"
    assert (mill.night(MON, deal), mill.night(TUE, deal)) == ([], [])
    [question] = mill.client.questions()
    assert (question.kind, question.uti, question.due) == ("uti", None, datetime(2026, 3, 3, 10, tzinfo=UTC))
    sent = (
        mill.night(WED, deal | {"uti": uti})
        if by == "export"
        else mill.say("uti", "1", uti=uti) + mill.night(WED, deal)
    )
    assert (sent, mill.reports[0].uti, mill.questions) == (["NEWT/TRAD 1 Mon", "VALU 1 Tue", "VALU 1 Wed"], uti, [])


def test_a_deal_that_goes_before_its_uti_comes_is_still_reported(mill):
    mill.night(MON, ONE | {"counterparty": "BIRCH"}, TWO)
    mill.night(TUE, TWO)
    assert (mill.say("uti", "1", uti=f"{BIRCH}1"), mill.questions) == (["NEWT/TRAD 1 Mon"], [("1", "gone")])


def test_both_sides_go_together(mill):
    deal = ONE | {"counterparty": "SAW"}
    assert mill.night(MON, deal, TWO).count("NEWT/TRAD 1 Mon") == 2
    mill.night(TUE, resized(deal, 600), TWO)
    assert mill.say("corrected", "1") == ["CORR 1 Mon"] * 2
    assert {(one.get("1.4"), one.get("2.55")) for one in mill.reports} == {(FIRM, 600), (SAWMILL, 600)}
    planned = []
    mill.client.correct(["1"], assignments=["2.55=500"], on_findings=print, on_report=planned.append)
    assert {(one.get("1.4"), one.get("2.55")) for one in planned} == {(FIRM, 500), (SAWMILL, 500)}
    mill.night(WED, TWO)
    assert mill.say("terminated", "1") == ["TERM/ETRM 1 Wed"] * 2


def test_an_uncollateralised_deal_gets_one_margin_report(mill):
    assert mill.night(MON, ONE) == ["NEWT/TRAD 1 Mon"]
    stated = ONE | {"collateralisation": "UNCL"}
    assert mill.night(TUE, stated) == ["VALU 1 Tue", "MARU 1 Mon"]
    assert mill.night(WED, stated) == ["VALU 1 Wed"]


def test_a_row_with_an_error_is_not_gone_and_raises_an_alarm(mill):
    mill.night(MON, ONE, TWO)
    assert mill.night(TUE, ONE | {"rate": "soon"}, TWO, forward(3, TUE, rate="")) == ["VALU 2 Tue"]
    [alarm] = mill.alarms("snapshot")
    assert (mill.result.exit_status, mill.questions, "row 2" in alarm.cause) == (1, [], True)
    mill.night(WED, ONE | {"deal_id": ""}, TWO, forward(3, TUE, rate=""))
    assert mill.questions == []
    assert mill.night(FRI, ONE, TWO, forward(3, TUE))[2:] == ["NEWT/TRAD 3 Tue", "VALU 3 Fri"]


def test_a_held_new_trade_is_repaired_by_the_next_export_and_keeps_its_valuation(mill):
    mill.night(MON, ONE | {"confirmation": "electronic", "confirmed_at": "2026-03-01T09:00:00Z"})
    assert "held" in mill.states()
    assert (mill.night(TUE, ONE), mill.reports[0].get("2.21")) == (["NEWT/TRAD 1 Mon", "VALU 1 Tue"], Decimal(2))


UNCONFIRMABLE = {"confirmation": "electronic", "confirmed_at": "2026-03-01T09:00:00Z"}


@pytest.mark.parametrize(
    ("choice", "terms"),
    [("unwound", [("NEWT", MON, 1000000), ("MODI", TUE, 600)]), ("corrected", [("NEWT", MON, 600)])],
)
@pytest.mark.parametrize("mended_late", [False, True])
def test_a_deal_that_changes_while_its_newt_has_failed_is_asked_about(mill, choice, terms, mended_late):
    mill.night(MON, ONE | UNCONFIRMABLE)
    smaller = resized(ONE, 600)
    assert mill.night(TUE, smaller | (UNCONFIRMABLE if mended_late else {})) == []
    assert mill.questions == [("1", "changed")]
    mill.say(choice, "1")
    if mended_late:
        mill.night(WED, smaller)
        terms, mill.may_hold = terms[:1], choice == "unwound"  # the MODI has the fault too, and an alarm of its own
    assert [(one.action, one.event_date, one.get("2.55")) for one in mill.reports if one.action != "VALU"] == terms


def test_a_change_that_the_book_has_had_by_hand_is_noticed(mill):
    mill.night(MON, ONE)
    mill.night(TUE, ONE)
    by_hand = resized(ONE, 600) | {"action": "MODI", "event_type": "TRAD", "event_date": str(TUE)}
    mill.client.submit(write_table(mill.folder / "by-hand.csv", [by_hand]))
    mill.sent()
    mill.night(WED, ONE)
    assert mill.questions == [("1", "changed")]


def test_a_deal_under_a_new_number_is_not_gone(mill):
    mill.night(MON, ONE | {"uti": theirs(1)})
    assert (mill.night(TUE, forward("A1", uti=theirs(1))), mill.questions) == (["VALU A1 Tue"], [])


def test_two_deals_with_one_uti_or_one_number_are_errors(mill):
    rows = (
        ONE | {"uti": theirs(1)},
        TWO | {"uti": theirs(1)},
        forward(3),
        resized(forward(3), 600),
        forward(4),
        forward(4),
    )
    assert mill.night(MON, *rows) == ["NEWT/TRAD 4 Mon"]
    assert [one.row for one in mill.result.findings if one.blocks] == [2, 3, 4]


def test_an_answer_that_does_not_fit_changes_nothing(mill):
    mill.night(MON, ONE, TWO)
    mill.night(TUE, resized(TWO, 600))
    for arguments, options, text in [
        (("terminated", "1", "2"), {}, "takes amended, unwound or corrected"),
        (("terminated", "7"), {}, "no open question"),
        (("sold", "1"), {}, "is no answer"),
        (("terminated", "1"), {"on": FRI}, "after today"),
        (("terminated", "1"), {"on": LAST_MONTH}, "is before"),
        (("novated", "1"), {"into": "7"}, "no other deal"),
    ]:
        with pytest.raises(SubmitError, match=text):
            mill.say(*arguments, **options)
    assert (mill.sent(), len(mill.questions)) == ([], 2)


def test_a_week_on_each_database(tmp_path, ledger, ledger_url):
    mill = Mill(tmp_path, ledger, ledger_url)
    mill.night(MON, ONE, TWO, forward(3, LAST_MONTH), forward(4, counterparty="BIRCH"))
    path = write_table(tmp_path / "dry.csv", valued([resized(ONE, 600)], TUE))
    mill.now += timedelta(1)
    assert len(mill.client.submit(path, snapshot="mill", dry_run=True).questions) == 2
    mill.night(TUE, resized(ONE, 600))
    assert len(mill.alarms("question")) == 4
    assert mill.say("amended", "1") + mill.say("terminated", "2") == ["MODI/TRAD 1 Tue", "TERM/ETRM 2 Tue"]
    assert [one.trade.deal_id for one in mill.client.trade("2").trades] == ["2"]


def test_a_rejected_answer_is_not_asked_again_unless_it_is_withdrawn(mill):
    mill.night(MON, ONE, TWO)
    mill.night(TUE, resized(ONE, 600))
    mill.client.answer("amended", "1")
    mill.client.answer("terminated", "2")
    mill.send()
    mill.answer("rejected", 4, 5)
    assert (mill.night(WED, resized(ONE, 600)), mill.questions) == (["VALU 1 Wed"], [])
    mill.client.withdraw(4, 5)
    mill.night(THU, resized(ONE, 600))
    assert mill.questions == [("1", "changed"), ("2", "gone")]


def test_a_number_that_is_a_deals_and_a_reports_withdraws_neither(mill):
    unconfirmable = {"confirmation": "electronic", "confirmed_at": "2026-03-01T09:00:00Z"}
    mill.night(MON, TWO | unconfirmable, ONE | unconfirmable, forward(7003) | unconfirmable)
    with pytest.raises(SubmitError, match="report:1"):
        mill.client.withdraw("1")
    assert [one.deal_id for one in mill.client.withdraw("report:1", "report:2", "7003").reports] == ["2", "1", "7003"]


def test_a_rate_and_its_amount_are_corrected_only_as_far_back_as_both_were_wrong(mill):
    mill.night(MON, forward(1))
    mill.night(TUE, resized(forward(1), 500_000))
    mill.say("unwound", "1")
    mill.night(WED, resized(forward(1), 500_000) | {"rate": "1.11", "buy_amount": "555000"})
    assert mill.say("corrected", "1") == ["CORR 1 Tue"]
    assert ([one.code for one in mill.result.findings], mill.result.exit_status) == (["SNAPSHOT-EARLIER"], 1)


def test_an_upfront_payment_is_reported_once(mill):
    deal = ONE | {"upfront": "500", "upfront_currency": "EUR", "upfront_date": str(WED)}
    mill.night(MON, deal)
    assert mill.reports[0].get("2.74") == (500,)
    mill.night(TUE, smaller := resized(deal, 600))
    assert (mill.say("amended", "1"), mill.reports[0].get("2.74")) == (["MODI/TRAD 1 Tue"], None)
    assert (mill.night(WED, smaller), mill.questions) == (["VALU 1 Wed"], [])
    ended = smaller | {"ended_on": str(THU), "end_reason": "terminated"}
    assert (mill.night(THU, ended), mill.reports[0].get("2.74")) == (["TERM/ETRM 1 Thu"], None)


@pytest.mark.parametrize("first", [{}, {"replaces": "2"}], ids=["blank", "wrong"])
@pytest.mark.parametrize("day", [TUE, WED])
def test_a_mended_link_to_the_deal_that_was_replaced_is_asked_about(mill, first, day):
    mill.night(MON, ONE, TWO)
    old = mill.reports[0].uti
    ended = [deal | {"ended_on": str(TUE), "end_reason": "novated"} for deal in (ONE, TWO)]
    mill.night(TUE, *ended, forward(3, TUE) | first)
    mill.night(day, *ended, right := forward(3, TUE, replaces="1"))
    assert mill.questions == [("3", "changed")]
    assert (mill.say("corrected", "3"), mill.reports[0].get("2.3")) == (["CORR 3 Tue"], old)
    assert (mill.night(THU, right), mill.questions) == (["VALU 3 Thu"], [])


def test_an_upfront_payment_that_leaves_the_export_is_no_change(mill):
    mill.night(MON, ONE | {"upfront": "500", "upfront_currency": "EUR", "upfront_date": str(MON)})
    assert (mill.night(TUE, ONE), mill.questions) == (["VALU 1 Tue"], [])


@pytest.mark.parametrize(
    ("sizes", "answers", "sent"),
    [
        ((600, 500, 600), ["amended"] * 3, [(TUE, 600), (WED, 500), (THU, 600)]),
        ((600, 500, 1000000), ["amended"] * 3, [(TUE, 600), (WED, 500), (THU, 1000000)]),
        ((600, 500, 600), ["amended", "as-reported"], [(TUE, 600)]),
    ],
)
def test_no_change_is_lost_behind_an_open_question_although_a_later_one_undoes_it(mill, sizes, answers, sent):
    mill.night(MON, ONE)
    for day, size in zip((TUE, WED, THU), sizes, strict=True):
        mill.night(day, resized(ONE, size))
    changes = []
    for choice in answers:
        mill.say(choice, "1")
        changes += [(one.event_date, one.get("2.55")) for one in mill.reports]
    assert (changes, mill.questions) == (sent, [])


@pytest.mark.parametrize("row", [forward(5), forward("0005", desk="TEST")], ids=["without its zeros", "left out"])
def test_a_standing_answer_ends_no_deal_that_the_export_still_has(mill, row):
    mill.may_hold = True
    mill.map(
        '[total]\nline = "Records: {rows}"\n[leave_out]\ntests = { desk = "TEST" }\n[answers]\ngone = "terminated"\n'
    )
    mill.night(MON, ONE | {"desk": "FX"}, forward("0005"), trailer="Records: 2")
    assert mill.night(TUE, ONE | {"desk": "FX"}, row, trailer="Records: 2") == ["VALU 1 Tue"]
    assert ("0005", "gone") in mill.questions


def test_a_deal_that_was_only_settling_is_asked_about_again_when_it_is_extended(mill):
    short = forward(1, end_date=str(TUE))
    mill.night(MON, short)
    mill.night(WED, short)
    mill.say("settling", "1")
    assert (mill.night(THU, ONE), mill.questions) == ([], [("1", "back")])
    assert mill.say("live", "1")[0].startswith("REVI")


@pytest.mark.parametrize("by_uti", [False, True])
def test_a_standing_answer_does_not_terminate_a_deal_that_another_replaces(mill, by_uti):
    mill.map('[total]\nline = "Rows: {rows}"\n[answers]\ngone = "terminated"\n')
    mill.night(MON, ONE, trailer="Rows: 1")
    old = mill.reports[0].uti
    for day in (TUE, WED):
        assert mill.night(day, forward(2, TUE, replaces=old if by_uti else "1"), trailer="Rows: 1") == []
    assert mill.say("novated", "1") == ["TERM/NOVA 1 Tue", "NEWT/NOVA 2 Tue", "VALU 2 Wed"]
    assert mill.reports[1].get("2.3") == old


@pytest.mark.parametrize(("choice", "event"), [("novated", "NOVA"), ("terminated", "TRAD")])
def test_a_deal_that_replaces_a_terminated_one_says_that_it_has_no_prior_uti(mill, choice, event):
    mill.night(MON, ONE)
    sent = mill.night(TUE, ONE | {"ended_on": str(TUE), "end_reason": choice}, forward(2, TUE, replaces="1"))
    codes = [one.code for one in mill.result.findings]
    assert (sent[-1], "SNAPSHOT-REPLACES" in codes) == (f"NEWT/{event} 2 Tue", choice == "terminated")
