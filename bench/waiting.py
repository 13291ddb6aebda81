"""Who waits for whom: one urgent row behind a large file, and two parties' files behind one another."""

import re
import statistics
import subprocess
import sys
import time
from contextlib import closing
from itertools import islice
from pathlib import Path

from bench.firm import Firm
from bench.scale import spread, within
from submit.catalogue import load_message
from submit.catalogue.identifiers import with_lei_check
from submit.ledger.store import open_ledger
from submit.tables.reading import open_table

_REPEATS = 5

# A whole process, as a person would run it, which stops once the file is recorded and prints how long it waited.
_TAKE_IN = """
import sys, time
from itertools import islice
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


def _amendment(firm: Firm, seed: int) -> Path:
    """A MODI of a trade that the ledger has by then. A sample's first row is a NEWT."""
    _Intake(firm, table := firm.sample(1, seed), 1).finish()
    text = re.sub(",NEWT,(TRAD|CLRG),", ",MODI,TRAD,", table.read_text(encoding="utf-8"))
    table.write_text(text.replace(",NEWT,", ",MODI,"), encoding="utf-8")
    return table


def _urgent_row(firm: Firm, rows: int) -> bool:
    """Each comes while one large file is being recorded, which gives way to them all."""
    idle = [_Intake(firm, _amendment(firm, seed), 1).finish()[0] for seed in range(1, 1 + _REPEATS)]
    urgent, busy = [_amendment(firm, seed) for seed in range(11, 11 + _REPEATS)], []
    coming = _Intake(firm, firm.sample(rows, 100), rows)
    with open_ledger(firm.ledger_url) as ledger:
        for table in urgent:
            while coming.process.poll() is None and not ledger.writer():
                time.sleep(0.05)
            time.sleep(2)
            if coming.process.poll() is not None:
                raise SystemExit("The large file was in before anything could wait for it. Give more --rows.")
            busy.append(_Intake(firm, table, 1).finish())
    seconds, waits = map(list, zip(*busy, strict=True))
    print(f"The large file took {coming.finish()[0]:.1f} s. One row took {spread(idle)} s when idle.")
    print(f"Behind the large file it took {spread(seconds)} s, and waited {spread(waits)} s of them for locks.")
    return within("the slowest row: × the time when idle", max(seconds) / statistics.median(idle), 3)


def _two_parties(firm: Firm, rows: int) -> bool:
    ours, theirs = firm.sample(rows, 101), firm.sample(rows, 102)
    text, role = theirs.read_text(encoding="utf-8"), load_message(firm.message).roles.reporting_party
    for party in {report.values[role] for report, _ in islice(open_table(theirs).reports(), 2000)}:  # and its clients
        text = text.replace(party, with_lei_check(f"9845001{party[7:18]}"))
    theirs.write_text(text, encoding="utf-8")
    both = [_Intake(firm, table, rows) for table in (ours, theirs)]
    share = max(waited / seconds for seconds, waited in map(_Intake.finish, both))
    return within("two parties: % of the time waiting for locks", 100 * share, 10)
