"""A party that reports in two regimes owes each trade in both, and a row of fields gives the report of only one."""

from collections.abc import Iterator
from datetime import date, timedelta
from itertools import islice, permutations
from typing import Any

import sqlalchemy as sa

from submit.catalogue import MESSAGES, Message
from submit.config import Settings
from submit.ledger.history import in_state
from submit.ledger.schema import reports, trades
from submit.ledger.states import STANDING
from submit.model.parties import Duty, Register
from submit.monitoring.alarm import Alarm, amount
from submit.parties.jurisdiction import stated_for
from submit.parties.register import register_of
from submit.support.errors import ConfigError
from submit.support.wording import command

_ENOUGH = 1000
_AFTER_ITS_END = timedelta(days=30)
"""For so long a trade is still looked at, since a short one may have ended before anybody looks."""
_PAIRS = [pair for one in MESSAGES if one.kind == "trade" and not one.extends for pair in permutations(one.variants, 2)]


def in_one_regime_only(db: sa.Connection, settings: Settings, today: date) -> Iterator[Alarm]:
    try:
        register = register_of(settings)
    except ConfigError:  # which has an alarm of its own
        return
    if register is None:
        return
    for has, lacks in _PAIRS:
        parties = {row.id for row in register.rows if {has.jurisdiction, lacks.jurisdiction} <= {*row.reports_in}}
        if not parties:
            continue
        with db.execute(_behind(has, lacks, parties, today - _AFTER_ITS_END)) as behind:
            owed = (one for one in behind if _is_owed(register, settings.firm.lei, one, lacks, today))
            found = list(islice(owed, _ENOUGH))
        if found:
            yield _alarm(found, has, lacks)


def _behind(has: Message, lacks: Message, parties: set[str], since: date) -> Any:
    """The trades that the other regime lacks, or whose terms it has had no report of since their latest MODI."""
    c, twin, modified, stated = trades.c, trades.alias(), reports.alias(), reports.alias()
    latest = sa.select(sa.func.max(modified.c.event_date)).where(
        modified.c.trade_id == c.id, modified.c.action == "MODI", in_state(STANDING, modified)
    )
    follows = sa.exists().where(
        stated.c.trade_id == twin.c.id,
        stated.c.action.in_(("NEWT", "MODI", "CORR", "REVI")),
        stated.c.event_date >= sa.func.coalesce(latest.correlate(trades).scalar_subquery(), stated.c.event_date),
        in_state(STANDING, stated),
    )
    in_step = sa.exists().where(
        twin.c.uti == c.uti,
        twin.c.party + "" == c.party,
        twin.c.message + "" == lacks.name,
        twin.c.open_until.is_not(None),
        follows.correlate(twin, trades),
    )
    query = sa.select(c.uti, c.party, c.other_party, c.open_until, c.listed)
    return query.where(c.open_until >= since, c.message == has.name, (c.party + "").in_(sorted(parties)), ~in_step)


def _is_owed(register: Register, firm: str, trade: Any, message: Message, today: date) -> bool:
    """By us: not if the party's mandate leaves that regime out, or another bank answers for it there."""
    day, party, other = min(trade.open_until, today), trade.party, trade.other_party or ""
    if message.jurisdiction not in stated_for(register, party, day):
        return False
    duty, row = Duty(message.regime, day, register.leg(party, other, day), other), register.party(party, day)
    if not trade.listed and row and row.responsible_against(register.party(other, day), message.regime) == other:
        return not register.lacks_mandate(firm, other, duty)
    return not register.lacks_mandate(firm, party, duty)


def _alarm(found: list[Any], has: Message, lacks: Message) -> Alarm:
    some, first = amount(len(found), f"{has.regime} trade", len(found) == _ENOUGH), found[0]
    cause = (
        f"{some}, such as {first.uti}, {'is' if len(found) == 1 else 'are'} not reported under {lacks.regime}, or "
        f"not as last modified. The register says that {first.party} reports in both."
    )
    advice = (
        "A row of fields gives one regime's report. Send the other's with "
        f"`submit --file FILE --message {lacks.name}`, or `submit import` what another system has sent."
    )
    return Alarm(f"one_regime:{lacks.name}", "one_regime", cause, command("show", first.uti), advice, len(found))
