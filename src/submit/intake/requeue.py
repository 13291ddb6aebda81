"""The one check on every way back into the queue: a repair, a resend, a lost file, a release or a restore.

A report comes back only if no copy of it is queued or has taken its place, and if it overrides nothing newer.
It keeps its turn, so a newer report that is still in the queue leaves after it, and is not overridden.
"""

import functools
from collections import defaultdict
from collections.abc import Collection, Container, Iterable, Mapping, Sequence
from datetime import date, datetime
from typing import NamedTuple

import sqlalchemy as sa

from submit.catalogue import load_message
from submit.intake import neighbours
from submit.intake.masking import Lost, TermsAround, guarded_since, uncorrected_figures
from submit.intake.neighbours import Neighbour
from submit.intake.times import Times, stored_times
from submit.ledger.bulk import chunks
from submit.ledger.entries import load_reports
from submit.ledger.recording import Remark, replace_remarks
from submit.ledger.states import REPAIRABLE, STANDING, State
from submit.ledger.transitions import hold, move
from submit.model.duplicates import RESTATING, original_among
from submit.model.finding import Finding
from submit.model.lifecycle import DATES, ENDING, OPENING, ROUTINE, event_name
from submit.model.report import Report
from submit.model.trade_parts import differences, fields_in_words, overwritten_parts, valued_at
from submit.model.trade_state import is_passed_over
from submit.model.values import render_cell
from submit.support.wording import command

OVERTAKEN = "SUBMIT-OVERTAKEN"
OUTDATED = "SUBMIT-OUTDATED"
RENAMED = "SUBMIT-NEWT-RENAMED"
_UNDOING = ENDING | {"EROR", "REVI"}
_PAGE = 1000


