"""Which events keep a UTI, and what becomes of trades and positions."""

import shutil

import pytest

from tests.clearing.books import (
    FJALL,
    FRIDAY,
    MONDAY,
    NASDAQ,
    NORDBANK,
    THURSDAY,
    assert_has,
    copy_of,
    isin,
    nasdaq_position,
    nasdaq_uti,
    sample,
)

PROFILE = "nasdaq-emir"


def story(uti, *keys, cleared=None):
    """What was reported under a UTI, valuations aside."""
    reports = (cleared or sample(PROFILE)).all({"2.1": uti})
    return [(one["day"], one["2.151"], *map(one.get, keys)) for one in reports if one["2.151"] != "VALU"]


def test_a_position_is_opened_netted_to_zero_and_reopened_under_one_uti_and_one_price():
    assert story(nasdaq_position(1000000001, "INDEX-FUT"), "2.60", "2.48", "2.42", "2.55") == [
        (THURSDAY, "NEWT", "900", "2500", "2026-03-26T22:59:00Z", "2250000"),
        (FRIDAY, "MODI", "0", "2500", "2026-03-26T22:59:00Z", "0"),
        (MONDAY, "MODI", "200", "2500", "2026-03-26T22:59:00Z", "499000"),
    ]


def test_a_flat_position_is_valued_at_zero_even_if_the_export_leaves_it_out(tmp_path):
    book = copy_of(PROFILE, tmp_path)
    book.drop(f"{FRIDAY}/positions.csv", {"account": "NB-HOUSE", "instrument": "INDEX-FUT"})
    cleared = book.clear(FRIDAY)
    assert cleared.one({"2.1": nasdaq_position(1000000001, "INDEX-FUT"), "2.151": "VALU"})["2.21"] == "0"
    assert not cleared.findings


def test_an_amendment_on_t_keeps_the_uti_and_only_its_result_is_reported():
    assert story(nasdaq_uti("SFSU", 119), "2.60", "2.3") == [(THURSDAY, "POSC", "12000", None)]


def test_amendments_after_t_share_one_new_uti_a_day():
    assert story(nasdaq_uti("FRDU", 113), "2.60") == [(THURSDAY, "POSC", "15")]
    assert story(nasdaq_uti("FRDU", 210), "2.60", "2.3") == [(FRIDAY, "POSC", "13", nasdaq_uti("FRDU", 113))]
    assert story(nasdaq_position(2000000001, "CAPESIZE-DEC-29"), "2.60")[-1] == (FRIDAY, "MODI", "13")


def test_a_split_gives_each_part_a_uti():
    assert story(nasdaq_uti("SEIU", 121)) == []
    for number, quantity in ((122, "300"), (123, "600")):
        assert story(nasdaq_uti("SEIU", number), "2.60", "2.3") == [
            (THURSDAY, "POSC", quantity, nasdaq_uti("SEIU", 121))
        ]


def test_an_average_price_trade_is_a_new_trade():
    assert story(nasdaq_uti("MEBU", 202)) == story(nasdaq_uti("MEBU", 203)) == []
    assert story(nasdaq_uti("MEBU", 204), "2.48", "2.60") == [(FRIDAY, "POSC", "103.5", "800")]


def test_a_give_up_moves_the_position_to_the_other_member():
    assert story(nasdaq_uti("EUAU", 205), "1.9", "2.3") == [(FRIDAY, "POSC", FJALL, nasdaq_uti("EUAU", 117))]
    assert story(nasdaq_position(1000000001, "EUA-DEC-29"), "2.60")[-1] == (FRIDAY, "MODI", "0")
    assert story(nasdaq_position(2000000001, "EUA-DEC-29"), "2.60") == [(FRIDAY, "NEWT", "25000")]


def test_cascading_closes_the_quarter_and_opens_its_months():
    quarter = nasdaq_position(2000000002, "ENO-Q2-26")
    assert story(quarter, "2.128") == [(THURSDAY, "NEWT", "5"), (FRIDAY, "MODI", "0")]
    assert not sample(PROFILE).all({"2.1": quarter, "day": MONDAY})
    for number, month in enumerate(("APR", "MAY", "JUN"), 207):
        position = nasdaq_position(2000000002, f"ENO-{month}-26")
        assert story(nasdaq_uti("ENOF", number), "2.4") == [(FRIDAY, "POSC", position)]
        assert story(position, "2.128") == [(FRIDAY, "NEWT", "5")]


