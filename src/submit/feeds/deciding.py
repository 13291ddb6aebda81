"""A person's answers to the open questions."""

from collections.abc import Sequence
from typing import NamedTuple

import sqlalchemy as sa

from submit.config import Settings
from submit.corrections.planning import CannotCorrectError, Edit, Timeline, correct
from submit.feeds.choices import CHOICES, Answer, CannotAnswerError
from submit.feeds.deals import DEALS, Deal
from submit.feeds.events import WITH_A_PRIOR_UTI, WITH_A_SUCCESSOR
from submit.feeds.outcome import Outcome
from submit.feeds.questions import ASKED
from submit.feeds.run import Run
from submit.feeds.verdict import ENDINGS
from submit.intake.run import Intake
from submit.ledger.bulk import storable
from submit.ledger.schema.feeds import deals
from submit.support.errors import SubmitError
from submit.support.wording import listing, quote


class Reply(NamedTuple):
    """What a person has said."""

    answer: Answer
    names: Sequence[str]
    into: str | None = None
    feed: str | None = None
    reason: str | None = None

    def refuse_contradictions(self) -> None:
        choice, uti = self.answer.choice, self.answer.uti
        if choice not in CHOICES:
            raise SubmitError(f"{quote(choice)} is no answer. Say {listing(CHOICES)}.")
        if not self.names:
            raise SubmitError("Name the deals by number or UTI. `submit questions` lists them.")
        if choice == "uti" and not uti:
            raise SubmitError("Give the UTI with --uti.")
        if uti and (choice not in ("uti", "corrected", "live") or len(self.names) > 1):
            raise SubmitError("--uti is for one deal, and for the answers uti, corrected and live.")
        if self.answer.assignments and not ENDINGS.get(choice):
            raise SubmitError("--set is for a deal that has ended, such as one that was compressed.")
        if self.into and ENDINGS.get(choice) not in WITH_A_SUCCESSOR:
            raise SubmitError("--into is for a deal that was novated, exercised, cleared, compressed or allocated.")


def _asked_about(db: sa.Connection, name: str, feed: str | None) -> Deal:
    text, c = storable(name.strip()) or "", deals.c
    asked = DEALS.where(ASKED, *([c.feed == storable(feed)] if feed else []))
    found = db.execute(asked.where(c.name == text)).all() or db.execute(asked.where(c.uti == text.upper())).all()
    if not found:
        raise SubmitError(f"There is no open question about {quote(name)}. `submit questions` lists them.")
    if len(found) > 1:
        raise SubmitError(f"{quote(name)} is asked about in {listing((one.feed for one in found), 'and')}. Add --feed.")
    return Deal(*found[0])


def deals_asked_about(db: sa.Connection, reply: Reply) -> list[Deal]:
    return [_asked_about(db, name, reply.feed) for name in reply.names]


def answer(db: sa.Connection, settings: Settings, intake: Intake, reply: Reply) -> Outcome:
    """All of the deals, or after a SubmitError none."""
    reply.refuse_contradictions()
    outcome = Outcome()
    asked = {deal.id: deal for deal in deals_asked_about(db, reply)}
    for feed in dict.fromkeys(deal.feed for deal in asked.values()):
        run = Run(db, settings, intake, feed, outcome)
        for deal in run.deals.with_ids(id_ for id_, one in asked.items() if one.feed == feed):
            was_gone = deal.question == "gone"
            try:
                if reply.into and not was_gone:
                    raise CannotAnswerError("It is still listed, and is its own successor. Leave out --into.")
                run.answer(deal, reply.answer, reply.reason)
                if reply.into:
                    _succeed(run, deal, reply.into)
            except (CannotAnswerError, CannotCorrectError) as error:
                raise SubmitError(f"{deal.name}: {error}") from None
        run.finish(again=reply.answer.choice == "new")  # a NEWT that was withdrawn is wanted after all
        outcome.tally.file_errors += run.faults
    return outcome


def _succeed(run: Run, ended: Deal, name: str) -> None:
    """Tie the deal that took its place to it. One that has gone as a new trade gets its prior UTI by a correction."""
    successor = run.find(str(storable(name.strip())))
    if successor is None or successor.id == ended.id:
        raise CannotAnswerError(f"--into: the feed {ended.feed} has no other deal {quote(name)}.")
    successor.prior_uti, successor.born_by = ended.uti, ended.ended_by
    for side in run.cases.sides_of(successor) if ended.ended_by in WITH_A_PRIOR_UTI else ():
        if side.trade and side.terms and side.terms.message.is_derivative:
            planned = correct(Timeline(side.life), Edit({"2.3": ended.uti}), run.now)
            run.send([one.changed({}) for one in planned], successor.deal_id)
