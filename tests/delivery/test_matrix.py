"""A cut, a stall or a kill at each step of delivery, against each habit. The server's files are the judge."""

import itertools
import threading
from collections import Counter
from contextlib import suppress

import pytest
from lxml import etree

from submit.delivery.deliver import deliver
from submit.delivery.settle import settle
from submit.delivery.unsettled import unsettled
from submit.ledger.store import Ledger
from submit.support.errors import DeliveryError
from submit.transport.sftp import Sftp
from tests.daemon.site import reports_of
from tests.intake.desk import FRIDAY, event
from tests.support.habits import Habits
from tests.support.sftp_faults import REQUESTS

pytestmark = pytest.mark.parametrize("ledger_url", ["sqlite"], indirect=True)

CHANGES = ("open", "write", "close", "rename")
# The last says whether the server shows enough for every fault to be settled without a person.
SERVERS = [
    ("ordinary", "rename", True),
    ("denies stat", "rename", True),
    ("no sizes", "rename", True),
    ("zero sizes", "rename", True),
    ("hides uploads", "rename", False),
    ("takes at close", "rename", False),
    ("leaves an empty name", "rename", False),
    ("denies rename", "direct", False),
    ("xml only", "direct", False),
    ("hides uploads", "direct", False),
    ("drop box", "direct", False),
    ("takes at close", "direct", False),
    ("leaves an empty name", "direct", False),
]


class Killed(BaseException):
    pass


class Trial:
    """Every request and every transaction is a step. A killed process takes no further step."""

    def __init__(self, desk, sshd, monkeypatch, habit, upload):
        self.desk, self.sshd, self.server = desk, sshd, Habits(sshd, habit)
        self.steps, self.dies_at, self._trades = [], None, itertools.count(1)
        desk.configure(**sshd.keys(attempts=1, upload=upload))
        send, writing = Sftp._send, Ledger.writing

        def sending(sftp, command, body):
            self.link = sftp._link
            self._step(REQUESTS[command])
            send(sftp, command, body)

        monkeypatch.setattr(Sftp, "_send", sending)
        monkeypatch.setattr(Ledger, "writing", lambda ledger: self._step("commit") or writing(ledger))

    def _step(self, name):
        if self.dies_at is not None and len(self.steps) >= self.dies_at:
            raise Killed
        self.steps.append(name)

    def queue(self):
        self.report = f"NEWT {(trade := next(self._trades))}"
        self.desk.take(event("NEWT", trade))

    def run(self, dies_at=None):
        self.steps, self.dies_at = [], dies_at
        with suppress(DeliveryError, Killed):
            deliver(self.desk.settings, self.desk.ledger, self.desk.settings.destination("regis"), self.desk.clock)
        self.dies_at = None

    def copies(self):
        """Whole ones. The repository refuses a file that is cut off."""
        found = Counter()
        for content in (*self.server.taken, *self.sshd.delivered().values()):
            with suppress(etree.XMLSyntaxError):
                found.update(reports_of(content))
        return found[self.report]

    def finish(self, fault):
        """A person asks the repository about a file in doubt, and is told the truth. Returns whether one had to."""
        with self.desk.ledger.reading() as db:
            doubts = unsettled(db).in_doubt
        assert self.copies() <= 1, fault
        assert self.desk.states()[-1] == ("in_doubt" if doubts else "sent"), fault
        for file in doubts:
            settle(
                self.desk.ledger,
                self.desk.settings,
                file.name,
                arrived=self.copies() == 1,
                to=None,
                reason=None,
                at=FRIDAY,
            )
            self.run()
        assert self.copies() == 1, fault
        return bool(doubts)

    def forget(self):
        """What a misconfigured destination leaves in doubt at every run."""
        with self.desk.ledger.reading() as db:
            doubts = unsettled(db).in_doubt
        for file in doubts:
            settle(self.desk.ledger, self.desk.settings, file.name, arrived=True, to=None, reason=None, at=FRIDAY)

    def cut(self, request, skip, when):
        self.sshd.at(request, "cut", when, skip)
        self.run()
        self.run()

    def stall(self, request, skip):
        """The time runs out, and the server does the request only after the next run has looked."""
        released = threading.Event()
        self.sshd.at(request, lambda: (self.link.shut(), released.wait()), "before", skip)
        self.run()
        stalled = self.sshd.relay.sessions[-1]
        self.run()
        released.set()
        stalled.join()

    def kill(self, step):
        self.run(dies_at=step)
        self.run()


def faults(steps):
    """Failing at a request that only reads is the same as failing just after the step before it."""
    changes = []
    for number, step in enumerate(steps):
        reads = step in ("open", "close") and (
            "read" in steps[number - 1 : number + 2] or steps[number - 1] == "readdir"
        )
        if step in CHANGES and not reads:
            changes.append(number)
            skip = steps[:number].count(step)
            yield Trial.cut, step, skip, "after"
            yield Trial.stall, step, skip
    yield Trial.cut, "close", steps[: max(n for n in changes if steps[n] == "close")].count("close"), "before"
    for number in range(changes[0], changes[-1] + 2):
        if number in changes or number - 1 in changes:
            yield Trial.kill, number


@pytest.mark.parametrize(("habit", "upload", "shows_all"), SERVERS)
def test_nothing_is_lost_and_nothing_arrives_twice(desk, sshd, monkeypatch, habit, upload, shows_all):
    trial = Trial(desk, sshd, monkeypatch, habit, upload)
    trial.queue()
    trial.run()
    steps = list(trial.steps)
    takes_temporary_names = upload == "rename" and habit in ("takes at close", "leaves an empty name")
    assert trial.finish("no fault") == takes_temporary_names
    for fault, *where in faults(steps):
        trial.forget()
        trial.queue()
        fault(trial, *where)
        assert all(one.skip < 0 for one in sshd.relay.faults), f"{fault.__name__} {where} never struck"
        sshd.mend()
        assert not (trial.finish(f"{fault.__name__} {where} in {steps}") and shows_all), (fault, where)
