"""Breaks and warnings, from the repository's files to the ledger and the screen."""

import csv
import gzip
import io
import random
import zipfile
from datetime import date, timedelta

import pytest

from submit.config import load_settings
from submit.ledger.store import open_ledger
from submit.model.discrepancy import Difference, Problem, Subject, Topic
from submit.reconciliation import discrepancies
from submit.reconciliation.breaks import BreakLog
from submit.reconciliation.discrepancies import Selection
from submit.reconciliation.run import reconcile_new
from submit.support.clock import clock_at
from tests.reconciliation.conftest import brief
from tests.reconciliation.documents import (
    BANK,
    CLIENT,
    FIRM,
    at,
    auth080,
    auth083,
    auth091,
    auth106,
    category,
    money,
    notional,
    prefixed,
    sft_status,
    uti,
    versus,
)
from tests.support.replies import auth092, enveloped, write_config
from tests.support.sandbox import write_sandbox_config


def day(number):
    return date(2026, 3, 1) + timedelta(number - 1)


def breaks(number, trades, **more):
    return auth091(category(day(number), {trade: notional(100, theirs) for trade, theirs in trades.items()}, **more))


@pytest.fixture
def firm(tmp_path, ledger_url):
    return write_sandbox_config(tmp_path, ledger_url)


@pytest.fixture
def small_firm(tmp_path, blank_sqlite_ledger):
    (tmp_path / "ledger.db").write_bytes(blank_sqlite_ledger.read_bytes())
    return write_sandbox_config(tmp_path)


def test_a_break_ages_while_reports_list_it_and_closes_when_one_does_not(firm, reconcile):
    first = reconcile(breaks(2, {1: 101, 2: 102}))
    assert (first.status, brief(first.breaks)) == (1, [("T1", "2.55", "100", "101"), ("T2", "2.55", "100", "102")])
    assert (first.breaks[0]["party"], first.breaks[0]["other_party"]) == (FIRM, BANK)
    assert brief(reconcile(breaks(5, {1: 111})).breaks, "age_days") == [("T1", "2.55", "100", "111", 11)]
    again = reconcile(breaks(9, {1: 121, 2: 122})).breaks
    assert brief(again, "since") == [
        ("T1", "2.55", "100", "121", "2026-03-02"),
        ("T2", "2.55", "100", "122", "2026-03-09"),
    ]
    clean = reconcile(auth091(), "--on", "2026-03-10")
    assert (clean.status, clean.breaks) == (0, [])


def test_an_older_report_that_comes_late_changes_the_age_and_not_the_values(small_firm, reconcile):
    reconcile(breaks(9, {1: 109}))
    assert brief(reconcile(breaks(2, {1: 102, 2: 1})).breaks, "age_days") == [("T1", "2.55", "100", "109", 11)]
    assert brief(reconcile(breaks(5, {2: 1})).breaks, "age_days") == [("T1", "2.55", "100", "109", 4)]


def expected_runs(files):
    """Worked out from all of the files at once."""
    runs = set()
    for party, trade in {key for _, _, listed in files for key in listed}:
        since = last = values = None
        for today in sorted({today for today, only, _ in files if only in (None, party)}):
            seen = [listed[party, trade] for when, _, listed in files if when == today and (party, trade) in listed]
            if seen:
                since, last, values = since or today, today, max(seen)
            elif since:
                runs.add((party, trade, since, last, today, None))
                since = None
        if since:
            runs.add((party, trade, since, last, None, values))
    return runs


def test_any_order_and_any_repeats_of_the_files_give_the_same_ledger(ledger):
    for seed in range(15):
        dice, files = random.Random(seed), []
        for _ in range(9):
            only = dice.choice([None, None, FIRM, CLIENT])
            keys = [(party, trade) for party in (FIRM, CLIENT) for trade in "AB" if only in (None, party)]
            files.append(
                (day(dice.randint(1, 6)), only, {key: dice.choice("xyz") for key in keys if dice.random() < 0.7})
            )
        with ledger.writing(keep=False) as db:
            for today, only, listed in dice.sample(files + files[:3], 12):
                found = [
                    Difference(Subject(party, BANK, trade), Problem.DIFFERENT, "2.55", "1", theirs)
                    for (party, trade), theirs in listed.items()
                ]
                BreakLog(db, "auth.091", "regis", only).add(today, found)
            runs = discrepancies.find(db, Topic.BREAK, Selection(closed_too=True))
            kept = [(one.party, one.uti, one.since, one.seen_on, one.closed_on, one.theirs) for one in runs]
        assert (set(kept), len(kept)) == (expected_runs(files), len(expected_runs(files))), seed


