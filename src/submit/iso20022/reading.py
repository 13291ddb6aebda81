"""XML back into reports: bare or enveloped, from any system, streamed.

Cutting a file into reports is cheap and sequential; reading and validating them can go to workers.
"""

from collections.abc import Iterator, Sequence
from datetime import UTC, tzinfo
from decimal import Decimal
from typing import IO, cast

from lxml import etree

from submit.catalogue import MESSAGES, Message
from submit.catalogue.tree import load_tree
from submit.files.xml import Element
from submit.iso20022.diagnosis import Fault, diagnose_frame
from submit.iso20022.envelope import iter_message
from submit.iso20022.flattening import flatten
from submit.iso20022.markup import content, name_of
from submit.iso20022.shortcut import Shortcut
from submit.iso20022.validation import faults_of
from submit.model.finding import SCHEMA, Finding
from submit.model.report import Report
from submit.support.errors import UnreadableFileError
from submit.support.wording import count, listing
from submit.tables.formats.batches import batches

RECORD_COUNT = "SUBMIT-RECORD-COUNT"
_BATCH = 500


class XmlFile:
    """Iterate for each report's position and XML. Afterwards `findings` has the faults outside the reports."""

    def __init__(self, stream: IO[bytes], name: str, expected: Sequence[Message] = ()) -> None:
        """Two jurisdictions may share a namespace. Then it is read as an `expected` message, or else as the first."""
        self.name = name
        self.findings: list[Finding] = []
        self._shortcut = Shortcut(stream)
        self._elements = iter_message(cast(IO[bytes], self._shortcut), name, ("{*}Rpt", "{*}Document"))
        self._first = next(self._elements, None)
        self.message = _message_of(self._first, name, expected)

    def __iter__(self) -> Iterator[tuple[int, bytes]]:
        position, counted, element = 0, 0, self._first
        report_tag = f"{{{self.message.namespace}}}Rpt"
        while element is not None:
            if element.tag == report_tag:
                for xml in self._reports(element):
                    position += 1
                    yield position, xml
            elif _message_of(element, self.name, [self.message]) is not self.message:
                raise UnreadableFileError(f"{self.name} holds documents of several messages. Split it.")
            else:
                self._check_frame(element, position - counted)
                counted = position
            element = next(self._elements, None)
        if counted != position:
            self.findings.append(Finding(SCHEMA, "The reports are not inside a Document.", file=self.name))

    def _reports(self, element: Element) -> list[bytes]:
        start = f'<Rpt xmlns="{self.message.namespace}">'.encode()
        cut_out = [b"%s%s</Rpt>" % (start, inside) for inside in self._shortcut.reports_behind(element)]
        return cut_out or [etree.tostring(element, encoding="utf-8", with_tail=False)]

    def _check_frame(self, document: Element, reports: int) -> None:
        self.findings += [
            Finding(SCHEMA, _sentence(fault), file=self.name) for fault in diagnose_frame(self.message, document)
        ]
        stated = (document.findtext("*/{*}RptHdr/{*}NbRcrds") or "").strip()
        if stated.isdecimal() and stated.lstrip("0") != str(reports).lstrip("0"):
            text = f"NbRcrds says {stated}, but the document holds {count(reports, 'report')}. Check that none is lost."
            self.findings.append(
                Finding(RECORD_COUNT, text, "error" if Decimal(stated) > reports else "warning", self.name)
            )


def _message_of(element: Element | None, name: str, expected: Sequence[Message]) -> Message:
    namespace = "" if element is None else str(element.tag).partition("}")[0]
    for message in (*expected, *MESSAGES):
        if namespace == "{" + message.namespace:
            return message
    found = f"is {namespace.rpartition(':')[2]}" if ":xsd:" in namespace else "has no ISO 20022 Document"
    known = listing(dict.fromkeys(one.identifier for one in MESSAGES))
    raise UnreadableFileError(f"{name} {found}. Reports are {known}; give a reply to `submit feedback`.")


def _sentence(fault: Fault) -> str:
    return f"{fault.text} ({fault.place})" if fault.place else fault.text


def read_fragments(
    message: Message, name: str, fragments: Sequence[tuple[int, bytes]], zone: tzinfo | None = UTC
) -> list[tuple[Report, list[Finding]]]:
    """Each report of an `XmlFile` as far as it can be read, with the schema's findings. For `zone`, see `flatten`."""
    actions = load_tree(message).action_codes
    read = []
    for (position, xml), faults in zip(fragments, faults_of(message, [xml for _, xml in fragments]), strict=True):
        body = content(xml.decode())
        if action := actions.get(name_of(body)):
            report, findings = flatten(message, action, body, name, position, zone)
        else:
            report, findings = Report(message, {}, name, position), []
        read.append((report, [report.finding(SCHEMA, fault.key, _sentence(fault)) for fault in faults] + findings))
    return read


def read_reports(stream: IO[bytes], name: str) -> Iterator[tuple[Report, list[Finding]]]:
    """Every report of a file. A fault outside the reports raises UnreadableFileError, at the end."""
    file = XmlFile(stream, name)
    for batch in batches(file, _BATCH, lambda report: len(report[1])):
        yield from read_fragments(file.message, name, batch)
    if errors := [finding.message for finding in file.findings if finding.code == SCHEMA]:
        raise UnreadableFileError(f"{name} is not a valid document: {' '.join(errors)}")


def read_state(message: Message, element: Element) -> Report:
    """A trade as a repository's state report gives it. It has no action type, and nothing is validated."""
    xml = etree.tostring(element, encoding="unicode", with_tail=False)
    report, _ = flatten(message, "CORR", xml)  # the action type with a place for the most fields
    del report.values[message.roles.action]
    return report
