import shlex
from datetime import UTC, datetime, timedelta

import pytest

from submit.catalogue import load_message
from submit.ledger import files
from submit.ledger.failures import note_failure
from submit.ledger.rounds import note_round
from submit.sandbox.samples import sample_reports
from tests.intake.desk import BAD, FRIDAY, MONDAY, event, margin, uti, valuation
from tests.support import replies

TUESDAY = MONDAY + timedelta(1)
ON_MONDAY = {"2.153": "2026-03-09", "2.23": "2026-03-09T06:00:00Z"}
MONDAYS_MARGIN = {"3.29": "2026-03-09", "3.7": "2026-03-09T06:00:00Z"}
ALONE = {"2.26": "false", "2.27": ""}


def at(text):
    return datetime.fromisoformat(text).replace(tzinfo=UTC)


def missing(office):
    return {
        alarm.id.rsplit(":", 1)[0].removeprefix("missing_update:"): alarm.count
        for alarm in office.alarms("missing_update")
    }


def test_a_file_with_no_reply_is_flagged_after_sixty_minutes_until_it_is_answered(office):
    office.take(event("NEWT", 1), event("NEWT", 2))
    first, _ = office.send()
    office.now = FRIDAY + timedelta(minutes=59)
    assert office.alarms() == []
    office.now = FRIDAY + timedelta(minutes=60)
    [alarm] = office.alarms()
    assert (alarm.kind, alarm.count, alarm.command) == ("no_reply", 2, "submit feedback")
    assert office.files[0].name in alarm.cause

    key = replies.Key(uti(1), stamp=first.timestamp).only("uti", "stamp")
    office.reply(replies.auth031(replies.advice(office.files[0].name, "PART", replies.accepted(key))))
    [half_answered] = office.alarms("no_reply")
    assert (half_answered.id, half_answered.count) == (alarm.id, 1)
    office.answer("accepted", 2)
    assert office.alarms() == []


def test_the_command_of_a_file_in_doubt_settles_it(office):
    office.take(event("NEWT"))
    office.send(in_doubt=True)
    [alarm] = office.alarms()
    assert (alarm.kind, alarm.destination) == ("in_doubt", "regis")
    assert office.run(*shlex.split(alarm.command)[1:]).status == 0
    assert office.alarms() == []


def test_an_unknown_file_is_flagged_with_a_command_that_is_safe_to_paste(office):
    with office.ledger.writing() as db:
        files.notice_unknown_file(db, "regis", "RP1 $(rm x);", None, FRIDAY)
    [alarm] = office.alarms()
    assert shlex.split(alarm.command) == ["submit", "settle", "RP1 $(rm x);", "--arrived"]
    assert office.run(*shlex.split(alarm.command)[1:]).status == 0
    assert office.alarms() == []


def test_unreadable_and_unmatched_replies_are_flagged_until_they_are_closed(office):
    office.reply(b"<Document")
    office.reply(replies.auth092(replies.rejected(replies.trade(9))))
    assert [alarm.command for alarm in office.alarms("reply")] == ["submit replies 1", "submit replies 2"]
    office.run("replies", 1, 2, "--close")
    assert office.alarms() == []


def test_an_alarm_keeps_its_identity_while_it_lasts_and_a_new_day_has_its_own(office):
    office.take(event("NEWT", 1, BAD), event("NEWT", 2, BAD), valuation(5, 2))
    [before] = office.alarms()
    assert (before.kind, before.count) == ("held", 2)  # the valuation only waits
    office.run("withdraw", 1)
    assert [(alarm.id, alarm.count) for alarm in office.alarms()] == [(before.id, 1)]
    office.now = MONDAY
    office.take(event("NEWT", 3, BAD))
    assert len({alarm.id for alarm in office.alarms("held")} - {before.id}) == 1


def test_a_queue_is_stuck_once_its_scheduled_run_is_well_past(office):
    office.configure(schedule="0 6 * * 1-5")
    office.take(event("NEWT"))
    office.now = at("2026-03-09T06:15")
    assert office.alarms("stuck") == []
    office.now = at("2026-03-09T06:16")
    assert [(alarm.id, alarm.command) for alarm in office.alarms("stuck")] == [("stuck:regis", "submit daemon --once")]
    office.now = FRIDAY
    office.configure({"other": {}})
    assert "no longer has" in office.alarms("stuck")[0].cause


