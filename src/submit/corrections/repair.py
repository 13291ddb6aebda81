"""Deal with held and rejected reports: export them to be edited and sent again, or withdraw them."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import datetime
from pathlib import Path
from typing import Any, NamedTuple, cast

import sqlalchemy as sa

from submit.catalogue import MESSAGE_NAMES, RECORD_ID, Message, load_message
from submit.config import Settings
from submit.corrections.requests import read_value
from submit.intake import neighbours
from submit.intake.approving import APPROVAL
from submit.intake.links import BEHIND_COLUMN, DEAL_COLUMN, FROM_COLUMN, REPORT_COLUMN, SEAL_COLUMN
from submit.intake.order import AWAITING_TRADE, Gate
from submit.intake.requeue import Comebacks
from submit.ledger import approvals, history
from submit.ledger.blanks import as_given
from submit.ledger.bulk import chunks
from submit.ledger.deals import uti_of_deal
from submit.ledger.decisions import decide
from submit.ledger.entries import load_reports
from submit.ledger.history import report_ids_of, waiting_in
from submit.ledger.listing import ReportLine, Selection, in_turn, lines_of
from submit.ledger.scratch import scratch_copy
from submit.ledger.states import REPAIRABLE, State
from submit.ledger.store import Ledger
from submit.ledger.trades import find_trades, report_number
from submit.ledger.transitions import move
from submit.model.deal_findings import MEND_THE_DEAL
from submit.model.duplicates import AMENDING
from submit.model.payments import payments_in
from submit.model.report import Report
from submit.model.table_findings import MISALIGNED
from submit.rules.explain import explain, find_entries
from submit.support.errors import SubmitError
from submit.support.wording import quote
from submit.tables.formats.writing import is_workbook
from submit.tables.options import TableOptions
from submit.tables.writing import write_reports

_LONGEST_NOTE = 4000
_WAITS = "No fault: it waits behind its trade's NEWT or REVI. Leave it, unless that one's UTI or parties change."


class Export(NamedTuple):
    path: Path
    message: str
    reports: int


class Withdrawal(NamedTuple):
    withdrawn: list[ReportLine]
    freed: list[int]
    """Reports that waited behind those, and that the next run will check and send."""
    awaiting: list[int]
    """The number of its approval, if nothing is withdrawn until a second person agrees."""
    still_reported: list[str]
    """For each of their changes that a correction has carried to the repository, a sentence."""


def export(db: sa.Connection, selection: Selection, out: Path) -> list[Export]:
    """A table holds one message, so the first gets `out` and the others a name beside it."""
    is_workbook(out)  # a wrong ending is refused even when there is nothing to write
    ids: dict[str, list[int]] = defaultdict(list)
    fields: dict[str, set[tuple[str, str | None]]] = defaultdict(set)
    with_deals = set[str]()
    chosen = [line.id for line in lines_of(db, in_turn(db, selection)) if not line.of_a_faulty_deal]
    for line in lines_of(db, _with_those_behind(db, chosen)):
        if not any(problem.code == AWAITING_TRADE for problem in line.problems):
            ids[line.message].append(line.id)
            with_deals.update([line.message] if line.deal_id else ())
            fields[line.message].update((problem.code, problem.field) for problem in line.problems)
    made: list[Export] = []
    for name in sorted(ids, key=MESSAGE_NAMES.index):
        path, message = out.with_stem(f"{out.stem}.{name}") if made else out, load_message(name)
        keep = _columns_to_edit(message, fields[name])
        made.append(Export(path, name, _write(db, path, message, ids[name], keep, {}, with_deals=name in with_deals)))
    return made


def export_mended(db: sa.Connection, number: int, cells: Mapping[str, str], options: TableOptions, out: Path) -> None:
    """One report's repair table, with these cells as a person would have typed them in it."""
    line = next(lines_of(db, [number]), None)
    if line is None or line.state not in REPAIRABLE:
        raise SubmitError(f"Report {number} is not held or rejected.")
    if line.of_a_faulty_deal:
        raise SubmitError(f"Report {number} only stands for a deal with an error ({line.place}). {MEND_THE_DEAL}")
    message = load_message(line.message)
    if unknown := cells.keys() - message.fields.keys():
        raise SubmitError(f"{message.name} has no field {quote(min(unknown))}. Write its number, like 2.55.")
    edits = {
        key: read_value(message.fields[key], text.strip(), options, lambda remark: None) if text.strip() else None
        for key, text in cells.items()
    }
    keep = _columns_to_edit(message, [("", key) for key in cells])
    _write(db, out, message, [number], keep, edits, with_deals=bool(line.deal_id))


