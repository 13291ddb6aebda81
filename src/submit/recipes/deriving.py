"""Run a deal through its recipe, once for each side that we report."""

import functools
import hashlib
import itertools
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date
from operator import attrgetter
from typing import Any

from submit.catalogue import Message
from submit.model.deal_findings import MISSING, NO_UTI, UNUSABLE
from submit.model.parties import THEM, US, Register, jurisdiction_of
from submit.model.reference import Reference
from submit.model.report import Report
from submit.model.values import parse_cell
from submit.parties.jurisdiction import variants_in_use
from submit.recipes.deal import Deal
from submit.recipes.derived import Derived, Side
from submit.recipes.library import Recipes
from submit.recipes.recipe import Applied, Recipe
from submit.recipes.sides import Relationship, Relationships, Reporter
from submit.reference.upis import upi_for
from submit.support.wording import quote
from submit.tables.language.formulas import Facts, RowError

_MOST_REMEMBERED = 5_000
_OFF_VENUE = ("", "XXXX", "XOFF")


def make_uti(party: str, other: str, deal_id: str, attempt: int = 0) -> str:
    """The party's LEI and 32 characters of a digest. Reported trades depend on it, so it must never change."""
    digest = hashlib.sha256("\n".join((party, other, deal_id, str(attempt))).encode())
    return party + digest.hexdigest()[:32].upper()


@dataclass(slots=True)
class _Draft:
    """A side on its way through its recipe."""

    derived: Derived
    recipe: Recipe
    reporter: Reporter
    facts: Facts
    lines: Mapping[str, Sequence[Facts]]
    made_uti: bool
    unread: bool
    """Some cell could not be read, and whatever else is wrong may follow from that."""
    errors: list[RowError] = field(default_factory=list)


