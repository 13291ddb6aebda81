"""What the sandbox remembers: the reports that it accepted, the files that it answered and what to reject."""

import json
import sqlite3
import zlib
from collections.abc import Collection, Iterator, Sequence
from contextlib import contextmanager
from datetime import date, datetime
from itertools import groupby
from pathlib import Path
from typing import NamedTuple

from submit.catalogue import Message, load_message
from submit.files.private import make_file, make_folder
from submit.model.duplicates import RESTATING
from submit.model.keys import TradeKey, trade_key
from submit.model.lifecycle import ENDING, ROUTINE, Event, LifecycleEvent
from submit.model.reply import Reason
from submit.model.report import Report
from submit.support.errors import SubmitError

_TABLES = """
PRAGMA journal_mode = WAL;
CREATE TABLE IF NOT EXISTS events (
    id INTEGER PRIMARY KEY, destination TEXT, message TEXT, trade TEXT, action TEXT, routine INTEGER,
    day TEXT, party TEXT, portfolio TEXT, fingerprint BLOB, cells TEXT, xml BLOB);
CREATE INDEX IF NOT EXISTS events_by_trade ON events (trade, routine, day);
CREATE INDEX IF NOT EXISTS events_by_portfolio ON events (portfolio, party) WHERE portfolio IS NOT NULL;
CREATE TABLE IF NOT EXISTS answered (name TEXT PRIMARY KEY);
CREATE TABLE IF NOT EXISTS rejections (target TEXT PRIMARY KEY, code TEXT, text TEXT);
CREATE TABLE IF NOT EXISTS disputes (uti TEXT, field TEXT, value TEXT, PRIMARY KEY (uti, field));
CREATE TABLE IF NOT EXISTS clock (moment TEXT);
"""


class Accepted(NamedTuple):
    report: Report
    """Only its `slim_keys`."""
    xml: bytes
    """Its `Rpt`, as it came."""


