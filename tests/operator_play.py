"""An operator does ordinary things in a random order, and the repository must end up with what they meant.

Everything goes through the command line to real OpenSSH, so the same play can judge any release.
`python -m tests.operator_play [--plays N] [--acts N] [--seed S]` is the long run.
"""

import argparse
import csv
import io
import itertools
import json
import random
import shutil
import sqlite3
import sys
import tempfile
from collections import Counter
from contextlib import chdir, closing, redirect_stderr, redirect_stdout
from datetime import UTC, datetime, timedelta
from pathlib import Path

from submit.cli import main
from tests.book.rows import forward
from tests.support.openssh import OpenSsh
from tests.support.repository import Event, Repository, write_table

NO_CURRENCY = "XXY"


class Intentions:
    """The model: what the operator meant, in order. It knows nothing of ledgers, files or replies."""

    def __init__(self):
        self.events, self.mistyped, self.withdrawn = [], set(), set()
        self.stopped = set()
        """Held, and said to be, because an older table came again and lacked them."""

    @staticmethod
    def state(events):
        state = {}
        for event in events:
            state[event.uti, event.action == "VALU"] = event.amount
            if event.valuation:
                state[event.uti, True] = event.valuation
        return state

    def faults(self, repository):
        meant = [event for event in self.events if event not in self.withdrawn]
        got, due = Counter(repository.accepted), Counter(meant)
        # A report that failed on its way may be dropped once a newer one has taken its place. The state judges that.
        for event in self.mistyped.union(repository.failed, self.stopped):
            due[event] = 0
        state, right = self.state(repository.accepted), self.state(meant)
        faults = {
            "twice, or never meant": list(got - Counter(meant)),
            "lost": [event for event in +due if event not in got],
            "wrong state": {key: (state.get(key), amount) for key, amount in right.items() if state.get(key) != amount},
        }
        return {kind: found for kind, found in faults.items() if found}


def _event(row):
    """Of a table that `submit` wrote."""
    cells = {header.split()[0]: cell for header, cell in row.items()}
    valuation = cells.get("2.21") and int(cells["2.21"]) if cells["2.151"] == "CORR" else None
    return Event(cells["2.1"], cells["2.151"], int(cells.get("2.55") or cells["2.21"]), valuation or None)


def _rows_in(path):
    with Path(path).open(newline="", encoding="utf-8-sig") as stream:
        return list(csv.DictReader(stream))


def _row(event, mistyped):
    field, currency = ("2.21", "2.22") if event.action == "VALU" else ("2.55", "2.56")
    cells = forward(event.action, "", 2, f"2.1={event.uti} {field}={event.amount}")
    return cells | ({currency: NO_CURRENCY} if mistyped else {})


