"""Dates and times as people write them. What reads two ways, or needs a zone that it lacks, is not guessed."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import UTC, date, datetime, time, timedelta, timezone, tzinfo

from submit.support.wording import quote
from submit.tables.formats import date_formats
from submit.tables.formats.cells import CellError

DAY_FIRST, MONTH_FIRST = "dmy", "mdy"

_MONTH_NAMES = (
    "jan january januar januari janv janvier",
    "feb february februar februari févr février",
    "mar march mär märz mrz mars maart",
    "apr april avr avril",
    "may mai maj mei",
    "jun june juni juin",
    "jul july juli juil juillet",
    "aug august augusti augustus août",
    "sep sept september septembre",
    "oct october okt oktober octobre",
    "nov november novembre",
    "dec december dez dezember déc décembre",
)
_MONTHS = {name: number for number, names in enumerate(_MONTH_NAMES, 1) for name in names.split()}
_WORD = r"[^\W\d_]{3,9}"
_DATES = [
    re.compile(pattern, re.IGNORECASE).match
    for pattern in (
        r"(?P<year>[0-9]{4})(?P<by>[-/.])(?P<month>[0-9]{1,2})(?P=by)(?P<day>[0-9]{1,2})(?![0-9])",
        r"(?P<first>[0-9]{1,2})(?P<by>[-/.]) ?(?P<second>[0-9]{1,2})(?P=by) ?(?P<year>[0-9]{4}|[0-9]{2})(?![0-9])",
        r"(?P<year>(?:19|2[01]|99)[0-9]{2})(?P<month>[01][0-9])(?P<day>[0-3][0-9])(?=[0-9]{6}Z?\Z|[^0-9]|\Z)",
        rf"(?P<day>[0-9]{{1,2}})(?:st|nd|rd|th|\.)?[- /]?(?P<name>{_WORD})\.?,?[- /]?"
        r"(?P<year>[0-9]{4}|[0-9]{2})(?![0-9])",
        rf"(?P<name>{_WORD})\.?[- ](?P<day>[0-9]{{1,2}})(?:st|nd|rd|th)?,?[- ](?P<year>[0-9]{{4}})(?![0-9])",
        rf"(?P<year>[0-9]{{4}})[- ](?P<name>{_WORD})[- ](?P<day>[0-9]{{1,2}})(?![0-9])",
    )
]
_WEEKDAY = re.compile(r"\A(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*,? ", re.IGNORECASE)
_BETWEEN = re.compile(r"\A(?:[Tt_:-]|,? +)")
_CLOCK = re.compile(
    r"(?:(?P<hour>[0-9]{1,2})(?P<by>[:.])(?P<minute>[0-9]{2})(?:(?P=by)(?P<second>[0-9]{2})(?:[.,](?P<part>[0-9]+))?)?"
    r"|(?P<packed>[0-9]{6})) ?(?P<half>[AP]M)? ?"
    r"(?P<zone>(?:Z|UTC|GMT)?(?:(?P<sign>[-+])(?P<hours>[0-9]{1,2})(?::?(?P<minutes>[0-5][0-9]))?)?)",
    re.IGNORECASE,
).fullmatch
_PLAIN_TIME = r"(?:[01][0-9]|2[0-3]):[0-5][0-9](?::[0-5][0-9])?"
_PLAIN_CLOCK = re.compile(_PLAIN_TIME).fullmatch
_PLAIN_MOMENT = re.compile(rf"[0-9]{{4}}-[0-9]{{2}}-[0-9]{{2}}[T ]{_PLAIN_TIME}").fullmatch
_SERIAL = re.compile(r"[3-7][0-9]{4}(?:[.,][0-9]+)?").fullmatch
_ORDER_OF_FORMAT = re.compile(r"%d[-/.] ?%m|%m[-/.] ?%d").match
_SETTLE = "--date-order dmy or --date-order mdy (date_order in a mapping or under [tables])"
_EXAMPLES = {"date": "2026-12-25", "timestamp": "2026-12-25T09:30:00Z", "time": "09:30:00Z"}


@dataclass(frozen=True, slots=True)
class DateStyle:
    """How one column writes its dates."""

    order: str | None = None
    dots_day_first: bool = True
    """Nobody writes 12.25.2026, so dots settle the order unless the column shows otherwise."""
    short_years: bool = False
    """Only an order that the user has stated rules out that 26/12/25 starts with its year."""
    zone: tzinfo | None = None
    """Of times that give none. Without it they are errors."""
    formats: Sequence[str] = ()
    """For strptime, tried first."""


def _not_a(what: str, text: str) -> CellError:
    if _SERIAL(text):
        return CellError(
            "TABLE-DAMAGED",
            f"{quote(text)} looks like a spreadsheet's count of days, not a {what}. Format the column as dates.",
        )
    return CellError("TABLE-DATE", f"{quote(text)} is not a {what}. Write it like {_EXAMPLES[what]}.")


def _split(text: str) -> tuple[dict[str, str], str] | None:
    """A date's parts, and what follows it."""
    text = _WEEKDAY.sub("", text)
    for pattern in _DATES:
        if match := pattern(text):
            return match.groupdict(), _BETWEEN.sub("", text[match.end() :])
    return None


