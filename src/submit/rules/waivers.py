"""Waivers: a rule that is waived by its code holds no report back, but its findings are kept for the record."""

from collections.abc import Collection, Iterable
from datetime import date
from difflib import get_close_matches
from typing import TYPE_CHECKING

from submit.model.errors import ConfigError, SubmitError
from submit.model.finding import SCHEMA, Finding
from submit.model.wording import listing, quote
from submit.rules.codes import canonical
from submit.rules.rulebook import all_rules
from submit.rules.sftr.esma_codes import FIELDS

if TYPE_CHECKING:
    from submit.model.settings import Waiver

COMMAND_LINE = "waived on the command line"

_OWN = ("SUBMIT-DUPLICATE", "SUBMIT-INSTRUMENT", "SUBMIT-NO-ZONE", "SUBMIT-RECORD-COUNT")
"""Those of our own codes that leave a report whole. The others mean that something could not be read or routed."""


def waivable(code: str) -> str:
    """The code in our spelling. Raises SubmitError if no such rule can be waived."""
    known = canonical(code)
    if known in all_rules() or known in _OWN:
        return known
    if known == SCHEMA:
        raise SubmitError("SCHEMA cannot be waived: the repository would refuse the whole file. Correct the report.")
    if known in FIELDS:
        field = FIELDS[known]
        rules = listing(name for name in all_rules() if name.startswith(f"SFTR-{field}-"))
        raise SubmitError(f"{known} stands for every rule on field {field}. Waive the one that you mean: {rules}.")
    stem = known.upper().rpartition("-")[0]
    siblings = [name for name in all_rules() if name.startswith((f"{stem}-", f"{known.upper()}-")) and len(stem) > 7]
    close = siblings or get_close_matches(known.upper()[:40], [*all_rules(), *_OWN], 1, 0.7)
    hint = f"Did you mean {listing(close)}?" if close else "`submit explain --list` shows the codes."
    raise SubmitError(f"{quote(code)} is not the code of a rule that can be waived. {hint}")


def in_force(codes: Iterable[str], configured: Iterable["Waiver"], today: date) -> dict[str, str]:
    """The reason for each waiver, by code: those given on the command line, and configured ones that have not ended."""
    reasons = {waivable(code): COMMAND_LINE for code in codes}
    for waiver in configured:
        try:
            code = waivable(waiver.code)
        except SubmitError as error:
            raise ConfigError(f"[[waivers]] in the configuration: {error}") from None
        if today <= waiver.until:
            reasons[code] = f"{waiver.reason} (until {waiver.until})"
    return reasons


def sort_out(findings: Iterable[Finding], waived: Collection[str]) -> tuple[list[Finding], list[Finding]]:
    """The findings that stand, and those that are waived."""
    standing: list[Finding] = []
    excused: list[Finding] = []
    for finding in findings:
        (excused if finding.code in waived and finding.code != SCHEMA else standing).append(finding)
    return standing, excused
