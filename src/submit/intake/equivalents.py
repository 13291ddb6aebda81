"""Earlier reports that say what a row says, although their stored values differ.

A firm has changed its LEI since, or an import has dated the report by its sending, or version 0.1 read the same
cells with defaults that are gone, a deal's row has been valued anew, or a NEWT's source has followed its correction,
or the register of parties now fills a blank otherwise. None of these may turn an old row into a new report.
"""

import functools
from collections.abc import Callable, Collection, Mapping, Sequence
from datetime import UTC, date, datetime, time
from typing import Any

import sqlalchemy as sa

from submit.catalogue import RECORD_ID
from submit.intake.overruled import OLD_OR_NEW
from submit.intake.requeue import OUTDATED, OVERTAKEN
from submit.intake.row import Row
from submit.ledger import history
from submit.ledger.deals import SETTLES
from submit.ledger.entries import load_reports
from submit.ledger.history import StoredReport, View, followed
from submit.ledger.recording import errors_of, warned_of
from submit.ledger.sources import was_read_by_guessing
from submit.ledger.states import STANDING, State
from submit.model.finding import Finding
from submit.model.keys import EventKey
from submit.model.lifecycle import fingerprint, is_dated_by_its_stamp
from submit.model.prices import settle_prices
from submit.model.report import Report
from submit.model.trade_parts import VALUED_AT, differences, fields_in_words, stated_parts
from submit.parties.filling import CONTRADICTION
from submit.tables.formats.conventions import Conventions, find_zone

REFILLED = "SUBMIT-REFILLED"
_QUESTIONS = (OLD_OR_NEW, OUTDATED, OVERTAKEN)


class Equivalents:
    def __init__(self, db: sa.Connection, conventions: Callable[[str], Conventions]) -> None:
        self._db, self._conventions, self._lei_changes = db, functools.cache(conventions), followed(db)
        self.was_guessed = functools.cache(functools.partial(was_read_by_guessing, db))
        self._faulty: set[int] = set()
        """The held reports that the register may yet mend. So it may a rejected one."""
        self._typed: Mapping[int, set[str | None]] = {}
        """By report, the fields in which its row contradicted the register. To clear such a cell is to mend it."""
        self._refilled: dict[str, Report] = {}
        """By field, the first row that differs from what was reported only in how that was filled."""

    def find(self, rows: Sequence[Row], earlier: Callable[[Row], Sequence[StoredReport]]) -> dict[int, bytes]:
        """Each such report's id, with the fingerprint of the row that it equals."""
        pairs = [(row, one) for row in rows for one in self._worth_comparing(row, earlier(row))]
        errors = errors_of(self._db, {one.id for row, one in pairs if one.state == State.HELD and _filled(row)})
        self._faulty = {id_ for id_, its in errors.items() if {one.code for one in its}.isdisjoint(_QUESTIONS)}
        self._typed = warned_of(self._db, {one.id for row, one in pairs if _filled(row)}, CONTRADICTION)
        stored = load_reports(self._db, {one.id for _, one in pairs})
        found = {one.id: row.event.fingerprint for row, one in pairs if self._equals(row, one, stored[one.id])}
        return found | self._corrected(rows, earlier)

    def _corrected(self, rows: Sequence[Row], earlier: Callable[[Row], Sequence[StoredReport]]) -> dict[int, bytes]:
        """The NEWTs whose rows now say just what the last report of the trade date's terms, a CORR, has said."""
        newts = {
            row: one
            for row in rows
            if row.key.action == "NEWT" and not row.errors
            for one in earlier(row)
            if (one.trade_id, one.action) == (row.trade.id, "NEWT") and one.state in STANDING
            if one.fingerprint != row.event.fingerprint
        }
        lives = history.reports_of(self._db, {row.trade.id for row in newts}, View(), ["CORR"])
        last = {
            row: its[-1]
            for row in newts
            if (its := [one for one in lives.get(row.trade.id, ()) if one.day == row.key.event_date])
        }
        stored = load_reports(self._db, [one.id for one in last.values()])
        return {newts[row].id: row.event.fingerprint for row, one in last.items() if _says(stored[one.id], row.whole())}

    def moved(self, rows: Sequence[Row]) -> dict[EventKey, list[StoredReport]]:
        """An imported EROR or REVI bears the date on which it was sent, where ours keep the one that their row gave."""
        rows = [row for row in rows if is_dated_by_its_stamp(row.event.message.name, row.key.action)]
        later = history.imported_later(self._db, {row.key for row in rows})
        stored = load_reports(self._db, {one.id for found in later.values() for one in found})
        moved: dict[EventKey, list[StoredReport]] = {}
        for row in rows:
            for one in later.get(row.key, ()):
                as_given = stored[one.id].changed({row.event.message.roles.event_date: row.key.event_date})
                if fingerprint(as_given) == row.event.fingerprint:
                    moved.setdefault(row.sequence_key, []).append(one._replace(fingerprint=row.event.fingerprint))
        return moved

    def refilled(self) -> list[Finding]:
        """Once the whole file has been seen."""
        if not self._refilled:
            return []
        first = next(iter(self._refilled.values()))
        fields = fields_in_words(
            first.message, {key for key, one in self._refilled.items() if one.message is first.message}
        )
        text = (
            f"Rows that have been reported, such as this one, would now get another {fields} from the register of "
            "parties or the reference data. They count as duplicates. "
            "If what was reported is wrong, use `submit correct`."
        )
        return [first.finding(REFILLED, None, text, "warning")]

    def _worth_comparing(self, row: Row, earlier: Sequence[StoredReport]) -> list[StoredReport]:
        renamed = self._lei_changes and self._lei_changes.concerns(row.entry.party, row.entry.other_party)
        differing = [
            one for one in earlier if one.fingerprint != row.event.fingerprint and one.action == row.key.action
        ]
        if renamed or not differing:
            return differing
        states = {*State} - {State.REJECTED} if _filled(row) else STANDING if _is_revalued(row) else ()
        return [one for one in differing if self.was_guessed(one.source_id) or one.state in states]

    def _equals(self, row: Row, known: StoredReport, stored: Report) -> bool:
        new, old = self._lei_changes.renamed(row.whole()), self._lei_changes.renamed(stored)
        if _is_revalued(row) and (known.state in STANDING or self.was_guessed(known.source_id)):
            old = old.changed(dict.fromkeys(old.message.traits.valuation))
        refilled = {key: new.get(key) for key in _filled(row) if new.get(key) != old.get(key)}
        was_typed = not refilled.keys().isdisjoint(self._typed.get(known.id, ()))
        may_be_mended = was_typed or known.state == State.REJECTED or known.id in self._faulty
        if refilled and not may_be_mended and fingerprint(new) == fingerprint(old.changed(refilled)):
            if known.state in STANDING:
                self._refilled = dict.fromkeys(refilled, new) | self._refilled
            return True
        if self.was_guessed(known.source_id):
            return _differ_only_by_guesses(new, old, self._conventions(row.event.file))
        return fingerprint(new) == fingerprint(old)


