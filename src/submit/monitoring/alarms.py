"""Everything that needs a person now, whichever day it comes from. The cost does not grow with the ledger."""

import os
from collections import Counter, defaultdict
from collections.abc import Iterator
from datetime import date, datetime, timedelta
from pathlib import PurePosixPath
from typing import Any, get_args

import sqlalchemy as sa
from more_itertools import map_reduce

from submit.config import Destination, Settings
from submit.config.schedule import next_run
from submit.delivery.unsettled import unsettled
from submit.ledger.failures import WHOLE_INBOX, open_failures
from submit.ledger.listing import Selection, report_lines
from submit.ledger.replies import Reply, about_us, open_replies
from submit.ledger.rounds import last_delivery_round
from submit.ledger.schema.replies import ReplyState
from submit.ledger.states import State
from submit.ledger.text import storable
from submit.ledger.tries import unfinished_tries
from submit.model.deal_findings import MEND_THE_DEAL
from submit.model.period import ALWAYS, Period
from submit.monitoring import backlog
from submit.monitoring.alarm import Alarm, Kind, amount, minute
from submit.monitoring.approvals import pressing_approvals
from submit.monitoring.backlog import Pile
from submit.monitoring.differences import differing_states
from submit.monitoring.expectations import ignored_reports, missing_feeds, missing_updates
from submit.monitoring.feeds import questions, troubled_snapshots
from submit.monitoring.host import broken_register, forgotten_inbox, full_disks
from submit.monitoring.notices import failing_notices
from submit.monitoring.overview import Overview, overview
from submit.monitoring.probing import ENOUGH
from submit.monitoring.regimes import in_one_regime_only
from submit.parties.deadlines import Days
from submit.support.wording import command, count, listing

KINDS: tuple[Kind, ...] = get_args(Kind)
_GRACE = timedelta(minutes=15)  # for a scheduled run to finish
_REPLY_MINUTES = Destination.model_fields["reply_minutes"].default
_FEW_HELD = 20
_LONGEST_RUN = timedelta(hours=1)
_SEND = command("daemon", "--once")
_REPAIR = command("rejected", "--out", "fix.xlsx")
_REPAIR_ADVICE = "Edit that and run `submit --file fix.xlsx`, or close a report with `submit withdraw`."
_REPLY_TROUBLES: dict[str, str] = {
    ReplyState.UNREADABLE: "cannot be read",
    ReplyState.UNVERIFIED: "could not be verified, and is not applied",
    ReplyState.UNMATCHED: "says something that could not be matched to our reports",
}


def alarms(db: sa.Connection, settings: Settings, now: datetime) -> list[Alarm]:
    """Most pressing first."""
    whole = overview(db)
    stuck = list(_stuck_queues(db, settings, now, whole))
    found = [
        *full_disks(settings),
        *broken_register(settings),
        *_wrong_sums(whole),
        *_unsettled_files(db),
        *_deadlines(db, settings, now, {alarm.destination for alarm in stuck}),
        *pressing_approvals(db, settings, now),
        *questions(db, now),
        *troubled_snapshots(db, settings, now),
        *stuck,
        *_daemons_troubles(db, settings),
        *forgotten_inbox(settings, now),
        *_interrupted_runs(db, now),
        *_failed_reports(db),
        *_unanswered_files(db, settings, now),
        *_troubled_replies(db),
        *ignored_reports(db, now.date()),
        *differing_states(db, settings, now),
        *in_one_regime_only(db, settings, now.date()),
        *missing_updates(db, settings, now.date()),
        *missing_feeds(db, settings, now),
        *failing_notices(db, settings),
    ]
    return sorted(found, key=lambda alarm: KINDS.index(alarm.kind))


def _wrong_sums(whole: Overview) -> Iterator[Alarm]:
    if wrong := sum(abs(line.counts.unaccounted) for line in whole.lines):
        cause = f"The ledger's counts are out by {count(wrong, 'row')}, so something else has altered it."
        advice = "That shows a day's reports. Restore the ledger from a backup."
        yield Alarm("ledger", "ledger", cause, command("status", "--list", "--day", "today"), advice, wrong)


def _unsettled_files(db: sa.Connection) -> Iterator[Alarm]:
    waiting = unsettled(db)
    for destination, names in map_reduce(waiting.unknown, lambda one: one[0], lambda one: one[1]).items():
        name, more = names[0], len(names) - 1
        cause = (
            f"{destination} has answered {name}, which the ledger does not know, as after a restore from a backup. "
            "Nothing goes there until it is settled."
        )
        cause += f" The same goes for {count(more, 'other file')}, which `submit settle` lists." if more else ""
        advice = "First get the file from the repository and `submit import` it, or its reports may be sent twice."
        settle = command("settle", name, "--arrived")
        yield Alarm(f"unknown_file:{destination}", "unknown_file", cause, settle, advice, len(names), destination)
    for file in waiting.in_doubt:
        cause = (
            f"{file.name}, with {count(file.reports, 'report')}, may not have reached {file.destination}. {file.note}"
        )
        advice = "Try `submit feedback` first, then ask the repository. If it lacks the file, use --lost instead."
        identity, settle = f"in_doubt:{file.destination}:{file.name}", command("settle", file.name, "--arrived")
        yield Alarm(identity, "in_doubt", cause, settle, advice, file.reports, file.destination)


