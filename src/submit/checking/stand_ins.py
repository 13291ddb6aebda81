"""What is held for a deal's row that has errors. It names the trade and has no terms, so it can never be sent.

A good row closes the stand-ins that have one of its names, if its cells show it to be theirs.
"""

import hashlib
import json
from collections.abc import Sequence
from dataclasses import replace
from datetime import date
from pathlib import Path

from submit.catalogue import Message
from submit.checking.sources import MadeReport
from submit.ledger.deals import DEAL_NOTE, SETTLES, STANDS_FOR
from submit.ledger.faulty_rows import ANYONES, CELLS, DAYS_VALUES, SECURITIES, UNDATED, VALUED_ON
from submit.model.finding import Finding
from submit.model.lifecycle import ENDING, ROUTINE
from submit.model.report import Report
from submit.recipes.deal import Deal
from submit.recipes.derived import Derived
from submit.recipes.events import day_of, without_a_trade
from submit.recipes.library import Recipes

_OF_AN_END = {"ended_on", "end_reason"}
_MOVING = {"value", "value_currency", "valued_at", "market_price", "delta"}
_BALANCE = ("portfolio", "uti", "sft_type", "master_agreement")
"""Beside its parties, what tells one row of margin, net collateral or reuse from another."""


def _action(deal: Deal) -> str:
    action = deal.facts.get("action", "NEWT").upper()
    return "TERM" if action in ENDING else action


def _event_day(deal: Deal) -> str:
    """As far as a row with errors tells."""
    get = deal.facts.get
    return get("event_date") or (get("valued_at", "")[:10] if _action(deal) == "VALU" else "")


def _balance_day(deal: Deal) -> str:
    return deal.facts.get("valued_at", "")[:10] or deal.facts.get("event_date", "")


def _is_balance(deal: Deal, recipes: Recipes) -> bool:
    """Margin, net collateral or reuse. If its product is mistyped, only the lack of a trade date shows that."""
    if recipe := recipes.find(deal.facts.get("product", "")):
        return not recipe.has_uti
    return "traded_at" not in {*deal.facts, *(one.field for one in deal.findings)}


def later_parts(derived: Derived, recipes: Recipes) -> list[Deal]:
    """Its end and a derivative's valuation, as rows of their own, since its next row may come without them."""
    deal, facts, actions = derived.deal, derived.deal.facts, []
    if _action(deal) in ("TERM", "EROR") or _is_balance(deal, recipes):
        return []
    is_owed = all(side.state.message.is_derivative and side.owes_updates for side in derived.sides)
    filled = {*facts, *(one.field for one in deal.findings)}
    if is_owed and _action(deal) in ("NEWT", "MODI") and filled & {"value", "valued_at"}:
        actions.append("VALU")
    if filled & _OF_AN_END:
        actions.append("TERM")
    return [replace(deal, facts=facts | {"action": action, "event_date": ""}) for action in actions]


def known_by(derived: Derived, parts: Sequence[Deal], recipes: Recipes) -> dict[str, str]:
    """The notes by which intake finds what is held for an earlier form of the row."""
    deal = derived.deal
    names = (name for part in (deal, *parts) for name in _names_of(derived, part, recipes))
    return {SETTLES: "\n".join(names), CELLS: _cells_of(deal), VALUED_ON: deal.facts.get("valued_at", "")[:10]}


def _cells_of(part: Deal) -> str:
    """Those by which a mended row is told from another of the same name."""
    cells = {name: cell for name, cell in part.facts.items() if name not in _MOVING | _OF_AN_END}
    isins = (line["isin"] for lines in part.lines.values() for line in lines if "isin" in line)
    moving = repr((part.facts.get("value"), part.facts.get("market_price"), part.lines))
    digest = hashlib.blake2b(moving.encode(errors="surrogatepass"), digest_size=8).hexdigest()
    return json.dumps(cells | {"action": _action(part), SECURITIES: " ".join(isins), DAYS_VALUES: digest})