class Deriver:
    """For one run: it remembers what the register says, and the values that recur."""

    def __init__(
        self,
        recipes: Recipes,
        register: Register | None,
        firm: str,
        reference: Reference,
        wanted: Message | None = None,
    ) -> None:
        self._recipes, self._firm, self._reference = recipes, firm, reference
        self._relationships = Relationships(register, firm, reference, wanted)

        @functools.cache
        def variants(message: Message) -> list[Message]:
            named = [one for one in message.variants if wanted and one.regime == wanted.regime]
            return named or variants_in_use(register, message)

        self._variants = variants
        self._values: dict[Message, dict[tuple[str, str], Any]] = {}
        self._headers: dict[tuple[Recipe, Applied], tuple[Mapping[str, str], Mapping[str, str]]] = {}

    def derive(self, deal: Deal, day: date, uti: str | None = None, attempt: int = 0) -> Derived:
        """`uti` stands in for a blank one. `attempt` counts those that we made for this deal and an EROR retired."""
        return self.derive_all([deal], day, uti, attempt)[0]

    def derive_all(self, deals: Sequence[Deal], day: date, uti: str | None = None, attempt: int = 0) -> list[Derived]:
        """Each step runs over all the deals, so that its code stays in the processor's cache."""
        found = [Derived(deal, deal.facts.get("deal_id", ""), findings=list(deal.findings)) for deal in deals]
        drafts = [self._drafts(derived, day, uti, attempt) for derived in found]
        for sides in itertools.zip_longest(*drafts):  # the first side of each, and then the second
            self._work_out(sorted(filter(None, sides), key=attrgetter("recipe.name")))
        return found

    def _drafts(self, derived: Derived, day: date, uti: str | None, attempt: int) -> list[_Draft]:
        deal = derived.deal
        product = deal.facts.get("product", "")
        if (recipe := self._recipes.find(product)) is None:
            if product:
                self._refuse(derived, UNUSABLE, self._recipes.unknown(product))
            elif not derived.failed:
                self._refuse(derived, *_blank(deal, "product"))
            return []
        facts, lines = recipe.read(deal, derived.findings)
        if not (regimes := self._between(derived, recipe, facts, day)):
            return []
        between = regimes[0]
        if all(one.left_out for one in regimes):
            derived.left_out = [reason for one in regimes for reason in one.left_out]
        reporters = sorted((side for one in regimes for side in one.reporters), key=lambda side: side.mirrored)
        reporters = [one for one in reporters if not (one.mirrored and facts.get("one_side") == "true")]
        if not reporters:
            derived.findings.clear()
            return []
        unread = derived.failed
        if uti:
            facts.setdefault("uti", uti)
        made = recipe.has_uti and "uti" not in facts and self._settle_uti(derived, between, facts, attempt)
        for name, whose in recipe.standing.items():
            if whose is True and name not in facts and (text := between.standing.get(name)):
                facts[name] = text
        return [
            _Draft(derived, recipe, one, *self._seen_by(one, recipe, facts, lines), made, unread) for one in reporters
        ]

    def _seen_by(
        self, reporter: Reporter, recipe: Recipe, given: Facts, lines: Mapping[str, Sequence[Facts]]
    ) -> tuple[Facts, dict[str, list[Facts]]]:
        turn = recipe.mirrored if reporter.mirrored else dict
        facts = turn(given) | reporter.facts
        if regulated := self._regulated(facts, reporter.message):
            facts["regulated_market"] = regulated
        return facts, {kind: [turn(line) for line in lines[kind]] for kind in lines}

    def _work_out(self, drafts: Sequence[_Draft]) -> None:
        applied = [one.recipe.apply(one.facts, one.lines, one.errors) for one in drafts]
        for one in drafts:
            if not one.unread:
                self._refuse_faults(one)
        states = [self._report(one.reporter.message, one.facts, one.derived) for one in drafts]
        for one, side in zip(drafts, map(self._side, drafts, states, applied), strict=True):
            one.derived.sides.append(side)
            if one.recipe.message.is_derivative and not one.derived.failed:
                self._find_upi(one.derived, side)

    def _refuse_faults(self, draft: _Draft) -> None:
        derived, recipe, facts = draft.derived, draft.recipe, draft.facts
        for error in draft.errors:
            self._refuse(derived, UNUSABLE, str(error))
        for name in recipe.lacking(facts, draft.lines):
            self._refuse(derived, MISSING, _lack(derived.deal, recipe, name, facts, draft.reporter.mirrored))

    def _refuse(self, derived: Derived, code: str, message: str) -> None:
        if (finding := derived.deal.finding(code, message)) not in derived.findings:
            derived.findings.append(finding)

    def _find_upi(self, derived: Derived, side: Side) -> None:
        values = side.state.values
        if "2.7" in values or "2.8" in values or "2.8" in side.kept:
            return
        found = upi_for(self._reference, side.state)
        if found.upi:
            values["2.8"] = found.upi
        elif side.stated("venue") in _OFF_VENUE:  # what a venue's contract needs, the rules say
            self._refuse(derived, MISSING, found.problem)

    def _between(self, derived: Derived, recipe: Recipe, facts: Facts, day: date) -> list[Relationship]:
        """One for each regime in which a side may be reported."""
        roles = recipe.message.roles
        for name, key in (("party", roles.reporting_party), ("counterparty", roles.other_party)):
            if key and key in facts:
                facts[name] = facts.pop(key)
            if key and name not in facts:
                if not derived.failed:
                    self._refuse(derived, *_blank(derived.deal, name))
                return []
        try:
            other = facts.get("counterparty", "") if roles.other_party else ""
            return [
                self._relationships.between(facts["party"], other, one, day, otc=self._regulated(facts, one) == "false")
                for one in self._variants(recipe.message)
            ]
        except RowError as error:
            self._refuse(derived, UNUSABLE, str(error))
            return []

    def _regulated(self, facts: Facts, message: Message) -> str:
        """Under EMIR, whatever is not traded on a regulated market is OTC. Blank if the MIC list does not say."""
        if not message.of_derivatives:
            return ""
        if "regulated_market" in facts:
            return facts["regulated_market"]
        venue = facts.get("venue", "")
        record = None if venue in _OFF_VENUE else self._reference.mic(venue)
        if venue in _OFF_VENUE or (record and record.category in ("MLTF", "OTFS", "SINT")):
            return "false"
        is_at_home = record and record.category == "RMKT" and jurisdiction_of(record.country) == message.jurisdiction
        return "true" if is_at_home else ""

    def _settle_uti(self, derived: Derived, between: Relationship, facts: Facts, attempt: int) -> bool:
        """Whether we made it."""
        generator = facts.get("uti_by") or (between.theirs.uti_by if between.theirs else "")
        if generator == US and derived.deal_id:
            facts["uti"] = make_uti(between.party, between.other, derived.deal_id, attempt)
            return True
        if generator == US:
            self._refuse(derived, MISSING, "The deal has neither a uti nor a deal_id to make one from. Give either.")
        elif generator == THEM:
            derived.awaits_uti = True
        else:
            text = (
                f"The deal has no UTI, and the register of parties does not say who generates those with "
                f"{between.other}. Give the UTI, or write {US} or {THEM} under uti_by in that counterparty's row."
            )
            self._refuse(derived, NO_UTI, text)
        return False

    def _side(self, draft: _Draft, state: Report, applied: Applied) -> Side:
        derived, recipe, reporter, facts = draft.derived, draft.recipe, draft.reporter, draft.facts
        margin = recipe.margin_message and reporter.message.sibling(recipe.margin_message.kind)
        return Side(
            state,
            facts["party"],
            facts.get("counterparty", ""),
            facts.get("uti") if recipe.has_uti else None,
            made_uti=draft.made_uti,
            mirrored=reporter.mirrored,
            owes_updates=facts["owes_updates"] == "true",
            margin=self._report(margin, facts, derived) if margin and facts.get(margin.roles.action) else None,
            gaps=recipe.kept(facts),
            facts=facts,
            columns={} if reporter.mirrored else self._columns(recipe, applied, derived.deal.columns),
            category=facts.get("collateralisation", "") if margin else "",
        )

    def _report(self, message: Message, facts: Facts, derived: Derived) -> Report:
        fields, known = message.fields, self._values.setdefault(message, {})
        if len(known) > _MOST_REMEMBERED:
            known.clear()
        values: dict[str, Any] = {key: text for key, text in facts.items() if key in fields and text}
        as_they_are = frozenset[str]() if "\\|" in "".join(values.values()) else _single_texts(message)
        for key in list(itertools.filterfalse(as_they_are.__contains__, values)):
            cell = key, (text := values[key])
            if (value := known.get(cell)) is None:
                try:
                    value = known[cell] = parse_cell(fields[key], text)
                except ValueError:
                    self._refuse(derived, UNUSABLE, f"The recipe gives {quote(text)} for {fields[key].label}.")
            if value is None:
                del values[key]
            else:
                values[key] = value
        return Report(message, values, derived.deal.file, derived.deal.row)

    def _columns(self, recipe: Recipe, applied: Applied, headers: Mapping[str, str]) -> Mapping[str, str]:
        seen = self._headers.get((recipe, applied))
        if seen is None or (seen[0] is not headers and seen[0] != headers):
            named = {
                key: next((headers[name] for name in names if name in headers), "")
                for key, names in recipe.sources(applied).items()
            }
            columns = {key: header for key, header in (named | dict(headers)).items() if header and key[0].isdigit()}
            seen = headers, columns
        self._headers[recipe, applied] = headers, seen[1]
        return seen[1]


