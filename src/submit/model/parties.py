"""The register of parties: who they are, from when, and who may report for them."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from datetime import date
from pathlib import Path

from submit.catalogue import REGIMES
from submit.catalogue.code_lists import EEA
from submit.model.finding import Finding
from submit.model.lei_change import LeiChange, LeiChanges
from submit.support.wording import listing

REGISTER = "SUBMIT-REGISTER"
HOUSE_LEG, CLIENT_LEG = "house", "client"
PERSON = "person"
CLIENT_CODE = "client-code"
"""In a `.kind` column, it declares a natural person."""
EU, UK = "EU", "UK"
US, THEM = "us", "them"
"""Who generates the UTIs of the deals with a counterparty."""


def jurisdiction_of(country: str) -> str | None:
    """Where an entity of this country reports, unless the register says otherwise."""
    return EU if country in EEA else UK if country == "GB" else None


@dataclass(frozen=True, slots=True, eq=False)
class Party:
    """One row. It holds from `valid_from` until the party's next row."""

    row: int
    lei: str = ""
    client_code: str = ""
    name: str = ""
    code: str = ""
    valid_from: date | None = None
    country: str = ""
    reports_in: tuple[str, ...] = ()
    calendar: str = ""
    nature: str = ""
    sector: tuple[str, ...] = ()
    additional_sector: str = ""
    above_threshold: bool | None = None
    reporting_obligation: bool | None = None
    responsible: str = ""
    otc_only: bool | None = None
    delegates_to: str = ""
    mandate_from: date | None = None
    mandate_until: date | None = None
    regimes: tuple[str, ...] = ()
    legs: tuple[str, ...] = ()
    successor: str = ""
    succeeded_on: date | None = None
    group: str = ""
    uti_by: str = ""
    master_agreement: str = ""
    master_agreement_name: str = ""
    master_agreement_version: str = ""
    confirmation: str = ""
    clearing_obligation: str = ""
    valuation_method: str = ""
    collateralisation: str = ""
    hedging: bool | None = None

    @property
    def id(self) -> str:
        return self.lei or self.client_code

    @property
    def is_ccp(self) -> bool:
        return self.nature == "C" or "CCPS" in self.sector

    @property
    def is_fund(self) -> bool:
        return self.nature == "F" and not {"UCIT", "AIFD"}.isdisjoint(self.sector)

    @property
    def reports_exposure(self) -> bool:
        """Non-financial counterparties below the clearing threshold report neither valuations nor margins."""
        return self.nature != "N" or bool(self.above_threshold)

    def is_small(self, regime: str) -> bool:
        return REGIMES[regime].covers == "derivatives" and self.nature == "N" and self.above_threshold is False

    def responsible_against(self, other: "Party | None", regime: str) -> str:
        """EMIR's Article 9(1a) puts a small non-financial party's OTC reports on its financial counterparty.

        That holds only for a counterparty in the regime's own jurisdiction.
        A fund's are on its manager (Articles 9(1b) and 9(1c); SFTR's 4(3)), so that is blank unless it is stated.
        """
        if self.is_fund:
            return self.responsible
        at_home = other is not None and jurisdiction_of(other.country) == REGIMES[regime].jurisdiction
        if self.is_small(regime) and other and at_home and other.nature == "F" and not other.is_ccp:
            return self.responsible or other.lei
        return self.responsible or self.lei

    def nature_and_sector(self, regime: str) -> tuple[str, tuple[str, ...]]:
        """EMIR has a nature for CCPs and counts reinsurers as insurers. SFTR has a sector for each."""
        if self.is_ccp:
            return ("C", ()) if REGIMES[regime].covers == "derivatives" else ("F", ("CCPS",))
        if REGIMES[regime].covers == "derivatives":
            return self.nature, tuple(dict.fromkeys("INUN" if one == "REIN" else one for one in self.sector))
        return (self.nature, self.sector) if self.nature in ("F", "N") else ("", ())


