"""Today's code against an earlier commit. They take turns, so that a machine's drift falls on both alike."""

import shutil
import subprocess
import sys
import tempfile
from collections import defaultdict
from collections.abc import Collection
from contextlib import ExitStack, closing
from dataclasses import dataclass, field
from itertools import product
from pathlib import Path
from statistics import harmonic_mean, median
from typing import NamedTuple

from bench.baseline import Baseline
from bench.cores import worth_of_two_cores
from bench.firm import Cost, Firm
from bench.scale import MOST_BYTES, MOST_MEGABYTES, spread, within
from bench.throughput import first_reports
from bench.uploads import reports_in
from submit.catalogue import load_message

ROOT = Path(__file__).parent.parent
RELEASE = "08b129d"
COMMANDS = ("status", "build", "check", "flatten", "send", "feedback")
MUSTS = {"build": 1.1, "check": 1.5, "--file": 1.3, "feedback": 1.0, "status": 2.0}
"""How many times as fast as the release each command must be."""
MUSTS_ON_POSTGRESQL = {"--file": 1.5}
LEVEL = 0.9
"""For any other command or commit: no slower, within what runs differ by."""
_BASELINE_ROWS = 1000
"""Few, since it runs before and after every command."""


class Release(NamedTuple):
    commit: str
    python: str


def install(name: str) -> Release:
    """In an environment of its own, which is kept for the next run."""
    asking = ["git", "rev-parse", "--verify", "--quiet", "--short", f"{name}^{{commit}}"]
    commit = subprocess.run(asking, cwd=ROOT, capture_output=True, text=True, check=False).stdout.strip()
    if not commit:
        raise SystemExit(f"{name} is not a commit of this clone. A shallow one needs `git fetch --unshallow`.")
    home = ROOT / ".bench_cache" / commit
    python, ready = home / "bin" / "python", home / ".ready"
    if not ready.exists():
        print(f"Installing {commit} in {home}", flush=True)
        subprocess.run([sys.executable, "-m", "venv", "--clear", home], check=True)
        with tempfile.TemporaryDirectory() as source:
            tree = subprocess.check_output(["git", "archive", commit], cwd=ROOT)
            subprocess.run(["tar", "-x", "-C", source], input=tree, check=True)
            pip = [str(python), "-m", "pip", "install", "--quiet", "--disable-pip-version-check"]
            subprocess.run([*pip, f"{source}[postgresql]"], check=True)
        ready.touch()
    return Release(commit, str(python))


@dataclass
class _Side:
    python: str
    costs: defaultdict[str, list[Cost]] = field(default_factory=lambda: defaultdict(list))
    ledger_bytes: int = 0


def _steps(commands: Collection[str]) -> list[str]:
    """In the order of a day. A reply needs something sent."""
    sends = "send" in commands or "feedback" in commands
    steps = [name for name in ("status", "build", "check", "flatten") if name in commands]
    steps += ["--file"] * sends + ["feedback"] * ("feedback" in commands)
    return steps + ["status, full"] * (sends and "status" in commands)


def _arguments(step: str, firm: Firm, table: Path) -> list[object]:
    """Each side reads the XML that it has built, or else that of the earlier commit."""
    documents = sorted(firm.folder.glob("xml/*.xml")) or sorted(table.parent.glob("xml/*.xml"))
    match step:
        case "build":
            return [step, table, "--out", "xml"]
        case "check":
            return [step, *documents]
        case "flatten":
            return [step, *documents, "--out", "back.csv"]
        case "--file":
            return [step, table]
        case "feedback":
            return [step, firm.reply_listing(firm.uploads())]
    return ["status"]


def _expect_all_done(firm: Firm, steps: list[str], rows: int) -> None:
    for step, files in (("build", list(firm.folder.glob("xml/*.xml"))), ("--file", firm.uploads())):
        if step in steps and (found := reports_in(files)) != rows:
            raise SystemExit(f"submit {step} should have written {rows} reports, but its files hold {found}")
    if "--file" in steps:
        firm.expect(rows, "accepted" if "feedback" in steps else "sent")


