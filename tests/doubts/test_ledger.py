"""A doubt is kept, counted, marked as right and closed, and never holds a report."""

import json
import shutil
from datetime import timedelta

import pytest

import submit as product
from submit.checking.pipeline import Checks
from submit.checking.run import check_files
from submit.intake.run import Intake
from submit.intake.turns import take_in
from submit.ledger.doubts import count_doubts, find_doubts, mark_right
from submit.ledger.schema.doubts import traces
from submit.ledger.states import State
from submit.ledger.traces import LedgerPast
from submit.model.doubt import DOUBT, is_doubt
from submit.notices.summary import summary_of
from tests.doubts.test_checks import OTHER_SIDE, cells, daily, made
from tests.intake.conftest import desk
from tests.intake.desk import FRIDAY, OFFLINE, event, table
from tests.support.openssh import write_config

__all__ = ["desk"]
WRONG = {"2.64": "169464900"}


def kept(desk):
    with desk.ledger.reading() as db:
        found = [(one.code.removeprefix(DOUBT), one.state) for one in find_doubts(db, closed=True)]
        assert sum(count_doubts(db).values()) == sum(state == "open" for _, state in found)
    return found


def checked(desk, *reports):
    path = table(desk.folder / "checked.csv", reports)
    with desk.ledger.reading() as db:
        batches = list(check_files([path], Checks.of(desk.settings, now=desk.now), 1, db))
    return [one.code for batch in batches for each in batch.reports for one in each.findings if is_doubt(one)]


def test_it_goes_and_a_correction_closes_it_while_that_stands(desk):
    desk.take(event("NEWT", 1, WRONG))
    assert [report.get("2.64") for report in desk.send()] == [169464900]
    desk.take(event("MODI", 1, WRONG | {"2.46": "2026-09-25"}))
    assert kept(desk) == [("FX-RATE", "open")]
    desk.take(event("CORR", 1, {"2.152": ""}))
    assert kept(desk) == [("FX-RATE", "corrected")]
    desk.answer(State.WITHDRAWN, 3)
    assert kept(desk) == [("FX-RATE", "open")]
    desk.take(event("EROR"))
    assert kept(desk) == [("FX-RATE", "corrected")]


def test_a_mark_holds_for_that_trade_and_value(desk):
    desk.take(event("NEWT", 1, WRONG))
    with desk.ledger.writing() as db:
        mark_right(db, [1], "Confirmed by the bank", desk.now)
    same = event("MODI", 1, WRONG | {"2.46": "2026-09-25"})
    assert checked(desk, same) == []
    desk.take(same)
    assert (desk.doubts, kept(desk)) == ([], [("FX-RATE", "right")])
    desk.take(event("MODI", 1, {"2.64": "1694649"}), event("NEWT", 2, WRONG))
    assert kept(desk) == [("FX-RATE", "right"), ("FX-RATE", "open"), ("FX-RATE", "open")]


def test_valuations_are_followed_from_file_to_file(desk):
    desk.take(event("NEWT"))
    desk.now += timedelta(days=20)
    reports = daily(700, 700, 700, 700, 700, 700, 710, 710_000, 720)
    for report in reports[:4]:
        desk.take(report)
    assert (kept(desk), checked(desk, reports[4])) == ([], [f"{DOUBT}FROZEN"])
    desk.take(*reports[4:6])
    assert kept(desk) == [("FROZEN", "open")]
    desk.take(*reports[6:])
    assert kept(desk) == [("FROZEN", "corrected"), ("JUMP", "open")]
    desk.take(daily(*[715] * 8)[7])
    assert kept(desk)[1] == ("JUMP", "corrected")


def test_a_trade_from_before_traces_is_judged_by_its_terms(desk):
    desk.take(event("NEWT"))
    with desk.ledger.writing() as db:
        db.execute(traces.delete())
    desk.now += timedelta(days=5)
    desk.take(*daily(95_000_000))
    assert kept(desk) == [("VALUATION", "open")]


