"""Every way back into the queue, through the command line, judged by what reaches the server."""

import csv
import shutil
from datetime import timedelta

import pytest

from submit.catalogue import load_message
from submit.model.trade_parts import as_action
from submit.sandbox.samples import sample_reports
from tests.intake.desk import BAD, BANK, FRIDAY, event, margin, reports_in, table, uti, valuation
from tests.support import replies
from tests.support.openssh import FIRM

DAY = timedelta(days=1)
MONDAY = FRIDAY + 3 * DAY


def modi(notional, changes=None):
    return event("MODI", 1, {"2.55": str(notional)} | (changes or {}))


class Firm:
    def __init__(self, folder, submit, sshd):
        self.folder, self.submit, self.sshd, self.now = folder, submit, sshd, FRIDAY
        self.files, self._tables = {}, 0
        sshd.write_config(folder)

    def run(self, *arguments):
        self.now += timedelta(minutes=1)
        outcome = self.submit(*arguments, "--as-of", self.now.isoformat())
        self.files |= dict(sorted(self.sshd.delivered().items()))
        return outcome

    def send(self, *reports, name=None):
        """Returns the table's name."""
        self._tables += 1
        name = name or f"{self._tables}.csv"
        self.run("--file", table(self.folder / name, reports))
        return name

    def flush(self):
        """Any sending delivers the queue."""
        self.send(event("NEWT", f"X{self._tables}"))

    @property
    def last(self):
        return list(self.files)[-1]

    def reply(self, name, rejecting=()):
        entries = []
        for report in reports_in(self.files[name]):
            key = replies.Key(report.uti, report.action, report.timestamp, None, report.event_date, FIRM, BANK)
            refused = report.action in rejecting
            entries.append(replies.rejected(key, "TR-1", "No.") if refused else replies.accepted(key))
        (path := self.folder / f"reply-{name}").write_bytes(replies.auth092(*entries))
        return path

    def answer(self, rejecting=()):
        assert self.run("feedback", self.reply(self.last, rejecting)).status in (0, 1)

    def lose(self):
        name = self.last
        (self.sshd.uploads / name).unlink()
        del self.files[name]
        return name

    def received(self):
        told = []
        for report in (one for content in self.files.values() for one in reports_in(content)):
            trade = report.uti.removeprefix(uti(""))
            amount = report.cells().get({"MODI": "2.55", "CORR": "2.55", "VALU": "2.21"}.get(report.action), "")
            told += [] if trade.startswith("X") else [f"{report.action} {trade} {amount}".strip()]
        return told

    def export(self, name="fix.csv", drop=()):
        assert self.submit("rejected", "--out", name).status == 0
        self.edit(name, lambda rows: [row.pop(header) for row in rows for header in drop])
        return name

    def edit(self, name, change):
        with (self.folder / name).open(newline="", encoding="utf-8-sig") as stream:
            rows = list(csv.DictReader(stream))
        change(rows)
        with (self.folder / name).open("w", newline="", encoding="utf-8") as stream:
            writer = csv.DictWriter(stream, list(rows[0]))
            writer.writeheader()
            writer.writerows(rows)

    def set(self, name, key, value, only=slice(None)):
        def change(rows):
            header = next(header for header in rows[0] if header.startswith(f"{key} "))
            for row in rows[only]:
                row[header] = value

        self.edit(name, change)

    def held(self):
        return " ".join(self.submit("rejected").out.split())

    def back_up(self):
        (self.folder / "backup").mkdir()
        for path in self.folder.glob("ledger.db*"):
            if path.is_file():
                shutil.copy(path, self.folder / "backup")

    def restore(self):
        for path in self.folder.glob("ledger.db*"):
            if path.is_file():
                path.unlink()
        shutil.copytree(self.folder / "backup", self.folder, dirs_exist_ok=True)

    def import_since(self, known, rejecting=()):
        for name in [name for name in self.files if name not in known]:
            assert self.run("import", self.sshd.uploads / name, self.reply(name, rejecting)).status == 0


@pytest.fixture
def firm(tmp_path, submit, sshd):
    return Firm(tmp_path, submit, sshd)


