"""A file's way from built to delivered.

Each step is a compare-and-set: it returns False, and changes nothing, if somebody else has moved
the file on. The file's reports change state with it.
"""

import hashlib
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from datetime import UTC, date, datetime
from typing import Any, NamedTuple

import sqlalchemy as sa

from submit.ledger.bulk import chunks, insert_columns, insert_one
from submit.ledger.compression import compress, decompress
from submit.ledger.history import timing_of
from submit.ledger.locks import process_name
from submit.ledger.schema import file_contents, files, reports, sendings, unknown_files, uploads
from submit.ledger.schema.delivery import file_forms
from submit.ledger.schema.imports import imported_names
from submit.ledger.states import UNDELIVERED, FileState, State
from submit.ledger.trades import sum_up_terms
from submit.ledger.transitions import move, with_ids


class Sending(NamedTuple):
    report_id: int
    stamp: datetime
    event_date: date | None
    record_id: str | None


@dataclass(frozen=True, slots=True)
class File:
    id: int
    destination: str
    message: str
    name: str
    reports: int
    size: int
    built_at: datetime
    oldest_stamp: datetime
    newest_stamp: datetime
    state: str
    temporary: str | None
    intent_at: datetime | None
    replied_at: datetime | None
    note: str | None


def find_files(db: sa.Connection, *conditions: sa.ColumnElement[bool]) -> list[File]:
    columns = [files.c[name] for name in File.__dataclass_fields__]
    return [File(*row) for row in db.execute(sa.select(*columns).where(*conditions).order_by(files.c.id))]


def get_file(db: sa.Connection, file_id: int) -> File:
    return find_files(db, files.c.id == file_id)[0]


def undelivered(db: sa.Connection, destination: str) -> list[File]:
    return find_files(db, files.c.state.in_(UNDELIVERED), files.c.destination == destination)


def next_sequence(db: sa.Connection, destination: str, day: date) -> int:
    last = sa.select(sa.func.max(files.c.sequence)).where(files.c.day == day, files.c.destination == destination)
    return int(db.scalar(last) or 0) + 1


def is_name_used(db: sa.Connection, names: Collection[str], message_id: str) -> bool:
    """By any destination, since two may share a folder on the server, or one may be the other renamed.

    A ledger that has been restored knows its later files only as imported.
    """
    used = files.c.name.in_(names) | (files.c.message_id == message_id)
    return bool(db.scalar(sa.select(sa.exists().where(used) | sa.exists().where(imported_names.c.name.in_(names)))))


def note_form(db: sa.Connection, file_id: int, form: str) -> None:
    db.execute(file_forms.insert().values(file_id=file_id, form=form))


def stored_form(db: sa.Connection, file_id: int) -> str | None:
    form: str | None = db.scalar(sa.select(file_forms.c.form).where(file_forms.c.file_id == file_id))
    return form


def add_file(db: sa.Connection, content: bytes, members: Sequence[Sending], **columns: Any) -> File:
    """Store the exact bytes and what they hold. `columns` say where it goes and what it is called."""
    stamps = [member.stamp for member in members]
    insert = files.insert().values(
        **columns,
        reports=len(members),
        size=len(content),
        digest=hashlib.sha256(content).hexdigest(),
        oldest_stamp=min(stamps),
        newest_stamp=max(stamps),
        state=FileState.BUILT,
    )
    file_id = insert_one(db, insert)
    db.execute(file_contents.insert().values(file_id=file_id, packed=compress(content)))
    by_field = dict(zip(Sending._fields, zip(*members, strict=True), strict=True))
    places = {"file_id": [file_id] * len(members), "position": range(1, len(members) + 1)}
    redated = _redated_trades(db, members)
    insert_columns(db, sendings, by_field | places)
    for chunk in chunks(member.report_id for member in members):
        db.execute(reports.update().where(with_ids(db, chunk)).values(file_id=file_id, draft_id=None))
    for chunk in chunks(redated):
        sum_up_terms(db, chunk)
    return get_file(db, file_id)


def _redated_trades(db: sa.Connection, members: Sequence[Sending]) -> set[int]:
    """Those whose summary has counted on another day for one of these reports. The time of day makes no difference."""
    sent = {member.report_id: member for member in members}
    return {
        trade_id
        for report_id, trade_id, day, stamp in timing_of(db, sent)
        if (day, stamp.date()) != (sent[report_id].event_date, sent[report_id].stamp.astimezone(UTC).date())
    }


def content_of(db: sa.Connection, file_id: int) -> bytes:
    """The bytes exactly as they were uploaded."""
    packed = sa.select(file_contents.c.packed).where(file_contents.c.file_id == file_id)
    return decompress(db.execute(packed).scalar_one())


