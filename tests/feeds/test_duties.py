"""What a deal owes, when the register changes or an export values only some deals."""

from tests.feeds.night import MON, PARTIES, THU, TUE, WED, forward, valued, write_table
from tests.support.openssh import FIRM

ONE, TWO = forward(1), forward(2)


def register(mill, old, new):
    assert old in PARTIES
    (mill.folder / "parties.csv").write_text(PARTIES.replace(old, new))


def collateralisation(mill, category):
    register(mill, "false,model,", f"false,model,{category}")


def test_a_deal_that_becomes_collateralised_is_an_alarm_until_its_margin_is_reported_and_can_go_back(mill):
    collateralisation(mill, "UNCL")
    assert mill.night(MON, ONE) == ["NEWT/TRAD 1 Mon", "MARU 1 Mon"]
    margin = mill.reports[1].cells()
    collateralisation(mill, "PRC1")
    for day in (TUE, WED):
        assert (mill.night(day, ONE), mill.result.exit_status) == ([f"VALU 1 {day:%a}"], 1)
        [alarm] = mill.alarms("snapshot")
        assert "is PRC1, and its last margin report says UNCL" in alarm.cause
    posted = {"3.7": f"{WED}T18:00:00Z", "3.29": str(WED), "3.11": "PRC1", "3.15": "9", "3.16": "9", "3.17": "EUR"}
    mill.client.submit(write_table(mill.folder / "margin.csv", [margin | posted | {"3.1": ""}]))
    assert mill.sent() == ["MARU 1 Wed"]
    mill.night(WED, ONE)
    assert mill.alarms("snapshot", "missing_update") == []
    collateralisation(mill, "UNCL")
    assert (mill.night(THU, ONE), mill.reports[1].get("3.11")) == (["VALU 1 Thu", "MARU 1 Thu"], "UNCL")


def test_a_deal_that_leaves_its_portfolio_is_uncollateralised_from_that_day(mill):
    mill.night(MON, ONE | {"portfolio": "CSA1"})
    alone = ONE | {"collateralisation": "UNCL"}
    assert (mill.night(TUE, alone), mill.questions) == (["VALU 1 Tue"], [("1", "changed")])
    sent = mill.say("amended", "1") + mill.night(WED, alone)
    assert sorted(sent) == ["MARU 1 Tue", "MODI/TRAD 1 Tue", "VALU 1 Wed"]


def test_a_night_that_values_only_some_deals_is_an_alarm_until_that_day_is_whole(mill):
    mill.night(MON, ONE, TWO)
    assert mill.night(TUE, *valued([ONE], TUE), TWO, value=False) == ["VALU 1 Tue"]
    assert mill.result.exit_status == 1
    mill.night(WED, ONE, TWO)
    [alarm] = mill.alarms("snapshot")
    assert f"{TUE}.csv gives no valuation for 1 open deal, such as 2" in alarm.cause
    assert (mill.night(TUE, ONE, TWO), mill.alarms("snapshot")) == (["VALU 2 Tue"], [])


def test_a_feed_that_values_nothing_leaves_that_to_another_file(mill):
    mill.night(MON, ONE, value=False)
    mill.night(TUE, ONE, value=False)
    assert (mill.result.exit_status, mill.alarms("snapshot")) == (0, [])


def test_a_side_whose_mandate_is_gone_does_not_stop_in_silence(mill):
    deal = forward(1, counterparty="SAW")
    mill.night(MON, deal)
    register(mill, f"SAW,FI,N,C,true,{FIRM}", "SAW,FI,N,C,true,")
    assert mill.night(TUE, deal) == ["VALU 1 Tue"]
    assert "SNAPSHOT-SIDE" in [one.code for one in mill.result.findings]


def test_no_update_is_asked_of_a_party_that_has_dropped_below_the_threshold(mill):
    mill.night(MON, ONE)
    mill.night(TUE, ONE, value=False)
    assert len(mill.alarms("missing_update")) == 2
    register(mill, "MILL,SE,N,C,true", "MILL,SE,N,C,false")
    assert mill.alarms("missing_update") == []
