"""A deal's row that comes again, changed in a way that no report of its own would put right.

A UTI that is made from a deal's number and parties is a new one once either is written otherwise.
"""

import functools
from collections import defaultdict
from collections.abc import Iterable, Sequence
from datetime import date

import sqlalchemy as sa

from submit.intake.links import changed_fields, fields_at_fault
from submit.intake.overruled import LEADING_ZEROS, OLD_OR_NEW, UNDER_ANOTHER_UTI, changed_since
from submit.intake.row import Row
from submit.ledger.bulk import rows_in
from submit.ledger.deals import BEHIND_ITS_NEWT, DEAL_NOTE, LEFT_OVER, LIVE, SETTLES, is_stand_in
from submit.ledger.entries import load_reports
from submit.ledger.history import StoredReport, View, reports_of, reports_with
from submit.ledger.listing import lines_of
from submit.ledger.schema import reports, trades
from submit.model.deal_findings import UNREPORTED
from submit.model.finding import Finding
from submit.model.lifecycle import DATES, ENDING, OPENING
from submit.model.trade_parts import WHOLE, Part, differences, fields_in_words, part_of, stated_parts
from submit.model.trade_state import by_event_date
from submit.model.values import has_a_number


class LeadingZeros:
    """For one file."""

    def __init__(self, db: sa.Connection) -> None:
        self._db = db

    def among(self, rows: Sequence[Row]) -> dict[Row, Finding]:
        """The new deals that have been reported under the same number, written with other zeros."""
        numbers = {row: row.checked.notes.get(DEAL_NOTE, "") for row in rows if row.key.action in OPENING}
        spellings = {row: self._other_spellings(number) for row, number in numbers.items() if number.isdecimal()}
        c, reported = trades.c, defaultdict(list)
        query = sa.select(*c["id", "deal_id", "message", "party", "other_party", "uti"])
        query = query.where(c.open_until.is_not(None))  # which a cancelled one lacks
        for one in rows_in(self._db, query, c.deal_id, set().union(*spellings.values())):
            reported[one.deal_id, one.message, one.party, one.other_party].append(one)
        return {
            row: _reported_before(row, numbers[row], one.deal_id, one.uti)
            for row, its in spellings.items()
            for spelling in its
            for one in reported[spelling, row.event.message.name, row.entry.party, row.entry.other_party]
            if one.id != row.trade.id
        }

    def _other_spellings(self, number: str) -> set[str]:
        bare = number.lstrip("0")
        return {bare, *(bare.zfill(length) for length in self._padded_lengths)} - {number}

    @functools.cached_property
    def _padded_lengths(self) -> list[int]:
        name = trades.c.deal_id
        return list(self._db.scalars(sa.select(sa.func.length(name)).distinct().where(name >= "0", name < "1")))


def rebooked(db: sa.Connection, new: Sequence[Row], rows: Sequence[Row]) -> dict[Row, Finding]:
    """Those of the `new` deals that are open under another UTI, unless the table still has that one, or ends it."""
    numbers = {
        row: row.checked.notes[DEAL_NOTE] for row in new if _is_of_a_deal_table(row) and row.key.action == "NEWT"
    }
    by_number, in_table, found = _open_deals(db, numbers.values()), {row.trade.id for row in rows}, {}
    for row, number in numbers.items():
        its = by_number[number, row.event.message.name]
        others = {id_: uti for id_, uti in its.items() if uti != row.entry.uti and id_ not in in_table}
        if not others:
            continue
        openers = [one for its in reports_of(db, others, View(), ["NEWT"]).values() for one in its]
        if first := next((one for one in openers if _shares_a_date(row, one)), None):
            text = (
                f"Deal {number} {UNDER_ANOTHER_UTI}, {others[first.trade_id]} (report "
                f"{first.id}). If that one is wrong, cancel it with `submit correct UTI --error`. Then export this "
                "one with `submit rejected --out`, and send that with --again."
            )
            found[row] = row.event.finding(OLD_OR_NEW, None, text)
    return found


