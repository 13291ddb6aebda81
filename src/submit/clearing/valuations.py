"""The day's valuations under EMIR, and from them the portfolio codes that margins can be reported under."""

from collections import defaultdict
from collections.abc import Iterable

from submit.clearing.margins import STM
from submit.clearing.reporter import Reporter, Subject
from submit.clearing.rows import MISSING, Row
from submit.clearing.trades import lasting_cells
from submit.model.finding import Finding
from submit.model.report import Report


class Valuations:
    def __init__(self, reporter: Reporter) -> None:
        self._reporter = reporter
        self.covered: dict[tuple[str, str, str], dict[str, bool]] = defaultdict(dict)
        """For each side's portfolio, the codes that its derivatives carry, each with whether any of them is OTC."""
        self._valued: set[str] = set()

    def value(self, subject: Subject) -> None:
        reporter, source = self._reporter, subject.rows[-1]
        message = reporter.profile.trade_message
        with reporter.blaming(source):
            for side in reporter.sides(subject.account):
                if not side.reports_exposure:
                    continue
                cells = reporter.cells(message, "VALU", subject, side)
                self._cover(side.key, cells)
                if source.faults:
                    continue
                if "2.21" in cells:
                    reporter.add(message, cells, source)
                    self._valued.add(cells.get("2.1", ""))
                else:
                    what = f"{subject.rows[0]['instrument']} on account {subject.account['account']}"
                    missing = f"There is no market_value for {what} on {reporter.day}. Add it to the positions."
                    reporter.note(source.finding(MISSING, missing))

    def value_unlisted(self, in_ledger: Iterable[Report]) -> None:
        """What only the ledger knows. An export may leave out a flat position, which is worth nothing."""
        reporter = self._reporter
        for report in in_ledger:
            exempt = report.get("1.5") == "N" and not report.get("1.7")
            if (
                report.uti in self._valued
                or exempt
                or report.get("2.45")
                or (report.get("2.44") or reporter.day) < reporter.day
            ):
                continue
            cells = lasting_cells("EMIR", report.cells())
            self._cover((cells["1.4"], cells["1.9"], cells.get("2.27", "").removeprefix(STM)), cells)
            if report.get("2.154") == "PSTN" and not report.get("2.60"):
                reporter.add(report.message, cells | self._worthless(cells), Row(reporter.folder, None, {}))
            else:
                message = (
                    f"It is open in the ledger, but has no market_value on {reporter.day}. Add it to the positions."
                )
                reporter.note(Finding(MISSING, message, file=reporter.folder, uti=report.uti))

    def _worthless(self, cells: dict[str, str]) -> dict[str, str]:
        return {
            "2.151": "VALU",
            "2.153": self._reporter.day.isoformat(),
            "2.21": "0",
            "2.22": cells.get("2.22") or cells["2.56"],
            "2.23": self._reporter.close,
            "2.24": "CCPV",
            "2.25": "0" if cells["2.10"] == "OPTN" else "",
        }

    def _cover(self, key: tuple[str, str, str], cells: dict[str, str]) -> None:
        if code := cells.get("2.27"):
            # Only a derivative from outside the regulated markets names an entity responsible.
            self.covered[key][code] = self.covered[key].get(code, False) or "1.3" in cells
