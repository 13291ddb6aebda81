"""`[[values]]`: blocks of formulas that apply in turn, each where its conditions hold.

A later block overrides an earlier. Those with `order = "last"` follow the others, which lets a regime's own rules
react to whatever a file that extends it has set.
"""

import fnmatch
import functools
import re
from collections.abc import Callable, Container, Iterable, Iterator, Mapping
from dataclasses import dataclass
from typing import Any

from submit.tables.language.formulas import Compiler, Facts, RowError
from submit.tables.language.source import Code

Condition = Callable[[Facts], bool]

KEYWORDS = ("when", "unless", "order", "why", "error")
_SHAPE = 'in [[values]], `when` is a table and the rest is text; put field numbers in quotes: "2.41"'


def _one_of(expression: str, words: Any, compiler: Compiler) -> Code:
    code, source = compiler.expression(expression), compiler.source
    listed = words if isinstance(words, list | tuple) else [words]
    if not all(isinstance(word, str | int) for word in listed):
        raise ValueError(_SHAPE)
    allowed = frozenset(str(word).casefold() for word in listed)
    patterns = [fnmatch.translate(re.sub(r"[\[?]", r"[\g<0>]", word)) for word in allowed if "*" in word]
    if allowed in ({"*"}, {""}):
        return f"({code} != '')" if "*" in allowed else f"({code} == '')"
    if not patterns:
        return f"({code}.casefold() in {source.name(allowed)})"
    fits = source.call(re.compile("|".join(patterns)).match, "text")
    return f"({fits} is not None if (text := {code}.casefold()) else {'' in allowed})"


def _all_of(when: Any, compiler: Compiler) -> Code:
    """Each expression has one of its words, in any case. `""` is a blank, and `*` any text, as in `FX*`."""
    if not isinstance(when, Mapping):
        raise ValueError(_SHAPE)
    return f"({' and '.join(_one_of(fact, words, compiler) for fact, words in when.items()) or True})"


def condition(when: Any, compiler: Compiler) -> Condition:
    return compiler.source.of_facts(_all_of(when, compiler))


def applies(values: Mapping[str, Any], compiler: Compiler) -> Condition:
    """A block's `when` and `unless`."""
    return compiler.source.of_facts(_step(values, compiler).applies)


@dataclass(frozen=True, slots=True)
class Step:
    applies: Code
    settings: tuple[tuple[str, Code], ...]
    error: Code | None
    """Says why a row to which this applies cannot be used."""
    when: Mapping[str, Any]
    texts: Mapping[str, str]
    """The formulas as they are written."""
    why: str
    reads: Mapping[str, tuple[str, ...]]
    """By each name that it sets, those that its formula reads. The conditions' are under `when`."""


def _step(values: Mapping[str, Any], compiler: Compiler) -> Step:
    if not all(isinstance(text, str) for name, text in values.items() if name not in ("when", "unless")):
        raise ValueError(_SHAPE)
    texts = {name: text for name, text in values.items() if name not in KEYWORDS}
    read = compiler.read_in_order
    start = len(read)
    holds = _all_of(values.get("when", {}), compiler)
    if "unless" in values:
        holds = f"({holds} and not {_all_of(values['unless'], compiler)})"
    reads, settings = {"when": tuple(read[start:])}, []
    for name, text in texts.items():
        start = len(read)
        settings.append((name, compiler.code(text)))
        reads[name] = tuple(read[start:])
    error = _sentence(values["error"], compiler) if "error" in values else None
    return Step(holds, tuple(settings), error, values.get("when", {}), texts, values.get("why", ""), reads)


def _sentence(text: str, compiler: Compiler) -> Code:
    """Unlike a value, it is not blank for one blank placeholder."""
    pieces = map(compiler.code, re.split(r"(\{[^{}]*\})", text))
    return f"''.join([{', '.join(pieces)}])"


def _raise(error: RowError) -> None:
    raise error


class Steps:
    def __init__(self, values: Iterable[Mapping[str, Any]], compiler: Compiler) -> None:
        ordered = sorted(values, key=lambda block: block.get("order") == "last")
        self.steps, self._source = [_step(block, compiler) for block in ordered], compiler.source
        self.written = {name for step in self.steps for name in step.texts}

    def apply(self, facts: Facts, fixed: Container[str] = (), errors: list[RowError] | None = None) -> tuple[int, ...]:
        """Sets facts in place, except the `fixed` ones, and gives the places of the steps that applied.

        With `errors`, a formula that fails is noted there and gives a blank, so that the rest of the row is known.
        """
        return self._compiled(facts, fixed, _raise if errors is None else errors.append)

    @functools.cached_property
    def _compiled(self) -> Callable[[Facts, Container[str], Callable[[RowError], None]], tuple[int, ...]]:
        lines = [line for place, step in enumerate(self.steps) for line in self._lines(place, step)]
        return self._source.function("facts, fixed, note", ["applied = []", *lines, "return tuple(applied)"])

    def _lines(self, place: int, step: Step) -> Iterator[str]:
        failing = f"except {self._source.name(RowError)} as error:"
        yield "try:"
        yield f"    if {step.applies}:"
        if step.error:
            yield f"        raise {self._source.call(RowError, step.error)}"
        else:
            yield f"        applied.append({place})"
            for name, code in step.settings:
                key = self._source.name(name)
                yield f"        if {key} not in fixed:"
                yield f"            try: facts[{key}] = {code}"
                yield f"            {failing} note(error); facts[{key}] = ''"
        yield f"{failing} note(error)"

    def sources(self, applied: Iterable[int]) -> dict[str, tuple[str, ...]]:
        """For each name that these steps set, the names from outside that it was worked out from.

        A fixed value comes from what its conditions read.
        """
        found: dict[str, tuple[str, ...]] = {}
        for step in map(self.steps.__getitem__, applied):
            for name in step.texts:
                reads = step.reads[name] or step.reads["when"]
                found[name] = tuple(dict.fromkeys(origin for one in reads for origin in found.get(one, (one,))))
        return found
