"""What tells one trade, and one of its events, from another."""

import hashlib
import re
from datetime import date
from typing import NamedTuple

from submit.catalogue import Message
from submit.model.report import Report


class TradeKey(NamedTuple):
    """Its text and its digest are stored, so a change in either needs a migration."""

    message: str
    party: str
    reference: str
    other_party: str | None = None
    """None where the reference is unique without it."""

    def __str__(self) -> str:
        return "|".join(self[:3] if self.other_party is None else (*self[:3], self.other_party))

    @property
    def digest(self) -> bytes:
        return hashlib.blake2b(str(self).encode(errors="surrogatepass"), digest_size=16).digest()


class EventKey(NamedTuple):
    """Within one ledger. Several reports may share it, such as a valuation and its repair."""

    trade_id: int
    action: str
    event_date: date | None


_UTI = re.compile("[A-Z0-9]{18}[0-9]{2}[A-Z0-9]{0,32}").fullmatch


def is_legacy_id(uti: str) -> bool:
    """A trade identifier from before EMIR REFIT, which is unique only between its two counterparties."""
    return _UTI(uti) is None


def key_of(message: Message, party: str | None, reference: str | None, other_party: str | None = None) -> TradeKey:
    """The one place where LEIs become part of a key. `reference` is a UTI or a portfolio code."""
    # An EMIR UTI says who the other counterparty is. A portfolio code or a legacy identifier may be used with several.
    if message.global_uti and (not reference or _UTI(reference)):
        return TradeKey(message.name, party or "", reference or "")
    return TradeKey(message.name, party or "", reference or "", other_party or "")


def trade_key(report: Report) -> TradeKey:
    """What the reports of one trade, margin portfolio or reuse record share.

    EMIR: counterparty 1 and the UTI. SFTR, a legacy identifier or a margin portfolio: both counterparties, and the
    identifier or code. Reuse: the reporting counterparty alone.
    """
    message, get = report.message, report.values.get
    roles = message.roles
    reference = get(roles.uti or "")
    if reference is None:  # no UTI can hold a space, so these never meet one
        if message.traits.net_exposure:
            reference = " ".join(["net", *(get(key, "") for key in message.traits.net_exposure)])
        elif roles.portfolio in report.values:
            reference = f"portfolio {get(roles.portfolio or '')}"
    return key_of(message, get(roles.reporting_party), reference, get(roles.other_party or ""))


def covered_key(margin: Report) -> TradeKey | None:
    """The key of the one derivative that an EMIR margin report names, if it names one."""
    if not margin.uti:
        return None
    return key_of(margin.message.sibling("trade"), margin.get("3.4"), margin.uti, margin.get("3.6"))
