"""What is remembered of a feed's snapshots from night to night. A change here needs a migration."""

from sqlalchemy import Boolean, Column, Date, Index, Integer, LargeBinary, Table, Text

from submit.ledger.schema import Id, Moment, _sparse, metadata

# Each snapshot that was taken or refused, and each day or feed that a person has closed.
snapshots = Table(
    "snapshots",
    metadata,
    Column("id", Id, primary_key=True),
    Column("feed", Text, nullable=False),
    Column("day", Date, nullable=False),
    Column("state", Text, nullable=False),  # taken, refused, closed or retired
    Column("file", Text, nullable=False),
    Column("digest", Text, nullable=False),  # of its deals
    Column("likeness", Text, nullable=False),  # see submit.feeds.nights
    Column("at", Moment, nullable=False),
    Column("whole", Boolean, nullable=False),  # every row was read, and no report was held
    Column("note", Text),  # what a person must see to
    Index("snapshots_by_feed", "feed", "day"),
)

# The columns are explained in submit.feeds.deals.
deals = Table(
    "deals",
    metadata,
    Column("id", Id, primary_key=True, autoincrement=False),
    Column("feed", Text, nullable=False),
    Column("name", Text, nullable=False),
    Column("deal_id", Text),
    Column("message", Text, nullable=False),
    Column("uti", Text),
    Column("sides", Text, nullable=False),
    Column("first_on", Date, nullable=False),
    Column("new_since", Date, nullable=False),
    Column("agreed", LargeBinary),
    Column("standing", Text, nullable=False),
    Column("unseen", Boolean, nullable=False),
    Column("excused", Text),
    Column("spent_uti", Text),
    Column("prior_uti", Text),
    Column("born_by", Text),
    Column("ended_by", Text),
    Column("has_backlog", Boolean, nullable=False),
    Column("question", Text),
    Column("asked_on", Date),
    Column("due", Moment),
    Column("choices", Text),
    Column("detail", Text),
    Index("deals_by_name", "feed", "name", unique=True),
    Index("deals_by_standing", "feed", "standing", "id"),
    _sparse("deals_by_uti", "uti"),
    _sparse("deals_with_questions", "question", "id"),
)

# What the snapshots have shown of a deal since something about it had to wait.
sightings = Table(
    "sightings",
    metadata,
    Column("deal", Id, primary_key=True, autoincrement=False),
    Column("day", Date, primary_key=True),
    Column("packed", LargeBinary, nullable=False),
)

# The sighting that raised a deal's question, while the snapshot that undid it may yet be mended.
undone = Table(
    "undone",
    metadata,
    Column("deal", Id, primary_key=True, autoincrement=False),
    Column("undone_on", Date, primary_key=True),
    Column("feed", Text, nullable=False),
    Column("day", Date, nullable=False),
    Column("packed", LargeBinary, nullable=False),
)

# Each deal, of a snapshot or any other deal table, that gives the reports of both sides.
bookings = Table(
    "bookings",
    metadata,
    Column("mark", LargeBinary, primary_key=True),  # of the side that listed it; see submit.recipes.twins
    Column("uti", Text, primary_key=True),
    Column("name", Text, nullable=False),  # in words, for whoever lists it again
)

# Each row of a deal table for which a stand-in was held.
faulty_rows = Table(
    "faulty_rows",
    metadata,
    Column("report_id", Id, primary_key=True, autoincrement=False),
    Column("likeness", LargeBinary, nullable=False),  # which its report has only while it is held
    Column("first_id", Id, nullable=False),  # the report that first stood for this row
    Column("cells", Text, nullable=False),  # JSON, without those that move from day to day
    Column("errors", Integer, nullable=False),
)
