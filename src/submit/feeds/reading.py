"""A snapshot's file as listings, whether it is a deal table or a table of fields with no action type."""

import functools
from collections import Counter
from collections.abc import Generator
from dataclasses import dataclass
from datetime import date
from pathlib import Path

from submit.catalogue import Message
from submit.checking.deals import open_deals
from submit.checking.pipeline import Checks
from submit.feeds.deals import BATCH
from submit.feeds.rows import RowReader
from submit.feeds.staging import Crate
from submit.files.archives import only_member
from submit.ledger.bulk import chunks
from submit.model.lei_change import LeiChanges
from submit.recipes.library import load_recipes
from submit.support.errors import SubmitError
from submit.support.pool import ordered_map
from submit.tables.exports.kinds import is_deal_table
from submit.tables.exports.reading import Export, open_export
from submit.tables.exports.rows import MappedRow

KINDS = ("old", "changed", "gone", "back")
"""Of the questions that a feed may answer."""
_BESIDE_FIELDS = ("deal_id", "ended_on", "end_reason", "replaces", "answer")


@dataclass(frozen=True)
class Request:
    """A file, and what a person or the daemon has said about it."""

    path: Path
    feed: str | None = None
    day: date | None = None
    confirm: bool = False
    without_missing: bool = False
    """Go on without the companions that have not come."""


class Snapshot:
    def __init__(self, request: Request, checks: Checks) -> None:
        self._request, self._checks = request, checks
        self.export = self._open(request.day)
        if self.export.day is None:
            self.export = self._open(self._day_of_its_values())
        self.feed, self.day = str(request.feed or self.export.snapshot), self.export.day or date.min
        self.left_out = Counter[str]()
        self.messages: set[Message] = set()
        self.valued_on: date | None = None
        """The day of its latest valuation."""
        self._digests = [0, 0, 0]

    def _open(self, day: date | None) -> Export:
        request, checks = self._request, self._checks
        member = only_member(request.path)
        if member.is_xml:
            raise SubmitError(f"{request.path} is XML, and a snapshot is a table. Give it without --snapshot.")
        lenient, confirm = request.without_missing, request.confirm
        if is_deal_table(member, checks.tables):
            how = {"day": day, "without_missing": lenient, "confirm": confirm}
            return open_deals(request.path, checks, **how).export
        columns = load_recipes(checks.recipes).columns
        extra = {name: columns[name] for name in _BESIDE_FIELDS}
        opening = functools.partial(open_export, request.path, None, checks.tables, message=checks.message, extra=extra)
        return opening(day=day, without_missing=lenient, confirm=confirm)

    def _day_of_its_values(self) -> date:
        message = self.export.message
        keys = ["valued_at"] if message is None else [*message.traits.measured_at.values()]
        if days := {row.values[key][:10] for row in self.export.rows() for key in keys if key in row.values}:
            return date.fromisoformat(max(days))
        raise SubmitError(f"{self._request.path} does not say which day it is of. Add --date DAY.")

    @property
    def digest(self) -> str:
        """Of the rows that have been gone through, in any order."""
        return f"{self._digests[0]:x}"

    @property
    def likeness(self) -> str:
        """The same, but for the times of valuation, which a mapping may take from the file's name."""
        return f"{self._digests[1]:x}"

    @property
    def positions(self) -> str:
        """Of its deals and their terms alone."""
        return f"{self._digests[2]:x}"

    def reader(self, changes: LeiChanges | None) -> RowReader:
        return RowReader(self._checks, self.export.message, self.day, changes)

    def crates(self, reader: RowReader, jobs: int | None) -> Generator[Crate, None, None]:
        batches = chunks(((row, self._answers(row)) for row in self.export.rows()), BATCH)
        for crate, read in ordered_map(reader, batches, jobs):
            self.left_out += read.left_out
            self.messages |= read.messages
            for file in read.refused:
                self.export.account.refuse(file)
            if read.valued_on > (self.valued_on or date.min):
                self.valued_on = read.valued_on
            self._digests = [sum(both) for both in zip(self._digests, read.digests, strict=True)]
            yield crate

    def _answers(self, row: MappedRow) -> dict[str, str]:
        export, values = self.export, row.values
        if "answer" in values:
            return dict.fromkeys(KINDS, values["answer"].lower())
        name = values.get("deal_id") or values.get(str(export.message.roles.uti) if export.message else "uti", "")
        answers = ((kind, export.answer(kind, name, row)) for kind in KINDS if kind in export.mapping.answers)
        return {kind: choice.lower() for kind, choice in answers if choice}
