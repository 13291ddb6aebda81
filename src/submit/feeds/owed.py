"""Earlier nights whose updates of a deal will not go, since their exports turn out to have been wrong about it."""

from collections import defaultdict
from datetime import date, datetime, timedelta

import sqlalchemy as sa

from submit.feeds import events
from submit.feeds.listing import Listing
from submit.feeds.nights import add_night, feeds
from submit.model.finding import Finding
from submit.support.wording import count


class OwedUpdates:
    def __init__(self) -> None:
        self._names = defaultdict[date, set[str]](set)

    def note(self, listing: Listing, day: date) -> None:
        if any(events.updates(side, None, day, listing.ended_on) for side in listing.sides):
            self._names[day].add(listing.name)

    def note_between(self, listing: Listing, first: date, back_on: date) -> None:
        """It has turned out to be live on the days before it came back."""
        for days in range((back_on - first).days):
            self.note(listing, first + timedelta(days))

    def raise_alarms(self, db: sa.Connection, feed: str, now: datetime) -> list[Finding]:
        """Each such night becomes partial, and so can be sent again."""
        taken = {day: night for one in feeds(db, feed) for day, night in one.taken.items()} if self._names else {}
        found = []
        for day in sorted(self._names.keys() & taken.keys()):
            night, names = taken[day], self._names.pop(day)
            text = (
                f"{night.file} left out or was wrong about {count(len(names), 'live deal')}, such as {min(names)}, "
                f"so an update of {day} is still owed. Send that export again, mended."
            )
            note = f"{night.note} {text}" if night.state == "partial" else text
            add_night(db, night._replace(state="partial", whole=False, note=note, at=now))
            found.append(Finding("SNAPSHOT-UNVALUED", text, "error", night.file))
        return found
