"""Signs, currencies, choices and repeats, and what becomes of a value that has no place."""

import io
from datetime import date
from decimal import Decimal

import pytest
from hypothesis import given
from hypothesis import strategies as st
from lxml import etree
from xsdata.formats.dataclass.parsers import XmlParser
from xsdata.formats.dataclass.parsers.config import ParserConfig
from xsdata.formats.dataclass.serializers import XmlSerializer

from submit.catalogue import MESSAGE_NAMES, RECORD_ID, load_message
from submit.iso20022 import standing, writer
from submit.iso20022.classes import document_class
from submit.iso20022.document import document
from submit.iso20022.encoding import encode
from submit.iso20022.mapping import to_dataclass
from submit.iso20022.reading import read_reports
from submit.iso20022.writer import write_element
from submit.model.report import Report
from submit.model.rounding import round_decimals
from submit.sandbox.samples import sample_reports
from tests.support.documents import (
    COLLATERAL_UPDATE,
    FIRM,
    SWAP,
    assert_valid_by_reference,
    leaves,
)

TRADE = "New/CmonTradData/TxData/"


def swap(changes):
    return round_decimals(Report.from_cells(load_message("emir-trade"), SWAP | changes))


def written(report):
    [(xml, findings)] = encode([report])
    assert findings == []
    return leaves(etree.fromstring(xml))


def refusals(report):
    [(xml, findings)] = encode([report])
    assert xml is None
    assert {finding.code for finding in findings} == {"SCHEMA"}
    return {finding.field: finding.message for finding in findings}


def read_back(report):
    [(back, findings)] = read_reports(io.BytesIO(document(report.message, [encode([report])[0].xml])), "file.xml")
    assert findings == []
    return back


def test_a_negative_amount_is_its_size_and_a_sign():
    xml = written(swap({"2.48": "-12.5", "2.49": "SEK"}))
    price = f"{TRADE}TxPric/Pric/MntryVal"
    assert (xml[f"{price}/Amt"], xml[f"{price}/Amt/@Ccy"], xml[f"{price}/Sgn"]) == ("12.5", "SEK", "false")


def test_a_price_with_no_currency_is_a_percentage_with_its_own_minus():
    assert written(swap({"2.48": "-2.5"}))[f"{TRADE}TxPric/Pric/Pctg"] == "-2.5"


def test_repeats_line_up_by_position_and_borrow_their_currency():
    xml = written(swap({"2.57": "2026-04-01|2026-07-01", "2.58": "|2026-09-30", "2.59": "900|800"}))
    schedule = {path.removeprefix(f"{TRADE}NtnlAmt/FrstLeg/"): text for path, text in xml.items() if "SchdlPrd" in path}
    assert schedule == {
        "SchdlPrd/UadjstdFctvDt": "2026-04-01",
        "SchdlPrd/Amt/Amt": "900",
        "SchdlPrd/Amt/Amt/@Ccy": "EUR",
        "SchdlPrd[2]/UadjstdFctvDt": "2026-07-01",
        "SchdlPrd[2]/UadjstdEndDt": "2026-09-30",
        "SchdlPrd[2]/Amt/Amt": "800",
        "SchdlPrd[2]/Amt/Amt/@Ccy": "EUR",
    }


def test_a_list_inside_a_repeat_stays_in_its_repeat():
    xml = written(swap({"2.127": "MOND TUED|WEND"}))
    days = {path.rpartition("Attrbts/")[2]: text for path, text in xml.items() if "WkDay" in path}
    assert days == {"DlvryAttr/WkDay": "MOND", "DlvryAttr/WkDay[2]": "TUED", "DlvryAttr[2]/WkDay": "WEND"}


def test_collateral_components_are_dealt_out_by_their_type():
    cells = {"2.75": "CASH|COMM|CASH", "2.76": "5||-7", "2.77": "EUR||SEK", "2.89": "0||2", "2.80": "|METL"}
    cells |= {
        "2.81": "|PRME",
        "2.82": "|GOLD",
        "2.83": "|3",
        "2.84": "|OZTR",
        "2.86": "|USD",
        "2.87": "|9",
        "2.88": "|27",
    }
    xml = written(Report.from_cells(load_message("sftr-trade"), COLLATERAL_UPDATE | cells))
    assets = {path.partition("AsstTp/")[2]: text for path, text in xml.items()}
    assert (assets["Csh/Amt/Amt"], assets["Csh[2]/Amt/Amt/@Ccy"], assets["Csh[2]/Amt/Sgn"]) == ("5", "SEK", "false")
    assert assets["Cmmdty/Clssfctn/Metl/Prcs/AddtlSubPdct"] == "GOLD"
    assert assets["Cmmdty/MktVal/Amt/@Ccy"] == "USD"


