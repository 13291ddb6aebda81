"""A person's word on a file that the ledger cannot account for by itself."""

from datetime import datetime
from typing import NamedTuple

import sqlalchemy as sa

from submit.config import Settings
from submit.delivery.unsettled import unsettled
from submit.feedback import imported
from submit.feedback.matching import files_called
from submit.intake import neighbours
from submit.intake.requeue import stop_what_must_not_go
from submit.ledger import approvals, files
from submit.ledger.decisions import decide
from submit.ledger.files import File
from submit.ledger.recording import Remark, replace_remarks
from submit.ledger.schema import reports, sources, unknown_files
from submit.ledger.states import FileState, State
from submit.ledger.store import Ledger
from submit.ledger.transitions import hold
from submit.model.finding import Finding
from submit.support.errors import SubmitError
from submit.support.wording import count, listing, quote
from submit.transport.naming import stem

LOST = "A person settled that it never arrived."
MAYBE_SENT = "SUBMIT-MAYBE-SENT"
_NAMED = 5


class Settlement(NamedTuple):
    text: str
    """What was done."""
    awaiting: list[int]
    """The number of its approval, if nothing is done until a second person agrees."""


def settle(
    ledger: Ledger, settings: Settings, name: str, *, arrived: bool, to: str | None, reason: str | None, at: datetime
) -> Settlement:
    """Record that a file arrived, or that it did not and its reports must go again."""
    with ledger.reading() as db:
        ours = {file.destination: file.id for file in files_called(db, name)}
        strange = {place: unknown for place, unknown in unsettled(db).unknown if stem(unknown) == stem(name)}
    places = [place for place in dict.fromkeys([*ours, *strange]) if to in (None, place)]
    if not places:
        raise SubmitError(f"The ledger has no file {quote(name)}. `submit settle` lists those that need settling.")
    if len(places) > 1:
        raise SubmitError(f"A file {name} went to {listing(places, 'and to')}. Say which with --to.")
    [place] = places
    with ledger.exclusively(f"delivery to {place}"), ledger.writing() as db:
        if place in strange:
            return Settlement(_settle_unknown(db, place, strange[place], arrived, reason, at), [])
        file = files.get_file(db, ours[place])
        if not arrived and "resend" in settings.approvals.required and file.state != FileState.ABANDONED:
            return _ask_to_resend(db, settings, file, reason, at)
        return Settlement((_it_arrived if arrived else it_was_lost)(db, file, reason, at), [])


def loss_seal(file: File) -> str:
    """Any news of the file voids a request to settle it as lost."""
    return approvals.seal_over(file.id, str(file.state), bool(file.replied_at))


def _ask_to_resend(db: sa.Connection, settings: Settings, file: File, reason: str | None, at: datetime) -> Settlement:
    with db.begin_nested() as trial:  # what would be refused is refused now, to its author
        it_was_lost(db, file, reason, at)
        trial.rollback()
    due = approvals.due_day(settings, at)
    due = min(due, db.scalar(sa.select(sa.func.min(reports.c.deadline)).where(reports.c.file_id == file.id)) or due)
    number = approvals.ask(db, "resend", "lost file", loss_seal(file), {"file": file.id}, reason, at, due)
    return Settlement(f"{file.name} stays as it is until a second person agrees that it was lost.", [number])


def _it_arrived(db: sa.Connection, file: File, reason: str | None, at: datetime) -> str:
    if file.state == FileState.DELIVERED:
        return f"{file.name} is already recorded as delivered."
    if file.state == FileState.ABANDONED:
        raise SubmitError(f"{file.name} was abandoned. {file.note}")
    decision = decide(db, "settle", f"{file.name} arrived", reason, at, file_id=file.id)
    files.mark_delivered(db, file.id, at, decision_id=decision)
    return f"{file.name} is recorded as delivered, with {count(file.reports, 'report')} awaiting a reply."


def it_was_lost(db: sa.Connection, file: File, reason: str | None, at: datetime) -> str:
    if file.state == FileState.ABANDONED:
        return f"{file.name} is already abandoned."
    if file.replied_at:
        raise SubmitError(f"The repository has answered {file.name}, so it arrived. `submit rejected` shows failures.")
    decision = decide(db, "settle", f"{file.name} never arrived", reason, at, file_id=file.id)
    files.abandon(db, file, at, LOST, decision_id=decision)
    inside = neighbours.by_id(db, files.reports_in(db, file.id))
    back = [one.id for one in inside if one.state == State.QUEUED]
    closed, held = stop_what_must_not_go(db, back, at, decision_id=decision)
    lines = [f"{file.name} is abandoned."]
    if going := len(back) - len(closed) - len(held):
        lines[0] += f" The next run sends {'its ' * (going == file.reports)}{count(going, 'report')} in a new file."
    if closed:
        lines.append(f"Closed {count(len(closed), 'report')}, since a copy has gone or is queued.")
    if held:
        lines.append(f"Held {count(len(held), 'report')}, which `submit rejected` lists.")
        lines += [f"  Report {id_}: {finding.message}" for id_, finding in list(held.items())[:_NAMED]]
    return "\n".join(lines)


def _settle_unknown(db: sa.Connection, place: str, name: str, arrived: bool, reason: str | None, at: datetime) -> str:
    if not arrived:
        raise SubmitError(f"The repository has answered {name}, so it arrived. Settle it with --arrived.")
    decision = decide(db, "settle", f"{name} is not in the ledger", reason, at)
    this = (unknown_files.c.destination == place) & (unknown_files.c.name == name)
    db.execute(unknown_files.update().where(this).values(decision_id=decision))
    left = len(files.unsettled_unknown_files(db, place))
    said = f"{name} is settled. " + (f"{count(left, 'file')} left." if left else f"Delivery to {place} can resume.")
    if not imported.sources_named(db, [name]):
        noticed = db.execute(sa.select(unknown_files.c.noticed_at).where(this)).scalar_one()
        if held := _hold_what_it_may_hold(db, place, name, noticed, at):
            said += f"\nIt has not been imported. Held {count(held, 'report')} that it may contain: `submit rejected`."
    return said


def _hold_what_it_may_hold(db: sa.Connection, place: str, name: str, noticed: datetime, at: datetime) -> int:
    """Nobody has looked inside the file, so whatever was waiting when it came to light may have gone in it."""
    c = reports.c
    query = sa.select(c.id, c.file_id).join(sources, sources.c.id == c.source_id).where(sources.c.taken_at < noticed)
    going = (c.state == State.QUEUED.value) | ((c.state == State.HELD.value) & c.waiting)
    waiting = {row.id: row.file_id for row in db.execute(query.where(going, c.destination == place))}
    for file in files.undelivered(db, place):
        if file.state == FileState.BUILT and file.id in waiting.values():
            files.abandon(db, file, at, f"Its reports may have gone in {name}.")
    ids = [one.id for one in neighbours.by_id(db, waiting) if not one.has_left]
    text = (
        f"It may have gone in {name}, which the ledger lacks. Get that file and `submit import` it, which closes what "
        "it holds. If this report is not in it, export it with `submit rejected --out` and send that."
    )
    hold(db, ids, at, waiting=False)
    replace_remarks(db, {id_: [Remark(Finding(MAYBE_SENT, text))] for id_ in ids})
    return len(ids)
