"""The `submit` command: arguments in, text out.

It holds no SQL and no decisions.
"""

import atexit
import gc
import os
import sys

from submit.support.garbage import COLLECTION_THRESHOLD


def main(arguments: list[str] | None = None) -> None:
    """Always ends in SystemExit."""
    if arguments is None:  # the process is ours
        gc.set_threshold(COLLECTION_THRESHOLD)
        # A thread takes a worker's results from a pipe in many pieces, and waits this long for its turn at each.
        sys.setswitchinterval(0.0005)
        atexit.register(gc.freeze)  # or Python's last act is to search all its modules for garbage
        # Or pydantic reads the metadata of every installed package, and shows our settings to any plugin that it finds.
        os.environ.setdefault("PYDANTIC_DISABLE_PLUGINS", "1")
    from submit.cli.app import run  # only here, since every worker process imports this module

    run(arguments)
