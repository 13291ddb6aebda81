"""What only SFTs do from one snapshot to the next."""

import json
from pathlib import Path

import pytest

from tests.feeds.night import row_of, write_table
from tests.feeds.test_repo_desk import counts, text
from tests.recipes.desk import ALDER
from tests.recipes.financing import BASKET, BOND, BONDS, CASH, PENSION
from tests.recipes.test_sfts import LOAN, REPO

REUSE = {"product": "reuse", "party": "ALDER", "reuse": [{"isin": BOND, "value": "3000000", "currency": "EUR"}]}
NET = {"product": "net-collateral", "party": "ALDER", "counterparty": "BIRCH", "sft_type": "repo", "collateral": [CASH]}
NET |= {"master_agreement": "GMRA", "master_agreement_version": "2011"}


def test_a_basket_is_allocated_a_loan_is_marked_and_what_has_gone_is_zeroed_once(desk):
    night = desk.night
    repo = REPO | {"basket": BASKET, "net_exposure": "true", "collateral": []}
    loan = LOAN | {"deal_id": "L1", "price": "25"}
    assert counts(night(2, repo, loan, NET, REUSE)) == {"NEWT": 2, "COLU": 2, "VALU": 1, "reuse NEWT": 1}

    repo, loan = repo | {"collateral": [BONDS]}, loan | {"price": "26"}
    sent = night(3, repo, loan)
    assert counts(sent) == {"MODI": 1, "COLU": 3, "VALU": 1, "reuse REUU": 1}
    assert text(sent["MODI"][0], "LnVal") == "520000"
    assert text(sent["reuse REUU"][0], "Actl") == "0"
    assert [text(one, "Csh/Amt/Amt") for one in sent["COLU"] if not text(one, "UnqTradIdr")] == ["0"]

    assert counts(night(4, repo, loan)) == {"COLU": 2, "VALU": 1}
    states = json.loads(desk.run("status", "--json"))["reports"]
    assert {state for state, number in states.items() if number} == {"accepted"}


def test_a_repo_that_has_ended_needs_no_collateral_unless_it_is_new(desk):
    desk.night(2, REPO)
    ended = REPO | {"collateral": [], "ended_on": "2026-03-03", "end_reason": "terminated"}
    assert counts(desk.night(3, ended, ended | {"deal_id": "R2"}, status=1)) == {"ETRM": 1}


def test_a_new_maturity_that_is_answered_after_it_has_passed_is_reported_once(desk):
    desk.night(2, REPO | {"end_date": "2026-03-04"})
    desk.night(3, REPO | {"end_date": "2026-03-05"}, status=1)
    desk.now = "2026-03-09T07:00:00Z"
    desk.run("answer", "amended", REPO["deal_id"])
    assert [text(one, "MtrtyDt") for one in desk.accepted()["MODI"]] == ["2026-03-05"]
    assert desk.run("questions", "--json") == ""


def test_a_repo_that_is_first_listed_a_day_late_says_whose_collateral_it_has(desk):
    assert counts(desk.night(3, REPO)) == {"NEWT": 1, "COLU": 1}
    assert "SNAPSHOT-COLLATERAL" in desk.said


def test_a_price_that_is_mended_on_its_trade_date_corrects_the_loans_value(desk):
    desk.night(2, LOAN | {"market_price": "52.5"})
    assert "CORR" not in desk.night(2, LOAN, status=1)
    assert "The corrections go back to 2026-03-02" in desk.run("answer", "corrected", LOAN["deal_id"])
    assert [text(one, "LnVal") for one in desk.accepted()["CORR"]] == ["510000"]
    assert counts(desk.night(3, LOAN | {"market_price": "26"})).keys() <= {"VALU", "COLU"}