def held_with_its_row(part: Deal, error: Finding) -> Finding:
    what = "end" if _action(part) == "TERM" else f"valuation of {_event_day(part)}".removesuffix(" of ")
    return part.finding(error.code, f"This row's {what} is held with it. Give the row again, mended, or withdraw this.")


def _names_of(derived: Derived, part: Deal, recipes: Recipes) -> list[str]:
    """The first is what the row is held under. The others are what it had while its parties or times were wrong."""
    if _is_balance(part, recipes):
        return _names_of_a_balance(derived)
    get, action = part.facts.get, _action(part)
    name = get("deal_id") or get("uti") or get("portfolio") or f"{Path(part.file).name} {part.row}"
    days = _event_day(part), "" if action == "TERM" else get("event_date", "")
    times = get("traded_at" if "deal_id" in part.facts else "valued_at", ""), ""
    names = (_dated(f"{name!r} {action} {time}", day, is_daily=action in ROUTINE) for day in days for time in times)
    return list(dict.fromkeys(names))


def _names_of_a_balance(derived: Derived) -> list[str]:
    deal, parties = derived.deal, [(side.party, side.other) for side in derived.sides[:1]]
    what = [deal.facts.get(name, "") for name in _BALANCE]
    is_told = parties and not {*_BALANCE} & {one.field for one in deal.findings}
    names = [f"{parties} {what} {_action(deal)}"] * bool(is_told) + [ANYONES]
    return list(dict.fromkeys(_dated(name, day, is_daily=True) for day in (_balance_day(deal), "") for name in names))


def _dated(name: str, day: str, *, is_daily: bool) -> str:
    return f"{UNDATED}{name}" if is_daily and not day else f"{name} {day}"


def stand_in(
    derived: Derived, part: Deal, recipes: Recipes, findings: list[Finding], notes: dict[str, str]
) -> MadeReport:
    """`part` is the deal's row, or one of its `later_parts`."""
    report = _naming_its_trade(derived, part, recipes)
    notes = notes | {STANDS_FOR: _names_of(derived, part, recipes)[0], CELLS: _cells_of(part)}
    if not report.uti:  # all such share one trade, and only this tells one from another
        roles = report.message.roles
        report.unread, notes[DEAL_NOTE] = {roles.uti or roles.reporting_party: _label(derived, part, recipes)}, ""
    return MadeReport(report, findings, notes=notes, stands_in=True)


def _label(derived: Derived, part: Deal, recipes: Recipes) -> str:
    label = f"deal {derived.deal_id}" if derived.deal_id else f"row {part.row}"
    if _is_balance(part, recipes):
        told = (part.facts.get(name) for name in ("product", "counterparty", "portfolio"))
        return f"{label}, {' '.join(filter(None, (*told, _balance_day(part))))}"
    return label if (action := _action(part)) == "NEWT" else f"{label}, {action} {_event_day(part)}".strip()


def _naming_its_trade(derived: Derived, part: Deal, recipes: Recipes) -> Report:
    if not derived.sides:
        recipe = recipes.find(part.facts.get("product", ""))
        return Report(recipe.message if recipe else any_message(recipes), {}, part.file, part.row)
    side = derived.sides[0]
    message, roles = side.state.message, side.state.message.roles
    action = (side.stated("action") if part is derived.deal else "") or _action(part)
    if _is_balance(part, recipes) and not side.stated("action"):
        action = without_a_trade(side.state)
    if part is not derived.deal and action == "TERM":
        action = next(iter(ENDING.intersection(message.actions)), action)
    names = {key: side.state.get(key) for key in (roles.reporting_party, roles.other_party, roles.uti) if key}
    told = _event_day(part) or (part.facts.get("ended_on") if action in ENDING else "")
    day = date.fromisoformat(told) if told else day_of(part, date.min)
    event = {
        roles.action: action if action in message.actions else None,
        roles.event_date: day if side.traded_on or told else side.state.event_date,
    }
    return Report(message, {}, part.file, part.row).changed(names | event)


def any_message(recipes: Recipes) -> Message:
    return recipes.products["fx-forward"].message
