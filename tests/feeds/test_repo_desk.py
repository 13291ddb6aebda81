"""A repo desk's own files, day by day, with a configuration, a register and a mapping, and nothing else."""

import csv
import json
from decimal import Decimal
from pathlib import Path

import pytest
from lxml import etree

from tests.support.openssh import FIRM

MAPPING = Path(__file__).with_name("repo_desk.toml")
ELBE = "984500ELBEBANK000089"
REGISTER = f"""\
lei,code,country,nature,sector
{ELBE},ELBE,DE,F,CDTI
984500HANSABANK00096,HANSA,DE,F,CDTI
984500LOIREBANQUE080,LOIRE,FR,F,CDTI
984500TULIPPENSION69,TULIP,NL,F,ORPI
984500CAMDENSECS0027,CAMDEN,GB,F,INVF
"""
ACTIONS = {"New": "NEWT", "Mod": "MODI", "Crrctn": "CORR", "EarlyTermntn": "ETRM", "Err": "EROR"}
ACTIONS |= {"CollUpd": "COLU", "ValtnUpd": "VALU", "CollReuseUpd": "REUU"}


def under(element, path):
    return element.findall(".//" + "/".join(name and f"{{*}}{name}" for name in path.split("/")))


def text(element, path):
    return next((found.text for found in under(element, path)), "")


def figure(written):
    return Decimal(written) if written else None


def signed(element, path):
    return Decimal(text(element, f"{path}/Amt")) * (-1 if text(element, f"{path}/Sgn") == "false" else 1)


class Desk:
    def __init__(self, submit, exports):
        self._submit, self._exports, self._seen = submit, exports, set()
        self.now = None

    def run(self, *arguments, status=0):
        outcome = self._submit(*arguments, "--as-of", self.now)
        assert outcome.status == status, outcome.out + outcome.err
        return outcome.out

    def rows(self, kind, day):
        with (self._exports / f"{kind}_202611{day}.csv").open() as file:
            return list(csv.DictReader(file))

    def send(self, day):
        """On the next morning. Gives the questions that it raises."""
        self.now = f"2026-11-{day + 1}T07:00:00Z"
        export = str(self._exports / f"TRADES_202611{day}.csv")
        outcome = self._submit("--file", export, "--mapping", str(MAPPING), "--as-of", self.now)
        asked = map(json.loads, self._submit("questions", "--json", "--as-of", self.now).out.splitlines())
        questions = {one["deal_id"]: one["kind"] for one in asked}
        assert outcome.status == bool(questions), outcome.out + outcome.err
        return questions

    def accepted(self):
        """What has reached the repository since the last call, by action type. None of it may be rejected."""
        self.run("feedback")
        files = sorted(set(Path("sandbox").rglob("received/**/*.xml")) - self._seen)
        self._seen.update(files)
        reports = {}
        for report in (one[0] for file in files for one in under(etree.parse(file), "TradData/Rpt")):
            action = ACTIONS[etree.QName(report).localname]
            reports.setdefault(action if under(report, "CtrPtySpcfcData") else f"reuse {action}", []).append(report)
        return reports


def counts(reports):
    return {action: len(listed) for action, listed in reports.items()}


def events(reports, action):
    return sorted((text(one, "UnqTradIdr").removeprefix(ELBE), text(one, "EvtDt")) for one in reports[action])


def collateral(element):
    lines = under(element, "AsstTp/Scty") if not under(element, "SctiesLndg") else under(element, "Collsd/AsstTp/Scty")
    return sorted((text(one, "Id"), signed(one, "NmnlVal"), signed(one, "MktVal")) for one in lines)


def lines_of(trade, lines):
    sign = -1 if trade["Type"] == "REPO" else 1
    its_own = (line for line in lines if line["TradeID"] == trade["TradeID"])
    return sorted((one["ISIN"], sign * Decimal(one["Nominal"]), sign * Decimal(one["MarketValue"])) for one in its_own)


@pytest.fixture
def desk(submit, sandbox, shared):
    Path("parties.csv").write_text(REGISTER)
    sandbox(style="plain", more='[parties]\nfile = "parties.csv"')
    config = Path("submit.toml")
    config.write_text(config.read_text().replace(FIRM, ELBE).replace('country = "SE"', 'country = "DE"'))
    return Desk(submit, shared / "exports/repo-desk")


def test_the_mapping_is_short():
    assert len(MAPPING.read_text().splitlines()) < 80


