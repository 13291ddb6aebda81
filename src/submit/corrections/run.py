"""Plan each trade's corrections, check them as `submit --file` will, and write them as a table."""

from collections import Counter, deque
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from datetime import date, timedelta
from pathlib import Path
from typing import Literal

import sqlalchemy as sa

from submit.book.open_book import load_histories
from submit.catalogue import Message, load_message
from submit.checking.pipeline import Checks, check_reports
from submit.checking.run import add_history
from submit.corrections import planning
from submit.corrections.planning import CannotCorrectError, Change, Correction, Edit, Timeline, shown
from submit.corrections.requests import CANNOT_CORRECT, EditedBook, Request, find_named, read_assignments
from submit.intake import links, neighbours
from submit.ledger import history
from submit.ledger.bulk import chunks
from submit.ledger.history import LIFECYCLE_ACTIONS, LedgerHistory, StoredReport
from submit.ledger.states import REPAIRABLE
from submit.ledger.store import Ledger
from submit.model.duplicates import UPDATING
from submit.model.finding import Finding
from submit.model.report import Report
from submit.model.trade_parts import part_of
from submit.model.trade_state import is_back_dated
from submit.rules.history import History
from submit.rules.own_codes import DUPLICATE
from submit.support.errors import SubmitError
from submit.support.wording import listing
from submit.tables.reading import open_table
from submit.tables.writing import write_reports

_TRADES_IN_A_BATCH = 50  # each comes with all its reports
_LATELY = timedelta(days=7)


@dataclass(frozen=True)
class Order:
    """What a person has asked for."""

    subjects: Sequence[str] | Path
    """UTIs, portfolio codes or LEIs; or an edited export of the book."""
    kind: Literal["correct", "error", "revive"] = "correct"
    assignments: Sequence[str] = ()
    period: Edit = field(default_factory=Edit)
    parties: Sequence[str] = ()
    out: Path | None = None

    def refuse_contradictions(self, today: date) -> None:
        start, until, table = self.period.start, self.period.until, self.subjects
        if self.kind == "error" and self.assignments:
            raise SubmitError("An EROR carries no values, so --error takes no --set.")
        if self.kind != "correct" and (start or until):
            raise SubmitError(f"--{self.kind} concerns the whole trade, so it takes neither --from nor --until.")
        if start and start > min(today, until or today):
            raise SubmitError(f"--from {start} is after {'today' if start > today else f'--until {until}'}.")
        if isinstance(table, Path) and self.parties:
            raise SubmitError("A table names each row's counterparty, so it takes no --party.")
        if isinstance(table, Path) and self.out and self.out.resolve() == table.resolve():
            raise SubmitError(f"--out would overwrite your edits in {table}. Give it another name.")


