"""Raise and keep the doubts on rows that are queued, and close those that the rows correct."""

from collections.abc import Sequence
from datetime import date
from itertools import chain

import sqlalchemy as sa

from submit.checking.pipeline import Checks
from submit.intake.row import Row
from submit.ledger import doubts
from submit.ledger.doubts import Earlier, NewDoubt, Recent
from submit.ledger.states import State
from submit.ledger.traces import LedgerPast
from submit.model.doubt import is_doubt
from submit.model.keys import TradeKey, trade_key
from submit.model.lifecycle import ENDING
from submit.rules.doubts.judging import Judgement
from submit.rules.doubts.likeness import TWICE
from submit.rules.doubts.traces import FROZEN, STALE, ZERO

_LASTING = (FROZEN, STALE, ZERO)
"""Any later figure answers these."""


def doubt(db: sa.Connection, checks: Checks, rows: Sequence[Row], new_trades: set[int]) -> None:
    """Call it once the rows' states are decided, and before they are recorded. It changes no state."""
    if not (checks.rules and rows):
        return
    keys = [trade_key(row.event) for row in rows]
    past = LedgerPast(db, {key: row.trade.id for key, row in zip(keys, rows, strict=True)}, new_trades)
    seen = [(row.event, row.checked.sketch, row.state == State.QUEUED) for row in rows]
    judged = Judgement(seen, past, checks.limits, keys)
    past.save(judged.learnt)
    earlier = _earlier_doubts(past, rows, keys, judged)
    numbers, new, closed = doubts.numbers(db), dict[int, NewDoubt](), dict[int, int]()
    for place, row in enumerate(rows):
        raised, checked = judged.raised.get(place, ()), row.checked
        if raised and not row.waiting:  # it is judged when its turn comes
            checked.add([one.finding for one in raised], checks.waivers)
        if not (checked.findings or row.trade.id in earlier):
            continue
        others = {(one.finding.code, one.finding.field): past.ids.get(one.other) for one in raised if one.other}
        known = [one for one in earlier.get(row.trade.id, ()) if one.number not in closed]
        if right := [one for one in known if one.is_right]:
            checked.findings[:] = [one for one in checked.findings if not any(old.is_raised_by(one) for old in right)]
        if row.state != State.QUEUED:
            continue
        found = list(filter(is_doubt, checked.findings))
        for old in known:
            if not old.is_right and not any(map(old.is_raised_by, found)) and _answers(row, old):
                closed[old.number] = row.id
        for finding in found:
            if not any(old.is_raised_by(finding) for old in known):
                number, day = next(numbers), row.event.event_date
                other, field = others.get((finding.code, finding.field)), finding.field or ""
                new[number] = NewDoubt(row.id, row.trade.id, other, finding, day)
                kept = Earlier(number, row.trade.id, finding.code, field, finding.value or "", day, is_right=False)
                for trade_id in filter(None, (row.trade.id, other)):
                    earlier.setdefault(trade_id, []).append(kept)
    doubts.record(db, new, [(report_id, number) for number, report_id in closed.items()], checks.now)


def _earlier_doubts(
    past: LedgerPast, rows: Sequence[Row], keys: Sequence[TradeKey], judged: Judgement
) -> dict[int, list[Earlier]]:
    """A valuation meets few of the doubts of earlier days, and a firm may have left years of them open."""
    others = {key for key, row in zip(keys, rows, strict=True) if row.key.action != "VALU"}
    findings = chain(
        *(row.checked.findings for row in rows), (one.finding for its in judged.raised.values() for one in its)
    )
    since = min(row.key.event_date or date.min for row in rows)
    recent = Recent(since, _LASTING, {one.value or "" for one in findings})
    found = past.earlier_doubts(others) | past.earlier_doubts(set(keys) - others, recent)
    return {past.ids[key]: its for key, its in found.items()}


def _answers(row: Row, old: Earlier) -> bool:
    """Whether the row takes the place of what was doubted. Tuesday's valuation does not put Monday's right."""
    event, sketch = row.event, row.checked.sketch
    message, action, day = event.message, event.action, event.event_date
    if action == "EROR" or (action in ENDING and old.code == TWICE):
        return True
    if day and old.event_date and day < old.event_date:
        return False
    field = message.fields.get(old.field)
    if old.field in message.traits.valuation:
        is_stated = bool(sketch and sketch.value)
    elif message.kind != "trade" or (field and field.group == "component"):
        is_stated = message.kind != "trade" or bool(sketch and sketch.collateral)
    else:
        return bool(sketch and sketch.keys)
    return is_stated and (day == old.event_date or action == "CORR" or old.code in _LASTING)
