"""Before sending, see whether replies that wait on the server answer files which the ledger has not sent.

That is how a ledger restored from a backup finds out. The replies are kept, since a server may hand each
over only once, but not applied, so whoever collects them later is told everything.
"""

from collections.abc import Callable, Iterator
from contextlib import suppress
from datetime import datetime

import sqlalchemy as sa

from submit.feedback.collect import apply_downloads, collected, download, downloaded
from submit.feedback.downloads import unapplied
from submit.feedback.matching import files_called
from submit.feedback.receiving import Origin, open_reply, telling_name
from submit.files.archives import Member, spooled
from submit.iso20022.replies.heading import VERDICT_KINDS, read_heading
from submit.iso20022.replies.reading import read_file_names
from submit.ledger import files
from submit.ledger.states import FileState
from submit.ledger.store import Ledger
from submit.support.errors import ConfigError, UnreadableFileError, VerificationError
from submit.transport.connection import Connection
from submit.transport.errors import RefusedError
from submit.transport.naming import looks_like_ours, stem, subjects_of

ANSWERED = "The ledger has not sent it, yet a reply to it is waiting. `submit feedback` applies that."


def preview_replies(ledger: Ledger, origin: Origin, connection: Connection, at: datetime) -> list[files.File]:
    """Notes each unknown file, and returns those that it puts in doubt."""
    destination = connection.destination

    def is_ours(name: str) -> bool:
        with ledger.reading() as db:
            return looks_like_ours(destination, name) or bool(files_called(db, name))

    if not (names := set(_waiting_names(ledger, origin, connection, is_ours))):
        return []

    def note(db: sa.Connection) -> tuple[list[files.File], bool]:
        doubted, found_again = [], False
        for name in sorted(names):
            found = files_called(db, name)
            if not found and looks_like_ours(destination, name):
                files.notice_unknown_file(db, destination.name, stem(name), None, at)
            for file in found:
                found_again |= file.state == FileState.ABANDONED
                if file.destination == destination.name and file.state == FileState.BUILT:
                    files.mark_in_doubt(db, file.id, at, ANSWERED)
                    doubted.append(files.get_file(db, file.id))
        return doubted, found_again

    doubted, found_again = ledger.beside_intakes(note)
    if found_again:  # a file that was given up has arrived, and its reports must leave the queue before it goes
        list(apply_downloads(ledger, origin, lambda: at))
    return doubted


def _waiting_names(
    ledger: Ledger, origin: Origin, connection: Connection, is_ours: Callable[[str], bool]
) -> Iterator[str]:
    """What cannot be fetched or read is for `feedback` to tell of, and must not make reports late."""
    with suppress(RefusedError):
        waiting = connection.list_replies()
        known = collected(ledger, origin, waiting)
        with ledger.reading() as db:
            kept = unapplied(db, [place.name for place in origin.destinations])
        downloads = {(one.name, one.size, one.modified) for one in kept}
        for file in waiting:
            if file not in known and (file.name, file.size, file.modified) not in downloads:
                with suppress(RefusedError):
                    download(ledger, connection, file)
    for one, pieces in downloaded(ledger, origin):
        with suppress(UnreadableFileError, VerificationError, ConfigError), spooled(one.name, pieces) as content:
            yield from _names_in(origin, content, is_ours)


def _names_in(origin: Origin, content: Member, is_ours: Callable[[str], bool]) -> Iterator[str]:
    members, _ = open_reply(origin, content)
    for member in members:
        with suppress(UnreadableFileError):
            heading = read_heading(member)
            if heading.kind in VERDICT_KINDS.values():
                yield from subjects_of(heading, telling_name(member, len(members)), origin.destinations, is_ours)
                yield from read_file_names(member)
