"""Small exports through the command line, judged by the tables written and by the regulation."""

import csv
import json
import os
import shutil
from datetime import UTC, datetime, timedelta
from pathlib import Path

import pytest

from tests.clearing.books import DAYS, FRIDAY, MONDAY, NASDAQ, NORDBANK, OMICLEAR, SAMPLES, THURSDAY
from tests.clearing.test_fix import message

TUESDAY = "2026-03-31"
FUTURE, CALL, SWAP, POWER, BOND = "INDEX-FUT", "ACME-CALL", "SEK-IRS-3M", "FTB YR-30", "GOV-2035"
LISTED = {"nasdaq-emir": FUTURE, "omiclear": POWER}
OUTSIDE = "X" * 16


def write(path, rows):
    with path.open("w", newline="") as stream:
        writer = csv.DictWriter(stream, list(dict.fromkeys(key for row in rows for key in row)))
        writer.writeheader()
        writer.writerows(rows)


def read(path):
    with path.open(newline="", encoding="utf-8-sig") as stream:
        return list(csv.DictReader(stream))


class Desk:
    """One member with the accounts A and B in portfolio 9, and C in portfolio 8."""

    def __init__(self, submit, profile="nasdaq-emir"):
        self.submit, self.profile, self.folder = submit, profile, Path("exports")
        self.firm = OMICLEAR if profile == "omiclear" else NASDAQ
        self.folder.mkdir()
        shutil.copy(SAMPLES / profile / "instruments.csv", self.folder)
        shutil.copy(SAMPLES / "nasdaq-emir/parties.csv", self.folder)
        shared = {"type": "house", "member": NORDBANK, "margin_currency": "SEK"}
        accounts = [{"account": name, "portfolio": code} | shared for name, code in zip("ABC", "998", strict=True)]
        numbered = [row | {"account_number": number} for number, row in enumerate(accounts, 1)]
        write(self.folder / "accounts.csv", numbered if profile == "nasdaq-emir" else accounts)

    def extend(self, text):
        Path("own.toml").write_text(f'extends = "{self.profile}"\n{text}')
        self.profile = "own.toml"

    def instrument(self, name, changes):
        rows = read(self.folder / "instruments.csv")
        write(self.folder / "instruments.csv", [row | changes if row["instrument"] == name else row for row in rows])

    def day(self, day, trades=(), held=(), margins=None):
        """`held` has an account, an instrument and further cells for each row of the positions."""
        (folder := self.folder / day).mkdir(exist_ok=True)
        terms = {"cleared_at": f"{day} 10:00"}
        if self.profile == "nasdaq-sftr":
            terms |= {"start_date": TUESDAY, "end_date": "2026-05-29", "start_amount": 1000, "end_amount": 1001}
        trades = [terms | row for row in trades]
        write(folder / "trades.csv", trades or [{"trade_id": ""}])
        names = [row["instrument"] for row in read(self.folder / "instruments.csv")]
        price = {"settlement_price": 77, "delta": "0.5", "dirty_price": 102}
        write(folder / "prices.csv", [{"instrument": name} | price for name in names])
        rows = [{"account": one[0], "instrument": one[1], "market_value": 1} | dict(*one[2:]) for one in held]
        if rows:
            write(folder / "positions.csv", rows)
        usual = [margin(name) for name in "ABC"]
        write(folder / "margins.csv", usual if margins is None else margins)

    def run(self, *days, more=()):
        shutil.rmtree("out", ignore_errors=True)
        folders = [self.folder / day for day in days]
        outcome = self.submit(
            "clearing", "--profile", self.profile, "--firm", self.firm, "--out", "out", *more, *folders
        )
        self.status, self.said = outcome.status, " ".join((outcome.out + outcome.err).split())
        self.tables = sorted(Path("out").glob("*.csv"))
        self.rows = [{key.split()[0]: text for key, text in row.items()} for one in self.tables for row in read(one)]
        return self

    def cells(self, keys, where):
        found = [row for row in self.rows if all(row.get(key) == text for key, text in where.items())]
        return [tuple(row.get(key, "") for key in keys.split()) for row in found]

    def positions(self, keys):
        return [one[1:] for one in self.cells(f"2.151 {keys}", {"2.154": "PSTN"}) if one[0] != "VALU"]

    def margins(self, keys):
        return sorted(self.cells(keys, {"3.28": "MARU"}) + self.cells(keys, {"3.20": "NEWT"}))

    def assert_passes(self, *doubts):
        checked = self.submit("check", *self.tables, "--as-of", "2026-04-01T08:00:00Z", "--json")
        codes = tuple(json.loads(line)["code"] for line in checked.out.splitlines())
        assert (self.status, checked.status, codes) == (0, 0, doubts), self.said + checked.out

    def send(self, box):
        for table in self.tables:
            assert self.submit("--file", table, "--as-of", box.now.isoformat()).status == 0
            self.submit("feedback")


def trade(number, instrument, quantity, price, account="A", **more):
    side = "buy" if quantity > 0 else "sell"
    row = {"trade_id": number, "account": account, "instrument": instrument, "side": side, "price": price}
    if instrument == SWAP:
        row |= {"effective_date": TUESDAY, "termination_date": "2033-03-31"}
    return row | {"quantity": abs(quantity)} | ({"deal_id": number} if "YR-30" in instrument else {}) | more


