"""Tell a text file's encoding from all of its bytes, so that a late accent cannot be misread."""

import codecs
import collections
import contextlib
import functools
import io
import re
from collections.abc import Iterator

from submit.files import limits
from submit.files.archives import Member
from submit.model.errors import SubmitError, UnreadableFileError

WINDOWS = "cp1252"

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_DECODED = re.compile("[^\x00-\x7f\udc80-\udcff]").search


def check_encoding(name: str) -> str:
    try:
        io.TextIOWrapper(io.BytesIO(), name)
    except (LookupError, ValueError):
        raise SubmitError(f'"{name}" is not an encoding. Name one like utf-8, cp1252 or cp1250.') from None
    return name


def find_encoding(member: Member, stated: str | None = None) -> str:
    head = member.head()
    for mark, encoding in _MARKS:
        if head.startswith(mark):
            return encoding
    if stated:
        return check_encoding(stated)
    for encoding, high in (("utf-16-le", head[1::2]), ("utf-16-be", head[::2])):
        if high.count(0) > len(head) // 4:
            return encoding
    return _utf8_or_windows(member)


def _utf8_or_windows(member: Member) -> str:
    decoder = codecs.getincrementaldecoder("utf-8")("surrogateescape")
    stray = decoded = False
    with member.open() as stream:
        while True:
            chunk = stream.read(limits.MB)
            text = decoder.decode(chunk, final=not chunk)
            if not text.isascii():
                stray = stray or not _is_unicode(text)
                decoded = decoded or _DECODED(text) is not None
            if stray and decoded and b"\0" in chunk:
                sealed = member.name.lower().endswith((".pgp", ".gpg"))
                advice = "Decrypt it first." if sealed else "Give the table as CSV, xlsx, xls or JSON."
                raise UnreadableFileError(f"{member.name} is not text. {advice}")
            if stray and decoded:
                raise UnreadableFileError(
                    f"{member.name} is partly UTF-8 and partly not, so some letters would be misread. "
                    "Save it as UTF-8, or name its encoding with --encoding."
                )
            if not chunk:
                return WINDOWS if stray else "utf-8"


def _is_unicode(text: str) -> bool:
    try:
        text.encode()
    except UnicodeEncodeError:
        return False
    return True


@contextlib.contextmanager
def open_text(member: Member, encoding: str) -> Iterator[io.TextIOWrapper]:
    """Line ends are left as they are."""
    with io.TextIOWrapper(member.open(), encoding, newline="") as text:
        try:
            yield text
        except UnicodeError:
            raise UnreadableFileError(
                f"{member.name} is not text in {encoding.removesuffix('-sig')}, or is cut off. "
                "Save it as UTF-8, or name its encoding with --encoding."
            ) from None


def ends_inside_a_line(member: Member, encoding: str) -> bool:
    with open_text(member, encoding) as text:
        last = collections.deque(iter(functools.partial(text.read, limits.MB), ""), maxlen=1)
    return not "".join(last).endswith(("\r", "\n", "\x1a"))
