"""Small helpers for the sentences that people read."""

import shlex
from collections.abc import Iterable


def count(number: int, noun: str, plural: str | None = None) -> str:
    """`1 report`, `5,000 reports`."""
    return f"{number:,} {noun if number == 1 else plural or noun + 's'}"


def listing(items: Iterable[str], word: str = "or") -> str:
    """`A, B or C`."""
    *first, last = list(items) or [""]
    return f"{', '.join(first)} {word} {last}" if first else last


def quote(text: str, limit: int = 80) -> str:
    """A user's value inside a sentence, cut short if it is long."""
    return f'"{text}"' if len(text) <= limit else f'"{text[: limit - 1]}…"'


def command(*words: object) -> str:
    """One for the user to run. Names come from files and replies, so each is quoted for a shell."""
    return shlex.join(["submit", *map(str, words)])
