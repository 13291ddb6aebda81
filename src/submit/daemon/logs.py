"""One line an event on standard error: JSON, or on a terminal words.

Events hold names, counts and the product's own error messages, and so no secret.
"""

import logging
import sys
from collections.abc import Iterator
from contextlib import contextmanager

import structlog
from structlog.stdlib import BoundLogger, ProcessorFormatter
from structlog.typing import EventDict, Processor

_LOGGER = logging.getLogger("submit")

log = BoundLogger(_LOGGER, [structlog.processors.format_exc_info, ProcessorFormatter.wrap_for_formatter], {})


def _in_order(_: object, __: str, event: EventDict) -> EventDict:
    return {**dict.fromkeys(("time", "level", "event")), **event}


@contextmanager
def logging_to_stderr() -> Iterator[None]:
    """What the packages below log, such as each retry, comes out in the same form."""
    render: Processor = structlog.processors.JSONRenderer()
    if sys.stderr.isatty():
        render = structlog.dev.ConsoleRenderer(timestamp_key="time", repr_native_str=True, sort_keys=False)
    steps: list[Processor] = [structlog.stdlib.add_log_level, structlog.processors.TimeStamper("iso", key="time")]
    handler = logging.StreamHandler(sys.stderr)
    handler.setFormatter(
        ProcessorFormatter(processors=[*steps, ProcessorFormatter.remove_processors_meta, _in_order, render])
    )
    level = _LOGGER.level
    _LOGGER.setLevel(logging.INFO)
    _LOGGER.addHandler(handler)
    try:
        yield
    finally:
        _LOGGER.removeHandler(handler)
        _LOGGER.setLevel(level)
