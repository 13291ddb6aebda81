"""What should have come and has not: the daily updates of open trades, and the firm's own feeds."""

import functools
from collections.abc import Callable, Iterator
from contextlib import suppress
from datetime import date, datetime, timedelta
from fnmatch import fnmatchcase
from itertools import chain, islice
from pathlib import Path
from typing import NamedTuple, get_args
from zoneinfo import ZoneInfo

import sqlalchemy as sa

from submit.catalogue import MESSAGES, load_message
from submit.config import Settings
from submit.config.monitoring import Feed, Update
from submit.ledger.schema import sources
from submit.monitoring import backlog, owed, updates
from submit.monitoring.alarm import Alarm, amount, minute
from submit.monitoring.balances import without_balance
from submit.monitoring.overview import regime_of
from submit.monitoring.updates import Gap
from submit.parties.deadlines import calendar_of, other_calendars
from submit.parties.register import register_of
from submit.reference.calendars import Calendar, is_working_day, next_working_day, previous_working_day
from submit.support.errors import ConfigError
from submit.support.wording import command, count, listing

_ENOUGH = 1000
_EVERY = 2**62
_NAMED = 50  # trades in one command
_TOO_LATE = "the expiry was extended after it had passed, and only a REVI reopens a derivative."
_PASSED_OVER = "a back-dated MODI or CORR counts only once a MODI dated today follows (ESMA Q&A 927)."
_IGNORED = {one.name: _TOO_LATE if one.by_event_date else _PASSED_OVER for one in MESSAGES if one.kind == "trade"}
_FINDERS = {
    "valuation": updates.without_valuation,
    "margin": updates.without_margin,
    "collateral": updates.without_collateral,
}
_FINDERS_FOR_A_DAY = {
    "valuation": owed.without_valuation,
    "margin": owed.without_margin,
    "collateral": owed.without_collateral,
}
_BALANCES: dict[str, Update] = {"trade": "collateral", "margin": "margin", "reuse": "reuse"}


class Duty(NamedTuple):
    message: str
    update: Update

    @property
    def is_of_trades(self) -> bool:
        return self.update in load_message(self.message).traits.daily

    @property
    def is_of_balances(self) -> bool:
        message = load_message(self.message)
        return not message.of_derivatives and _BALANCES[message.kind] == self.update


def duties(settings: Settings) -> list[Duty]:
    every = (Duty(one.name, update) for one in MESSAGES for update in get_args(Update))
    return [one for one in every if one.update in settings.expect.daily and (one.is_of_trades or one.is_of_balances)]


def owed_day(settings: Settings, party: str | None, today: date) -> date:
    """The latest day whose updates are due."""
    return previous_working_day(today, calendar_of(settings, party))


def _exemption(settings: Settings, duty: Duty) -> Callable[[str | None, date], bool] | None:
    """Whether a party is below the clearing threshold on a day, whatever its trades say. None if nobody ever is."""
    message, register = load_message(duty.message), None
    with suppress(ConfigError):  # which has an alarm of its own
        register = register_of(settings) if message.of_derivatives else None
    if register is None or not any(row.is_small(message.regime) for row in register.rows):
        return None
    return lambda party, day: bool(party and (row := register.party(party, day)) and row.is_small(message.regime))


def gaps(db: sa.Connection, settings: Settings, duty: Duty, today: date, limit: int = _EVERY) -> Iterator[Gap]:
    """Each party owes the last working day of its own calendar."""
    due = functools.cache(lambda party: owed_day(settings, party, today))
    days = [due(None)]
    for calendar in other_calendars(settings):
        with suppress(ConfigError):  # a calendar that does not exist matters only once its party has a trade
            days.append(previous_working_day(today, calendar))
    latest = max(days)
    # Those who are excused must not use up the limit.
    exempt = _exemption(settings, duty)
    most = limit if latest == min(days) and not exempt else _EVERY
    found = chain(
        without_balance(db, duty.message, latest) if duty.is_of_balances else (),
        _FINDERS[duty.update](db, duty.message, latest, most) if duty.is_of_trades else (),
    )
    behind = (gap for gap in found if gap.since < due(gap.party))
    return islice((gap for gap in behind if not (exempt and exempt(gap.party, due(gap.party)))), limit)


def gaps_on(db: sa.Connection, settings: Settings, duty: Duty, day: date) -> Iterator[Gap]:
    """What lacks that very day's update, of the parties for which it was a working day."""
    works = functools.cache(lambda party: is_working_day(day, calendar_of(settings, party)))
    if not works(None) and not other_calendars(settings):
        return iter(())
    found = chain(
        without_balance(db, duty.message, day, or_later=False) if duty.is_of_balances else (),
        _FINDERS_FOR_A_DAY[duty.update](db, duty.message, day) if duty.is_of_trades else (),
    )
    exempt = _exemption(settings, duty)
    return (gap for gap in found if works(gap.party) and not (exempt and exempt(gap.party, day)))


