"""A table that lies in the inbox while a newer one is recorded does not overwrite that one."""

import os
import time
from datetime import UTC, datetime, timedelta
from pathlib import Path

import pytest

from submit.delivery import send
from submit.files.birth import born_at
from tests.book.rows import forward
from tests.intake.firm import modi, newt, valu
from tests.support.repository import write_table

pytestmark = pytest.mark.usefixtures("next_day")


def leave(rows, place="inbox/early.csv"):
    Path(place).parent.mkdir(parents=True, exist_ok=True)
    write_table(place, rows)


def daemon(firm):
    firm.run("daemon", "--once")
    return firm.news()


@pytest.mark.parametrize("place", ["inbox/early.csv", "inbox/taking/early.csv", "inbox/urgent.csv"])
def test_a_row_that_would_undo_the_table_that_passed_it_is_held(firm, place):
    firm.send([newt()])
    leave([modi(200), valu(5), newt("B")], place)
    assert firm.send([modi(300)], name="urgent.csv") == ["MODI 300"]
    assert (daemon(firm), firm.held()) == (["VALU 5", "NEWT"], 1)
    assert firm.give(firm.failed(), "--waive", "SUBMIT-OVERTAKEN") == ["MODI 200"]


@pytest.mark.parametrize(
    ("rows", "goes"),
    [
        ([forward("MODI", "A", 3, "2.55=200")], ["MODI 200"]),
        ([modi(200, "1.1=2026-03-02T18:00:00Z")], ["MODI 200"]),
    ],
    ids=["a later day", "a later time"],
)
def test_a_row_that_shows_itself_to_be_the_later_one_goes(firm, rows, goes):
    firm.send([newt()])
    leave(rows)
    firm.send([modi(300, "1.1=2026-03-02T17:00:00Z")], name="urgent.csv")
    assert (daemon(firm), firm.held()) == (goes, 0)


def test_the_next_table_of_that_name_was_passed_by_nobody(firm):
    firm.send([newt()])
    leave([valu(5)])
    firm.send([modi(300)], name="urgent.csv")
    daemon(firm)
    leave([modi(400)])
    assert (daemon(firm), firm.held()) == (["MODI 400"], 0)


def test_a_table_that_failed_and_comes_back_mended_is_still_the_older_one(firm):
    firm.send([newt()])
    Path("inbox").mkdir(exist_ok=True)
    Path("inbox/early.csv").write_bytes(b"\xff\xfe\xfd not a table")
    daemon(firm)
    assert firm.drop([modi(300)]) == ["MODI 300"]
    leave([modi(200)])
    assert (daemon(firm), firm.held()) == ([], 1)


def test_a_file_that_no_daemon_takes_in_is_an_alarm(submit, firm):
    leave([newt()])
    assert submit("status", "--check").status == 0
    later = submit("status", "--check", "--as-of", (datetime.now(UTC) + timedelta(hours=3)).isoformat())
    assert (later.status, "such as early.csv" in " ".join(later.out.split())) == (1, True)


def test_a_table_that_is_sent_after_one_that_was_saved_later_does_not_undo_it(firm):
    firm.send([newt()])
    early = write_table("early.csv", [modi(200), newt("B")])
    os.utime(early, (0, time.time() - 60))
    assert firm.send([modi(300)], name="urgent.csv") == ["MODI 300"]
    assert (firm.give(early), firm.held()) == (["NEWT"], 1)


def test_a_table_that_is_sent_again_after_a_restore_does_not_undo_an_imported_report(firm):
    firm.send([newt()])
    firm.run("build", write_table("later.csv", [modi(300)]), "--out", "theirs")
    early = write_table("early.csv", [modi(200)])
    assert firm.run("import", "theirs") == 0
    assert (firm.give(early), firm.held()) == ([], 1)
    assert firm.send([modi(350)], name="new.csv") == ["MODI 350"]


def test_a_table_that_only_says_again_what_stands_is_not_undone_by_the_one_it_passed(firm):
    firm.send([newt(), modi(200), valu(5)])
    leave([modi(900), valu(9)])
    os.utime("inbox/early.csv", (0, time.time() - 60))
    assert firm.send([modi(200), valu(5)], name="urgent.csv") == []
    assert (daemon(firm), firm.held()) == ([], 2)


