"""The messages: one for each folder under `data/`.

A message that says `extends = "another"` has all of that one's data, but for the entries, fields, blocks of the tree
and lines of the presence table that its own folder gives.
"""

import functools
import sys
from collections.abc import Callable, Mapping
from dataclasses import astuple, dataclass
from pathlib import Path
from typing import Any, Literal, get_args

from submit.catalogue.fields import Field, parse_field
from submit.catalogue.regimes import ACTION_TRAITS, DATA, REGIMES, CatalogueError, declared, read_toml
from submit.support.errors import SubmitError

MessageKind = Literal["trade", "margin", "reuse"]
RECORD_ID = "Technical record id"
"""The key of SFTR's identifier for one sending of one report."""


@dataclass(frozen=True, slots=True)
class Roles:
    """The numbers of the fields that play the same part in every message. None where there is none."""

    timestamp: str
    action: str
    event_date: str
    submitter: str
    responsible: str
    reporting_party: str
    other_party: str | None = None
    uti: str | None = None
    portfolio: str | None = None
    event_type: str | None = None
    level: str | None = None
    venue: str | None = None
    agent: str | None = None
    """The reporting counterparty's execution agent. The other counterparty's has `.other` after this number."""


@dataclass(frozen=True, slots=True)
class Traits:
    """How a message behaves. Each is stated, even where it is empty. Fields are named by their keys."""

    dates: tuple[str, ...]
    """Execution, expiry and termination."""
    terms: tuple[str, ...]
    """What a trade remembers, because later reports are judged against it."""
    also_read: tuple[str, ...]
    """What else keys and history rules read in a report."""
    from_records: tuple[str, ...]
    """What a repository takes from its own records when an action type cannot carry it."""
    valuation: tuple[str, ...]
    net_exposure: tuple[str, ...]
    """What tells apart the reports of collateral that have no UTI."""
    sft_type: str
    ccp: str
    person_flag: str
    """It is false where the other counterparty has a client code."""
    measured_at: Mapping[str, str]
    """By action type, the time that an update gives for its amounts."""
    dated_by_stamp: tuple[str, ...]
    """The action types whose event date is the day on which they are reported."""
    daily: tuple[Literal["valuation", "margin", "collateral"], ...]
    """The updates that an open trade may owe."""
    reply_element: str
    """What holds a report's key below a reply's `TxId`. Empty if the key stands there itself."""
    end_of_day: Mapping[str, str]
    """The repository's reports on it, each with what it shows: a `difference`, a `break` or a `warning`."""
    file_code: str
    extract_codes: Mapping[str, str]
    """What a client's extract is called, by action type, and for any `other`."""


