"""Fetch and apply replies, and deal with those that need a person."""

import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from submit.client.session import FilePath, Pause, Session, job
from submit.config import Destination
from submit.feedback import collect
from submit.feedback.receiving import Pointer, Received
from submit.ledger import replies as stored
from submit.ledger.schema.replies import ReplyState
from submit.support.errors import ConfigError, DeliveryError, SubmitError
from submit.support.steps import Stop, never
from submit.tables.formats.writing import replacing


@dataclass
class Collected:
    replies: list[Received]
    errors: Sequence[SubmitError]
    """Of the destinations that failed."""
    open_replies: int
    """All in the ledger that need a person."""
    freed: int
    """Reports that waited for these verdicts, and are now queued."""
    accepted: int
    rejected: int
    pending: int
    unmatched: int

    @property
    def exit_status(self) -> int:
        return max([0, *(error.exit_status for error in self.errors), *(one.reply.exit_status for one in self.replies)])

    @property
    def ok(self) -> bool:
        return not self.exit_status


OUTCOMES = ("accepted", "rejected", "pending", "unmatched")


class Replies(Session):
    @job
    def collect(
        self, *files: FilePath, source: str | None = None, answers: str | None = None, reason: str | None = None
    ) -> Collected:
        """Apply these replies, or else those that wait at the destinations."""
        if answers and len(files) != 1:
            raise SubmitError("--answers is about one reply. Name that one file.")
        destinations, received, errors = self._destinations(source), list[Received](), list[SubmitError]()
        settings, ledger, clock = self.settings, self.ledger, self.clock
        if files:
            paths, pointer = list(map(Path, files)), Pointer(answers, reason) if answers else None
            received += collect.apply_files(settings, ledger, paths, clock, source=source, answers=pointer)
        for destination in [] if files else destinations:
            try:
                self.collect_from(destination, received.append)
            except (DeliveryError, ConfigError) as error:
                errors.append(error)
        return self._collected(received, errors, collect.queue_what_waited(settings, ledger, clock) if received else 0)

    @job
    def collect_from(
        self,
        source: Destination,
        on_reply: Callable[[Received], None],
        *,
        stop: Stop = never,
        pause: Pause = time.sleep,
    ) -> None:
        collect.collect(self.settings, self.ledger, source, self.clock, on_reply, stop=stop, pause=pause)

    def replies(self, *, every: bool = False) -> list[stored.Reply]:
        """Those that need a person."""
        with self.ledger.reading() as db:
            return stored.find_replies(db) if every else stored.open_replies(db)

    def reply(self, *numbers: int) -> Collected:
        with self.ledger.reading() as db:
            chosen = [Received(stored.get_reply(db, number), repeat=False) for number in numbers]
        return self._collected(chosen)

    @job
    def retry_replies(
        self, *numbers: int, source: str | None = None, answers: str | None = None, reason: str | None = None
    ) -> Collected:
        """Read them again, from the ledger."""
        pointer = Pointer(answers, reason) if answers else None
        read = partial(collect.read_again, self.settings, self.ledger, clock=self.clock, source=source, answers=pointer)
        return self._collected([Received(read(number).reply, repeat=False) for number in numbers])

    @job
    def close_replies(self, *numbers: int, reason: str | None = None) -> None:
        collect.close_replies(self.ledger, numbers, reason, self.clock)

    def others_replies(self) -> list[stored.Reply]:
        """Those that need a person only because they answer nothing that was sent from this ledger."""
        with self.ledger.reading() as db:
            unmatched = [one for one in stored.open_replies(db) if one.state == ReplyState.UNMATCHED]
            ours = stored.about_us(db, [one.id for one in unmatched])
        return [one for one in unmatched if one.id not in ours]

    @job
    def save_reply(self, number: int, out: FilePath) -> stored.Reply:
        """Its exact bytes."""
        with self.ledger.reading() as db:
            reply = stored.get_reply(db, number)
            with replacing(Path(out)) as scratch:
                scratch.write_bytes(stored.reply_content(db, number))
        return reply

    def _collected(self, received: list[Received], errors: Sequence[SubmitError] = (), freed: int = 0) -> Collected:
        totals = (sum(getattr(one.reply, outcome) for one in received) for outcome in OUTCOMES)
        return Collected(received, errors, len(self.replies()), freed, *totals)
