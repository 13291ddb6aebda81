"""A deal table through intake, as `--file` takes it."""

from datetime import timedelta

import pytest

from submit.corrections.repair import export, withdraw
from submit.ledger.listing import lines_of
from submit.monitoring.causes import FAILED
from tests.intake.desk import event
from tests.recipes.desk import ALDER, FORWARD, SAWMILL, VALUED
from tests.recipes.taking import held, open_desk, take
from tests.recipes.test_commands import write
from tests.support.openssh import FIRM

INTRAGROUP = FORWARD | VALUED | {"counterparty": "SAW"}


@pytest.fixture
def desk(tmp_path, ledger, ledger_url):
    return open_desk(tmp_path, ledger, ledger_url)


def test_both_sides_go_once_however_often_the_table_comes(desk):
    assert take(desk, INTRAGROUP) == sorted([("NEWT", FIRM), ("NEWT", SAWMILL)])
    assert take(desk, INTRAGROUP) == []
    assert desk.findings == []


@pytest.mark.parametrize("fault", [{"rate": ""}, {"counterparty": "BIRCH"}], ids=str)
def test_a_deal_that_is_put_right_goes_and_leaves_nothing_held(desk, fault):
    assert take(desk, FORWARD | fault) == []
    assert desk.rows("reports", "state") == ["held"]
    other = {"counterparty": "BIRCH", "uti": f"{ALDER}1"} if "BIRCH" in fault.values() else {}
    assert take(desk, FORWARD | other) == [("NEWT", FIRM)]
    assert "held" not in desk.rows("reports", "state")


def test_a_deal_goes_once_the_register_states_what_it_lacked(desk):
    register = desk.folder / "parties.csv"
    whole = register.read_text()
    register.write_text(whole.replace("unconfirmed", ""))
    assert take(desk, INTRAGROUP) == []
    register.write_text(whole)
    desk.recheck()
    assert desk.send() == []
    assert len(take(desk, INTRAGROUP)) == 2
    assert "held" not in desk.rows("reports", "state")


def test_each_deal_that_waits_for_its_uti_is_held_by_itself(desk):
    waiting = [FORWARD | {"counterparty": "BIRCH", "deal_id": number} for number in "12"]
    assert take(desk, *waiting) == []
    assert take(desk, *waiting) == []
    assert desk.rows("reports", "state").count("held") == 2
    assert take(desk, waiting[0], waiting[1] | {"uti": f"{ALDER}2"}) == [("NEWT", FIRM)]
    assert desk.rows("reports", "state").count("held") == 1


def test_each_deal_that_names_no_trade_is_held_and_the_rest_go(desk):
    faulty = [FORWARD | {"counterparty": "ALDR", "deal_id": number} for number in "12"]
    assert take(desk, *faulty, FORWARD | {"product": "forward"}, FORWARD) == [("NEWT", FIRM)]
    assert desk.rows("reports", "state").count("held") == 3


@pytest.mark.parametrize(
    "fault", [{"counterparty": "ALDR"}, {"party": "MIL"}, {"product": "forward"}, {"traded_at": "soon"}], ids=str
)
def test_a_row_that_named_no_trade_is_known_again_and_no_other_takes_its_place(desk, fault):
    other = FORWARD | fault | {"deal_id": "7002"}
    take(desk, FORWARD | fault)
    take(desk, other)
    take(desk, other, FORWARD | fault)
    assert held(desk) == 2
    assert take(desk, FORWARD | {"deal_id": "7003"}, FORWARD) == [("NEWT", FIRM)] * 2
    assert held(desk) == 1


def test_a_deal_that_is_booked_anew_after_an_error_gets_another_uti_and_the_old_row_stays_cancelled(desk):
    def sent(*deals):
        desk.take(path=write(*deals, name=desk.folder / "deals.csv"))
        return [(report.action, report.uti) for report in desk.send()]

    error, anew = FORWARD | {"action": "EROR", "event_date": "2026-03-02"}, FORWARD | {"end_date": "2026-10-02"}
    [(_, first)] = sent(FORWARD)
    cancelled, (action, second) = sent(error, anew)
    assert (cancelled, action) == (("EROR", first), "NEWT")
    assert second != first
    assert sent(FORWARD, error, anew) == []
    assert sent(anew | VALUED | {"action": "VALU"}) == [("VALU", second)]
    assert held(desk) == 0


THEIRS = INTRAGROUP | {"deal_id": "S1", "party": "SAW", "counterparty": "MILL", "traded_at": "2026-03-02T11:00:00Z"}
THEIRS |= {"buy_currency": "EUR", "buy_amount": "1000000", "sell_currency": "USD", "sell_amount": "1100000"}


@pytest.mark.parametrize("uti", ["", f"{FIRM}1"])
def test_a_deal_that_both_entities_list_is_reported_once(desk, uti):
    assert take(desk, INTRAGROUP | {"uti": uti}, THEIRS) == sorted([("NEWT", FIRM), ("NEWT", SAWMILL)])
    assert "the other party's booking of the deal in row 2" in desk.findings[0].message


@pytest.mark.parametrize(
    "second", [INTRAGROUP | {"deal_id": "2"}, THEIRS | {"one_side": "false"}, THEIRS | {"end_date": "2026-10-02"}]
)
def test_two_intragroup_deals_that_are_only_alike_both_go(desk, second):
    assert len(take(desk, INTRAGROUP, second)) == 4


