"""A report keeps its regime through every step, though its table and its XML look like the other's."""

import csv
import json
import sqlite3
from contextlib import closing
from datetime import UTC, datetime

import pytest

from submit.catalogue import load_message
from submit.catalogue.identifiers import with_lei_check
from submit.config import load_settings
from submit.sandbox.samples import sample_reports
from submit.support.errors import ConfigError
from tests.feeds.night import PARTIES, forward, write_table
from tests.support.openssh import FIRM
from tests.support.sandbox import write_sandbox_config

LONDON, AGENT = with_lei_check("9845000EXAMPLELOND"), with_lei_check("9845000EXAMPLEAGNT")
UK = {"messages": ["uk-emir-trade", "uk-emir-margin"], "account": "UK01"}
REGISTER = '[parties]\nfile = "parties.csv"\n'


def ledger(folder, query="SELECT message, destination, action, state FROM reports ORDER BY message, id"):
    with closing(sqlite3.connect(folder / "ledger.db")) as db:
        return db.execute(query).fetchall()


def new_trade(party=FIRM):
    made = sample_reports(load_message("uk-emir-trade"), 50, 1, datetime.now(UTC).date())
    usual = {"2.151": "NEWT", "1.4": FIRM, "2.41": "XXXX", "1.11": "F", "2.31": "N"}
    cells = next(
        cells for cells in (one.cells() for one in made) if usual.items() <= cells.items() and "2.73" not in cells
    )
    return cells | {"1.3": party, "1.4": party}


def register(folder, london="GB,UK"):
    rows = ["lei,country,reports_in,delegates_to", f"{FIRM},SE,,", f"{LONDON},{london},{FIRM}"]
    (folder / "parties.csv").write_text("\n".join(rows))


def test_the_register_divides_a_table_of_fields_and_one_uti_has_a_history_in_each(submit, sandbox, tmp_path):
    register(tmp_path)
    box = sandbox(more=REGISTER, beside={"london": UK})
    table = write_table(tmp_path / "day.csv", [new_trade(LONDON) | {"1.21": AGENT}, new_trade()])
    assert (submit("--file", table).status, submit("feedback").status) == (0, 0), box.said
    both = [("emir-trade", "sandbox", "NEWT", "accepted"), ("uk-emir-trade", "london", "NEWT", "accepted")]
    assert ledger(tmp_path) == both
    [sent] = (tmp_path / "sandbox/received/london").iterdir()
    assert f"<ExctnAgt><LEI>{AGENT}" in sent.read_text()
    assert submit("--file", table).status == 0
    assert ledger(tmp_path) == both


def test_a_country_alone_takes_no_report_to_another_regime(submit, tmp_path):
    register(tmp_path, "GB,")
    write_sandbox_config(tmp_path, more=REGISTER, beside={"london": UK})
    table = write_table(tmp_path / "day.csv", [new_trade(LONDON), new_trade()])

    def held(*options):
        findings = map(json.loads, submit("check", table, "--json", *options).out.splitlines())
        return [one["row"] for one in findings if one["code"] == "SUBMIT-JURISDICTION"]

    assert (held(), held("--message", "uk-emir-trade")) == ([2], [3])


def test_a_repair_and_a_correction_stay_in_the_uk_with_no_register(submit, sandbox, tmp_path):
    sandbox(beside={"london": UK})
    trade = new_trade()
    submit("--file", write_table(tmp_path / "day.csv", [trade | {"2.56": "EURO"}]), "--message", "uk-emir-trade")
    assert submit("rejected", "--out", "repair.csv").status == 0
    (repair := tmp_path / "repair.csv").write_bytes(
        repair.read_bytes().replace(b"EURO,", f"{trade['2.56']},".encode(), 1)
    )
    assert "both emir-trade and uk-emir-trade" in submit("--file", repair, "--message", "emir-trade").err
    assert (submit("--file", repair).status, submit("feedback").status) == (0, 0)
    assert submit("correct", trade["2.1"], "--set", f"1.21={AGENT}", "--out", "fix.csv").status == 0
    assert (submit("--file", "fix.csv").status, submit("feedback").status) == (0, 0)
    assert ledger(tmp_path)[-2:] == [("uk-emir-trade", "london", action, "accepted") for action in ("NEWT", "CORR")]
    assert {row[0] for row in ledger(tmp_path)} == {"uk-emir-trade"}