def test_three_nights_and_a_correction_leave_the_repository_with_the_last_export(desk):
    assert desk.send(23) == {}
    sent = desk.accepted()
    assert counts(sent) == {"NEWT": 24, "COLU": 24, "VALU": 4, "reuse NEWT": 1}
    assert {text(one, "UnqTradIdr"): collateral(one) for one in sent["NEWT"]} == {
        trade["UTI"]: lines_of(trade, desk.rows("COLLATERAL", 23)) for trade in desk.rows("TRADES", 23)
    }

    # A maturity, a roll and a substitution need nobody. Only the desk knows that a new rate is no correction.
    assert desk.send(24) == {"R7012": "changed"}
    desk.run("answer", "amended", "R7012")
    sent = desk.accepted()
    assert counts(sent) == {"NEWT": 1, "MODI": 2, "COLU": 24, "VALU": 4, "reuse REUU": 1}
    assert events(sent, "MODI") == [("R7012", "2026-11-24"), ("R7019", "2026-11-24")]

    assert desk.send(25) == {"R7013": "gone", "R7020": "changed"}
    desk.run("answer", "terminated", "R7013")
    desk.run("answer", "unwound", "R7020")
    sent = desk.accepted()
    assert counts(sent) == {"ETRM": 1, "MODI": 2, "COLU": 23, "VALU": 4, "reuse REUU": 1}
    assert events(sent, "ETRM") == [("R7013", "2026-11-25")]
    assert events(sent, "MODI") == [("R7019", "2026-11-25"), ("R7020", "2026-11-25")]
    reused = {text(one, "ISIN"): figure(text(one, "Actl")) for one in under(sent["reuse REUU"][0], "Scty")}
    assert reused == {row["ISIN"]: figure(row["ReusedValue"]) for row in desk.rows("REUSE", 25)}

    assert desk.send(25) == {}
    assert desk.accepted() == {}

    desk.run("correct", "R7001", "--set", "2.37=34000000", "--set", "2.38=34015617.33", "--out", "fix.csv")
    desk.run("--file", "fix.csv")
    sent = desk.accepted()
    assert counts(sent) == {"CORR": 1, "MODI": 1}
    assert events(sent, "CORR") + events(sent, "MODI") == [("R7001", "2026-11-23"), ("R7001", "2026-11-26")]

    states = json.loads(desk.run("status", "--json"))["reports"]
    assert {state: number for state, number in states.items() if number} == {"accepted": 53 + 32 + 31 + 2}

    desk.run("sandbox", "state", "--out", "state")
    held = {
        text(one, "UnqTradIdr"): one for file in Path("state").iterdir() for one in under(etree.parse(file), "Stat")
    }
    trades = desk.rows("TRADES", 25)
    trades[0] |= {"StartCash": "34000000", "EndCash": "34015617.33"}
    assert held.keys() == {trade["UTI"] for trade in trades}
    assert len(held) == 23
    for trade in trades:
        assert_holds(held[trade["UTI"]], trade, desk.rows("COLLATERAL", 25))


def assert_holds(state, trade, lines):
    (loan,) = under(state, "LnData")
    assert text(state, "OthrCtrPty/Id/Lgl/LEI") == trade["CptyLEI"]
    assert text(state, "Sd") == ("GIVE" if trade["Type"] == "REPO" else "TAKE")
    assert (text(loan, "ValDt"), text(loan, "MtrtyDt")) == (trade["Start"], trade["End"])
    day, time = trade["TradeTime"].split()
    assert text(loan, "ExctnDtTm") == f"{day}T{int(time[:2]) - 1:02}{time[2:]}Z"
    assert collateral(under(state, "CollData")[0]) == lines_of(trade, lines)
    if trade["Type"] == "LOAN":
        assert (text(loan, "Scty/Id"), figure(text(loan, "Qty"))) == (trade["LoanISIN"], figure(trade["LoanQty"]))
        assert signed(loan, "MktVal") == figure(trade["LoanQty"]) * figure(trade["LoanPrice"])
        assert figure(text(loan, "LndgFee")) == figure(trade["FeeBp"]) / 100
        return
    paths = {"StartCash": "ValDtAmt", "EndCash": "MtrtyDtAmt", "Rate": "Fxd/Rate", "NoticeDays": "MinNtcePrd"}
    assert {name: figure(text(loan, path)) for name, path in paths.items()} == {
        name: figure(trade[name]) for name in paths
    }
    assert text(loan, "TermntnOptn") == ("EGRN" if trade["Term"] == "EVERGREEN" else "NOAP")
    # The field holds whole basis points.
    assert text(loan, "BsisPts") == {"": "", "5": "5", "7.5": "8"}[trade["SpreadBp"]]
