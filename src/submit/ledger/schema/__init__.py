"""The ledger's tables. A change here needs a migration.

A report's row is narrow, because every change of state rewrites it: its values are in `contents`,
and its UTI and parties in `trades`. Times are whole seconds since 1970, in UTC.
"""

import functools
from collections.abc import Iterable
from datetime import UTC, datetime
from typing import Any

import sqlalchemy as sa
from sqlalchemy import JSON, Boolean, Column, Date, Index, Integer, LargeBinary, Table, Text

from submit.catalogue import Message
from submit.ledger.schema.indexes import partial_index

metadata = sa.MetaData()
Id = sa.BigInteger().with_variant(Integer, "sqlite")


@functools.lru_cache(1024)
def moment_of(seconds: int) -> datetime:
    return datetime.fromtimestamp(seconds, UTC)


class Moment(sa.TypeDecorator[datetime]):
    impl = sa.BigInteger
    cache_ok = True

    def process_bind_param(self, value: datetime | None, dialect: sa.Dialect) -> int | None:
        return None if value is None else int(value.timestamp())

    def process_result_value(self, value: int | None, dialect: sa.Dialect) -> datetime | None:
        return None if value is None else moment_of(value)


def message_is(messages: Iterable[Message]) -> str:
    """For a partial index. A new message that joins its list needs a migration to make the index again."""
    names = [f"'{message.name}'" for message in messages]
    return f"message IN ({', '.join(names)})" if names[1:] else f"message = {names[0]}"


def _required(name: str, kind: Any) -> Column[Any]:
    return Column(name, kind, nullable=False)


def _key(name: str, kind: Any = Id) -> Column[Any]:
    """Part of a primary key that the writer supplies."""
    return Column(name, kind, primary_key=True, autoincrement=False)


def _sparse(name: str, column: str, *more: str) -> Index:
    """An index that leaves out the many rows where its first column is null."""
    return partial_index(name, f"{column} IS NOT NULL", column, *more)


# Facts about the ledger itself, such as whether it is for test or for production.
properties = Table("properties", metadata, _key("name", Text), _required("value", Text))

# Each time that a file was taken in.
sources = Table(
    "sources",
    metadata,
    Column("id", Id, primary_key=True),
    _required("name", Text),
    _required("digest", Text),  # SHA-256 of its bytes
    _required("reading", Text),  # how it was read: another sheet of one workbook is another source
    _required("origin", Text),  # file, inbox or import
    _required("taken_at", Moment),
    _required("who", Text),
    _required("options", JSON),  # what its reports are checked and routed with, then and later
    _required("rows", Integer),
    _required("duplicates", Integer),
    Index("sources_by_digest", "digest"),
    Index("sources_by_time", "taken_at"),
)

# What a series of reports is about: one side of a trade, or a margin portfolio, or a firm's reuse.
trades = Table(
    "trades",
    metadata,
    _key("id"),
    _required("key", LargeBinary),  # see TradeKey.digest
    _required("message", Text),
    Column("uti", Text),
    Column("party", Text),  # by its current LEI, like the next; see submit.ledger.lei_changes
    Column("other_party", Text),
    Column("destination", Text),  # where its reports last went, and its next ones will
    Column("listed", Boolean),  # as opposed to OTC; null until a report gives its venue
    # The rest caches the TradeState of its standing reports, and is kept by `submit.ledger.trades`.
    Column("portfolio", Text),
    Column("opened_on", Date),
    Column("open_until", Date),  # its last day; 9999-12-31 if open-ended; null if cancelled or never open
    Column("daily", Text),  # the updates owed each day: V for valuation, C for collateral or margin
    Column("valued_on", Date),  # event date of the latest VALU
    Column("collateral_on", Date),  # of its latest collateral, margin or reuse update; 9999-12-31 if none is owed
    Column("terminated_on", Date),
    Column("ignored_until", Date),  # see TradeState
    Column("deal_id", Text),  # the firm's own number; no cache
    Column("terms", Text),  # cached too, while it is outstanding and owes daily updates; see submit.ledger.terms
    _sparse("trades_by_deal", "deal_id"),
    _sparse("trades_ignored", "ignored_until"),
    Index("trades_by_key", "key", unique=True),
    _sparse("trades_by_uti", "uti"),
    Index("trades_by_party", "party", "id"),
    Index("trades_by_other_party", "other_party", "id"),
    _sparse("trades_by_portfolio", "portfolio", "id"),
    _sparse("trades_open", "open_until", "message"),
)

