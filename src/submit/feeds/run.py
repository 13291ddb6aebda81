"""Act on the sightings of one feed's deals, in one transaction.

A deal has one question at a time. While it is open, later sightings wait in the deal's backlog, and once it is closed
they are judged in turn. So each event keeps its own day, however long the answer takes.
"""

import copy
from collections.abc import Iterable, Sequence
from dataclasses import replace
from datetime import date

import sqlalchemy as sa

from submit.config import Settings
from submit.corrections.repair import withdraw_or_ask
from submit.feeds.asking import put_question
from submit.feeds.cases import Cases
from submit.feeds.choices import Answer, act_on, needs_a_day
from submit.feeds.deals import Deal, Deals
from submit.feeds.listing import Listing, Sighting
from submit.feeds.meanwhile import (
    after_its_terms,
    arose_at_its_end,
    changes_on_its_last_day,
    has_only_lost_its_payment,
    hides_a_change,
    is_past_asking,
)
from submit.feeds.outbox import Outbox, Outgoing, Parcel, parcels_of
from submit.feeds.outcome import Event, Outcome
from submit.feeds.owed import Owed, has_daily_figures
from submit.feeds.reported import Book
from submit.feeds.terms import Comparer
from submit.feeds.undone import Undone
from submit.feeds.verdict import AS_REPORTED, EARLIER, OTHER_TERMS, Ask, Verdict
from submit.intake.following import follow_register
from submit.intake.links import AFTER_COLUMN
from submit.intake.row import Row
from submit.intake.run import Intake, record
from submit.ledger.bulk import chunks, storable
from submit.ledger.deals import DEAL_NOTE, name_trades
from submit.ledger.decisions import decide
from submit.ledger.history import followed
from submit.ledger.states import REPAIRABLE, State
from submit.ledger.transitions import move
from submit.model.duplicates import AMENDING
from submit.model.finding import Finding
from submit.model.keys import trade_key
from submit.model.lifecycle import DATES, ENDING, OPENING, ROUTINE
from submit.model.payments import payments_in
from submit.model.report import Report
from submit.support.errors import SubmitError

_AT_ONCE = 200
_GRAVE = ("error", "corrected", "live")
"""The answers that may cancel, correct or revive."""


def standing_reason(feed: str) -> str:
    return f"The standing answer of the feed {feed}."


