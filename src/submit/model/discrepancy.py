"""What reconciling finds: a difference from the repository, a break against the other counterparty, or a warning."""

from dataclasses import dataclass
from datetime import date
from enum import StrEnum
from typing import NamedTuple

from submit.catalogue import MESSAGES, Message, load_message


class Topic(StrEnum):
    DIFFERENCE = "difference"
    """Between the repository's state and the ledger."""
    BREAK = "break"
    """Between our side of a trade and the other counterparty's."""
    WARNING = "warning"


class EndOfDayKind(NamedTuple):
    topic: Topic
    message: str
    identifier: str
    """ISO 20022's, which regimes may share."""


def kind_of(identifier: str, message: Message) -> str:
    """Stored, and printed in JSON: `auth.107`, or `UK-EMIR auth.107`."""
    return f"{message.regime} {identifier}" if message.extends else identifier


KINDS = {
    kind_of(name, message): EndOfDayKind(topic, message.name, name)
    for topic in Topic
    for message in MESSAGES
    for name, shown in message.traits.end_of_day.items()
    if Topic(shown) is topic
}
"""The end-of-day reports."""


class Problem(StrEnum):
    """Stored, and printed in JSON."""

    MISSING_THERE = "missing_there"
    UNKNOWN_HERE = "unknown_here"
    DIFFERENT = "different"
    UNPAIRED = "unpaired"
    UNRECONCILED = "unreconciled"
    """The repository names no field."""
    MISSING_VALUATION = "missing_valuation"
    OUTDATED_VALUATION = "outdated_valuation"
    MISSING_MARGIN = "missing_margin"
    OUTDATED_MARGIN = "outdated_margin"
    ABNORMAL_VALUE = "abnormal_value"
    MISSING_COLLATERAL = "missing_collateral"
    ONLY_COUNTED = "only_counted"
    """The repository counts more trades with a problem than it lists."""


def title_of(kind: str, problem: str, field: str) -> str:
    """`2.55 Notional amount of leg 1`, `Missing there`, `Abnormal value: 2.55 Notional amount of leg 1`."""
    known = load_message(KINDS[kind].message).fields.get(field)
    label, words = known.label if known else field, problem.replace("_", " ").capitalize()
    return label if problem == Problem.DIFFERENT else f"{words}: {label}" if label else words


class Subject(NamedTuple):
    """One side of a trade, or a margin portfolio."""

    party: str | None = None
    other_party: str | None = None
    uti: str | None = None
    portfolio: str | None = None
    """Only where there is no UTI. For SFTR collateral on a net exposure, the master agreement."""


class Difference(NamedTuple):
    """What one day's report shows."""

    subject: Subject
    problem: Problem
    field: str = ""
    ours: str | None = None
    theirs: str | None = None


@dataclass(frozen=True, slots=True)
class Discrepancy:
    kind: str
    """The end-of-day report that shows it, such as `auth.091`."""
    destination: str
    party: str | None
    other_party: str | None
    uti: str | None
    portfolio: str | None
    problem: str
    field: str
    """Its number. Empty if the whole trade is meant."""
    ours: str | None
    theirs: str | None
    """The repository's value for a difference or a warning, and the other counterparty's for a break."""
    since: date
    """The first day of the unbroken run of reports that show it."""
    seen_on: date
    closed_on: date | None
    """The day of the first report without it. A closed one keeps no values."""
    deal_id: str | None = None
    """The firm's own number, if the ledger has one for the trade."""

    @property
    def message(self) -> str:
        return KINDS[self.kind].message

    @property
    def title(self) -> str:
        return title_of(self.kind, self.problem, self.field)

    def age(self, today: date) -> int:
        """In calendar days."""
        return max((min(self.closed_on or today, today) - self.since).days, 0)