@pytest.mark.parametrize("price", [{}, {"price": "25.5"}], ids=["at the market", "agreed"])
def test_a_corrected_quantity_takes_the_loans_values_along(desk, price):
    desk.night(2, LOAN | price)
    desk.night(3, LOAN | price | {"market_price": "26"})
    desk.night(4, LOAN | price | {"market_price": "27", "quantity": "22000"}, status=1)
    desk.run("answer", "corrected", LOAN["deal_id"])
    sent = desk.accepted()
    assert {text(one, "LnVal") for one in sent["CORR"] + sent["MODI"]} == {"561000"}
    values = {text(one, "EvtDt"): text(one, "Scty/MktVal/Amt") for one in sent["CORR"]}
    assert (values["2026-03-02"], values["2026-03-03"]) == ("561000", "572000")
    assert values.get("2026-03-04", "594000") == "594000"


def test_a_price_that_went_in_a_modi_is_mended_by_that_days_new_export(desk):
    returned = LOAN | {"quantity": "6000"}
    desk.night(2, LOAN)
    desk.night(3, returned | {"market_price": "62"}, status=1)
    desk.run("answer", "amended", LOAN["deal_id"])
    desk.night(3, returned | {"market_price": "26"}, status=1)
    desk.run("answer", "corrected", LOAN["deal_id"])
    assert [text(one, "LnVal") for one in desk.accepted()["CORR"]] == ["156000"]
    assert "CORR" not in desk.night(4, returned | {"market_price": "27"})


@pytest.mark.parametrize(
    "end", [{"end_date": "2026-03-02"}, {"ended_on": "2026-03-02", "end_reason": "terminated"}], ids=str
)
def test_the_collateral_of_a_repo_that_ends_on_its_trade_date_can_be_mended(desk, end):
    repo = REPO | {"start_date": "2026-03-02"} | end
    other = repo | {"deal_id": "R2"}
    assert "COLU" not in desk.night(2, repo, other)
    assert counts(desk.night(2, repo | {"collateral": [BONDS | {"price": "101"}]}, other)) == {"COLU": 1}
    assert counts(desk.night(2, repo, other)) == {"COLU": 1}


@pytest.mark.parametrize("actions", [["MODI"], ["MODI", "COLU"], ["COLU", "MODI"]], ids=str)
def test_the_collateral_in_a_modis_row_goes_once(desk, actions):
    def send(rows):
        write_table(Path("events.csv"), list(map(row_of, rows)))
        desk.run("--file", "events.csv")
        return counts(desk.accepted())

    desk.now = "2026-03-03T07:00:00Z"
    send([REPO])
    desk.now = "2026-03-04T07:00:00Z"
    changed = REPO | {"event_date": "2026-03-03", "rate": "2.5", "collateral": [BONDS | {"price": "101"}]}
    assert send([changed | {"action": action} for action in actions]) == {"MODI": 1, "COLU": 1}


def test_a_later_days_collateral_does_not_go_under_an_amendments_date(desk):
    desk.night(2, REPO)
    cells = {"action": "MODI", "event_date": "2026-03-03", "rate": "2.5", "valued_at": "2026-03-04T17:00:00Z"}
    write_table(Path("events.csv"), [row_of(REPO | cells)])
    desk.now = "2026-03-05T07:00:00Z"
    assert "go under its event date" in " ".join(desk.run("--file", "events.csv", status=1).split())
    assert desk.accepted() == {}


def test_a_repo_that_is_rerated_while_its_newt_is_rejected_keeps_its_first_rate_there(desk, submit):
    repo = REPO | {"uti": f"{ALDER}R1"}
    submit("sandbox", "reject", repo["uti"])
    desk.now = "2026-03-03T07:00:00Z"
    desk.run("--file", write_table(Path("first.csv"), [row_of(repo)]), "--snapshot", "desk", "--date", "2026-03-02")
    desk.run("feedback", status=1)
    desk.night(3, repo | {"rate": "2.25"}, status=1)
    desk.run("answer", "amended", REPO["deal_id"])
    sent = desk.accepted()
    assert [text(sent[action][0], "Fxd/Rate") for action in ("NEWT", "MODI")] == [REPO["rate"], "2.25"]


