"""A mapping's formulas, compiled, with each name that it sets settled as a column, a field or a working value."""

import difflib
import re
from collections.abc import Mapping as Dict
from dataclasses import dataclass
from typing import Any

from submit.catalogue import Field, Message
from submit.support.errors import ConfigError
from submit.support.wording import quote
from submit.tables.exports.patterns import Pattern
from submit.tables.language.formulas import Compiler, Formula
from submit.tables.language.steps import KEYWORDS, Condition, Steps, applies, condition
from submit.tables.mapping import Mapping

is_field_number = re.compile(r"[1-4]\.[0-9]").match


@dataclass(frozen=True)
class Targets:
    """What rows are mapped to: a message's fields, or else the columns of a deal table."""

    fields: Dict[str, Field]
    message: Message | None = None

    def key(self, mapping: Mapping, name: str, read: set[str]) -> str:
        """A name that is no target must be `read` by a formula. Otherwise it is a slip, and its value would be lost."""
        if name in self.fields or (name in read and not is_field_number(name)):
            return name
        if self.message:
            return mapping.key(self.message, name)
        if is_field_number(name):
            return name
        likely = difflib.get_close_matches(name.lower().replace(" ", "_"), self.fields, n=1)
        advice = f"Did you mean {likely[0]}?" if likely else "`submit template --product` lists them."
        raise ConfigError(f"{mapping.name}: {quote(name)} is not a column of a deal table. {advice}")

    def line_of(self, key: str) -> str:
        """The kind of child line that a deal's column belongs to: `collateral` for `collateral.isin`."""
        return key.partition(".")[0] if "." in key and not self.message and key in self.fields else ""


class Formulas:
    """All that a mapping says about one file, apart from what it sets. It is known before the file is opened."""

    def __init__(self, mapping: Mapping, compiler: Compiler, key: str = "") -> None:
        self.compiler = compiler
        total = mapping.total
        self.file_name = Pattern(mapping.file_name) if mapping.file_name else None
        self.titles = [Pattern(text) for text in mapping.titles]
        self.total_line = Pattern(total.line) if total and total.line else None
        self.lines_left_out = {name: Pattern(rule) for name, rule in mapping.leave_out.items() if isinstance(rule, str)}
        self.is_total = condition(total.when, compiler) if total and total.when else None
        self.total_rows = compiler.formula(total.rows or "{rows}") if total and (total.rows or self._counts) else None
        for column in total.sums if total else ():
            compiler.expression(f"[{column}]:number")
        compiler.numbers.update(compiler.read_in_order)
        self.of_totals = compiler.reads
        start = len(compiler.read_in_order)
        self.day = compiler.formula(mapping.day) if mapping.day else None
        self.of_day = set(compiler.read_in_order[start:])
        compiler.dates.update(self.of_day)
        start = len(compiler.read_in_order)
        self.left_out: dict[str, Condition] = {
            name: applies(rule, compiler) for name, rule in mapping.leave_out.items() if isinstance(rule, dict)
        }
        self.of_rules = set(compiler.read_in_order[start:])
        self.key = compiler.formula(key) if key else None
        merge = mapping.merge
        self.merges = condition(merge.when, compiler) if merge else None
        compiler.read_in_order.extend(name for name in (merge.by if merge else ()) if not is_field_number(name))
        self.answers: dict[str, tuple[Formula, set[str]]] = {}
        for kind, text in mapping.answers.items():
            start = len(compiler.read_in_order)
            self.answers[kind] = compiler.formula(text), set(compiler.read_in_order[start:])
        Steps(mapping.steps, compiler)

    @property
    def _counts(self) -> bool:
        return self.total_line is not None and "rows" in self.total_line.names

    @property
    def captured(self) -> set[str]:
        patterns = (self.file_name, self.total_line, *self.titles)
        return {name for pattern in patterns if pattern for name in pattern.names}


def keyed_steps(mapping: Mapping, targets: Targets, compiler: Compiler) -> Steps:
    """With each field under its number, however the mapping names it."""
    read = compiler.reads

    def keyed(block: dict[str, Any]) -> dict[str, Any]:
        return {name if name in KEYWORDS else targets.key(mapping, name, read): text for name, text in block.items()}

    return Steps(map(keyed, mapping.steps), compiler)
