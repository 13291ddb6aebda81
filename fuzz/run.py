"""Fuzz the readers with atheris: python fuzz/run.py [SECONDS] [TARGET…]

The time is shared among the targets. An input that raises, hangs or eats memory is kept in .fuzz_cache/,
beside the corpus that the next run starts from, and the exit status is 1.
"""

import argparse
import functools
import re
import subprocess
import sys
from pathlib import Path

HERE = Path(__file__).parent
SEEDS = HERE / "seeds"
WORK = HERE.parent / ".fuzz_cache"
NAMES = sorted(folder.name for folder in SEEDS.iterdir())


def fuzz(name: str, seconds: int) -> None:
    """Never returns: libFuzzer ends the process."""
    import atheris

    with atheris.instrument_imports(include=["submit"]):
        import targets

    corpus = WORK / name
    corpus.mkdir(parents=True, exist_ok=True)
    flags = [f"-max_total_time={seconds}", "-timeout=10", "-rss_limit_mb=1024", "-max_len=8192"]
    arguments = [sys.argv[0], *flags, f"-artifact_prefix={WORK}/{name}-", str(corpus), str(SEEDS / name)]
    atheris.Setup(arguments, functools.partial(targets.feed, name))
    atheris.Fuzz()


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("seconds", type=int, nargs="?", default=600)
    parser.add_argument("targets", nargs="*", help=", ".join(NAMES))
    parser.add_argument("--one", choices=NAMES, help="fuzz one target in this process, with libFuzzer's own output")
    options = parser.parse_args()
    if options.one:
        fuzz(options.one, options.seconds)
    names, failed = options.targets or NAMES, False
    for name in names:
        command = [sys.executable, __file__, str(max(1, options.seconds // len(names))), "--one", name]
        done = subprocess.run(command, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, check=False)
        output = done.stdout.decode(errors="replace")
        runs = re.search(r"Done \d+ runs in \d+ second", output)
        if done.returncode or not runs:
            failed = True
            print(f"{name}: FAILED", *output.splitlines()[-40:], sep="\n", flush=True)
        else:
            print(f"{name}: no fault. {runs[0]}s.", flush=True)
    return int(failed)


if __name__ == "__main__":
    sys.exit(main())