@pytest.mark.parametrize(
    ("moment", "kinds"),
    [  # Good Friday and Easter Monday are Swedish holidays, so Thursday's trade is due on Tuesday
        ("2026-04-06T21:59:59", []),
        ("2026-04-06T22:00:00", ["due"]),
        ("2026-04-07T21:59:59", ["due"]),
        ("2026-04-07T22:00:00", ["late"]),
    ],
)
def test_the_deadline_is_the_next_working_day_of_the_firms_calendar(office, moment, kinds):
    office.now = at("2026-04-02T20:00")
    office.take(event("NEWT", 1, BAD | {"2.153": "2026-04-02"}))
    office.now = at(moment)
    assert [alarm.kind for alarm in office.alarms("due", "late")] == kinds


def test_a_report_that_will_leave_in_time_by_itself_is_no_alarm(small_office):
    small_office.now = MONDAY
    small_office.take(event("NEWT"))
    assert [alarm.kind for alarm in small_office.alarms()] == ["due"]  # no daemon has ever run
    with small_office.ledger.writing() as db:
        note_round(db, "delivery", "regis", MONDAY)
    assert small_office.alarms() == []
    small_office.configure(schedule="0 6 * * *")
    assert [alarm.kind for alarm in small_office.alarms()] == ["due"]


def test_a_correction_of_an_old_event_is_not_late(small_office):
    small_office.take(event("NEWT"))
    small_office.send_and_answer()
    small_office.now = MONDAY + timedelta(7)
    small_office.take(event("CORR", 1, {"2.152": "", "2.55": "1"}))
    assert small_office.states() == ["accepted", "queued"]
    assert small_office.alarms("late", "due") == []


def test_open_trades_owe_a_valuation_for_each_working_day(office):
    below_threshold = {"1.5": "N", "1.6": "C", "1.7": "false", "1.20": "false"}
    ending = {"2.44": "2026-03-09"}
    office.take(
        *(event("NEWT", n) for n in (1, 2, 3)),
        event("TERM", 3),
        event("NEWT", 4, ending),
        event("NEWT", 5, below_threshold),
    )
    office.send_and_answer()
    assert set(office.states()) == {"accepted"}
    office.now = MONDAY
    assert missing(office) == {}
    office.now = TUESDAY
    assert missing(office)["emir-trade:valuation"] == 2
    office.take(valuation(1, 1, ON_MONDAY), valuation(1, 2, ON_MONDAY))
    assert "emir-trade:valuation" not in missing(office)
    office.send_and_answer({("VALU", uti(2)): ("EMIR-VR-2021-01", "No.")})
    assert missing(office)["emir-trade:valuation"] == 1
    assert uti(2) in office.alarms("missing_update")[0].cause
    office.configure(more='[expect]\ndaily = ["margin"]')
    assert list(missing(office)) == ["emir-trade:margin"]


def test_margin_is_owed_by_portfolio_or_by_trade_unless_it_is_uncollateralised(office):
    office.take(event("NEWT", 1), event("NEWT", 2), event("NEWT", 3, ALONE), event("NEWT", 4, ALONE))
    office.send_and_answer()
    nothing = dict.fromkeys(("3.15", "3.16", "3.17", "3.23", "3.24", "3.25"), "")
    office.take(margin({"3.8": "false", "3.10": uti(4), "3.11": "UNCL"} | nothing))
    office.now = TUESDAY
    assert missing(office)["emir-trade:margin"] == 2
    office.take(margin({"3.8": "true", "3.9": "CSA1"} | MONDAYS_MARGIN))
    assert missing(office)["emir-trade:margin"] == 1
    office.take(margin({"3.8": "false", "3.10": uti(3)} | MONDAYS_MARGIN))
    assert "emir-trade:margin" not in missing(office)
    office.now += timedelta(1)
    assert missing(office)["emir-trade:margin"] == 2


def test_each_portfolio_of_each_party_is_watched(office):
    client = {"1.3": "9845000EXAMPLEFUND93", "1.4": "9845000EXAMPLEFUND93"}
    office.take(event("NEWT", 1), event("NEWT", 2, client), event("NEWT", 3, {"2.27": "CSA2"}), event("NEWT", 4))
    office.now = TUESDAY
    assert missing(office)["emir-trade:margin"] == 3


