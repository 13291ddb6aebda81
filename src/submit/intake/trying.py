"""A file that fails keeps its age, so that it undoes nothing when it comes back as a copy or mended."""

import hashlib
import os
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from submit.files.private import make_file, make_folder
from submit.intake.run import Intake, StoppedError, digest_of
from submit.ledger.sources import same_name
from submit.ledger.store import Ledger, LedgerError
from submit.ledger.tries import Try, earlier_tries, forget_tries, note_try
from submit.support.errors import SubmitError

_AT_ONCE = 2**20


@contextmanager
def remembered(ledger: Ledger, intake: Intake, path: Path, inbox: Path) -> Iterator[float | None]:
    """Around its intake. Gives the time at which it was first saved, if it has been tried in vain."""
    found = path.stat()
    saved = min(found.st_mtime, intake.given_at)
    this = Try(path.name, digest_of(path), saved, intake.given_at, found.st_size, str(path.absolute()))
    earlier = earlier_tries(ledger, this)
    first_saved = min((one.saved for one in earlier), default=None)
    for one in [one for one in earlier if one.path == this.path and not _begins_with(path, one)]:
        note_try(ledger, one._replace(path=str(_leave_note(inbox, one)), is_lost=True))
        earlier.remove(one)
    if intake.origin != "file":  # the inbox remembers its own
        yield first_saved
        if earlier:
            forget_tries(ledger, earlier)
        return
    note_try(ledger, this := this._replace(saved=min(saved, first_saved or saved)))
    before = _times_recorded(ledger, path.name)
    try:
        yield first_saved
    except SubmitError as error:
        if not isinstance(error, StoppedError):
            with suppress(LedgerError, OSError):
                note_try(ledger, this._replace(path=""))
        raise
    if _times_recorded(ledger, path.name) > before:
        forget_tries(ledger, [this, *earlier])
    else:  # its errors have refused it whole
        note_try(ledger, this._replace(path=""))


def _begins_with(path: Path, earlier: Try) -> bool:
    """Whether it is that file, perhaps grown."""
    digest, left = hashlib.sha256(), earlier.size
    with path.open("rb") as stream:
        while piece := stream.read(min(left, _AT_ONCE)):
            digest.update(piece)
            left -= len(piece)
    return digest.hexdigest() == earlier.digest


def _leave_note(inbox: Path, lost: Try) -> Path:
    """The alarm lasts until a person moves this away."""
    make_folder(folder := inbox / "failed")
    make_file(note := (folder / f"interrupted-{lost.digest[:8]}.txt").absolute())
    note.write_bytes(os.fsencode(f"{lost.path} was written over before any of it had been recorded.\n"))
    return note


def _times_recorded(ledger: Ledger, name: str) -> int:
    with ledger.reading() as db:
        return len(same_name(db, name))
