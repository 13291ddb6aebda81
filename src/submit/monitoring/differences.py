"""What the repository's latest state report lacks, or has otherwise than it was sent, and whether all of it came."""

from collections.abc import Iterator
from datetime import datetime, timedelta

import sqlalchemy as sa

from submit.config import Settings
from submit.ledger.schema.reconciliation import differences
from submit.ledger.schema.replies import replies
from submit.monitoring.alarm import Alarm, amount
from submit.monitoring.probing import ENOUGH
from submit.reconciliation.discrepancies import Comparison, find_comparisons
from submit.support.wording import command

# Not `unknown_here`: a state report also lists what others report for the firm, day after day.
_OF_OUR_REPORTS = ("missing_there", "different")


def differing_states(db: sa.Connection, settings: Settings, now: datetime) -> Iterator[Alarm]:
    c = differences.c
    for one in find_comparisons(db):
        if one.destination not in settings.destinations:
            continue  # no later report will come to clear it
        patience = timedelta(minutes=settings.destinations[one.destination].reply_minutes)
        if not one.complete and not _had_a_part_since(db, one, now - patience):
            cause = (
                f"The state report of {one.day} from {one.destination} ({one.kind}) is not whole, "
                "so a trade that is missing there cannot show."
            )
            advice = "That says what it lacks. Ask the repository for the rest, and give it to `submit feedback`."
            identity = f"difference:{one.destination}:{one.kind}:incomplete"
            yield Alarm(identity, "difference", cause, command("reconcile"), advice, 1, one.destination)
        some = sa.select(c.id).where(c.comparison_id == one.id, c.problem.in_(_OF_OUR_REPORTS)).limit(ENOUGH)
        if found := db.scalar(sa.select(sa.func.count()).select_from(some.subquery())):
            cause = (
                f"{amount(found, 'difference', found == ENOUGH)} between what {one.destination} accepted "
                f"and its state report of {one.day} ({one.kind})."
            )
            advice = "That lists them. The alarm ends with a state report that agrees."
            identity = f"difference:{one.destination}:{one.kind}"
            yield Alarm(identity, "difference", cause, command("reconcile"), advice, found, one.destination)


def _had_a_part_since(db: sa.Connection, report: Comparison, moment: datetime) -> bool:
    """Pages come one by one. This goes by their arrival, since a report may be compared any number of times."""
    recent = sa.exists().where(replies.c.name.in_(report.files), replies.c.received_at > moment)
    return bool(db.scalar(sa.select(recent)))
