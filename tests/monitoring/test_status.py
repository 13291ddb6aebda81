from datetime import date, timedelta

import pytest

from submit.ledger.schema import day_counts
from submit.monitoring.overview import daily_counts
from tests.intake.desk import BAD, FRIDAY, MONDAY, event, margin, uti, valuation
from tests.monitoring.conftest import read_table

NONE = dict.fromkeys(("held", "queued", "in_doubt", "sent", "accepted", "rejected", "replaced", "withdrawn"), 0)
WRONG_EXPIRY = ("EMIR-VR-2044-02", "The expiry is too early.")


def a_friday_and_a_monday(office):
    office.take(event("NEWT", 1), event("NEWT", 1), event("NEWT", 2), event("NEWT", 3, BAD))
    office.send_and_answer({("NEWT", uti(2)): WRONG_EXPIRY})
    office.now = MONDAY
    office.take(margin({"3.8": "true", "3.9": "CSA1"}))


def test_an_empty_ledger_has_every_state_and_needs_nobody(office):
    assert office.status()["reports"] == NONE
    outcome = office.run("status", "--check")
    assert outcome.status == 0
    assert "Nothing needs a person" in outcome.out


def test_plain_status_counts_the_whole_ledger_and_a_period_its_own_days(office):
    a_friday_and_a_monday(office)
    whole, friday = office.status(), NONE | {"accepted": 1, "rejected": 1, "held": 1}
    assert (whole["rows_in"], whole["duplicates"], whole["reports"]) == (5, 1, friday | {"queued": 1})
    lines = [(line["regime"], line["message"], line["destination"], line["rows_in"]) for line in whole["lines"]]
    assert lines == [("EMIR", "emir-trade", "regis", 4), ("EMIR", "emir-margin", "regis", 1)]
    for period in (["--day", "2026-03-06"], ["--day", "yesterday"], ["--until", "2026-03-08"]):
        assert office.status(*period)["reports"] == friday
    assert office.status("--day", "today")["reports"] == NONE | {"queued": 1}
    assert office.status("--month", "2026-02")["rows_in"] == 0
    assert whole["yesterday"]["period"] == {"first": "2026-03-06", "last": "2026-03-08"}
    assert whole["yesterday"]["done"] is False
    with office.ledger.reading() as db:
        days = daily_counts(db, MONDAY.date())
    assert len(days) == 30
    assert {day: one.rows_in for day, one in days.items() if one.rows_in} == {FRIDAY.date(): 4, date(2026, 3, 9): 1}


def test_status_says_which_were_accepted_why_the_others_were_not_and_what_to_type(office):
    a_friday_and_a_monday(office)
    outcome = office.run("status")
    assert outcome.status == 0
    assert "is NOT done: 4 rows in = 1 duplicate + 1 accepted + 1 held + 1 rejected" in outcome.out
    assert ["1", "accepted", "NEWT", uti(1), "1.csv,", "row", "2"] in [
        line.split() for line in outcome.out.splitlines()
    ]
    for text in (*WRONG_EXPIRY, '"XXY" is not an ISO 4217', "submit rejected --out fix.xlsx"):
        assert text in outcome.out
    assert office.run("status", "--check").status == 1
    listed = [(one["uti"], one["state"]) for one in office.status("--list", "--day", "yesterday")["list"]]
    assert listed == [(uti(1), "accepted"), (uti(2), "rejected"), (uti(3), "held")]


def test_yesterday_is_done_once_all_is_answered(small_office):
    small_office.take(event("NEWT"))
    small_office.send_and_answer()
    small_office.now = MONDAY
    outcome = small_office.run("status", "--check")
    assert outcome.status == 0
    assert "is done: 1 row in = 1 accepted." in outcome.out


@pytest.mark.parametrize("many", [False, True])
def test_yesterday_is_not_done_while_a_report_of_its_event_date_that_came_today_is_unfinished(
    office, monkeypatch, many
):
    if many:
        monkeypatch.setattr("submit.monitoring.backlog.ENOUGH", 1)
    office.now = MONDAY
    office.take(event("NEWT", 1, {"2.153": "2026-03-09"}), rules=False)
    assert office.status()["yesterday"]["done"] is True
    office.take(event("NEWT", 2))
    assert "NOT done: no rows in, and " in office.run("status").out
    office.send()
    assert office.status()["yesterday"]["done"] is False
    office.answer("accepted", 2)
    assert office.status()["yesterday"]["done"] is True


@pytest.mark.parametrize("fault", [{"2.56": "XXY"}, {"2.153": "soon"}])
def test_yesterday_is_not_done_while_a_report_that_may_be_of_it_is_held(small_office, fault):
    small_office.now = MONDAY
    small_office.take(event("NEWT", 1, fault))
    assert small_office.status()["yesterday"]["done"] is False
    assert small_office.run("withdraw", "1").status == 0
    assert small_office.status()["yesterday"]["done"] is True


def test_yesterday_is_not_done_if_its_valuations_never_came(small_office):
    small_office.take(event("NEWT"))
    small_office.send_and_answer()
    small_office.now = MONDAY + timedelta(1)
    assert small_office.status()["yesterday"]["done"] is False
    small_office.run("status", "--missing", "missing.csv")
    rows = [
        (row["Missing"], row["For"], row["UTI"], row["Portfolio"])
        for row in read_table(small_office.folder / "missing.csv")
    ]
    assert rows == [("valuation", "2026-03-09", uti(1), ""), ("margin", "2026-03-09", "", "CSA1")]


def test_counts_that_do_not_add_up_are_shown(small_office):
    small_office.take(valuation(1))
    with small_office.ledger.writing() as db:
        db.execute(day_counts.update().where(day_counts.c.state == "rows_in").values(count=3))
    outcome = small_office.run("status", "--check")
    assert "3 rows in = 1 queued + 2 UNACCOUNTED FOR" in outcome.out
    assert outcome.status == 1


@pytest.mark.parametrize(
    ("arguments", "complaint"),
    [
        (["--day", "6/3/2026"], "Write it like 2026-03-02"),
        (["--month", "2026-13"], "Write it like 2026-03"),
        (["--since", "2026-03-06", "--until", "2026-03-05"], "after its end"),
        (["--day", "today", "--month", "2026-03"], "Give --day, or"),
    ],
)
def test_a_wrong_period_is_refused(small_office, arguments, complaint):
    outcome = small_office.run("status", *arguments)
    assert outcome.status == 2
    assert complaint in outcome.err
