"""What two cores are worth against one. On a shared machine that changes by the minute, and the ratios with it."""

import subprocess
import sys

_COUNTING = """
import time
end, rounds = time.perf_counter() + 0.4, 0
while time.perf_counter() < end:
    rounds += len({str(number): [number] for number in range(2000)})
print(rounds)
"""


def _work_done(processes: int) -> int:
    command = [sys.executable, "-S", "-c", _COUNTING]
    started = [subprocess.Popen(command, stdout=subprocess.PIPE) for _ in range(processes)]
    return sum(int(process.communicate()[0]) for process in started)


def worth_of_two_cores() -> float:
    """The work of two busy processes over that of one, which runs before them and after them."""
    before, together, after = map(_work_done, (1, 2, 1))
    return 2 * together / (before + after)
