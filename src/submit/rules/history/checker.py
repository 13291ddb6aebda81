"""Judge events in order, each against the past and against the input's earlier events that stand."""

from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import replace
from datetime import date
from types import TracebackType
from typing import Any, Self

from submit.catalogue import Message
from submit.model.duplicates import RESTATING, repeated, sequence_of
from submit.model.finding import Finding, Severity
from submit.model.keys import TradeKey, covered_key, key_of, trade_key
from submit.model.lei_change import RenamedHistory
from submit.model.lifecycle import ROUTINE, Event, TradeHistory
from submit.model.report import Report
from submit.model.trade_state import TradeState, advance, replay
from submit.rules.engine import Context, check_known
from submit.rules.history.case import Case, Covered, Doubt
from submit.rules.history.lines import is_a_line, moment_stated, one_of_several
from submit.rules.history.memory import Memory
from submit.rules.own_codes import DUPLICATE
from submit.rules.rulebook import all_rules, history_checks

_PARTIAL = frozenset({"MODI", "VALU", "TERM", "EROR"})
"""EMIR actions that cannot carry every field which their rules read."""
_PORTFOLIO_SAMPLE = 25
"""A portfolio may hold a whole book, so its margin is judged against its newest derivatives."""
_Members = dict[TradeKey, None]
"""The newest derivatives of a portfolio, oldest first."""
Outstanding = Callable[[Collection[TradeKey]], Mapping[TradeKey, TradeState]]
"""Those states that are to be had without the trades' events. They lack their `earlier` terms."""


