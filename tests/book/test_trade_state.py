"""`show`, `book`, the rules and the alarms give one answer, and a correction invents nothing."""

import json
import random
import shlex
from datetime import UTC, date, datetime
from pathlib import Path

import pytest
import sqlalchemy as sa
from openpyxl import load_workbook

from submit.book.open_book import load_histories, open_records
from submit.catalogue import load_message
from submit.checking.pipeline import Checks
from submit.intake.run import Intake
from submit.intake.turns import take_in
from submit.ledger import history
from submit.ledger.schema import properties, reports, trades
from submit.ledger.states import State
from submit.ledger.store import open_ledger
from submit.ledger.terms import unpack_terms
from submit.ledger.transitions import move
from submit.ledger.upgrading import refresh_trades
from submit.model.lifecycle import LifecycleEvent
from submit.model.trade_state import open_record, replay
from tests.book.provider import uti
from tests.book.rows import day, emir_margin, forward, loan

EMIR = ("2.151", "2.153")
SFTR = ("2.98", "2.3")


def alarms(firm, kind):
    status = json.loads(firm.submit("status", "--json", "--as-of", firm.now.isoformat()).out)
    return [alarm for alarm in status["alarms"] if alarm["kind"] == kind]


def deliver(firm, path):
    firm.run("--file", path)
    firm.run("feedback")
    assert set(firm.counts()) == {"accepted"}


@pytest.mark.parametrize("corrected", [20, 3])
@pytest.mark.parametrize(("make", "ending", "key"), [(forward, "TERM", "2.45"), (loan, "ETRM", "2.15")])
def test_a_corrected_termination_date_is_the_same_everywhere(live_firm, make, ending, key, corrected):
    firm = live_firm
    firm.report(make("NEWT", "A", 2))
    firm.on(5).report(make(ending, "A", 5))
    firm.on(23).correct(uti("A"), "--set", f"{key}={day(corrected)}")
    deliver(firm, "fix.csv")
    assert f"to {day(corrected)}, when it was terminated" in firm.run("show", uti("A")).splitlines()[1]
    assert [on for on in (2, 4, 10, 19, 20) if firm.book(options=["--on", day(on)])] == [
        on for on in (2, 4, 10, 19) if on < corrected
    ]
    assert bool(alarms(firm.on(11), "missing_update")) is (corrected == 20)


def expired(firm):
    firm.report(forward("NEWT", "A", 2, f"2.44={day(4)}"))
    return firm.on(11)


@pytest.mark.parametrize(("more", "after"), [((), []), (("--set", "2.55=7"), [("CORR", day(2))])])
def test_an_expired_derivative_whose_expiry_is_corrected_is_revived(live_firm, more, after):
    firm = expired(live_firm)
    assert firm.correct(uti("A"), "--set", "2.44=2027-03-02", *more, keys=EMIR) == [("REVI", day(11)), *after]
    deliver(firm, "fix.csv")
    assert firm.book("2.44") == {"A": ("2027-03-02",)}
    assert "2027-03-02" in firm.reconcile()


def test_an_expiry_that_has_passed_either_way_is_corrected_by_a_corr(live_firm):
    firm = expired(live_firm)
    assert firm.correct(uti("A"), "--set", f"2.44={day(6)}", keys=EMIR) == [("CORR", day(2))]
    deliver(firm, "fix.csv")
    assert (firm.book(options=["--on", day(6)]), firm.book()) == ({"A": ()}, {})


@pytest.mark.parametrize(("action", "dated"), [("MODI", 3), ("CORR", 2), ("MODI", 11)])
def test_a_late_report_that_extends_an_expired_derivative_is_held(live_firm, action, dated):
    firm = expired(live_firm)
    assert "REVI" in firm.run("--file", firm.write("late.csv", [forward(action, "A", dated)]), status=1)
    assert (firm.counts(), firm.book()) == ({"accepted": 1, "held": 1}, {})


def test_an_extension_on_the_last_day_may_be_reported_the_next_morning(live_firm):
    firm = expired(live_firm)
    firm.on(5).report(forward("MODI", "A", 4))
    assert firm.on(11).book() == {"A": ()}


def test_an_extension_that_goes_late_all_the_same_reopens_nothing_and_raises_an_alarm(firm):
    expired(firm).queue(firm.write("late.csv", [forward("MODI", "A", 3)]), waive=["EMIR-VR-2151-05"])
    assert firm.book() == {}
    assert f"to {day(4)}." in firm.run("show", uti("A"))
    (alarm,) = alarms(firm, "ignored")
    firm.run(*shlex.split(alarm["command"])[1:])
    assert [row["2.151"] for row in firm.read("fix.csv")] == ["REVI"]
    firm.queue("fix.csv")
    assert (firm.book(), alarms(firm, "ignored")) == ({"A": ()}, [])


