"""Canonical XML of a large file, without holding it as a tree.

A tree takes ten times the room of its text. So the run of records in the middle of a large file is
cut out, and goes through the parser a slice at a time, each time between the file's own start and end.
"""

import re
import secrets
from collections.abc import Callable, Iterator

from lxml import etree

from submit.files.xml import parse_xml

SLICE_BYTES = 1_000_000
# Innermost first: a reply's entries lie inside an element named Rpt.
_RECORDS = [re.compile(rb"<((?:[\w.-]+:)?%s)>" % name) for name in (b"TxsRjctnsRsn", b"RcrdSts", b"Stat", b"Rpt")]
# With any of these among the records, a slice could read differently on its own than in its place.
_CONTEXTUAL = (b"<!", b"<?", b"xmlns")


class SlicedXml:
    def __init__(self, data: bytes, name: str) -> None:
        self._data, self._name = data, name
        self._start, self._end, self._closing = _records(data)
        self._mark = secrets.token_hex(16).encode() if self._closing else b""

    def frame(self) -> etree._Element:
        """A fresh tree of everything but the records that were cut out."""
        return self._parse(self._mark)

    def canonical(self, render: Callable[[etree._Element], bytes]) -> Iterator[bytes]:
        """In pieces, what `render` would give for the root of the whole file."""
        frame = render(self.frame())
        if not self._mark or self._mark not in frame:
            yield frame
            return
        before, after = frame.split(self._mark)
        yield before
        start = self._start
        while start < self._end:
            found = self._data.find(self._closing, start + SLICE_BYTES, self._end)
            end = self._end if found < 0 else found + len(self._closing)
            yield render(self._parse(self._data[start:end])).removeprefix(before).removesuffix(after)
            start = end
        yield after

    def _parse(self, middle: bytes) -> etree._Element:
        return parse_xml(self._data[: self._start] + middle + self._data[self._end :], self._name)


def _records(data: bytes) -> tuple[int, int, bytes]:
    """Where the records start and end, and their closing tag. An empty run if the file is best taken whole."""
    if len(data) > SLICE_BYTES:
        for pattern in _RECORDS:
            if first := pattern.search(data):
                closing = b"</%s>" % first[1]
                start, end = first.start(), data.rfind(closing) + len(closing)
                if end > start and all(data.find(text, start, end) < 0 for text in _CONTEXTUAL):
                    return start, end, closing
                break
    return 0, 0, b""
