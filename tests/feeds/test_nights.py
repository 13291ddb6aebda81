"""Whole snapshots: missed, repeated, older, cut, empty and stale ones, standing answers, and the commands."""

import json
from datetime import timedelta

import pytest

from submit import SubmitError
from tests.feeds.night import FRI, MON, PARTIES, THU, TUE, WED, forward, morning_after, resized, valued, write_table

BOOK = [forward(number) for number in range(1, 11)]
ONE, TWO = BOOK[:2]
TOTAL = '[total]\nline = "Rows: {rows}"\n'
ANSWERS = '[answers]\ngone = "terminated"\nchanged = "amended"\nold = "new"\n'


def test_the_same_snapshot_again_adds_nothing(mill):
    mill.night(MON, ONE, TWO)
    mill.night(TUE, ONE)
    for day, rows in ((TUE, [ONE]), (MON, [TWO, ONE])):
        assert (mill.night(day, *rows), mill.result.exit_status, mill.questions) == ([], 0, [("2", "gone")])


def test_a_mended_export_of_the_same_day_adds_only_what_differs(mill):
    mill.night(MON, ONE, TWO)
    mill.night(TUE, resized(ONE, 600), forward(3, TUE))
    assert (mill.night(TUE, ONE, TWO, forward(3, TUE)), mill.questions) == (["VALU 2 Tue"], [])


def test_an_older_snapshot_is_refused(mill):
    mill.night(MON, ONE, TWO)
    mill.night(TUE, ONE, TWO)
    with pytest.raises(SubmitError, match="only for a day that was missed"):
        mill.night(MON, ONE)


def test_a_missed_day_is_an_alarm_until_it_comes_and_adds_what_no_later_one_showed(mill):
    mill.night(MON, ONE, TWO)
    assert mill.alarms("snapshot") == []
    mill.night(WED, ONE, forward(3, TUE))
    assert [alarm.id for alarm in mill.alarms("snapshot")] == [f"snapshot:mill:{TUE}"]
    with pytest.raises(SubmitError, match="--on DAY"):
        mill.say("terminated", "2")
    assert mill.say("terminated", "2", on=WED) == ["TERM/ETRM 2 Wed"]
    sent = mill.night(TUE, ONE, TWO, forward(3, TUE), forward(4, TUE))
    assert sent == ["VALU 1 Tue", "VALU 2 Tue", "VALU 3 Tue", "NEWT/TRAD 4 Tue"]
    assert (mill.questions, mill.alarms("snapshot")) == ([("4", "gone")], [])
    assert mill.say("terminated", "4") == ["TERM/ETRM 4 Wed"]


def test_a_person_closes_a_missed_day_or_a_feed_with_a_reason(mill):
    mill.night(MON, ONE)
    mill.now = morning_after(WED)
    with pytest.raises(SubmitError, match="needs a reason"):
        mill.client.close_day("mill", TUE, reason=" ")
    mill.client.close_day("mill", TUE, reason="The system was down.")
    assert [alarm.id for alarm in mill.alarms("snapshot")] == [f"snapshot:mill:{WED}"]
    assert not mill.client.status().yesterday_is_done
    mill.client.retire_feed("mill", reason="Replaced.")
    mill.now += timedelta(30)
    assert mill.alarms("snapshot") == []


@pytest.mark.parametrize(
    ("rows", "trailer", "text"),
    [(BOOK[:4], "Rows: 4", "lacks 6 of the 10"), ([], "Rows: 0", "lists no deals"), (BOOK[:9], None, "--confirm")],
    ids=["short", "empty", "cut"],
)
def test_a_doubtful_export_is_refused_with_an_alarm_until_a_person_confirms_it(mill, rows, trailer, text):
    mill.map(TOTAL)
    mill.night(MON, *BOOK, trailer="Rows: 10")
    with pytest.raises(SubmitError, match=text):
        mill.night(TUE, *rows, trailer=trailer)
    assert (mill.sent(), mill.questions, len(mill.alarms("snapshot"))) == ([], [], 1)
    assert len(mill.night(TUE, *rows, trailer=trailer, confirm=True)) == len(rows)
    assert (len(mill.questions), mill.alarms("snapshot")) == (10 - len(rows), [])