def _order_of(parts: dict[str, str]) -> str | None:
    first, second = int(parts["first"]), int(parts["second"])
    if 1 <= second <= 12 < first <= 31:
        return DAY_FIRST
    return MONTH_FIRST if 1 <= first <= 12 < second <= 31 else None


def order_shown(text: str) -> str | None:
    """The order of day and month that this date proves its column to have, if it proves any."""
    match = _DATES[1](text)
    return _order_of(match.groupdict()) if match else None


def orders_stated(formats: Sequence[str]) -> set[str]:
    """The orders of day and month in those patterns that look like 03/04/2026."""
    return {DAY_FIRST if one.startswith("%d") else MONTH_FIRST for one in formats if _ORDER_OF_FORMAT(one)}


def _date(text: str, parts: dict[str, str], style: DateStyle) -> date:
    year = int(parts["year"])
    if len(parts["year"]) == 2:
        if not style.short_years and (meant := [one for one in style.formats if "%y" in one]):
            raise CellError("TABLE-DATE", f"{quote(text)} is no date by {quote(meant[0])}. Check its day and month.")
        if not style.short_years:
            raise CellError(
                "TABLE-AMBIGUOUS",
                f"{quote(text)} has no four-digit year, so it can be read in several ways. Write the year in full, "
                f"or have it read as 20{parts['year']} with {_SETTLE}.",
            )
        year += 2000
    if "first" not in parts:
        month = _MONTHS.get(parts["name"].lower(), 0) if "name" in parts else int(parts["month"])
        return date(year, month, int(parts["day"]))
    first, second = int(parts["first"]), int(parts["second"])
    order = _order_of(parts) or style.order or (DAY_FIRST if parts["by"] == "." and style.dots_day_first else None)
    if order is None and first != second:
        one, other = date(year, second, first), date(year, first, second)
        raise CellError(
            "TABLE-AMBIGUOUS",
            f"{quote(text)} could be {one.day} {one:%B} or {other.day} {other:%B}, and its column does not settle "
            f"which. Write the whole column one way, and say which with {_SETTLE}.",
        )
    return date(year, first, second) if order == MONTH_FIRST else date(year, second, first)


def _on(day: date, text: str) -> datetime:
    """A time of day on that day, with a zone only if the text gives one."""
    if _PLAIN_CLOCK(text):  # every deal has a time of its own, and nearly all are written so
        return datetime.combine(day, time.fromisoformat(text))
    clock = _CLOCK(text.replace("\u2212", "-"))
    if clock is None:
        raise ValueError(text)
    digits = re.findall("..", clock["packed"]) if clock["packed"] else clock.group("hour", "minute", "second")
    hour, minute, second = (int(number or 0) for number in digits)
    if clock["half"]:
        if not 1 <= hour <= 12:
            raise ValueError(text)
        hour = hour % 12 + (12 if clock["half"].upper() == "PM" else 0)
    micro = int((clock["part"] or "")[:6].ljust(6, "0"))
    if (hour, minute, second, micro) == (24, 0, 0, 0):
        day, hour = day + timedelta(days=1), 0
    offset = timedelta(hours=int(clock["hours"] or 0), minutes=int(clock["minutes"] or 0))
    if offset > timedelta(hours=14):
        raise ValueError(text)
    zone = timezone(-offset if clock["sign"] == "-" else offset) if clock["zone"] else None
    return datetime.combine(day, time(hour, minute, second, micro), zone)


