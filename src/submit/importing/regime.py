"""Refuse a file of one regime that would be recorded as another's history."""

from collections.abc import Iterable, Sequence

from submit.catalogue import Message
from submit.importing.documents import Document
from submit.importing.job import Job
from submit.model.keys import trade_key
from submit.model.lifecycle import Event
from submit.model.report import Report
from submit.parties.jurisdiction import stated_for
from submit.parties.register import RegisterFile
from submit.reconciliation.regime import if_it_is_right, other_regimes, why_foreign
from submit.support.errors import UnreadableFileError
from submit.support.wording import listing

_ADVICE = "Name the repository that it was sent to, or came from, with --to."


def refuse_foreign_header(job: Job, document: Document, message: Message) -> None:
    for other in other_regimes(job.settings, message):
        if document.header == other.header != message.header:
            raise UnreadableFileError(
                f"{document.member.name} has the header of {other.regime}, {other.header}, "
                f"so it is not imported as {message.regime}. {_ADVICE}"
            )


def refuse_foreign_parties(job: Job, name: str, events: Sequence[Event]) -> None:
    """The events are of one message."""
    if not events or not (file := RegisterFile.of(job.settings)):
        return
    message = events[0].message
    if not (message.extends or other_regimes(job.settings, message)):
        return
    register = file.read()
    for event in events:
        lei = event.get(message.roles.reporting_party)
        stated = stated_for(register, lei, event.event_date or job.now.date())
        if stated and message.jurisdiction not in stated:
            raise UnreadableFileError(
                f"{name}, report {event.row}: the register of parties says that {lei} reports only in the "
                f"{listing(stated, 'and')}, so the file is not imported as {message.regime}. {_ADVICE} "
                f"If the party did report in the {message.jurisdiction} then, say so under reports_in."
            )


def refuse_foreign_states(job: Job, document: Document, message: Message, states: Iterable[Report]) -> None:
    day = document.heading.day or job.now.date()
    if why := why_foreign(job.db, job.settings, message, map(trade_key, states), day):
        raise UnreadableFileError(
            f"{document.member.name} is not imported as {message.regime}: {why}. {_ADVICE} {if_it_is_right(message)}"
        )