def margin(account, initial=1000, **more):
    return {"account": account, "initial_margin": initial, "settled_variation_margin": 0} | more


@pytest.fixture
def box(sandbox):
    return sandbox(now=datetime(2026, 4, 1, 6, tzinfo=UTC))


def flat_and_reopened(desk, **position):
    desk.day(THURSDAY, [trade(1, POWER, 4, 60)], [("A", POWER)])
    desk.day(FRIDAY, [trade(2, POWER, -4, 61)])
    desk.day(MONDAY, [trade(3, POWER, -1, 80)], [("A", POWER, position)])
    desk.day(TUESDAY, [trade(4, POWER, -1, 80)], [("A", POWER, position)])


FIRST = f"{OMICLEAR}PCPA00000000FTBYR300000000000"


def test_a_flat_position_stays_open_at_zero(submit):
    flat_and_reopened(desk := Desk(submit, "omiclear"))
    assert desk.run(*DAYS).positions("2.151 2.60") == [("NEWT", "35040"), ("MODI", "0"), ("MODI", "8760")]
    desk.assert_passes()


def test_a_terminated_position_is_followed_by_a_new_one(submit):
    flat_and_reopened(desk := Desk(submit, "omiclear"))
    desk.extend('method.flat_position = "terminate"')
    assert desk.run(*DAYS).positions("2.151 2.1") == [("NEWT", FIRST), ("TERM", FIRST), ("NEWT", FIRST + "001")]
    assert desk.positions("2.42")[-1] == ("2026-03-30T09:00:00Z",)
    desk.assert_passes()


def test_only_a_mistaken_termination_is_revived(submit):
    flat_and_reopened(desk := Desk(submit, "omiclear"))
    desk.extend('method.flat_position = "terminate"')
    desk.day(MONDAY, [{"trade_id": 3, "event": "cancel", "replaces": 2}], [("A", POWER)])
    assert desk.run(MONDAY).positions("2.151 2.1 2.60") == [("REVI", FIRST, "35040")]


@pytest.mark.parametrize("archived", [False, True])
def test_a_position_that_the_ledger_has_as_terminated_never_reopens_under_its_uti(submit, box, archived):
    flat_and_reopened(desk := Desk(submit, "omiclear"), uti=FIRST)
    desk.extend('method.flat_position = "terminate"')
    desk.run(THURSDAY, FRIDAY).send(box)
    desk.profile = "omiclear"
    assert desk.run(FRIDAY).status == 1 and desk.cells("2.151 3.28", {}) == [("POSC", "")]
    flat_and_reopened(desk)
    desk.day(MONDAY, [trade(3, POWER, -1, 80)], [("A", POWER, {"uti": FIRST})])
    for day in (THURSDAY, FRIDAY) * archived:
        shutil.rmtree(desk.folder / day)
    assert "Give its new uti" in desk.run(MONDAY).said and not desk.rows
    desk.day(MONDAY, [trade(3, POWER, -1, 80)], [("A", POWER)])
    assert desk.run(MONDAY).positions("2.151 2.1") == [("NEWT", FIRST + "001")]
    desk.send(box)
    if archived:
        shutil.rmtree(desk.folder / MONDAY)
        write(positions := desk.folder / TUESDAY / "positions.csv", [read(positions)[0] | {"net_quantity": -2}])
    assert desk.run(TUESDAY).positions("2.151 2.1 2.60") == [("MODI", FIRST + "001", "17520")]


def test_initial_margin_goes_with_what_it_covers_and_the_surplus_counts_once(submit):
    desk = Desk(submit)
    trades = [trade(1, FUTURE, 3, 70), trade(2, CALL, 2, 9), trade(3, CALL, -2, 9)]
    desk.day(THURSDAY, trades, [("A", FUTURE)], [margin("A", 800, excess=300, initial_margin_after_haircut=760)])
    expected = [("9", "OWP2", "0", "0", "0"), ("STM9", "OWP2", "500", "460", "300")]
    assert desk.run(THURSDAY).margins("3.9 3.11 3.20 3.21 3.26") == expected
    desk.assert_passes("SUBMIT-DOUBT-ZERO")  # the options net to nothing, so their portfolio has no margin


def test_an_account_with_both_kinds_must_split_its_initial_margin(submit):
    desk = Desk(submit, "omiclear")
    trades, held = [trade(1, POWER, 3, 70), trade(2, "FWB YR-30", 2, 9)], [("A", POWER), ("A", "FWB YR-30")]
    desk.day(THURSDAY, trades, held, [margin("A", 800, excess=50)])
    assert "settled_initial_margin" in desk.run(THURSDAY).said and not desk.margins("3.9")
    desk.day(THURSDAY, trades, held, [margin("A", 800, excess=50, settled_initial_margin=600)])
    assert desk.run(THURSDAY).margins("3.9 3.11 3.20 3.26") == [
        ("9", "OWP2", "200", "50"),
        ("STM9", "OWP2", "600", "0"),
    ]


