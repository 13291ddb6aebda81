"""Notice what a writer adds to a file that has already been taken in and moved to `done/`.

A writer on another host cannot be seen, so a long pause passes for the end, and its handle follows the file.
"""

import hashlib
import os
from datetime import timedelta
from pathlib import Path

from submit.daemon.arrivals import Look, look_at
from submit.daemon.inbox_files import DoneFile, done_files, forget_done, note_done
from submit.daemon.logs import log
from submit.daemon.shift import Shift
from submit.ledger.failures import note_failure

_WATCHED_FOR = timedelta(days=7)
_PIECE = 1 << 20
_REWRITTEN = (
    "It was changed after it had been read, and not just by adding rows, so its last row may have been read in part. "
    "Check what was reported from it."
)


class LateWrites:
    def __init__(self, shift: Shift) -> None:
        self._shift, self._folder = shift, shift.settings.inbox.dir

    def watch(self, path: Path, read_as: Look, aside: Path) -> None:
        """Called before the file is moved `aside`, so that none lies there unwatched."""
        place = os.fsencode(aside.relative_to(self._folder).as_posix())
        file = DoneFile(place, read_as.size, read_as.modified, _beginning(path, read_as.size)[0], self._shift.clock())
        with self._shift.ledger.noting() as db:
            note_done(db, file)

    def to_follow_up(self) -> list[DoneFile]:
        """Those that have changed or gone, or have been watched for long enough."""
        with self._shift.ledger.reading() as db:
            watched = done_files(db)
        oldest = self._shift.clock() - _WATCHED_FOR
        return [file for file in watched if file.taken_at < oldest or not self._is_as_read(file)]

    def any_has_changed(self) -> bool:
        return any(self._has_changed(file) for file in self.to_follow_up())

    def follow_up(self) -> None:
        """A file with more rows goes back to the inbox. Any other change is an alarm."""
        over = []
        for file in self.to_follow_up():
            path = self._path(file)
            if self._has_changed(file):
                digest, last_byte = _beginning(path, file.size)
                grown = path.stat().st_size > file.size
                if digest != file.digest or (grown and last_byte != b"\n"):
                    self._raise_alarm(path)
                elif grown:
                    if os.path.lexists(self._folder / path.name):
                        continue  # until that one has been taken
                    path.rename(self._folder / path.name)
                    log.warning("file_grew", file=path.name)
            over.append(file)
        if over:
            with self._shift.ledger.noting() as db:
                forget_done(db, over)

    def _raise_alarm(self, path: Path) -> None:
        with self._shift.ledger.noting() as db:
            note_failure(db, "inbox", path.relative_to(self._folder).as_posix(), _REWRITTEN, self._shift.clock())

    def _path(self, file: DoneFile) -> Path:
        return self._folder / os.fsdecode(file.path)

    def _has_changed(self, file: DoneFile) -> bool:
        return self._path(file).is_file() and not self._is_as_read(file)

    def _is_as_read(self, file: DoneFile) -> bool:
        look = look_at(self._path(file))
        return look is not None and (look.size, look.modified) == (file.size, file.modified)


def _beginning(path: Path, size: int) -> tuple[str, bytes]:
    """The digest of the file's first `size` bytes, and the last of them."""
    digest, last = hashlib.sha256(), b""
    with path.open("rb") as stream:
        while piece := stream.read(min(_PIECE, size - stream.tell())):
            digest.update(piece)
            last = piece[-1:]
    return digest.hexdigest(), last
