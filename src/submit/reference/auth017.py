"""Instruments out of auth.017, the message in which venues report them and FIRDS publishes them."""

from collections.abc import Iterator
from typing import BinaryIO

from lxml import etree

from submit.files.xml import iter_xml

_GENERAL = "FinInstrmGnlAttrbts/"
_DEBT = "DebtInstrmAttrbts/"
_BENCHMARK = _DEBT + "IntrstRate/Fltg/"
_DERIVATIVE = "DerivInstrmAttrbts/"
_UNDERLYING = _DERIVATIVE + "UndrlygInstrm/"
_STRIKE = _DERIVATIVE + "StrkPric/"
_CLASS = _DERIVATIVE + "AsstClssSpcfcAttrbts/"
_RATES = _CLASS + "Intrst/"
_VENUE = "TradgVnRltdAttrbts"

_STRIKE_KINDS = {
    _STRIKE + "Pric/MntryVal/Amt": "money",
    _STRIKE + "Pric/Pctg": "percent",
    _STRIKE + "Pric/Yld": "yield",
    _STRIKE + "Pric/BsisPts": "basis-points",
}


def _rate(path: str, name: str, term: str) -> dict[str, str]:
    return {path + "RefRate/Indx": name, path + "RefRate/Nm": name, path + "Term/Unit": term, path + "Term/Val": term}


_FIELDS = {
    _GENERAL + "Id": "1",
    _GENERAL + "FullNm": "2",
    _GENERAL + "ClssfctnTp": "3",
    _GENERAL + "CmmdtyDerivInd": "4",
    "Issr": "5",
    _VENUE + "/Id": "6",
    _GENERAL + "ShrtNm": "7",
    _VENUE + "/IssrReq": "8",
    _VENUE + "/AdmssnApprvlDtByIssr": "9",
    _VENUE + "/ReqForAdmssnDt": "10",
    _VENUE + "/FrstTradDt": "11",
    _VENUE + "/TermntnDt": "12",
    _GENERAL + "NtnlCcy": "13",
    _DEBT + "TtlIssdNmnlAmt": "14",
    _DEBT + "MtrtyDt": "15",
    _DEBT + "NmnlValPerUnit/@Ccy": "16",
    _DEBT + "NmnlValPerUnit": "17",
    _DEBT + "IntrstRate/Fxd": "18",
    _BENCHMARK + "RefRate/ISIN": "19",
    **_rate(_BENCHMARK, "20", "21"),
    _BENCHMARK + "BsisPtSprd": "22",
    _DEBT + "DebtSnrty": "23",
    _DERIVATIVE + "XpryDt": "24",
    _DERIVATIVE + "PricMltplr": "25",
    **{_UNDERLYING + path: "26" for path in ("Sngl/ISIN", "Sngl/Indx/ISIN", "Bskt/ISIN")},
    **{_UNDERLYING + path: "27" for path in ("Sngl/LEI", "Bskt/LEI")},
    **_rate(_UNDERLYING + "Sngl/Indx/Nm/", "28", "29"),
    _DERIVATIVE + "OptnTp": "30",
    **dict.fromkeys((*_STRIKE_KINDS, _STRIKE + "NoPric/Pdg"), "31"),
    **dict.fromkeys((_STRIKE + "Pric/MntryVal/Amt/@Ccy", _STRIKE + "NoPric/Ccy"), "32"),
    _DERIVATIVE + "OptnExrcStyle": "33",
    _DERIVATIVE + "DlvryTp": "34",
    _CLASS + "Cmmdty/TxTp": "38",
    _CLASS + "Cmmdty/FnlPricTp": "39",
    **_rate(_RATES + "IntrstRate/", "40", "41"),
    _RATES + "OthrNtnlCcy": "42",
    _RATES + "FrstLegIntrstRate/Fxd": "43",
    _RATES + "OthrLegIntrstRate/Fxd": "44",
    **_rate(_RATES + "OthrLegIntrstRate/Fltg/", "45", "46"),
    _CLASS + "FX/OthrNtnlCcy": "47",
    _CLASS + "FX/FxTp": "48",
}
_PRODUCT_CODES = {"BasePdct": "35", "SubPdct": "36", "AddtlSubPdct": "37"}  # below a branch for each product
_REPEATED = ("26", "27")


def read_instruments(stream: BinaryIO, name: str) -> Iterator[tuple[int, dict[str, str]]]:
    """The position of each record, with its cells by field number: once for each venue that it names."""
    for position, record in enumerate(iter_xml(stream, name, ("{*}RefData",)), 1):
        cells: dict[str, str] = {}
        venues: list[dict[str, str]] = []
        for child in record.iterchildren(etree.Element):
            path = _local(child)
            if path == _VENUE:
                venues.append({})
            _gather(child, path, venues[-1] if path == _VENUE else cells)
        for venue in venues or [{}]:
            yield position, cells | venue


def _local(element: etree._Element) -> str:
    return str(element.tag).rpartition("}")[2]


def _gather(element: etree._Element, path: str, cells: dict[str, str]) -> None:
    for child in element.iterchildren(etree.Element):
        _gather(child, f"{path}/{_local(child)}", cells)
    if text := (element.text or "").strip():
        _put(path, text, cells)
    if currency := element.get("Ccy"):
        _put(f"{path}/@Ccy", currency, cells)


def _put(path: str, text: str, cells: dict[str, str]) -> None:
    key = _FIELDS.get(path) or _PRODUCT_CODES.get(path.rpartition("/")[2])
    if key is None:
        if path == _STRIKE + "Pric/MntryVal/Sgn" and text in ("false", "0") and "31" in cells:
            cells["31"] = "-" + cells["31"]
    elif key in _REPEATED and key in cells:
        cells[key] += "|" + text
    elif path.endswith("Term/Val"):
        cells[key] = text + cells.get(key, "")
    else:
        cells[key] = text
        if path in _STRIKE_KINDS:
            cells["31.kind"] = _STRIKE_KINDS[path]
