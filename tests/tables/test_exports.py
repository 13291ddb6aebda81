"""Exports as firms write them, through mappings with formulas, companions and totals."""

import pickle
import re
from datetime import date, datetime
from pathlib import Path

import openpyxl
import pytest

from submit.catalogue import load_message
from submit.files.archives import only_member
from submit.recipes.library import load_recipes
from submit.support.errors import ConfigError, UnreadableFileError
from submit.tables.exports.errors import ControlTotalError, MissingCompanionError
from submit.tables.exports.kinds import is_deal_table
from submit.tables.exports.patterns import Pattern
from submit.tables.exports.reading import open_export
from submit.tables.options import TableOptions

DEALS = """Alder Treasury
Positions as of 25.11.2026

Deal;Book;Kind;Traded;Time;Amount;Rate;Linked;MTM
1;EU;Fwd;23.11.2026;10:52;1.500,50;1,085;;-7,50
2;UK;Unheard of;23.11.2026;11:00;1,00;1;;0
3;EU;Near;23.11.2026;12:00;2.000;1,07;4;10,25
4;EU;Far;23.11.2026;12:00;2.010;1,08;3;-0,25
Records: 4
"""
MAPPING = """
snapshot = "alder"
titles = ["Positions as of {day}"]
timezone = "Europe/Berlin"
decimal_mark = ","
total = { line = "Records: {rows}" }
leave_out = { "UK book" = { Book = "UK" } }
merge = { when = { product = "fx-swap" }, sum = ["value"] }
columns = { Deal = "deal_id", MTM = "value" }
tables.products = { Fwd = "fx-forward", Near = "fx-swap", Far = "fx-swap" }
[[values]]
product = "{Kind:products}"
traded_at = "{Traded} {Time}"
valued_at = "{day} 17:00"
[[values]]
unless = { Kind = "Near" }
buy_amount = "{Amount * '2'}"
rate = "{Rate}"
[[values]]
when = { Kind = "Near" }
deal_id = "{Linked}"
near_rate = "{Rate}"
"""


@pytest.fixture
def export(tmp_path):
    def opened(text, mapping, name="deals.csv", *, fields=False, files=None, **how):
        for other, content in (files or {}).items():
            (tmp_path / other).write_text(content)
        if text is not None:
            (tmp_path / name).write_text(text)
        (tmp_path / "m.toml").write_text(mapping)
        options = TableOptions.of(None, mapping=tmp_path / "m.toml")
        return open_export(tmp_path / name, None if fields else load_recipes().columns, options, **how)

    return opened


def told(rows):
    return [(one.row, one.code) for row in rows for one in row.findings]


def test_an_export_with_titles_a_trailer_and_a_swap_in_two_rows(export):
    found = export(DEALS, MAPPING)
    forward, swap = rows = list(found.rows())
    assert (found.snapshot, found.day, found.controlled) == ("alder", date(2026, 11, 25), True)
    assert forward.values == {
        "deal_id": "1",
        "product": "fx-forward",
        "traded_at": "2026-11-23T09:52:00Z",
        "valued_at": "2026-11-25T16:00:00Z",
        "buy_amount": "3001",
        "rate": "1.085",
        "value": "-7.50",
    }
    assert [swap.values[key] for key in ("deal_id", "buy_amount", "near_rate", "value")] == [
        "4",
        "4020",
        "1.07",
        "10.00",
    ]
    assert (swap.row, swap.columns["rate"], forward.columns["traded_at"]) == (7, "Rate (row 8)", "Traded and Time")
    assert (told(rows), found.findings) == ([], [])
    assert found.account.lines() == [f"{found.name}: 4 rows, 3 used, 1 left out (UK book)."]
    assert pickle.loads(pickle.dumps(rows)) == rows


@pytest.mark.parametrize(
    ("old", "new", "said"),
    [
        ("Records: 4\n", "", "no total, like .*, after its last row. It ends at row 8"),
        ("Records: 4", "Records: 5", "row 9: the total says 5 rows, and there are 4"),
        ("Records: 4\n", "Records: 4\n5;EU;Fwd;23.11.2026;10:52;1;1;;1\n", "1 row follows the total in row 9"),
        ("Records: 4", "Total;4", r'Row 9 is "Total 4". If that is its total, make \[total\] in .*m.toml fit it'),
        (
            "Records: 4",
            "Records: 4\n5;EU;Fwd;;;;;;\nRecords: 2",
            "says 2 rows, and there is 1 since the total in row 9",
        ),
    ],
)
def test_a_file_that_does_not_fit_its_total_is_refused(export, old, new, said):
    with pytest.raises(ControlTotalError, match=said) as refused:
        export(DEALS.replace(old, new), MAPPING)
    assert (refused.value.snapshot, refused.value.day) == ("alder", date(2026, 11, 25))
    assert not export(DEALS.replace(old, new), MAPPING, confirm=True).controlled