class Store:
    """It is also the `TradeHistory` that the history rules read."""

    def __init__(self, db: sqlite3.Connection) -> None:
        self._db = db

    def events(self, keys: Collection[TradeKey], since: date = date.max) -> dict[TradeKey, list[LifecycleEvent]]:
        lasting = "SELECT message, cells FROM events WHERE trade = ? AND routine = 0 ORDER BY id"
        any_one = "SELECT message, cells FROM events WHERE trade = ? LIMIT 1"
        return {
            key: [LifecycleEvent(_report(*row), accepted=True) for row in rows]
            for key in keys
            if (
                rows := self._db.execute(lasting, [str(key)]).fetchall()
                or self._db.execute(any_one, [str(key)]).fetchall()
            )
        }

    def portfolio(self, message: Message, party: str, code: str, limit: int) -> list[TradeKey]:
        query = (
            "SELECT message, cells FROM events WHERE portfolio = ? AND party = ? AND message = ?"
            " GROUP BY trade ORDER BY max(id) DESC LIMIT ?"
        )
        return [trade_key(_report(*row)) for row in self._db.execute(query, [code, party, message.name, limit])]

    def repeats(self, event: Event) -> bool:
        """Whether it equals the latest accepted report of its trade, action and event date, and changes nothing."""
        if event.action in (*ENDING, "EROR", "REVI"):  # each may undo another, and the history rules stop a true repeat
            return False
        query = "SELECT id, fingerprint FROM events WHERE trade = ? AND routine = ? AND day = ? AND action = ?"
        slot = [str(trade_key(event)), event.action in ROUTINE, str(event.event_date), event.action]
        latest, fingerprint = self._db.execute(f"{query} ORDER BY -id", slot).fetchone() or (None, None)
        if latest is None or fingerprint != event.fingerprint:
            return False
        since = [*self._db.execute("SELECT action, day FROM events WHERE trade = ? AND id > ?", [slot[0], latest])]
        if any(action == "EROR" for action, _ in since):  # the history rules say whether it may be reported anew
            return False
        # A CORR or a REVI may overwrite any other report, and be overwritten by it. SFTR counts them by arrival.
        counting = [action for action, day in since if day == slot[2] or not event.message.by_event_date]
        return not any(action in RESTATING or event.action in RESTATING for action in counting)

    def accept(self, destination: str, event: Event, xml: bytes) -> None:
        message = event.message
        portfolio = event.get(message.roles.portfolio) if message.is_derivative else None
        self._db.execute(
            "INSERT INTO events VALUES (NULL, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)",
            (
                *(destination, message.name, str(trade_key(event)), event.action, event.action in ROUTINE),
                *(str(event.event_date), event.get(message.roles.reporting_party), portfolio, event.fingerprint),
                *(json.dumps(event.cells()), zlib.compress(xml, 1)),
            ),
        )

    def histories(self, destination: str | None, message: Message, day: date) -> Iterator[Sequence[Accepted]]:
        """The events of each trade whose latest report came from this destination, or any, up to an event date."""
        query = "SELECT trade, destination, cells, xml FROM events WHERE message = ? ORDER BY trade, id"
        for _, group in groupby(self._db.execute(query, [message.name]), key=lambda row: row[0]):
            rows = list(group)
            if destination in (None, rows[-1][1]):
                life = [Accepted(_report(message.name, cells), zlib.decompress(xml)) for _, _, cells, xml in rows]
                yield [one for one in life if (one.report.event_date or day) <= day]

    def trades_naming(self, lei: str) -> list[str]:
        return [key for (key,) in self._db.execute("SELECT DISTINCT trade FROM events WHERE instr(cells, ?)", [lei])]

    def life(self, key: str) -> dict[int, Accepted]:
        rows = self._db.execute("SELECT id, message, cells, xml FROM events WHERE trade = ? ORDER BY id", [key])
        return {id_: Accepted(_report(message, cells), zlib.decompress(xml)) for id_, message, cells, xml in rows}

    def rewrite(self, event_id: int, event: Accepted) -> None:
        report = event.report
        party, cells = report.get(report.message.roles.reporting_party), json.dumps(report.cells())
        query = "UPDATE events SET trade = ?, party = ?, cells = ?, xml = ? WHERE id = ?"
        self._db.execute(query, [str(trade_key(report)), party, cells, zlib.compress(event.xml, 1), event_id])

    def order_rejection(self, target: str, reason: Reason) -> None:
        self._db.execute("INSERT OR REPLACE INTO rejections VALUES (?, ?, ?)", [target, *reason])

    def take_rejection(self, event: Report) -> Reason | None:
        """An order is used once, so that the repair goes through."""
        roles = event.message.roles
        for target in (event.uti, event.get(roles.portfolio), event.get(roles.reporting_party)):
            if row := self._db.execute("SELECT code, text FROM rejections WHERE target = ?", [target]).fetchone():
                self._db.execute("DELETE FROM rejections WHERE target = ?", [target])
                return Reason(*row)
        return None

    def dispute(self, uti: str, values: dict[str, str]) -> None:
        """These replace whatever the other side said of that trade before."""
        self._db.execute("DELETE FROM disputes WHERE uti = ?", [uti])
        self._db.executemany("INSERT INTO disputes VALUES (?, ?, ?)", [(uti, *item) for item in values.items()])

    def disputes(self) -> dict[str, dict[str, str]]:
        found: dict[str, dict[str, str]] = {}
        for uti, field, value in self._db.execute("SELECT uti, field, value FROM disputes"):
            found.setdefault(uti, {})[field] = value
        return found

    def answered(self) -> set[str]:
        return {name for (name,) in self._db.execute("SELECT name FROM answered")}

    def mark_answered(self, name: str) -> None:
        self._db.execute("INSERT INTO answered VALUES (?)", [name])

    def rehearsed_time(self) -> datetime | None:
        """When the latest file came, unless that was by the real clock."""
        row = self._db.execute("SELECT moment FROM clock").fetchone()
        return datetime.fromisoformat(row[0]) if row else None

    def set_rehearsed_time(self, moment: datetime | None) -> None:
        self._db.execute("DELETE FROM clock")
        if moment:
            self._db.execute("INSERT INTO clock VALUES (?)", [moment.isoformat()])

    def forget_uncommitted(self) -> None:
        self._db.rollback()


def _report(message: str, cells: str) -> Report:
    return Report.from_cells(load_message(message), json.loads(cells))


@contextmanager
def open_store(folder: Path) -> Iterator[Store]:
    """One transaction, which is committed unless the block raises."""
    make_folder(folder)
    path = folder / "sandbox.db"
    make_file(path)
    db = sqlite3.connect(path, timeout=600)
    try:
        db.executescript(_TABLES)
        with db:
            yield Store(db)
    except sqlite3.Error as error:
        raise SubmitError(f"{path} cannot be used: {error}. Delete {folder} to start afresh.") from None
    finally:
        db.close()
