"""The snapshot in hand, and where it stands among its feed's others."""

import functools
from collections.abc import Iterator

import sqlalchemy as sa

from submit.feeds.listing import Listing, Sighting
from submit.feeds.nights import Feed, Night, feeds
from submit.feeds.reading import Snapshot
from submit.feeds.run import Run, standing_reason
from submit.feeds.staging import Staged
from submit.intake.run import Intake
from submit.ledger.schema import decisions
from submit.model.finding import Finding
from submit.parties.deadlines import calendar_of
from submit.reference.calendars import previous_working_day


class Tonight:
    def __init__(self, run: Run, intake: Intake, snapshot: Snapshot, staged: Staged, file: str) -> None:
        self.run, self.intake, self.snapshot, self.staged, self.file = run, intake, snapshot, staged, file
        self.day = day = snapshot.day
        self.feed = next(iter(feeds(run.db, snapshot.feed)), Feed(snapshot.feed, []))
        self.taken, self.calendar = self.feed.taken, calendar_of(run.settings)
        self.last_day = last = max((one for one in self.taken if one < day), default=None)
        self.next_day = min((one for one in self.taken if one > day), default=None)
        """Of the snapshot after it, if it fills a missed day."""
        eve = previous_working_day(day, self.calendar)
        self.after_gap, self.new_since = bool(last and last < eve), min(last or eve, eve)
        self.has_old_values = self._values_look_old()
        self.is_stale = self.has_old_values or self.feed.goes_back(day, snapshot.positions)
        """An old export under a new date would undo what has happened since, however fresh its values."""

    def _values_look_old(self) -> bool:
        snapshot, last = self.snapshot, self.last_day
        like = {day for day, one in self.taken.items() if day != self.day and self.is_like(one)}
        return bool(like and last not in like) or bool(last and snapshot.valued_on and snapshot.valued_on <= last)

    def is_like(self, other: Night) -> bool:
        """In its deals and their values."""
        return other.likeness.split()[:1] == [self.snapshot.likeness]

    def night(self) -> Night:
        snapshot = self.snapshot
        likeness = f"{snapshot.likeness} {snapshot.positions}"
        return Night(snapshot.feed, self.day, "taken", self.run.now, self.file, snapshot.digest, likeness)

    def answers(self, given: dict[str, str]) -> dict[str, str]:
        """A standing answer to `gone` holds only for a snapshot that is surely whole."""
        is_whole = self.snapshot.export.controlled and self.staged.deals
        return {} if self.is_stale else {kind: one for kind, one in given.items() if is_whole or kind != "gone"}

    @functools.cached_property
    def _answered(self) -> dict[str, str]:
        """By deal, the standing answer to `changed` in the export that this one mends."""
        c, before = decisions.c, self.taken[self.day]
        query = sa.select(c.subject).where(c.kind == "answer", c.reason == standing_reason(self.feed.name))
        told = (subject.rpartition(" changed: ") for subject in self.run.db.scalars(query.where(c.at == before.at)))
        return {name: choice for name, _, choice in told if name}

    def answered_otherwise(self, listed: Listing) -> Iterator[Finding]:
        """For a mended export. What the first answer sent, no other takes back."""
        now = listed.answers.get("changed")
        if listed.sides and now and (was := self._answered.get(listed.name, now)) != now:
            text = (
                f"Its change has been reported as {was}, and this export says {now}. That holds only for what differs "
                f"now. If it was never {was}, put that right with `submit correct`."
            )
            yield listed.sides[0].state.finding("SNAPSHOT-ANSWER", None, text)

    def sighting(self, listed: Listing, *, after_gap: bool) -> Sighting:
        return Sighting(self.day, listed, self.answers(listed.answers), after_gap, stale=self.is_stale)

    def end_batch(self) -> None:
        self.run.deals.save()
        self.run.book.forget()
        self.intake.on_rows(0)
