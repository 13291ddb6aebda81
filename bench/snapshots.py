"""A night's snapshot of a book that the ledger already has: every deal is valued, and one in a hundred has changed."""

import csv
import json
import statistics
import tomllib
from collections.abc import Iterator
from contextlib import closing
from datetime import date, timedelta
from pathlib import Path
from typing import NamedTuple

from bench.baseline import Baseline
from bench.firm import Cost, Firm
from bench.scale import within
from bench.throughput import BASELINE_ROWS, first_reports
from submit.catalogue import load_message

TARGET = 3
FIRST, SECOND = date(2026, 3, 2), date(2026, 3, 3)
_CHANGED_ONE_IN = 100
_REGISTER = Path(__file__).parent.parent / "samples/treasury/parties.csv"
_MAPPING = """
snapshot = "book"
titles = ["Deals of {day}"]
timezone = "Europe/Stockholm"
total.line = "End: {rows}"
answers.changed = "amended"
words.product = { Outright = "fx-forward", Swap = "irs" }
constants = { party = "OURS", value_currency = "EUR", portfolio = "CSA1", collateralisation = "PRCL" }

[columns]
Ticket = "deal_id"
Kind = "product"
Bank = "counterparty"
Dealt = "traded_at"
Matched = "confirmed_at"
Due = "end_date"
Buy = "buy_currency"
Bought = "buy_amount"
Sell = "sell_currency"
Sold = "sell_amount"
Cross = "pair"
Price = "rate"
Start = "start_date"
Way = "side"
Nominal = "notional"
Ccy = "currency"
Coupon = "fixed_rate"
Worth = "value"

[[values]]
valued_at = "{day} 17:30"
upi = "QZMDPFRWRD3M"

[[values]]
when = { Kind = "Swap" }
upi = "QZMDPSWP0015"
index = "EURIBOR"
index_tenor = "6M"
fixed_day_count = "30/360"
fixed_frequency = "1Y"
floating_day_count = "ACT/360"
floating_frequency = "6M"
"""
_HEADER = list(tomllib.loads(_MAPPING)["columns"])


class Night(NamedTuple):
    cost: Cost
    baseline: float
    first: Cost
    """That of the night before, on which every deal was new."""


def snapshot(folder: Path, deals: int, postgresql: str | None, *, scale: bool) -> bool:
    """Whether the night reaches its target. With `scale`, also whether ten times the deals keep in step."""
    night = _night(folder / "before", deals, postgresql)
    rate = deals / night.cost.seconds
    ratio = rate / night.baseline
    print(f"\nA snapshot of {deals:,} deals: {rate:,.0f} a second, against a baseline of {night.baseline:,.0f}")
    print(f"{'× baseline':48}{ratio:9.1f}  at least {TARGET}{'  missed' * (ratio < TARGET)}")
    met = [ratio >= TARGET, within("peak MB", night.cost.megabytes, 400)]
    met.append(within("peak MB of the first night", night.first.megabytes, 400))
    if scale:
        large, _, first = _night(folder / "large", deals * 10, postgresql)
        usual = statistics.mean([night.cost.seconds, _night(folder / "after", deals, postgresql).cost.seconds])
        met.append(within(f"{deals * 10:,} deals: × the time ({large.seconds:.0f} s)", large.seconds / usual, 11))
        met.append(within(f"{deals * 10:,} deals: peak MB", large.megabytes, 400))
        met.append(within(f"{deals * 10:,} deals: peak MB of the first night", first.megabytes, 400))
    return all(met)


def _night(folder: Path, deals: int, postgresql: str | None) -> Night:
    folder.mkdir()
    with closing(Firm(folder, "emir-trade", postgresql)) as firm:
        baseline = Baseline(load_message(firm.message), first_reports(firm, firm.sample(min(deals, BASELINE_ROWS))))
        set_up_book(folder)
        first = firm.run(*sending_of(folder, FIRST, deals))
        firm.run("feedback", *map(firm.reply_counting, earlier := firm.uploads()))
        sending, before = sending_of(folder, SECOND, deals), baseline.rate()
        cost = firm.run(*sending)
        beside = statistics.harmonic_mean([before, baseline.rate()])
        firm.run("feedback", *(firm.reply_counting(file) for file in firm.uploads() if file not in earlier))
        firm.expect_accepted(reports_of(deals, 2))
    return Night(cost, beside, first)


def set_up_book(folder: Path) -> None:
    with (folder / "submit.toml").open("a", encoding="utf-8") as config:
        config.write(f"\n[parties]\nfile = {json.dumps(str(_REGISTER))}\n")
    (folder / "book.toml").write_text(_MAPPING, encoding="utf-8")


def reports_of(deals: int, nights: int) -> int:
    """The first night's NEWTs, each later night's VALUs, and the second night's MODIs."""
    return deals * nights + len(range(0, deals, _CHANGED_ONE_IN)) * (nights > 1)


def sending_of(folder: Path, day: date, deals: int) -> list[object]:
    """Write that night's export, and give the next morning's command."""
    export = folder / f"{day}.csv"
    with export.open("w", newline="", encoding="utf-8") as file:
        table = csv.writer(file)
        table.writerows([[f"Deals of {day}"], _HEADER])
        table.writerows([row.get(header, "") for header in _HEADER] for row in _rows(day, deals))
        table.writerow([f"End: {deals}"])
    return ["--file", export, "--mapping", "book.toml", "--as-of", f"{day + timedelta(1)}T07:00Z"]


def _rows(day: date, deals: int) -> Iterator[dict[str, object]]:
    """Two forwards to each swap. Amounts and values hardly recur, so no cache flatters the result."""
    for number in range(deals):
        amount = 100_000 + number * 100 + 50_000 * (day >= SECOND and number % _CHANGED_ONE_IN == 0)
        millionths = (number * 7919 + day.toordinal() * 104_729) % 30_000 - 15_000  # plausible, so it raises no doubt
        minute = f"{8 + number // 3600 % 8:02}:{number // 60 % 60:02}:{number % 60:02}"
        row: dict[str, object] = {
            "Ticket": f"D{number}",
            "Bank": "ALDER",
            "Dealt": f"{FIRST} {minute}",
            "Matched": f"{FIRST} 16:30",
            "Due": FIRST + timedelta(1000 + number % 1800),
            "Worth": f"{amount * millionths // 1_000_000}.{number % 100:02}",
        }
        if number % 3:
            pips = 800 + number % 997
            sold = amount // 100 * (10_000 + pips) // 100
            row |= {"Kind": "Outright", "Cross": "EUR/USD", "Price": f"1.{pips:04}"}
            yield row | {"Buy": "EUR", "Bought": amount, "Sell": "USD", "Sold": sold}
        else:
            row |= {"Kind": "Swap", "Start": FIRST + timedelta(2), "Way": ("pay", "receive")[number % 2]}
            yield row | {"Nominal": amount, "Ccy": "EUR", "Coupon": f"2.{number % 991:03}"}