@dataclass
class Correcting:
    order: Order
    checks: Checks
    firm: str
    """Its LEI."""
    on_report: Callable[[Correction], object]
    on_findings: Callable[[Sequence[Finding]], object]
    on_remark: Callable[[str], None]
    actions: Counter[str] = field(default_factory=Counter)
    trades: int = 0
    _has_told_of_daily_figures: bool = False

    def run(self, ledger: Ledger) -> None:
        self.order.refuse_contradictions(self.checks.now.date())
        with ledger.reading() as db:
            message, requests = self._requests(db)
            reports = self._checked(db, self._planned(db, message, requests))
            if self.order.out:
                notes = {"# Change": _described, links.AFTER_COLUMN: links.after_note(db)}
                write_reports(self.order.out, message, reports, notes)
            else:
                deque(reports, maxlen=0)

    def _requests(self, db: sa.Connection) -> tuple[Message, Iterable[Request]]:
        order, checks = self.order, self.checks
        if isinstance(order.subjects, Path):
            table = open_table(order.subjects, checks.message, checks.tables)
            book = EditedBook(db, table, checks.now.date(), self.on_findings)
            every_row = order.kind != "correct" or bool(order.assignments)
            return table.message, book.requests(self._edit(table.message), unedited_too=every_row)
        trades = find_named(db, order.subjects, checks.message, order.parties)
        message = load_message(trades[0].message)
        edit = self._edit(message)
        requests = [Request(trade, edit) for trade in trades]
        # With nothing to change, all that can be needed is a report that gives the repository the terms it ignored.
        if order.kind == "correct" and not edit.values and not self._needs_any(db, message, requests):
            raise SubmitError("Say what is wrong: --set FIELD=VALUE, --error or --revive.")
        return message, requests

    def _needs_any(self, db: sa.Connection, message: Message, requests: Sequence[Request]) -> bool:
        return any(replace(self, trades=0)._planned(db, message, requests))

    def _edit(self, message: Message) -> Edit:
        values = read_assignments(message, self.order.assignments, self.checks.tables, self.on_remark)
        return replace(self.order.period, values=values)

    def _planned(self, db: sa.Connection, message: Message, requests: Iterable[Request]) -> Iterator[Correction]:
        for batch in chunks(requests, _TRADES_IN_A_BATCH):
            # A derivative's terms are corrected without its valuations, of which it may have thousands.
            parts = {part_of(message, key) for request in batch for key in request.edit.values}
            actions = LIFECYCLE_ACTIONS if message.is_derivative and "valuation" not in parts else None
            steps = history.reports_of(db, [request.trade.id for request in batch], history.View(), actions)
            loaded = load_histories(db, message, {one.trade.id: steps.get(one.trade.id, []) for one in batch})
            self._tell_of_failures(db, batch)
            for request, (_, life) in zip(batch, loaded, strict=True):
                try:
                    planned = self._plan(life, request.edit)
                    self._refuse_refills(planned)
                    ordered = list(zip(life, history.in_order(steps[request.trade.id]), strict=True))
                    if last := request.last_report:
                        planning.refuse_superseded(
                            [one for one, step in ordered if step.id <= last], life, request.edit
                        )
                    planning.refuse_cut_schedules(
                        planned, [one for one, step in ordered if step.sent_elsewhere is False], request.edit
                    )
                except CannotCorrectError as error:
                    if request.row is None:
                        raise CannotCorrectError(f"{request.trade.name}: {error}") from None
                    self.on_findings([request.row.finding(CANNOT_CORRECT, None, str(error))])
                else:
                    self.trades += bool(planned)
                    self._take_over(planned, life, steps[request.trade.id], request.edit)
                    self._tell_of_daily_figures(planned)
                    yield from planned

    def _refuse_refills(self, planned: Sequence[Correction]) -> None:
        """A blank in the table would be filled again when that is sent."""
        for report in planned:
            blanked = [change.key for change in report.changes if change.new is None]
            filled = self.checks.completer(self.checks.context())(report)[0] if blanked else report
            if key := next((key for key in blanked if key in filled.values), None):
                raise CannotCorrectError(
                    f"{report.message.fields[key].label} cannot be blanked, since the register of parties or the "
                    f"reference data would fill it with {shown(filled.get(key))} again. Put that right first."
                )

    def _tell_of_failures(self, db: sa.Connection, batch: Sequence[Request]) -> None:
        names = {request.trade.id: request.trade.name for request in batch if request.edit.values}
        for trade_id, line in neighbours.of_trades(db, names, self.checks.now.date() - _LATELY).items():
            if failed := [str(one.id) for one in line if one.state in REPAIRABLE and one.action in UPDATING]:
                self.on_remark(
                    f"{names[trade_id]} has an update that is held or rejected (report {listing(failed, 'and')}), "
                    "which this correction leaves out. It is simplest to repair that first."
                )

    def _tell_of_daily_figures(self, planned: Sequence[Correction]) -> None:
        daily = [one for one in planned if one.action == "CORR" and _changes_daily_figures(one)]
        if daily and is_back_dated(daily[-1].event_date, self.checks.now) and not self._has_told_of_daily_figures:
            self._has_told_of_daily_figures = True
            self.on_remark("A back-dated correction of daily figures reaches the state only with your next update.")

    def _take_over(self, planned: list[Correction], life: list[Report], steps: list[StoredReport], edit: Edit) -> None:
        """An imported report names whoever sent it as its submitter. We send its correction."""
        key = life[0].message.roles.submitter
        sent_by = [(report.get(key), step.imported) for report, step in zip(life, history.in_order(steps), strict=True)]
        ours = [lei for lei, imported in sent_by if not imported] or [self.firm]
        for report in planned:
            if key not in edit.values and (old := report.get(key)) not in ours:
                report.values[key] = ours[-1]
                report.changes = [*report.changes, Change(key, old, ours[-1])]

    def _plan(self, life: list[Report], edit: Edit) -> list[Correction]:
        if not life:
            raise CannotCorrectError(
                "No report of its terms has been accepted or is on its way. Repair a held or rejected one with "
                "`submit rejected`. If another system reported it, use `submit import`."
            )
        timeline, now = Timeline(life), self.checks.now
        if self.order.kind == "error":
            return planning.cancel(timeline, now)
        return (planning.revive if self.order.kind == "revive" else planning.correct)(timeline, edit, now)

    def _checked(self, db: sa.Connection, planned: Iterable[Correction]) -> Iterator[Correction]:
        checks, name = self.checks, str(self.order.out or "the corrections")
        with History(LedgerHistory(db), checks.context(), waived=checks.waivers) as history:
            for batch in chunks(planned, 500):
                for report in batch:
                    self.actions[str(report.action)] += 1
                    report.file, report.row = name, self.actions.total() + 1
                    self.on_report(report)
                checked = check_reports(batch, checks)
                add_history(checked, history, checks)
                for report, one in zip(batch, checked, strict=True):
                    restates = report.purpose and not report.message.by_event_date  # so it goes, though it repeats
                    self.on_findings([found for found in one.findings if not (restates and found.code == DUPLICATE)])
                yield from batch


def _changes_daily_figures(report: Correction) -> bool:
    """Under SFTR, where every field of margin and reuse is one."""
    message = report.message
    parts = {part_of(message, change.key) for change in report.changes}
    return not message.by_event_date and bool(parts - {"terms"} if message.is_sft else parts)


def _described(report: Report) -> str:
    if not isinstance(report, Correction):
        return ""
    changes = [f"{key}: {shown(old)} -> {shown(new)}" for key, old, new in report.changes]
    return "; ".join(filter(None, [*changes, report.purpose]))
