"""The values that one part of a document is made from: a whole report, or one repeat of a group.

Mapping takes each value out of `left` as it places it, so what remains has no place in the XML.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any


class Scope:
    __slots__ = ("family", "faults", "filled", "groups", "left", "outer", "position", "take", "values")

    def __init__(self, values: dict[str, Any], outer: Scope | None = None, position: int | None = None) -> None:
        self.values = values
        self.filled = frozenset(values)
        self.left = values.copy()
        self.take = self.left.pop
        self.outer = outer
        self.position = position
        self.groups: dict[frozenset[str], list[Scope]] = {}
        self.faults: dict[str, str] = outer.faults if outer else {}
        """What is wrong with a field, by key. All scopes of a report share it."""
        self.family: list[Scope] = outer.family if outer else []
        """Every repeat of the report, at any depth."""

    def holder(self, key: str) -> Scope:
        """The scope that has this field: a repeat falls back on its report for fields that do not repeat."""
        outer = self.outer
        if outer is None or key in self.values or type(outer.values.get(key)) is tuple:
            return self
        return outer.holder(key)

    def get(self, key: str) -> Any:
        return self.holder(key).values.get(key)

    def currency(self, keys: tuple[str, ...]) -> str | None:
        """Take the first of these currencies that is filled. Of a pair, the quoted currency counts."""
        for key in keys:
            holder = self.holder(key) if self.outer else self
            found: str | None = holder.values.get(key)
            if found:
                holder.left.pop(key, None)
                return found.rpartition("/")[2]
        return None

    def repeats(self, keys: frozenset[str]) -> Sequence[Scope]:
        """Take these repeated fields, and line them up by position. Wholly empty repeats are passed over."""
        if keys.isdisjoint(self.filled):
            return ()
        found = self.groups.get(keys)
        if found is None:
            slots: list[dict[str, Any]] = [{}]
            for key in sorted(keys & self.filled):
                for position, item in enumerate(self.take(key, ())):
                    if position == len(slots):
                        slots.append({})
                    if item is not None:
                        slots[position][key] = item
            found = self.groups[keys] = [Scope(slot, self, position) for position, slot in enumerate(slots) if slot]
            self.family += found
        return found

    def close(self) -> None:
        """Repeats point back at their report. Left to the cycle collector, they cost a tenth of a build."""
        for repeat in self.family:
            repeat.outer = None
        self.family.clear()
