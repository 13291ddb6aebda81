"""The register that the configuration names. It is read again whenever its file changes."""

from __future__ import annotations

import functools
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING

from submit.model.parties import Register
from submit.support.errors import ConfigError, UnreadableFileError

if TYPE_CHECKING:
    from submit.config import Settings


@dataclass(frozen=True, slots=True)
class RegisterFile:
    """Small enough to pass to every worker with every batch."""

    path: Path
    firm: str
    date_order: str | None = None
    encoding: str | None = None

    @classmethod
    def of(cls, settings: Settings | None) -> RegisterFile | None:
        if settings is None or settings.parties.file is None:
            return None
        return cls(settings.parties.file, settings.firm.lei, settings.tables.date_order, settings.tables.encoding)

    def read(self) -> Register:
        """Raises ConfigError: to go on without a register would be to report without mandates."""
        try:
            status = self.path.stat()
            return _read(self, status.st_ino, status.st_ctime_ns, status.st_mtime_ns, status.st_size)
        except OSError as error:
            raise ConfigError(f"The register of parties, {self.path}, cannot be read: {error.strerror}.") from None
        except UnreadableFileError as error:
            raise ConfigError(f"The register of parties cannot be read. {error}") from None


@functools.lru_cache(maxsize=4)
def _read(file: RegisterFile, *_edition: int) -> Register:
    from submit.parties.reading import read_parties  # it brings in every format of table
    from submit.tables.formats.conventions import Conventions

    return read_parties(file.path, Conventions(date_order=file.date_order, encoding=file.encoding))


def register_of(settings: Settings | None) -> Register | None:
    file = RegisterFile.of(settings)
    return file.read() if file else None
