"""One thing that is wrong with a report or a file."""

from dataclasses import dataclass
from typing import Literal

Severity = Literal["error", "warning"]

SCHEMA = "SCHEMA"
"""The code of whatever keeps a report out of a valid document. It cannot be waived."""


@dataclass(frozen=True, slots=True)
class Finding:
    """The message is whole sentences that quote the value and say what to change.

    It names neither the file nor the row, so that findings with one cause can be shown as one.
    """

    code: str
    message: str
    severity: Severity = "error"
    file: str = ""
    row: int | None = None
    uti: str | None = None
    field: str | None = None
    field_name: str | None = None
    value: str | None = None

    @property
    def blocks(self) -> bool:
        return self.severity == "error"