@pytest.mark.parametrize(
    ("last", "said"),
    [
        ("", 'no total, a row in which Deal is "Total\\*", after'),
        ("Total;;;;;;;;\n", 'row 9: .* has no sum of "MTM"'),
        ("Total;;;;;;;;much\n", 'row 9: .*"much".* See the column "MTM"'),
    ],
)
def test_a_total_under_the_headers_is_told_by_its_column(export, last, said):
    mapping = MAPPING.replace('line = "Records: {rows}"', 'when = { Deal = "Total*" }, sums = ["MTM"]')
    with pytest.raises(ControlTotalError, match=said):
        export(DEALS.replace("Records: 4\n", last), mapping)


def test_a_total_that_the_mapping_does_not_describe_is_named_as_one(export):
    mapping = MAPPING.replace('total = { line = "Records: {rows}" }', "")
    for last, code in (("Records: 4\n", "TABLE-ROW"), ("Total;;;;;;;;2,50\n", "TABLE-TOTAL")):
        rows = export(DEALS.replace("Records: 4\n", last), mapping).rows()
        hints = [(one.row, one.code) for row in rows for one in row.findings if "looks like a total" in one.message]
        assert hints == [(9, code)]
    with pytest.raises(UnreadableFileError, match='row 9: "Records: 4" looks like a total'):
        export(DEALS.rstrip(), mapping)


@pytest.mark.parametrize(
    ("old", "new", "row", "said"),
    [
        (
            "1.500,50",
            "many",
            5,
            '"many" is not a number. Write it like -1234.56, with no unit. See the column "Amount"',
        ),
        ("10:52", "25:99", 5, 'See the column "Traded and Time"'),
        ("1;EU;Fwd", "1;EU;Spot", 5, 'The Kind "Spot" is not in the table "products"'),
        ("1;EU;Fwd", "1;#N/A;Fwd", 5, "a spreadsheet's error"),
        ("2;UK;", "2;UK;;", 6, "10 cells and not 9"),
        ("12:00;2.010", "12:01;2.010", 8, "in row 7, and the two rows are merged"),
        (";3;-0,25", ";3;", 8, "is the sum of several rows"),
        ("2;UK;Unheard of;23.11.2026;11:00;1,00;1;;0", DEALS.splitlines()[6], 7, "repeats row 6"),
    ],
)
def test_a_bad_row_is_named_and_keeps_its_deal_number(export, old, new, row, said):
    found = export(DEALS.replace(old, new), MAPPING)
    [bad] = [one for one in found.rows() if one.failed]
    assert [(one.row, said in one.message) for one in bad.findings] == [(row, True)]
    assert bad.values["deal_id"]
    assert found.account[found.name].rows == 4
    assert found.account[found.name].in_error


@pytest.mark.parametrize(
    ("old", "new", "said"),
    [
        ("near_rate =", "naer_rate =", "Did you mean near_rate?"),
        ("{Linked}", "{Linked deal}", 'reads a column "Linked deal", which the file does not have. It has "Linked"'),
        ("Positions as of", "Balances of", "no line above the headers is like"),
        ("{ Book =", "{ product =", "reads product, which is set later"),
        ("{Kind:products}", "{Kind:product}", "neither a filter"),
        ("{ line =", "{ lines =", "Did you mean line?"),
    ],
)
def test_a_slip_in_the_mapping_stops_the_file(export, old, new, said):
    with pytest.raises((ConfigError, UnreadableFileError), match=said):
        export(DEALS, MAPPING.replace(old, new))


def test_a_file_of_another_day_than_the_stated_one_is_refused(export):
    with pytest.raises(UnreadableFileError, match="it is of 2026-11-25, and 2026-11-26 is wanted"):
        export(DEALS, MAPPING, day=date(2026, 11, 26))


def test_a_number_that_reads_two_ways_is_not_guessed_in_a_formula(export):
    found = export("deal_id;A\n1;1.234\n", "[[values]]\nnotional = \"{A * '10'}\"")
    assert told(found.rows()) == [(2, "TABLE-AMBIGUOUS")]


LEGS = """
file_name = "Blotter {day}.xlsx"
date_order = "mdy"
timezone = "America/New_York"
sheet = "Legs"
total = { when = { Ticket = "Total*" }, sums = ["Amount"] }
leave_out = { footer = "Printed by *" }
columns = { Ticket = "deal_id", Matures = "end_date" }
constants = { product = "fx-forward" }
files.utis = { sheet = "UTIs", key = "Ticket" }
[merge]
[[values]]
traded_at = "{Traded} {At}"
uti = "{deal_id:utis.UTI?}"
[[values]]
when = { "Amount:sign" = "positive" }
buy_currency = "{Ccy}"
buy_amount = "{Amount}"
[[values]]
when = { "Amount:sign" = "negative" }
sell_currency = "{Ccy}"
sell_amount = "{Amount:abs}"
"""


