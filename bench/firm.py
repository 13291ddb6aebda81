"""A firm's folder, with OpenSSH as its repository, in which commands are run and timed as whole processes."""

import json
import subprocess
import sys
import time
from datetime import UTC, datetime
from pathlib import Path
from typing import NamedTuple

import psycopg

from bench.uploads import events_in, reports_in
from submit.catalogue import load_message
from submit.iso20022.reading import read_reports
from submit.model.lifecycle import slim
from submit.sandbox.answers import emir_rejections, sftr_rejections
from submit.sandbox.judging import Judgement, SandboxVerdict
from tests.support.ledger import new_database
from tests.support.openssh import OpenSsh


class Cost(NamedTuple):
    seconds: float
    megabytes: float
    """The peak of the largest process, workers included."""


# A child's peak starts from its parent's size, so a small launcher stands between us and the command.
_LAUNCHER = """
import resource, subprocess, sys
status = subprocess.run(sys.argv[1:], stdout=subprocess.DEVNULL).returncode
print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)
sys.exit(status)
"""


class Firm:
    def __init__(self, folder: Path, message: str, postgresql: str | None = None, python: str = sys.executable) -> None:
        """The ledger is a new database of the `postgresql` server, or else SQLite. `python` has the submit to run."""
        self.folder, self.message, self._python = folder, message, python
        # Empty, since an earlier commit would refuse a ledger with today's tables.
        self._database = postgresql and new_database(postgresql, "template0")
        self.server = OpenSsh(folder / "server")
        self.ledger_url = self._database or f"sqlite:///{folder / 'ledger.db'}"
        self.server.write_config(folder, ledger=self.ledger_url)
        self.run("status")  # sets up the ledger, which a firm does only once

    def close(self) -> None:
        self.server.close()

    def run(self, *arguments: object) -> Cost:
        command = [sys.executable, "-S", "-c", _LAUNCHER, self._python, "-m", "submit", *map(str, arguments)]
        start = time.perf_counter()
        done = subprocess.run(command, cwd=self.folder, capture_output=True, text=True, check=False)
        seconds = time.perf_counter() - start
        if done.returncode:
            raise SystemExit(f"submit {' '.join(command[7:])} exited with {done.returncode}\n{done.stderr}")
        return Cost(seconds, int(done.stdout) / (2**20 if sys.platform == "darwin" else 2**10))

    def sample(self, rows: int, seed: int = 1) -> Path:
        table = self.folder / f"sample-{rows}-{seed}.csv"
        self.run("sample", "--message", self.message, "--rows", rows, "--seed", seed, "--out", table)
        return table

    def uploads(self) -> list[Path]:
        return sorted(self.server.uploads.iterdir())

    def reply_listing(self, files: list[Path]) -> Path:
        """One reply that lists every report of these files as accepted."""
        return self._reply(files[-1].name, [SandboxVerdict(event, []) for event in events_in(files)], counted=False)

    def reply_counting(self, file: Path) -> Path:
        """A reply that accepts all of a file, and only counts its reports."""
        with file.open("rb") as stream:
            first = slim(next(read_reports(stream, file.name))[0])
        return self._reply(file.name, [SandboxVerdict(first, [])] * reports_in([file]), counted=True)

    def _reply(self, name: str, verdicts: list[SandboxVerdict], counted: bool) -> Path:
        judgement = Judgement(name, load_message(self.message), datetime.now(UTC), verdicts=verdicts)
        if judgement.message.regime == "EMIR":
            _, content = emir_rejections(judgement, name, datetime.now(UTC).date(), counted=counted)
        else:
            _, content = sftr_rejections(judgement, name, counted=counted)
        reply = self.folder / f"reply-{name}"
        reply.write_bytes(content)
        return reply

    def expect_accepted(self, reports: int) -> None:
        self.expect(reports, "accepted")

    def expect(self, reports: int, state: str) -> None:
        """A quick run that left work undone would prove nothing."""
        command = [self._python, "-m", "submit", "status", "--json"]
        states = json.loads(subprocess.check_output(command, cwd=self.folder))["reports"]
        if states[state] != reports:
            raise SystemExit(f"{reports} reports should be {state}, but the ledger has {states}")

    def ledger_bytes(self) -> int:
        if self._database:
            with psycopg.connect(self._database) as db:
                [(size,)] = db.execute("SELECT pg_database_size(current_database())")
                return int(size)
        return sum(path.stat().st_size for path in self.folder.glob("ledger.db*"))
