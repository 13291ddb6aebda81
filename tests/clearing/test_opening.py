"""Where the opening positions come from. An old position is never reported as new."""

from datetime import date
from decimal import Decimal

import pytest

from tests.clearing.books import (
    DAYS,
    FRIDAY,
    MONDAY,
    NASDAQ,
    NORDBANK,
    PROFILES,
    SAMPLES,
    THURSDAY,
    Book,
    assert_has,
    copy_of,
    nasdaq_position,
    nasdaq_uti,
    sample,
)

INDEX = nasdaq_position(1000000001, "INDEX-FUT")


def on(day, reports):
    return [one for one in reports if one["day"] == day]


def open_after(profile, day, firm=None):
    """Each open trade's latest terms, as a ledger that had taken those days would give them."""
    book = {}
    for report in Book(profile, SAMPLES / profile).clear(*DAYS[: DAYS.index(day) + 1], firm=firm).reports:
        key = (report.get(report.message.roles.reporting_party), report.uti)
        if report.action in ("NEWT", "MODI"):
            book[key] = report
        elif report.action == "VALU":
            book[key] = book[key].changed({"2.22": report.get("2.22")})
        elif report.action in ("TERM", "ETRM"):
            del book[key]
    return list(book.values())


@pytest.mark.parametrize("profile", PROFILES)
@pytest.mark.parametrize("day", [FRIDAY, MONDAY])
def test_a_day_alone_gives_what_it_gives_among_the_others(profile, day):
    alone = Book(profile, SAMPLES / profile).clear(day)
    assert (alone.trades, alone.margins) == (on(day, sample(profile).trades), on(day, sample(profile).margins))


def unordered(reports):
    return sorted(sorted(one.items()) for one in reports)


@pytest.mark.parametrize("firm", [None, NORDBANK])
def test_the_ledgers_book_stands_in_for_the_earlier_folders(tmp_path, firm):
    """Trades are then named by UTI, and only a flat position may be missing from the export."""
    book = copy_of("nasdaq-emir", tmp_path)
    book.keep_only(MONDAY)
    book.change(f"{MONDAY}/trades.csv", {"trade_id": "303"}, {"replaces": nasdaq_uti("SFRA", 133)})
    book.change(f"{MONDAY}/trades.csv", {"trade_id": "330"}, {"replaces": nasdaq_uti("SIRS", 230)})
    book.drop(f"{MONDAY}/trades.csv", {"trade_id": "302"})
    book.change(f"{MONDAY}/positions.csv", {"instrument": "TANKER-DEC-29"}, {"net_quantity": "-5"})
    old = nasdaq_position(1000000001, "BOLT-FWD")
    ended = {"account": "NB-HOUSE", "instrument": "BOLT-FWD", "net_quantity": "0", "uti": old}
    book.write(f"{MONDAY}/positions.csv", [*book.rows(f"{MONDAY}/positions.csv"), ended])
    book.drop(f"{MONDAY}/positions.csv", {"account": "NB-HOUSE", "instrument": "EUA-DEC-29"})
    cleared = book.clear(MONDAY, firm=firm, opening=open_after("nasdaq-emir", FRIDAY, firm))
    cancelled = (nasdaq_uti("FRWU", 114), nasdaq_position(2000000001, "TANKER-DEC-29"))
    expected = on(MONDAY, sample("nasdaq-emir", firm).trades)
    expected = [one for one in expected if one["2.1"] not in cancelled or one["2.151"] == "VALU"]
    assert not cleared.findings
    assert unordered(cleared.trades) == unordered(expected)
    assert cleared.margins == on(MONDAY, sample("nasdaq-emir", firm).margins)


def test_a_ledger_that_is_a_day_behind_is_brought_up_to_date_by_the_folders():
    cleared = Book("nasdaq-emir", SAMPLES / "nasdaq-emir").clear(MONDAY, opening=open_after("nasdaq-emir", THURSDAY))
    assert not cleared.findings
    assert cleared.trades == on(MONDAY, sample("nasdaq-emir").trades)


@pytest.mark.parametrize("stated", [True, False])
def test_the_stated_quantity_decides_between_the_ledger_and_the_folders(tmp_path, stated):
    """Friday's modification, which made the position flat, has not gone."""
    book = copy_of("nasdaq-emir", tmp_path)
    if not stated:
        book.without("net_quantity")
    opening = [one for one in open_after("nasdaq-emir", FRIDAY) if one.uti != INDEX]
    opening += [one for one in open_after("nasdaq-emir", THURSDAY) if one.uti == INDEX]
    cleared = book.clear(MONDAY, opening=opening)
    assert [one["2.60"] for one in cleared.all({"2.1": INDEX, "2.151": "MODI"})] == ["200"] * stated
    assert ["opens at 9 in the ledger, but at 0" in one.message for one in cleared.findings] == [True] * (not stated)


def test_the_ledgers_book_carries_financing_trades_and_their_margin(tmp_path):
    book = copy_of("nasdaq-sftr", tmp_path)
    book.keep_only(FRIDAY)
    book.write(
        f"{FRIDAY}/trades.csv",
        [{"trade_id": "1", "event": "annul", "replaces": "000CSTO000SBREP" + "0" * 17 + "135201"}],
    )
    cleared = book.clear(FRIDAY, opening=open_after("nasdaq-sftr", THURSDAY))
    expected = on(FRIDAY, sample("nasdaq-sftr").trades)
    assert [one for one in cleared.trades if one not in expected] == cleared.all({"2.83": "-12000000", "2.98": "COLU"})
    assert [one["2.98"] for one in cleared.trades] == ["ETRM"] + ["COLU"] * 4
    assert cleared.margins == on(FRIDAY, sample("nasdaq-sftr").margins)


