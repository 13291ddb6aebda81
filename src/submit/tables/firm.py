"""The firm's `[tables]`, under which the tables that we write must come back whole.

Every command names them and few write a table, so nothing is imported or read until one does.
"""

from __future__ import annotations

from contextvars import ContextVar, Token
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from collections.abc import Callable

    from submit.config import Settings
    from submit.tables.formats.conventions import Conventions

_find_settings: ContextVar[Callable[[], Settings | None]] = ContextVar("settings", default=lambda: None)


def write_for(find_settings: Callable[[], Settings | None]) -> Token[Callable[[], Settings | None]]:
    """For this thread, until the token is reset."""
    return _find_settings.set(find_settings)


def firms_conventions() -> Conventions:
    from submit.tables.options import TableOptions

    return TableOptions.of(_find_settings.get()()).configured
