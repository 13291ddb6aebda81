"""Many rows at a time, at the driver's own speed."""

import json
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import chain
from typing import Any, TypeVar

import sqlalchemy as sa
from more_itertools import chunked

from submit.ledger.text import storable as storable

T = TypeVar("T")
Columns = Mapping[str, Sequence[Any]]
"""The values of each column, by its name."""

_DIGEST_BYTES = 16
_ROWS_A_STATEMENT = 50
"""SQLite opens all of a table's indexes for each statement, which costs as much as adding a row to them."""
_ROWS_AN_UPDATE = 500
"""PostgreSQL counts its way through an array of text."""
_WORTH_PLANNING = 200
"""Rows."""
_SEEMS_SMALLER = sa.text("""
    SELECT reltuples / relpages * pg_relation_size(oid) / current_setting('block_size')::int < :rows
    FROM pg_class WHERE oid = to_regclass(:table) AND relpages > 0 AND reltuples >= 0
""")


def chunks(items: Iterable[T], size: int = 2000) -> Iterator[list[T]]:
    """Lists short enough for an IN clause."""
    return chunked(items, size)


def among(db: sa.Connection, column: Any, values: list[Any]) -> Any:
    """`column IN values`, with the list as one parameter where it can be: thousands of them are slow to bind."""
    if db.dialect.name != "sqlite":
        return column == sa.any_(sa.literal(values, sa.ARRAY(column.type)))
    item: Any = sa.column("value")
    if isinstance(column.type, sa.LargeBinary) and set(map(len, values)) == {_DIGEST_BYTES}:
        # JSON cannot hold bytes, so digests go end to end, and it says where each starts.
        joined = b"".join(values)
        item, values = sa.func.substr(joined, item, _DIGEST_BYTES), [*range(1, len(joined), _DIGEST_BYTES)]
    elif not isinstance(column.type, sa.Integer | sa.String):
        return column.in_(values)
    return column.in_(sa.select(item).select_from(sa.func.json_each(json.dumps(values))))


def rows_in(db: sa.Connection, query: Any, column: Any, values: Iterable[Any]) -> Iterator[Any]:
    """The query's rows whose column has one of the values, however many those are."""
    for chunk in chunks(values):
        yield from db.execute(query.where(among(db, column, chunk))).all()


def next_id(db: sa.Connection, table: sa.Table) -> int:
    """Safe to count on from, unless another writer can add to this table meanwhile. Then use `scope.new_ids`."""
    return int(db.scalar(sa.select(sa.func.max(table.c.id))) or 0) + 1


def insert_one(db: sa.Connection, insert: sa.Insert, row: Mapping[str, Any] | None = None) -> int:
    """Returns the new row's id. SQLite before 3.35 has no RETURNING."""
    key: Any = db.execute(insert, row).inserted_primary_key
    return int(key[0])


def insert_many(db: sa.Connection, table: sa.Table, columns: str, rows: Sequence[Sequence[Any]]) -> None:
    """`columns` names the items of each row, with spaces between."""
    if rows:
        insert_columns(db, table, _by_column(columns, rows))


def insert_columns(db: sa.Connection, table: sa.Table, columns: Columns) -> None:
    filled = {name: values for name, values in columns.items() if values.count(None) < len(values)}
    if not filled:
        return
    target = f"{table.name} ({', '.join(map(_quoted, filled))})"
    rows = list(zip(*_bound(db, table, filled), strict=True))
    if db.dialect.name == "sqlite":
        _insert_values(db, target, rows)
    else:
        _copy(db, target, [table.c[name].type for name in filled], rows)
        _correct_statistics(db, table, len(rows))


def _insert_values(db: sa.Connection, target: str, rows: list[tuple[Any, ...]]) -> None:
    # OR FAIL spares SQLite a journal by which to undo one statement. An error ends the whole transaction anyway.
    insert, marks = f"INSERT OR FAIL INTO {target} VALUES ", f"({', '.join('?' * len(rows[0]))})"
    whole = len(rows) - len(rows) % _ROWS_A_STATEMENT
    if groups := [tuple(chain.from_iterable(group)) for group in chunks(rows[:whole], _ROWS_A_STATEMENT)]:
        db.exec_driver_sql(insert + ", ".join([marks] * _ROWS_A_STATEMENT), groups)
    if rest := rows[whole:]:
        db.exec_driver_sql(insert + marks, rest)


