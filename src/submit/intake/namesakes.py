"""A new SFT under a UTI that its reporting counterparty has used with somebody else.

A repository tells SFTs apart by both counterparties, so it would accept the NEWT and hold two trades.
"""

from collections import defaultdict
from collections.abc import Sequence

import sqlalchemy as sa

from submit.intake.row import Row
from submit.ledger.bulk import rows_in
from submit.ledger.schema import trades
from submit.model.finding import Finding

UTI_IN_USE = "SUBMIT-UTI-IN-USE"


def namesakes(db: sa.Connection, rows: Sequence[Row]) -> dict[Row, Finding]:
    """The rows' trades have been saved."""
    new = [row for row in rows if row.event.message.is_sft and row.key.action == "NEWT" and row.entry.uti]
    c, reported = trades.c, defaultdict(list)
    query = sa.select(c.id, c.message, c.uti, c.party, c.other_party, c.open_until)
    for one in rows_in(db, query, c.uti, {row.entry.uti for row in new}):
        if one.open_until:  # which a cancelled one lacks
            reported[one.message, one.uti, one.party].append(one)
    cancelled, found = {row.trade.id for row in rows if row.key.action == "EROR" and not row.checked.blocked}, {}
    coming = {row.trade.id for row in new}
    for row in new:
        coming.discard(row.trade.id)
        alike = reported[row.event.message.name, row.entry.uti, row.entry.party]
        others = (one for one in alike if one.id != row.trade.id and one.id not in cancelled and one.id not in coming)
        if other := next(others, None):
            text = (
                f"This UTI has been reported with {other.other_party} as the other counterparty, so the repository "
                "would hold two SFTs. If that one is wrong, cancel it with `submit correct UTI --error` and send this "
                "row again. If this is another trade, give it a UTI of its own."
            )
            found[row] = row.event.finding(UTI_IN_USE, row.event.message.roles.uti, text)
    return found
