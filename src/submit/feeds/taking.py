"""Take one snapshot: all of it, or after any failure none."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from contextlib import closing, contextmanager
from dataclasses import dataclass, field
from datetime import date
from functools import partial
from pathlib import Path

import sqlalchemy as sa

from submit.checking.pipeline import warm_up
from submit.config import Settings
from submit.feeds.answering import give_standing_answers
from submit.feeds.balances import state_balance, zero_balance
from submit.feeds.cases import AS_REPORTED, Ask
from submit.feeds.deals import Deal
from submit.feeds.gist import Gist, gists_of
from submit.feeds.late import fill, gone_by
from submit.feeds.listing import Listing, Sighting
from submit.feeds.nights import Feed, Night, add_night, feeds
from submit.feeds.reading import Request, Snapshot
from submit.feeds.rows import prepare_to_read
from submit.feeds.run import Outcome, Run
from submit.feeds.staging import TWICE, Crate, Kept, Staged, Updates
from submit.feeds.unvalued import has_unseen_duties, unallocated, unvalued
from submit.intake.run import Intake, StoppedError
from submit.ledger import sources
from submit.ledger.bookings import Bookings
from submit.ledger.bulk import chunks, storable
from submit.ledger.decisions import decide
from submit.ledger.entries import LONGEST_NAME
from submit.ledger.schema import trades
from submit.ledger.schema.feeds import deals
from submit.ledger.store import Ledger
from submit.model.finding import Finding
from submit.model.keys import trade_key
from submit.parties.deadlines import calendar_of
from submit.recipes.events import ERROR
from submit.recipes.twins import listed_twice
from submit.reference.calendars import previous_working_day
from submit.support.errors import SubmitError, UnreadableFileError
from submit.support.pool import Workers, is_large, same_workers
from submit.support.wording import count, listing, quote
from submit.tables.exports.errors import ControlTotalError

_A_BOOK = 5
"""Deals. Fewer may well keep their values for a day."""
_FEW_ENOUGH, _SHARE = 5, 5
"""A snapshot may lack five unmatured deals, or a fifth of the book."""
_CONFIRM = "Nothing is recorded. Get the whole file or, if this one is right, send it with --confirm."


class RefusedError(UnreadableFileError):
    """A snapshot that may be cut."""

    def __init__(self, night: Night) -> None:
        super().__init__(night.note)
        self.night = night


@dataclass
class Taken:
    feed: str
    day: date
    outcome: Outcome = field(default_factory=Outcome)
    cases: Counter[str] = field(default_factory=Counter)
    """How many deals are new, known, in error and missing."""
    deals: list[Listing] = field(default_factory=list)
    """The first few, for a dry run to show."""
    account: list[str] = field(default_factory=list)
    """What became of each file's rows, in sentences."""
    missing: list[str] = field(default_factory=list)
    """The companions that it went without."""
    companions: list[Path] = field(default_factory=list)
    """Those that it read."""
    repeated: bool = False
    fills_a_gap: bool = False


_SHOWN = 200


def request_for(intake: Intake, path: Path, feed: str | None, day: date | None, *, confirm: bool) -> Request | None:
    """None if the file is no snapshot."""
    if feed is not None and not feed.strip():
        raise SubmitError("--snapshot needs the feed's name, such as treasury.")
    if not (feed := feed or intake.checks.tables.mapping_for(path.name).snapshot):
        if day or confirm:
            raise SubmitError(f"--{'date' if day else 'confirm'} is for a snapshot. Add --snapshot NAME.")
        return None
    if intake.again:
        raise SubmitError("A snapshot is compared with the book, so --again has nothing to send again. Leave it out.")
    return Request(path, storable(feed.strip(), LONGEST_NAME), day, confirm)


@contextmanager
def noting_refusals(ledger: Ledger | None) -> Iterator[None]:
    """Around the transaction that takes a snapshot. A refusal becomes an alarm."""
    try:
        yield
    except RefusedError as refusal:
        if ledger:
            with ledger.writing() as db:
                add_night(db, refusal.night)
        raise


def take_snapshot(db: sa.Connection, settings: Settings, intake: Intake, request: Request) -> Taken:
    with same_workers(intake.jobs, large=is_large([request.path])) as workers:
        workers.ask(prepare_to_read, intake.checks)
        return _take(db, settings, intake, request, workers)