def _copy(db: sa.Connection, target: str, kinds: list[Any], rows: list[tuple[Any, ...]]) -> None:
    binary = any(isinstance(kind, sa.LargeBinary) for kind in kinds)  # as text, bytes would go in hexadecimal
    driver: Any = db.connection.driver_connection
    with driver.cursor() as cursor, cursor.copy(f"COPY {target} FROM STDIN {'BINARY' * binary}") as copy:
        if binary:
            copy.set_types([kind.compile(db.dialect).lower() for kind in kinds])
        for row in rows:
            copy.write_row(row)


def _correct_statistics(db: sa.Connection, table: sa.Table, added: int) -> None:
    """Statistics taken while a large intake is under way, or just rolled back, can show a table as all but empty.

    PostgreSQL then reads the whole of it for each row of a join.
    """
    if added >= _WORTH_PLANNING and db.scalar(_SEEMS_SMALLER, {"table": table.name, "rows": added}):
        db.exec_driver_sql(f"ANALYZE (SKIP_LOCKED) {table.name}")


def update_many(db: sa.Connection, table: sa.Table, columns: str, rows: Sequence[Sequence[Any]]) -> None:
    """Each row gives the new values of the columns, and then the id. Of two rows for one id, the later holds."""
    if not rows:
        return
    names = columns.split()
    # One row may take the unique value that an earlier one gives up, so those are changed in turn.
    in_turn = any(name in index.columns for index in table.indexes if index.unique for name in names)
    if db.dialect.name == "sqlite" or in_turn:
        mark = "?" if db.dialect.name == "sqlite" else "%s"
        settings = ", ".join(f"{_quoted(name)} = {mark}" for name in names)
        bound = zip(*_bound(db, table, _by_column(f"{columns} id", rows)), strict=True)
        db.exec_driver_sql(f"UPDATE {table.name} SET {settings} WHERE id = {mark}", list(bound))
    else:
        latest = {row[-1]: row for row in rows}
        for ids in chunks(sorted(latest), _ROWS_AN_UPDATE):
            _update_from_arrays(db, table, _by_column(f"{columns} id", map(latest.__getitem__, ids)))


def _update_from_arrays(db: sa.Connection, table: sa.Table, columns: Columns) -> None:
    """In one statement, since PostgreSQL takes longer to plan the change of a row than to make it.

    `width_bucket` finds a row's place among the sorted ids. A join could read the whole table, if its statistics lag.
    """
    arrays = {name: f"(%({name})b::{table.c[name].type.compile(db.dialect)}[])" for name in columns}
    ids = arrays.pop("id")
    settings = ", ".join(f"{_quoted(name)} = {array}[width_bucket(id, {ids})]" for name, array in arrays.items())
    values = dict(zip(columns, map(list, _bound(db, table, columns)), strict=True))
    db.exec_driver_sql(f"UPDATE {table.name} SET {settings} WHERE id = ANY{ids}", values)


def _by_column(names: str, rows: Iterable[Sequence[Any]]) -> Columns:
    return dict(zip(names.split(), zip(*rows, strict=True), strict=True))


def _quoted(name: str) -> str:
    return f'"{name}"'


def _bound(db: sa.Connection, table: sa.Table, columns: Columns) -> Iterator[Iterable[Any]]:
    """Each column's values as the driver wants them. Each distinct date or time is converted once."""
    for name, values in columns.items():
        kind = table.c[name].type
        convert = kind.dialect_impl(db.dialect).bind_processor(db.dialect)
        if convert and isinstance(kind, sa.Date | sa.TypeDecorator):
            yield map({value: convert(value) for value in set(values)}.__getitem__, values)
        else:
            yield values
