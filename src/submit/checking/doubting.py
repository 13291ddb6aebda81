"""Doubts that need other reports, for an input that is only checked: its earlier rows count, and so does the ledger."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from typing import TYPE_CHECKING

from submit.checking.pipeline import Checked, Checks
from submit.model.doubt import is_doubt
from submit.model.keys import TradeKey
from submit.rules.doubts.judging import Judgement, Learnt, Like
from submit.rules.doubts.likeness import Norm
from submit.rules.doubts.sides import Side
from submit.rules.doubts.traces import Trace
from submit.rules.history.memory import Memory

if TYPE_CHECKING:
    import sqlalchemy as sa

    from submit.ledger.traces import LedgerPast

_IN_MEMORY = 50_000
_Kept = tuple[Trace | None, Side | None, int | None]


class Doubting:
    """One for a whole input. It is the `Past` of each batch."""

    def __init__(self, checks: Checks, db: sa.Connection | None) -> None:
        self._checks, self._db = checks, db
        self._ledger: LedgerPast | None = None
        self._trades = Memory(_IN_MEMORY)
        """Each one's trace, side and signature. One that has ended has no side, and the signature 0."""
        self._deals, self._norms = Memory(_IN_MEMORY), Memory(_IN_MEMORY)
        self._parties: set[str] = set()
        self._in_hand: dict[TradeKey, _Kept] = {}

    def close(self) -> None:
        for memory in (self._trades, self._deals, self._norms):
            memory.close()

    def add(self, reports: Sequence[Checked], keys: Sequence[TradeKey] = ()) -> None:
        if self._db is not None:
            from submit.ledger.traces import LedgerPast

            self._ledger = LedgerPast(self._db)
        self._in_hand = {}
        seen = [(one.event, one.sketch, not one.blocked) for one in reports]
        judged = Judgement(seen, self, self._checks.limits, keys)
        for place, raised in judged.raised.items():
            reports[place].add([one.finding for one in raised], self._checks.waivers)
        self._remember(judged.learnt)
        if self._ledger:
            doubted = [pair for pair in zip(reports, judged.keys, strict=True) if any(map(is_doubt, pair[0].findings))]
            earlier = self._ledger.earlier_doubts([key for _, key in doubted])
            for one, key in doubted:
                right = [doubt for doubt in earlier.get(key, ()) if doubt.is_right]
                one.findings = [new for new in one.findings if not any(old.is_raised_by(new) for old in right)]

    def _remember(self, learnt: Learnt) -> None:
        changed: dict[TradeKey, _Kept] = {}
        for key, trace in learnt.traces.items():
            if key in learnt.sides:
                changed[key] = trace, learnt.sides[key], learnt.signatures[key]
            else:
                changed[key] = trace, *self._in_hand.get(key, (None, None, None))[1:]
        ended = {key: (learnt.traces.get(key) or self._in_hand.get(key, (None,))[0], None, 0) for key in learnt.ended}
        self._trades.remember(changed | ended)
        self._deals.remember({signature: key for key, signature in learnt.signatures.items() if signature is not None})
        self._norms.remember(learnt.norms)
        self._parties.update(key.party for key in learnt.traces)

    def traces(self, keys: Collection[TradeKey]) -> dict[TradeKey, Trace]:
        self._in_hand |= (recalled := self._trades.recall(keys))
        found = {key: trace for key, (trace, _, _) in recalled.items() if trace}
        return found | self._ledger.traces(set(keys) - found.keys()) if self._ledger else found

    def sides(self, keys: Collection[TradeKey]) -> dict[TradeKey, Side]:
        found = {key: side for key, (_, side, _) in self._trades.recall(keys).items() if side}
        return found | self._ledger.sides(set(keys) - found.keys()) if self._ledger else found

    def reporting(self, parties: Collection[str]) -> set[str]:
        return self._parties.intersection(parties) | (self._ledger.reporting(parties) if self._ledger else set())

    def deals(self, signatures: Collection[int]) -> dict[int, TradeKey]:
        found = (self._ledger.deals(signatures) if self._ledger else {}) | self._deals.recall(signatures)
        now = {key: signature for key, (_, _, signature) in self._trades.recall(found.values()).items()}
        return {signature: key for signature, key in found.items() if now.get(key) in (signature, None)}

    def norms(self, likes: Collection[Like]) -> dict[Like, Norm]:
        found: dict[Like, Norm] = self._norms.recall(likes)
        return found | self._ledger.norms(set(likes) - found.keys()) if self._ledger else found
