"""`submit feedback` and `submit replies`, with files brought by hand and fetched from OpenSSH."""

import gzip
import json
import os
import shutil

import pytest

from tests.support.replies import Desk, accepted, auth092, rejected, trade, write_config

ONE, TWO = trade(1), trade(2)


def test_the_corpus_reply_reads_as_one_accepted_and_two_rejected_on_an_empty_ledger(submit, shared, tmp_path):
    write_config(tmp_path)
    reply = shared / "corpus/it-energy-ai/esito-tr.xml"
    shown = submit("feedback", reply)
    assert shown.status == 1
    for words in ("1 accepted, 2 rejected", "VR-30-001", "VR-30-114", "VR-30-207", "1 reply needs a person"):
        assert words in shown.out
    said = json.loads(submit("feedback", reply, "--json").out)
    assert (said["accepted"], said["rejected"], said["unmatched"], said["open_replies"]) == (1, 2, 3, 1)
    codes = [[reason["code"] for reason in end["reasons"]] for end in said["replies"][0]["loose_ends"]]
    assert codes == [[], ["VR-30-001", "VR-30-114"], ["VR-30-207"]]


def test_feedback_says_which_reports_were_accepted_and_why_the_others_were_not(submit, desk, tmp_path):
    file = desk.send(ONE, TWO)
    text = "[red]<b>Too early\x9b2J"
    (tmp_path / "reply.xml").write_bytes(auth092(rejected(TWO, text=text), more_accepted=1))
    shown = submit("feedback", "reply.xml")
    assert shown.status == 1
    assert f"Accepted, 1 report:\n    NEWT {ONE.uti} (day.csv)\n" in shown.out
    assert f"Rejected, 1 report: EMIR-VR-2044-02 [red]<b>Too early\\x9b2J\n    NEWT {TWO.uti} (day.csv)\n" in shown.out
    [reply] = json.loads(submit("feedback", "reply.xml", "--json").out)["replies"]
    assert reply["repeat"]
    assert [
        (one["uti"], one["sent_in"], one["outcome"], one["counted"], one["reasons"]) for one in reply["reports"]
    ] == [
        (ONE.uti, file.name, "accepted", True, []),
        (TWO.uti, file.name, "rejected", False, [{"code": "EMIR-VR-2044-02", "text": text}]),
    ]


def test_a_long_list_is_cut_short_unless_all_is_asked_for(submit, desk, tmp_path):
    keys = [trade(number) for number in range(25)]
    desk.send(*keys)
    (tmp_path / "reply.xml").write_bytes(auth092(*map(accepted, keys)))
    shown = submit("feedback", "reply.xml")
    assert (shown.status, shown.out.count("NEWT"), "and 15 more" in shown.out) == (0, 10, True)
    assert submit("feedback", "reply.xml", "--all").out.count("NEWT") == 25


def test_an_unreadable_reply_stops_no_other_and_stays_in_view_until_it_is_closed(submit, desk, tmp_path):
    desk.send(ONE)
    (tmp_path / "bad.xml").write_bytes(b"<Docu")
    (tmp_path / "good.xml").write_bytes(auth092(accepted(ONE)))
    assert submit("feedback", "good.xml", "missing.xml") == (2, "", "Error: missing.xml does not exist.\n")
    assert desk.states() == ["sent"]
    assert submit("feedback", "bad.xml", "good.xml").status == 2
    assert desk.states() == ["accepted"]
    assert [reply["name"] for reply in json.loads(submit("replies", "--json").out)["replies"]] == ["bad.xml"]
    assert "not well-formed" in submit("replies", 1).out
    assert submit("replies", 1, "--out", "copy.xml").status == 0
    assert (tmp_path / "copy.xml").read_bytes() == b"<Docu"
    for wrong in (["--close"], [1, 2, "--close"], [9], [1, "--retry", "--close"], [2, "--answers", "none.xml"]):
        assert submit("replies", *wrong).status == 2
    assert submit("replies", 1, "--close", "--reason", "Sent again by e-mail").status == 0
    assert submit("replies").out == "No reply needs a person.\n"
    assert "unreadable, closed" in submit("replies", "--all").out


