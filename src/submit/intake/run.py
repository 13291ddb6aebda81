"""Take one file, or a program's reports, into the ledger: all of its rows, or after any failure none of them."""

import functools
import hashlib
import time
from collections.abc import Callable, Generator, Sequence
from contextlib import closing
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

import sqlalchemy as sa
from more_itertools import peekable

from submit.checking.pipeline import Batch, Checks, check_sources
from submit.checking.sources import InMemory, PastDeals, Source, shares_rows
from submit.config import Settings
from submit.intake.date_order import put_in_date_order
from submit.intake.following import follow_register
from submit.intake.new_rows import NewRows, Recorded
from submit.intake.passing import newer_than, note_repeated, place_in_time
from submit.intake.provenance import Provenance
from submit.intake.rechecking import Terms
from submit.intake.row import Row
from submit.intake.stamping import FirstStamp
from submit.intake.tally import Tally
from submit.ledger import sources
from submit.ledger.bookings import book
from submit.ledger.bulk import chunks, storable
from submit.ledger.deals import (
    DEAL_NOTE,
    failed_newts,
    name_trades,
    open_on_both_sides,
    opened_on,
    reported_terms,
    retired_utis,
    terminated_on,
)
from submit.ledger.entries import entry_of
from submit.ledger.faulty_rows import has_held_rows
from submit.model.finding import Finding
from submit.support.errors import SubmitError, UnreadableFileError
from submit.support.steps import Stop, never
from submit.tables.formats.conventions import Conventions
from submit.tables.skimming import Names

_BATCHES_AT_ONCE = 4
"""Recording runs some thirty statements, however few the rows."""


class StoppedError(SubmitError):
    """Asked to stop in the middle of a file, none of which is recorded."""


class ReadAhead(NamedTuple):
    """A source whose reading began before the transaction."""

    digest: str
    """As it was then."""
    batches: Callable[[], Generator[Batch, None, None]]
    """From the first one, each time."""


@dataclass(frozen=True)
class Intake:
    source: Source
    checks: Checks
    terms: Terms = field(default_factory=Terms)
    origin: sources.Origin = "file"
    """From a person, rejected rows are tried again although nothing about them has changed."""
    again: bool = False
    jobs: int | None = None
    on_findings: Callable[[Sequence[Finding]], object] = lambda findings: None
    on_rows: Callable[[int], object] = lambda rows: None
    on_recorded: Callable[[Sequence[Row]], object] = lambda rows: None
    """Called in the transaction, once for every row. A later row may still hold one as a line of the same report."""
    stop: Stop = never
    read_ahead: ReadAhead | None = None
    given_at: float = field(default_factory=time.time)
    """By the clock that files' times go by."""
    first_saved: float | None = None
    """Of an earlier file of its name that was refused or interrupted, and of which it may be a copy or a mend."""