def test_a_position_that_nothing_opens_is_valued_but_not_reported_as_new(tmp_path):
    book = copy_of("nasdaq-emir", tmp_path)
    book.keep_only(FRIDAY)
    cleared = book.clear(FRIDAY)
    assert [one["2.151"] for one in cleared.all({"2.1": INDEX})] == ["VALU"]
    assert any(one.message.startswith("NB-HOUSE's position in INDEX-FUT is not reported") for one in cleared.findings)


def test_the_export_can_say_when_and_at_what_price_an_old_position_opened(tmp_path):
    book = copy_of("nasdaq-emir", tmp_path)
    book.keep_only(FRIDAY)
    book.change(f"{FRIDAY}/positions.csv", {"uti": INDEX}, {"opened_at": "2026-03-26 23:59", "opening_price": "2500"})
    modified = {"2.1": INDEX, "2.151": "MODI", "day": FRIDAY}
    assert book.clear(FRIDAY).one(modified) == sample("nasdaq-emir").one(modified)


def test_a_position_that_disagrees_with_its_trades_is_kept_back(tmp_path):
    book = copy_of("nasdaq-emir", tmp_path)
    book.change(f"{FRIDAY}/positions.csv", {"uti": INDEX}, {"net_quantity": "1"})
    cleared = book.clear(FRIDAY)
    assert not cleared.all({"2.1": INDEX, "2.151": "MODI"})
    (finding,) = cleared.findings
    assert "net_quantity is 1, but its opening quantity and the trades give 0" in finding.message


def test_the_reference_data_supplies_a_blank_size(tmp_path):
    class Listed:
        def instrument(self, isin):
            return {"25": Decimal(50)}

    book = copy_of("nasdaq-emir", tmp_path)
    book.change("instruments.csv", {"instrument": "INDEX-FUT"}, {"size": ""})
    cleared = book.clear(THURSDAY, reference=Listed())
    assert_has(cleared.one({"2.1": nasdaq_uti("SEIU", 101)}), {"2.60": "500"})
    assert_has(cleared.one({"2.1": nasdaq_uti("SESF", 104)}), {"2.60": "2000"})


def test_an_option_known_by_its_isin_alone_gets_its_terms_before_the_profiles_defaults(tmp_path):
    class Listed:
        def instrument(self, wanted):
            terms = {"3": "OCASPS", "24": date(2029, 12, 21), "25": Decimal(100), "26": ("SE0088000023",)}
            option = {"30": "CALL", "31": Decimal(200), "32": "SEK", "33": "AMER", "34": "PHYS"}
            return terms | option if wanted == "SE0099000020" else None

    book = copy_of("nasdaq-emir", tmp_path)
    blank = ["contract", "cfi", "size", "expiry", "underlying", "delivery", "option_type", "exercise", "strike"]
    book.change("instruments.csv", {"instrument": "ACME-CALL"}, dict.fromkeys(blank, ""))
    assert_has(
        book.clear(THURSDAY, reference=Listed()).one({"2.1": nasdaq_uti("SESC", 103)}),
        {"2.10": "OPTN", "2.14": "SE0088000023", "2.47": "PHYS", "2.55": "1000000", "2.133": "AMER", "2.139": "62000"},
    )


def archived_sft(tmp_path, row):
    """A client's buy/sell-back of Thursday, whose folder has gone, and the next day with a row that replaces it."""
    opening, book = open_after("nasdaq-sftr", THURSDAY, NORDBANK), copy_of("nasdaq-sftr", tmp_path)
    client = next(one for one in opening if one.get("1.11") != NASDAQ)
    house = next(one for one in opening if one.get("1.11") == NASDAQ and one.get("2.37") == client.get("2.37"))
    [first] = [one for one in book.rows(f"{THURSDAY}/trades.csv") if one["uti"] == house.uti]
    book.keep_only(FRIDAY)
    book.write(f"{FRIDAY}/trades.csv", [row(first, house.uti, client.uti)])
    return book.clear(FRIDAY, firm=NORDBANK, opening=opening), house, client


@pytest.mark.parametrize("named", ["house", "client"])
def test_an_archived_trade_does_not_end_without_its_other_leg(tmp_path, named):
    def end(first, house, client):
        return {"trade_id": "900", "event": "termination", "replaces": house if named == "house" else client}

    cleared, house, client = archived_sft(tmp_path, end)
    other = client if named == "house" else house
    assert not cleared.all({"2.98": "ETRM"})
    assert any(other.uti in one.message for one in cleared.findings)


def test_the_amendment_of_an_archived_trade_keeps_its_execution_time(tmp_path):
    def amendment(first, house, client):
        cells = {"trade_id": "900", "event": "amendment", "replaces": f"{house}|{client}", "agreed_at": ""}
        return first | cells | {"uti": f"{house}A", "client_uti": f"{client}A", "cleared_at": f"{FRIDAY} 10:00"}

    cleared, house, _ = archived_sft(tmp_path, amendment)
    assert {one["2.12"] for one in cleared.all({"2.98": "NEWT"})} == {house.cells()["2.12"]}


def test_a_trade_that_moves_off_its_clients_account_does_not_keep_its_uti(tmp_path):
    book = copy_of("nasdaq-sftr", tmp_path)
    first = next(one for one in book.rows(f"{THURSDAY}/trades.csv") if one["account"] == "NB-TALL" and one["uti"])
    moved = {"trade_id": "900", "event": "amendment", "replaces": first["trade_id"], "account": "NB-HOUSE"}
    book.write(f"{FRIDAY}/trades.csv", [first | moved | {"client_uti": ""}])
    cleared = book.clear(FRIDAY, firm=NORDBANK)
    assert not cleared.all({"2.98": "MODI"})
    assert any("for other parties" in one.message for one in cleared.findings)
