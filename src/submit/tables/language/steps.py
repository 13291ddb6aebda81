"""`[[values]]`: blocks of formulas that apply in turn, each where its conditions hold.

A later block overrides an earlier. Those with `order = "last"` follow the others, which lets a regime's own rules
react to whatever a file that extends it has set.
"""

import fnmatch
import re
from collections.abc import Callable, Container, Iterable, Mapping
from dataclasses import dataclass
from typing import Any

from submit.tables.language.formulas import Compiler, Facts, Formula, RowError

Condition = Callable[[Facts], bool]

KEYWORDS = ("when", "unless", "order", "why", "error")
_SHAPE = 'in [[values]], `when` is a table and the rest is text; put field numbers in quotes: "2.41"'


def _one_of(expression: str, words: Any, compiler: Compiler) -> Condition:
    formula = compiler.expression(expression)
    listed = words if isinstance(words, list | tuple) else [words]
    if not all(isinstance(word, str | int) for word in listed):
        raise ValueError(_SHAPE)
    allowed = frozenset(str(word).casefold() for word in listed)
    patterns = [fnmatch.translate(re.sub(r"[\[?]", r"[\g<0>]", word)) for word in allowed if "*" in word]
    if name := compiler.lone_name(expression):  # nearly all of a recipe's conditions, and each is tested for every deal
        if allowed == {"*"}:
            return lambda facts: facts.get(name, "") != ""
        if not patterns:
            return lambda facts: facts.get(name, "").casefold() in allowed
    if not patterns:
        return lambda facts: formula(facts).casefold() in allowed
    fits = re.compile("|".join(patterns)).match
    return lambda facts: bool(fits(text)) if (text := formula(facts).casefold()) else "" in allowed


def _both(one: Condition, other: Condition) -> Condition:
    return lambda facts: one(facts) and other(facts)


def condition(when: Any, compiler: Compiler) -> Condition:
    """Each expression has one of its words, in any case. `""` is a blank, and `*` any text, as in `FX*`."""
    if not isinstance(when, Mapping):
        raise ValueError(_SHAPE)
    tests = [_one_of(fact, words, compiler) for fact, words in when.items()]
    holds = tests.pop() if tests else lambda facts: True
    for test in reversed(tests):
        holds = _both(test, holds)
    return holds


@dataclass(frozen=True, slots=True)
class Step:
    applies: Condition
    settings: tuple[tuple[str, Formula], ...]
    error: Formula | None
    """Says why a row to which this applies cannot be used."""
    when: Mapping[str, Any]
    texts: Mapping[str, str]
    """The formulas as they are written."""
    why: str
    reads: Mapping[str, tuple[str, ...]]
    """By each name that it sets, those that its formula reads. The conditions' are under `when`."""


def compile_step(values: Mapping[str, Any], compiler: Compiler) -> Step:
    if not all(isinstance(text, str) for name, text in values.items() if name not in ("when", "unless")):
        raise ValueError(_SHAPE)
    texts = {name: text for name, text in values.items() if name not in KEYWORDS}
    read = compiler.read_in_order
    start = len(read)
    applies = condition(values.get("when", {}), compiler)
    if "unless" in values:
        excepted = condition(values["unless"], compiler)
        applies = _both(applies, lambda facts: not excepted(facts))
    reads, settings = {"when": tuple(read[start:])}, []
    for name, text in texts.items():
        start = len(read)
        settings.append((name, compiler.formula(text)))
        reads[name] = tuple(read[start:])
    error = _sentence(values["error"], compiler) if "error" in values else None
    return Step(applies, tuple(settings), error, values.get("when", {}), texts, values.get("why", ""), reads)


def _sentence(text: str, compiler: Compiler) -> Formula:
    """Unlike a value, it is not blank for one blank placeholder."""
    pieces = [compiler.formula(piece) for piece in re.split(r"(\{[^{}]*\})", text)]
    return lambda facts: "".join(piece(facts) for piece in pieces)


class Steps:
    def __init__(self, values: Iterable[Mapping[str, Any]], compiler: Compiler) -> None:
        ordered = sorted(values, key=lambda block: block.get("order") == "last")
        self.steps = [compile_step(block, compiler) for block in ordered]
        self.written = {name for step in self.steps for name in step.texts}

    def apply(self, facts: Facts, fixed: Container[str] = (), errors: list[RowError] | None = None) -> tuple[int, ...]:
        """Sets facts in place, except the `fixed` ones, and gives the places of the steps that applied.

        With `errors`, a formula that fails is noted there and gives a blank, so that the rest of the row is known.
        """
        applied = []
        for place, step in enumerate(self.steps):
            try:
                if not step.applies(facts):
                    continue
                if step.error:
                    raise RowError(step.error(facts))
            except RowError as error:
                if errors is None:
                    raise
                errors.append(error)
                continue
            applied.append(place)
            for name, formula in step.settings:
                if name not in fixed:
                    try:
                        facts[name] = formula(facts)
                    except RowError as error:
                        if errors is None:
                            raise
                        errors.append(error)
                        facts[name] = ""
        return tuple(applied)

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
