"""Take one reply into the ledger: its bytes first, then its verdicts, in one transaction.

A reply is always kept. One that cannot be read or verified changes no report, and waits for a person.
"""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from datetime import datetime, timedelta
from typing import Any, Self

import sqlalchemy as sa

from submit.config import Destination, Settings
from submit.feedback.applying import Application
from submit.feedback.matching import Matcher
from submit.files.archives import Member, spooled
from submit.intake.following import follow_register
from submit.iso20022.replies.heading import VERDICT_KINDS, NoReplyError, check_whole, read_heading
from submit.iso20022.replies.reading import read_entries
from submit.ledger import replies as stored
from submit.ledger.bulk import storable
from submit.ledger.decisions import decide
from submit.ledger.replies import Arrival, Document, Reply
from submit.ledger.schema.replies import ReplyState
from submit.ledger.store import Ledger
from submit.ledger.verdicts import outcomes_in
from submit.parties.register import RegisterFile
from submit.support.errors import ConfigError, SubmitError, UnreadableFileError, VerificationError
from submit.support.wording import quote
from submit.transport.packaging import unpackage

_WORTH_ANOTHER_READING = (*stored.SET_ASIDE, ReplyState.UNMATCHED, ReplyState.UNKNOWN_FILE)
_TIME_TO_FINISH = timedelta(days=1)


@dataclass(frozen=True, slots=True)
class Origin:
    """Where a reply may have come from, and where it cannot have."""

    destinations: Sequence[Destination]
    elsewhere: Collection[str]
    name: str | None = None
    parties: RegisterFile | None = None

    @classmethod
    def of(cls, settings: Settings, name: str | None) -> Self:
        """Destinations that share one folder of replies may each collect the other's. No name means anywhere."""
        everywhere = list(settings.destinations.values())
        if name not in settings.destinations:
            return cls(everywhere, (), None, RegisterFile.of(settings))
        mailbox = _mailbox(settings.destination(name or ""))
        sharing = [one for one in everywhere if _mailbox(one) == mailbox]
        return cls(
            sharing, {one.name for one in everywhere if _mailbox(one) != mailbox}, name, RegisterFile.of(settings)
        )


@dataclass(frozen=True, slots=True)
class Received:
    reply: Reply
    repeat: bool
    """The ledger held it already."""


@dataclass(frozen=True, slots=True)
class Pointer:
    """A person's word on which file a reply answers."""

    file: str
    reason: str | None


def _mailbox(destination: Destination) -> tuple[str, int, str, str]:
    return destination.host, destination.port, destination.user, destination.feedback_dir


def receive(
    ledger: Ledger,
    origin: Origin,
    name: str,
    pieces: Iterable[bytes],
    at: datetime,
    *,
    modified: int | None = None,
    answers: Pointer | None = None,
) -> Received:
    """`modified` is its time on the server. A repeat is read again only if something was left over the first time."""

    def apply(db: sa.Connection) -> Received:
        with suppress(ConfigError):  # a register that cannot be read must not keep verdicts from us
            follow_register(db, origin.parties, at.date())
        reply, repeat = stored.keep_reply(db, Arrival(name, content.pieces), origin.elsewhere, at)
        facts: dict[str, Any] = {"destination": origin.name, "modified": modified}
        if answers:
            _record_pointer(db, origin, reply, answers, at)
        if answers or reply.state in _WORTH_ANOTHER_READING:
            stored.forget_reading(db, reply.id)
            outcome = _read(db, origin, reply, Member(reply.name, content.open), at, answers.file if answers else None)
            # Its size and time may not change when it is finished. With no time noted, it is fetched again.
            if outcome.pop("unfinished") and not reply.decision_id and at - reply.received_at < _TIME_TO_FINISH:
                del facts["modified"]
            stored.update_reply(db, reply.id, **outcome)
        if known := {column: value for column, value in facts.items() if value is not None}:
            stored.update_reply(db, reply.id, **known)
        return Received(stored.get_reply(db, reply.id), repeat)

    with spooled(name, pieces) as content:
        return ledger.beside_intakes(apply)


