"""A feed's report that is withdrawn leaves the book unlike the export, so its deal is asked about again at once.

What the export showed is read back from the report. So the question keeps its day, and outlasts the deal.
"""

from collections.abc import Iterable
from dataclasses import replace
from datetime import date, timedelta
from pathlib import PurePath

import sqlalchemy as sa

from submit.config import Settings
from submit.feeds.asking import put_question
from submit.feeds.deals import Deal, Deals
from submit.feeds.listing import Listing, Sighting
from submit.feeds.nights import Feed, feeds
from submit.feeds.reported import Book, Reported
from submit.feeds.terms import as_listed
from submit.feeds.verdict import GONE, ONCE_ENDED, OTHER_TERMS, Ask
from submit.ledger.bulk import chunks, rows_in
from submit.ledger.entries import load_reports
from submit.ledger.history import followed, in_state
from submit.ledger.schema import reports, sources, trades
from submit.ledger.schema.feeds import deals
from submit.ledger.states import STANDING, State
from submit.model.lifecycle import DATES, ENDING
from submit.model.report import Report

ANSWER = "answer "
"""How the name of an answer's source begins."""
_ENDS, _CHANGES = (*sorted(ENDING), "EROR"), ("MODI", "CORR")


def ask_again(db: sa.Connection, settings: Settings, withdrawn: Iterable[int]) -> None:
    known, changes = {feed.name: feed for feed in feeds(db) if feed.taken and not feed.is_retired}, followed(db)
    query = (
        sa.select(reports.c.id, reports.c.trade_id, deals.c.id.label("deal"), deals.c.feed)
        .join(trades, trades.c.id == reports.c.trade_id)
        .join(deals, deals.c.uti == trades.c.uti)
        .where(reports.c.state == State.WITHDRAWN, reports.c.action.in_([*_ENDS, *_CHANGES]))
    )
    for ids in chunks(sorted(withdrawn) if known else ()):
        found = sorted(rows_in(db, query, reports.c.id, ids), key=lambda row: row.id)
        stored, book = load_reports(db, [row.id for row in found]), Book(db)
        for row in found:
            if (feed := known.get(row.feed)) is None or not _is_the_feeds_last_word(db, feed, row.id):
                continue
            its = Deals(db, feed.name)
            [deal] = its.with_ids([row.deal])
            sides = (book[key] for key in deal.keys(changes))
            side = next((one for one in sides if one.trade_id == row.trade_id and one.trade), None)
            if side and (again := _question(deal, side, stored[row.id], max(feed.taken))):
                seen, ask = again
                backlog = its.backlogs.of(deal)
                placed = _among(seen, backlog)
                # Otherwise it comes up in its turn.
                if (not backlog or placed.day <= backlog[0].day) and bool(placed.listing) == bool(seen.listing):
                    put_question(deal, placed, ask, settings, changes)
                its.backlogs.put_by(deal, placed)
                deal.agreed = None
                its.save()


def _is_the_feeds_last_word(db: sa.Connection, feed: Feed, id_: int) -> bool:
    """It, or a report that it repairs, came from a snapshot or an answer, and no later one has taken its place."""
    this = db.execute(sa.select(*reports.c["trade_id", "action", "event_date"]).where(reports.c.id == id_)).one()
    its = sa.select(reports.c.id).where(reports.c.trade_id == this.trade_id)
    same_kind = _CHANGES if this.action in _CHANGES else _ENDS
    later = its.where(reports.c.id > id_, reports.c.action.in_(same_kind), in_state(STANDING))
    tries = its.add_columns(sources.c.name).join(sources, sources.c.id == reports.c.source_id)
    tries = tries.where(reports.c.action == this.action, reports.c.event_date == this.event_date)
    tries = tries.where((reports.c.id == id_) | (reports.c.state == State.REPLACED))
    files = {night.file for night in feed.nights}
    is_ours = any(name.startswith(ANSWER) or PurePath(name).name in files for _, name in db.execute(tries))
    return is_ours and db.scalar(later.limit(1)) is None


def _question(deal: Deal, side: Reported, report: Report, latest: date) -> tuple[Sighting, Ask] | None:
    """`latest` is the day of the feed's last snapshot. The date of an EROR or a CORR is not that of any event."""
    assert side.trade
    is_dated = report.action not in ("EROR", "CORR") and (report.event_date or date.max) <= latest
    day = report.event_date if is_dated and report.event_date else latest
    detail = f"Its {report.action}{f' of {day}' if is_dated else ''} was withdrawn, so the book"
    due_from = min(report.event_date or day, day)
    if report.action in _ENDS:
        if not side.runs_past(day):
            return None
        deal.ended_by = None
        ask = Ask("gone", GONE, f"{detail} lacks its end.", due_from)
        return Sighting(day, None, after_gap=not is_dated, withdrawn=True), ask
    if side.tried or side.trade.status == "errored":
        return None
    ended_on = report.get(DATES[report.message.name].termination) or side.trade.termination
    listing = Listing(deal.name, deal.deal_id, [as_listed(report, deal.uti)], ended_on=ended_on)
    choices = ONCE_ENDED if report.action == "CORR" and side.is_ended else OTHER_TERMS
    ask = Ask("changed", choices, f"{detail} lacks the terms that the export showed.", due_from)
    return Sighting(day, listing, after_gap=not is_dated, updated=True, withdrawn=True), ask


def _among(seen: Sighting, backlog: list[Sighting]) -> Sighting:
    """A day has room for one sighting, and may have one: the export's own, or one from another withdrawn report."""
    other = next((one for one in backlog if one.day == seen.day), None)
    if other and seen.listing and not other.listing:  # it has gone too, which is asked about second
        return _among(replace(seen, day=seen.day - timedelta(1), after_gap=True), backlog)
    if not (other and other.listing):
        return seen
    if other.withdrawn and seen.listing:
        sides = {side.whose: side for side in (*other.listing.sides, *seen.listing.sides)}
        other.listing.sides = list(sides.values())
    elif other.withdrawn:
        other.listing.ended_on = seen.day
    return other if other.withdrawn or seen.listing else seen