def missing_updates(db: sa.Connection, settings: Settings, today: date) -> Iterator[Alarm]:
    for duty in duties(settings):
        if not (found := list(gaps(db, settings, duty, today, _ENOUGH))):
            continue
        day = owed_day(settings, found[0].party, today)
        regime, portfolios = regime_of(duty.message), sum(gap.is_portfolio for gap in found)
        whole = {"collateral": "net exposure", "reuse": "reuse record"}.get(duty.update, "portfolio")
        parts = {f"open {regime} trade": len(found) - portfolios, f"{regime} {whole}": portfolios}
        who = listing((count(number, noun) for noun, number in parts.items() if number), "and")
        who = f"At least {who}" if len(found) >= _ENOUGH else who
        what = duty.update if duty.update == "valuation" else f"{duty.update} update"
        cause = f"{who} {'has' if len(found) == 1 else 'have'} no {what} for {day}, such as {found[0].reference}."
        listed, advice = (
            command("status", "--missing", "missing.csv"),
            "That lists them. Send their updates with `submit --file`.",
        )
        yield Alarm(
            f"missing_update:{duty.message}:{duty.update}:{day}", "missing_update", cause, listed, advice, len(found)
        )


def ignored_reports(db: sa.Connection, today: date) -> Iterator[Alarm]:
    """A repository accepts these, and yet leaves its state of the trade as it was."""
    found = updates.with_ignored_terms(db, today, _ENOUGH)
    for message, why in _IGNORED.items():
        if not (trades := [one for one in found if one.message == message]):
            continue
        who = amount(len(trades), f"{regime_of(message)} trade", more=len(found) == _ENOUGH)
        cause = f"{who}, such as {trades[0].uti}, will stay wrong in the repository's state: {why}"
        named = trades[:_NAMED]
        parties = [word for party in dict.fromkeys(one.party for one in named) for word in ("--party", party)]
        write = command("correct", *(one.uti for one in named), "--message", message, *parties, "--out", "fix.csv")
        advice = "That writes the reports that put it right. Send them today with `submit --file fix.csv`."
        yield Alarm(f"ignored:{message}", "ignored", cause, write, advice, len(trades))


def write_gaps(db: sa.Connection, settings: Settings, today: date, out: Path, day: date | None = None) -> int:
    """Those of one `day`, or else of the last working day."""
    from submit.tables.formats.writing import write_rows

    headers: tuple[str, ...] = (
        "Regime",
        "Missing",
        "For",
        "Reporting counterparty",
        "UTI",
        "Portfolio",
        "Last reported",
    )
    headers += ("Other counterparty", "Opened")
    rows = (
        (
            *(regime_of(duty.message), duty.update, day or owed_day(settings, gap.party, today), gap.party),
            *((None, gap.reference) if gap.is_portfolio else (gap.reference, None)),
            *(gap.reported, gap.other_party, None if gap.is_portfolio else gap.opened),
        )
        for duty in duties(settings)
        for gap in (gaps_on(db, settings, duty, day) if day else gaps(db, settings, duty, today))
    )
    return write_rows(out, headers, rows)


def _window(feed: Feed, calendar: Calendar, now: datetime) -> tuple[datetime, datetime]:
    """From when a file counts, and by when it was due, on the last day on which that time has passed."""
    zone = ZoneInfo(feed.timezone)
    day = now.astimezone(zone).date()
    if not is_working_day(day, calendar) or now < datetime.combine(day, feed.by, zone):
        day = previous_working_day(day, calendar)
    first_day = day if feed.after < feed.by else previous_working_day(day, calendar)
    return datetime.combine(first_day, feed.after, zone), datetime.combine(day, feed.by, zone)


def absent_feeds(db: sa.Connection, settings: Settings, day: date, now: datetime) -> Iterator[str]:
    """The expected feeds that owed a file for that day, and have had none between then and the next day's."""
    calendar = calendar_of(settings)
    if not is_working_day(day, calendar):
        return
    for name, feed in settings.expect.feeds.items():
        zone, following = ZoneInfo(feed.timezone), next_working_day(day, calendar)
        opens, closes = (datetime.combine(one, feed.after, zone) for one in (day, following))
        due = datetime.combine(day if feed.after < feed.by else following, feed.by, zone)
        taken = sa.select(sources.c.name).where(sources.c.taken_at.between(opens, closes - timedelta(seconds=1)))
        names = db.scalars(taken.where(sources.c.origin != "import")).all()
        if due <= now and not any(fnmatchcase(one.lower(), feed.files.lower()) for one in names):
            yield name


def missing_feeds(db: sa.Connection, settings: Settings, now: datetime) -> Iterator[Alarm]:
    for name, feed in settings.expect.feeds.items():
        opens, due = _window(feed, calendar_of(settings), now)
        if not any(fnmatchcase(taken.lower(), feed.files.lower()) for taken in backlog.names_taken_in(db, opens)):
            cause = (
                f"The feed {name} was due by {minute(due)}. No {feed.files} has been taken in since {minute(opens)}."
            )
            advice = "That takes in what is in the inbox. If the file is not there, ask whoever makes it."
            yield Alarm(f"feed:{name}:{due.date()}", "feed", cause, command("daemon", "--once"), advice)
