"""`submit --file`: take one file in and deliver it now, or show what doing so would send."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import ExitStack
from dataclasses import dataclass

import sqlalchemy as sa

from submit.config import Destination, Settings
from submit.delivery.batching import why_outdated
from submit.delivery.deliver import outgoing
from submit.delivery.proposal import REVIEWER, proposal_from
from submit.intake.release import release_waiting
from submit.intake.renaming import catch_up_with_renames, follow_renames
from submit.intake.run import Intake, record
from submit.intake.tally import Tally
from submit.intake.turns import in_its_turn, whole_turn
from submit.ledger import files
from submit.ledger.bulk import next_id
from submit.ledger.files import File
from submit.ledger.schema import reports
from submit.ledger.scope import need_whole_ledger
from submit.ledger.scratch import scratch_copy
from submit.ledger.states import FileState
from submit.ledger.store import Ledger
from submit.support.clock import Clock
from submit.support.errors import SubmitError


@dataclass(frozen=True)
class Sending:
    settings: Settings
    ledger: Ledger
    intake: Intake
    clock: Clock
    as_of: bool = False
    """The clock is not the real one."""
    all_or_nothing: bool = False
    take: Callable[[sa.Connection], Tally] | None = None
    """Stands in for recording the intake's source, where the reports depend on what the ledger has."""

    def _record(self, db: sa.Connection, intake: Intake) -> Tally:
        if review := REVIEWER.get():
            need_whole_ledger(db)  # the proposal is all the reports from `first_id` on
        first_id = next_id(db, reports)
        tally = self.take(db) if self.take else record(db, self.settings, intake)
        if review:
            review(proposal_from(db, first_id))
        return tally

    def is_refused(self, tally: Tally) -> bool:
        return self.all_or_nothing and tally.has_errors

    def take_in(self, urgency: ExitStack) -> Tally:
        """Nothing is recorded if the tally `is_refused`. Close `urgency` once the reports have been delivered."""
        catch_up_with_renames(self.ledger, self.settings)
        if not self.take:
            return in_its_turn(self.settings, self.ledger, self.intake, self._record_or_refuse, urgency)
        with whole_turn(self.ledger) as db:
            return self._record_or_refuse(db, self.intake)

    def _record_or_refuse(self, db: sa.Connection, intake: Intake) -> Tally:
        tally = self._record(db, intake)
        self._protect_production(tally.destinations)
        if self.is_refused(tally):
            db.rollback()
        return tally

    def rehearse(self) -> tuple[Tally, list[File]]:
        """The same steps, on a copy of the ledger, with every upload taken for granted."""
        with scratch_copy(self.ledger) as db:
            follow_renames(db, self.settings)
            tally = self._record(db, self.intake)
            places = [] if self.is_refused(tally) else self.destinations(tally)
            return tally, [file for destination in places for file in self._files_for(db, destination)]

    def _files_for(self, db: sa.Connection, destination: Destination) -> Iterator[File]:
        if files.unsettled_unknown_files(db, destination.name):
            return
        release_waiting(db, self.settings, destination.name, self.clock())
        for file in outgoing(lambda work: work(db), self.settings, destination, self.clock):
            if file.state == FileState.IN_DOUBT:
                continue
            if why := why_outdated(db, self.settings, file, self.clock()):
                files.abandon(db, file, self.clock(), why)
            else:
                files.mark_delivered(db, file.id, self.clock())
                yield file

    def destinations(self, tally: Tally) -> list[Destination]:
        """Those that this file's rows are bound for, now or by an earlier run that could not deliver them."""
        to = self.intake.terms.to
        named = [one for name, one in self.settings.destinations.items() if name in tally.destinations]
        return [one for one in named if to in (None, one.name)]

    def _protect_production(self, names: Iterable[str]) -> None:
        option = "--as-of" if self.as_of else None if self.intake.terms.rules else "--no-rules"
        for name in sorted(names):
            if option and (destination := self.settings.destinations.get(name)) and destination.production:
                raise SubmitError(
                    f"{name} is a production destination, and nothing is sent to one under {option}. "
                    "Leave that out, or add --dry-run."
                )