def _take(db: sa.Connection, settings: Settings, intake: Intake, request: Request, workers: Workers) -> Taken:
    now = intake.checks.now
    try:
        snapshot = Snapshot(request, intake.checks)
    except ControlTotalError as error:
        day = error.day or request.day or previous_working_day(now.date(), calendar_of(settings))
        feed, note = str(request.feed or error.snapshot), f"{error} {_CONFIRM}"
        raise RefusedError(Night(feed, day, "refused", now, request.path.name, note=note)) from None
    if snapshot.day > max(now.date(), calendar_of(settings).day_at(now)):
        raise SubmitError(f"{request.path} is a snapshot of {snapshot.day}, which is after today. Check its date.")
    run = Run(db, settings, intake, snapshot.feed, Outcome())
    reader = snapshot.reader(run.cases.lei_changes if run.deals.has_any() else None)
    with closing(Staged(reader.again)) as staged, closing(snapshot.crates(reader, intake.jobs)) as crates:
        for number, crate in enumerate(crates, 1):
            staged.add(crate, _updates_of_the_unchanged(run, crate))
            if number % 2 == 0:
                intake.on_rows(0)
                if intake.stop():
                    raise StoppedError(f"Stopped while reading {request.path}. None of it is recorded.")
        for message in snapshot.messages:  # while the changed deals are judged
            workers.ask(partial(warm_up, intake.checks), message)
        return _Taking(run, intake, request, snapshot, staged).take()


def _updates_of_the_unchanged(run: Run, crate: Crate) -> Updates:
    """It only reads the ledger, so it can go on while the workers are at the next rows."""
    known = run.deals.agreements(name for _, name, _ in crate.gists)
    gists = [(place, known[name], Gist._make(gist)) for place, name, gist in crate.gists if name in known]
    run.book.glance(trade for _, _, gist in gists for trade in gist.trades)
    updates = {place: gist.updates for place, (uti, agreed), gist in gists if run.cases.is_unchanged(uti, agreed, gist)}
    run.book.forget()
    return updates


