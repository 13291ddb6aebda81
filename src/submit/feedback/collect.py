"""Fetch replies from a destination, or take those that a person brings, and apply them.

A reply is fetched once, however long the repository keeps it, and is stored before it is read. It is
deleted there only if the destination says so, and only after the ledger has committed it.
"""

import time
from collections.abc import Callable, Iterator, Sequence
from itertools import takewhile
from pathlib import Path

from submit.config import Destination, Settings
from submit.feedback import downloads
from submit.feedback.receiving import Origin, Pointer, Received, open_reply, receive
from submit.files import limits
from submit.files.archives import Member, in_memory, on_disk
from submit.intake.renaming import catch_up_with_renames
from submit.ledger import queue
from submit.ledger import replies as stored
from submit.ledger.compression import compress_pieces
from submit.ledger.decisions import decide
from submit.ledger.replies import Document
from submit.ledger.schema.replies import ReplyState
from submit.ledger.states import State
from submit.ledger.store import Ledger
from submit.support.clock import Clock
from submit.support.errors import SubmitError, UnreadableFileError
from submit.support.steps import Stop, never
from submit.transport.connection import LARGEST_REPLY, Connection, RemoteFile, connect
from submit.transport.errors import RefusedError
from submit.transport.retry import retrying


def collect(
    settings: Settings,
    ledger: Ledger,
    destination: Destination,
    clock: Clock,
    tell: Callable[[Received], None] | None = None,
    *,
    stop: Stop = never,
    pause: Callable[[float], None] = time.sleep,
) -> list[Received]:
    """The new replies. If any cannot be fetched, DeliveryError follows the rest, and only `tell` has heard of those."""
    fetched: list[Received] = []
    origin = Origin.of(settings, destination.name)
    refusals: list[RefusedError] = []

    def apply() -> None:
        for received in apply_downloads(ledger, origin, clock):
            if received.repeat and received.reply.state == ReplyState.UNREADABLE:
                continue  # fetched again in case it had been finished, and it had not
            fetched.append(received)
            if tell:
                tell(received)

    catch_up_with_renames(ledger, settings)
    apply()
    for attempt in retrying(destination, pause):
        if stop():
            break
        with attempt, connect(destination) as connection:
            waiting = connection.list_replies()
            states = collected(ledger, origin, waiting)
            for file in takewhile(lambda _: not stop(), waiting):
                try:
                    if (state := states.get(file)) is None:
                        download(ledger, connection, file)
                        apply()
                        state = next(
                            (one.reply.state for one in reversed(fetched) if one.reply.name == file.name), None
                        )
                    # One that cannot be read may still be being written.
                    if destination.delete_replies and state and state not in stored.SET_ASIDE:
                        connection.remove_reply(file.name)
                except RefusedError as error:
                    refusals.append(error)
    if refusals:
        raise RefusedError(" ".join(dict.fromkeys(map(str, refusals[:5]))))
    return fetched


def collected(ledger: Ledger, origin: Origin, listed: Sequence[RemoteFile]) -> dict[RemoteFile, str]:
    """The states of those that the ledger has. Where the server gives no size, the name and time must do."""
    with ledger.reading() as db:
        states = stored.collected(db, [file.name for file in listed], origin.elsewhere)
    states |= {(name, 0, modified): state for (name, _, modified), state in states.items()}
    return {file: state for file in listed if (state := states.get((file.name, file.size, file.modified)))}


def download(ledger: Ledger, connection: Connection, file: RemoteFile) -> None:
    """Into the ledger, before anything that could fail is done with it."""
    try:
        packed = compress_pieces(connection.download(file.name))
    except RefusedError:
        if connection.is_folder(file):
            return
        raise
    with ledger.noting() as db:
        downloads.keep_download(db, connection.destination.name, file.name, file.size, file.modified, packed)


