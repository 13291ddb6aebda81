"""Hold a report until a second person has approved these very values.

Every report passes here on its way into the queue, new or checked again, and after the waivers have had their say.
A request that is open holds even under a configuration that would not have made it.
"""

import functools
from collections import defaultdict
from collections.abc import Collection, Iterable, Sequence
from contextlib import suppress
from datetime import datetime
from pathlib import Path

import sqlalchemy as sa

from submit.checking.pipeline import Checked
from submit.config import Settings
from submit.config.approvals import Act
from submit.intake import neighbours
from submit.intake.row import Row
from submit.ledger import approvals
from submit.ledger.approvals import Request, seal_of
from submit.ledger.bulk import rows_in
from submit.ledger.entries import unpack
from submit.ledger.schema import reports, sources
from submit.model.finding import Finding
from submit.model.lifecycle import ROUTINE
from submit.parties.deadlines import due_on

APPROVAL = "SUBMIT-APPROVAL"
ACT_OF: dict[str | None, Act] = {"EROR": "cancel", "REVI": "cancel", "CORR": "correct"}


class SecondPerson:
    """For the reports of one source, a batch at a time: `load`, then each row in turn, then `save`."""

    def __init__(self, db: sa.Connection, settings: Settings, source_id: int, now: datetime) -> None:
        self._db, self._settings, self._source_id, self._now = db, settings, source_id, now
        self._required = settings.approvals.required
        self._is_on = bool(self._required) or approvals.any_made(db)
        self._ahead: dict[int, dict[int, int]] = {}
        self._new: list[Request] = []
        self._void: list[int] = []
        self.asked: list[int] = []
        """The numbers of the requests that have been made."""

    def load(self, rows: Sequence[Row]) -> None:
        if not self._is_on:
            return
        self._own, self._numbers = approvals.latest_of(self._db, [row.id for row in rows]), approvals.numbers(self._db)
        repairs = {row.id: old.id for row in rows if row.relation.kind == "repair" and (old := row.relation.earlier)}
        self._inherited = _inherited_acts(self._db, {row.id: repairs.get(row.id, row.id) for row in rows})
        self._ahead = defaultdict(dict)
        for one in approvals.undecided_in(self._db, {row.trade.id for row in rows}):
            if one.action not in ROUTINE:
                self._ahead[one.trade_id][one.id] = one.turn

    def reason_to_wait(self, row: Row) -> Finding | None:
        """A trade's events keep their order. Its daily updates go on, since they have deadlines of their own."""
        if not self._ahead or row.event.action in ROUTINE:
            return None
        ahead = [id_ for id_, turn in self._ahead.get(row.trade.id, {}).items() if turn < row.turn and id_ != row.id]
        if not ahead:
            return None
        text = f"This report waits behind report {min(ahead)} of its trade, until a second person has decided on that."
        return row.event.finding(APPROVAL, None, text)

    def objection(self, row: Row) -> Finding | None:
        """For a row with no error: why it may not go yet. It asks for an approval if none is on its way."""
        if not self._is_on:
            return None
        request = self._own.get(row.id)
        if (act := request.act if request else self._act_of(row)) is None:
            return None
        seal = seal_of(row.whole())
        if request and request.seal == seal and request.state == "approved":
            return None
        if not (request and request.seal == seal and request.state == "waiting"):
            self._void += [request.id] if request else []
            request = self._ask(row, act, seal)
        if row.event.action not in ROUTINE:
            self._ahead[row.trade.id][row.id] = row.turn
        text = f"This report waits for a second person, as number {request.id} in `submit approvals`."
        return row.event.finding(APPROVAL, None, text)

    def save(self) -> None:
        approvals.close(self._db, self._void, "void")
        approvals.add(self._db, self._new)
        self._new, self._void = [], []

    def _act_of(self, row: Row) -> Act | None:
        own = ACT_OF.get(row.event.action), "resend" if row.relation.is_asked_for else None
        acts = {*own, *self._inherited.get(row.id, ())}
        return next((act for act in _IN_ORDER if act in acts and act in self._required), None)

    @functools.cached_property
    def _source(self) -> sa.Row[tuple[str, dict[str, str]]]:
        return self._db.execute(sa.select(*sources.c["who", "options"]).where(sources.c.id == self._source_id)).one()

    def _ask(self, row: Row, act: Act, seal: str) -> Request:
        """In the name of whoever brought the report, although a later check may be what lets it get this far."""
        entry, options = row.entry, self._source.options
        deadline = due_on(self._settings, entry.party, entry.action, entry.event_date)
        request = Request(
            id=next(self._numbers),
            act=act,
            kind="report",
            who=self._source.who,
            owner=options.get("owner"),
            at=self._now,
            due=min(filter(None, (deadline, approvals.due_day(self._settings, self._now)))),
            reason=options.get("reason"),
            seal=seal,
            report_id=row.id,
            details={"waived": sorted({one.code for one in row.checked.waived})},
        )
        self._new.append(request)
        self.asked.append(request.id)
        return request


_IN_ORDER: tuple[Act, ...] = ("cancel", "correct", "resend", "answer", "withdraw")


def _inherited_acts(db: sa.Connection, lines: dict[int, int]) -> dict[int, set[Act]]:
    """A repair is the act that it repairs, however it was edited. `lines` has the report that each stands for."""
    acts: dict[int, set[Act]] = defaultdict(set)
    replaced = sa.select(reports.c.id, reports.c.replaces).where(reports.c.replaces.is_not(None))
    while lines:
        ids = set(lines.values())
        requests = approvals.latest_of(db, ids)
        resent = {one.id for one in neighbours.by_id(db, ids) if one.resend}
        for row_id, report_id in lines.items():
            if report_id in requests:
                acts[row_id].add(requests[report_id].act)
            if report_id in resent:
                acts[row_id].add("resend")
        older = dict(rows_in(db, replaced, reports.c.id, ids))
        lines = {row_id: older[report_id] for row_id, report_id in lines.items() if report_id in older}
    return acts


def owner_of(path: Path) -> str | None:
    with suppress(KeyError, NotImplementedError, OSError):  # a user with no name, or Windows
        return path.owner()
    return None


def awaiting(db: sa.Connection, ids: Collection[int]) -> set[int | None]:
    """Those of the reports whose request is open."""
    return {id_ for id_, request in approvals.latest_of(db, ids).items() if request.state == "waiting"}


def seals_of(db: sa.Connection, ids: Iterable[int]) -> dict[int | None, str]:
    """For those of the queued reports that had to be approved, what was."""
    return {id_: request.seal for id_, request in approvals.latest_of(db, ids).items()}


def broken_seal(checked: Checked, seal: str) -> list[Finding]:
    """While a report was queued, the register may have gained a value for one of its blank fields."""
    if checked.blocked or seal_of(unpack(checked.event.message, checked.packed.packed)) == seal:
        return []
    return [checked.event.finding(APPROVAL, None, "It has changed since it was approved. The next run asks again.")]
