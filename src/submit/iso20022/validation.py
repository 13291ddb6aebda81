"""Judge documents by an XSD: ours, or a regulator's that the configuration names."""

import functools
import re
from collections.abc import Sequence
from pathlib import Path

from lxml import etree

from submit.catalogue import Message
from submit.files.xml import Element, is_valid, parse_xml
from submit.iso20022.diagnosis import Fault, diagnose
from submit.iso20022.document import document
from submit.support.errors import ConfigError, UnreadableFileError

_XSD = Path(__file__).parent.parent / "xsd"
_REPORTS = "*/{*}TradData/{*}Rpt"
_PARTS = 20


@functools.cache
def load_schema(message: Message, schema_file: Path | None = None) -> etree.XMLSchema:
    path = schema_file or _XSD / f"{message.schema}.xsd"
    try:
        root = parse_xml(path.read_bytes(), str(path))
        if root.get("targetNamespace") != message.namespace:
            raise ConfigError(
                f"{path} is not a schema of {message.identifier}. Correct [schemas] in the configuration."
            )
        return etree.XMLSchema(root)
    except (OSError, etree.XMLSchemaParseError) as error:
        raise ConfigError(f"The schema {path} cannot be used: {error}") from None


def _complaints(schema: etree.XMLSchema, root: Element) -> list[str]:
    try:
        schema.validate(root)
    except etree.XMLSchemaValidateError as error:  # libxml2 gives up on an 18-digit year
        return [str(error)]
    return [re.sub(r"\{urn:[^}]*\}", "", entry.message) for entry in schema.error_log]


def faults_of(message: Message, fragments: Sequence[bytes], schema_file: Path | None = None) -> list[list[Fault]]:
    """Validate a batch of `Rpt` elements as one document. Only if that fails is it taken in parts."""
    whole = document(message, fragments)
    if all(is_valid(whole, load_schema(message, file)) for file in {None, schema_file}):
        return [[] for _ in fragments]
    if len(fragments) <= 1:
        return [_faults_of_one(message, whole, schema_file) for _ in fragments]
    size = len(fragments) // _PARTS or 1
    parts = (fragments[start : start + size] for start in range(0, len(fragments), size))
    return [faults for part in parts for faults in faults_of(message, part, schema_file)]


def _faults_of_one(message: Message, whole: bytes, schema_file: Path | None) -> list[Fault]:
    try:
        root = parse_xml(whole, "The report")
    except UnreadableFileError:
        return [Fault(None, "A value holds a character that XML cannot carry. Remove it.", "")]
    complaints = _complaints(load_schema(message), root)
    if schema_file and not complaints:
        complaints = [f"{schema_file.name}: {text}" for text in _complaints(load_schema(message, schema_file), root)]
    report = root.find(_REPORTS)
    diagnosed = diagnose(message, report) if complaints and report is not None else []
    return diagnosed or [Fault(None, text, "") for text in complaints]