class Comebacks:
    """For one batch of reports, asked in turn. `rows` has the values of those that the ledger does not have yet."""

    def __init__(
        self, db: sa.Connection, batch: Sequence[Neighbour], now: datetime, rows: Mapping[int, Report] | None = None
    ) -> None:
        self._db, self._now, self._values = db, now, dict(rows or {})
        trade_ids = {one.trade_id for one in batch}
        first_day = min((one.event_date for one in batch if one.event_date), default=date.max)
        self._trades = neighbours.of_trades(db, trade_ids, first_day)
        self._renamed = neighbours.renamed_trades(db, trade_ids)
        self._coming: defaultdict[int, list[Neighbour]] = defaultdict(list)
        for one in batch:
            self._coming[one.trade_id].append(one)

    def note(self, report: Neighbour, state: State) -> None:
        """What has become of a report, for the sake of those behind it."""
        for known in (self._trades[report.trade_id], self._coming[report.trade_id]):
            known[:] = [one._replace(state=state, waiting=False) if one.id == report.id else one for one in known]

    def copy_of(self, report: Neighbour) -> Neighbour | None:
        """The report that says the same in its place. After another value in between, the same is a change back."""
        others = [one for one in self._trades[report.trade_id] if one.id != report.id]
        later = [one for one in others if one.id > report.id and one.turn >= report.turn]
        resent = original_among(
            report.fingerprint, [one for one in later if one.resend and one.state != State.WITHDRAWN]
        )
        if resent or report.resend:
            return resent
        line = [one for one in others if one.is_going and _in_one_line(report, one)]
        before = [one for one in line if one.turn < report.turn]
        beside = line if report.action in OPENING else before[-1:] + line[len(before) :][:1]
        standing = [one for one in beside if one.state in STANDING and not _may_yet_be_parted(report, one, others)]
        # Whatever lies between, it could only repeat the later one or undo what has followed that.
        accepted_since = [one for one in line[len(before) :] if one.state == State.ACCEPTED]
        return original_among(report.fingerprint, standing + accepted_since)

    def close_copies(self, batch: Sequence[Neighbour]) -> list[int]:
        """Those that have a copy. Ask this before any objection, which must not count on one of them going."""
        copies = []
        for report in batch:
            if copy := self.copy_of(report):
                copies.append(report.id)
            self.note(report, State.REPLACED if copy else State(report.state))
        return copies

    def has_nothing_to_change_back(self, report: Neighbour) -> bool:
        """Whether it repeats the report that stands before it, while another value between them may still go."""
        line = [one for one in self._trades[report.trade_id] if one.turn < report.turn and _in_one_line(report, one)]
        stood = next((one for one in reversed(line) if one.is_going), None)
        if not stood or stood.fingerprint != report.fingerprint or report.action in OPENING:
            return False
        return any(one.turn > stood.turn and one.state in REPAIRABLE for one in line)

    def objection(self, report: Neighbour) -> Finding | None:
        """Why a person must decide."""
        if report.trade_id in self._renamed and report.action not in OPENING:
            return _left_behind(*self._renamed[report.trade_id])
        # By now nothing tells a CORR that `submit correct` wrote, and that may undo another, from the firm's own.
        uncorrected = None if report.action in RESTATING else self.uncorrected(report)
        return uncorrected or self.masked(report) or self.overtaken(report, self.overridden_by(report))

    def overtaken(self, report: Neighbour, newer: Neighbour | None) -> Finding | None:
        if not newer:
            return None
        age = "was imported, and may be newer" if newer.turn < 0 else "is newer"
        text = f"It would override {self.name(newer)}, which {age}."
        if _UNDOING.isdisjoint((report.action, newer.action)) and (keys := self.differences(report, newer)):
            text += f" They differ in {fields_in_words(load_message(report.message), keys)}."
        if report.action == "CORR":
            text += " To have both, withdraw this one and work it out afresh with `submit correct`."
        return Finding(OVERTAKEN, f"{text} {choice(OVERTAKEN)}")

    def masked(self, report: Neighbour) -> Finding | None:
        """Its change would be accepted, and yet never take effect."""
        if report.resend or not (lost := self.terms_around(report).hidden(self._now)):
            return None
        last, mine = lost.other, self.values(report.id)
        cells = {key: "" if mine.get(key) is None else render_cell(mine.get(key)) for key in lost.keys}
        words = [word for key, cell in cells.items() for word in ("--set", f"{key}={cell}")]
        correct = command("correct", mine.uti, *words, "--from", last.event_date, "--out", "fix.csv")
        return Finding(
            OVERTAKEN,
            f"Its change of {lost.labels} would not last: "
            f"{self.name(last)} has a later date, and gives the terms as they were. Run `{correct}` and "
            f"send that, and this report follows by itself. If the old terms did hold again by then, export this one "
            f"with `submit rejected --out` and send that with --waive {OVERTAKEN}.",
        )

    def uncorrected(self, report: Neighbour, in_its_table: Container[bytes] = ()) -> Finding | None:
        """Its source may never have been put right. A table that has the CORR too knows of it."""
        if report.resend:
            return None
        lost = self._figures_lost(report) if report.action in ROUTINE else self.terms_around(report).uncorrected()
        if not lost or lost.other.fingerprint in in_its_table:
            return None
        code = OUTDATED if report.action in RESTATING else OVERTAKEN
        return Finding(
            code,
            f"It gives {lost.labels} as before {self.name(lost.other)}, and so would undo that correction. Put the "
            "corrected value in your own system and in this table, and send it again. If the old value does hold "
            f"again, export this one with `submit rejected --out` and send that with --waive {code}.",
        )

    def _figures_lost(self, update: Neighbour) -> Lost | None:
        if not (past := self._corrected.get(update.trade_id)):
            return None
        others = {one.id: one for one in (*past, *self._trades[update.trade_id], *self._coming[update.trade_id])}
        return uncorrected_figures(update, others.values(), self.values)

    @functools.cached_property
    def _corrected(self) -> Mapping[int, list[Neighbour]]:
        """The reports of the trades with a recent CORR, back to the updates that it corrected."""
        updates = [one for its in self._coming.values() for one in its if one.action in ROUTINE]
        since = min(guarded_since(one.event_date) for one in updates)
        days = neighbours.corrected_since(self._db, {one.trade_id for one in updates}, since)
        return neighbours.of_trades(self._db, days, guarded_since(min(days.values()))) if days else {}

    def reported_under_another_uti(self, report: Neighbour) -> Finding | None:
        """It is the NEWT of a deal whose first one was repaired with another UTI or counterparty."""
        if report.action not in OPENING or report.trade_id not in self._renamed or report.message not in DATES:
            return None
        (repair, uti), executed = self._renamed[report.trade_id], DATES[report.message].execution
        if self.values(repair).get(executed) != self.values(report.id).get(executed):
            return None
        return Finding(
            OUTDATED,
            f"This deal's NEWT was repaired with another UTI or counterparty, as report {repair} (UTI {uti}). If it "
            f"is the same deal, close this one with `submit withdraw`. If not, send it with --waive {OUTDATED}.",
        )

    def terms_around(self, report: Neighbour) -> TermsAround:
        others = {one.id: one for one in (*self._trades[report.trade_id], *self._coming[report.trade_id])}
        return TermsAround(report, others.values(), self.values)

    def among(self, report: Neighbour, ids: Container[int]) -> list[Neighbour]:
        """Those of these reports that are of its trade, in turn."""
        return [one for one in self._trades[report.trade_id] if one.id in ids]

    def ahead_of(self, report: Neighbour, others: Iterable[Neighbour]) -> list[Neighbour]:
        """Those of these reports, of its day or a later one, that it would undo or that have yet to leave."""
        others = (one for one in others if (one.event_date or date.max) >= (report.event_date or date.min))
        going = (one for one in others if one.is_going)
        return [one for one in going if not one.has_left or (self._prevails(report, one) and self._clash(report, one))]

    def valued_later(self, report: Neighbour) -> Neighbour | None:
        """One of its day that has left with a later valuation timestamp, which the repository would keep."""
        if not (mine := valued_at(self.values(report.id))):
            return None
        day = (one for one in reversed(self._trades[report.trade_id]) if one.event_date == report.event_date)
        return next((one for one in day if one.has_left and mine < (valued_at(self.values(one.id)) or mine)), None)

    def stated_after(self, report: Neighbour, times: Times) -> list[Neighbour]:
        """Those of its day that have left, that it would overwrite, and whose own times put them after it."""
        day = [one for one in self._trades[report.trade_id] if one.event_date == report.event_date]
        left = [one for one in day if one.has_left and one.action not in OPENING] if any(times) else []
        theirs = stored_times(self._db, [one.id for one in left])
        later = (one for one in left if times.is_before(theirs[one.id]))
        return [one for one in later if overwritten_parts(self.values(report.id), self.values(one.id))]

    def overridden_by(self, report: Neighbour) -> Neighbour | None:
        """The newest report that this one would undo, if it reached the repository now."""
        known = self._trades[report.trade_id]
        behind = [one for one in (*known, *self._coming[report.trade_id]) if one.turn > report.turn]
        # Only a resend is sure to follow. Any other repeat may yet be closed as a copy.
        said_again = {one.fingerprint for one in behind if one.resend and one.is_going and not one.has_left}
        for one in reversed(known):
            ahead = (one.has_left or _was_to_undo(one, report)) and one.turn >= report.turn and one.id != report.id
            ahead = ahead and not _is_of_a_later_day(report, one)
            if ahead and one.fingerprint not in said_again and self._prevails(report, one) and self._clash(report, one):
                return one
        return None

    def later_day_undone_by(self, report: Neighbour) -> Neighbour | None:
        """The newest report of a later day that this one would undo, unless a row behind it states that day anew."""
        known, coming = self._trades[report.trade_id], self._coming[report.trade_id]
        anew = {(one.action, one.event_date) for one in coming if one.id > report.id and one.is_going}
        for one in reversed(known):
            later = one.has_left and (one.event_date or date.min) > (report.event_date or date.max)
            if later and self._prevails(report, one) and self._clash(report, one):
                return None if (one.action, one.event_date) in anew else one
        return None

    def unforeseen(self, report: Neighbour, after: int, siblings: Collection[bytes]) -> Neighbour | None:
        """The newest report that a correction, worked out when `after` was the last, knows nothing of."""
        since = [one for one in self._trades[report.trade_id] if one.id > after and one.fingerprint not in siblings]
        return next((one for one in reversed(since) if one.is_going and self._clash(report, one)), None)

    def rolled_back(self, report: Neighbour, after: int, below: Collection[bytes]) -> Neighbour | None:
        """A report that was written to follow this correction, and has left without it."""
        left = [one for one in self._trades[report.trade_id] if one.id > after and one.has_left]
        followers = (one for one in left if one.fingerprint in below)
        return next((one for one in followers if self._prevails(report, one) and self._clash(report, one)), None)

    def latest_like(self, report: Neighbour) -> Neighbour | None:
        """The last one going that has the report's event date, and that it contradicts."""
        same_day = [
            one for one in self._trades[report.trade_id] if one.is_going and one.event_date == report.event_date
        ]
        return next((one for one in reversed(same_day) if self._clash(report, one)), None)

    def name(self, report: Neighbour) -> str:
        values = self.values(report.id)
        state = "waiting" if report.waiting else report.state.replace("_", " ")
        place = f"{values.file}, row {values.row}" if values.row else values.file
        return f"report {report.id}, the {event_name(report.action, report.event_date)} ({state}; {place})"

    def values(self, report_id: int) -> Report:
        if report_id not in self._values:
            self._values |= load_reports(self._db, [report_id])
        return self._values[report_id]

    def _prevails(self, old: Neighbour, new: Neighbour) -> bool:
        """EMIR goes by event dates (ESMA Q&A 1461), and SFTR by arrival unless it is back-dated (Q&A 927)."""
        if (
            old.action in _UNDOING
            or old.action in OPENING
            or (old.event_date or date.max) >= (new.event_date or date.min)
        ):
            return True
        message = load_message(old.message)
        return not message.by_event_date and not is_passed_over(message, old.action, old.event_date, self._now)

    def _clash(self, old: Neighbour, new: Neighbour) -> bool:
        """Whether the two say different things about one part of the trade."""
        if old.fingerprint == new.fingerprint:
            return False
        if old.action in OPENING and new.action in OPENING:
            return True
        reopens = old.action in OPENING or old.action == "REVI"
        if reopens and new.state != State.ACCEPTED and new.action not in _UNDOING:
            return False  # the repository can take nothing else of the trade before this
        if old.action in ENDING and _comes_before_the_end(new, old):
            return False
        if old.action in _UNDOING or new.action in _UNDOING:
            return old.action not in ROUTINE and new.action not in ROUTINE
        return bool(self.differences(old, new))

    def differences(self, old: Neighbour, new: Neighbour) -> set[str]:
        """The fields in which `old` would replace what `new` says."""
        mine, theirs = self.values(old.id), self.values(new.id)
        found, first, second = differences(mine, theirs), valued_at(mine), valued_at(theirs)
        if first and second and first < second and old.action != new.action:
            del found["valuation"]  # the repository keeps the later one
        return {key for keys in found.values() for key in keys}


