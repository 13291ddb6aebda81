"""Put a document in the head.003 envelope, behind a head.001 header, or in a template that a firm supplies.

The document's bytes are never parsed or changed here, so what was validated is what is sent.
"""

import html
import io
import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from datetime import UTC, datetime
from pathlib import Path
from typing import IO

from submit.files.xml import Element, iter_xml, parse_xml
from submit.model.values import render_value
from submit.support.errors import ConfigError, UnreadableFileError
from submit.support.wording import listing

_ISO = "urn:iso:std:iso:20022:tech:xsd:"
ENVELOPE_NAMESPACE = f"{_ISO}head.003.001.01"

_ENVELOPE = (
    '<?xml version="1.0" encoding="UTF-8"?>\n'
    f'<BizData xmlns="{ENVELOPE_NAMESPACE}"><Hdr>{{header}}</Hdr><Pyld>{{document}}</Pyld></BizData>\n'
)
_PLACEHOLDER = re.compile(r"\{(\w+)\}")
_DECLARATION = re.compile(rb"(?:\xef\xbb\xbf)?(?:<\?xml[^>]*\?>)?\s*")
_ENCODING = re.compile(r"<\?xml[^>]*encoding=[\"']([^\"']*)")


@dataclass(frozen=True, slots=True)
class Header:
    sender: str
    receiver: str
    message_id: str
    definition: str
    """The document's ISO 20022 identifier, such as `auth.030.001.03`."""
    created: datetime
    related: "Header | None" = None
    """The header of the file that a reply answers."""
    identifier: str = "head.001.001.01"


def wrap(header: Header, document: bytes, template: Path | None = None, **values: str) -> bytes:
    """`values` are further placeholders that a template may use."""
    parts = {
        "sender": header.sender,
        "receiver": header.receiver,
        "message_id": header.message_id,
        "definition": header.definition,
        "created": render_value(header.created),
    }
    filling = {
        name: _escape(text).replace('"', "&quot;").replace("'", "&apos;") for name, text in (parts | values).items()
    }
    filling["header"] = f'<AppHdr xmlns="{_ISO}{header.identifier}">{_header_elements(header)}</AppHdr>'
    before, after = (
        _PLACEHOLDER.sub(lambda match: filling[match[1]], half).encode()
        for half in (_read_template(template, [*filling, "document"]) if template else _ENVELOPE).split("{document}")
    )
    if template:
        _check_is_xml(template, before + b"<Document/>" + after)
    declaration = _DECLARATION.match(document)
    return b"".join((before, memoryview(document)[declaration.end() if declaration else 0 :], after))


def _escape(text: str) -> str:
    return html.escape(text, quote=False)  # xml.sax has the same, but imports a whole HTTP client for it


def read_header(data: bytes, name: str) -> Header | None:
    """The header in front of a document, without what it relates to. None if there is none, or it lacks a part."""
    parts: dict[str, str] = {}
    for element in iter_xml(io.BytesIO(data), name, "*"):
        path = local_path(element)
        if "Document" in path:
            break
        if "AppHdr" in path[:-1] and (text := (element.text or "").strip()):
            parts.setdefault(path[path.index("AppHdr") + 1], text)
    try:
        created = datetime.fromisoformat(parts["CreDt"])
        created = created if created.tzinfo else created.replace(tzinfo=UTC)
        return Header(parts["Fr"], parts["To"], parts["BizMsgIdr"], parts["MsgDefIdr"], created)
    except (KeyError, ValueError):
        return None


def iter_message(stream: IO[bytes], name: str, tags: Iterable[str] | str) -> Iterator[Element]:
    """As `iter_xml`, without what lies in SplmtryData. That may hold anything, even another Document."""
    for element in iter_xml(stream, name, tags):
        if next(element.iterancestors("{*}SplmtryData"), None) is None:
            yield element


def local_path(element: Element) -> list[str]:
    """The names from the root down to an element, without their namespaces."""
    return [str(one.tag).rpartition("}")[2] for one in (*reversed(list(element.iterancestors())), element)]


def _header_elements(header: Header) -> str:
    related = f"<Rltd>{_header_elements(header.related)}</Rltd>" if header.related else ""
    return (
        f"<Fr>{_party(header.sender)}</Fr><To>{_party(header.receiver)}</To>"
        f"<BizMsgIdr>{_escape(header.message_id)}</BizMsgIdr><MsgDefIdr>{_escape(header.definition)}</MsgDefIdr>"
        f"<CreDt>{render_value(header.created)}</CreDt>{related}"
    )


def _party(code: str) -> str:
    if len(code) > 35:
        raise ConfigError(f'The sender or receiver "{code}" is longer than the 35 characters that a header holds.')
    return f"<OrgId><Id><OrgId><Othr><Id>{_escape(code)}</Id></Othr></OrgId></Id></OrgId>"


def _read_template(path: Path, known: list[str]) -> str:
    try:
        text = path.read_text(encoding="utf-8-sig")
    except OSError as error:
        raise ConfigError(f"The envelope template {path} cannot be read: {error.strerror}.") from None
    except UnicodeDecodeError:
        raise ConfigError(f"The envelope template {path} is not UTF-8 text. Save it as UTF-8.") from None
    used = _PLACEHOLDER.findall(text)
    if unknown := [name for name in used if name not in known]:
        offered = listing((f"{{{name}}}" for name in known), "and")
        raise ConfigError(f"The envelope template {path} uses {{{unknown[0]}}}. It may use {offered}.")
    if used.count("document") != 1:
        raise ConfigError(f"The envelope template {path} must hold {{document}} exactly once.")
    if (declared := _ENCODING.match(text)) and declared[1].upper() != "UTF-8":
        raise ConfigError(f"The envelope template {path} declares {declared[1]}. Reports are written in UTF-8.")
    return text


def _check_is_xml(path: Path, filled: bytes) -> None:
    try:
        root = parse_xml(filled, str(path))
    except UnreadableFileError as error:
        raise ConfigError(f"The envelope template does not give XML once it is filled in. {error}") from None
    if len(list(root.iter("{*}Document"))) != 1:
        raise ConfigError(f"In the envelope template {path}, {{document}} must stand as the only Document element.")
