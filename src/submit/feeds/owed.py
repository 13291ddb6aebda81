"""Nights that turn out to lack something: a deal's update, or a correction that only a person can make."""

from collections import defaultdict
from collections.abc import Iterable
from datetime import date, datetime, timedelta

import sqlalchemy as sa

from submit.feeds import events
from submit.feeds.listing import Listing
from submit.feeds.nights import add_night, feeds
from submit.model.finding import Finding
from submit.model.lifecycle import ROUTINE
from submit.model.report import Report
from submit.model.trade_parts import valued_at
from submit.support.wording import count


def has_daily_figures(report: Report) -> bool:
    """Whether it shows that its deal's feed gives updates."""
    return report.action in ROUTINE or valued_at(report) is not None


class Owed:
    def __init__(self) -> None:
        self._names = defaultdict[date, set[str]](set)
        self.errors: dict[date, str] = {}
        """By night, the first of those that no later export makes up for."""

    def note(self, listing: Listing, day: date) -> None:
        if any(events.updates(side, None, day, listing.ended_on) for side in listing.sides):
            self._names[day].add(listing.name)

    def note_between(self, listing: Listing, first: date, back_on: date) -> None:
        """It has turned out to be live on the days before it came back."""
        for days in range((back_on - first).days):
            self.note(listing, first + timedelta(days))

    def note_until(self, name: str, first: date, ended_on: date) -> None:
        """It has turned out to end later than it seemed to."""
        for days in range((ended_on - first).days):
            self._names[first + timedelta(days)].add(name)

    def note_a_late_start(self, listing: Listing, first: date, day: date) -> None:
        """Its first rows had errors. If it owes no update, nothing else would have that export come again."""
        if listing.sides and first < day and listing.name not in self._names.get(first, ()):
            text = f"Deal {listing.name} had an error in its row, so its NEWT has the terms of {day}."
            self.errors.setdefault(first, f"{text} If it had others then, send that export again, mended.")

    def note_errors(self, name: str, day: date, findings: Iterable[Finding]) -> None:
        for finding in (one for one in findings if one.blocks):
            self.errors.setdefault(day, f"Deal {name}: {finding.message} Then close this day.")

    def raise_alarms(self, db: sa.Connection, feed: str, now: datetime) -> list[Finding]:
        """Each such night becomes partial, and so can be sent again."""
        days = self._names.keys() | self.errors.keys()
        taken = {day: night for one in feeds(db, feed) for day, night in one.taken.items()} if days else {}
        found = []
        for day in sorted(days & taken.keys()):
            night, notes = taken[day], [self.errors[day]] if day in self.errors else []
            if names := self._names.pop(day, None):
                text = (
                    f"{night.file} left out or was wrong about {count(len(names), 'live deal')}, such as {min(names)}, "
                    f"so an update of {day} is still owed. Send that export again, mended."
                )
                found.append(Finding("SNAPSHOT-UNVALUED", text, "error", night.file))
                notes.append(text)
            note = " ".join(filter(None, (night.note if night.state == "partial" else "", *notes)))
            add_night(db, night._replace(state="partial", whole=False, note=note, at=now))
        return found