def test_a_currency_options_pair_gives_the_basis_and_the_strikes_currency_and_comes_back():
    option = {"2.9": "HFTAVP", "2.10": "OPTN", "2.11": "CURR", "2.12": "false", "2.134": "11.2", "2.138": "EUR/SEK"}
    xml = written(swap(option))
    assert xml[f"{TRADE}Optn/StrkPric/MntryVal/Amt/@Ccy"] == xml[f"{TRADE}Ccy/XchgRateBsis/CcyPair/QtdCcy"] == "SEK"
    assert read_back(swap(option)).values == swap(option | {"2.115": "EUR/SEK"}).values


@pytest.mark.parametrize(
    ("changes", "field", "words"),
    [
        ({"2.45": "2026-03-02"}, "2.45", "no place in the XML of action type NEWT"),
        ({"1.18": "MAKE", "1.19": "TAKE"}, "1.17", "cannot be reported together with this 1.18"),
        ({"2.33": FIRM}, "2.33", "no place when 2.31 Cleared is N"),
        ({"2.79": "2", "2.84": "EURI", "2.85": "Euribor"}, "2.79", "cannot be reported together with this 2.85"),
        ({"2.22": "EUR"}, "2.22", "no amount to go with. Fill 2.21"),
        ({"2.93": "25"}, "2.93", "Give its currency in 2.94, or its kind in 2.93.kind"),
        ({"2.115": "EUR/USD", "2.138": "EUR/SEK"}, "2.138", "make them the same"),
        ({"2.47": ""}, "2.47", "2.47 Delivery type is blank, but action type NEWT needs it"),
        ({"2.56": ""}, "2.56", "has no currency. Fill 2.56"),
        ({"2.47": "POST"}, "2.47", '"POST" must be CASH, OPTL or PHYS'),
        ({"2.55": "-1"}, "2.55", "zero or more"),
        ({"2.55": "1" + "0" * 25}, "2.55", "at most 25 digits"),
        ({"2.82": "1.5"}, "2.82", "a whole number"),
        ({"2.36": "9" * 18}, "2.36", "a year from 1900 to 2099"),
        ({"2.35": "a\x07b"}, "2.35", "U+0007"),
        ({"2.1": "OLD-1"}, "2.1", "an LEI followed by"),
        ({"2.29": "ECNF"}, "2.28", "but 2.29 Confirmed needs it"),
        ({"2.116": "PAPR", "2.117": "RCVP"}, "2.117", '"RCVP" must be'),
        ({"1.5": "X"}, "1.5", "Use F, N, C or O"),
        ({"1.8": ""}, "1.8", "is blank"),
        ({"2.151": "DELE"}, "2.151", "Use NEWT, MODI"),
    ],
)
def test_what_the_xml_cannot_hold_is_one_finding_on_its_field(changes, field, words):
    found = refusals(swap(changes))
    assert list(found) == [field]
    assert words in found[field]


def test_a_repo_takes_one_rate():
    cells = COLLATERAL_UPDATE | {"2.98": "MODI", "2.23": "1|2", "2.24": "A004"}
    assert "takes one value" in refusals(Report.from_cells(load_message("sftr-trade"), cells))["2.23"]


def test_one_bad_report_does_not_stop_its_neighbours():
    batch = encode([swap({}), swap({"2.35": "\x00"}), swap({"2.47": ""}), swap({"2.55": "9" * 25})])
    assert [one.xml is not None for one in batch] == [True, False, False, True]


@pytest.mark.parametrize(
    ("key", "given", "expected"),
    [
        ("2.55", "1.000005", "1.00001"),
        ("2.55", "2.000025", "2.00003"),
        ("2.55", "1000.50", "1000.5"),
        ("2.55", "1000.000", "1000"),
        ("2.55", "12345678901234567890.123455", "12345678901234567890.12346"),
        ("2.55", "123456789012345678901234.55", "123456789012345678901234.6"),
        ("2.25", "-0.123455", "-0.12346"),
        ("2.79", "99.99999999995", "100"),
        ("2.48", "12.12345678905", "12.123456789"),
        ("2.128", "0.00000001|1.00000000000000000005", "0.00000001|1.0000000000000000001"),
    ],
)
def test_decimals_are_rounded_half_up_to_the_fields_digits(key, given, expected):
    assert swap({key: given}).cells()[key] == expected


