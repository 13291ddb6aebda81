"""What the methods of every subject stand on."""

import functools
import logging
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from datetime import datetime
from os import PathLike
from pathlib import Path
from typing import Concatenate, ParamSpec, Self, TypeVar

from submit.catalogue.identifiers import LEI
from submit.client.reader import Reader
from submit.config import Destination, Settings, load_settings
from submit.files.private import share_with
from submit.ledger.locks import ACTOR
from submit.ledger.store import Ledger, open_ledger
from submit.support.clock import Clock, stopped_at
from submit.support.errors import SubmitError
from submit.tables.firm import write_for

S = TypeVar("S", bound="Session")
P = ParamSpec("P")
T = TypeVar("T")
FilePath = str | PathLike[str]
Pause = Callable[[float], None]

logging.getLogger("submit").addHandler(logging.NullHandler())  # or Python itself would print each retry


class Session:
    def __init__(
        self,
        config: FilePath | Settings | None = None,
        *,
        actor: str | None = None,
        as_of: datetime | None = None,
        clock: Clock | None = None,
        jobs: int | None = 1,
        on_wait: Callable[[str], None] | None = None,
    ) -> None:
        """`jobs=None` uses every core. Under `as_of` or another `clock`, nothing goes to production."""
        self.settings = config if isinstance(config, Settings) else load_settings(Path(config) if config else None)
        if actor is not None and not actor.strip():
            raise SubmitError("The actor's name is blank. Name the person or system, or leave it out.")
        self.actor, self.jobs, self._on_wait = actor, jobs, on_wait
        self.clock, self.in_real_time = clock or stopped_at(as_of), not (as_of or clock)

    @functools.cached_property
    def ledger(self) -> Ledger:
        """Opened, and if need be made, on first use."""
        with self.acting():
            return open_ledger(self.settings.ledger.url, on_wait=self._on_wait, config=self.settings.path)

    def close(self) -> None:
        if "ledger" in vars(self):
            self.ledger.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    @contextmanager
    def acting(self) -> Iterator[None]:
        """In this block and this thread, decisions bear our actor's name, and files are written as configured."""
        tokens = ACTOR.set(self.actor), share_with(self.settings.files.group), write_for(lambda: self.settings)
        try:
            yield
        finally:
            for token in tokens:
                token.var.reset(token)  # type: ignore[arg-type]

    @contextmanager
    def reading(self) -> Iterator[Reader]:
        """The ledger as it is at one moment, for lists that are too long to hold."""
        with self.ledger.reading() as db:
            yield Reader(db, self.settings, self.clock())

    def _destinations(self, name: str | None) -> list[Destination]:
        """That one, which must exist, or else all."""
        return list(self.settings.destinations.values()) if name is None else [self.settings.destination(name)]


def job(method: Callable[Concatenate[S, P], T]) -> Callable[Concatenate[S, P], T]:
    """For every method that may write to the ledger or to a file."""

    @functools.wraps(method)
    def act(self: S, /, *arguments: P.args, **options: P.kwargs) -> T:
        with self.acting():
            return method(self, *arguments, **options)

    return act


def ignore(*_: object) -> None:
    """The default for each `on_…`."""


def check_party(lei: str | None) -> None:
    """A mistyped one would find nothing, which passes for all being well."""
    if lei is not None and (problem := LEI.problem(lei)):
        raise SubmitError(f"--party: {problem}")
