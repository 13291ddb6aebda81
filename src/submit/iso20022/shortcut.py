"""Cut plain reports out of a file as text, so that no tree is built of them only to be written out again.

A run of reports is cut out only if the parser finds it well formed, and if it reads the same wherever it stands. The
file's own parser gets one marked `Rpt` in its place, and so still says what the reports are and where they belong.
Everything else reaches that parser untouched, and at its own line and column.
"""

import re
import secrets
from typing import IO

from submit.files import limits
from submit.files.xml import Element, is_valid

_START, _END = b"<Rpt>", b"</Rpt>"
_ANY_START = re.compile(rb"<Rpt[\s/>]")
_FIRST_TAG = re.compile(rb"(?:\xef\xbb\xbf)?\s*<[^>\0]*>")
_OTHER_ENCODING = re.compile(rb"encoding(?!=.utf-8.[\s?])", re.IGNORECASE)
_NOTHING_LEFT_OPEN = re.compile(rb"(?:[^<]++|<(?![!?])|<!--.*?-->|<\?.*?\?>)*+", re.DOTALL)
_NOT_PLAIN = (b"\r", b"xmlns", b"xml:", b"<Document")
_ROOM_ABOVE = limits.XML_DEPTH // 2
"""A run is tried this deep in elements, so that one near the limit goes to the file's parser."""


class Shortcut:
    """The file as its parser is to read it."""

    def __init__(self, stream: IO[bytes]) -> None:
        self._stream = stream
        self._mark = secrets.token_hex(8)
        self._last = self._rest = b""
        self._usable = False
        self._run: list[bytes] = []

    def read(self, size: int = -1) -> bytes:
        last, fresh = self._last, self._stream.read(size)
        data, self._rest, self._last = self._rest + fresh, b"", fresh or last
        if not last:
            self._usable = _starts_plainly(fresh)
        elif self._run or _may_hide_reports(last[-16:] + fresh):
            self._usable = False
        start, end = data.find(_START), data.rfind(_END) + len(_END)
        if not (last and self._usable and 0 <= start < end - len(_END)):
            return data
        run, self._rest = data[start:end], data[end:]
        self._run = _plain_reports(run)
        return data[:start] + (self._stand_in(run) if self._run else run)

    def reports_behind(self, element: Element) -> list[bytes]:
        """The content of each report for which this `Rpt` stands. Empty if it is one of the file's own."""
        if element.get("run") != self._mark:
            return []
        run, self._run = self._run, []
        return run

    def _stand_in(self, run: bytes) -> bytes:
        marked = f'<Rpt run="{self._mark}"/>'.encode()
        lines, width = run.count(b"\n"), len(run.rpartition(b"\n")[2].decode())
        return marked + b"\n" * lines + b" " * width if lines else marked.ljust(width)


def _starts_plainly(head: bytes) -> bool:
    """In UTF-8. Comments are usual here, and do no harm once they have ended."""
    first = _FIRST_TAG.match(head)
    if not first or _OTHER_ENCODING.search(first[0]):
        return False
    return bool(_NOTHING_LEFT_OPEN.fullmatch(head)) and b"SplmtryData" not in head


def _may_hide_reports(data: bytes) -> bool:
    """After a comment, CDATA or the like has begun, what looks like a report may be none."""
    # A single byte is found forty times as fast as a pair, and these two are rare.
    return any(sign in data and b"<" + sign in data for sign in (b"!", b"?")) or b"SplmtryData" in data


def _plain_reports(run: bytes) -> list[bytes]:
    run = run.replace(b"\r\n", b"\n") if b"\r" in run else run
    if any(sign in run for sign in _NOT_PLAIN) or run.count(b"<") != run.count(b">"):
        return []
    reports = [report.lstrip() for report in run.split(_END)[:-1]]
    if len(_ANY_START.findall(run)) != len(reports) or not all(report.startswith(_START) for report in reports):
        return []
    well_formed = is_valid(b"<a>" * _ROOM_ABOVE + run + b"</a>" * _ROOM_ABOVE, None)
    return [report[len(_START) :] for report in reports] if well_formed else []