@pytest.mark.parametrize(
    ("cells", "sent"),
    [
        ({"action": "VALU", "ended_on": "2026-03-02", "end_reason": "terminated"}, ["TERM", "VALU"]),
        ({"action": "VALU", "ended_on": "2026-03-02", "end_reason": "error"}, ["EROR", "VALU"]),
        ({"action": "MODI", "event_type": "TRAD", "end_date": "2026-12-01"}, ["MODI", "VALU"]),
    ],
    ids=["terminated", "error", "amended"],
)
def test_a_row_with_an_action_loses_neither_its_end_nor_its_valuation(desk, cells, sent):
    take(desk, FORWARD)
    assert [action for action, _ in take(desk, FORWARD | VALUED | {"event_date": "2026-03-02"} | cells)] == sent


def test_an_end_whose_event_type_contradicts_its_reason_is_held(desk):
    take(desk, FORWARD)
    end = {"action": "TERM", "event_type": "NOVA", "ended_on": "2026-03-02", "end_reason": "terminated"}
    assert take(desk, FORWARD | end) == []
    assert take(desk, FORWARD | end | {"end_reason": "novated"}) == [("TERM", FIRM)]


@pytest.mark.parametrize(
    "mend",
    [
        {"counterparty": "SAW"},
        {"counterparty": "SAW", "traded_at": "2026-02-27T09:30:00Z"},
        {"uti": f"{ALDER}1", "traded_at": "2026-03-02T09:30:12Z"},
    ],
    ids=["counterparty", "and its day", "UTI and time"],
)
def test_a_deal_whose_identity_is_mended_does_not_stand_twice(desk, mend):
    take(desk, FORWARD)
    mended = FORWARD | mend
    assert take(desk, mended) == []
    assert any("is open under another UTI" in one.message for one in desk.findings)


def test_a_deal_that_is_cancelled_and_booked_anew_in_one_table_goes(desk):
    take(desk, FORWARD)
    sent = take(desk, FORWARD | {"action": "EROR"}, FORWARD | {"counterparty": "SAW"})
    assert [action for action, _ in sent] == ["EROR", "NEWT", "NEWT"]


def test_a_row_that_has_lost_its_end_is_asked_about_once(desk):
    ended = FORWARD | {"ended_on": "2026-03-02", "end_reason": "terminated"}
    assert len(take(desk, ended)) == 2
    assert (take(desk, ended), desk.rows("reports", "state").count("held")) == ([], 0)
    for other in ("1", "2"):
        take(desk, FORWARD, FORWARD | {"deal_id": other, "traded_at": f"2026-03-02T1{other}:00:00Z"})
        assert desk.rows("reports", "state").count("held") == 1


@pytest.mark.parametrize("reason", ["terminated", "error"])
def test_an_amendments_row_that_has_lost_its_end_is_asked_about(desk, reason):
    take(desk, FORWARD)
    amended = FORWARD | VALUED | {"action": "MODI", "event_type": "TRAD", "event_date": "2026-03-02"}
    amended |= {"end_date": "2026-12-01"}
    assert len(take(desk, amended | {"ended_on": "2026-03-02", "end_reason": reason})) == 3
    assert (take(desk, amended), desk.rows("reports", "state").count("held")) == ([], 1)


SMALLER = {"buy_amount": "550000", "sell_amount": "500000"}
REVERSED = {"buy_currency": "EUR", "buy_amount": "1000000", "sell_currency": "USD", "sell_amount": "1100000"}
AMENDED = {"action": "MODI", "event_type": "TRAD", "event_date": "2026-03-02"}
VALUATION = VALUED | {"action": "VALU"}
END = {"action": "TERM", "ended_on": "2026-03-02", "end_reason": "terminated"}


@pytest.mark.parametrize("change", [SMALLER, {"end_date": "2026-12-01"}, REVERSED], ids=["amounts", "end", "side"])
@pytest.mark.parametrize("event", [VALUATION, END], ids=["VALU", "TERM"])
def test_an_amendment_in_a_row_that_cannot_report_it_is_held_until_it_has_a_row(desk, event, change):
    take(desk, FORWARD)
    assert take(desk, FORWARD | change | event) == []
    assert [one.code for one in desk.findings if one.blocks] == ["DEAL-TERMS"]
    sent = take(desk, FORWARD | change | AMENDED, FORWARD | change | event)
    assert [action for action, _ in sent] == ["MODI", event["action"]]
    assert "held" not in desk.rows("reports", "state")


def test_a_valuation_whose_row_had_a_slip_in_its_terms_goes_once_that_is_mended(desk):
    take(desk, FORWARD)
    take(desk, FORWARD | SMALLER | VALUATION)
    assert take(desk, FORWARD | VALUATION) == [("VALU", FIRM)]
    assert "held" not in desk.rows("reports", "state")


def test_an_ended_deal_may_run_until_its_end(desk):
    take(desk, FORWARD)
    assert take(desk, FORWARD | END | {"end_date": "2026-03-02"}) == [("TERM", FIRM)]


def test_an_old_valuation_that_is_left_in_an_amendments_row_does_not_undo_a_mended_one(desk):
    take(desk, FORWARD | VALUED)
    take(desk, FORWARD | VALUATION | {"value": "44000"})
    desk.now += timedelta(days=1)
    assert take(desk, FORWARD | SMALLER | VALUED | AMENDED | {"event_date": "2026-03-03", "value": "4"}) == [
        ("MODI", FIRM)
    ]
    assert desk.rows("reports", "state").count("held") == 1


