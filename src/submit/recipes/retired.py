"""Outside a snapshot: keep a deal that is booked anew from being given a UTI that an EROR has retired."""

import functools
import itertools
from collections.abc import Callable, Collection, Iterable, Sequence
from datetime import date

from submit.model.deal_findings import MISSING
from submit.model.payments import payment_keys
from submit.model.report import Report
from submit.model.rounding import round_and_tell
from submit.model.trade_parts import as_action, part_of, sending_keys
from submit.recipes.deal import Deal
from submit.recipes.derived import Derived, Side
from submit.recipes.deriving import Deriver
from submit.recipes.events import ERROR


class Retired:
    """For one table. `terms_of` gives the reports that stated a UTI's terms, and `deals` reads the table anew."""

    def __init__(
        self, utis: Collection[str], terms_of: Callable[[str], Sequence[Report]], deals: Callable[[], Iterable[Deal]]
    ) -> None:
        self._utis, self._terms_of, self._deals = set(utis), terms_of, deals
        self._cancelled_here: dict[str, Report] = {}
        self._opened_here: dict[str, str | None] = {}
        """For a deal's first UTI, if that is retired, the one that its latest NEWT in this table has."""

    def derive(self, deriver: Deriver, deal: Deal, day: date) -> Derived:
        """A row with a cancelled trade's terms is still that trade's: a table that comes again must not revive it."""
        retired: list[Derived] = []
        for attempt in itertools.count():
            derived = deriver.derive(deal, day, attempt=attempt)
            if derived.failed or not derived.sides or not derived.sides[0].made_uti:
                return derived
            side = derived.sides[0]
            if side.uti not in self._utis or self._has_its_terms(side):
                break
            retired.append(derived)
        if retired and self._would_open_a_cancelled_deal(deal, side, str(retired[0].sides[0].uti)):
            derived = retired.pop()
            side = derived.sides[0]
        action, first = side.stated("action"), str((retired or [derived])[0].sides[0].uti)
        if action in ("", "NEWT") and (retired or side.uti in self._utis or side.stated("end_reason") == ERROR):
            self._opened_here[first] = side.uti
        elif retired and action not in ("EROR", "REVI") and (earlier := self._of_a_cancelled_one(retired, side)):
            return earlier
        if side.uti in self._utis:
            return derived
        if attempt and action in ("EROR", "REVI"):
            text = (
                f"This deal has had a UTI that an EROR retired, so it is open which the {action} is for. Give its uti."
            )
            derived.findings.append(deal.finding(MISSING, text))
        elif side.uti and (action == "EROR" or side.stated("end_reason") == ERROR):
            self._utis.add(side.uti)
            self._cancelled_here[side.uti] = side.state
        return derived

    def _would_open_a_cancelled_deal(self, deal: Deal, anew: Side, first: str) -> bool:
        """Its terms may have moved since, but this row or one below it still says that it is an error."""
        if anew.uti in self._utis or self._opened_here.get(first) == anew.uti or self._terms_of(str(anew.uti)):
            return False
        return self._cancelling_rows.get(deal.facts["deal_id"], -1) >= (deal.row or 0)

    @functools.cached_property
    def _cancelling_rows(self) -> dict[str, int]:
        """By deal number, the last."""
        return {
            one.facts.get("deal_id", ""): one.row or 0
            for one in self._deals()
            if one.facts.get("action", "").upper() == "EROR" or one.facts.get("end_reason", "").lower() == ERROR
        }

    def _of_a_cancelled_one(self, retired: Sequence[Derived], anew: Side) -> Derived | None:
        """A later event belongs to the NEWT above it, and never to one that has yet to come."""
        if self._has_its_terms(anew):
            return None
        if above := self._opened_here.get(str(retired[0].sides[0].uti)):
            return next((one for one in retired if one.sides[0].uti == above), None)
        return None if self._terms_of(str(anew.uti)) else retired[-1]

    def _has_its_terms(self, side: Side) -> bool:
        uti, message = str(side.uti), side.state.message
        values = round_and_tell(side.state.changed(dict.fromkeys(message.traits.valuation)))[0].values
        if side.stated("action") not in ("", "NEWT"):  # its report may have had neither collateral nor payments
            terms = as_action(Report(message, values), "MODI", None).values.keys() - sending_keys(message)
            keys = terms - {*side.incidental, *payment_keys(message)}
            values = {key: values[key] for key in keys & values.keys() if part_of(message, key) == "terms"}
        known = self._terms_of(uti) or [round_and_tell(one)[0] for one in filter(None, [self._cancelled_here.get(uti)])]
        return any(all(one.get(key) == value for key, value in values.items()) for one in known)
