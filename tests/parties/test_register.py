import json
import shutil
from datetime import date
from pathlib import Path

import pytest

from submit import Client, SubmitError
from submit.catalogue import MESSAGE_NAMES, load_message
from submit.checking.pipeline import Checks, check_reports
from submit.config import load_settings
from submit.parties.deadlines import due_on
from submit.parties.reading import read_parties
from submit.parties.register import RegisterFile
from submit.sandbox.samples import sample_reports
from submit.tables.formats.conventions import Conventions
from tests.intake.desk import BANK, FRIDAY, OFFLINE, event, table
from tests.parties.cast import CONFIGURED, FUND, HOUSE, MERGED, MILL, new_for, row, valued_for, write_register
from tests.support.openssh import FIRM, write_config

AS_OF = ("--as-of", FRIDAY.isoformat())


def configured(folder, *rows):
    write_register(folder, *rows)
    return load_settings(write_config(folder, {"regis": OFFLINE}, "sqlite:///ledger.db", CONFIGURED))


def checked(folder, rows, *reports, firm=FIRM):
    """The findings of each, and the report as it would go."""
    checks = Checks(FRIDAY, parties=RegisterFile(write_register(folder, *rows), firm))
    return [(one.findings, one.packed) for one in check_reports(reports, checks, pack=lambda report: report)]


@pytest.mark.parametrize(
    ("rows", "words"),
    [
        ([row(MILL[:-1] + "X")], "lei: "),
        ([row(MILL, country="Finland")], 'country: "FINLAND"'),
        ([row(MILL, nature="bank")], '"bank" is not F, N, C, O or person'),
        ([row(MILL, sector="C")], "C does not go with the nature F"),
        ([row(MILL, above_threshold="perhaps")], "above_threshold: "),
        ([row(MILL, mandate_from="2026-02-30")], "mandate_from: "),
        ([row(MILL, mandate_from="2026-03-02", mandate_until="2026-03-01")], "is before mandate_from"),
        ([row(MILL, legs="both")], '"both" is not house, client or an LEI'),
        ([row(MILL, legs="house")], "Add a row for that"),
        ([row(MILL, code="../x")], "goes into file names"),
        ([row(MILL, code="abc"), row(FUND, code="ABC")], "Give each party its own"),
        ([row(MILL), row(MILL)], "is also in row 3"),
        ([row(MILL, successor=MERGED), row(MERGED)], "needs both"),
        ([row(MILL, successor=MERGED, succeeded_on="2026-03-09")], "has no row of its own"),
        ([row(MILL, successor=MILL, succeeded_on="2026-03-09")], "cannot succeed itself"),
        ([row("", name="Nobody")], "no lei and no client_code"),
    ],
)
def test_a_faulty_row_is_named_and_only_its_party_is_left_out(tmp_path, rows, words):
    register = read_parties(write_register(tmp_path, row(BANK), *rows), Conventions())
    assert words in register.findings[0].message
    assert register.findings[0].row >= 3
    assert BANK in register.parties
    assert MILL not in register.parties


def test_a_column_like_none_of_ours_or_marked_as_a_note_is_passed_over(tmp_path):
    register = read_parties(write_register(tmp_path, row(MILL, desk="7") | {"# Regime": "old"}), Conventions())
    assert (register.findings, list(register.parties)) == ([], [MILL])


def test_a_workbook_reads_like_a_csv_file(tmp_path):
    path = write_register(tmp_path, row(MILL, mandate_from="2026-03-02", regimes="emir"), name="parties.xlsx")
    (party,) = read_parties(path, Conventions()).rows
    assert (party.lei, party.mandate_from, party.regimes) == (MILL, date(2026, 3, 2), ("EMIR",))


def test_blank_party_fields_are_filled_from_the_row_of_the_event_date(tmp_path):
    rows = [row(BANK), row(MILL, above_threshold="true", valid_from="2026-03-07"), row(MILL)]
    [(findings, report)] = checked(tmp_path, rows, new_for(MILL))
    assert not findings
    expected = {"1.2": FIRM, "1.3": MILL, "1.5": "F", "1.6": ("INVF",), "1.7": False, "1.8": True, "1.11": "F"}
    assert report.values.items() >= (expected | {"1.12": ("CDTI",), "1.13": True, "1.14": True}).items()


