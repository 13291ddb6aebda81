"""Formulas, which give a column or a field its value.

Text stands for itself, and braces hold facts: `{price}`. Inside braces, `a|b` is the first that is not blank,
`+ - * /` calculate, `'1'` is a constant, and `a:name` passes a through a filter or looks it up in a table.
A formula with a blank placeholder is blank as a whole.
"""

import re
from collections.abc import Callable, Mapping
from decimal import Context, Decimal

from submit.support.wording import listing, quote
from submit.tables.language.filters import (
    EXACT,
    ON_DATES,
    ON_NUMBERS,
    Filter,
    RowError,
    UnlistedError,
    Written,
    find_filter,
    number,
    plain,
)

__all__ = ["EXACT", "Compiler", "Facts", "Formula", "RowError", "Table", "UnlistedError", "plain"]

Facts = dict[str, str]
"""Canonical text by the name of a column, a worked-out fact or a field."""
Formula = Callable[[Facts], str]
Table = Mapping[str, str | Mapping[str, str]]
"""By key, a value or a row of named values. The key `*` stands for every other."""

PLACEHOLDER = re.compile(r"\{([^{}]*)\}")
# A header may hold a hyphen, a slash or brackets, so + - and / calculate only between spaces.
_TOKEN = re.compile(
    r"""\s*(?:'(?P<constant>[^']*)'|\[(?P<bracketed>[^\]]+)\]|(?P<sign>[|*:()]|(?<=\s)[-+/](?=\s))
    |(?P<name>[^\s|*:()'\[](?:(?!\s[-+/]\s)[^|*:()]|\([^()|*:]*\))*))""",
    re.VERBOSE,
).match
_HAS_DIGIT = re.compile("[0-9]").search
_MOST_TOKENS = 200
_MOST_LISTED = 30
_QUOTIENT = Context(prec=34)


def _divide(above: Decimal, below: Decimal) -> Decimal:
    if not below:
        raise RowError(f"A formula divides {plain(above)} by zero. Correct the value that it is divided by.")
    return _QUOTIENT.divide(above, below)


_Operation = Callable[[Decimal, Decimal], Decimal]
_BY_RANK: tuple[dict[str, _Operation], ...] = (
    {"+": EXACT.add, "-": EXACT.subtract},
    {"*": EXACT.multiply, "/": _divide},
)


class Compiler:
    """Turns formulas into functions, and remembers which facts they read. A faulty one raises ValueError."""

    def __init__(self, tables: Mapping[str, Table], filters: Mapping[str, Filter] | None = None) -> None:
        self.tables, self._filters = tables, filters or {}
        self.read_in_order: list[str] = []
        """A name is here once for each time that it is read."""
        self.numbers: set[str] = set()
        self.dates: set[str] = set()
        """These two have the names that are calculated with, and those that are read as dates."""

    @property
    def reads(self) -> set[str]:
        return set(self.read_in_order)

    def formula(self, text: str) -> Formula:
        pieces = PLACEHOLDER.split(text)
        literals, holes = pieces[::2], [self.expression(hole) for hole in pieces[1::2]]
        if any("{" in literal or "}" in literal for literal in literals):
            raise ValueError(f"the braces in {quote(text)} do not pair")
        if not holes:
            return lambda facts: text
        if literals == ["", ""]:
            return holes[0]

        def joined(facts: Facts) -> str:
            values = [hole(facts) for hole in holes]
            if not all(values):
                return ""
            whole = literals[0] + "".join(map(str.__add__, values, literals[1:]))
            # A number or a date is spelt as its first digits are.
            leading = next(filter(_HAS_DIGIT, values), values[0])
            return leading.respelt(whole) if isinstance(leading, Written) else whole

        return joined

    def expression(self, text: str) -> Formula:
        """What stands inside braces."""
        return _Parser(self, text).whole()

    def lone_name(self, text: str) -> str | None:
        """The fact that an expression gives as it is, if that is all that it does."""
        return _Parser(self, text).lone_name()

    def conversion(self, name: str, through: str) -> Filter:
        """What `name:through` does. A look-up that ends in `?` gives a blank for a value that is not listed."""
        wanted = through.removesuffix("?")
        table, _, column = (wanted, "", "") if wanted in self.tables else wanted.partition(".")
        if table in self.tables:
            return self._lookup(name, table, column, optional=wanted != through)
        if found := self._filters.get(through) or find_filter(through):
            return found
        raise ValueError(f"{quote(through)} is neither a filter nor one of the [tables]")

    def _lookup(self, name: str, table: str, column: str, optional: bool) -> Filter:
        rows = self.tables[table]
        if any(isinstance(row, str) == bool(column) for row in rows.values()):
            advice = "Leave out the column" if column else f"Name one, like {table}.COLUMN"
            raise ValueError(f"the table {quote(table)} has {'no ' if column else ''}columns. {advice}")
        if column and rows and not any(column in row for row in rows.values()):
            raise ValueError(f"the table {quote(table)} has no column {quote(column)}")
        entries = {key.casefold(): row if isinstance(row, str) else row.get(column, "") for key, row in rows.items()}
        otherwise = entries.get("*", "" if optional else None)
        listed = f", which has {listing(rows, 'and')}" if 0 < len(rows) <= _MOST_LISTED else ""

        def lookup(text: str) -> str:
            found = entries.get(text.casefold(), otherwise)
            if found is None:
                raise UnlistedError(
                    name,
                    f"The {name} {quote(text)} is not in the table {quote(table)}{listed}. "
                    "Correct it, or add it to the table.",
                )
            return found

        return lookup


