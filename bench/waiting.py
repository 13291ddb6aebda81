"""Who waits for whom: one urgent row behind a large file, and two parties' files behind one another."""

import statistics
import subprocess
import sys
import time
from contextlib import closing
from pathlib import Path

from bench.firm import Firm
from bench.scale import within
from submit.catalogue.identifiers import with_lei_check
from submit.ledger.store import open_ledger
from tests.support.openssh import FIRM

_REPEATS = 3

# A whole process, as a person would run it, which stops once the file is recorded and prints how long it waited.
_TAKE_IN = """
import sys, time
from pathlib import Path
from submit import Client
from submit.ledger.store import Ledger

waited, take = [], Ledger._take

def timed(*arguments):
    start = time.perf_counter()
    take(*arguments)
    waited.append(time.perf_counter() - start)

Ledger._take = timed
with Client(jobs=None) as client:
    tally = client.take_in(Path(sys.argv[1]), None, lambda findings: None, lambda rows: None)
if not tally.rows == tally.queued.total() == int(sys.argv[2]):
    sys.exit(f"{sys.argv[1]} was not queued whole: {tally}")
print(sum(waited))
"""


class _Intake:
    def __init__(self, firm: Firm, table: Path, rows: int) -> None:
        command = [sys.executable, "-c", _TAKE_IN, str(table), str(rows)]
        self._start = time.perf_counter()
        self.process = subprocess.Popen(command, cwd=firm.folder, stdout=subprocess.PIPE, text=True)

    def finish(self) -> tuple[float, float]:
        """Its seconds, and those of them that it waited for locks."""
        out, _ = self.process.communicate()
        if self.process.returncode:
            raise SystemExit(f"An intake exited with {self.process.returncode}")
        return time.perf_counter() - self._start, float(out)


def waiting(folder: Path, message: str, rows: int, postgresql: str | None) -> bool:
    """Whether every limit holds."""
    print(f"\n{message}: waiting behind {rows:,} reports")
    with closing(Firm(folder, message, postgresql)) as firm:
        met = _urgent_row(firm, rows)
        return met & _two_parties(firm, rows) if postgresql else met


def _urgent_row(firm: Firm, rows: int) -> bool:
    """A sample's first row is a NEWT. Each comes as soon as a large file has the ledger."""
    idle, busy, large = [], [], []
    with open_ledger(firm.ledger_url) as ledger:
        for seed in range(1, 3 * _REPEATS, 3):
            alone, urgent, table = firm.sample(1, seed), firm.sample(1, seed + 1), firm.sample(rows, seed + 2)
            idle.append(_Intake(firm, alone, 1).finish()[0])
            coming = _Intake(firm, table, rows)
            while coming.process.poll() is None and not ledger.who_is_at("place 1 in line"):
                time.sleep(0.05)
            if coming.process.poll() is not None:
                raise SystemExit("The large file was in before anything could wait for it. Give more --rows.")
            busy.append(_Intake(firm, urgent, 1).finish())
            large.append(coming.finish()[0])
    seconds, waited = max(busy)
    print(f"The large file took {statistics.median(large):.1f} s, and the slowest row waited {waited:.1f} s for locks.")
    return within(f"one row: × the time when idle ({seconds:.1f} s)", seconds / statistics.median(idle), 3)


def _two_parties(firm: Firm, rows: int) -> bool:
    ours, theirs = firm.sample(rows, 101), firm.sample(rows, 102)
    theirs.write_bytes(theirs.read_bytes().replace(FIRM.encode(), with_lei_check("9845000OTHERFIRM00").encode()))
    both = [_Intake(firm, table, rows) for table in (ours, theirs)]
    share = max(waited / seconds for seconds, waited in map(_Intake.finish, both))
    return within("two parties: % of the time waiting for locks", 100 * share, 10)
