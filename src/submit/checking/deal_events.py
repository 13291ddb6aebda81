"""The reports of a deal's row, less what the ledger or a row above shows to have been said already."""

import functools
import json
from collections.abc import Collection, Iterable, Iterator, Mapping
from datetime import date

from submit.checking.sources import PastDeals
from submit.ledger.deals import BEHIND_ITS_NEWT, FIGURES, LEFT_OVER
from submit.model.deal_findings import UNREPORTED
from submit.model.finding import Finding
from submit.model.groups import GroupRow
from submit.model.keys import TradeKey, trade_key
from submit.model.lifecycle import DATES, ENDING, ROUTINE, fingerprint
from submit.model.payments import (
    payment_types,
    payments_in,
    unwind_fees,
    with_payments,
    with_zeros_for,
    without_payments,
)
from submit.model.report import Report
from submit.model.rounding import round_decimals
from submit.model.trade_parts import as_action, differences, part_of, sending_keys, valued_at
from submit.model.trade_state import is_back_dated
from submit.recipes.deal import Deal
from submit.recipes.derived import Derived, Side
from submit.recipes.events import figures_not_carried, reports_of
from submit.recipes.other_rows import PAYMENT, VALUATION, OtherRows
from submit.recipes.paid import Paid, has_gone, is_undue, never_due
from submit.recipes.recipe import Recipe
from submit.recipes.reuse import ReuseRecords


class _Past:
    """The reports of a row's side. Their standing data is today's, so that a change to the register hides none."""

    def __init__(self, past: PastDeals, side: Side, standing: Collection[str]) -> None:
        self._past, self._side, self._standing = past, side, standing

    @functools.cached_property
    def reported(self) -> list[Report]:
        return self._its_own(self._past.reported_terms(str(self._side.uti)))

    @functools.cached_property
    def tried(self) -> list[Report]:
        return self._its_own(self._past.tried_terms(str(self._side.uti)))

    @property
    def newts(self) -> list[Report]:
        return [one for one in self.reported if one.action == "NEWT"]

    def _its_own(self, reports: Iterable[Report]) -> list[Report]:
        state = self._side.state
        its_trade = trade_key(state)
        standing = {key: state.get(key) for key in self._standing if key in state.values}
        return [one.changed(standing) for one in reports if trade_key(one) == its_trade]