def test_a_profile_must_say_whether_the_excess_is_in_the_initial_margin(submit):
    desk = Desk(submit)
    desk.day(THURSDAY, [trade(1, FUTURE, 3, 70)], [("A", FUTURE)], [margin("A", 800, excess=300)])
    text = submit("clearing", "--profile", "nasdaq-emir", "--show-profile").out
    Path("copy.toml").write_text(text.replace("initial_margin_includes_excess = true", ""))
    desk.profile = "copy.toml"
    assert "Set initial_margin_includes_excess" in desk.run(THURSDAY).said and not desk.margins("3.9")


@pytest.mark.parametrize(("profile", "instrument"), [*LISTED.items(), ("nasdaq-sftr", BOND)])
@pytest.mark.parametrize(("names", "reported"), [("AC", 1), ("AbC", 1), ("ABCb", 0), ("ABC", 2)])
def test_a_portfolio_that_may_lack_a_row_is_not_reported(submit, profile, instrument, names, reported):
    desk = Desk(submit, profile)
    trades = [trade(number, instrument, 2, 99, name) for number, name in enumerate("ABC", 1)]
    held = [] if profile == "nasdaq-sftr" else [(name, instrument) for name in "ABC"]
    desk.day(THURSDAY, trades, held, list(map(margin, names)))
    amounts = desk.run(THURSDAY).margins("3.12" if profile == "nasdaq-sftr" else "3.20")
    assert (amounts, desk.status) == ([("1000",), ("2000",)][:reported], int(reported < 2))


def variation(desk, *days):
    for day, (amount, basis) in zip(DAYS, days, strict=False):
        trades = [trade(1, SWAP, 5000000, 3), trade(2, FUTURE, 1, 70, "B")] * (day == THURSDAY)
        rows = [margin("A", variation_margin=amount, variation_basis=basis), margin("B", settled_variation_margin=7)]
        desk.day(day, trades, [("A", SWAP, {"trade_id": 1}), ("B", FUTURE)], rows)


@pytest.mark.parametrize(
    ("days", "posted", "collected"),
    [
        ([(500, "daily"), (-80, "daily")], "0", "420"),
        ([(500, "daily"), (-530, "daily")], "30", "0"),
        ([(500, "cumulative"), (0, "daily")], "0", "500"),
        ([(500, "cumulative"), (-80, "cumulative")], "80", "0"),
    ],
)
def test_variation_margin_is_the_running_total_unless_settled_to_market(submit, days, posted, collected):
    variation(desk := Desk(submit), *days)
    assert desk.run(FRIDAY).margins("3.9 3.15 3.23") == [("9", posted, collected), ("STM9", "0", "7")]
    desk.run(THURSDAY, FRIDAY).assert_passes()


@pytest.mark.parametrize(
    ("basis", "lost", "said"),
    [("", None, "variation_basis"), ("daily", FRIDAY, "no folder for 2026-03-27"), ("daily", THURSDAY, "older than")],
)
def test_variation_margin_is_never_guessed(submit, basis, lost, said):
    variation(desk := Desk(submit), *[(500, basis)] * 3)
    if lost:
        shutil.rmtree(desk.folder / lost)
    assert said in desk.run(MONDAY).said and desk.status == 1 and not desk.margins("3.9")


@pytest.mark.parametrize("given", [{}, {"2.88": "3030000"}])
@pytest.mark.parametrize(("firm", "sign"), [(NASDAQ, "-"), (NORDBANK, "")])
def test_the_giver_of_collateral_reports_amount_and_value_as_negative(submit, given, firm, sign):
    desk = Desk(submit, "nasdaq-sftr")
    desk.firm = firm
    desk.day(THURSDAY, [trade(1, BOND, 3, 101, uti="REPO1", prior_uti="EARLIER1") | given])
    desk.day(FRIDAY)
    expected = [(f"{sign}3000000", f"{sign}3030000"), (f"{sign}3000000", f"{sign}3060000")]
    assert desk.run(THURSDAY, FRIDAY).cells("2.83 2.88", {"2.1": "REPO1"}) == expected


@pytest.mark.parametrize(("column", "keys"), [("fixed_frequency", "2.81 2.82"), ("reset_frequency", "2.107 2.108")])
def test_a_frequency_of_term_is_once_at_expiry(submit, column, keys):
    desk = Desk(submit)
    desk.instrument(SWAP, {column: "T"})
    desk.day(THURSDAY, [trade(1, SWAP, 5000000, 3)], [("A", SWAP, {"trade_id": 1})])
    assert desk.run(THURSDAY).cells(keys, {"2.151": "NEWT"}) == [("EXPI", "1")]
    desk.assert_passes()


