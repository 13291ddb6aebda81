"""Spread batches over processes, keeping their order and only a few of them in memory."""

import atexit
import gc
import importlib
import multiprocessing
import os
import signal
import threading
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Future, ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from itertools import chain, islice
from pathlib import Path
from typing import TypeVar

from submit.support.errors import SubmitError
from submit.support.garbage import COLLECTION_THRESHOLD

Item = TypeVar("Item")
Result = TypeVar("Result")

_WORTH_A_POOL = 10
"""Batches. Fewer are done sooner than a new process can start."""
_LARGE = 4_000_000
"""Bytes of input."""


def cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def _follow_parent() -> None:
    """A worker leaves Ctrl-C and SIGTERM to its parent, and does not outlive one that was killed."""
    for number in (signal.SIGINT, signal.SIGTERM):
        signal.signal(number, signal.SIG_IGN)
    gc.set_threshold(COLLECTION_THRESHOLD)
    atexit.register(os._exit, 0)  # its results are sent by then, and the parent would wait while it frees its caches
    parent = multiprocessing.parent_process()

    def watch() -> None:
        if parent is not None:
            parent.join()
            os._exit(1)

    threading.Thread(target=watch, daemon=True).start()


def _load(function: object) -> None:
    """Receiving a function makes a worker import all that it needs."""


def import_in_advance(module: str) -> None:
    importlib.import_module(module)


def is_large(paths: Iterable[Path]) -> bool:
    return sum(path.stat().st_size for path in paths if path.is_file()) > _LARGE


class Meanwhile:
    """Work for the workers while they wait for an item. It may be left undone, and nobody hears how it went."""

    def __init__(self) -> None:
        self._pool: ProcessPoolExecutor | None = None
        self._workers = 0

    def use(self, pool: ProcessPoolExecutor, workers: int) -> None:
        self._pool, self._workers = pool, workers

    def ask(self, function: Callable[[Item], object], item: Item) -> None:
        if self._pool:
            with suppress(BrokenProcessPool):  # the next item will tell of that
                for _ in range(self._workers):
                    self._pool.submit(function, item)


class Workers(Meanwhile):
    """They start when they are first needed. None means all cores."""

    def __init__(self, jobs: int | None) -> None:
        super().__init__()
        self.jobs = jobs or cores()

    @property
    def have_started(self) -> bool:
        return self._pool is not None

    def start(self) -> ProcessPoolExecutor:
        # Not forked: a fork would inherit the ledger's connections, with their locks, and other threads' state.
        pool = self._pool or ProcessPoolExecutor(self.jobs, multiprocessing.get_context("spawn"), _follow_parent)
        self.use(pool, self.jobs)
        return pool

    def stop(self) -> None:
        pool, self._pool = self._pool, None
        if pool:
            pool.shutdown(cancel_futures=True)


_kept = ContextVar[Workers | None]("kept", default=None)


@contextmanager
def same_workers(jobs: int | None, *, large: bool) -> Iterator[Workers]:
    """For every `ordered_map` in the block, since a start takes a second. If the work is `large`, they start now.

    A block within another has the outer one's workers, and stops them.
    """
    token = _kept.set(workers := _kept.get() or Workers(jobs))
    try:
        if large and workers.jobs > 1:
            workers.start()
        yield workers
    finally:
        _kept.reset(token)
        workers.stop()


def ordered_map(
    function: Callable[[Item], Result],
    items: Iterable[Item],
    jobs: int | None,
    *,
    large: bool = False,
    meanwhile: Meanwhile | None = None,
) -> Iterator[Result]:
    """Like `map`. The function and the items must be picklable. None means all cores.

    If the work is known to be `large`, the workers start up while the first item is still being made.
    """
    workers = (kept := _kept.get()) or Workers(jobs)
    jobs, large = workers.jobs, large or workers.have_started
    rest = iter(items)
    first = [] if large or jobs == 1 else list(islice(rest, _WORTH_A_POOL))
    if jobs == 1 or (not large and len(first) < _WORTH_A_POOL):
        yield from map(function, chain(first, rest))
        return
    pool = workers.start()
    pending: deque[Future[Result]] = deque()
    try:
        meanwhile = meanwhile or Meanwhile()
        meanwhile.use(pool, jobs)
        meanwhile.ask(_load, function)
        for item in chain(first, rest):
            pending.append(pool.submit(function, item))
            if len(pending) > 3 * jobs:
                yield pending.popleft().result()
        while pending:
            yield pending.popleft().result()
    except BrokenProcessPool:
        raise SubmitError("A worker process died, perhaps for lack of memory. Run again, or with --jobs 1.") from None
    finally:
        for future in pending:
            future.cancel()
        if not kept:
            workers.stop()
