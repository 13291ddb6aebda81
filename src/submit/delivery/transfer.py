"""Put one stored file on a server, at most once.

A repository may take a file as soon as it is whole, or only once it has its final name. So before the
last bytes leave, the ledger records that this upload is the one. From then on the file goes again only
if the server refuses it, or shows that it never finished. A missing file is no proof of failure: it is in doubt.
Nor is a name or a size any proof of delivery: only the server's answer is, or the bytes themselves.
"""

import secrets
from collections.abc import Callable
from contextlib import suppress
from functools import cached_property
from typing import Any

from submit.config import Settings
from submit.delivery.batching import why_outdated
from submit.ledger import files
from submit.ledger.files import File
from submit.ledger.states import FileState
from submit.ledger.store import Ledger
from submit.support.clock import Clock
from submit.support.errors import DeliveryError
from submit.transport.connection import Connection, Copy
from submit.transport.errors import NotClosedError, NotCreatedError, RefusedError, VanishedError

NAME_TAKEN = "The server already has another file of this name."
UNFINISHED = "Its upload never finished."
NOW_DIRECT = "It was waiting to be renamed, and uploads are now direct."
SWEPT = "The server does not show it. The repository may have taken it."
UNANSWERED = "The link failed before the server confirmed that it had the file."
NOT_CLOSED = "The server took every byte and then refused the file. The repository may have it all the same."
ALREADY_THERE = "The server has a file of this name that may be ours, but the ledger has no record of sending it."
UNPROVEN = "The server has a file of this name, which could not be shown to be ours."
TAKEN_EARLY = "It went from the server, or changed size, under its temporary name. The repository may have taken it."
WRONG_SIZE = "The server confirmed it, and then showed another size. The repository may have taken it."
LEFT_BEHIND = "Its upload could not be taken back from the server, so the repository may take it."


class _OvertakenError(Exception):
    """Another process has moved the file on."""


