import gzip
import json
import sqlite3
import subprocess
import sys
from contextlib import closing

import pytest

from submit.catalogue import MESSAGE_NAMES
from submit.ledger.store import open_ledger
from submit.ledger.transitions import totals
from tests.intake.desk import BAD, NOT_SAMPLES, event, reports_in, summary, table
from tests.support.documents import messages_beside
from tests.support.openssh import write_config
from tests.support.replies import advice, auth031, auth092, enveloped

AS_OF = ("--as-of", "2026-03-06T21:00:00Z")


@pytest.fixture
def day(tmp_path, sshd):
    sshd.write_config(tmp_path, attempts=1)
    return table(tmp_path / "day.csv", [event("NEWT", 1), event("NEWT", 2)])


def counts(folder):
    with open_ledger(f"sqlite:///{folder}/ledger.db") as ledger, ledger.reading() as db:
        return {state: number for state, number in totals(db).items() if number}


def arrived(sshd):
    return [summary(reports_in(content)) for content in sshd.delivered().values()]


@pytest.mark.parametrize("message", MESSAGE_NAMES)
def test_a_sample_arrives_and_is_known_again_as_our_file_and_as_anybodys_xml(submit, sshd, day, tmp_path, message):
    sshd.write_config(tmp_path, messages=messages_beside(message))
    submit("sample", "--message", message, "--rows", 25, "--out", "sample.csv", *AS_OF)
    assert submit("--file", "sample.csv", *AS_OF).status == 0
    [content] = sshd.delivered().values()
    assert len(reports_in(content)) == 25
    for copy in (content, content + b"\n"):
        (tmp_path / "copy.xml").write_bytes(copy)
        outcome = submit("--file", "copy.xml", *AS_OF, *["--message", message] * message.startswith("uk"))
        assert (outcome.status, "25 duplicates, already sent" in outcome.out) == (0, True)
    assert len(sshd.delivered()) == 1


def test_a_dry_run_names_the_file_that_the_real_run_then_sends(submit, sshd, day, tmp_path):
    rehearsal = submit("--file", day, "--dry-run", *AS_OF)
    assert (rehearsal.status, sshd.connections, counts(tmp_path)) == (0, 0, {})
    submit("--file", day, *AS_OF)
    [(name, content)] = sshd.delivered().items()
    assert f"Would send {name} to regis: 2 emir-trade reports, {len(content):,} bytes" in rehearsal.out


def test_one_bad_row_stops_the_others_only_under_all_or_nothing(submit, sshd, day, tmp_path):
    table(day, [event("NEWT", 1), event("NEWT", 2, BAD)])
    assert submit("--file", day, "--all-or-nothing", *AS_OF).status == 1
    assert (arrived(sshd), counts(tmp_path)) == ([], {})
    outcome = submit("--file", day, *AS_OF)
    assert (outcome.status, "row 3" in outcome.out, arrived(sshd)) == (1, True, [["NEWT 1"]])


def test_after_a_failed_delivery_the_same_command_sends_what_stayed_queued(submit, sshd, day, tmp_path):
    sshd.stop()
    assert submit("--file", day, *AS_OF).status == 3
    assert counts(tmp_path) == {"rows_in": 2, "queued": 2}
    sshd.start()
    assert submit("--file", day, *AS_OF).status == 0
    assert arrived(sshd) == [["NEWT 1", "NEWT 2"]]


def test_a_dead_destination_does_not_hold_up_another(submit, sshd, day, tmp_path):
    dead = sshd.keys(upload_dir="absent", trades="listed")
    write_config(tmp_path, {"dead": dead, "live": sshd.keys(trades="otc")})
    table(day, [event("NEWT", 1, {"2.41": "XEUR"}), event("NEWT", 2)])
    outcome = submit("--file", day, "--no-rules", *AS_OF)
    assert (outcome.status, "absent" in outcome.err, arrived(sshd)) == (3, True, [["NEWT 2"]])


