"""A reuse record has one NEWT, and its later days are updates (Article 5(6) of Regulation 2019/363)."""

from collections.abc import Callable
from datetime import date

from submit.model.keys import TradeKey, trade_key
from submit.model.report import Report
from submit.model.trade_parts import as_action


class ReuseRecords:
    """For one table. `opened_on` gives the day of the NEWT that stood for a record on a day."""

    def __init__(self, opened_on: Callable[[TradeKey, date], date | None]) -> None:
        self._opened_on = opened_on
        self._above: dict[TradeKey, date] = {}

    def in_turn(self, report: Report) -> Report:
        """For the report of a row with no action type."""
        if report.message.kind != "reuse" or (day := report.event_date) is None:
            return report
        key = trade_key(report)
        if (self._opened_on(key, day) or self._above.get(key, day)) < day:
            return as_action(report, "REUU", day)
        self._above[key] = day
        return report
