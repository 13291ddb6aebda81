import json
import os
from datetime import timedelta
from pathlib import Path

import pytest

from submit.client import rounds
from submit.daemon.arrivals import Arrivals
from tests.daemon.conftest import on_sqlite
from tests.daemon.nursery import events_in
from tests.daemon.site import arrived
from tests.intake.desk import BAD, FRIDAY, event, valuation

pytestmark = on_sqlite


def alarms(submit):
    return json.loads(submit("status", "--json", "--as-of", FRIDAY.isoformat()).out)["alarms"]


def test_a_file_is_complete_once_it_has_kept_still_whatever_its_times_say(tmp_path, ledger_url):
    (folder := tmp_path / "inbox").mkdir()
    arrivals, day = Arrivals(folder, 2, iter([0, 1.9, 3, 4.9, 5]).__next__), folder / "day.csv"
    day.write_text("half")
    os.utime(day, (0, 0))
    assert arrivals.complete() == arrivals.complete() == []
    day.write_text("half, and the rest")
    os.utime(day, (0, 0))
    assert arrivals.complete() == arrivals.complete() == []
    assert arrivals.complete() == [day]


def test_one_round_takes_a_file_that_was_finished_a_moment_ago(site, sshd, once):
    site.configure(settle=0.2)
    content = site.drop("NEWT 1", name="day.csv").read_bytes()
    assert (once().status, arrived(sshd)) == (0, ["NEWT 1"])
    assert (site.inbox / "done/2026-03-06/day.csv").read_bytes() == content


def test_a_file_that_is_open_for_writing_or_has_a_temporary_name_is_left_alone(site, sshd, once):
    names = [".day.csv.Xa1", "day.csv", "day.csv.filepart", "day.tmp", "~$day.xlsx"]
    for trade, name in enumerate(names):
        site.drop(f"NEWT {trade}", name=name)
    with (site.inbox / "day.csv").open("a"):
        outcome = once()
    assert (outcome.status, site.files_in(""), arrived(sshd)) == (0, names, [])
    assert events_in(outcome.err)[0]["event"] == "still_being_written"
    with (site.inbox / "day.csv").open():
        once()
    assert arrived(sshd) == ["NEWT 1"]


def test_files_are_taken_in_the_order_in_which_they_were_written(site, sshd, once):
    os.utime(site.drop("NEWT 1", name="trades.csv"), (1, 1))
    site.drop("VALU 1", name="prices.csv")
    assert (once().status, arrived(sshd)) == (0, ["NEWT 1", "VALU 1"])


def test_the_message_can_be_named_for_files_that_do_not_tell(site, once):
    (site.inbox / "day.csv").write_text("1.2,2.1\nA,B\n")
    assert (once("--message", "emir").status, site.files_in("")) == (2, ["day.csv"])
    assert (once("--message", "emir-trade").status, site.files_in("done")) == (1, ["day.csv"])


def test_no_file_is_overwritten_and_the_same_bytes_add_nothing(site, sshd, once):
    for report in ("NEWT 1", "NEWT 1", "NEWT 2"):
        site.drop(report, name="day.csv")
        assert once().status == 0
    assert (site.files_in("done"), arrived(sshd)) == (["day.csv"] * 3, ["NEWT 1", "NEWT 2"])


def test_bad_files_hold_up_nothing_and_are_alarms_until_a_person_moves_them(site, sshd, once, submit):
    (site.inbox / "cut.xml").write_text("<Document><Rpt>")
    (site.inbox / os.fsdecode(b"caf\xe9.csv")).touch()
    (site.inbox / "link.csv").symlink_to("nowhere")
    os.mkfifo(site.inbox / "pipe.csv")
    site.drop("NEWT 1", name="z.csv")
    assert (once().status, arrived(sshd)) == (2, ["NEWT 1"])
    assert once().status == 0
    assert [alarm["kind"] for alarm in alarms(submit)] == ["inbox"] * 4
    for path in list(site.inbox.glob("failed/*/*")):
        path.unlink()
    once()
    assert alarms(submit) == []


def test_a_fault_of_ours_in_one_file_does_not_stop_the_next(site, sshd, once, monkeypatch):
    def take_in(settings, ledger, intake, passing, real=rounds.take_in):
        return {}["missing"] if intake.source.name == "a.csv" else real(settings, ledger, intake, passing)

    monkeypatch.setattr(rounds, "take_in", take_in)
    site.drop("NEWT 1", name="a.csv")
    site.drop("NEWT 2", name="b.csv")
    outcome = once()
    assert (outcome.status, arrived(sshd), site.files_in("failed")) == (2, ["NEWT 2"], ["a.csv"])
    assert "KeyError" in events_in(outcome.err)[0]["exception"]


def test_a_file_that_replaces_the_one_being_read_is_not_put_aside_unread(site, sshd, once, monkeypatch):
    def take_in(*arguments, real=rounds.take_in):
        site.drop("NEWT 2", name="day.csv")
        monkeypatch.setattr(rounds, "take_in", real)
        return real(*arguments)

    site.drop("NEWT 1", name="day.csv")
    monkeypatch.setattr(rounds, "take_in", take_in)
    assert ([once().status, once().status], arrived(sshd)) == ([0, 0], ["NEWT 1", "NEWT 2"])


def test_an_inbox_that_cannot_be_used_is_an_alarm_until_it_can(site, once, submit):
    site.inbox.rmdir()
    site.inbox.touch()
    assert (once().status, [alarm["kind"] for alarm in alarms(submit)]) == (2, ["inbox"])
    site.inbox.unlink()
    assert (once().status, alarms(submit)) == (0, [])


def test_a_files_name_chooses_its_mapping(site, sshd, once):
    site.configure(more='mappings = { "fx_*.csv" = "fx.toml" }')
    Path("fx.toml").write_text('[columns]\n"Deal" = "2.1"\n')
    for trade, name in enumerate(["fx_day.csv", "other.csv"]):
        path = site.drop(f"NEWT {trade}", name=name)
        path.write_text(path.read_text().replace("2.1 UTI", "Deal"))
    once()
    assert arrived(sshd) == ["NEWT 0"]


def test_a_bad_row_gives_status_1_and_the_good_ones_go(site, sshd, once):
    site.drop(event("NEWT", 1, BAD), "NEWT 2")
    outcome = once()
    assert (outcome.status, outcome.out, arrived(sshd)) == (1, "", ["NEWT 2"])
    taken = events_in(outcome.err)[0]
    assert (taken["level"], taken["rows"], taken["queued"], taken["held"]) == ("warning", 2, 1, 1)


def test_a_valuation_stamped_2359_that_arrives_at_2100_goes_in_a_later_round(site, sshd, once):
    site.drop("NEWT 1", valuation(5, 1, {"2.23": "2026-03-06T23:59:00Z"}))
    once()
    assert arrived(sshd) == ["NEWT 1"]
    assert (once(at=FRIDAY + timedelta(hours=3)).status, arrived(sshd)) == (0, ["NEWT 1", "VALU 1"])


@pytest.mark.parametrize("options", [["--as-of", "2026-03-06"], ["--no-rules"], ["--waive", "EMIR-VR-2044-02"]])
@pytest.mark.parametrize("mode", [[], ["--once"]])
def test_production_is_refused_a_false_clock_no_rules_or_a_waiver_without_a_reason(site, sshd, submit, options, mode):
    site.configure(environment="production")
    site.drop("NEWT 1", name="day.csv")
    outcome = submit("daemon", *mode, *options)
    assert (outcome.status, "production" in outcome.err) == (2, True)
    assert (sshd.connections, (site.inbox / "day.csv").exists()) == (0, True)
