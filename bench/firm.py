"""A firm's folder, with OpenSSH as its repository, in which commands are run and timed as whole processes."""

import subprocess
import sys
import time
from collections.abc import Iterable
from datetime import UTC, datetime
from pathlib import Path
from typing import NamedTuple

from submit.iso20022.reading import read_reports
from submit.model.catalogue import load_message
from submit.model.lifecycle import slim
from submit.sandbox.answers import emir_rejections, sftr_rejections
from submit.sandbox.judging import Judgement, Ruling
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
    def __init__(self, folder: Path, message: str) -> None:
        self.folder, self.message = folder, message
        self.server = OpenSsh(folder / "server")
        self.server.write_config(folder)

    def close(self) -> None:
        self.server.close()

    def run(self, *arguments: object) -> Cost:
        command = [sys.executable, "-S", "-c", _LAUNCHER, sys.executable, "-m", "submit", *map(str, arguments)]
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

    def reply_to(self, files: Iterable[Path]) -> Path:
        """One reply that lists every report of these files as accepted."""
        judgement = Judgement("", load_message(self.message))
        for file in files:
            judgement.name = file.name
            with file.open("rb") as stream:
                judgement.rulings += [Ruling(slim(report), []) for report, _ in read_reports(stream, file.name)]
        if judgement.message.regime == "EMIR":
            _, content = emir_rejections(judgement, judgement.name, datetime.now(UTC).date(), counted=False)
        else:
            _, content = sftr_rejections(judgement, judgement.name, counted=False)
        reply = self.folder / f"reply-{judgement.name}"
        reply.write_bytes(content)
        return reply

    def ledger_bytes(self) -> int:
        return sum(path.stat().st_size for path in self.folder.glob("ledger.db*"))
