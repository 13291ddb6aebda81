"""Waivers: a rule that is waived by its code holds no report back, but its findings are kept for the record."""

from collections.abc import Collection, Iterable
from datetime import date
from difflib import get_close_matches
from typing import TYPE_CHECKING

from submit.model.finding import SCHEMA, Finding
from submit.rules.codes import canonical
from submit.rules.general_codes import GENERAL_CODES
from submit.rules.own_codes import OWN_CODES
from submit.rules.registry import stem_of
from submit.rules.rulebook import all_rules
from submit.rules.sftr.esma_codes import FIELDS, SFT
from submit.support.errors import ConfigError, SubmitError
from submit.support.wording import listing, quote

if TYPE_CHECKING:
    from submit.config import Waiver

COMMAND_LINE = "waived on the command line"
_FOR_A_PERSON = ("SUBMIT-OUTDATED", "SUBMIT-OVERTAKEN", "DEAL-TERMS")
"""Our own errors that only ask for a decision."""


def waivable(code: str) -> str:
    """The code in our spelling. Raises SubmitError if no such rule can be waived."""
    known = code.strip().upper() if code.strip().upper() in OWN_CODES else canonical(code)
    if known == SCHEMA:
        raise SubmitError("SCHEMA cannot be waived: the repository would refuse the whole file. Correct the report.")
    if known in GENERAL_CODES:
        raise SubmitError(f"{known} is raised only by a repository, and cannot be waived. {GENERAL_CODES[known]}")
    if known in OWN_CODES and OWN_CODES[known][0] == "error" and known not in _FOR_A_PERSON:
        # Such a report has lost a value or has nowhere to go, and no waiver changes that.
        raise SubmitError(f"{known} is not a regulator's rule, and cannot be waived. {OWN_CODES[known][1]}")
    if known in all_rules() or known in OWN_CODES:
        return known
    if known in FIELDS:
        rules = listing([one for key in FIELDS[known].split() for one in _starting(stem_of(SFT, key))])
        raise SubmitError(f"{known} stands for every rule on field {FIELDS[known]}. Waive the one you mean: {rules}.")
    raise SubmitError(f"{quote(code)} is not the code of a rule. {_suggestion(known.upper())}")


def _starting(stem: str) -> list[str]:
    return [code for code in all_rules() if code.rpartition("-")[0] == stem]


def _suggestion(code: str) -> str:
    of_its_field = _starting(code) or _starting(code.rpartition("-")[0])
    close = of_its_field or get_close_matches(code[:40], [*all_rules(), *OWN_CODES], 1, 0.7)
    return f"Did you mean {listing(close)}?" if close else "`submit explain --list` shows the codes."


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
