"""A deal's row may show an amendment although its action type, an update or an end, cannot report one."""

import json
from collections import defaultdict
from collections.abc import Iterator, Sequence
from datetime import date

import sqlalchemy as sa

from submit.intake.row import Row
from submit.ledger.deals import FIGURES, is_stand_in
from submit.ledger.entries import load_reports
from submit.ledger.history import live_reports
from submit.model.deal_findings import UNREPORTED
from submit.model.finding import Finding
from submit.model.payments import payment_keys
from submit.model.report import Report
from submit.model.schedules import SCHEDULED_AMOUNTS
from submit.model.trade_parts import WHOLE, fields_in_words


def unreported_terms(db: sa.Connection, taken: Sequence[Row]) -> Iterator[tuple[Row, Finding]]:
    """The rows with a figure that neither the ledger nor another row of the batch gives for their day or since."""
    showing = [row for row in taken if FIGURES in row.checked.notes and not row.checked.blocked]
    if not showing:
        return
    trade_ids = {row.trade.id for row in showing}
    live = live_reports(db, trade_ids, WHOLE)  # one that has failed has an alarm of its own
    stored = load_reports(db, [one.id for its in live.values() for one in its])
    stated = defaultdict(list, {trade_id: [stored[one.id] for one in its] for trade_id, its in live.items()})
    for row in taken:
        if row.trade.id in trade_ids and row.key.action in WHOLE:
            stated[row.trade.id].append(row.whole())
    for row in showing:
        life, carried = stated[row.trade.id], row.whole().values
        if not life or any(map(is_stand_in, life)):  # that row may give these very terms
            continue
        terms, message = _from_the_eve_of(row.key.event_date or date.max, life), row.event.message
        shown = Report.from_cells(message, json.loads(row.checked.notes[FIGURES])).values
        payments = set(payment_keys(message))  # each is reported only once
        changed = {
            key
            for key in shown.keys() - (payments & carried.keys())
            if _is_new(key, shown[key], life if key in payments else terms)
        }
        if changed:
            text = (
                f"This row differs from the reported terms in {fields_in_words(message, changed)}, which no "
                f"{row.key.action} can change. If the deal was amended, add a MODI's row. If not, mend this one, "
                "or use `submit correct`. Then give the table again."
            )
            yield row, row.event.finding(UNREPORTED, None, text)


def _from_the_eve_of(day: date, terms: Sequence[Report]) -> list[Report]:
    """A source may know nothing of a correction, so the terms from before one count too."""
    days = [one.event_date or date.min for one in terms if one.action != "CORR"]
    since = max((one for one in days if one < day), default=date.min)
    return [one for one in terms if one.action == "CORR" or (one.event_date or date.min) >= since]


def _is_new(key: str, value: object, terms: Sequence[Report]) -> bool:
    """A term that was never stated may be one that another system's report left out."""
    known, message = [one.values[key] for one in terms if key in one.values], terms[0].message
    if message.is_derivative:
        schedules = [first for first, amount in SCHEDULED_AMOUNTS.items() if amount == key]
        if any(first in one.values for one in terms for first in schedules):
            return False
    must_be_stated = key in (message.roles.portfolio, *payment_keys(message))
    return value not in known and (bool(known) or must_be_stated)
