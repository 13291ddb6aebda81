"""Know a destination that the configuration now calls something else, so that its queue and files stay its own."""

import json

import sqlalchemy as sa

from submit.config import Destination, Settings
from submit.ledger.renaming import known_accounts, note_account, rename_destination
from submit.ledger.scope import need_whole_ledger
from submit.ledger.store import Ledger


def account_of(destination: Destination) -> str:
    """Where it sends and what it takes. Two destinations that agree in these are one."""
    takes = sorted(destination.messages), sorted(destination.reporting_parties), destination.trades
    return json.dumps([destination.environment, destination.host, destination.user, destination.account, *takes])


def follow_renames(db: sa.Connection, settings: Settings) -> None:
    """A name that has gone passes to the one new name that has its account. Anything less certain is left."""
    known, current = known_accounts(db), _accounts(settings)
    for old in known.keys() - current.keys():
        heirs = [name for name, account in current.items() if name not in known and account == known[old]]
        if len(heirs) == 1:
            need_whole_ledger(db)
            rename_destination(db, old, heirs[0])
    for name, account in current.items() - known.items():
        note_account(db, name, account)


def catch_up_with_renames(ledger: Ledger, settings: Settings) -> None:
    """Takes the write lock only if the configuration has changed."""
    with ledger.reading() as db:
        changed = _accounts(settings).items() - known_accounts(db).items()
    if changed:
        ledger.beside_intakes(lambda db: follow_renames(db, settings))


def _accounts(settings: Settings) -> dict[str, str]:
    return {name: account_of(one) for name, one in settings.destinations.items()}
