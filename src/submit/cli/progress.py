"""Show that long work is moving, on a terminal only. A pipe or a log gets nothing."""

import contextlib
import sys
import time
from collections.abc import Callable, Iterator

_PATIENCE = 0.5
_REFRESH = 0.1


@contextlib.contextmanager
def progress(
    label: str, total: int | None = None, unit: str = "reports", clock: Callable[[], float] = time.monotonic
) -> Iterator[Callable[[int], None]]:
    """Gives a function to call with each number done. Quick work shows nothing, and the line is wiped at the end.

    It starts no thread, so worker processes can be forked while it is open.
    """
    if not sys.stderr.isatty():
        yield lambda _: None
        return
    started = clock()
    done, due, shown = 0, started + _PATIENCE, False

    def advance(number: int = 1) -> None:
        nonlocal done, due, shown
        done += number
        if (now := clock()) >= due:
            share = f" of {total:,}" if total else ""
            line = f"{label}: {done:,}{share} {unit}, {done / (now - started):,.0f} a second"
            # The cursor goes back to the start, so that anything printed meanwhile writes over the line.
            sys.stderr.write(f"\x1b[K{line if line.isprintable() else repr(line)}\r")
            sys.stderr.flush()
            due, shown = now + _REFRESH, True

    try:
        yield advance
    finally:
        if shown:
            sys.stderr.write("\x1b[K")
            sys.stderr.flush()
