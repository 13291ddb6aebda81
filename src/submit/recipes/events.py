"""The reports of a deal that is not compared with the book: a new trade, unless its row has an action type."""

from datetime import date

from submit.catalogue.identifiers import NEW_UTI
from submit.model.deal_findings import MISSING, NO_UTI, UNUSABLE
from submit.model.finding import Finding
from submit.model.lifecycle import DATES, ENDING
from submit.model.payments import payment_keys
from submit.model.report import Report
from submit.model.rounding import round_and_tell
from submit.model.trade_parts import VALUED_AT, as_action, part_of, sending_keys
from submit.model.values import has_a_number, render_cell
from submit.recipes.deal import Deal
from submit.recipes.derived import Derived, Side
from submit.recipes.recipe import Recipe
from submit.support.wording import listing, quote

ENDINGS = {
    "terminated": "ETRM",
    "novated": "NOVA",
    "exercised": "EXER",
    "cleared": "CLRG",
    "compressed": "COMP",
    "allocated": "ALOC",
    "credit-event": "CREV",
}
"""EMIR's event type for each way in which a deal ends early."""
ERROR = "error"
PRIOR_UTI = "2.3"
_MAIN_TERMS = ("1.17", "1.18", "1.19", "2.14", "2.27", "2.56", "2.65", "2.80", "2.84", "2.96", "2.100", "2.132")
"""Directions, underlying, portfolio, currencies, fixed legs' day counts, indices and option type."""
_MAIN_SFT_TERMS = ("1.9", "2.21", "2.24", "2.25", "2.39", "2.41", "2.59")
"""Side, open term, day count, indices, currency and the security that is lent."""
_OPTIONAL_TERMS = {"start_date": "2.43", "settlement_date": "2.46", "confirmed_at": "2.29", "schedule_dates": "2.57"}
_OPTIONAL_SFT_TERMS = {"start_date": "2.13", "general_collateral": "2.18", "term": "2.22"}
"""By column, beside those that name their field. They count only where it is filled, since a blank has a default."""
_IN_A_PORTFOLIO = "2.26"


def day_of(deal: Deal, today: date) -> date:
    """The day for which the register is asked about it."""
    text = deal.facts.get("event_date") or deal.facts.get("traded_at")
    return date.fromisoformat(text[:10]) if text else today


def ending(state: Report, reason: str, day: date) -> Report:
    message = state.message
    if reason == ERROR:
        return as_action(state, "EROR", day)
    changes: dict[str, object] = {DATES[message.name].termination: day}
    if message.roles.event_type:
        changes[message.roles.event_type] = ENDINGS[reason]
    return as_action(state.changed(changes), next(iter(ENDING.intersection(message.actions))), day)


def objections(derived: Derived) -> list[Finding]:
    """What only a snapshot could settle, and what an action type lacks."""
    deal, facts, found = derived.deal, derived.deal.facts, list[Finding]()
    if derived.awaits_uti:
        text = "The counterparty generates this deal's UTI, and it has not come. Add it, and give the table again."
        found.append(deal.finding(NO_UTI, text))
    if (replaced := facts.get("replaces")) and not NEW_UTI.has_shape(replaced):
        text = f"{deal.named('replaces')}: only a snapshot can look up {quote(replaced)}. Give that deal's UTI."
        found.append(deal.finding(UNUSABLE, text, replaced))
    for side in derived.sides[:1]:
        found += side.completed(None)[1]
        action, actions = side.stated("action"), side.state.message.actions
        needed = []
        if action and action not in actions:
            found.append(deal.finding(UNUSABLE, f"{deal.named('action')}: {quote(action)} is not {listing(actions)}."))
        elif action in ENDING or side.stated("ended_on") or side.stated("end_reason"):
            needed = ["ended_on", "end_reason"]
        elif action not in ("", "NEWT", "VALU", "EROR", "REVI") or (not action and side.traded_on is None):
            needed = [] if side.state.event_date else ["event_date"]
        day, valued = side.stated("event_date"), side.stated("valued_at")[:10]
        if side.state.message.is_sft and action in ("MODI", "CORR", "COLU", "VALU") and day and valued not in ("", day):
            text = (
                f"{deal.named('valued_at')} is of {valued}, but an SFT's values go under its event date, {day}. "
                "Give another day's values a row of their own or, if they are that day's, make the two agree."
            )
            found.append(deal.finding(UNUSABLE, text))
        if action in ("", "NEWT"):
            found += _of_a_later_day(deal, side)
        kind, reason = side.stated("event_type"), side.stated("end_reason")
        if action in ENDING and kind and ENDINGS.get(reason, kind) != kind:
            text = f"{deal.named('event_type')} is {kind}, but {quote(reason)} means {ENDINGS[reason]}. Change one."
            found.append(deal.finding(UNUSABLE, text))
        if action in ENDING and reason == ERROR:
            text = f"{action} ends a deal, and the end_reason {quote(ERROR)} cancels it. Write EROR, or another reason."
            found.append(deal.finding(UNUSABLE, text))
        found += [
            deal.finding(MISSING, f"This report needs {deal.named(name)}. Fill it in.")
            for name in needed
            if not side.stated(name) and not derived.failed
        ]
    return found