reports = Table(
    "reports",
    metadata,
    _key("id"),
    _required("trade_id", Id),
    _required("message", Text),
    Column("edition", Integer, nullable=False, server_default="1"),  # of its message, when it was taken in
    _required("action", Text),  # empty if the row gave none
    Column("event_date", Date),  # as given; see sendings for the one sent
    Column("event_type", Text),
    Column("ends_on", Date),  # the early termination date that it gives, or else the expiry
    Column("portfolio", Text),
    Column("daily", Text),
    Column("other_party", Text),  # as it gives it, which need not be its trade's
    _required("fingerprint", LargeBinary),  # of its values, timestamp and record id aside
    Column("likeness", LargeBinary),  # of its values, UTI, parties, action and date aside; only if held
    _required("source_id", Id),
    Column("member", Text),  # the file inside the source, if that is an archive
    Column("row", Integer),
    Column("taken_on", Date),  # the day that counts it; null for imported history, which is not counted
    Column("deadline", Date),
    _required("destination", Text),  # empty if none takes it
    _required("state", Text),
    _required("step", Integer),  # of its latest change
    _required("turn", Id),  # its place in the queue: its id, or that of the report whose place it took
    _required("waiting", Boolean),  # held for another report's sake, with no error of its own
    Column("replaces", Id),
    Column("draft_id", Id),
    Column("file_id", Id),  # of its latest sending
    Index("reports_by_trade", "trade_id", "action", "event_date"),
    Index("reports_by_state", "state", "destination", "turn", "id"),  # all of the order, or PostgreSQL sorts
    Index("reports_by_source", "source_id", "row"),
    _sparse("reports_by_day", "taken_on", "id"),
    _sparse("reports_by_replaced", "replaces"),
    partial_index("reports_misidentified", "likeness IS NOT NULL", "row"),
)

contents = Table("contents", metadata, _key("report_id"), _required("packed", LargeBinary))

# Appended to, never altered.
changes = Table(
    "changes",
    metadata,
    _key("report_id"),
    _key("step", Integer),
    _required("at", Moment),
    _required("state", Text),
    Column("file_id", Id),
    Column("reply_id", Id),
    Column("decision_id", Id),
    sqlite_with_rowid=False,
)

# What our own checks last said of a report.
findings = Table(
    "findings",
    metadata,
    _key("report_id"),
    _key("number", Integer),
    _required("code", Text),
    _required("severity", Text),  # error, warning or waived
    Column("field", Text),
    Column("value", Text),  # errors only, like the message
    Column("message", Text),
    Column("decision_id", Id),  # of the waiver
    sqlite_with_rowid=False,
)

day_counts = Table(
    "day_counts",
    metadata,
    _key("day", Date),
    _key("message", Text),
    _key("destination", Text),
    _key("state", Text),  # or rows_in, or duplicate
    _required("count", sa.BigInteger),
    sqlite_with_rowid=False,
)

# The XML of queued reports, kept from their checking until they are put in a file.
drafts = Table(
    "drafts",
    metadata,
    Column("id", Id, primary_key=True),
    _required("destination", Text),
    _required("last_report", Id),
    _required("packed", LargeBinary),
    sqlite_autoincrement=True,  # reports go on naming a draft that has been dropped
)

files = Table(
    "files",
    metadata,
    Column("id", Id, primary_key=True),
    _required("destination", Text),
    _required("message", Text),
    _required("name", Text),
    _required("message_id", Text),  # BizMsgIdr
    _required("built_at", Moment),
    _required("day", Date),
    _required("sequence", Integer),  # within the destination's day
    _required("reports", Integer),
    _required("size", sa.BigInteger),
    _required("digest", Text),  # SHA-256 of the bytes sent
    _required("oldest_stamp", Moment),
    _required("newest_stamp", Moment),
    _required("state", Text),
    Column("temporary", Text),  # the one upload that may be renamed
    Column("intent_at", Moment),
    Column("delivered_at", Moment),
    Column("replied_at", Moment),
    Column("note", Text),  # why it is in doubt or was abandoned
    Index("files_by_name", "name", "destination", unique=True),
    Index("files_by_message_id", "message_id"),
    Index("files_by_digest", "digest"),
    Index("files_by_day", "day", "destination"),
    Index("files_by_state", "state", "replied_at"),
)

file_contents = Table("file_contents", metadata, _key("file_id"), _required("packed", LargeBinary))

uploads = Table(
    "uploads",
    metadata,
    _key("file_id"),
    _key("temporary", Text),
    _required("at", Moment),
    _required("who", Text),
)

# A report's place in a file. With its report and trade, this gives the business key that replies quote.
sendings = Table(
    "sendings",
    metadata,
    _key("report_id"),
    _key("file_id"),
    _required("position", Integer),  # from 1
    _required("stamp", Moment),
    Column("event_date", Date),
    Column("record_id", Text),
    Index("sendings_by_file", "file_id", "position"),
    _sparse("sendings_by_record_id", "record_id"),
    sqlite_with_rowid=False,
)

decisions = Table(
    "decisions",
    metadata,
    Column("id", Id, primary_key=True),
    _required("at", Moment),
    _required("who", Text),
    _required("kind", Text),  # see DecisionKind
    _required("subject", Text),  # the rule's code, the file's name, the UTI
    Column("reason", Text),
    Column("source_id", Id),
    Column("file_id", Id),
    Index("decisions_by_time", "at"),
)

# Files that a reply names as ours and that we do not know. Until they are settled, nothing goes there.
unknown_files = Table(
    "unknown_files",
    metadata,
    _key("destination", Text),
    _key("name", Text),
    _required("noticed_at", Moment),
    Column("reply_id", Id),
    Column("decision_id", Id),
)
