"""What a report must wait for.

An event waits only behind a NEWT or REVI that is held, rejected or in doubt: one bad valuation must
not stop the next, unless that only changes it back. The NEWT may also be in a file that has yet to be taken in.
A first margin report waits until a trade that it covers has been accepted.
"""

from collections.abc import Collection, Iterable
from typing import NamedTuple

import sqlalchemy as sa

from submit.catalogue import load_message
from submit.ledger import history
from submit.ledger.states import State
from submit.ledger.trades import uncovered
from submit.model.finding import Finding
from submit.model.lifecycle import OPENING
from submit.model.report import Report

WAITING = "SUBMIT-WAITING"
AWAITING_TRADE = "SUBMIT-MARGIN-WAITING"
CHANGES_BACK = (
    "This report changes back what a held or rejected report before it would change. "
    "It goes once that is repaired, and is closed if that is withdrawn."
)
_STUCK = {
    State.HELD: "is held. It goes once that is repaired or withdrawn",
    State.REJECTED: "was rejected. It goes once that is repaired or withdrawn",
    State.IN_DOUBT: "is in doubt. It goes once that file is answered or settled",
}


class Opener(NamedTuple):
    id: int
    action: str
    state: str
    turn: int


class Gate:
    """For one batch of reports, asked in turn.

    `margins` are those of the trade ids that are margin records. The reports `leaving` are about to be replaced.
    """

    def __init__(
        self, db: sa.Connection, trade_ids: Iterable[int], margins: Collection[int] = (), leaving: Collection[int] = ()
    ) -> None:
        self._uncovered = uncovered(db, margins)
        self._openers = {
            trade: [Opener(one.id, one.action, one.state, one.turn) for one in found if one.id not in leaving]
            for trade, found in history.openers(db, trade_ids).items()
        }

    def note(self, trade_id: int, report_id: int, action: str | None, state: State, turn: int) -> None:
        """What has become of a report, for the sake of those behind it."""
        if action in OPENING or action == "REVI":
            others = [one for one in self._openers.get(trade_id, ()) if one.id != report_id]
            self._openers[trade_id] = [*others, Opener(report_id, str(action), state, turn)]

    def blocker(self, trade_id: int, action: str | None, turn: int) -> Opener | None:
        openers = self._openers.get(trade_id)
        if not openers or action in OPENING:
            return None
        # A stray second NEWT is held too, but the trade is known, and nothing need wait for that one.
        if not self.is_opened(trade_id):
            for one in openers:
                if one.action == "NEWT":
                    return one
        revivals = [one for one in openers if one.action == "REVI" and one.turn < turn]
        last = max(revivals, key=lambda one: one.turn, default=None)
        return last if last and last.state in _STUCK and action != "REVI" else None

    def first_turn(self, trade_id: int, turn: int) -> int:
        """A NEWT must leave before the events that waited behind an earlier try."""
        tries = (one for one in self._openers.get(trade_id, ()) if one.action == "NEWT" and one.state in _STUCK)
        return min([turn, *(one.turn for one in tries)])

    def is_opened(self, trade_id: int) -> bool:
        return any(one.action in OPENING and one.state not in _STUCK for one in self._openers.get(trade_id, ()))

    def has_opener(self, trade_id: int) -> bool:
        return bool(self._openers.get(trade_id))

    def is_uncovered(self, trade_id: int) -> bool:
        return trade_id in self._uncovered

    def reason_to_wait(self, trade_id: int, event: Report, turn: int) -> Finding | None:
        if trade_id in self._uncovered:
            return waiting_for_its_trade(event)
        blocker = self.blocker(trade_id, event.action, turn)
        return blocker and event.finding(WAITING, None, waiting_text(blocker))


def is_margin(message: str) -> bool:
    return load_message(message).kind == "margin"


def waiting_text(blocker: Opener) -> str:
    return f"This report waits behind its trade's {blocker.action}, which {_STUCK[State(blocker.state)]}."


def waiting_for_a_file(event: Report, earlier_file: str) -> Finding:
    text = (
        f"No NEWT is known for this trade, and {earlier_file}, which came earlier and may have it, has yet to be "
        "taken in. This report goes after that file. If it lies in the inbox and no daemon runs, run `submit daemon "
        "--once`. If its run was interrupted, give it to `submit --file` again."
    )
    return event.finding(WAITING, None, text)


def waiting_for_its_trade(margin: Report) -> Finding:
    text = "This margin report waits until the repository has accepted a trade that it covers."
    return margin.finding(AWAITING_TRADE, None, text)
