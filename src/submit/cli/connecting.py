"""From a command's options to the client."""

from __future__ import annotations

import logging
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from datetime import datetime
from pathlib import Path
from typing import TYPE_CHECKING, cast

import typer

from submit.cli.terminal import note

if TYPE_CHECKING:
    from submit.client.checks import CheckOptions
    from submit.client.facade import Client
    from submit.client.replies import Replies
    from submit.client.watching import Watching
    from submit.support.pool import Workers


def start_workers(context: typer.Context, paths: Iterable[Path], jobs: int | None) -> Workers:
    """Call it first. For large files, the workers then do their imports while this process does its own."""
    from submit.support.pool import import_in_advance, is_large, same_workers

    large = False
    with suppress(OSError):  # reading the file will tell of that
        large = is_large(paths)
    workers = context.with_resource(same_workers(jobs, large=large))
    workers.ask(import_in_advance, "submit.checking.pipeline")
    return workers


@contextmanager
def _telling_retries() -> Iterator[None]:
    log, handler = logging.getLogger("submit"), logging.StreamHandler()
    log.addHandler(handler)
    try:
        yield
    finally:
        log.removeHandler(handler)


@contextmanager
def connect(config: Path | None, as_of: datetime | None = None, jobs: int | None = None) -> Iterator[Client]:
    """Waits and retries are told on standard error."""
    from submit.client.facade import Client

    with _telling_retries(), Client(config, as_of=as_of, jobs=jobs, on_wait=note) as client:
        yield client


@contextmanager
def watch(config: Path | None, as_of: datetime | None) -> Iterator[Watching]:
    """The part of the client that tells where reporting stands, which starts far sooner than the whole."""
    from submit.client.watching import Watching

    with _telling_retries(), Watching(config, as_of=as_of, on_wait=note) as client:
        yield client


@contextmanager
def listen(config: Path | None, as_of: datetime | None) -> Iterator[Replies]:
    """Likewise, the part that applies replies."""
    from submit.client.replies import Replies

    with _telling_retries(), Replies(config, as_of=as_of, on_wait=note) as client:
        yield client


def check_options(context: typer.Context) -> CheckOptions:
    """Those of the command's options that say how reports are read and judged."""
    from submit.client.checks import CheckOptions

    given = context.params | {"rules": not context.params.get("no_rules")}
    return cast(CheckOptions, {name: given[name] for name in CheckOptions.__annotations__})