def test_breaks_are_paged_counted_and_narrowed(firm, reconcile, ledger):
    reconcile(breaks(2, {1: 1, 2: 2}), breaks(2, {3: 3}, party=CLIENT))
    reconcile(breaks(4, {2: 2, 4: 4}), breaks(4, {3: 3}, party=CLIENT), auth106(day(4), {2: ""}))
    with ledger.reading() as db:

        def trades(limit=None, offset=0, **wanted):
            found = discrepancies.find(db, Topic.BREAK, Selection(**wanted), limit=limit, offset=offset)
            return [one.uti[-1] for one in found]

        assert (trades(), trades(1, 1), trades(party=CLIENT), trades(uti=uti(4))) == (
            ["2", "3", "4"],
            ["3"],
            ["3"],
            ["4"],
        )
        assert (trades(open_on=day(3)), trades(field="2.56"), trades(uti="\0")) == (["1", "2", "3"], [], [])
        assert [discrepancies.count(db, topic) for topic in Topic] == [0, 3, 1]
        (group,) = discrepancies.groups(db, Topic.BREAK)
        assert (group.title, group.size, group.since) == ("2.55 Notional amount of leg 1", 3, day(2))
        assert discrepancies.latest_days(db) == {("auth.091", "sandbox"): day(4), ("auth.106", "sandbox"): day(4)}


def test_one_clients_file_closes_no_break_of_another(small_firm, reconcile):
    reconcile(breaks(2, {1: 1}), breaks(2, {2: 2}, party=CLIENT))
    assert reconcile(auth091(), "--on", "2026-03-03", "--party", CLIENT).breaks == []
    assert brief(reconcile().breaks) == [("T1", "2.55", "100", "1")]


def test_each_category_of_auth091_is_told_apart(small_firm, reconcile):
    valuation = at("ValtnMtchgCrit", versus("CtrctVal", money(7), money(-9)))
    found = reconcile(
        auth091(
            category(day(2), {1: ""}, pairing="UNPR", more=12),
            category(day(2), {2: notional(1, 1)}, terms="RECO", more=500),
            category(day(2), {3: valuation}, terms="RECO", value="NREC"),
            category(day(2), {4: ""}),
        )
    )
    assert brief(found.breaks, "problem") == [
        ("", "unpaired", None, "12", "only_counted"),
        ("T1", "unpaired", None, None, "unpaired"),
        ("T3", "2.21", "7", "-9", "different"),
        ("T4", "unreconciled", None, None, "unreconciled"),
    ]


def test_auth080_says_which_value_is_ours(small_firm, reconcile, save):
    rate = at("LnMtchgCrit", versus("FxdIntrstRate", "2.5", "2.6"))
    data = auth080(sft_status(1, rate), sft_status(2, rate, BANK, FIRM), sft_status(3), LNRC=2, RECO=1, UNPR=4)
    found = reconcile(save(data, "I080_20260304.xml"))
    assert brief(found.breaks, "age_days") == [
        ("", "unpaired", None, "4", 9),
        ("T1", "2.23", "2.5", "2.6", 9),
        ("T2", "2.23", "2.6", "2.5", 9),
    ]
    assert found.notes == ["I080_20260304.xml states no day, so the 2026-03-04 in its name is taken."]


def test_warnings_are_listed_and_do_not_fail_the_command(firm, reconcile):
    old = at("ValtnAmt", money(-5)) + at("ValtnTmStmp/Dt", "2026-01-05")
    margins = {1: "", 3: at("CollTmStmp", "2026-01-06T17:00:00Z")}
    emir = auth106(day(2), {1: "", 2: old}, margins, {4: at("NtnlAmt/FrstLeg/Amt", money(10**15))})
    found = reconcile(emir, auth083(5, None), "--on", "2026-03-02")
    assert found.status == 0
    assert set(brief(found.warnings)) == {
        ("T1", "missing_valuation", None, None),
        ("T1", "missing_margin", None, None),
        ("T2", "outdated_valuation", None, "-5 EUR at 2026-01-05"),
        ("T3", "outdated_margin", None, "2026-01-06T17:00:00Z"),
        ("T4", "2.55", None, "1000000000000000 EUR"),
        ("T5", "missing_collateral", None, None),
        ("RA", "missing_collateral", None, None),
    }
    later = reconcile(auth106(day(3), {1: ""}, more=2)).warnings
    assert brief(later, "age_days") == [
        ("T1", "missing_valuation", None, None, 11),
        ("", "missing or outdated valuations", None, "2", 10),
    ]


