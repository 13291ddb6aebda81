"""Turn what a report breaks into findings: the regulator's code, what is wrong and what to change."""

from collections.abc import Iterator
from dataclasses import replace

from submit.catalogue import Field
from submit.catalogue.presence import Cell, actions_carrying, presence
from submit.model.finding import Finding, Severity
from submit.model.report import Report
from submit.rules.context import Context
from submit.rules.demands import BLANK, FORMAT, RANGE, REQUIRED, Demand, shown
from submit.rules.formats import format_faults
from submit.rules.registry import Clause, spell_out
from submit.rules.repeats import repeat
from submit.rules.rulebook import clauses_by_field
from submit.support.wording import listing


def _severity(sure: object) -> Severity:
    return "error" if sure else "warning"


def _name(report: Report, key: str, position: int | None) -> str:
    """A field's label, and which of its repeats is meant if there are several."""
    fields = report.message.fields
    group = fields[key].group
    several = position is not None and any(
        type(value) is tuple and len(value) > 1 and fields[other].group == group
        for other, value in report.values.items()
    )
    return f"{fields[key].label} (repeat {position + 1})" if several and position is not None else fields[key].label


def _speaking_for(view: Report, key: str, context: Context, *demands: Demand) -> Clause:
    """The clause that lends its code to a finding of the catalogue: the first to apply that makes such a demand."""
    clauses = clauses_by_field(view.message)[".".join(key.split(".")[:2])]
    in_action = [clause for clause in clauses if view.action in clause.actions]
    for demand in demands:
        for clause in in_action:
            if clause.demand is demand and clause.applies(view, context):
                return clause
    return next((clause for clause in in_action + clauses if clause.demand is FORMAT), clauses[0])


def format_findings(report: Report, field: Field, context: Context) -> Iterator[tuple[Finding, bool]]:
    """Each finding, and whether it makes the value useless to other rules."""
    executed = report.get(next(iter(report.message.traits.dates), None))
    for fault in format_faults(report, field, executed.date() if executed else None):
        view = report if fault.position is None else repeat(report, field.group, fault.position)
        clause = _speaking_for(view, field.key, context, *((RANGE, FORMAT) if fault.part == "range" else (FORMAT,)))
        message = f"{_name(report, field.key, fault.position)}: {fault.text}"
        # What is in doubt about an amount's format does not extend to its currency.
        severity = _severity(fault.part != "doubt" and not (clause.doubt and clause.field == field.key))
        yield report.finding(clause.code, field.key, message, severity), fault.part != "doubt"


def _kind_of_report(report: Report, key: str, cell: Cell) -> str:
    """`a NEWT report`, with the level or the type of SFT only where these make the difference."""
    message, action = report.message, report.action
    if action not in message.actions or presence(message, None).get(key, Cell("C")).mark == cell.mark:
        return "every report"
    words = f"{'an' if action[0] == 'E' else 'a'} {action} report"
    if presence(message, action).get(key, Cell("C")).mark == cell.mark:
        return words
    sft_type = report.get(message.traits.sft_type)
    if sft_type and presence(message, action, None, sft_type).get(key, Cell("C")).mark == cell.mark:
        return f"{words} of type {sft_type}"
    return f"{words} at level {report.get(message.roles.level)}"


def missing_finding(report: Report, key: str, cell: Cell, context: Context) -> Finding:
    clause = _speaking_for(report, key, context, REQUIRED, FORMAT)
    sure = cell.sure or (clause.demand is REQUIRED and not clause.doubt)
    field = report.message.fields[key]
    short_list = 0 < len(field.codes) <= 9 and len(field.formats) == 1
    advice = f"Write {listing(field.codes)}." if short_list else "Fill it in."
    message = f"{field.label} is blank, but must be given in {_kind_of_report(report, key, cell)}. {advice}"
    return report.finding(clause.code, key, message, _severity(sure))


def forbidden_finding(report: Report, key: str, cell: Cell, context: Context) -> Finding:
    clause = _speaking_for(report, key, context, BLANK, FORMAT)
    carrying = actions_carrying(report.message, key)
    advice = "Clear it." if report.action in carrying else f"Clear it: only {listing(carrying, 'and')} can carry it."
    found = f"{report.message.fields[key].label} is {shown(report.values[key])}"
    message = f"{found}, but must be blank in {_kind_of_report(report, key, cell)}. {advice}"
    return report.finding(clause.code, key, message, _severity(cell.sure))


def _sentences(report: Report, view: Report, clause: Clause, position: int | None, context: Context) -> Iterator[str]:
    name = _name(report, clause.field, position)
    prefix = f"In repeat {position + 1}: " if position is not None and name.endswith(f"(repeat {position + 1})") else ""
    if clause.function:
        yield from (prefix + spell_out(view.message, words) for words in clause.function(view, context))
        return
    demand, value = clause.demand, view.values.get(clause.field)
    must = spell_out(view.message, demand.must + (f" when {clause.when.words}" if clause.when else ""))
    advice = demand.advice if isinstance(demand.advice, str) else demand.advice(value, view, context)
    if demand is BLANK and clause.when:
        advice = f"Clear it, or correct {listing(dict.fromkeys(clause.when.reads))}."
    yield f"{prefix}{must}. {advice}" if demand.whole else f"{name} is {shown(value)}, but {must}. {advice}"


def clause_findings(
    report: Report, view: Report, clause: Clause, position: int | None, context: Context
) -> Iterator[Finding]:
    """`view` is the report as the clause saw it."""
    # A verdict that stands without the list does not rest on a stale copy of it.
    stale = clause.needs & context.stale and not clause.broken(view, Context(context.now))
    for message in _sentences(report, view, clause, position, context):
        finding = report.finding(clause.code, clause.field, message, _severity(not clause.doubt))
        if stale:
            message += " This rests on reference data that is out of date, so it only warns."
            finding = replace(finding, message=message, severity="warning")
        yield finding
