"""Check a report against every rule that needs no history.

The catalogue speaks first: a field that is missing, out of place or malformed gets one finding. The
other rules then judge the report as if that had been put right, so that one slip does not cascade.
Where the regulator states one demand under the codes of several fields, each code is raised, in the
same words, as a repository would raise them.
"""

from collections.abc import Mapping
from typing import Any, NamedTuple

from submit.catalogue import Message
from submit.model.finding import Finding
from submit.model.reference import LIST_TITLES
from submit.model.report import Report
from submit.rules import wording
from submit.rules.conditions import UNKNOWN, Unknown
from submit.rules.context import LISTS, Context
from submit.rules.demands import BLANK, REQUIRED
from submit.rules.plans import Plan, Planner, left_to_records, planner_for
from submit.rules.registry import Clause
from submit.rules.repeats import repeats
from submit.rules.rulebook import all_rules
from submit.support.wording import count, listing

__all__ = ["Context", "check_known", "check_report", "check_stamp", "skipped_rules"]


class _Breach(NamedTuple):
    clause: Clause
    view: Report
    position: int | None


def check_report(report: Report, context: Context) -> list[Finding]:
    """Every finding, but none for a cell in `report.unread`, which has its own."""
    planner = planner_for(report.message, context)
    plan = planner.plan(report.values, "report")
    malformed = plan.formats.failing(report, context)
    findings: list[Finding] = []
    view = report
    if malformed or plan.missing or plan.forbidden or report.unread:
        view = _with_unread(report)
        for field in malformed:
            for finding, useless in wording.format_findings(report, field, context):
                findings.append(finding)
                if useless:
                    view.values[field.key] = Unknown(report.values[field.key])
        findings += _put_presence_right(report, view, plan, context)
        plan = planner.plan(view.values, "report")
    return findings + _judge(report, view, planner, plan, context)


def _with_unread(report: Report) -> Report:
    view = Report(report.message, report.values.copy())
    for key, text in report.unread.items():
        view.values[key] = Unknown(text)
    return view


def _put_presence_right(report: Report, view: Report, plan: Plan, context: Context) -> list[Finding]:
    findings = []
    for key in plan.missing:
        if key not in report.unread:
            findings.append(wording.missing_finding(report, key, plan.cells[key], context))
            view.values[key] = UNKNOWN
    for key in plan.forbidden:
        findings.append(wording.forbidden_finding(report, key, plan.cells[key], context))
    for key in (*plan.forbidden, *report.unread):
        if key in plan.cells and plan.cells[key].forbidden:
            view.values.pop(key, None)
    return findings


def _judge(report: Report, view: Report, planner: Planner, plan: Plan, context: Context) -> list[Finding]:
    """Run the plan's clauses on `view`, which is the report as rules should see it."""
    breaches = [_Breach(clause, view, None) for clause in plan.clauses.failing(view, context)]
    for group, keys in plan.groups.items():
        for position, one in repeats(view, group, keys):
            for clause in planner.plan(one.values, plan.scope, group).clauses.failing(one, context):
                breaches.append(_Breach(clause, one, position))
    if not breaches:
        return []
    found = (wording.clause_findings(report, one, clause, at, context) for clause, one, at in _first_causes(breaches))
    return list(dict.fromkeys(finding for findings in found for finding in findings))


def _first_causes(breaches: list[_Breach]) -> list[_Breach]:
    """Do not ask for a field to be cleared when it only follows one that is missing."""
    missing = {
        (key, position)
        for clause, view, position in breaches
        for key in ((clause.field,) if clause.demand is REQUIRED else clause.demand.asks_for)
        if key not in view.values and not clause.doubt
    }

    def follows(clause: Clause, position: int | None) -> bool:
        causes = clause.when.reads if clause.demand is BLANK and clause.when else ()
        return any((key, position) in missing or (key, None) in missing for key in causes)

    return [breach for breach in breaches if not follows(breach.clause, breach.position)]


def check_stamp(report: Report, context: Context) -> list[Finding]:
    """Only the rules that read the reporting timestamp or the clock, for a checked report that is stamped again."""
    planner = planner_for(report.message, context)
    return _judge(report, report, planner, planner.plan(report.values, "stamp"), context)


def check_known(report: Report, stored: Mapping[str, Any], context: Context) -> list[Finding]:
    """The rules that `check_report` leaves out because they read a field that this action cannot carry.

    `stored` has the trade's latest values of the `from_records` fields: None for a blank one, and no entry
    for one that is not known.
    """
    planner = planner_for(report.message, context)
    view = _with_unread(report)
    for key in left_to_records(report.message, planner.kind(report.values)):
        view.values[key] = stored.get(key, UNKNOWN)
        if view.values[key] is None:
            del view.values[key]
    return _judge(report, view, planner, planner.plan(view.values, "known"), context)


def skipped_rules(message: Message, context: Context) -> list[str]:
    """A sentence for each list that is missing or stale, saying which rules that affects."""
    sentences = []
    for name in LISTS:
        rules = [entry for entry in all_rules().values() if entry.message is message and name in entry.needs]
        fields = listing(dict.fromkeys(entry.field for entry in rules), "and")
        which = f"{count(len(rules), 'rule')} of the {message.title} (on {fields})"
        if rules and name not in context.editions:
            but = " except for XXXX and XOFF" if name == "mic" else ""
            sentences.append(f"Without {LIST_TITLES[name]}, {which} did not run{but}. `submit reference load` adds it.")
        elif rules and name in context.stale:
            published = context.editions[name].published
            sentences.append(
                f"The copy of {LIST_TITLES[name]} dates from {published}, so {which} can only warn. "
                "`submit reference load` takes a newer one."
            )
    return sentences
