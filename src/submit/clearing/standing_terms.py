"""An open position's terms that come from the instruments and the accounts, which may have been edited since."""

from collections.abc import Iterable

from submit.clearing.reporter import Reporter, Subject
from submit.clearing.rows import POSITION
from submit.model.report import Report
from submit.model.rounding import round_decimals
from submit.model.values import render_cell
from submit.support.wording import command

_OF_THE_CONTRACT = ("2.7", "2.14", "2.44", "2.132", "2.133", "2.134")
_PORTFOLIO = "2.27"


def note_unreported_terms(reporter: Reporter, now: Subject, reported: Iterable[Report], *, is_modified: bool) -> None:
    """A MODI of this day does report a move to another portfolio. A contract's terms were wrong from the start."""
    keys = _OF_THE_CONTRACT if is_modified else (*_OF_THE_CONTRACT, _PORTFOLIO)
    for old in reported:
        message, roles = old.message, old.message.roles
        parties = old.get(roles.reporting_party), old.get(roles.other_party)
        for side in (one for one in reporter.sides(now.account) if one.key[:2] == parties):
            cells = reporter.cells(message, "MODI", now, side)
            new = round_decimals(Report.from_cells(message, cells))
            for key in (key for key in keys if key in old.values and new.get(key) not in (None, old.get(key))):
                mend = command("correct", old.uti, "--set", f"{key}={render_cell(new.get(key))}", "--out", "fix.csv")
                text = (
                    f"{message.fields[key].label} was reported as {render_cell(old.get(key))}, and the instruments or "
                    f"the accounts now give another. If they are right, run `{mend}`, with --from if it changed on "
                    "a later day, and send that."
                )
                reporter.note(now.rows[-1].finding(POSITION, text, uti=old.uti))
