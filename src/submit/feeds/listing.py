"""A deal as one snapshot shows it."""

import json
from dataclasses import dataclass, field, replace
from datetime import date
from typing import Any

from submit.catalogue import Message, load_message
from submit.ledger.compression import compress, decompress
from submit.model.finding import Finding
from submit.model.keys import TradeKey, trade_key
from submit.model.lei_change import LeiChanges
from submit.model.report import Report
from submit.recipes.derived import Side
from submit.recipes.recipe_file import Kept

Pair = tuple[str, str]
"""A reporting counterparty and the other one."""


@dataclass(slots=True)
class Listing:
    name: str
    """Its deal number, or else its UTI. Blank if the row shows neither."""
    deal_id: str | None = None
    sides: list[Side] = field(default_factory=list)
    """Empty if its row has an error, or if no side of it is ours to report."""
    findings: list[Finding] = field(default_factory=list)
    ended_on: date | None = None
    end_reason: str = ""
    replaces: str = ""
    born_by: str = ""
    """The event type of its NEWT, where a table of fields gives one."""
    answers: dict[str, str] = field(default_factory=dict)
    """The feed's standing answers, by kind of question."""
    is_balance: bool = False
    """Margin, reuse or net collateral, which is stated anew each day and has no life to ask about."""
    twin_marks: tuple[bytes, bytes] | None = None
    """See `submit.recipes.twins`."""

    @property
    def failed(self) -> bool:
        return bool(self.findings) and any(finding.blocks for finding in self.findings)

    @property
    def message(self) -> Message:
        return self.sides[0].state.message

    @property
    def uti(self) -> str | None:
        return self.sides[0].uti

    @property
    def pairs(self) -> list[Pair]:
        return [(side.party, side.other) for side in self.sides]

    @property
    def keys(self) -> list[TradeKey]:
        return [trade_key(side.state) for side in self.sides if side.uti or self.is_balance]

    def side_of(self, report: Report) -> Side | None:
        party = report.get(report.message.roles.reporting_party)
        return next((one for one in self.sides if one.party == party), None)

    def has_ended(self, day: date) -> bool:
        return self.ended_on is not None and self.ended_on <= day

    def completed(self, earlier: "Listing") -> "Listing":
        """With the fields that the export no longer shows, as the earlier listing had them."""
        shown = {side.whose: side for side in earlier.sides}
        return replace(self, sides=[_completed(side, shown.get(side.whose)) for side in self.sides])

    def under(self, uti: str | None) -> "Listing":
        return self if uti == self.uti else replace(self, sides=[_under(side, uti) for side in self.sides])

    def renamed(self, changes: LeiChanges) -> "Listing":
        """With current LEIs."""
        return replace(self, sides=[_renamed(side, changes) for side in self.sides]) if changes else self


def _completed(side: Side, earlier: Side | None) -> Side:
    if earlier is None or earlier.other != side.other:
        return side
    known = {key: earlier.state.get(key) for key in side.kept if key not in earlier.kept}
    gaps = [gap for gap in side.gaps if not known.keys() >= set(gap.fields)]
    return replace(side, state=side.state.changed(known), gaps=gaps)


def _under(side: Side, uti: str | None) -> Side:
    def named(report: Report) -> Report:
        return report.changed({str(report.message.roles.uti): uti})

    return replace(side, uti=uti, state=named(side.state), margin=side.margin and named(side.margin))


def _renamed(side: Side, changes: LeiChanges) -> Side:
    if (state := changes.renamed(side.state)) is side.state:
        return side
    party, other = changes.current((side.party, side.other))
    return replace(side, state=state, party=party, other=other, margin=side.margin and changes.renamed(side.margin))


@dataclass(slots=True)
class Sighting:
    day: date
    listing: Listing | None
    """None if the snapshot lacks the deal."""
    answers: dict[str, str] = field(default_factory=dict)
    """The standing answers that hold for it."""
    after_gap: bool = False
    """The working day before shows nothing of the deal, so what is new may have happened earlier."""
    updated: bool = False
    """Its day's updates have gone."""
    stale: bool = False
    """The export may be an earlier day's, so only a person can have it amend or end a trade."""
    withdrawn: bool = False
    """It is read back from a report that a person has withdrawn."""


_SIDE = ("party", "other", "uti", "made_uti", "mirrored", "owes_updates", "facts")
_LISTING = ("name", "deal_id", "end_reason", "replaces", "born_by")


def pack(seen: Sighting) -> bytes:
    """It is stored, so a later version must still read it."""

    def report(one: Report | None) -> Any:
        return one and [one.message.name, one.cells(), one.file, one.row]

    def side(one: Side) -> dict[str, Any]:
        rest = {"state": report(one.state), "margin": report(one.margin), "columns": dict(one.columns)}
        rest["gaps"] = [[list(gap.fields), list(gap.columns)] for gap in one.gaps]
        return {name: getattr(one, name) for name in _SIDE} | rest

    listed = None
    if listing := seen.listing:
        listed = {name: getattr(listing, name) for name in _LISTING}
        listed |= {"sides": list(map(side, listing.sides)), "ended_on": listing.ended_on and str(listing.ended_on)}
    stored = [listed, seen.answers, seen.after_gap, seen.updated, seen.stale, seen.withdrawn]
    return compress(json.dumps(stored, default=list).encode())


def unpack(day: date, packed: bytes) -> Sighting:
    def report(name: str, cells: dict[str, str], file: str, row: int | None) -> Report:
        return Report.from_cells(load_message(name), cells, file, row)

    def side(one: dict[str, Any]) -> Side:
        one["state"], one["margin"] = report(*one["state"]), one["margin"] and report(*one["margin"])
        one["gaps"] = [Kept(fields=keys, columns=names) for keys, names in one["gaps"]]
        return Side(**one)

    listed, *rest = json.loads(decompress(packed))
    if listed:
        listed["sides"] = list(map(side, listed["sides"]))
        listed["ended_on"] = listed["ended_on"] and date.fromisoformat(listed["ended_on"])
    return Sighting(day, Listing(**listed) if listed else None, *rest)