def test_a_rejected_newt_goes_again_with_its_own_days_collateral(desk, submit):
    uti = f"{ALDER}R1"
    assert submit("sandbox", "reject", uti).status == 0
    write_table(Path("first.csv"), [row_of(REPO | {"uti": uti, "collateral": [BONDS | {"price": "101"}]})])
    desk.now = "2026-03-03T07:00:00Z"
    desk.run("--file", "first.csv", "--snapshot", "desk", "--date", "2026-03-02")
    desk.run("feedback", status=1)
    sent = desk.night(3, REPO | {"uti": uti, "collateral": [BONDS | {"price": "103"}]})
    assert (text(sent["NEWT"][0], "UnitPric/Pctg"), "SNAPSHOT-COLLATERAL" in desk.said) == ("101", False)


@pytest.mark.parametrize("cell", [{"valued_at": "2026-03-03T17:00:00Z"}, {"event_date": "2026-03-03"}], ids=str)
def test_a_new_sft_does_not_put_a_later_days_values_under_its_trade_date(desk, cell):
    write_table(Path("new.csv"), [row_of(REPO | cell)])
    desk.now = "2026-03-04T07:00:00Z"
    assert "its trade date, 2026-03-02" in " ".join(desk.run("--file", "new.csv", status=1).split())


def test_a_missed_nights_price_of_a_loan_is_not_passed_over_in_silence(desk):
    loan = LOAN | {"deal_id": "L1", "price": "25"}
    desk.night(2, loan)
    desk.night(4, loan)
    write_table(Path("late.csv"), [row_of(loan | {"price": "26"})])
    desk.run("--file", "late.csv", "--snapshot", "desk", "--date", "2026-03-03", status=1)
    desk.run("answer", "amended", "L1")
    changes = [(text(one, "EvtDt"), text(one, "LnVal")) for one in desk.accepted()["MODI"]]
    assert {("2026-03-03", "520000"), ("2026-03-04", "500000")} <= set(changes)
    assert changes[-1] == ("2026-03-05", "500000")


@pytest.mark.parametrize("change", [{"rate": "2.25"}, {"day_count": "ACT/365F"}], ids=str)
def test_a_repos_new_terms_are_not_lost_in_the_row_of_its_collateral(desk, change):
    desk.now = "2026-03-04T07:00:00Z"
    desk.run("--file", write_table(Path("new.csv"), [row_of(REPO)]))
    update = REPO | {"action": "COLU", "event_date": "2026-03-03"}
    assert "DEAL-TERMS" in desk.run("--file", write_table(Path("day.csv"), [row_of(update | change)]), status=1)
    desk.run("--file", write_table(Path("day.csv"), [row_of(update)]))


def test_the_question_about_a_mended_price_outlasts_the_next_days_price(desk):
    desk.night(2, LOAN | {"market_price": "52.5"})
    desk.night(2, LOAN, status=1)
    desk.night(3, LOAN | {"market_price": "26"})
    desk.run("answer", "corrected", LOAN["deal_id"])
    assert text(desk.accepted()["CORR"][0], "LnVal") == "510000"


def test_reuse_is_not_zeroed_for_an_optional_file_that_has_not_come(desk):
    Path("own.toml").write_text('snapshot = "desk"\n[files.reuse]\nname = "reuse.csv"\noptional = true\n')
    deals = write_table(Path("deals.csv"), [row_of(REPO)])
    reuse = write_table(Path("reuse.csv"), [row_of(REUSE)])

    def night(day, status):
        desk.now = f"2026-03-0{day + 1}T07:00:00Z"
        desk.run("--file", deals, "--mapping", "own.toml", "--date", f"2026-03-0{day}", status=status)
        return counts(desk.accepted())

    assert night(2, status=0)["reuse NEWT"] == 1
    header = reuse.read_text().splitlines()[0]
    reuse.unlink()
    assert night(3, status=1) == {"COLU": 1}
    reuse.write_text(f"{header}\n")
    assert night(3, status=0) == {"reuse REUU": 1}


