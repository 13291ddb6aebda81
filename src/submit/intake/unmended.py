"""A report that was repaired in another table leaves its source as it was, and so the source's next MODI too."""

from collections.abc import Container, Sequence

import sqlalchemy as sa

from submit.intake.overruled import OLD_OR_NEW
from submit.intake.row import Row
from submit.ledger.bulk import rows_in
from submit.ledger.entries import load_reports
from submit.ledger.history import View, in_order, in_state, reports_of
from submit.ledger.schema import reports, sources
from submit.ledger.states import STANDING
from submit.model.finding import Finding
from submit.model.report import Report
from submit.model.trade_parts import WHOLE, fields_in_words, part_of, sending_keys


def undoing_a_repair(db: sa.Connection, new: Sequence[Row], in_table: Container[bytes]) -> dict[Row, Finding]:
    """The MODIs that give a term as a failed report had it, while its repair's value is still in force."""
    rows = [row for row in new if row.key.action == "MODI"]
    repairs = [one for one in _repairs_from_elsewhere(db, {row.trade.id for row in rows}) if one[3] not in in_table]
    if not repairs:
        return {}
    lives = reports_of(db, {trade_id for trade_id, *_ in repairs}, View(back_dated=True), WHOLE)
    last = {trade_id: in_order(life)[-1].id for trade_id, life in lives.items() if life}
    stored, found = load_reports(db, {*last.values(), *(id_ for one in repairs for id_ in one[1:3])}), {}
    by_trade = {trade_id: (failed, repair) for trade_id, failed, repair, _ in sorted(repairs, key=lambda one: one[2])}
    for row in (row for row in rows if row.trade.id in last):
        failed, repair = by_trade[row.trade.id]
        if keys := _brought_back(row.whole(), stored[failed], stored[repair], stored[last[row.trade.id]]):
            text = (
                f"This gives {fields_in_words(row.event.message, keys)} as report {failed} had it, before report "
                f"{repair} repaired that. Mend the source too. If it has changed back, export this report with "
                "`submit rejected --out`, and send that with --again."
            )
            found[row] = row.event.finding(OLD_OR_NEW, None, text)
    return found


def _repairs_from_elsewhere(db: sa.Connection, trade_ids: set[int]) -> list[tuple[int, int, int, bytes]]:
    """Each with its trade, the failed report, its own number and its fingerprint."""
    c, failed, first, second = reports.c, reports.alias(), sources.alias(), sources.alias()
    query = (
        sa.select(c.trade_id, failed.c.id, c.id, c.fingerprint)
        .join_from(reports, failed, failed.c.id == c.replaces + 0)
        .join(first, first.c.id == failed.c.source_id)
        .join(second, second.c.id == c.source_id)
        .where(c.action.in_(sorted(WHOLE)), in_state(STANDING), first.c.name != second.c.name)
    )
    return list(map(tuple, rows_in(db, query, c.trade_id, trade_ids)))


def _brought_back(new: Report, failed: Report, repair: Report, in_force: Report) -> set[str]:
    message = new.message
    terms = {key for key in new.values if part_of(message, key) == "terms"} - sending_keys(message)
    return {key for key in terms if new.get(key) == failed.get(key) != repair.get(key) == in_force.get(key)}
