"""The standing data beside the day folders, and from it the sides that we report for each account.

An account has a house leg, between the member and the clearing house. If it is one client's, it also
has a client leg, between that client and the member. On each leg the holder is the party further from
the clearing house, and the carrier the nearer one. Exports speak from the holder's point of view.
"""

from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from datetime import date

from submit.clearing.profile import Profile
from submit.clearing.register_facts import RegisterFacts
from submit.clearing.rows import EXPORT, MANDATE, ExportRow
from submit.model.finding import Finding
from submit.support.wording import quote
from submit.tables.language.filters import FILTERS
from submit.tables.language.formulas import Facts, RowError


@dataclass(frozen=True, slots=True)
class Side:
    """One counterparty's view of one leg."""

    leg: str
    holds: bool
    party: ExportRow
    other: ExportRow
    portfolio: str
    facts: Facts
    reports_exposure: bool
    """Whether the party reports valuations and margins."""

    @property
    def key(self) -> tuple[str, str, str]:
        """What a margin report is about."""
        return self.party["lei"], self.other["lei"] or self.other["client_code"], self.portfolio


class Register:
    def __init__(
        self,
        profile: Profile,
        firm: str,
        register_facts: RegisterFacts,
        accounts: Iterable[ExportRow],
        instruments: Iterable[ExportRow],
    ) -> None:
        """`firm` submits the reports. A firm that is no member and no client submits the clearing house's."""
        self.profile, self.register_facts, self.firm = (
            profile,
            register_facts,
            str(register_facts.lei_changes.current(firm)),
        )
        self.findings: list[Finding] = list(register_facts.findings)
        house = profile.file.house
        self.house = register_facts.row(house.lei, date.max)
        listed = [self._with_known_parties(account) for account in accounts]
        if profile.trade_message.is_derivative:
            _refuse_codes_that_merge(listed)
        self.accounts = self._indexed(listed, "account")
        self.unusable_accounts = [account for account in listed if account["account"] not in self.accounts]
        self._instruments = self._indexed(instruments, "instrument")
        named = {account[role] for account in self.accounts.values() for role in ("member", "client")}
        self.acting = self.firm if self.firm in named else house.lei
        """The party whose duties and mandates decide which sides are reported."""
        self._accounts_of = Counter((account["member"], account["client"]) for account in self.accounts.values())
        self._sides: dict[tuple[str, date], list[Side]] = {}

    def _indexed(self, rows: Iterable[ExportRow], *columns: str) -> dict[str, ExportRow]:
        index: dict[str, ExportRow] = {}
        twice: set[str] = set()
        for row in rows:
            key = next(filter(None, (row[column] for column in columns)), "")
            if not key and not row.faults:
                row.faults.append(row.finding(EXPORT, f"The row has no {' and no '.join(columns)}. Give one."))
            elif key in index:
                twice.add(key)
                row.faults.append(row.finding(EXPORT, f"{quote(key)} is also in row {index[key].number}. Keep one."))
            self.findings += row.faults
            if not row.faults:
                index[key] = row
        return {key: row for key, row in index.items() if key not in twice}

    def _with_known_parties(self, account: ExportRow) -> ExportRow:
        for role in ("member", "client"):
            if not account[role]:
                continue
            account.facts[role] = self.register_facts.lei_changes.current(account[role])
            if problem := self.register_facts.problem(account[role]):
                message = f"The {role} {quote(account[role])} {problem}. Add or correct it."
                account.faults.append(account.finding(EXPORT, message))
        return account

    def account(self, name: str) -> ExportRow:
        return _known(self.accounts, "account", name)

    def instrument(self, name: str) -> ExportRow:
        return _known(self._instruments, "instrument", name)

    def generates_uti(self, account: ExportRow, leg: str) -> bool:
        by_member = leg == "client" and self.profile.file.method.client_uti_by == "member"
        return self.firm == (account["member"] if by_member else self.house["lei"])

    def sides(self, account: ExportRow, day: date) -> list[Side]:
        key = (account["account"], day)
        if key not in self._sides:
            self._sides[key] = [self._side(account, day, leg, holds) for leg, holds in self._reported(account, day)]
        return self._sides[key]

    def _reported(self, account: ExportRow, day: date) -> Iterator[tuple[str, bool]]:
        member, client, house = account["member"], account["client"], self.house["lei"]
        client_delegates = client and self.register_facts.delegates(client, self.acting, day, "client", member)
        if self.acting == house:
            yield "house", False
            if self.profile.file.method.delegation:
                if self.register_facts.delegates(member, house, day, "house", house):
                    yield "house", True
                if client_delegates and self._may_delegate(account, day):
                    yield from (("client", False), ("client", True))
        elif self.acting == member:
            yield "house", True
            if client:
                yield "client", False
                if client_delegates and self.register_facts.row(client, day)["lei"]:
                    yield "client", True
        elif self.acting == client:
            yield "client", True

    def _may_delegate(self, account: ExportRow, day: date) -> bool:
        """The clearing house takes a client leg only under conditions, and then for both its sides."""
        member, house = account["member"], self.house["lei"]
        if not self.register_facts.delegates(member, house, day, "house", house):
            reason = f"its member {member} has not delegated its own leg"
        elif not self.register_facts.delegates(member, house, day, "client", account["client"]):
            reason = f"the mandate of its member {member} leaves this leg out"
        elif self._accounts_of[account["member"], account["client"]] > 1:
            reason = "its positions with this member are in more than one clearing account"
        else:
            return True
        message = (
            f"The client {account['client']} has delegated, but {reason}. Its leg is reported for neither side. "
            "Correct the mandates in the parties."
        )
        if (finding := account.finding(MANDATE, message)) not in self.findings:
            self.findings.append(finding)
        return False

    def shares_collateral_account(self, account: ExportRow, leg: str) -> bool:
        return leg == "house" or account["type"] in self.profile.file.method.client_portfolio_is_collateral_account

    def _side(self, account: ExportRow, day: date, leg: str, holds: bool) -> Side:
        member = self.register_facts.row(account["member"], day)
        holder, carrier = (
            (member, self.house) if leg == "house" else (self.register_facts.row(account["client"], day), member)
        )
        party, other = (holder, carrier) if holds else (carrier, holder)
        # A portfolio code belongs to one pair of counterparties, so only one leg can bear the collateral account's.
        named_leg = "client" if account["client"] and self.shares_collateral_account(account, "client") else "house"
        portfolio = account["portfolio" if leg == named_leg else "account"]
        if self.profile.trade_message.is_derivative:
            portfolio = FILTERS["alphanumeric"](portfolio)
        responsible = {"reporting.responsible": self.register_facts.responsible(party["lei"], other["lei"], day)}
        roles = {"reporting": party, "other": other, "holder": holder, "carrier": carrier}
        facts = {f"{role}.{column}": text for role, row in roles.items() for column, text in row.facts.items()} | {
            "leg": leg,
            "holds": "true" if holds else "false",
            "role": "house" if party is self.house else "member" if party is member else "client",
            "house": self.house["lei"],
            "submitter": self.firm,
            "portfolio_code": portfolio,
        }
        facts |= responsible
        return Side(leg, holds, party, other, portfolio, facts, self.register_facts.reports_exposure(party["lei"], day))


def _refuse_codes_that_merge(accounts: Iterable[ExportRow]) -> None:
    """A portfolio code keeps only the letters A to Z and the digits of a name."""
    names: dict[tuple[str, ...], str] = {}
    for account in accounts:
        for column, holder in (("portfolio", ""), ("account", account["client"])):
            code = FILTERS["alphanumeric"](name := account[column])
            if name and (first := names.setdefault((column, account["member"], holder, code), name)) != name:
                text = f"The {column}s {quote(first)} and {quote(name)} give one portfolio code, {code}. Rename one."
                account.faults.append(account.finding(EXPORT, text))


def _known(rows: dict[str, ExportRow], kind: str, name: str) -> ExportRow:
    if name not in rows:
        raise RowError(f"The {kind} {quote(name)} has no usable row among the {kind}s. Add or correct it.")
    return rows[name]
