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

Parcel = tuple[Trace, bytes, int]
"""A report, as a pickle of a few and its place there. It passes from one worker to another without being opened."""
Sent = tuple[Report, Listing | None, Mapping[str, str]]
"""A report with its notes. Findings on it will name the listing's row and columns."""

_TOGETHER = 20
"""Reports in one pickle. Each class that a pickle names is looked up anew, which costs more than a valuation."""


def parcels_of(sent: Iterable[Sent]) -> Iterator[Parcel]:
    for some in chunks(sent, _TOGETHER):
        traces, contents = zip(*itertools.starmap(_packed, some), strict=True)
        yield from zip(traces, itertools.repeat(pickle.dumps(contents)), itertools.count())


def _packed(report: Report, listing: Listing | None, notes: Mapping[str, str]) -> tuple[Trace, tuple[object, ...]]:
    side = listing.side_of(report) if listing else None
    if side and not report.row:
        report = replace(report, file=side.state.file, row=side.state.row)
    trace = report.message.name, report.file, report.row, fingerprint(report)
    return trace, (report.values, report.unread, side.columns if side else {}, notes)


def _opened(parcels: Iterable[Parcel]) -> Iterator[MadeReport]:
    columns: Mapping[str, str] = {}
    contents = functools.lru_cache(1)(pickle.loads)
    for (message, file, row, _), pickled, place in parcels:
        values, unread, its_columns, notes = contents(pickled)[place]
        columns = columns if its_columns == columns else its_columns  # one object goes back to intake only once
        yield MadeReport(Report(load_message(message), values, file, row, unread), (), columns, notes)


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