@pytest.fixture
def trading(firm):
    """With one accepted trade."""
    firm.send(event("NEWT"))
    firm.answer()
    return firm


sealed_or_not = pytest.mark.parametrize("drop", [(), ("# Seal",)], ids=["sealed", "written before seals"])


@sealed_or_not
def test_a_repair_table_from_before_a_restore_closes_no_other_report(trading, drop):
    firm = trading
    firm.back_up()
    firm.send(event("NEWT", 2, BAD), name="day.csv")
    firm.set(fix := firm.export(drop=drop), "2.56", "USD")
    firm.restore()
    firm.send(event("NEWT", 3, BAD), name="day.csv")
    refused = firm.run("--file", fix)
    assert (refused.status, "row 2, # Report" in refused.err) == (2, True)
    firm.set(firm.export(drop=drop), "2.56", "USD")
    firm.run("--file", fix)
    assert firm.received() == ["NEWT 1", "NEWT 3"]


@sealed_or_not
@pytest.mark.parametrize("column", ["# Report", "2.1 UTI"])
def test_a_repair_table_with_one_column_sorted_is_refused(firm, column, drop):
    def swap(rows):
        rows[0][column], rows[1][column] = rows[1][column], rows[0][column]

    firm.send(event("NEWT", 1, BAD), event("NEWT", 2, BAD | {"2.55": "7"}))
    firm.set(fix := firm.export(drop=drop), "2.56", "USD")
    firm.edit(fix, swap)
    assert (firm.run("--file", fix).status, firm.received()) == (2, [])
    firm.edit(fix, swap)
    assert (firm.run("--file", fix).status, firm.received()) == (0, ["NEWT 1", "NEWT 2"])


@sealed_or_not
def test_events_stay_held_until_they_follow_their_newt_to_its_new_uti(firm, drop):
    firm.send(event("NEWT"))
    firm.answer(rejecting=["NEWT"])
    firm.send(valuation(5))
    firm.set(fix := firm.export(drop=drop), "2.1", uti(9), only=slice(1))
    firm.run("--file", fix)
    firm.run("--file", firm.export(drop=drop))
    assert firm.received() == ["NEWT 1", "NEWT 9"]
    assert uti(9) in firm.held()
    firm.set(firm.export(drop=drop), "2.1", uti(9))
    firm.run("--file", fix)
    assert firm.received() == ["NEWT 1", "NEWT 9", "VALU 9 5"]


def test_margin_does_not_go_under_the_uti_that_its_trade_has_left(firm):
    firm.send(event("NEWT", 1, BAD | {"2.26": "false", "2.27": ""}))
    firm.send(margin({"3.8": "false", "3.10": uti(1)}))
    firm.set(fix := firm.export(), "2.1", uti(9))
    firm.set(fix, "2.56", "USD")
    firm.run("--file", fix)
    assert firm.received() == ["NEWT 9"]
    assert "SUBMIT-NEWT-RENAMED" in firm.held()


@pytest.mark.parametrize("answered", [True, False])
def test_a_lost_file_whose_reports_went_again_sends_nothing_more(firm, answered):
    day = firm.send(event("NEWT"), valuation(5), valuation(6), valuation(5))
    lost = firm.lose()
    firm.run("--file", day, "--again")
    if answered:
        firm.answer()
    assert "Closed 4 reports" in firm.run("settle", lost, "--lost").out
    firm.flush()
    assert firm.received() == ["NEWT 1", "VALU 1 5", "VALU 1 6", "VALU 1 5"]


@pytest.mark.parametrize("order", [1, -1])
def test_reports_that_were_lost_twice_go_once(trading, order):
    firm = trading
    day = firm.send(modi(200))
    lost = [firm.lose()]
    firm.run("--file", day, "--again")
    lost.append(firm.lose())
    firm.run("settle", *lost[::order], "--lost")
    firm.flush()
    assert firm.received() == ["NEWT 1", "MODI 1 200"]


