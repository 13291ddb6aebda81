"""Each day's row of margin or reuse is a report of its own, and takes no other's place."""

from datetime import timedelta

import pytest

from tests.feeds.night import row_of
from tests.recipes.desk import FORWARD
from tests.recipes.financing import SHARE
from tests.recipes.taking import held, open_desk, take
from tests.recipes.test_collateral_accounts import CSA, REUSE
from tests.recipes.test_commands import write

MARGIN = CSA | {"party": "MILL", "counterparty": "ALDER"}
REUSED = row_of(REUSE | {"party": "MILL", "reuse": REUSE["reuse"][:1]})


@pytest.fixture
def desk(tmp_path, ledger, ledger_url):
    return open_desk(tmp_path, ledger, ledger_url)


def of_day(day, row):
    if row["product"] == "csa":
        return row | {"valued_at": f"2026-03-0{day}T17:00:00Z"}
    return row | {"event_date": f"2026-03-0{day}"}


def next_morning(desk, *rows):
    desk.now += timedelta(days=1)
    return [action for action, _ in take(desk, *rows)]


@pytest.mark.parametrize(
    ("row", "fault"),
    [
        (MARGIN | {"deal_id": "CSA1"}, {"haircut": ""}),
        (MARGIN, {"valued_at": "#N/A"}),
        (MARGIN, {"counterparty": "ALDR"}),
        (MARGIN | {"deal_id": "CSA1"}, {"product": "cas"}),
        (REUSED, {"reuse.value": "#N/A"}),
        (REUSED, {"reuse.isin": "SE00EXAMPL14"}),
        (REUSED, {"event_date": "soon"}),
    ],
    ids=lambda one: next(iter(one)),
)
def test_a_faulty_row_stays_held_until_its_own_day_is_mended(desk, row, fault):
    desk.now = desk.now.replace(month=3, day=2)
    next_morning(desk, of_day(2, row))
    assert next_morning(desk, of_day(3, row) | fault) == []
    assert (len(next_morning(desk, of_day(4, row))), held(desk)) == (1, 1)
    assert (len(next_morning(desk, of_day(3, row))), held(desk)) == (1, 0)


def test_a_first_day_of_reuse_that_has_failed_is_not_closed_by_the_seconds_newt(desk):
    desk.now = desk.now.replace(month=3, day=2)
    next_morning(desk, of_day(2, REUSED) | {"reuse.isin": "SE00EXAMPL14"})
    assert (next_morning(desk, of_day(3, REUSED)), held(desk)) == (["NEWT"], 1)


def test_another_counterpartys_portfolio_of_the_same_code_leaves_a_held_row_held(desk):
    theirs = MARGIN | {"counterparty": "BIRCH"}
    take(desk, theirs | {"haircut": ""})
    assert (len(take(desk, MARGIN)), held(desk)) == (1, 1)
    assert (len(take(desk, MARGIN, theirs)), held(desk)) == (1, 0)


def test_a_valuation_with_no_readable_day_is_not_closed_by_the_next_days(desk):
    valued = FORWARD | {"action": "VALU", "value": "5", "value_currency": "EUR"}
    desk.now = desk.now.replace(month=3, day=3)
    take(desk, FORWARD)
    next_morning(desk, valued | {"valued_at": "#N/A"})
    assert (next_morning(desk, valued | {"valued_at": "2026-03-04T17:00:00Z"}), held(desk)) == (["VALU"], 1)
    assert (next_morning(desk, valued | {"valued_at": "2026-03-03T17:00:00Z"}), held(desk)) == (["VALU"], 0)


def test_reuse_has_one_newt_and_then_updates_however_often_the_days_come(desk):
    days = [of_day(day, REUSED) for day in (2, 3, 4)]
    desk.now = desk.now.replace(month=3, day=5)
    desk.take(path=write(*days[:2], name=desk.folder / "first.csv"))
    assert [one.action for one in desk.send()] == ["NEWT", "REUU"]
    assert (next_morning(desk, days[2]), next_morning(desk, *days), held(desk)) == (["REUU"], [], 0)


@pytest.mark.parametrize("first_day", [2, 3])
def test_a_mended_line_does_not_take_the_place_of_the_one_that_went_without_it(desk, first_day):
    desk.now = desk.now.replace(month=3, day=2)
    next_morning(desk, FORWARD, *[of_day(2, REUSED)] * (first_day == 2))
    good, second = of_day(3, REUSED), of_day(3, REUSED) | {"reuse.isin": SHARE}
    next_morning(desk, FORWARD, good, second | {"reuse.value": "#N/A"})
    assert (next_morning(desk, FORWARD, second), held(desk)) == ([], 1)


@pytest.mark.parametrize("mended", [0, 1])
@pytest.mark.parametrize("day", [2, 3], ids=["NEWT", "REUU"])
def test_one_mended_line_leaves_the_other_held(desk, day, mended):
    desk.now = desk.now.replace(month=3, day=2)
    next_morning(desk, FORWARD, *[of_day(2, REUSED)] * (day == 3))
    lines = [of_day(day, REUSED), of_day(day, REUSED) | {"reuse.isin": SHARE}]
    next_morning(desk, FORWARD, lines[0] | {"reuse.isin": "SE00EXAMPL14"}, lines[1] | {"reuse.value": "#N/A"})
    next_morning(desk, FORWARD, lines[mended])
    assert held(desk) == 1


def test_a_margin_row_whose_counterparty_is_mended_is_known_again_in_another_table(desk):
    take(desk, FORWARD, MARGIN | {"counterparty": "ALDR"})
    desk.take(path=write(MARGIN | {"counterparty": "BIRCH", "variation_margin": "1"}, name=desk.folder / "other.csv"))
    assert held(desk) == 1
    desk.take(path=write(MARGIN, name=desk.folder / "mended.csv"))
    assert held(desk) == 0
