"""What a mapping gives: a row for each deal or report, and the account of the rows that were read."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, field, fields
from operator import attrgetter
from typing import Any

from submit.catalogue import Message
from submit.model.finding import Finding, Severity
from submit.support.wording import count, quote
from submit.tables.cells import Style
from submit.tables.exports.cells import ValueReader
from submit.tables.formats.cells import CellError
from submit.tables.headers import match_header


@dataclass(slots=True)
class MappedRow:
    values: dict[str, str]
    """Canonical text by deal column or field. What is blank, or could not be read, is absent."""
    file: str
    row: int
    columns: Mapping[str, str]
    """The user's own column for each value. It adds the file and row where they are not this row's."""
    findings: list[Finding] = field(default_factory=list)
    lines: dict[str, list["MappedRow"]] = field(default_factory=dict)
    as_typed: dict[str, str] = field(default_factory=dict)
    """Cells that are not done with: a deal's under a field's number, and a report's that need a second look."""
    unread: dict[str, str] = field(default_factory=dict)
    answers: dict[str, str] = field(default_factory=dict)
    notes: dict[str, str] = field(default_factory=dict)
    """Its cells under the headers that start with #."""

    def __reduce__(self) -> tuple[type["MappedRow"], tuple[Any, ...]]:
        """Several times quicker than what a class with slots is given."""
        return MappedRow, _parts_of(self)

    @property
    def failed(self) -> bool:
        return bool(self.findings) and any(finding.blocks for finding in self.findings)

    def finding(self, code: str, name: str | None, message: str, severity: Severity = "error") -> Finding:
        column = self.columns.get(name or "")
        told = f"{message} See the column {quote(column, 200)}." if column else message
        return Finding(
            code, told, severity, self.file, self.row, self.values.get("uti"), name, None, self.values.get(name or "")
        )

    def overrides(self, *messages: Message) -> tuple[dict[str, str], list[Finding]]:
        """A deal's columns that are headed by a field's number. Which field that is, only its product tells."""
        values, findings = {}, []
        for name, text in self.as_typed.items():
            message = next((one for one in messages if match_header(one, name).keys), messages[0])
            match = match_header(message, name)
            try:
                if len(match.keys) != 1 or match.name:
                    raise CellError("TABLE-FORMULA", f"{quote(name)} is not a field of {message.name}. Correct it.")
                if value := ValueReader(message.fields[match.keys[0]], Style()).read(text, []):
                    values[match.keys[0]] = value
            except CellError as error:
                findings.append(self.finding(error.code, name, error.message))
        return values, findings


_parts_of = attrgetter(*(one.name for one in fields(MappedRow)))


@dataclass
class FileAccount:
    used: int = 0
    in_error: int = 0
    left_out: Counter[str] = field(default_factory=Counter)
    """By the name of the rule."""

    @property
    def rows(self) -> int:
        return self.used + self.in_error + self.left_out.total()


class Account(dict[str, FileAccount]):
    """By file. Titles, headers and totals are not rows."""

    def __missing__(self, file: str) -> FileAccount:
        return self.setdefault(file, FileAccount())

    def enter(self, file: str, failed: bool) -> None:
        self[file].in_error += failed
        self[file].used += not failed

    def refuse(self, file: str) -> None:
        """A row that the mapping could use has failed at a later stage."""
        self[file].used -= 1
        self[file].in_error += 1

    def lines(self) -> list[str]:
        return [_sentence(file, one) for file, one in self.items()]


def _sentence(file: str, account: FileAccount) -> str:
    parts = [f"{account.used:,} used", *(f"{rows:,} left out ({rule})" for rule, rows in account.left_out.items())]
    if account.in_error:
        parts.append(f"{account.in_error:,} in error")
    return f"{file}: {count(account.rows, 'row')}, {', '.join(parts)}."