def test_an_sft_whose_settlement_fails_is_extended_by_a_modi(live_firm):
    live_firm.report(loan("NEWT", "L", 2, f"2.14={day(4)}"))
    live_firm.on(5).report(loan("MODI", "L", 5, f"2.14={day(6)}"))
    assert live_firm.on(6).book("2.14") == {"L": (day(6),)}


@pytest.mark.parametrize("assignment", ["2.56=3000000", "2.57=1", "2.89=3"])
def test_correcting_an_sft_invents_no_daily_update(live_firm, assignment):
    firm = live_firm
    firm.report(loan("NEWT", "L", 2))
    firm.on(9).report(loan("COLU", "L", 3, "2.76=7"), loan("VALU", "L", 3, "2.57=8"))
    rows = firm.on(16).correct(uti("L"), "--set", assignment, keys=SFTR)
    assert [row for row in rows if row[0] != "CORR"] == [("MODI", day(16))]
    deliver(firm, "fix.csv")
    assert len(alarms(firm.on(17), "missing_update")) == 2


@pytest.mark.parametrize("taken_in", [9, 4])
def test_a_late_sftr_modi_raises_an_alarm_until_a_modi_dated_today_has_gone(live_firm, taken_in):
    firm = live_firm
    firm.report(loan("NEWT", "L", 2), loan("NEWT", "M", 2))
    rows = [loan("MODI", "L", 3, "2.58=3"), loan("MODI", "M", 3, "2.58=3"), loan("ETRM", "M", 3)]
    firm.on(taken_in).queue(firm.write("late.csv", rows))
    firm.on(9).deliver()
    (alarm,) = alarms(firm, "ignored")
    assert (alarm["count"], firm.book("2.58")) == (1, {"L": ("1.9",)})
    firm.run(*shlex.split(alarm["command"])[1:])
    assert [(row["2.98"], row["2.3"], row["2.58"]) for row in firm.read("fix.csv")] == [("MODI", day(9), "3")]
    deliver(firm, "fix.csv")
    assert (alarms(firm, "ignored"), firm.book("2.58")) == ([], {"L": ("3",)})
    firm.reconcile()


def test_a_late_sftr_modi_that_a_later_one_has_overtaken_needs_nobody(firm):
    firm.report(loan("NEWT", "L", 2))
    firm.on(6).report(loan("MODI", "L", 6, "2.58=6"))
    firm.on(9).report(loan("MODI", "L", 3, "2.58=3"))
    assert alarms(firm, "ignored") == []


@pytest.mark.parametrize("apart", [True, False])
def test_a_back_dated_valuation_is_judged_by_its_own_days_terms(live_firm, apart):
    firm, option = live_firm, "2.10=OPTN 2.132=CALL 2.133=EURO 2.134=1.1 2.138=EUR/USD 2.139=5 2.140=EUR"
    option += f" 2.141={day(4)} 2.9=HFTAVP"
    rows = [forward("NEWT", "A", 2), *(forward("MODI", "A", on, f"2.55={on}") for on in (3, 4, 5))]
    rows += [forward("MODI", "A", on, f"{option} 2.55={on}") for on in (9, 10, 11)]
    if apart:
        firm.on(12).queue(firm.write("terms.csv", rows))
        rows = []
    late = [forward("VALU", "A", 4, "2.21=4"), forward("VALU", "A", 10, "2.21=10")]
    found = firm.on(12).queue(firm.write("late.csv", rows + late))
    assert [(one.field, one.row - len(rows)) for one in found if one.blocks] == [("2.25", 3)]
    firm.deliver()
    assert firm.counts() == {"accepted": 8, "held": 1}


def test_back_dated_margin_is_judged_by_its_own_days_terms(firm):
    firm.report(forward("NEWT", "A", 2, "2.26=false 2.27="))
    firm.on(9).report(forward("MODI", "A", 9))
    own = {"3.8": "false", "3.9": "", "3.10": uti("A")}
    found = firm.queue(firm.write("margin.csv", [emir_margin(4, 1) | own, emir_margin(9, 1) | own]))
    assert [(one.code, one.row) for one in found] == [("EMIR-VR-3008-02", 3)]