def test_a_loans_agreed_price_is_a_term_and_its_market_price_is_not(desk):
    desk.now, loan = "2026-03-04T07:00:00Z", LOAN | {"price": "25"}
    desk.run("--file", write_table(Path("new.csv"), [row_of(loan)]))
    update = loan | {"action": "VALU", "event_date": "2026-03-03", "market_price": "26"}
    assert "DEAL-TERMS" in desk.run(
        "--file", write_table(Path("day.csv"), [row_of(update | {"price": "26"})]), status=1
    )
    desk.run("--file", write_table(Path("day.csv"), [row_of(update)]))


def test_a_change_keeps_its_day_behind_one_that_was_reported_late(desk):
    desk.night(2, REPO)
    desk.night(3, REPO | {"rate": "2.1"}, status=1)
    desk.night(4, REPO | {"rate": "2.2"})
    desk.run("answer", "amended", REPO["deal_id"], status=1)
    desk.run("answer", "amended", REPO["deal_id"])
    sent = [(text(one, "EvtDt")[-2:], text(one, "Fxd/Rate")) for one in desk.accepted()["MODI"]]
    assert sent == [("03", "2.1"), ("05", "2.1"), ("04", "2.2"), ("05", "2.2")]


@pytest.mark.parametrize("in_its_row", [True, False])
def test_a_cancelled_repos_old_rows_do_not_go_under_the_uti_that_it_is_booked_anew_with(desk, in_its_row):
    desk.now = "2026-03-04T07:00:00Z"
    change, anew = REPO | {"action": "MODI", "event_date": "2026-03-03", "rate": "2.1"}, REPO | {"rate": "1.5"}

    def give(*deals):
        desk._submit("--file", write_table(Path("log.csv"), list(map(row_of, deals))), "--as-of", desk.now)
        return counts(desk.accepted())

    give(REPO, change)
    error = {"ended_on": "2026-03-03", "end_reason": "error"}
    rows = [REPO | error, change, anew] if in_its_row else [REPO, change, change | {"action": "EROR"}, anew]
    assert (give(*rows), give(*rows)) == ({"EROR": 1, "NEWT": 1}, {})


@pytest.mark.parametrize("day", [2, 3])
def test_a_mended_export_that_takes_all_of_a_baskets_lines_away_is_told(desk, day):
    repo = REPO | {"basket": BASKET}
    for earlier in range(2, day + 1):
        desk.night(earlier, repo)
    assert desk.night(day, repo | {"collateral": []}, status=1) == {}
    assert "this export gives none" in " ".join(desk.said.split())


@pytest.mark.parametrize("before", [[], [REUSE]], ids=["new", "zeroed before"])
def test_reuse_that_a_missed_night_had_and_the_next_lacked_is_zeroed_for_the_next(desk, before):
    desk.night(2, REPO, *before)
    desk.night(3, REPO)
    desk.night(5, REPO)
    late = write_table(Path("late.csv"), [row_of(REPO), row_of(REUSE)])
    desk.run("--file", late, "--snapshot", "desk", "--date", "2026-03-04")
    zero = desk.accepted()["reuse REUU"][-1]
    assert (text(zero, "EvtDay"), text(zero, "Actl")) == ("2026-03-05", "0")
    assert counts(desk.night(6, REPO)) == {"COLU": 1}