@pytest.mark.parametrize(("profile", "instrument"), [*LISTED.items(), ("nasdaq-sftr", BOND), ("nasdaq-emir", SWAP)])
@pytest.mark.parametrize(
    ("parts", "said"),
    [
        ([("split", 4, 9)], "quantity of 4, and the old of 6"),
        ([("split", 4, 9), ("split", -2, 9)], "side differs"),
        ([("split", 4, 9), ("split", 2, 90)], "price 90"),
        ([("split", 4, 9), ("split", 2, "nine")], "replaces the same trade"),
        ([("give-up", 60, 9)], "quantity of 60"),
    ],
)
def test_parts_that_do_not_add_up_change_nothing(submit, profile, instrument, parts, said):
    desk = Desk(submit, profile)
    desk.day(THURSDAY, [trade(1, instrument, 6, 9)])
    rows = [trade(n, instrument, *terms, "B", event=event, replaces=1) for n, (event, *terms) in enumerate(parts, 2)]
    desk.day(FRIDAY, rows)
    assert said in desk.run(FRIDAY).said and desk.status == 1
    assert {"".join(one) for one in desk.cells("2.151 2.98", {})} <= {"VALU", "COLU", ""}


def test_a_part_can_go_to_another_member(submit):
    desk = Desk(submit)
    gone = {"trade_id": 3, "event": "give-up", "replaces": 1, "quantity": 2}
    desk.day(
        THURSDAY, [trade(1, FUTURE, 6, 9), trade(2, FUTURE, 4, 9, event="split", replaces=1), gone], [("A", FUTURE)]
    )
    assert desk.run(THURSDAY).positions("2.60") == [("400",)]
    desk.assert_passes()


@pytest.mark.parametrize(("price", "agrees"), [("10.67", True), ("10.6666", True), ("10.5", False), ("11", False)])
def test_an_average_is_weighted_by_quantity(submit, price, agrees):
    desk = Desk(submit)
    rows = [
        trade(1, FUTURE, 1, 10),
        trade(2, FUTURE, 2, 11),
        trade(3, FUTURE, 3, price, event="average", replaces="1|2"),
    ]
    desk.day(THURSDAY, rows, [("A", FUTURE)])
    assert desk.run(THURSDAY).cells("2.48", {"2.151": "POSC"}) == [(price,)] * agrees


@pytest.mark.parametrize(("profile", "instrument"), [("nasdaq-sftr", BOND), ("nasdaq-emir", SWAP)])
def test_a_split_is_compared_with_a_trade_that_only_the_ledger_knows(submit, box, profile, instrument):
    desk, uti = Desk(submit, profile), f"{NASDAQ}OLD1"
    desk.day(THURSDAY, [trade(1, instrument, -6, 9, uti=uti)], [("A", SWAP, {"trade_id": 1})] * (instrument == SWAP))
    desk.run(THURSDAY).send(box)
    shutil.rmtree(desk.folder / THURSDAY)
    for parts, ended in (((-4, -3), 0), ((4, 2), 0), ((-4, -2), 1)):
        desk.day(FRIDAY, [trade(n, instrument, one, 9, event="split", replaces=uti) for n, one in enumerate(parts, 2)])
        actions = ["".join(one) for one in desk.run(FRIDAY).cells("2.151 2.98", {"2.1": uti})]
        assert actions.count("TERM") + actions.count("ETRM") == ended


@pytest.mark.parametrize(
    ("profile", "instrument", "changes"),
    [
        ("nasdaq-emir", "EDE-OFFPEAK-YR-30", {"area": "UK Power"}),
        ("nasdaq-emir", "TTF-YR-30", {"area": "NBP Natural Gas"}),
        ("omiclear", POWER, {"2.119": OUTSIDE}),
    ],
)
def test_delivery_outside_the_union_has_no_code_and_no_profile(submit, profile, instrument, changes):
    desk = Desk(submit, profile)
    desk.instrument(instrument, changes)
    desk.day(THURSDAY, [trade(1, instrument, 1, 50)], [("A", instrument)])
    assert desk.run(THURSDAY).positions("2.119 2.120 2.121 2.124 2.130") == [(OUTSIDE, OUTSIDE, "", "", "")]
    desk.assert_passes()


@pytest.mark.parametrize(
    ("profile", "option", "size"), [("nasdaq-emir", CALL, 100), ("omiclear", "OEB YR-30 C60", 8760)]
)
def test_an_option_has_the_premium_that_was_paid_and_no_price(submit, profile, option, size):
    desk = Desk(submit, profile)
    days = [[trade(1, option, 2, 3)], [trade(2, option, 6, 11)], [trade(3, option, -4, 50)], [trade(4, option, -5, 20)]]
    for day, trades in zip((*DAYS, TUESDAY), days, strict=True):
        desk.day(day, trades, [("A", option)])
    assert desk.run(*DAYS, TUESDAY).positions("2.139") == [(str(size * paid),) for paid in (6, 72, 36, 20)]
    assert set(desk.cells("2.48 2.49", {})) == {("", "")}
    desk.assert_passes()


def test_an_amended_premium_changes_the_position(submit):
    desk = Desk(submit)
    desk.day(THURSDAY, [trade(1, CALL, 2, 3), trade(2, CALL, 1, 10)], [("A", CALL)])
    desk.day(FRIDAY, [trade(3, CALL, 2, 4, event="amendment", replaces=1)], [("A", CALL)])
    assert desk.run(FRIDAY).positions("2.151 2.139") == [("MODI", "1800")]


