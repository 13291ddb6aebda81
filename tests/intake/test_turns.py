"""A large file gives way to a small one, unless that could change the order of a trade's events."""

import multiprocessing
import os
import signal
import threading
import time
from concurrent.futures import ThreadPoolExecutor

import pytest

from submit import Client
from submit.checking import sources
from submit.config import load_settings
from submit.intake import run, turns
from submit.intake.renaming import catch_up_with_renames
from submit.intake.run import StoppedError
from submit.iso20022.document import document
from submit.iso20022.encoding import encode
from submit.ledger.store import open_ledger
from submit.support.errors import UnreadableFileError
from tests.intake.desk import BAD, FRIDAY, Desk, event, margin, reports_in, summary, table, uti, valuation

BOOK = [event("NEWT", 1), event("NEWT", 2, BAD), valuation(5), event("NEWT", 3), valuation(5), event("NEWT", 4)]
GOES = ["NEWT 1", "VALU 1", "NEWT 3", "NEWT 4"]


def shrink(patch):
    """A table of a few rows is then large, and is recorded a row at a time."""
    patch(turns, "_is_large", lambda path: path.stem.endswith("large"))
    patch(turns, "_LULL", 0)
    patch(sources, "ROWS_IN_A_BATCH", 1)
    patch(run, "_BATCHES_AT_ONCE", 1)


@pytest.fixture(autouse=True)
def few_rows_are_large(monkeypatch):
    shrink(monkeypatch.setattr)


def until(condition):
    deadline = time.monotonic() + 60
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.01)


class Colleague:
    """Takes tables in from other threads, with connections of its own."""

    def __init__(self, desk, folder):
        self.waits, self._pool, self._jobs = threading.Event(), ThreadPoolExecutor(), []
        folder.mkdir()
        self.desk = Desk(folder, open_ledger(desk.url, patience=60, on_wait=lambda _: self.waits.set()), desk.url)

    def start(self, work, *arguments):
        self._jobs.append(job := self._pool.submit(work, *arguments))
        return job

    def knock(self, *reports):
        job = self.start(self.desk.take, *reports)
        until(lambda: self.desk.ledger.who_is_at(turns._URGENT_FILE))
        return job

    def queue_up(self, *reports):
        """Returns once the table has its place in line, and waits there."""
        self.waits.clear()
        self.start(self.desk.take, *reports)
        assert self.waits.wait(60)

    def join(self):
        self._pool.shutdown()
        self.desk.ledger.close()
        return [job.result() for job in self._jobs]


@pytest.fixture
def colleague(desk, tmp_path):
    yield (opened := Colleague(desk, tmp_path / "colleague"))
    opened.join()


def take_large(desk, *interruptions, reports=BOOK, path=None, **options):
    """Each attempt meets one of the `interruptions`, once it has recorded two rows."""
    left, recorded = list(interruptions), []

    def on_recorded(rows):
        recorded.extend(row.event.row for row in rows)
        if left and len(recorded) > 1 and recorded[-1] == recorded[1]:
            left.pop(0)()

    tally = desk.take(path=path or table(desk.folder / "large.csv", reports), on_recorded=on_recorded, **options)
    assert not left
    return tally


def test_a_new_trade_goes_first_and_the_large_file_comes_out_as_it_would_have(desk, colleague):
    counted = []
    tally = take_large(desk, *(lambda n=n: colleague.knock(event("NEWT", n)) for n in (8, 9)), on_rows=counted.append)
    assert summary(desk.send()) == ["NEWT 8", "NEWT 9", *GOES]
    assert (tally.rows, tally.held, tally.duplicates.total(), sum(counted)) == (6, 1, 1, 6)
    errors = [(one.row, one.code) for one in desk.findings if one.blocks]
    assert errors
    assert len(errors) == len(set(errors))


def as_xml(folder, reports):
    """Unlike a table, it is not skimmed for its trades."""
    path = folder / "large.xml"
    stamped = [one.changed({"1.1": FRIDAY}) for one in reports]
    path.write_bytes(document(reports[0].message, [one.xml for one in encode(stamped)]))
    return path


