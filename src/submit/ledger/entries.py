"""What the ledger keeps of a whole report. `entry_of` is the costly part of recording, so workers run it.

The packed form is stored, so it can never change: a new one needs a new first byte.
SQLAlchemy would be a third of a worker's start-up, so only `load_reports` imports it.
"""

from __future__ import annotations

import functools
import json
from collections.abc import Callable, Iterable
from datetime import date
from typing import TYPE_CHECKING, Any, NamedTuple

from submit.catalogue import Message, load_message
from submit.ledger.compression import compress, decompress
from submit.ledger.states import UNCOLLATERALISED
from submit.ledger.terms import pack_terms
from submit.ledger.text import storable
from submit.model.keys import trade_key
from submit.model.lifecycle import DATES, fingerprint
from submit.model.report import Report
from submit.model.trade_state import advance
from submit.model.values import PARSERS, render_cell, render_value
from submit.support.errors import SubmitError

if TYPE_CHECKING:
    import sqlalchemy as sa

_FORMAT = b"\x01"
LONGEST_NAME = 200  # more than any valid identifier, and less than an index entry may hold
_to_json = json.JSONEncoder(separators=(",", ":"), check_circular=False, default=render_value).encode
_PARSERS = PARSERS | {"date": functools.lru_cache(20_000)(PARSERS["date"])}


class Entry(NamedTuple):
    trade: bytes
    uti: str | None
    party: str | None
    other_party: str | None
    action: str
    event_date: date | None
    event_type: str | None
    ends_on: date | None
    portfolio: str | None
    daily: str | None
    packed: bytes
    terms: str | None
    """What its trade's row caches, if this report opens the trade."""


def identity_keys(message: Message) -> tuple[str | None, ...]:
    """The fields that say which event of which trade a report is."""
    roles = message.roles
    return roles.uti, roles.reporting_party, roles.other_party, roles.action, roles.event_date, roles.portfolio


def entry_of(report: Report) -> Entry:
    message, values, unread = report.message, report.values, report.unread
    roles = message.roles

    def text(key: str | None) -> str | None:
        return key and storable(values.get(key) or unread.get(key), LONGEST_NAME)

    dates, action, daily = DATES.get(message.name), text(roles.action) or "", daily_duties(report)
    return Entry(
        trade_key(report).digest,
        text(roles.uti),
        text(roles.reporting_party),
        text(roles.other_party),
        action,
        report.event_date,
        text(roles.event_type),
        values.get(dates.termination) or values.get(dates.expiry) if dates else None,
        text(roles.portfolio),
        daily,
        _pack(report),
        pack_terms(message, advance(None, report)) if daily and action == "NEWT" else None,
    )


def daily_duties(report: Report) -> str | None:
    """Under EMIR, a non-financial counterparty below the clearing threshold reports neither value nor margin."""
    get = report.values.get
    if report.message.is_derivative:
        return None if get("1.5") == "N" and not get("1.7") else "VC"
    if report.message.is_sft:
        # Collateral on a net exposure is reported without a UTI, so no single trade can be seen to lack it.
        return ("V" if get("2.4") == "SLEB" else "") + ("" if get("2.72") or get("2.73") else "C") or None
    return UNCOLLATERALISED if report.message.is_derivative_margin and get("3.11") == "UNCL" else None


def repair_key(message: Message, entry: Entry) -> bytes:
    """A digest of all but the `identity_keys`, by which a report is known again once those have been mended."""
    return fingerprint(unpack(message, entry.packed).changed(dict.fromkeys(filter(None, identity_keys(message)))))


def _pack(report: Report) -> bytes:
    """Compressed JSON: the keys as one text, a tab between them; then each value; then the cells that had no type.

    Repeats are arrays, and numbers, dates and times are canonical text.
    """
    return _FORMAT + compress(_to_json(["\t".join(report.values), *report.values.values(), report.unread]).encode())


def unpack(message: Message, packed: bytes, only: frozenset[str] | None = None) -> Report:
    """The report, or just the fields named."""
    keys, *items, unread = json.loads(decompress(packed[1:]).decode())
    values = {}
    for key, place, parse in _places(message, keys, only):
        item = items[place]
        try:
            if type(item) is str:
                values[key] = item if parse is str else parse(item)
            else:
                values[key] = _typed(item, parse)
        except ValueError:
            unread.setdefault(key, render_cell(_typed(item, str)))
    report = Report(message, values, unread=unread)
    if gone := message.dropped:
        cells = {key: render_cell(values.pop(key)) for key in gone if key in values}
        report.dropped = cells | {key: unread.pop(key) for key in gone if key in unread} or None
    return report


def _typed(item: Any, parse: Callable[[str], Any]) -> Any:
    if type(item) is str:
        return parse(item)
    return tuple(_typed(slot, parse) for slot in item) if type(item) is list else item


@functools.lru_cache(maxsize=2000)
def _places(message: Message, keys: str, only: frozenset[str] | None) -> list[tuple[str, int, Callable[[str], Any]]]:
    wanted = [(key, place) for place, key in enumerate(keys.split("\t")) if key and (only is None or key in only)]
    parsers = {key: _PARSERS[one.type] for key, one in message.fields.items()} | dict.fromkeys(message.dropped, str)
    if unknown := [key for key, _ in wanted if key not in parsers]:
        raise SubmitError(f"A stored {message.title} has field {unknown[0]} of a later edition. Upgrade submit.")
    return [(key, place, parsers[key]) for key, place in wanted]


def load_reports(db: sa.Connection, ids: Iterable[int]) -> dict[int, Report]:
    """As they were taken in, each with its file and row. `sendings` has the timestamp that each was sent with."""
    import sqlalchemy as sa

    from submit.ledger.bulk import rows_in
    from submit.ledger.schema import contents, reports, sources
    from submit.ledger.sources import FILE_OF_A_REPORT

    c = reports.c
    query = sa.select(c.id, c.message, contents.c.packed, FILE_OF_A_REPORT, c.row)
    query = query.join(contents, contents.c.report_id == c.id).join(sources, sources.c.id == c.source_id)
    loaded = {}
    for report_id, message, packed, file, row in rows_in(db, query, c.id, ids):
        report = loaded[report_id] = unpack(load_message(message), packed)
        report.file, report.row = file, row
    return loaded