def misaddressed(db: sa.Connection, new: Sequence[Row], rows: Sequence[Row]) -> dict[Row, Finding]:
    """The later events of open deals, under a UTI that has had no NEWT, as when the counterparty is mistyped."""
    opened = {row.entry.uti for row in rows if row.key.action in OPENING}
    later = [row for row in new if _is_of_a_deal_table(row) and row.entry.uti not in opened]
    c, found = trades.c, {}
    query = sa.select(c.uti).where(sa.exists().where(reports.c.trade_id == c.id, reports.c.action.in_(sorted(WHOLE))))
    known = {uti for (uti,) in rows_in(db, query, c.uti, {row.entry.uti for row in later})}
    numbers = {row: row.checked.notes[DEAL_NOTE] for row in later if row.entry.uti not in known}
    by_number = _open_deals(db, numbers.values())
    for row, number in numbers.items():
        if utis := by_number[number, row.event.message.name].values():
            text = (
                f"Deal {number} {UNDER_ANOTHER_UTI}, {min(utis)}. Mend this row's counterparty or UTI, and close "
                "this with `submit withdraw`. If it is another deal, report or import its NEWT first, export this with "
                "`submit rejected --out`, and send that with --again."
            )
            found[row] = row.event.finding(OLD_OR_NEW, None, text)
    return found


def _open_deals(db: sa.Connection, numbers: Iterable[str]) -> dict[tuple[str, str], dict[int, str]]:
    """By number and message, each side's trade and UTI."""
    c, found = trades.c, defaultdict[tuple[str, str], dict[int, str]](dict)
    query = sa.select(*c["id", "deal_id", "message", "uti"]).where(c.open_until.is_not(None), c.terminated_on.is_(None))
    for one in rows_in(db, query, c.deal_id, set(numbers)):
        found[one.deal_id, one.message][one.id] = one.uti
    return found


def _shares_a_date(row: Row, opener: StoredReport) -> bool:
    """Two systems may give one number to different deals."""
    ends_on = row.entry.ends_on
    return opener.event_date == row.key.event_date or (ends_on not in (None, date.max) and ends_on == opener.ends_on)


def amended_since_it_failed(db: sa.Connection, rows: Sequence[Row], today: date) -> dict[Row, Finding]:
    """A later day's row that mends a NEWT shows its figures of that day, which may be others."""
    failed = {
        row: old
        for row in rows
        if row.key.action == "NEWT" and _is_of_a_deal_table(row) and row.relation.kind == "repair"
        if (old := row.relation.earlier) and old.stamp.date() < today
    }
    stored, found = load_reports(db, [old.id for old in failed.values()]), {}
    at_fault = {line.id: fields_at_fault(line) for line in lines_of(db, stored)}
    for row, old in failed.items():
        then, message = stored[old.id], row.event.message
        changed = {key for key in changed_fields(then, row.whole()) if part_of(message, key) != "valuation"}
        figures = {key for key in changed if has_a_number(then.get(key)) or key == DATES[message.name].expiry}
        # If only figures have changed, they are what was mended.
        if figures and figures != changed and not (is_stand_in(then) or figures & at_fault[old.id]):
            found[row] = changed_since(row, old.id, fields_in_words(message, figures))
    return found


def left_in_their_rows(taken: Sequence[Row]) -> dict[Row, Finding]:
    """The row of an amendment or an end is often an older one, whose values and their date no longer agree."""
    text = (
        "This row's values go under {}, a day that is past and has had others. If these are not "
        "that day's, close this report with `submit withdraw`. If they are, give them a row of their own."
    )
    return {
        row: row.event.finding(OLD_OR_NEW, None, text.format(row.key.event_date))
        for row in taken
        if _is_left_over(row) and row.has_earlier and row.key.action != "CORR"
    }


