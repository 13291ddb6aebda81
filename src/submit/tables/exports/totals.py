"""Check a file against what it says of itself: its control totals and its day."""

import functools
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal

from submit.support.wording import count, listing, quote
from submit.tables.exports.errors import ControlTotalError
from submit.tables.exports.file import ExportFile
from submit.tables.formats.cells import NumberedRow
from submit.tables.language.filters import EXACT, RowError, number, plain
from submit.tables.language.formulas import Facts
from submit.tables.mapping import Total
from submit.tables.total_rows import in_one_line, looks_like_a_total

_AGAIN = "It may be cut off or edited. Export it again."


@dataclass
class _Running:
    after: int | None = None
    """The row of the total before these, if there is one."""
    rows: int = 0
    sums: dict[str, Decimal] = field(default_factory=dict)

    @property
    def _since(self) -> str:
        return f" since the total in row {self.after}" if self.after else ""

    def add(self, amounts: dict[str, Decimal]) -> None:
        self.rows += 1
        for name, amount in amounts.items():
            self.sums[name] = EXACT.add(self.sums.get(name, Decimal(0)), amount)

    def fault(self, rows: Decimal | None, sums: dict[str, Decimal], by: str = "the total") -> str | None:
        if rows is not None and rows != self.rows:
            there = f"there {'is' if self.rows == 1 else 'are'} {self.rows}{self._since}"
            return f"{by} says {plain(rows)} {'row' if rows == 1 else 'rows'}, and {there}."
        for name, stated in sums.items():
            found = self.sums.get(name, Decimal(0))
            # A total is rounded to the decimals that it shows, and a workbook's to 15 digits.
            slack = max(Decimal(5).scaleb(int(stated.as_tuple().exponent) - 1), abs(stated).scaleb(-13))
            if abs(found - stated) > slack:
                its = f"its {count(self.rows, 'row')}{self._since} {'adds' if self.rows == 1 else 'add'}"
                return f"the total of {quote(name)} is {stated:f}, and {its} up to {found:f}."
        return None


def _count(text: str) -> Decimal:
    """A count has no decimals, so a sign in it parts thousands."""
    digits = "".join(filter(str.isdigit, text))
    return Decimal(digits) if digits and text[-4:-3] in (".", ",") else number(text)


def check_totals(file: ExportFile) -> bool:
    """Whether the file has vouched for its rows by a count or a sum. Rows that a rule leaves out count too.

    A total covers the rows since the last one, or all above it.
    """
    total, formulas = file.mapping.total, file.formulas
    in_title = file.facts.get("rows")
    if total is None and in_title is None:
        return False
    summed = total.sums if total else ()
    load = file.loader(file.places({*summed, *(formulas.of_totals - formulas.captured)}))
    whole, part, row = _Running(), _Running(), None
    last: NumberedRow | None = None
    others = file.other_lines
    fail = functools.partial(_failure, file)
    try:
        for row, cells in file.grid.rows():
            if row not in others:
                facts = load(cells) if summed else {}
                amounts = {name: _figure(name, facts[name]) for name in summed if facts.get(name)}
                whole.add(amounts)
                part.add(amounts)
                last = row, cells
            elif others[row] is None:
                holes = {name: file.loose(text, "the total") for name, text in (file.total_in(cells) or {}).items()}
                stated = _stated(file, (load(cells) if formulas.is_total else {}) | holes)
                if (fault := part.fault(*stated)) and whole.fault(*stated):
                    raise fail(f"{fault} {_AGAIN}", row)
                part = _Running(row)
        row = None
        if in_title and (fault := whole.fault(_count(in_title), {}, "its name or title")):
            raise fail(f"{fault} {_AGAIN}", None)
    except RowError as error:
        raise fail(f"the control total cannot be checked. {error}", row) from None
    if total and (part.rows or not part.after):
        raise fail(_without_its_total(file, total, part, last), None)
    return bool(in_title or summed or formulas.total_rows)


def _without_its_total(file: ExportFile, total: Total, rest: _Running, last: NumberedRow | None) -> str:
    if total.line:
        wanted = f"like {quote(total.line)}"
    else:
        words = {name: [given] if isinstance(given, str | int) else given for name, given in total.when.items()}
        tests = (f"{name} is {listing(quote(str(word)) for word in words[name])}" for name in words)
        wanted = f"a row in which {listing(tests, 'and')}"
    lacks = f"it has no total, {wanted}, after its last row."
    if last is None:
        return f"{lacks} {_AGAIN}"
    number, cells = last
    if looks_like_a_total(cells, len(file.headers)):
        mend = f"If that is its total, make [total] in {file.mapping.name} fit it."
        return f"{lacks} Row {number} is {quote(in_one_line(cells))}. {mend}"
    if rest.after:
        follow = f"{count(rest.rows, 'row follows', 'rows follow')} the total in row {rest.after}."
        mend = f"If they are no deals, leave them out with [leave_out] in {file.mapping.name}."
        return f"{lacks} {follow} {mend} Otherwise export it again."
    return f"{lacks} It ends at row {number}. {_AGAIN}"


def _figure(column: str, text: str) -> Decimal:
    try:
        return number(text)
    except RowError as error:
        raise RowError(f"{error} See the column {quote(column)}.") from None


def _stated(file: ExportFile, facts: Facts) -> tuple[Decimal | None, dict[str, Decimal]]:
    total, rows = file.mapping.total, file.formulas.total_rows
    texts = {name: facts.get(name, "") for name in (total.sums if total else ())}
    lacking = [f"sum of {quote(name)}" for name, text in texts.items() if not text]
    if lacking := lacking + ["number of rows"] * bool(rows and not rows(facts)):
        is_a_total = f"This row is a total by [total] in {file.mapping.name}"
        raise RowError(f"{is_a_total}, and has no {listing(lacking)}. {_AGAIN}")
    return _count(rows(facts)) if rows else None, {name: _figure(name, text) for name, text in texts.items()}


def _failure(file: ExportFile, text: str, row: int | None) -> ControlTotalError:
    return ControlTotalError(str(file.refusal(text, row)))


def find_day(file: ExportFile) -> date | None:
    """From its name, a title or a column, which must all agree."""
    day = date.fromisoformat(file.facts["day"]) if "day" in file.facts else None
    formula = file.formulas.day
    if formula is None:
        return day
    names = file.formulas.of_day - file.facts.keys()
    load, seen = file.loader(file.places(names)), {""}
    for row, cells in file.rows() if names else [(0, [])]:
        try:
            text = formula(load(cells)) if not names or len(cells) in file.widths else ""
        except RowError as error:
            raise file.refusal(f"the day cannot be worked out. {error}", row) from None
        if text not in seen:
            seen.add(text)
            if (found := file.day_of(text, row)) != (day := day or found):
                raise file.refusal(f"this row is of {found}, and the rest of {day}. Export one day to a file.", row)
    return day
