from datetime import date, timedelta

import pytest

from submit.catalogue import RECORD_ID, load_message
from submit.sandbox.samples import sample_reports
from submit.support.errors import ConfigError
from tests.intake.desk import BANK, FRIDAY, MONDAY, event, summary, valuation

LISTED = {"2.41": "XEUR", "2.7": "DE000C1JKDZ5"}


def test_files_split_at_the_report_limit_in_order_under_new_names(desk):
    desk.configure(max_reports=2)
    desk.take(event("NEWT", 1), valuation(5, 1), event("NEWT", 2), event("TERM", 1), valuation(5, 2))
    assert summary(desk.send()) == ["NEWT 1", "VALU 1", "NEWT 2", "TERM 1", "VALU 2"]
    names = [f"RP1_S030_20260306_210000_000{number}.xml" for number in (1, 2, 3)]
    assert [(file.name, file.reports) for file in desk.files] == list(zip(names, (2, 2, 1), strict=True))
    assert desk.rows("drafts", "id") == []


def test_no_file_passes_the_byte_limit_with_its_envelope(desk):
    desk.configure(max_bytes=7000)
    desk.take(*(event("NEWT", trade) for trade in range(7)))
    assert summary(desk.send()) == [f"NEWT {trade}" for trade in range(7)]
    assert 1 < len(desk.files) < 7
    assert max(file.size for file in desk.files) <= 7000


def test_a_report_too_large_for_any_file_is_held_and_the_next_goes(desk):
    desk.configure(max_bytes=2200)
    desk.take(event("NEWT", 1), valuation(5, 1), valuation(5, 2))
    assert summary(desk.send()) == ["VALU 2"]
    assert desk.rows("findings", "code")[:2] == ["SUBMIT-TOO-LARGE", "SUBMIT-WAITING"]


def test_a_given_timestamp_is_kept_unless_it_would_be_rejected(desk):
    given = ["2026-03-06T10:00:00Z", "2026-03-04T10:00:00Z", "2026-03-06T22:00:00Z", "2026-03-06T09:00:00Z", ""]
    given.append("2026-03-06T10:00:00.5Z")
    desk.take(*(event("NEWT", trade, {"1.1": stamp}) for trade, stamp in enumerate(given)))
    assert [report.timestamp for report in desk.send()] == [FRIDAY.replace(hour=10), *[FRIDAY] * 5]


def test_reports_that_would_share_a_business_key_take_the_next_second_across_files(desk):
    desk.take(event("NEWT"), valuation(5), valuation(6))
    sent = desk.send()
    desk.take(valuation(7))
    assert [(report.timestamp - FRIDAY).seconds for report in sent + desk.send()] == [0, 0, 1, 2]


def test_given_timestamps_that_collide_take_the_next_second_and_so_stay_in_order(desk):
    given = {5: "20:00:00", 6: "20:00:00", 7: "20:00:01", 8: "20:30:00"}
    desk.take(*(event("VALU", 1, {"2.21": str(value), "1.1": f"2026-03-06T{at}Z"}) for value, at in given.items()))
    assert [f"{report.timestamp:%T}" for report in desk.send()] == ["20:00:00", "20:00:01", "20:00:02", "20:30:00"]


def test_a_report_that_would_be_stamped_far_ahead_is_put_off_with_what_follows_it(desk):
    desk.take(event("NEWT"), *(valuation(amount) for amount in range(1, 64)), event("TERM"), event("NEWT", 2))
    assert summary(desk.send())[-2:] == ["VALU 1", "NEWT 2"]
    desk.now += timedelta(seconds=60)
    assert [report.get("2.21") for report in desk.send()] == [62, 63, None]


def test_fridays_queue_is_stamped_afresh_on_monday_and_an_erors_date_moves_with_it(desk):
    desk.take(event("NEWT"), event("EROR"))
    desk.now = MONDAY
    friday, monday = FRIDAY.date(), MONDAY.date()
    assert [(report.timestamp, report.event_date) for report in desk.send()] == [(MONDAY, friday), (MONDAY, monday)]
    assert (desk.rows("reports", "event_date")[1], desk.rows("sendings", "event_date")[1]) == (friday, monday)


