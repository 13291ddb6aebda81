"""A clearing day under EMIR: trades, then positions, then valuations, then margins."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import replace

from submit.clearing.formulas import RowError
from submit.clearing.margins import emir_margins, portfolios
from submit.clearing.positions import Key, PositionBook
from submit.clearing.reporter import Reporter, Subject, supplied_utis
from submit.clearing.rows import MISSING, POSITION, Row
from submit.clearing.trades import Changes, Trade, TradeBook, lasting_cells
from submit.model.finding import Finding
from submit.model.report import Report
from submit.model.wording import quote

Covered = dict[tuple[str, str, str], dict[str, bool]]
"""For each side's portfolio, the codes that its derivatives carry, each with whether any of them is OTC."""


class Derivatives:
    """What is open, as one day follows another."""

    def __init__(self) -> None:
        self._trades, self._positions = TradeBook(), PositionBook()
        self._open_trades: list[Trade] = []

    def adopt(self, book: Iterable[Report]) -> None:
        for report in book:
            if report.get("2.154") == "PSTN":
                self._positions.in_ledger[report.uti or ""] = report
            else:
                self._trades.in_ledger.setdefault(report.uti or "", []).append(report)

    def clear(self, exports: Mapping[str, list[Row]], reporter: Reporter) -> None:
        listed, otc = self._sorted(exports["positions"], reporter)
        self._positions.start(reporter, listed, reporter.by_instrument(exports["prices"]))
        for action in reporter.usable(exports["corporate_actions"]):
            with reporter.blaming(action):
                self._positions.adjust(action)
        changes = self._trades.take(exports["trades"], reporter)
        self._report_ends(changes, reporter)
        self._report_starts(changes, reporter)
        subjects = self._positions.report() + self._trades_to_value(otc, reporter)
        if reporter.live:
            self._report_margins(exports["margins"], self._value(subjects, reporter), reporter)
            self._note_unmatched(reporter)

    def _sorted(self, rows: list[Row], reporter: Reporter) -> tuple[dict[Key, Row], list[Row]]:
        """The rows of the positions export that are about positions, and those about single trades."""
        listed: dict[Key, Row] = {}
        otc = []
        for row in reporter.usable(rows):
            with reporter.blaming(row):
                if _at_trade_level(reporter.register.instrument(row["instrument"]), reporter):
                    otc.append(row)
                elif (first := listed.setdefault((row["account"], row["instrument"]), row)) is not row:
                    raise RowError(f"This position is also in row {first.number}, which is used.")
        return listed, otc

    def _report_ends(self, changes: Changes, reporter: Reporter) -> None:
        for refused in changes.refused:
            for row in self._trades.touched_by(refused):
                self._positions.distrust(row, refused)
        for trade in changes.ended:
            subject = trade.ending()
            end = subject.rows[-1]
            with reporter.blaming(end):
                listed = not _at_trade_level(trade.instrument, reporter)
                if listed:
                    position = self._positions.book(trade, end, reverse=True)
                    subject = replace(subject, by_leg={**subject.by_leg, "position_uti": position.utis})
                # A position component cannot be terminated: its position takes the change.
                if end["event"] == "cancel" and trade.row["event"] != "exercise":
                    reporter.report("EROR", subject)
                elif not listed:
                    reporter.report("TERM", subject)
        for report, row in changes.ended_in_ledger:
            with reporter.blaming(row):
                reporter.add(report.message, lasting_cells("EMIR", report.cells()) | _ending(row, reporter), row)

    def _report_starts(self, changes: Changes, reporter: Reporter) -> None:
        for old, trade in [*changes.restated, *((None, trade) for trade in changes.new if not trade.ended_by)]:
            with reporter.blaming(trade.row):
                subject = trade.subject()
                if _at_trade_level(trade.instrument, reporter):
                    self._open_trades.append(trade)
                    reporter.report("MODI" if old else "NEWT", subject)
                    continue
                if old:
                    self._positions.book(old, trade.row, reverse=True)
                position = self._positions.book(trade, trade.row)
                if trade.row["event"] != "exercise":
                    by_leg = {**subject.by_leg, "position_uti": position.utis}
                    reporter.report("CORR" if old else "POSC", replace(subject, by_leg=by_leg))

    def _trades_to_value(self, rows: list[Row], reporter: Reporter) -> list[Subject]:
        today = reporter.day.isoformat()
        self._open_trades = [
            trade
            for trade in self._open_trades
            if not trade.ended_by and (trade.row["termination_date"] or today) >= today
        ]
        unvalued, subjects = dict.fromkeys(self._open_trades), []
        for row in rows:
            with reporter.blaming(row):
                if trade := self._trades.find(row["trade_id"] or row["uti"] or row["client_uti"]):
                    if trade not in unvalued:
                        raise RowError("This trade has ended, or an earlier row values it.")
                    del unvalued[trade]
                    subjects.append(trade.subject(row))
                else:
                    rest = [reporter.register.instrument(row["instrument"]), row]
                    account = reporter.register.account(row["account"])
                    subjects.append(Subject(account, rest, {"level": "trade"}, {"uti": supplied_utis(row)}))
        return subjects + [trade.subject() for trade in unvalued]

    def _value(self, subjects: list[Subject], reporter: Reporter) -> Covered:
        message, covered = reporter.profile.trade_message, defaultdict[tuple[str, str, str], dict[str, bool]](dict)
        for subject in subjects:
            source = subject.rows[-1]
            if subject.facts.get("quantity") == "0" and not source["market_value"]:
                subject.facts["market_value"] = "0"
            with reporter.blaming(source):
                for side in reporter.sides(subject.account):
                    if not side.reports_exposure:
                        continue
                    cells = reporter.cells(message, "VALU", subject, side)
                    if code := cells.get("2.27"):
                        covered[side.key][code] = covered[side.key].get(code, False) or "1.3" in cells
                    if "2.21" in cells:
                        reporter.add(message, cells, source)
                    else:
                        what = f"{subject.rows[0]['instrument']} on account {subject.account['account']}"
                        missing = f"There is no market_value for {what} on {reporter.day}. Add it to the positions."
                        reporter.note(source.finding(MISSING, missing))
        return covered

    def _report_margins(self, rows: list[Row], covered: Covered, reporter: Reporter) -> None:
        message, found = reporter.profile.margin_message, portfolios(rows, reporter)
        for key, portfolio in found.items():
            if portfolio and key in covered:
                with reporter.blaming(portfolio.rows[-1]):
                    for subject in emir_margins(portfolio, covered[key], reporter):
                        reporter.add(
                            message, reporter.cells(message, "MARU", subject, portfolio.side), subject.rows[-1]
                        )
        for code in sorted({key[2] for key in covered.keys() - found.keys()}):
            missing = f"There are no margins for portfolio {quote(code)} on {reporter.day}. Add its accounts' rows."
            reporter.note(Finding(MISSING, missing, file=reporter.folder))

    def _note_unmatched(self, reporter: Reporter) -> None:
        for uti, report in self._positions.in_ledger.items():
            if (report.get("2.44") or reporter.day) >= reporter.day:
                message = f"The position {uti} is open in the ledger, but not among the positions. It is not valued."
                reporter.note(Finding(POSITION, message, "warning", reporter.folder, uti=uti))


def _at_trade_level(instrument: Row, reporter: Reporter) -> bool:
    return instrument["family"] in reporter.profile.file.method.trade_level


def _ending(row: Row, reporter: Reporter) -> dict[str, str]:
    """What turns the ledger's report of an open trade into that of its end."""
    day = reporter.day.isoformat()
    event = reporter.profile.file.tables["ending"].get(row["event"], "")
    action = "EROR" if row["event"] == "cancel" else "TERM"
    technique = "PWOS" if event == "COMP" else ""
    return {"2.151": action, "2.152": event, "2.153": day, "2.45": day, "2.39": technique}
