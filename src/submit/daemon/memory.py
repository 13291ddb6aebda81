"""Have the daemon's threads reuse one another's memory.

glibc gives each thread a heap of its own, so what an intake has freed would lie idle while a delivery asks for more.
Python's threads take turns anyway, and lose nothing by sharing one.
"""

import ctypes
import platform

_M_ARENA_MAX = -8


def share_one_heap() -> None:
    """Call it before any thread starts."""
    if platform.libc_ver()[0] == "glibc":
        ctypes.CDLL(None).mallopt(_M_ARENA_MAX, 1)