def test_either_trade_closes_a_doubt_about_two(desk):
    desk.take(made("valued"))
    desk.take(made("valued", f"{OTHER_SIDE} 2.44=2026-09-23"))
    desk.take(event("NEWT", 2))
    assert kept(desk) == [("MIRROR", "open"), ("TWICE", "open")]
    desk.take(event("CORR", 1, cells("2.152= 2.44=2026-09-23")))
    assert kept(desk) == [("MIRROR", "corrected"), ("TWICE", "corrected")]


def test_our_own_parties_are_found_among_many_counterparties(desk):
    desk.take(first := event("NEWT"))
    others = [f"CLIENT{number}" for number in range(45)]
    with desk.ledger.reading() as db:
        for place in (0, 19, 20, 45):
            asked = [*others[:place], first.get("1.4"), *others[place:]]
            assert LedgerPast(db).reporting(asked) == {first.get("1.4")}


def test_a_row_that_waited_is_doubted_when_it_goes(desk):
    desk.now += timedelta(days=5)
    desk.take(event("NEWT", 1, {"2.56": "XXY"}), *daily(95_000_000))
    assert kept(desk) == []
    desk.take(event("NEWT"))
    assert len(desk.send()) == 2
    assert kept(desk) == [("VALUATION", "open")]


def test_the_commands_the_client_and_the_summary(submit, tmp_path):
    config = write_config(tmp_path, {"regis": OFFLINE}, f"sqlite:///{tmp_path}/ledger.db", "")
    at = ("--as-of", FRIDAY.isoformat(), "--config", config)
    with product.Client(config, as_of=FRIDAY, actor="anna") as client:
        path = table(tmp_path / "day.csv", [event("NEWT", 1, WRONG), event("NEWT", 2, {"2.30": "TRUE"})])
        take_in(client.settings, client.ledger, Intake(path, Checks.of(client.settings, now=FRIDAY), jobs=1))
        assert "2 doubts open" in submit("status", *at).out
        assert "Open doubts: 2." in summary_of(client.status(), details=False).lines
        assert "is 102.706 for USD/NOK" in submit("doubts", "--code", "fx-rate", *at).out
        for wrong in (["--right", 1], ["--right", 1, "--right", 9, "--reason", "Yes"], ["--code", "FX"]):
            assert submit("doubts", *wrong, *at).status == 2
        assert submit("doubts", "--right", 1, "--reason", "As confirmed", *at).status == 0
        assert [json.loads(line)["number"] for line in submit("doubts", "--json", *at).out.splitlines()] == [2]
        with pytest.raises(product.SubmitError, match="already marked"):
            client.mark_right(1, reason="Again")
        [marked] = client.mark_right(2, reason="Legal says so")
        assert (marked.state, marked.who, marked.reason) == ("right", "anna", "Legal says so")
        assert (client.doubts(), client.status().doubts) == ([], {})


@pytest.mark.parametrize(
    ("case", "expected"),
    [
        ("implausible-values", "2 FX-RATE, 3 FX-RATE, 4 RATE, 5 VALUATION, 6 CFI, 7 FX-PAIR"),
        ("intragroup-sides-disagree", "3 FX-RATE, 3 MIRROR, 3 MIRROR, 3 MIRROR"),
    ],
)
def test_faults_that_others_planted(submit, shared, tmp_path, case, expected):
    shutil.copy(shared / "cases" / case / "parties.csv", tmp_path)
    (tmp_path / "submit.toml").write_text(
        '[firm]\nlei = "984500NORDWINDAG0009"\ncountry = "DE"\n'
        '[parties]\nfile = "parties.csv"\n[tables]\ntimezone = "Europe/Berlin"\n'
    )
    outcome = submit("check", shared / "cases" / case / "deals.csv", "--json", "--as-of", "2026-11-24T07:00:00Z")
    found = [json.loads(line) for line in outcome.out.splitlines()]
    assert outcome.status == 0, outcome.out + outcome.err
    assert ", ".join(f"{one['row']} {one['code'].removeprefix(DOUBT)}" for one in found) == expected