def test_a_small_non_financial_party_leaves_the_responsibility_to_its_bank(tmp_path):
    small = row(MILL, nature="N", sector="C")
    report = new_for(MILL, changes={"1.20": "true"})
    assert checked(tmp_path, [row(BANK), small], report)[0][1].get("1.3") == BANK
    assert checked(tmp_path, [row(BANK), small | {"responsible": MILL}], report)[0][1].get("1.3") == MILL


@pytest.mark.parametrize(("otc_only", "responsible"), [("true", MILL), ("", None)])
def test_a_valuation_has_no_venue_so_only_the_register_can_say_that_it_is_otc(tmp_path, otc_only, responsible):
    [(_, report)] = checked(tmp_path, [row(MILL, otc_only=otc_only)], valued_for(MILL, 1, changes={"1.3": ""}))
    assert (report.get("1.3"), report.get("1.5")) == (responsible, None)


_FIELDS = {
    "emir-trade": {"nature": "1.5", "sector": "1.6", "above_threshold": "1.7"},
    "sftr-trade": {"nature": "1.4", "sector": "1.5", "additional_sector": "1.6", "responsible": "1.10"},
    "emir-margin": {},
    "sftr-margin": {"responsible": "3.5"},
    "sftr-reuse": {"responsible": "4.5"},
}


@pytest.mark.parametrize("name", MESSAGE_NAMES)
def test_every_message_and_action_gets_back_the_party_fields_that_were_taken_out(tmp_path, name):
    message, fields = load_message(name), _FIELDS[load_message(name).lineage[0].name]
    roles = message.roles
    kinds = {one.action: one for one in sample_reports(message, 200, 1, FRIDAY.date())}
    for number, whole in enumerate(kinds.values()):
        firm, cells = whole.get(roles.submitter), whole.cells()
        if not firm:
            continue
        given = {"lei": cells[roles.reporting_party], "delegates_to": firm}
        given |= {column: cells.get(key, "") for column, key in fields.items()}
        (folder := tmp_path / str(number)).mkdir()
        stripped = whole.changed(dict.fromkeys([roles.submitter, *fields.values()]))
        [(findings, filled)] = checked(folder, [given], stripped, firm=firm)
        assert not findings
        assert filled.values.items() >= whole.values.items()


def test_a_contradiction_warns_and_changes_nothing(tmp_path):
    [(findings, report)] = checked(tmp_path, [row(FIRM, above_threshold="false")], event("NEWT"))
    assert [(one.code, one.severity, one.field) for one in findings] == [("SUBMIT-PARTY", "warning", "1.7")]
    assert report.get("1.7") is True


@pytest.mark.parametrize(
    ("cells", "other", "words"),
    [
        ({}, BANK, None),
        ({"mandate_from": "2026-03-06", "mandate_until": "2026-03-06"}, BANK, None),
        ({"mandate_from": "2026-03-07"}, BANK, "only from 2026-03-07"),
        ({"valid_from": "2026-03-07"}, BANK, "only from 2026-03-07"),
        ({"mandate_until": "2026-03-05"}, BANK, "only until 2026-03-05"),
        ({"delegates_to": ""}, BANK, "delegates to nobody"),
        ({"delegates_to": BANK}, BANK, f"delegates to {BANK}"),
        ({"regimes": "SFTR"}, BANK, "only for SFTR"),
        ({"legs": "house"}, HOUSE, None),
        ({"legs": "house"}, BANK, "this is a client leg"),
        ({"legs": "client"}, HOUSE, "this is a house leg"),
        ({"legs": f"house {BANK}"}, BANK, None),
        ({"lei": FUND}, BANK, "is not listed"),
        ({"nature": "?"}, BANK, "has no usable row"),
    ],
)
def test_a_mandate_covers_its_dates_regimes_and_legs(tmp_path, cells, other, words):
    [(findings, _)] = checked(tmp_path, [row(HOUSE), row(MILL) | cells], valued_for(MILL, 1, changes={"1.9": other}))
    errors = [one for one in findings if one.blocks and one.code != "SUBMIT-REGISTER"]
    assert [one.code for one in errors] == (["SUBMIT-MANDATE"] if words else [])
    assert all(words in one.message for one in errors)