@pytest.mark.parametrize("fault", [{"counterparty": "ALDR"}, {"rate": ""}], ids=str)
@pytest.mark.parametrize("first", [AMENDED, VALUATION], ids=["MODI", "VALU"])
def test_a_faulty_row_does_not_take_the_place_of_another_event_of_its_deal(desk, fault, first):
    take(desk, FORWARD)
    desk.now += timedelta(days=1)
    later = FORWARD | VALUATION | {"valued_at": "2026-03-03T17:00:00Z"}
    take(desk, FORWARD | first | fault)
    take(desk, later | fault)
    assert held(desk) == 2
    assert (take(desk, later), held(desk)) == ([("VALU", FIRM)], 1)


@pytest.mark.parametrize("at_once", [False, True])
def test_an_upfront_payment_is_reported_once(desk, at_once):
    deal = FORWARD | {"upfront": "500", "upfront_currency": "EUR", "upfront_date": "2026-03-04"}
    rows, sent = [deal, deal | SMALLER | AMENDED, deal | SMALLER | END], []
    for table in [rows, rows] if at_once else [*([row] for row in rows), rows]:
        desk.take(path=write(*table, name=desk.folder / "deals.csv"))
        sent += [(report.action, report.get("2.74")) for report in desk.send()]
    assert (sent, held(desk)) == ([("NEWT", (500,)), ("MODI", None), ("TERM", None)], 0)


def test_a_row_that_is_valued_anew_in_its_place_is_no_second_new_trade(desk):
    take(desk, FORWARD | VALUED)
    desk.now += timedelta(days=1)
    assert (take(desk, FORWARD | VALUED | {"valued_at": "2026-03-03T17:00:00Z"}), held(desk)) == ([("VALU", FIRM)], 0)


UPFRONT = {"upfront": "500", "upfront_currency": "EUR", "upfront_date": "2026-03-02"}


@pytest.mark.parametrize(
    "change",
    [
        UPFRONT,
        {"portfolio": "P1"},
        {"start_date": "2026-03-09"},
        {"confirmation": "electronic", "confirmed_at": "2026-03-02T12:00:00Z"},
        {"master_agreement_version": "2002"},
        {"2.47": "CASH"},
    ],
    ids=["payment", "portfolio", "start", "confirmation", "agreement", "a field"],
)
def test_a_term_that_a_valuations_row_is_the_first_to_show_is_held(desk, change):
    take(desk, FORWARD)
    assert take(desk, FORWARD | change | VALUATION) == []
    assert [one.code for one in desk.findings if one.blocks] == ["DEAL-TERMS"]


@pytest.mark.parametrize(
    "fault", [{"rate": ""}, {"confirmation": "electronic", "confirmed_at": "2026-03-01T09:00:00Z"}]
)
def test_an_upfront_payment_is_left_to_the_newt_that_has_failed(desk, fault):
    take(desk, FORWARD | UPFRONT | fault)
    desk.now += timedelta(days=1)
    take(desk, FORWARD | UPFRONT | SMALLER | AMENDED | {"event_date": "2026-03-03"})
    desk.take(path=write(FORWARD | UPFRONT, name=desk.folder / "mended.csv"))
    sent = [(report.action, report.get("2.74")) for report in (*desk.send(), *desk.send())]
    assert sent == [("NEWT", (500,)), ("MODI", None)]


def test_a_payment_whose_amendment_has_failed_goes_with_the_next(desk):
    take(desk, FORWARD)
    unconfirmable = {"confirmation": "electronic", "confirmed_at": "2026-03-01T09:00:00Z"}
    assert take(desk, FORWARD | UPFRONT | SMALLER | AMENDED | unconfirmable) == []
    desk.now += timedelta(days=1)
    later = FORWARD | UPFRONT | SMALLER | AMENDED | {"event_date": "2026-03-03"}
    desk.take(path=write(later, name=desk.folder / "later.csv"))
    assert [report.get("2.74") for report in desk.send()] == [(500,)]


def test_a_payment_that_was_mended_in_its_newt_does_not_come_back_with_an_old_row(desk):
    unconfirmable = {"confirmation": "electronic", "confirmed_at": "2026-03-01T09:00:00Z"}
    take(desk, FORWARD | UPFRONT | unconfirmable)
    take(desk, FORWARD | UPFRONT | {"upfront": "600"})
    desk.take(path=write(FORWARD | UPFRONT | SMALLER | AMENDED, name=desk.folder / "later.csv"))
    assert [(report.action, report.get("2.74")) for report in desk.send()] == [("MODI", None)]


def test_the_margin_report_of_a_deal_waits_for_its_newt_that_is_held(desk):
    deal = FORWARD | {"collateralisation": "UNCL"}
    assert take(desk, deal | {"confirmation": "electronic", "confirmed_at": "2026-03-01T09:00:00Z"}) == []


@pytest.mark.parametrize("slip", [{"end_reason": ""}, {"end_reason": "unwound"}, {"ended_on": "soon"}], ids=str)
def test_an_end_that_is_held_is_not_closed_by_its_deals_old_row(desk, slip):
    ended = FORWARD | {"ended_on": "2026-03-02", "end_reason": "terminated"}
    take(desk, FORWARD)
    desk.take(path=write(ended | slip, name=desk.folder / "unwinds.csv"))
    assert (take(desk, FORWARD), held(desk)) == ([], 1)
    desk.take(path=write(ended, name=desk.folder / "unwinds.csv"))
    assert ([report.action for report in desk.send()], held(desk)) == (["TERM"], 0)


