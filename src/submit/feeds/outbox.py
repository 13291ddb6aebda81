"""Reports on their way to intake, kept on disk."""

import functools
import itertools
import pickle
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, replace

from submit.catalogue import load_message
from submit.checking.sources import ROWS_IN_A_BATCH, InMemory, MadeReport, Run, Trace
from submit.feeds.listing import Listing
from submit.ledger.bulk import chunks
from submit.model.lifecycle import fingerprint
from submit.model.report import Report
from submit.support.spool import LongList

Parcel = tuple[Trace, bytes, bytes]
"""A report and its columns, both pickled, which pass from one worker to another without being opened on the way."""

_MOST_REMEMBERED = 200
_pickled_columns: dict[int, tuple[Mapping[str, str], bytes]] = {}
"""By identity, which is safe for as long as the columns are held here."""


def _pickled(columns: Mapping[str, str]) -> bytes:
    """Most deals share theirs, and they are longer than a valuation."""
    if (found := _pickled_columns.get(id(columns))) is None:
        if len(_pickled_columns) > _MOST_REMEMBERED:
            _pickled_columns.clear()
        found = _pickled_columns[id(columns)] = columns, pickle.dumps(columns)
    return found[1]


def parcel_of(report: Report, listing: Listing | None, notes: Mapping[str, str] | None = None) -> Parcel:
    """Findings on it will name the listing's row and columns."""
    side = listing.side_of(report) if listing else None
    if side and not report.row:
        report = replace(report, file=side.state.file, row=side.state.row)
    trace = report.message.name, report.file, report.row, fingerprint(report)
    # Each class that a pickle names is looked up anew, so it names none that it can do without.
    return trace, pickle.dumps((report.values, report.unread, notes or {})), _pickled(side.columns if side else {})


def _opened(parcels: Iterable[Parcel]) -> Iterator[MadeReport]:
    shared = functools.lru_cache(_MOST_REMEMBERED)(pickle.loads)  # one object goes back to intake only once
    for (message, file, row, _), pickled, columns in parcels:
        values, unread, notes = pickle.loads(pickled)
        yield MadeReport(Report(load_message(message), values, file, row, unread), (), shared(columns), notes)


class Outbox:
    """Each message's reports stay together and in order, trades first, so that intake takes them in large batches."""

    def __init__(self) -> None:
        self._spools: dict[str, LongList[Parcel]] = defaultdict(LongList)

    def add(self, parcel: Parcel) -> None:
        (message, _, _, _), _, _ = parcel
        self._spools[message].append(parcel)

    def __len__(self) -> int:
        return sum(map(len, self._spools.values()))

    def by_message(self) -> list[tuple[str, LongList[Parcel]]]:
        return sorted(self._spools.items(), key=lambda one: (load_message(one[0]).kind != "trade", one[0]))

    def parcels(self) -> Iterator[Parcel]:
        return itertools.chain.from_iterable(spool for _, spool in self.by_message())

    def __iter__(self) -> Iterator[MadeReport]:
        return _opened(self.parcels())

    def __contains__(self, made: object) -> bool:
        return any(one == made for one in self)


@dataclass(frozen=True)
class Outgoing(InMemory):
    """An outbox as a source, which opens no parcel."""

    reports: Outbox

    def runs(self) -> Iterator[Run]:
        for name, parcels in self.reports.by_message():
            for run in chunks(parcels, ROWS_IN_A_BATCH):
                yield Run(load_message(name), len(run), functools.partial(_opened, run))

    def traces(self) -> Iterator[Trace]:
        return (trace for trace, _, _ in self.reports.parcels())
