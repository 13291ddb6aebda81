"""On PostgreSQL, work on one party goes on while another party's file is coming in."""

import re

import pytest

from submit import Client
from submit.book.open_book import export_book
from submit.intake import subjects
from submit.ledger.states import State
from submit.ledger.store import open_ledger
from submit.ledger.transitions import move
from tests.intake.desk import BAD, FRIDAY, NOT_SAMPLES, Desk, event, reports_in, summary, table, valuation
from tests.intake.test_turns import GOES, Colleague, shrink, take_large
from tests.support import replies

THEIRS = {key: NOT_SAMPLES[key] for key in ("1.2", "1.3", "1.4")}


@pytest.fixture
def desk(postgresql_url, tmp_path, monkeypatch):
    shrink(monkeypatch.setattr)
    with open_ledger(postgresql_url, config=tmp_path / "submit.toml") as ledger:
        yield (opened := Desk(tmp_path, ledger, postgresql_url))
        opened.audit()


@pytest.fixture
def colleague(desk, tmp_path):
    yield (opened := Colleague(desk, tmp_path / "colleague"))
    opened.join()


def test_two_parties_files_are_recorded_at_once_even_on_a_new_ledger(desk, colleague):
    """Each row of theirs raises a doubt, as ours do, so both draw numbers of every kind."""
    rows = [event("NEWT", 7, THEIRS), valuation(9_000_000, 7, THEIRS), event("NEWT", 8, THEIRS | BAD)]
    theirs = table(colleague.desk.folder / "their large.csv", rows)
    ours = [event("NEWT", 1), valuation(9_000_000), event("NEWT", 2), valuation(9_000_000, 2)]
    take_large(desk, lambda: colleague.desk.take(path=theirs), reports=ours)
    assert summary(desk.send()) == ["NEWT 1", "VALU 1", "NEWT 7", "VALU 7", "NEWT 2", "VALU 2"]
    assert len(set(desk.rows("doubts", "trade_id"))) == 3
    assert ("environment", "test") in desk.rows("properties", "name", "value")


def test_ids_do_not_meet_those_given_by_a_writer_that_had_the_whole_ledger(desk, colleague, monkeypatch):
    desk.take(event("NEWT", 5))
    with monkeypatch.context() as patch:
        patch.setattr(subjects, "_MOST_PARTIES", 0)
        desk.take(event("NEWT", 6))
    take_large(desk, lambda: colleague.desk.take(event("NEWT", 7, THEIRS)))
    assert sorted(summary(desk.send())) == sorted([*GOES, "NEWT 5", "NEWT 6", "NEWT 7"])


def test_another_party_is_delivered_and_answered_meanwhile(desk, colleague, sshd):
    config, states = sshd.write_config(colleague.desk.folder, ledger=desk.url), []

    def send():
        with Client(config, as_of=FRIDAY) as client:
            assert client.submit(table(colleague.desk.folder / "day.csv", [event("NEWT", 7, THEIRS)])).ok
            [sent] = [one for content in sshd.delivered().values() for one in reports_in(content)]
            key = replies.Key(sent.uti, "NEWT", sent.timestamp, None, sent.event_date, THEIRS["1.4"], sent.get("1.9"))
            (sshd.replies / "I092.xml").write_bytes(replies.auth092(replies.accepted(key)))
            client.collect()
        states.extend(colleague.desk.states())

    take_large(desk, lambda: colleague.start(send).result(60))
    assert states == ["accepted"]


def test_a_delivery_passes_over_a_party_that_is_coming_in_and_then_waits_for_it(desk, colleague, sshd):
    config, early = sshd.write_config(colleague.desk.folder, ledger=desk.url), []
    desk.take(event("NEWT", 9), event("NEWT", 7, THEIRS))

    def deliver():
        with Client(config, as_of=FRIDAY, on_wait=lambda _: colleague.waits.set()) as client:
            assert client.deliver().ok

    def uploaded():
        return [summary(reports_in(content)) for _, content in sorted(sshd.delivered().items())]

    def interrupt():
        colleague.start(deliver)
        assert colleague.waits.wait(60)
        early.extend(uploaded())

    take_large(desk, interrupt)
    colleague.join()
    assert (early, uploaded()) == ([["NEWT 7"]], [["NEWT 7"], ["NEWT 9", *GOES]])


def test_a_verdict_on_a_party_that_is_coming_in_waits_for_it(desk, colleague):
    desk.take(event("NEWT", 9))
    desk.send()
    seen = []

    def reject(db):
        move(db, [1], State.REJECTED, FRIDAY)
        seen.append(len(colleague.desk.states()))

    def interrupt():
        colleague.start(colleague.desk.ledger.beside_intakes, reject)
        assert colleague.waits.wait(60)

    take_large(desk, interrupt)
    colleague.join()
    assert seen == [6]


def test_a_file_with_the_other_side_of_our_trades_is_not_recorded_at_the_same_time(desk, colleague):
    """Or neither side would be compared with the other."""
    desk.take(event("NEWT", 9))
    take_large(desk, lambda: colleague.knock(event("NEWT", 7, THEIRS | {"1.9": event("NEWT").get("1.4")})))
    assert summary(desk.send()) == ["NEWT 9", "NEWT 7", *GOES]


def test_a_book_that_is_exported_meanwhile_does_not_claim_to_know_what_is_coming_in(desk, colleague):
    desk.take(event("NEWT", 9))
    book = desk.folder / "book.csv"

    def export():
        colleague.desk.take(event("NEWT", 7, THEIRS))
        export_book(colleague.desk.ledger, book, None, FRIDAY.date(), None, None)

    take_large(desk, export, reports=[event("MODI", 9, {"2.36": "2002"}), event("NEWT", 1), event("NEWT", 2)])
    assert re.findall("after report ([0-9]+)", book.read_text()) == ["1", "4"]


def test_a_repair_that_changes_the_party_is_recorded_with_the_whole_ledger(desk):
    desk.take(event("NEWT", 1, {"1.4": "9845000EXAMPLEFIRM64"}))
    desk.take(event("NEWT", 1))
    assert desk.states() == ["replaced", "queued"]


def test_a_file_that_is_refused_whole_leaves_no_count(desk, sshd):
    with Client(sshd.write_config(desk.folder, ledger=desk.url), as_of=FRIDAY) as client:
        rows = table(desk.folder / "day.csv", [event("NEWT", 1), event("NEWT", 2, BAD)])
        assert client.submit(rows, all_or_nothing=True).refused
    assert (desk.rows("day_counts", "count"), desk.rows("norms", "kind")) == ([], [])
    # It has no place in line, and is only remembered by its name and its bytes.
    assert [number < 0 for number in desk.rows("line", "number")] == [True, True]
