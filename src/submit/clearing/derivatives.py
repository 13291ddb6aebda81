"""A clearing day under EMIR: trades, then positions, then valuations, then margins."""

from collections.abc import Callable, Container, Iterable, Mapping
from dataclasses import replace
from datetime import date

from submit.clearing.margins import report_emir_margins
from submit.clearing.position import Position
from submit.clearing.positions import Key, PositionDay
from submit.clearing.reporter import Reporter, Subject, supplied_utis
from submit.clearing.rows import EXPORT, ExportRow
from submit.clearing.trades import Changes, Trade, TradeBook, lasting_cells
from submit.clearing.valuations import Valuations
from submit.clearing.variation import Balances
from submit.model.report import Report
from submit.support.wording import quote
from submit.tables.language.formulas import RowError

_LIFECYCLE_ENDS = ("termination", "cascade", "exercise")
"""A trade that ends so on its own day is reported all the same. Other events only say what the trade really was."""
_CLOSING = ("cascade", "exercise")
_Dealing = tuple[str, str, str, bool]
"""An event, an account, an instrument, and whether it is bought."""


class Derivatives:
    """What is open, as one day follows another."""

    def __init__(self, next_day: Callable[[date], date]) -> None:
        """`next_day` gives the clearing day that follows one."""
        self._next_day = next_day
        self._trades = TradeBook()
        self._open_trades: list[Trade] = []
        self._positions: dict[Key, Position] = {}
        self._positions_in_ledger: dict[str, list[Report]] = {}
        self._balances = Balances()
        self._days: list[date] = []
        self._in_ledger_since = date.max

    def adopt(self, book: Iterable[Report]) -> None:
        for report in book:
            if executed := report.get("2.42"):
                self._in_ledger_since = min(self._in_ledger_since, executed.date())
            by_uti = self._positions_in_ledger if report.get("2.154") == "PSTN" else self._trades.in_ledger
            by_uti.setdefault(report.uti or "", []).append(report)

    def clear(self, exports: Mapping[str, list[ExportRow]], reporter: Reporter) -> None:
        listed, otc = _by_level(exports["positions"], reporter)
        prices = reporter.by_instrument(exports["prices"])
        positions = PositionDay(self._positions, self._positions_in_ledger, listed, prices, reporter)
        for action in reporter.usable(exports["corporate_actions"]):
            with reporter.blaming(action):
                positions.adjust(action)
        changes = self._trades.take(exports["trades"], reporter)
        for refused in changes.refused:
            for row in self._trades.touched_by(refused):
                positions.distrust(row, refused)
        self._report_changes(changes, positions, reporter)
        subjects = positions.report() + self._trades_to_value(otc, reporter)
        margins = self._with_totals(exports["margins"], otc, reporter)
        if reporter.live:
            valuations = Valuations(reporter)
            for subject in subjects:
                valuations.value(subject)
            unmatched = [report for sides in self._positions_in_ledger.values() for report in sides]
            valuations.value_unlisted(unmatched + self._trades.only_in_ledger())
            report_emir_margins(margins, valuations.covered, reporter)

    def _with_totals(self, margins: list[ExportRow], otc: list[ExportRow], reporter: Reporter) -> list[ExportRow]:
        balances, day = self._balances, reporter.day
        if self._days and (due := self._next_day(self._days[-1])) < day:
            balances.lose_track(f"there is no folder for {due}")
        self._days.append(day)
        if self._in_ledger_since < self._days[0]:
            balances.began_earlier()
        if len(self._days) == 1:
            older = [one.account for one in self._positions.values() if one.doubt or one.today.carried_in]
            older += [row for row in otc if not self._trades.find(row["trade_id"] or row["uti"] or row["client_uti"])]
            balances.began_earlier({row["account"] for row in older})
        holding = [trade.account for trade in self._open_trades]
        holding += [position.account for position in self._positions.values() if position.quantity]
        return balances.totals(margins, {account["account"] for account in holding}, day)

    def _report_changes(self, changes: Changes, positions: PositionDay, reporter: Reporter) -> None:
        closed = {_dealing(one.row, one.row["event"]) for one in changes.new if one.row["event"] in _CLOSING}
        for trade in changes.ended:
            _end(trade, positions, reporter, closed)
        for report, row in changes.ended_in_ledger:
            reporter.add(
                report.message, lasting_cells(report.message.regime, report.cells()) | _ending(row, reporter), row
            )
        for trade, old in changes.restated.items():
            self._start(trade, old, positions, reporter)
        for trade in changes.new:
            if not trade.ended_by:
                self._start(trade, None, positions, reporter)
            elif trade.ended_by["event"] in _LIFECYCLE_ENDS:
                self._start(trade, None, positions, reporter)
                _end(trade, positions, reporter, closed)

    def _start(self, trade: Trade, old: Trade | None, positions: PositionDay, reporter: Reporter) -> None:
        """`old` is the trade as it was reported before, under the same UTI."""
        with reporter.blaming(trade.row):
            if _at_trade_level(trade.instrument, reporter):
                self._open_trades.append(trade)
                trade.require_final()
                reporter.report("MODI" if old else "NEWT", trade.subject())
                return
            if old:
                positions.book(old, trade.row, reverse=True)
            position = positions.book(trade, trade.row)
            if position.reused:
                raise RowError(f"{position.name} needs a new UTI, which this trade must name.")
            if trade.row["event"] != "exercise":
                trade.require_final()
                reporter.report("CORR" if old else "POSC", _in_position(trade.subject(), position))

    def _trades_to_value(self, rows: list[ExportRow], reporter: Reporter) -> list[Subject]:
        today = reporter.day.isoformat()
        self._open_trades = [
            trade
            for trade in self._open_trades
            if not trade.ended_by and (trade.row.given("2.44", "termination_date") or today) >= today
        ]
        unvalued, subjects = dict.fromkeys(self._open_trades), []
        for row in rows:
            with reporter.blaming(row):
                if trade := self._trades.find(row["trade_id"] or row["uti"] or row["client_uti"]):
                    if trade not in unvalued:
                        raise RowError("This trade has ended, or an earlier row values it.")
                    for leg, uti in supplied_utis(row).items():
                        if trade.utis.get(leg, uti) != uti:
                            raise RowError(
                                f"The UTI {quote(uti)} is not the trade's, which is {quote(trade.utis[leg])} by "
                                f"{trade.row.file}, row {trade.row.number}. Give both rows the same."
                            )
                    del unvalued[trade]
                    subjects.append(trade.subject(row))
                elif row["trade_id"] in self._trades.refused:
                    raise RowError(f"The row of trade {quote(row['trade_id'])} could not be used.")
                else:
                    rest = [reporter.register.instrument(row["instrument"]), row]
                    account = reporter.register.account(row["account"])
                    subjects.append(Subject(account, rest, {"level": "trade"}, {"uti": supplied_utis(row)}))
        return subjects + [trade.subject() for trade in unvalued]


