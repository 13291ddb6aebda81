"""Margins are exported by account and reported by portfolio, in the portfolio's base currency."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from decimal import Decimal
from typing import NamedTuple

from submit.clearing.register import Side
from submit.clearing.reporter import Reporter, Subject
from submit.clearing.rows import MISSING, ExportRow
from submit.model.finding import Finding
from submit.support.wording import listing, quote
from submit.tables.language.formulas import EXACT, Facts, RowError, plain

PortfolioKey = tuple[str, str, str]
STM = "STM"
"""Starts the portfolio code of what is settled to market daily."""
UNKNOWN_ACCOUNT = ""
"""That of a trade which only the ledger knows."""

_VARIATION = {False: "variation_margin", True: "settled_variation_margin"}
_AMOUNTS = ("initial_margin", "initial_margin_after_haircut", "settled_initial_margin", *_VARIATION.values(), "excess")
_ZERO = Decimal(0)


@dataclass(slots=True)
class Cover:
    """What one side's portfolio covers."""

    codes: dict[str, bool] = field(default_factory=dict)
    """The portfolio codes of its derivatives, each with whether any of them is OTC."""
    accounts: dict[str, set[bool]] = field(default_factory=dict)
    """Those with something that is not flat, each with whether that is settled to market."""


class Line(NamedTuple):
    row: ExportRow
    amounts: dict[str, Decimal]
    """In the base currency."""


@dataclass(slots=True)
class Portfolio:
    side: Side
    account: ExportRow
    lines: list[Line] = field(default_factory=list)

    def total(self, name: str) -> Decimal:
        return sum((line.amounts[name] for line in self.lines), _ZERO)

    def subject(self, facts: Facts, code: str, *, overridden: bool = True) -> Subject:
        """With none of its accounts' own amounts. The category (3.11) follows the agreement, whatever the code."""
        rows = [
            ExportRow(
                row.file, row.number, {}, {k: text for k, text in row.supplied.items() if overridden or k == "3.11"}
            )
            for row, _ in self.lines
        ]
        by_leg = {"portfolio_code": {self.side.leg: code}}
        return Subject(self.account, rows, facts | {"currency": self.account["margin_currency"]}, by_leg)


def _in_base_currency(row: ExportRow, account: ExportRow) -> dict[str, Decimal]:
    rate = Decimal(1)
    if row["currency"] not in ("", account["margin_currency"]):
        if not row["rate"]:
            raise RowError(f"Amounts in {row['currency']} need a rate into {account['margin_currency']}.")
        rate = Decimal(row["rate"])
    facts = {"initial_margin_after_haircut": row["initial_margin"]} | row.facts
    return {name: EXACT.multiply(Decimal(facts.get(name, 0)), rate) for name in (*_AMOUNTS, "client_excess")}


def portfolios(rows: list[ExportRow], covered: Mapping[PortfolioKey, Cover], reporter: Reporter) -> list[Portfolio]:
    """Without any that lacks a row, or has one which cannot be used: part of a sum would be a wrong sum."""
    found: dict[PortfolioKey, Portfolio] = {}
    spoilt: set[PortfolioKey] = set()
    for row in rows:
        sides: list[Side] = []
        with reporter.blaming(row):
            usable = any(reporter.usable([row]))
            account = reporter.register.account(row["account"])
            sides = reporter.sides(account)
            if usable:
                amounts = _in_base_currency(row, account)
                for side in sides:
                    portfolio = found.setdefault(side.key, Portfolio(side, account))
                    shared = reporter.register.shares_collateral_account(account, side.leg)
                    _add(portfolio, row, account, amounts if shared else amounts | {"excess": amounts["client_excess"]})
                continue
        spoilt |= {side.key for side in sides}
    spoilt |= _incomplete(found, rows, covered, reporter)
    for code in sorted({key[2] for key in covered if key not in found and key not in spoilt}):
        _missing(
            f"There are no margins for portfolio {quote(code)} on {reporter.day}. Add its accounts' rows.", reporter
        )
    return [portfolio for key, portfolio in found.items() if key not in spoilt]


def _missing(message: str, reporter: Reporter) -> None:
    reporter.note(Finding(MISSING, message, file=reporter.folder))


def _incomplete(
    found: Mapping[PortfolioKey, Portfolio],
    rows: list[ExportRow],
    covered: Mapping[PortfolioKey, Cover],
    reporter: Reporter,
) -> set[PortfolioKey]:
    register, margined = reporter.register, {row["account"] for row in rows}
    unusable = {account["portfolio"] for account in register.unusable_accounts}
    incomplete = {
        key
        for key, one in found.items()
        if one.account["portfolio"] in unusable and register.shares_collateral_account(one.account, one.side.leg)
    }
    rowless: set[str] = set()
    for key, cover in covered.items():
        due = set(cover.accounts) - {UNKNOWN_ACCOUNT}
        if UNKNOWN_ACCOUNT in cover.accounts:
            due |= {name for name, one in register.accounts.items() if key in (s.key for s in reporter.sides(one))}
        rowless |= due - margined
        if key in found and (names := sorted(due - margined)):
            incomplete.add(key)
            _missing(
                f"Portfolio {quote(key[2])} is not reported: there are no margins on {reporter.day} for "
                f"{listing(map(quote, names), 'and')}. Add a row for each account, even if it is 0.",
                reporter,
            )
    strays = margined - register.accounts.keys() - {account["account"] for account in register.unusable_accounts}
    if len(strays) > len(rowless):  # so one of them is no mere misspelling of an account that was missed above
        _missing(
            f"No margin is reported on {reporter.day}: the rows of {listing(map(quote, sorted(strays)), 'and')} "
            "could belong to any portfolio. Correct them, or add the account.",
            reporter,
        )
        return set(found)
    return incomplete