def test_a_report_without_a_mandate_is_held_until_the_register_is_put_right(desk):
    write_register(desk.folder, row(BANK))
    tally = desk.take(new_for(MILL), valued_for(MILL, 5), event("NEWT", 2))
    assert (tally.held, [one.get("1.4") for one in desk.send()], desk.recheck()) == (2, [FIRM], 0)

    write_register(desk.folder, row(BANK), row(MILL))
    assert desk.recheck() == 2
    assert [(one.action, one.get("1.6")) for one in desk.send()] == [("NEWT", ("INVF",)), ("VALU", None)]
    # The ledger has what was sent, and not the blanks that came in.
    assert desk.take(new_for(MILL)).duplicates.total() == 1
    desk.audit()


def test_each_party_has_its_own_deadline(tmp_path):
    settings = configured(tmp_path, row(MILL), row(FUND), row(BANK, calendar="SE"))
    due = {party: due_on(settings, party, "NEWT", date(2026, 6, 18)) for party in (MILL, FUND, BANK)}
    assert (due[MILL], due[FUND]) == (date(2026, 6, 22), date(2026, 6, 19))  # Finland keeps Midsummer Eve
    assert due_on(settings, BANK, "NEWT", date(2026, 1, 5)) == date(2026, 1, 7)  # Sweden keeps Epiphany


def test_check_and_build_use_the_register_unless_the_rules_are_off(tmp_path, submit):
    configured(tmp_path, row(BANK), row(MILL))
    table(tmp_path / "day.csv", [new_for(MILL), valued_for(FUND, 1, 2)])
    checked = submit("check", "day.csv", "--json", *AS_OF)
    errors = [one for one in map(json.loads, checked.out.splitlines()) if one["severity"] == "error"]
    assert [(one["row"], one["code"]) for one in errors] == [(3, "SUBMIT-MANDATE")]
    assert submit("build", "day.csv", "--out", "xml", *AS_OF).status == 1
    assert "INVF" in next((tmp_path / "xml").iterdir()).read_text()
    assert "MANDATE" not in submit("check", "day.csv", "--no-rules", *AS_OF).out


def test_a_register_that_is_gone_stops_the_command(tmp_path, submit):
    configured(tmp_path, row(MILL)).parties.file.unlink()
    refused = submit("check", table(tmp_path / "day.csv", [new_for(MILL)]), *AS_OF)
    assert (refused.status, "The register of parties" in refused.err) == (2, True)


def test_the_command_lists_checks_and_starts_a_register(tmp_path, submit):
    settings = configured(tmp_path, row(MILL, mandate_until="2026-01-31"), row(FUND, country="XY"))
    listed = submit("parties", *AS_OF)
    assert (listed.status, "no longer, until 2026-01-31" in listed.out, '"XY"' in listed.out) == (1, True, True)
    assert submit("parties", "template", "--out", "parties.csv").status == 2
    settings.parties.file.unlink()
    assert submit("parties", "template", "--out", "parties.csv").status == 0
    assert json.loads(submit("parties", "--json").out) == {"parties": [], "findings": []}


def test_clearing_takes_the_configured_register_when_the_exports_have_none(tmp_path, submit):
    exports = shutil.copytree(Path(__file__).parents[2] / "samples/clearing/omiclear", tmp_path / "exports")
    command = ("clearing", "--profile", "omiclear", exports / "2026-03-26", "--out")
    assert submit(*command, "own").status == 0
    configured(tmp_path, row(MILL))
    (exports / "parties.csv").replace(tmp_path / "parties.csv")
    assert submit(*command, "configured", "--firm", "5299001PSXO7X2JX4W10").status == 0
    own, taken = ({one.name: one.read_text() for one in (tmp_path / out).iterdir()} for out in ("own", "configured"))
    assert len(own) == 2
    assert taken == own


