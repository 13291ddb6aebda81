"""An entity's trades are disclosed only in a jurisdiction where it reports."""

from datetime import date
from typing import TYPE_CHECKING

from submit.catalogue import Message
from submit.model.finding import Finding
from submit.model.parties import EU, Party, Register, jurisdiction_of
from submit.model.report import Report
from submit.support.wording import listing

if TYPE_CHECKING:
    from submit.model.reference import Reference

ELSEWHERE = "SUBMIT-JURISDICTION"


def variants_in_use(register: Register | None, message: Message) -> list[Message]:
    """The message, and those that extend it for a jurisdiction that the register names."""
    named = {one for row in register.rows for one in row.reports_in} if register else set()
    return [message, *(one for one in message.variants if one.extends is message and one.jurisdiction in named)]


def stated_for(register: Register | None, lei: str, day: date) -> tuple[str, ...]:
    """Only `reports_in` takes a report to another regime. A country can hold one back, and no more."""
    party = register.party(lei, day) if register else None
    return party.reports_in if party else ()


def home_of(register: Register | None, report: Report, today: date) -> Message:
    """The message that a row of fields is. It has one regime's values, so it stays if its party reports there too."""
    message = report.message
    stated = stated_for(register, report.get(message.roles.reporting_party) or "", report.event_date or today)
    return next((one for one in message.variants if one.jurisdiction in stated and not message.extends), message)


def reports_in(party: Party, jurisdiction: str) -> bool | None:
    stated = party.reports_in or ([jurisdiction_of(party.country)] if party.country else None)
    return jurisdiction in stated if stated else None


def obligation_of(party: Party, jurisdiction: str) -> bool | None:
    """For field 1.14. The register's own column is about the EU."""
    return {EU: party.reporting_obligation}.get(jurisdiction, reports_in(party, jurisdiction))


class Jurisdictions:
    """For one batch, so that each entity is looked up once."""

    def __init__(self, register: Register | None, reference: "Reference", today: date) -> None:
        self._register, self._reference, self._today = register, reference, today
        self._reasons: dict[tuple[str, date, str], str | None] = {}

    def check(self, report: Report) -> list[Finding]:
        key = report.message.roles.reporting_party
        if (lei := report.values.get(key)) is None:
            return []
        where = report.message.jurisdiction
        entity = lei, report.event_date or self._today, where
        if entity not in self._reasons:
            self._reasons[entity] = self.reason_against(*entity)
        if (reason := self._reasons[entity]) is None:
            return []
        text = (
            f"{reason}, so its trades are not disclosed to a repository in the {where}. If it does report there, give "
            f"it {where} under reports_in in the register of parties, and the report goes by itself. Otherwise "
            "withdraw the report. If it reports elsewhere, say where under reports_in, and send the row again."
        )
        return [report.finding(ELSEWHERE, key, text)]

    def reason_against(self, lei: str, day: date, jurisdiction: str) -> str | None:
        if party := self._register and self._register.party(lei, day):
            source = f"Row {party.row} of the register of parties"
            if jurisdiction in party.reports_in:
                return None
            if party.reports_in:
                return f"{source} says that {lei} reports only in the {listing(party.reports_in, 'and')}"
            if party.country and jurisdiction_of(party.country) != jurisdiction:
                return f"{source} places {lei} in {party.country}"
        record = self._reference.lei(lei)
        if record and record.country and jurisdiction_of(record.country) != jurisdiction:
            return f"GLEIF places {lei} in {record.country}"
        return None