def _at_trade_level(instrument: ExportRow, reporter: Reporter) -> bool:
    return instrument["family"] in reporter.profile.file.method.trade_level


def _by_level(rows: list[ExportRow], reporter: Reporter) -> tuple[dict[Key, ExportRow], list[ExportRow]]:
    """The rows of the positions export that are about positions, and those about single trades."""
    listed: dict[Key, ExportRow] = {}
    otc = []
    for row in rows:
        # A faulty row still gives its UTIs, in whose place others would be generated.
        if not any(reporter.usable([row])) and not (row["account"] and row["instrument"]):
            continue
        with reporter.blaming(row):
            if _at_trade_level(reporter.register.instrument(row["instrument"]), reporter):
                otc.append(row)
            elif (first := listed.setdefault((row["account"], row["instrument"]), row)) is not row:
                message = f"This position is also in row {first.number}, and neither row is used. Keep one."
                first.faults.append(row.finding(EXPORT, message))
                reporter.note(first.faults[-1])
    return listed, otc


def _in_position(subject: Subject, position: Position) -> Subject:
    return replace(subject, by_leg={**subject.by_leg, "position_uti": position.utis})


def _dealing(row: ExportRow, event: str, *, opposite: bool = False) -> _Dealing:
    return event, row["account"], row["instrument"], (row["side"] == "buy") != opposite


def _end(trade: Trade, positions: PositionDay, reporter: Reporter, closed: Container[_Dealing]) -> None:
    """`closed` are the day's rows that may take a trade out of its position themselves."""
    subject = trade.ending()
    end = subject.rows[-1]
    with reporter.blaming(end):
        # A position component cannot be terminated: its position takes the change.
        listed = not _at_trade_level(trade.instrument, reporter)
        if listed and _dealing(trade.row, end["event"], opposite=True) not in closed:
            positions.book(trade, end, reverse=True)
        if end["event"] == "cancel" and trade.row["event"] != "exercise":
            reporter.report("EROR", subject)
        elif not listed:
            reporter.report("TERM", subject)


def _ending(row: ExportRow, reporter: Reporter) -> dict[str, str]:
    """What turns the ledger's report of an open trade into that of its end."""
    day = reporter.day.isoformat()
    event = str(reporter.profile.file.tables["ending"].get(row["event"], ""))
    action = "EROR" if row["event"] == "cancel" else "TERM"
    return {"2.151": action, "2.152": event, "2.153": day, "2.45": day, "2.39": "PWOS" if event == "COMP" else ""}