def _is_of_a_later_day(report: Neighbour, other: Neighbour) -> bool:
    """Then a daily figure is simply the next one. What a MODI takes back of a CORR is judged field by field."""
    is_later = (report.event_date or date.min) > (other.event_date or date.max)
    return is_later and other.action in ("CORR", *OPENING) and (report.action in ROUTINE or report.action == "MODI")


def _comes_before_the_end(change: Neighbour, end: Neighbour) -> bool:
    """A MODI of the last day may be saying that the trade lives on, but a CORR says nothing of that."""
    day, last_day = change.event_date or date.max, end.event_date or date.min
    return day <= last_day if change.action == "CORR" else change.action == "MODI" and day < last_day


def _was_to_undo(other: Neighbour, report: Neighbour) -> bool:
    """A REVI that was rejected for want of the TERM, and then withdrawn, still says that the trade lives."""
    is_moot = other.state == State.WITHDRAWN and other.in_a_file
    return is_moot and other.action == "REVI" and report.action in _UNDOING - {"REVI"}


def _in_one_line(report: Neighbour, other: Neighbour) -> bool:
    """Whether `other`, between the report and a copy of it, would make the copy news."""
    is_earlier = (other.event_date or date.max) < (report.event_date or date.min)
    if other.action == "CORR" and is_earlier and not load_message(other.message).by_event_date:
        return True  # it counts by arrival, and so rolls the later day back
    if report.action in ROUTINE or other.action in ROUTINE:
        aliases = report.action == other.action or report.action in RESTATING or other.action in RESTATING
        return aliases and report.event_date == other.event_date
    return report.event_date == other.event_date or report.action in _UNDOING or other.action in _UNDOING