def test_a_row_is_not_judged_by_what_an_earlier_attempt_found(desk, colleague):
    rows = as_xml(desk.folder, [event("MODI", 8, {"2.36": "2002"}), event("NEWT", 8), event("NEWT", 1)])
    take_large(desk, lambda: colleague.knock(event("NEWT", 8)), path=rows)
    assert summary(desk.send()) == ["NEWT 8", "MODI 8", "NEWT 1"]
    assert desk.findings == []


@pytest.mark.parametrize("urgent", [event("MODI", 9, {"2.36": "2002"}), event("TERM", 9), valuation(7, 9)])
def test_any_event_of_a_trade_that_the_large_table_lacks_goes_first(desk, colleague, urgent):
    desk.take(event("NEWT", 9))
    take_large(desk, lambda: colleague.knock(urgent))
    assert summary(desk.send()) == ["NEWT 9", f"{urgent.action} 9", *GOES]


def test_only_a_new_trade_passes_a_file_whose_trades_are_not_known(desk, colleague):
    desk.take(event("NEWT", 9))

    def interrupt():
        colleague.queue_up(event("TERM", 9))
        colleague.knock(event("NEWT", 8))

    take_large(desk, interrupt, path=as_xml(desk.folder, [event("NEWT", 1), event("NEWT", 2), valuation(5, 9)]))
    colleague.join()
    assert summary(desk.send()) == ["NEWT 9", "NEWT 8", "NEWT 1", "NEWT 2", "VALU 9", "TERM 9"]


def test_a_trade_is_found_in_the_large_table_however_it_was_typed(desk, colleague):
    desk.take(event("NEWT", 9))
    path = table(desk.folder / "large.csv", [*BOOK, valuation(5, 9)])
    path.write_text(path.read_text().replace(uti(9), f" {uti(9)}\N{NO-BREAK SPACE}"))
    take_large(desk, lambda: colleague.queue_up(valuation(6, 9)), path=path)
    colleague.join()
    assert [one.get("2.21") for one in desk.send() if one.uti == uti(9)] == [None, 5, 6]


def test_files_that_wait_are_recorded_in_the_order_in_which_they_came(desk, colleague, tmp_path):
    """The last has nothing in common with the large file, but it has with one that waits."""
    others = [colleague, *(Colleague(desk, tmp_path / name) for name in "bc")]
    tables = [[valuation(6)], [valuation(7), event("NEWT", 9)], [valuation(8, 9)]]
    take_large(desk, lambda: [one.queue_up(*rows) for one, rows in zip(others, tables, strict=True)])
    for one in others:
        one.join()
    sent = desk.send()
    assert summary(sent) == [*GOES, "VALU 1", "VALU 1", "NEWT 9", "VALU 9"]
    assert [one.get("2.21") for one in sent if one.action == "VALU"] == [5, 6, 7, 8]


def test_nobody_sees_or_sends_a_part_of_a_file_that_stands_aside(desk, colleague):
    seen = []

    def look():
        with colleague.desk.ledger.exclusively(turns._URGENT_FILE):
            seen.extend([colleague.desk.send(), colleague.desk.states(), colleague.desk.rows("sources", "name")])

    def interrupt():
        colleague.start(look)
        until(lambda: colleague.desk.ledger.who_is_at(turns._URGENT_FILE))

    take_large(desk, interrupt)
    assert (seen, summary(desk.send())) == ([[], [], []], GOES)


@pytest.mark.parametrize(
    "later",
    [[valuation(6)], [event("NEWT", 7), valuation(6)]],
    ids=["a later event", "one behind a new trade"],
)
def test_other_files_stay_behind_it_even_while_it_gives_way(desk, colleague, later):
    def interrupt():
        colleague.queue_up(*later)
        colleague.knock(event("NEWT", 9))

    take_large(desk, interrupt)
    colleague.join()
    sent = desk.send()
    assert summary(sent) == ["NEWT 9", *GOES, *summary(later)]
    assert [one.cells()["2.21"] for one in sent if one.action == "VALU"] == ["5", "6"]


