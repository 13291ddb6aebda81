"""A file that fails keeps its age, so that it undoes nothing when it comes back as a copy or mended."""

from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from submit.intake.run import Intake, StoppedError, digest_of
from submit.ledger.sources import same_name
from submit.ledger.store import Ledger, LedgerError
from submit.ledger.tries import Try, earlier_tries, forget_tries, note_try
from submit.support.errors import SubmitError


@contextmanager
def remembered(ledger: Ledger, intake: Intake, path: Path) -> Iterator[float | None]:
    """Around its intake. Gives the time at which it was first saved, if it has been tried in vain."""
    saved = min(path.stat().st_mtime, intake.given_at)
    this = Try(path.name, digest_of(path), saved, intake.given_at, str(path.absolute()))
    earlier = earlier_tries(ledger, this)
    first_saved = min((one.saved for one in earlier), default=None)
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


def _times_recorded(ledger: Ledger, name: str) -> int:
    with ledger.reading() as db:
        return len(same_name(db, name))
