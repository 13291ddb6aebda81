from tests.clearing.books import FRIDAY, OMICLEAR, SOL, TEJO, THURSDAY, copy_of, sample
from tests.parties.cast import MERGED


def test_a_member_that_delegates_only_its_house_leg_keeps_its_clients_leg_out(tmp_path):
    book = copy_of("omiclear", tmp_path)
    book.change("parties.csv", {"lei": TEJO}, {"legs": "house"})
    book.write("parties.csv", [*book.rows("parties.csv"), {"lei": OMICLEAR, "country": "PT", "nature": "C"}])
    cleared = book.clear(THURSDAY)
    assert {one["1.9"] for one in cleared.all({"1.4": TEJO})} == {OMICLEAR}
    assert not cleared.all({"1.4": SOL})
    assert "leaves this leg out" in cleared.findings[0].message


def test_standing_data_is_that_of_the_clearing_day(tmp_path):
    book = copy_of("omiclear", tmp_path)
    rows = book.rows("parties.csv")
    (later,) = (row | {"valid_from": FRIDAY, "above_threshold": "false"} for row in rows if row["lei"] == SOL)
    book.write("parties.csv", [*rows, later])
    assert {one["day"] for one in book.clear().all({"1.4": SOL, "2.151": "VALU"})} == {THURSDAY}


def test_positions_run_on_under_a_clients_new_lei(tmp_path):
    book = copy_of("omiclear", tmp_path)
    (heir,) = (row | {"lei": MERGED, "valid_from": FRIDAY} for row in book.rows("parties.csv") if row["lei"] == SOL)
    book.change("parties.csv", {"lei": SOL}, {"successor": MERGED, "succeeded_on": FRIDAY})
    book.write("parties.csv", [*book.rows("parties.csv"), heir])

    def events(cleared, lei):
        return [(one["day"], one["2.1"], one["2.151"]) for one in cleared.all({"1.4": lei})]

    assert events(book.clear(), MERGED) == events(sample("omiclear"), SOL) != []
