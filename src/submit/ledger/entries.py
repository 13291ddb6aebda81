"""What the ledger keeps of a whole report. `entry_of` is the costly part of recording, so workers run it.

The packed form is stored, so it can never change: a new one needs a new first byte.
"""

import functools
import hashlib
import json
import zlib
from collections.abc import Iterable
from datetime import date
from typing import Any, NamedTuple

import sqlalchemy as sa

from submit.ledger.bulk import rows_in, storable
from submit.ledger.margining import UNCOLLATERALISED
from submit.ledger.schema import contents, reports, sources
from submit.model.catalogue import RECORD_ID, Message, load_message
from submit.model.lifecycle import DATES, trade_key
from submit.model.report import Report
from submit.model.values import render_cell

_FORMAT = b"\x01"
_WINDOW = -12  # raw deflate; a small window is quick to set up
_LONGEST_NAME = 200  # more than any valid identifier, and less than an index entry may hold
_to_json = json.JSONEncoder(separators=(",", ":"), check_circular=False).encode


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
    likeness: bytes
    packed: bytes


def trade_digest(key: str) -> bytes:
    """A `trade_key` as the ledger indexes it, at a fifth of the size."""
    return hashlib.blake2b(key.encode(errors="surrogatepass"), digest_size=16).digest()


def identity_keys(message: Message) -> tuple[str | None, ...]:
    """The fields that say which event of which trade a report is."""
    roles = message.roles
    return roles.uti, roles.reporting_party, roles.other_party, roles.action, roles.event_date, roles.portfolio


def entry_of(report: Report) -> Entry:
    message, values, unread = report.message, report.values, report.unread
    roles = message.roles

    def text(key: str | None) -> str | None:
        return key and storable(values.get(key) or unread.get(key), _LONGEST_NAME)

    cells = {key: render_cell(value) for key, value in values.items()}
    dates = DATES.get(message.name)
    return Entry(
        trade_digest(trade_key(report)),
        text(roles.uti),
        text(roles.reporting_party),
        text(roles.other_party),
        text(roles.action) or "",
        report.event_date,
        text(roles.event_type),
        values.get(dates.termination) or values.get(dates.expiry) if dates else None,
        text(roles.portfolio),
        _daily_duties(report),
        _likeness(message, cells | unread),
        _pack(cells, unread),
    )


def _daily_duties(report: Report) -> str | None:
    """Under EMIR, a non-financial counterparty below the clearing threshold reports neither value nor margin."""
    get = report.values.get
    if report.message.name == "emir-trade":
        return None if get("1.5") == "N" and not get("1.7") else "VC"
    if report.message.name == "sftr-trade":
        # Collateral on a net exposure is reported without a UTI, so no single trade can be seen to lack it.
        return ("V" if get("2.4") == "SLEB" else "") + ("" if get("2.72") or get("2.73") else "C") or None
    return UNCOLLATERALISED if report.message.name == "emir-margin" and get("3.11") == "UNCL" else None


def _likeness(message: Message, cells: dict[str, str]) -> bytes:
    for key in (*identity_keys(message), message.roles.timestamp, RECORD_ID):
        cells.pop(key or "", None)
    text = "\x1f".join(sorted(map("=".join, cells.items())))
    return hashlib.blake2b(text.encode(errors="surrogatepass"), digest_size=8).digest()


def _pack(cells: dict[str, str], unread: dict[str, str]) -> bytes:
    """Deflated JSON: the keys as one text, a tab between them; then each value; then the cells that had no type."""
    items: list[Any] = ["\t".join(cells), *cells.values(), unread]
    deflater = zlib.compressobj(6, zlib.DEFLATED, _WINDOW, 4)
    return _FORMAT + deflater.compress(_to_json(items).encode()) + deflater.flush()


def unpack(message: Message, packed: bytes, only: frozenset[str] | None = None) -> Report:
    """The report, or just the fields named."""
    keys, *texts, unread = json.loads(zlib.decompress(packed[1:], _WINDOW).decode())
    report = Report.from_cells(message, {key: texts[place] for key, place in _places(keys, only)})
    report.unread |= unread
    return report


@functools.lru_cache(maxsize=2000)
def _places(keys: str, only: frozenset[str] | None) -> list[tuple[str, int]]:
    return [(key, place) for place, key in enumerate(keys.split("\t")) if key and (only is None or key in only)]


def load_reports(db: sa.Connection, ids: Iterable[int]) -> dict[int, Report]:
    """As they were taken in, each with its file and row. `sendings` has the timestamp that each was sent with."""
    c = reports.c
    query = sa.select(c.id, c.message, contents.c.packed, sources.c.name + sa.func.coalesce("/" + c.member, ""), c.row)
    query = query.join(contents, contents.c.report_id == c.id).join(sources, sources.c.id == c.source_id)
    loaded = {}
    for report_id, message, packed, file, row in rows_in(db, query, c.id, ids):
        report = loaded[report_id] = unpack(load_message(message), packed)
        report.file, report.row = file, row
    return loaded