@pytest.mark.parametrize(("total", "fits"), [(-71.54, True), (-71.55, False)])
def test_a_workbook_with_a_row_for_each_leg_a_sum_and_a_sheet_of_utis(export, tmp_path, total, fits):
    book = openpyxl.Workbook()
    book.active.title, utis = "Legs", book.create_sheet("UTIs")
    header, traded = ["Ticket", "Traded", "At", "Matures", "Ccy", "Amount"], datetime(2026, 11, 2)  # noqa: DTZ001
    for row in (
        ["Birch Inc"],
        header,
        [7001, traded, "9:30 AM", "03/04/2027", "EUR", 1000.125],
        [7002, "11/02/2026", "2:00 PM", "03/05/2027", "GBP", "(50.00)"],
        ["Birch Inc"],
        header,
        [7001, traded, "9:30 AM", "03/04/2027", "USD", -1085.665],
        [7002, "11/02/2026", "2:00 PM", "03/05/2027", "USD", 64],
        ["Total:", None, None, None, None, total],
        ["Printed by the night job"],
    ):
        book.active.append(row)
    for row in (["Ticket", "UTI"], [7001, "OLD7001"]):
        utis.append(row)
    book.save(tmp_path / (name := "Blotter 11-03-2026 (1).xlsx"))
    if not fits:
        with pytest.raises(ControlTotalError, match=r"is -71\.55, and its 4 rows add up to -71\.540"):
            export(None, LEGS, name)
        return
    found = export(None, LEGS, name)
    first, second = rows = list(found.rows())
    assert (found.day, found.controlled, told(rows)) == (date(2026, 11, 3), True, [])
    assert first.values == {
        "deal_id": "7001",
        "product": "fx-forward",
        "traded_at": "2026-11-02T14:30:00Z",
        "end_date": "2027-03-04",
        "uti": "OLD7001",
        "buy_currency": "EUR",
        "buy_amount": "1000.125",
        "sell_currency": "USD",
        "sell_amount": "1085.665",
    }
    assert (second.values["sell_amount"], second.values.get("uti")) == ("50", None)
    assert found.account[found.name].left_out == {"a title again": 1, "footer": 1}


TRADES = "COB,Id,Desk\n2026-11-25,R1,A\n2026-11-25,R2,TEST\n"
JOINED = """
day = "{COB}"
columns = { Id = "deal_id" }
constants = { product = "repo" }
leave_out = { tests = { Desk = "TEST" } }
answers = { gone = "{deal_id:notes.Why}" }
files.master = { name = "master.csv", key = "ISIN" }
files.notes = { name = "notes.csv", key = "Id", day = "{On}", optional = true }
[files.collateral]
name = "lines_{day:digits}.csv"
day = "{COB}"
join = "deal_id"
columns = { Id = "deal_id", ISIN = "collateral.isin" }
constants = { "collateral.haircut" = 2 }
values = [{ "collateral.maturity" = "{ISIN:master.Matures}" }]
[files.margin]
name = "csa_*_{day:digits}.csv"
constants = { product = "csa" }
"""
FILES = {
    "master.csv": "ISIN;Matures\nA;15.02.2033\nB;\nC;soon\nD;01.01.2030\nD;02.01.2030\n",
    "lines_20261125.csv": "COB,Id,ISIN\n2026-11-25,R1,A\n2026-11-25,R2,A\n2026-11-25,R1,B\n2026-11-25,R9,A\n",
    "CSA_x_20261125.csv": "portfolio\nP1\n",
    "notes.csv": "On,Id,Why\n2026-11-24,R7,error\n2026-11-25,R8,terminated\n",
}


def test_files_join_and_every_row_of_each_is_accounted_for(export):
    found = export(TRADES, JOINED, files=FILES)
    repo, csa = found.rows()
    assert [line.values for line in repo.lines["collateral"]] == [
        {"isin": "A", "haircut": "2", "maturity": "2033-02-15"},
        {"isin": "B", "haircut": "2"},
    ]
    assert csa.values == {"product": "csa", "portfolio": "P1"}
    assert [(one.file[-18:], one.row, one.code) for one in found.findings] == [("lines_20261125.csv", 5, "TABLE-MERGE")]
    assert any(line.endswith("4 rows, 2 used, 1 left out (tests), 1 in error.") for line in found.account.lines())
    assert [found.answer("gone", deal) for deal in ("R7", "R8", "R9")] == ["", "terminated", ""]


