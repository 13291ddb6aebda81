"""An urgent file and a round that is due get past a large file, and nothing else does."""

import os
import signal
from contextlib import contextmanager, nullcontext
from datetime import timedelta

import pytest

from submit import Client
from submit.daemon import urgent_rounds
from submit.daemon.arrivals import Arrivals
from submit.daemon.exchange import Exchange, Recheck
from submit.daemon.inbox import Inbox
from submit.daemon.shift import Shift
from submit.daemon.urgent_files import UrgentFiles
from submit.intake import turns
from submit.intake.subjects import Subjects
from submit.ledger.line import in_line
from tests.daemon.conftest import on_sqlite
from tests.daemon.nursery import until
from tests.daemon.site import arrived
from tests.daemon.test_service import DAEMON, EACH_SECOND
from tests.intake.desk import BANK, FIRM, FRIDAY

BOOK = [f"NEWT {trade}" for trade in range(100, 400)]


class Scene:
    def __init__(self, site, nursery, ledger):
        self.site, self.nursery, self.ledger, self._files = site, nursery, ledger, 0

    def drop(self, name, *reports):
        """Each is later than the one before. A column of notes makes a large one so."""
        draft = self.site.drop(*reports, name=".draft")
        if name.startswith("large"):
            header, *rows = draft.read_text().splitlines()
            note = "x" * (turns._LARGE // len(rows))
            draft.write_text("\n".join([f"{header},# note", *(f"{row},{note}" for row in rows), ""]))
        self._files += 1
        os.utime(draft, (self._files, self._files))
        return draft.rename(draft.with_name(name))

    def start(self):
        return self.nursery.start(self.site.folder, *DAEMON)

    def large_files_kept_waiting(self):
        """Behind a file in line that has every party and no trade, which only urgent ones pass."""
        return in_line(self.ledger, Subjects(parties=None).card())

    @contextmanager
    def until_way_is_asked_for(self):
        """The large file cannot be recorded any sooner."""
        with self.ledger.exclusively("writing"):
            yield
            until(lambda: self.ledger.who_is_at(turns._URGENT_FILE))


@pytest.fixture
def scene(site, nursery, ledger, once):
    site.configure(schedule=EACH_SECOND)
    once()  # a first run writes to the ledger before it opens any file
    return Scene(site, nursery, ledger)


def taken(daemon):
    return [one["file"] for one in daemon.events("file_taken")]


def story(daemon):
    return [one["event"] for one in daemon.events() if one["event"] in ("file_taken", "file_delivered")]


def test_an_urgent_file_has_a_large_one_give_way(scene, sshd):
    with scene.until_way_is_asked_for():
        scene.drop("large.csv", *BOOK)
        daemon = scene.start()
        until(lambda: scene.site.files_in("taking"))
        scene.drop("urgent.csv", "NEWT 1")
    until(lambda: scene.site.states() == {"sent": len(BOOK) + 1})
    assert (arrived(sshd), daemon.events("job_failed")) == (["NEWT 1", *BOOK], [])


def test_a_large_file_gives_way_to_a_round_that_has_reports_to_send(scene, sshd, once):
    sshd.stop()
    scene.drop("earlier.csv", "NEWT 1")
    once()
    sshd.start()
    with scene.until_way_is_asked_for():
        scene.drop("large.csv", *BOOK)
        daemon = scene.start()
    until(lambda: len(story(daemon)) == 3)
    assert (story(daemon), arrived(sshd)) == (["file_delivered", "file_taken", "file_delivered"], ["NEWT 1", *BOOK])


def test_a_file_follows_every_earlier_one_that_has_one_of_its_trades(scene, sshd):
    files = {
        "large.csv": BOOK,
        "behind-the-large.csv": ["VALU 100", "NEWT 1"],
        "behind-the-small.csv": ["VALU 1"],
        "large-unopened.csv": [f"NEWT {trade}" for trade in range(400, 700)],
        "behind-the-unopened.csv": ["NEWT 2", "VALU 400"],
    }
    for name, reports in files.items():
        scene.drop(name, *reports)
    scene.drop("urgent.csv", "NEWT 3")
    scene.drop("urgent-too.csv", "VALU 3")
    with scene.large_files_kept_waiting():
        daemon = scene.start()
        until(lambda: len(arrived(sshd)) == 2)
    expected = ["NEWT 3", "VALU 3", *(report for reports in files.values() for report in reports)]
    until(lambda: scene.site.states() == {"sent": len(expected)})
    assert (taken(daemon), arrived(sshd)) == (["urgent.csv", "urgent-too.csv", *files], expected)


@on_sqlite
def test_a_file_with_the_large_ones_name_waits_and_overwrites_nothing(scene, sshd):
    with scene.large_files_kept_waiting():
        scene.drop("large.csv", *BOOK)
        daemon = scene.start()
        until(lambda: scene.site.files_in("taking"))
        scene.site.drop("NEWT 1", name="large.csv")
        scene.site.drop("NEWT 2", name="urgent.csv")
        until(lambda: taken(daemon))
    until(lambda: scene.site.states() == {"sent": len(BOOK) + 2})
    assert arrived(sshd) == ["NEWT 2", *BOOK, "NEWT 1"]


@on_sqlite
@pytest.mark.parametrize("number", [signal.SIGKILL, signal.SIGTERM])
def test_a_daemon_that_ends_after_a_file_has_passed_leaves_the_rest_in_order(scene, sshd, once, number):
    scene.drop("large.csv", *BOOK)
    scene.drop("behind.csv", "VALU 100")
    scene.drop("urgent.csv", "NEWT 1")
    with scene.large_files_kept_waiting():
        daemon = scene.start()
        until(lambda: daemon.events("file_delivered"))
        daemon.signal(number)
        until(lambda: daemon.has_ended() or daemon.events("stopping"))
    finished = ["large.csv"] if number == signal.SIGTERM else []
    assert (daemon.wait(), taken(daemon)) == (0 if finished else -number, ["urgent.csv", *finished])
    assert (once(at=FRIDAY.replace(hour=23)).status, arrived(sshd)) == (0, ["NEWT 1", *BOOK, "VALU 100"])
    assert scene.site.files_in("done") == ["behind.csv", "large.csv", "urgent.csv"]


@pytest.fixture
def look(scene):
    """One look at the inbox, behind a large file that has none of its trades. Returns the files that would pass."""

    def look_once():
        passed = []
        with Client(scene.site.settings, as_of=FRIDAY) as client:
            ready = (arrivals := Arrivals(scene.site.inbox, 0)).complete()
            urgent = UrgentFiles(Shift(client), arrivals, lambda path, _: passed.append(path))
            urgent._take_urgent(ready, Subjects(is_large=True))
        return [path.name for path in passed]

    return look_once


@on_sqlite
def test_nothing_passes_a_file_that_cannot_be_read(scene, look):
    scene.drop("first.csv", "NEWT 1")
    (broken := scene.drop("broken.csv", "NEWT 2")).write_bytes(b"\xff\xfe\xfd not a table")
    scene.site.drop("NEWT 3", name="last.csv")
    assert look() == ["first.csv"]
    broken.unlink()
    assert look() == ["first.csv", "last.csv"]


@on_sqlite
def test_nothing_passes_rows_that_were_added_to_a_file_that_is_done(scene, look, once):
    scene.drop("slow.csv", "NEWT 1")
    once()
    scene.drop("urgent.csv", "VALU 1")
    assert look() == ["urgent.csv"]
    with next(scene.site.inbox.glob("done/*/slow.csv")).open("a") as file:
        file.write("more\n")
    assert look() == []


@pytest.mark.parametrize(("queued", "party"), [(False, FIRM), (True, FIRM), (True, BANK)])
def test_a_round_asks_for_way_once_and_only_if_its_reports_would_wait(scene, ledger, monkeypatch, queued, party):
    asked = []
    monkeypatch.setattr(urgent_rounds, "right_of_way", lambda *_, wait: nullcontext(asked.append(wait)))
    monkeypatch.setattr(urgent_rounds, "LONGEST_PAUSE", 0)
    with Client(scene.site.settings, as_of=FRIDAY + timedelta(minutes=1)) as client:
        shift = Shift(client)
        if queued:
            scene.drop("earlier.csv", "NEWT 1")
            Inbox(shift).take_once()
        exchange = Exchange(shift, scene.site.settings.destination("regis"), Recheck(shift))
        rounds = urgent_rounds.UrgentRounds(shift, {"regis": exchange})
        rounds.make_way()
        assert not asked
        with in_line(ledger, Subjects({party}, is_large=True).card()):
            rounds.make_way()
            rounds.make_way()
    assert len(asked) == (queued and (party == FIRM or bool(ledger.path)))
