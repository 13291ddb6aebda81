"""Keep a clearing day that is run again from changing, unasked, what was already reported for it."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from datetime import date

import sqlalchemy as sa
from more_itertools import chunked

from submit.clearing.rows import REPORTED
from submit.ledger.bulk import rows_in
from submit.ledger.history import in_state
from submit.ledger.schema import reports
from submit.ledger.states import STANDING, State
from submit.ledger.trades import trades_named
from submit.model.finding import Finding
from submit.model.lifecycle import OPENING, fingerprint
from submit.model.report import Report

STANDS = in_state(STANDING) | (in_state([State.HELD]) & reports.c.waiting)
"""One that waits goes by itself."""
_BATCH = 250
_OF_A_POSITION = {"NEWT", "MODI", "TERM", "REVI"}

_Fingerprints = list[tuple[str, bytes]]
"""The action types and fingerprints of what stands for one subject and event date."""


class Unchanged:
    """One day's filter. Its trades must go through before its margins."""

    def __init__(self, db: sa.Connection, complete: Callable[[Report], Report], findings: list[Finding]) -> None:
        """`complete` fills a report as sending does."""
        self._db, self._complete, self._findings = db, complete, findings
        self.has_been_reported = False
        self._closed: set[tuple[object, ...]] = set()
        """The portfolios of positions that were terminated on this day, and would now stay open."""

    def only(self, made: Iterable[Report]) -> Iterator[Report]:
        for batch in chunked(made, _BATCH):
            for report, standing in zip(batch, self._standing(batch), strict=True):
                self.has_been_reported |= bool(standing)
                if not self._restates(report, standing):
                    yield report
                    continue
                is_opened = report.message.kind == "trade" and report.action in OPENING.intersection(dict(standing))
                remedy = "use `submit correct`" if is_opened else "run the day with --restate"
                message = (
                    f"The {report.action} of {_name(report)} is left out: {report.event_date} is already reported "
                    f"for it, and differently. To send the new values, {remedy}."
                )
                self._findings.append(report.finding(REPORTED, None, message))

    def _restates(self, report: Report, standing: _Fingerprints) -> bool:
        actions, position = {action for action, _ in standing}, report.get("2.154") == "PSTN"
        if report.action == "VALU":  # a mended market value is the export's own doing
            return position and "TERM" in actions and "VALU" not in actions
        if report.message.kind != "trade":
            rivals = {"NEWT", "MARU"}
            if not standing and _portfolio(report) in self._closed:
                return True
        else:
            rivals = _OF_A_POSITION if position else {report.action or ""}
            if position and "TERM" in actions and report.action == "MODI":
                self._closed.add(_portfolio(report))
        known = {values for action, values in standing if action in rivals}
        return bool(known) and fingerprint(report) not in known and fingerprint(self._complete(report)) not in known

    def _standing(self, batch: list[Report]) -> list[_Fingerprints]:
        named = trades_named(self._db, map(_name, batch), [batch[0].message.name])
        query = sa.select(*reports.c["trade_id", "event_date", "action", "fingerprint"]).where(
            STANDS,
            reports.c.action.in_(sorted(batch[0].message.actions)),  # so that the index reaches the date
            reports.c.event_date.in_(sorted({report.event_date or date.min for report in batch})),
        )
        ids = {trade.id for trades in named.values() for trade in trades}
        found: dict[tuple[int, date | None], _Fingerprints] = defaultdict(list)
        for trade_id, day, action, values in rows_in(self._db, query, reports.c.trade_id, ids):
            found[trade_id, day].append((action, bytes(values)))
        return [
            [
                one
                for trade in named[_name(report)]
                if (trade.party, trade.other_party) == _portfolio(report)[:2]
                for one in found[trade.id, report.event_date]
            ]
            for report in batch
        ]


def _name(report: Report) -> str:
    return report.uti or report.get(report.message.roles.portfolio) or ""


def _portfolio(report: Report) -> tuple[object, ...]:
    roles = report.message.roles
    return report.get(roles.reporting_party), report.get(roles.other_party), report.get(roles.portfolio)
