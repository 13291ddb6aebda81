"""Show corrections, old against new."""

from submit.cli.findings import FindingsPrinter
from submit.cli.terminal import say, say_table
from submit.corrections.planning import Correction, shown
from submit.corrections.run import Correcting
from submit.support.wording import count

_REPORTS_SHOWN = 40


class CorrectionsPrinter:
    def __init__(self) -> None:
        self.findings = FindingsPrinter()
        self._first: list[Correction] = []

    def add(self, report: Correction) -> None:
        if len(self._first) < _REPORTS_SHOWN:
            self._first.append(report)

    def finish(self, correcting: Correcting) -> None:
        out, total = correcting.order.out, correcting.actions.total()
        for subject in dict.fromkeys(map(_subject, self._first)):
            say(subject, "bold")
            rows = [row for report in self._first if _subject(report) == subject for row in _rows(report)]
            say_table(["Report", "Event date", "Field", "Old", "New"], rows)
            say()
        if total > len(self._first):
            say(f"… and {count(total - len(self._first), 'more report')}. The table's first column has every change.\n")
        self.findings.finish()
        if not total:
            verdict = "No report is needed: what has been reported says this already."
            if self.findings.errors:
                verdict = "No correction was worked out. Deal with the errors above."
            say(verdict + (f" {out} has no rows." if out else ""))
            return
        actions = ", ".join(f"{number:,} {action}" for action, number in correcting.actions.items())
        what = f"{count(total, 'report')} for {count(correcting.trades, 'trade')} ({actions})"
        if out is None:
            say(f"Needed: {what}. Add --out FILE to write them.")
        elif self.findings.errors:
            say(f"Wrote {out}: {what}. Nothing was sent. Deal with the errors above before you send it.")
        else:
            say(f"Wrote {out}: {what}. Nothing was sent. To send them: submit --file {out}")


def _subject(report: Correction) -> str:
    roles = report.message.roles
    name, party = report.uti or report.get(roles.portfolio), report.get(roles.reporting_party)
    return f"{name}, reported for {party}" if name else f"Reuse by {party}"


def _rows(report: Correction) -> list[tuple[object, ...]]:
    cells = [(report.message.fields[key].label, shown(old), shown(new)) for key, old, new in report.changes]
    if not cells or report.action == "REVI":
        cells.insert(0, (f"({report.purpose})", "", ""))
    return [(*((None, None) if index else (report.action, report.event_date)), *row) for index, row in enumerate(cells)]
