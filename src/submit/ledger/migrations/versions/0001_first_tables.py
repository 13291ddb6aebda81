"""The first tables."""

import sqlalchemy as sa
from alembic import op

revision = "0001"
down_revision = None

ID = sa.BigInteger().with_variant(sa.Integer(), "sqlite")


def upgrade() -> None:
    op.create_table(
        "break_days",
        sa.Column("kind", sa.Text(), nullable=False),
        sa.Column("destination", sa.Text(), nullable=False),
        sa.Column("day", sa.Date(), nullable=False),
        sa.Column("party", sa.Text(), nullable=False),
        sa.PrimaryKeyConstraint("kind", "destination", "day", "party"),
    )
    op.create_table(
        "breaks",
        sa.Column("id", ID, autoincrement=False, nullable=False),
        sa.Column("key", sa.LargeBinary(), nullable=False),
        sa.Column("kind", sa.Text(), nullable=False),
        sa.Column("destination", sa.Text(), nullable=False),
        sa.Column("party", sa.Text()),
        sa.Column("other_party", sa.Text()),
        sa.Column("uti", sa.Text()),
        sa.Column("portfolio", sa.Text()),
        sa.Column("problem", sa.Text(), nullable=False),
        sa.Column("field", sa.Text(), nullable=False),
        sa.Column("ours", sa.Text()),
        sa.Column("theirs", sa.Text()),
        sa.Column("since", sa.Date(), nullable=False),
        sa.Column("seen_on", sa.Date(), nullable=False),
        sa.Column("closed_on", sa.Date()),
        sa.PrimaryKeyConstraint("id"),
    )
    op.create_index("breaks_by_closing", "breaks", ["closed_on", "kind", "since"])
    op.create_index("breaks_by_day", "breaks", ["kind", "destination", "seen_on"])
    op.create_index("breaks_by_key", "breaks", ["key"])
    op.create_index("breaks_by_uti", "breaks", ["uti"])
    op.create_table(
        "changes",
        sa.Column("report_id", ID, autoincrement=False, nullable=False),
        sa.Column("step", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("at", sa.BigInteger(), nullable=False),
        sa.Column("state", sa.Text(), nullable=False),
        sa.Column("file_id", ID),
        sa.Column("reply_id", ID),
        sa.Column("decision_id", ID),
        sa.PrimaryKeyConstraint("report_id", "step"),
        sqlite_with_rowid=False,
    )
    op.create_table(
        "comparisons",
        sa.Column("id", ID, nullable=False),
        sa.Column("kind", sa.Text(), nullable=False),
        sa.Column("destination", sa.Text(), nullable=False),
        sa.Column("day", sa.Date(), nullable=False),
        sa.Column("compared_at", sa.BigInteger(), nullable=False),
        sa.Column("files", sa.JSON(), nullable=False),
        sa.Column("complete", sa.Boolean(), nullable=False),
        sa.Column("listed", sa.Integer(), nullable=False),
        sa.Column("agreed", sa.Integer(), nullable=False),
        sa.Column("notes", sa.JSON(), nullable=False),
        sa.Column("current", sa.Boolean(), nullable=False),
        sa.PrimaryKeyConstraint("id"),
        sqlite_autoincrement=True,
    )
    op.create_table(
        "contents",
        sa.Column("report_id", ID, autoincrement=False, nullable=False),
        sa.Column("packed", sa.LargeBinary(), nullable=False),
        sa.PrimaryKeyConstraint("report_id"),
    )
    op.create_table(
        "day_counts",
        sa.Column("day", sa.Date(), autoincrement=False, nullable=False),
        sa.Column("message", sa.Text(), autoincrement=False, nullable=False),
        sa.Column("destination", sa.Text(), autoincrement=False, nullable=False),
        sa.Column("state", sa.Text(), autoincrement=False, nullable=False),
        sa.Column("count", sa.BigInteger(), nullable=False),
        sa.PrimaryKeyConstraint("day", "message", "destination", "state"),
        sqlite_with_rowid=False,
    )
    op.create_table(
        "decisions",
        sa.Column("id", ID, nullable=False),
        sa.Column("at", sa.BigInteger(), nullable=False),
        sa.Column("who", sa.Text(), nullable=False),
        sa.Column("kind", sa.Text(), nullable=False),
        sa.Column("subject", sa.Text(), nullable=False),
        sa.Column("reason", sa.Text()),
        sa.Column("source_id", ID),
        sa.Column("file_id", ID),
        sa.PrimaryKeyConstraint("id"),
    )
    op.create_index("decisions_by_time", "decisions", ["at"])
    op.create_table(
        "differences",
        sa.Column("id", ID, autoincrement=False, nullable=False),
        sa.Column("key", sa.LargeBinary(), nullable=False),
        sa.Column("kind", sa.Text(), nullable=False),
        sa.Column("destination", sa.Text(), nullable=False),
        sa.Column("party", sa.Text()),
        sa.Column("other_party", sa.Text()),
        sa.Column("uti", sa.Text()),
        sa.Column("portfolio", sa.Text()),
        sa.Column("problem", sa.Text(), nullable=False),
        sa.Column("field", sa.Text(), nullable=False),
        sa.Column("ours", sa.Text()),
        sa.Column("theirs", sa.Text()),
        sa.Column("since", sa.Date(), nullable=False),
        sa.Column("seen_on", sa.Date(), nullable=False),
        sa.Column("closed_on", sa.Date()),
        sa.Column("comparison_id", ID, nullable=False),
        sa.PrimaryKeyConstraint("id"),
    )
    op.create_index("differences_by_comparison", "differences", ["comparison_id"])
    op.create_index("differences_by_key", "differences", ["key"])
    op.create_index("differences_by_uti", "differences", ["uti"])
    op.create_table(
        "drafts",
        sa.Column("id", ID, nullable=False),
        sa.Column("destination", sa.Text(), nullable=False),
        sa.Column("last_report", ID, nullable=False),
        sa.Column("packed", sa.LargeBinary(), nullable=False),
        sa.PrimaryKeyConstraint("id"),
        sqlite_autoincrement=True,
    )
    op.create_table(
        "file_contents",
        sa.Column("file_id", ID, autoincrement=False, nullable=False),
        sa.Column("packed", sa.LargeBinary(), nullable=False),
        sa.PrimaryKeyConstraint("file_id"),
    )
    op.create_table(
        "files",
        sa.Column("id", ID, nullable=False),
        sa.Column("destination", sa.Text(), nullable=False),
        sa.Column("message", sa.Text(), nullable=False),
        sa.Column("name", sa.Text(), nullable=False),
        sa.Column("message_id", sa.Text(), nullable=False),
        sa.Column("built_at", sa.BigInteger(), nullable=False),
        sa.Column("day", sa.Date(), nullable=False),
        sa.Column("sequence", sa.Integer(), nullable=False),
        sa.Column("reports", sa.Integer(), nullable=False),
        sa.Column("size", sa.BigInteger(), nullable=False),
        sa.Column("digest", sa.Text(), nullable=False),
        sa.Column("oldest_stamp", sa.BigInteger(), nullable=False),
        sa.Column("newest_stamp", sa.BigInteger(), nullable=False),
        sa.Column("state", sa.Text(), nullable=False),
        sa.Column("temporary", sa.Text()),
        sa.Column("intent_at", sa.BigInteger()),
        sa.Column("delivered_at", sa.BigInteger()),
        sa.Column("replied_at", sa.BigInteger()),
        sa.Column("note", sa.Text()),
        sa.PrimaryKeyConstraint("id"),
    )
    op.create_index("files_by_day", "files", ["day", "destination"])
    op.create_index("files_by_digest", "files", ["digest"])
    op.create_index("files_by_message_id", "files", ["message_id"])
    op.create_index("files_by_name", "files", ["name", "destination"], unique=True)
    op.create_index("files_by_state", "files", ["state", "replied_at"])
    op.create_table(
        "findings",
        sa.Column("report_id", ID, autoincrement=False, nullable=False),
        sa.Column("number", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("code", sa.Text(), nullable=False),
        sa.Column("severity", sa.Text(), nullable=False),
        sa.Column("field", sa.Text()),
        sa.Column("value", sa.Text()),
        sa.Column("message", sa.Text()),
        sa.Column("decision_id", ID),
        sa.PrimaryKeyConstraint("report_id", "number"),
        sqlite_with_rowid=False,
    )
    op.create_table(
        "imported_answers",
        sa.Column("name", sa.Text(), nullable=False),
        sa.Column("refused", sa.Boolean(), nullable=False),
        sa.Column("reasons", sa.JSON(), nullable=False),
        sa.PrimaryKeyConstraint("name", "refused"),
    )
    op.create_table(
        "imported_names",
        sa.Column("name", sa.Text(), nullable=False),
        sa.Column("source_id", ID, autoincrement=False, nullable=False),
        sa.PrimaryKeyConstraint("name", "source_id"),
    )
    op.create_table(
        "imported_reports",
        sa.Column("report_id", ID, autoincrement=False, nullable=False),
        sa.Column("stamp", sa.BigInteger(), nullable=False),
        sa.Column("record_id", sa.Text()),
        sa.Column("sent", sa.Boolean(), nullable=False),
        sa.PrimaryKeyConstraint("report_id"),
    )
    op.create_index("imported_reports_by_record_id", "imported_reports", ["record_id"])
    op.create_table(
        "imported_verdicts",
        sa.Column("id", ID, autoincrement=False, nullable=False),
        sa.Column("source_id", ID, nullable=False),
        sa.Column("accepted", sa.Boolean(), nullable=False),
        sa.Column("details", sa.Text(), nullable=False),
        sa.Column("report_id", ID),
        sa.PrimaryKeyConstraint("id"),
    )
    op.create_index("imported_verdicts_by_report", "imported_verdicts", ["report_id", "id"])
    op.create_table(
        "loose_ends",
        sa.Column("reply_id", ID, autoincrement=False, nullable=False),
        sa.Column("number", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("kind", sa.Text(), nullable=False),
        sa.Column("note", sa.Text(), nullable=False),
        sa.Column("uti", sa.Text()),
        sa.Column("said", sa.JSON(), nullable=False),
        sa.PrimaryKeyConstraint("reply_id", "number"),
    )
    op.create_table(
        "properties",
        sa.Column("name", sa.Text(), autoincrement=False, nullable=False),
        sa.Column("value", sa.Text(), nullable=False),
        sa.PrimaryKeyConstraint("name"),
    )
    op.create_table(
        "raised_alarms",
        sa.Column("id", sa.Text(), nullable=False),
        sa.Column("since", sa.BigInteger(), nullable=False),
        sa.Column("told", sa.Boolean(), nullable=False),
        sa.PrimaryKeyConstraint("id"),
    )
    op.create_table(
        "reconciled_documents",
        sa.Column("reply_id", ID, autoincrement=False, nullable=False),
        sa.Column("number", sa.Integer(), autoincrement=False, nullable=False),
        sa.PrimaryKeyConstraint("reply_id", "number"),
    )
    op.create_table(
        "rejections",
        sa.Column("report_id", ID, autoincrement=False, nullable=False),
        sa.Column("number", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("reply_id", ID, nullable=False),
        sa.Column("code", sa.Text(), nullable=False),
        sa.Column("description", sa.Text(), nullable=False),
        sa.PrimaryKeyConstraint("report_id", "number"),
        sqlite_with_rowid=False,
    )
    op.create_table(
        "renamed_trades",
        sa.Column("id", ID, nullable=False),
        sa.Column("trade_id", ID, nullable=False),
        sa.Column("key", sa.LargeBinary()),
        sa.Column("party", sa.Text()),
        sa.Column("other_party", sa.Text()),
        sa.PrimaryKeyConstraint("id"),
    )
    op.create_index("renamed_trades_by_trade", "renamed_trades", ["trade_id"])
    op.create_table(
        "replies",
        sa.Column("id", ID, nullable=False),
        sa.Column("destination", sa.Text()),
        sa.Column("name", sa.Text(), nullable=False),
        sa.Column("digest", sa.Text(), nullable=False),
        sa.Column("size", sa.BigInteger(), nullable=False),
        sa.Column("modified", sa.BigInteger()),
        sa.Column("received_at", sa.BigInteger(), nullable=False),
        sa.Column("last_file_id", ID, nullable=False),
        sa.Column("state", sa.Text(), nullable=False),
        sa.Column("note", sa.Text()),
        sa.Column("accepted", sa.Integer(), nullable=False),
        sa.Column("rejected", sa.Integer(), nullable=False),
        sa.Column("pending", sa.Integer(), nullable=False),
        sa.Column("unmatched", sa.Integer(), nullable=False),
        sa.Column("decision_id", ID),
        sa.PrimaryKeyConstraint("id"),
    )
    op.create_index("replies_by_digest", "replies", ["digest"])
    op.create_index("replies_by_name", "replies", ["name"])
    op.create_index("replies_by_state", "replies", ["state", "received_at"])
    op.create_table(
        "reply_contents",
        sa.Column("reply_id", ID, autoincrement=False, nullable=False),
        sa.Column("packed", sa.LargeBinary(), nullable=False),
        sa.PrimaryKeyConstraint("reply_id"),
    )
    op.create_table(
        "reply_documents",
        sa.Column("reply_id", ID, autoincrement=False, nullable=False),
        sa.Column("number", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("kind", sa.Text(), nullable=False),
        sa.Column("day", sa.Date()),
        sa.PrimaryKeyConstraint("reply_id", "number"),
    )
    op.create_index("reply_documents_by_kind", "reply_documents", ["kind", "day"])
    op.create_table(
        "reply_files",
        sa.Column("reply_id", ID, nullable=False),
        sa.Column("name", sa.Text(), nullable=False),
        sa.Column("file_id", ID),
        sa.Column("refused", sa.Boolean(), nullable=False),
    )
    op.create_index("reply_files_by_file", "reply_files", ["file_id"])
    op.create_index("reply_files_by_reply", "reply_files", ["reply_id"])
    op.create_table(
        "reports",
        sa.Column("id", ID, autoincrement=False, nullable=False),
        sa.Column("trade_id", ID, nullable=False),
        sa.Column("message", sa.Text(), nullable=False),
        sa.Column("action", sa.Text(), nullable=False),
        sa.Column("event_date", sa.Date()),
        sa.Column("event_type", sa.Text()),
        sa.Column("ends_on", sa.Date()),
        sa.Column("portfolio", sa.Text()),
        sa.Column("daily", sa.Text()),
        sa.Column("other_party", sa.Text()),
        sa.Column("fingerprint", sa.LargeBinary(), nullable=False),
        sa.Column("likeness", sa.LargeBinary()),
        sa.Column("source_id", ID, nullable=False),
        sa.Column("member", sa.Text()),
        sa.Column("row", sa.Integer()),
        sa.Column("taken_on", sa.Date()),
        sa.Column("deadline", sa.Date()),
        sa.Column("destination", sa.Text(), nullable=False),
        sa.Column("state", sa.Text(), nullable=False),
        sa.Column("step", sa.Integer(), nullable=False),
        sa.Column("turn", ID, nullable=False),
        sa.Column("waiting", sa.Boolean(), nullable=False),
        sa.Column("replaces", ID),
        sa.Column("draft_id", ID),
        sa.Column("file_id", ID),
        sa.PrimaryKeyConstraint("id"),
    )
    op.create_index(
        "margins_by_portfolio",
        "reports",
        ["portfolio", "event_date"],
        sqlite_where=sa.text("message IN ('emir-margin', 'sftr-margin')"),
        postgresql_where=sa.text("message IN ('emir-margin', 'sftr-margin')"),
    )
    op.create_index(
        "reports_by_day",
        "reports",
        ["taken_on", "id"],
        sqlite_where=sa.text("taken_on IS NOT NULL"),
        postgresql_where=sa.text("taken_on IS NOT NULL"),
    )
    op.create_index(
        "reports_by_replaced",
        "reports",
        ["replaces"],
        sqlite_where=sa.text("replaces IS NOT NULL"),
        postgresql_where=sa.text("replaces IS NOT NULL"),
    )
    op.create_index("reports_by_source", "reports", ["source_id", "row"])
    op.create_index("reports_by_state", "reports", ["state", "destination", "turn", "id"])
    op.create_index("reports_by_trade", "reports", ["trade_id", "action", "event_date"])
    op.create_index(
        "reports_misidentified",
        "reports",
        ["row"],
        sqlite_where=sa.text("likeness IS NOT NULL"),
        postgresql_where=sa.text("likeness IS NOT NULL"),
    )
    op.create_index(
        "reports_unanswered",
        "reports",
        ["file_id"],
        sqlite_where=sa.text("state || '' = 'sent'"),
        postgresql_where=sa.text("state || '' = 'sent'"),
    )
    op.create_index(
        "reports_unfinished",
        "reports",
        ["state", "destination", "waiting", "deadline", "taken_on"],
        sqlite_where=sa.text("state IN ('held', 'queued', 'in_doubt', 'rejected')"),
        postgresql_where=sa.text("state IN ('held', 'queued', 'in_doubt', 'rejected')"),
    )
    op.create_table(
        "rounds",
        sa.Column("job", sa.Text(), nullable=False),
        sa.Column("destination", sa.Text(), nullable=False),
        sa.Column("at", sa.BigInteger(), nullable=False),
        sa.PrimaryKeyConstraint("job", "destination"),
    )
    op.create_table(
        "sendings",
        sa.Column("report_id", ID, autoincrement=False, nullable=False),
        sa.Column("file_id", ID, autoincrement=False, nullable=False),
        sa.Column("position", sa.Integer(), nullable=False),
        sa.Column("stamp", sa.BigInteger(), nullable=False),
        sa.Column("event_date", sa.Date()),
        sa.Column("record_id", sa.Text()),
        sa.PrimaryKeyConstraint("report_id", "file_id"),
        sqlite_with_rowid=False,
    )
    op.create_index("sendings_by_file", "sendings", ["file_id", "position"])
    op.create_index(
        "sendings_by_record_id",
        "sendings",
        ["record_id"],
        sqlite_where=sa.text("record_id IS NOT NULL"),
        postgresql_where=sa.text("record_id IS NOT NULL"),
    )
    op.create_table(
        "sources",
        sa.Column("id", ID, nullable=False),
        sa.Column("name", sa.Text(), nullable=False),
        sa.Column("digest", sa.Text(), nullable=False),
        sa.Column("reading", sa.Text(), nullable=False),
        sa.Column("origin", sa.Text(), nullable=False),
        sa.Column("taken_at", sa.BigInteger(), nullable=False),
        sa.Column("who", sa.Text(), nullable=False),
        sa.Column("options", sa.JSON(), nullable=False),
        sa.Column("rows", sa.Integer(), nullable=False),
        sa.Column("duplicates", sa.Integer(), nullable=False),
        sa.PrimaryKeyConstraint("id"),
    )
    op.create_index("sources_by_digest", "sources", ["digest"])
    op.create_index("sources_by_time", "sources", ["taken_at"])
    op.create_table(
        "successions",
        sa.Column("old", sa.Text(), nullable=False),
        sa.Column("new", sa.Text(), nullable=False),
        sa.Column("day", sa.Date(), nullable=False),
        sa.PrimaryKeyConstraint("old"),
    )
    op.create_table(
        "trades",
        sa.Column("id", ID, autoincrement=False, nullable=False),
        sa.Column("key", sa.LargeBinary(), nullable=False),
        sa.Column("message", sa.Text(), nullable=False),
        sa.Column("uti", sa.Text()),
        sa.Column("party", sa.Text()),
        sa.Column("other_party", sa.Text()),
        sa.Column("destination", sa.Text()),
        sa.Column("listed", sa.Boolean()),
        sa.Column("portfolio", sa.Text()),
        sa.Column("opened_on", sa.Date()),
        sa.Column("open_until", sa.Date()),
        sa.Column("daily", sa.Text()),
        sa.Column("valued_on", sa.Date()),
        sa.Column("collateral_on", sa.Date()),
        sa.Column("last_valued", sa.Date(), sa.Computed("coalesce(valued_on, opened_on)", persisted=True)),
        sa.Column("last_collateral", sa.Date(), sa.Computed("coalesce(collateral_on, opened_on)", persisted=True)),
        sa.PrimaryKeyConstraint("id"),
    )
    op.create_index(
        "trades_by_collateral",
        "trades",
        ["message", "last_collateral", "open_until"],
        sqlite_where=sa.text(
            "open_until IS NOT NULL AND daily IN ('C', 'VC') AND (portfolio IS NULL OR message = 'sftr-trade')"
        ),
        postgresql_where=sa.text(
            "open_until IS NOT NULL AND daily IN ('C', 'VC') AND (portfolio IS NULL OR message = 'sftr-trade')"
        ),
    )
    op.create_index("trades_by_key", "trades", ["key"], unique=True)
    op.create_index(
        "trades_by_margin",
        "trades",
        ["portfolio", "party", "other_party", "open_until"],
        sqlite_where=sa.text(
            "message = 'emir-trade' AND daily = 'VC' AND portfolio || party || other_party IS NOT NULL"
        ),
        postgresql_where=sa.text(
            "message = 'emir-trade' AND daily = 'VC' AND portfolio || party || other_party IS NOT NULL"
        ),
    )
    op.create_index("trades_by_other_party", "trades", ["other_party", "id"])
    op.create_index("trades_by_party", "trades", ["party", "id"])
    op.create_index(
        "trades_by_portfolio",
        "trades",
        ["portfolio", "id"],
        sqlite_where=sa.text("portfolio IS NOT NULL"),
        postgresql_where=sa.text("portfolio IS NOT NULL"),
    )
    op.create_index(
        "trades_by_uti",
        "trades",
        ["uti"],
        sqlite_where=sa.text("uti IS NOT NULL"),
        postgresql_where=sa.text("uti IS NOT NULL"),
    )
    op.create_index(
        "trades_by_valuation",
        "trades",
        ["message", "last_valued", "open_until"],
        sqlite_where=sa.text("open_until IS NOT NULL AND daily IN ('V', 'VC')"),
        postgresql_where=sa.text("open_until IS NOT NULL AND daily IN ('V', 'VC')"),
    )
    op.create_index(
        "trades_open",
        "trades",
        ["open_until", "message"],
        sqlite_where=sa.text("open_until IS NOT NULL"),
        postgresql_where=sa.text("open_until IS NOT NULL"),
    )
    op.create_table(
        "troubles",
        sa.Column("kind", sa.Text(), nullable=False),
        sa.Column("subject", sa.Text(), nullable=False),
        sa.Column("since", sa.BigInteger(), nullable=False),
        sa.Column("note", sa.Text(), nullable=False),
        sa.PrimaryKeyConstraint("kind", "subject"),
    )
    op.create_table(
        "unknown_files",
        sa.Column("destination", sa.Text(), autoincrement=False, nullable=False),
        sa.Column("name", sa.Text(), autoincrement=False, nullable=False),
        sa.Column("noticed_at", sa.BigInteger(), nullable=False),
        sa.Column("reply_id", ID),
        sa.Column("decision_id", ID),
        sa.PrimaryKeyConstraint("destination", "name"),
    )
    op.create_table(
        "uploads",
        sa.Column("file_id", ID, autoincrement=False, nullable=False),
        sa.Column("temporary", sa.Text(), autoincrement=False, nullable=False),
        sa.Column("at", sa.BigInteger(), nullable=False),
        sa.Column("who", sa.Text(), nullable=False),
        sa.PrimaryKeyConstraint("file_id", "temporary"),
    )
    op.create_table(
        "verdicts",
        sa.Column("report_id", ID, autoincrement=False, nullable=False),
        sa.Column("file_id", ID, autoincrement=False, nullable=False),
        sa.Column("reply_id", ID, autoincrement=False, nullable=False),
        sa.Column("answer", sa.SmallInteger(), autoincrement=False, nullable=False),
        sa.PrimaryKeyConstraint("report_id", "file_id", "reply_id", "answer"),
        sqlite_with_rowid=False,
    )
