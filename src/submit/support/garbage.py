"""How often our own processes look for garbage."""

import gc

COLLECTION_THRESHOLD = 200_000
"""At its usual one, the collector spends a quarter of the time finding nothing.

It is more objects than start-up makes, so a short command never collects.
"""


def spare_start_up() -> None:
    """What the imports have made lasts, and searching it takes a tenth of a second. Only in a process of our own."""
    if gc.get_threshold()[0] == COLLECTION_THRESHOLD:
        gc.freeze()