def test_a_day_that_was_reported_otherwise_is_restated_only_when_asked(submit, box):
    desk = Desk(submit)
    desk.day(THURSDAY, [trade(1, CALL, 2, 3)], [("A", CALL)], [margin("A", 800, excess=300)])
    desk.day(FRIDAY, [trade(2, CALL, 1, 10)], [("A", CALL, {"net_quantity": 3})])
    trades, margins = desk.run(THURSDAY).tables
    priced = {"2.48 Price": "77", "2.49 Price currency": "SEK"}
    write(trades, [row | priced if {"POSC", "NEWT"} & set(row.values()) else row for row in read(trades)])
    write(margins, [{key: "800" if text == "500" else text for key, text in row.items()} for row in read(margins)])
    desk.send(box)
    assert desk.run(THURSDAY).cells("2.151", {}) == [("VALU",)] and desk.status == 1 and "--restate" in desk.said
    assert desk.run(THURSDAY, more=["--restate"]).margins("3.20") == [("500",)]
    assert desk.run(FRIDAY).positions("2.139") == [("1600",)]
    shutil.rmtree(desk.folder / THURSDAY)
    assert "column 2.139" in desk.run(FRIDAY).said and not desk.positions("2.139")
    desk.day(FRIDAY, [trade(2, CALL, 1, 10)], [("A", CALL, {"2.139": 1600, "net_quantity": 3})])
    assert desk.run(FRIDAY).positions("2.139") == [("1600",)]
    desk.send(box)
    assert desk.run(FRIDAY).status == 0 and desk.positions("2.139") == [("1600",)]


def test_a_margin_report_that_waits_for_its_trade_counts_as_reported(submit, box):
    desk = Desk(submit)
    desk.day(THURSDAY, [trade(1, FUTURE, 2, 3)], [("A", FUTURE)], [margin("A", 800)])
    for table in desk.run(THURSDAY).tables:
        submit("--file", table, "--as-of", box.now.isoformat())
    desk.day(THURSDAY, [trade(1, FUTURE, 2, 3)], [("A", FUTURE)], [margin("A", 700)])
    assert not desk.run(THURSDAY).margins("3.20") and "--restate" in desk.said


@pytest.mark.parametrize(
    ("tags", "prices", "status"),
    [
        ("856=6|150=H", [], 0),
        ("487=0|150=H", [], 0),
        ("150=G", [("71",)], 0),
        ("856=3", [], 1),
        ("487=2|856=6", [], 1),
    ],
)
def test_any_fix_tag_can_mark_a_change(submit, tags, prices, status):
    desk = Desk(submit)
    desk.day(THURSDAY, [trade(9, FUTURE, 1, 60)], [("A", FUTURE)])
    body = f"35=AE|1003=1|55={FUTURE}|32=5|31=70|60=20260326-09:00:00|54=1|1=A|"
    (desk.folder / THURSDAY / "trades.fix").write_text(message(body) + message(f"{body.replace('=70', '=71')}{tags}|"))
    assert desk.run(THURSDAY).cells("2.48", {"2.151": "POSC"}) == [("60",), *prices] and desk.status == status


def test_two_prices_for_one_instrument_give_no_position(submit):
    desk = Desk(submit)
    desk.day(THURSDAY, [trade(1, FUTURE, 1, 60)], [("A", FUTURE)])
    write(desk.folder / THURSDAY / "prices.csv", [{"instrument": FUTURE, "settlement_price": one} for one in (61, 62)])
    assert not desk.run(THURSDAY).positions("2.48") and "other values in row 2" in desk.said


@pytest.mark.parametrize(
    ("right", "old"),
    [(f'"UK Power" = "{OUTSIDE}"', '"UK Power" = "10Y1001A1001A57G"'), ('T = "EXPI"', 'T = "DAIL"')],
    ids=["eic", "term"],
)
def test_a_copy_of_an_old_profile_writes_nothing_until_its_wrong_entries_are_changed(submit, right, old):
    desk = Desk(submit)
    desk.day(THURSDAY, [trade(1, FUTURE, 3, 70)], [("A", FUTURE)])
    text, desk.profile = submit("clearing", "--profile", "nasdaq-emir", "--show-profile").out, "copy.toml"
    Path("copy.toml").write_text(text.replace(right, old))
    assert f"must be {right.split(' = ')[1]}" in desk.run(THURSDAY).said and not desk.tables
    Path("copy.toml").write_text(text)
    assert desk.run(THURSDAY).tables


def test_the_sftr_margin_of_a_fund_waits_for_its_manager(submit):
    desk, manager = Desk(submit, "nasdaq-sftr"), OMICLEAR
    desk.day(THURSDAY, [trade(1, BOND, 3, 100)])
    desk.firm, parties = NORDBANK, read(desk.folder / "parties.csv")

    def run(**more):
        fund = {"sector": "UCIT"} | more
        write(desk.folder / "parties.csv", [row | fund if row["lei"] == NORDBANK else row for row in parties])
        return {responsible for party, responsible in desk.run(THURSDAY).margins("3.4 3.5") if party == NORDBANK}

    assert (run(), desk.status) == (set(), 1)
    assert "Give the manager's LEI under responsible" in desk.said
    assert run(responsible=manager) == {manager}


