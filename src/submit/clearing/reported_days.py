"""What the ledger has of the clearing days. It is only read."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from datetime import date, timedelta
from itertools import chain
from pathlib import Path
from typing import NamedTuple

from submit.book.open_book import load_histories, open_book
from submit.catalogue import Message
from submit.checking.pipeline import Checks
from submit.clearing.days import ClearedDay, ours_among
from submit.clearing.exports import Exports
from submit.clearing.register import Register
from submit.clearing.restating import Unchanged, behind_a_failure
from submit.clearing.rows import REPORTED
from submit.clearing.vanished import vanished
from submit.config import Settings
from submit.intake.passing import last_written
from submit.ledger import history
from submit.ledger.history import LIFECYCLE_ACTIONS, View
from submit.ledger.store import Ledger
from submit.ledger.trades import trade_batches
from submit.model.finding import Finding
from submit.model.report import Report
from submit.model.trade_parts import WHOLE
from submit.support.clock import now
from submit.support.spool import Spool


class Compared(NamedTuple):
    day: ClearedDay
    is_known: bool = False
    """The ledger has some of its reports."""
    has_news: bool = False
    """It has an event that the ledger lacks."""


class ReportedDays:
    def __init__(self, settings: Settings, ledger: Ledger, register: Register, folders: Mapping[date, Path]) -> None:
        self._ledger, self._register, self._folders = ledger, register, folders
        checks = Checks.of(settings, now=now())
        self._complete = checks.completer(checks.context())

    def opening_book(self, day: date) -> list[Report]:
        """What it holds on the eve of that day."""
        ledger, eve, profile = self._ledger, day - timedelta(days=1), self._register.profile
        view = View(back_dated=True)  # an SFTR day that was reported late has happened all the same
        if profile.trade_message.is_sft:  # only there is a portfolio's first margin report different
            rest = open_book(ledger, profile.margin_message, eve, view)
        else:
            rest = _terminated_positions(ledger, profile.trade_message, eve, view)
        return ours_among(self._register, chain(open_book(ledger, profile.trade_message, eve, view), rest))

    def failed_before(self, day: date) -> set[str]:
        with self._ledger.reading() as db:
            return behind_a_failure(db, day)

    def is_exported_anew(self, day: date) -> bool:
        """Whether a file of its folder, or the instruments, may be newer than the last table made from it."""
        with self._ledger.reading() as db:
            written = last_written(db, self._register.profile.table_names(day)[0], day)
        folder = self._folders[day]
        files = [*folder.iterdir(), *Exports(self._register.profile).paths(folder.parent, "instruments")]
        times = (path.stat() for path in files)  # a copy may keep its old modification time
        return written is None or any(max(one.st_mtime, one.st_ctime) > written for one in times)

    def compare(self, day: ClearedDay, *, restate: bool) -> Compared:
        with self._ledger.reading() as db:
            day.findings.extend(vanished(db, self._register, day, self._register.profile.table_names(day.day)[0]))
            unchanged = Unchanged(db, lambda report: self._complete(report)[0], day.findings, restate=restate)
            left = replace(day, trades=Spool(unchanged.only(day.trades)), margins=Spool(unchanged.only(day.margins)))
            if archived := sorted(unchanged.later_days(day.day) - self._folders.keys()):
                text = (
                    f"This day changes a position that has been reported again on {archived[0]}, which has no folder. "
                    "Bring that back, with those after it, and run them with --restate."
                )
                day.findings.append(Finding(REPORTED, text, file=str(self._folders[day.day])))
            return Compared(left, unchanged.has_been_reported, unchanged.has_news)


def _terminated_positions(ledger: Ledger, message: Message, on: date, view: View) -> Iterator[Report]:
    """The last terms of those not expired or since revived, with the termination date."""
    with ledger.reading() as db:
        for batch in trade_batches(db, message, None, None):
            ended = history.reports_of(db, batch, view, ["TERM"])
            last_terms, ended_on = {}, {}
            for trade, steps in history.reports_of(db, ended, view, LIFECYCLE_ACTIONS).items():
                life = [step for step in history.in_order(steps) if (step.day or on) <= on]
                terms = [step for step in life if step.action in WHOLE][-1:]
                following = history.in_order(steps)[len(life) :][:1]
                if any(step.action == "REVI" for step in following):
                    continue
                if terms and life[-1].action == "TERM" and (terms[0].ends_on or date.max) > on:
                    last_terms[trade], ended_on[trade] = terms, life[-1].event_date or on
            for trade, (report,) in load_histories(db, message, last_terms):
                if report.get("2.154") == "PSTN":
                    yield report.changed(dict.fromkeys(("2.45", "2.153"), ended_on[trade]))