def test_a_valuation_whose_row_awaits_its_uti_is_held_until_that_days_row_has_it(desk):
    desk.now += timedelta(days=2)
    rows = [FORWARD | VALUED | {"counterparty": "BIRCH", "valued_at": f"2026-03-0{day}T17:00:00Z"} for day in (3, 4)]
    take(desk, rows[0])
    assert ([action for action, _ in take(desk, rows[1] | {"uti": f"{ALDER}1"})], held(desk)) == (["NEWT", "VALU"], 1)
    desk.take(path=write(rows[0] | {"uti": f"{ALDER}1"}, name=desk.folder / "earlier.csv"))
    assert ([report.action for report in desk.send()], held(desk)) == (["VALU"], 0)


def test_each_row_that_names_no_trade_is_listed_under_its_own_deal(desk):
    take(desk, *(FORWARD | {"counterparty": "ALDR", "deal_id": number} for number in "12"))
    with desk.ledger.reading() as db:
        assert [line.uti for line in lines_of(db, [1, 2])] == ["deal 1", "deal 2"]


def test_a_deal_that_awaited_its_uti_is_known_again_in_another_row_with_another_value(desk):
    awaited = FORWARD | VALUED | {"counterparty": "BIRCH"}
    take(desk, awaited)
    take(desk, FORWARD | {"deal_id": "2"}, awaited | {"uti": f"{ALDER}1", "value": "7"})
    assert held(desk) == 0


@pytest.mark.parametrize("at_once", [False, True])
def test_a_payment_that_two_amendments_of_one_day_show_is_reported_once(desk, at_once):
    take(desk, FORWARD)
    first = FORWARD | UPFRONT | SMALLER | AMENDED
    rows, sent = [first, first | {"end_date": "2026-12-01"}], []
    for number, table in enumerate([rows, rows] if at_once else [rows[:1], rows[1:], rows]):
        desk.take(path=write(*table, name=desk.folder / f"{number}.csv"))
        sent += [report.get("2.74") for report in desk.send()]
    assert (sent, held(desk)) == ([(500,), None], 0)


def test_the_valuation_that_went_in_a_newt_does_not_go_again_with_an_amendments_row(desk):
    take(desk, FORWARD | VALUED)
    desk.now += timedelta(days=1)
    assert take(desk, FORWARD | VALUED | SMALLER | AMENDED | {"event_date": "2026-03-03"}) == [("MODI", FIRM)]


def test_a_corrections_row_that_is_valued_anew_in_its_place_is_no_second_correction(desk):
    take(desk, FORWARD)
    take(desk, corrected := FORWARD | SMALLER | VALUED | {"action": "CORR", "event_date": "2026-03-02"})
    desk.now += timedelta(days=1)
    assert take(desk, corrected | {"valued_at": "2026-03-03T17:00:00Z"}) == [("VALU", FIRM)]


def test_a_valuations_row_that_has_left_its_portfolio_is_held_but_not_one_without_that_column(desk):
    take(desk, FORWARD | {"portfolio": "P1"})
    assert take(desk, FORWARD | VALUATION | {"portfolio": ""}) == []
    assert take(desk, FORWARD | VALUATION) == [("VALU", FIRM)]


def test_a_termination_is_never_sent_as_a_cancellation_and_a_cancellation_ends_nothing(desk):
    take(desk, FORWARD)
    assert take(desk, FORWARD | END | {"end_reason": "error"}) == []
    assert [one.code for one in desk.findings] == ["DEAL-VALUE"]
    assert take(desk, FORWARD | END | {"action": "EROR"}) == [("EROR", FIRM)]
    assert desk.findings == []


@pytest.mark.parametrize("event", [END, {"action": "EROR", "event_date": "2026-03-02"}], ids=["TERM", "EROR"])
def test_a_faulty_row_is_told_only_of_its_own_fault(desk, event):
    take(desk, FORWARD)
    desk.now += timedelta(days=1)
    take(desk, FORWARD | event | {"rate": ""})
    desk.recheck()
    assert [one.code for one in desk.findings] == desk.rows("findings", "code") == ["DEAL-MISSING"]


@pytest.mark.parametrize("event", [VALUATION, END, AMENDED], ids=["VALU", "TERM", "MODI"])
def test_neither_side_of_an_event_goes_under_a_mistyped_counterparty(desk, event):
    take(desk, FORWARD)
    assert take(desk, FORWARD | event | {"counterparty": "SAW"}) == []
    assert take(desk, FORWARD | event) == [(event["action"], FIRM)]


def test_an_amendment_that_waited_for_its_uti_has_taken_no_other_deals_place(desk):
    theirs = FORWARD | {"deal_id": "7002", "counterparty": "BIRCH", "uti": f"{ALDER}2"}
    take(desk, FORWARD, theirs)
    take(desk, FORWARD, FORWARD | SMALLER | AMENDED, theirs | SMALLER | AMENDED | {"uti": ""})
    assert (take(desk, FORWARD, theirs | SMALLER | AMENDED), held(desk)) == ([("MODI", FIRM)], 0)


