"""Run clearing days in order, each on what the days before it left open.

Nothing is stored between runs. Earlier day folders are replayed, and the ledger's open book takes
over from them as of its own latest event, so the same folders and book always give the same reports.
"""

import re
from collections.abc import Callable, Container, Iterable, Iterator, Sequence
from dataclasses import dataclass
from datetime import date, timedelta
from pathlib import Path

from submit.clearing.derivatives import Derivatives
from submit.clearing.exports import Exports
from submit.clearing.financing import Financing
from submit.clearing.instruments import complete
from submit.clearing.profile import Profile
from submit.clearing.register import Register
from submit.clearing.register_facts import RegisterFacts
from submit.clearing.reporter import Reporter
from submit.model.finding import Finding
from submit.model.parties import Register as Parties
from submit.model.reference import Reference
from submit.model.report import Report
from submit.model.trade_parts import stated_parts
from submit.support.errors import SubmitError

_DATE = re.compile(r"[0-9]{4}-[0-9]{2}-[0-9]{2}|[0-9]{8}").fullmatch


@dataclass(frozen=True, slots=True)
class ClearedDay:
    day: date
    trades: Iterable[Report]
    margins: Iterable[Report]
    findings: list[Finding]


def _date_of(folder: Path) -> date | None:
    try:
        return date.fromisoformat(folder.name) if _DATE(folder.name) else None
    except ValueError:
        return None


@dataclass(frozen=True, slots=True)
class Days:
    """The days that are asked for, among all the day folders beside them."""

    parent: Path
    wanted: frozenset[date]
    folders: dict[date, Path]

    @classmethod
    def of(cls, named: Sequence[Path]) -> "Days":
        folders = [folder if _date_of(folder) else folder.resolve() for folder in named]
        for given, folder in zip(named, folders, strict=True):
            if not folder.is_dir() or not _date_of(folder):
                raise SubmitError(f"{given} is not a day folder. Name folders that are called like 2026-03-02.")
        parent = folders[0].parent
        if any(folder.parent.resolve() != parent.resolve() for folder in folders):
            raise SubmitError("The day folders must lie in one folder, beside their accounts and instruments.")
        found: dict[date, Path] = {}
        for folder in sorted(parent.iterdir()):
            if (day := _date_of(folder)) and folder.is_dir() and found.setdefault(day, folder) != folder:
                raise SubmitError(f"{found[day]} and {folder} are the same day. Keep one.")
        return cls(parent, frozenset(filter(None, map(_date_of, folders))), found)


def read_register(
    profile: Profile,
    parent: Path,
    firm: str | None,
    reference: Reference,
    configured: Parties | None = None,
    today: date = date.max,
    encoding: str | None = None,
) -> Register:
    """Without a firm, the clearing house reports. Parties go by the LEIs that they have `today`."""
    exports = Exports(profile, encoding)
    instruments = exports.standing(parent, "instruments")
    for instrument in instruments:
        complete(instrument, reference)
    register_facts = RegisterFacts(profile, *exports.parties(parent, configured), today)
    accounts = exports.standing(parent, "accounts")
    return Register(profile, firm or profile.file.house.lei, register_facts, accounts, instruments)


def _next_weekday(day: date) -> date:
    return day + timedelta(days={4: 3, 5: 2}.get(day.weekday(), 1))


def ours_among(register: Register, book: Iterable[Report]) -> list[Report]:
    """What is cleared by the profile's clearing house, under today's LEIs."""
    profile = register.profile
    house_field, house = profile.trade_message.traits.ccp, profile.file.house.lei
    ours = (one for one in book if one.message is profile.margin_message or one.get(house_field) == house)
    return list(map(register.register_facts.lei_changes.renamed, ours))


def last_day_of(book: Iterable[Report]) -> date | None:
    return max(filter(None, (one.event_date for one in book)), default=None)


def clear_days(
    register: Register,
    days: Days,
    opening_book: Iterable[Report] = (),
    encoding: str | None = None,
    next_day: Callable[[date], date] = _next_weekday,
    failed: Container[str] = (),
) -> Iterator[ClearedDay]:
    """`opening_book` is what the ledger holds as open on the eve of the first day that is wanted.

    It may also have terminated positions, which are told by their termination date. It lacks the last change of
    the UTIs that have `failed`.
    """
    profile = register.profile
    state = Derivatives(next_day) if profile.trade_message.is_derivative else Financing()
    book = ours_among(register, opening_book)
    book_day = last_day_of(book) or date.min
    # Without valuations, the ledger shows nothing of a quiet day.
    known_to = book_day if any(stated_parts(one).get("valuation") for one in book) else None
    said = 0
    for day, folder in sorted(days.folders.items()):
        if day > max(days.wanted):
            break
        live = day in days.wanted
        if book and (live or day > book_day):
            state.adopt(book)
            book = []
        exports, reporter = Exports(profile, encoding), Reporter(register, day, str(folder), live=live, failed=failed)
        if known_to and (due := next_day(known_to)) < day:
            reporter.note_gap(due)
        if day >= book_day:
            known_to = day
        state.clear(exports.day(folder), reporter)
        if live:
            findings = register.findings[said:] + reporter.findings
            yield ClearedDay(day, reporter.trades, reporter.margins, findings)
            said = len(register.findings)