def test_an_import_and_a_state_report_go_by_their_destination(submit, sandbox, tmp_path):
    sandbox(beside={"london": UK})
    submit("--file", write_table(tmp_path / "day.csv", [new_trade()]), "--message", "uk-emir-trade")
    submit("feedback")
    submit("sandbox", "state", "--to", "london", "--out", "state")
    [state] = (tmp_path / "state").glob("*I107*")
    assert "could be of EMIR or UK-EMIR" in submit("reconcile", state).err
    assert "uk-emir-trade auth.107" in (agreed := submit("reconcile", state, "--from", "london")).out
    assert (agreed.status, submit("reconcile", state, "--from", "sandbox").status) == (0, 2)
    assert ledger(tmp_path, "SELECT destination FROM comparisons") == [("london",)]
    for name, file in {"sent": tmp_path / "sandbox/received/london", "stated": state}.items():
        (folder := tmp_path / name).mkdir()
        config = "--config", write_sandbox_config(folder, beside={"london": UK})
        assert "could be of EMIR or UK-EMIR" in submit("import", file, *config).err
        assert submit("import", file, "--to", "london", *config).status == 0
        assert {row[:2] for row in ledger(folder)} == {("uk-emir-trade", "london")}


def test_a_deal_of_a_party_in_both_regimes_is_reported_and_ended_in_both(submit, sandbox, tmp_path):
    rows = [row | {"reports_in": "EU UK" if row["lei"] == FIRM else ""} for row in csv.DictReader(PARTIES.splitlines())]
    write_table(tmp_path / "parties.csv", rows)
    sandbox(more=REGISTER, beside={"london": UK})
    deal = forward(1, party=FIRM) | {"1.21": AGENT}
    for day, changes in ((2, {}), (3, {"ended_on": "2026-03-03", "end_reason": "terminated"})):
        table, now = (
            write_table(tmp_path / f"{day}.csv", [deal | changes]),
            ("--as-of", f"2026-03-0{day + 1}T07:00:00Z"),
        )
        outcome = submit("--file", table, "--snapshot", "mill", "--date", f"2026-03-0{day}", *now)
        assert (outcome.status, submit("feedback", *now).status) == (0, 0), outcome.out + outcome.err
    assert [row for row in ledger(tmp_path) if row[2] != "MARU"] == [
        (message, destination, action, "accepted")
        for message, destination in (("emir-trade", "sandbox"), ("uk-emir-trade", "london"))
        for action in ("NEWT", "TERM")
    ]
    for name, has_agent in (("london", True), ("sandbox", False)):
        assert any(AGENT in one.read_text() for one in (tmp_path / "sandbox/received" / name).iterdir()) is has_agent


def test_each_party_has_its_own_deadline(submit, sandbox, tmp_path):
    """Monday 31 August 2026 is a bank holiday in England alone."""
    rows = [
        row | {"reports_in": "UK" if row["country"] == "GB" else ""} for row in csv.DictReader(PARTIES.splitlines())
    ]
    write_table(tmp_path / "parties.csv", rows)
    sandbox(more=REGISTER, beside={"london": UK})
    deal = forward(1, "2026-08-28", party=FIRM, counterparty="UKMILL", end_date="2026-12-01", settlement_date="")
    outcome = submit("--file", write_table(tmp_path / "day.csv", [deal]), "--as-of", "2026-08-28T18:00:00Z")
    deadlines = ledger(tmp_path, "SELECT message, deadline FROM reports WHERE action = 'NEWT' ORDER BY 1")
    assert deadlines == [("emir-trade", "2026-08-31"), ("uk-emir-trade", "2026-09-01")], outcome.out


def test_a_destination_has_one_of_the_two_regimes(tmp_path):
    with pytest.raises(ConfigError, match="EMIR and UK-EMIR apart"):
        load_settings(write_sandbox_config(tmp_path, messages=["emir-trade", "uk-emir-margin"]))


def test_a_column_of_one_regime_is_not_called_unreported_in_a_table_of_both(submit, tmp_path):
    register(tmp_path)
    write_sandbox_config(tmp_path, more=REGISTER, beside={"london": UK})
    table = write_table(tmp_path / "day.csv", [new_trade(LONDON) | {"1.21": AGENT}, new_trade()])
    findings = map(json.loads, submit("check", table, "--json").out.splitlines())
    [warning] = [one["message"] for one in findings if one["code"] == "TABLE-UNKNOWN-COLUMN"]
    assert warning.endswith("so it goes only in rows that are reported as uk-emir-trade.")
