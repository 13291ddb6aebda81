"""Whether time grows in step with the table, and not at all with the ledger."""

import os
import secrets
import socket
import statistics
import subprocess
import sys
import time
from collections.abc import Iterator
from contextlib import ExitStack, closing, contextmanager
from pathlib import Path
from urllib.request import ProxyHandler, Request, build_opener

from bench.firm import Cost, Firm
from submit.tables.reading import open_table

_COMMANDS = ("build", "check", "flatten", "--file", "feedback")
MOST_BYTES = 1500
"""For each report in a SQLite ledger."""
MOST_MEGABYTES = 400
_REPEATS = 5
_TOKEN = secrets.token_hex(24)


def scale(folder: Path, message: str, rows: int, postgresql: str | None) -> bool:
    """Whether every limit holds. The ledgers compared hold a tenth of `rows`, and ten times `rows`."""
    # A shared machine's speed drifts, so each command does `rows` both before the large table and after it.
    sizes = {"before": rows, "large": rows * 10, "after": rows, "small": rows // 10}
    with ExitStack() as stack:
        firms, tables = {}, {}
        for name, size in sizes.items():
            (folder / name).mkdir()
            firms[name] = stack.enter_context(closing(Firm(folder / name, message, postgresql)))
            tables[name] = firms[name].sample(size)
        steps = list(zip(*(_process(firms[name], tables[name]) for name in sizes), strict=True))
        for name, size in sizes.items():
            firms[name].expect_accepted(size)
        stored = firms["large"].ledger_bytes() / sizes["large"]
        asked = {name: _ask(firms[name], tables[name]) for name in ("small", "large")}
    print(f"\n{message}: {rows * 10:,} reports against {rows:,}")
    met = [within("bytes a report in the ledger", stored, MOST_BYTES)]
    for command, (before, large, after, _) in zip(_COMMANDS, steps, strict=True):
        times = large.seconds / statistics.mean([before.seconds, after.seconds])
        met.append(within(f"{command}: × the time ({large.seconds:.0f} s)", times, 11))
        met.append(within(f"{command}: peak MB", large.megabytes, MOST_MEGABYTES))
    print(f"\nWith {rows * 10:,} reports in the ledger against {rows // 10:,}")
    for question, seconds in asked["large"].items():
        met.append(within(f"{question}: × the time ({seconds:.2f} s)", seconds / asked["small"][question], 2))
    return all(met)


def in_step(what: str, usual: list[float], loaded: list[float], most: float) -> bool:
    """Whether the seconds under a load are within `most` times those of the turn beside them."""
    times = [one / other for one, other in zip(loaded, usual, strict=True)]
    missed = statistics.median(times) > most
    figures = f"{spread(usual):>22} s{spread(loaded):>22} s{spread(times):>20} ×"
    print(f"{what:24}{figures}  at most {most}{'  missed' * missed}")
    return not missed


def within(what: str, figure: float, most: float) -> bool:
    print(f"{what:48}{figure:9,.1f}  at most {most:,}{'  missed' * (figure > most)}")
    return figure <= most


def spread(values: list[float]) -> str:
    return f"{statistics.median(values):.2f} ({min(values):.2f}-{max(values):.2f})"


def _process(firm: Firm, table: Path) -> Iterator[Cost]:
    """Each of `_COMMANDS` in turn."""
    yield firm.run("build", table, "--out", "xml")
    documents = sorted(firm.folder.glob("xml/*.xml"))
    yield firm.run("check", *documents)
    yield firm.run("flatten", *documents, "--out", "back.csv")
    yield firm.run("--file", table)
    yield firm.run("feedback", *map(firm.reply_counting, firm.uploads()))


def _ask(firm: Firm, table: Path) -> dict[str, float]:
    """The median seconds of each question."""
    uti = next(open_table(table).reports())[0].uti
    times = {
        "status": [firm.run("status").seconds for _ in range(_REPEATS)],
        "show": [firm.run("show", uti).seconds for _ in range(_REPEATS)],
    }
    with console(firm) as address:
        times["console page"] = [fetch(address) for _ in range(_REPEATS * 4)]
    times["sending 1,000 more"] = [firm.run("--file", firm.sample(1000, seed + 2)).seconds for seed in range(_REPEATS)]
    return {question: statistics.median(seconds) for question, seconds in times.items()}


def fetch(address: str) -> float:
    start = time.perf_counter()
    with build_opener(ProxyHandler({})).open(Request(address, headers={"Authorization": f"Bearer {_TOKEN}"})) as page:
        page.read()
    return time.perf_counter() - start


@contextmanager
def console(firm: Firm, *options: str) -> Iterator[str]:
    with socket.create_server(("127.0.0.1", 0)) as probe:
        port = probe.getsockname()[1]
    command = [sys.executable, "-m", "submit", "serve", "--port", str(port), *options]
    variables = os.environ | {"SUBMIT_CONSOLE_TOKEN": _TOKEN}
    with subprocess.Popen(
        command, cwd=firm.folder, env=variables, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL
    ) as server:
        try:
            while server.poll() is None and not _is_listening(port):
                time.sleep(0.1)
            yield f"http://127.0.0.1:{port}/"
        finally:
            server.terminate()


def _is_listening(port: int) -> bool:
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) == 0
