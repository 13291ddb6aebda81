"""What the other rows of a deal table say of a row's deal, wherever they stand: it may be sorted newest first."""

import functools
from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping

from submit.model.duplicates import AMENDING
from submit.model.lifecycle import ENDING
from submit.recipes.deal import Deal

PAYMENT = ("upfront", "upfront_currency", "upfront_date", "payment_type")
VALUATION = ("value", "value_currency", "valued_at")
_KEPT = ("action", "event_date", "ended_on", *PAYMENT, *VALUATION)


class OtherRows:
    """`deals` reads the table anew, which is done once, and only if there is need."""

    def __init__(self, deals: Callable[[], Iterable[Deal]]) -> None:
        self._deals = deals

    @functools.cached_property
    def _rows(self) -> dict[tuple[str, ...], list[tuple[int, dict[str, str]]]]:
        found = defaultdict(list)
        for deal in self._deals():
            found[_whose(deal)].append(
                (deal.row or 0, {name: deal.facts[name] for name in _KEPT if name in deal.facts})
            )
        return found

    def amend(self, deal: Deal) -> bool:
        return "action" in deal.columns and any(_action(facts) in AMENDING for _, facts in self._rows[_whose(deal)])

    def show_earlier(self, deal: Deal, columns: tuple[str, ...]) -> bool:
        """Whether a row below it is of an earlier event, and has the same in these columns."""
        return any(
            row > (deal.row or 0)
            and _action(facts) in ("NEWT", "MODI")
            and _turn(facts) < _turn(deal.facts)
            and all(facts.get(name) == deal.facts.get(name) for name in columns)
            for row, facts in self._rows[_whose(deal)]
        )


def _whose(deal: Deal) -> tuple[str, ...]:
    get = deal.facts.get
    return get("deal_id") or get("uti", ""), get("party", ""), get("counterparty", "")


def _action(facts: Mapping[str, str]) -> str:
    return facts.get("action", "NEWT").upper()


def _turn(facts: Mapping[str, str]) -> tuple[str, bool]:
    """Of its event, among its deal's."""
    if _action(facts) in ENDING:
        return facts.get("ended_on", ""), True
    return "" if _action(facts) == "NEWT" else facts.get("event_date", ""), False
