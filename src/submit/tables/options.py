"""What the user has said about how to read tables: on the command line, in a mapping, in the configuration."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field
from fnmatch import fnmatchcase
from pathlib import Path
from typing import TYPE_CHECKING

from submit.support.errors import SubmitError
from submit.support.wording import quote
from submit.tables.formats.conventions import MARKS, ORDERS, Conventions, check_encoding, find_zone
from submit.tables.language.formulas import PLACEHOLDER
from submit.tables.mapping import Mapping
from submit.tables.mapping_file import load_mapping

if TYPE_CHECKING:
    from submit.catalogue import Message
    from submit.config import Settings
    from submit.tables.skimming import Names


@dataclass(frozen=True)
class TableOptions:
    stated: Conventions = field(default_factory=Conventions)
    """For this run. It goes before a mapping's."""
    configured: Conventions = field(default_factory=Conventions)
    """For the firm. It goes after a mapping's."""
    mappings: tuple[tuple[str, Path], ...] = ()
    """Patterns of file names, each with its mapping file. The first that matches holds."""
    folders: tuple[Path, ...] = ()
    """Where else the companions of an export may be."""
    on_names: Callable[[Names], object] | None = None
    """Hears of all the rows of a table of fields, when that is opened."""
    on_message: Callable[[Message], object] | None = None
    """Hears what such a table holds, before its rows are surveyed."""

    @classmethod
    def of(
        cls,
        settings: Settings | None,
        *,
        mapping: Path | None = None,
        sheet: str | None = None,
        timezone: str | None = None,
        date_order: str | None = None,
        decimal_mark: str | None = None,
        encoding: str | None = None,
    ) -> TableOptions:
        if timezone:
            find_zone(timezone)
        if date_order and date_order.lower() not in ORDERS:
            raise SubmitError(f"--date-order is dmy or mdy, not {quote(date_order)}.")
        if decimal_mark and decimal_mark.lower() not in MARKS:
            raise SubmitError(f"--decimal-mark is point or comma, not {quote(decimal_mark)}.")
        stated = Conventions(
            decimal_mark and MARKS[decimal_mark.lower()],
            date_order and date_order.lower(),
            timezone,
            encoding and check_encoding(encoding),
            sheet,
        )
        mappings = (("*", mapping),) if mapping else ()
        if settings is None:
            return cls(stated, mappings=mappings)
        tables = settings.tables
        configured = Conventions(tables.decimal_mark, tables.date_order, tables.timezone, tables.encoding)
        return cls(stated, configured, (*mappings, *settings.inbox.mappings.items()))

    @property
    def conventions(self) -> Conventions:
        """For a table that has no mapping, such as a clearing export."""
        return self.stated.over(self.configured)

    def mapping_for(self, name: str) -> Mapping:
        """By the file's name, with or without .gz. A file in a zip goes by its own name or the zip's."""
        *folders, own = Path(name.lower()).parts or ("",)
        names = [own, own.removesuffix(".gz"), *(folder for folder in folders[-1:] if folder.endswith(".zip"))]
        for pattern, path in self.mappings:
            if any(fnmatchcase(one, pattern.lower()) for one in names):
                return load_mapping(path, self.conventions.encoding)
        return Mapping()

    def is_companion(self, name: str) -> bool:
        """Whether a mapping reads a file of this name beside its own, on some day."""
        return bool(self.readers_of(name))

    def readers_of(self, name: str) -> list[tuple[Mapping, str]]:
        """Each mapping that does, with the name as it gives it."""
        mappings = (load_mapping(path, self.conventions.encoding) for _, path in self.mappings)
        named = ((mapping, one) for mapping in mappings for file in mapping.files.values() for one in file.names)
        own = Path(name).name.lower().removesuffix(".gz")
        return [pair for pair in named if fnmatchcase(own, Path(PLACEHOLDER.sub("*", pair[1])).name.lower())]
