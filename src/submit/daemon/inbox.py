"""Take files from the inbox into the ledger, and move each aside. None is ever deleted or overwritten.

A file first moves to `taking/`, so that a new one of its name cannot be put aside in its place. One
found there was left by a daemon that died. If that one had committed it, its rows are duplicates.
Files are taken in the order in which they came, and none passes one that is still being written.
An urgent one may pass a large one: see `submit.daemon.urgent_files`.
An export may have to wait for other files: see `submit.daemon.companions`.
"""

import copy
import filecmp
import itertools
import os
import time
from bisect import bisect_left, bisect_right
from contextlib import AbstractContextManager, nullcontext
from datetime import timedelta
from pathlib import Path

from submit.daemon.arrivals import Arrivals, look_at
from submit.daemon.companions import Companions
from submit.daemon.findings import FindingLog
from submit.daemon.inbox_files import line_up, set_waiting_files, waiting_files
from submit.daemon.late_writes import LateWrites
from submit.daemon.logs import log
from submit.daemon.shift import Shift
from submit.daemon.urgent_files import UrgentFiles
from submit.feeds.taking import Taken
from submit.files.private import make_folder
from submit.intake.renaming import catch_up_with_renames
from submit.intake.tally import Tally
from submit.intake.turns import ALONE, Passing
from submit.ledger.bulk import storable
from submit.ledger.failures import WHOLE_INBOX, clear_failure, note_failure, open_failures
from submit.ledger.store import LedgerError
from submit.support.errors import UnreadableFileError
from submit.support.room import NoRoomError
from submit.tables.exports.errors import MissingCompanionError

_CHANGED = "It changed while it was being read. Put it back once it is complete; rows already taken in are duplicates."
_UNFINISHED = "It is still being written, and newer files wait behind it. Have its writer close it."
_NEVER_RENAMED = "It has kept its temporary name for an hour, so its writer may have died."
_REPLACED = "It has replaced one with other content. Drop its export in the inbox again, and then move this file away."
_LONGEST_TEMPORARY = timedelta(hours=1)
_LONGEST_WRITING = timedelta(minutes=10)
_DONE_EVERY = 5
"""Seconds between looks at the files in `done/`."""