def record(db: sa.Connection, settings: Settings, intake: Intake) -> Tally:
    """In the caller's transaction, which must not commit after UnreadableFileError, ConfigError or StoppedError."""
    source, checks, ahead = intake.source, intake.checks, intake.read_ahead
    digest, reading = ahead.digest if ahead else digest_of(source), _reading(source, checks)
    same_bytes, sent_as = sources.same_bytes(db, digest, reading), sources.sent_as(db, digest)
    if same_bytes and shares_rows(source, checks.tables):
        same_bytes = []  # a row gave several reports, so its number does not say which of them it became
    same_name = sources.same_name(db, source.name)
    follow_register(db, checks.parties, checks.now.date())
    place = place_in_time(db, settings.inbox.dir, source, intake.origin, intake.given_at, intake.first_saved)
    newer, options = newer_than(db, source.name, intake.origin, place, checks.now), intake.terms.stored() | place
    source_id = sources.add_source(db, source.name, digest, reading, intake.origin, checks.now, options)
    file = Provenance(
        source_id,
        source.name,
        functools.cache(functools.partial(_member, source)),
        functools.partial(_conventions, checks),
        again=intake.again,
        unattended=intake.origin == "inbox",
        read_to_order=bool(checks.tables.stated.decimal_mark or checks.tables.stated.date_order),
        same_bytes=same_bytes,
        same_name=same_name,
        newer=newer,
        sent_as=sent_as,
    )
    new_rows = NewRows(db, settings, checks, intake.terms, file)
    tally = new_rows.tally

    def tell(recorded: Recorded, on_file: Sequence[Finding] = ()) -> None:
        put_in_date_order(db, recorded.rows)
        tally.file_errors += sum(finding.blocks for finding in on_file)
        intake.on_findings([*on_file, *recorded.findings])
        name_trades(db, {row.trade.id: name for row in recorded.rows if (name := row.checked.notes.get(DEAL_NOTE))})
        intake.on_recorded(recorded.rows)

    past = PastDeals(
        functools.partial(retired_utis, db),
        functools.partial(reported_terms, db),
        functools.partial(book, db),
        functools.partial(reported_terms, db, with_tries=True),
        functools.partial(opened_on, db),
        functools.partial(has_held_rows, db),
        functools.partial(terminated_on, db),
        functools.partial(failed_newts, db),
        functools.partial(open_on_both_sides, db),
        holds=True,
    )
    with closing(new_rows), closing(ahead.batches() if ahead else checked_batches(intake, past)) as batches:
        following = peekable(batches)
        for group in chunks(following, _BATCHES_AT_ONCE):
            checked = [one for batch in group for one in batch.reports]
            tell(new_rows.take(checked, last=not following), [one for batch in group for one in batch.findings])
            intake.on_rows(len(checked))
        for recorded in new_rows.finish():
            tell(recorded)
        if isinstance(source, Path) and (dropped := new_rows.dropped()):
            intake.on_findings(dropped)
    if isinstance(source, Path) and digest_of(source) != digest:
        raise UnreadableFileError(f"{source} changed while it was being read. Give it again once it is complete.")
    note_repeated(db, source_id, new_rows.repeated)
    sources.count_rows(db, source_id, tally.counted_rows, tally.counted_duplicates)
    if file.unattended and tally.counted_rows:
        tally.seen_before = False  # known bytes that bring something new are logged like any other file
    return tally


def checked_batches(
    intake: Intake, past: PastDeals | None = None, on_names: Callable[[Names], object] | None = None
) -> Generator[Batch, None, None]:
    """Closing this stops the workers."""
    checks = intake.checks
    stamp = FirstStamp(checks)
    for batch in check_sources(
        [intake.source], checks, intake.jobs, stamp=stamp, pack=entry_of, past_deals=past, on_names=on_names
    ):
        stop_if_asked(intake)
        yield batch


def stop_if_asked(intake: Intake) -> None:
    if intake.stop():
        raise StoppedError(f"Stopped while taking in {intake.source}. None of it is recorded.")


def _member(source: Source, file: str) -> str | None:
    for outer in (f"{source}/", f"{source.name}/"):
        if file.startswith(outer):
            return storable(file.removeprefix(outer))
    is_another = isinstance(source, InMemory) and file not in ("", source.name) and Path(file).name != source.name
    return storable(sources.ELSEWHERE + file) if is_another else None


def digest_of(source: Source) -> str:
    if isinstance(source, InMemory):
        # That of a list's repr, which ledgers have stored. It is fed in pieces, since there may be a million.
        digest = hashlib.sha256(b"[")
        for number, (message, _, place, mark) in enumerate(source.traces()):
            row = message, place, mark.hex()
            digest.update(f"{', ' if number else ''}{row!r}".encode())
        digest.update(b"]")
        return digest.hexdigest()
    try:
        if source.exists() and not source.is_file():
            raise UnreadableFileError(
                f"{source} is not an ordinary file. Name one table or XML file, or a zip of them."
            )
        with source.open("rb") as stream:
            return hashlib.file_digest(stream, "sha256").hexdigest()
    except OSError as error:
        raise UnreadableFileError(f"{source} cannot be read: {error.strerror}.") from None


def _reading(source: Source, checks: Checks) -> str:
    """One workbook may feed several messages, from its sheets or through several mappings."""
    mapping = checks.tables.mapping_for(source.name)
    sheet = checks.tables.stated.over(mapping.conventions).sheet
    return f"{storable(sheet) or ''}|{storable(Path(mapping.name).name)}"


def _conventions(checks: Checks, name: str) -> Conventions:
    tables = checks.tables
    return tables.stated.over(tables.mapping_for(name).conventions).over(tables.configured)