def test_a_price_in_money_keeps_more_decimals_than_a_percentage():
    assert swap({"2.48": "12.12345678905", "2.49": "EUR"}).get("2.48") == Decimal("12.12345678905")


@given(
    st.text(
        st.characters(exclude_categories=("Cs", "Cc", "Cn"), include_characters="\r\n\t<&\"'"), min_size=1, max_size=48
    )
)
def test_any_text_stays_text(text):
    report = swap({}).changed({"2.35": f"[{text}]"})
    assert read_back(report).get("2.35") == f"[{text}]"


def samples(name):
    message = load_message(name)
    for report in sample_reports(message, 120, 5, date(2026, 3, 3)):
        blanks = (
            {message.roles.timestamp: swap({}).timestamp} | {RECORD_ID: "R1"}
            if RECORD_ID in message.fields
            else {message.roles.timestamp: swap({}).timestamp}
        )
        yield round_decimals(report.changed(blanks))


@pytest.mark.parametrize("name", MESSAGE_NAMES)
def test_the_compiled_writer_and_xsdata_agree_in_both_directions(name, shared):
    message, reports = load_message(name), list(samples(name))
    ours = document(message, [one.xml for one in encode(reports)])
    assert_valid_by_reference(shared, name, etree.fromstring(ours))

    strict = ParserConfig(fail_on_converter_warnings=True)
    parsed = XmlParser(config=strict).parse(etree.fromstring(ours), document_class(message))
    holder = getattr(parsed, parsed.__slots__[0]).trad_data
    assert document(message, [write_element("Rpt", one) for one in holder.rpt]) == ours

    holder.rpt = [to_dataclass(report)[0] for report in reports]
    theirs = XmlSerializer().render(parsed, ns_map={None: message.namespace})
    assert etree.canonicalize(theirs, strip_text=True) == etree.canonicalize(ours.decode(), strip_text=True)


@pytest.mark.parametrize("name", MESSAGE_NAMES)
def test_what_is_read_back_gives_the_same_xml(name):
    fragments = [one.xml for one in encode(list(samples(name)))]
    back = [report for report, _ in read_reports(io.BytesIO(document(load_message(name), fragments)), "file.xml")]
    assert [one.xml for one in encode(back)] == fragments


@pytest.mark.parametrize("name", MESSAGE_NAMES)
def test_junk_in_any_field_gives_findings_and_never_a_traceback(name):
    base = next(samples(name))
    for key in base.message.fields:
        junk = [
            Report.from_cells(base.message, base.cells() | {key: text}) for text in ("?|/", "-1.5", "true", "9" * 600)
        ]
        results = encode([round_decimals(report) for report in junk])
        assert all((one.xml is None) == bool(one.findings) for one in results)
        assert results[-1].findings or key.endswith((".kind", ".currency")), key


def test_reports_with_the_same_parties_keep_what_differs():
    product = {"2.9": "SRCCSC", "2.10": "SWAP", "2.11": "INTR", "2.12": "false"}
    changes = [{}, {"1.7": "false"}, {"1.6": "CDTI|INVF"}, product, product | {"2.19": "NOK"}, product, {}]
    for one in changes:
        assert read_back(swap(one)).values == swap(one).values


def test_a_fault_in_the_parties_is_told_of_every_report_that_has_it():
    batch = encode([swap({"1.5": "X"}), swap({}), swap({"1.5": "X"})])
    assert [[finding.field for finding in one.findings] for one in batch] == [["1.5"], [], ["1.5"]]


def test_shared_elements_are_let_go_when_there_are_too_many(monkeypatch):
    monkeypatch.setattr(standing, "_ROOM", 3_000)
    brokers = [f"{number:020}" for number in range(30)]
    batch = encode([swap({"1.15": broker}) for broker in brokers])
    assert [etree.fromstring(one.xml).findtext(".//Brkr/LEI") for one in batch] == brokers
    assert len(writer._remembered) < 10