def test_a_cancelled_trade_is_an_error_and_leaves_its_position():
    assert story(nasdaq_uti("FRWU", 114)) == [(THURSDAY, "POSC"), (MONDAY, "EROR")]
    assert story(nasdaq_position(2000000001, "TANKER-DEC-29"), "2.60")[-1] == (MONDAY, "MODI", "0")


def test_a_corporate_action_that_changes_the_isin_changes_the_uti():
    old, new = nasdaq_position(1000000001, "BOLT-FWD"), nasdaq_position(1000000001, "BOLT-FWD-X")
    assert story(old, "2.152", "2.45")[-1] == (MONDAY, "TERM", "CORP", MONDAY)
    assert story(new, "2.152", "2.3", "2.60", "1.17") == [(MONDAY, "NEWT", "CORP", old, "4000", "BYER")]


def test_a_corporate_action_that_keeps_the_isin_keeps_the_uti():
    """Of 50 calls, now on 102 shares each, 10 are exercised on the same day."""
    position = nasdaq_position(1000000002, "ACME-CALL")
    assert story(position, "2.152", "2.134", "2.60")[1:] == [(MONDAY, "MODI", "CORP", "196.08", "4080")]
    assert story(nasdaq_uti("SESC", 304)) == []


def test_otc_events_end_the_old_trade_and_start_a_new_one():
    split, part = nasdaq_uti("SIRS", 132), nasdaq_uti("SIRS", 230)
    assert story(split, "2.152") == [(THURSDAY, "NEWT", "CLRG"), (FRIDAY, "TERM", "ALOC")]
    assert story(part, "2.152", "2.3") == [(FRIDAY, "NEWT", "ALOC", split), (MONDAY, "TERM", "NOVA", None)]
    assert story(nasdaq_uti("SIRS", 330), "2.152", "2.3") == [(MONDAY, "NEWT", "NOVA", part)]
    assert story(nasdaq_uti("SFRA", 131), "2.152")[-1] == (FRIDAY, "TERM", "ETRM")
    assert story(nasdaq_uti("SFRA", 232), "2.3", "2.79") == [(FRIDAY, "NEWT", nasdaq_uti("SFRA", 131), "2.11")]
    assert story(nasdaq_uti("SFRA", 133), "2.152", "2.45")[-1] == (MONDAY, "TERM", "ETRM", MONDAY)


def test_a_later_amendment_whose_uti_the_clearing_house_keeps_is_a_modification(tmp_path):
    book, uti = copy_of(PROFILE, tmp_path), nasdaq_uti("SFRA", 131)
    book.change(f"{FRIDAY}/trades.csv", {"trade_id": "232"}, {"uti": uti})
    for day in (FRIDAY, MONDAY):
        book.change(f"{day}/positions.csv", {"trade_id": "232"}, {"uti": uti})
    cleared = book.clear()
    executed = "2026-03-26T12:00:00Z"
    assert story(uti, "2.42", "2.79", cleared=cleared) == [
        (THURSDAY, "NEWT", executed, "2.1"),
        (FRIDAY, "MODI", executed, "2.11"),
    ]
    assert not cleared.findings


def test_two_later_amendments_on_one_day_under_the_old_uti_are_one_modification(tmp_path):
    book, uti, name = copy_of(PROFILE, tmp_path), nasdaq_uti("SFRA", 131), f"{FRIDAY}/trades.csv"
    book.change(name, {"trade_id": "232"}, {"uti": uti})
    for day in (FRIDAY, MONDAY):
        book.change(f"{day}/positions.csv", {"trade_id": "232"}, {"uti": uti})
    rows = book.rows(name)
    book.write(name, [*rows, rows[-1] | {"trade_id": "233", "replaces": "232", "price": "2.2"}])
    cleared = book.clear()
    assert story(uti, "2.79", cleared=cleared) == [(THURSDAY, "NEWT", "2.1"), (FRIDAY, "MODI", "2.2")]
    assert not cleared.findings