@pytest.mark.parametrize("order", [1, -1])
def test_lost_files_go_again_in_their_first_order_with_every_change_back(trading, order):
    firm = trading
    firm.send(valuation(5), valuation(6))
    lost = [firm.lose()]
    firm.send(valuation(7), valuation(5))
    lost.append(firm.lose())
    firm.run("settle", *lost[::order], "--lost")
    firm.flush()
    assert firm.received() == ["NEWT 1", "VALU 1 5", "VALU 1 6", "VALU 1 7", "VALU 1 5"]


def test_a_lost_report_overrides_a_newer_one_only_when_a_person_says_so(trading):
    firm = trading
    firm.send(modi(200), valuation(5))
    lost = firm.lose()
    firm.send(modi(300))
    firm.answer()
    assert "report 4, the MODI of 2026-03-06" in firm.run("settle", lost, "--lost").out
    firm.run("--file", firm.export())
    firm.flush()
    assert firm.received() == ["NEWT 1", "MODI 1 300", "VALU 1 5"]
    firm.run("--file", firm.export(), "--waive", "SUBMIT-OVERTAKEN")
    assert firm.received()[3:] == ["MODI 1 200"]
    firm.run("book", "--out", "book.csv")
    assert ",200," in (firm.folder / "book.csv").read_text()


def test_a_lost_termination_does_not_undo_a_later_revival(trading):
    firm = trading
    firm.send(event("TERM"))
    lost = firm.lose()
    firm.now = MONDAY
    firm.send(event("REVI", 1, {"2.153": "2026-03-09"}))
    firm.answer()
    firm.run("settle", lost, "--lost")
    firm.flush()
    assert firm.received() == ["NEWT 1", "REVI 1"]


def test_a_lost_valuation_of_an_earlier_day_still_goes(trading):
    firm = trading
    firm.send(valuation(5))
    lost = firm.lose()
    firm.now = MONDAY
    firm.send(valuation(6, 1, {"2.153": "2026-03-09", "2.23": "2026-03-09T18:00:00Z"}))
    firm.answer()
    firm.run("settle", lost, "--lost")
    firm.flush()
    assert firm.received() == ["NEWT 1", "VALU 1 6", "VALU 1 5"]


def test_again_does_not_put_an_old_value_back(trading):
    firm = trading
    old = firm.send(modi(200))
    firm.send(modi(300))
    assert firm.run("--file", old, "--again").status == 1
    assert firm.received() == ["NEWT 1", "MODI 1 200", "MODI 1 300"]


@pytest.mark.parametrize("way", ["repair table", "mended original"])
def test_an_old_repair_is_held_and_names_the_newer_event(trading, way):
    firm = trading
    original = firm.send(modi(200, BAD))
    fix = firm.export() if way == "repair table" else original
    firm.set(fix, "2.56", "USD")
    firm.send(modi(300))
    assert firm.run("--file", fix).status == 1
    assert firm.received() == ["NEWT 1", "MODI 1 300"]
    assert "report 3, the MODI of 2026-03-06" in firm.held()


def test_the_next_event_is_not_taken_for_an_old_repair(trading):
    for report in (modi(200, BAD), modi(300), modi(400)):
        trading.send(report)
    assert trading.received() == ["NEWT 1", "MODI 1 300", "MODI 1 400"]


def test_a_second_copy_of_a_repair_table_does_not_undo_the_first(trading):
    firm = trading
    firm.send(modi(200, BAD))
    for name, notional in ((firm.export("mine.csv"), "210"), (firm.export("yours.csv"), "220")):
        firm.set(name, "2.56", "USD")
        firm.set(name, "2.55", notional)
    assert [firm.run("--file", name).status for name in ("mine.csv", "yours.csv")] == [0, 1]
    firm.run("--file", firm.export())
    assert firm.received() == ["NEWT 1", "MODI 1 210"]


@pytest.mark.parametrize("asked", [("--set", "2.46=2026-09-25"), ("--error",)])
def test_a_correction_made_before_a_newer_event_is_held(trading, asked):
    firm = trading
    assert firm.run("correct", uti(1), *asked, "--out", "old.csv").status == 0
    firm.send(modi(300))
    assert firm.run("--file", "old.csv").status == 1
    assert "report 2, the MODI of 2026-03-06" in firm.held()
    assert firm.received() == ["NEWT 1", "MODI 1 300"]
    firm.run("correct", uti(1), *asked, "--out", "new.csv")
    firm.run("--file", "new.csv")
    assert firm.received()[2:] == ["CORR 1 300" if "--set" in asked else "EROR 1"]