def test_margin_that_came_before_its_trade_counts(office):
    office.now = TUESDAY
    office.take(margin({"3.8": "false", "3.10": uti(1)} | MONDAYS_MARGIN))
    office.take(event("NEWT", 1, ALONE))
    assert missing(office) == {"emir-trade:valuation": 1}


def test_a_repo_owes_its_collateral_by_itself_or_on_a_net_exposure(office):
    samples = sample_reports(load_message("sftr-trade"), 200, 1, MONDAY.date())
    repos = [
        one
        for one in samples
        if (one.action, one.get("2.4")) == ("NEWT", "REPO") and (one.get("2.14") or TUESDAY.date()) > MONDAY.date()
    ]
    alone = [one for one in repos if not one.get("2.73")]
    office.now = MONDAY
    office.take(*alone[:2], alone[2].changed({"2.73": True}), rules=False)
    assert office.states() == ["queued"] * 3
    office.now = TUESDAY
    assert missing(office) == {"sftr-trade:collateral": 3}


def test_a_party_on_holiday_owes_nothing_for_that_day(small_office):
    """Saint Patrick's Day, a Tuesday, is a holiday in Ireland and not in Sweden."""
    small_office.now = at("2026-03-16T20:00")
    small_office.take(event("NEWT"), valuation(1, 1, {"2.153": "2026-03-16", "2.23": "2026-03-16T18:00:00Z"}))
    small_office.now = at("2026-03-18T08:00")
    assert "emir-trade:valuation" in missing(small_office)
    (small_office.folder / "parties.csv").write_text(f"lei,calendar\n{replies.FIRM},IE\n")
    small_office.configure(more='[parties]\nfile = "parties.csv"')
    assert "emir-trade:valuation" not in missing(small_office)


@pytest.mark.parametrize(
    ("keys", "taken", "moment", "due"),
    [
        ('by = "22:00"', "2026-03-05T21:00", "2026-03-06T21:59", None),
        ('by = "22:00"', "2026-03-05T21:00", "2026-03-06T22:00", "2026-03-06"),
        ('by = "22:00"', "2026-03-05T21:00", "2026-03-09T08:00", "2026-03-06"),
        ('by = "22:00"', "2026-03-06T21:00", "2026-03-09T08:00", None),
        ('by = "22:00"', "2026-03-07T03:00", "2026-03-09T08:00", None),  # late, but it came
        ('by = "22:00"\ntimezone = "Europe/Stockholm"', "2026-03-05T20:00", "2026-03-06T21:00", "2026-03-06"),
        ('by = "07:00"', "2026-03-06T21:00", "2026-03-09T08:00", "2026-03-09"),
        ('by = "07:00"\nafter = "17:00"', "2026-03-06T21:00", "2026-03-09T08:00", None),
    ],
)
def test_an_expected_feed_is_flagged_from_its_time_until_it_comes(small_office, keys, taken, moment, due):
    small_office.configure(more=f'[expect.feeds.trades]\nfiles = "1.CSV"\n{keys}')
    small_office.now = at(taken)
    small_office.take(event("NEWT"))
    small_office.now = at(moment)
    small_office.take(event("NEWT", 2))  # as 2.csv, which is another feed
    assert [alarm.id for alarm in small_office.alarms("feed")] == ([f"feed:trades:{due}"] if due else [])


def test_a_feed_needs_a_time_of_day(small_office):
    config = small_office.folder / "submit.toml"
    config.write_text(config.read_text() + '\n[expect.feeds.trades]\nfiles = "*.csv"\nby = "6pm"\n')
    outcome = small_office.run("status")
    assert outcome.status == 2
    assert 'like "18:30"' in outcome.err


def test_what_the_daemon_could_not_do_is_flagged(small_office):
    with small_office.ledger.writing() as db:
        note_failure(db, "inbox", "failed/day.csv", "It is cut off.", FRIDAY)
        note_failure(db, "delivery", "regis", "The key was refused.", FRIDAY)
    delivery, inbox = small_office.alarms()
    assert (delivery.id, delivery.command) == ("delivery:regis", "submit doctor")
    assert inbox.command == f"submit check {small_office.folder / 'inbox/failed/day.csv'}"
    assert "It is cut off." in inbox.cause
    assert "no rows in, and a file could not be taken in." in small_office.run("status").out


def test_a_failure_ends_with_its_destination(small_office):
    with small_office.ledger.writing() as db:
        note_failure(db, "collection", "former", "The connection was refused.", FRIDAY)
    assert small_office.alarms() == []
