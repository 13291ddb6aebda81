"""Formulas become Python functions, since each runs for every row.

No text of a user's is ever part of the source. It holds only names of our own, which stand for such values.
"""

import itertools
from collections.abc import Callable, Iterable
from typing import Any

Code = str
"""A Python expression that may read `facts`, and that needs no brackets around it."""


class Source:
    def __init__(self) -> None:
        self._values: dict[str, Any] = {}
        self._numbers = itertools.count()

    def name(self, value: object) -> Code:
        """What stands for this value."""
        self._values[name := f"_{next(self._numbers)}"] = value
        return name

    def call(self, function: Callable[..., object], *arguments: Code) -> Code:
        return f"{self.name(function)}({', '.join(arguments)})"

    def function(self, parameters: str, lines: Iterable[str]) -> Callable[..., Any]:
        made: dict[str, Callable[..., Any]] = {}
        exec("\n    ".join([f"def compiled({parameters}):", *lines]), self._values, made)
        return made["compiled"]

    def of_facts(self, code: Code) -> Callable[..., Any]:
        return self.function("facts", [f"return {code}"])