@dataclass(frozen=True, slots=True)
class Duty:
    """What a mandate is needed for."""

    regime: str
    day: date
    leg: str
    other: str
    """The other counterparty. Blank for reuse, which has none, and so no leg."""


@dataclass(eq=False)
class Register:
    """A party with a faulty row is left out altogether, since its other rows might say the opposite."""

    file: Path
    rows: Sequence[Party]
    findings: list[Finding] = field(default_factory=list)
    unusable: dict[str, Finding] = field(default_factory=dict)

    def __post_init__(self) -> None:
        self.parties: dict[str, list[Party]] = defaultdict(list)
        for row in sorted(self.rows, key=lambda one: one.valid_from or date.min):
            self.parties[row.id].append(row)
        self.parties = dict(self.parties)
        self.lei_changes = LeiChanges(lei_changes_in(self.rows))

    def latest(self, party: str | None) -> Party | None:
        return rows[-1] if (rows := self.parties.get(party or "")) else None

    def party(self, party: str | None, day: date) -> Party | None:
        """Its row for that day. A day before its first row has that row's standing data, but no mandate."""
        rows = self.parties.get(party or "")
        if not rows:
            return None
        return next((row for row in reversed(rows) if (row.valid_from or day) <= day), rows[0])

    def leg(self, party: str, other: str, day: date) -> str:
        rows = self.party(party, day), self.party(other, day)
        return HOUSE_LEG if any(row and row.is_ccp for row in rows) else CLIENT_LEG

    def lacks_mandate(self, firm: str, party: str, duty: Duty) -> str | None:
        """Why `firm` may not report this for the party, in words that follow its name. None if it may."""
        if party in self.lei_changes.by(duty.day).aliases(firm):
            return None
        # What happened before a change of LEI is reported under the new one, on the old one's mandate.
        before = [one.old for one in self.lei_changes if one.on > duty.day and self._leads_to(one.old, party)]
        reasons = [self._gap(firm, name, duty) for name in (party, *before)]
        return reasons[0] if all(reasons) else None

    def is_answered_for_by(self, firm: str, party: str, duty: Duty) -> bool:
        """Whether the law puts the party's OTC reports on the firm, as its counterparty. That needs no mandate."""
        row, other = self.party(party, duty.day), self.party(duty.other, duty.day)
        if not (row and other and row.is_small(duty.regime) and self._same(duty.other, firm)):
            return False
        return other.nature == "F" and self._same(row.responsible_against(other, duty.regime), firm)

    def _same(self, one: str, other: str) -> bool:
        return bool(self.lei_changes.current(one) == self.lei_changes.current(other))

    def _leads_to(self, old: str, new: str) -> bool:
        return any(step.new == new for step in self.lei_changes.path(old))

    def _gap(self, firm: str, party: str, duty: Duty) -> str | None:
        if (row := self.party(party, duty.day)) is None:
            return "has no usable row" if party in self.unusable else "is not listed"
        if not self._same(row.delegates_to, firm):
            return f"delegates to {row.delegates_to or 'nobody'} (row {row.row}), and not to {firm}"
        if (start := max(row.valid_from or date.min, row.mandate_from or date.min)) > duty.day:
            return f"has given a mandate only from {start} (row {row.row})"
        if row.mandate_until and row.mandate_until < duty.day:
            return f"gave a mandate only until {row.mandate_until} (row {row.row})"
        if row.regimes and duty.regime not in row.regimes:
            return f"has given a mandate only for {listing(row.regimes, 'and')} (row {row.row})"
        if row.legs and duty.other and not any(self._same(leg, duty.other) or leg == duty.leg for leg in row.legs):
            legs = listing(row.legs, "and")
            return f"has given a mandate only for {legs} (row {row.row}), and this is a {duty.leg} leg"
        return None


def lei_changes_in(rows: Iterable[Party]) -> set[LeiChange]:
    return {LeiChange(row.lei, row.successor, row.succeeded_on) for row in rows if row.successor and row.succeeded_on}