def other_table(desk, *deals):
    desk.take(path=write(*deals, name=desk.folder / f"{len(desk.rows('sources', 'id'))}.csv"))
    return [(one.action, one.get("2.55")) for one in desk.send()]


@pytest.mark.parametrize("event", [VALUATION, AMENDED], ids=["VALU", "MODI"])
def test_the_end_in_a_faulty_row_of_any_event_is_held_until_a_row_brings_it(desk, event):
    take(desk, FORWARD)
    desk.now += timedelta(days=1)
    ended = FORWARD | event | {"ended_on": "2026-03-03", "end_reason": "terminated"}
    take(desk, ended | {"rate": "#N/A"})
    assert (take(desk, FORWARD | event), held(desk)) == ([(event["action"], FIRM)], 1)
    assert (take(desk, ended), held(desk)) == ([("TERM", FIRM)], 0)


def test_a_faulty_row_stays_held_however_often_its_table_comes(desk):
    take(desk, FORWARD)
    for _ in range(3):
        assert (take(desk, FORWARD | AMENDED | {"rate": "#N/A"}), held(desk)) == ([], 1)


def test_another_banks_share_of_an_order_does_not_close_a_faulty_one(desk):
    shares = [FORWARD, FORWARD | SMALLER | {"counterparty": "BIRCH", "uti": f"{ALDER}2"}]
    take(desk, *(one | {"rate": "#N/A"} for one in shares))
    assert (len(other_table(desk, shares[0])), held(desk)) == (1, 1)
    assert (len(other_table(desk, shares[1])), held(desk)) == (1, 0)


@pytest.mark.parametrize(
    ("later", "still_held"), [(SMALLER, 1), ({"rate": "1.11"}, 0)], ids=["another event", "only the faulty cell"]
)
def test_a_mended_amendment_does_not_undo_the_one_that_came_after_it(desk, later, still_held):
    take(desk, FORWARD)
    morning = FORWARD | AMENDED | UPFRONT
    other_table(desk, morning | {"rate": "1..1"})
    assert (len(other_table(desk, morning | later)), held(desk)) == (1, still_held)
    assert (other_table(desk, morning), other_table(desk, morning)) == ([], [])
    assert [one.code for one in desk.findings] == ["SUBMIT-OLD-OR-NEW"]


def test_a_valuation_waits_for_a_new_trade_whose_row_is_faulty_and_then_goes(desk):
    deal = FORWARD | {"portfolio": "P1"}
    take(desk, deal | {"rate": ""})
    other_table(desk, deal | VALUATION)
    assert ([action for action, _ in other_table(desk, deal)], held(desk)) == (["NEWT", "VALU"], 0)


@pytest.mark.parametrize("ended_first", [True, False])
def test_the_correction_of_a_deal_that_has_ended_goes_once(desk, ended_first):
    ended = FORWARD | {"ended_on": "2026-03-02", "end_reason": "terminated"}
    take(desk, ended if ended_first else FORWARD)
    corrected = ended | SMALLER | {"action": "CORR", "event_date": "2026-03-02"}
    assert other_table(desk, corrected)[0] == ("CORR", 500_000)
    assert (other_table(desk, corrected), held(desk)) == ([], 0)


@pytest.mark.parametrize("event", [{}, AMENDED], ids=["NEWT", "MODI"])
def test_a_faulty_rows_valuation_stays_held_if_the_mended_row_has_the_next_days(desk, event):
    if event:
        take(desk, FORWARD)
    take(desk, FORWARD | event | VALUED | {"rate": "#N/A"})
    desk.now += timedelta(days=1)
    assert (len(take(desk, FORWARD | event | VALUED | {"valued_at": "2026-03-03T17:00:00Z"})), held(desk)) == (2, 1)
    assert (take(desk, FORWARD | VALUATION), held(desk)) == ([("VALU", FIRM)], 0)


ENDED = FORWARD | {"ended_on": "2026-03-02", "end_reason": "terminated"}


def test_an_ended_deals_row_may_show_its_last_terms_but_no_amendment(desk):
    take(desk, FORWARD, second := FORWARD | {"deal_id": "2", "traded_at": "2026-03-02T10:00:00Z"})
    other_table(desk, FORWARD | SMALLER | AMENDED)
    assert (other_table(desk, ENDED | SMALLER), held(desk)) == ([("TERM", None)], 0)
    assert other_table(desk, ENDED | second | SMALLER) == []
    assert [one.code for one in desk.findings if one.blocks] == ["DEAL-TERMS"]


@pytest.mark.parametrize(("reason", "action"), [("terminated", "TERM"), ("error", "EROR")])
def test_a_log_may_end_a_deal_in_a_second_row_with_no_action(desk, reason, action):
    take(desk, FORWARD | VALUED)
    log = FORWARD | VALUED, ENDED | {"end_reason": reason}
    assert (take(desk, *log), take(desk, *log), held(desk)) == ([(action, FIRM)], [], 0)


@pytest.mark.parametrize(("last", "again", "due"), [(FORWARD, False, 1_000_000), (FORWARD | SMALLER, True, 500_000)])
@pytest.mark.parametrize("fault", [{"rate": "#N/A"}, {"upi": "QZ000000001"}], ids=["a cell", "a rule"])
def test_a_later_days_terms_do_not_pass_for_the_mending_of_a_new_trade(desk, fault, last, again, due):
    take(desk, FORWARD | fault)
    desk.now += timedelta(days=1)
    assert (take(desk, FORWARD | SMALLER), take(desk, FORWARD | SMALLER)) == ([], [])
    desk.take(path=write(last, name=desk.folder / "fix.csv"), again=again)
    assert ([one.get("2.55") for one in desk.send()], held(desk)) == ([due], 0)


