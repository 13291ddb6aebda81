"""Have a large file give way to a round that is due and has reports to send.

This is a job of its own, since the destination's thread may be waiting for the ledger already, in any step.
"""

import time
from collections.abc import Mapping
from datetime import datetime

from submit.daemon.exchange import Exchange
from submit.daemon.shift import Shift
from submit.intake.turns import LONGEST_PAUSE, files_in_line, right_of_way
from submit.ledger import queue
from submit.ledger.states import State

Round = tuple[str, datetime]
"""Its destination, and since when it is due."""


class UrgentRounds:
    def __init__(self, shift: Shift, exchanges: Mapping[str, Exchange]) -> None:
        self._shift, self._exchanges = shift, exchanges
        self._served: set[Round] = set()
        """Each asks once, so that a server that hangs costs the large file one pause."""

    def make_way(self) -> None:
        """Raises LedgerBusyError if somebody else has the right of way."""
        shift, due = self._shift, self._due()
        self._served &= due
        with shift.ledger.reading() as db:
            rounds = {(name, since) for name, since in due - self._served if queue.page(db, State.QUEUED, name, 1)}
        if rounds and self._is_a_large_file_in_the_way():
            with right_of_way(shift.ledger, wait=False):
                self._served |= rounds
                until = time.monotonic() + LONGEST_PAUSE - 1  # or the file would give way again at once
                while rounds & self._due() and time.monotonic() < until and not shift.stopping.wait(0.1):
                    shift.note_progress()

    def _due(self) -> set[Round]:
        return {(name, since) for name, one in self._exchanges.items() if (since := one.delivery_due_since())}

    def _is_a_large_file_in_the_way(self) -> bool:
        """On PostgreSQL, it keeps only its own parties' reports from changing."""
        ledger = self._shift.ledger
        large = [one.parties for one in files_in_line(ledger) if one.is_large]
        with ledger.reading() as db:
            return any(ledger.path or parties is None or queue.any_unfinished(db, parties) for parties in large)