def test_giving_the_same_file_again_releases_what_now_has_a_mandate(desk):
    write_register(desk.folder, row(BANK))
    desk.take(new_for(MILL), valued_for(MILL, 5))
    write_register(desk.folder, row(BANK), row(MILL))
    desk.take(path=desk.path)
    assert [one.action for one in desk.send()] == ["NEWT", "VALU"]
    assert "held" not in desk.states()
    desk.audit()


def test_a_slip_in_the_register_does_not_send_a_tables_old_rows_again(desk):
    write_register(desk.folder, row(BANK), row(MILL))
    rows = new_for(MILL), valued_for(MILL, 5), valued_for(MILL, 6)
    rows = [one.changed({"1.8": None}) for one in rows]
    for number in (2, 3):
        desk.take(*rows[:number])
        desk.send()
    write_register(desk.folder, row(BANK, country="Sweden"), row(MILL))
    assert desk.take(*rows).duplicates.total() == 3
    write_register(desk.folder, row(BANK), row(MILL))
    assert (desk.recheck(), desk.send()) == (0, [])


def test_a_report_that_was_held_goes_with_what_the_register_says_by_then(desk):
    write_register(desk.folder, row(BANK), row(MILL, delegates_to="", sector="INUN"))
    assert desk.take(new_for(MILL)).held == 1
    write_register(desk.folder, row(BANK), row(MILL, sector="ORPI"))
    assert (desk.recheck(), [one.get("1.6") for one in desk.send()]) == (1, [("ORPI",)])
    assert (desk.take(new_for(MILL)).duplicates.total(), desk.findings) == (1, [])


def test_a_report_that_waited_goes_with_what_the_register_says_by_then(desk):
    write_register(desk.folder, row(BANK), row(MILL, sector="INUN"))
    desk.take(
        new_for(MILL).changed({"2.56": "XXY"}),
        new_for(MILL).changed({"2.151": "MODI", "2.65": "SEK", "2.115": "USD/SEK"}),
    )
    write_register(desk.folder, row(BANK), row(MILL, sector="ORPI"))
    desk.take(new_for(MILL))
    assert [(one.action, one.get("1.6")) for one in desk.send()] == [("NEWT", ("ORPI",)), ("MODI", ("ORPI",))]


def test_a_correction_does_not_blank_what_the_register_would_fill_again(desk):
    write_register(desk.folder, row(BANK), row(MILL))
    desk.take(new_for(MILL))
    with Client(desk.settings, clock=desk.clock) as client, pytest.raises(SubmitError, match="fill it with INVF again"):
        client.correct([new_for(MILL).uti], assignments=["1.6="], on_findings=print)


def test_to_clear_a_cell_that_contradicted_the_register_mends_its_row(desk):
    write_register(desk.folder, row(BANK), row(MILL))
    change = new_for(MILL).changed({"2.151": "MODI"})
    desk.take(new_for(MILL), change.changed({"1.6": ("ORPI",)}))
    desk.send()
    desk.take(new_for(MILL), change)
    assert [(one.action, one.get("1.6")) for one in desk.send()] == [("MODI", ("INVF",))]


def test_the_repair_table_of_a_held_report_leaves_its_blanks_to_the_register(desk):
    write_register(desk.folder, row(BANK), row(MILL, sector="INUN"))
    desk.take(new_for(MILL).changed({"2.56": "XXY"}))
    with Client(desk.settings, clock=desk.clock) as client:
        client.mend(1, {"2.56": "USD"}, out=desk.folder / "fix.csv")
    write_register(desk.folder, row(BANK), row(MILL, sector="ORPI"))
    desk.take(path=desk.folder / "fix.csv")
    assert [one.get("1.6") for one in desk.send()] == [("ORPI",)]