def test_a_cancelled_row_with_other_terms_never_opens_its_deal_anew(desk):
    take(desk, FORWARD)
    cancelled = ENDED | SMALLER | {"end_reason": "error"}
    assert take(desk, cancelled) == [("EROR", FIRM)]
    assert (take(desk, cancelled), take(desk, cancelled | {"portfolio": "P1"}), held(desk)) == ([], [], 0)


def test_an_edit_of_a_row_that_is_cancelled_below_does_not_book_it_anew(desk):
    error = FORWARD | {"action": "EROR", "event_date": "2026-03-02"}
    take(desk, FORWARD, error)
    assert take(desk, FORWARD | {"portfolio": "P1"}, error) == []


def test_a_valuation_whose_time_cannot_be_read_outlasts_the_next_days_row(desk):
    take(desk, FORWARD)
    desk.now += timedelta(days=1)
    other_table(desk, FORWARD | VALUED | {"valued_at": "2026-03-02 17:00"})
    desk.now += timedelta(days=2)
    valued = FORWARD | VALUED | {"valued_at": f"{desk.now.date() - timedelta(days=1)}T17:00:00Z"}
    assert (other_table(desk, valued), held(desk)) == ([("VALU", None)], 1)


def test_the_fee_for_an_early_end_is_an_unwind_payment(desk):
    take(desk, FORWARD)
    desk.take(path=write(FORWARD | END | UPFRONT | {"payment_type": "unwind"}, name=desk.folder / "end.csv"))
    assert [(one.action, one.get("2.73")) for one in desk.send()] == [("TERM", ("UWIN",))]


def payments(desk, *deals):
    desk.take(path=write(*deals, name=desk.folder / f"{len(desk.rows('sources', 'id'))}.csv"))
    return [amount for one in desk.send() for amount in one.get("2.74") or ()]


@pytest.mark.parametrize("event", [{}, AMENDED], ids=["NEWT", "MODI"])
def test_a_payment_goes_once_although_its_own_row_is_mended_after_the_next(desk, event):
    if event:
        take(desk, FORWARD)
    first = FORWARD | event | UPFRONT | {"upfront_date": "2026-03-04"}
    second = first | SMALLER | AMENDED | {"event_date": "2026-03-03"}
    desk.now += timedelta(days=2)
    sent = [payments(desk, *rows) for rows in ([first | {"rate": "#N/A"}], [second], [first], [first, second])]
    assert ([amount for some in sent for amount in some], held(desk)) == ([500], 0)


def test_withdrawing_the_one_report_of_a_payment_says_so(desk):
    take(desk, FORWARD)
    first = FORWARD | AMENDED | UPFRONT
    assert payments(desk, first, first | SMALLER) == [500]
    desk.answer("rejected", 2)
    done = withdraw(desk.ledger, desk.settings, ["2"], None, "Superseded", desk.now, keep=True)
    assert "had a payment" in done.still_reported[-1]


def test_a_revivals_valuation_follows_under_its_own_day(desk):
    take(desk, ENDED)
    desk.now += timedelta(days=2)
    revived = FORWARD | VALUED | {"action": "REVI", "event_date": "2026-03-03", "valued_at": "2026-03-03T17:00:00Z"}
    assert ([action for action, _ in other_table(desk, revived)], held(desk)) == (["REVI", "VALU"], 0)


def test_a_valuation_whose_time_cannot_be_read_outlasts_that_evenings_table(desk):
    take(desk, FORWARD)
    desk.now += timedelta(days=1)
    other_table(desk, FORWARD | VALUATION | {"valued_at": "2026-03-02 17:00"})
    other_table(desk, FORWARD | VALUATION | {"valued_at": "2026-03-03T17:00:00Z", "value": "7"})
    assert held(desk) == 1
    assert (other_table(desk, FORWARD | VALUATION), held(desk)) == ([("VALU", None)], 0)


def test_a_later_rows_old_valuation_does_not_follow_the_mended_newts(desk):
    desk.now += timedelta(days=1)
    change = FORWARD | VALUED | SMALLER | AMENDED | {"event_date": "2026-03-03"}
    other_table(desk, FORWARD | VALUED | {"rate": "#N/A"})
    other_table(desk, change)
    assert [action for action, _ in other_table(desk, FORWARD | VALUED | {"value": "99"})] == ["NEWT", "MODI"]


def test_a_trade_dates_valuation_goes_once_in_a_table_that_has_the_next_days_amendment_too(desk):
    desk.now += timedelta(days=1)
    change = FORWARD | VALUED | SMALLER | AMENDED | {"event_date": "2026-03-03"}
    assert [action for action, _ in other_table(desk, FORWARD | VALUED, change)] == ["NEWT", "MODI"]


def test_an_unwind_fee_does_not_hold_the_valuation_in_its_row(desk):
    take(desk, FORWARD)
    desk.now += timedelta(days=1)
    ended = ENDED | VALUATION | UPFRONT | {"payment_type": "unwind", "ended_on": "2026-03-03"}
    assert ([action for action, _ in other_table(desk, ended)], held(desk)) == (["VALU", "TERM"], 0)