def test_an_old_amendments_row_does_not_put_todays_price_under_its_day(desk):
    change = REPO | {"action": "MODI", "event_date": "2026-03-03", "rate": "2.1"}
    desk.now = "2026-03-04T07:00:00Z"
    desk.run("--file", write_table(Path("log.csv"), [row_of(REPO), row_of(change)]))
    desk.accepted()
    desk.now, repriced = "2026-03-05T07:00:00Z", change | {"collateral": [BONDS | {"price": "104"}]}
    rows = [repriced, repriced | {"action": "COLU", "event_date": "2026-03-04"}]
    desk.run("--file", write_table(Path("log.csv"), list(map(row_of, rows))), status=1)
    assert [text(one, "EvtDt") for one in desk.accepted()["COLU"]] == ["2026-03-04"]


@pytest.mark.parametrize("later", [[], [NET, REUSE]], ids=["gone for good", "back the next day"])
def test_what_a_missed_night_lacked_is_zeroed_for_that_day(desk, later):
    desk.night(2, REPO, NET, REUSE)
    desk.night(4, REPO | {"collateral": [BONDS | {"price": "104"}]}, *later)
    desk.run("--file", write_table(Path("late.csv"), [row_of(REPO)]), "--snapshot", "desk", "--date", "2026-03-03")
    sent = desk.accepted()
    [net], [reuse] = [one for one in sent["COLU"] if not text(one, "UnqTradIdr")], sent["reuse REUU"]
    assert (text(net, "EvtDt"), text(net, "Csh/Amt/Amt")) == ("2026-03-03", "0")
    assert (text(reuse, "EvtDay"), text(reuse, "Actl")) == ("2026-03-03", "0")
    assert counts(desk.night(5, REPO, *later)) == ({"COLU": 2, "reuse REUU": 1} if later else {"COLU": 1})


def test_an_old_days_correction_does_not_bring_todays_collateral(desk):
    def take(deal, status=0):
        desk.run("--file", write_table(Path("log.csv"), [row_of(deal)]), status=status)
        return [text(one, "UnitPric/Pctg") for one in desk.accepted().get("CORR", ())]

    desk.now = "2026-03-03T07:00:00Z"
    take(REPO)
    desk.now = "2026-03-05T07:00:00Z"
    corrected = REPO | {"action": "CORR", "event_date": "2026-03-02", "rate": "2.1"}
    repriced = corrected | {"collateral": [BONDS | {"price": "104"}]}
    assert take(repriced, status=1) == []
    assert take(repriced, status=1) == []
    assert take(corrected) == [BONDS["price"]]
    assert take(repriced | {"rate": "2.2", "valued_at": "2026-03-04T17:00:00Z"}, status=1) == []
    assert take(repriced | {"rate": "2.2", "valued_at": "2026-03-02T17:00:00Z"}) == ["104"]


@pytest.mark.parametrize("change", [{"general_collateral": "false"}, {"collateral_method": "pledge"}], ids=str)
def test_a_term_that_a_collateral_updates_row_is_the_first_to_show_is_held(desk, change):
    desk.now = "2026-03-04T07:00:00Z"
    desk.run("--file", write_table(Path("log.csv"), [row_of(REPO)]))
    update = row_of(REPO | change | {"action": "COLU", "event_date": "2026-03-03"})
    assert "DEAL-TERMS" in desk.run("--file", write_table(Path("log.csv"), [update]), status=1)


def test_a_change_on_a_repos_last_day_is_followed_by_no_later_one(desk):
    desk.night(2, REPO)
    desk.night(3, REPO | {"rate": "2.1", "ended_on": "2026-03-03", "end_reason": "terminated"}, status=1)
    desk.now = "2026-03-05T07:00:00Z"
    desk.run("answer", "amended", REPO["deal_id"])
    sent = desk.accepted()
    assert [text(one, "EvtDt") for one in (*sent["MODI"], *sent["ETRM"])] == ["2026-03-03"] * 2


