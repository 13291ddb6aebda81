"""A report: a flat, typed record keyed by the regulation's field numbers."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date, datetime
from typing import Any

from submit.catalogue import Message
from submit.model.finding import Finding, Severity
from submit.model.values import parse_cell, render_cell

_REPEATS_QUOTED = 50


@dataclass(slots=True)
class Report:
    """A blank field is absent from `values`.

    A value is a str, Decimal, bool, date, or a datetime or time in UTC, as its field's type says. A
    repeated field holds a tuple with None in its empty slots, and none at its end. Each slot of a
    nested field holds a tuple in turn.
    """

    message: Message
    values: dict[str, Any]
    file: str = ""
    row: int | None = None
    unread: dict[str, str] = field(default_factory=dict)
    """Cells that could not be given a type, as they were typed, so that a repair can show them."""
    dropped: dict[str, str] | None = field(default=None, kw_only=True)
    """A stored report's cells in fields that only an earlier edition has. They are shown, and never sent."""

    @classmethod
    def from_cells(cls, message: Message, cells: Mapping[str, str], file: str = "", row: int | None = None) -> Report:
        """From canonical text by field key: the inverse of `cells`."""
        report = cls(message, {}, file, row)
        fields, values = message.fields, report.values
        for key, text in cells.items():
            if text:
                try:
                    value = parse_cell(fields[key], text)
                except ValueError:
                    report.unread[key] = text
                else:
                    if value is not None:
                        values[key] = value
        return report

    def cells(self) -> dict[str, str]:
        return {key: render_cell(value) for key, value in self.values.items()} | self.unread

    def get(self, key: str | None, position: int | None = None) -> Any:
        """A field's value. With a position, that slot of it, if the field repeats."""
        value = self.values.get(key or "")
        if position is None or type(value) is not tuple:
            return value
        return value[position] if position < len(value) else None

    def changed(self, changes: Mapping[str, Any]) -> Report:
        """A copy with these values set. None blanks a field."""
        values = {key: value for key, value in (self.values | dict(changes)).items() if value is not None}
        unread = {key: text for key, text in self.unread.items() if key not in changes}
        return Report(self.message, values, self.file, self.row, unread)

    def changed_at(self, key: str, position: int | None, value: Any) -> Report:
        """A copy with one slot of a repeated field set, or with no position the whole field."""
        if position is None:
            return self.changed({key: value})
        slots = list(self.values.get(key, ()))
        slots += [None] * (position + 1 - len(slots))
        slots[position] = value
        while slots and slots[-1] is None:
            slots.pop()
        return self.changed({key: tuple(slots) or None})

    def is_person_by_its_flag(self, code: str) -> bool:
        """Whether this is EMIR's counterparty 2, and 1.8 says that it has a client code."""
        return self.values.get("1.8") is False and self.values.get("1.9") == code

    @property
    def action(self) -> str | None:
        return self.values.get(self.message.roles.action)

    @property
    def uti(self) -> str | None:
        return self.values.get(self.message.roles.uti or "")

    @property
    def timestamp(self) -> datetime | None:
        return self.values.get(self.message.roles.timestamp)

    @property
    def event_date(self) -> date | None:
        return self.values.get(self.message.roles.event_date)

    def kind(self, key: str, position: int | None = None) -> str | None:
        """How a price or spread is expressed: `money`, `percent`, `basis-points` or `yield`.

        Its `.kind` column says so; failing that a currency makes it money; failing that the field's
        default holds, and a spread has none.
        """
        stated: str | None = self.get(f"{key}.kind", position)
        if stated:
            return stated
        priced = self.message.fields[key]
        for currency in priced.currencies:
            if self.get(currency, position):
                return "money"
        return priced.default_kind

    def finding(self, code: str, key: str | None, message: str, severity: Severity = "error") -> Finding:
        """A finding on one of this report's fields, or with no key on the report as a whole."""
        name = self.message.fields[key].name if key and key in self.message.fields else None
        value = self.values.get(key or "")
        if type(value) is tuple and len(value) > _REPEATS_QUOTED:  # each of thousands may have a finding
            value = (*value[:_REPEATS_QUOTED], "…")
        text = self.unread.get(key or "") if value is None else render_cell(value)
        return Finding(code, message, severity, self.file, self.row, self.uti, key, name, text)