class _Parser:
    def __init__(self, compiler: Compiler, text: str) -> None:
        self._compiler, self._text = compiler, text.strip()
        self._tokens: list[tuple[str, str]] = []
        at = 0
        while at < len(self._text):
            token = _TOKEN(self._text, at)
            if token is None or token.lastgroup is None or len(self._tokens) > _MOST_TOKENS:
                raise self._fault()
            value = token[token.lastgroup]
            self._tokens.append((token.lastgroup, value.strip() if token.lastgroup == "name" else value))
            at = token.end()

    def _fault(self) -> ValueError:
        return ValueError(
            f"{quote(self._text)} is no formula. Put a constant in 'quotes', and a header with | * or : in [brackets]"
        )

    def _takes(self, *signs: str) -> str:
        if self._tokens and self._tokens[0][0] == "sign" and self._tokens[0][1] in signs:
            return self._tokens.pop(0)[1]
        return ""

    def _word(self) -> tuple[str, str]:
        if not self._tokens or self._tokens[0][0] == "sign":
            raise self._fault()
        return self._tokens.pop(0)

    def lone_name(self) -> str | None:
        is_lone = len(self._tokens) == 1 and self._tokens[0][0] in ("name", "bracketed")
        return self._tokens[0][1] if is_lone else None

    def whole(self) -> Formula:
        formula = self._choice()
        if self._tokens:
            raise self._fault()
        return formula

    def _choice(self) -> Formula:
        first = self._calculation(0)
        if not self._takes("|"):
            return first
        other = self._choice()
        return lambda facts: first(facts) or other(facts)

    def _calculation(self, rank: int) -> Formula:
        if rank == len(_BY_RANK):
            return self._term()
        start = len(self._compiler.read_in_order)
        formula = self._calculation(rank + 1)
        while sign := self._takes(*_BY_RANK[rank]):
            formula = _calculated(_BY_RANK[rank][sign], formula, self._calculation(rank + 1))
            self._compiler.numbers.update(self._compiler.read_in_order[start:])
        return formula

    def _term(self) -> Formula:
        compiler, start = self._compiler, len(self._compiler.read_in_order)
        formula = self._operand()
        reads = compiler.read_in_order[start:]
        while self._takes(":"):
            through = self._word()[1]
            formula = _converted(formula, compiler.conversion(reads[0] if reads else "value", through))
            if through in ON_NUMBERS or through.startswith("round"):
                compiler.numbers.update(reads)
            elif through in ON_DATES:
                compiler.dates.update(reads)
        return formula

    def _operand(self) -> Formula:
        if self._takes("("):
            formula = self._choice()
            if not self._takes(")"):
                raise self._fault()
            return formula
        kind, text = self._word()
        if kind == "constant":
            return lambda facts: text
        self._compiler.read_in_order.append(text)
        return lambda facts: facts.get(text, "")


def _calculated(operation: _Operation, left: Formula, right: Formula) -> Formula:
    def calculated(facts: Facts) -> str:
        one, other = left(facts), right(facts)
        return plain(operation(number(one), number(other))) if one and other else ""

    return calculated


def _converted(formula: Formula, convert: Filter) -> Formula:
    return lambda facts: convert(text) if (text := formula(facts)) else ""