def against(
    release: Release,
    commands: Collection[str],
    runs: int,
    folder: Path,
    message: str,
    rows: int,
    postgresql: str | None,
) -> bool:
    """Whether every command is as fast as it must be, and within the limits of memory and storage."""
    steps = _steps(commands)
    with closing(Firm(folder, message, python=release.python)) as firm:
        table = firm.sample(rows)  # the earlier commit's, which both can read
        baseline = Baseline(load_message(message), first_reports(firm, table, _BASELINE_ROWS))
        if "build" not in steps and {"check", "flatten"}.intersection(steps):
            firm.run("build", table, "--out", "xml")
    then, now = _Side(release.python), _Side(sys.executable)
    rates, worths = defaultdict[str, list[float]](list), []
    for run in range(runs):
        worths.append(worth_of_two_cores())
        with ExitStack() as stack:
            turns = []
            for number, side in enumerate((now, then) if run % 2 else (then, now)):  # neither always goes first
                stack.callback(shutil.rmtree, home := folder / str(number))
                turns.append((side, stack.enter_context(closing(Firm(home, message, postgresql, side.python)))))
            for step, (side, firm) in product(steps, turns):
                arguments = _arguments(step, firm, table)
                beside = side is now and not step.startswith("status")
                before = baseline.rate() if beside else 0
                side.costs[step].append(firm.run(*arguments))
                if beside:
                    rates[step].append(harmonic_mean([before, baseline.rate()]))
            for side, firm in turns:
                _expect_all_done(firm, steps, rows)
                side.ledger_bytes = max(side.ledger_bytes, firm.ledger_bytes())
        seconds = (f"{step} {then.costs[step][-1].seconds:.2f} → {now.costs[step][-1].seconds:.2f}" for step in steps)
        print(f"Run {run + 1}, two cores worth {worths[-1]:.2f}. Seconds: {', '.join(seconds)}", flush=True)
    print(f"\n{message}: {rows:,} reports. Medians of {runs}, with their ranges")
    musts = (MUSTS_ON_POSTGRESQL if postgresql else MUSTS) if release.commit.startswith(RELEASE) else {}
    met = [_compare(release.commit, then.costs, now.costs, musts)]
    _show_against_baseline(rows, now.costs, rates)
    print(f"Two cores were worth {spread(worths)} times one\n")
    peak = max(cost.megabytes for costs in now.costs.values() for cost in costs)
    met.append(within("peak MB of any process", peak, MOST_MEGABYTES))
    if "--file" in steps and not postgresql:
        state = "accepted" if "feedback" in steps else "sent"
        met.append(within(f"bytes in the ledger for each {state} report", now.ledger_bytes / rows, MOST_BYTES))
    return all(met)


def _show_against_baseline(rows: int, now: dict[str, list[Cost]], rates: dict[str, list[float]]) -> None:
    print(f"\n{'':20}{'reports/s':>12}{'baseline':>12}{'× baseline':>24}")
    for command, baselines in rates.items():
        ours = [rows / cost.seconds for cost in now[command]]
        ratios = [one / other for one, other in zip(ours, baselines, strict=True)]
        print(f"{'submit ' + command:20}{median(ours):12,.0f}{median(baselines):12,.0f}{spread(ratios):>24}")


def _compare(commit: str, then: dict[str, list[Cost]], now: dict[str, list[Cost]], musts: dict[str, float]) -> bool:
    print(f"{'':20}{commit + ', seconds':>24}{'today, seconds':>24}{'× as fast':>20}{'must':>6}{'peak MB':>12}")
    met = True
    for command in then:
        before, after = ([cost.seconds for cost in side[command]] for side in (then, now))
        speeds = [one / other for one, other in zip(before, after, strict=True)]  # of neighbouring turns
        peaks = " → ".join(f"{max(cost.megabytes for cost in side[command]):.0f}" for side in (then, now))
        must = musts.get(command, LEVEL)
        missed = median(speeds) < must
        figures = f"{spread(before):>24}{spread(after):>24}{spread(speeds):>20}{must:6}{peaks:>12}"
        print(f"{'submit ' + command:20}{figures}{'  missed' * missed}")
        met &= not missed
    return met