@functools.cache
def _single_texts(message: Message) -> frozenset[str]:
    """The fields whose value is their cell, unless it has an escaped bar."""
    return frozenset(key for key, field in message.fields.items() if field.type == "text" and field.group is None)


def _blank(deal: Deal, name: str) -> tuple[str, str]:
    return MISSING, f"The deal has no {deal.named(name)}. Fill it in."


def _lack(deal: Deal, recipe: Recipe, name: str, facts: Facts, mirrored: bool) -> str:
    """What is missing, and where to state it."""
    if name not in recipe.columns:
        role, _, fact = name.partition(".")
        return f"The register of parties gives no {fact or name} for {facts.get(role, 'this deal')}. State it there."
    column = recipe.columns[name]
    meaning = f" {column.help}" if column.help else ""
    heading = f"{name} or {column.field}" if column.field else name
    if name == "intragroup":
        return (
            f"Nothing states whether the deal is intragroup. Give {facts['party']} a group in the register of parties, "
            f"even if it stands alone, or fill a column {heading}."
        )
    if not column.standing:
        return f"A deal of the product {recipe.name} needs {deal.named(name)}.{meaning} Give it in a column {heading}."
    whose = facts["party"] if column.standing == "party" or mirrored else facts.get("counterparty", facts["party"])
    return (
        f"Nothing states the deal's {name}.{meaning} State it under {name} in the row of {whose} in the register of "
        f"parties, or in the mapping, or in a column {heading}."
    )