@pytest.mark.parametrize("more", [[], ["--restate"]])
def test_a_trade_that_a_new_export_of_its_day_lacks_is_told_until_it_is_put_right(submit, box, more):
    desk = Desk(submit)
    desk.day(THURSDAY, [trade(1, FUTURE, 6, 3)], [("A", FUTURE)])
    desk.day(FRIDAY, [trade(2, FUTURE, 50, 3)], [("A", FUTURE)])
    desk.run(THURSDAY).send(box)
    desk.run(FRIDAY).send(box)
    [(wrong,)], [(position,)] = desk.cells("2.1", {"2.151": "POSC"}), desk.positions("2.1")
    assert desk.run(FRIDAY).status == 0
    desk.day(FRIDAY, [], [("A", FUTURE)])
    assert (desk.run(FRIDAY, more=more).status, desk.said.count("export no longer gives it")) == (1, 2)
    assert f"submit correct {wrong} --error" in desk.said
    for words in ([wrong, "--error"], [position, "--from", FRIDAY, "--until", FRIDAY, "--set", "2.60=600"]):
        assert submit("correct", *words, "--out", "fix.csv", "--as-of", box.now.isoformat()).status == 0
        assert submit("--file", "fix.csv", "--as-of", box.now.isoformat()).status == 0
    assert desk.run(FRIDAY, more=more).status == 0, desk.said


def test_a_position_that_a_new_export_lacks_is_told_although_its_table_was_renamed(submit, box):
    desk = Desk(submit)
    desk.day(THURSDAY, [trade(1, FUTURE, 6, 3), trade(2, CALL, 1, 3)], [("A", FUTURE), ("A", CALL)])
    desk.tables = [table.rename(f"ours-{table.name}") for table in desk.run(THURSDAY).tables]
    desk.send(box)
    desk.day(THURSDAY, [trade(1, FUTURE, 6, 3)], [("A", FUTURE)])
    assert (desk.run(THURSDAY).status, desk.said.count("--error")) == (1, 2)


def test_two_portfolios_are_not_merged_by_the_letters_that_a_code_cannot_have(submit):
    desk = Desk(submit)
    accounts = zip(read(desk.folder / "accounts.csv"), ("KÅRE1", "KÅRE1", "KÄRE1"), strict=True)
    write(desk.folder / "accounts.csv", [row | {"portfolio": name} for row, name in accounts])
    desk.day(THURSDAY, [trade(1, FUTURE, 6, 3)], [("A", FUTURE)], [margin("A"), margin("B")])
    assert (desk.run(THURSDAY).status, "give one portfolio code, KRE1" in desk.said) == (1, True)


def test_a_later_day_that_rests_on_a_restated_one_is_told_until_it_is_restated_too(submit, box):
    desk, held = Desk(submit), [("A", FUTURE)]
    for number, (day, lots) in enumerate(zip(DAYS, (6, 2, -12), strict=True)):
        desk.day(day, [trade(number, FUTURE, lots, 3)], held)
    for day in DAYS:
        assert desk.run(day).status == 0
        desk.send(box)
    box.now += timedelta(hours=1)
    assert desk.run(THURSDAY).status == 0
    desk.day(FRIDAY, [trade(1, FUTURE, 2, 3), trade(9, FUTURE, 5, 3)], held)
    assert (desk.run(FRIDAY, more=["--restate"]).status, desk.positions("2.60")) == (1, [("1300",)])
    assert f"{MONDAY} This day has been reported" in desk.said
    desk.send(box)
    assert desk.run(MONDAY, more=["--restate"]).status == 0, desk.said
    assert desk.positions("1.17 2.60") == [("SLLR", "100")]  # the clearing house has the other side
    desk.send(box)
    assert desk.run(FRIDAY).status == 0


@pytest.mark.parametrize("closing", [{"replaces": 1}, {}], ids=["named by both", "named by the shorter one"])
def test_a_cascade_closes_its_position_once(submit, closing):
    desk, quarter, month = Desk(submit), "ENO-Q2-26", "ENO-APR-26"
    desk.day(THURSDAY, [trade(1, quarter, 5, 41), trade(2, quarter, 1, 41)], [("A", quarter)])
    opening = trade(4, month, 5, 41, event="cascade", replaces=1)
    desk.day(FRIDAY, [trade(3, quarter, -5, 41, event="cascade", **closing), opening], [("A", quarter), ("A", month)])
    assert desk.run(FRIDAY).cells("1.17 2.60", {"2.151": "MODI"}) == [("SLLR", "2184")]


def test_an_exercise_that_names_its_trade_takes_only_its_own_quantity(submit):
    desk = Desk(submit)
    desk.day(THURSDAY, [trade(1, CALL, 5, 3)], [("A", CALL)])
    desk.day(FRIDAY, [trade(2, CALL, -2, 0, event="exercise", replaces=1)], [("A", CALL)])
    assert desk.run(FRIDAY).positions("2.60") == [("300",)]


def test_a_day_that_was_skipped_is_told(submit, box):
    desk, held = Desk(submit), [("A", FUTURE)]
    for day, trades in zip(DAYS, ([trade(1, FUTURE, 10, 3)], [trade(2, FUTURE, 20, 3)], []), strict=True):
        desk.day(day, trades, held)
    desk.run(THURSDAY).send(box)
    assert (desk.run(MONDAY).status, f"{FRIDAY} None of this earlier day's reports" in desk.said) == (1, True)
    assert desk.run(FRIDAY, MONDAY).status == 0


