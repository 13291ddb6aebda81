"""A deal whose terms are as they were is only valued. Whatever bears on its terms is still noticed."""

import csv

import pytest

from submit.feeds.cases import Cases
from submit.recipes.recipe_file import SHIPPED
from submit.reference.loading import Loader
from tests.feeds.night import MON, PARTIES, TUE, WED, forward, resized

ISIN = "EZ1HPK330CY9"
BOOK = forward(1), forward(2, isin=ISIN, regulated_market="false", upi="") | {"2.13": "I"}


def load_underlying(mill, isin, day):
    with (path := mill.folder / "instruments.csv").open("w", newline="") as table:
        csv.writer(table).writerows([["1", "3", "26"], [ISIN, "JFTXFP", isin]])
    list(Loader(mill.settings.reference.dir, day).load([path]))


@pytest.fixture
def settled(mill):
    (mill.folder / "recipes").mkdir()
    mill.configure(more='[parties]\nfile = "parties.csv"\n[recipes]\ndir = "recipes"\n')
    mill.client.settings = mill.settings
    load_underlying(mill, "EU0009652759", MON)
    mill.night(MON, *BOOK)
    return mill


def test_only_the_deals_that_differ_are_judged(settled, monkeypatch):
    judged, judge = [], Cases.judge
    monkeypatch.setattr(Cases, "judge", lambda cases, deal, seen: judged.append(deal.name) or judge(cases, deal, seen))
    assert settled.night(TUE, resized(BOOK[0], 600), BOOK[1]) == ["VALU 1 Tue", "VALU 2 Tue"]
    assert (judged, [one.get("2.21") for one in settled.reports]) == (["1"], [TUE.day, TUE.day])


def another_mapping(mill):
    mill.map('[constants]\npackage = "P1"\n')


def another_recipe(mill):
    recipe = (SHIPPED / "fx-forward.toml").read_text()
    (mill.folder / "recipes/fx-forward.toml").write_text(recipe.replace('"2.47" = "PHYS"', '"2.47" = "OPTL"'))


def another_register(mill):
    (mill.folder / "parties.csv").write_text(PARTIES.replace("SE,F,CDTI", "SE,F,INVF"))


def other_reference_data(mill):
    load_underlying(mill, "EU0009654078", TUE)


@pytest.mark.parametrize(
    ("change", "deals"),
    [(another_mapping, "12"), (another_recipe, "12"), (another_register, "12"), (other_reference_data, "2")],
)
def test_the_same_rows_are_asked_about_if_they_now_give_other_terms(settled, change, deals):
    settled.night(TUE, *BOOK)
    assert settled.questions == []
    change(settled)
    settled.night(WED, *BOOK)
    assert settled.questions == [(deal, "changed") for deal in deals]


def test_a_second_row_that_contradicts_an_unchanged_one_stops_both(settled):
    assert settled.night(TUE, *BOOK, resized(BOOK[0], 600)) == ["VALU 2 Tue"]
    assert [one.code for one in settled.result.findings if one.blocks] == ["SNAPSHOT-TWICE"]