class Operator:
    def __init__(self, sshd, seed):
        self.sshd, self.random, self.now = sshd, random.Random(seed), datetime(2026, 3, 2, 18, tzinfo=UTC)
        self.repository, self.meant, self.diary = Repository(sshd), Intentions(), []
        self.numbers = itertools.count(101)
        self.day, self.typos, self.old_files = [], set(), []
        """The table that grows during the day, its rows that are still mistyped, and all that was given before."""
        self.settled, self.backup, self.is_down = set(), None, False
        sshd.write_config(Path.cwd(), attempts=1)

    def run(self, *arguments):
        self.now += timedelta(minutes=1)
        # The first release's `rejected` takes no clock.
        out, clock = io.StringIO(), [] if arguments[0] == "rejected" else ["--as-of", self.now.isoformat()]
        try:
            with redirect_stdout(out), redirect_stderr(out):
                main([*map(str, arguments), *clock])
        except SystemExit as stop:
            status = stop.code or 0
        self.diary += [f"$ submit {' '.join(map(str, arguments))}", "" if "--json" in arguments else out.getvalue()]
        assert "Usage:" not in out.getvalue(), arguments
        seen = len(self.repository.accepted)
        self.repository.take_files()
        self.diary += [f"  accepted: {event}" for event in self.repository.accepted[seen:]]
        return status, out.getvalue()

    def send(self, rows):
        path = f"table-{next(self.numbers)}.csv"
        write_table(path, rows)
        self.old_files.append(path)
        self.run("--file", path)

    def trades(self):
        return [event.uti for event in self.meant.events if event.action == "NEWT"]

    # The acts.

    def grow_the_file(self):
        for _ in range(self.random.randint(1, 4)):
            event = self._next_event()
            if event not in self.day and self.random.random() < 0.15:
                self.typos.add(event)
                self.meant.mistyped.add(event)
            self.day.append(event)
            self.meant.events.append(event)
        self.send_the_file()

    def _next_event(self):
        trades, amount = self.trades(), next(self.numbers)
        if not trades or self.random.random() < 0.3 / len(trades):
            return Event(f"{forward('NEWT', 'T', 2)['2.1']}{amount}", "NEWT", amount)
        fresh = Event(self.random.choice(trades), self.random.choice(["MODI", "VALU"]), amount)
        earlier = [one for one in self.day if one[:2] == fresh[:2] and one not in self.meant.mistyped]
        earlier = [one for one in earlier if one != earlier[-1]]
        return self.random.choice(earlier) if earlier and self.random.random() < 0.5 else fresh

    def send_the_file(self):
        if self.day:
            self.diary.append(f"The day so far: {[(*one, one in self.typos) for one in self.day]}")
            self.send([_row(event, event in self.typos) for event in self.day])

    def mend_the_file(self):
        self.typos &= self.meant.withdrawn
        self.send_the_file()

    def start_another_file(self):
        self.day = []
        self.grow_the_file()

    def send_an_old_file(self):
        if self.old_files and "no longer has the row" in self.run("--file", self.random.choice(self.old_files))[1]:
            self.meant.stopped |= {event for event, row in self._failed_rows() if "OUTDATED" in str(row)}

    def _failed_rows(self):
        Path("fix.csv").unlink(missing_ok=True)
        self.run("rejected", "--out", "fix.csv")
        return [(_event(row), row) for row in _rows_in("fix.csv")] if Path("fix.csv").exists() else []

    def repair(self):
        rows = [row for event, row in self._failed_rows() if event not in self.meant.withdrawn]
        if rows:
            self.send([{key: "EUR" if cell.endswith(NO_CURRENCY) else cell for key, cell in r.items()} for r in rows])

    def withdraw(self):
        for event, row in self._failed_rows():
            never_went = event not in self.repository.accepted + self.repository.failed
            is_only_copy = self.meant.events.count(event) == 1 and NO_CURRENCY in row.values()
            if (
                event.action != "NEWT"
                and event in self.typos
                and never_went
                and is_only_copy
                and not self._mended(event)
            ):
                self.run("withdraw", row["# Report"], "--reason", "Booked in error")
                self.meant.withdrawn.add(event)
                return

    def _mended(self, event):
        return any(f",{event.amount},EUR" in Path(path).read_text() for path in self.old_files)

    def correct(self, too_late=False):
        if not self.trades():
            return
        uti, amount = self.random.choice(self.trades()), next(self.numbers)
        path = f"correction-{amount}.csv"
        if self.run("correct", uti, "--set", f"2.55={amount}", "--out", path)[0] or not Path(path).exists():
            return
        if too_late:
            newer = Event(uti, "MODI", next(self.numbers))
            self.meant.events.append(newer)
            self.send([_row(newer, mistyped=False)])
        else:
            self.meant.events.append(Event(uti, "CORR", amount))
        self.old_files.append(path)
        self.run("--file", path)

    def correct_too_late(self):
        self.correct(too_late=True)

    def correct_a_valuation(self):
        """Often to a value that it has been corrected to before. The notional is as the table shows it."""
        if not (valued := [event.uti for event in self.repository.accepted if event.action == "VALU"]):
            return
        uti, number = self.random.choice(valued), next(self.numbers)
        amount = next((one.valuation for one in self.meant.events if one.uti == uti and one.valuation), number)
        self._revalue(uti, amount, f"correction-{number}.csv")

    def _revalue(self, uti, amount, path):
        if self.run("correct", uti, "--set", f"2.21={amount}", "--out", path)[0] or not Path(path).exists():
            return
        self.meant.events += [Event(uti, "CORR", _event(row).amount, amount) for row in _rows_in(path)]
        self.old_files.append(path)
        self.run("--file", path)

    def lose_a_file(self):
        self.repository.loses_next_file = True
        self.grow_the_file()

    def have_a_report_rejected(self):
        self.repository.rejects_next_report = True
        self.grow_the_file()

    def settle(self):
        for name in sorted(set(self.repository.lost) - self.settled):
            self.run("settle", name, "--lost", "--reason", "The repository never had it")
            self.settled.add(name)

    def collect_a_reply(self):
        if self.repository.unsent_replies:
            self.repository.reply_to(self.random.choice(self.repository.unsent_replies))
        self.run("feedback")

    def begin_or_end_an_outage(self):
        self.sshd.start() if self.is_down else self.sshd.stop()
        self.is_down = not self.is_down

    def run_a_round(self):
        self.run("daemon", "--once")

    def back_up(self):
        if Path("ledger.db").exists():
            with closing(sqlite3.connect("ledger.db")) as live, closing(sqlite3.connect("backup.db")) as copy:
                live.backup(copy)
            self.backup = set(self.repository.received), set(self.settled), list(self.old_files), self.day[:]

    def restore(self):
        """By the runbook. The tables since the backup have all been dealt with, and are put away."""
        if not self.backup:
            return self.back_up()
        self.finish_the_day()
        known, self.settled, self.old_files, _ = self.backup
        self.day, self.backup, since = [], None, Path(f"since-{next(self.numbers)}")
        for path in Path().glob("ledger.db*"):
            shutil.rmtree(path) if path.is_dir() else path.unlink()
        shutil.copy("backup.db", "ledger.db")
        self.run("feedback")
        since.mkdir()
        names = sorted(self.repository.received.keys() - known)
        for name in names:
            shutil.copy(self.sshd.swept / name, since)
            (since / f"I092_{name}").write_bytes(self.repository.received[name])
        if names:
            self.run("import", since)
        for name in names:
            if name.removesuffix(".xml") in self.run("settle")[1]:
                self.run("settle", name, "--arrived", "--reason", "Restored")
        return self.finish_the_day()

    def finish_the_day(self):
        """Do what the alarms say. What is still held after its repair has been overtaken, and is withdrawn."""
        if self.is_down:
            self.begin_or_end_an_outage()
        self.repository.loses_next_file = self.repository.rejects_next_report = False
        self.settle()
        for _ in range(5):
            arrivals = len(self.repository.received)
            self.run_a_round()
            self.repository.reply_to_all()
            self.run("feedback")
            self.repair()
            if len(self.repository.received) == arrivals:
                break
        if failed := self._failed_rows():
            self.run("withdraw", *(row["# Report"] for _, row in failed), "--reason", "Overtaken")
        # A MODI overtakes only the terms of a CORR, so its valuation is worked out afresh, as the finding advises.
        right = self.meant.state(event for event in self.meant.events if event not in self.meant.withdrawn)
        for event in dict.fromkeys(event for event, _ in failed if event.valuation):
            if right[event.uti, True] == event.valuation:
                self._revalue(event.uti, event.valuation, f"correction-{next(self.numbers)}.csv")
                self.repository.reply_to_all()
                self.run("feedback")

    def play(self, acts):
        weights = {self.grow_the_file: 5, self.collect_a_reply: 3, self.send_an_old_file: 2, self.repair: 2}
        weights |= dict.fromkeys([self.send_the_file, self.mend_the_file, self.start_another_file, self.withdraw], 1)
        weights |= dict.fromkeys([self.correct, self.correct_too_late, self.lose_a_file, self.settle], 1)
        weights |= dict.fromkeys([self.have_a_report_rejected, self.begin_or_end_an_outage, self.run_a_round], 1)
        weights |= dict.fromkeys([self.back_up, self.restore, self.correct_a_valuation], 1)
        for act in [self.grow_the_file, *self.random.choices(list(weights), list(weights.values()), k=acts)]:
            self.diary.append(f"## {act.__name__}")
            act()
        self.finish_the_day()
        faults = self.meant.faults(self.repository)
        counts = json.loads(self.run("status", "--json")[1])["reports"]
        if unfinished := {state: counts[state] for state in ("queued", "sent", "in_doubt") if counts[state]}:
            faults["unfinished"] = unfinished
        return faults