@pytest.mark.parametrize("reason", ["Ticket 88", "=Żółć, see «mail»"])
def test_the_reason_for_a_file_is_in_show_and_in_the_monthly_report(live_firm, reason):
    firm = live_firm
    firm.run("--file", firm.write("fix.csv", [forward("NEWT", "A", 2)]), "--reason", reason)
    assert f"Reason: {reason}" in firm.run("show", uti("A"))
    assert json.dumps(reason) in json.dumps(json.loads(firm.run("show", uti("A"), "--json")))
    firm.run("report", "--month", "2026-03", "--out", "march.xlsx")
    assert [row[2:] for row in load_workbook("march.xlsx")["Decisions"].values][1:] == [("send", "fix.csv", reason)]


def _random_event(chance, make, name, today):
    ending, expiry = ("TERM", "2.44") if make is forward else ("ETRM", "2.14")
    action = chance.choice(["MODI"] * 9 + ["CORR", "CORR", ending] + ["EROR", "REVI"] * (make is forward))
    on = today if action in ("EROR", "REVI") else max(2, today - chance.choice([0, 0, 0, 0, 1, 5]))
    more = ""
    if action in ("MODI", "CORR", "REVI"):
        more = f"{'2.55' if make is forward else '2.56'}={chance.randrange(1, 10**6)}"
        more += f" {expiry}={day(chance.randrange(on, 31))}" * (chance.random() < 0.25)
        more += f" {'2.45' if make is forward else '2.15'}={day(today)}" * (action == "CORR" and chance.random() < 0.3)
    return make(action, name, on, more)


def _check_cache(db, message, today):
    """Against the fold of every standing report, with none left out as superseded."""
    rows = {row.id: row for row in db.execute(sa.select(trades))}
    steps = history.reports_of(db, rows, history.View())
    loaded = dict(load_histories(db, message, {trade: steps.get(trade, []) for trade in rows}))
    for trade, life in loaded.items():
        row, state = rows[trade], replay(LifecycleEvent(one, True) for one in life)
        expected = (None,) * 4
        if state:
            expected = (state.opened_on, state.ends_on, state.ends_on and state.termination, state.ignored_until)
        assert (row.opened_on, row.open_until, row.terminated_on, row.ignored_until) == expected, row.uti
        is_cached = state and state.status == "outstanding" and state.opened and row.daily
        cached = row.terms and unpack_terms(message, row.terms, row.opened_on, row.ignored_until)
        assert cached == (state._replace(earlier=()) if is_cached else None), row.uti
    for on in (today, today.replace(day=max(today.day - 3, 2))):
        book = {trade: one.values for trade, one in open_records(db, message, list(rows), on, history.View()).items()}
        assert book == {trade: one.values for trade, life in loaded.items() if (one := open_record(life, on))}
        if on == today:
            still_open = (one for one in rows.values() if one.open_until and not one.terminated_on)
            assert set(book) == {one.id for one in still_open if one.open_until >= on}


@pytest.mark.parametrize(("make", "name"), [(forward, "emir-trade"), (loan, "sftr-trade")])
def test_the_cached_state_always_equals_the_fold_of_the_events(either_firm, make, name):
    firm, chance, message = either_firm, random.Random(name), load_message(name)
    names = [f"T{number}" for number in range(16)]
    with open_ledger(firm.settings.ledger.url) as ledger:
        for today in range(2, 17):
            rows = [make("NEWT", one, 2) if today == 2 else _random_event(chance, make, one, today) for one in names]
            now = datetime(2026, 3, today, 21, tzinfo=UTC)
            checks = Checks.of(firm.settings, now=now, rules=False)
            take_in(firm.settings, ledger, Intake(Path(firm.write("day.csv", rows)), checks))
            with ledger.writing() as db:
                queued = db.scalars(sa.select(reports.c.id).where(reports.c.state == State.QUEUED.value)).all()
                move(db, queued, State.ACCEPTED, now)
                move(db, chance.sample(range(1, max(queued) + 1), 2), State.WITHDRAWN, now)
                if today == 16:  # as an upgrade finds them
                    eventful = sa.select(reports.c.trade_id).where(reports.c.action != "NEWT")
                    db.execute(trades.update().where(trades.c.id.in_(eventful)).values(open_until=date.max))
                    db.execute(properties.insert().values(name="stale trades", value=""))
                    refresh_trades(db)
                if today == 15:
                    db.execute(trades.update().where(trades.c.open_until >= now.date()).values(terms=None))
                    db.execute(properties.insert().values(name="stale terms", value=""))
                    refresh_trades(db)
                _check_cache(db, message, now.date())
    assert firm.counts()["accepted"] > 150