@pytest.mark.parametrize("options", [AS_OF, ("--no-rules",)])
def test_nothing_goes_to_production_under_a_false_clock_or_without_rules(submit, sshd, day, tmp_path, options):
    sshd.write_config(tmp_path, environment="production")
    table(day, [event("NEWT", 1, NOT_SAMPLES)])
    outcome = submit("--file", day, *options)
    assert (outcome.status, options[0] in outcome.err, sshd.connections, counts(tmp_path)) == (2, True, 0, {})


def test_a_file_in_doubt_is_shown_with_the_command_that_settles_it(submit, sshd, day, tmp_path):
    sshd.lose_rename_answer()
    outcome = submit("--file", day, *AS_OF)
    [name] = sshd.delivered()
    assert (outcome.status, f"submit settle {name} --arrived" in outcome.out) == (3, True)
    assert name in submit("--config", tmp_path / "submit.toml", "settle").out
    assert submit("settle", name).status == submit("settle", "other.xml", "--lost").status == 2
    assert submit("settle", name, "--arrived").status == 0
    assert counts(tmp_path) == {"rows_in": 2, "sent": 2}


def restore(folder, backup):
    for path in folder.glob("ledger.db*"):
        if path.is_file():
            path.unlink()
    (folder / "ledger.db").write_bytes(backup)


def back_up(folder):
    with closing(sqlite3.connect(folder / "ledger.db")) as live, closing(sqlite3.connect(folder / "copy")) as copy:
        live.backup(copy)
    return (folder / "copy").read_bytes()


def test_a_restored_ledger_sends_nothing_past_waiting_replies_and_leaves_them_to_feedback(submit, sshd, day, tmp_path):
    sshd.write_config(tmp_path, max_reports=1)
    submit("status")
    backup = back_up(tmp_path)
    submit("--file", day, *AS_OF)
    first, second = sshd.delivered()
    (sshd.replies / "a.xml").write_bytes(enveloped(auth092(more_accepted=1), first))
    (sshd.replies / "b.xml.gz").write_bytes(gzip.compress(auth092(more_accepted=1, files={second: "ACPT"})))
    restore(tmp_path, backup)
    later = ("--as-of", "2026-03-06T22:00:00Z")
    outcome = submit("--file", day, *later)
    assert (outcome.status, "answered 2 files" in outcome.err, len(sshd.delivered())) == (3, True, 2)
    told = submit("feedback", "--json")
    assert (told.status, [one["state"] for one in json.loads(told.out)["replies"]]) == (1, ["unknown_file"] * 2)
    assert "can resume" in submit("settle", *sshd.uploads.iterdir(), "--arrived").out


def test_a_file_that_was_only_built_at_the_backup_does_not_go_again_past_its_reply(submit, sshd, day, tmp_path):
    sshd.fill_disk()
    assert submit("--file", day, *AS_OF).status == 3
    backup = back_up(tmp_path)
    sshd.mend()
    sshd.sweep()
    submit("--file", day, *AS_OF)
    [name] = sshd.delivered()
    (sshd.replies / "a.xml").write_bytes(auth031(advice(name, "ACPT", counts={"ACPT": 2})))
    restore(tmp_path, backup)
    assert ("In doubt" in submit("--file", day, *AS_OF).out, len(sshd.delivered())) == (True, 1)
    assert (submit("feedback").status, counts(tmp_path)["accepted"]) == (0, 2)


def test_replies_that_show_no_restore_and_a_missing_reply_folder_do_not_stop_a_file(submit, sshd, day, tmp_path):
    submit("--file", day, *AS_OF)
    [name] = sshd.delivered()
    (sshd.replies / "a.xml").write_bytes(auth092(more_accepted=2, files={name: "ACPT", "OTHERS.xml": "ACPT"}))
    (sshd.replies / "b.xml").write_bytes(auth031(advice("RP1234_S030_20260306_120000_0007.xml", "RMDR")))
    (sshd.replies / "c.xml").write_bytes(b"<cut")
    assert submit("--file", table(day, [event("NEWT", 3)]), *AS_OF).status == 0
    assert len(json.loads(submit("feedback", "--json").out)["replies"]) == 3
    sshd.write_config(tmp_path, feedback_dir="absent")
    assert (submit("--file", table(day, [event("NEWT", 4)]), *AS_OF).status, len(sshd.delivered())) == (0, 3)


