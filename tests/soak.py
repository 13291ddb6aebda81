"""Kill daemons at random while they work, and count from the server's folder what was lost or sent twice.

`python -m tests.soak [--kills N] [--seed S]` runs one daemon on SQLite, then three on PostgreSQL. The seed
fixes the files and each daemon's doom; how the processes interleave is left to the machine.
"""

import argparse
import random
import signal
import sys
import tempfile
import time
from collections import Counter
from contextlib import closing
from dataclasses import dataclass, field
from datetime import timedelta
from pathlib import Path

from submit.ledger.files import find_files
from submit.ledger.schema import files
from submit.ledger.states import FileState
from submit.ledger.store import open_ledger
from tests.daemon.nursery import KILLED, Nursery
from tests.daemon.site import Site, arrived, take_files
from tests.intake.desk import FRIDAY
from tests.support.ledger import new_database, running_postgresql
from tests.support.openssh import OpenSsh


@dataclass
class Result:
    kills: int = 0
    last_steps: Counter = field(default_factory=Counter)
    """What each victim was doing, or about to do."""
    reports: int = 0
    files: int = 0
    settled: int = 0
    """Files that were left in doubt and never arrived, so that a person had to say so."""
    faults: dict = field(default_factory=dict)
    """All zero, if all is well."""


class Soak:
    def __init__(self, site, nursery, seed):
        self._site, self._nursery, self._dice = site, nursery, random.Random(seed)
        self._dooms = random.Random(f"dooms {seed}")
        self._begun, self._fed, self._tables, self._unvalued, self._taken = time.monotonic(), [], 0, [], []
        site.configure(schedule="* * * * * *", max_reports=3, delete_replies=True, attempts=2)

    def run(self, kills, daemons):
        result, living = Result(), {}
        while result.kills < kills:
            while len(living) < daemons:
                self._feed()
                process, doom = self._start()
                living[process] = doom
            self._taken += take_files(self._site.sshd, answer=True)
            for process, doom in list(living.items()):
                if time.monotonic() > doom:
                    process.signal(signal.SIGKILL)
                if process.has_ended():
                    assert process.status == KILLED, process.events()
                    result.kills += 1
                    result.last_steps.update(process.steps()[-1:] or ["start"])
                    del living[process]
            time.sleep(0.01)
        for process in living:
            process.signal(signal.SIGTERM)
        for process in living:
            process.wait()
        self._drain()
        result.settled = self._settle()
        return self._count(result)

    def _now(self):
        return FRIDAY + timedelta(seconds=time.monotonic() - self._begun)

    def _daemon(self, *options, die_at=None):
        now = self._now()
        return self._nursery.start(self._site.folder, "daemon", "--as-of", now.isoformat(), *options, die_at=die_at)

    def _start(self):
        """Most die at a step, so that few deaths are wasted on waiting. The others die at a moment."""
        if self._dooms.random() < 0.7:
            return self._daemon(die_at=self._dooms.randint(1, 60)), time.monotonic() + 10
        return self._daemon(), time.monotonic() + self._dooms.uniform(0.05, 2)

    def _feed(self):
        """New trades, and valuations of those from the table before."""
        new = [len(self._fed) + number for number in range(self._dice.randint(1, 3))]
        reports = [f"VALU {trade}" for trade in self._unvalued] + [f"NEWT {trade}" for trade in new]
        self._site.drop(*reports)
        self._fed, self._tables, self._unvalued = self._fed + reports, self._tables + 1, new

    def _drain(self):
        """Plain reruns, until one sends nothing."""
        self._taken += take_files(self._site.sshd, answer=True)
        while True:
            last = self._daemon("--once")
            assert last.wait() == 0, last.events()
            if not (taken := take_files(self._site.sshd, answer=True)):
                return
            self._taken += taken

    def _settle(self):
        """As the alarm asks. No reply can come to a file whose upload was taken back just before a kill."""
        site = self._site
        with open_ledger(site.settings.ledger.url) as ledger, ledger.reading() as db:
            doubted = find_files(db, files.c.state == FileState.IN_DOUBT)
        names = [file.name for file in doubted if file.name not in site.sshd.delivered()]
        for name in names:
            settling = ["settle", name, "--lost", "--reason", "Never arrived", "--as-of", self._now().isoformat()]
            assert self._nursery.start(site.folder, *settling).wait() == 0
        if names:
            self._drain()
        return len(names)

    def _count(self, result):
        site, place = self._site, {report: number for number, report in enumerate(self._taken)}
        on_server, fed = Counter(arrived(site.sshd)), Counter(self._fed)
        result.reports, result.files = fed.total(), len(site.sshd.delivered())
        result.faults = {
            "lost": (fed - on_server).total(),
            "sent twice": (on_server - fed).total(),
            "out of order": sum(at < place.get(report.replace("VALU", "NEWT"), 0) for report, at in place.items()),
            "uploads left behind": len(list(site.sshd.uploads.iterdir())),
            "tables not put aside": self._tables - len(site.files_in("done")),
            "not accepted in the ledger": fed.total() - site.states().get("accepted", 0),
        }
        return result


def _soak(title, url, daemons, options):
    with tempfile.TemporaryDirectory(prefix="submit-soak-") as scratch:
        folder, begun = Path(scratch), time.monotonic()
        with closing(OpenSsh(folder / "server")) as sshd, closing(Nursery(folder)) as nursery:
            result = Soak(Site(folder / "firm", sshd, url), nursery, options.seed).run(options.kills, daemons)
    took = time.monotonic() - begun
    print(f"{title}: {result.kills} kills, {result.reports} reports in {result.files} files, {took:.0f} s")
    print(f"  {result.settled} files in doubt that never arrived, and were settled as lost")
    print("  killed at:", ", ".join(f"{step} {number}" for step, number in result.last_steps.most_common()))
    print("  " + ", ".join(f"{number} {fault}" for fault, number in result.faults.items()), flush=True)
    return not any(result.faults.values())


def main():
    parser = argparse.ArgumentParser(prog="python -m tests.soak", description=__doc__)
    parser.add_argument("--kills", type=int, default=200, help="on each database")
    parser.add_argument("--seed", type=int, default=1)
    options = parser.parse_args()
    passed = _soak("One daemon on SQLite", "sqlite:///ledger.db", 1, options)
    with running_postgresql() as server:
        passed &= _soak("Three daemons on PostgreSQL", new_database(server), 3, options)
    return 0 if passed else 1


if __name__ == "__main__":
    sys.exit(main())
