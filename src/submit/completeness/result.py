"""What became of each deal, and the totals."""

import re
from collections import Counter, defaultdict
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from enum import StrEnum
from typing import NamedTuple

from submit.model.report import Report
from submit.reconciliation.discrepancies import Comparison
from submit.support.spool import Spool


class Outcome(StrEnum):
    """Printed in JSON. In the order in which people read them."""

    AGREED = "agreed"
    UNCONFIRMED = "unconfirmed"
    """The source and the book agree, and no state report can speak for it yet."""
    NEVER_REPORTED = "never_reported"
    NOT_IN_BOOK = "not_in_book"
    """The source and the repository have it, so another system has reported it."""
    ENDED_IN_BOOK = "ended_in_book"
    MISSING_THERE = "missing_there"
    DIFFERENT = "different"
    UNREADABLE = "unreadable"
    NO_LONGER_LIVE = "no_longer_live"
    ONLY_THERE = "only_there"

    @property
    def is_fault(self) -> bool:
        return self not in (Outcome.AGREED, Outcome.UNCONFIRMED)


WORDS = {
    Outcome.AGREED: "In all three, and alike",
    Outcome.UNCONFIRMED: "In the book, and in no state report yet",
    Outcome.NEVER_REPORTED: "Never reported",
    Outcome.NOT_IN_BOOK: "At the repository, but not in the book",
    Outcome.ENDED_IN_BOOK: "Live, but not open in the book",
    Outcome.MISSING_THERE: "Reported, but missing at the repository",
    Outcome.DIFFERENT: "Different",
    Outcome.UNREADABLE: "Could not be compared",
    Outcome.NO_LONGER_LIVE: "Reported, but no longer live",
    Outcome.ONLY_THERE: "Open only at the repository",
}
_UNREAD = "Not all could be read."


def faults_in(summary: str) -> int:
    """From `Completeness.summary`, which is all that the ledger keeps. So its words can never change."""
    faults = {WORDS[one].lower() for one in Outcome if one.is_fault}
    counted = re.findall(r"[.;] ([^.;:]+): ([0-9,]+)", summary.lower())
    return sum(int(number.replace(",", "")) for words, number in counted if words in faults)


def was_all_read(summary: str) -> bool:
    return not summary.endswith(_UNREAD)


class Amount(NamedTuple):
    value: Decimal
    currency: str


_OF_DERIVATIVES = (("2.55", ("2.56",)),)
_OF_SFTS = (("2.37", ("2.39",)), ("2.56", ("2.56.currency", "2.50", "2.48")), ("2.69", ("2.70",)))


def notional_keys(report: Report) -> tuple[str, str] | None:
    """The fields of a trade's size and its currency: leg 1's notional, a principal, or a loan's value."""
    for key, currencies in _OF_SFTS if report.message.is_sft else _OF_DERIVATIVES:
        if key in report.values:
            return key, next((one for one in currencies if one in report.values), currencies[0])
    return None


def notional_of(report: Report) -> Amount | None:
    keys = notional_keys(report)
    value, currency = (report.get(key, 0) for key in keys) if keys else (None, None)
    return Amount(value, currency) if value is not None and currency else None


class Entry(NamedTuple):
    """One deal, with all the sides of it that we report."""

    outcome: Outcome
    deal_id: str | None
    uti: str | None
    party: str | None
    row: int | None
    in_source: bool
    in_book: bool
    at_repository: bool | None
    """None if no state report can tell."""
    notional: Amount | None
    """The source's, or else the book's."""
    book_notional: Amount | None
    detail: str = ""


@dataclass
class Total:
    deals: int = 0
    notionals: dict[str, Decimal] = field(default_factory=dict)
    """By currency. Nothing is converted."""
    without_notional: int = 0

    def add(self, amount: Amount | None) -> None:
        self.deals += 1
        if amount:
            self.notionals[amount.currency] = self.notionals.get(amount.currency, Decimal(0)) + amount.value
        else:
            self.without_notional += 1


@dataclass
class Completeness:
    file: str
    day: date
    states: list[Comparison] = field(default_factory=list)
    """The state reports that speak for the repository."""
    source: defaultdict[Outcome, Total] = field(default_factory=lambda: defaultdict(Total))
    book: defaultdict[Outcome, Total] = field(default_factory=lambda: defaultdict(Total))
    """These two split each list by outcome, with that list's own notionals."""
    source_total: Total = field(default_factory=Total)
    book_total: Total = field(default_factory=Total)
    counts: dict[str, int] = field(default_factory=lambda: dict.fromkeys(map(str, Outcome), 0))
    left_out: Counter[str] = field(default_factory=Counter)
    """The source's rows that are no live deal of ours, by the reason."""
    entries: Spool[Entry] = field(default_factory=Spool)
    notes: list[str] = field(default_factory=list)
    errors: list[str] = field(default_factory=list)
    written: int | None = None

    def add(self, entry: Entry) -> None:
        self.entries.append(entry)
        self.counts[entry.outcome] += 1
        if entry.in_source:
            self.source[entry.outcome].add(entry.notional)
            self.source_total.add(entry.notional)
        if entry.in_book:
            self.book[entry.outcome].add(entry.book_notional)
            self.book_total.add(entry.book_notional)

    @property
    def faults(self) -> int:
        return sum(self.counts[outcome] for outcome in Outcome if outcome.is_fault)

    @property
    def exit_status(self) -> int:
        return 2 if self.errors else int(self.faults > 0 or not all(one.complete for one in self.states))

    @property
    def summary(self) -> str:
        found = "; ".join(f"{WORDS[one].lower()}: {self.counts[one]:,}" for one in Outcome if self.counts[one])
        sizes = f"{self.source_total.deals:,} in the source and {self.book_total.deals:,} in the book on {self.day}"
        errors = f" {_UNREAD}" if self.errors else ""
        return f"{sizes}. {found[:1].upper()}{found[1:]}{'.' if found else ''}{errors}".strip()
