"""Take one snapshot: all of it, or after any failure none."""

from collections import Counter
from collections.abc import Iterator, Mapping
from contextlib import closing, contextmanager
from dataclasses import dataclass, field
from datetime import date
from functools import partial
from pathlib import Path

import sqlalchemy as sa

from submit.checking.pipeline import warm_up
from submit.config import Settings
from submit.feeds.absences import Absences
from submit.feeds.answering import give_standing_answers
from submit.feeds.balances import state_balance
from submit.feeds.deals import Deal
from submit.feeds.gist import Gist, gists_of
from submit.feeds.late import fill
from submit.feeds.listing import Listing, Sighting
from submit.feeds.nights import Night, add_night
from submit.feeds.outcome import Outcome
from submit.feeds.payments import take_back_the_days_payment
from submit.feeds.reading import Request, Snapshot
from submit.feeds.rows import prepare_to_read
from submit.feeds.run import Run
from submit.feeds.shortfalls import judged_night
from submit.feeds.staging import TWICE, Crate, Kept, Staged, Updates
from submit.feeds.tonight import Tonight
from submit.feeds.unvalued import no_longer_valued, unallocated
from submit.intake.run import Intake, StoppedError
from submit.ledger import sources
from submit.ledger.bookings import Bookings
from submit.ledger.bulk import storable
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
from submit.support.wording import count, quote
from submit.tables.exports.errors import ControlTotalError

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
        return _Taking(Tonight(run, intake, snapshot, staged, request.path.name), request).take()


def _updates_of_the_unchanged(run: Run, crate: Crate) -> Updates:
    """It only reads the ledger, so it can go on while the workers are at the next rows."""
    known = run.deals.agreements(name for _, name, _ in crate.gists)
    gists = [(place, known[name], Gist._make(gist)) for place, name, gist in crate.gists if name in known]
    run.book.glance(trade for _, _, gist in gists for trade in gist.trades)
    updates = {place: gist.updates for place, (uti, agreed), gist in gists if run.cases.is_unchanged(uti, agreed, gist)}
    run.book.forget()
    return updates


