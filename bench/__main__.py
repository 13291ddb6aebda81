"""`make bench`. docs/performance.md explains the method."""

import argparse
import os
import platform
import sys
import tempfile
from collections.abc import Callable
from contextlib import nullcontext
from functools import partial
from pathlib import Path

from bench.against import COMMANDS, against, install
from bench.history import history
from bench.reference import reference
from bench.scale import scale
from bench.snapshots import snapshot
from bench.throughput import throughput
from bench.waiting import waiting
from tests.support.ledger import running_postgresql


def main() -> int:
    parser = argparse.ArgumentParser(prog="python -m bench", description=__doc__)
    parser.add_argument("--rows", type=int, default=100_000, help="reports in the table")
    parser.add_argument("--message", action="append", choices=["emir-trade", "sftr-trade"], help="default: both")
    instead = parser.add_mutually_exclusive_group()
    instead.add_argument("--scale", action="store_true", help="instead, compare --rows with ten times as many")
    instead.add_argument("--against", metavar="COMMIT", help="instead, compare with this commit, by turns")
    instead.add_argument("--waiting", action="store_true", help="instead, time who waits behind a file of --rows")
    instead.add_argument("--history", action="store_true", help="instead, compare the second day with one after --days")
    instead.add_argument("--reference", action="store_true", help="instead, send with and without --leis loaded")
    parser.add_argument(
        "--commands", nargs="+", choices=COMMANDS, help="to time, under --against; `send` is --file. Default: all"
    )
    parser.add_argument("--trades", type=int, default=4000, help="in the book, under --history")
    parser.add_argument("--days", type=int, default=250, help="of valuations, under --history")
    parser.add_argument("--leis", type=int, default=3_000_000, help="in the list, under --reference")
    parser.add_argument("--snapshot", action="store_true", help="only a night's snapshot of --rows deals")
    parser.add_argument("--runs", type=int, default=5, help="turns that each side takes in a comparison")
    parser.add_argument("--postgresql", action="store_true", help="keep the ledger there, and not in SQLite")
    options = parser.parse_args()
    if options.runs < 1:
        parser.error("--runs must be 1 or more")
    if options.commands and not options.against:
        parser.error("--commands goes with --against")
    narrowed = options.against or options.message or options.waiting or options.history or options.reference
    if options.snapshot and narrowed:
        parser.error("--snapshot goes with none of --against, --message, --waiting, --history and --reference")
    if options.history and options.message:
        parser.error("--history is of EMIR trades, and takes no --message")
    messages = options.message or (["emir-trade"] if options.scale or options.waiting else ["emir-trade", "sftr-trade"])
    measure: Callable[[Path, str, int, str | None], bool] = scale if options.scale else throughput
    if options.waiting:
        measure = waiting
    if options.reference:
        measure = partial(reference, leis=options.leis, runs=options.runs)
    if options.against:
        measure = partial(against, install(options.against), options.commands or COMMANDS, options.runs)
    print(f"{os.cpu_count()} cores, {platform.machine()}, Python {platform.python_version()}")
    met = True
    with running_postgresql(durable=True) if options.postgresql else nullcontext() as server:
        for message in [] if options.snapshot or options.history else messages:
            with tempfile.TemporaryDirectory(prefix="bench-") as folder:
                met &= measure(Path(folder), message, options.rows, server)
        if options.history:
            with tempfile.TemporaryDirectory(prefix="bench-") as folder:
                met &= history(Path(folder), options.trades, options.days, options.runs, server)
        if not narrowed:
            with tempfile.TemporaryDirectory(prefix="bench-") as folder:
                met &= snapshot(Path(folder), options.rows, server, scale=options.scale)
    return 0 if met else 1


if __name__ == "__main__":
    sys.exit(main())
