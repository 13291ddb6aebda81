"""The samples, from the command to the repository's verdict."""

import json
from collections import Counter
from datetime import UTC, date, datetime, time, timedelta

import pytest
import sqlalchemy as sa
from lxml import etree

from submit.ledger.schema import reports
from submit.ledger.store import open_ledger
from tests.clearing.books import DAYS, FRIDAY, NORDBANK, PROFILES, SAMPLES, THURSDAY, copy_of, sample

SCHEMAS = {
    "auth.030": "regulator/auth.030.001.03_ESMAUG_DATTAR_1.1.0.xsd",
    "auth.108": "regulator/auth.108.001.01.esma-limits.xsd",
    "auth.052": "regulator/auth.052.001.02.esma-limits.xsd",
    "auth.070": "iso/auth.070.001.02.xsd",
}


def clear(submit, profile, *more, days=DAYS, out="out"):
    return submit("clearing", "--profile", profile, "--out", out, *more, *(SAMPLES / profile / day for day in days))


@pytest.mark.parametrize(
    ("profile", "firm"),
    [*((profile, []) for profile in PROFILES), *((profile, ["--firm", NORDBANK]) for profile in PROFILES[:2])],
)
def test_the_samples_pass_every_rule_and_esmas_schemas(submit, shared, tmp_path, profile, firm):
    assert clear(submit, profile, *firm).status == 0
    tables = sorted((tmp_path / "out").iterdir())
    assert len(tables) == 2 * len(DAYS)
    assert submit("check", *tables, "--as-of", "2026-12-01T08:00:00Z", "--json")[:2] == (0, "")
    assert submit("build", *tables, "--as-of", "2026-03-30T23:30:00Z", "--out", "xml").status == 0
    documents = [etree.parse(path) for path in (tmp_path / "xml").iterdir()]
    schemas = {}
    for document in documents:
        message = etree.QName(document.getroot()).namespace.rpartition(":")[2][:8]
        if message not in schemas:
            schemas[message] = etree.XMLSchema(file=shared / "schemas" / SCHEMAS[message])
        schemas[message].assertValid(document)
    assert len(schemas) == 2


@pytest.mark.parametrize("profile", PROFILES)
def test_the_sandbox_accepts_the_samples_day_after_day(submit, sandbox, tmp_path, profile):
    """Each day opens from the ledger, and must give what the folders alone give."""
    box, firm = sandbox(), sample(profile).trades[0]["1.2"]
    (tmp_path / "submit.toml").rename(tmp_path / "aside.toml")
    clear(submit, profile, out="alone")
    (tmp_path / "aside.toml").rename(tmp_path / "submit.toml")
    for day in DAYS:
        box.now = datetime.combine(date.fromisoformat(day) + timedelta(days=1), time(6), UTC)
        assert clear(submit, profile, "--firm", firm, days=[day], out=day).status == 0
        for table in sorted((tmp_path / day).iterdir()):
            assert table.read_bytes() == (tmp_path / "alone" / table.name).read_bytes()
            assert submit("--file", table, "--as-of", box.now.isoformat()).status == 0
        assert submit("feedback").status == 0
    with open_ledger(box.settings.ledger.url) as ledger, ledger.reading() as db:
        states = Counter(db.scalars(sa.select(reports.c.state)))
    assert states == {"accepted": len(sample(profile).trades) + len(sample(profile).margins)}


@pytest.mark.parametrize("profile", PROFILES)
def test_the_ledger_alone_opens_the_next_day(submit, sandbox, tmp_path, profile):
    box, book = sandbox(now=datetime(2026, 3, 27, 6, tzinfo=UTC)), copy_of(profile, tmp_path)
    firm = ["--firm", sample(profile).trades[0]["1.2"]]
    # Of Friday's operations, only those that need no earlier trade.
    trades, positions = f"{FRIDAY}/trades.csv", f"{FRIDAY}/positions.csv"
    amended = {row["instrument"] for row in book.rows(trades) if row["replaces"]}
    kept = [row for row in book.rows(trades) if not row["replaces"] and row["instrument"] not in amended]
    book.write(trades, kept or [{"trade_id": ""}])
    if profile != "nasdaq-sftr":
        unknown = {"net_quantity": ""}
        book.write(positions, [row | unknown if row["instrument"] in amended else row for row in book.rows(positions)])
    if profile == "nasdaq-emir":
        known = [
            row
            for row in book.rows(f"{FRIDAY}/positions.csv")
            if row["instrument"] != "EUA-DEC-29" or row["account"] == "NB-HOUSE"
        ]
        earlier = [row for row in book.rows(f"{THURSDAY}/positions.csv") if row["trade_id"]]
        book.write(f"{FRIDAY}/positions.csv", [row for row in known if not row["trade_id"]] + earlier)
    submit("clearing", "--profile", profile, *firm, "--out", "folders", book.folder / THURSDAY, book.folder / FRIDAY)
    for table in sorted((tmp_path / "folders").glob(f"{THURSDAY}*")):
        submit("--file", table, "--as-of", box.now.isoformat())
    book.keep_only(FRIDAY)
    assert submit("clearing", "--profile", profile, *firm, "--out", "ledger", book.folder / FRIDAY).status == 0
    for table in (tmp_path / "folders").glob(f"{FRIDAY}*"):
        assert sorted((tmp_path / "ledger" / table.name).read_text().split("\n")) == sorted(
            table.read_text().split("\n")
        )


def test_running_a_day_again_gives_the_same_bytes(submit, tmp_path):
    clear(submit, "nasdaq-emir", out="first")
    clear(submit, "nasdaq-emir", days=DAYS[::-1], out="second")
    first, second = (
        {path.name: path.read_bytes() for path in (tmp_path / out).iterdir()} for out in ("first", "second")
    )
    assert first == second and first


def test_a_members_report_without_the_clearing_houses_uti_is_held(submit, tmp_path):
    book = copy_of("nasdaq-emir", tmp_path)
    book.change(f"{THURSDAY}/trades.csv", {"trade_id": "101"}, {"uti": ""})
    outcome = submit("clearing", "--profile", "nasdaq-emir", "--firm", NORDBANK, "--out", "out", book.folder / THURSDAY)
    assert outcome.status == 1 and "would never pair" in outcome.out
    checked = submit("check", tmp_path / f"out/{THURSDAY}-nasdaq-emir-1-trades.csv", "--as-of", "2026-03-27", "--json")
    assert [(one["field"], one["severity"]) for one in map(json.loads, checked.out.splitlines())] == [("2.1", "error")]


def test_a_trade_off_the_venue_does_not_make_its_positions_margin_otc(submit, tmp_path):
    book = copy_of("omiclear", tmp_path)
    book.change(f"{THURSDAY}/trades.csv", {"trade_id": "14501"}, {"2.41": "XOFF"})
    submit("clearing", "--profile", "omiclear", "--out", "out", book.folder / THURSDAY)
    assert submit("check", *sorted((tmp_path / "out").iterdir()), "--as-of", "2026-03-27T06:00", "--json")[:2] == (
        0,
        "",
    )


def test_a_firm_that_is_no_party_gets_the_clearing_houses_reports_only_if_it_asks(submit, tmp_path):
    firm = ["--firm", "9845000EXAMPLEFIRM63"]
    assert "--for-clearing-house" in clear(submit, "nasdaq-sftr", *firm).err
    assert not (tmp_path / "out").exists()
    assert clear(submit, "nasdaq-sftr", *firm, "--for-clearing-house").status == 0