def test_five_deals_may_be_lacking(mill):
    mill.night(MON, *BOOK)
    mill.night(TUE, *BOOK[:5])
    assert len(mill.questions) == 5


def test_standing_answers_need_no_person(mill):
    mill.map(TOTAL + ANSWERS)
    mill.night(MON, ONE, TWO, trailer="Rows: 2")
    sent = mill.night(TUE, resized(ONE, 600), forward(3, MON - timedelta(7)), trailer="Rows: 2")
    assert sent == ["VALU 1 Tue", "NEWT/TRAD 3 Mon", "VALU 3 Tue", "MODI/TRAD 1 Tue", "TERM/ETRM 2 Tue"]
    assert (mill.questions, mill.result.exit_status) == ([], 0)


@pytest.mark.parametrize("doubt", ["no total", "confirmed", "empty", "stale", "gap"])
def test_a_standing_answer_ends_no_trade_in_doubt(mill, doubt):
    mill.map(ANSWERS if doubt == "no total" else TOTAL + ANSWERS)

    def night(day, *rows, **options):
        return mill.night(
            day, *rows, **{"value": False, "trailer": doubt != "no total" and f"Rows: {len(rows)}"} | options
        )

    night(MON, ONE)
    night(TUE, ONE, TWO)
    rows = {"empty": [], "stale": [ONE]}.get(doubt, [ONE, forward(3, WED)])
    options = {"confirmed": {"trailer": None, "confirm": True}, "empty": {"confirm": True}}.get(doubt, {})
    assert not any("TERM" in one for one in night(THU if doubt == "gap" else WED, *rows, **options))
    assert ("2", "gone") in mill.questions


def test_a_question_is_an_alarm_with_its_deadline(mill):
    mill.night(MON, ONE, TWO)
    mill.night(TUE, ONE)
    [alarm] = mill.alarms("question")
    assert "is due by 2026-03-04 22:59 UTC" in alarm.cause
    mill.now = morning_after(FRI)
    assert "was due by" in mill.alarms("question")[0].cause


def test_the_commands(submit, sandbox, tmp_path):
    (tmp_path / "parties.csv").write_text(PARTIES)
    sandbox(more='[parties]\nfile = "parties.csv"\n')

    def run(day, *arguments):
        return submit(*arguments, "--as-of", morning_after(day).isoformat())

    def night(day, rows, *options):
        return run(
            day, "--file", write_table(tmp_path / "deals.csv", valued(rows, day)), "--snapshot", "mill", *options
        )

    assert night(MON, [ONE, TWO]).status == 0
    dry = night(TUE, [ONE, forward(7003, TUE)], "--dry-run")
    assert [word in dry.out for word in ("7003", "NEWT/TRAD", "gone", "Dry run")] == [True] * 4
    assert run(TUE, "questions", "--json").out == ""
    result = night(TUE, [ONE], "--date", TUE, "--json")
    assert (result.status, json.loads(result.out)["snapshot"]["deals"]) == (1, {"known": 1, "missing": 1})
    [question] = map(json.loads, run(TUE, "questions", "--json").out.splitlines())
    assert (question["deal_id"], question["kind"], question["choices"][0]) == ("2", "gone", "terminated")
    assert run(TUE, "answer", "terminated", question["uti"], "--reason", "Closed out").status == 0
    assert run(TUE, "feedback").status == 0
    assert all(text in submit("show", "2").out for text in ("TERM", "(deal 2)"))
    assert "(deal 1)" in run(TUE, "status", "--list", "--day", "today").out
    assert run(TUE, "--file", "deals.csv", "--date", TUE).status == 2
    assert str(WED) in run(THU, "feeds").out
    assert str(WED) not in run(THU, "feeds", "mill", "--close", WED, "--reason", "None made").out