def test_a_reply_to_an_imported_file_that_is_named_like_ours_stops_nothing(submit, sshd, day, tmp_path):
    submit("build", table(tmp_path / "old.csv", [event("NEWT", 9)]), "--out", "old", *AS_OF)
    old = next((tmp_path / "old").iterdir()).rename(tmp_path / "RP1234_S030_20260306_120000_0007.xml")
    (sshd.replies / "a.xml").write_bytes(auth031(advice(old.name, "ACPT")))
    assert submit("import", old, *AS_OF).status == submit("--file", day, *AS_OF).status == 0
    assert (submit("feedback").status, submit("settle").out) == (0, "No file needs settling.\n")


def test_common_options_may_stand_on_either_side_of_the_command(submit, day):
    for arguments in (("--no-rules", *AS_OF, "status", "--json"), ("status", "--json", "--no-rules", *AS_OF)):
        assert json.loads(submit(*arguments).out)["as_of"].startswith("2026-03-06T21:00:00")
    assert submit("feedback", "--no-rules").status == 0
    assert submit("--waive", "SCHEMA", "check", day).status == 2


def test_a_held_cell_is_shown_with_its_field(submit, day):
    table(day, [event("NEWT")])
    day.write_text(day.read_text().replace("1650000", "lots"))
    assert submit("--file", day, *AS_OF).status == 1
    assert '2.55 Notional amount of leg 1: "lots" is not a number' in submit("rejected").out
    assert "holds 1 report." in submit("doctor").out


@pytest.mark.parametrize(
    ("arguments", "complaint"),
    [
        (["--file", "absent.csv"], "absent.csv cannot be read"),
        (["--file", "inbox"], "not an ordinary file"),
        (["--file", "day.csv", "--to", "dtcc"], 'no destination "dtcc"'),
        (["--file", "day.csv", "--file", "day.csv"], "once"),
        (["--file", "day.csv", "--waive", "SCHEMA"], "cannot be waived"),
        (["--dry-run", "settle"], "--dry-run stands before the command"),
    ],
)
def test_wrong_usage_is_explained(submit, day, arguments, complaint):
    outcome = submit(*arguments)
    assert (outcome.status, complaint in outcome.err) == (2, True)


def test_a_run_killed_at_the_rename_hands_its_locks_and_its_work_to_the_next(submit, sshd, day, tmp_path, ledger_url):
    sshd.write_config(tmp_path, ledger=ledger_url, max_reports=1)
    sshd.at("rename", lambda: process.kill(), when="after")
    process = subprocess.Popen([sys.executable, "-m", "submit", "--file", day, *AS_OF], cwd=tmp_path)
    assert process.wait() == -9
    assert submit("--file", day, *AS_OF).status == 0
    assert arrived(sshd) == [["NEWT 1"], ["NEWT 2"]]


def test_a_restored_ledger_does_not_use_the_name_of_a_file_that_it_has_imported(submit, sshd, day, tmp_path):
    sshd.write_config(tmp_path, file_name="{date}_{sequence}.xml")
    submit("status")
    backup = back_up(tmp_path)
    submit("--file", day, *AS_OF)
    restore(tmp_path, backup)
    submit("import", *sshd.uploads.iterdir(), *AS_OF)
    sshd.sweep()
    submit("--file", day, "--again", "--as-of", "2026-03-06T22:00:00Z")
    assert sorted(sshd.delivered()) == ["20260306_1.xml", "20260306_2.xml"]
