"""Find all the rows of a file that are lines of one report: see `submit.rules.history.lines`."""

from collections import defaultdict
from collections.abc import Hashable, Sequence
from datetime import datetime
from typing import NamedTuple

import sqlalchemy as sa

from submit.intake.row import Row
from submit.ledger.entries import load_reports
from submit.ledger.history import StoredReport, by_id
from submit.ledger.recording import errors_of
from submit.model.finding import Finding
from submit.model.holdings import assets_in
from submit.model.lifecycle import OPENING, ROUTINE, fingerprint
from submit.model.report import Report
from submit.rules.history.lines import moment_stated

_EVENTS_IN_ANY_NUMBER = ("VALU", "TERM", "ETRM", "EROR", "REVI")

Repeat = tuple[int, bytes, datetime | None]
"""A row that repeats a report: that report's id, and the row's fingerprint and timestamp."""


class _Told(NamedTuple):
    name: Row | int
    fingerprint: bytes
    report: Report
    errors: Sequence[Finding]


def split_up(
    db: sa.Connection, rows: Sequence[Row], recorded: Sequence[StoredReport], repeats: Sequence[Repeat]
) -> set[Row | int]:
    """Of one file's rows of one sequence, those that share their subject with a different one, or are one line twice.

    `rows` are in hand. Those `recorded` by earlier batches are named by their id.
    """
    prints = {row.event.fingerprint for row in rows} | {one.fingerprint for one in recorded}
    prints |= {values for _, values, _ in repeats}
    doubled = {_subject(row.whole()) for row in rows if row.relation.same_line}
    if (len(prints) < 2 and not doubled) or rows[0].key.action in _EVENTS_IN_ANY_NUMBER:
        return set()
    stored = load_reports(db, [*(one.id for one in recorded), *(one[0] for one in repeats)])
    stamp = rows[0].event.message.roles.timestamp
    errors = errors_of(db, [one.id for one in recorded])
    told = [_Told(row, row.event.fingerprint, row.whole(), row.errors) for row in rows]
    told += [_Told(one.id, one.fingerprint, stored[one.id], errors.get(one.id, ())) for one in recorded]
    told += [_Told(id_, values, stored[id_].changed({stamp: given}), ()) for id_, values, given in repeats]
    by_subject = defaultdict(list)
    for one in told:
        by_subject[_subject(one.report)].append(one)
    split: set[Row | int] = set()
    for subject, alike in by_subject.items():
        lines = [one for one in alike if not _is_mended_in(one, alike)]
        if subject in doubled or len({one.fingerprint for one in lines}) > 1:
            split.update(one.name for one in lines)
    return split


def line_gone_ahead(
    db: sa.Connection, row: Row, old: StoredReport, going: Sequence[StoredReport]
) -> StoredReport | None:
    """A slip in `old` hid that it was one of several lines, so another of its file went alone. The row mends it."""
    if not going or row.key.action in (*_EVENTS_IN_ANY_NUMBER, *OPENING):
        return None
    first = by_id(db, [old.turn]).get(old.turn, old)
    siblings = [one for one in going if one.source_id == first.source_id]
    stored = load_reports(db, [first.id, *(one.id for one in siblings)])
    subject = _subject(row.whole().changed({row.event.message.roles.timestamp: stored[first.id].timestamp}))
    return next((one for one in siblings if _subject(stored[one.id]) == subject), None)


def are_for_other_assets(first: Report, second: Report) -> bool:
    """Two desks may each report their own share of collateral, margin or reuse, and a repository keeps only one."""
    if not moment_stated(second) or second.action not in ROUTINE | OPENING:
        return False
    theirs, mine = assets_in(first), assets_in(second)
    return bool(theirs and mine) and theirs.isdisjoint(mine)


def _is_mended_in(faulty: _Told, others: Sequence[_Told]) -> bool:
    """Whether another row is this one put right. A field that repeats may differ because the rows are lines."""
    fields = faulty.report.message.fields
    blanks = {key: None for error in faulty.errors if (key := error.field or "") in fields and not fields[key].group}
    if not blanks:
        return False
    rest = fingerprint(faulty.report.changed(blanks))
    return any(not one.errors and fingerprint(one.report.changed(blanks)) == rest for one in others)


def _subject(report: Report) -> Hashable:
    """Equal for two reports of one sequence if nothing makes them two events."""
    if moment := moment_stated(report):
        return moment
    if report.action in OPENING:
        return report.action
    repeating = [key for key in report.values if report.message.fields[key].group]
    return report.timestamp, fingerprint(report.changed(dict.fromkeys(repeating)))
