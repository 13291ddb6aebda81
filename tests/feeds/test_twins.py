"""An intragroup deal that both entities list."""

import pytest

from tests.feeds.night import MON, PARTIES, TUE, forward, morning_after, valued, write_table
from tests.recipes import test_sending
from tests.recipes.desk import VALUED
from tests.support.openssh import FIRM

INTRAGROUP, THEIRS = (
    {name: text for name, text in deal.items() if name not in VALUED}
    for deal in (test_sending.INTRAGROUP, test_sending.THEIRS)
)


def test_neither_row_goes_until_one_is_left_out(mill):
    assert mill.night(MON, INTRAGROUP, THEIRS, forward(2)) == ["NEWT/TRAD 2 Mon"]
    assert [finding.code for finding in mill.result.findings] == ["SNAPSHOT-TWICE"] * 2
    assert mill.night(TUE, forward(2), THEIRS, INTRAGROUP) == ["VALU 2 Tue"]
    assert mill.night(TUE, forward(2), INTRAGROUP).count("NEWT/TRAD 7001 Mon") == 2


def test_a_row_that_its_recipe_refuses_is_counted_as_in_error(mill):
    mill.night(MON, forward(1), forward(2, counterparty="ALDR"))
    assert mill.result.snapshot.account[0].endswith("2 rows, 1 used, 1 in error.")


@pytest.fixture
def group(submit, sandbox, tmp_path):
    """Sends one entity's deals as a snapshot, or with no feed as a plain table. Counts the NEWTs that arrive."""
    (tmp_path / "parties.csv").write_text(PARTIES)
    sandbox(more='[parties]\nfile = "parties.csv"\n')

    def news():
        return sum(one.read_text().count("<New>") for one in (tmp_path / "sandbox/received").rglob("*.xml"))

    def send(feed, *deals, day=MON):
        before, now = news(), ("--as-of", morning_after(day).isoformat())
        options = ("--snapshot", feed, "--date", str(day)) if feed else ()
        outcome = submit("--file", write_table(tmp_path / f"{feed}deals.csv", deals), *options, *now)
        submit("feedback", *now)
        send.said = " ".join(outcome.out.split())
        return outcome.status, news() - before

    return send


@pytest.mark.parametrize(("first", "second"), [("mill", "saw"), ("mill", ""), ("", "saw"), ("", "")])
def test_a_deal_in_the_files_of_both_entities_is_reported_once(group, first, second):
    assert group(first, INTRAGROUP) == (0, 2)
    assert group(second, THEIRS) == (1, 0)
    assert "the other party's booking of the deal" in group.said
    assert group(first, INTRAGROUP, INTRAGROUP | {"deal_id": "2"}) == (0, 2)
    assert group(second, THEIRS | {"one_side": "false"})[1] == 2


def test_the_other_entity_may_report_a_deal_once_the_first_has_cancelled_it(group):
    group("mill", INTRAGROUP)
    group("mill", INTRAGROUP | {"ended_on": str(TUE), "end_reason": "error"}, day=TUE)
    assert group("saw", THEIRS, day=TUE) == (0, 2)


def test_a_second_feed_does_not_follow_the_deal_even_under_its_uti(mill):
    uti = {"uti": f"{FIRM}1"}
    assert len(mill.night(MON, INTRAGROUP | uti)) == 2
    theirs = write_table(mill.folder / "saw.csv", valued([THEIRS | uti], TUE))
    mill.now = morning_after(TUE)
    result = mill.client.submit(theirs, snapshot="saw", date=TUE)
    assert ([finding.code for finding in result.findings], mill.sent()) == (["SNAPSHOT-TWICE"], [])