class Run:
    """`intake` says how its reports are taken in, and under which name."""

    def __init__(self, db: sa.Connection, settings: Settings, intake: Intake, feed: str, outcome: Outcome) -> None:
        self.db, self.settings, self.outcome, self._intake = db, settings, outcome, intake
        self.now, self.deals, self.book = intake.checks.now, Deals(db, feed), Book(db)
        self.backlogs = self.deals.backlogs
        follow_register(db, intake.checks.parties, self.now.date())
        comparer = Comparer(intake.checks)
        self.cases = Cases(self.book, comparer, followed(db), settings.firm.lei, self.now, self.find)
        self._outbox, self.owed, self.undone = Outbox(), Owed(), Undone(db, feed)
        self._superseded: list[int] = []
        """The failed changes and terminations that a report in the outbox states anew."""
        self._unblocked: set[int] = set()
        self._asked_before: dict[int, tuple[str | None, date | None]] = {}
        self._numbers: dict[int, str] = {}
        """Deal numbers by trade id, which are yet to be written."""
        self.faults = 0
        """Deals that could not be reported for an error in their rows."""
        self.first_fault: Finding | None = None

    def find(self, name: str) -> Deal | None:
        """By its number or its UTI."""
        return self.deals.named([name]).get(name) or next(iter(self.deals.under([name])), None)

    def tell(self, findings: Sequence[Finding]) -> None:
        if findings:
            self._intake.on_findings(findings)
            if error := next((one for one in findings if one.blocks), None):
                self.faults, self.first_fault = self.faults + 1, self.first_fault or error

    def send(self, reports: Iterable[Report], deal_id: str | None, listing: Listing | None = None) -> None:
        for report in reports:
            notes = {DEAL_NOTE: deal_id} if deal_id and report.action not in ("VALU", "COLU") else {}
            # It was worked out from the book, so intake need not wonder whether it is an old row come back.
            if report.action not in ROUTINE | OPENING and self.book.mark(trade_key(report)):
                notes[AFTER_COLUMN] = self.book.last_seal(trade_key(report))
            if report.action in {*AMENDING, *ENDING}:
                self._superseded += self.book.failed_like(report)
            self.pass_on(parcels_of([(report, listing, notes)]))

    def pass_on(self, parcels: Iterable[Parcel]) -> None:
        for parcel in parcels:
            self._outbox.add(parcel)

    def record(self, *, again: bool = False) -> None:
        """Take in what has been sent so far."""
        outbox, self._outbox = self._outbox, Outbox()
        self.deals.save(release=False)
        self._name_trades()
        if outbox:
            source = Outgoing(self._intake.source.name, outbox)
            self.outcome.add(
                record(
                    self.db, self.settings, replace(self._intake, source=source, again=again, on_recorded=self._count)
                )
            )
        move(self.db, self._superseded, State.REPLACED, self.now, only_from=REPAIRABLE)
        self._superseded = []
        self.book.forget()

    def _count(self, rows: Sequence[Row]) -> None:
        for row in rows:
            if not row.is_duplicate:
                one, name = row.entry, row.checked.notes.get(DEAL_NOTE)
                self.outcome.actions["/".join(filter(None, (one.action, one.event_type)))] += 1
                if one.action not in ROUTINE:
                    self.outcome.events.append(
                        Event(name, one.uti, one.party, one.action, one.event_type, one.event_date)
                    )

    def see(self, deal: Deal, seen: Sighting) -> None:
        if deal.question == "changed" and seen.listing and any(side.gaps for side in seen.listing.sides):
            # A leg that has settled and left the export is as it was last listed, which the book may not have yet.
            earlier = [one.listing for one in self.backlogs.of(deal) if one.listing]
            seen.listing = seen.listing.completed(earlier[-1])
        if deal.question and seen.day == deal.asked_on:  # a mended export
            self.drop_question(deal)
        elif deal.question == "gone" and seen.listing:
            self._undo_question(deal, seen)
        if deal.question:
            self._see_meanwhile(deal, seen)
        elif deal.has_backlog:
            self.backlogs.put_by(deal, seen)
        elif self.would_not_have_undone(deal, seen):
            self.backlogs.replace(deal, [self.undone.take(deal, seen.day), seen])
        else:
            self._act(deal, seen, self.cases.judge(deal, seen))

    def would_not_have_undone(self, deal: Deal, seen: Sighting) -> bool:
        """Whether an earlier export of its day closed a question that this one leaves open."""
        return self.undone.has(deal, seen.day) and self.cases.judge(copy.copy(deal), seen).question is not None

    def _undo_question(self, deal: Deal, seen: Sighting) -> None:
        first, listing = self.backlogs.of(deal)[0], seen.listing
        if listing and deal.question in ("changed", "gone") and not (first.listing and first.listing.ended_on):
            self.undone.note(deal, first, seen.day)
            if deal.question == "changed":
                text = f"The question of {first.day} is closed, since this export has it as reported. {deal.detail} "
                text += "If that day's row was wrong, its valuation or collateral may have been too."
                self.tell([listing.sides[0].state.finding("SNAPSHOT-UNDONE", None, text, "warning")])
        self.drop_question(deal)

    def _see_meanwhile(self, deal: Deal, seen: Sighting) -> None:
        """A later sighting may undo the question, or bring what is certain in spite of it."""
        if is_past_asking(self.cases, deal, self.backlogs.of(deal), seen):
            was_reported = deal.question != "uti"
            self.drop_question(deal)
            if was_reported:
                self.see(deal, seen)
            return
        if seen.listing and deal.question == "uti":
            if (listing := self.cases.identified(deal, seen.listing)).uti:
                self.uti_has_come(deal, listing)
        elif seen.listing and self._undoes(deal, seen, seen.listing):
            return
        self.backlogs.put_by(deal, seen)

    def _undoes(self, deal: Deal, seen: Sighting, listing: Listing) -> bool:
        """Acts on as much of the sighting as is certain. True if that has closed the question."""
        is_changed, has_ended = deal.question == "changed", listing.has_ended(seen.day)
        backlog = self.backlogs.of(deal)
        first = backlog[0]
        outlasts_it = is_changed and (
            not arose_at_its_end(backlog) if has_ended else self.cases.is_about_its_days_prices(deal, first)
        )
        # Even a routine change does not close a withdrawn one's question, or it would take the later day.
        judged = replace(seen, stale=True) if first.withdrawn and not has_ended else seen
        end_only = outlasts_it and not changes_on_its_last_day(self.cases, deal, backlog, seen)
        verdict = self.cases.judge(trial := copy.copy(deal), judged, end_only=end_only)
        # The fee of an end must come after any that the open question is about.
        is_certain = not (verdict.question or verdict.waits or (outlasts_it and any(map(payments_in, verdict.reports))))
        if is_certain and not outlasts_it:
            # A routine change may have covered up the one that is asked about.
            is_certain = not (is_changed and any(one.action == "MODI" for one in verdict.reports))
            is_unseen = deal.id in self.outcome.raised
            is_unseen = is_unseen or (is_changed and has_only_lost_its_payment(self.cases, deal, first, listing))
            if is_certain and not hides_a_change(self.cases.comparer, deal, backlog, is_unseen=is_unseen):
                self.deals.adopt(deal, trial)
                self._note_unsent(one for one in backlog if is_changed and one.day < seen.day)
                self._undo_question(deal, seen)
                self._act(deal, seen, verdict)
                return True
            if AS_REPORTED not in str(deal.choices):
                deal.choices = f"{deal.choices} {AS_REPORTED}"
                deal.detail = f"{deal.detail} The snapshot of {seen.day} no longer shows that."
        if is_changed and not verdict.waits and self.cases.is_same(deal, self.cases.identified(deal, listing)):
            deal.ended_by = trial.ended_by
            self._send_once(deal, seen, [one for one in verdict.reports if is_certain or one.action in ROUTINE])
        return False

    def _note_unsent(self, dropped: Iterable[Sighting]) -> None:
        """A trade date's values go with the NEWT."""
        for one in dropped:
            if one.listing and not one.updated and one.day != one.listing.sides[0].traded_on:
                self.owed.note(one.listing, one.day)

    def uti_has_come(self, deal: Deal, listing: Listing) -> None:
        deal.follow(listing, changes := self.cases.lei_changes)
        waited = self.backlogs.of(deal)
        its_own = [one for one in waited if one.listing and deal.is_between(one.listing.renamed(changes), changes)]
        for one in waited:
            if one.listing and one not in its_own:
                self.owed.note(one.listing, one.day)
        self.backlogs.replace(deal, its_own)
        self.close_question(deal)

    def close_question(self, deal: Deal) -> None:
        """Its backlog is then judged again."""
        if deal.id not in self.outcome.raised:
            self._asked_before.setdefault(deal.id, (deal.question, deal.asked_on))
        self.outcome.raised.discard(deal.id)
        self._unblocked.add(deal.id)
        deal.close_question()

    def drop_question(self, deal: Deal) -> None:
        self.close_question(deal)
        self.backlogs.replace(deal, [])

    def _send_once(self, deal: Deal, seen: Sighting, reports: Sequence[Report]) -> None:
        self.send([one for one in reports if not (seen.updated and one.action in ROUTINE)], deal.deal_id, seen.listing)
        if updated := [one for one in reports if one.action in ROUTINE]:
            # A side whose NEWT waits for the answer has yet to have its own.
            owed = [one for side in seen.listing.sides for one in side.updates(seen.day)] if seen.listing else []
            seen.updated |= len(updated) >= len(owed)

    def _act(self, deal: Deal, seen: Sighting, verdict: Verdict) -> None:
        self.tell(verdict.findings)
        self._note_what_is_left(deal, seen, verdict)
        self._withdraw(deal, verdict)
        if verdict.waits and verdict.reports:
            self.send(verdict.reports, deal.deal_id, seen.listing)
            self._unblocked.add(deal.id)
        else:
            self._send_once(deal, seen, verdict.reports)
        if deal.deal_id and seen.listing:
            self._numbers |= {one.trade_id: deal.deal_id for one in self.cases.sides_of(deal) if one.trade_id}
            if len(self._numbers) >= _AT_ONCE:
                self._name_trades()
        if verdict.question or verdict.waits:
            self.backlogs.put_by(deal, seen)
        if verdict.question:
            self._ask(deal, seen, verdict.question)

    def _note_what_is_left(self, deal: Deal, seen: Sighting, verdict: Verdict) -> None:
        if verdict.owed_since and seen.listing:
            self.owed.note_between(seen.listing, verdict.owed_since, seen.day)
        self.owed.note_errors(deal.name, seen.day, (one for one in verdict.findings if one.code == EARLIER))

    def _name_trades(self) -> None:
        name_trades(self.db, self._numbers)
        self._numbers = {}

    def _withdraw(self, deal: Deal, verdict: Verdict) -> None:
        if ids := [id_ for side in verdict.withdrawn for id_ in self.book.failed_ids(side)]:
            why = "The deal is not what was to be reported."
            self.outcome.tally.awaiting += withdraw_or_ask(self.db, self.settings, ids, deal.name, why, self.now)

    def ask(self, deal: Deal, seen: Sighting, ask: Ask) -> None:
        self.backlogs.put_by(deal, seen)
        self._ask(deal, seen, ask)

    def _ask(self, deal: Deal, seen: Sighting, ask: Ask) -> None:
        put_question(deal, seen, ask, self.settings, self.cases.lei_changes)
        if self._asked_before.get(deal.id) != (ask.kind, seen.day):
            self.outcome.raised.add(deal.id)
        if seen.answers.get(ask.kind) in ask.choices:
            self._unblocked.add(deal.id)

    def answer(self, deal: Deal, answer: Answer, reason: str | None) -> None:
        """Raises a SubmitError, and has then changed nothing."""
        backlog = self.backlogs.of(deal)
        verdict = act_on(self.cases, trial := copy.copy(deal), backlog, answer)
        said = [deal.name, f"{deal.question}:", answer.choice, answer.uti, f"on {answer.on}" if answer.on else ""]
        decide(self.db, "answer", " ".join(filter(None, said)), reason, self.now)
        if answer.choice == "live":
            self._note_the_gap(deal, backlog)
        self._note_a_later_end(deal, backlog[0], verdict)
        self._note_what_is_left(deal, backlog[0], verdict)
        self.deals.adopt(deal, trial)
        if answer.choice == "live" and not verdict.waits:
            self._catch_up_with_updates(deal, backlog, verdict)
        elif deal.question == "gone":
            self.backlogs.replace(deal, backlog[1:])
        elif answer.choice == AS_REPORTED and OTHER_TERMS[0] in str(deal.choices):
            self.backlogs.replace(deal, after_its_terms(self.cases.comparer, backlog))
        self.tell(verdict.findings)
        self._withdraw(deal, verdict)
        self.send(verdict.reports, deal.deal_id, backlog[0].listing)
        self.close_question(deal)

    def _note_a_later_end(self, deal: Deal, first: Sighting, verdict: Verdict) -> None:
        """The days before it, on which the deal seemed to be over, have had no updates."""
        ends = {one.get(DATES[one.message.name].termination) for one in verdict.reports if one.message.name in DATES}
        for side in self.cases.sides_of(deal) if ends - {None} else ():
            listed = first.listing.ended_on if first.listing else first.day
            seemed = side.trade.termination if side.trade and side.is_ended else listed
            ended_on = max(ends - {None})
            if seemed and seemed < ended_on and any(map(has_daily_figures, self.book.everything(side))):
                self.owed.note_until(deal.name, seemed, ended_on)

    def _note_the_gap(self, deal: Deal, backlog: list[Sighting]) -> None:
        """The days on which it seemed to be over."""
        listing = [one.listing for one in backlog if one.listing][-1]
        for side in self.cases.sides_of(deal):
            if side.trade and (since := side.trade.ends_on or side.life[-1].event_date):
                self.owed.note_between(listing, since, backlog[0].day)

    def _catch_up_with_updates(self, deal: Deal, backlog: list[Sighting], verdict: Verdict) -> None:
        """The revival has the latest terms, so the days between owe only their updates."""
        later = []
        for seen in backlog:
            listing = seen.listing and self.cases.identified(deal, seen.listing)
            if listing and self.cases.is_same(deal, listing) and not listing.has_ended(seen.day):
                verdict.reports += [one for side in listing.sides for one in side.updates(seen.day)]
            else:
                later.append(seen)
        self.backlogs.replace(deal, later)

    def _answer_for_the_feed(self, deal: Deal) -> None:
        first = self.backlogs.of(deal)[0]
        if (choice := first.answers.pop(str(deal.question), "")) in (deal.choices or "").split():
            self.backlogs.put_by(deal, first)  # without that answer, so that it is given only once
            required = self.settings.approvals.required
            if "answer" in required or (required and choice in _GRAVE):
                self.outcome.standing_answers[deal.id] = choice
                return
            try:
                self.answer(deal, Answer(choice), standing_reason(deal.feed))
            except SubmitError as error:
                if (why := f"The feed's answer, {choice}, does not hold: {error}") not in str(deal.detail):
                    deal.detail = storable(f"{deal.detail} {why}")
                if needs_a_day(deal, first):  # which a late snapshot may yet give
                    self.backlogs.put_by(deal, replace(first, answers=first.answers | {str(deal.question): choice}))

    def offer(self, deal: Deal, choice: str) -> None:
        """The feed's answer to a question that an earlier snapshot raised."""
        first = self.backlogs.of(deal)[0]
        if first.withdrawn:  # a person has decided against that report, so it takes one to send it again
            return
        first.answers[str(deal.question)] = choice
        self.backlogs.put_by(deal, first)
        self._unblocked.add(deal.id)

    def finish(self, *, again: bool = False) -> None:
        """Record what has been sent, and go through every backlog that no question holds up."""
        self.record()
        for ends_are_known in (False, True):
            self.cases.ends_are_known = ends_are_known
            self.deals.save()
            for ids in chunks(sorted(self._unblocked.union(self.deals.free_to_go_on())), _AT_ONCE):
                deals = self.deals.with_ids(ids)
                while deals:
                    self._go_on(deals, again)
                    deals = [deal for deal in deals if deal.id in self._unblocked]
                self.deals.save()
        owed = self.owed.raise_alarms(self.db, self.deals.feed, self.now)
        self._intake.on_findings(owed)
        self.outcome.tally.file_errors += len(owed)

    def _load(self, deals: Sequence[Deal]) -> None:
        """Their reports, with a few queries for all and not for each."""
        self.book.load(key for deal in deals for key in deal.keys(self.cases.lei_changes))

    def _go_on(self, deals: Sequence[Deal], again: bool) -> None:
        self._load(deals)
        self.backlogs.load(deals)
        for deal in deals:
            if deal.question:
                self._answer_for_the_feed(deal)
        self.record()
        self._unblocked -= {deal.id for deal in deals}
        free = [deal for deal in deals if deal.has_backlog and not deal.question]
        self.backlogs.load(free)
        queues = {deal.id: self.backlogs.of(deal) for deal in free}
        for deal in free:
            self.backlogs.replace(deal, [])
        while free:  # a deal's next sighting is judged by the book with the reports of the last one
            self._load(free)
            for deal in free:
                self.see(deal, queues[deal.id].pop(0))
            self.record(again=again)
            free = [deal for deal in free if queues[deal.id]]
