"""An answer that may need a second person.

It is carried out on trial, to see what it would send. If that needs approval the trial is undone, and the question
stays open. Once approved it is carried out again, and kept only if it sends the same.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from datetime import date
from typing import Any

import sqlalchemy as sa

from submit.config import Settings
from submit.config.approvals import Act, Approvals
from submit.feeds import deciding
from submit.feeds.choices import Answer
from submit.feeds.deciding import Reply
from submit.feeds.outcome import Outcome
from submit.feeds.run import standing_reason
from submit.intake.approving import ACT_OF
from submit.intake.run import Intake
from submit.ledger import approvals
from submit.ledger.approvals import Request, seal_of, seal_over
from submit.ledger.bulk import next_id, rows_in, storable
from submit.ledger.entries import load_reports
from submit.ledger.schema import changes, decisions, reports
from submit.ledger.schema.feeds import deals
from submit.model.lifecycle import ROUTINE
from submit.model.report import Report
from submit.model.values import render_cell
from submit.support.errors import SubmitError

_ACT_OF_DECISION: dict[str, Act] = {"answer": "answer", "withdraw": "withdraw", "again": "resend"}


@dataclass
class _Trial:
    outcome: Outcome
    asked: list[list[Any]]
    """Each deal's id, question and day."""
    due: date
    events: dict[int, Report]
    """The daily updates that the question has held up are left out: they are the snapshots', and grow each night."""
    withdrawn: list[int]
    acts: list[Act]
    keep: bool = False

    def seal(self, reply: Reply) -> str:
        return seal_over(self.asked, reply.answer, reply.into, list(map(seal_of, self.events.values())), self.withdrawn)


@contextmanager
def _trial(db: sa.Connection, settings: Settings, intake: Intake, reply: Reply) -> Iterator[_Trial]:
    reply.refuse_contradictions()
    found = {deal.id: deal for deal in deciding.deals_asked_about(db, reply)}.values()
    first_report, before = next_id(db, reports), db.scalar(sa.select(sa.func.max(decisions.c.id))) or 0
    with db.begin_nested() as savepoint:
        outcome = deciding.answer(db, settings.model_copy(update={"approvals": Approvals()}), intake, reply)
        made = sa.select(reports.c.id).where(reports.c.id >= first_report, reports.c.action.not_in(sorted(ROUTINE)))
        events = dict(sorted(load_reports(db, list(db.scalars(made))).items()))
        decided = {one.id: one.kind for one in db.execute(sa.select(decisions).where(decisions.c.id > before))}
        closing = [id_ for id_, kind in decided.items() if kind == "withdraw"]
        closed = sa.select(changes.c.report_id).where(changes.c.decision_id.in_(closing))
        acts = [*map(_ACT_OF_DECISION.get, decided.values()), *(ACT_OF.get(one.action) for one in events.values())]
        trial = _Trial(
            outcome,
            [[deal.id, deal.question, str(deal.asked_on)] for deal in found],
            min(deal.due.date() for deal in found if deal.due),
            events,
            sorted(db.scalars(closed)) if closing else [],
            sorted(filter(None, acts)),
        )
        yield trial
        if not trial.keep:
            savepoint.rollback()


def answer(db: sa.Connection, settings: Settings, intake: Intake, reply: Reply) -> Outcome:
    """Carry it out, or else ask for approval. The request's number is then in the outcome's tally."""
    required, now = settings.approvals.required, intake.checks.now
    if not required:
        return deciding.answer(db, settings, intake, reply)
    with _trial(db, settings, intake, reply) as trial:
        act = next((act for act in trial.acts if act in required), None)
        trial.keep = act is None
    if act is None:
        return trial.outcome
    details = {
        "choice": reply.answer.choice,
        "on": reply.answer.on and str(reply.answer.on),
        "uti": reply.answer.uti,
        "assignments": list(reply.answer.assignments),
        "deals": list(reply.names),
        "into": reply.into,
        "feed": reply.feed,
        "waived": list(intake.terms.waive),
        "asked": trial.asked,
        "withdrawn": trial.withdrawn,
        "reports": [
            [one.message.name, {key: render_cell(value) for key, value in one.values.items()}]
            for one in trial.events.values()
        ],
    }
    outcome, due = Outcome(events=trial.outcome.events), min(trial.due, approvals.due_day(settings, now))
    number = approvals.ask(db, act, "answer", trial.seal(reply), details, reply.reason, now, due, intake.terms.owner)
    outcome.tally.awaiting.append(number)
    return outcome


def give_standing_answers(db: sa.Connection, settings: Settings, intake: Intake, feed: str, outcome: Outcome) -> None:
    """Those that a snapshot's run has put aside. Whoever brought the snapshot is their author."""
    for deal_id, choice in outcome.standing_answers.items():
        this = (deals.c.id == deal_id) & deals.c.question.is_not(None)
        if (name := db.scalar(sa.select(deals.c.name).where(this))) is None:
            continue
        reply = Reply(Answer(choice), [name], feed=feed, reason=standing_reason(feed))
        try:
            outcome.join(answer(db, settings, intake, reply))
        except SubmitError as error:
            why = storable(f" The feed's answer, {choice}, does not hold: {error}")
            db.execute(deals.update().where(this).values(detail=deals.c.detail + why))


def is_still_asked(db: sa.Connection, request: Request) -> bool:
    asked = request.details["asked"]
    found = rows_in(db, sa.select(*deals.c["id", "question", "asked_on"]), deals.c.id, [one[0] for one in asked])
    return sorted([one.id, one.question, str(one.asked_on)] for one in found) == sorted(asked)


def carry_out(db: sa.Connection, settings: Settings, intake: Intake, request: Request) -> bool:
    """An approved answer. If it would no longer send the same, nothing is done."""
    said = request.details
    given = Answer(
        said["choice"], said["on"] and date.fromisoformat(said["on"]), said["uti"], tuple(said["assignments"])
    )
    reply = Reply(given, said["deals"], said["into"], said["feed"], intake.terms.reason)
    with _trial(db, settings, intake, reply) as trial:
        trial.keep = trial.seal(reply) == request.seal
    if trial.keep:  # each report bears the approval, so that a later change or repair needs another
        numbered = zip(approvals.numbers(db), trial.events.items(), strict=False)
        its = replace(request, kind="report", details={})
        approvals.add(db, [replace(its, id=n, report_id=id_, seal=seal_of(one)) for n, (id_, one) in numbered])
    return trial.keep
