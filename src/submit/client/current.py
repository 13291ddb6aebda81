"""The configuration and the ledger as they are now. A restore replaces the one, or names another in the other."""

import threading
from collections.abc import Iterator
from contextlib import contextmanager

from submit.client.facade import Client
from submit.config import load_settings
from submit.ledger.engines import make_engine
from submit.ledger.store import Ledger, LedgerError
from submit.monitoring.metrics import ledger_problem
from submit.support.errors import SubmitError


class Current:
    def __init__(self, client: Client) -> None:
        self.settings, self.clock, self._ledger = client.settings, client.clock, client.ledger
        self._in_real_time, self._turn = client.in_real_time, threading.Lock()
        client.close()

    @contextmanager
    def opened(self, actor: str | None = None) -> Iterator[Client]:
        """For one request. It never sets a ledger up, since an empty one may be about to be restored."""
        with self._turn:
            settings = load_settings(self.settings.path)
            if settings.ledger.is_absent:
                raise LedgerError(f"There is no ledger at {settings.ledger.shown}.")
            if settings.ledger.url != self.settings.ledger.url:
                self._ledger = Ledger(make_engine(settings.ledger.url), 900, None, settings.path)
            self.settings, ledger = settings, self._ledger
        with ledger:  # closed again, so that nothing is open when its file is replaced
            if not ledger.is_up_to_date():
                raise LedgerError(f"The ledger {ledger.name} is empty, or of another version. Run `submit doctor`.")
            client = Client(settings, actor=actor, clock=self.clock)
            client.ledger, client.in_real_time = ledger, self._in_real_time
            yield client

    def problem(self) -> str | None:
        """Why no page can be made. Anybody may ask, so it names nothing."""
        try:
            with self.opened() as client:
                return ledger_problem(client.ledger)
        except SubmitError as error:
            return f"The {'ledger' if isinstance(error, LedgerError) else 'configuration'} cannot be read."
