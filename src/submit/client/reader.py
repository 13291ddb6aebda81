"""The questions that a page or a long listing asks of the ledger. No connection gets past here."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from datetime import date, datetime
from typing import Concatenate, ParamSpec, TypeVar

import sqlalchemy as sa

from submit.approvals.waiting import waiting
from submit.audit import browsing, trail
from submit.audit.timeline import timeline
from submit.config import Settings
from submit.delivery.unsettled import unsettled
from submit.feeds.questions import open_questions
from submit.ledger import listing, replies, verdicts
from submit.ledger.doubts import count_doubts, find_doubts
from submit.ledger.entries import load_reports
from submit.ledger.history import followed, report_ids_of
from submit.ledger.schema.replies import replies as reply_table
from submit.ledger.schema.replies import reply_documents
from submit.ledger.trades import find_trades, get_trade
from submit.model.period import Period
from submit.monitoring.backlog import states_of_source
from submit.monitoring.business_day import BusinessDay, business_day, reports_dated
from submit.monitoring.causes import causes
from submit.monitoring.expectations import Duty, duties, gaps_on
from submit.monitoring.overview import daily_counts, overview
from submit.monitoring.status import Status, status_at
from submit.monitoring.updates import Gap
from submit.reconciliation import discrepancies
from submit.reconciliation.notes import notes_on

P = ParamSpec("P")
T = TypeVar("T")


def _asking(query: Callable[Concatenate[sa.Connection, P], T]) -> Callable[Concatenate["Reader", P], T]:
    return lambda reader, /, *arguments, **options: query(reader._db, *arguments, **options)


@dataclass(frozen=True)
class Reader:
    """All its answers are of one moment. Use up an iterator before `Client.reading` ends."""

    _db: sa.Connection
    settings: Settings
    now: datetime

    def status(self, period: Period) -> Status:
        return status_at(self._db, self.settings, self.now, period)

    def business_day(self, day: date) -> BusinessDay:
        return business_day(self._db, self.settings, day, self.now, self.status(Period(day, day)).alarms)

    def missing_updates(self, day: date) -> Iterator[tuple[Duty, Gap]]:
        return ((duty, gap) for duty in duties(self.settings) for gap in gaps_on(self._db, self.settings, duty, day))

    reports_dated = _asking(reports_dated)
    overview = _asking(overview)
    daily_counts = _asking(daily_counts)
    causes = _asking(causes)
    find_doubts = _asking(find_doubts)
    count_doubts = _asking(count_doubts)

    report_lines = _asking(listing.report_lines)
    lines_of = _asking(listing.lines_of)
    load_reports = _asking(load_reports)
    taken_in = _asking(browsing.taken_in)
    days_beside = _asking(browsing.days_beside)
    opened_since = _asking(browsing.opened_since)
    decisions_of = _asking(trail.decisions_of)
    break_notes = _asking(notes_on)
    notes_of = _asking(trail.notes_of)

    get_trade = _asking(get_trade)
    find_trades = _asking(find_trades)
    trades_of = _asking(browsing.trades_of)
    trades_beginning = _asking(browsing.trades_beginning)
    report_ids = _asking(report_ids_of)
    timeline = _asking(timeline)
    lei_changes = _asking(followed)

    taken_files = _asking(browsing.taken_files)
    taken_file = _asking(browsing.taken_file)
    files_with_duplicates = _asking(browsing.files_with_duplicates)
    rows_of = _asking(browsing.rows_of)
    states_of_source = _asking(states_of_source)
    sent_files = _asking(browsing.sent_files)
    sent_file = _asking(browsing.sent_file)
    files_named = _asking(browsing.files_named)
    carried = _asking(browsing.carried)
    responses = _asking(browsing.responses)
    outcomes_of_file = _asking(browsing.outcomes_of_file)
    awaiting = _asking(verdicts.awaiting)
    open_questions = _asking(open_questions)
    unsettled = _asking(unsettled)
    approvals = _asking(waiting)

    received_files = _asking(browsing.received_files)
    outcomes_of_reply = _asking(browsing.outcomes_of_reply)
    files_of = _asking(replies.files_of)
    unmatched_entries_of = _asking(replies.unmatched_entries_of)
    outcomes_in = _asking(verdicts.outcomes_in)
    answered = _asking(verdicts.answered)

    def reply(self, number: int) -> replies.Reply | None:
        return next(iter(replies.find_replies(self._db, reply_table.c.id == number)), None)

    def kinds_in(self, reply: int) -> list[str]:
        return sorted({one.kind for one in replies.find_documents(self._db, reply_documents.c.reply_id == reply)})

    find_discrepancies = _asking(discrepancies.find)
    count_discrepancies = _asking(discrepancies.count)
    discrepancy_groups = _asking(discrepancies.groups)
    latest_days = _asking(discrepancies.latest_days)
    find_comparisons = _asking(discrepancies.find_comparisons)