@dataclass(frozen=True, eq=False, repr=False)
class Message:
    """There is one instance of each, so compare by identity. Its name and its regime's name are only labels."""

    name: str
    title: str
    regime: str
    """A key of `REGIMES`."""
    kind: MessageKind
    edition: int
    """Counts the changes to its fields. The ledger records it with each report."""
    identifier: str
    """ISO 20022's, such as `auth.030.001.03`. Two jurisdictions may share one."""
    schema: str
    """The name of its own XSD and dataclasses."""
    header: str
    """The identifier of the business application header that goes before it."""
    roles: Roles
    traits: Traits
    extends: "Message | None"

    def __post_init__(self) -> None:
        if self.regime not in REGIMES:
            raise ValueError(f"regimes.toml has no [{self.regime}]")
        if self.kind not in get_args(MessageKind):
            raise ValueError(f"kind must be one of {', '.join(get_args(MessageKind))}")
        if self.extends and self.schema == self.extends.schema:
            raise ValueError("schema must name one of its own")

    @property
    def jurisdiction(self) -> str:
        return REGIMES[self.regime].jurisdiction

    @functools.cached_property
    def by_event_date(self) -> bool:
        return REGIMES[self.regime].by_event_date

    @functools.cached_property
    def global_uti(self) -> bool:
        return REGIMES[self.regime].global_uti

    @functools.cached_property
    def of_derivatives(self) -> bool:
        """Whether it reports derivatives or their margin."""
        return REGIMES[self.regime].covers == "derivatives"

    @functools.cached_property
    def is_derivative(self) -> bool:
        return self.kind == "trade" and self.of_derivatives

    @functools.cached_property
    def is_derivative_margin(self) -> bool:
        return self.kind == "margin" and self.of_derivatives

    @functools.cached_property
    def is_sft(self) -> bool:
        return self.kind == "trade" and not self.of_derivatives

    def sibling(self, kind: MessageKind) -> "Message":
        """The message of this kind in the same regime."""
        return message_of(self.regime, kind)

    @property
    def namespace(self) -> str:
        return f"urn:iso:std:iso:20022:tech:xsd:{self.identifier}"

    @functools.cached_property
    def actions(self) -> tuple[str, ...]:
        return self.fields[self.roles.action].codes

    @property
    def lineage(self) -> tuple["Message", ...]:
        """The messages that it extends, and last itself."""
        return (*(self.extends.lineage if self.extends else ()), self)

    @functools.cached_property
    def variants(self) -> tuple["Message", ...]:
        """This message in each regime that has it, beginning with the one that the others extend."""
        return tuple(one for one in MESSAGES if one.lineage[0] is self.lineage[0])

    def files(self, name: str) -> list[Path]:
        """The files of this name in its lineage. A later one overrides an earlier one."""
        if found := [path for one in self.lineage if (path := DATA / one.name / name).exists()]:
            return found
        raise CatalogueError(f"{self.name} in the catalogue has no {name}.")

    @functools.cached_property
    def code_lists(self) -> dict[str, str]:
        """The lists that its fields and its tree refer to by name."""
        lists = read_toml(DATA / "codes.toml")
        return {name: codes for one in self.lineage for name, codes in lists.get(one.regime, {}).items()}

    @functools.cached_property
    def dropped(self) -> dict[str, str]:
        """The names of the fields that only an earlier edition has, by key."""
        tables = (read_toml(path).get("dropped", {}) for path in self.files("fields.toml"))
        return {key: name for table in tables for key, name in table.items()}

    @functools.cached_property
    def fields(self) -> dict[str, Field]:
        """By key, in the order of a table's columns. Read on first use, since most commands need few messages."""
        entries = functools.reduce(_merged, (read_toml(path).get("fields", {}) for path in self.files("fields.toml")))
        keys = map(sys.intern, entries)  # a dict finds the very same object sooner than an equal one
        fields = {key: parse_field(key, entries[key], self.code_lists) for key in keys if key not in self.dropped}
        traits = self.traits
        named = {*astuple(self.roles), *traits.dates, *traits.terms, *traits.also_read, *traits.from_records}
        named |= {*traits.valuation, *traits.net_exposure, *traits.measured_at.values()}
        if unknown := sorted(filter(None, {*named, traits.sft_type, traits.ccp, traits.person_flag} - fields.keys())):
            raise CatalogueError(f"{self.name}/message.toml in the catalogue names no field with {', '.join(unknown)}.")
        if unknown := sorted(set(fields[self.roles.action].codes) - ACTION_TRAITS.keys()):
            raise CatalogueError(f"actions.toml in the catalogue lacks {', '.join(unknown)}, of {self.name}.")
        return fields

    def __repr__(self) -> str:
        return self.name

    def __reduce__(self) -> tuple[Callable[[str], "Message"], tuple[str]]:
        return load_message, (self.name,)


def _merged(base: dict[str, Any], own: dict[str, Any]) -> dict[str, Any]:
    return base | {key: base.get(key, {}) | one if type(one) is dict else one for key, one in own.items()}


def _entries(name: str) -> dict[str, Any]:
    if not (path := DATA / name / "message.toml").exists():
        raise CatalogueError(f"{name} in the catalogue has no message.toml.")
    own = read_toml(path)
    return _merged(_entries(own["extends"]), own) if "extends" in own else own


@functools.cache
def _load(name: str) -> Message:
    entries, where = _entries(name), f"{name}/message.toml"
    parts = {
        "roles": declared(Roles, where, entries.get("roles", {})),
        "traits": declared(Traits, where, entries.get("traits", {})),
        "extends": _load(entries["extends"]) if "extends" in entries else None,
    }
    return declared(Message, where, entries | parts | {"name": name})


MESSAGES = tuple(
    sorted(
        (_load(folder.name) for folder in DATA.iterdir() if folder.is_dir()),
        key=lambda one: (list(REGIMES).index(one.regime), get_args(MessageKind).index(one.kind), one.name),
    )
)
BASE_MESSAGES = tuple(message for message in MESSAGES if not message.extends)
"""A table or a document is one of these, unless it is said to be another."""
MESSAGE_NAMES = tuple(message.name for message in MESSAGES)


@functools.cache
def load_message(name: str) -> Message:
    if name not in MESSAGE_NAMES:
        raise SubmitError(f'There is no message "{name}". Choose one of {", ".join(MESSAGE_NAMES)}.')
    return _load(name)


@functools.cache
def message_of(regime: str, kind: MessageKind) -> Message:
    for message in MESSAGES:
        if (message.regime, message.kind) == (regime, kind):
            return message
    raise CatalogueError(f"{regime} has no {kind} message in the catalogue.")


def names_where(test: Callable[[Message], object]) -> tuple[str, ...]:
    """For a query: `trades.c.message.in_(names_where(lambda message: message.kind == "margin"))`."""
    return tuple(message.name for message in MESSAGES if test(message))
