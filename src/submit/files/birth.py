"""When a file was made. Linux knows, but Python's `stat` does not ask it."""

import ctypes
import functools
import os
import struct
import sys
from collections.abc import Callable
from pathlib import Path

_HERE, _BIRTH = -100, 0x800
"""AT_FDCWD and STATX_BTIME."""
_STATX = struct.Struct("=I76xqI164x")
"""Of its answer: what is filled in, and the birth in seconds and nanoseconds."""


def begun_at(path: Path, modified: int, changed: int) -> int:
    """When its content was begun, given its two times. One that was moved here may have been made long before."""
    return min(born_at(path) or modified, modified) if changed == modified else modified


@functools.cache
def _statx() -> Callable[..., int] | None:
    return getattr(ctypes.CDLL(None), "statx", None) if sys.platform == "linux" else None


def born_at(path: Path) -> int | None:
    """In nanoseconds. None if the system or the file system does not tell."""
    statx = _statx()
    answer = ctypes.create_string_buffer(_STATX.size)
    if statx is None or statx(_HERE, os.fsencode(path), 0, _BIRTH, answer):
        return None
    filled, seconds, nanoseconds = _STATX.unpack(answer.raw)
    return int(seconds * 10**9 + nanoseconds) if filled & _BIRTH else None
