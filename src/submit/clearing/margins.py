"""Margins are exported by account and reported by portfolio, in the portfolio's base currency."""

from collections.abc import Collection, Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from decimal import Decimal

from submit.clearing.formulas import EXACT, Facts, RowError, plain
from submit.clearing.register import Side
from submit.clearing.reporter import Reporter, Subject
from submit.clearing.rows import MISSING, Row
from submit.model.finding import Finding
from submit.model.wording import listing, quote

_VARIATION = ("variation_margin", "settled_variation_margin")
_AMOUNTS = ("initial_margin", "initial_margin_after_haircut", *_VARIATION, "excess")
STM = "STM"
"""Starts the portfolio code of what is settled to market daily."""


@dataclass(slots=True)
class Portfolio:
    side: Side
    account: Row
    rows: list[Row] = field(default_factory=list)
    totals: dict[str, Decimal] = field(default_factory=lambda: dict.fromkeys(_AMOUNTS, Decimal(0)))

    def subject(self, facts: Facts, code: str, *, overridden: bool = True) -> Subject:
        """With none of its accounts' own amounts, which only count in the totals."""
        rows = [Row(row.file, row.number, {}, row.supplied if overridden else {}) for row in self.rows]
        by_leg = {"portfolio_code": {self.side.leg: code}}
        return Subject(self.account, rows, facts | {"currency": self.account["margin_currency"]}, by_leg)


def _in_base_currency(row: Row, account: Row) -> dict[str, Decimal]:
    rate = Decimal(1)
    if row["currency"] not in ("", account["margin_currency"]):
        if not row["rate"]:
            raise RowError(f"Amounts in {row['currency']} need a rate into {account['margin_currency']}.")
        rate = Decimal(row["rate"])
    facts = {"initial_margin_after_haircut": row["initial_margin"]} | row.facts
    return {name: EXACT.multiply(Decimal(facts.get(name, 0)), rate) for name in (*_AMOUNTS, "client_excess")}


def portfolios(rows: list[Row], covered: Collection[tuple[str, str, str]], reporter: Reporter) -> list[Portfolio]:
    """Without any that has a row which cannot be used: part of a sum would be a wrong sum.

    Those that are `covered` by a trade must have rows.
    """
    found: dict[tuple[str, str, str], Portfolio] = {}
    spoilt: set[tuple[str, str, str]] = set()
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
    spoilt |= _short_of_an_account(found.values(), rows, reporter)
    for code in sorted({key[2] for key in covered if key not in found and key not in spoilt}):
        missing = f"There are no margins for portfolio {quote(code)} on {reporter.day}. Add its accounts' rows."
        reporter.note(Finding(MISSING, missing, file=reporter.folder))
    return [portfolio for key, portfolio in found.items() if key not in spoilt]


def _short_of_an_account(found: Iterable[Portfolio], rows: list[Row], reporter: Reporter) -> set[tuple[str, str, str]]:
    """The portfolios that share their collateral account with one that has margins, but no usable row of its own."""
    register, margined = reporter.register, {row["account"] for row in rows}
    short = {account["portfolio"] for account in register.unusable_accounts if account["account"] in margined}
    return {
        one.side.key
        for one in found
        if one.account["portfolio"] in short and register.shares_collateral_account(one.account, one.side.leg)
    }


def _add(portfolio: Portfolio, row: Row, account: Row, amounts: dict[str, Decimal]) -> None:
    if account["margin_currency"] != portfolio.account["margin_currency"]:
        raise RowError(f"The accounts of portfolio {quote(portfolio.side.portfolio)} differ in their margin_currency.")
    portfolio.rows.append(row)
    for name in _AMOUNTS:
        portfolio.totals[name] = EXACT.add(portfolio.totals[name], amounts[name])


def report_emir_margins(
    rows: list[Row], covered: Mapping[tuple[str, str, str], dict[str, bool]], reporter: Reporter
) -> None:
    """A portfolio that covers no derivative has nothing to report."""
    if rows and not any(row.faults or row.supplied or any(row[name] for name in _VARIATION) for row in rows):
        message = f"No row has a {listing(_VARIATION)}, so zero is reported. Check the headers, or write 0."
        reporter.note(Finding(MISSING, message, "warning", rows[0].file))
    for portfolio in portfolios(rows, covered, reporter):
        if codes := covered.get(portfolio.side.key):
            for subject in _by_code(portfolio, codes, reporter):
                reporter.report_margin("MARU", subject, portfolio.side)


def _by_code(portfolio: Portfolio, codes: dict[str, bool], reporter: Reporter) -> Iterator[Subject]:
    """`codes` are the portfolio codes of its derivatives, each with whether any of them is OTC.

    Margin that is settled to market goes apart. Initial margin goes with the rest, or with the
    settled margin where there is no rest, since a code that no derivative carries is rejected.
    """
    totals = portfolio.totals
    held = {
        "initial_margin": plain(totals["initial_margin"]),
        "initial_margin_after_haircut": plain(totals["initial_margin_after_haircut"]),
        "excess": plain(max(totals["excess"], Decimal(0))),  # a shortfall is no excess
    }
    variation = {False: totals["variation_margin"], True: totals["settled_variation_margin"]}
    by_kind = {code.startswith(STM): code for code in sorted(codes)}
    for settled in variation.keys() - by_kind.keys():
        if variation[settled]:
            message = (
                f"Portfolio {quote(portfolio.side.portfolio)} has {'settled_' * settled}variation_margin, but no "
                f"derivative that is {'' if settled else 'not '}settled to market. It is reported with the other kind."
            )
            reporter.note(portfolio.rows[-1].finding(MISSING, message, "warning"))
            variation[not settled] += variation[settled]
    for settled, code in sorted(by_kind.items()):
        net = variation[settled]
        facts = {
            "otc": "true" if codes[code] else "false",
            "variation_paid": plain(max(net, Decimal(0))),
            "variation_received": plain(max(-net, Decimal(0))),
        }
        if settled and len(by_kind) > 1:
            yield portfolio.subject(facts, code, overridden=False)
        else:
            yield portfolio.subject(facts | held, code)
