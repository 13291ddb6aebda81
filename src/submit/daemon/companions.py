"""Files that a mapping reads beside an export, and the exports that wait for them.

Companions move to `companions/` once they are complete, so no export reads half of one. An export that lacks one waits
in `waiting/`, out of the way of other files. After an hour its deals go without it, and it lies in `incomplete/` until
the rest comes. If one day's companion is replaced, the snapshot that read it is taken again.
"""

import os
from collections.abc import Iterable
from datetime import UTC, datetime, timedelta
from pathlib import Path

from submit.config import Settings
from submit.files.private import make_folder
from submit.support.errors import SubmitError
from submit.tables.options import TableOptions

LONGEST_WAIT = timedelta(hours=1)
_STAMP = "%Y%m%dT%H%M%SZ"


class Companions:
    def __init__(self, settings: Settings) -> None:
        self._inbox, self._tables = settings.inbox.dir, TableOptions.of(settings)
        self.folder = self._inbox / "companions"
        self._readers = self.folder / ".readers"

    def is_one(self, path: Path) -> bool:
        try:
            return self._tables.is_companion(path.name)
        except SubmitError:  # a broken mapping is told of by the files that it is for
            return False

    def is_of_one_day(self, path: Path) -> bool:
        """Under any other name, a mended one cannot be told from the next day's."""
        return any("{" in name for _, name in self._tables.readers_of(path.name))

    def is_for_snapshots(self, path: Path) -> bool:
        return all(mapping.snapshot for mapping, _ in self._tables.readers_of(path.name))

    def note_reader(self, export: Path, read: Iterable[Path]) -> None:
        """`export` is where it will lie."""
        for path in read:
            if path.parent == self.folder and self.is_of_one_day(path):
                make_folder(self._readers)
                (self._readers / path.name).write_bytes(bytes(export.relative_to(self._inbox)))

    def reader_of(self, path: Path) -> Path | None:
        """Where the last snapshot that read it was put."""
        note = self._readers / path.name
        return self._inbox / os.fsdecode(note.read_bytes()) if note.exists() else None

    def used_up(self, export: Path) -> list[Path]:
        """Those that give one day's rows under a name with no day in it. The next export must not read them."""
        files = self._tables.mapping_for(export.name).files.values()
        names = [Path(name).name.lower() for one in files if not one.key for name in one.names if "{" not in name]
        return [path for path in sorted(self.folder.glob("*")) if any(map(Path(path.name.lower()).match, names))]

    def parked(self, place: str) -> list[Path]:
        """The exports in `waiting` or `incomplete`, oldest first."""
        found = [path for path in self._inbox.glob(f"{place}/*/*") if _came(path)]
        return sorted(found, key=lambda path: (_came(path), path.lstat().st_mtime_ns, path.name))

    def has_waited(self, path: Path, now: datetime) -> bool:
        return abs(now - (_came(path) or now)) >= LONGEST_WAIT

    def is_behind_another(self, path: Path) -> bool:
        """A feed's snapshots keep their order."""
        feed = self._tables.mapping_for(path.name).snapshot
        ahead = self.parked("waiting")
        ahead = ahead[: ahead.index(path)] if path in ahead else ahead
        return bool(feed) and any(self._tables.mapping_for(one.name).snapshot == feed for one in ahead)

    def place_for(self, path: Path, place: str, now: datetime) -> Path:
        """Its folder's name says since when it has been there."""
        while (free := self._inbox / place / now.strftime(_STAMP) / path.name).exists():
            now += timedelta(seconds=1)
        make_folder(free.parent)
        return free


def _came(path: Path) -> datetime | None:
    try:
        return datetime.strptime(path.parent.name, _STAMP).replace(tzinfo=UTC)
    except ValueError:
        return None