@pytest.fixture
def connected_desk(sshd, tmp_path, blank_ledger_file):
    shutil.copy(blank_ledger_file, tmp_path)
    desk = Desk(sshd.write_config(tmp_path))
    with desk.ledger:
        desk.send(ONE, TWO, state="in_doubt")
        yield desk


def test_a_waiting_reply_is_fetched_once_and_left_on_the_server(submit, sshd, connected_desk):
    path = sshd.replies / "I092.xml.gz"
    path.write_bytes(gzip.compress(auth092(accepted(ONE), rejected(TWO))))
    assert submit("feedback").status == 1
    assert connected_desk.states() == ["accepted", "rejected"]
    sshd.at("open", "deny")
    assert submit("feedback") == (0, "No new replies.\n", "")
    sshd.mend()
    path.write_bytes(b"<Other/>")
    os.utime(path, (1, 1))
    assert submit("feedback").status == 2
    assert path.exists()


def test_a_reply_is_deleted_only_if_configured_and_only_once_it_is_stored(submit, sshd, connected_desk, tmp_path):
    sshd.write_config(tmp_path, delete_replies=True, attempts=1)
    (sshd.replies / "a.xml").write_bytes(auth092(accepted(ONE)))
    (sshd.replies / "b.xml").write_bytes(auth092(accepted(TWO))[:99])
    sshd.at("read", "cut")
    assert submit("feedback").status == 3
    assert sorted(path.name for path in sshd.replies.iterdir()) == ["a.xml", "b.xml"]
    sshd.at("remove", "cut")
    cut = submit("feedback", "--json")
    assert (cut.status, json.loads(cut.out)["accepted"], connected_desk.states()) == (3, 1, ["accepted", "sent"])
    assert submit("feedback").status == 2
    assert [path.name for path in sshd.replies.iterdir()] == ["b.xml"]


def test_a_reply_that_the_server_withholds_stops_no_other(submit, sshd, connected_desk):
    (sshd.replies / "a.xml").write_bytes(auth092(accepted(ONE)))
    (sshd.replies / "b.xml").write_bytes(auth092(accepted(TWO)))
    sshd.at("open", "deny")
    shown = submit("feedback")
    assert (shown.status, "a.xml" in shown.err, connected_desk.states()) == (3, True, ["sent", "accepted"])
    assert submit("feedback").status == 0
    assert connected_desk.states() == ["accepted", "accepted"]


def test_a_restored_ledger_sends_nothing_until_the_files_that_it_lacks_are_settled(
    submit, sshd, tmp_path, blank_ledger_file
):
    sshd.write_config(tmp_path)
    for seed in (1, 2):
        assert (
            submit("sample", "--message", "emir-trade", "--rows", 2, "--seed", seed, "--out", f"{seed}.csv").status == 0
        )
    assert submit("--file", "1.csv").status == 0
    [name] = dict(sshd.delivered())
    shutil.copy(blank_ledger_file, tmp_path)
    (sshd.replies / "I092.xml").write_bytes(auth092(more_accepted=2, files={name: "ACPT"}))
    noticed = submit("feedback")
    assert (noticed.status, f"submit settle {name.removesuffix('.xml')}" in noticed.out) == (1, True)
    assert submit("replies", 1, "--close").status == 2
    assert submit("--file", "2.csv").status == 3
    assert len(sshd.delivered()) == 1
    assert submit("settle", name, "--arrived").status == 0
    assert submit("replies").out == "No reply needs a person.\n"
    assert "Nothing is sent" not in submit("replies", 1).out
    assert submit("--file", "2.csv").status == 0
    assert len(sshd.delivered()) == 2
