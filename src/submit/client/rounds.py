"""The steps of a round, one at a time, for a scheduler. Each raises what goes wrong."""

import time
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from typing import Unpack

from submit.client.checks import CheckOptions, OnFindings, OnRows, checks_of
from submit.client.session import Pause, Session, ignore, job
from submit.config import Destination
from submit.delivery.deliver import deliver
from submit.feeds.taking import Taken, noting_refusals, request_for, take_snapshot
from submit.intake.approving import owner_of
from submit.intake.rechecking import Terms
from submit.intake.release import recheck_held
from submit.intake.run import Intake
from submit.intake.tally import Tally
from submit.intake.turns import ALONE, Passing, take_in, whole_turn
from submit.ledger.files import File
from submit.reconciliation.run import Reconciliation, reconcile_new
from submit.support.errors import SubmitError
from submit.support.steps import Stop, never


class Rounds(Session):
    def check_terms(self, reason: str | None, **options: Unpack[CheckOptions]) -> None:
        """Refuse at the start what would otherwise fail every file, or reach production unchecked."""
        rules = checks_of(self.settings, self.clock(), options).rules
        for destination in self.settings.destinations.values():
            self._protect_production(destination, rules)
            if destination.production and options.get("waive") and not (reason or "").strip():
                raise SubmitError('In production --waive needs a reason, which the ledger keeps. Add --reason "…".')

    @job
    def take_in(
        self,
        path: Path,
        reason: str | None,
        on_findings: OnFindings,
        on_rows: OnRows,
        *,
        companions: Path | None = None,
        without_missing: bool = False,
        on_snapshot: Callable[[Taken], object] = ignore,
        passing: Passing = ALONE,
        **options: Unpack[CheckOptions],
    ) -> Tally:
        """A file that no person brings: its rejected rows are tried again only if they have changed."""
        checks = checks_of(self.settings, self.clock(), options)
        if companions:
            checks = replace(checks, tables=replace(checks.tables, folders=(companions,)))
        owner = owner_of(path) if self.settings.approvals.required else None
        terms = Terms(None, options.get("waive") or (), checks.rules, reason, owner)
        intake = Intake(path, checks, terms, origin="inbox", jobs=self.jobs, on_findings=on_findings, on_rows=on_rows)
        if (request := request_for(intake, path, None, None, confirm=False)) is None:
            return take_in(self.settings, self.ledger, intake, passing)
        with noting_refusals(self.ledger), whole_turn(self.ledger) as db:
            taken = take_snapshot(db, self.settings, intake, replace(request, without_missing=without_missing))
        on_snapshot(taken)
        return taken.outcome.tally

    @job
    def recheck(self, *, stop: Stop = never) -> int:
        """Check held reports again. Returns how many are now queued."""
        return recheck_held(self.settings, self.ledger, self.clock, stop=stop)

    @job
    def deliver_to(
        self,
        to: Destination,
        on_file: Callable[[File], object] = ignore,
        *,
        stop: Stop = never,
        pause: Pause = time.sleep,
        preview: bool = True,
    ) -> None:
        """Only a caller that has just collected the replies can do without the `preview` of them."""
        self._protect_production(to)
        deliver(self.settings, self.ledger, to, self.clock, on_file=on_file, stop=stop, pause=pause, preview=preview)

    @job
    def reconcile_new(self) -> Reconciliation:
        """Only what has been collected since the last run. Raises LedgerBusyError if somebody else is at it."""
        return reconcile_new(self.settings, self.ledger, self.clock)

    def _protect_production(self, to: Destination, rules: bool = True) -> None:
        if to.production and not (self.in_real_time and rules):
            option = "--no-rules" if self.in_real_time else "--as-of"
            raise SubmitError(f"{to.name} is a production destination, and nothing is sent to one under {option}.")
