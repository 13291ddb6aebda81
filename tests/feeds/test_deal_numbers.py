"""A desk finds its own numbers in every list, and is sent to its own table for an error of a deal."""

import csv
import json

import pytest

from submit import SubmitError
from tests.feeds.night import MON, TUE, forward, resized, write_table
from tests.reconciliation.documents import auth091, category, notional, uti

NO_REPORT = [{"rate": ""}, {"rate": "high"}, {"counterparty": "BIRCH"}]


def hold(mill, *deals):
    mill.may_hold = True
    mill.client.submit(write_table(mill.folder / "deals.csv", deals))


def rows_of(path):
    return list(csv.DictReader(path.read_text(encoding="utf-8-sig").splitlines()))


@pytest.mark.parametrize("fault", NO_REPORT, ids=str)
def test_a_deal_that_gave_no_report_is_mended_in_its_own_row(mill, submit, fault):
    hold(mill, forward(7001) | fault)
    alarms = mill.alarms("held", "due")
    assert [(one.kind, one.command) for one in alarms if one.kind == "held"] == [("held", "submit rejected")]
    assert {one.command for one in alarms} == {"submit rejected"}
    told = submit("rejected", "--out", "fix.csv", "--config", mill.settings.path).out
    assert "Correct the deal's own row" in told
    assert "fix.csv was not written" in told
    with pytest.raises(SubmitError, match="only stands for a deal"):
        mill.client.mend(1, {"2.114": "1.1"}, out=mill.folder / "fix.csv")


def test_the_repair_table_has_the_other_reports_with_their_deal_numbers(mill):
    hold(mill, forward(7001, rate=""), forward(7002, traded="2026-03-04"), forward(7003, upi="QZ0000000010"))
    mill.client.rejected(out=mill.folder / "fix.csv")
    assert [row["# Deal number"] for row in rows_of(mill.folder / "fix.csv")] == ["7002", "7003"]
    [alarm] = mill.alarms("held")
    assert ("--out" in alarm.command, "deal's own row" in alarm.advice) == (True, True)


def test_a_break_shows_its_deal(mill, submit):
    mill.night(MON, forward(7001, uti=uti(1)))
    (report := mill.folder / "breaks.xml").write_bytes(auth091(category(MON, dict.fromkeys((1, 2), notional(1, 2)))))
    options = "--config", mill.settings.path, "--as-of", "2026-03-03T08:00Z"
    assert f"{uti(1)} (deal 7001)" in submit("reconcile", report, "--out", mill.folder / "all.csv", *options).out
    assert [row["Deal"] for row in rows_of(mill.folder / "all.csv")] == ["7001", ""]
    breaks = json.loads(submit("reconcile", "--json", *options).out)["breaks"]
    assert [one["deal_id"] for one in breaks] == ["7001", None]


@pytest.mark.parametrize(("first", "second"), [("007", "7"), ("7", "0007")])
def test_a_deal_does_not_go_again_because_its_zeros_were_dropped_or_restored(mill, first, second):
    hold(mill, forward(first))
    assert mill.sent() == [f"NEWT/TRAD {first} Mon"]
    hold(mill, forward(second), resized(forward(70), 5000))
    assert mill.sent() == ["NEWT/TRAD 70 Mon"]
    mill.client.rejected(out=mill.folder / "fix.csv")
    mill.client.submit(mill.folder / "fix.csv", again=True)
    assert mill.sent() == [f"NEWT/TRAD {second} Mon"]


def test_a_snapshot_whose_zeros_were_dropped_opens_no_deal_twice(mill):
    mill.night(MON, forward("007"))
    mill.may_hold = True
    assert mill.night(MON, forward(7)) == []
    assert not any(one.startswith("NEWT") for one in mill.night(TUE, forward("007")))