def _by_format(text: str, formats: Sequence[str]) -> date | datetime | None:
    parsed = {pattern: moment for pattern in formats if (moment := date_formats.parse(text, pattern))}
    readings = {
        moment if date_formats.has_time(pattern) else moment.date(): pattern
        for pattern, moment in parsed.items()
        if date_formats.has_all_digits(text, pattern)
    }
    if len(readings) > 1:
        both = " or ".join(f"{value.isoformat()} by {quote(pattern)}" for value, pattern in readings.items())
        raise CellError("TABLE-AMBIGUOUS", f"{quote(text)} could be {both}. Keep one of these formats in the mapping.")
    if parsed and not readings and _split(text) is None:
        raise CellError(
            "TABLE-DAMAGED",
            f"{quote(text)} has too few digits for {quote(next(iter(parsed)))}, as when a spreadsheet drops a leading "
            "zero. Write it in full, in a column of text.",
        )
    return next(iter(readings), None)


def _written(text: str, style: DateStyle, optional_end: str = "") -> date | datetime:
    if style.formats and (value := _by_format(text, style.formats)):
        return value
    text = text.removesuffix(optional_end)
    if _PLAIN_MOMENT(text):
        return datetime.fromisoformat(text)
    found = _split(text)
    if found is None:
        raise ValueError(text)
    day = _date(text, found[0], style)
    return _on(day, found[1]) if found[1] else day


def _in_utc(text: str, moment: datetime, zone: tzinfo | None) -> datetime:
    if moment.tzinfo is None:
        if zone is None:
            raise CellError(
                "TABLE-TIMEZONE",
                f"{quote(text)} has no time zone. End it in Z or an offset, or name the zone, such as UTC or "
                "Europe/Berlin, with --timezone (timezone in a mapping or under [tables]).",
            )
        moment = moment.replace(tzinfo=zone)
        if moment.utcoffset() != moment.replace(fold=1).utcoffset():
            raise CellError(
                "TABLE-AMBIGUOUS",
                f"{quote(text)} falls in the hour that the clocks of {zone} skip or repeat. "
                "Write it with its offset, like +01:00.",
            )
    return moment.astimezone(UTC)


def read_date(text: str, style: DateStyle) -> date:
    """Midnight may follow the date, as databases export it. Any other time leaves open whose day is meant."""
    try:
        value = _written(text, style, "Z")
    except CellError:
        raise
    except (ValueError, OverflowError):
        raise _not_a("date", text) from None
    if not isinstance(value, datetime):
        return value
    if value.time() != time():
        raise CellError("TABLE-DATE", f"{quote(text)} has a time of day, and a date is wanted. Give the date alone.")
    return value.date()


def read_local_day(text: str, style: DateStyle) -> date:
    """The day as it is written, whatever time follows."""
    try:
        value = _written(text, style)
    except CellError:
        raise
    except (ValueError, OverflowError):
        raise _not_a("date", text) from None
    return value.date() if isinstance(value, datetime) else value


def read_timestamp(text: str, style: DateStyle) -> datetime:
    try:
        value = _written(text, style)
        if isinstance(value, datetime):
            return _in_utc(text, value, style.zone)
    except CellError:
        raise
    except (ValueError, OverflowError):
        raise _not_a("timestamp", text) from None
    raise CellError("TABLE-DATE", f"{quote(text)} has no time of day. Write it like {value}T09:30:00Z.")


def read_time(text: str, style: DateStyle) -> time:
    """A time of day in UTC. Having no date, it can be placed only in a zone that has no summer time."""
    days = [date(2026, 1, 15), date(2026, 7, 15)]
    try:
        found = {_in_utc(text, _on(one, text), style.zone).timetz() for one in days}
    except CellError:
        raise
    except (ValueError, OverflowError):
        raise _not_a("time", text) from None
    if len(found) > 1:
        raise CellError(
            "TABLE-AMBIGUOUS",
            f"{quote(text)} has no date, and {style.zone} is not the same in summer and winter. "
            "Write it in UTC with a Z, or with its offset, like +01:00.",
        )
    return found.pop()