class DealEvents:
    """For one table."""

    def __init__(self, past: PastDeals, others: OtherRows, today: date) -> None:
        self._past, self._others, self._today = past, others, today
        self._failed = past.failed_newts()
        self._paid, self._reuse = Paid(), ReuseRecords(past.opened_on)
        self._collateral: dict[bytes, str] = {}
        """The action type of the last row to give each COLU."""
        self._live_above: set[TradeKey] = set()
        self._valued_above: set[bytes] = set()
        """The valuations of its NEWTs, as VALUs."""

    def of(
        self, deal: Deal, recipe: Recipe, side: Side, standing: Collection[str]
    ) -> Iterator[tuple[Report, dict[str, str]]]:
        """For a row with no errors. Each comes with its notes."""
        action, reports = side.stated("action"), reports_of(side, self._today)
        past = _Past(self._past, side, standing)
        if not action and side.traded_on and self._only_ends_it(side, reports[0], past):
            action, reports = "TERM", reports[1:]
        elif reports and reports[0].action == "NEWT" and side.uti in self._failed:
            reports[1:1] = _first_valuation(reports[0], past)
        if reports and reports[0].action in ("NEWT", "CORR") and reports[-1].action in ENDING:
            reports[0] = without_payments(reports[0], _fees_for_its_end(reports[0], reports[-1]))
        if action in ("MODI", *ENDING):
            reports = [one for one in (self._less_what_is_below(deal, side, one, past) for one in reports) if one]
        figures = figures_not_carried(deal, recipe, side, action)
        for report in (self._paid.once(one, lambda: past.tried) for one in reports):
            is_revalued = action in ("", "NEWT") and report.action == "VALU" and report.event_date != side.traded_on
            if is_revalued and not (side.stated("end_reason") or self._others.amend(deal)):
                figures = figures_not_carried(deal, recipe, side, "VALU")
            notes = {FIGURES: json.dumps(figures)} if figures else {}
            if not action:
                report = self._reuse.in_turn(report)
            if report.action == "COLU" and self._is_told_twice(report, action):
                continue
            if report.action == "MODI" and side.incidental and self._has_undated_prices(report, side):
                report = _at_its_days_price(report, side, past)
            elif report.action == "CORR":
                report = _with_undue_payments(report, side, past)
                report = self._with_its_termination(report, past) if side.stated("ended_on") else report
                notes |= {LEFT_OVER: "true"} if self._has_undated_prices(report, side) else {}
            elif report.action in ROUTINE and self._may_be_of_another_day(report, side):
                is_first_days = report.event_date == side.traded_on
                if is_first_days and self._its_newt_has_it(report, past):
                    continue
                is_behind = is_first_days and report.uti in self._failed and not past.newts
                notes[LEFT_OVER] = BEHIND_ITS_NEWT if is_behind else "true"
            elif report.action == "NEWT" and valued_at(report):
                self._valued_above.add(fingerprint(as_action(report, "VALU", report.event_date)))
            yield report, notes

    @functools.cached_property
    def _open_on_both_sides(self) -> Mapping[str, set[str]]:
        return self._past.open_on_both_sides()

    def sides_left_open(self, derived: Derived, report: Report) -> list[Finding]:
        """An end would otherwise go for one side only, once the register no longer has us report the other."""
        if report.action not in (*ENDING, "EROR") or derived.sides[0].stated("one_side") == "true":
            return []
        parties = self._open_on_both_sides.get(str(report.uti), set()) - {side.party for side in derived.sides}
        text = (
            "We have reported the side of {} too, which by the register is no longer ours and would stay open. Put the "
            "register right and give the table again. If another firm ends that side, set one_side to true in this row."
        )
        return [derived.deal.finding(UNREPORTED, text.format(party)) for party in parties]

    def _less_what_is_below(self, deal: Deal, side: Side, report: Report, past: _Past) -> Report | None:
        """A payment, and the trade date's valuation, go with the earliest event whose row shows them."""
        if report.action == "VALU" and report.event_date == side.traded_on:
            return None if self._others.show_earlier(deal, VALUATION) else report
        if payment_types(report) and not has_gone(report, past.tried) and self._others.show_earlier(deal, PAYMENT):
            return with_payments(report, [])
        return report

    def _only_ends_it(self, side: Side, newt: Report, past: _Past) -> bool:
        """Whether its NEWT is another row's, or has gone with other terms: an ended deal's row shows its last."""
        if not side.stated("end_reason"):
            self._live_above.add(trade_key(newt))
            return False
        if trade_key(newt) in self._live_above:
            return True
        message, listed = newt.message, round_decimals(newt).values
        has_aged = message.is_sft and side.stated("ended_on") > str(side.traded_on)  # its prices too
        terms = [key for key in listed.keys() - sending_keys(message) if has_aged or part_of(message, key) == "terms"]
        return any(any(one.get(key) != listed[key] for key in terms) for one in past.newts)

    def _may_be_of_another_day(self, update: Report, side: Side) -> bool:
        """Its row has moved on to a later event, or is an SFT's old amendment whose prices have no date."""
        if str(update.event_date) < max(side.stated("event_date"), side.stated("ended_on")):
            return True
        return side.stated("action") == "MODI" and self._has_undated_prices(update, side)

    def _has_undated_prices(self, report: Report, side: Side) -> bool:
        return report.message.is_sft and not side.stated("valued_at") and is_back_dated(report.event_date, self._today)

    def _its_newt_has_it(self, update: Report, past: _Past) -> bool:
        """The trade date's valuation, which a later event's row may go on showing."""
        if fingerprint(update) in self._valued_above:
            return True
        return any(valued_at(one) and not differences(one, round_decimals(update)) for one in past.newts)

    def _with_its_termination(self, correction: Report, past: _Past) -> Report:
        """The CORR of a terminated derivative gives that date, unless this very row has gone before the TERM."""
        if not (correction.message.is_derivative and (ended_on := self._past.terminated_on(str(correction.uti)))):
            return correction
        key = DATES[correction.message.name].termination
        if has_gone(correction, (one for one in past.reported if key not in one.values)):
            return correction
        return correction.changed({key: ended_on})

    def _is_told_twice(self, update: Report, action: str) -> bool:
        """A MODI's row gives its day's collateral, and so may a COLU's. That makes no second line."""
        first = self._collateral.get(values := fingerprint(update))
        self._collateral[values] = action
        return first is not None and "MODI" in (first, action)


def _fees_for_its_end(first: Report, end: Report) -> list[GroupRow]:
    """Those of an earlier day's report in the same row. A CORR of the last day is what corrects them."""
    return unwind_fees(first) if first.action == "NEWT" or first.event_date != end.event_date else []


def _at_its_days_price(change: Report, side: Side, past: _Past) -> Report:
    """A loan's MODI that has gone is the same MODI, although its row now shows another market price."""
    for one in past.reported:
        if has_gone(then := change.changed({key: one.get(key) for key in side.incidental}), [one]):
            return then
    return change


def _first_valuation(newt: Report, past: _Past) -> list[Report]:
    """That of the failed NEWT which this one repairs, if its row has been valued anew since."""
    if valued_at(newt) or past.newts:
        return []
    valued = [one for one in past.tried if (one.action, one.event_date) == ("NEWT", newt.event_date) and valued_at(one)]
    if not valued:
        return []
    valuation = {key: valued[-1].get(key) for key in newt.message.traits.valuation}
    return [as_action(newt.changed(valuation), "VALU", newt.event_date)]


def _with_undue_payments(correction: Report, side: Side, past: _Past) -> Report:
    """A zero in its row takes the place of the payment that was reported for its day."""
    for one in reversed(past.tried) if is_undue(side) else ():
        if one.event_date == correction.event_date and (undue := never_due(side, one)):
            return with_zeros_for(undue, with_payments(correction, payments_in(one)))
    return correction