def _with_those_behind(db: sa.Connection, ids: list[int]) -> Iterable[int]:
    """If a repair changes a UTI, the events that wait behind it must change too."""
    trade_ids = {one.trade_id for chunk in chunks(ids) for one in history.by_id(db, chunk).values()}
    return dict.fromkeys([*ids, *sorted(waiting_in(db, trade_ids))])


def _columns_to_edit(message: Message, faults: Iterable[tuple[str, str | None]]) -> list[str]:
    """A field that is missing in every row needs a column all the same."""
    keys = [message.roles.uti, message.roles.reporting_party, message.roles.event_date]
    for code, named in faults:
        keys += [named, *(entry.field for entry in find_entries(code) if entry.message == message.name)]
    return [key for key in keys if key and key in message.fields]


@dataclass(slots=True)
class _RepairRow(Report):
    line: ReportLine = field(kw_only=True)
    seal: str = field(kw_only=True)


def _rows(db: sa.Connection, ids: Sequence[int], edits: Mapping[str, Any]) -> Iterator[_RepairRow]:
    for chunk in chunks(ids, 1000):
        stored, seals = as_given(db, load_reports(db, chunk)), neighbours.seals(db, chunk)
        for line in lines_of(db, chunk):
            roles = stored[line.id].message.roles
            report = stored[line.id].changed({roles.timestamp: None, RECORD_ID: None})  # a repair is stamped afresh
            if any(problem.code == MISALIGNED for problem in line.problems):
                # Its cells may be in the wrong columns and still pass, so it must not go until it has been edited.
                report.unread[roles.action] = report.values.pop(roles.action, None) or "?"
            report = report.changed(edits)
            yield _RepairRow(report.message, report.values, unread=report.unread, line=line, seal=seals[line.id])


def _write(
    db: sa.Connection,
    path: Path,
    message: Message,
    ids: Sequence[int],
    keep: Sequence[str],
    edits: Mapping[str, Any],
    *,
    with_deals: bool,
) -> int:
    def noting(tell: Callable[[ReportLine], object]) -> Callable[[Report], str]:
        return lambda row: str(tell(cast(_RepairRow, row).line))[:_LONGEST_NOTE]

    notes = {header: noting(tell) for header, tell in _NOTES.items() if with_deals or header != DEAL_COLUMN}
    if behind := {one.trade_id: id_ for id_, one in sorted(history.by_id(db, ids).items()) if one.waiting}:
        notes[BEHIND_COLUMN] = noting(lambda line: behind.get(line.trade_id, ""))
    notes[SEAL_COLUMN] = lambda row: cast(_RepairRow, row).seal
    return write_reports(path, message, _rows(db, ids, edits), notes, keep)


def _explanations(line: ReportLine) -> str:
    return "" if line.waiting else " ".join(dict.fromkeys(filter(None, (explain(one.code) for one in line.problems))))


def _problem(line: ReportLine) -> str:
    if line.waiting and any(problem.code == APPROVAL for problem in line.problems):
        return "No fault: it waits for a second person. If you edit it, it needs an approval of its own."
    return _WAITS if line.waiting else line.why


_NOTES: dict[str, Callable[[ReportLine], object]] = {
    REPORT_COLUMN: lambda line: line.id,
    DEAL_COLUMN: lambda line: line.deal_id or "",
    "# State": lambda line: line.standing,
    "# Problem": _problem,
    "# Rule": _explanations,
    FROM_COLUMN: lambda line: line.place,
}


def withdraw(
    ledger: Ledger,
    settings: Settings,
    names: Sequence[str],
    selection: Selection | None,
    reason: str | None,
    at: datetime,
    *,
    keep: bool,
    then: Callable[[sa.Connection, Settings, list[int]], None] = lambda *_: None,
) -> Withdrawal:
    """All of those named or selected, or none. A name is a report's number, a UTI or a portfolio code.

    `then` is given their numbers, in the same transaction.
    """
    with ledger.writing() if keep else scratch_copy(ledger) as db:
        ids = in_turn(db, selection) if selection else [id_ for name in names for id_ in _named(db, name)]
        lines = list(lines_of(db, dict.fromkeys(ids)))
        if not lines:
            raise SubmitError("No held or rejected report fits. `submit rejected` lists them.")
        behind = _blocked(db, {line.trade_id for line in lines})
        subject = " ".join(names) or f"all with {selection and selection.code}"
        awaiting = withdraw_or_ask(db, settings, [line.id for line in lines], subject, reason, at)
        then(db, settings, [line.id for line in lines])
        freed = behind - _blocked(db, {line.trade_id for line in lines}) - {line.id for line in lines}
        return Withdrawal(lines, sorted(freed), awaiting, [*_still_reported(db, lines, at), *_unpaid(db, lines)])