def test_a_position_does_not_change_on_trust_after_a_day_with_no_folder(submit, box):
    desk = Desk(submit)
    desk.day(THURSDAY, [trade(1, FUTURE, 10, 3)], [("A", FUTURE)])
    desk.run(THURSDAY).send(box)
    shutil.rmtree(desk.folder / THURSDAY)
    desk.day(MONDAY, [trade(3, FUTURE, -15, 3)], [("A", FUTURE)])
    assert (desk.run(MONDAY).status, desk.positions("2.60")) == (1, [])
    assert f"its trades of {FRIDAY} are not known" in desk.said
    desk.day(MONDAY, [trade(3, FUTURE, -15, 3)], [("A", FUTURE, {"net_quantity": -5})])
    assert (desk.run(MONDAY).status, desk.positions("2.60")) == (0, [("500",)])
    desk.send(box)
    shutil.rmtree(desk.folder / MONDAY)
    desk.day(FRIDAY, [trade(2, FUTURE, 20, 3)], [("A", FUTURE, {"net_quantity": 30})])
    assert (desk.run(FRIDAY).status, f"reported again on {MONDAY}" in desk.said) == (1, True)


def test_a_position_does_not_change_on_trust_while_its_last_change_is_rejected(submit, box):
    desk = Desk(submit)
    for day, lots in zip(DAYS, (5, 3, 2), strict=True):
        desk.day(day, [trade(lots, FUTURE, lots, 3)], [("A", FUTURE)])
    desk.run(THURSDAY).send(box)
    [(position,)] = desk.run(FRIDAY).positions("2.1")
    assert submit("sandbox", "reject", position).status == 0
    desk.send(box)
    for day in (THURSDAY, FRIDAY):
        shutil.rmtree(desk.folder / day)
    assert (desk.run(MONDAY).positions("2.60"), "its last MODI is held or rejected" in desk.said) == ([], True)


def test_a_position_that_returns_to_its_size_behind_a_rejected_change_is_modified(submit, box):
    desk = Desk(submit)
    for day, lots, net in zip(DAYS, (10, 5, -5), (10, 15, 10), strict=True):
        desk.day(day, [trade(lots + 10, FUTURE, lots, 3)], [("A", FUTURE, {"net_quantity": net})])
    desk.run(THURSDAY).send(box)
    [(position,)] = desk.run(FRIDAY).positions("2.1")
    assert submit("sandbox", "reject", position).status == 0
    desk.send(box)
    assert desk.run(MONDAY).positions("2.60") == [("1000",)]


@pytest.mark.parametrize("trades", [[], [trade(2, CALL, 1, 3)]], ids=["quiet", "traded"])
def test_a_strike_that_is_mended_among_the_instruments_is_told_until_it_is_corrected(submit, box, trades):
    desk = Desk(submit)
    desk.day(THURSDAY, [trade(1, CALL, 10, 3)], [("A", CALL)])
    [(position,)] = desk.run(THURSDAY).positions("2.1")
    desk.send(box)
    shutil.rmtree(desk.folder / THURSDAY)
    desk.instrument(CALL, {"strike": "95"})
    desk.day(FRIDAY, trades, [("A", CALL, {"net_quantity": 10 + len(trades)})])
    assert (desk.run(FRIDAY).status, "--set 2.134=95" in desk.said) == (1, True)
    now = "--as-of", box.now.isoformat()
    assert submit("correct", position, "--set", "2.134=95", "--out", "fix.csv", *now).status == 0
    assert submit("--file", "fix.csv", *now).status == 0
    assert desk.run(FRIDAY).status == 0, desk.said


@pytest.mark.parametrize("slip", ["a repeated row", "a mended size"])
def test_an_archived_position_does_not_change_on_trust(submit, box, slip):
    desk, exercise = Desk(submit), trade(2, CALL, -4, 0, event="exercise")
    desk.day(THURSDAY, [trade(1, CALL, 10, 3), exercise], [("A", CALL)])
    desk.run(THURSDAY).send(box)
    shutil.rmtree(desk.folder / THURSDAY)
    if slip == "a mended size":
        desk.instrument(CALL, {"size": "10"})
    desk.day(FRIDAY, [exercise if slip == "a repeated row" else trade(3, CALL, 5, 3)], [("A", CALL)])
    assert (desk.run(FRIDAY).status, desk.positions("2.60"), "Give its net_quantity" in desk.said) == (1, [], True)


def test_a_trade_that_is_added_to_a_reported_day_is_told_the_next_day(submit, box):
    desk = Desk(submit)
    desk.day(THURSDAY, [trade(1, FUTURE, 10, 3)], [("A", FUTURE, {"net_quantity": 10})])
    desk.run(THURSDAY).send(box)
    desk.day(THURSDAY, [trade(1, FUTURE, 10, 3)], [("A", FUTURE, {"net_quantity": 10})])
    desk.day(FRIDAY, [trade(4, FUTURE, 1, 3)], [("A", FUTURE)])
    assert desk.run(FRIDAY).status == 0
    desk.day(THURSDAY, [trade(1, FUTURE, 10, 3), trade(2, FUTURE, 5, 3)], [("A", FUTURE, {"net_quantity": 15})])
    desk.day(FRIDAY, [trade(4, FUTURE, 1, 3)], [("A", FUTURE, {"net_quantity": 16})])
    assert (desk.run(FRIDAY).status, f"{THURSDAY} This day has been reported" in desk.said) == (1, True)