def test_an_older_table_that_has_the_urgent_value_too_does_not_go_on_from_it(firm):
    firm.send([newt()])
    leave([modi(300), modi(900)])
    firm.send([modi(300)], name="urgent.csv")
    assert (daemon(firm), firm.held()) == ([], 1)


def test_an_older_tables_events_leave_in_order_ahead_of_a_newer_one_that_is_still_queued(firm, sshd):
    firm.send([newt("B"), valu(1, name="B")])
    leave([newt(), modi(900)])
    sshd.stop()
    firm.expects_an_outage = True
    firm.send([modi(300)], name="urgent.csv")
    sshd.start()
    assert daemon(firm) == ["NEWT", "MODI 900", "MODI 300"]


@pytest.mark.parametrize("killed", [False, True])
def test_a_file_that_was_begun_first_is_the_older_one_however_late_it_is_finished(firm, killed):
    firm.send([newt()])
    leave([modi(200)], "inbox/export.csv")
    with Path("inbox/export.csv").open("a"):
        leave([modi(300)], "inbox/fix.csv")
        assert daemon(firm) == []
        os.utime("inbox/export.csv", (time.time(),) * 2)
    if killed:
        Path("inbox/taking").mkdir(exist_ok=True)
        Path("inbox/export.csv").rename("inbox/taking/export.csv")
    assert daemon(firm) == ["MODI 200", "MODI 300"]


def test_a_file_that_was_begun_first_is_the_older_one_although_no_daemon_saw_that(firm):
    firm.send([newt()])
    leave([modi(200)], "inbox/export.csv")
    time.sleep(0.02)  # files' times go by the kernel's tick
    leave([modi(300)], "inbox/a-fix.csv")
    time.sleep(0.02)
    leave([modi(200), valu(5)], "inbox/export.csv")
    if born_at(Path("inbox/export.csv")) is None:
        pytest.skip("the file system has no creation times")
    assert [one for one in daemon(firm) if "MODI" in one] == ["MODI 200", "MODI 300"]


def test_a_file_that_comes_to_the_inbox_while_a_table_is_being_read_is_the_later_one(firm, monkeypatch):
    def drop_and_record(*arguments, real=send.record):
        time.sleep(0.02)  # files' times go by the kernel's tick
        leave([modi(300)], "inbox/later.csv")
        return real(*arguments)

    firm.send([newt()])
    monkeypatch.setattr(send, "record", drop_and_record)
    assert firm.send([modi(200)], name="large.csv") == ["MODI 200"]
    assert (daemon(firm), firm.held()) == (["MODI 300"], 0)


@pytest.mark.parametrize("place", ["inbox/export.csv", "inbox/taking/export.csv"])
def test_an_event_waits_for_the_earlier_inbox_file_that_may_have_its_newt(firm, place):
    leave([newt(), modi(200)], place)
    assert firm.send([modi(300), newt("B"), valu(5, name="B")], name="urgent.csv") == ["NEWT", "VALU 5"]
    assert "export.csv" in firm.outcome.out + firm.outcome.err
    assert (daemon(firm), firm.held()) == (["NEWT", "MODI 200", "MODI 300"], 0)


def test_an_event_of_another_systems_trade_goes_once_the_inbox_has_no_newt_for_it(firm):
    leave([newt("B")])
    assert firm.send([modi(300)], name="urgent.csv") == []
    assert (sorted(daemon(firm)), firm.held()) == (["MODI 300", "NEWT"], 0)


@pytest.mark.parametrize("renamed", [False, True])
def test_an_export_that_was_being_written_while_a_later_event_went_does_not_undo_it(firm, renamed):
    firm.send([newt()])
    begun = Path(write_table("export.tmp.csv" if renamed else "export.csv", [modi(200)]))
    if born_at(begun) is None:
        pytest.skip("the file system has no creation times")
    time.sleep(0.02)  # files' times go by the kernel's tick
    assert firm.send([modi(300)], name="urgent.csv") == ["MODI 300"]
    write_table(begun, [modi(200), newt("B")])
    assert (firm.give(begun.rename("export.csv")), firm.held()) == (["NEWT"], 1)


def test_a_change_back_with_the_very_bytes_of_an_earlier_table_is_not_undone_by_the_one_it_passed(firm):
    firm.send([newt()])
    firm.send([modi(300)], name="morning.csv")
    leave([modi(200)])
    time.sleep(0.02)  # files' times go by the kernel's tick
    assert firm.send([modi(300)], name="urgent.csv") == []
    assert (daemon(firm), firm.held()) == ([], 1)


