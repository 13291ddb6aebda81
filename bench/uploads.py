"""The reports of uploaded files, for a reply that lists them. One that was read before is not read again."""

import re
from collections.abc import Iterator
from dataclasses import replace
from datetime import datetime
from hashlib import blake2b
from pathlib import Path

from submit.catalogue import RECORD_ID
from submit.iso20022.reading import read_reports
from submit.model.lifecycle import Event, slim
from submit.support.pool import ordered_map

# All that differs between two sendings of one row.
_STAMP = re.compile(rb"<Rptg(?:TmStmp|DtTm)>([^<]+)")
_RECORD_ID = re.compile(rb"<TechRcrdId>([^<]+)")

_known: dict[bytes, Event] = {}


def events_in(files: list[Path]) -> Iterator[Event]:
    unread = []
    for file in files:
        sendings = list(_sendings(file))
        if all(content in _known for content, _, _ in sendings):
            yield from (_sent_again(_known[content], stamp, record_id) for content, stamp, record_id in sendings)
        else:
            unread.append((file, [content for content, _, _ in sendings]))
    read = ordered_map(_read, [file for file, _ in unread], None, large=len(unread) > 1)
    for (_, contents), events in zip(unread, read, strict=True):
        _known.update(zip(contents, events, strict=True))
        yield from events


def reports_in(files: list[Path]) -> int:
    return sum(file.read_bytes().count(b"<Rpt>") for file in files)


def _read(file: Path) -> list[Event]:
    with file.open("rb") as stream:
        return [slim(report) for report, _ in read_reports(stream, file.name)]


def _sendings(file: Path) -> Iterator[tuple[bytes, str, str]]:
    """Of each report: a digest of what stays the same, its timestamp, and its record id if it has one."""
    for piece in file.read_bytes().split(b"<Rpt>")[1:]:
        before, stamp, after = _STAMP.split(piece.partition(b"</Rpt>")[0])
        parts = _RECORD_ID.split(before + after)
        yield blake2b(b"".join(parts[::2]), digest_size=16).digest(), stamp.decode(), b"".join(parts[1::2]).decode()


def _sent_again(event: Event, stamp: str, record_id: str) -> Event:
    values = event.values | {event.message.roles.timestamp: datetime.fromisoformat(stamp)}
    return replace(event, values=values | {RECORD_ID: record_id} if record_id else values)
