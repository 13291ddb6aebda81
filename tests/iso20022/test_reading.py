"""A report reads the same however its XML is spelt, and wherever in a large file it stands."""

import io
from datetime import UTC, timedelta
from decimal import Decimal
from zoneinfo import ZoneInfo

import pytest
from lxml import etree

from submit.catalogue import load_message
from submit.iso20022 import flattening
from submit.iso20022.document import document
from submit.iso20022.encoding import encode
from submit.iso20022.reading import XmlFile, read_fragments
from submit.model.report import Report
from submit.support.errors import UnreadableFileError
from tests.support.documents import FIRM, SWAP

MESSAGE = load_message("emir-trade")
REPORT = Report.from_cells(MESSAGE, SWAP | {"2.34": "OTHR", "2.35": "Avtal"})
MANY = 200
"""The start of a file is never cut as text, so the odd report stands behind a hundred others."""


@pytest.fixture(scope="module")
def plain():
    return encode([REPORT])[0].xml


@pytest.fixture
def file_with(plain):
    def make(old=b"", new=b""):
        assert old in plain
        reports = [plain.replace(b"SWAP1", b"SWAP%d" % number) for number in range(1, MANY + 1)]
        reports[149] = reports[149].replace(old, new) if old else reports[149]
        return document(MESSAGE, reports)

    return make


def read(xml):
    file = XmlFile(io.BytesIO(xml), "day.xml")
    return read_fragments(file.message, file.name, list(file)), file.findings


def test_most_reports_of_a_plain_file_are_never_made_a_tree(file_with, monkeypatch):
    written, tostring = [], etree.tostring
    monkeypatch.setattr(etree, "tostring", lambda *given, **how: written.append(1) or tostring(*given, **how))
    reports, about_the_file = read(file_with())
    assert [(one.row, one.uti, findings) for one, findings in reports] == [
        (number, f"{FIRM}SWAP{number}", []) for number in range(1, MANY + 1)
    ]
    assert about_the_file == []
    assert 0 < len(written) < MANY / 2


@pytest.mark.parametrize(
    ("old", "new", "changes"),
    [
        (b'Ccy="EUR"', b"\n Ccy = 'S&#69;K' ", {"2.56": "SEK"}),
        (b"Avtal", b"S&amp;P &#xE5;&apos;&amp;lt;", {"2.35": "S&P å'&lt;"}),
        (b"Avtal", b"a > b", {"2.35": "a > b"}),
        (b"Avtal", b" a\r\nb\r\n", {"2.35": "a\nb"}),
        (b"Avtal", b"a\rb", {"2.35": "a\nb"}),
        (b"Avtal", b"a<!-- c -->b<?d?>", {"2.35": "ab"}),
        (b"Avtal", b"<![CDATA[<Rpt><New/></Rpt>]]>", {"2.35": "<Rpt><New/></Rpt>"}),
        (b"1000000</Amt>", b"\n 5.50\n</Amt\n>", {"2.55": Decimal("5.50")}),
        (b"><", b">\r\n\t<", {}),
        (b"</Rpt>", b"</Rpt >", {}),
    ],
)
def test_any_spelling_gives_the_value(file_with, old, new, changes):
    reports, _ = read(file_with(old, new))
    report, findings = reports[149]
    assert (len(reports), findings) == (MANY, [])
    assert report.values == REPORT.changed(changes | {"2.1": f"{FIRM}SWAP150"}).values


@pytest.mark.parametrize(("start", "end"), [(b"<!--", b"-->"), (b"<?old ", b"?>")])
@pytest.mark.parametrize("first", [10, 70])
def test_reports_that_are_commented_out_are_not_read(plain, start, end, first):
    xml = document(MESSAGE, [*[plain] * first, start, *[plain] * MANY, end, plain])
    assert len(read(xml)[0]) == first + 1


def test_the_declared_encoding_holds_to_the_end(file_with):
    reports, _ = read(file_with(b"Avtal", b"\xc3\xa5").replace(b"UTF-8", b"ISO-8859-1"))
    assert reports[149][0].get("2.35") == "Ã¥"


def test_an_unknown_element_is_a_finding_and_what_it_holds_is_passed_over(file_with):
    reports, _ = read(file_with(b"<Lvl>", b"<Odd><Lvl>PSTN</Lvl><Odd/></Odd><Lvl>"))
    assert [(one.row, one.get("2.154"), len(findings)) for one, findings in reports if findings] == [(150, "TCTN", 1)]


@pytest.mark.parametrize("wrong", [b"&nbsp;", b"</Odd>", b"\x07", b"\xe5", b"<x:Odd/>"])
@pytest.mark.parametrize("line_end", [b"\n", b"\r\n", b""])
def test_malformed_xml_is_told_with_its_line_and_column_in_the_file(file_with, wrong, line_end):
    xml = file_with(b"Avtal", wrong).replace(b"Avtal", "Köp".encode()).replace(b"\n", line_end)
    with pytest.raises(etree.XMLSyntaxError) as whole:
        etree.fromstring(xml)
    with pytest.raises(UnreadableFileError, match="line {}, column {}".format(*whole.value.position)):
        read(xml)


def test_the_limit_on_depth_holds_for_every_report(file_with):
    with pytest.raises(UnreadableFileError, match="more than 256 deep"):
        read(file_with(b"<Lvl>", b"<a>" * 253 + b"</a>" * 253 + b"<Lvl>"))


def test_a_report_whose_parties_differ_from_its_neighbours_keeps_its_own(file_with):
    reports, _ = read(file_with(b"</Sctr>", b"</Sctr><Sctr><Cd>INVF</Cd></Sctr>"))
    assert [one.get("1.6") for one, _ in reports[148:151]] == [("CDTI",), ("CDTI", "INVF"), ("CDTI",)]


def test_a_file_reads_the_same_when_little_of_it_can_be_remembered(file_with, monkeypatch):
    expected = read(file_with())
    monkeypatch.setattr(flattening, "_moves", flattening._Moves())
    monkeypatch.setattr(flattening, "_MOVES_KEPT", 7)
    monkeypatch.setattr(flattening, "_VALUES_KEPT", 1)
    assert read(file_with()) == expected


def test_a_time_with_no_zone_is_read_by_each_files_own(plain):
    fragment = plain.replace(b"Z</ExctnTmStmp>", b"</ExctnTmStmp>")
    in_utc, further_east, unknown = (
        read_fragments(MESSAGE, "day.xml", [(1, fragment)], zone)[0][0].get("2.42")
        for zone in (UTC, ZoneInfo("Asia/Tokyo"), None)
    )
    assert (in_utc - further_east, unknown) == (timedelta(hours=9), None)
