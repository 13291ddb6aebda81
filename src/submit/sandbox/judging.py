"""Judge one file as a repository would: first as a whole, then report by report.

A file that cannot be opened or breaks the schema is refused, and none of it is kept. Otherwise the file
is accepted, even if every report in it is rejected.
"""

import io
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from datetime import datetime
from typing import NamedTuple

from more_itertools import chunked

from submit.catalogue import Message, load_message
from submit.config import Destination, OpenPgp
from submit.files.archives import unpack
from submit.iso20022 import openpgp, signature
from submit.iso20022.envelope import Header, read_header
from submit.iso20022.reading import XmlFile, read_fragments
from submit.model.finding import SCHEMA, Finding
from submit.model.lifecycle import Event, slim
from submit.model.reply import Reason
from submit.model.report import Report
from submit.rules.engine import Context, check_report
from submit.rules.history import History
from submit.rules.own_codes import DUPLICATE
from submit.sandbox.clock import arrived_by, is_rehearsed, made_at
from submit.sandbox.store import Store
from submit.support.errors import SubmitError, UnreadableFileError
from submit.support.wording import quote

CORRUPT = "SANDBOX-CORRUPT"
_BATCH = 500


@dataclass(frozen=True)
class Rules:
    """Which rules the sandbox applies. The firm's own waivers do not bind a repository."""

    context: Context
    on: bool = True
    waived: frozenset[str] = frozenset()
    follows_from: datetime | None = None
    """Given this, it takes its time from the files that it is sent, but none earlier."""


class SandboxVerdict(NamedTuple):
    event: Event
    reasons: list[Reason]
    """Empty if the report is accepted."""


@dataclass
class Judgement:
    name: str
    message: Message
    """If the file does not tell, the destination's first."""
    moment: datetime
    """When it came, by the sandbox's clock."""
    header: Header | None = None
    refusal: Reason | None = None
    verdicts: list[SandboxVerdict] = field(default_factory=list)

    @property
    def rejected(self) -> int:
        return sum(1 for verdict in self.verdicts if verdict.reasons)

    @property
    def accepted(self) -> int:
        return len(self.verdicts) - self.rejected


def judge(store: Store, destination: Destination, name: str, data: bytes, rules: Rules) -> Judgement:
    """What is accepted goes into the store."""
    judgement = Judgement(name, load_message(destination.messages[0]), _moment(store, rules, None))
    try:
        xml = _open(destination, name, data)
        judgement.header = _header(xml, name)
        judgement.moment = _moment(store, rules, made_at(destination, name, judgement.header))
        arrival = arrived_by(judgement.moment) if rules.follows_from else judgement.moment
        rules = replace(rules, context=replace(rules.context, now=arrival))
        file = XmlFile(io.BytesIO(xml), name, [*map(load_message, destination.messages)])
        judgement.message = file.message
        if destination.signing:
            signature.verify(xml, name, None)
        judgement.verdicts = list(_verdicts(store, destination, file, rules))
    except SubmitError as error:
        store.forget_uncommitted()
        judgement.refusal = Reason(SCHEMA if isinstance(error, _InvalidError) else CORRUPT, str(error))
    if rules.follows_from:
        store.set_rehearsed_time(judgement.moment if is_rehearsed(judgement.moment) else None)
    return judgement


def _moment(store: Store, rules: Rules, made: datetime | None) -> datetime:
    if rules.follows_from is None:
        return rules.context.now
    return max(made or store.rehearsed_time() or rules.context.now, rules.follows_from)


class _InvalidError(SubmitError):
    """A well-formed file breaks the schema."""


def _open(destination: Destination, name: str, data: bytes) -> bytes:
    if openpgp.is_openpgp(data):
        data = openpgp.unprotect(data, destination.openpgp or OpenPgp()).content
    documents = unpack(name, data)
    if len(documents) > 1:
        raise UnreadableFileError(f"{name} holds {len(documents)} files, and a submission is one.")
    return documents[0][1]


def _header(xml: bytes, name: str) -> Header | None:
    header = read_header(xml, name)
    for text in (header.sender, header.receiver, header.message_id, header.definition) if header else ():
        if len(text) > 35:
            raise _InvalidError(f"In the header, {quote(text)} is longer than 35 characters.")
    return header


def _verdicts(store: Store, destination: Destination, file: XmlFile, rules: Rules) -> Iterator[SandboxVerdict]:
    # Margin is often rehearsed alone, so it is taken for derivatives that the sandbox has never seen.
    complete = not file.message.is_derivative_margin
    fragments = iter(file)
    with History(store, rules.context, waived=rules.waived, complete=complete) as history:
        for batch in chunked(fragments, _BATCH):
            verdicts = [_by_itself(store, *read, rules) for read in read_fragments(file.message, file.name, batch)]
            if rules.on:
                _add_history(history, verdicts, rules)
            for verdict, (_, xml) in zip(verdicts, batch, strict=True):
                if rules.on and DUPLICATE not in rules.waived and not verdict.reasons and store.repeats(verdict.event):
                    verdict.reasons.append(Reason(DUPLICATE, "The same report has already been accepted."))
                if not verdict.reasons:
                    store.accept(destination.name, verdict.event, xml)
            yield from verdicts
    _refuse_if_invalid(file.findings)


def _by_itself(store: Store, report: Report, findings: list[Finding], rules: Rules) -> SandboxVerdict:
    _refuse_if_invalid(findings)
    reasons = _reasons([*findings, *check_report(report, rules.context)], rules.waived) if rules.on else []
    ordered = store.take_rejection(report)
    return SandboxVerdict(slim(report), [ordered, *reasons] if ordered else reasons)


def _add_history(history: History, verdicts: list[SandboxVerdict], rules: Rules) -> None:
    found = history.check([verdict.event for verdict in verdicts], [bool(verdict.reasons) for verdict in verdicts])
    for verdict, findings in zip(verdicts, found, strict=True):
        verdict.reasons.extend(_reasons(findings, rules.waived))


def _refuse_if_invalid(findings: list[Finding]) -> None:
    for finding in findings:
        if finding.code == SCHEMA and finding.blocks:
            raise _InvalidError(f"Report {finding.row}: {finding.message}" if finding.row else finding.message)


def _reasons(findings: list[Finding], waived: frozenset[str]) -> list[Reason]:
    """A repository gives no warnings."""
    return [Reason(one.code, one.message) for one in findings if one.blocks and one.code not in waived]
