"""Which held or rejected report a row repairs, when nothing says so."""

import functools
import re
from collections.abc import Collection, Iterator, Sequence
from datetime import date
from decimal import Decimal
from itertools import chain
from typing import NamedTuple

import sqlalchemy as sa

from submit.intake.lines import are_for_other_assets
from submit.intake.links import changed_fields, fields_at_fault, worked_out_after
from submit.intake.row import Row
from submit.intake.sequences import EventSequence, is_going
from submit.intake.times import is_before
from submit.intake.versions import Versions
from submit.ledger import history
from submit.ledger.entries import identity_keys, load_reports, repair_key
from submit.ledger.history import StoredReport
from submit.ledger.listing import lines_of
from submit.ledger.recording import errors_of
from submit.ledger.states import REPAIRABLE
from submit.model.duplicates import AMENDING
from submit.model.holdings import securities_in
from submit.model.lifecycle import DATES, OPENING, ROUTINE
from submit.model.payments import payment_keys
from submit.model.report import Report
from submit.model.trade_parts import WHOLE, part_of, stated_parts
from submit.rules.history.lines import LINES

_LEI_LENGTH = 20


class _Failure(NamedTuple):
    report: Report
    at_fault: set[str | None]
    is_a_line: bool


class Guesses:
    """For one batch. `known` are its rows of trades that the ledger has."""

    def __init__(
        self,
        db: sa.Connection,
        rows: Sequence[Row],
        known: Sequence[Row],
        sequences: Collection[EventSequence],
        versions: Versions,
    ) -> None:
        self._db, self._sequences, self._versions = db, sequences, versions
        self._in_batch = {row.event.fingerprint for row in rows}
        self._openers = history.openers(db, {row.trade.id for row in known if row.key.action in (*OPENING, "REVI")})
        self._misidentified = history.misidentified(db, {row.place[1] for row in rows})

    def candidates(self, row: Row, sequence: EventSequence) -> Iterator[StoredReport]:
        """The likeliest first. Rows without a good UTI may be any trades at all."""
        if (sequence.reports or self._openers) and not row.misidentified:
            yield from self._of_its_trade(row, sequence)
        if held := self._misidentified.get(row.place[1]):
            mine = repair_key(row.event.message, row.entry)
            yield from (one for its, one in held if its == mine and self._mends_identity(row, one))

    def _of_its_trade(self, row: Row, sequence: EventSequence) -> list[StoredReport]:
        action = row.key.action
        same_kind = OPENING if action in OPENING else {action}
        others = (*sequence.reports, *self._openers.get(row.trade.id, ()))
        failed = [one for one in others if one.action in same_kind and one.state in REPAIRABLE and not one.waiting]
        if worked_out_after(row):  # `submit correct` knows nothing of what a failed event had to say
            failed = [one for one in failed if self._versions.has_the_name_of(one)]
        # One that the table still has is that row's to repair.
        failed = [one for one in failed if one.fingerprint not in sequence.told.progress.seen]
        failed = [one for one in failed if one.fingerprint not in self._in_batch]
        if action in OPENING and row.event.message.kind != "trade":
            failed = [one for one in failed if not self._is_another_days(row, one)]
            failed = [one for one in failed if self._may_supersede(row, sequence, one)]
        elif failed and action in OPENING:
            failed = [one for one in failed if self._versions.may_follow(one) or not self._is_another_deal(row, one)]
        elif failed:
            failed = [one for one in failed if self._may_supersede(row, sequence, one)]
        if action in AMENDING:
            failed = [one for one in failed if not self._is_another_event(row, one)]
        if action in OPENING or not failed or (len(failed) == 1 and not row.errors):
            return failed
        mended = self._mended_by(row, failed)
        if not row.errors:
            return mended + failed
        # A faulty row may be withdrawn, and then nothing would be left of an event that it had replaced by mistake.
        return mended + [one for one in failed if self._versions.has_the_name_of(one) and one.row == row.place[1]]

    def _may_supersede(self, row: Row, sequence: EventSequence, failed: StoredReport) -> bool:
        """Not if another table's row is the earlier one: by its time, or as an edit of a report that went before."""
        if self._versions.may_follow(failed):
            return True
        gone = (one for one in sequence.reports if is_going(one) and one.fingerprint not in self._in_batch)
        if any(one.turn < failed.turn and one.row == row.place[1] and self._versions.may_follow(one) for one in gone):
            return False
        if self._mended_by(row, [failed]) and not self._failures[failed.id].is_a_line:
            return True
        is_for_a_net_exposure = row.event.message.is_sft and not row.event.uti
        if (row.key.action in AMENDING or is_for_a_net_exposure) and self._does_more_than_mend(row, failed):
            return False
        if are_for_other_assets(self._failures[failed.id].report, row.whole()):
            return False
        return not is_before(self._db, row, failed.id) and self.takes_in(row, failed)

    def _does_more_than_mend(self, row: Row, failed: StoredReport) -> bool:
        """With the faulty fields put right and others changed too, it may be the trade's next event."""
        old, at_fault, _ = self._failures[failed.id]
        changed = changed_fields(old, row.whole())
        return not changed.isdisjoint(at_fault) and not changed <= at_fault | {error.field for error in row.errors}

    def takes_in(self, row: Row, failed: StoredReport) -> bool:
        """Whether the row has the securities of a line that was held for being one of several."""
        is_its_table = self._versions.may_follow(failed) and not row.link  # an export may lack any of the rows
        if is_its_table or not self._failures[failed.id].is_a_line:
            return True
        return securities_in(self._failures[failed.id].report) <= securities_in(row.whole())

    def _is_another_days(self, row: Row, failed: StoredReport) -> bool:
        """A NEWT of margin or reuse gives one day's figures."""
        key = row.event.message.roles.event_date
        return failed.event_date != row.key.event_date and key not in self._failures[failed.id].at_fault

    def _is_another_deal(self, row: Row, failed: StoredReport) -> bool:
        """Two deals under one UTI were made at different times, and on different terms."""
        (old, at_fault, _), dates = self._failures[failed.id], DATES.get(row.event.message.name)
        changed = changed_fields(old, row.whole()) - at_fault - {old.message.roles.event_date}
        amounts = {key for key in changed if isinstance(old.get(key), Decimal)}
        return bool(dates and dates.execution in changed and amounts)

    def _is_another_event(self, row: Row, failed: StoredReport) -> bool:
        """Later terms take the place of earlier ones, but not of another type of event, nor of what they leave out."""
        (old, at_fault, _), new = self._failures[failed.id], row.whole()
        excused = {*at_fault, *new.unread}
        if (key := old.message.roles.event_type) and key not in excused and old.get(key) != new.get(key):
            return True
        if stated_parts(old).keys() - stated_parts(new).keys() - {part_of(old.message, key) for key in new.unread}:
            return True
        payments = set(payment_keys(old.message))
        return not payments.isdisjoint(old.values) and payments.isdisjoint({*new.values, *excused})

    def _mended_by(self, row: Row, failed: Sequence[StoredReport]) -> list[StoredReport]:
        """Those that differ from the row only in fields that had errors, or have now."""
        new, faults, mended = row.whole(), {error.field for error in row.errors}, []
        for one in failed:
            old, at_fault, _ = self._failures[one.id]
            if changed_fields(old, new) <= at_fault | faults:
                mended.append(one)
        return mended

    @functools.cached_property
    def _failures(self) -> dict[int, _Failure]:
        """Each report that a row of the batch may repair."""
        reports = chain(*(sequence.reports for sequence in self._sequences), *self._openers.values())
        loaded = load_reports(self._db, {one.id for one in reports if one.state in REPAIRABLE})
        return {
            line.id: _Failure(loaded[line.id], fields_at_fault(line), any(one.code == LINES for one in line.problems))
            for line in lines_of(self._db, loaded)
        }

    def _mends_identity(self, row: Row, held: StoredReport) -> bool:
        """The same row, changed only in the identifying fields that had errors."""
        old = load_reports(self._db, [held.id])[held.id]
        at_fault = {error.field for error in errors_of(self._db, [held.id]).get(held.id, ())}
        if any(old.get(key) != row.event.get(key) for key in identity_keys(old.message) if key not in at_fault):
            return False
        telling = at_fault & _telling(old)
        if held.source_id in self._versions.retold:
            return old.message.roles.uti not in telling or not _names_another_trade(old, row.event)
        return all(_is_alike(old, row.event, key) for key in telling)