def reports_in(db: sa.Connection, file_id: int) -> list[int]:
    """Those that have not since been put in another file."""
    joined = sendings.join(reports, (reports.c.id == sendings.c.report_id) & (reports.c.file_id == file_id))
    query = sa.select(sendings.c.report_id).select_from(joined).where(sendings.c.file_id == file_id)
    return list(db.scalars(query.order_by(sendings.c.position)))


def _advance(db: sa.Connection, file_id: int, states: Collection[FileState], *also: Any, **values: Any) -> bool:
    update = files.update().where(files.c.id == file_id, files.c.state.in_(states), *also).values(values)
    return db.execute(update).rowcount == 1


def begin_upload(db: sa.Connection, file_id: int, temporary: str, at: datetime) -> bool:
    """From now on, no earlier upload of this file can be renamed."""
    if not _advance(db, file_id, [FileState.BUILT], temporary=temporary):
        return False
    if temporary not in uploads_of(db, file_id):  # a direct upload has the same name each time
        db.execute(uploads.insert().values(file_id=file_id, temporary=temporary, at=at, who=process_name()))
    return True


def uploads_of(db: sa.Connection, file_id: int) -> list[str]:
    return list(db.scalars(sa.select(uploads.c.temporary).where(uploads.c.file_id == file_id)))


def record_intent(db: sa.Connection, file_id: int, temporary: str, at: datetime) -> bool:
    """From now on the file is not uploaded again, so at most one upload is ever whole."""
    mine = files.c.temporary == temporary
    return _advance(db, file_id, [FileState.BUILT], mine, state=FileState.RENAMING, intent_at=at)


def withdraw_intent(db: sa.Connection, file_id: int) -> bool:
    """The server refused the upload, and has no whole copy of it."""
    return _advance(db, file_id, [FileState.RENAMING], state=FileState.BUILT, intent_at=None)


def mark_delivered(
    db: sa.Connection, file_id: int, at: datetime, *, reply_id: int | None = None, decision_id: int | None = None
) -> bool:
    """It was renamed, or a reply or a person says that it arrived. Then it counts from when we sent it."""
    witnessed = reply_id is None and decision_id is None
    arrival = at if witnessed else sa.func.coalesce(files.c.intent_at, files.c.built_at)
    if not _advance(db, file_id, UNDELIVERED, state=FileState.DELIVERED, delivered_at=arrival, note=None):
        return False
    causes = {"file_id": file_id, "reply_id": reply_id, "decision_id": decision_id}
    move(db, reports_in(db, file_id), State.SENT, at, only_from=[State.QUEUED, State.IN_DOUBT], **causes)
    return True


def mark_in_doubt(db: sa.Connection, file_id: int, at: datetime, why: str) -> bool:
    if not _advance(db, file_id, [FileState.BUILT, FileState.RENAMING], state=FileState.IN_DOUBT, note=why):
        return False
    move(db, reports_in(db, file_id), State.IN_DOUBT, at, only_from=[State.QUEUED], file_id=file_id)
    return True


def abandon(db: sa.Connection, file: File, at: datetime, why: str, *, decision_id: int | None = None) -> bool:
    """The caller has proof that the file, in the state that it saw, never arrived. Its reports queue again."""
    if not _advance(db, file.id, [FileState(file.state)], state=FileState.ABANDONED, note=why):
        return False
    unanswered = [State.IN_DOUBT, State.SENT]
    move(db, reports_in(db, file.id), State.QUEUED, at, only_from=unanswered, file_id=file.id, decision_id=decision_id)
    return True


def notice_unknown_file(db: sa.Connection, destination: str, name: str, reply_id: int | None, at: datetime) -> None:
    """A reply names a file of ours that the ledger lacks, as after a restore from a backup."""
    if db.execute(sa.select(imported_names).where(imported_names.c.name == name)).first():
        return  # an earlier provider's, under the same account
    this = (unknown_files.c.destination == destination) & (unknown_files.c.name == name)
    if db.execute(sa.select(unknown_files).where(this)).first() is None:
        db.execute(unknown_files.insert().values(destination=destination, name=name, noticed_at=at, reply_id=reply_id))


def unsettled_unknown_files(db: sa.Connection, destination: str) -> list[str]:
    unsettled = (unknown_files.c.destination == destination) & unknown_files.c.decision_id.is_(None)
    return list(db.scalars(sa.select(unknown_files.c.name).where(unsettled).order_by(unknown_files.c.name)))
