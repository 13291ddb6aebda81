"""What an instrument's RTS 23 fields say in the terms of EMIR and SFTR reports."""

from collections.abc import Iterator
from datetime import date
from typing import Any, NamedTuple

from submit.model.report import Report
from submit.reference.rts23 import Instrument

_NO_MATURITY = date(9999, 12, 31)
_OPTIONS = ("OPTN", "SWPT")
# ISO 10962: the group of an OTC derivative, and the underlying of a listed one.
_OTC_CLASSES = {"C": "CRDT", "E": "EQUI", "F": "CURR", "R": "INTR", "T": "COMM"}
_LISTED_CLASSES = dict.fromkeys("BISV", "EQUI") | dict.fromkeys("DN", "INTR") | {"C": "CURR", "T": "COMM"}
# An Asian option is exercised on one date, and EMIR has no code of its own for it.
_STYLES = {"AMER": "AMER", "ASIA": "EURO", "BERM": "BERM", "EURO": "EURO"}
_INDEX_NAMES = {
    "BBSW": "BBSW",
    "BUBO": "BUBOR",
    "CDOR": "CDOR",
    "CIBO": "CIBOR",
    "EONA": "EONIA",
    "EONS": "EONIA SWAP",
    "EUCH": "EuroSwiss",
    "EURI": "EURIBOR",
    "EUUS": "EURODOLLAR",
    "FUSW": "Future SWAP",
    "GCFR": "GCF REPO",
    "ISDA": "ISDAFIX",
    "JIBA": "JIBAR",
    "LIBI": "LIBID",
    "LIBO": "LIBOR",
    "MAAA": "Muni AAA",
    "MOSP": "MOSPRIM",
    "NIBO": "NIBOR",
    "PFAN": "Pfandbriefe",
    "PRBO": "PRIBOR",
    "STBO": "STIBOR",
    "SWAP": "SWAP",
    "TIBO": "TIBOR",
    "TLBO": "TELBOR",
    "TREA": "Treasury",
    "WIBO": "WIBOR",
}


class Fact(NamedTuple):
    """The value that a report's field should have. None says nothing."""

    key: str
    value: Any
    fills: bool = True
    """Off where a value could make a good report a bad one."""
    binds: bool = True
    """Off where the value is only inferred, or may be put in other words."""


def derivative_facts(instrument: Instrument, report: Report) -> Iterator[Fact]:
    """The report's own contract type and asset class decide which facts have a place in it."""
    contract_type = report.get("2.10") or _contract_type(instrument.get("3", ""))
    asset_class = report.get("2.11") or _asset_class(instrument)
    yield Fact("2.9", instrument.get("3"))
    yield Fact("2.10", contract_type, binds=False)
    yield Fact("2.11", asset_class, binds=False)
    yield Fact("2.44", instrument.get("24"))
    yield Fact("2.47", instrument.get("34"))
    yield from _currencies(instrument, report)
    yield from _underlying(instrument, report, asset_class)
    if contract_type in _OPTIONS:
        yield from _option(instrument, report, asset_class)
    if asset_class == "COMM":
        yield from _commodity(instrument, report)


def _contract_type(cfi: str) -> str | None:
    if cfi.startswith(("HRA", "HRC", "HRD", "HRG", "HRH", "HCU", "HCV", "HCI", "HCW")):
        return "SWPT"
    if cfi.startswith("J"):
        return "FRAS" if cfi.startswith("JRI") else {"C": "CFDS", "S": "SPDB"}.get(cfi[4], "FORW")
    return {"F": "FUTR", "H": "OPTN", "O": "OPTN", "S": "SWAP"}.get(cfi[:1])


def _asset_class(instrument: Instrument) -> str | None:
    cfi = instrument.get("3", "")
    if instrument.get("4") or "35" in instrument or cfi.startswith("FC"):
        return "COMM"
    if cfi.startswith(("H", "J", "S")):
        return _OTC_CLASSES.get(cfi[1])
    if "47" in instrument or "48" in instrument:
        return "CURR"
    if "40" in instrument:
        return "INTR"
    return _LISTED_CLASSES.get(cfi[2] if cfi.startswith("FF") else cfi[3] if cfi.startswith(("OC", "OP")) else "")


