"""A second person approves or rejects. The act goes on record in its author's name, and the decision in theirs."""

from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass, replace
from datetime import datetime

import sqlalchemy as sa

from submit.approvals.waiting import Approval, described, open_requests, stands
from submit.checking.pipeline import Checks
from submit.checking.sources import InMemory
from submit.config import Settings
from submit.corrections.repair import close_reports
from submit.delivery.settle import it_was_lost
from submit.feeds import answering
from submit.feeds.reopening import ANSWER, ask_again
from submit.intake.rechecking import Terms
from submit.intake.release import release_waiting
from submit.intake.run import Intake
from submit.ledger import approvals, files, queue
from submit.ledger.approvals import Request
from submit.ledger.decisions import decide
from submit.ledger.listing import ReportLine, lines_of
from submit.ledger.locks import ACTOR, who
from submit.ledger.states import State
from submit.ledger.store import Ledger
from submit.ledger.transitions import move
from submit.support.errors import SubmitError

_LARGEST = 2**63 - 1


@dataclass(frozen=True)
class Decision:
    decided: list[Approval]
    held: list[ReportLine]
    """Approved reports that cannot go yet, with the reason. One that has changed waits under a new number."""


class _VoidError(SubmitError):
    def __init__(self, number: int, why: str) -> None:
        super().__init__(f"Number {number} is void, and nothing was decided. {why}")
        self.number = number


def decide_on(
    ledger: Ledger, settings: Settings, numbers: Sequence[int], now: datetime, *, reject: bool, reason: str | None
) -> Decision:
    """All of them or, after a SubmitError, none."""
    if not numbers:
        raise SubmitError("Name what to decide by its number. `submit approvals` lists them.")
    try:
        with _no_delivery(ledger, numbers), ledger.writing() as db:
            return _decide(db, settings, _chosen(db, settings, numbers), now, reject, reason)
    except _VoidError as error:
        with ledger.writing() as db:
            approvals.close(db, [error.number], "void")
        raise


@contextmanager
def _no_delivery(ledger: Ledger, numbers: Sequence[int]) -> Iterator[None]:
    """A file must not be settled while somebody is uploading it."""
    with ledger.reading() as db:
        lost = [one for one in _numbered(db, numbers).values() if one.kind == "lost file"]
        places = sorted({files.get_file(db, one.details["file"]).destination for one in lost})
    with ExitStack() as held:
        for place in places:
            held.enter_context(ledger.exclusively(f"delivery to {place}"))
        yield


def _numbered(db: sa.Connection, numbers: Sequence[int]) -> dict[int, Request]:
    return approvals.numbered(db, {number for number in numbers if 0 < number <= _LARGEST})


def _chosen(db: sa.Connection, settings: Settings, numbers: Sequence[int]) -> list[Request]:
    found, me, open_ = _numbered(db, numbers), who(), {one.id for one in open_requests(db)}
    for number in numbers:
        if (request := found.get(number)) is None:
            raise SubmitError(f"Nothing has the number {number}. `submit approvals` lists what waits.")
        if request.state != "waiting":
            raise SubmitError(f"Number {number} is already {request.state}. `submit approvals` lists what waits.")
        if number not in open_:
            raise SubmitError(
                f"Number {number} waits no longer: what it was about has changed. See `submit approvals`."
            )
        if settings.approvals.is_among(me, request.who, request.owner):
            by = request.who + (f", from a file of {request.owner}" if request.owner else "")
            raise SubmitError(f"Number {number} is your own act ({by}). Somebody else must decide it.")
    return [found[number] for number in sorted(found)]


def _decide(
    db: sa.Connection, settings: Settings, requests: list[Request], now: datetime, reject: bool, reason: str | None
) -> Decision:
    shown, numbers = list(described(db, requests)), [one.id for one in requests]
    report_ids, subject = [one.report_id for one in requests if one.report_id], " ".join(map(str, numbers))
    if reject:
        decision = decide(db, "reject", subject, reason, now)
        approvals.close(db, numbers, "rejected", decision)
        move(db, report_ids, State.WITHDRAWN, now, only_from=[State.HELD], decision_id=decision)
    else:
        decision = decide(db, "approve", subject, reason, now)
        approvals.close(db, numbers, "approved", decision)
        for request in requests:
            if request.kind != "report":
                _carry_out(db, settings, replace(request, state="approved", decision_id=decision), now)
    for destination in queue.destinations_with(db, State.HELD):
        release_waiting(db, settings, destination, now)
    return Decision(shown, [line for line in lines_of(db, report_ids) if line.state == State.HELD])


def _carry_out(db: sa.Connection, settings: Settings, request: Request, now: datetime) -> None:
    if not stands(db, request):
        raise SubmitError(f"Number {request.id} is about the same as an earlier one of these. Approve only one.")
    reason = f"{request.reason or 'no reason given'} (approved by {who()} as number {request.id})"
    said, approver = request.details, ACTOR.set(request.who)
    try:
        if request.kind == "withdrawal":
            close_reports(db, said["reports"], said["subject"], reason, now)
            ask_again(db, settings, said["reports"])
        elif request.kind == "lost file":
            it_was_lost(db, files.get_file(db, said["file"]), reason, now)
        else:
            terms = Terms(waive=said["waived"], reason=reason)
            checks = Checks.of(settings, now=now, waive=terms.waive)
            intake = Intake(InMemory(f"{ANSWER}{said['choice']}", ()), checks, terms, jobs=1)
            if not answering.carry_out(db, settings, intake, request):
                raise _VoidError(request.id, "The answer would now send other reports. It must be given again.")
    finally:
        ACTOR.reset(approver)
