"""Each command's reports a second, against the baseline's."""

import statistics
from contextlib import closing
from itertools import islice
from pathlib import Path

from bench.baseline import Baseline, libxml2_rate
from bench.firm import Firm
from submit.catalogue import load_message

TARGETS = {"build": 8, "check": 4, "flatten": 4, "--file": 4, "feedback": 10}
BASELINE_ROWS = 3000


def throughput(folder: Path, name: str, rows: int, postgresql: str | None) -> bool:
    """Whether every command reaches its target."""
    message = load_message(name)
    with closing(Firm(folder, name, postgresql)) as firm:
        table = firm.sample(rows)
        baseline = Baseline(message, first_reports(firm, table))
        costs, beside = {}, {}

        def measure(command: str, *arguments: object) -> None:
            """A shared machine's speed drifts, so the baseline is taken just before each command and just after."""
            before = baseline.rate()
            costs[command] = firm.run(command, *arguments)
            beside[command] = statistics.harmonic_mean([before, baseline.rate()])

        measure("build", table, "--out", "xml")
        documents = sorted(folder.glob("xml/*.xml"))
        measure("check", *documents)
        measure("flatten", *documents, "--out", "back.csv")
        measure("--file", table)
        measure("feedback", firm.reply_listing(firm.uploads()))
        firm.expect_accepted(rows)
        floor = libxml2_rate(message, documents)
        size = sum(document.stat().st_size for document in documents) / rows
        stored = firm.ledger_bytes() / rows
    print(f"\n{name}: {rows:,} reports of {size:,.0f} bytes; {stored:,.0f} bytes each in the ledger")
    print(f"{'':18}{'reports/s':>10}{'baseline':>10}{'× baseline':>12}{'target':>8}{'peak MB':>9}")
    rates = {command: rows / cost.seconds for command, cost in costs.items()}
    for command, rate in rates.items():
        ratio, target = rate / beside[command], TARGETS[command]
        figures = f"{rate:10,.0f}{beside[command]:10,.0f}{ratio:12.1f}{target:8}{costs[command].megabytes:9.0f}"
        print(f"{'submit ' + command:18}{figures}{'  missed' * (ratio < target)}")
    usual = statistics.harmonic_mean(beside.values())
    print(f"{'floor: libxml2':18}{floor:10,.0f}{usual:10,.0f}{floor / usual:12.1f}")
    return all(rate >= TARGETS[command] * beside[command] for command, rate in rates.items())


def first_reports(firm: Firm, table: Path, rows: int = BASELINE_ROWS) -> Path:
    """A document of the table's first rows. The baseline takes too long over all of them."""
    head = firm.folder / "head.csv"
    with table.open("rb") as lines:
        head.write_bytes(b"".join(islice(lines, 1 + rows)))
    firm.run("build", head, "--out", "head")
    return firm.folder / "head" / "head-0001.xml"