def _next_run(destination: Destination, after: datetime) -> datetime:
    return next_run(destination.schedule, destination.timezone, after)


def _stuck_queues(db: sa.Connection, settings: Settings, now: datetime, whole: Overview) -> Iterator[Alarm]:
    queued: Counter[str] = Counter()
    for line in whole.lines:
        queued[line.destination] += line.counts.reports[State.QUEUED]
    for name, joined in backlog.queued_since(db).items():
        cause = f"{count(queued[name], 'report')} queued for {name} since {minute(joined)}"
        if (destination := settings.destinations.get(name)) is None:
            cause += ", which the configuration no longer has."
            advice = f"First put [destinations.{name}] back."
        elif (run := _next_run(destination, joined)) + _GRACE < now:
            cause += f" did not leave with the run of {minute(run)}."
            advice = "If that fails, `submit doctor` tests the connection."
        else:
            continue
        yield Alarm(f"stuck:{name}", "stuck", cause, _SEND, advice, queued[name], name)


def _next_round(db: sa.Connection, destination: Destination, now: datetime) -> datetime | None:
    """A schedule sends nothing unless a daemon is keeping to it."""
    last = last_delivery_round(db, destination.name)
    kept = last is not None and now <= _next_run(destination, last) + _GRACE
    return _next_run(destination, now) if kept else None


def _deadlines(db: sa.Connection, settings: Settings, now: datetime, stuck: set[str | None]) -> Iterator[Alarm]:
    """On the last day, a report that will leave in time by itself raises no alarm."""
    days = Days(settings)
    rounds = {name: _next_round(db, one, now) for name, one in settings.destinations.items() if name not in stuck}
    groups: dict[tuple[bool, str], list[Pile]] = defaultdict(list)
    for party, whose in _by_midnight(db, days):
        today = days.at(now, party)
        on_schedule = {name for name, at in rounds.items() if at and days.at(at, party) == today}
        for pile in backlog.due_by(db, today, *whose):
            leaves_by_itself = (pile.waiting or pile.state == State.QUEUED) and pile.destination in on_schedule
            if pile.day != today or not leaves_by_itself:
                groups[pile.day != today, pile.destination].append(pile)
    for (late, destination), piles in groups.items():
        yield _deadline_alarm(db, piles, late, destination, days.at(now))


def _by_midnight(db: sa.Connection, days: Days) -> Iterator[tuple[str | None, list[Any]]]:
    """For each time zone, one of its parties and the conditions that pick its reports. The firm's comes first."""
    abroad = days.abroad()
    yield None, [~backlog.of_parties(db, parties) for parties in abroad]
    yield from ((parties[0], [backlog.of_parties(db, parties)]) for parties in abroad)


def _deadline_alarm(db: sa.Connection, piles: list[Pile], late: bool, destination: str, today: date) -> Alarm:
    states: Counter[str] = Counter()
    for pile in piles:
        states["waiting" if pile.waiting else pile.state] += pile.reports
    reports = amount(states.total(), "report", any(pile.more for pile in piles)) + (
        destination and f" for {destination}"
    )
    which = listing((f"{number:,} {state.replace('_', ' ')}" for state, number in states.items()), "and")
    first, last = (pick(pile.day or today for pile in piles) for pick in (min, max))
    if late:
        cause = f"{reports} missed the deadline{' of' if first == last else ', the earliest that of'} {first}: {which}."
    else:
        cause = f"{reports} must arrive by the end of today, the deadline: {which}."
    if states[State.HELD] or states[State.REJECTED]:
        fix = _REPAIR if states[State.REJECTED] else _way_to_mend(db, destination)[0]
    else:
        fix = command("settle") if states[State.IN_DOUBT] else _SEND
    advice = "`submit report --incident` extracts late reports for the authority." if late else ""
    kind: Kind = "late" if late else "due"
    # Lateness is new trouble each day that it lasts.
    return Alarm(f"{kind}:{destination}:{today}", kind, cause, fix, advice, states.total(), destination or None)


def _way_to_mend(db: sa.Connection, destination: str, day: date | None = None) -> tuple[str, str]:
    """The command and the advice for held reports, by the first few of them."""
    held = Selection((State.HELD,), Period(day, day) if day else ALWAYS, destination=destination)
    faulty = [line.of_a_faulty_deal for line in report_lines(db, held, _FEW_HELD) if not line.waiting]
    if not any(faulty):
        return _REPAIR, _REPAIR_ADVICE
    if all(faulty):
        return command("rejected"), f"That names each row. {MEND_THE_DEAL}"
    return _REPAIR, f"{_REPAIR_ADVICE} That table leaves out deals from which no report could be made. {MEND_THE_DEAL}"