def downloaded(ledger: Ledger, origin: Origin) -> Iterator[tuple[downloads.Download, Iterator[bytes]]]:
    """Those from this folder of replies that are not yet applied, oldest first."""
    with ledger.reading() as db:
        waiting = downloads.unapplied(db, [place.name for place in origin.destinations])
    for one in waiting:
        with ledger.reading() as db:
            pieces = downloads.pieces_of(db, one)
        if pieces is not None:
            yield one, pieces


def apply_downloads(ledger: Ledger, origin: Origin, clock: Clock) -> Iterator[Received]:
    for one, pieces in downloaded(ledger, origin):
        yield receive(ledger, origin, one.name, pieces, clock(), modified=one.modified)
        with ledger.noting() as db:
            downloads.drop_download(db, one)


def queue_what_waited(settings: Settings, ledger: Ledger, clock: Clock) -> int:
    """Queue the reports that waited for a verdict which has now come. Returns how many."""
    with ledger.reading() as db:
        if not queue.destinations_with(db, State.HELD):
            return 0
    from submit.intake.release import release_waiting  # with all the rules, which most replies do not need

    return ledger.beside_intakes(
        lambda db: sum(release_waiting(db, settings, name, clock()) for name in queue.destinations_with(db, State.HELD))
    )


def apply_files(
    settings: Settings,
    ledger: Ledger,
    paths: Sequence[Path],
    clock: Clock,
    *,
    source: str | None = None,
    answers: Pointer | None = None,
) -> list[Received]:
    """`source` is the destination that sent them, if the person says."""
    origin = Origin.of(settings, source and settings.destination(source).name)
    catch_up_with_renames(ledger, settings)
    for path in paths:  # a mistyped name stops the command before it has done anything
        if not path.is_file():
            raise UnreadableFileError(f"{path} is not a file." if path.exists() else f"{path} does not exist.")
        if path.stat().st_size > LARGEST_REPLY:
            raise limits.exceeded(str(path), f"is larger than {limits.size(LARGEST_REPLY)}")
    given = [on_disk(path.name, path) for path in paths]
    return [receive(ledger, origin, one.name, one.pieces(), clock(), answers=answers) for one in given]


def read_again(
    settings: Settings,
    ledger: Ledger,
    reply_id: int,
    clock: Clock,
    *,
    source: str | None = None,
    answers: Pointer | None = None,
) -> Received:
    """From the bytes in the ledger, as after a missing key has been installed."""
    with ledger.reading() as db:
        reply, pieces = stored.get_reply(db, reply_id), stored.reply_pieces(db, reply_id)
    origin = Origin.of(settings, reply.destination or (source and settings.destination(source).name))
    return receive(ledger, origin, reply.name, pieces, clock(), answers=answers)


def close_replies(ledger: Ledger, reply_ids: Sequence[int], reason: str | None, clock: Clock) -> None:
    """A person has dealt with them. They stay in the ledger."""
    with ledger.writing() as db:
        waiting = {reply.id for reply in stored.open_replies(db)}
        for reply in (stored.get_reply(db, reply_id) for reply_id in dict.fromkeys(reply_ids)):
            if reply.id not in waiting:
                raise SubmitError(f"Reply {reply.id}, {reply.name}, does not need a person, so nothing was closed.")
            if reply.state == ReplyState.UNKNOWN_FILE:
                name = next(file.name for file in stored.files_of(db, reply.id) if file.file_id is None)
                advice = f"Use `submit settle {name} --arrived`."
                raise SubmitError(f"Reply {reply.id} answers a file that the ledger lacks. {advice}")
            stored.update_reply(db, reply.id, decision_id=decide(db, "settle", f"{reply.name} closed", reason, clock()))


def open_document(settings: Settings, ledger: Ledger, document: Document) -> Member:
    """The XML of a stored end-of-day report, decrypted and unpacked."""
    with ledger.reading() as db:
        reply, data = stored.get_reply(db, document.reply_id), stored.reply_content(db, document.reply_id)
    return open_reply(Origin.of(settings, reply.destination), in_memory(reply.name, data))[0][document.number]
