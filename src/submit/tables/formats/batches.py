"""Take rows a few hundred at a time, and fewer where they are long, so that memory is flat whatever a file holds."""

from collections.abc import Callable, Iterable, Iterator
from typing import TypeVar

from more_itertools import constrained_batches

from submit.files.limits import count_repeats
from submit.tables.formats.cells import NumberedRow

Item = TypeVar("Item")

BATCH_SIZE = 3_000_000
"""In characters. Ordinary rows never reach it."""
_REPEAT_SIZE = 100
"""Two characters can make a repeat, which then costs as much as a long cell."""


def row_size(row: NumberedRow) -> int:
    return text_size("".join(row[1]))


def text_size(text: str) -> int:
    return len(text) + _REPEAT_SIZE * count_repeats(text)


def batches(items: Iterable[Item], most: int, size: Callable[[Item], int]) -> Iterator[list[Item]]:
    return map(list, constrained_batches(items, BATCH_SIZE, most, size, strict=False))