@pytest.mark.parametrize(("days_later", "in_time"), [(0, True), (3, True), (4, False)])
def test_an_extension_on_the_day_of_expiry_counts_only_if_it_leaves_by_the_next_working_day(desk, days_later, in_time):
    expiry, extended = FRIDAY.date(), date(2026, 9, 22)
    desk.take(event("NEWT", 1, {"2.44": str(expiry)}), event("MODI"))
    assert desk.rows("trades", "open_until", "ignored_until") == [(extended, None)]
    desk.now += timedelta(days=days_later)
    assert len(desk.send()) == 2
    assert desk.rows("trades", "open_until", "ignored_until") == [(extended, None) if in_time else (expiry, extended)]


def test_fridays_eror_taken_in_on_monday_goes_with_mondays_date_and_only_once(desk):
    desk.now = MONDAY
    desk.take(event("NEWT"), event("EROR"))
    assert desk.findings == []
    assert desk.send()[1].event_date == MONDAY.date()
    assert desk.take(event("EROR")).duplicates == {"sent": 1}


def test_each_sftr_sending_has_a_record_id_of_its_own(desk):
    reports = sample_reports(load_message("sftr-trade"), 5, 1, FRIDAY.date())
    desk.take(*(report.changed({RECORD_ID: "theirs"}) for report in reports))
    sent = desk.send()
    desk.take(path=desk.path, again=True)
    ids = [report.get(RECORD_ID) for report in sent + desk.send()]
    assert len(set(ids) - {"theirs"}) == 10
    assert ids == desk.rows("sendings", "record_id")


def test_a_destination_that_names_the_counterparty_beats_one_that_takes_anybody(desk):
    desk.configure({"all": {}, "bank": {"reporting_parties": [BANK]}})
    theirs = {"1.3": BANK, "1.4": BANK, "1.9": "9845000ELMPENSION074"}
    desk.take(event("NEWT", 1), event("NEWT", 2, theirs))
    assert (summary(desk.send("all")), summary(desk.send("bank"))) == (["NEWT 1"], ["NEWT 2"])


def test_a_valuation_follows_its_trade_to_the_listed_or_the_otc_destination(desk):
    desk.configure({"etd": {"trades": "listed"}, "otc": {"trades": "otc"}})
    desk.take(event("NEWT", 1), event("NEWT", 2, LISTED), rules=False)
    desk.take(valuation(5, 1), valuation(5, 2), valuation(5, 3))
    assert (summary(desk.send("otc")), summary(desk.send("etd"))) == (["NEWT 1", "VALU 1"], ["NEWT 2", "VALU 2"])
    assert "could go to etd or otc" in desk.findings[0].message
    desk.take(path=desk.path, to="etd")
    assert summary(desk.send("etd")) == ["VALU 3"]


def test_reports_under_different_sender_codes_do_not_share_a_file(desk):
    desk.configure(sender_codes={"listed": "ETD1", "otc": "OTC1"})
    desk.take(event("NEWT", 1), event("NEWT", 2, LISTED), valuation(5, 1), valuation(5, 2), rules=False)
    assert summary(desk.send()) == ["NEWT 1", "VALU 1", "NEWT 2", "VALU 2"]
    assert [file.reports for file in desk.files] == [2, 2]


def test_a_report_that_no_destination_takes_is_held_until_one_does(desk):
    desk.configure(reporting_parties=[BANK])
    desk.take(event("NEWT"), valuation(5))
    desk.configure()
    assert desk.recheck() == 2
    assert summary(desk.send()) == ["NEWT 1", "VALU 1"]
    assert {row for row in desk.rows("day_counts", "destination", "count") if row[1]} == {("regis", 2)}


def test_a_message_that_no_destination_takes_is_a_fault_of_the_configuration(desk):
    desk.configure(messages=["sftr-trade"])
    with pytest.raises(ConfigError, match="No destination takes emir-trade"):
        desk.take(event("NEWT"))