def _of_a_later_day(deal: Deal, side: Side) -> list[Finding]:
    """An SFT's NEWT has its prices and collateral, and is dated its trade date."""
    traded = side.traded_on if side.state.message.is_sft else None
    for name in ("valued_at", "event_date") if traded else ():
        if (day := side.stated(name)[:10]) > str(traded):
            text = (
                f"{deal.named(name)} is of {day}, but a new SFT's values go under its trade date, {traded}. Give that "
                "day's values here, and later ones a row with an action. If they are that day's, leave the date blank."
            )
            return [deal.finding(UNUSABLE, text)]
    return []


def reports_of(side: Side, today: date) -> list[Report]:
    """For a deal with no errors and no objections."""
    state, message = side.state, side.state.message
    if replaced := side.stated("replaces"):
        side.state = state = state.changed({PRIOR_UTI: replaced}) if message.is_derivative else state
    action, reason = side.stated("action"), side.stated("end_reason")
    valued = state.get(VALUED_AT).date() if message.is_derivative and VALUED_AT in state.values else None
    day = _date(side.stated("event_date")) or state.event_date
    ends = [ending(state, reason, _date(side.stated("ended_on")) or today)] if reason and action != "EROR" else []
    typed = {message.roles.event_type: kind} if message.roles.event_type and (kind := side.stated("event_type")) else {}
    if action in ENDING:
        return ends
    if action == "VALU":
        return [as_action(state, action, day or valued or today), *ends] if side.owes_updates else ends
    if action not in ("", "NEWT"):
        is_its_own = valued in (None, day) and action != "REVI"  # which is dated when it is sent
        if valued and not is_its_own:
            state = state.changed(dict.fromkeys(message.traits.valuation))
        # A MODI carries neither valuation nor collateral, and a CORR only its own day's.
        is_owed = action == "MODI" or (action in ("CORR", "REVI") and valued and not is_its_own)
        updates = side.updates(valued or day or today) if is_owed else []
        return [as_action(state.changed(typed), action, day or today), *updates, *ends]
    if side.traded_on is None:
        return [as_action(state, without_a_trade(state), day)]
    later = side.updates(valued) if valued and valued != side.traded_on else []
    return [side.new().changed(typed), *filter(None, [side.margin]), *later, *ends]


def figures_not_carried(deal: Deal, recipe: Recipe, side: Side, action: str) -> dict[str, str]:
    """The main terms in the row of an update or an end, but for those that move by themselves."""
    message = side.state.message
    if action not in ("VALU", "COLU", *ENDING) or side.stated("end_reason") == ERROR or side.traded_on is None:
        return {}
    state, expiry = round_and_tell(side.state)[0], DATES[message.name].expiry
    keys = {key for key, value in state.values.items() if has_a_number(value) and (value or action not in ENDING)}
    keys -= {*side.incidental, *(side.routine if action in ENDING else ())}
    keys.update(_MAIN_SFT_TERMS if message.is_sft else _MAIN_TERMS)
    if action not in ENDING:
        keys |= _stated_terms(deal, recipe) - set(side.incidental)
    if side.stated("end_reason"):  # its termination reports them
        keys -= set(payment_keys(message))
    if state.get(expiry) != _date(side.stated("ended_on")):
        keys.add(expiry)
    return {key: render_cell(state.get(key)) for key in keys & state.values.keys() if part_of(message, key) == "terms"}


def _stated_terms(deal: Deal, recipe: Recipe) -> set[str]:
    """The fields that the row itself speaks of."""
    message = recipe.message
    optional = _OPTIONAL_SFT_TERMS if message.is_sft else _OPTIONAL_TERMS
    keys = {optional[name] for name in optional.keys() & deal.facts.keys()}
    keys.update(recipe.columns[name].field or "" if name in recipe.columns else name for name in deal.facts)
    if message.is_derivative and "portfolio" in deal.columns:  # where a blank says that it is in none
        keys.add(_IN_A_PORTFOLIO)
    return keys - sending_keys(message)


def without_a_trade(state: Report) -> str:
    """Margin, reuse and the collateral of a net exposure."""
    return "COLU" if state.message.is_sft else "NEWT" if "NEWT" in state.message.actions else "MARU"


def _date(text: str) -> date | None:
    return date.fromisoformat(text) if text else None
