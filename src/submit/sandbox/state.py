"""What the repository holds at the end of a day: auth.107, auth.109, auth.079 and auth.085.

A state is pieced together from the XML that was accepted, so it shares no mapping with the client.

EMIR goes by event dates: a back-dated report holds only until the trade's next event (ESMA Q&A 1461).
SFTR goes by order of arrival, and passes over a change dated before the working day before it was reported
(ESMA Q&A 927). Only outstanding trades have a state.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from datetime import date
from itertools import groupby
from typing import NamedTuple

from lxml import etree
from more_itertools import chunked

from submit.catalogue import Message, names_where
from submit.files.xml import Element, parse_xml
from submit.model.lifecycle import OPENING
from submit.sandbox.lifecycle import is_outstanding, is_timely
from submit.sandbox.markup import document, leaf, tag
from submit.sandbox.store import Accepted

Life = Sequence[Accepted]

_WHOLE = ("NEWT", "MODI", "CORR", "REVI")
"""The actions that carry all of a trade's terms."""


def states_of(message: Message, histories: Iterable[Life], day: date) -> list[str]:
    state_of = _REPORTS[message.lineage[0].name].state_of
    return [_serialised(state) for life in histories if life and (state := state_of(life, day)) is not None]


def state_report(message: Message, states: Sequence[str], day: date, size: int) -> Iterator[tuple[str, bytes, int]]:
    """For each page, the message's identifier, the document, and how many states it holds. SFTR's have no numbers."""
    identifier, root, _ = _REPORTS[message.lineage[0].name]
    pages = list(chunked(states, size)) or [[]]
    for number, page in enumerate(pages, 1):
        paging = tag("MsgPgntn", leaf("PgNb", number), leaf("LastPgInd", str(number == len(pages)).lower()))
        header = tag("RptHdr", leaf("RptExctnDt", day), paging, leaf("NbRcrds", len(page)))
        body = tag("TradData", "\n", *page or [leaf("DataSetActn", "NOTX")])
        yield *document(identifier, tag(root, header if message.of_derivatives else "", body)), len(page)


def _derivative(life: Life, day: date) -> Element | None:
    if not is_outstanding((one.report for one in life), day):
        return None
    # Whatever its date, an amendment comes after the report that opened the trade.
    dated = sorted(life, key=lambda one: (one.report.action not in OPENING, one.report.event_date or day))
    terms = next((one for one in reversed(dated) if one.report.action in _WHOLE), None)
    if terms is None:
        return None
    state = _element(terms)
    valued = sorted((one for one in life if one.report.get("2.23")), key=lambda one: one.report.get("2.23"))
    if (valuation := _latest(valued, "CtrPtySpcfcData/Valtn")) is not None:
        _put(state.find("CtrPtySpcfcData"), valuation, after="CtrPty")
    _keep_periods_in_force(state, day)
    _keep_payments(state, [one for one in dated if one.report.action in _WHOLE])
    _drop(state, "Lvl", "TechAttrbts")
    for common in state.iterfind("CmonTradData"):
        common.append(_modification(terms, terms.report.get("2.154")))
    return state


def _keep_periods_in_force(state: Element, day: date) -> None:
    """ESMA Q&A 2095. ISO dates are in order as text."""
    periods = [start.getparent() for start in state.iter("UadjstdFctvDt")]
    for _, group in groupby([one for one in periods if one is not None], key=lambda one: one.getparent()):
        schedule = sorted(group, key=lambda one: one.findtext("UadjstdFctvDt", ""))
        begun = [one for one in schedule if one.findtext("UadjstdFctvDt", "")[:10] <= str(day)]
        current = begun[-1] if begun and begun[-1].findtext("UadjstdEndDt", "9") >= str(day) else None
        for period in schedule:
            if period is not current:
                _remove(period)


def _remove(element: Element) -> None:
    """And whatever held nothing else."""
    if (parent := element.getparent()) is not None:
        parent.remove(element)
        if not len(parent):
            _remove(parent)


def _keep_payments(state: Element, events: Life) -> None:
    """A payment stays until another of its type is reported."""
    kept: dict[str | None, list[Element]] = {}
    for event in (one for one in events if b"OthrPmt" in one.xml):
        payments = list(_element(event).iter("OthrPmt"))
        types = [one.findtext("PmtTp/Tp") for one in payments]
        kept |= {kind: [one for one, its in zip(payments, types, strict=True) if its == kind] for kind in types}
    for terms in state.iterfind("CmonTradData/TxData"):
        _drop(terms, "OthrPmt")
        following = list(terms.iterchildren("Packg", "TradAllcnSts"))
        terms.extend([*(payment for payments in kept.values() for payment in payments), *following])


