"""A spreadsheet drops the leading zeros of a deal number. A UTI that is made from that number is then a new one."""

import functools
from collections import defaultdict
from collections.abc import Sequence

import sqlalchemy as sa

from submit.intake.overruled import OLD_OR_NEW
from submit.intake.row import Row
from submit.ledger.bulk import rows_in
from submit.ledger.deals import DEAL_NOTE
from submit.ledger.schema import trades
from submit.model.finding import Finding
from submit.model.lifecycle import OPENING


class LeadingZeros:
    """For one file."""

    def __init__(self, db: sa.Connection) -> None:
        self._db = db

    def among(self, rows: Sequence[Row]) -> dict[Row, Finding]:
        """The new deals that have been reported under the same number, written with other zeros."""
        numbers = {row: row.checked.notes.get(DEAL_NOTE, "") for row in rows if row.key.action in OPENING}
        spellings = {row: self._other_spellings(number) for row, number in numbers.items() if number.isdecimal()}
        c, reported = trades.c, defaultdict(list)
        query = sa.select(*c["id", "deal_id", "message", "party", "other_party", "uti"])
        query = query.where(c.open_until.is_not(None))  # which a cancelled one lacks
        for one in rows_in(self._db, query, c.deal_id, set().union(*spellings.values())):
            reported[one.deal_id, one.message, one.party, one.other_party].append(one)
        return {
            row: _reported_before(row, numbers[row], one.deal_id, one.uti)
            for row, its in spellings.items()
            for spelling in its
            for one in reported[spelling, row.event.message.name, row.entry.party, row.entry.other_party]
            if one.id != row.trade.id
        }

    def _other_spellings(self, number: str) -> set[str]:
        bare = number.lstrip("0")
        return {bare, *(bare.zfill(length) for length in self._padded_lengths)} - {number}

    @functools.cached_property
    def _padded_lengths(self) -> list[int]:
        name = trades.c.deal_id
        return list(self._db.scalars(sa.select(sa.func.length(name)).distinct().where(name >= "0", name < "1")))


def _reported_before(row: Row, number: str, before: str, uti: str) -> Finding:
    text = (
        f"Deal {before} has been reported with this counterparty, under the UTI {uti}, and this is deal {number}. "
        "A spreadsheet drops leading zeros. If it is the same deal, close this with `submit withdraw`, and write "
        f"{before} in your table. If not, export it with `submit rejected --out`, and send that with --again."
    )
    return row.event.finding(OLD_OR_NEW, None, text)
