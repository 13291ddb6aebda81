"""The questions that snapshots raise, their answers, and the feeds' missed days."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from datetime import date
from typing import TYPE_CHECKING

import sqlalchemy as sa

from submit.checking.sources import InMemory
from submit.client.checks import OnFindings, checks_of
from submit.client.sending import Sending, Submitted
from submit.client.session import ignore, job
from submit.feeds import answering, nights, questions
from submit.feeds.choices import Answer
from submit.feeds.deciding import Reply
from submit.feeds.questions import Question
from submit.feeds.reopening import ANSWER
from submit.intake.rechecking import Terms
from submit.intake.run import Intake
from submit.ledger.files import File
from submit.model.finding import Finding

if TYPE_CHECKING:
    from submit.feeds.outcome import Outcome


@dataclass(frozen=True)
class FeedState:
    name: str
    latest: date | None
    """The day of its latest snapshot."""
    missed: list[date]
    troubles: list[str]
    retired: bool


class Feeds(Sending):
    def questions(self) -> list[Question]:
        """What only a person can say about a deal, the most pressing first."""
        with self.ledger.reading() as db:
            return list(questions.open_questions(db))

    @job
    def answer(
        self,
        choice: str,
        *deals: str,
        on: date | None = None,
        into: str | None = None,
        uti: str | None = None,
        assignments: Sequence[str] = (),
        feed: str | None = None,
        reason: str | None = None,
        waive: Sequence[str] = (),
        dry_run: bool = False,
        on_findings: OnFindings | None = None,
        on_taken: Callable[[Submitted], object] = ignore,
        on_file: Callable[[File], object] = ignore,
    ) -> Submitted:
        """Record the answer for these deals, by number or UTI, and send the reports that follow from it."""
        reply = Reply(
            Answer(choice.lower(), on, uti and uti.strip().upper(), tuple(assignments)),
            list(map(str, deals)),
            into,
            feed,
            reason,
        )
        checks, findings = checks_of(self.settings, self.clock(), {"waive": waive}), list[Finding]()
        source, terms = InMemory(f"{ANSWER}{reply.answer.choice}", ()), Terms(waive=waive, reason=reason)
        intake = Intake(source, checks, terms, jobs=self.jobs, on_findings=on_findings or findings.extend)

        def take(db: sa.Connection) -> Outcome:
            return answering.answer(db, self.settings, intake, reply)

        return self._send(intake, take, findings, dry_run=dry_run, on_taken=on_taken, on_file=on_file)

    def feeds(self) -> list[FeedState]:
        with self.ledger.reading() as db:
            found = nights.feeds(db)
        return [
            FeedState(
                feed.name,
                max(feed.taken, default=None),
                list(feed.missed(self.settings, self.clock())),
                [f"{night.day}: {night.note}" for night in feed.troubles()],
                feed.is_retired,
            )
            for feed in found
        ]

    @job
    def close_day(self, feed: str, day: date, *, reason: str) -> None:
        """Say that a missed, refused or incomplete snapshot will not come."""
        with self.ledger.writing() as db:
            nights.close(db, self.settings, feed, day, reason, self.clock())

    @job
    def retire_feed(self, feed: str, *, reason: str) -> None:
        """Expect no more snapshots of it. Its trades stay as they are."""
        with self.ledger.writing() as db:
            nights.close(db, self.settings, feed, None, reason, self.clock())
