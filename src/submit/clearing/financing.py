"""A clearing day under SFTR: terminations, new trades, collateral updates, then margins.

Of a trade's first day only the state at the close is reported, unless the deal was annulled. From the
next day on every operation is, as a termination and a new trade.
"""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from decimal import Decimal

from submit.clearing.margins import UNKNOWN_ACCOUNT, Cover, PortfolioKey, portfolios
from submit.clearing.reporter import Reporter
from submit.clearing.rows import MISSING, UTI, ExportRow
from submit.clearing.trades import Changes, Trade, TradeBook, lasting_cells
from submit.model.finding import Finding
from submit.model.report import Report
from submit.support.wording import quote
from submit.tables.language.formulas import EXACT, plain


class Financing:
    """What is open, as one day follows another."""

    def __init__(self) -> None:
        self._trades = TradeBook()
        self._open: list[Trade] = []
        self._margined: set[PortfolioKey] = set()
        """The portfolios whose margin has had its NEWT."""

    def adopt(self, book: Iterable[Report]) -> None:
        for report in book:
            self._margined.add(_portfolio(report))
            if report.uti:
                self._trades.in_ledger.setdefault(report.uti, []).append(report)

    def clear(self, exports: Mapping[str, list[ExportRow]], reporter: Reporter) -> None:
        today = reporter.day.isoformat()
        changes = self._trades.take(exports["trades"], reporter)
        self._report_changes(changes, reporter)
        self._open += [*changes.new, *changes.restated]
        self._open = [
            trade for trade in self._open if not trade.ended_by and trade.row.given("2.14", "end_date") > today
        ]
        in_ledger = [one for one in self._trades.only_in_ledger() if one.get("2.14") > reporter.day]
        if reporter.live:
            self._update_collateral(reporter.by_instrument(exports["prices"]), in_ledger, reporter)
        covered: dict[PortfolioKey, Cover] = defaultdict(Cover)
        for trade in self._open:
            for side in reporter.sides(trade.account):
                covered[side.key].accounts[trade.account["account"]] = set()
        for report in (one for one in in_ledger if one.message.roles.portfolio in one.values):
            covered[_portfolio(report)].accounts[UNKNOWN_ACCOUNT] = set()
        self._report_margins(exports["margins"], covered, reporter)

    def _report_changes(self, changes: Changes, reporter: Reporter) -> None:
        for trade in changes.ended:
            self._end(trade, reporter)
        for report, row in changes.ended_in_ledger:
            ending = {"2.98": "ETRM", "2.3": reporter.day.isoformat(), "2.15": reporter.day.isoformat()}
            reporter.add(report.message, lasting_cells(report.message.regime, report.cells()) | ending, row)
        for trade in changes.restated:
            with reporter.blaming(trade.row):
                reporter.report("MODI", trade.subject())
        for trade in changes.new:
            if (
                not trade.ended_by
                or trade.ended_by["event"] in ("cancel", "termination")
                or trade.first_day < trade.day
            ):
                self._start(trade, reporter)
                self._end(trade, reporter)

    def _start(self, trade: Trade, reporter: Reporter) -> None:
        with reporter.blaming(trade.row):
            trade.require_final()
            reporter.report("NEWT", trade.subject())
        ours = any(side.facts["role"] != "house" for side in reporter.sides(trade.account))
        if ours and not trade.priors["house"] and "2.2" not in trade.row.supplied:
            message = (
                "There is no prior_uti, so the report will be held. The clearing house gives out the one that "
                "you sent it, or one of its own."
            )
            reporter.note(trade.row.finding(UTI, message))

    def _end(self, trade: Trade, reporter: Reporter) -> None:
        if trade.ended_by:
            with reporter.blaming(trade.ended_by):
                reporter.report("ETRM", trade.ending())

    def _update_collateral(self, prices: dict[str, ExportRow], in_ledger: list[Report], reporter: Reporter) -> None:
        def unpriced(name: str) -> None:
            message = (
                f"There is no dirty_price for {quote(name)}, so its collateral is not updated. Add it to the prices."
            )
            reporter.note(Finding(MISSING, message, file=reporter.folder))

        for trade in self._open:
            if trade.day < reporter.day and reporter.sides(trade.account):
                if price := prices.get(trade.instrument["instrument"]):
                    with reporter.blaming(price):
                        reporter.report("COLU", trade.subject(price))
                else:
                    unpriced(trade.instrument["instrument"])
        by_isin = {}
        for name, price in prices.items() if in_ledger else ():
            with reporter.blaming(price):
                by_isin[reporter.register.instrument(name)["isin"]] = price
        for report in in_ledger:
            if price := by_isin.get(report.get("2.78", 0)):
                reporter.add(report.message, _repriced(report, price, reporter), price)
            else:
                unpriced(str(report.get("2.78", 0) or report.uti))

    def _report_margins(self, rows: list[ExportRow], covered: Mapping[PortfolioKey, Cover], reporter: Reporter) -> None:
        for portfolio in portfolios(rows, covered, reporter):
            key = portfolio.side.key
            if key in covered or key in self._margined:
                subject = portfolio.subject({"initial_margin": plain(portfolio.total("initial_margin"))}, key[2])
                reporter.report_margin("MARU" if key in self._margined else "NEWT", subject, portfolio.side)
                self._margined.add(key)


def _portfolio(report: Report) -> PortfolioKey:
    roles = report.message.roles
    return report.get(roles.reporting_party), report.get(roles.other_party), report.get(roles.portfolio)


def _repriced(report: Report, price: ExportRow, reporter: Reporter) -> dict[str, str]:
    """What turns the ledger's report of an open trade into the day's collateral update."""
    value = EXACT.multiply(report.get("2.83", 0), Decimal(price["dirty_price"])).scaleb(-2, EXACT)
    update = {"2.98": "COLU", "2.3": reporter.day.isoformat(), "2.87": price["dirty_price"], "2.88": plain(value)}
    return lasting_cells(report.message.regime, report.cells()) | update | {"2.86": ""} | price.supplied