class History:
    """One for a whole input, used as a context manager.

    An event that breaks only `waived` rules still stands. `complete` says that `past` knows every
    trade there is, as a repository does, so that an event on an unknown trade is an error. With `lines`, so is a
    further row of one file on the same collateral, margin or reuse.
    """

    def __init__(
        self,
        past: TradeHistory | None,
        context: Context,
        *,
        waived: Collection[str] = (),
        complete: bool = False,
        lines: bool = False,
        outstanding: Outstanding | None = None,
    ) -> None:
        all_rules()  # declares the checks
        if past is not None and context.lei_changes:
            past = RenamedHistory(past, context.lei_changes)
        self._past, self._context, self._waived, self._complete = past, context, waived, complete
        self._lines, self._outstanding = lines, outstanding
        self._changed_trades = Memory()
        self._fingerprints = Memory()
        self._restated: Memory | None = None
        """For each trade and day that has had a CORR or a REVI, the fingerprint of its last event of any sequence."""
        self._portfolios = Memory()
        self._trades: dict[TradeKey, TradeState | None] = {}  # those of the batch in hand
        self._abridged: set[TradeKey] = set()  # those of them that `outstanding` gave
        self._members_in_hand: dict[tuple[str, str, str], _Members] = {}

    def __enter__(self) -> Self:
        return self

    def __exit__(
        self, kind: type[BaseException] | None, error: BaseException | None, trace: TracebackType | None
    ) -> None:
        for memory in filter(None, (self._changed_trades, self._fingerprints, self._restated, self._portfolios)):
            memory.close()

    def check(
        self, events: Sequence[Report], blocked: Sequence[bool] | None = None, keys: Sequence[TradeKey] = ()
    ) -> list[list[Finding]]:
        """The findings of each event of the next batch. A `blocked` one is judged, but does not stand.

        `keys` are the events' own, for a caller that has them.
        """
        if self._context.lei_changes:
            events, keys = list(map(self._under_current_leis, events)), ()
        keys = keys or list(map(trade_key, events))
        related = list(map(_related_key, events))
        sequences = [
            sequence_of(key, event.action or "", event.event_date) for key, event in zip(keys, events, strict=True)
        ]
        self._trades, self._members_in_hand, self._abridged = {}, {}, set()
        eventful = {key for key, event in zip(keys, events, strict=True) if event.action not in ROUTINE}
        self._load([*keys, *filter(None, related)], unchanging=set(keys) - eventful)
        fingerprints = self._fingerprints.recall(sequences)
        changed: dict[TradeKey, TradeState] = {}
        results: list[list[Finding]] = []
        for event, key, other, sequence, is_blocked in zip(
            events, keys, related, sequences, blocked or [False] * len(events), strict=True
        ):
            if not _is_identified(event):
                results.append([])
                continue
            trade = self._trades[key]
            results.append(findings := self._judge(event, key, trade, other))
            fingerprint = event.fingerprint if isinstance(event, Event) else None
            after = advance(trade, event)
            moment = (event.file, stated) if self._lines and (stated := moment_stated(event)) else None
            latest, its_moment = fingerprints.get(sequence, (None, None))
            if fingerprint and latest and not any(finding.blocks for finding in findings):
                if repeated(fingerprint, [latest]) is None:
                    findings += [one_of_several(event)] if moment and moment == its_moment else []
                elif moment and moment == its_moment and is_a_line(event):
                    findings.append(one_of_several(event, same=True))
                # The same TERM after another day's revival is news.
                elif trade and after.status == trade.status and self._last_of_day(key, event) in (None, fingerprint):
                    findings.append(_duplicate(event))
            if is_blocked or (findings and self._stops(findings)):
                continue
            fingerprints[sequence] = fingerprint, moment
            if event.action in RESTATING or (self._restated and self._last_of_day(key, event)):
                self._restated = self._restated or Memory()
                self._restated.remember({(key, event.event_date): fingerprint})
            if after is not trade:
                self._trades[key] = changed[key] = after
                if event.message.is_derivative and (code := event.values.get("2.27")):
                    _join(self._portfolio(event.message, event.values["1.4"], code), key)
        self._changed_trades.remember(changed)
        self._fingerprints.remember(fingerprints)
        self._portfolios.remember({name: members for name, members in self._members_in_hand.items() if members})
        return results

    def _last_of_day(self, key: TradeKey, event: Report) -> bytes | None:
        last: bytes | None = self._restated.get((key, event.event_date), None) if self._restated else None
        return last

    def _under_current_leis(self, event: Report) -> Report:
        renamed = self._context.lei_changes.renamed(event)
        return event if renamed is event else replace(event, values=renamed.values)

    def _stops(self, findings: list[Finding]) -> bool:
        return any(finding.blocks and finding.code not in self._waived for finding in findings)

    def _load(self, keys: Iterable[TradeKey], unchanging: Collection[TradeKey] = ()) -> None:
        missing = set(keys) - self._trades.keys()
        remembered = self._changed_trades.recall(missing)
        missing -= remembered.keys()
        if self._outstanding and (wanted := missing.intersection(unchanging)):
            changes = self._context.lei_changes
            for key, trade in self._outstanding(wanted).items():
                if not (changes and changes.concerns(*key, *trade.terms.values())):
                    self._trades[key] = trade
                    self._abridged.add(key)
            missing -= self._abridged
        events = self._past.events(missing) if self._past is not None and missing else {}
        self._trades |= remembered | dict.fromkeys(missing) | {key: replay(past) for key, past in events.items()}

    def _judge(self, event: Report, key: TradeKey, trade: TradeState | None, related: TradeKey | None) -> list[Finding]:
        message, action = event.message, event.action
        day = (event.timestamp or self._context.now).date()
        case = Case(event, self._context, day, trade, trade and trade.state(day), self._complete)
        if message.is_derivative_margin:
            case.covered = self._covered(event, related)
        elif related:
            case.other_side = self._trades[related]
        findings = []
        for code, field, warns, judge in history_checks(message, action):
            if text := judge(case):
                severity: Severity = "warning" if warns or isinstance(text, Doubt) else "error"
                findings.append(event.finding(code, field, str(text), severity))
        if trade and action in _PARTIAL and message.is_derivative:
            findings += check_known(event, _known(message, self._as_of(key, trade, event.event_date)), self._context)
        return findings

    def _as_of(self, key: TradeKey, trade: TradeState, day: date | None) -> TradeState:
        """A back-dated report is judged by its own day's terms, which the past leaves out until it is asked."""
        if day is None or day >= (trade.amended or day):
            return trade
        if self._past is not None and key in self._abridged:
            trade = replay(self._past.events([key]).get(key, ())) or trade
        if self._past is not None and (stored := replay(self._past.events([key], day).get(key, ()))):
            trade = trade._replace(earlier=tuple(sorted((dict(stored.earlier) | dict(trade.earlier)).items())))
        return trade.as_of(day)

    def _portfolio(self, message: Message, party: str, code: str) -> _Members:
        name = message.name, party, code
        if (members := self._members_in_hand.get(name)) is None:
            members = self._members_in_hand[name] = self._portfolios.get(name, {})
        return members

    def _covered(self, margin: Report, named: TradeKey | None) -> Covered | None:
        keys = [named] if named else self._members(margin)
        self._load(keys)
        trades = [self._as_of(key, trade, margin.event_date) for key in keys if (trade := self._trades[key])]
        if not trades and self._past is None:
            return None  # margin comes in files of its own, so its trades' absence from this input says nothing
        sampled = len(keys) > _PORTFOLIO_SAMPLE
        return Covered(trades, whole=bool(named) or (self._complete and not sampled), sampled=sampled)

    def _members(self, margin: Report) -> list[TradeKey]:
        message, party, code = margin.message.sibling("trade"), margin.values["3.4"], margin.values["3.9"]
        keys = [*reversed(self._portfolio(message, party, code))]
        if self._past is not None:
            keys += self._past.portfolio(message, party, code, _PORTFOLIO_SAMPLE + 1)
        return list(dict.fromkeys(keys))


def _join(members: _Members, key: TradeKey) -> None:
    members[key] = None
    if len(members) > _PORTFOLIO_SAMPLE + 1:
        del members[next(iter(members))]


def _known(message: Message, trade: TradeState) -> dict[str, Any]:
    """Once we have seen a trade's terms, a field that they lack is known to be blank."""
    return (
        dict.fromkeys(message.traits.from_records) | trade.terms
        if trade.dates.execution in trade.terms
        else trade.terms
    )


def _is_identified(event: Report) -> bool:
    """Other rules ask for what is missing. Without it, unrelated reports would be taken for one trade."""
    values, roles = event.values, event.message.roles
    if roles.reporting_party not in values or roles.action not in values:
        return False
    if event.message.kind == "margin":
        return roles.uti in values or roles.portfolio in values
    return roles.uti is None or roles.uti in values or values[roles.action] == "COLU"


def _related_key(event: Report) -> TradeKey | None:
    """The other trade that bears on a report: the one that margin covers, or the other side of an SFT."""
    if event.message.is_derivative_margin:
        return covered_key(event)
    if event.message.is_sft and (uti := event.uti):
        party, other = event.values.get("1.3"), event.values.get("1.11")
        return None if party == other else key_of(event.message, other, uti, party)
    return None


def _duplicate(event: Report) -> Finding:
    text = "This report repeats an earlier one in every value, and a repository rejects a duplicate. Delete one."
    return event.finding(DUPLICATE, None, text, "warning")
