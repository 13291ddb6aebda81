"""One regime's file does not become the other's history, nor its differences."""

import pytest

from tests.feeds.night import write_table
from tests.reconciliation.documents import CLIENT, auth106, auth107, derivative, uti
from tests.regimes.test_apart import LONDON, REGISTER, UK, ledger, new_trade, register
from tests.support.openssh import FIRM
from tests.support.sandbox import write_sandbox_config


@pytest.mark.parametrize(
    ("header", "cause"),
    [("head.001.001.03", "has the header of UK-EMIR"), ("head.001.001.02", f"{LONDON} reports only in the UK")],
)
def test_a_uk_file_is_refused_as_eu_history(submit, sandbox, tmp_path, header, cause):
    sandbox(beside={"london": UK})
    submit("--file", write_table(tmp_path / "day.csv", [new_trade(LONDON)]), "--message", "uk-emir-trade")
    [sent] = (tmp_path / "sandbox/received/london").iterdir()
    (file := tmp_path / "sent.xml").write_text(sent.read_text().replace("head.001.001.03", header))

    def configured(name, **beside):
        (folder := tmp_path / name).mkdir()
        register(folder)
        return "--config", write_sandbox_config(folder, more=REGISTER, beside=beside)

    both = configured("both", london=UK)
    refused = submit("import", file, "--to", "sandbox", *both)
    assert refused.status != 0
    assert cause in " ".join(refused.err.split())
    assert submit("import", file, "--to", "london", *both).status == 0
    assert ledger(tmp_path / "both") == [("uk-emir-trade", "london", "NEWT", "accepted")]
    assert submit("import", file, *configured("eu")).status == 0


def test_the_register_tells_a_uk_state_report_from_an_eu_one(submit, tmp_path):
    (tmp_path / "parties.csv").write_text(f"lei,country,reports_in\n{CLIENT},GB,UK")
    write_sandbox_config(tmp_path, more=REGISTER, beside={"london": UK})
    (state := tmp_path / "state.xml").write_bytes(auth107("2026-03-02", derivative(1, party=CLIENT)))
    for command in (("import", state, "--to"), ("reconcile", state, "--from")):
        assert submit(*command, "sandbox").status == 2
    assert ledger(tmp_path) == ledger(tmp_path, "SELECT * FROM comparisons") == []
    assert submit("import", state, "--to", "london").status == 0
    assert {row[0] for row in ledger(tmp_path)} == {"uk-emir-trade"}


def test_the_ledger_tells_them_apart_unless_the_party_reports_in_both(submit, tmp_path):
    write_sandbox_config(tmp_path, beside={"london": UK})
    (state := tmp_path / "state.xml").write_bytes(auth107("2026-03-02", derivative(1)))
    (other := tmp_path / "other.xml").write_bytes(auth107("2026-03-03", derivative(1)))
    (warnings := tmp_path / "warnings.xml").write_bytes(auth106("2026-03-02", {1: ""}))
    assert submit("import", state, "--to", "sandbox").status == 0
    for command in (("import", other, "--to"), ("reconcile", state, "--from"), ("reconcile", warnings, "--from")):
        refused = submit(*command, "london")
        assert (refused.status, uti(1) in refused.err) == (2, True), refused

    submit("feedback", state, "--from", "london")
    assert submit("reconcile").status == 2
    assert ledger(tmp_path, "SELECT * FROM comparisons") == []
    (empty := tmp_path / "empty.xml").write_bytes(auth107("2026-03-02"))
    assert submit("reconcile", empty, "--from", "london").status == 0
    submit("feedback", state, "--from", "sandbox")
    assert submit("reconcile").status == 0

    (tmp_path / "parties.csv").write_text(f"lei,country,reports_in\n{FIRM},SE,EU UK")
    write_sandbox_config(tmp_path, more=REGISTER, beside={"london": UK})
    assert submit("import", other, "--to", "london").status == 0
    assert {row[0] for row in ledger(tmp_path)} == {"emir-trade", "uk-emir-trade"}
