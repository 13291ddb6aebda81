"""The open book: every open trade as its repository should hold it at the end of a day. The ledger is only read."""

from collections.abc import Iterator
from datetime import date
from pathlib import Path

import sqlalchemy as sa

from submit.catalogue import Message, load_message
from submit.ledger import history
from submit.ledger.bulk import chunks
from submit.ledger.entries import unpack
from submit.ledger.history import StoredReport, View, followed
from submit.ledger.lei_changes import renamers
from submit.ledger.store import Ledger
from submit.ledger.trades import TRADE_MESSAGES, count_standing, last_reports, messages_known, trade_batches
from submit.model.lei_change import NONE
from submit.model.report import Report
from submit.model.schedules import with_whole_schedules
from submit.model.trade_parts import WHOLE
from submit.model.trade_state import open_record
from submit.support.errors import SubmitError
from submit.support.wording import listing
from submit.tables.writing import write_reports

EDITION_COLUMN = "# Book"
"""In an export, the day and the ledger's last report, so that edits can be told from later events."""
_ALL_STANDING = View()


def open_book(
    ledger: Ledger,
    message: Message,
    on: date,
    view: View = _ALL_STANDING,
    *,
    destination: str | None = None,
    party: str | None = None,
) -> Iterator[Report]:
    """Each with its latest valuation and collateral, no action type, and the date of its latest event.

    For margin and reuse, the latest report on each portfolio or counterparty.
    """
    with ledger.reading() as db:
        for _, report in open_trades(db, message, on, view, destination=destination, party=party):
            yield report


def open_trades(
    db: sa.Connection,
    message: Message,
    on: date,
    view: View = _ALL_STANDING,
    *,
    destination: str | None = None,
    party: str | None = None,
) -> Iterator[tuple[int, Report]]:
    """`open_book` in the caller's transaction, with each trade's id."""
    for batch in trade_batches(db, message, destination, party):
        yield from open_records(db, message, batch, on, view).items()


def load_histories(
    db: sa.Connection, message: Message, histories: dict[int, list[StoredReport]]
) -> Iterator[tuple[int, list[Report]]]:
    """Each trade's reports in order of arrival, under current LEIs, stamped and dated as they were sent.

    One that was made from a state report has the whole schedules, where an earlier report gives them.
    """
    packed, renaming = history.packed_values(db, histories), renamers(db, histories)
    for trade, stored in histories.items():
        loaded: list[Report] = []
        for one in history.in_order(stored):
            report = renaming.get(trade, NONE).renamed(unpack(message, packed[one.id]))
            made_up = one.sent_elsewhere is False and one.action in WHOLE
            if made_up and (terms := [earlier for earlier in loaded if earlier.action in WHOLE]):
                latest = max(reversed(terms), key=lambda earlier: earlier.event_date or date.min)
                report = with_whole_schedules(report, latest, one.stamp.date())
            loaded.append(history.as_sent(report, one))
        yield trade, loaded


def open_records(db: sa.Connection, message: Message, trade_ids: list[int], on: date, view: View) -> dict[int, Report]:
    """Those of these trades that are open."""
    loaded = load_histories(db, message, history.reports_deciding(db, message, trade_ids, on, view))
    return {trade: report for trade, life in loaded if (report := open_record(life, on, back_dated=view.back_dated))}


def export_book(
    ledger: Ledger, out: Path, message_name: str | None, on: date, destination: str | None, party: str | None
) -> tuple[Message, int]:
    """Returns the message, which may be left out if the ledger has one kind of trade, and the number of rows."""
    with ledger.reading() as db:
        message = load_message(message_name or _only_message(messages_known(db)))
        party = followed(db).current(party)
        edition = ""

        def book() -> Iterator[Report]:
            nonlocal edition
            for batch in chunks(open_trades(db, message, on, destination=destination, party=party), 250):
                last = last_reports(db, [trade for trade, _ in batch])
                standing = count_standing(db, last)
                for trade, report in batch:
                    edition = f"{on} after report {last[trade]}, {standing[trade]} standing"
                    yield report

        return message, write_reports(out, message, book(), {EDITION_COLUMN: lambda _: edition})


def _only_message(known: list[str]) -> str:
    choices = [name for name in known if name in TRADE_MESSAGES] or known
    if not choices:
        raise SubmitError("The ledger knows no trade yet. `submit import` takes in a book that is already reported.")
    if len(choices) > 1:
        raise SubmitError(f"A table holds one message. Add --message {listing(known)}.")
    return choices[0]
