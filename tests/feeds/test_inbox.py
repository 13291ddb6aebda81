"""The daemon takes snapshots from the inbox, and waits for their companions."""

import json
import shutil
from datetime import timedelta

import pytest

from tests.feeds.night import MON, PARTIES, TUE, WED, forward, morning_after, valued, write_table

MAPPING = """\
snapshot = "mill"
file_name = "deals_{day}.csv"
[files.margin]
name = "margin_{day}.csv"
"""
MARGIN = {"product": "csa", "party": "MILL", "counterparty": "ALDER", "portfolio": "CSA1", "collateralisation": "PRCL"}
MARGIN |= {"currency": "EUR", "variation_margin": "100", "haircut": "0"}


class Inbox:
    def __init__(self, folder, submit):
        self.folder, self.submit = folder / "inbox", submit

    def deals(self, day, *numbers):
        rows = [forward(number, portfolio="CSA1") for number in numbers]
        write_table(self.folder / f"deals_{day}.csv", valued(rows, day))

    def margin(self, day, amount="100"):
        write_table(
            self.folder / f"margin_{day}.csv", [MARGIN | {"valued_at": f"{day}T17:00:00Z", "variation_margin": amount}]
        )

    def round(self, day, minutes=0):
        """How many reports have been taken in, and the kinds of alarm about snapshots and the inbox."""
        as_of = "--as-of", (morning_after(day) + timedelta(minutes=minutes)).isoformat()
        self.submit("daemon", "--once", *as_of)
        status = json.loads(self.submit("status", "--json", *as_of).out)
        causes = [one["cause"] for one in status["alarms"] if one["kind"] in ("snapshot", "question", "inbox")]
        return sum(status["reports"].values()), causes

    def names_in(self, place):
        return sorted(path.name for path in (self.folder / place).rglob("*.csv"))


@pytest.fixture
def inbox(submit, sandbox, tmp_path):
    (tmp_path / "parties.csv").write_text(PARTIES)
    (tmp_path / "mill.toml").write_text(MAPPING)
    sandbox(more='[parties]\nfile = "parties.csv"\n[inbox]\nsettle = 0\n[inbox.mappings]\n"deals_*" = "mill.toml"\n')
    return Inbox(tmp_path, submit)


def test_an_export_waits_for_its_companion_and_keeps_no_other_file_waiting(inbox):
    inbox.deals(MON, 1, 2)
    write_table(inbox.folder / "other.csv", [forward(9)])
    assert inbox.round(MON) == (1, [])
    inbox.margin(MON)
    assert inbox.round(MON, 10) == (4, [])
    assert (inbox.names_in("done"), inbox.names_in("waiting")) == ([f"deals_{MON}.csv", "other.csv"], [])
    inbox.margin(TUE)
    inbox.deals(TUE, 1)
    reports, [question] = inbox.round(TUE)
    assert (reports, question.startswith("Deal 2 has a question, `gone`")) == (6, True)
    assert f"no snapshot of {WED}" in inbox.round(WED)[1][-1]


def test_after_an_hour_the_deals_go_without_it_and_it_follows_when_it_comes(inbox):
    inbox.deals(MON, 1, 2)
    assert inbox.round(MON) == (0, [])
    reports, [alarm] = inbox.round(MON, 60)
    assert (reports, f"without margin_{MON}.csv" in alarm) == (2, True)
    inbox.deals(TUE, 1, 2)
    inbox.margin(TUE)
    assert inbox.round(TUE) == (5, [alarm])
    inbox.margin(MON)
    assert (inbox.round(TUE, 5), inbox.names_in("incomplete")) == ((6, []), [])


def test_an_empty_export_is_put_aside_with_an_alarm(inbox):
    for day, numbers in ((MON, [1]), (TUE, [])):
        inbox.margin(day)
        inbox.deals(day, *numbers)
        reports, alarms = inbox.round(day)
    assert (reports, inbox.names_in("failed")) == (2, [f"deals_{TUE}.csv"])
    assert "lists no deals" in alarms[0]


def test_a_mended_companion_has_its_snapshot_taken_again(inbox):
    inbox.deals(MON, 1)
    inbox.margin(MON)
    assert inbox.round(MON) == (2, [])
    for minutes, amount, reports in ((5, "100", 2), (10, "900", 3), (15, "950", 4)):
        inbox.margin(MON, amount)
        assert inbox.round(MON, minutes) == (reports, [])
    shutil.rmtree(inbox.folder / "done")
    inbox.margin(MON, "990")
    reports, [alarm] = inbox.round(MON, 20)
    assert (reports, "Drop its export in the inbox again" in alarm) == (4, True)