def test_the_valuation_of_a_newt_that_broke_a_rule_goes_although_its_mended_row_has_the_next_days(desk):
    take(desk, FORWARD | VALUED | {"upi": "QZ000000001"})
    desk.now += timedelta(days=1)
    mended = FORWARD | VALUED | {"value": "7", "valued_at": "2026-03-03T17:00:00Z"}
    desk.take(path=write(mended, name=desk.folder / "next.csv"))
    assert [one.cells().get("2.21") for one in desk.send()] == [None, VALUED["value"], "7"]
    assert (other_table(desk, mended), held(desk)) == ([], 0)


@pytest.mark.parametrize(
    ("old", "new"), [("false,market", "false,model"), ("ISDA,1992", "ISDA,2002"), ("SE,F,CDTI", "SE,F,INVF")], ids=str
)
def test_a_change_to_the_register_does_not_send_a_growing_tables_old_rows_again(desk, old, new):
    rows = [FORWARD, FORWARD | VALUED | SMALLER | AMENDED | {"valued_at": "2026-03-03T17:00:00Z"}]
    assert len(take(desk, *rows)) == 3
    register = desk.folder / "parties.csv"
    register.write_text(register.read_text().replace(old, new))
    rows.append(rows[1] | {"action": "VALU", "event_date": "2026-03-04", "valued_at": "2026-03-04T17:00:00Z"})
    assert (take(desk, *rows), held(desk)) == ([("VALU", FIRM)], 0)
    assert [one.code for one in desk.findings] == ["SUBMIT-REFILLED"]


def test_a_change_to_the_register_does_not_send_a_table_of_fields_again(desk):
    blanks = dict.fromkeys(("1.11", "1.12", "1.13"), "") | {"1.5": "N", "1.6": "C", "1.20": "true"}
    rows = [event("NEWT", changes=blanks), event("MODI", changes=blanks | {"2.55": "1"})]
    desk.take(*rows)
    assert len(desk.send()) == 2
    register = desk.folder / "parties.csv"
    register.write_text(register.read_text().replace("SE,F,CDTI", "SE,F,INVF"))
    desk.take(*rows, event("MODI", changes=blanks | {"2.55": "2"}))
    assert ([(one.get("2.55"), one.get("1.12")) for one in desk.send()], held(desk)) == ([(2, ("INVF",))], 0)


TUESDAY = {"event_date": "2026-03-03"}
FEE = {"upfront": "700", "upfront_currency": "EUR", "upfront_date": "2026-03-04", "payment_type": "unwind"}


@pytest.mark.parametrize("at_once", [False, True])
def test_a_back_dated_correction_leaves_a_later_events_fee_where_it_is(desk, at_once):
    mended = FORWARD | FEE | {"action": "CORR", "portfolio": "P1"}
    rows = [FORWARD, FORWARD | SMALLER | AMENDED | FEE | TUESDAY, mended | {"event_date": "2026-03-02"}]
    rows.append(mended | SMALLER | TUESDAY)
    sent = []
    for table in [rows, rows] if at_once else [rows[:2], rows[2:], rows]:
        desk.take(path=write(*table, name=desk.folder / "deals.csv"))
        sent += [(report.action, report.event_date.day, report.get("2.74")) for report in desk.send()]
    assert sorted(sent) == [("CORR", 2, None), ("CORR", 3, (700,)), ("MODI", 3, (700,)), ("NEWT", 2, None)]


def test_the_fee_in_the_row_of_a_new_deal_that_has_ended_goes_on_its_termination(desk):
    ended, sent = FORWARD | FEE | {"ended_on": "2026-03-04", "end_reason": "terminated"}, []
    for _ in range(2):
        desk.take(path=write(ended, name=desk.folder / "deals.csv"))
        sent += [(report.action, report.get("2.74")) for report in desk.send()]
    assert (sent, held(desk)) == ([("NEWT", None), ("TERM", (700,))], 0)


def change_the_register(desk):
    register = desk.folder / "parties.csv"
    register.write_text(register.read_text().replace("ISDA,1992", "ISDA,2002"))


@pytest.mark.parametrize(
    "events",
    [[SMALLER | AMENDED | TUESDAY | FEE], [END, {"action": "REVI", "event_date": "2026-03-03"}]],
    ids=["a payment", "a revival"],
)
def test_a_change_to_the_register_sends_no_event_again(desk, events):
    rows = [FORWARD, *(FORWARD | one for one in events)]
    assert len(take(desk, *rows)) == len(rows)
    change_the_register(desk)
    assert (take(desk, *rows), held(desk)) == ([], 0)


@pytest.mark.parametrize("edit", [{"rate": "1.1001"}, {}], ids=["its row", "the register"])
def test_an_edit_does_not_lift_the_hold_on_a_row_that_has_been_dated_earlier(desk, edit):
    change = FORWARD | SMALLER | AMENDED
    take(desk, FORWARD, change | {"event_date": "2026-03-04"})
    assert (take(desk, FORWARD, change | TUESDAY), held(desk)) == ([], 1)
    if not edit:
        change_the_register(desk)
    assert (take(desk, FORWARD, change | TUESDAY | edit), held(desk)) == ([], 1)


