"""Complete a report's party fields from the register, and see that we may report it.

A blank field is filled. A value that is given is never changed: if the register contradicts it, there is a warning.
"""

import functools
from collections.abc import Iterator
from datetime import date
from typing import Any, NamedTuple

from submit.catalogue import Message
from submit.catalogue.presence import presence
from submit.model.finding import Finding, Severity
from submit.model.parties import PERSON, REGISTER, Duty, Party, Register
from submit.model.reference import Reference
from submit.model.report import Report
from submit.model.values import render_cell
from submit.parties.jurisdiction import obligation_of
from submit.rules.context import Context
from submit.rules.lookups import regulated_market
from submit.support.wording import quote

CONTRADICTION = "SUBMIT-PARTY"
NO_MANDATE = "SUBMIT-MANDATE"
FORMER_LEI = "SUBMIT-FORMER-LEI"

_LISTED = regulated_market("2.41")
_LEI_LENGTH = 20
_PLANS_KEPT = 4096
_NO_MANAGER = (
    "The reporting counterparty is a fund, so its manager answers for this report. Give the manager's LEI under "
    "responsible in the register of parties, and the report goes by itself; or fill this field."
)


@functools.cache
def fillable(message: Message) -> frozenset[str]:
    """The fields that the register can fill."""
    keys = [message.roles.submitter, message.roles.responsible]
    if message.is_derivative:
        keys += ["1.5", "1.6", "1.7", "1.8", "1.10", "1.11", "1.12", "1.13", "1.14"]
    elif message.is_derivative_margin:
        keys += ["3.5"]
    elif message.is_sft:
        keys += ["1.4", "1.5", "1.6", "1.12"]
    return frozenset(filter(None, keys))


class _Fact(NamedTuple):
    key: str
    value: Any
    source: Party | None = None
    """None for a default, which fills a blank and contradicts nothing."""
    rests_on: tuple[str, Any] | None = None
    """It is filled only while this field has this value, so that a stated nature gets no other nature's sector."""


_Remark = tuple[str, str | None, str, Severity]
"""What `Report.finding` takes."""


class _Plan(NamedTuple):
    facts: list[_Fact]
    remarks: list[_Remark]
    unmanaged: bool
    """SFTR margin or reuse of a fund whose manager is not stated. The rules for those only warn."""


@functools.lru_cache(1)
def _plans_under(register: Register, firm: str, today: date, markets: Reference | None) -> dict[tuple[Any, ...], _Plan]:
    """Batches share them for as long as all that they rest on stays the same."""
    return {}


