"""Record what replies say of reports, and give each report the state that follows.

That state depends only on the set of answers recorded, never on their order or on how often one came.
"""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Iterator, Sequence
from datetime import datetime
from typing import Any, NamedTuple

import sqlalchemy as sa

from submit.ledger.bulk import insert_many, rows_in, storable
from submit.ledger.deals import two_sided
from submit.ledger.files import mark_delivered
from submit.ledger.schema import files, reports, sendings, sources, trades
from submit.ledger.schema.replies import VerdictCode, rejections, verdicts
from submit.ledger.sources import FILE_OF_A_REPORT
from submit.ledger.states import State
from submit.ledger.transitions import move
from submit.model.reply import Reason

_PAGE = 2000
_CLOSED = (State.REPLACED, State.WITHDRAWN)  # a person has acted on these, and no reply undoes that
_MOVABLE = tuple(state for state in State if state not in _CLOSED)
_OUTCOMES: dict[int, str] = {answer: answer.outcome for answer in VerdictCode}
_STATES = {"accepted": State.ACCEPTED, "rejected": State.REJECTED}


class ReportVerdict(NamedTuple):
    report_id: int
    file_id: int
    answer: VerdictCode
    reasons: tuple[Reason, ...] = ()


class AnsweredReport(NamedTuple):
    """A report of ours, with what one reply said of it."""

    report_id: int
    outcome: str
    counted: bool
    """It was not listed: its outcome follows from the counts, or from its file's refusal."""
    uti: str | None
    portfolio: str | None
    party: str | None
    action: str
    source: str | None
    row: int | None
    deal_id: str | None
    reasons: list[Reason]
    is_one_of_two_sides: bool


def note_reply_to(db: sa.Connection, file_id: int, reply_id: int, at: datetime) -> None:
    """Whatever a reply says of a file, it proves that the file arrived."""
    mark_delivered(db, file_id, at, reply_id=reply_id)
    db.execute(files.update().where(files.c.id == file_id, files.c.replied_at.is_(None)).values(replied_at=at))


def record(db: sa.Connection, reply_id: int, judged: Sequence[ReportVerdict], at: datetime) -> dict[int, str]:
    """Returns a sentence for each report on which this contradicts what the ledger knew."""
    ids = {verdict.report_id for verdict in judged}
    known = set(map(tuple, _rows_of(db, sa.select(verdicts), verdicts.c.report_id, ids)))
    fresh = {(report_id, file_id, reply_id, int(answer)) for report_id, file_id, answer, _ in judged} - known
    insert_many(db, verdicts, "report_id file_id reply_id answer", sorted(fresh))
    _add_reasons(db, reply_id, [verdict for verdict in judged if verdict.reasons])

    answers: dict[int, list[tuple[int, int]]] = defaultdict(list)
    for report_id, file_id, _, answer in known | fresh:
        answers[report_id].append((file_id, answer))
    moves: dict[State, list[int]] = defaultdict(list)
    conflicts = {}
    standing = sa.select(reports.c.id, reports.c.state, reports.c.file_id)
    for report_id, state, latest in _rows_of(db, standing, reports.c.id, ids):
        due, disputed = _due(answers[report_id], latest)
        if due is State.ACCEPTED and state in _CLOSED:
            conflicts[report_id] = f"The repository has accepted it, but here it has been {state}."
        elif disputed:
            conflicts[report_id] = f"Replies both accept and reject it. It counts as {due or state}."
        if due and due != state:
            moves[due].append(report_id)
    for due, moving in moves.items():
        move(db, sorted(moving), due, at, only_from=_MOVABLE, reply_id=reply_id)
    return conflicts


def _rows_of(db: sa.Connection, query: Any, column: Any, ids: set[int]) -> Iterable[Any]:
    """The rows whose first column is one of these ids. A file's ids lie close together, and a range is far cheaper."""
    if not ids or max(ids) - min(ids) > 2 * len(ids):
        return rows_in(db, query, column, ids)
    return [row for row in db.execute(query.where(column.between(min(ids), max(ids)))).all() if row[0] in ids]


def _due(answers: list[tuple[int, int]], latest: int) -> tuple[State | None, bool]:
    """Any sending that was accepted settles a report. A rejection does so only for its latest sending."""
    if len(answers) == 1 and answers[0][0] == latest:
        return _STATES.get(_OUTCOMES[answers[0][1]]), False
    best = {file_id: _OUTCOMES[answer] for file_id, answer in sorted(answers)}
    disputed = {"accepted", "rejected"} <= {_OUTCOMES[answer] for _, answer in answers}
    if "accepted" in best.values():
        return State.ACCEPTED, disputed
    return (State.REJECTED if best.get(latest) == "rejected" else None), disputed


