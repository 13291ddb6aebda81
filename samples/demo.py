"""`make demo`: send both samples to the sandbox, meet a rejection and repair it. The files stay in the folder."""

import csv
import shlex
import shutil
import socket
import subprocess
import sys
import time
from pathlib import Path

SAMPLES = Path(__file__).parent
SUBMIT = [sys.executable, "-m", "submit"]
UTI = "9845000EXAMPLEFIRM63FXF0002"
MARK = ".demo"


def step(text: str) -> None:
    print(f"\n## {text}", flush=True)


def submit(folder: Path, command: str, expected: int = 0) -> None:
    print(f"\n$ submit {command}", flush=True)
    status = subprocess.run([*SUBMIT, *shlex.split(command)], cwd=folder, check=False).returncode
    if status != expected:
        raise SystemExit(f"That ended with status {status}, and {expected} was expected.")


def set_up(folder: Path) -> None:
    if folder.exists() and not (folder / MARK).exists():
        raise SystemExit(f"{folder} exists, and is not an earlier demo. Move it away first.")
    shutil.rmtree(folder, ignore_errors=True)
    with socket.create_server(("127.0.0.1", 0)) as probe:
        free_port = str(probe.getsockname()[1])
    subprocess.run([*SUBMIT, "init", str(folder), "--port", free_port], stdout=subprocess.DEVNULL, check=True)
    (folder / MARK).touch()
    for name in ("emir-trades.csv", "sftr-trades.csv"):
        shutil.copy(SAMPLES / name, folder)


def wait_until_listening(log: Path) -> None:
    for _ in range(600):
        if "Listening" in log.read_text(encoding="utf-8"):
            return
        time.sleep(0.1)
    raise SystemExit(f"The sandbox does not answer. See {log}.")


def repair(table: Path) -> None:
    """What the analyst does in a spreadsheet: put the forward's expiry right."""
    with table.open(newline="", encoding="utf-8-sig") as file:
        rows = list(csv.DictReader(file))
    for row in rows:
        if row["2.151 Action type"] == "NEWT":
            row["2.44 Expiration date"] = row["2.46 Final contractual settlement date"] = "2036-06-30"
    with table.open("w", newline="", encoding="utf-8") as file:
        writer = csv.DictWriter(file, list(rows[0]))
        writer.writeheader()
        writer.writerows(rows)


def play(folder: Path) -> None:
    step("The sandbox stands in for a repository. It is told to reject one trade.")
    submit(folder, f"sandbox reject {UTI} --code EMIR-VR-2044-02")
    step("Send a day of derivatives and a day of securities financing trades.")
    submit(folder, "--file emir-trades.csv")
    submit(folder, "--file sftr-trades.csv")
    step("Fetch the replies.")
    submit(folder, "feedback", expected=1)
    step("Export what was rejected, correct the expiration date, and send it again.")
    submit(folder, "rejected --out fix.csv")
    repair(folder / "fix.csv")
    submit(folder, "--file fix.csv")
    submit(folder, "feedback")
    step("Every row is accounted for. The samples' trades are still open, so status asks for their daily updates.")
    submit(folder, "status")
    step("One trade's whole life, for an auditor.")
    submit(folder, f"show {UTI}")


def main(folder: Path) -> None:
    set_up(folder)
    log = folder / "sandbox.log"
    with log.open("w") as output:
        sandbox = subprocess.Popen(
            [sys.executable, "-u", *SUBMIT[1:], "sandbox"], cwd=folder, stdout=output, stderr=output
        )
    try:
        wait_until_listening(log)
        play(folder)
    finally:
        sandbox.terminate()
        sandbox.wait()
    step(f"The XML that was sent is in {folder}/sandbox/received. `submit serve` in {folder} shows the console.")


if __name__ == "__main__":
    main(Path(sys.argv[1]))
