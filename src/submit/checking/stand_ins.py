"""What is held for a deal's row that has errors. It names the trade and has no terms, so it can never be sent.

A good row closes the stand-ins that have one of its names.
"""

from dataclasses import replace
from datetime import date
from pathlib import Path

from submit.catalogue import Message
from submit.checking.sources import MadeReport
from submit.ledger.deals import DEAL_NOTE, STANDS_FOR
from submit.model.finding import Finding
from submit.model.lifecycle import ENDING
from submit.model.report import Report
from submit.recipes.deal import Deal
from submit.recipes.derived import Derived
from submit.recipes.events import day_of
from submit.recipes.library import Recipes

_OF_AN_END = {"ended_on", "end_reason"}


def _action(deal: Deal) -> str:
    action = deal.facts.get("action", "NEWT").upper()
    return "TERM" if action in ENDING else action


def _event_day(deal: Deal) -> str:
    """As far as a row with errors tells."""
    get = deal.facts.get
    return get("event_date") or (get("valued_at", "")[:10] if _action(deal) == "VALU" else "")


def later_parts(derived: Derived) -> list[Deal]:
    """A new trade's later valuation and its end, as rows of their own, since its next row may come without them."""
    deal, facts, actions = derived.deal, derived.deal.facts, []
    if _action(deal) != "NEWT" or "traded_at" not in facts:
        return []
    is_sft = any(side.state.message.is_sft for side in derived.sides)
    if facts.get("valued_at", "")[:10] > facts["traded_at"][:10] and not is_sft:
        actions.append("VALU")
    if _OF_AN_END.intersection([*facts, *(one.field for one in deal.findings)]):
        actions.append("TERM")
    return [replace(deal, facts=facts | {"action": action, "event_date": ""}) for action in actions]


def held_with_its_row(part: Deal, error: Finding) -> Finding:
    what = "end" if _action(part) == "TERM" else f"valuation of {_event_day(part)}"
    return part.finding(error.code, f"This row's {what} is held with it. Give the row again, mended, or withdraw this.")


def names_of(deal: Deal) -> list[str]:
    """What the row is known by while its product or parties are wrong, and then the same for unreadable times."""
    get, action = deal.facts.get, _action(deal)
    name = get("deal_id") or get("uti") or get("portfolio") or f"{Path(deal.file).name} {deal.row}"
    days = _event_day(deal), "" if action == "TERM" else get("event_date", "")
    times = get("traded_at" if "deal_id" in deal.facts else "valued_at", ""), ""
    return list(dict.fromkeys(f"{name!r} {action} {day} {time}" for day in days for time in times))


def stand_in(
    derived: Derived, part: Deal, recipes: Recipes, findings: list[Finding], notes: dict[str, str]
) -> MadeReport:
    """`part` is the deal's row, or one of its `later_parts`."""
    report, notes = _naming_its_trade(derived, part, recipes), notes | {STANDS_FOR: names_of(part)[0]}
    if not report.uti:  # all such share one trade, and only this tells one from another
        label = f"deal {derived.deal_id}" if derived.deal_id else f"row {part.row}"
        if (action := _action(part)) != "NEWT":
            label = f"{label}, {action} {_event_day(part)}".strip()
        roles = report.message.roles
        report.unread, notes[DEAL_NOTE] = {roles.uti or roles.reporting_party: label}, ""
    return MadeReport(report, findings, notes=notes, stands_in=True)


def _naming_its_trade(derived: Derived, part: Deal, recipes: Recipes) -> Report:
    if not derived.sides:
        recipe = recipes.find(part.facts.get("product", ""))
        return Report(recipe.message if recipe else any_message(recipes), {}, part.file, part.row)
    side = derived.sides[0]
    message, roles = side.state.message, side.state.message.roles
    action = (side.stated("action") if part is derived.deal else "") or _action(part)
    if part is not derived.deal and action == "TERM":
        action = next(iter(ENDING.intersection(message.actions)), action)
    names = {key: side.state.get(key) for key in (roles.reporting_party, roles.other_party, roles.uti) if key}
    told = _event_day(part) or (part.facts.get("ended_on") if action in ENDING else "")
    day = date.fromisoformat(told) if told else day_of(part, date.min)
    event = {
        roles.action: action if action in message.actions else None,
        roles.event_date: day if side.traded_on else side.state.event_date,
    }
    return Report(message, {}, part.file, part.row).changed(names | event)


def any_message(recipes: Recipes) -> Message:
    return recipes.products["fx-forward"].message