def _telling(report: Report) -> set[str | None]:
    """The fields in which alone two such reports may differ: two trades' ends, or two days' unchanged figures."""
    message, roles = report.message, report.message.roles
    if message.kind == "trade" and report.action in WHOLE:
        return set()
    is_daily = message.kind != "trade" or report.action in ROUTINE
    whose = {roles.uti} if report.uti or roles.uti in report.unread else {roles.uti, roles.portfolio, roles.other_party}
    return (whose | {roles.event_date if is_daily else None}) - {None}


def _names_another_trade(old: Report, new: Report) -> bool:
    """Whether a UTI that had an error still shows a trade's own number, behind its LEI, and the new one has another."""
    key = old.message.roles.uti or ""
    was, now = _letters(old.unread.get(key) or old.get(key) or ""), _letters(new.get(key) or "")
    number = was[_LEI_LENGTH:]
    return bool(number) and not now.endswith(number) and not was.endswith(now[_LEI_LENGTH:] or now)


def _is_alike(old: Report, new: Report, key: str | None) -> bool:
    """Whether a cell that had an error may have meant the new value: it differs only in the way it is written."""
    was, value = old.unread.get(key or "") or str(old.get(key) or ""), new.get(key)
    if isinstance(value, date):
        numbers = sorted(int(number) % 100 for number in re.findall("[0-9]+", was)[:3])
        return numbers in (sorted([value.year % 100, value.month, value.day]), sorted([value.year % 100, value.day]))
    return _letters(was) == _letters(str(value or "")) != ""


def _letters(text: str) -> str:
    return "".join(filter(str.isalnum, text)).upper()