@pytest.mark.parametrize("first", [{}, SMALLER | AMENDED | TUESDAY], ids=["the new trade's", "an amendment's"])
@pytest.mark.parametrize(
    "last",
    [AMENDED | {"event_date": "2026-03-04", "rate": "1.1001"}, END | {"ended_on": "2026-03-04", "event_type": ""}],
    ids=["MODI", "TERM"],
)
def test_a_payment_goes_once_from_a_table_that_is_sorted_newest_first(desk, first, last):
    paying = FORWARD | FEE | {"payment_type": ""} | first
    rows, sent = [paying | last, paying, *[FORWARD] * bool(first)], []
    for table in (rows, rows[::-1]):
        desk.take(path=write(*table, name=desk.folder / "deals.csv"))
        sent += [(report.event_date.day, report.get("2.74")) for report in desk.send()]
    assert ([one for one in sent if one[1]], len(sent), held(desk)) == ([(3 if first else 2, (700,))], len(rows), 0)


def test_the_trade_dates_valuation_goes_once_from_a_table_that_is_sorted_newest_first(desk):
    rows = [FORWARD | VALUED | SMALLER | AMENDED, FORWARD | VALUED]
    assert take(desk, *rows) == [("MODI", FIRM), ("NEWT", FIRM)]
    assert (take(desk, *rows), held(desk)) == ([], 0)


@pytest.mark.parametrize("in_a_log", [False, True])
def test_a_row_that_goes_back_to_its_first_terms_with_no_action_is_held(desk, in_a_log):
    take(desk, FORWARD | VALUED)
    take(desk, change := FORWARD | SMALLER | AMENDED | TUESDAY)
    sent = take(desk, FORWARD | VALUED | {"valued_at": "2026-03-04T17:00:00Z"}, *[change] * in_a_log)
    assert (sent, [one.code for one in desk.findings]) == (([("VALU", FIRM)], []) if in_a_log else ([], ["DEAL-TERMS"]))


def test_a_repair_table_does_not_repeat_a_payment_that_a_later_event_has_reported(desk):
    change = FORWARD | SMALLER | AMENDED | FEE
    take(desk, FORWARD, change | TUESDAY)
    desk.answer("accepted", 1)
    desk.answer("rejected", 2)
    take(desk, change | {"event_date": "2026-03-04", "rate": "1.1001"})
    with desk.ledger.reading() as db:
        export(db, FAILED, desk.folder / "fix.csv")
    desk.take(path=desk.folder / "fix.csv")
    assert (desk.send(), ["reported meanwhile" in one.message for one in desk.findings]) == ([], [True])


@pytest.mark.parametrize(("change", "severity"), [({}, "error"), ({"portfolio": "P1"}, "warning")], ids=str)
def test_a_correction_takes_a_payment_back_with_a_zero_and_not_by_leaving_it_out(desk, change, severity):
    take(desk, FORWARD | FEE)
    correction = FORWARD | {"action": "CORR", "event_date": "2026-03-02"} | change
    assert (bool(take(desk, correction)), [one.severity for one in desk.findings]) == (bool(change), [severity])
    for sent in ([(0,)], []):
        desk.take(path=write(correction | FEE | {"upfront": "0"}, name=desk.folder / "deals.csv"))
        assert ([one.get("2.74") for one in desk.send()], held(desk)) == (sent, 0)


@pytest.mark.parametrize(("wrong", "day"), [("CORR", "2026-03-04"), ("MODI", "2026-03-03")])
@pytest.mark.parametrize("in_a_log", [False, True])
def test_a_correction_puts_a_payment_back_to_what_it_first_was(desk, wrong, day, in_a_log):
    deal, sent = FORWARD | FEE | {"payment_type": ""}, []
    rows = [
        deal,
        deal | AMENDED | TUESDAY | {"action": wrong, "upfront": "600"},
        deal | {"action": "CORR", "event_date": day},
    ]
    for last in (0, 1, 2, 2):
        desk.take(path=write(*rows[0 if in_a_log else last : last + 1], name=desk.folder / f"{last}.csv"))
        sent += [report.get("2.74") for report in desk.send()]
    assert (sent, held(desk)) == ([(700,), (600,), (700,)], 0)


def test_an_amendment_is_not_taken_for_another_deals_that_the_table_still_has(desk):
    other, change = FORWARD | {"deal_id": "2", "end_date": "2026-10-02"}, SMALLER | AMENDED
    take(desk, FORWARD, other, FORWARD | change)
    assert take(desk, FORWARD, other, FORWARD | change | {"upi": "QZ"}, other | change) == [("MODI", FIRM)]


@pytest.mark.parametrize("end", [END, {"action": "EROR"}], ids=["TERM", "EROR"])
@pytest.mark.parametrize("is_restored", [True, False])
def test_an_end_does_not_leave_open_a_side_that_the_register_has_dropped(desk, end, is_restored):
    take(desk, INTRAGROUP)
    register = desk.folder / "parties.csv"
    whole = register.read_text()
    register.write_text(whole.replace(f"FI,N,C,true,{FIRM}", "FI,N,C,true,"))
    assert (take(desk, INTRAGROUP | end), [SAWMILL in one.message for one in desk.findings]) == ([], [True])
    if is_restored:
        register.write_text(whole)
    sent = take(desk, INTRAGROUP | end | ({} if is_restored else {"one_side": "true"}))
    assert ({party for _, party in sent}, held(desk)) == ({FIRM, SAWMILL} if is_restored else {FIRM}, 0)
