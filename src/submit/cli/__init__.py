"""The `submit` command: arguments in, text out.

It holds no SQL and no decisions.
"""

import atexit
import gc
import os

from submit.support.garbage import COLLECTION_THRESHOLD


def main(arguments: list[str] | None = None) -> None:
    """Always ends in SystemExit."""
    if arguments is None:  # the process is ours
        gc.set_threshold(COLLECTION_THRESHOLD)
        atexit.register(gc.freeze)  # or Python's last act is to search all its modules for garbage
        # Or pydantic reads the metadata of every installed package, and shows our settings to any plugin that it finds.
        os.environ.setdefault("PYDANTIC_DISABLE_PLUGINS", "1")
    from submit.cli.app import run  # only here, since every worker process imports this module

    run(arguments)
