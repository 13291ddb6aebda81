"""What a snapshot that has been taken has failed to give. Its night is then an alarm."""

from collections.abc import Sequence
from datetime import date
from pathlib import Path

from submit.feeds.absences import Absences
from submit.feeds.nights import Night
from submit.feeds.tonight import Tonight
from submit.feeds.unvalued import has_unseen_duties, sfts_not_updated, unvalued
from submit.model.finding import Finding
from submit.support.wording import count, listing

_A_BOOK = 5
"""Deals. Fewer may well keep their values for a day."""


def judged_night(tonight: Tonight, absences: Absences, contradicted: Sequence[str], *, is_confirmed: bool) -> Night:
    """Tells of each shortfall, and counts it as an error. `contradicted` are deals."""
    export, tally, tell = tonight.snapshot.export, tonight.run.outcome.tally, tonight.intake.on_findings
    night = _after_its_errors(tonight)
    if contradicted:
        told = f"{count(len(contradicted), 'deal')}, such as {contradicted[0]}"
        night = _partial(night, f"{night.file} contradicts what was reported of {told}.")
        tally.file_errors += len(contradicted)
    if not export.missing and (note := _lacking(tonight, absences)):
        tell([Finding("SNAPSHOT-UNVALUED", note, "error", export.name)])
        tally.file_errors += 1
        return _partial(night, note)
    if not (night.note or is_confirmed) and (copied := _copied_day(tonight)):
        note = f"{night.file} has the very deals and values of {copied}, and may be that export under a new date."
        tell([Finding("SNAPSHOT-STALE", note, "warning", export.name)])
        return _partial(night, note)
    return night


def _partial(night: Night, note: str) -> Night:
    return night._replace(state="partial", whole=False, note=" ".join(filter(None, (night.note, note))))


def _after_its_errors(tonight: Tonight) -> Night:
    run, export, tally = tonight.run, tonight.snapshot.export, tonight.run.outcome.tally
    faults = [one for one in export.findings if one.blocks]
    tally.file_errors += run.faults + len(faults)
    night = tonight.night()._replace(whole=not (tally.held or tally.file_errors or export.missing))
    if export.missing:
        return _partial(night, f"{night.file} was taken without {listing(export.missing, 'and')}, which has not come.")
    if lasting := run.owed.errors_of(tonight.day):
        return _partial(night, lasting)
    if not (fault := run.first_fault or next(iter(faults), None)):
        return night
    place = f"{Path(fault.file).name}, row {fault.row}" if fault.row else Path(fault.file).name
    errors = count(run.faults + len(faults), "error")
    note = f"{night.file} has {errors}, for which nothing was reported. {place}: {fault.message}"
    is_lasting = tonight.next_day or tonight.staged.has_failed_balances
    if is_lasting or has_unseen_duties(run.db, tonight.feed.name, tonight.day):
        return _partial(night, note)
    return night._replace(note=note)


def _lacking(tonight: Tonight, absences: Absences) -> str:
    """In sentences, what it should have given."""
    file, lack = tonight.file, ", and ".join(_not_updated(tonight, absences))
    notes = [f"{file} gives {lack}. A later day's does not make up for it."] if lack else []
    if names := absences.left_out:
        notes.append(f"{file} lacks {count(len(names), 'open SFT')}, such as {min(names)}, whose collateral is owed.")
    if absences.lacks_balances:
        notes.append(
            f"{file} came without the further file {listing(tonight.snapshot.export.absent, 'and')}, and lacks "
            "margin, reuse or net collateral that it had before. Send it again with that file, if only its header."
        )
    return " ".join(notes)


def _not_updated(tonight: Tonight, absences: Absences) -> list[str]:
    """An export that has no values, nor a file of them, leaves that to another file."""
    run, snapshot, parties = tonight.run, tonight.snapshot, tonight.intake.checks.parties
    feed, day, is_latest = tonight.feed.name, tonight.day, not tonight.next_day
    expected, further = run.settings.expect.daily, snapshot.export.mapping.files.values()
    has_sfts, found = any(message.is_sft for message in snapshot.messages), []
    if "valuation" in expected and (snapshot.valued_on or any("value" in one.mapping.named for one in further)):
        found += unvalued(run.db, parties.read() if parties else None, feed, day, is_latest=is_latest)
    elif "valuation" in expected and has_sfts:
        found += sfts_not_updated(run.db, feed, day, "VALU", is_latest=is_latest)
    if "collateral" in expected and has_sfts and not absences.left_out:
        found += sfts_not_updated(run.db, feed, day, "COLU", is_latest=is_latest)
    return found


def _copied_day(tonight: Tonight) -> date | None:
    """The snapshot before, if no value of a whole book has moved since. It may also have been a market holiday."""
    last = tonight.last_day
    if not (last and tonight.snapshot.valued_on) or tonight.staged.deals < _A_BOOK:
        return None
    return last if tonight.is_like(tonight.taken[last]) else None