def corrected_with_other_prices(db: sa.Connection, taken: Sequence[Row]) -> dict[Row, Finding]:
    """An SFT's CORR states that day's collateral and value too, and is often made from today's row."""
    rows = [row for row in taken if row.key.action == "CORR" and _is_left_over(row)]
    lives = reports_of(db, {row.trade.id for row in rows}, View(back_dated=True)) if rows else {}
    stored, found = load_reports(db, [one.id for its in lives.values() for one in its]), {}
    for row in rows:
        day, changed = row.key.event_date or date.max, dict[Part, set[str]]()
        life = [stored[one.id] for one in lives.get(row.trade.id, ()) if (one.day or day) <= day]
        for old in by_event_date(life):
            changed |= {part: set() for part in stated_parts(old)} | differences(old, row.whole())
        is_corrected = any((one.action, one.event_date) == ("CORR", day) for one in life)
        if (changed.pop("terms", None) or is_corrected) and (keys := set().union(*changed.values())):
            text = (
                f"This CORR changes {fields_in_words(row.event.message, keys)} of {day}. If those are that day's "
                "values, say so in valued_at. If they are a later day's, put that day's back."
            )
            found[row] = row.event.finding(UNREPORTED, None, text)
    return found


def _is_left_over(row: Row) -> bool:
    is_a_repair = row.relation.kind == "repair" and row.checked.notes.get(LEFT_OVER) != BEHIND_ITS_NEWT
    is_meant = row.relation.is_asked_for or (is_a_repair and row.key.action != "CORR")
    return LEFT_OVER in row.checked.notes and not (row.checked.blocked or is_meant)


def ended_by_their_rows(db: sa.Connection, duplicates: Sequence[Row]) -> dict[Row, Finding]:
    """Those that list a deal as live, although their row has ended it before. A person is asked only once."""
    ending = {row.trade.id for row in duplicates if row.key.action in (*ENDING, "EROR")}
    live = [row for row in duplicates if LIVE in row.checked.notes and not row.errors and row.trade.id not in ending]
    ends = reports_of(db, {row.trade.id for row in live}, View(), sorted({*ENDING, "EROR", "REVI"}))
    found = {}
    for row in live:
        end, twin, action = ends.get(row.trade.id, [None])[-1], row.relation.earlier, row.key.action
        if not (end and twin and end.action != "REVI" and twin.id < end.id):
            continue
        in_its_place = action == "NEWT" and end.action in ENDING and end.row == row.place[1] == twin.row
        if not (in_its_place or (end.source_id, end.row) == (twin.source_id, twin.row)):
            continue
        del ends[row.trade.id]  # a row may give several reports
        if all(one.id < end.id for one in reports_with(db, row.trade.id, [action])):
            can_revive = "REVI" in row.event.message.actions
            remedy = "revive it with `submit correct UTI --revive`" if can_revive else "report it under a new UTI"
            text = (
                f"This row lists the deal as live, but its {end.action} has gone (report {end.id}). If the end was a "
                f"mistake, {remedy}. Either way, close this one with `submit withdraw`."
            )
            found[row] = row.event.finding(OLD_OR_NEW, None, text)
    return found


def _is_of_a_deal_table(row: Row) -> bool:
    """A snapshot asks its own questions."""
    return SETTLES in row.checked.notes and bool(row.checked.notes.get(DEAL_NOTE)) and row.event.message.name in DATES


def _reported_before(row: Row, number: str, before: str, uti: str) -> Finding:
    text = (
        f"Deal {before} has been reported with this counterparty, under the UTI {uti}, and this is deal {number}. "
        f"{LEADING_ZEROS}. If it is the same deal, close this with `submit withdraw`, and write "
        f"{before} in your table. If not, export it with `submit rejected --out`, and send that with --again."
    )
    return row.event.finding(OLD_OR_NEW, None, text)
