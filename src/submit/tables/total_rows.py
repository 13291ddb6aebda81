"""Know a total's row by its looks, so that one which no mapping describes is not blamed as a damaged deal."""

import re

from submit.support.wording import quote
from submit.tables.formats.cells import tidy

_SAYS_TOTAL = re.compile(
    r"\s*(grand |sub-?)?(total[st]?|sum(s|me|ma)?|gesamt[a-z]*|records?|rows?|count|trailer|trl|end|eof)(?![a-z])",
    re.IGNORECASE,
).match


def looks_like_a_total(cells: list[str], width: int) -> bool:
    """It starts with such a word, and fills few of the table's columns."""
    if not _SAYS_TOTAL(next(filter(None, cells), "")):
        return False
    return 2 * sum(bool(tidy(cell)) for cell in cells) <= max(width, 4)


def in_one_line(cells: list[str]) -> str:
    return " ".join(filter(None, map(tidy, cells)))


def unstated_total(cells: list[str], width: int) -> str | None:
    """What to tell of a row that looks like one."""
    if not looks_like_a_total(cells, width):
        return None
    return f"{quote(in_one_line(cells))} looks like a total. If it is one, describe it under [total] in a mapping."
