"""Declare a check, and run those that need only the report.

@doubt("TRANCHE", derivative, "2.149 2.150")
def tranche(values, setting):
    '''What `explain` says.'''
    if values["2.149"] >= values["2.150"]:
        yield Why("2.149", "The figures, and what to look at.", also="2.150")
"""

import functools
from collections.abc import Callable, Iterable, Mapping
from operator import itemgetter
from typing import Any, NamedTuple

from submit.catalogue import Message
from submit.model.doubt import DOUBT, Limits
from submit.model.finding import Finding
from submit.model.reference import Reference
from submit.model.report import Report
from submit.model.values import render_cell

Values = Mapping[str, Any]
Covers = Callable[[Message], bool]
_QUIET_KEPT = 8192


class Why(NamedTuple):
    field: str
    text: str
    also: str = ""
    """Other fields that the doubt rests on. A mark as right holds until one of them changes."""


class Setting(NamedTuple):
    limits: Limits
    upis: Reference | None = None
    """None unless UPI records are loaded."""


Judge = Callable[[Values, Setting], Iterable[Why]]


class _Check(NamedTuple):
    code: str
    covers: Covers
    needs: tuple[frozenset[str], ...]
    reads: frozenset[str]
    judge: Judge


STATEMENTS: dict[str, str] = {}
"""By code."""
_CHECKS: list[_Check] = []


def derivative(message: Message) -> bool:
    return message.is_derivative


def derivative_margin(message: Message) -> bool:
    return message.is_derivative_margin


def sft(message: Message) -> bool:
    return message.is_sft


def sft_margin(message: Message) -> bool:
    return message.kind == "margin" and not message.of_derivatives


def reuse(message: Message) -> bool:
    return message.kind == "reuse"


def declare(name: str, statement: str) -> str:
    """Enter a code, or a further part of one, for `explain`, waivers and the docs."""
    code = DOUBT + name
    STATEMENTS[code] = " ".join(f"{STATEMENTS.get(code, '')} {statement}".split())
    return code


def doubt(name: str, covers: Covers, needs: str, *, reads: str = "") -> Callable[[Judge], Judge]:
    """It runs on reports that have every field of `needs`, where `a|b` is either.

    A check on a product's codes names in `reads` all else that it looks at, and then runs once for each product.
    """

    def register(judge: Judge) -> Judge:
        wanted = tuple(frozenset(one.split("|")) for one in needs.split())
        keys = [*needs.replace("|", " ").split(), *reads.split()] if reads else []
        _CHECKS.append(_Check(declare(name, judge.__doc__ or ""), covers, wanted, frozenset(keys), judge))
        return judge

    return register


class _Plan(NamedTuple):
    on_figures: tuple[_Check, ...]
    all_checks: tuple[_Check, ...]
    product: Callable[[Values], Any]


_QUIET: set[tuple[Callable[[Values], Any], Any]] = set()
"""The products that the checks on codes have passed, each with its plan's `product`."""


@functools.cache
def _checks_of(message: Message) -> list[_Check]:
    return [one for one in _CHECKS if one.covers(message)]


@functools.lru_cache(4096)
def _plan(message: Message, filled: tuple[str, ...], upis: Reference | None) -> _Plan:
    have = frozenset(filled)
    checks = tuple(one for one in _checks_of(message) if not any(map(have.isdisjoint, one.needs)))
    on_codes = tuple(one for one in checks if one.reads)
    keys = have & frozenset().union(*(one.reads for one in on_codes))
    return _Plan(tuple(one for one in checks if not one.reads), checks, _product(on_codes, keys, upis))


@functools.lru_cache(4096)
def _product(checks: tuple[_Check, ...], keys: frozenset[str], upis: Reference | None) -> Callable[[Values], Any]:
    """Shapes that these checks cannot tell apart share it, and so what has passed them."""
    return itemgetter(*keys) if keys else lambda _: None


def without(report: Report, errors: Iterable[Finding]) -> Report:
    """The report less the fields that have an error, so that one slip is told once."""
    faulty = {finding.field for finding in errors if finding.blocks and finding.field in report.values}
    return report.changed(dict.fromkeys(filter(None, faulty))) if faulty else report


def doubts_of(report: Report, setting: Setting) -> list[Finding]:
    values = report.values
    plan = _plan(report.message, tuple(values), setting.upis)
    product = plan.product, plan.product(values)
    is_quiet = product in _QUIET
    checks = plan.on_figures if is_quiet else plan.all_checks
    found = [(check, why) for check in checks for why in check.judge(values, setting)]
    if not is_quiet and not any(check.reads for check, _ in found):
        if len(_QUIET) >= _QUIET_KEPT:
            _QUIET.clear()
        _QUIET.add(product)
    return [_finding(report, check.code, why) for check, why in found] if found else []


def _finding(report: Report, code: str, why: Why) -> Finding:
    figures = (render_cell(report.values[key]) for key in (why.field, *why.also.split()) if key in report.values)
    return warning(report, code, why.field, why.text, "; ".join(figures))


def warning(report: Report, code: str, key: str, text: str, value: str) -> Finding:
    name = report.message.fields[key].name if key in report.message.fields else None
    return Finding(code, text, "warning", report.file, report.row, report.uti, key, name, value[:500])