class _Taking:
    def __init__(self, run: Run, intake: Intake, request: Request, snapshot: Snapshot, staged: Staged) -> None:
        self._intake, self._request, self._snapshot, self._staged = intake, request, snapshot, staged
        self._day = day = snapshot.day
        self._run, self._result = run, Taken(snapshot.feed, day, run.outcome, missing=snapshot.export.missing)
        self._feed = next(iter(feeds(run.db, snapshot.feed)), Feed(snapshot.feed, []))
        self._taken, self._calendar = self._feed.taken, calendar_of(run.settings)
        eve, last = (
            previous_working_day(day, self._calendar),
            max((one for one in self._taken if one < day), default=None),
        )
        self._after_gap, self._new_since = bool(last and last < eve), min(last or eve, eve)
        self._next_day = min((one for one in self._taken if one > day), default=None)
        """Of the snapshot after it, if it fills a missed day."""
        self._contradicted: list[str] = []
        """The deals of which it says other things than have been reported for its day."""
        self._new_numbers: set[str] = set()
        self._lacks_balances = False
        """Margin, reuse or net collateral has left it along with an optional file, which may only be late."""
        self._has_unknown_errors = False
        """A row with an error has a name that is new, which may be a known deal's, mistyped."""
        self._has_old_values = self._values_look_old(last)
        self._is_stale = self._has_old_values or self._feed.goes_back(day, snapshot.positions)
        """An old export under a new date would undo what has happened since, however fresh its values."""

    def _values_look_old(self, last: date | None) -> bool:
        snapshot = self._snapshot
        others = (one for one in self._taken.values() if one.day != self._day)
        like = {one.day for one in others if one.likeness.split()[:1] == [snapshot.likeness]}
        return bool(like and last not in like) or bool(last and snapshot.valued_on and snapshot.valued_on <= last)

    def take(self) -> Taken:
        run, result, snapshot = self._run, self._result, self._snapshot
        result.companions = snapshot.export.companions
        result.account = snapshot.export.account.lines()
        result.account += [f"{count(rows, 'side')} left out: {why}." for why, rows in snapshot.left_out.items()]
        before = self._taken.get(self._day)
        result.repeated = bool(before and before.digest == snapshot.digest and before.whole)
        if not result.repeated:
            self._refuse_if_doubtful(before)
        self._release_imported()
        if not result.repeated:
            result.fills_a_gap = self._next_day is not None
            run.undone.supersede(self._day)
            for batch in self._staged.batches():
                self._see_batch(batch)
            if self._next_day:
                self._see_gone_earlier(self._next_day)
            else:
                self._see_absent()
            self._see_absent_balances()
            if before and not self._staged.has_nameless:
                self._see_taken_out()
            self._warn_if_stale()
            self._intake.on_findings(snapshot.export.findings)
        run.finish()
        give_standing_answers(run.db, run.settings, self._intake, snapshot.feed, run.outcome)
        run.undone.forget(one.day for one in self._taken.values() if one.whole and one.day < self._day)
        self._record()
        return result

    def _night(self) -> Night:
        snapshot, file = self._snapshot, self._request.path.name
        likeness = f"{snapshot.likeness} {snapshot.positions}"
        return Night(snapshot.feed, self._day, "taken", self._run.now, file, snapshot.digest, likeness)

    def _refuse_if_doubtful(self, before: Night | None) -> None:
        path, run, staged = self._request.path, self._run, self._staged
        if self._next_day and (self._day < min(self._taken) or (before and before.whole)):
            raise SubmitError(
                f"{path} is a snapshot of {self._day}, and the feed {self._feed.name} has had that of "
                f"{max(self._taken)}. An older one is taken only for a day that was missed or had errors. "
                "Nothing is recorded. To put a value of that day right, use `submit correct` with --from and --until."
            )
        if self._request.confirm:
            decide(run.db, "confirm", f"{self._feed.name} {self._day}", self._intake.terms.reason, run.now)
            return
        listed, lacking = self._count_lacking()
        if not staged.deals and (listed or not staged.balances):
            why = "lists no deals"
        elif lacking > max(_FEW_ENOUGH, listed // _SHARE):
            why = f"lacks {lacking:,} of the {count(listed, 'deal')} of the last snapshot, before their end dates"
        else:
            return
        raise RefusedError(self._night()._replace(state="refused", note=f"{path} {why}. {_CONFIRM}"))

    def _count_lacking(self) -> tuple[int, int]:
        run, listed, lacking = self._run, 0, 0
        for batch in run.deals.names("listed"):
            listed += len(batch)
            missing = [one for one in self._missing(batch) if not self._next_day or one.first_on < self._day]
            for deal in missing:
                sides = run.cases.sides_of(deal)
                lacking += any(side.runs_past(self._day) for side in sides) or deal.question in ("old", "uti")
            self._end_batch()
        return listed, lacking

    def _missing(self, batch: Sequence[tuple[int, str]]) -> list[Deal]:
        run, lacks = self._run, self._staged.lacks(name for _, name in batch)
        missing = run.deals.with_ids(id_ for id_, name in batch if name in lacks)
        run.book.load(key for deal in missing for key in deal.keys(run.cases.lei_changes))
        return missing

    def _end_batch(self) -> None:
        self._run.deals.save()
        self._run.book.forget()
        self._intake.on_rows(0)

    def _release_imported(self) -> None:
        """An old deal whose state has been imported since needs no answer."""
        run = self._run
        imported = sa.select(trades.c.id).where(trades.c.uti == deals.c.uti, trades.c.opened_on.is_not(None)).exists()
        asked = sa.select(deals.c.id).where(deals.c.question == "old", deals.c.feed + "" == self._feed.name, imported)
        for deal in run.deals.with_ids(run.db.scalars(asked).all()):
            run.close_question(deal)
        self._end_batch()

    def _warn_if_stale(self) -> None:
        """A book may well return to what it was, as when a short deal matures. That raises no question."""
        if self._has_old_values or (self._is_stale and self._run.outcome.raised):
            text = "It looks like an earlier day's export, so whatever it would change or end is asked about."
            self._run.tell([Finding("SNAPSHOT-STALE", text, "warning", self._snapshot.export.name)])

    def _answers(self, given: dict[str, str]) -> dict[str, str]:
        """A standing answer to `gone` holds only for a snapshot that is surely whole."""
        is_whole = self._snapshot.export.controlled and self._staged.deals
        return {} if self._is_stale else {kind: one for kind, one in given.items() if is_whole or kind != "gone"}

    def _see_batch(self, batch: list[Kept]) -> None:
        """In the order of the file. Of an unchanged deal, only the day's updates are looked at."""
        run, result, opened = self._run, self._result, self._staged.opened
        is_first = not (self._next_day or self._day in self._taken)
        updates = {at: one.updates for at, one in enumerate(batch) if one.updates is not None and is_first}
        if updates:
            result.cases["known"] += len(updates)
        others = {at: one for at, one in enumerate(batch) if at not in updates}
        known = run.deals.named(one.name for one in others.values() if one.name)
        listings = {at: opened(one.pickled) for at, one in others.items()}
        shown = enumerate(batch[: _SHOWN - len(result.deals)])
        result.deals += [listings.get(at) or opened(one.pickled) for at, one in shown]
        deals = dict(self._deals_of(listings, known))
        if self._day in self._taken:
            run.tell([one for at in deals for one in unallocated(run.cases, deals[at], listings[at], self._day)])
        for at, gist in self._look_closer(deals, {at: listings[at] for at in deals}).items():
            deals[at].standing, deals[at].unseen, updates[at] = "listed", False, gist.updates
        for at in range(len(batch)):
            if at in updates:
                run.pass_on(updates[at])
            elif at in deals:
                self._see_listed(deals[at], listings[at])
        self._end_batch()

    def _look_closer(self, deals: Mapping[int, Deal], listings: Mapping[int, Listing]) -> dict[int, Gist]:
        """Those that are unchanged once the ledger has given their UTIs. The reports of the others are loaded.

        Here and below, the keys are places in the batch.
        """
        book, cases = self._run.book, self._run.cases
        named = {
            at: cases.identified(deals[at], one) for at, one in listings.items() if one.sides and not one.is_balance
        }
        agreed = (at for at in named if deals[at].agreed and not (deals[at].has_backlog or self._next_day))
        gists = gists_of({at: named[at] for at in agreed}, self._day, cases.comparer)
        book.glance(trade for gist in gists.values() for trade in gist.trades)
        unchanged = {
            at: gist for at, gist in gists.items() if cases.is_unchanged(deals[at].uti, deals[at].agreed, gist)
        }
        others = [one for at, one in named.items() if at not in unchanged]
        book.glance(trade_key(side.margin).digest for one in others for side in one.sides if side.margin)
        book.load(key for one in others for key in one.keys)
        return unchanged

    def _see_listed(self, deal: Deal, listed: Listing) -> None:
        if listed.is_balance:
            next_night = self._taken[self._next_day] if self._next_day else None
            state_balance(self._run, deal, listed, self._day, next_night)
        elif self._next_day:
            self._fill(deal, listed, self._next_day)
        else:
            self._see(deal, listed)

    def _see(self, deal: Deal, listed: Listing) -> None:
        run, after_gap = self._run, self._after_gap or deal.unseen
        if deal.standing == "gone" and deal.question and not (last := run.backlogs.of(deal)[-1]).listing:
            run.owed.note_between(listed, last.day, self._day)
        elif deal.unseen and not (deal.uti or deal.has_backlog):  # its row has had an error ever since it came
            run.owed.note_between(listed, deal.first_on, self._day)
        deal.standing, deal.unseen = "listed", listed.failed
        if listed.sides:
            run.see(deal, Sighting(self._day, listed, self._answers(listed.answers), after_gap, stale=self._is_stale))
        elif deal.question == "gone":  # a row with an error is still there
            run.drop_question(deal)

    def _deals_of(self, listings: Mapping[int, Listing], known: Mapping[str, Deal]) -> Iterator[tuple[int, Deal]]:
        run, batch = self._run, listings.values()
        strangers = [one for one in batch if one.name not in known and one.sides and not one.is_balance]
        owners = run.deals.under(one.uti for one in strangers if one.uti) if strangers else []
        by_key = {key: deal for deal in owners for key in deal.keys(run.cases.lei_changes)}
        unlisted = self._staged.lacks(deal.name for deal in owners)
        bookings = Bookings(run.db, filter(None, (one.twin_marks for one in batch)))
        for at, listed in listings.items():
            deal = known.get(listed.name)
            if deal is None and by_key and (owner := next(filter(None, map(by_key.get, listed.keys)), None)):
                deal = self._renumbered(owner, listed, owner.name in unlisted)
            self._book(bookings, deal, listed)
            run.tell(listed.findings)
            if deal is None and self._taken and listed.name.isdecimal():
                self._new_numbers.add(listed.name.lstrip("0"))
            self._has_unknown_errors |= listed.failed and not (deal or listed.is_balance)
            if not listed.is_balance:
                self._result.cases["in error" if listed.failed else "known" if deal else "new"] += bool(
                    listed.failed or listed.sides
                )
            if listed.sides or (listed.name and not listed.is_balance and (deal or listed.failed)):
                yield at, deal or run.deals.add(listed, self._day, self._new_since)
        bookings.save()

    def _book(self, bookings: Bookings, deal: Deal | None, listed: Listing) -> None:
        """Even under one UTI, two feeds would each send both sides' updates. The one that listed it first keeps it."""
        if not (listed.twin_marks and listed.sides) or listed.end_reason == ERROR:
            return
        if twin := bookings.twin_of(listed.twin_marks):
            listed.findings.append(listed.sides[0].state.finding(TWICE, None, listed_twice(twin)))
            listed.sides = []
        else:
            uti = (self._run.cases.identified(deal, listed) if deal else listed).uti
            bookings.add(listed.twin_marks, uti, f"the deal {quote(listed.name)} of the feed {self._feed.name}")

    def _renumbered(self, owner: Deal, listed: Listing, is_free: bool) -> Deal | None:
        """A trade that is listed under another number is not gone."""
        if is_free and not self._next_day:
            owner.name, owner.deal_id, owner.agreed = listed.name, listed.deal_id, None
        elif not is_free:
            text = f"This UTI has been reported for the deal {quote(owner.name)}. Give each deal its own."
            listed.findings, listed.sides = [listed.sides[0].state.finding(TWICE, None, text)], []
        return owner if is_free else None

    def _fill(self, deal: Deal, listed: Listing, next_day: date) -> None:
        seen = Sighting(self._day, listed, self._answers(listed.answers), self._after_gap, stale=self._is_stale)
        after_gap = deal.unseen or previous_working_day(next_day, self._calendar) > self._day
        if found := fill(self._run, deal, seen, Sighting(next_day, None, {}, after_gap)):
            self._intake.on_findings(found)
            self._contradicted.append(deal.name)

    def _see_absent(self) -> None:
        run, staged = self._run, self._staged
        for standing in ("gone", "listed"):
            for batch in run.deals.names(standing):
                for deal in self._missing(batch):
                    if staged.has_nameless:  # it may be one of the rows that could not be read
                        deal.unseen |= standing == "listed"
                    else:
                        has_ended = any(side.is_ending for side in run.cases.sides_of(deal))
                        self._result.cases["missing"] += standing == "listed" and not has_ended
                        self._see_missing(deal)
                self._end_batch()

    def _see_gone_earlier(self, next_day: date) -> None:
        for batch in () if self._staged.has_nameless else self._run.deals.names("gone"):
            for deal in self._missing(batch):
                gone_by(self._run, deal, Sighting(self._day, None, {}, self._after_gap), next_day)
            self._end_batch()

    def _see_absent_balances(self) -> None:
        """One that a later snapshot has zeroed may have gone by this day already."""
        run, export = self._run, self._snapshot.export
        if self._staged.has_failed_balances or export.missing or self._has_old_values:
            return
        for batch in chunks(run.deals.balances(with_zeroed=bool(self._next_day))):
            for deal in self._missing(batch):
                if export.absent:
                    self._lacks_balances |= deal.standing == "balance" and deal.first_on <= self._day
                    continue
                zero_balance(run, deal, self._day)
                if not self._next_day:
                    deal.standing = "over"
            self._end_batch()

    def _see_taken_out(self) -> None:
        """A deal that only the export before its mending had may never have existed, even if it seems to be over."""
        run = self._run
        for batch in chunks(run.deals.unlisted_since(self._day)):
            for deal in self._missing(batch):
                stands = any(side.trade and side.trade.status != "errored" for side in run.cases.sides_of(deal))
                if stands and not (deal.question or deal.has_backlog or deal.excused):
                    detail = f"The snapshot of {self._day} had it, and has been replaced by one that lacks it."
                    deal.standing = "gone"
                    run.ask(deal, Sighting(self._day, None, {}), Ask("gone", (ERROR, AS_REPORTED), detail, self._day))
            self._end_batch()

    def _see_missing(self, deal: Deal) -> None:
        run, choice = self._run, self._snapshot.export.answer("gone", deal.name)
        is_renumbered = deal.name.lstrip("0") in self._new_numbers  # a spreadsheet drops leading zeros
        in_doubt = self._has_unknown_errors or is_renumbered or self._snapshot.export.stray_keys & {deal.name, deal.uti}
        answers = self._answers({"gone": choice} if choice and not in_doubt else {})
        if deal.standing == "listed" or not deal.has_backlog:
            deal.standing = "gone"
            run.see(deal, Sighting(self._day, None, answers, self._after_gap or deal.unseen))
        elif deal.question == "gone" and answers:
            run.offer(deal, choice)

    def _lacking(self, file: str) -> str:
        """In sentences, what it should have given."""
        notes = [f"{file} gives {lack}. A later day's does not make up for it."] if (lack := self._unvalued()) else []
        if self._lacks_balances:
            notes.append(
                f"{file} came without the further file {listing(self._snapshot.export.absent, 'and')}, and lacks "
                "margin, reuse or net collateral that it had before. Send it again with that file, if only its header."
            )
        return " ".join(notes)

    def _unvalued(self) -> str | None:
        """An export that has no values, nor a file of them, leaves that to another file."""
        run, parties = self._run, self._intake.checks.parties
        further = self._snapshot.export.mapping.files.values()
        gives_values = self._snapshot.valued_on or any("value" in one.mapping.named for one in further)
        if not gives_values or "valuation" not in run.settings.expect.daily:
            return None
        register = parties.read() if parties else None
        return unvalued(run.db, register, self._feed.name, self._day, is_latest=not self._next_day)

    def _copied_day(self) -> date | None:
        """The snapshot before, if no value of a whole book has moved since. It may also have been a market holiday."""
        snapshot, last = self._snapshot, max((one for one in self._taken if one < self._day), default=None)
        if not (last and snapshot.valued_on) or self._staged.deals < _A_BOOK or self._request.confirm:
            return None
        return last if self._taken[last].likeness.split()[:1] == [snapshot.likeness] else None

    def _record(self) -> None:
        run, export, tally = self._run, self._snapshot.export, self._result.outcome.tally
        faults = [one for one in export.findings if one.blocks]
        tally.file_errors += run.faults + len(faults)
        night = self._night()._replace(whole=not (tally.held or tally.file_errors or export.missing))
        if export.missing:
            note = f"{night.file} was taken without {listing(export.missing, 'and')}, which has not come."
            night = night._replace(state="partial", note=note)
        elif fault := run.first_fault or next(iter(faults), None):
            place = f"{Path(fault.file).name}, row {fault.row}" if fault.row else Path(fault.file).name
            errors = count(run.faults + len(faults), "error")
            night = night._replace(
                note=f"{night.file} has {errors}, for which nothing was reported. {place}: {fault.message}"
            )
            if (
                self._next_day
                or self._staged.has_failed_balances
                or has_unseen_duties(run.db, self._feed.name, self._day)
            ):
                night = night._replace(state="partial")
        if names := self._contradicted:
            note = f"{night.file} contradicts what was reported of {count(len(names), 'deal')}, such as {names[0]}."
            tally.file_errors += len(names)
            night = night._replace(state="partial", whole=False, note=" ".join(filter(None, (night.note, note))))
        if not export.missing and (note := self._lacking(night.file)):
            self._intake.on_findings([Finding("SNAPSHOT-UNVALUED", note, "error", export.name)])
            tally.file_errors += 1
            night = night._replace(state="partial", whole=False, note=" ".join(filter(None, (night.note, note))))
        elif not night.note and (copied := self._copied_day()):
            note = f"{night.file} has the very deals and values of {copied}, and may be that export under a new date."
            self._intake.on_findings([Finding("SNAPSHOT-STALE", note, "warning", export.name)])
            night = night._replace(state="partial", whole=False, note=note)
        tally.seen_before = self._result.repeated
        if not self._result.repeated or self._feed.troubles() or self._feed.is_retired:
            add_night(run.db, night)
        if not self._result.outcome.source_ids:  # so that the file is known to have come
            options = self._intake.terms.stored()
            sources.add_source(run.db, night.file, night.digest, "|", self._intake.origin, run.now, options)