class Transfer:
    """`run` takes the file as far as it can go from wherever it was left, and may be repeated after any failure."""

    def __init__(self, settings: Settings, ledger: Ledger, connection: Connection, file: File, clock: Clock) -> None:
        self._settings, self._ledger, self._server, self._clock = settings, ledger, connection, clock
        self.file = file
        """As the ledger has it."""
        self.refused = False
        """The server would not rename it, and it was seen to be still under its temporary name."""

    def run(self) -> None:
        if self.file.state == FileState.BUILT:
            self._send()
        elif self.file.intent_at and self.file.temporary == self.file.name:
            self._resume_direct()
        elif self.file.intent_at and self.file.temporary:
            self._resume(self.file.temporary)

    @cached_property
    def _content(self) -> bytes:
        with self._ledger.reading() as db:
            return files.content_of(db, self.file.id)

    @property
    def _is_direct(self) -> bool:
        return self._server.destination.upload == "direct"

    def _record(self, step: Callable[..., bool], *arguments: Any) -> bool:
        done, self.file = self._ledger.beside_intakes(
            lambda db: (step(db, *arguments), files.get_file(db, self.file.id))
        )
        return done

    def _intend(self, upload: str) -> None:
        if not self._record(files.record_intent, self.file.id, upload, self._clock()):
            raise _OvertakenError

    def _deliver(self) -> None:
        self._record(files.mark_delivered, self.file.id, self._clock())

    def _doubt(self, why: str) -> None:
        self._record(files.mark_in_doubt, self.file.id, self._clock(), why)

    def _abandon(self, why: str) -> None:
        self._record(files.abandon, self.file, self._clock(), why)

    def _under_final_name(self) -> Copy:
        return self._server.examine(self.file.name, self._content, by_bytes=True)

    def _why_outdated(self) -> str | None:
        with self._ledger.reading() as db:
            return why_outdated(db, self._settings, self.file, self._clock())

    def _send(self) -> None:
        name = self.file.name
        with self._ledger.reading() as db:
            leftovers = [one for one in files.uploads_of(db, self.file.id) if one != name]
        upload = name if self._is_direct else self._server.destination.temporary(name, secrets.token_hex(6))
        if not self._record(files.begin_upload, self.file.id, upload, self._clock()):
            return
        for leftover in leftovers:  # none of them can be renamed now
            self._tidy(leftover)
        there = self._under_final_name()
        if there in (Copy.WHOLE, Copy.UNPROVEN, Copy.EMPTY):
            self._doubt(ALREADY_THERE)
        elif there.is_seen:
            self._abandon(NAME_TAKEN)
        elif why := self._why_outdated():
            self._abandon(why)
        elif self._is_direct:
            with suppress(_OvertakenError):
                self._upload_direct()
        else:
            self._upload(upload)

    # Under the final name

    def _upload_direct(self) -> None:
        self._intend(self.file.name)
        try:
            self._server.write(self.file.name, self._content)
        except NotCreatedError:
            self._record(files.withdraw_intent, self.file.id)
            raise
        except NotClosedError:
            self._doubt(NOT_CLOSED)
            raise
        except RefusedError:
            self._abandon(UNFINISHED)  # the repository may answer the part that it saw, so the name is spent
            raise
        size = None
        with suppress(DeliveryError):
            size = self._server.size(self.file.name)
        if size and size != self.file.size:
            self._doubt(WRONG_SIZE)
        else:
            self._deliver()

    def _resume_direct(self) -> None:
        there = self._under_final_name()
        if there is Copy.WHOLE:
            self._deliver()
        elif there is Copy.PART:
            self._take_back(self.file.name, UNFINISHED)
        else:
            self._doubt(UNPROVEN if there.is_seen else SWEPT)

    # Under a temporary name

    def _upload(self, temporary: str) -> None:
        try:
            self._server.upload(temporary, self._content, lambda: self._intend(temporary))
        except _OvertakenError:
            self._tidy(temporary)
        except VanishedError:
            self._doubt(TAKEN_EARLY)
            raise
        except NotClosedError:
            if self._server.examine(temporary, self._content) is Copy.WHOLE and self._server.destroy(temporary):
                self._record(files.withdraw_intent, self.file.id)
            else:
                self._doubt(NOT_CLOSED)
            raise
        except RefusedError:
            if self.file.state == FileState.RENAMING and self.file.temporary == temporary:
                self._record(files.withdraw_intent, self.file.id)
            raise
        else:
            self._rename(temporary)  # even if it is not shown: only a file that is hidden, not taken, can be renamed

    def _rename(self, temporary: str) -> None:
        try:
            self._server.rename(temporary, self.file.name)
        except RefusedError:
            # A request from a link that we gave up on may have got there first.
            self.refused = not self._is_settled_by_looking(temporary)
            if self.refused or self.file.state == FileState.IN_DOUBT:
                raise
        else:
            self._deliver()

    def _resume(self, temporary: str) -> None:
        if self._is_settled_by_looking(temporary):
            return
        if why := NOW_DIRECT if self._is_direct else self._why_outdated():
            self._take_back(temporary, why)
        else:
            self._rename(temporary)

    def _is_settled_by_looking(self, temporary: str) -> bool:
        """False if the file is still waiting for its rename. It moves one way, so look at the old name first."""
        waiting = self._server.examine(temporary, self._content)
        if waiting is Copy.PART:
            self._take_back(temporary, UNFINISHED)
            return True
        there = self._under_final_name()
        if waiting is Copy.WHOLE and not there.is_seen:
            return False
        if there is Copy.WHOLE:
            self._deliver()
        elif waiting is Copy.WHOLE and there in (Copy.OTHER, Copy.PART):
            self._abandon(NAME_TAKEN)
        else:
            self._doubt(UNPROVEN if there.is_seen else TAKEN_EARLY if waiting.is_seen else SWEPT)
        if waiting.is_seen:
            self._tidy(temporary)
        return True

    def _take_back(self, upload: str, why: str) -> None:
        """Its reports may go in another file only once the server has said that it destroyed this one."""
        if not self._server.destroy(upload):
            self._doubt(LEFT_BEHIND)
        elif (there := self._under_final_name()) is Copy.WHOLE:
            self._deliver()
        elif there is Copy.UNPROVEN:
            self._doubt(UNPROVEN)
        else:
            self._abandon(why)

    def _tidy(self, temporary: str) -> None:
        with suppress(RefusedError):  # an account may have no right to delete
            self._server.remove(temporary)
