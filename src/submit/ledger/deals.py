"""The firm's own deal numbers, which stand for UTIs wherever a person names a trade."""

import functools
import hashlib
from collections.abc import Collection, Iterable, Mapping
from datetime import date
from typing import Any

import sqlalchemy as sa

from submit.ledger.bulk import rows_in, storable, update_many
from submit.ledger.entries import LONGEST_NAME, identity_keys, load_reports
from submit.ledger.history import in_state
from submit.ledger.schema import reports, trades
from submit.ledger.states import REPAIRABLE, STANDING, State
from submit.model.keys import TradeKey
from submit.model.lifecycle import DATES, fingerprint
from submit.model.report import Report
from submit.model.trade_parts import stated_parts
from submit.support.errors import SubmitError
from submit.support.wording import listing, quote

DEAL_NOTE = "# Deal"
"""The note, or a table's column, that gives a report's deal number."""
STANDS_FOR, SETTLES = "stands for", "settles"
"""Notes that no table can give. The first names the row for which a stand-in is held; the second has, one on each
line, the names under which an earlier form of this row may be held."""
LIVE = "live"
"""Another, on the reports of a row that gives no early end."""
LEFT_OVER = "left over"
"""Another, on an update whose values may be of another day than it is. `BEHIND_ITS_NEWT` makes that sure to be held."""
BEHIND_ITS_NEWT = "behind its NEWT"
FIGURES = "figures"
"""Another, on the reports of a row that states no terms: those that it shows all the same, by field, as JSON."""


def likeness_of_row(name: str) -> bytes:
    return hashlib.blake2b(f"deal {name}".encode(errors="surrogatepass"), digest_size=16).digest()


def is_stand_in(report: Report) -> bool:
    """For a report whose action type states terms. An SFT's correction of its collateral alone has none either."""
    return DATES[report.message.name].execution not in report.values and stated_parts(report).keys() <= {"terms"}


def stand_ins(held: Mapping[int, Report], likenesses: Mapping[int, bytes]) -> set[int]:
    """Of these held reports, those that only stand for a deal's row: their likeness is its name, not their values."""
    return {
        id_
        for id_, report in held.items()
        if not report.dropped
        and likenesses[id_] != fingerprint(report.changed(dict.fromkeys(filter(None, identity_keys(report.message)))))
    }


def retired_utis(db: sa.Connection) -> set[str]:
    """Those of deals that an EROR has cancelled."""
    c = trades.c
    error = sa.select(reports.c.id).where(reports.c.trade_id == c.id, reports.c.action == "EROR", in_state(STANDING))
    query = sa.select(c.uti).where(c.deal_id.is_not(None), c.open_until.is_(None))
    return set(db.scalars(query.where(error.exists())))


def reported_terms(db: sa.Connection, uti: str, *, with_tries: bool = False) -> list[Report]:
    """Every report that has stated the terms of either side, oldest first.

    `with_tries` adds each NEWT that has failed, the terminations, and the reports that wait.
    """
    ids = sorted(db.scalars(_stating_terms(with_tries), {"uti": uti}))
    stored = load_reports(db, ids) if ids else {}
    return [stored[id_] for id_ in ids]


@functools.cache
def _stating_terms(with_tries: bool) -> sa.Select[Any]:
    """It may be asked for each row of a table, and takes longer to build than to run."""
    c, sides = reports.c, sa.select(trades.c.id).where(trades.c.uti == sa.bindparam("uti"))
    stating = c.action.in_(("NEWT", "MODI", "CORR", "REVI")) & in_state(STANDING)
    tried = (c.action == "NEWT") & in_state([*REPAIRABLE, State.REPLACED])
    tried |= c.action.in_(("MODI", "TERM")) & (in_state(STANDING) | c.waiting)
    return sa.select(c.id).where(c.trade_id.in_(sides), stating | tried if with_tries else stating)


def failed_newts(db: sa.Connection) -> set[str]:
    """The UTIs of those that are held or rejected."""
    query = sa.select(trades.c.uti).join_from(reports, trades, trades.c.id == reports.c.trade_id)
    query = query.where(reports.c.state.in_(sorted(map(str, REPAIRABLE))), reports.c.action + "" == "NEWT")
    return set(db.scalars(query))


def opened_on(db: sa.Connection, key: TradeKey, day: date) -> date | None:
    """Of the last NEWT up to that day, unless an EROR had followed it by then."""
    c, mine = reports.c, sa.select(trades.c.id).where(trades.c.key == key.digest).scalar_subquery()
    query = sa.select(c.action, c.event_date).where(c.trade_id == mine, c.action.in_(("NEWT", "EROR")))
    query = query.where(in_state(STANDING), c.event_date <= day).order_by(c.event_date.desc(), c.id.desc())
    last = db.execute(query.limit(1)).first()
    return last.event_date if last and last.action == "NEWT" else None


def terminated_on(db: sa.Connection, uti: str) -> date | None:
    day: date | None = db.scalar(sa.select(sa.func.max(trades.c.terminated_on)).where(trades.c.uti == uti))
    return day


def two_sided(db: sa.Connection, utis: Iterable[str | None]) -> set[str]:
    """Those under which both counterparties' reports are here."""
    query = sa.select(trades.c.uti).group_by(trades.c.uti).having(sa.func.count(trades.c.party.distinct()) > 1)
    return {uti for (uti,) in rows_in(db, query, trades.c.uti, set(filter(None, utis)))}


def open_on_both_sides(db: sa.Connection) -> dict[str, set[str]]:
    """The deals that neither side has ended or cancelled, by UTI, with their parties."""
    c = trades.c
    query = sa.select(c.uti, sa.func.min(c.party), sa.func.max(c.party)).group_by(c.uti, c.deal_id)
    query = query.where(c.deal_id.is_not(None), c.open_until.is_not(None), c.terminated_on.is_(None))
    return {uti: {one, other} for uti, one, other in db.execute(query.having(sa.func.count(c.party.distinct()) > 1))}


def name_trades(db: sa.Connection, deal_ids: Mapping[int, str]) -> None:
    """`deal_ids` are by trade id."""
    update_many(db, trades, "deal_id", [(storable(name, LONGEST_NAME), id_) for id_, name in deal_ids.items()])


def uti_of_deal(db: sa.Connection, deal_id: str, messages: Collection[str]) -> str | None:
    """A deal may have had several UTIs. This is the one that no report has ended, or else the last."""
    c = trades.c
    mine = (c.deal_id == storable(deal_id)) & c.uti.is_not(None) & (c.message + "").in_(messages)
    found = db.execute(sa.select(c.uti, c.open_until, c.terminated_on).where(mine).order_by(c.id)).all()
    live = sorted({uti for uti, until, ended in found if until and not ended})
    if len(live) > 1:
        raise SubmitError(f"Several deals have the number {quote(deal_id)}. Give its UTI: {listing(live)}.")
    return str(live[0] if live else found[-1].uti) if found else None
