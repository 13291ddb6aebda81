"""The deals and balances of a feed that a snapshot lacks."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from datetime import date

from submit.feeds.balances import zero_balance
from submit.feeds.deals import Deal
from submit.feeds.events import WITH_A_SUCCESSOR
from submit.feeds.late import gone_by
from submit.feeds.listing import Sighting
from submit.feeds.tonight import Tonight
from submit.feeds.unvalued import lacks_its_collateral
from submit.feeds.verdict import AS_REPORTED, ENDINGS, Ask
from submit.ledger.bulk import chunks
from submit.recipes.events import ERROR


class Absences:
    def __init__(self, tonight: Tonight) -> None:
        self._tonight, self._run, self._staged, self._day = tonight, tonight.run, tonight.staged, tonight.day
        self.new_numbers: set[str] = set()
        """Of the deals that the snapshot is the first to list, without leading zeros."""
        self.replaced: set[str] = set()
        """The numbers and UTIs of the deals whose place a listed derivative says that it takes."""
        self.has_unknown_errors = False
        """A row with an error has a name that is new, which may be a known deal's, mistyped."""
        self.lacks_balances = False
        """Margin, reuse or net collateral has left it along with an optional file, which may only be late."""
        self.newly_missing = 0
        self.left_out: list[str] = []
        """The SFTs that a late one lacks, and so leaves without that day's collateral."""

    def _missing(self, batches: Iterable[Sequence[tuple[int, str]]]) -> Iterator[Deal]:
        run = self._run
        for batch in batches:
            lacks = self._staged.lacks(name for _, name in batch)
            missing = run.deals.with_ids(id_ for id_, name in batch if name in lacks)
            run.book.load(key for deal in missing for key in deal.keys(run.cases.lei_changes))
            yield from missing
            self._tonight.end_batch()

    def count_unmatured(self) -> int:
        """Of those that the last snapshot listed."""
        run, is_late = self._run, self._tonight.next_day is not None
        return sum(
            any(side.runs_past(self._day) for side in run.cases.sides_of(deal)) or deal.question in ("old", "uti")
            for deal in self._missing(run.deals.names("listed"))
            if not is_late or deal.first_on < self._day
        )

    def see(self) -> None:
        """Once its rows have been seen to."""
        if next_day := self._tonight.next_day:
            if not self._staged.has_nameless:
                self._see_late(next_day)
        else:
            self._see_deals()
        self._see_balances()
        if self._day in self._tonight.taken and not self._staged.has_nameless:
            self._see_taken_out()

    def _see_deals(self) -> None:
        run = self._run
        for standing in ("gone", "listed"):
            for deal in self._missing(run.deals.names(standing)):
                if self._staged.has_nameless:  # it may be one of the rows that could not be read
                    deal.unseen |= standing == "listed"
                else:
                    has_ended = any(side.is_ending for side in run.cases.sides_of(deal))
                    self.newly_missing += standing == "listed" and not has_ended
                    self._see_missing(deal)

    def _see_missing(self, deal: Deal) -> None:
        run, answers = self._run, self._standing_answers(deal)
        if deal.standing == "listed" or not deal.has_backlog:
            deal.standing = "gone"
            run.see(deal, Sighting(self._day, None, answers, self._tonight.after_gap or deal.unseen))
        elif deal.question == "gone" and answers:
            run.offer(deal, answers["gone"])

    def _standing_answers(self, deal: Deal) -> dict[str, str]:
        """There are none where the export itself hints at another reason why it lacks the deal."""
        export, names = self._tonight.snapshot.export, {deal.name, deal.uti}
        choice = export.answer("gone", deal.name)
        is_renumbered = deal.name.lstrip("0") in self.new_numbers  # a spreadsheet drops leading zeros
        is_taken_out = deal.first_on in (self._day, deal.asked_on)  # only an export that has been mended had it
        is_replaced = self.replaced & names and ENDINGS.get(choice) not in WITH_A_SUCCESSOR
        in_doubt = self.has_unknown_errors or is_renumbered or is_taken_out or is_replaced or export.stray_keys & names
        return self._tonight.answers({"gone": choice} if choice and not in_doubt else {})

    def _see_late(self, next_day: date) -> None:
        """A deal that was open on that day has either gone by then, or been left out."""
        run, absent = self._run, Sighting(self._day, None, {}, self._tonight.after_gap)
        for deal in self._missing(run.deals.names("gone")):
            gone_by(run, deal, replace(absent, answers=self._standing_answers(deal)), next_day)
        for deal in self._missing(chunks(run.deals.open_on(self._day))):
            sides, backlog = run.cases.sides_of(deal), run.backlogs.of(deal)
            if deal.excused or any(one.day <= self._day and not one.listing for one in backlog):
                continue
            later = (one.event_date or date.min for side in sides for one in run.book.everything(side))
            if deal.standing != "listed" and not backlog and max(later, default=date.min) <= self._day:
                deal.standing = "gone"
                run.see(deal, absent)
            elif any(lacks_its_collateral(run.book, side, self._day) for side in sides):
                self.left_out.append(deal.name)

    def _see_balances(self) -> None:
        """One that a later snapshot has zeroed may have gone by this day already."""
        run, export, is_late = self._run, self._tonight.snapshot.export, self._tonight.next_day is not None
        if self._staged.has_failed_balances or export.missing or self._tonight.has_old_values:
            return
        for deal in self._missing(chunks(run.deals.balances(with_zeroed=is_late))):
            if export.absent:
                self.lacks_balances |= deal.standing == "balance" and deal.first_on <= self._day
                continue
            zero_balance(run, deal, self._day)
            if not is_late:
                deal.standing = "over"

    def _see_taken_out(self) -> None:
        """A deal that only the export before its mending had may never have existed, even if it seems to be over."""
        run = self._run
        for deal in self._missing(chunks(run.deals.unlisted_since(self._day))):
            sides = run.cases.sides_of(deal)
            stands = any(side.trade and side.trade.status != "errored" for side in sides)
            has_waited = not any(side.trade or side.failed for side in sides)
            if deal.question or deal.has_backlog or deal.excused or not (stands or has_waited):
                continue
            detail = f"The snapshot of {self._day} had it, and has been replaced by one that lacks it."
            if has_waited:
                detail += " It was never reported. If it is real, send that export again with it."
            deal.standing, choices = "gone", (ERROR, "still-open" if has_waited else AS_REPORTED)
            run.ask(deal, Sighting(self._day, None, {}), Ask("gone", choices, detail, self._day))
