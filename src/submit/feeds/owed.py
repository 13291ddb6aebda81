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
        self._errors = defaultdict[date, dict[str, str]](dict)
        """By night and deal, what no later export makes up for."""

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
            text = f"Its row had an error, so its NEWT has the terms of {day}."
            self._errors[first][listing.name] = f"{text} If it had others, send that export again, mended."

    def note_errors(self, name: str, day: date, findings: Iterable[Finding]) -> None:
        for finding in (one for one in findings if one.blocks):
            self._errors[day].setdefault(name, f"{finding.message} Then close this day.")

    def errors_of(self, day: date) -> str:
        """In sentences. It names every deal, since one decision closes the day for all."""
        if not (errors := self._errors.get(day)):
            return ""
        first, *others = errors
        return f"Deal {first}: {errors[first]}" + (f" Also to be seen to: {', '.join(others)}." if others else "")

    def raise_alarms(self, db: sa.Connection, feed: str, now: datetime) -> list[Finding]:
        """Each such night becomes partial, and so can be sent again."""
        days = self._names.keys() | self._errors.keys()
        taken = {day: night for one in feeds(db, feed) for day, night in one.taken.items()} if days else {}
        found = []
        for day in sorted(days & taken.keys()):
            night, notes = taken[day], [self.errors_of(day)]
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
