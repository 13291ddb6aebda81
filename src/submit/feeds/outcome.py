"""What a run over a feed has sent and asked."""

from collections import Counter
from dataclasses import dataclass, field, fields
from datetime import date
from typing import NamedTuple

from submit.intake.tally import Tally
from submit.support.spool import LongList


class Event(NamedTuple):
    deal_id: str | None
    uti: str | None
    party: str | None
    action: str
    event_type: str | None
    event_date: date | None


@dataclass
class Outcome:
    tally: Tally = field(default_factory=Tally)
    source_ids: list[int] = field(default_factory=list)
    actions: Counter[str] = field(default_factory=Counter)
    """The reports that were new to the ledger, by action type and event type, such as `MODI/ETRM`."""
    events: LongList[Event] = field(default_factory=LongList)
    """Those of them that are no daily updates."""
    raised: set[int] = field(default_factory=set)
    """The deals with a new question."""
    standing_answers: dict[int, str] = field(default_factory=dict)
    """By deal, those that are put aside because they may need a second person."""

    def join(self, other: "Outcome") -> None:
        self.source_ids += other.source_ids
        self._add_up(other.tally)
        self.actions += other.actions
        for event in other.events:
            self.events.append(event)
        self.raised |= other.raised

    def add(self, tally: Tally) -> None:
        self.source_ids.append(tally.source_id)
        self._add_up(tally)

    def _add_up(self, tally: Tally) -> None:
        for name in (one.name for one in fields(Tally) if one.name not in ("source_id", "seen_before")):
            mine, more = getattr(self.tally, name), getattr(tally, name)
            setattr(self.tally, name, mine | more if isinstance(mine, set) else mine + more)