def zipped(data):
    with zipfile.ZipFile(buffer := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("inner.xml", data)
    return buffer.getvalue()


@pytest.mark.parametrize(
    "dress",
    [
        prefixed,
        enveloped,
        gzip.compress,
        lambda data: zipped(enveloped(data)),
        lambda data: data.replace(b"001.02", b"001.03"),
    ],
)
def test_every_form_reads_alike(small_firm, reconcile, tmp_path, dress):
    (tmp_path / "report").write_bytes(dress(breaks(2, {1: 101})))
    assert brief(reconcile("report").breaks, "since") == [("T1", "2.55", "100", "101", "2026-03-02")]


def test_a_report_that_is_cut_off_closes_nothing(firm, reconcile, tmp_path):
    reconcile(breaks(2, {1: 1, 2: 2}))
    (tmp_path / "cut.xml").write_bytes(breaks(3, dict.fromkeys(range(2, 2100), 5))[:-200])
    found = reconcile("cut.xml")
    assert (found.status, "cut.xml is not well-formed" in found.errors[0]) == (2, True)
    assert brief(reconcile().breaks) == [("T1", "2.55", "100", "1"), ("T2", "2.55", "100", "2")]


def test_a_collected_report_that_cannot_be_reconciled_is_an_alarm_until_a_later_one_is(submit, small_firm, tmp_path):
    settings = load_settings(small_firm)

    def status_after(data):
        (tmp_path / "report.xml").write_bytes(data)
        submit("feedback", "report.xml", "--from", next(iter(settings.destinations)))
        with open_ledger(settings.ledger.url) as ledger:
            assert reconcile_new(settings, ledger, clock_at(None)).errors
        return submit("status").out

    assert "could not be reconciled" in status_after(breaks(2, {1: 2}).replace(b"2026-03-02", b"2026-13-02"))
    assert "could not be reconciled" not in status_after(breaks(3, {1: 3}))


def test_collected_reports_are_read_once_and_each_destination_closes_only_its_own(submit, reconcile, save, tmp_path):
    settings = load_settings(write_config(tmp_path))
    for source, data in [("regis", breaks(3, {1: 3})), ("regis", breaks(2, {1: 2})), ("dtcc", breaks(4, {2: 4}))]:
        assert submit("feedback", save(data), "--from", source).status == 0
    with open_ledger(settings.ledger.url) as ledger:
        runs = [reconcile_new(settings, ledger, clock_at(None)).read for _ in range(2)]
    assert runs == [{("auth.091", "regis"), ("auth.091", "dtcc")}, set()]
    assert brief(reconcile().breaks, "destination", "since") == [
        ("T2", "2.55", "100", "4", "dtcc", "2026-03-04"),
        ("T1", "2.55", "100", "3", "regis", "2026-03-02"),
    ]
    assert len(reconcile("--from", "dtcc").breaks) == 1
    assert "could be from dtcc or regis. Say which with --from" in submit("reconcile", save(auth091())).err


def test_the_screen_shows_a_few_and_the_export_all_with_text_kept_as_text(small_firm, submit, save, tmp_path):
    name = at("TxMtchgCrit", versus("IntrstFltgRateFrstLegNm", "=1+1", "[red]&lt;b&gt;"))
    report = save(auth091(category(day(2), {0: name} | {number: notional(1, 2) for number in range(1, 31)})))
    shown = submit("reconcile", report, "--out", "all.csv", "--as-of", "2026-03-03T08:00Z")
    lines = [" ".join(line.split()) for line in shown.out.splitlines()]
    assert lines[0] == "sandbox: emir-trade auth.091 of 2026-03-02: 31 breaks."
    assert "2.55 Notional amount of leg 1 30 2026-03-02" in lines
    assert f"{uti(0)} {FIRM} 2.85 Name of the floating rate of leg 1 =1+1 [red]<b> 1" in lines
    assert sum(line.startswith(FIRM) for line in lines) == 20
    rows = list(csv.DictReader((tmp_path / "all.csv").read_text().splitlines()))
    assert (len(rows), rows[0]["Ours"], rows[0]["Age in days"]) == (31, "'=1+1", "1")


@pytest.mark.parametrize(
    ("data", "arguments", "complaint"),
    [
        (None, [], "There is no end-of-day report"),
        (None, ["absent.xml"], "absent.xml cannot be read"),
        (None, ["--on", "2026-03-02"], "Name them"),
        (None, ["--party", "ALDER"], "--party"),
        (None, ["--out", "breaks.json"], "Choose one of those endings"),
        (b"UTI,Amount\n", ["file"], "is not XML"),
        (auth092(), ["file"], "Give it to `submit feedback`"),
        (breaks(20, {}), ["file"], "is dated 2026-03-20, and today is 2026-03-13"),
        (breaks(2, {}).replace(b"2026-03-02", b"2 March"), ["file"], 'RefDt "2 March" is not a date'),
    ],
)
def test_a_mistake_is_named(small_firm, submit, tmp_path, data, arguments, complaint):
    (tmp_path / "file").write_bytes(data or b"")
    outcome = submit("reconcile", *arguments, "--as-of", "2026-03-13T08:00Z")
    assert (outcome.status, complaint in outcome.err) == (2, True), outcome.err