def _add(portfolio: Portfolio, row: ExportRow, account: ExportRow, amounts: dict[str, Decimal]) -> None:
    if account["margin_currency"] != portfolio.account["margin_currency"]:
        raise RowError(f"The accounts of portfolio {quote(portfolio.side.portfolio)} differ in their margin_currency.")
    twins = (one.row for one in portfolio.lines if all(one.row[name] == row[name] for name in ("excess", "currency")))
    if amounts["excess"] and Decimal(row["excess"] or 0) and (twin := next(twins, None)):
        raise RowError(f"Row {twin.number} has the same excess. Give a collateral account's in one row only.")
    portfolio.lines.append(Line(row, amounts))


@dataclass(slots=True)
class _Collateral:
    before_haircut: Decimal = _ZERO
    after_haircut: Decimal = _ZERO
    excess: Decimal = _ZERO


def report_emir_margins(rows: list[ExportRow], covered: Mapping[PortfolioKey, Cover], reporter: Reporter) -> None:
    """A portfolio that covers no derivative has nothing to report."""
    for portfolio in portfolios(rows, covered, reporter):
        if cover := covered.get(portfolio.side.key):
            try:
                subjects = _by_code(portfolio, cover, reporter.profile.file.method.initial_margin_includes_excess)
            except RowError as error:
                message = f"Portfolio {quote(portfolio.side.portfolio)} is not reported: {error}"
                reporter.note(portfolio.lines[-1].row.finding(MISSING, message))
                continue
            for subject in subjects:
                reporter.report_margin("MARU", subject, portfolio.side)


def _by_code(portfolio: Portfolio, cover: Cover, includes_excess: bool | None) -> list[Subject]:
    """What is settled to market goes apart, under a code of its own."""
    codes = {code.startswith(STM): code for code in sorted(cover.codes)}
    if not any(row.supplied or row[name] for row, _ in portfolio.lines for name in _VARIATION.values()):
        raise RowError(f"it has no {listing(_VARIATION.values())}. Check the headers, or write 0.")
    for settled, name in _VARIATION.items():
        if settled not in codes and portfolio.total(name):
            raise RowError(
                f"it has {name}, but no derivative that is {'' if settled else 'not '}settled to market. Give it as "
                f"{_VARIATION[not settled]}, correct the instruments' settled_to_market, or write 0 if they ended."
            )
    collateral = {settled: _Collateral() for settled in codes}
    for line in portfolio.lines:
        _apportion(line, cover, collateral)
    subjects = []
    for settled, code in sorted(codes.items()):
        net = portfolio.total(_VARIATION[settled])
        facts = _posted(collateral[settled], includes_excess) | {
            "otc": "true" if cover.codes[code] else "false",
            "variation_paid": plain(max(net, _ZERO)),
            "variation_received": plain(max(-net, _ZERO)),
        }
        subjects.append(portfolio.subject(facts, code, overridden=settled == min(codes)))
    return subjects


def _apportion(line: Line, cover: Cover, collateral: dict[bool, _Collateral]) -> None:
    """Initial margin goes with the derivatives that it covers. A code that none carries would be rejected."""
    row, amounts = line
    whole = amounts["initial_margin"]
    anywhere = set().union(*cover.accounts.values())
    own = cover.accounts.get(row["account"], set())
    kinds = (own and own | cover.accounts.get(UNKNOWN_ACCOUNT, set())) or anywhere or {min(collateral)}
    if len(collateral) == 1:
        settled_part = whole if True in collateral else _ZERO
    elif row["settled_initial_margin"] or not whole:
        settled_part = amounts["settled_initial_margin"]
        if not min(whole, _ZERO) <= settled_part <= max(whole, _ZERO):
            raise RowError(f"in row {row.number}, settled_initial_margin is not a part of initial_margin.")
    elif len(kinds) == 1:
        settled_part = whole if True in kinds else _ZERO
    else:
        raise RowError(
            "only some of its derivatives are settled to market. Give their part of the initial_margin in row "
            f"{row.number} as settled_initial_margin, even if it is 0."
        )
    for settled, held in collateral.items():
        if part := settled_part if settled else whole - settled_part:
            held.before_haircut += part
            held.after_haircut += EXACT.divide(EXACT.multiply(amounts["initial_margin_after_haircut"], part), whole)
    with_settled = whole - settled_part < min(amounts["excess"], settled_part) if whole else min(kinds)
    collateral[with_settled if with_settled in collateral else min(collateral)].excess += amounts["excess"]


def _posted(held: _Collateral, includes_excess: bool | None) -> Facts:
    excess = max(held.excess, _ZERO)  # a shortfall is no excess
    if excess and includes_excess is None:
        raise RowError(
            "its excess may also be in its initial_margin. Set initial_margin_includes_excess to true or false in "
            "the profile's [method]."
        )
    counted = excess if includes_excess else _ZERO
    if counted and counted > held.after_haircut:
        raise RowError(
            "its excess is more than the initial_margin that should include it. Correct it, or set "
            "initial_margin_includes_excess = false in the profile's [method]."
        )
    return {
        "initial_margin": plain(held.before_haircut - counted),
        "initial_margin_after_haircut": plain(held.after_haircut - counted),
        "excess": plain(excess),
    }
