"""Who the parties are and what the product is: elements that many reports of a file have in common.

Each distinct one is mapped and written once, and its reports share the dataclass.
"""

from collections.abc import Callable
from typing import Any

from submit.catalogue import Message
from submit.catalogue.tree import Node
from submit.iso20022 import writer
from submit.iso20022.classes import STANDING
from submit.iso20022.scope import Scope
from submit.iso20022.structure import repeated_keys

_ROOM = 2_000_000
"""Characters of XML, which is a few thousand elements."""


def standing_keys(message: Message, action: Node, node: Node) -> tuple[str, ...]:
    """The fields that decide this element. There are none if it cannot be shared, as with a number: 1.0 equals 1.00."""
    if node.name not in STANDING:
        return ()
    inside = set(node.walk())
    keys = {*node.keys, *(key for one in inside for key in repeated_keys(message, one)[0])}
    exact = all(one.type.base in ("string", "boolean") for one in inside if one.type)
    elsewhere = any(one.key in keys for one in action.walk() if one not in inside)
    return tuple(keys) if exact and not elsewhere else ()


class _Shared:
    def __init__(self) -> None:
        self._made: dict[tuple[Any, ...], tuple[Any, list[str]]] = {}
        self._size = 0

    def element(self, build: Callable[[Scope], Any], keys: tuple[str, ...], scope: Scope) -> Any:
        """What `build` makes of the scope, of which it reads only these fields."""
        given = (build, *map(scope.values.get, keys))
        found = self._made.get(given)
        if found is None:
            alone = Scope({key: scope.values[key] for key in keys if key in scope.values})
            found = build(alone), list(alone.values)
            sound = not (alone.faults or any(one.left for one in (alone, *alone.family)))
            alone.close()
            if not sound:  # the report must hear of it
                return build(scope)
            self._keep(given, found)
        take = scope.take
        for key in found[1]:
            take(key, None)
        return found[0]

    def _keep(self, given: tuple[Any, ...], found: tuple[Any, list[str]]) -> None:
        if self._size > _ROOM:
            self._made, self._size = {}, 0
            writer.forget()
        self._made[given] = found
        self._size += len(writer.remember(found[0]))


shared_element = _Shared().element