def _still_reported(db: sa.Connection, lines: Sequence[ReportLine], at: datetime) -> Iterator[str]:
    for ids in chunks(line.id for line in lines if line.action in AMENDING and line.state == State.REJECTED):
        comebacks = Comebacks(db, batch := neighbours.by_id(db, ids), at)
        for report in batch:
            if lost := comebacks.terms_around(report).carried_on():
                yield (
                    f"Report {report.id}'s change of {lost.labels} still stands, since {comebacks.name(lost.other)} "
                    "repeats it. If that is wrong, put it right with `submit correct`."
                )


def _unpaid(db: sa.Connection, lines: Sequence[ReportLine]) -> Iterator[str]:
    """A payment is reported once, so the events that have followed this one leave it out."""
    for some in chunks(line for line in lines if line.action == "MODI"):
        stored = load_reports(db, [line.id for line in some])
        paying = [line for line in some if payments_in(stored[line.id])]
        lives = history.reports_of(db, {line.trade_id for line in paying}, history.View(), history.LIFECYCLE_ACTIONS)
        for line in paying:
            life = lives.get(line.trade_id, [])
            paid = {row for one in load_reports(db, [one.id for one in life]).values() for row in payments_in(one)}
            if any(one.id > line.id for one in life) and not paid >= set(payments_in(stored[line.id])):
                yield (
                    f"Report {line.id} had a payment that none of the trade's later reports repeats. If it was made, "
                    "add it with `submit correct`, in fields 2.73 to 2.78."
                )


def withdraw_or_ask(
    db: sa.Connection, settings: Settings, ids: list[int], subject: str, reason: str | None, at: datetime
) -> list[int]:
    """Returns the number of the approval, if one is needed."""
    if "withdraw" not in settings.approvals.required:
        close_reports(db, ids, subject, reason, at)
        return []
    with db.begin_nested() as trial:  # what would be refused is refused now, to its author
        close_reports(db, ids, subject, reason, at)
        trial.rollback()
    seal, details = withdrawal_seal(db, ids), {"reports": ids, "subject": subject}
    due = min(filter(None, [approvals.due_day(settings, at), *(line.deadline for line in lines_of(db, ids))]))
    return [approvals.ask(db, "withdraw", "withdrawal", seal, details, reason, at, due)]


def close_reports(db: sa.Connection, ids: list[int], subject: str, reason: str | None, at: datetime) -> None:
    decision = decide(db, "withdraw", subject, reason, at)
    move(db, ids, State.WITHDRAWN, at, only_from=REPAIRABLE, decision_id=decision)


def withdrawal_seal(db: sa.Connection, ids: list[int]) -> str:
    """It changes as soon as one of the reports does."""
    found = sorted(history.by_id(db, ids).items())
    return approvals.seal_over([(id_, str(one.state), bytes(one.fingerprint)) for id_, one in found])


def _blocked(db: sa.Connection, trade_ids: set[int]) -> set[int]:
    gate = Gate(db, trade_ids)
    waiting = history.by_id(db, waiting_in(db, trade_ids)).values()
    return {one.id for one in waiting if gate.blocker(one.trade_id, one.action, one.turn)}


def _named(db: sa.Connection, name: str) -> list[int]:
    """Digits are a report's number first, since `submit rejected` shows those and a portfolio's code may be 1."""
    number = report_number(name)
    lines = list(lines_of(db, [number] if number else []))
    if lines and lines[0].deal_id != name and (uti := uti_of_deal(db, name, MESSAGE_NAMES)):
        raise SubmitError(f"{name} is both a report's number and a deal's. Write report:{name}, or the UTI {uti}.")
    lines = lines or list(lines_of(db, [id_ for one in find_trades(db, name) for id_ in report_ids_of(db, one.id)]))
    if not lines:
        raise SubmitError(f"The ledger has no report, UTI or portfolio {quote(name)}. `submit rejected` lists them.")
    if not (open_ := [line.id for line in lines if line.state in REPAIRABLE]):
        last = lines[-1]
        advice = {
            State.ACCEPTED: " To cancel what was accepted, use `submit correct UTI --error`.",
            State.IN_DOUBT: " `submit settle` deals with its file.",
        }.get(State(last.state), "")
        raise SubmitError(
            f"Only a held or rejected report can be withdrawn, and {quote(name)} names none: "
            f"report {last.id} is {last.state.replace('_', ' ')}.{advice}"
        )
    return open_