def open_reply(origin: Origin, content: Member) -> tuple[list[Member], Origin]:
    """A reply's documents, and its origin narrowed to the destinations whose demands for signatures it meets."""
    if not origin.destinations:
        return unpackage(None, content), origin
    alike = defaultdict(list)
    for destination in origin.destinations:
        alike[destination.signing.reply_certificates if destination.signing else (), destination.openpgp].append(
            destination
        )
    members, met, errors = [], [], []
    # Those that demand an XML signature come last and so prevail: they give only what it covers.
    for _, group in sorted(alike.items(), key=lambda item: bool(item[0][0])):
        try:
            members = unpackage(group[0], content)
        except VerificationError as error:
            errors.append(error)
        else:
            met += group
    if not met:
        raise errors[0]
    failed = {destination.name for destination in origin.destinations if destination not in met}
    return members, Origin(met, {*origin.elsewhere, *failed}, origin.name)


def _record_pointer(db: sa.Connection, origin: Origin, reply: Reply, answers: Pointer, at: datetime) -> None:
    matcher = Matcher(db, origin.elsewhere, reply.last_file_id)
    found = list(filter(matcher.within_reach, matcher.files_called(answers.file)))
    if len(found) != 1:
        problem = "more than one file. Add --from" if found else "no file that was sent from this ledger"
        raise SubmitError(f"--answers {quote(answers.file)} names {problem}.")
    decide(db, "settle", f"{reply.name} answers {found[0].name}", answers.reason, at, file_id=found[0].id)


def _read(
    db: sa.Connection, origin: Origin, reply: Reply, content: Member, at: datetime, answers: str | None
) -> dict[str, Any]:
    """Apply each of its documents that is whole. Returns the reply's new state and counts, and `unfinished`."""
    try:
        members, origin = open_reply(origin, content)
    except VerificationError as error:
        return {"state": ReplyState.UNVERIFIED, "note": storable(str(error)), "unfinished": False}
    except UnreadableFileError as error:
        return {"state": ReplyState.UNREADABLE, "note": storable(str(error)), "unfinished": True}
    applied, failures = [], []
    for number, member in enumerate(members):
        try:
            with db.begin_nested():
                heading = read_heading(member)
                stored.add_document(db, Document(reply.id, number, heading.kind, heading.day))
                if heading.kind not in VERDICT_KINDS.values():
                    check_whole(member, heading.kind)
                    continue
                application = Application(db, reply, origin.destinations, origin.elsewhere, at)
                application.apply(heading, read_entries(member), telling_name(member, len(members)), answers)
                applied.append(application)
        except UnreadableFileError as error:
            failures.append(error)
    counts = sum((application.unplaced for application in applied), Counter[str]())
    unmatched = counts.total()
    counts = sum((application.on_imports for application in applied), counts)
    for file in stored.files_of(db, reply.id):
        counts.update(outcomes_in(db, reply.id, file.file_id) if file.file_id else {})
    outcomes = {outcome: counts[outcome] for outcome in ("accepted", "rejected", "pending")}
    state = ReplyState.UNREADABLE if failures else _state(applied)
    note = storable(" ".join(map(str, failures))) or None
    unfinished = len(members) == 1 and any(not isinstance(error, NoReplyError) for error in failures)
    return outcomes | {"unmatched": unmatched, "state": state, "note": note, "unfinished": unfinished}


def telling_name(member: Member, members: int) -> str:
    """An archive's name may tell which file it answers, but not which of several documents does so."""
    return member.name if members == 1 else member.name.rpartition("/")[2]


def _state(applied: list[Application]) -> ReplyState:
    if any(application.names_unknown_file for application in applied):
        return ReplyState.UNKNOWN_FILE
    if any(application.unmatched_entries for application in applied):
        return ReplyState.UNMATCHED
    return ReplyState.APPLIED if applied else ReplyState.STORED
