"""Events that were reported for a clearing day, and that its export no longer gives. They stand until put right."""

from collections.abc import Collection, Iterator
from datetime import UTC, datetime, time

import sqlalchemy as sa

from submit.catalogue.identifiers import LEI
from submit.clearing.days import ClearedDay
from submit.clearing.register import Register
from submit.clearing.restating import STANDS
from submit.clearing.rows import REPORTED
from submit.ledger.bulk import among, rows_in, storable
from submit.ledger.entries import load_reports
from submit.ledger.history import LIFECYCLE_ACTIONS, StoredReport, View, reports_of
from submit.ledger.schema import reports, sources, trades
from submit.model.finding import Finding
from submit.model.lifecycle import ENDING, OPENING
from submit.model.report import Report
from submit.support.wording import command

_EVENTS = sorted(set(LIFECYCLE_ACTIONS) - {"CORR"})


def vanished(db: sa.Connection, register: Register, day: ClearedDay, table: str) -> Iterator[Finding]:
    """`table` is the name that the day's trades are written under."""
    c, message = reports.c, register.profile.trade_message
    given = {one.uti for one in day.trades if one.action in _EVENTS}
    of_the_day = c.message == message.name, c.event_date == day.day, STANDS
    query = sa.select(c.id, c.trade_id, trades.c.uti).join(trades, trades.c.id == c.trade_id)
    query = query.where(*of_the_day, c.action.in_(_EVENTS), among(db, c.source_id, _its_tables(db, day, table)))
    lacking = {id_: trade_id for id_, trade_id, uti in db.execute(query) if uti not in given}
    later = reports_of(db, set(lacking.values()), View(), ("CORR", "EROR", "REVI"))
    for id_, report in sorted(load_reports(db, lacking).items()):
        if _is_ours(report, register) and not _is_put_right(id_, report, later.get(lacking[id_], ())):
            yield Finding(REPORTED, _what_to_do(id_, report), file=report.file, row=report.row, uti=report.uti)


def _its_tables(db: sa.Connection, day: ClearedDay, table: str) -> list[int]:
    """The sources of that name and, since a table may be renamed or repaired, those with a report of this day's."""
    since = sources.c.taken_at >= datetime.combine(day.day, time.min, UTC)
    named = db.scalars(sa.select(sources.c.id).where(since, sources.c.name == storable(table)))
    c = reports.c
    query = sa.select(c.source_id).distinct().join(trades, trades.c.id == c.trade_id)
    query = query.where(c.action.in_([*_EVENTS, "VALU", "COLU"]), c.event_date == day.day)
    utis = {storable(one.uti) for one in day.trades if one.uti}
    return sorted({*named, *(source_id for (source_id,) in rows_in(db, query, trades.c.uti, utis))})


def _is_ours(report: Report, register: Register) -> bool:
    """A repair table, or one of another run, may have other trades too."""
    report, roles = register.register_facts.lei_changes.renamed(report), report.message.roles
    house, other = register.house["lei"], report.get(roles.other_party) or ""
    parties = {house, *(account[role] for account in register.accounts.values() for role in ("member", "client"))}
    is_cleared_here = report.get(report.message.traits.ccp) == house or report.action in (*ENDING, "EROR")
    is_known = other in parties or not LEI.is_valid(other)
    return is_cleared_here and is_known and report.get(roles.submitter) in (register.firm, None)


def _is_put_right(report_id: int, report: Report, others: Collection[StoredReport]) -> bool:
    since = [one for one in others if one.id > report_id]
    if report.action == "MODI":
        return any(one.action == "EROR" or one.event_date == report.event_date for one in since)
    return any(one.action != "CORR" for one in since)


def _what_to_do(report_id: int, report: Report) -> str:
    if report.action in OPENING:
        remedy = f"cancel it with `{command('correct', report.uti, '--error', '--out', 'fix.csv')}`"
    elif report.action == "MODI":
        days = "--from", report.event_date, "--until", report.event_date
        remedy = f"give its terms with `{command('correct', report.uti, *days, '--set')} FIELD=VALUE`"
    elif "REVI" in report.message.actions and report.action != "REVI":
        remedy = f"undo it with `{command('correct', report.uti, '--revive', '--out', 'fix.csv')}`"
    else:
        remedy = f"cancel the trade with `{command('correct', report.uti, '--error')}`, and report what is right anew"
    return (
        f"Report {report_id}, the {report.action} of {report.uti}, stands for {report.event_date}, and that day's "
        f"export no longer gives it. If the export is right, {remedy}."
    )
