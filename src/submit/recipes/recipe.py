"""One product's recipe, compiled: it turns a deal's columns into the fields of one side."""

import dataclasses
import itertools
from collections.abc import Container, Iterator, Mapping, Sequence
from typing import Any, NamedTuple

from submit.catalogue import Field, Format, Message, ValueType, load_message
from submit.model.deal_findings import UNUSABLE
from submit.model.finding import Finding
from submit.recipes.deal import Deal
from submit.recipes.filters import FILTERS
from submit.recipes.recipe_file import Column, Kept, RecipeFile
from submit.recipes.sides import GIVEN
from submit.support.wording import listing, quote
from submit.tables.language.filters import ON_NUMBERS
from submit.tables.language.formulas import Compiler, Facts, RowError
from submit.tables.language.steps import Steps

_NUMBERS = {
    "decimal": Format("decimal", digits=38, scale=13),
    "positive": Format("decimal", digits=38, scale=13),
    "percent": Format("percent", digits=11, scale=10),
}
_OWN_TYPES: dict[str, ValueType] = {"date": "date", "datetime": "datetime", "bool": "bool"}
_TEXT = Format("text", length=500)

Applied = tuple[tuple[int, ...], ...]
"""For each stretch of a recipe, the places of the steps that applied."""

_OBLIGATION = "1.14"
"""Whether the other counterparty of a derivative must report it too."""


class Stretch(NamedTuple):
    each: str
    """The lines that its steps run over, or blank if they run once."""
    steps: Steps


