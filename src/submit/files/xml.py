"""Parse XML from outside. This is the only place that sets the parser's options.

A document with a DOCTYPE is refused before its entities are looked at, nothing is fetched, and a
document that is cut off is an error, never a shorter document.
"""

import codecs
import contextlib
import functools
import io
import re
from collections.abc import Iterable, Iterator
from typing import IO, Any

from lxml import etree

from submit.files import limits
from submit.support.errors import UnreadableFileError

Element = etree._Element

_CHUNK = 1 << 16
# "internal" and not False: with False, lxml lets a truncated document pass when it also validates.
_OPTIONS: dict[str, Any] = {"resolve_entities": "internal", "no_network": True, "load_dtd": False, "huge_tree": False}
_CLAIMS_UTF16 = re.compile(rb"""<\?xml[^>]*encoding=["']utf-16""", re.IGNORECASE).match
_SECOND_ROOT = ("Extra content at the end", "declaration allowed only at the start")
_CUT_OFF = ("Premature end", "Couldn't find end of Start Tag", "EndTag: '</' not found")


class _RootReachedError(Exception):
    """Ends the look at the prolog."""


class _Prolog:
    """A parser target that sees no further than the root's start tag."""

    def __init__(self, name: str) -> None:
        self.name = name

    def doctype(self, *_: object) -> None:
        raise UnreadableFileError(
            f"{self.name} has a DOCTYPE. ISO 20022 documents have none, and its entities could read other files "
            "or exhaust memory. Remove it."
        )

    def start(self, *_: object) -> None:
        raise _RootReachedError

    def close(self) -> None:
        pass


def _opening(stream: IO[bytes], name: str) -> tuple[bytes, str | None]:
    """The first bytes, known to hold no DOCTYPE, and the encoding where the declaration is plainly wrong."""
    head = stream.read(_CHUNK)
    encoding = None
    if head.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        encoding = "UTF-16LE" if head.startswith(codecs.BOM_UTF16_LE) else "UTF-16BE"
        head = head[2:]
    else:
        marked = head.startswith(codecs.BOM_UTF8)
        head = head.removeprefix(codecs.BOM_UTF8).lstrip()
        if marked or _CLAIMS_UTF16(head):  # an editor saved it anew and left the declaration
            encoding = "UTF-8"
    if not head:
        raise UnreadableFileError(f"{name} is empty.")
    target: Any = _Prolog(name)
    parser = etree.XMLParser(target=target, encoding=encoding, **_OPTIONS)
    with contextlib.suppress(_RootReachedError):
        parser.feed(head)
        while chunk := stream.read(_CHUNK):
            head += chunk
            if len(head) > limits.XML_RECORD_BYTES:
                raise limits.exceeded(name, f"has more than {limits.size(limits.XML_RECORD_BYTES)} before its root")
            parser.feed(chunk)
        parser.close()
    return head, encoding


@contextlib.contextmanager
def _explained(name: str) -> Iterator[None]:
    try:
        yield
    except etree.XMLSyntaxError as error:
        reason = " ".join(str(error.msg).split())
        if "depth" in reason:
            raise limits.exceeded(name, f"nests elements more than {limits.XML_DEPTH} deep") from None
        advice = "Export it again."
        if any(sign in reason for sign in _SECOND_ROOT):
            advice = (
                "There is more after the end of its Document or header, as when a header stands beside a document "
                "with no envelope. Put the two in an envelope such as BizData, or leave one Document alone in the file."
            )
        elif any(sign in reason for sign in _CUT_OFF):
            advice = "It seems to be cut off: copy or export it again."
        elif "encoding" in reason.lower():
            advice = "Save it in the encoding that its first line declares, which by default is UTF-8."
        raise UnreadableFileError(f"{name} is not well-formed XML: {reason}. {advice}") from None


def parse_xml(data: bytes, name: str) -> Element:
    """The root of a whole document, comments and all, as a signature needs it."""
    with _explained(name):
        stream = io.BytesIO(data)
        head, encoding = _opening(stream, name)
        root: Element = etree.fromstring(head + stream.read(), etree.XMLParser(encoding=encoding, **_OPTIONS))
        return root


class _Nothing:
    """A parser target that keeps nothing."""

    def close(self) -> None:
        pass


def is_valid(own: bytes, schema: etree.XMLSchema | None) -> bool:
    """For a document whose start we wrote, so that it has no DOCTYPE. With no schema, whether it is well formed.

    It builds no tree, and so cannot say what is wrong.
    """
    target: Any = _Nothing()
    parser = etree.XMLParser(schema=schema, target=target, **_OPTIONS)
    try:
        etree.fromstring(own, parser)
    except etree.XMLSyntaxError:
        return False
    return not len(parser.error_log)  # with a target, lxml only logs what the schema refuses


def iter_xml(stream: IO[bytes], name: str, tags: Iterable[str] | str) -> Iterator[Element]:
    """Each element with one of these tags (`{*}Rpt`), when it ends, without comments.

    An element is emptied when the next is asked for, so memory stays flat; its ancestors can still be
    looked at. The document is known to be whole only once the iterator is exhausted.
    """
    with _explained(name):
        chunk, encoding = _opening(stream, name)
        wanted = [tags] if isinstance(tags, str) else list(tags)
        parser = etree.XMLPullParser(
            ("end",), tag=wanted, encoding=encoding, remove_comments=True, remove_pis=True, **_OPTIONS
        )
        read = functools.partial(stream.read, _CHUNK)
        held = 0
        while True:
            if chunk:
                parser.feed(chunk)
            else:
                parser.close()
            held += len(chunk)
            events: Iterator[tuple[str, Any]] = parser.read_events()
            for _, element in events:
                yield element
                _release(element)
                held = 0
            if held > limits.XML_RECORD_BYTES:
                raise limits.exceeded(name, f"has a record of more than {limits.size(limits.XML_RECORD_BYTES)}")
            if not chunk:
                return
            chunk = read()


def _release(element: Element) -> None:
    element.clear(keep_tail=True)
    parent, previous = element.getparent(), element.getprevious()
    if parent is not None and previous is not None and previous.tag == element.tag:
        parent.remove(previous)
