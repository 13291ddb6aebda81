"""Check reports, take them in and deliver them."""

import datetime
import time
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass, field, replace
from functools import partial
from pathlib import Path
from typing import Unpack

import sqlalchemy as sa

from submit.client.checks import Checked, CheckOptions, OnFindings, OnRows, check, checks_of
from submit.client.dicts import Source, as_file, as_given
from submit.client.rounds import Rounds
from submit.client.session import FilePath, ignore, job
from submit.config import Destination
from submit.delivery import send
from submit.delivery.proposal import REVIEWER, Proposal
from submit.feeds.outcome import Event, Outcome
from submit.feeds.questions import Question, questions_of
from submit.feeds.taking import Taken, noting_refusals, request_for, take_snapshot
from submit.intake.rechecking import Terms
from submit.intake.run import Intake
from submit.intake.tally import Tally
from submit.ledger.files import File
from submit.ledger.states import State
from submit.ledger.store import LedgerBusyError
from submit.model.finding import Finding
from submit.monitoring.backlog import queued_since, states_of_source
from submit.support.errors import ConfigError, DeliveryError, SubmitError


@dataclass(kw_only=True)
class Delivered:
    files: list[File] = field(default_factory=list)
    """Each that was delivered, left in doubt or abandoned. In a dry run, those that would go."""
    errors: list[SubmitError] = field(default_factory=list)
    """Of the destinations that failed. Their reports stay queued."""

    @property
    def exit_status(self) -> int:
        return max((error.exit_status for error in self.errors), default=0)

    @property
    def ok(self) -> bool:
        return not self.exit_status


@dataclass(kw_only=True)
class Submitted(Delivered):
    """rows = duplicates + the sum of `reports`."""

    tally: Tally
    findings: list[Finding]
    refused: bool
    """Under `all_or_nothing`, nothing was recorded."""
    reports: dict[str, int] = field(default_factory=dict)
    """By state, after delivery. If nothing was recorded, as they would have been taken in."""
    snapshot: Taken | None = None
    actions: Counter[str] = field(default_factory=Counter)
    events: Sequence[Event] = field(default_factory=list)
    questions: Sequence[Question] = field(default_factory=list)
    """These three are a snapshot's or an answer's: its reports by type, those but the daily ones, and what it asks."""

    @property
    def awaiting(self) -> list[int]:
        """The numbers of the approvals that it has asked for."""
        return self.tally.awaiting

    @property
    def rows(self) -> int:
        return self.tally.rows

    @property
    def duplicates(self) -> int:
        return self.rows - sum(self.reports.values())

    @property
    def exit_status(self) -> int:
        return max(int(self.tally.needs_a_person or bool(self.questions)), super().exit_status)


class Sending(Rounds):
    @contextmanager
    def reviewing(self, review: Callable[[Proposal], object]) -> Iterator[None]:
        """In this block and this thread, `review` sees what is about to be recorded, and stops that by raising."""
        token = REVIEWER.set(review)
        try:
            yield
        finally:
            REVIEWER.reset(token)

    @job
    def check(self, source: Source, *, out: FilePath | None = None, **options: Unpack[CheckOptions]) -> Checked:
        """What a repository would reject. Records nothing."""
        given = checks_of(self.settings, self.clock(), options)
        with as_file(source, given, mapped=bool(options.get("mapping"))) as (path, checks):
            checked = check(self.settings, checks, [path], self.jobs, out=Path(out) if out else None)
        return replace(checked, findings=as_given(source, checked.findings))

    @job
    def submit(
        self,
        source: Source,
        *,
        snapshot: str | None = None,
        date: datetime.date | None = None,
        confirm: bool = False,
        to: str | None = None,
        dry_run: bool = False,
        again: bool = False,
        all_or_nothing: bool = False,
        reason: str | None = None,
        on_findings: OnFindings | None = None,
        on_rows: OnRows = ignore,
        on_taken: Callable[[Submitted], object] = ignore,
        on_file: Callable[[File], object] = ignore,
        **options: Unpack[CheckOptions],
    ) -> Submitted:
        """Check, record and deliver. Findings that go to `on_findings` are not kept.

        With `snapshot`, or a mapping that names one, the source is all the live deals of that feed on `date`.
        """
        self._destinations(to)
        given, findings = checks_of(self.settings, self.clock(), options), list[Finding]()
        terms = Terms(to, options.get("waive") or (), given.rules, reason)

        def tell(found: Sequence[Finding]) -> None:
            (on_findings or findings.extend)(as_given(source, found))

        with as_file(source, given, mapped=bool(options.get("mapping"))) as (path, checks):
            intake = Intake(path, checks, terms, again=again, jobs=self.jobs, on_findings=tell, on_rows=on_rows)
            request = request_for(intake, path, snapshot, date, confirm=confirm)
            take = partial(take_snapshot, settings=self.settings, intake=intake, request=request) if request else None
            with noting_refusals(None if dry_run else self.ledger):
                return self._send(intake, take, findings, dry_run, all_or_nothing, on_taken, on_file)

    def _send(
        self,
        intake: Intake,
        take: Callable[[sa.Connection], Taken | Outcome] | None,
        findings: list[Finding],
        dry_run: bool,
        all_or_nothing: bool = False,
        on_taken: Callable[[Submitted], object] = ignore,
        on_file: Callable[[File], object] = ignore,
    ) -> Submitted:
        """`take` works the reports out from the ledger, in place of reading the intake's source."""
        result, source_ids = Submitted(tally=Tally(), findings=findings, refused=False), list[int]()

        def work_out(db: sa.Connection) -> Tally:
            assert take
            made = take(db)
            result.snapshot, outcome = (made, made.outcome) if isinstance(made, Taken) else (None, made)
            result.actions, result.events = outcome.actions, outcome.events
            result.questions = questions_of(db, outcome.raised)
            source_ids.extend(outcome.source_ids)
            outcome.tally.destinations.update(queued_since(db))  # an earlier run may have failed to deliver
            return outcome.tally

        sending = send.Sending(
            self.settings, self.ledger, intake, self.clock, not self.in_real_time, all_or_nothing, take and work_out
        )
        with ExitStack() as urgency:
            tally, result.files = sending.rehearse() if dry_run else (sending.take_in(urgency), [])
            result.tally, result.refused = tally, sending.is_refused(tally)
            on_taken(result)
            if is_recorded := not (dry_run or result.refused):
                self._deliver(sending.destinations(tally), result, on_file)
        states = Counter({str(State.QUEUED): tally.queued.total(), str(State.HELD): tally.held + tally.waiting})
        if is_recorded:
            with self.ledger.reading() as db:
                states.clear()
                for source_id in source_ids if take else [tally.source_id]:
                    states.update(states_of_source(db, source_id))
        result.reports = {str(state): states[state] for state in State}
        return result

    @job
    def deliver(self, to: str | None = None) -> Delivered:
        """Send what is queued, as after an outage."""
        self._deliver(self._destinations(to), result := Delivered(), ignore)
        return result

    def _deliver(self, destinations: list[Destination], result: Delivered, on_file: Callable[[File], object]) -> None:
        """One destination's failure does not keep the others waiting."""

        def tell(file: File) -> None:
            result.files.append(file)
            on_file(file)

        pause = time.sleep if self.in_real_time else ignore
        for destination in destinations:
            try:
                self.deliver_to(destination, tell, pause=pause)
            except (DeliveryError, ConfigError) as error:
                result.errors.append(error)
            except LedgerBusyError as error:
                result.errors.append(DeliveryError(str(error)))
