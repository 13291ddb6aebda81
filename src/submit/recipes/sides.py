"""Who a deal is between, which of the two we report for, and what the register says of them."""

import dataclasses
from collections import defaultdict
from datetime import date
from typing import NamedTuple

from submit.catalogue import REGIMES, Message
from submit.catalogue.identifiers import LEI
from submit.model.parties import PERSON, Duty, Party, Register
from submit.model.reference import Reference
from submit.model.values import render_cell
from submit.parties.jurisdiction import Jurisdictions, obligation_of, reports_in, stated_for
from submit.support.wording import quote
from submit.tables.language.formulas import Facts, RowError

_MOST_REMEMBERED = 5_000
_OF_A_ROW = tuple(field.name for field in dataclasses.fields(Party) if field.name != "row")
GIVEN = frozenset(
    {"party", "counterparty", "firm", "responsible", "owes_updates", "mirrored", "same_group", "day", "uti"}
    | {"jurisdiction"}
    | {f"{role}.{name}" for role in ("party", "counterparty") for name in (*_OF_A_ROW, "reports_here")}
)
"""The facts that a recipe has beside its columns."""


class Reporter(NamedTuple):
    """A side that we report."""

    mirrored: bool
    facts: Facts
    message: Message


class Relationship(NamedTuple):
    """What holds for all the deals of one party with one counterparty."""

    party: str
    other: str
    ours: Party | None
    theirs: Party | None
    reporters: list[Reporter]
    left_out: list[str]
    standing: Facts
    """What is agreed with this counterparty, or else the party's own custom."""


class Relationships:
    """Each is worked out once. `wanted` is the message that a command names."""

    def __init__(self, register: Register | None, firm: str, reference: Reference, wanted: Message | None) -> None:
        self._register, self._firm, self._wanted = register, firm, wanted
        self._jurisdictions = Jurisdictions(register, reference, date.max)
        self._by_code: dict[str, set[str]] = defaultdict(set)
        for row in register.rows if register else ():
            for code in filter(None, (row.code, row.client_code)):
                self._by_code[code.casefold()].add(row.id)
        self._known: dict[tuple[str, str, Message, date, bool], Relationship] = {}

    def between(self, party: str, other: str, message: Message, day: date, *, otc: bool) -> Relationship:
        """Each is an LEI or a code of the register. Raises RowError."""
        key = party, other, message, day, otc
        if key not in self._known:
            ids = self._id("party", party, day), other and self._id("counterparty", other, day)
            if len(self._known) > _MOST_REMEMBERED:
                self._known.clear()
            self._known[key] = self._relationship(*ids, message, day, otc)
        return self._known[key]

    def _id(self, column: str, given: str, day: date) -> str:
        if self._register and (ids := self._by_code.get(given.casefold())):
            # An LEI and its successor may share a code.
            changes = self._register.lei_changes
            return str(changes.by(day).current(max(ids, key=lambda one: len(list(changes.path(one))))))
        if LEI.is_valid(given.upper()):
            return given.upper()
        if LEI.has_shape(given.upper()):
            raise RowError(f"{column}: {LEI.problem(given.upper())}")
        raise RowError(
            f"{column}: {quote(given)} is neither an LEI nor the code of a usable row in the register of parties. "
            "Correct it, or give it a row there."
        )

    def _row(self, party: str, day: date) -> Party | None:
        return self._register.party(party, day) if self._register else None

    def _reports(self, party: str, message: Message, day: date) -> bool:
        is_usual = not message.extends or (self._wanted is not None and self._wanted.regime == message.regime)
        is_stated = message.jurisdiction in stated_for(self._register, party, day)
        return is_stated or (is_usual and not self._jurisdictions.reason_against(party, day, message.jurisdiction))

    def _relationship(self, party: str, other: str, message: Message, day: date, otc: bool) -> Relationship:
        ours, theirs, regime = self._row(party, day), self._row(other, day), message.regime
        standing = {name: text for name in _OF_A_ROW if (text := _cell(theirs, name) or _cell(ours, name))}
        found = Relationship(party, other, ours, theirs, [], [], standing)
        for_them = self._reports_for(other, party, Duty(regime, day, "", party), otc)
        if not self._reports(party, message, day):
            found.left_out.append(f"{party} does not report in the {message.jurisdiction}")
        elif otc and not for_them and ours and other and ours.responsible_against(theirs, regime) == other != party:
            found.left_out.append(f"{other} reports for {party}, which is below the clearing threshold")
        else:
            found.reporters.append(Reporter(False, self._facts(party, other, message, day, mirrored=False), message))
        if for_them and self._reports(other, message, day):
            found.reporters.append(Reporter(True, self._facts(other, party, message, day, mirrored=True), message))
        return found

    def _reports_for(self, party: str, other: str, duty: Duty, otc: bool) -> bool:
        if self._register is None or party in ("", other):
            return False
        duty = dataclasses.replace(duty, leg=self._register.leg(party, other, duty.day))
        by_law = otc and self._register.is_answered_for_by(self._firm, party, duty)
        return by_law or not self._register.lacks_mandate(self._firm, party, duty)

    def _facts(self, party: str, other: str, message: Message, day: date, *, mirrored: bool) -> Facts:
        ours, theirs, regime = self._row(party, day), self._row(other, day), message.regime
        exempt = ours is not None and ours.is_small(regime)
        facts = {
            "party": party,
            # EMIR names a natural person by the reporting party's LEI and then the client code.
            "counterparty": party + other if _is_person(theirs) and _is_emir(regime) else other,
            "firm": self._firm,
            "jurisdiction": message.jurisdiction,
            "responsible": ours.responsible_against(theirs, regime) if ours and (theirs or not exempt) else "",
            "owes_updates": render_cell(not exempt),
            "mirrored": render_cell(mirrored),
            "same_group": render_cell(bool(ours and theirs and ours.group.casefold() == theirs.group.casefold() != "")),
            "day": day.isoformat(),
        }
        for role, row in (("party", ours), ("counterparty", theirs)):
            facts |= {f"{role}.{name}": _cell(row, name) for name in _OF_A_ROW}
            if row:
                facts[f"{role}.reports_here"] = render_cell(reports_in(row, message.jurisdiction))
                facts[f"{role}.reporting_obligation"] = render_cell(obligation_of(row, message.jurisdiction))
        return {name: text for name, text in facts.items() if text}


def register_table(register: Register, day: date) -> dict[str, Facts]:
    """For a mapping's look-ups: each party's row of that day, by its LEI and by its code."""
    rows = sorted(
        filter(None, (register.party(one, day) for one in register.parties)), key=lambda row: not row.successor
    )
    return {key: {name: _cell(row, name) for name in _OF_A_ROW} for row in rows for key in (row.id, row.code) if key}


def _is_person(row: Party | None) -> bool:
    return row is not None and row.nature == PERSON


def _is_emir(regime: str) -> bool:
    return REGIMES[regime].covers == "derivatives"


def _cell(row: Party | None, name: str) -> str:
    return render_cell(getattr(row, name, None))