def _add_reasons(db: sa.Connection, reply_id: int, judged: Sequence[ReportVerdict]) -> None:
    given: dict[int, set[tuple[str | None, str | None]]] = defaultdict(set)
    for report_id, reasons in reasons_for(db, {verdict.report_id for verdict in judged}).items():
        given[report_id].update(reasons)
    rows = []
    for verdict in judged:
        so_far = given[verdict.report_id]
        for code, text in verdict.reasons:
            if (reason := (storable(code), storable(text))) not in so_far:
                so_far.add(reason)
                rows.append((verdict.report_id, len(so_far), reply_id, *reason))
    insert_many(db, rejections, "report_id number reply_id code description", rows)


def reasons_for(db: sa.Connection, report_ids: Collection[int]) -> dict[int, list[Reason]]:
    """Every reason that any reply has given for rejecting these reports."""
    c = rejections.c
    query = sa.select(c.report_id, c.code, c.description).order_by(c.report_id, c.number)
    found = defaultdict(list)
    for report_id, code, description in _rows_of(db, query, c.report_id, set(report_ids)):
        found[report_id].append(Reason(code, description))
    return dict(found)


def _answer_in(reply_id: int) -> Any:
    """For each row of `sendings`, the answer that holds in one reply. Null if it gives none."""
    mine = (verdicts.c.report_id == sendings.c.report_id, verdicts.c.file_id == sendings.c.file_id)
    best = sa.select(sa.func.max(verdicts.c.answer)).where(*mine, verdicts.c.reply_id == reply_id)
    return best.correlate(sendings).scalar_subquery()


def outcomes_in(db: sa.Connection, reply_id: int, file_id: int) -> Counter[str]:
    """How many of a file's reports one reply has accepted, rejected or left pending."""
    answers = sa.select(_answer_in(reply_id).label("answer")).where(sendings.c.file_id == file_id).subquery()
    counts: Counter[str] = Counter()
    for answer, number in db.execute(sa.select(answers.c.answer, sa.func.count()).group_by(answers.c.answer)):
        if answer is not None:
            counts[_OUTCOMES[answer]] += number
    return counts


def _pages(db: sa.Connection, query: Any, file_id: int) -> Iterator[Sequence[Any]]:
    size = db.execute(sa.select(files.c.reports).where(files.c.id == file_id)).scalar_one()
    for first in range(1, size + 1, _PAGE):
        page = (sendings.c.file_id == file_id, sendings.c.position.between(first, first + _PAGE - 1))
        yield db.execute(query.where(*page).order_by(sendings.c.position)).all()


def members(db: sa.Connection, file_id: int, unlisted_in: int | None = None) -> Iterator[list[int]]:
    """A file's reports, a page at a time: all of them, or those on which one reply is silent."""
    query = sa.select(sendings.c.report_id)
    for page in _pages(db, query.where(_answer_in(unlisted_in).is_(None)) if unlisted_in else query, file_id):
        yield [row[0] for row in page]


def awaiting(db: sa.Connection, file_id: int) -> int:
    """How many of a file's reports have no verdict yet."""
    joined = sendings.join(reports, reports.c.id == sendings.c.report_id)
    unanswered = (reports.c.state + "").in_([State.SENT.value, State.IN_DOUBT.value])
    query = sa.select(sa.func.count()).select_from(joined).where(sendings.c.file_id == file_id, unanswered)
    return db.execute(query).scalar_one()


def answered(db: sa.Connection, reply_id: int, file_id: int, only: str | None = None) -> Iterator[AnsweredReport]:
    """The reports of one file that one reply answers, in the file's order. `only` is an outcome."""
    r = reports.c
    joined = (
        sendings.join(reports, r.id == sendings.c.report_id)
        .join(trades, trades.c.id == r.trade_id)
        .outerjoin(sources, sources.c.id == r.source_id)
    )
    known_by = trades.c.uti, r.portfolio, trades.c.party, r.action, FILE_OF_A_REPORT, r.row, trades.c.deal_id
    query = sa.select(r.id, _answer_in(reply_id), *known_by).select_from(joined)
    wanted = _answer_in(reply_id).in_([int(answer) for answer in VerdictCode if only in (None, answer.outcome)])
    for page in _pages(db, query.where(wanted), file_id):
        rows = [(row, _OUTCOMES[row[1]]) for row in page]
        reasons = reasons_for(db, [row[0] for row, outcome in rows if outcome == "rejected"])
        shared = two_sided(db, (row.uti for row in page if row.deal_id))
        for (report_id, answer, uti, *names), outcome in rows:
            counted = answer in (VerdictCode.COUNTED_ACCEPTED, VerdictCode.COUNTED_REJECTED)
            yield AnsweredReport._make(
                [report_id, outcome, counted, uti, *names, reasons.get(report_id, []), uti in shared]
            )
