"""Real `submit` processes to kill, forked from one that has paid for the imports and has no threads.

A process can be told to SIGKILL itself just before its Nth step. A step is anything that outlasts it or
that the server sees: a commit, the renaming of a local file, an SFTP request. They are counted here, from
outside the product.
"""

import contextlib
import gc
import importlib
import io
import itertools
import json
import os
import signal
import subprocess
import sys
import tempfile
import time
import traceback
from pathlib import Path

from tests.support.sftp_faults import REQUESTS

ROOT = Path(__file__).parents[2]
KILLED = -signal.SIGKILL


def until(condition, patience=120):
    """Returns as soon as it holds. The patience only keeps a failure from hanging."""
    deadline = time.monotonic() + patience
    while not (result := condition()):
        assert time.monotonic() < deadline, "it never happened"
        time.sleep(0.02)
    return result


def events_in(log):
    """Every whole line must be JSON."""
    return [json.loads(line) for line in log.split("\n")[:-1]]


class Process:
    def __init__(self, nursery, pid, stem):
        self._nursery, self.pid, self._stem, self.status = nursery, pid, stem, None

    def has_ended(self):
        if self.status is None:
            self.status = self._nursery.ask(poll=self.pid)
        return self.status is not None

    def wait(self):
        until(self.has_ended)
        return self.status

    def signal(self, number):
        if self.status is None:  # until it is reaped, the number is still its own
            os.kill(self.pid, number)

    def events(self, name=None):
        return [one for one in events_in(self._stem.with_suffix(".log").read_text()) if name in (None, one["event"])]

    def steps(self):
        """If it killed itself, the last is the one that it did not take."""
        return self._stem.with_suffix(".steps").read_text().split()


class Nursery:
    def __init__(self, folder):
        self._folder, self._processes = folder, []
        pipe = subprocess.PIPE
        self._parent = subprocess.Popen([sys.executable, "-m", __name__], cwd=ROOT, stdin=pipe, stdout=pipe, text=True)

    def ask(self, **request):
        print(json.dumps(request, default=str), file=self._parent.stdin, flush=True)
        return json.loads(self._parent.stdout.readline())

    def start(self, folder, *arguments, die_at=None):
        stem = self._folder / str(len(self._processes))
        for suffix in (".log", ".steps"):
            stem.with_suffix(suffix).touch()
        pid = self.ask(folder=folder, arguments=[*map(str, arguments)], stem=stem, die_at=die_at)
        self._processes.append(Process(self, pid, stem))
        return self._processes[-1]

    def kill_all(self):
        for process in self._processes:
            process.signal(signal.SIGKILL)
            process.wait()

    def close(self):
        self.kill_all()
        self._parent.communicate()


def _count_steps(record, die_at):
    import sqlalchemy as sa

    from submit.transport.sftp import Sftp

    numbers, send = itertools.count(1), Sftp._send

    def step(name):
        os.write(record, f"{name}\n".encode())
        if next(numbers) == die_at:
            os.kill(os.getpid(), signal.SIGKILL)

    def counted_send(self, command, body):
        step(REQUESTS[command])
        send(self, command, body)

    Sftp._send = counted_send
    sa.event.listen(sa.Engine, "commit", lambda _: step("commit"))
    sys.addaudithook(lambda event, paths: event == "os.rename" and "inbox" in str(paths[0]) and step("move"))


def _live(folder, arguments, stem, die_at):
    from submit.cli import main

    status = 70
    try:
        os.chdir(folder)
        for suffix, number in ((".out", 1), (".log", 2)):
            os.dup2(os.open(stem + suffix, os.O_WRONLY | os.O_CREAT), number)
        _count_steps(os.open(f"{stem}.steps", os.O_WRONLY | os.O_APPEND), die_at)
        main(arguments)
    except SystemExit as end:
        status = end.code or 0
    except BaseException:
        traceback.print_exc()
    finally:
        sys.stderr.flush()
        os._exit(status)


def _warm_up():
    from submit.cli import main
    from tests.intake.desk import FRIDAY, OFFLINE, event, table, valuation
    from tests.support.openssh import write_config

    ours = ("submit.cli.commands.daemon", "submit.daemon.service", "submit.transport.login", "submit.transport.sftp")
    for module in (*ours, "psycopg", "sqlalchemy.dialects.postgresql.psycopg"):
        importlib.import_module(module)
    with tempfile.TemporaryDirectory() as folder, contextlib.redirect_stdout(io.StringIO()):
        config = write_config(Path(folder), {"regis": OFFLINE})
        day = table(Path(folder, "day.csv"), [event("NEWT"), valuation(5)])
        with contextlib.suppress(SystemExit):
            main(["--file", str(day), "--dry-run", "--config", str(config), "--as-of", FRIDAY.isoformat()])
    gc.freeze()


def _serve():
    for request in map(json.loads, sys.stdin):
        if "poll" in request:
            pid, status = os.waitpid(request["poll"], os.WNOHANG)
            answer = os.waitstatus_to_exitcode(status) if pid else None
        elif not (answer := os.fork()):
            _live(**request)
        print(json.dumps(answer), flush=True)


if __name__ == "__main__":
    _warm_up()
    _serve()