@pytest.mark.parametrize(
    ("isin", "said"), [("X", 'The ISIN "X" is not in'), ("C", "master.csv, row 4."), ("D", "in row 5 and")]
)
def test_a_look_up_that_fails_is_an_error_in_the_joined_row(export, isin, said):
    repo, _ = export(
        TRADES, JOINED, files=FILES | {"lines_20261125.csv": f"COB,Id,ISIN\n2026-11-25,R1,{isin}\n"}
    ).rows()
    assert [(one.file[-18:], one.row, said in one.message) for one in repo.findings] == [
        ("lines_20261125.csv", 2, True)
    ]


def test_a_companion_that_is_missing_or_stale_is_not_passed_over(export, tmp_path):
    with pytest.raises(MissingCompanionError) as missing:
        export(TRADES, JOINED, files={"master.csv": FILES["master.csv"]})
    assert missing.value.names == ("lines_20261125.csv", "csa_*_20261125.csv")
    found = export(TRADES, JOINED, without_missing=True)
    assert (told(found.rows()), [one.blocks for one in found.findings]) == ([], [True, True])
    with pytest.raises(UnreadableFileError, match="it is of 2026-11-24"):
        export(TRADES, JOINED, files=FILES | {"lines_20261125.csv": "COB,Id,ISIN\n2026-11-24,R1,A\n"})
    options = TableOptions.of(None, mapping=tmp_path / "m.toml")
    assert [options.is_companion(name) for name in ("LINES_20270101.csv", "deals.csv")] == [True, False]


def test_lines_become_the_repeats_of_one_report_and_a_constant_fills_each(export):
    table = "UTI,1.5,ISIN,Nominal\nT1,CDTI,A,5\nT2,CDTI,A,7\nT1,CDTI,B,\nT1,CDTI,C,5\n"
    mapping = '[columns]\nISIN = "2.78"\nNominal = "2.83"\n[constants]\n"2.75" = "SECU"\n"2.98" = "COLU"\n[merge]'
    first, second = export(table, mapping, fields=True).rows()
    assert first.values == {
        "2.1": "T1",
        "1.5": "CDTI",
        "2.98": "COLU",
        "2.75": "SECU|SECU|SECU",
        "2.78": "A|B|C",
        "2.83": "5||5",
    }
    assert (first.columns["2.83"], second.values["2.75"]) == ("Nominal (rows 2, 4 and 5)", "SECU")


def test_a_column_headed_by_a_number_is_read_as_that_field(export):
    [row] = export("deal_id;product;2.55;2.999\n1;irs;1.500,5;x\n", "").rows()
    values, findings = row.overrides(load_message("emir-trade"))
    assert (values, [one.code for one in findings]) == ({"2.55": "1500.5"}, ["TABLE-FORMULA"])


def test_a_header_that_nearly_names_a_column_refuses_the_file(export):
    with pytest.raises(UnreadableFileError, match="is nearly spread_bp"):
        export("deal_id,product,spread_bps\n1,irs,5\n", "")


@pytest.mark.parametrize(("headers", "deals"), [("Deal ID,Product,Party", True), ("Deal ID,Product,1.4,2.1", False)])
def test_a_product_column_beside_fields_makes_no_deal_table(tmp_path, headers, deals):
    (tmp_path / "t.csv").write_text(f"{headers}\n")
    assert is_deal_table(only_member(tmp_path / "t.csv"), TableOptions()) is deals


def test_the_example_in_the_manual_works(export):
    manual = (Path(__file__).parents[2] / "docs/how-to/mappings.md").read_text(encoding="utf-8")
    found = export(*re.findall(r"(?s)```(?:text|toml)\n(.*?)```", manual)[:2])
    [row] = found.rows()
    assert [row.values[key] for key in ("product", "rate", "sell_amount")] == ["fx-forward", "1.085", "1085000.00"]
    assert (row.findings, found.findings) == ([], [])


@pytest.mark.parametrize(("meaning", "values"), [("value", {"value": "5"}), ("", {})])
def test_a_column_that_a_formula_reads_is_its_headers_target_only_if_that_is_said(export, meaning, values):
    table, mapping = "Deal ID,Value\n1,5\n", 'values = [{ notional = "{Value}", package = "P{deal_id}" }]\n'
    with pytest.raises(ConfigError, match="its header also names value"):
        export(table, mapping)
    [row] = export(table, f'{mapping}columns.Value = "{meaning}"').rows()
    assert row.values == {"deal_id": "1", "package": "P1", "notional": "5"} | values


def test_a_trailer_can_be_copied_into_a_pattern_with_its_stars():
    assert Pattern("*** {rows} deals ***").in_line(["*** 10 deals ***"]) == {"rows": "10"}
