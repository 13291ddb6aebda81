"""Doubts that need other reports: the trade's own past, its other side, and the firm's like trades."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date
from statistics import median_high
from typing import Any, NamedTuple, Protocol

from submit.model.doubt import Limits
from submit.model.finding import Finding
from submit.model.keys import TradeKey, key_of, trade_key
from submit.model.lifecycle import ENDING, OPENING
from submit.model.report import Report
from submit.rules.doubts.declaring import warning
from submit.rules.doubts.likeness import Norm, twice, unusual, usual
from submit.rules.doubts.sides import Side, differences, opposite_values
from submit.rules.doubts.sketch import SEPARATOR, Sketch
from submit.rules.doubts.traces import STALE, Reason, Trace, follow

Like = tuple[str, str]
"""A field, and the trades that are alike in it."""
_NOTHING = Trace()
Seen = tuple[Report, Sketch | None, bool]
"""An event, its sketch, and whether it stands. One that is held is judged, and not remembered."""


class Raised(NamedTuple):
    finding: Finding
    other: TradeKey | None = None
    """The second trade, if the doubt is about two."""


class Past(Protocol):
    """What came before a batch. Each answer leaves out what it does not know."""

    def traces(self, keys: Collection[TradeKey]) -> dict[TradeKey, Trace]: ...

    def sides(self, keys: Collection[TradeKey]) -> dict[TradeKey, Side]: ...

    def reporting(self, parties: Collection[str]) -> set[str]:
        """Those of them that we have reported for."""

    def deals(self, signatures: Collection[int]) -> dict[int, TradeKey]:
        """A live trade with each signature."""

    def norms(self, likes: Collection[Like]) -> dict[Like, Norm]: ...


@dataclass
class Learnt:
    """What a batch adds to the past."""

    traces: dict[TradeKey, Trace] = field(default_factory=dict)
    sides: dict[TradeKey, Side] = field(default_factory=dict)
    signatures: dict[TradeKey, int | None] = field(default_factory=dict)
    ended: set[TradeKey] = field(default_factory=set)
    norms: dict[Like, Norm] = field(default_factory=dict)


class Judgement:
    """Of one batch, in its order. `raised` has the doubts by each report's place in it."""

    def __init__(self, batch: Sequence[Seen], past: Past, limits: Limits, keys: Sequence[TradeKey] = ()) -> None:
        self._batch, self._past, self._limits = batch, past, limits
        self._events = [event for event, _, _ in batch]
        self.keys = keys or list(map(trade_key, self._events))
        self.raised: dict[int, list[Raised]] = defaultdict(list)
        self.learnt = Learnt()
        self._stating: dict[TradeKey, int] = {}
        self._valuing: dict[TradeKey, int] = {}
        """Where each trade's last terms and last valuation are."""
        self._daily: list[tuple[int, date]] = []
        """The valuations and margin updates that stand, with their days."""
        self._follow_trades()
        self._find_stale()
        self._compare_sides()
        self._find_twins()
        self._compare_with_likes()

    def _raise(self, place: int, reason: Reason, other: TradeKey | None = None) -> None:
        self.raised[place].append(Raised(warning(self._events[place], *reason), other))

    def _follow_trades(self) -> None:
        learnt, limits = self.learnt, self._limits
        traces = self._past.traces(set(self.keys))
        for place, ((event, sketch, stands), key) in enumerate(zip(self._batch, self.keys, strict=True)):
            action, event_date = event.action, event.event_date
            if stands and (action == "EROR" or action in ENDING):
                learnt.ended.add(key)
            is_daily = action in event.message.traits.measured_at and not (sketch and sketch.nature == "UNCL")
            if stands and event_date and is_daily:
                self._daily.append((place, event_date))
            if sketch is None or event_date is None or not (sketch.keys or sketch.value or sketch.collateral):
                continue
            day = event_date.toordinal()
            trace, reasons = follow(traces.get(key, _NOTHING), event, sketch, day, limits)
            for reason in reasons:
                self._raise(place, reason)
            if not stands:
                continue
            traces[key] = learnt.traces[key] = trace
            if sketch.value:
                self._valuing[key] = place
            if sketch.keys and trace.stated_on == day:
                self._stating[key] = place
                learnt.sides[key] = Side(sketch.keys, sketch.terms, day, action, event.file)
                learnt.signatures[key] = sketch.signature
                if action == "REVI":
                    learnt.ended.discard(key)

    def _find_stale(self) -> None:
        """A rule ties the time of a valuation to its event date, so a stale one shows as a row that lags behind."""
        daily = self._daily
        usual_day = median_high(day for _, day in daily) if daily else date.min
        lagging = [(place, day) for place, day in daily if (usual_day - day).days > self._limits.stale_days]
        rows = Counter(self.keys) if lagging else Counter()
        for place, day in lagging:
            key, event = self.keys[place], self._events[place]
            trace = self.learnt.traces.get(key, _NOTHING)
            run = trace.values or trace.collateral
            if run and run.day == day.toordinal() and rows[key] == 1:  # else it is catching up, or a repair
                text = f"This is of {day}, but most figures that came with it are of {usual_day}. Check its source."
                self._raise(place, Reason(STALE, event.message.traits.measured_at[event.action or ""], text, str(day)))

    def _other_sides(
        self, places: Mapping[TradeKey, int], facing: Mapping[int, str]
    ) -> Iterator[tuple[TradeKey, int, TradeKey]]:
        for key, place in places.items():
            if place in facing and facing[place] != key.party and (event := self._events[place]).uti:
                yield key, place, key_of(event.message, facing[place], event.uti, key.party)

    def _compare_sides(self) -> None:
        """Each side's last word in the batch counts, since an event reaches the two one after the other."""
        learnt, events = self.learnt, self._events
        ours = {key.party for key in self.keys}
        named: list[Any] = [event.values.get(event.message.roles.other_party or "") for event in events]
        ours |= self._past.reporting({party for party in set(named) - ours if party})
        facing = {place: party for place, party in enumerate(named) if party in ours}
        if not facing:
            return
        pairs = list(self._other_sides(self._stating, facing))
        earlier = self._past.sides({other for _, _, other in pairs} - learnt.sides.keys())
        for key, place, other in pairs:
            mine, theirs = learnt.sides[key], learnt.sides.get(other) or earlier.get(other)
            if theirs is None or self._stating.get(other, -1) > place or learnt.ended & {key, other}:
                continue
            # In another batch of this file, the other side's report of the same event may be yet to come.
            is_same_event = (theirs.day, theirs.action) == (mine.day, mine.action)
            if other in learnt.sides or is_same_event or (theirs.file != mine.file and theirs.day <= mine.day):
                for reason in differences(events[place].message, mine, theirs, other.party):
                    self._raise(place, reason, other)
        pairs = [pair for pair in self._other_sides(self._valuing, facing) if events[pair[1]].message.is_derivative]
        traces = self._past.traces({other for _, _, other in pairs} - learnt.traces.keys()) | learnt.traces
        for key, place, other in pairs:
            here, there = traces[key].values, traces.get(other, _NOTHING).values
            if here and there and self._valuing.get(other, -1) < place:
                for reason in opposite_values(here, there, other.party, self._limits):
                    self._raise(place, reason, other)

    def _find_twins(self) -> None:
        learnt = self.learnt
        signed = {key: one for key, one in learnt.signatures.items() if one is not None and key not in learnt.ended}
        deals = self._past.deals(set(signed.values()))
        for key, signature in signed.items():
            first = deals.setdefault(signature, key)
            if first in learnt.ended or learnt.signatures.get(first, signature) != signature:
                deals[signature] = key
            elif first != key:
                self._raise(self._stating[key], twice(key.reference, first.reference), first)

    def _compare_with_likes(self) -> None:
        """The whole batch is counted first, so that its first row is judged as well as its last."""
        measured: list[tuple[int, Sketch]] = []
        opening: list[tuple[str, str, int]] = []
        distinct: set[tuple[str, str, int]] = set()
        for place, (event, sketch, stands) in enumerate(self._batch):
            if sketch and (measures := sketch.measures):
                measured.append((place, sketch))
                distinct.update(measures)
                if stands and event.action in OPENING:
                    opening += measures
        norms = {like: dict(norm) for like, norm in self._past.norms({one[:2] for one in distinct}).items()}
        for (key, like, steps), number in Counter(opening).items():
            norm = self.learnt.norms[key, like] = norms.setdefault((key, like), {})
            norm[steps] = norm.get(steps, 0) + number
        ranges = {like: usual(*like, norm, self._limits) for like, norm in norms.items()}
        odd = {one for one in distinct if (span := ranges.get(one[:2])) and not span.lowest < one[2] < span.highest}
        for place, sketch in measured if odd else ():
            for key, like, steps in odd.intersection(sketch.measures):
                value = sketch.terms.split(SEPARATOR)[sketch.keys.split().index(key)]
                if reason := unusual(key, steps, value, norms[key, like], ranges[key, like]):
                    self._raise(place, reason)
