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
from submit.tables.language.source import Code, Source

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
_PLAIN = frozenset([str])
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
        self.source = Source()
        self.read_in_order: list[str] = []
        """A name is here once for each time that it is read."""
        self.numbers: set[str] = set()
        self.dates: set[str] = set()
        """These two have the names that are calculated with, and those that are read as dates."""

    @property
    def reads(self) -> set[str]:
        return set(self.read_in_order)

    def formula(self, text: str) -> Formula:
        return self.source.of_facts(self.code(text))

    def code(self, text: str) -> Code:
        """That of a formula."""
        pieces = PLACEHOLDER.split(text)
        literals, holes = pieces[::2], [self.expression(hole) for hole in pieces[1::2]]
        if any("{" in literal or "}" in literal for literal in literals):
            raise ValueError(f"the braces in {quote(text)} do not pair")
        if not holes:
            return self.source.name(text)
        if literals == ["", ""]:
            return holes[0]
        pattern = "%s".join(literal.replace("%", "%%") for literal in literals)
        return self.source.call(_joined, self.source.name(pattern), *holes)

    def expression(self, text: str) -> Code:
        """What stands inside braces."""
        return _Parser(self, text).whole()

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

    def whole(self) -> Code:
        code = self._choice()
        if self._tokens:
            raise self._fault()
        return code

    def _choice(self) -> Code:
        choices = [self._calculation(0)]
        while self._takes("|"):
            choices.append(self._calculation(0))
        return f"({' or '.join(choices)})" if choices[1:] else choices[0]

    def _calculation(self, rank: int) -> Code:
        if rank == len(_BY_RANK):
            return self._term()
        source, start = self._compiler.source, len(self._compiler.read_in_order)
        code = self._calculation(rank + 1)
        while sign := self._takes(*_BY_RANK[rank]):
            code = source.call(_calculated, source.name(_BY_RANK[rank][sign]), code, self._calculation(rank + 1))
            self._compiler.numbers.update(self._compiler.read_in_order[start:])
        return code

    def _term(self) -> Code:
        compiler, start = self._compiler, len(self._compiler.read_in_order)
        stages = [self._operand()]
        reads = compiler.read_in_order[start:]
        while self._takes(":"):
            through = self._word()[1]
            stages.append(compiler.source.call(compiler.conversion(reads[0] if reads else "value", through), "text"))
            if through in ON_NUMBERS or through.startswith("round"):
                compiler.numbers.update(reads)
            elif through in ON_DATES:
                compiler.dates.update(reads)
        *earlier, last = stages
        none_is_blank = " and ".join(f"(text := {stage})" for stage in earlier)
        return f"({last} if {none_is_blank} else '')" if earlier else last

    def _operand(self) -> Code:
        if self._takes("("):
            code = self._choice()
            if not self._takes(")"):
                raise self._fault()
            return code
        kind, text = self._word()
        if kind == "constant":
            return self._compiler.source.name(text)
        self._compiler.read_in_order.append(text)
        return f"facts.get({self._compiler.source.name(text)}, '')"


def _calculated(operation: _Operation, one: str, other: str) -> str:
    return plain(operation(number(one), number(other))) if one and other else ""


def _joined(pattern: str, *values: str) -> str:
    if not all(values):
        return ""
    whole = pattern % values
    if _PLAIN.issuperset(map(type, values)):
        return whole
    # A number or a date is spelt as its first digits are.
    leading = next(filter(_HAS_DIGIT, values), values[0])
    return leading.respelt(whole) if isinstance(leading, Written) else whole