def test_a_correction_is_held_once_a_report_that_it_rests_on_is_rejected(trading):
    firm = trading
    firm.send(modi(9_000_000), valuation(5))
    firm.run("correct", uti(1), "--set", "2.46=2026-09-25", "--out", "fix.csv")
    firm.answer(rejecting=["MODI"])
    firm.run("withdraw", 2, "--reason", "Booked in error")
    assert firm.run("--file", "fix.csv").status == 1
    assert firm.received() == ["NEWT 1", "MODI 1 9000000", "VALU 1 5"]


def test_the_values_of_a_report_that_was_rejected_since_an_export_are_not_taken_for_edits(trading):
    firm = trading
    firm.send(modi(9_000_000))
    firm.run("book", "--out", "book.csv")
    firm.answer(rejecting=["MODI"])
    refused = firm.run("correct", "book.csv", "--out", "fix.csv")
    assert (refused.status, "Export the book again" in " ".join(refused.out.split())) == (1, True)
    assert "9000000" not in (firm.folder / "fix.csv").read_text()


def test_a_valuation_does_not_hold_up_a_correction_of_the_terms(trading):
    trading.run("correct", uti(1), "--set", "2.55=7", "--out", "fix.csv")
    trading.send(valuation(5))
    trading.run("--file", "fix.csv")
    assert trading.received() == ["NEWT 1", "VALU 1 5", "CORR 1 7"]


def test_a_report_that_a_waiver_releases_does_not_override_a_newer_one(trading):
    firm = trading
    firm.send(modi(200, BAD), valuation(5, 1, {"2.22": "XXY"}))
    firm.send(event("CORR", 1, {"2.55": "300", "2.152": ""}))
    waiver = '[[waivers]]\ncode = "{}"\nreason = "A new currency"\nuntil = 2026-12-31\n'
    firm.sshd.write_config(firm.folder, more=waiver.format("EMIR-VR-2056-01") + waiver.format("EMIR-VR-2022-01"))
    firm.run("daemon", "--once")
    assert firm.received() == ["NEWT 1", "CORR 1 300", "VALU 1 5"]


@pytest.fixture
def outage(trading):
    """A backup is taken while a built file of three valuations cannot be uploaded."""
    firm = trading
    away = firm.sshd.uploads.with_name("away")
    firm.sshd.uploads.rename(away)
    firm.sshd.uploads.write_text("")
    firm.now += timedelta(minutes=1)
    day = table(firm.folder / "day.csv", [valuation(5), valuation(6), valuation(5)])
    assert firm.submit("--file", day, "--as-of", firm.now.isoformat()).status == 3
    firm.sshd.uploads.unlink()
    away.rename(firm.sshd.uploads)
    firm.back_up()
    return firm


@pytest.mark.parametrize("pause", [0 * DAY, 3 * DAY], ids=["the built file went", "a later file went"])
def test_after_a_restore_the_reports_of_a_built_file_do_not_go_twice(outage, pause):
    firm, known = outage, set(outage.files)
    firm.now += pause
    firm.flush()
    firm.restore()
    firm.import_since(known)
    for name in firm.files.keys() - known:
        (firm.sshd.uploads / name).unlink()
    firm.flush()
    assert firm.received() == ["NEWT 1", "VALU 1 5", "VALU 1 6", "VALU 1 5"]


@pytest.mark.parametrize("amounts", [(5, 6), (5, 6, 5), (5, 6, 5, 6)], ids=str)
def test_after_a_restore_a_lost_file_that_was_made_good_does_not_go_again(trading, amounts):
    firm = trading
    firm.send(*map(modi, amounts))
    lost = firm.lose()
    firm.back_up()
    known = set(firm.files)
    firm.run("settle", lost, "--lost")
    firm.flush()
    firm.restore()
    firm.import_since(known)
    assert f"Closed {len(amounts)} reports" in firm.run("settle", lost, "--lost").out
    firm.flush()
    assert firm.received() == ["NEWT 1", *(f"MODI 1 {amount}" for amount in amounts)]