class Filler:
    """For one batch. What the register says is worked out once for all the reports that are alike."""

    def __init__(self, register: Register, firm: str, context: Context) -> None:
        self._register, self._firm, self._context, self._today = register, firm, context, context.now.date()
        self._plans = _plans_under(register, firm, self._today, context.reference if context.editions else None)
        if len(self._plans) > _PLANS_KEPT:
            self._plans.clear()

    def __call__(self, report: Report) -> tuple[Report, list[Finding]]:
        get, roles = report.values.get, report.message.roles
        party, other = get(roles.reporting_party), get(roles.other_party or "")
        kind = report.message, party, other, get(roles.action), get(roles.event_date), get(roles.venue or "")
        nature = get("1.11")  # under EMIR, the other counterparty's
        if (plan := self._plans.get((kind, nature))) is None:
            plan = self._plans[kind, nature] = self._plan(report, party or "", other or "")
        findings = [report.finding(*remark) for remark in plan.remarks]
        if plan.unmanaged and get(roles.responsible or "") is None:
            findings.append(report.finding(REGISTER, roles.responsible, _NO_MANAGER))
        blanks: dict[str, Any] = {}
        for key, value, source, rests_on in plan.facts:
            if (given := get(key)) is not None:
                if given != value and source and not (type(value) is tuple and set(given) == set(value)):
                    findings.append(self._contradiction(report, key, value, source))
            elif key not in report.unread and not (rests_on and get(rests_on[0], rests_on[1]) != rests_on[1]):
                blanks[key] = value
        if blanks:
            report = Report(report.message, report.values | blanks, report.file, report.row, report.unread)
        return report, findings

    def _contradiction(self, report: Report, key: str, value: Any, source: Party) -> Finding:
        text = (
            f"{quote(render_cell(report.values[key]))} is given, but row {source.row} of the register of parties "
            f"has {quote(render_cell(value))} for {source.id}. Correct one of them."
        )
        return report.finding(CONTRADICTION, key, text, "warning")

    def _plan(self, report: Report, party: str, other: str) -> _Plan:
        message, register, day = report.message, self._register, report.event_date or self._today
        ours = register.party(party, day)
        # EMIR names a natural person by counterparty 1's LEI and then the client code.
        theirs = register.party(other, day) or _person(register.party(other[_LEI_LENGTH:], day))
        facts = [_Fact(message.roles.submitter, self._firm), *_standing(message, ours, theirs)]
        if (
            ours
            and message.roles.responsible
            and self._names_responsible(report, ours)
            and _knows_responsible(report, ours, theirs)
        ):
            responsible = ours.responsible_against(theirs, message.regime)
            facts.append(_Fact(message.roles.responsible, responsible, ours if ours.responsible else None))
        cells = presence(message, report.action)
        allowed = [one for one in facts if one.value not in (None, "", ()) and one.key in cells]
        remarks = [*self._mandate(report, party, other, day), *self._remarks_on(message, party, other, day)]
        is_balance = message.kind != "trade" and not message.of_derivatives and report.action != "EROR"
        unmanaged = bool(is_balance and ours and ours.is_fund and not ours.responsible)
        return _Plan([one for one in allowed if not cells[one.key].forbidden], remarks, unmanaged)

    def _names_responsible(self, report: Report, party: Party) -> bool:
        """EMIR wants it for OTC derivatives and forbids it for others, and not every report has a venue."""
        if not report.message.of_derivatives:
            return True
        listed = _LISTED.holds(report, self._context) if "2.41" in report.values else None
        return bool(party.otc_only) if listed is None else not listed

    def _mandate(self, report: Report, party: str, other: str, day: date) -> Iterator[_Remark]:
        register, message = self._register, report.message
        duty = Duty(message.regime, day, register.leg(party, other, day), other)
        if register.is_answered_for_by(self._firm, party, duty) and self._may_be_otc(report):
            return
        if party and (reason := register.lacks_mandate(self._firm, party, duty)):
            text = (
                f"There is no mandate to report this for {day}: in the register of parties, {quote(party)} {reason}. "
                "Put the register right, and the report goes by itself; or correct the report."
            )
            yield NO_MANDATE, message.roles.reporting_party, text, "error"

    def _may_be_otc(self, report: Report) -> bool:
        return "2.41" not in report.values or _LISTED.holds(report, self._context) is False

    def _remarks_on(self, message: Message, party: str, other: str, day: date) -> Iterator[_Remark]:
        register = self._register
        for key, lei in ((message.roles.reporting_party, party), (message.roles.other_party, other)):
            if lei and (fault := register.unusable.get(lei)):
                text = f"The register of parties is not used for {lei}, because of its row {fault.row}. {fault.message}"
                # Without its own row, nothing says where an entity reports, or who answers for it.
                yield (REGISTER, key, text, "error") if lei == party else (CONTRADICTION, key, text, "warning")
            change = register.lei_changes.of(lei)
            if change and change.on <= self._today and not register.lei_changes.unites(party, other):
                text = f"{lei} became {change.new} on {change.on}. Give the new LEI"
                if day >= change.on:
                    yield FORMER_LEI, key, f"{text}.", "error"
                else:  # a repository changes the LEI only on the trades that are open
                    yield FORMER_LEI, key, f"{text}, unless this trade had ended by then.", "warning"


def _knows_responsible(report: Report, ours: Party, theirs: Party | None) -> bool:
    """For a small non-financial party it depends on the other side. Left blank, the rules ask for it."""
    if ours.responsible or not ours.is_small(report.message.regime):
        return True
    if theirs and theirs.nature:
        return theirs.nature != "F" or theirs.is_ccp or bool(theirs.country)
    return report.get("1.11") in ("N", "C", "O")


def _person(party: Party | None) -> Party | None:
    return party if party and party.nature == PERSON else None


def _standing(message: Message, ours: Party | None, theirs: Party | None) -> Iterator[_Fact]:
    if message.is_derivative:
        yield from _classes(message.regime, ours, "1.5", "1.6", "1.7")
        yield from _other_side(message, theirs)
    elif message.is_derivative_margin and theirs:
        yield _Fact("3.5", theirs.nature != PERSON, theirs)
    elif message.is_sft:
        if ours:
            nature, sector = ours.nature_and_sector(message.regime)
            yield _Fact("1.4", nature, ours)
            yield _Fact("1.5", sector, ours, ("1.4", nature))
            yield _Fact("1.6", ours.additional_sector, ours, ("1.5", sector))
        if theirs:
            yield _Fact("1.12", theirs.country, theirs)


def _classes(regime: str, party: Party | None, nature_key: str, sector_key: str, threshold_key: str) -> Iterator[_Fact]:
    if party and party.nature != PERSON:
        nature, sector = party.nature_and_sector(regime)
        yield _Fact(nature_key, nature, party)
        if nature in ("F", "N"):
            yield _Fact(sector_key, sector, party, (nature_key, nature))
            yield _Fact(threshold_key, party.above_threshold, party, (nature_key, nature))


def _other_side(message: Message, party: Party | None) -> Iterator[_Fact]:
    if party:
        is_person = party.nature == PERSON
        yield _Fact("1.8", not is_person, party)
        yield _Fact("1.14", False if is_person else obligation_of(party, message.jurisdiction), party)
        yield from (
            [_Fact("1.10", party.country, party)]
            if is_person
            else _classes(message.regime, party, "1.11", "1.12", "1.13")
        )
