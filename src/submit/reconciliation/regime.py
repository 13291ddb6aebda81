"""An end-of-day report does not say its regime, so a wrong --from or --to is told by the trades that it lists."""

from collections.abc import Iterable
from datetime import date
from itertools import islice

import sqlalchemy as sa

from submit.catalogue import Message, load_message
from submit.config import Settings
from submit.model.keys import TradeKey
from submit.parties.jurisdiction import stated_for
from submit.parties.register import RegisterFile
from submit.reconciliation.comparisons import trade_ids
from submit.support.wording import listing

_ENOUGH = 1000


def other_regimes(settings: Settings, message: Message) -> list[Message]:
    """The same message in the other regimes that have a destination."""
    regimes = {load_message(name).regime for one in settings.destinations.values() for name in one.messages}
    return [one for one in message.variants if one is not message and one.regime in regimes]


def why_foreign(
    db: sa.Connection, settings: Settings, message: Message, listed: Iterable[TradeKey], day: date
) -> str | None:
    """None unless more of its first trades belong to another regime alone than to this one alone."""
    others = other_regimes(settings, message)
    if not (others or message.extends):
        return None
    keys, file = list(islice(listed, _ENOUGH)), RegisterFile.of(settings)
    register = file.read() if file else None

    def known_as(variant: Message) -> list[TradeKey]:
        by_digest = {key._replace(message=variant.name).digest: key for key in keys}
        return [by_digest[digest] for digest in trade_ids(db, by_digest)]

    here, elsewhere = set(known_as(message)), {key: one for one in others for key in known_as(one)}
    reasons = []
    for key in (key for key in keys if key not in here):
        stated = stated_for(register, key.party, day)
        if stated and message.jurisdiction not in stated:
            reasons.append(
                f"the register of parties says that {key.party} reports only in the {listing(stated, 'and')}"
            )
        elif not stated and key in elsewhere:
            reasons.append(f"the ledger has {key.reference} of {key.party} only under {elsewhere[key].regime}")
    return reasons[0] if len(reasons) > len(here - elsewhere.keys()) else None


def if_it_is_right(message: Message) -> str:
    return (
        f"If the party does report in the {message.jurisdiction}, say so under reports_in in the register of parties."
    )
