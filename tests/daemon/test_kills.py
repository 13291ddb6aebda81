"""SIGKILL before every step from intake to the last commit. The repository then takes whatever bears a final name."""

import itertools
from collections import Counter

from tests.daemon.conftest import on_sqlite
from tests.daemon.nursery import KILLED
from tests.daemon.site import accept, reports_of, take_files
from tests.intake.desk import FRIDAY

ONCE = ["daemon", "--once", "--as-of", FRIDAY.isoformat()]
ONLY_READS = {"init", "opendir", "readdir", "stat", "read"}


def steps_worth_dying_at(steps):
    """Dying just after a request that only reads is the same as dying just before it."""
    return [n for n in range(1, len(steps) + 1) if n == 1 or steps[n - 2] not in ONLY_READS]


def test_a_plain_rerun_after_a_kill_at_any_step_sends_each_report_once(site, sshd, nursery, once, submit):
    trades = itertools.count(1)

    def start(die_at=None):
        trade = next(trades)
        site.drop(*(reports := [f"NEWT {trade}", f"VALU {trade}"]))
        return reports, nursery.start(site.folder, *ONCE, die_at=die_at)

    once()  # the very first run has steps of its own
    reports, undisturbed = start()
    assert (undisturbed.wait(), take_files(sshd)) == (0, reports)
    steps, doubts = undisturbed.steps(), []
    assert Counter(steps) >= Counter(move=2, commit=5, open=1, write=1, close=1, rename=1)

    for number in steps_worth_dying_at(steps):
        reports, victim = start(number)
        assert (victim.wait(), victim.steps()) == (KILLED, steps[:number])
        before = take_files(sshd)
        assert once().status == 0
        assert before + take_files(sshd) == reports, f"killed after {steps[: number - 1]}"
        assert (list(sshd.uploads.iterdir()), site.files_in("taking")) == ([], [])
        if site.states().get("in_doubt"):
            doubts.append(steps[number - 2])
            name = max(sshd.delivered())
            assert f"submit settle {name} --arrived" in submit("status", "--as-of", FRIDAY.isoformat()).out
            assert submit("settle", name, "--arrived").status == 0

    assert doubts == ["rename"]
    files = next(trades) - 1
    assert (site.states(), len(site.files_in("done"))) == ({"sent": 2 * files}, files)


@on_sqlite
def test_a_second_kill_just_after_a_cut_upload_is_removed_leaves_the_file_in_doubt(site, sshd, nursery, once, submit):
    """Nothing then shows whether the repository took it, so it waits for a person."""

    def steps_until(die_at):
        (process := nursery.start(site.folder, *ONCE, die_at=die_at)).wait()
        return process.steps()

    def cut_upload(trade):
        site.drop(f"NEWT {trade}")
        steps_until(len(steps) - steps[::-1].index("write"))

    once()
    site.drop("NEWT 1")
    steps = steps_until(None)
    cut_upload(2)
    mending = steps_until(None)
    cut_upload(3)
    steps_until(mending.index("commit", mending.index("remove")) + 1)
    once()
    assert (take_files(sshd), site.states()) == (["NEWT 1", "NEWT 2"], {"sent": 2, "in_doubt": 1})
    assert submit("status", "--check", "--as-of", FRIDAY.isoformat()).status == 1


@on_sqlite
def test_a_kill_while_collecting_loses_no_reply_even_where_replies_are_deleted(site, sshd, nursery, once):
    site.configure(delete_replies=True, max_reports=1)
    site.drop(*(f"NEWT {trade}" for trade in range(12)))
    assert once().status == 0
    files = iter(sshd.delivered().items())

    def start(die_at=None):
        name, content = next(files)
        accept(sshd, name, len(reports_of(content)))
        return nursery.start(site.folder, *ONCE, die_at=die_at)

    undisturbed = start()
    assert undisturbed.wait() == 0
    steps = undisturbed.steps()
    last = steps.index("remove") + 2
    for answered, number in enumerate(steps_worth_dying_at(steps[:last]), 2):
        assert start(number).wait() == KILLED
        assert once().status == 0
        assert (site.states()["accepted"], list(sshd.replies.iterdir())) == (answered, [])