class Recipe:
    """A faulty one raises ValueError."""

    def __init__(self, name: str, written: RecipeFile) -> None:
        self.name, self.summary, self.has_uti = name, written.summary, written.uti
        self.columns, self.required = written.columns, tuple(dict.fromkeys(written.required))
        self.sometimes_needed = {name for need in written.needs for name in need.columns}
        self.message = load_message(written.message)
        self.margin_message = load_message(written.margin_message) if written.margin_message else None
        self.messages: tuple[Message, ...] = self.message.variants
        self.messages += self.margin_message.variants if self.margin_message else ()
        parties = ("party", "counterparty") if self.message.roles.other_party else ("party",)
        self.needed = {"product", *parties, *self.required, *["deal_id"] * self.has_uti}
        """The columns that every deal fills."""
        self.report_fields: dict[str, Field] = {}
        for message in self.messages:
            self.report_fields |= message.fields | self.report_fields
        self.fields = {name: self._field(name, column) for name, column in self.columns.items()}
        """How each of its columns is read."""
        self.standing = {name: column.standing for name, column in self.columns.items() if column.standing}
        self._by_number = {column.field: name for name, column in self.columns.items() if column.field}
        self._words = {name: words for name in self.columns if (words := self._words_of(name))}
        self._closed = set(filter(self.choices, self.columns))
        self._unsigned = {name for name, column in self.columns.items() if column.type == "positive"}
        self._mirror = written.mirror

        compiler = Compiler(written.tables, FILTERS)
        blocks = sorted(written.values, key=lambda block: block.get("order") == "last")
        self.stretches = [
            Stretch(each, Steps(({key: one[key] for key in one if key != "each"} for one in run), compiler))
            for each, run in itertools.groupby(blocks, lambda block: block.get("each", ""))
        ]
        self._needs, self._kept = written.needs, written.kept
        self._when_needed = Steps(
            (one.model_dump(exclude={"columns"}, exclude_none=True) for one in self._needs), compiler
        )
        self._when_kept = Steps(({"when": one.when} for one in self._kept), compiler)
        self.written = {name for stretch in self.stretches for name in stretch.steps.written}
        self._refuse_unknown_names(written, compiler.reads)

    def left_to_the_register(self, deal: Deal) -> list[str]:
        """The fields that it fills from the register of parties, since the deal does not state them."""
        names = [*self.standing, *{"intragroup"} & self.columns.keys()]
        keys = [self.columns[name].field for name in names if name not in deal.facts]
        keys += [self.message.roles.responsible or "", _OBLIGATION if self.message.is_derivative else ""]
        return [key for key in keys if key and key not in deal.facts]

    def _field(self, name: str, column: Column) -> Field:
        group = name.partition(".")[0] if column.repeats or "." in name else None
        if column.field:
            if column.field not in self.report_fields:
                raise ValueError(f"the column {name} names the field {quote(column.field)}, which there is not")
            return dataclasses.replace(self.report_fields[column.field], key=name, name=name, group=group)
        kind = "text" if isinstance(column.type, tuple) else column.type
        form = _NUMBERS.get(kind) or (_TEXT if kind == "text" else Format(kind))
        return Field(name, name, (form,), "decimal" if kind in _NUMBERS else _OWN_TYPES.get(kind, "text"), group)

    def choices(self, name: str) -> tuple[str, ...]:
        """The values that a column takes, if they are few."""
        column, field = self.columns[name], self.fields[name]
        if isinstance(column.type, tuple):
            return column.type
        return field.codes if all(form.kind == "code" for form in field.formats) else ()

    def _words_of(self, name: str) -> dict[str, str]:
        words = {word: word for word in self.choices(name)} | self.columns[name].words
        if self.columns[name].type == "currency":
            words["CNH"] = "CNY"  # ISO 4217 has no code for the offshore yuan
        return {typed.casefold(): word for typed, word in words.items()}

    def _refuse_unknown_names(self, written: RecipeFile, reads: set[str]) -> None:
        """A misspelt name would be blank for ever, and so would its field."""
        listed, lines = written.kept, {name.partition(".")[0] for name in self.columns}
        numbered = {name for name in self.written if name[0].isdigit()}.union(*(one.fields for one in listed))
        if unknown := numbered - self.report_fields.keys():
            raise ValueError(f"{self.message.name} has no field {listing(sorted(unknown))}")
        named = reads.union(self.required, *(need.columns for need in written.needs))
        if unknown := named - {*self.columns, *lines, *self.written, *self.report_fields, *GIVEN}:
            raise ValueError(f"{listing(map(quote, sorted(unknown)), 'and')}: no such column or fact")

    def read(self, deal: Deal, findings: list[Finding]) -> tuple[Facts, dict[str, list[Facts]]]:
        """The deal's facts and lines in the recipe's own words, without the columns of other products."""
        facts = self._tidied(deal, deal.facts, findings)
        lines = {
            kind: [self._tidied(deal, {f"{kind}.{name}": line[name] for name in line}, findings) for line in given]
            for kind, given in deal.lines.items()
        }
        return facts, lines

    def _tidied(self, deal: Deal, given: Facts, findings: list[Finding]) -> Facts:
        facts: Facts = {}
        for key, text in given.items():
            name = self._by_number.get(key, key)
            if not text or (name not in self.columns and name not in self.report_fields):
                continue
            if name == key and name in facts:  # its field's number came first, and overrides it
                continue
            problem = None
            if words := self._words.get(name):
                if (word := words.get(text.casefold())) or name not in self._closed:
                    text = word or text
                else:
                    problem = f"{quote(text)} is not {listing(self.choices(name))}. Correct it, or map it."
            elif name in self._unsigned and text[0] == "-":
                problem = f"{text} is below zero. Give the amount without its sign."
            if problem:
                findings.append(deal.finding(UNUSABLE, f"{deal.named(key)}: {problem}", text))
            facts[name] = text
        return facts

    def mirrored(self, facts: Facts) -> Facts:
        """As the other counterparty would write them."""
        turned = dict(facts)
        for name, how in self._mirror.items():
            text = facts.get(name, "")
            if isinstance(how, dict):
                turned[name] = how.get(text, text)
            elif how == "negated":
                turned[name] = text and "|".join(one and ON_NUMBERS["negated"](one) for one in text.split("|"))
            elif how == "dropped":
                turned[name] = ""
            else:
                turned[name], turned[how] = facts.get(how, ""), text
        return {name: text for name, text in turned.items() if text}

    def apply(self, facts: Facts, lines: Mapping[str, Sequence[Facts]], errors: list[RowError]) -> Applied:
        """Sets the fields in `facts`. One that is there already stays."""
        fixed = facts.keys() & self.report_fields.keys()
        for kind, given in lines.items():
            facts[kind] = str(len(given)) if given else ""
        return tuple(
            self._apply_to_lines(steps, facts, lines.get(each, ()), fixed, errors)
            if each
            else steps.apply(facts, fixed, errors)
            for each, steps in self.stretches
        )

    def _apply_to_lines(
        self, steps: Steps, facts: Facts, lines: Sequence[Facts], fixed: Container[str], errors: list[RowError]
    ) -> tuple[int, ...]:
        """Each line fills its own slot of the repeated fields, and keeps what it works out."""
        names = [name for name in steps.written if name not in fixed]
        repeated = [name for name in names if name in self.report_fields and self.report_fields[name].group]
        applied: set[int] = set()
        for line in lines:
            scope = facts | dict.fromkeys(repeated, "") | line
            applied.update(steps.apply(scope, fixed, errors))
            line.update((name, scope[name]) for name in names if name in scope)
        if lines:
            for name in self.report_fields.keys() & names:
                slots = [line.get(name, "") for line in lines]
                facts[name] = "|".join(slots).rstrip("|") if name in repeated else next(filter(None, slots), "")
        return tuple(sorted(applied))

    def lacking(self, facts: Facts, lines: Mapping[str, Sequence[Facts]]) -> Iterator[str]:
        """The columns that this deal needs and has not."""
        needed = [self._needs[place].columns for place in self._when_needed.apply(facts)]
        for name in itertools.filterfalse(facts.get, itertools.chain(self.required, *needed)):
            kind = name.partition(".")[0]
            if name not in self.columns or kind == name or not all(one.get(name) for one in lines.get(kind, ())):
                yield name

    def kept(self, facts: Facts) -> list[Kept]:
        return [self._kept[place] for place in self._when_kept.apply(facts)] if self._kept else []

    def sources(self, applied: Applied) -> dict[str, tuple[str, ...]]:
        """The columns that each field was worked out from."""
        found: dict[str, Any] = {}
        for stretch, places in zip(self.stretches, applied, strict=True):
            found |= stretch.steps.sources(places)
        return {key: tuple(name for name in found[key] if name in self.columns) for key in found}
