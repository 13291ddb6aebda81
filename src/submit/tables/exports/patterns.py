"""Patterns for a title, a trailer or a file's name: `Position date: {day}`. A `*` is any text."""

import re
from collections.abc import Iterator
from pathlib import Path

from submit.support.wording import quote
from submit.tables.formats.cells import Number, tidy
from submit.tables.language.formulas import PLACEHOLDER

DAY = (
    r"(?:[0-9]{8}|[0-9]{6}|[0-9]{1,4}(?:[-./_ ]|\. )\w{1,9}(?:[-./_ ]|\. )[0-9]{1,4}"
    r"|[0-9]{1,2}[^\W\d]{3}[0-9]{2,4}|[^\W\d]{3,9}\.? [0-9]{1,2},? [0-9]{4})(?:T00:00:00)?"
)
_SHAPES = {"day": DAY, "rows": r"[0-9](?:[0-9.,']*[0-9])?"}
_COPY = re.compile(r" ?\([0-9]+\)(?=\.[^.]*\Z)")
_STARS = re.compile(r"\*+")
_LONGEST = 300
_BETWEEN = r"[\s,;|]+"


def _literal(text: str) -> str:
    """A line's cells are joined by spaces, so a separator that was typed in the pattern is one too."""
    return ".*?".join(_BETWEEN.join(map(re.escape, re.split(_BETWEEN, part))) for part in text.split("*"))


class Pattern:
    def __init__(self, text: str) -> None:
        pieces = PLACEHOLDER.split(plain := _STARS.sub("*", text.strip()))
        self.text, self.names = text, [name.strip() for name in pieces[1::2]]
        if len(self.names) + plain.count("*") > 4:
            raise ValueError(f"{quote(text)} has more than four holes and stars")
        holes = [f"({_SHAPES.get(name, '.+?')})" for name in self.names]
        whole = "".join(_literal(literal) + hole for literal, hole in zip(pieces[::2], [*holes, ""], strict=True))
        self._fits = re.compile(whole, re.IGNORECASE).fullmatch
        self._start = re.split(rf"\*|{_BETWEEN}", pieces[0])[0].casefold()

    def _holes(self, text: str) -> dict[str, str] | None:
        match = self._fits(text) if len(text) <= _LONGEST else None
        return dict(zip(self.names, match.groups(), strict=True)) if match else None

    def in_line(self, cells: list[str]) -> dict[str, str] | None:
        """What stands in the holes, if the whole line fits."""
        if cells[0] and not tidy(cells[0]).casefold().startswith(self._start) and tidy(cells[0]):
            return None
        found = self._holes(" ".join(filter(None, map(tidy, cells))))
        stored = {str(cell): cell for cell in cells if isinstance(cell, Number)}
        return found and {name: stored.get(text, text) for name, text in found.items()}

    def in_title(self, cells: list[str]) -> dict[str, str] | None:
        """A title may share its line with others."""
        return next((found for run in _runs(cells) if (found := self.in_line(run)) is not None), None)

    def in_name(self, name: str) -> dict[str, str] | None:
        """Neither .gz nor the (1) of a second copy counts."""
        return self._holes(_COPY.sub("", Path(name).name.removesuffix(".gz")))


def _runs(cells: list[str]) -> Iterator[list[str]]:
    filled = [cell for cell in cells if tidy(cell)][:20]
    for length in range(1, len(filled) + 1):
        for start in range(len(filled) - length + 1):
            yield filled[start : start + length]
