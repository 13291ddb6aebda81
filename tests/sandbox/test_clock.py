"""The sandbox follows the `--as-of` of the commands that send to it."""

import json
import signal
import subprocess
import sys
from datetime import timedelta

import pytest

from submit.transport.connection import connect
from tests.intake.desk import FRIDAY, event, table, valuation
from tests.sandbox.conftest import NOW, packed, root_of, samples, texts
from tests.support.sandbox import write_sandbox_config

DAYS = ["2026-03-04T18:00Z", "2026-03-09T07:00Z", "2041-06-04T07:00Z", "2026-03-11T07:00Z"]


def accepted_on(submit, moment):
    submit("sample", "--message", "emir-trade", "--rows", 2, "--out", f"{moment[:10]}.csv", "--as-of", moment)
    assert submit("--file", f"{moment[:10]}.csv", "--as-of", moment).status == 0
    return json.loads(submit("feedback", "--json", "--as-of", moment).out)["accepted"]


@pytest.mark.parametrize(
    "form",
    [{}, {"style": "plain"}, {"style": "dtcc"}, {"style": "plain", "file_name": "{lei}-{date}-{sequence}.xml"}],
)
def test_good_reports_are_accepted_on_any_day_with_no_restart(sandbox, submit, form):
    sandbox(**form)
    assert [accepted_on(submit, day) for day in DAYS] == [2, 2, 2, 2]


def test_reports_that_take_the_next_seconds_to_be_unique_are_not_from_the_future(sandbox, submit, tmp_path):
    sandbox()
    day = table(tmp_path / "day.csv", [event("NEWT"), valuation(5), valuation(6), valuation(5)])
    submit("--file", day, "--as-of", FRIDAY.isoformat())
    assert json.loads(submit("feedback", "--json", "--as-of", FRIDAY.isoformat()).out)["accepted"] == 4


def test_a_sandbox_started_at_a_time_follows_the_later_days_and_no_earlier_one(submit, tmp_path):
    write_sandbox_config(tmp_path)
    command = [sys.executable, "-m", "submit", "sandbox", "--as-of", DAYS[1]]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True) as running:
        try:
            assert "Listening" in running.stdout.readline()
            submit("sandbox", "state", "--out", "states")
            assert texts(root_of(next(tmp_path.glob("states/*107*"))), "RptExctnDt") == ["2026-03-09"]
            assert [accepted_on(submit, day) for day in (DAYS[0], DAYS[1], DAYS[3])] == [0, 2, 2]
        finally:
            running.send_signal(signal.SIGINT)


def test_a_stale_timestamp_is_rejected_in_todays_file_and_in_an_old_file_sent_by_hand(sandbox):
    box, monday = sandbox(), NOW + timedelta(5)
    stale, old = samples("emir-trade", 2)
    today = packed(box.destination, [stale.changed({"1.1": NOW})], now=monday)
    with connect(box.destination) as connection:
        for name, file in {today.name: today, "old.xml": packed(box.destination, [old])}.items():
            connection.upload("a.tmp", file.content)
            connection.rename("a.tmp", name)
        assert len(connection.list_replies()) == 2
    assert [texts(root_of(path), "DtldVldtnRule/Id") for path in box.replies.iterdir()] == [["EMIR-VR-1001-03"]] * 2


def test_the_state_is_that_of_the_day_which_the_rehearsal_has_reached(sandbox, submit, tmp_path):
    sandbox(messages=["emir-trade"])
    accepted_on(submit, DAYS[1])
    submit("sandbox", "state", "--out", "states")
    assert texts(root_of(next(tmp_path.glob("states/*107*"))), "RptExctnDt") == ["2026-03-09"]
