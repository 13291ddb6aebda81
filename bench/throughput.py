"""Each command's reports a second, against the baseline's."""

import statistics
from contextlib import closing
from pathlib import Path

from bench.baseline import libxml2_rate, xsdata_rate
from bench.firm import Firm
from submit.model.catalogue import load_message

TARGETS = {"build": 8, "--file": 4, "feedback": 10, "check": 4, "flatten": 4}


def throughput(folder: Path, name: str, rows: int) -> bool:
    """Whether every command reaches its target."""
    message = load_message(name)
    with closing(Firm(folder, name)) as firm:
        table = firm.sample(rows)
        costs = {"build": firm.run("build", table, "--out", "xml")}
        documents = sorted(folder.glob("xml/*.xml"))
        # A shared machine's speed drifts, so the baseline is taken between the commands, and averaged.
        rates = [xsdata_rate(message, documents[0])]
        costs["check"] = firm.run("check", *documents)
        costs["flatten"] = firm.run("flatten", *documents, "--out", "back.csv")
        costs["--file"] = firm.run("--file", table)
        rates.append(xsdata_rate(message, documents[-1]))
        costs["feedback"] = firm.run("feedback", firm.reply_listing(firm.uploads()))
        firm.expect_accepted(rows)
        baseline = statistics.harmonic_mean(rates)
        floor = libxml2_rate(message, documents)
        size = sum(document.stat().st_size for document in documents) / rows
        stored = firm.ledger_bytes() / rows
    print(f"\n{name}: {rows:,} reports of {size:,.0f} bytes; {stored:,.0f} bytes each in the ledger")
    print(f"{'':22}{'reports/s':>10}{'× baseline':>12}{'target':>8}{'peak MB':>9}")
    print(f"{'baseline: xsdata':22}{baseline:10,.0f}{1:12.1f}")
    print(f"{'floor: libxml2':22}{floor:10,.0f}{floor / baseline:12.1f}")
    ratios = {command: rows / costs[command].seconds / baseline for command in TARGETS}
    for command, ratio in ratios.items():
        figures = f"{ratio * baseline:10,.0f}{ratio:12.1f}{TARGETS[command]:8}{costs[command].megabytes:9.0f}"
        print(f"{'submit ' + command:22}{figures}{'  missed' * (ratio < TARGETS[command])}")
    return all(ratio >= TARGETS[command] for command, ratio in ratios.items())
