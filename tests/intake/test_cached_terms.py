"""A daily update is judged by what its trade's row caches, and comes off just as it would by the trade's past."""

from datetime import timedelta

import pytest

from submit.ledger import history
from submit.ledger.schema import trades
from submit.ledger.states import State
from tests.intake.desk import FRIDAY, event, valuation

ON_MONDAY = {"2.153": "2026-03-09"}
CLEARED = {"2.24": "CCPV"}


def valued_on(day, changes=None):
    return valuation(5, 1, {"2.153": f"2026-03-{day:02}", "2.23": f"2026-03-{day:02}T18:00:00Z"} | (changes or {}))


def codes(desk):
    return {finding.code for finding in desk.findings}


@pytest.fixture
def opened(desk):
    desk.take(event("NEWT"))
    desk.now = FRIDAY + timedelta(days=4)
    return desk


@pytest.mark.parametrize(
    ("changes", "expected"), [({}, set()), (CLEARED, {"EMIR-VR-2024-02"}), ({"2.154": "PSTN"}, {"EMIR-VR-2154-03"})]
)
def test_a_valuation_is_judged_without_the_trades_past(opened, monkeypatch, changes, expected):
    monkeypatch.delattr(history, "load_events")
    opened.take(valued_on(10, changes))
    assert codes(opened) == expected


@pytest.mark.parametrize("terms", [None, "[0,null]"], ids=["none", "of other term keys"])
def test_without_cached_terms_the_past_is_read(opened, terms):
    with opened.ledger.writing() as db:
        db.execute(trades.update().values(terms=terms))
    opened.take(valued_on(10, CLEARED))
    assert codes(opened) == {"EMIR-VR-2024-02"}


def test_the_terms_follow_a_modification_and_its_withdrawal(opened):
    opened.take(event("MODI", 1, ON_MONDAY | {"2.44": "2026-03-09", "2.46": "2026-03-11"}))
    opened.take(valued_on(10))
    assert "EMIR-VR-2153-08" in codes(opened)
    opened.answer(State.WITHDRAWN, 2, 3)
    opened.take(valued_on(10, {"2.21": "6"}))
    assert opened.states() == ["queued", "withdrawn", "withdrawn", "queued"]


def test_a_trade_whose_newt_is_held_is_not_taken_for_open(desk):
    desk.take(event("NEWT", 1, {"2.56": "XXY"}), event("NEWT", 2))
    assert [tuple(map(bool, row)) for row in desk.rows("trades", "open_until", "terms")] == [(False,) * 2, (True,) * 2]