def _may_yet_be_parted(report: Neighbour, copy: Neighbour, others: Iterable[Neighbour]) -> bool:
    """Whether another value between the two has failed, and may still go. An imported copy has no turn among ours."""
    first, last = sorted((report.turn, copy.turn))
    if report.action in OPENING or first < 0:
        return False
    failed = (one for one in others if first < one.turn < last and one.state in REPAIRABLE)
    return any(one.fingerprint != report.fingerprint and _in_one_line(report, one) for one in failed)


def choice(code: str) -> str:
    return (
        "If this one must go all the same, export it with `submit rejected --out`, put in whatever is to stay of the "
        f"newer one, and send that with --waive {code}. If the newer report has made it needless, close it with "
        "`submit withdraw`."
    )


def _left_behind(repair: int, uti: str | None) -> Finding:
    return Finding(
        RENAMED,
        f"Its trade's NEWT was repaired with another UTI or counterparty, as report {repair} (UTI {uti}). Export this "
        "one with `submit rejected --out` and make the same change, or close it with `submit withdraw`.",
    )


class Stopped(NamedTuple):
    closed: list[int]
    held: dict[int, Finding]


def stop_what_must_not_go(
    db: sa.Connection,
    ids: Iterable[int],
    now: datetime,
    *,
    close_as: State = State.REPLACED,
    decision_id: int | None = None,
) -> Stopped:
    """Of these reports, close those that have a copy, and hold the queued ones on which a person must decide."""
    stopped = Stopped([], {})
    pages = list(chunks(ids, _PAGE))
    for page in pages:
        batch = neighbours.by_id(db, page)
        closed = Comebacks(db, batch, now).close_copies(batch)
        move(db, closed, close_as, now, decision_id=decision_id)
        stopped.closed.extend(closed)
    for page in pages:
        batch = [one for one in neighbours.by_id(db, page) if one.state == State.QUEUED]
        comebacks = Comebacks(db, batch, now)
        held = {one.id: finding for one in batch if (finding := comebacks.objection(one))}
        hold(db, held.keys(), now, waiting=False)
        replace_remarks(db, {id_: [Remark(finding)] for id_, finding in held.items()})
        stopped.held.update(held)
    return stopped
