"""Decide whether checked reports are queued or held, by what only the ledger knows: routes, history and order.

New rows and held reports that are checked again take the same steps: `route`, `decide`, and then their `remarks`.
"""

import functools
from collections.abc import Mapping, Sequence
from typing import Literal

import sqlalchemy as sa

from submit.checking.pipeline import Checks
from submit.config import Settings
from submit.intake.approving import SecondPerson
from submit.intake.namesakes import namesakes
from submit.intake.order import Gate, is_margin, waiting_for_a_file, waiting_for_its_trade
from submit.intake.passing import still_ahead
from submit.intake.rechecking import Terms
from submit.intake.routing import Router
from submit.intake.row import Row
from submit.ledger.deals import STANDS_FOR
from submit.ledger.decisions import claim_environment, decide
from submit.ledger.history import LIFECYCLE_ACTIONS, LedgerHistory, View, reports_of
from submit.ledger.recording import Remark
from submit.ledger.states import State
from submit.model.doubt import is_doubt
from submit.model.finding import Finding
from submit.model.lifecycle import OPENING
from submit.rules.history import History
from submit.rules.waivers import in_force


class Pipeline:
    """For the reports of one source."""

    def __init__(self, db: sa.Connection, settings: Settings, checks: Checks, terms: Terms, source_id: int) -> None:
        self._db, self._settings, self._checks, self._terms, self._source_id = db, settings, checks, terms, source_id
        context = checks.context()
        self.router = Router(settings, context.reference, terms.to, context.lei_changes)
        self.second_person = SecondPerson(db, settings, source_id, checks.now)
        self._claimed: set[str] = set()
        self._reasons = in_force((), settings.waivers, checks.now.date())
        self._decisions: dict[tuple[str, str], int] = {}

    def route(self, row: Row) -> None:
        way = self.router.route(row.checked.event, row.trade)
        if isinstance(way, str):
            row.destination = way
        elif not row.checked.blocked:  # else the error may be why
            row.checked.add([way])

    def claim(self, destination: str) -> None:
        """Raises ConfigError if the ledger serves another environment."""
        if destination not in self._claimed:
            claim_environment(self._db, self._settings.destination(destination).environment, destination)
            self._claimed.add(destination)

    def decide(self, rows: Sequence[Row], gate: Gate, trade_ids: Mapping[bytes, int | None] | None = None) -> None:
        """Set each routed row's state, and add to its findings. `trade_ids` are as `LedgerHistory` takes them."""
        self.second_person.load(rows)
        for row, finding in namesakes(self._db, rows).items() if self._checks.rules else ():
            row.checked.add([finding], self._checks.waivers)
        unheard_of = self._unheard_of(rows) if self._files_ahead else set()
        unopened: set[tuple[str | None, str | None]] = set()  # the gate knows only what has been recorded
        for row, from_history in zip(rows, self._history(rows, trade_ids), strict=True):
            checked, action = row.checked, row.event.action
            wait = gate.reason_to_wait(row.trade.id, checked.event, row.turn) or self.second_person.reason_to_wait(row)
            if not wait and row in unheard_of and not gate.has_opener(row.trade.id):
                wait = waiting_for_a_file(checked.event, self._files_ahead[0])
            if not wait and is_margin(row.event.message.name) and (row.entry.party, row.entry.uti) in unopened:
                wait = waiting_for_its_trade(checked.event)
            # Its history cannot be told until what it waits for is settled, nor while it has no terms.
            if not (wait or row.resend or STANDS_FOR in checked.notes):
                checked.add(from_history, self._checks.waivers)
            if not checked.blocked and ((unapproved := self.second_person.objection(row)) or wait):
                row.waiting = True
                checked.add([finding for finding in (unapproved, wait) if finding])
            if checked.blocked:
                row.state = State.HELD
                if action == "NEWT" and row.entry.uti and not gate.is_opened(row.trade.id):
                    unopened.add((row.entry.party, row.entry.uti))
            elif action in OPENING and not row.resend:
                row.turn = gate.first_turn(row.trade.id, row.turn)
            gate.note(row.trade.id, row.id, action, row.state, row.turn)
        self.second_person.save()

    @functools.cached_property
    def _files_ahead(self) -> list[str]:
        return still_ahead(self._db, self._settings.inbox.dir, self._source_id)

    def _unheard_of(self, rows: Sequence[Row]) -> set[Row]:
        """The later events of trades whose terms or end no standing report gives."""
        later = [row for row in rows if row.event.uti and row.event.message.kind == "trade"]
        later = [row for row in later if row.key.action not in OPENING]
        standing = reports_of(self._db, {row.trade.id for row in later}, View(), LIFECYCLE_ACTIONS)
        return {row for row in later if not standing.get(row.trade.id)}

    def _history(self, rows: Sequence[Row], trade_ids: Mapping[bytes, int | None] | None) -> list[list[Finding]]:
        if not self._checks.rules:
            return [[] for _ in rows]
        # Earlier batches are in the ledger by now, so nothing else need remember them.
        past, checks = LedgerHistory(self._db, trade_ids), self._checks
        with History(past, checks.context(), waived=checks.waivers, outstanding=past.outstanding) as history:
            return history.check(
                [row.checked.event for row in rows], [row.resend or row.checked.blocked for row in rows]
            )

    def remarks(self, row: Row) -> list[Remark]:
        waived = [Remark(one, self.decision("waive", one.code)) for one in row.checked.waived]
        # Doubts have a table of their own, and would count as warnings even after they are settled.
        return [*(Remark(one) for one in row.checked.findings if not is_doubt(one)), *waived]

    def decision(self, kind: Literal["again", "waive"], subject: str) -> int:
        """It is recorded the first time that it lets a report through."""
        if (kind, subject) not in self._decisions:
            reason, now = self._reasons.get(subject, self._terms.reason), self._checks.now
            self._decisions[kind, subject] = decide(self._db, kind, subject, reason, now, source_id=self._source_id)
        return self._decisions[kind, subject]