def _failed_reports(db: sa.Connection) -> Iterator[Alarm]:
    kinds: dict[Kind, str] = {"rejected": "rejected by {}", "held": "held for errors"}
    for kind, fate in kinds.items():
        for pile in backlog.faulty(db, State(kind)):
            came = f"taken in on {pile.day}" if pile.day else "imported"
            reports, verb = amount(pile.reports, "report", pile.more), "is" if pile.reports == 1 else "are"
            cause = f"{reports} {came} {verb} {fate.format(pile.destination or 'the repository')}."
            identity = f"{kind}:{pile.destination}:{pile.day or 'imported'}"
            way = _way_to_mend(db, pile.destination, pile.day) if kind == "held" else (_REPAIR, _REPAIR_ADVICE)
            yield Alarm(identity, kind, cause, *way, pile.reports, pile.destination or None)


def _unanswered_files(db: sa.Connection, settings: Settings, now: datetime) -> Iterator[Alarm]:
    for file in backlog.unanswered(db):
        destination = settings.destinations.get(file.destination)
        minutes = destination.reply_minutes if destination else _REPLY_MINUTES
        if now < file.delivered_at + timedelta(minutes=minutes):
            continue
        cause = f"{file.name} went to {file.destination} at {minute(file.delivered_at)}"
        advice = "If none comes, ask the repository. A reply by e-mail goes in with `submit feedback FILE`."
        if file.replied:
            left = amount(file.reports, "report", file.reports == ENOUGH).lower()
            cause += f". Its reply leaves {left} with no verdict after {minutes} minutes."
        else:
            cause += f" with {count(file.reports, 'report')}, and has no reply after {minutes} minutes."
            advice += " If the file never arrived, `submit settle FILE --lost` sends its reports again."
        identity = f"no_reply:{file.destination}:{file.name}"
        yield Alarm(identity, "no_reply", cause, command("feedback"), advice, file.reports, file.destination)


def _troubled_replies(db: sa.Connection) -> Iterator[Alarm]:
    """One that names an unknown file is left to that file's alarm."""
    troubled = [reply for reply in open_replies(db) if reply.state in _REPLY_TROUBLES]
    ours = about_us(db, [reply.id for reply in troubled])

    def identity(reply: Reply) -> str:
        """A first collection may bring years of another system's replies."""
        together = f"{reply.destination or ''}:{reply.state}:{reply.received_at.date()}"
        return f"reply:{reply.id if reply.id in ours else together}"

    for shared, (first, *more) in map_reduce(troubled, identity).items():
        cause = f"Reply {first.id}, {first.name}, {_REPLY_TROUBLES[first.state]}. {first.note or ''}".rstrip()
        advice = "Then add --retry to read it again, or --close once it is dealt with."
        if more:
            cause += f" The same goes for {count(len(more), 'other reply', 'other replies')} of that day."
        if more and first.state == ReplyState.UNMATCHED:
            advice += " If they are all another system's, run `submit replies --close --others`."
        yield Alarm(shared, "reply", cause, command("replies", first.id), advice, 1 + len(more), first.destination)


def _interrupted_runs(db: sa.Connection, now: datetime) -> Iterator[Alarm]:
    """A run that was killed has told nobody. The file is dealt with once it is recorded, or moved away."""
    for one in (one for one in unfinished_tries(db) if os.path.lexists(one.path)):
        path = str(storable(one.path))
        if one.is_lost:
            cause = f"The run that was given {storable(one.name)} did not finish, and that file has been written over."
            advice = f"If the new one lacks any of its rows, export and send those. Then delete {path}."
            yield Alarm(f"inbox:{path}", "inbox", cause, command("status", "--list"), advice)
        elif now.timestamp() - one.given > _LONGEST_RUN.total_seconds():
            cause = f"The run that was given {path} did not finish, and none of that file is recorded."
            yield Alarm(
                f"inbox:{path}", "inbox", cause, command("--file", path), "If it is not to be sent, move it away."
            )


def _daemons_troubles(db: sa.Connection, settings: Settings) -> Iterator[Alarm]:
    for kind, subject, since, note in open_failures(db):
        identity, fix, advice = f"{kind}:{subject}", command("doctor"), ""
        if kind == "reconciling":
            cause = f"An end-of-day report could not be reconciled, since {minute(since)}. {note}"
            advice = "That tries again. Until it can be read, what it says of our trades cannot show."
            yield Alarm("difference:unread", "difference", cause, command("reconcile"), advice)
        elif kind != "inbox":
            if subject not in settings.destinations:  # no round will ever clear it
                continue
            job = f"Delivery to {subject}" if kind == "delivery" else f"Collecting replies from {subject}"
            yield Alarm(identity, kind, f"{job} has failed since {minute(since)}. {note}", fix, advice, 1, subject)
        elif subject == WHOLE_INBOX:
            yield Alarm(identity, kind, f"The inbox has been out of use since {minute(since)}. {note}", fix)
        else:
            has_failed = PurePosixPath(subject).parent.name != ""  # any other still lies in the inbox
            advice = "Put a mended file in the inbox, and move this one away." if has_failed else ""
            cause = f"{subject} in the inbox could not be taken in at {minute(since)}. {note}"
            yield Alarm(identity, kind, cause, command("check", settings.inbox.dir / subject), advice)
