"""Keep a deal's own margin reports in step with whether it is stated to be collateralised."""

from datetime import UTC, date, datetime, time
from itertools import pairwise
from typing import NamedTuple

from submit.feeds import events
from submit.feeds.reported import Book, Reported
from submit.model.finding import Finding
from submit.model.keys import key_of, trade_key
from submit.model.report import Report
from submit.recipes.derived import Side

_CATEGORY, _UNCOLLATERALISED = "3.11", "UNCL"


class Owed(NamedTuple):
    reports: tuple[Report, ...] = ()
    findings: tuple[Finding, ...] = ()
    settled: bool = True
    """Otherwise the next snapshot must look again."""


def margin_owed(book: Book, side: Side, reported: Reported, day: date, last_day: date | None) -> Owed:
    """`last_day` is that of the deal's end or expiry."""
    is_running = bool(reported.trade) and day < (last_day or date.max)
    if side.margin:
        return _as_uncollateralised(book, side, reported, day, last_day, is_running)
    message = side.state.message
    if not (is_running and side.category and side.owes_updates) or side.state.get(message.roles.portfolio):
        return Owed()
    last = _last_margin(book, book[key_of(message.sibling("margin"), side.party, side.uti, side.other)])
    if last is None or last.get(_CATEGORY) != _UNCOLLATERALISED or side.category == _UNCOLLATERALISED:
        return Owed()
    text = (
        f"Its collateralisation is {side.category}, and its last margin report says UNCL. It now owes a margin report "
        "each day, whose amounts the export does not give. Send one for its UTI, or give the deal its portfolio."
    )
    return Owed(findings=(side.state.finding("SNAPSHOT-MARGIN", None, text),), settled=False)


def _as_uncollateralised(
    book: Book, side: Side, reported: Reported, day: date, last_day: date | None, is_running: bool
) -> Owed:
    """Dated the trade date, unless the deal has been collateralised meanwhile."""
    assert side.margin
    key = trade_key(side.margin)
    portfolio = side.state.message.roles.portfolio
    if reported.trade and reported.terms and reported.terms.get(portfolio):
        return Owed(settled=False)  # it must first be reported to have left its portfolio
    if book.mark(key) is None:
        left = [after.event_date for before, after in pairwise(reported.life) if before.get(portfolio)]
        if not (left and is_running):
            return Owed(tuple(events.uncollateralised(side, last_day)))
        day = left[-1] or day
    else:
        last = _last_margin(book, book[key]) if is_running else None
        if last is None or last.get(_CATEGORY) == _UNCOLLATERALISED:
            return Owed()
        if (last.event_date or day) >= day:  # what the firm itself has reported for this day stands
            return Owed(settled=False)
    message = side.margin.message
    dated = {message.roles.event_date: day, message.traits.measured_at["MARU"]: datetime.combine(day, time(), UTC)}
    return Owed((side.margin.changed(dated),), settled=False)


def _last_margin(book: Book, record: Reported) -> Report | None:
    return max(reversed(book.everything(record)), key=lambda one: one.event_date or date.min, default=None)