def play(folder, seed, acts):
    """The faults, and a diary of all that was typed and printed."""
    (folder / "firm").mkdir()
    with closing(OpenSsh(folder / "server")) as sshd, chdir(folder / "firm"):
        operator = Operator(sshd, seed)
        try:
            faults = operator.play(acts)
        except AssertionError as error:
            faults = {"stopped": str(error)}
    return faults, "\n".join(filter(None, operator.diary))


def long_run():
    parser = argparse.ArgumentParser(prog="python -m tests.operator_play", description=__doc__)
    parser.add_argument("--plays", type=int, default=100)
    parser.add_argument("--acts", type=int, default=40)
    parser.add_argument("--seed", type=int, default=1, help="of the first play")
    parser.add_argument("--diaries", type=Path, help="a folder for the diaries of plays that fail")
    options, failed = parser.parse_args(), 0
    for seed in range(options.seed, options.seed + options.plays):
        with tempfile.TemporaryDirectory(prefix="submit-operator-") as scratch:
            faults, diary = play(Path(scratch), seed, options.acts)
        if faults:
            failed += 1
            print(f"seed {seed}: {faults}", flush=True)
            if options.diaries:
                options.diaries.mkdir(parents=True, exist_ok=True)
                (options.diaries / f"{seed}.txt").write_text(diary)
    print(f"The operator: {options.plays} plays of {options.acts} acts, {failed} with faults")
    return int(failed > 0)


if __name__ == "__main__":
    sys.exit(long_run())
