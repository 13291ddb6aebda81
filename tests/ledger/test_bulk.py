from datetime import UTC, date, datetime

import pytest
import sqlalchemy as sa

from submit.ledger.bulk import insert_many, rows_in, update_many
from submit.ledger.schema import changes, trades
from submit.ledger.store import LedgerError

AWKWARD = ["", "NULL", "\\N", 'a "b", {c}', "tab\tline\n", "back\\slash", "%s ? '", "Åland", None]
COLUMNS = "key message uti listed open_until id"


def trade(number):
    day = (None, date.max, date(2026, 3, 6))[number % 3]
    return b"\0\\" + bytes([number]), "emir-trade", AWKWARD[number % len(AWKWARD)], day and number < 9, day, number


def stored(db, table, columns):
    return list(map(tuple, db.execute(sa.select(*table.c[tuple(columns.split())]).order_by(*table.primary_key))))


def test_any_number_of_rows_is_stored_as_given(ledger):
    rows = list(map(trade, range(1, 175)))
    steps = [(number, 1, datetime(2026, 3, 6, tzinfo=UTC), text or "", None) for number, text in enumerate(AWKWARD)]
    with ledger.writing() as db:
        for some in (rows[:0], rows[:1], rows[1:51], rows[51:]):
            insert_many(db, trades, COLUMNS, some)
        insert_many(db, changes, "report_id step at state file_id", steps)
        assert stored(db, trades, COLUMNS) == rows
        assert stored(db, changes, "report_id step at state file_id") == steps


def test_an_update_changes_the_rows_named_and_the_later_of_two_holds(ledger):
    rows = list(map(trade, range(1, 21)))
    with ledger.writing() as db:
        insert_many(db, trades, COLUMNS, rows)
        changed = [(*trade(number + 1)[2:5], number) for number in range(1, 11)]
        update_many(db, trades, "uti listed open_until", [("first", True, date.min, 1), *changed])
        update_many(db, trades, "uti listed open_until", [(None, None, None, 11)])
        expected = [*changed, (None, None, None, 11), *(row[2:] for row in rows[11:])]
        assert stored(db, trades, "uti listed open_until id") == expected


def test_a_row_can_take_the_key_that_an_earlier_one_gives_up(ledger):
    with ledger.writing() as db:
        insert_many(db, trades, "id key message", [(1, b"a", "emir-trade"), (2, b"b", "emir-trade")])
        update_many(db, trades, "key", [(b"c", 1), (b"a", 2), (b"b", 1)])
        assert stored(db, trades, "key") == [(b"b",), (b"a",)]


def test_one_bad_row_among_many_leaves_none(ledger):
    with pytest.raises(LedgerError, match=r"(?i)unique"), ledger.writing() as db:
        insert_many(db, trades, COLUMNS, list(map(trade, [*range(1, 30), 1, *range(30, 60)])))
    with ledger.reading() as db:
        assert stored(db, trades, "id") == []


@pytest.mark.parametrize("ledger_url", ["postgresql"], indirect=True)
def test_a_table_is_not_taken_for_empty_after_an_intake_that_was_rolled_back(ledger):
    rows = list(map(trade, range(250)))
    with ledger.writing(keep=False) as db:
        insert_many(db, trades, COLUMNS, rows)
    with ledger.writing() as db:
        db.exec_driver_sql("ANALYZE trades")  # as autovacuum would
    with ledger.writing() as db:
        insert_many(db, trades, COLUMNS, rows)
        [explained] = db.exec_driver_sql("EXPLAIN (FORMAT JSON) SELECT id FROM trades").scalar_one()
    assert explained["Plan"]["Plan Rows"] == len(rows)


@pytest.mark.parametrize("lengths", [[16], [16, 16, 16], [3, 16, 17]])
def test_rows_are_found_by_any_bytes(ledger, lengths):
    keys = [(b"\0\xff" + bytes([number])).ljust(length, b"\0") for number, length in enumerate(lengths)]
    rows = [(key, "emir-trade", number) for number, key in enumerate([b"another trade's!", *keys], 1)]
    with ledger.writing() as db:
        insert_many(db, trades, "key message id", rows)
        found = rows_in(db, sa.select(trades.c.key), trades.c.key, [*keys, b"of no trade here"])
        assert sorted(key for (key,) in found) == keys