def _filled(row: Row) -> Collection[str]:
    """A report that was worked out from the book is meant as it is."""
    return () if row.link else (*row.checked.blanks, *row.checked.standing)


def _says(correction: Report, newt: Report) -> bool:
    return stated_parts(newt).keys() <= stated_parts(correction).keys() and not differences(correction, newt)


def _is_revalued(row: Row) -> bool:
    """The report of a deal's row that may have had its own day's valuation, and now has a later one or none."""
    carries_one = row.key.action in ("NEWT", "CORR", "REVI") and SETTLES in row.checked.notes
    return carries_one and row.event.message.is_derivative and VALUED_AT not in row.whole().values


def _differ_only_by_guesses(new: Report, old: Report, stated: Conventions) -> bool:
    message, old = new.message, settle_prices(old)[0]  # a currency used to make any price money
    now, then = new.values | new.unread, old.values | old.unread
    unsaid = {key for key in now.keys() - then.keys() if key.endswith(".kind")}  # such as a natural person's
    keys = (now.keys() | then.keys()) - unsaid - {message.roles.timestamp, RECORD_ID}
    return all(_was_read_as(now.get(key), then.get(key), stated, new.event_date) for key in keys)


def _was_read_as(new: Any, old: Any, stated: Conventions, day: date | None) -> bool:
    """A time with no zone used to be UTC, and text that is not UTF-8 used to be Windows-1252."""
    if new == old:
        return True
    if isinstance(new, tuple) and isinstance(old, tuple) and len(new) == len(old):
        return all(_was_read_as(one, other, stated, day) for one, other in zip(new, old, strict=True))
    if isinstance(new, str) and isinstance(old, datetime | time):  # unread, since no zone is stated yet
        return f"{old.hour}:{old.minute:02}" + (f":{old.second:02}" if old.second else "") in new
    if isinstance(new, str) and isinstance(old, str) and stated.encoding:
        return new.encode(stated.encoding, "replace").decode("cp1252", "replace") == old
    if isinstance(new, time) and isinstance(old, time) and day:
        new, old = datetime.combine(day, new, UTC), datetime.combine(day, old, UTC)
    if isinstance(new, datetime) and isinstance(old, datetime) and stated.timezone:
        return old.replace(tzinfo=find_zone(stated.timezone)).utcoffset() == old - new
    return False