@pytest.mark.parametrize(
    "row", [event("NEWT", 9, BAD), margin({"3.8": "false", "3.10": uti(4)})], ids=["a faulty row", "a margin report"]
)
def test_a_row_that_may_depend_on_any_trade_waits_its_turn(desk, colleague, row):
    take_large(desk, lambda: colleague.queue_up(row))
    colleague.join()
    assert desk.rows("sources", "name") == ["large.csv", "1.csv"]


def test_it_gives_way_only_so_often(desk, colleague, monkeypatch):
    monkeypatch.setattr(turns, "_MOST_TIMES", 1)
    take_large(desk, *(lambda n=n: colleague.knock(event("NEWT", n)) for n in (8, 9)))
    colleague.join()
    assert summary(desk.send()) == ["NEWT 8", *GOES, "NEWT 9"]


def test_a_file_that_changes_while_it_stands_aside_is_refused(desk, colleague):
    def interrupt():
        colleague.knock(event("NEWT", 9))
        with (desk.folder / "large.csv").open("a") as file:
            file.write("\n")

    with pytest.raises(UnreadableFileError, match="changed while it was being read"):
        take_large(desk, interrupt)
    assert summary(desk.send()) == ["NEWT 9"]


def test_it_can_be_stopped_while_it_is_recorded_again(desk, colleague):
    stopping = threading.Event()
    with pytest.raises(StoppedError):
        take_large(desk, lambda: colleague.knock(event("NEWT", 9)), stopping.set, stop=stopping.is_set)
    assert summary(desk.send()) == ["NEWT 9"]


def test_the_urgent_report_is_uploaded_before_the_large_file_is_recorded(desk, colleague, sshd):
    config = sshd.write_config(colleague.desk.folder, ledger=desk.url)
    catch_up_with_renames(desk.ledger, load_settings(config))  # as sending the large file would have
    uploaded = []

    def send():
        with Client(config, as_of=FRIDAY) as client:
            assert client.submit(table(colleague.desk.folder / "urgent.csv", [event("NEWT", 9)])).ok

    def interrupt():
        colleague.start(send)
        until(lambda: colleague.desk.ledger.who_is_at(turns._URGENT_FILE))

    take_large(desk, interrupt, lambda: uploaded.extend(sshd.delivered().values()))
    assert [summary(reports_in(content)) for content in uploaded] == [["NEWT 9"]]


def take_and_die(folder, url, step):
    def die(*_):
        os.kill(os.getpid(), signal.SIGKILL)

    shrink(setattr)
    desk = Desk(folder, open_ledger(url), url)
    colleague = Colleague(desk, folder / "colleague")
    urgent = []

    def interrupt():
        urgent.append(colleague.knock(event("NEWT", 9)))
        if step == "standing aside":
            turns._File.stand_aside = lambda _: die(urgent[0].result())

    take_large(desk, die if step == "the first attempt" else interrupt, die)


@pytest.mark.parametrize("step", ["the first attempt", "standing aside", "the second attempt"])
def test_a_kill_leaves_nothing_of_the_file_and_nobody_waiting(desk, step):
    child = multiprocessing.get_context("spawn").Process(target=take_and_die, args=(desk.folder, desk.url, step))
    child.start()
    child.join()
    assert child.exitcode == -signal.SIGKILL
    assert summary(desk.send()) == ([] if step == "the first attempt" else ["NEWT 9"])
    take_large(desk)
    assert summary(desk.send()) == GOES


def test_the_ledger_is_free_while_a_file_that_gave_way_is_surveyed_again(desk, colleague, monkeypatch):
    writers, open_table = [], sources.open_table

    def watched(member, *arguments):
        if member.name.endswith("large.csv"):
            writers.append(colleague.desk.ledger.writer())
        return open_table(member, *arguments)

    monkeypatch.setattr(sources, "open_table", watched)
    take_large(desk, lambda: colleague.knock(event("NEWT", 8)))
    assert [bool(writer) for writer in writers] == [False, False]
