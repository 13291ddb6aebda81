"""The columns that tie an exported row to the ledger.

A repair table names the report that each row replaces. A table of corrections names the last report that its
trade had. A number alone may mean another report by the time that the table returns, so each comes with a seal.
"""

import re
from collections.abc import Callable, Mapping, Sequence

import sqlalchemy as sa

from submit.intake import neighbours
from submit.intake.requeue import OUTDATED
from submit.intake.row import Link, Place, Row
from submit.ledger import history
from submit.ledger.entries import identity_keys, load_reports
from submit.ledger.history import StoredReport
from submit.ledger.listing import ReportLine, lines_of
from submit.ledger.schema import trades
from submit.ledger.states import REPAIRABLE, State
from submit.ledger.trades import count_standing
from submit.model.finding import Finding
from submit.model.keys import trade_key
from submit.model.lifecycle import OPENING
from submit.model.report import Report
from submit.model.trade_parts import fields_in_words, sending_keys
from submit.rules.explain import find_entries
from submit.support.errors import UnreadableFileError
from submit.support.wording import quote

REPORT_COLUMN = "# Report"
SEAL_COLUMN = "# Seal"
FROM_COLUMN = "# From"
DEAL_COLUMN = "# Deal number"
"""Not `# Deal`, which is read back: a spreadsheet that drops a leading zero would rename the deal."""
AFTER_COLUMN = "# After"
CHANGE_COLUMN = "# Change"
BEHIND_COLUMN = "# Behind"
"""The last report that waited behind the row's trade and was exported with it."""
_NUMBER = re.compile(r"([0-9]{1,18})(?:[.,]0+)?")
SEAL = re.compile(r"R([0-9]{1,18})-[0-9a-f]+(?:/([0-9]{1,18}))?")
"""Under `AFTER_COLUMN`, it may end with the number of reports that stood by then."""


def link_in(notes: Mapping[str, str]) -> Link | None:
    if not notes or notes.keys().isdisjoint((REPORT_COLUMN, AFTER_COLUMN, CHANGE_COLUMN)):
        return None
    columns = (REPORT_COLUMN, SEAL_COLUMN, FROM_COLUMN, AFTER_COLUMN, CHANGE_COLUMN, BEHIND_COLUMN)
    return Link(*(notes.get(name, "") for name in columns))


def after_note(db: sa.Connection) -> Callable[[Report], str]:
    """Fills `AFTER_COLUMN` in a table of corrections."""

    def note(report: Report) -> str:
        trade_ids = db.scalars(sa.select(trades.c.id).where(trades.c.key == trade_key(report).digest)).all()
        if not (settled := neighbours.last_settled(db, trade_ids)):
            return ""
        [last] = settled.values()
        return f"{neighbours.seals(db, [last])[last]}/{count_standing(db, settled).total()}"

    return note


def report_in(cell: str) -> int:
    """The report that a cell names, or else 0."""
    return int(match[1]) if (match := _NUMBER.fullmatch(cell)) else 0


def linked_reports(db: sa.Connection, rows: Sequence[Row]) -> dict[Place, StoredReport]:
    """The report that each linked row stands for today. Raises UnreadableFileError if a link does not fit."""
    links = {row: row.link for row in rows if row.link and row.link.report}
    if not links:
        return {}
    rows, ids = list(links), {report_in(link.report) for link in links.values()}
    lines, seals, later = (
        {one.id: one for one in lines_of(db, history.by_id(db, ids))},
        neighbours.seals(db, ids),
        neighbours.successors(db, ids),
    )
    today = history.by_id(db, [later.get(id_, id_) for id_ in lines])
    keys, openers = history.by_slot(db, [row.key for row in rows]), history.openers(db, {row.trade.id for row in rows})
    linked = {}
    for row, link in links.items():
        line = lines.get(report_in(link.report))
        if line is None:
            raise _misfit(row, link, "the ledger has no such report")
        now = today[later.get(line.id, line.id)]
        own = openers.get(row.trade.id, []) if row.key.action in OPENING else keys.get(row.key, [])
        moved = row.key not in ((line.trade_id, line.action, line.event_date), now[1:4])
        is_anothers = moved and any(
            one.state in REPAIRABLE and one.id != now.id and one.action == row.key.action for one in own
        )
        sealed = link.seal == seals[line.id] if link.seal else _fits_unsealed(db, row, link, line, moved)
        if is_anothers or not sealed or line.message != row.event.message.name:
            raise _misfit(row, link, f"that is the {line.action} of {line.reference} from {line.place}")
        linked[row.place] = now
    return linked


def replaced_since_export(
    db: sa.Connection, rows: Sequence[Row], linked: Mapping[Place, StoredReport]
) -> dict[Place, StoredReport]:
    """The report that a row names, where that is no longer the one that it stands for."""
    named = {row.place: report_in(row.link.report) for row in rows if row.link and row.place in linked}
    named = {place: id_ for place, id_ in named.items() if id_ != linked[place].id}
    found = history.by_id(db, set(named.values()))
    return {place: found[id_] for place, id_ in named.items()}


def changed_since_export(db: sa.Connection, row: Row, exported: StoredReport, now: StoredReport) -> Finding | None:
    """Another table has changed the report since the export, and the row would change it back."""
    stored, [line] = load_reports(db, [exported.id, now.id]), lines_of(db, [now.id])
    old, new = stored[exported.id], stored[now.id]
    lost = changed_fields(old, new) - changed_fields(old, row.whole()) - fields_at_fault(line)
    if not lost:
        return None
    labels = fields_in_words(old.message, lost)
    text = (
        f"Since this table was exported, report {now.id} ({line.place}) has taken this row's place, with another "
        f"{labels}. Close this one with `submit withdraw`, and export that one with `submit rejected --out`."
    )
    return row.event.finding(OUTDATED, None, text)


def _fits_unsealed(db: sa.Connection, row: Row, link: Link, line: ReportLine, moved: bool) -> bool:
    """With only a number to go by, a row of another trade or event must show by its values that it is this one."""
    if link.origin and link.origin.removeprefix("'") != line.place:
        return False
    if not moved or (link.origin and row.key[:2] == (line.trade_id, line.action)):
        return True
    old, new = load_reports(db, [line.id])[line.id], row.whole()
    at_fault = fields_at_fault(line)
    changed, identity = changed_fields(old, new), set(filter(None, identity_keys(old.message)))
    if changed & identity & at_fault:
        return changed <= identity | at_fault
    return changed <= identity and (line.waiting or line.state != State.HELD or bool(link.origin))


def worked_out_after(row: Row) -> int:
    """The last report that the trade had when `submit correct` wrote this row, or else 0."""
    return int(match[1]) if row.link and (match := SEAL.fullmatch(row.link.after)) else 0


def changed_fields(old: Report, new: Report) -> set[str]:
    skipped = sending_keys(old.message) - set(identity_keys(old.message))
    return {key for key in {*old.values, *new.values, *old.unread} - skipped if old.get(key) != new.get(key)}


def _misfit(row: Row, link: Link, why: str) -> UnreadableFileError:
    return UnreadableFileError(
        f"{row.event.file}, row {row.event.row}, {REPORT_COLUMN}: {quote(link.report)} does not fit this row: {why}. "
        "The table may come from another ledger or from before a restore, or a column was sorted by itself. "
        "Nothing is recorded. Export it again with `submit rejected --out`, or empty that cell if the row is new."
    )


def fields_at_fault(line: ReportLine) -> set[str | None]:
    named = {one.field for one in line.problems}
    return named | {entry.field for one in line.problems for entry in find_entries(one.code)}