@pytest.mark.parametrize("hidden_by", ["a new name", "old times"])
def test_a_day_that_is_exported_anew_is_told_whatever_its_names_and_times(submit, box, hidden_by):
    desk = Desk(submit)
    desk.day(THURSDAY, [trade(1, FUTURE, 10, 3)], [("A", FUTURE)])
    desk.run(THURSDAY)
    if hidden_by == "a new name":
        desk.tables = [table.rename(f"mine-{number}.csv") for number, table in enumerate(desk.tables)]
    desk.send(box)
    desk.day(FRIDAY, [trade(4, FUTURE, 1, 3)], [("A", FUTURE)])
    assert desk.run(FRIDAY).status == 0
    desk.day(THURSDAY, [trade(1, FUTURE, 10, 3), trade(2, FUTURE, 5, 3)], [("A", FUTURE)])
    for path in (desk.folder / THURSDAY).iterdir() if hidden_by == "old times" else ():
        os.utime(path, (0, 0))
    assert (desk.run(FRIDAY).status, f"{THURSDAY} This day has been reported" in desk.said) == (1, True)


def test_a_trade_that_is_changed_in_a_reported_day_is_told_until_it_is_corrected(submit, box):
    desk = Desk(submit)
    desk.day(THURSDAY, [trade(1, SWAP, 1000, 3)], [("A", SWAP, {"trade_id": 1})])
    desk.run(THURSDAY).send(box)
    [(uti,)] = desk.cells("2.1", {"2.151": "NEWT"})
    desk.day(THURSDAY, [trade(1, SWAP, 1000, 4)], [("A", SWAP, {"trade_id": 1})])
    desk.day(FRIDAY, [], [("A", SWAP, {"trade_id": 1})])
    assert (desk.run(FRIDAY).status, f"{THURSDAY} This day has been reported" in desk.said) == (1, True)
    assert submit("correct", uti, "--set", "2.79=4", "--out", "fix.csv", "--as-of", box.now.isoformat()).status == 0
    assert submit("--file", "fix.csv", "--as-of", box.now.isoformat()).status == 0
    assert desk.run(FRIDAY).status == 0, desk.said


def test_a_row_of_margin_that_is_there_twice_does_not_double_it(submit):
    desk = Desk(submit)
    desk.day(THURSDAY, [trade(1, FUTURE, 6, 3)], [("A", FUTURE)], [margin("A"), margin("B"), margin("A")])
    assert (desk.run(THURSDAY).margins("3.12"), "would count twice" in desk.said) == ([], True)


def test_an_excess_that_two_accounts_repeat_is_not_doubled(submit):
    desk = Desk(submit)
    rows = [margin("A", excess=50), margin("B", excess=50), margin("C")]
    desk.day(THURSDAY, [trade(1, CALL, 1, 3)], [("A", CALL)], rows)
    assert (desk.run(THURSDAY).status, desk.margins("3.20"), "the same excess" in desk.said) == (1, [], True)


@pytest.mark.parametrize(("event", "action"), [("termination", "TERM"), ("cancel", "EROR")])
def test_a_part_of_a_trade_does_not_end_the_whole(submit, event, action):
    desk = Desk(submit)
    desk.day(THURSDAY, [trade(1, SWAP, 1000, 3)], [("A", SWAP, {"trade_id": 1})])
    for quantity, ends in ((400, []), (1000, [(action,)])):
        desk.day(FRIDAY, [trade(2, SWAP, quantity, 3, event=event, replaces=1)])
        assert desk.run(FRIDAY).cells("2.151", {"2.151": action}) == ends
        assert ("ends a whole trade" in desk.said) == (not ends)


@pytest.mark.parametrize("name", ["trades_late.csv", "trades (1).csv", "late margins.xlsx"])
def test_a_second_export_in_a_days_folder_is_not_passed_over(submit, name):
    desk = Desk(submit)
    desk.day(THURSDAY, [trade(1, FUTURE, 1, 3)], [("A", FUTURE)])
    (desk.folder / THURSDAY / name).write_text("trade_id\n2\n")
    assert (desk.run(THURSDAY).tables, f"{name} is not read" in desk.said) == ([], True)


def test_a_contract_size_that_is_mended_tells_of_the_days_that_had_the_wrong_one(submit, box):
    desk = Desk(submit)
    desk.day(THURSDAY, [trade(1, FUTURE, 10, 3)], [("A", FUTURE)])
    desk.run(THURSDAY).send(box)
    desk.instrument(FUTURE, {"size": "10"})
    desk.day(FRIDAY, [], [("A", FUTURE, {"net_quantity": 10})])
    assert (desk.run(FRIDAY).status, f"{THURSDAY} This day has been reported" in desk.said) == (1, True)