class Inbox:
    def __init__(self, shift: Shift) -> None:
        self._shift, self._folder = shift, shift.settings.inbox.dir
        self._taking = self._folder / "taking"
        self._arrivals = Arrivals(self._folder, shift.settings.inbox.settle)
        self._immovable: set[Path] = set()
        self._late_writes, self._next_look_at_done = LateWrites(shift), 0.0
        self._companions = Companions(shift.settings)
        self._read: list[Path] = []
        """The companions of the snapshot that was recorded last."""
        self._has_new_companions = True
        """Since the exports that wait were last tried. A daemon that died may have left some."""

    def take_once(self) -> None:
        """Everything that is there now and complete, however lately it was finished."""
        self.take_complete(wait=True)
        if self._arrivals.unfinished and not self._shift.stopping.wait(self._shift.settings.inbox.settle):
            self.take_complete(wait=True)
        for path in self._arrivals.unfinished:
            log.info("still_being_written", file=path.name)

    def take_complete(self, *, wait: bool = False) -> None:
        shift = self._shift
        try:
            make_folder(self._folder)
            self._look_at_done(wait)
            complete = self._in_turn(self._arrivals.complete())
            if complete or self._left_over() or self._parked_to_try() or self._troubles_that_are_over():
                catch_up_with_renames(shift.ledger, shift.settings)
                with shift.ledger.exclusively("the inbox", wait=wait):
                    self._take_all(complete, once=wait)
        except OSError as error:
            with shift.ledger.noting() as db:
                note_failure(db, "inbox", WHOLE_INBOX, str(error), shift.clock())
            raise

    def _look_at_done(self, wait: bool) -> None:
        if time.monotonic() >= self._next_look_at_done:
            self._next_look_at_done = time.monotonic() + _DONE_EVERY
            if self._late_writes.to_follow_up():
                with self._shift.ledger.exclusively("the inbox", wait=wait):
                    self._late_writes.follow_up()

    def _in_turn(self, complete: list[Path]) -> list[Path]:
        """Those that came before any unfinished file. The places of the others are noted."""
        arrivals, now = self._arrivals, self._shift.clock()
        with self._shift.ledger.reading() as db:
            noted = waiting_files(db)
        ready, places = line_up(arrivals, complete, noted, now)
        # Noting waits for the ledger, so a file that is ready is noted only if another came while it was written.
        starts = sorted(one.modified for one in places.values())
        overlapped = {
            places[path]
            for path in ready
            if bisect_right(starts, places[path].modified) < bisect_left(starts, arrivals.look(path).modified)
        }
        waiting = {places[path] for path in places.keys() - ready} | (noted & {*places.values()}) | overlapped
        left_over = {storable(path.name) for path in self._left_over()} - {one.name for one in waiting}
        waiting |= {one for one in noted if one.name in left_over}  # its place is looked up when it is recorded
        if waiting != noted:
            with self._shift.ledger.noting() as db:
                set_waiting_files(db, waiting)
        for path in arrivals.unfinished:
            in_the_way = path in arrivals.held_open and len(ready) < len(complete)
            if in_the_way or abs(now - places[path].seen_at) >= _LONGEST_WRITING:
                self._tell_once(path, _UNFINISHED)
        for path in arrivals.temporary:
            if abs(now - places[path].seen_at) >= _LONGEST_TEMPORARY:
                self._tell_once(path, _NEVER_RENAMED)
        return ready

    def _tell_once(self, path: Path, why: str) -> None:
        with self._shift.ledger.reading() as db:
            told = any((one.kind, one.subject) == ("inbox", storable(path.name)) for one in open_failures(db))
        if not told:
            self._refuse(path, why)

    def _take_all(self, complete: list[Path], *, once: bool) -> None:
        if arrived := [path for path in complete if self._companions.is_one(path)]:
            for path in filter(self._arrivals.is_as_seen, arrived):
                self._keep_companion(path)
            complete = [path for path in complete if path not in arrived]
        for path in self._left_over():
            with self._letting_urgent_files_pass(once) as passing:
                self._take(path, passing)
        self._try_parked()
        for path in complete:
            if self._shift.stop():
                break
            if self._arrivals.is_as_seen(path):
                with self._letting_urgent_files_pass(once) as passing:
                    self._claim_and_take(path, passing)
            elif os.path.lexists(path):
                break  # its writer has carried on
        if over := self._troubles_that_are_over():
            with self._shift.ledger.noting() as db:
                for subject in over:
                    clear_failure(db, "inbox", subject)

    def _letting_urgent_files_pass(self, once: bool) -> AbstractContextManager[Passing]:
        """A single round delivers only after its last file, so nothing would leave any sooner."""
        if once or len(self._left_over()) > 1:  # the others came before any in the inbox
            return nullcontext(ALONE)
        return UrgentFiles(self._shift, copy.copy(self._arrivals), self._claim_and_take).passing()

    def _keep_companion(self, path: Path) -> None:
        make_folder(self._companions.folder)
        if os.path.lexists(kept := self._companions.folder / path.name):
            if self._companions.is_of_one_day(path) and not filecmp.cmp(path, kept, shallow=False):
                self._take_its_export_again(kept)
            kept.rename(self._free_place("done", path.name))
        path.rename(kept)
        self._has_new_companions = True
        log.info("companion_kept", file=path.name)

    def _take_its_export_again(self, companion: Path) -> None:
        """Before it is replaced, so that a daemon that dies in between finds both again."""
        export = self._companions.reader_of(companion)
        if export and any(os.path.lexists(folder / export.name) for folder in (self._folder, self._taking)):
            return
        if export and export.exists():
            make_folder(self._taking)
            export.rename(self._taking / export.name)
        elif export or not self._companions.is_for_snapshots(companion):
            self._refuse(companion, _REPLACED)

    def _parked_to_try(self) -> list[Path]:
        companions, now = self._companions, self._shift.clock()
        if self._has_new_companions:
            return [*companions.parked("incomplete"), *companions.parked("waiting")]
        return [path for path in companions.parked("waiting") if companions.has_waited(path, now)]

    def _try_parked(self) -> None:
        for path in self._parked_to_try():
            self._take(path)
            if not any(path.parent.iterdir()):
                path.parent.rmdir()
        self._has_new_companions = False

    def _park(self, path: Path, place: str) -> None:
        if path.parent == self._taking or path.parent.parent.name != place:
            path.rename(self._companions.place_for(path, place, self._shift.clock()))

    def _claim_and_take(self, path: Path, passing: Passing) -> None:
        make_folder(self._taking)
        try:
            claimed = path.rename(self._taking / path.name)
        except FileNotFoundError:  # its writer has taken it back
            return
        except OSError as error:  # it must not keep the others waiting
            if path not in self._immovable:
                self._refuse(path, self._shift.failed("file_failed", error, file=path.name))
                self._immovable.add(path)
            return
        self._immovable.discard(path)
        self._take(claimed, passing)

    def _left_over(self) -> list[Path]:
        return sorted(self._taking.iterdir()) if self._taking.is_dir() else []

    def _take(self, path: Path, passing: Passing = ALONE) -> None:
        before = look_at(path)
        try:
            if place := self._record_or_wait(path, passing):
                self._park(path, place)
                return
            if look_at(path) != before:
                raise UnreadableFileError(_CHANGED)
        except (LedgerError, NoRoomError):  # the file is not at fault, and is tried again
            raise
        except Exception as error:
            aside = self._free_place("failed", path.name)
            self._refuse(aside, self._shift.failed("file_failed", error, file=path.name, moved_to=str(aside)), path)
        else:
            for companion in self._companions.used_up(path):
                companion.rename(self._free_place("done", companion.name))
            aside = self._free_place("done", path.name)
            self._companions.note_reader(aside, self._read)
            if before:
                self._late_writes.watch(path, before, aside)
        path.rename(aside)
        self._shift.note_progress()

    def _record_or_wait(self, path: Path, passing: Passing) -> str | None:
        """The folder in which it is to wait, if it lacks a companion."""
        place = "" if path.parent == self._taking else path.parent.parent.name
        waited = place == "waiting" and self._companions.has_waited(path, self._shift.clock())
        if place != "incomplete" and not waited and self._companions.is_behind_another(path):
            return "waiting"
        try:
            taken = self._record(path, passing, without_missing=waited)
        except MissingCompanionError as error:
            if waited:
                raise
            log.info("waiting_for_companions", file=path.name, missing=list(error.names))
            return place or "waiting"
        return "incomplete" if taken and taken.missing else None

    def _record(self, path: Path, passing: Passing, *, without_missing: bool) -> Taken | None:
        shift, found, snapshots = self._shift, FindingLog(), list[Taken]()
        tally = shift.client.take_in(
            path,
            shift.reason,
            found.add,
            lambda _: shift.note_progress(),
            companions=self._companions.folder,
            without_missing=without_missing,
            on_snapshot=snapshots.append,
            passing=passing,
            **shift.options,
        )
        self._read = [path for taken in snapshots for path in taken.companions]
        for taken in snapshots:
            asked = len(taken.outcome.raised)
            shift.outcomes.add(int(bool(asked)))
            log.info("snapshot_taken", file=path.name, feed=taken.feed, day=str(taken.day), questions=asked)
        self._log(path, tally, found)
        return next(iter(snapshots), None)

    def _log(self, path: Path, tally: Tally, found: FindingLog) -> None:
        shift = self._shift
        if tally.seen_before:
            log.info("file_seen_before", file=path.name)
            return
        shift.outcomes.add(int(tally.has_errors))
        counts = {"rows": tally.rows, "queued": tally.queued.total(), "held": tally.held + tally.waiting}
        counts["duplicates"] = tally.duplicates.total()
        level = log.warning if tally.has_errors or found.warnings else log.info
        level("file_taken", file=path.name, **counts, **found.counts())
        found.log_warnings(path.name)

    def _refuse(self, place: Path, why: str, known_as: Path | None = None) -> None:
        """Recorded before the file is moved, so that none lies in `failed/` without an alarm."""
        why = why.replace(str(known_as), place.name) if known_as else why
        with self._shift.ledger.noting() as db:
            note_failure(db, "inbox", place.relative_to(self._folder).as_posix(), why, self._shift.clock())

    def _free_place(self, outcome: str, name: str) -> Path:
        """The name stays, since it chooses the mapping. A second file of one name in a day gets a folder."""
        day = self._folder / outcome / self._shift.clock().date().isoformat()
        folders = itertools.chain([day], (day / str(number) for number in itertools.count(2)))
        usable = (one for one in folders if one.is_dir() or not os.path.lexists(one))
        folder = next(one for one in usable if not os.path.lexists(one / name))
        make_folder(folder)
        return folder / name

    def _troubles_that_are_over(self) -> list[str]:
        """A failed file is dealt with once a person has moved it away."""
        with self._shift.ledger.reading() as db:
            subjects = [trouble.subject for trouble in open_failures(db) if trouble.kind == "inbox"]
        return [subject for subject in subjects if subject == WHOLE_INBOX or not self._holds(subject)]

    def _holds(self, subject: str) -> bool:
        """By the name that the ledger could store."""
        path = self._folder / subject
        return path.parent.is_dir() and any(storable(one.name) == path.name for one in path.parent.iterdir())