def test_after_a_restore_a_repair_does_not_override_what_was_imported(trading):
    firm = trading
    firm.send(modi(200, BAD))
    firm.back_up()
    known = set(firm.files)
    firm.send(modi(300))
    firm.restore()
    firm.import_since(known)
    firm.set(fix := firm.export(), "2.56", "USD")
    assert firm.run("--file", fix).status == 1
    assert firm.received() == ["NEWT 1", "MODI 1 300"]


def test_settling_an_unknown_file_without_importing_it_holds_what_it_may_contain(outage):
    firm = outage
    firm.now += 3 * DAY
    firm.flush()
    name = firm.last
    firm.restore()
    (firm.sshd.replies / "I092.xml").write_bytes(replies.auth092(more_accepted=4, files={name: "ACPT"}))
    firm.run("feedback")
    assert "Held 3 reports" in firm.run("settle", name, "--arrived").out
    firm.flush()
    assert firm.received() == ["NEWT 1", "VALU 1 5", "VALU 1 6", "VALU 1 5"]


def test_after_a_restore_an_old_table_does_not_undo_an_imported_event(trading):
    firm = trading
    firm.back_up()
    known = set(firm.files)
    old = firm.send(modi(200))
    firm.send(modi(300))
    firm.restore()
    firm.import_since(known)
    firm.run("--file", old)
    assert firm.received() == ["NEWT 1", "MODI 1 200", "MODI 1 300"]


@pytest.mark.parametrize("length", [2, 4], ids=["an early version", "the whole table"])
def test_after_a_restore_a_table_does_not_send_what_was_rejected_and_then_overtaken(trading, length):
    firm, day = trading, [modi(200), modi(300), modi(200), event("CORR", 1, {"2.55": "400", "2.152": ""})]
    firm.send(*day[:2])
    firm.back_up()
    known = set(firm.files)
    firm.send(*day)
    firm.restore()
    firm.import_since(known, rejecting=["MODI"])
    firm.send(*day[:length])
    assert firm.received() == ["NEWT 1", "MODI 1 200", "MODI 1 300", "MODI 1 200", "CORR 1 400"]


def test_after_a_restore_the_book_has_the_imported_valuation_as_the_latest(trading):
    firm = trading
    firm.send(valuation(555))
    firm.answer()
    firm.back_up()
    known = set(firm.files)
    firm.send(valuation(666))
    firm.restore()
    firm.import_since(known)
    firm.run("book", "--out", "book.csv")
    assert ",666," in (firm.folder / "book.csv").read_text()


def test_a_correction_that_names_no_last_report_is_judged_by_the_changes_that_it_lists(trading):
    firm = trading
    for name in ("old.csv", "new.csv"):
        firm.run("correct", uti(1), "--set", "2.46=2026-09-25", "--out", name)
        firm.edit(name, lambda rows: [row.pop("# After") for row in rows])
        if name == "old.csv":
            firm.send(modi(300))
    assert [firm.run("--file", name).status for name in ("old.csv", "new.csv")] == [1, 0]
    assert firm.received() == ["NEWT 1", "MODI 1 300", "CORR 1 300"]


def test_under_sftr_a_lost_report_of_the_day_before_would_override_todays(firm):
    thursday = FRIDAY.date() - DAY
    [loan] = sample_reports(load_message("sftr-trade"), 1, 1, thursday)
    firm.send(loan)
    firm.answer()
    firm.send(as_action(loan, "MODI", thursday).changed({"1.12": "DE"}))
    lost = firm.lose()
    firm.send(as_action(loan, "MODI", FRIDAY.date()).changed({"1.12": "FR"}))
    firm.answer()
    firm.run("settle", lost, "--lost")
    firm.flush()
    sent = [one for content in firm.files.values() for one in reports_in(content) if one.action == "MODI"]
    assert [one.get("1.12") for one in sent] == ["FR"]