def _currencies(instrument: Instrument, report: Report) -> Iterator[Fact]:
    first, second = instrument.get("13"), instrument.get("47") or instrument.get("42")
    if second in (None, first):
        yield Fact("2.56", first)
        return
    # The legs of a report may come in either order, so only one of its currencies can tell the other.
    if report.get("2.56") == second or report.get("2.65") == first:
        first, second = second, first
    yield Fact("2.56", first, fills=report.get("2.65") == second)
    yield Fact("2.65", second, fills=report.get("2.56") == first and report.get("2.64") is not None)


def _underlying(instrument: Instrument, report: Report, asset_class: str | None) -> Iterator[Fact]:
    codes, issuers, index = instrument.get("26", ()), instrument.get("27", ()), instrument.get("28")
    kind = "X" if index else "B" if len(codes) > 1 else "I" if codes else None
    # Credit may name a reference entity instead, and rates their legs. Other classes need no underlying.
    instead = {"EQUI": (), "CRDT": ("2.144",), "INTR": ("2.79", "2.85")}.get(asset_class or "")
    needed = instead is not None and all(report.get(key) is None for key in instead)
    stated = report.get("2.13")
    if asset_class == "CRDT" and stated is None and len(issuers) == 1 and not (kind and needed):
        yield Fact("2.144", issuers[0], binds=len(report.get("2.144") or "") == len(issuers[0]))
    # An index that has an ISIN is often filed as a single instrument.
    yield Fact("2.13", kind, fills=needed, binds=(stated, kind) != ("X", "I"))
    placed = stated or (kind if needed else None)
    if placed in ("I", "X") and len(codes) == 1:
        yield Fact("2.14", codes[0])
    if placed == kind == "B":
        yield Fact("2.18", codes, binds=not set(codes) <= set(report.get("2.18") or ()))
    if placed == kind == "X":
        yield Fact("2.15", index if index in _INDEX_NAMES else None, fills=report.get("2.16") is None)
        yield Fact("2.16", _INDEX_NAMES.get(index or "", index), binds=False)


def _option(instrument: Instrument, report: Report, asset_class: str | None) -> Iterator[Fact]:
    # Under EMIR the type of a currency option is that of the base currency, which RTS 23 does not name.
    if asset_class != "CURR":
        yield Fact("2.132", instrument.get("30"))
    yield Fact("2.133", _STYLES.get(instrument.get("33", "")))
    strike, currency = instrument.get("31"), instrument.get("32")
    kind = instrument.get("31.kind", "money" if currency else None)
    if strike is None or kind is None or asset_class == "CURR":
        return
    stated = report.kind("2.134") if report.get("2.134.kind") or report.get("2.138") else None
    if kind == "money" and asset_class != "INTR" and stated != "percent":
        yield Fact("2.134", strike, fills=report.get("2.138") in (None, currency))
        yield Fact("2.138", currency, fills=report.get("2.134") in (None, strike))
    elif kind != "money" and stated != "money":
        yield Fact("2.134", strike.scaleb(-2) if kind == "basis-points" else strike)


def _commodity(instrument: Instrument, report: Report) -> Iterator[Fact]:
    for key, source in (("2.116", "35"), ("2.117", "36"), ("2.118", "37")):
        code = instrument.get(source)
        if code not in report.message.fields[key].codes:
            return
        yield Fact(key, code)
        if report.get(key) not in (None, code):
            return  # the finer codes belong to another product


def security_facts(instrument: Instrument, cfi: str, maturity: str, issuer: str, currency: str) -> Iterator[Fact]:
    """For the security of an SFTR report that has these fields."""
    category = instrument.get("3", "")[:1]
    yield Fact(cfi, instrument.get("3"))
    yield Fact(
        maturity, instrument.get("15", _NO_MATURITY if category in ("E", "C") else None), binds="15" in instrument
    )
    if category in ("E", "C", "D"):  # of other instruments, field 5 may name the venue's operator
        yield Fact(issuer, instrument.get("5"))
    yield Fact(currency, instrument.get("16"), fills=False)  # a blank one says that the quantity is in units