class _Taking:
    def __init__(self, tonight: Tonight, request: Request) -> None:
        self._tonight, self._request, self._absences = tonight, request, Absences(tonight)
        self._run, self._snapshot, self._staged = tonight.run, tonight.snapshot, tonight.staged
        self._day, self._next_day, self._taken = tonight.day, tonight.next_day, tonight.taken
        self._result = Taken(tonight.feed.name, self._day, self._run.outcome, missing=self._snapshot.export.missing)
        self._contradicted: list[str] = []
        """The deals of which it says other things than have been reported for its day."""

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
            self._absences.see()
            if missing := self._absences.newly_missing:
                result.cases["missing"] = missing
            self._warn_if_stale()
            self._tonight.intake.on_findings(snapshot.export.findings)
        run.finish()
        give_standing_answers(run.db, run.settings, self._tonight.intake, snapshot.feed, run.outcome)
        run.undone.forget(one.day for one in self._taken.values() if one.whole and one.day < self._day)
        self._record()
        return result

    def _refuse_if_doubtful(self, before: Night | None) -> None:
        path, run, staged = self._request.path, self._run, self._staged
        if self._next_day and (self._day < min(self._taken) or (before and before.whole)):
            raise SubmitError(
                f"{path} is a snapshot of {self._day}, and the feed {self._tonight.feed.name} has had that of "
                f"{max(self._taken)}. An older one is taken only for a day that was missed or had errors. "
                "Nothing is recorded. To put a value of that day right, use `submit correct` with --from and --until."
            )
        if self._request.confirm:
            decide(run.db, "confirm", f"{self._snapshot.feed} {self._day}", self._tonight.intake.terms.reason, run.now)
            return
        listed, lacking = run.deals.count("listed"), self._absences.count_unmatured()
        if not staged.deals and (listed or not staged.balances):
            why = "lists no deals"
        elif lacking > max(_FEW_ENOUGH, listed // _SHARE):
            why = f"lacks {lacking:,} of the {count(listed, 'deal')} of the last snapshot, before their end dates"
        else:
            return
        raise RefusedError(self._tonight.night()._replace(state="refused", note=f"{path} {why}. {_CONFIRM}"))

    def _release_imported(self) -> None:
        """An old deal whose state has been imported since needs no answer."""
        run = self._run
        imported = sa.select(trades.c.id).where(trades.c.uti == deals.c.uti, trades.c.opened_on.is_not(None)).exists()
        asked = sa.select(deals.c.id).where(deals.c.question == "old", deals.c.feed + "" == run.deals.feed, imported)
        for deal in run.deals.with_ids(run.db.scalars(asked).all()):
            run.close_question(deal)
        self._tonight.end_batch()

    def _warn_if_stale(self) -> None:
        """A book may well return to what it was, as when a short deal matures. That raises no question."""
        if self._tonight.has_old_values or (self._tonight.is_stale and self._run.outcome.raised):
            text = "It looks like an earlier day's export, so whatever it would change or end is asked about."
            self._run.tell([Finding("SNAPSHOT-STALE", text, "warning", self._snapshot.export.name)])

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
        for at, deal in deals.items() if self._day in self._taken else ():
            self._tell_what_stands(deal, listings[at])
        for at, gist in self._look_closer(deals, {at: listings[at] for at in deals}).items():
            deals[at].standing, deals[at].unseen, updates[at] = "listed", False, gist.updates
        for at in range(len(batch)):
            if at in updates:
                run.pass_on(updates[at])
            elif at in deals:
                self._see_listed(deals[at], listings[at])
        self._tonight.end_batch()

    def _tell_what_stands(self, deal: Deal, listed: Listing) -> None:
        """What the export before its mending has sent, and this one cannot take back."""
        run, found = self._run, [*self._tonight.answered_otherwise(listed)]
        for lost in (unallocated, no_longer_valued) if self._snapshot.valued_on else (unallocated,):
            found += lost(run.cases, deal, listed, self._day)
        run.tell(found)
        run.owed.note_errors(deal.name, self._day, found)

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
        run, after_gap = self._run, self._tonight.after_gap or deal.unseen
        if deal.standing == "gone" and deal.question and not (last := run.backlogs.of(deal)[-1]).listing:
            run.owed.note_between(listed, last.day, self._day)
        elif deal.unseen and not (deal.uti or deal.has_backlog):  # its row has had an error ever since it came
            run.owed.note_between(listed, deal.first_on, self._day)
            run.owed.note_a_late_start(listed, deal.first_on, self._day)
        deal.standing, deal.unseen = "listed", listed.failed
        for side in listed.sides if self._day in self._taken and deal.uti else ():
            for reported in (one for one in run.cases.sides_of(deal) if one.key.party == side.party):
                take_back_the_days_payment(side, reported.life, self._day)
        if listed.sides:
            run.see(deal, self._tonight.sighting(listed, after_gap=after_gap))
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
                self._absences.new_numbers.add(listed.name.lstrip("0"))
            if listed.replaces and not (listed.sides and listed.message.is_sft):
                self._absences.replaced.add(listed.replaces)
            self._absences.has_unknown_errors |= listed.failed and not (deal or listed.is_balance)
            if not listed.is_balance:
                self._result.cases["in error" if listed.failed else "known" if deal else "new"] += bool(
                    listed.failed or listed.sides
                )
            if listed.sides or (listed.name and not listed.is_balance and (deal or listed.failed)):
                yield at, deal or run.deals.add(listed, self._day, self._tonight.new_since)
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
            bookings.add(listed.twin_marks, uti, f"the deal {quote(listed.name)} of the feed {self._tonight.feed.name}")

    def _renumbered(self, owner: Deal, listed: Listing, is_free: bool) -> Deal | None:
        """A trade that is listed under another number is not gone."""
        if is_free and not self._next_day:
            owner.name, owner.deal_id, owner.agreed = listed.name, listed.deal_id, None
        elif not is_free:
            text = f"This UTI has been reported for the deal {quote(owner.name)}. Give each deal its own."
            listed.findings, listed.sides = [listed.sides[0].state.finding(TWICE, None, text)], []
        return owner if is_free else None

    def _fill(self, deal: Deal, listed: Listing, next_day: date) -> None:
        seen = self._tonight.sighting(listed, after_gap=self._tonight.after_gap)
        after_gap = deal.unseen or previous_working_day(next_day, self._tonight.calendar) > self._day
        if found := fill(self._run, deal, seen, Sighting(next_day, None, {}, after_gap)):
            self._tonight.intake.on_findings(found)
            self._contradicted.append(deal.name)

    def _record(self) -> None:
        tonight, result = self._tonight, self._result
        night = judged_night(tonight, self._absences, self._contradicted, is_confirmed=self._request.confirm)
        result.outcome.tally.seen_before = result.repeated
        if not result.repeated or tonight.feed.troubles() or tonight.feed.is_retired:
            add_night(self._run.db, night)
        if not result.outcome.source_ids:  # so that the file is known to have come
            options, origin = tonight.intake.terms.stored(), tonight.intake.origin
            sources.add_source(self._run.db, night.file, night.digest, "|", origin, self._run.now, options)
