"""Formulas, conditions and look-ups."""

import pytest

from submit.tables.language.formulas import Compiler, RowError, UnlistedError
from submit.tables.language.steps import Steps

FACTS = {
    "a": "10",
    "b": "-4",
    "Pay/Rec": "Pay",
    "Amount (EUR)": "7",
    "x: y": "z",
    "index": "EURIBOR 6M",
    "pair": "EUR/USD",
}
TABLES = {"sides": {"pay": "MAKE"}, "rest": {"*": "OTHR"}, "pairs": {"EUR/USD": {"places": "4"}}}


@pytest.mark.parametrize(
    ("formula", "expected"),
    [
        ("{a + b * '2'}", "2"),
        ("{(a + b) * '2'}", "12"),
        ("{a - b - '1'}", "13"),
        ("{a*b}", "-40"),
        ("{(a / '3'):round2}", "3.33"),
        ("{a + none}", ""),
        ("{a + (none|'0')}", "10"),
        ("{none|b:abs}", "4"),
        ("{b:positive} {b:negative} {b:negated} {b:sign}", "0 4 4 negative"),
        ("{Pay/Rec:sides:lower}", "make"),
        ("{Amount (EUR) * '2'}", "14"),
        ("{[x: y]}", "z"),
        ("{index:word2}-{pair:word1}-{pair:last3}", "6M-EUR-USD"),
        ("{pair:pairs.places}", "4"),
        ("{index:rest}", "OTHR"),
        ("{index:sides?|'a|b'}", "a|b"),
        ("x{none}", ""),
    ],
)
def test_a_formula_gives(formula, expected):
    assert Compiler(TABLES).formula(formula)(FACTS) == expected


@pytest.mark.parametrize(
    "formula",
    ["{a", "{}", "{a *}", "{(a}", "{a:nothing}", "{a:pairs}", "{a:sides.x}", "{a:pairs.x}", "{" + "(" * 999 + "}"],
)
def test_a_faulty_formula_is_refused_before_any_row(formula):
    with pytest.raises(ValueError, match=r"formula|braces|filter|column"):
        Compiler(TABLES).formula(formula)


def test_a_value_that_cannot_be_worked_out_is_an_error():
    with pytest.raises(UnlistedError, match='The index "EURIBOR 6M" is not in the table "sides"'):
        Compiler(TABLES).formula("{index:sides}")(FACTS)
    with pytest.raises(RowError, match="by zero"):
        Compiler({}).formula("{a / '0'}")(FACTS)


def test_steps_apply_in_turn_and_know_their_sources():
    steps = Steps(
        [
            {"order": "last", "twice": "{size * '2'}"},
            {"when": {"index": "euribor*", "none": ""}, "size": "{a}", "kept": "no"},
            {"when": {"none": "*"}, "size": "0"},
            {"unless": {"Pay/Rec": ["pay", "rec"]}, "error": "No side."},
        ],
        Compiler({}),
    )
    facts = FACTS | {"kept": "yes"}
    applied = steps.apply(facts, fixed={"kept"})
    assert (facts["twice"], facts["kept"]) == ("20", "yes")
    assert steps.sources(applied)["twice"] == ("a",)
    with pytest.raises(RowError, match="No side"):
        steps.apply({})


def test_a_users_text_is_never_run_as_python():
    text = "%s'\") + 1/0 #\\\n"
    steps = Steps([{"when": {"a": ["*", text]}, text: f"{text}{{a}}"}], Compiler({}))
    steps.apply(facts := {"a": "%d"})
    assert facts[text] == f"{text}%d"


@pytest.mark.parametrize(
    ("expression", "expected"),
    [("a" + " + a" * 99, "100"), ("a" + ":negated" * 99, "-1"), ("(" * 49 + "a" + "):abs" * 49, "1")],
)
def test_the_longest_formulas_are_worked_out(expression, expected):
    Steps([{"b": f"{{{expression}}}"}], Compiler({})).apply(facts := {"a": "1"})
    assert facts["b"] == expected
