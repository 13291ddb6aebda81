"""An earlier night's positions under a new date, with fresh values, end and amend nothing."""

from tests.feeds.night import MON, THU, TUE, WED, forward, resized, valued, write_table
from tests.feeds.test_nights import ANSWERS, ONE, TOTAL, TWO


def night(mill, day, *rows, **options):
    return mill.night(day, *rows, trailer=f"Rows: {len(rows)}", **options)


def test_an_earlier_nights_deals_are_asked_about_however_often_they_come(mill):
    mill.map(TOTAL + ANSWERS)
    night(mill, MON, ONE)
    assert "MODI/TRAD 1 Tue" in night(mill, TUE, resized(ONE, 600), forward(2, TUE))
    assert night(mill, WED, ONE) == ["VALU 1 Wed"]
    assert "SNAPSHOT-STALE" in [one.code for one in mill.result.findings]
    assert (night(mill, THU, ONE), mill.questions) == (["VALU 1 Thu"], [("1", "changed"), ("2", "gone")])


def test_a_quiet_day_or_a_short_deal_that_has_matured_is_not_stale(mill):
    mill.map(TOTAL + ANSWERS)
    night(mill, MON, ONE, TWO)
    night(mill, TUE, ONE, TWO, forward(3, TUE, end_date=str(WED)))
    night(mill, WED, ONE, TWO)
    assert "SNAPSHOT-STALE" not in [one.code for one in mill.result.findings]
    assert night(mill, THU, ONE) == ["VALU 1 Thu", "TERM/ETRM 2 Thu"]


def test_last_nights_export_under_a_new_date_is_an_alarm_until_the_true_one_comes(mill):
    book = [forward(number) for number in range(1, 6)]
    mill.night(MON, *book)
    copied = [row | {"valued_at": row["valued_at"].replace(str(MON), str(TUE))} for row in valued(book, MON)]
    mill.night(TUE, *copied, value=False)
    assert "SNAPSHOT-STALE" in [one.code for one in mill.result.findings]
    assert [alarm.id for alarm in mill.alarms("snapshot")] == [f"snapshot:mill:{TUE}:partial"]
    assert (len(mill.night(TUE, *book)), mill.alarms("snapshot")) == (5, [])


def test_a_stale_end_does_not_end_a_revived_deal(mill):
    ended = ONE | {"ended_on": str(TUE), "end_reason": "terminated"}
    mill.night(MON, ONE)
    mill.night(TUE, ended)
    mill.night(WED, ONE)
    mill.say("live", "1")
    assert (mill.night(THU, ended), mill.questions) == ([], [("1", "gone")])


def test_no_standing_answer_ends_a_deal_that_a_companion_still_values(mill):
    mill.map(TOTAL + ANSWERS + '[files.values]\nname = "values.csv"\njoin = "deal_id"\n')

    def value(day, *numbers):
        row = {"value": "5", "value_currency": "EUR", "valued_at": f"{day}T17:00:00Z"}
        write_table(mill.folder / "values.csv", [{"deal_id": one} | row for one in numbers])

    value(MON, 1, 2, 3)
    night(mill, MON, ONE, TWO, forward(3), value=False)
    value(TUE, 1, 2)
    assert (night(mill, TUE, ONE, value=False), mill.questions) == (["VALU 1 Tue", "TERM/ETRM 3 Tue"], [("2", "gone")])