@pytest.mark.parametrize(("event", "actions"), [("termination", ["NEWT", "TERM"]), ("cancel", [])])
def test_a_swap_terminated_on_its_own_day_is_reported_but_a_cancelled_one_is_not(tmp_path, event, actions):
    book, name = copy_of(PROFILE, tmp_path), f"{THURSDAY}/trades.csv"
    book.write(name, [*book.rows(name), {"trade_id": "140", "event": event, "replaces": "133"}])
    book.drop(f"{THURSDAY}/positions.csv", {"trade_id": "133"})
    cleared = book.clear(THURSDAY)
    assert [one["2.151"] for one in cleared.all({"2.1": nasdaq_uti("SFRA", 133)})] == actions
    assert not cleared.findings


def test_a_trade_that_cascades_on_its_own_day_is_reported(tmp_path):
    book, name = copy_of(PROFILE, tmp_path), f"{THURSDAY}/trades.csv"
    rows = book.rows(name)
    quarter = next(row for row in rows if row["trade_id"] == "108")
    month = {"trade_id": "140", "event": "cascade", "replaces": "108", "instrument": "ENO-APR-26", "uti": ""}
    book.write(name, [*rows, quarter | month | {"client_uti": ""}])
    cleared = book.clear(THURSDAY)
    assert_has(cleared.one({"2.1": nasdaq_uti("ENOF", 108)}), {"2.151": "POSC", "2.60": "10920"})
    assert_has(cleared.one({"2.1": nasdaq_uti("ENOF", 140)}), {"2.151": "POSC", "2.3": nasdaq_uti("ENOF", 108)})


def test_a_late_cancellation_does_not_revive_a_position_that_a_corporate_action_has_moved(tmp_path):
    book, tuesday = copy_of(PROFILE, tmp_path), "2026-03-31"
    shutil.copytree(book.folder / MONDAY, book.folder / tuesday)
    (book.folder / tuesday / "corporate_actions.csv").unlink()
    book.write(f"{tuesday}/trades.csv", [{"trade_id": "401", "event": "cancel", "replaces": "104"}])
    book.write(f"{tuesday}/prices.csv", [{"instrument": "BOLT-FWD", "settlement_price": "80"}])
    cleared = book.clear(tuesday)
    assert not cleared.all({"2.151": "REVI"})
    assert any("Give the change as a trade in BOLT-FWD-X" in finding.message for finding in cleared.findings)


def test_the_clearing_house_generates_the_utis_that_the_handbook_keeps_and_changes(tmp_path):
    book = copy_of(PROFILE, tmp_path)
    book.without("uti", "client_uti")
    assert book.clear().trades == sample(PROFILE).trades


def test_a_member_generates_only_its_clients_utis(tmp_path):
    book = copy_of(PROFILE, tmp_path)
    book.without("uti", "client_uti")
    cleared = book.clear(THURSDAY, firm=NORDBANK)
    trade = {"2.7": isin(PROFILE, "ACME-CALL"), "2.151": "POSC", "1.4": NORDBANK}
    assert_has(cleared.one(trade | {"1.9": NASDAQ}), {"2.1": None, "2.4": None})
    assert cleared.all(trade | {"2.1": nasdaq_uti("SESC", 103, NORDBANK)})
    assert {(one.code, one.severity) for one in cleared.findings} == {("SUBMIT-CLEARING-UTI", "error")}


def test_a_supplied_uti_that_a_new_trade_may_not_have_is_used_with_a_finding(tmp_path):
    book, old_recipe = copy_of(PROFILE, tmp_path), "000CSTO000SEIU000000000000000000000101"
    book.change(f"{THURSDAY}/trades.csv", {"trade_id": "101"}, {"uti": old_recipe})
    book.change(f"{THURSDAY}/trades.csv", {"trade_id": "102"}, {"uti": "trade-102"})
    cleared = book.clear(THURSDAY)
    assert [(one.uti, one.severity, one.row) for one in cleared.findings] == [
        (old_recipe, "warning", 2),
        ("trade-102", "error", 3),
    ]
    assert cleared.all({"2.1": old_recipe}) and cleared.all({"2.1": "trade-102"})
