"""How often our own processes look for garbage."""

COLLECTION_THRESHOLD = 200_000
"""At its usual one, the collector spends a quarter of the time finding nothing.

It is more objects than start-up makes, so a short command never collects.
"""
