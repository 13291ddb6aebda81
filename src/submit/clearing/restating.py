"""Keep a clearing day that is run again from changing, unasked, what was already reported for it."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from datetime import date

import sqlalchemy as sa
from more_itertools import chunked

from submit.clearing.rows import REPORTED
from submit.ledger.bulk import rows_in
from submit.ledger.history import LIFECYCLE_ACTIONS, in_state
from submit.ledger.schema import reports, trades
from submit.ledger.states import REPAIRABLE, STANDING, State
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

    def __init__(
        self, db: sa.Connection, complete: Callable[[Report], Report], findings: list[Finding], *, restate: bool
    ) -> None:
        """`complete` fills a report as sending does. With `restate`, all passes but a second opening."""
        self._db, self._complete, self._findings, self._restate = db, complete, findings, restate
        self.moved: set[str] = set()
        """The positions whose terms of this day are to change."""
        self.has_been_reported = self.has_news = False
        self._closed: set[tuple[object, ...]] = set()
        """The portfolios of positions that were terminated on this day, and would now stay open."""

    def only(self, made: Iterable[Report]) -> Iterator[Report]:
        for batch in chunked(made, _BATCH):
            for report, standing in zip(batch, self._standing(batch), strict=True):
                self.has_been_reported |= bool(standing)
                restates, actions = self._restates(report, standing), {action for action, _ in standing}
                is_open = report.message.kind == "trade" and report.action in OPENING & actions
                if restates and is_open and "CORR" in actions:  # a person has put it right
                    continue
                if restates and (is_open or not self._restate):
                    self._findings.append(_left_out(report, is_open=is_open))
                    continue
                self.has_news |= report.action in LIFECYCLE_ACTIONS and report.action not in actions
                is_terms = report.get("2.154") == "PSTN" and report.action in _OF_A_POSITION
                if is_terms and (restates or actions.isdisjoint(_OF_A_POSITION)):
                    self.moved.add(_name(report))
                yield report

    def later_days(self, day: date) -> set[date]:
        """Those on which the `moved` positions have been reported again."""
        c = reports.c
        query = sa.select(c.event_date).distinct().join(trades, trades.c.id == c.trade_id)
        query = query.where(c.action.in_(["MODI", "TERM"]), c.event_date > day, STANDS)
        return {later for (later,) in rows_in(self._db, query, trades.c.uti, self.moved)}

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
        ids = {trade.id for sides in named.values() for trade in sides}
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


def behind_a_failure(db: sa.Connection, before: date) -> set[str]:
    """The UTIs whose last change before that day is held or rejected, so that the ledger's book lacks it."""
    c, later = reports.c, reports.alias()
    since = later.c.trade_id == c.trade_id, later.c.action == "MODI", later.c.event_date >= c.event_date
    has_moved_on = sa.exists().where(*since, in_state(STANDING, later))
    failed = c.state.in_(list(map(str, REPAIRABLE))), ~c.waiting, c.action == "MODI", c.event_date < before
    return set(
        db.scalars(sa.select(trades.c.uti).join(reports, c.trade_id == trades.c.id).where(*failed, ~has_moved_on))
    )


def _left_out(report: Report, *, is_open: bool) -> Finding:
    remedy = "use `submit correct`" if is_open else "run the day with --restate"
    message = (
        f"The {report.action} of {_name(report)} is left out: {report.event_date} is already reported for it, and "
        f"differently. To send the new values, {remedy}."
    )
    return report.finding(REPORTED, None, message)


def _name(report: Report) -> str:
    return report.uti or report.get(report.message.roles.portfolio) or ""


def _portfolio(report: Report) -> tuple[object, ...]:
    roles = report.message.roles
    return report.get(roles.reporting_party), report.get(roles.other_party), report.get(roles.portfolio)