def test_a_missed_night_that_leaves_out_a_live_repo_owes_its_collateral(desk):
    second = REPO | {"deal_id": "R2", "traded_at": "2026-03-02T11:00:00Z"}
    desk.night(2, REPO, second)
    desk.night(4, REPO, second)
    late = ["--snapshot", "desk", "--date", "2026-03-03"]
    assert "such as R2" in " ".join(
        desk.run("--file", write_table(Path("a.csv"), [row_of(REPO)]), *late, status=1).split()
    )
    desk.run("--file", write_table(Path("a.csv"), [row_of(REPO), row_of(second)]), *late)
    assert counts(desk.accepted()) == {"COLU": 2}


EVERGREEN = REPO | {"term": "evergreen", "notice_days": "5"}


def test_an_evergreens_closing_amount_is_corrected_with_its_cash_unless_it_has_rolled(desk):
    desk.night(2, EVERGREEN)
    mended = EVERGREEN | {"cash": "10001000", "end_cash": "10004889.28"}
    desk.night(3, mended, status=1)
    desk.run("answer", "corrected", REPO["deal_id"])
    assert {text(one, "MtrtyDtAmt") for sent in desk.accepted().values() for one in sent} == {"10004889.28"}
    desk.night(4, mended | {"cash": "10002000", "end_cash": "10006445.33", "end_date": "2026-03-10"}, status=1)
    assert "SNAPSHOT-EARLIER" in desk.run("answer", "corrected", REPO["deal_id"], status=1)


def test_a_missed_nights_roll_is_no_contradiction(desk):
    def rolled(days):
        return EVERGREEN | {"end_date": f"2026-03-{9 + days}", "end_cash": f"{10_003_889 + 555 * days}"}

    desk.night(2, EVERGREEN)
    desk.night(4, rolled(2))
    desk.run("--file", write_table(Path("late.csv"), [row_of(rolled(1))]), "--snapshot", "desk", "--date", "2026-03-03")
    assert counts(desk.accepted()) == {"COLU": 1}


def test_an_old_amendment_of_a_loan_does_not_go_again_at_todays_price(desk):
    change = LOAN | {"action": "MODI", "event_date": "2026-03-03", "quantity": "6000"}
    desk.now = "2026-03-04T07:00:00Z"
    desk.run("--file", write_table(Path("log.csv"), [row_of(LOAN), row_of(change)]))
    desk.accepted()
    desk.now = "2026-03-05T07:00:00Z"
    desk.run("--file", write_table(Path("log.csv"), [row_of(change | {"market_price": "30"})]), status=1)
    assert desk.accepted() == {}


def test_a_repo_that_was_ended_by_mistake_has_its_own_past_under_its_new_uti(desk):
    dearer = REPO | {"rate": "2.1"}
    desk.night(2, REPO)
    desk.night(3, dearer, status=1)
    desk.run("answer", "amended", REPO["deal_id"])
    desk.night(4, dearer | {"ended_on": "2026-03-04", "end_reason": "terminated"})
    desk.night(4, dearer, status=1)
    desk.run("answer", "live", REPO["deal_id"])
    sent = desk.accepted()
    terms = [(text(one, "EvtDt")[-1], text(one, "Fxd/Rate")) for one in (*sent["NEWT"], *sent["MODI"])]
    assert terms == [("2", "2"), ("3", "2.1"), ("5", "2.1")]
    assert [text(one, "EvtDt")[-1] for one in sent["COLU"]] == ["2", "3", "4"]
    assert counts(desk.night(5, dearer)) == {"COLU": 1}


def test_a_mended_amendment_does_not_put_its_midday_collateral_over_the_evenings(desk):
    def take(name, deal, status):
        desk.run("--file", write_table(Path(name), [row_of(deal)]), status=status)
        return counts(desk.accepted())

    desk.now, change = "2026-03-04T07:00:00Z", REPO | {"action": "MODI", "event_date": "2026-03-03", "rate": "2.1"}
    take("new.csv", REPO, 0)
    take("midday.csv", change | {"rate": "2.1O"}, 1)
    take("evening.csv", change | {"action": "COLU", "collateral": [BONDS | {"price": "104"}]}, 0)
    assert take("midday.csv", change, 1) == {"MODI": 1}