@pytest.mark.parametrize("place", ["night.csv", "inbox/night.csv"])
def test_a_table_that_was_refused_is_still_the_older_one_when_it_comes_back_as_a_new_file(firm, place):
    firm.send([newt()])
    Path("night.csv").write_bytes(b"\xff\xfe\xfd not a table")
    assert firm.run("--file", "night.csv") == 2
    time.sleep(0.02)  # files' times go by the kernel's tick
    assert firm.send([modi(300)], name="urgent.csv") == ["MODI 300"]
    Path("night.csv").unlink()
    leave([modi(200), newt("B")], place)
    assert (daemon(firm) if "/" in place else firm.give(place), firm.held()) == (["NEWT"], 1)
    assert firm.send([modi(400)], name="night.csv") == ["MODI 400"]


def test_an_end_that_waited_for_the_inbox_follows_all_that_the_earlier_file_has(firm):
    leave([newt(), valu(5)])
    assert firm.send([forward("TERM", "A", 2)], name="urgent.csv") == []
    assert daemon(firm) == ["NEWT", "VALU 5", "TERM"]


def test_a_change_back_is_not_undone_by_an_older_table_that_is_given_afterwards(firm):
    firm.send([newt(), valu(5)], name="morning.csv")
    night = write_table("night.csv", [valu(6), newt("B")])
    time.sleep(0.02)  # files' times go by the kernel's tick
    assert firm.send([valu(5)], name="urgent.csv") == []
    assert (firm.give(night), firm.held()) == (["NEWT"], 1)


@pytest.mark.parametrize("order", [1, -1], ids=["in order", "reversed"])
def test_two_tables_that_were_refused_keep_their_order_however_they_come_back(firm, order):
    firm.send([newt()])
    tables = [("first.csv", modi(200)), ("second.csv", modi(300))]
    for name, _ in tables:
        Path(name).write_bytes(b"\xff\xfe\xfd not a table " + name.encode())
        firm.run("--file", name)
    for name, row in tables[::order]:
        time.sleep(0.02)  # files' times go by the kernel's tick
        leave([row], f"inbox/{name}")
    assert (daemon(firm), firm.held()) == (["MODI 200", "MODI 300"], 0)


@pytest.fixture
def interrupted(firm, monkeypatch):
    def interrupt(*_):
        raise KeyboardInterrupt

    def give(rows):
        night = Path(write_table("night.csv", rows))
        with monkeypatch.context() as patch:
            patch.setattr(send, "record", interrupt)
            assert firm.give(night) == []
        time.sleep(0.02)  # files' times go by the kernel's tick
        return night

    return give


def tells_of_a_run(submit):
    later = (datetime.now(UTC) + timedelta(hours=2)).isoformat()
    return "did not finish" in " ".join(submit("status", "--check", "--as-of", later).out.split())


@pytest.mark.parametrize("again", ["night.csv", "retry.csv"])
def test_a_table_whose_run_was_interrupted_is_an_alarm_and_keeps_its_age_as_a_copy(submit, firm, interrupted, again):
    firm.send([newt()])
    night = interrupted([modi(200), newt("B")])
    assert tells_of_a_run(submit)
    assert firm.send([modi(300)], name="urgent.csv") == ["MODI 300"]
    Path(again).write_bytes(night.read_bytes())
    assert (firm.give(again), firm.held(), tells_of_a_run(submit)) == (["NEWT"], 1, False)


@pytest.mark.parametrize(("rows", "is_told"), [([newt("B")], True), ([newt(), newt("B")], False)])
def test_an_interrupted_table_that_is_written_over_is_an_alarm_unless_it_has_grown(
    submit, firm, interrupted, rows, is_told
):
    interrupted([newt()])
    firm.send(rows, name="night.csv")
    assert tells_of_a_run(submit) == is_told
    for note in Path("inbox/failed").glob("*"):
        note.unlink()
    assert not tells_of_a_run(submit)


def test_an_event_waits_for_the_interrupted_table_that_may_have_its_newt(firm, interrupted):
    night = interrupted([newt(), modi(200)])
    assert firm.send([modi(300)], name="urgent.csv") == []
    assert (firm.give(night), firm.held()) == (["NEWT", "MODI 200", "MODI 300"], 0)
