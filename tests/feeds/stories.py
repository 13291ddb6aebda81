"""Random lives of deals, each with what goes wrong in reporting it."""

from collections.abc import Callable
from dataclasses import dataclass, field
from datetime import date, timedelta

from tests.feeds.night import FRI, MON, THU, TUE, WED, resized
from tests.recipes.desk import ALDER, BIRCH, FORWARD
from tests.recipes.financing import BONDS, PENSION
from tests.recipes.test_products import IRS
from tests.recipes.test_sfts import LOAN, OPEN, REPO
from tests.support.openssh import FIRM

DAYS = [MON, TUE, WED, THU, FRI, date(2026, 3, 9)]
REGISTER = f"""\
lei,code,country,nature,sector,above_threshold,delegates_to,group,uti_by,master_agreement,master_agreement_version,\
confirmation,clearing_obligation,valuation_method
{FIRM},MILL,SE,F,CDTI,true,,Mill,us,ISDA,2002,unconfirmed,false,model
{PENSION},TALL,SE,F,ORPI,true,{FIRM},Tall,us,,,,,
{ALDER},ALDER,SE,F,CDTI,true,,,us,,,,,
{BIRCH},BIRCH,DK,F,CDTI,true,,,us,,,,,
"""
_REJECTABLE = ["NEWT", "NEWT", "MODI", "MODI", "CORR", "TERM", "ETRM", "VALU", "COLU"]


def _changing(column, how):
    return lambda row, _: row | {column: how(row[column])}


def _less(column):
    return _changing(column, lambda cell: str(int(cell) * 9 // 10))


def _more(column, by=0.25):
    return _changing(column, lambda cell: f"{float(cell) + by:g}")


def _tenfold(column):
    return _changing(column, lambda cell: f"{cell}0")


def _turned(one, other):
    return _changing("side", lambda cell: one if cell == other else other)


def _scaled(tenths):
    return lambda row, _: resized(row, int(row["sell_amount"]) // 100 * 10 * tenths)


def _paying(row, amount, day):
    return row | {"upfront": str(amount), "upfront_currency": row["currency"], "upfront_date": str(day)}


def _unwound(row, day):
    return _paying(_less("notional")(row, day), 70 + day.day, day) | {"payment_type": "unwind"}


def _with_birch(row, _):
    return row | {"counterparty": "BIRCH"}


_EXTENDED = _changing("end_date", lambda cell: str(date.fromisoformat(cell) + timedelta(7)))
_LOAN_MISTAKES = [_tenfold("quantity"), _turned("lend", "borrow"), _more("fee_bp", 100)]
_PRODUCTS = [  # each with its amendments, and the ways in which it may be booked wrongly
    (FORWARD, [_scaled(9), _EXTENDED], [_scaled(20), _EXTENDED]),
    (
        IRS,
        [_less("notional"), _unwound, _more("fixed_rate"), _EXTENDED],
        [_more("fixed_rate", 3), _tenfold("notional"), _turned("pay", "receive")],
    ),
    (LOAN, [_less("quantity"), _more("fee_bp")], [*_LOAN_MISTAKES, _changing("currency", lambda _: "SEK")]),
    (LOAN | {"price": "25"}, [_less("quantity"), _more("fee_bp"), _more("price")], _LOAN_MISTAKES),
    (REPO | {"end_date": "2026-03-23"}, [_more("rate"), _EXTENDED], [_turned("repo", "reverse"), _more("rate", 10)]),
    (OPEN, [_more("rate"), _less("cash")], [_turned("repo", "reverse"), _tenfold("cash")]),
]


@dataclass
class Story:
    rows: dict[date, dict]
    """As they should be."""
    amended_on: set[date] = field(default_factory=set)
    mistake: Callable | None = None
    found_on: date = date.min
    """Until this day, its rows have the mistake."""
    unreadable_on: date | None = None
    rejections: set[tuple[str, str]] = field(default_factory=set)
    """The first report of each of these action types and parties is rejected."""
    answers_itself: bool = False

    def needs(self, day):
        """Without that day's row, its amendment would pass for a part of the mistake."""
        return day in self.amended_on and day < self.found_on

    def as_exported(self, day, *, is_mended):
        row = self.mistake(self.rows[day], day) if day < self.found_on else self.rows[day]
        if self.answers_itself:
            row = row | {"answer": "corrected" if day == self.found_on else "amended" * (day in self.amended_on)}
        return row if is_mended or day != self.unreadable_on else row | {"traded_at": "soon"}


def _priced(row, day):
    if "collateral" not in row:
        return row | {"value": f"{row['deal_id']}{day.day}", "value_currency": "EUR", "valued_at": f"{day}T17:00:00Z"}
    prices = {"market_price": f"2{day.day}"} if "market_price" in row else {}
    return row | prices | {"collateral": [BONDS | {"price": f"10{day.day}"}]}


def tell_story(chance, number):
    product, amendments, mistakes = chance.choice(_PRODUCTS)
    traded, *later = DAYS[chance.choice([0, 0, 1, 2]) :]
    row = product | {"deal_id": str(number), "party": "MILL", "counterparty": chance.choice(["ALDER", "TALL"])}
    row |= {"traded_at": f"{traded}T09:30:00Z", "start_date": str(traded)}
    if product is IRS and chance.random() < 0.5:
        row = _paying(row, 500, traded)
    story = Story({traded: _priced(row, traded)}, answers_itself=chance.random() < 0.4)
    for day in later:
        if chance.random() < 0.3:
            row = chance.choice(amendments)(row, day)
            story.amended_on.add(day)
        story.rows[day] = _priced(row, day)
        if chance.random() < 0.12:
            story.rows[day] |= {"ended_on": str(day), "end_reason": "terminated"}
            break
    if chance.random() < 0.45:
        _make_a_mistake(chance, story, chance.choice(mistakes + [_with_birch] * (row["counterparty"] == "ALDER")))
    if chance.random() < 0.2:
        day = chance.choice(list(story.rows)[:-1])
        story.unreadable_on = None if story.needs(day) else day
    for _ in range(chance.choice([0, 0, 1, 1, 2])):
        story.rejections.add((chance.choice(_REJECTABLE), chance.choice([FIRM, FIRM, PENSION])))
    return story


def _make_a_mistake(chance, story, mistake):
    """It is found before its columns are amended, and on no day of an amendment: no export could tell those apart."""
    (traded, first), *later = story.rows.items()
    columns = [name for name, cell in mistake(first, traded).items() if cell != first[name]]
    days = [day for day, row in later if all(row[name] == first[name] for name in columns)]
    if days := [day for day in days if day not in story.amended_on or mistake is _with_birch]:
        story.mistake, story.found_on = mistake, chance.choice(days)