def test_the_next_days_roll_does_not_close_the_question_about_a_wrong_one(desk):
    def until(day):
        return EVERGREEN | {"end_date": f"2026-03-{day}"}

    desk.night(2, until(10))
    desk.night(3, until(11))
    desk.night(3, until(10), status=1)
    desk.night(4, until(12))
    desk.run("answer", "corrected", REPO["deal_id"])
    sent = desk.accepted()
    assert (text(sent["CORR"][0], "MtrtyDt"), text(sent["MODI"][-1], "MtrtyDt")) == ("2026-03-10", "2026-03-12")


@pytest.mark.parametrize(("price", "sent"), [("25.5", True), ("26", False)])
def test_a_loan_that_is_mended_the_next_day_does_not_go_at_that_days_price(desk, price, sent):
    desk.now = "2026-03-03T07:00:00Z"
    desk.run("--file", write_table(Path("log.csv"), [row_of(LOAN | {"fee_bp": "3S"})]), status=1)
    desk.now = "2026-03-04T07:00:00Z"
    said = desk.run(
        "--file", write_table(Path("log.csv"), [row_of(LOAN | {"market_price": price})]), status=int(not sent)
    )
    assert ("NEWT" in desk.accepted(), "has other prices" in " ".join(said.split())) == (sent, not sent)
    desk.run("--file", write_table(Path("log.csv"), [row_of(LOAN)]))
    assert ("NEWT" in desk.accepted()) == (not sent)
    assert json.loads(desk.run("status", "--json"))["reports"]["held"] == 0


def test_the_two_sides_of_a_deal_are_told_apart_in_lists(desk, submit):
    repo = REPO | {"counterparty": "TALL", "uti": f"{ALDER}R1"}
    assert submit("sandbox", "reject", repo["uti"]).status == 0
    desk.now = "2026-03-03T07:00:00Z"
    desk.run("--file", write_table(Path("deals.csv"), [row_of(repo)]))
    replies, listed = (" ".join(said.split()) for said in (desk.run("feedback", status=1), desk.run("rejected")))
    assert [f"side of {party})" in replies for party in (ALDER, PENSION)] == [True, True]
    assert f"side of {ALDER})" in listed


@pytest.mark.parametrize(
    "end",
    [{"end_date": "2026-03-02", "term": ""}, {"ended_on": "2026-03-02", "end_reason": "terminated"}],
    ids=["matures", "is ended"],
)
def test_the_value_of_a_loan_that_ends_on_its_trade_date_can_be_mended(desk, end):
    loan = LOAN | {"price": "25"} | end
    desk.night(2, loan)
    assert [text(one, "MktVal/Amt") for one in desk.night(2, loan | {"market_price": "26"})["VALU"]] == ["520000"]


@pytest.mark.parametrize(
    ("deal", "lack", "action"),
    [(LOAN | {"price": "25"}, {"market_price": ""}, "VALU"), (REPO | {"basket": BASKET}, {"collateral": []}, "COLU")],
    ids=["value", "collateral"],
)
def test_a_night_without_one_sfts_update_is_an_alarm_until_it_comes_again(desk, deal, lack, action):
    other = deal | {"deal_id": "R2"}
    desk.night(2, deal, other)
    desk.night(3, deal | lack, other, status=1)
    assert "SNAPSHOT-UNVALUED" in desk.said
    desk.night(4, deal, other)
    desk.run("status", "--check", status=1)
    late = write_table(Path("late.csv"), [row_of(deal), row_of(other)])
    desk.run("--file", late, "--snapshot", "desk", "--date", "2026-03-03")
    assert counts(desk.accepted()) == {action: 1}
    desk.run("status", "--check")
