"""A deal's payment is reported once, and a repository keeps it until another of its type comes."""

from collections.abc import Iterator, Sequence

import sqlalchemy as sa

from submit.intake.links import DEAL_COLUMN
from submit.intake.row import Row
from submit.ledger.deals import SETTLES
from submit.ledger.entries import load_reports
from submit.ledger.history import View, reports_of
from submit.model.deal_findings import UNREPORTED
from submit.model.duplicates import AMENDING
from submit.model.finding import Finding, Severity
from submit.model.groups import GroupRow
from submit.model.lifecycle import ENDING
from submit.model.payments import PAYMENT_AMOUNT, kept, payment_keys, payment_types, payments_in, places_in
from submit.model.report import Report
from submit.model.trade_parts import differences
from submit.support.wording import listing

_PAYING = ("NEWT", *AMENDING, *sorted(ENDING))


def misplaced_payments(db: sa.Connection, taken: Sequence[Row]) -> Iterator[tuple[Row, Finding]]:
    rows = [row for row in taken if row.event.message.is_derivative and not row.checked.blocked]
    repairs = [row for row in rows if _is_a_deals_repair(row) and payment_types(row.whole())]
    corrections = [row for row in rows if row.key.action == "CORR" and SETTLES in row.checked.notes]
    if not (repairs or corrections):
        return
    lives = reports_of(db, {row.trade.id for row in (*repairs, *corrections)}, View(), _PAYING)
    stored = load_reports(db, [one.id for its in lives.values() for one in its])
    for judge, some in ((_gone_meanwhile, repairs), (_left_out, corrections)):
        for row in some:
            if finding := judge(row, [stored[one.id] for one in lives.get(row.trade.id, ())]):
                yield row, finding


def _is_a_deals_repair(row: Row) -> bool:
    is_exported = row.link and row.link.report and row.checked.notes.get(DEAL_COLUMN)
    return bool(is_exported) and row.relation.kind == "repair" and row.key.action != "CORR"


def _gone_meanwhile(row: Row, life: Sequence[Report]) -> Finding | None:
    """A later event's row has shown it too, while this one was held or rejected."""
    payments = set(payments_in(row.whole()))
    if not (
        later := next((one for one in life if one.action != "CORR" and payments.intersection(payments_in(one))), None)
    ):
        return None
    first, *_, last = payment_keys(later.message)
    text = (
        f"Its payment has been reported meanwhile, with the {later.action} of {later.event_date}. Blank {first} to "
        f"{last} in this row, and send it again."
    )
    return row.event.finding(UNREPORTED, None, text)


def _left_out(row: Row, life: Sequence[Report]) -> Finding | None:
    """If the CORR changes nothing else, it can only be meant to take the payment back."""
    correction, days = row.whole(), [one for one in life if one.event_date == row.key.event_date]
    standing: list[GroupRow] = []
    for one in days:
        standing = kept(standing, one)
    kind, amount, _ = places_in(correction)
    if not (lost := {one[kind] for one in standing if one[amount]} - payment_types(correction)):
        return None
    terms = [one for one in days if one.action not in ENDING][-1:]
    changed = {key for one in terms for keys in differences(one, correction).values() for key in keys}
    severity: Severity = "warning" if changed - set(payment_keys(correction.message)) else "error"
    text = (
        f"This CORR lacks the {listing(sorted(lost), 'and')} payment of its day, which the repository keeps all the "
        "same. If that was never due, give the upfront as 0, with its date."
    )
    return row.event.finding(UNREPORTED, PAYMENT_AMOUNT, text, severity)
