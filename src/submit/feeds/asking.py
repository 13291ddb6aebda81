"""Put a question to a deal, with the deadline of the report that hangs on it."""

from datetime import UTC, date, datetime, time
from zoneinfo import ZoneInfo

from submit.config import Settings
from submit.feeds.deals import Deal
from submit.feeds.listing import Sighting
from submit.feeds.verdict import Ask
from submit.ledger.bulk import storable
from submit.model.lei_change import LeiChanges
from submit.parties.deadlines import calendar_of
from submit.reference.calendars import Calendar, next_working_day

_UTI_DUE = time(10)
"""UTC, on the next working day (Article 7 of Implementing Regulation 2022/1860)."""


def _end_of(day: date, calendar: Calendar) -> datetime:
    """Its last second, in the zone where it comes first."""
    return min(
        datetime.combine(day, time(23, 59, 59), zone) for zone in (UTC, *map(ZoneInfo, calendar.zones))
    ).astimezone(UTC)


def put_question(deal: Deal, seen: Sighting, ask: Ask, settings: Settings, changes: LeiChanges) -> None:
    pairs = seen.listing.pairs if seen.listing else deal.pairs(changes)
    calendar = calendar_of(settings, pairs[0][0] if pairs else None, ask.event_day)
    due = next_working_day(ask.event_day, calendar)
    deal.due = datetime.combine(due, _UTI_DUE, UTC) if ask.kind == "uti" else _end_of(due, calendar)
    deal.question, deal.asked_on = ask.kind, seen.day
    deal.choices, deal.detail = " ".join(ask.choices), storable(ask.detail)