def _emir_margin(life: Life, day: date) -> Element:
    latest = max(reversed(life), key=lambda one: one.report.event_date or day)
    state = _element(latest)
    state.append(_modification(latest))
    return state


def _financing(life: Life, day: date) -> Element | None:
    counting = [one for one in life if one.report.action not in ("MODI", "CORR", "COLU", "VALU") or _is_current(one)]
    whole = [one for one in counting if one.report.action in _WHOLE]
    if not whole or not is_outstanding((one.report for one in counting), day):
        return None
    state = _element(whole[-1])
    if (loan := _latest(whole, "LnData")) is not None:
        _put(state, loan, after="CtrPtySpcfcData")
        value = _latest(counting, "LnData/MktVal", "LnData/SctiesLndg/AsstTp/*/MktVal")
        if value is not None and (lent := loan.find("SctiesLndg/AsstTp/*")) is not None:
            _put(lent, value, after="UnitPric")
    # A MODI cannot give collateral or a portfolio code, so it leaves what is there.
    others = [one for one in counting if one.report.action != "MODI"]
    stated = _latest([one for one in others if one in whole], "LnData")
    if stated is not None and (code := stated.find("*/ClrSts/Clrd/PrtflCd")) is not None:
        for cleared in state.iterfind("LnData/*/ClrSts/Clrd"):
            _drop(cleared, "PrtflCd")
            cleared.append(code)
    if (collateral := _latest(others, "CollData")) is not None:
        _put(state, collateral, after="LnData")
    _drop(state, "LvlTp")
    state.append(_modification(counting[-1], whole[-1].report.get("2.99")))
    return state


def _sftr_margin(life: Life, day: date) -> Element | None:
    latest = next((one for one in reversed(life) if one.report.action in ("NEWT", "EROR") or _is_current(one)), None)
    if latest is None or latest.report.action == "EROR" or (state := _element(latest)).find("CtrPty") is None:
        return None
    state.append(_modification(latest))
    return state


def _is_current(event: Accepted) -> bool:
    return is_timely(event.report.event_date, event.report.timestamp)


def _element(event: Accepted) -> Element:
    """Its action element, without namespaces, so that it takes the state report's."""
    root = parse_xml(event.xml, "the sandbox's store")
    for element in root.iter(etree.Element):
        element.tag, element.tail = etree.QName(element).localname, None
    etree.cleanup_namespaces(root)
    return root[0]


def _latest(events: Life, *paths: str) -> Element | None:
    found = (root.find(path) for root in map(_element, reversed(events)) for path in paths)
    return next((element for element in found if element is not None), None)


def _put(parent: Element | None, child: Element, after: str) -> None:
    if parent is not None and (before := parent.find(after)) is not None:
        _drop(parent, str(child.tag))
        before.addnext(child)


def _drop(parent: Element, *tags: str) -> None:
    for child in list(parent.iterchildren(*tags)):
        parent.remove(child)


def _modification(event: Accepted, level: str | None = None) -> Element:
    element = etree.Element("CtrctMod")
    for name, text in {"ActnTp": event.report.action, "Lvl": level}.items():
        if text:
            etree.SubElement(element, name).text = text
    return element


def _serialised(state: Element) -> str:
    state.tag = "Stat"
    return etree.tostring(state, encoding="unicode") + "\n"


class _StateReport(NamedTuple):
    identifier: str
    root: str
    state_of: Callable[[Life, date], Element | None]


_REPORTS = {
    "emir-trade": _StateReport("auth.107.001.01", "DerivsTradStatRpt", _derivative),
    "emir-margin": _StateReport("auth.109.001.01", "DerivsTradMrgnDataTxStatRpt", _emir_margin),
    "sftr-trade": _StateReport("auth.079.001.02", "SctiesFincgRptgTxStatRpt", _financing),
    "sftr-margin": _StateReport("auth.085.001.02", "SctiesFincgRptgMrgnDataTxStatRpt", _sftr_margin),
}
MESSAGES_WITH_STATE = names_where(lambda message: message.lineage[0].name in _REPORTS)
