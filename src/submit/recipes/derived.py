"""What a recipe makes of a deal: the state of each side that we report."""

from __future__ import annotations

import dataclasses
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date, datetime

from submit.model.deal_findings import MISSING
from submit.model.finding import Finding
from submit.model.lifecycle import DATES
from submit.model.report import Report
from submit.model.trade_parts import VALUED_AT, as_action
from submit.recipes.deal import Deal
from submit.recipes.recipe_file import Kept
from submit.support.wording import listing

COLLATERAL_TYPE = "2.75"
"""An SFT that names only a basket has none yet."""


@dataclass(slots=True)
class Side:
    state: Report
    """Terms, valuation and collateral, with no action type. The register's fields are filled when it is checked."""
    party: str
    other: str
    uti: str | None
    """None while it is awaited, and for a product that has none."""
    made_uti: bool = False
    mirrored: bool = False
    owes_updates: bool = True
    margin: Report | None = None
    """The one margin report of a deal that is stated to be uncollateralised."""
    gaps: Sequence[Kept] = ()
    facts: Mapping[str, str] = field(default_factory=dict)
    """Its columns in the recipe's own words, and all that the recipe worked out."""
    columns: Mapping[str, str] = field(default_factory=dict)
    """The user's own header for each field."""
    category: str = ""
    """Its collateralisation, if the deal or the register states one."""

    @property
    def whose(self) -> tuple[str, str]:
        """What tells the sides of a deal apart. A party may report in two regimes."""
        return self.party, self.state.message.name

    def stated(self, column: str) -> str:
        return self.facts.get(column, "")

    @property
    def routine(self) -> list[str]:
        """The fields that change in this product's ordinary course: a modification, with no question."""
        return self.stated("routine").split()

    @property
    def incidental(self) -> list[str]:
        """The fields whose change alone is no change. They go along with any other."""
        return self.stated("incidental").split()

    @property
    def kept(self) -> list[str]:
        """The fields that the export no longer shows, such as those of an FX swap's near leg once it has settled."""
        return [key for gap in self.gaps for key in gap.fields]

    def completed(self, reported: Report | None) -> tuple[Side, list[Finding]]:
        """With the kept fields as they were reported. A deal that never was cannot do without them."""
        if not self.gaps:
            return self, []
        if reported is None:
            names = listing((name for gap in self.gaps for name in gap.columns), "and")
            return self, [self.state.finding(MISSING, None, f"This report of the deal needs {names}.")]
        state = self.state.changed({key: reported.get(key) for key in self.kept})
        return dataclasses.replace(self, state=state, gaps=()), []

    @property
    def traded_on(self) -> date | None:
        dates = DATES.get(self.state.message.name)
        moment: datetime | None = self.state.get(dates.execution) if dates else None
        return moment.date() if moment else None

    def new(self) -> Report:
        """Dated its trade date. It carries a valuation only if that is the same day's."""
        message, state = self.state.message, self.state
        if message.is_derivative and (valued := state.get(VALUED_AT)) and valued.date() != self.traded_on:
            state = state.changed(dict.fromkeys(message.traits.valuation))
        if message.roles.event_type:
            state = state.changed({message.roles.event_type: "NOVA" if "2.3" in state.values else "TRAD"})
        return as_action(state, "NEWT", self.traded_on)

    def updates(self, day: date) -> list[Report]:
        """The VALU and COLU of that day. None is owed for a deal's last day."""
        state, message = self.state, self.state.message
        if not (self.owes_updates and (message.is_derivative or message.is_sft)):
            return []
        last = state.get(DATES[message.name].expiry)
        if last and day >= last:
            return []
        owed = ["VALU"] if message.traits.valuation[0] in state.values else []
        if message.is_sft and COLLATERAL_TYPE in state.values:
            owed.insert(0, "COLU")
        return [as_action(state, action, day) for action in owed]


@dataclass(slots=True)
class Derived:
    deal: Deal
    deal_id: str
    sides: list[Side] = field(default_factory=list)
    """Those of a deal with errors hold what could be worked out, and are not to be sent."""
    findings: list[Finding] = field(default_factory=list)
    left_out: list[str] = field(default_factory=list)
    """Why the party's own side is not reported here."""
    awaits_uti: bool = False

    @property
    def failed(self) -> bool:
        return bool(self.findings) and any(finding.blocks for finding in self.findings)
