"""Judge files without recording anything: each report by itself, and then against those before it."""

from __future__ import annotations

import contextlib
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING

from submit.catalogue import Message
from submit.checking.doubting import Doubting
from submit.checking.pipeline import Batch, Checked, Checks, check_sources
from submit.checking.sources import Source
from submit.files.archives import members
from submit.model.finding import Finding
from submit.model.keys import TradeKey, trade_key
from submit.rules.engine import skipped_rules
from submit.rules.history import History
from submit.support.errors import SubmitError, UnreadableFileError
from submit.tables.exports.kinds import is_deal_table
from submit.tables.reading import open_table

if TYPE_CHECKING:
    import sqlalchemy as sa

    from submit.config import Settings


@dataclass
class Tally:
    reports: int = 0
    blocked: int = 0
    warned: int = 0
    """Reports with warnings and no error."""
    waived: int = 0
    bad_files: int = 0
    messages: dict[Message, None] = field(default_factory=dict)

    @property
    def clean(self) -> bool:
        return not (self.blocked or self.bad_files)

    def add(self, batch: Batch) -> list[Finding]:
        """Count a batch, and give its findings."""
        self.messages[batch.message] = None
        self.reports += len(batch.reports)
        self.bad_files += any(finding.blocks for finding in batch.findings)
        findings = list(batch.findings)
        for checked in batch.reports:
            if checked.findings or checked.waived:
                self.blocked += checked.blocked
                self.warned += bool(checked.findings) and not checked.blocked
                self.waived += len(checked.waived)
                findings += checked.findings
        return findings

    def skipped(self, checks: Checks) -> list[str]:
        """Which rules could not run, in sentences."""
        context = checks.context()
        return [text for message in self.messages for text in skipped_rules(message, context)] if checks.rules else []


def check_files(
    sources: Iterable[Source],
    checks: Checks,
    jobs: int | None,
    db: sa.Connection | None = None,
    on_unreadable: Callable[[UnreadableFileError], None] | None = None,
) -> Iterator[Batch]:
    past = None
    if db is not None:
        from submit.ledger.history import LedgerHistory

        past = LedgerHistory(db)
    cached = past.outstanding if past else None
    history = History(past, checks.context(), waived=checks.waivers, lines=True, outstanding=cached)
    with history, contextlib.closing(Doubting(checks, db)) as doubting:
        for batch in check_sources(list(sources), checks, jobs, on_unreadable=on_unreadable):
            if checks.rules and batch.reports:
                keys = [trade_key(one.event) for one in batch.reports]
                add_history(batch.reports, history, checks, keys)
                doubting.add(batch.reports, keys)
            yield batch


def add_history(reports: list[Checked], history: History, checks: Checks, keys: Sequence[TradeKey] = ()) -> None:
    found = history.check([one.event for one in reports], [one.blocked for one in reports], keys)
    for one, findings in zip(reports, found, strict=True):
        if findings:
            one.add(findings, checks.waivers)


@contextlib.contextmanager
def reading_ledger(settings: Settings | None) -> Iterator[sa.Connection | None]:
    """A ledger that is not there yet is not created."""
    if settings is None or settings.ledger.is_absent:
        yield None
        return
    from submit.ledger.store import open_ledger

    with open_ledger(settings.ledger.url, config=settings.path) as ledger, ledger.reading() as db:
        yield db


def mark_cells(out: Path, paths: Iterable[Path], checks: Checks, findings: Iterable[Finding]) -> None:
    from submit.tables.marked import write_marked

    tables = []
    for member in (member for path in paths for member in members(path) if not member.is_xml):
        # Where a cell is not one field, the findings are only listed.
        if checks.tables.mapping_for(member.name).renames_only and not is_deal_table(member, checks.tables):
            tables.append(open_table(member, checks.message, checks.tables))
        elif Path(member.name).resolve() == out.resolve():
            raise SubmitError(f"{out} is your own workbook, and would be replaced. Choose another name for --out.")
    write_marked(out, tables, findings)
