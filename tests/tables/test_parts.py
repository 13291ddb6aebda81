"""A table is cut into parts for the workers: as lines where that is safe, and otherwise as rows."""

import pickle

import pytest

from submit.tables.reading import open_table
from tests.tables.saving import save

HEADER = "2.1 UTI,2.151 Action type,# Note\n"


@pytest.mark.parametrize(
    ("text", "numbers", "last_note"),
    [
        (f'{HEADER}A,NEWT,\nB,NEWT,"a, b"\nC,NEWT,c', (2, 3, 4), "c"),
        (f"Title\n\n{HEADER}A,NEWT,\r\nB,NEWT,\rC,NEWT,c\n,,\n\n{HEADER}", (4, 5, 6), "c"),
        (f"{HEADER}A,NEWT,\n,,\nB,NEWT,\n{HEADER}C,NEWT,c\n", (2, 4, 6), "c"),
        (f'{HEADER}A,NEWT,\nB,NEWT,"b\nX,NEWT,"\nC,NEWT,c\n', (2, 3, 5), "c"),
        (f'{HEADER}A,NEWT,\nB,NEWT,\nC,NEWT,"c\nd"\n', (2, 3, 4), "c\nd"),
        (f'{HEADER}A,NEWT,\nB,NEWT,\nC,NEWT,"c\rd"\n', (2, 3, 4), "c\rd"),
    ],
    ids=["plain", "lines around", "lines between", "a cell of two lines", "the last such", "with a bare return"],
)
def test_each_row_comes_once_whole_and_with_its_number(tmp_path, text, numbers, last_note):
    parts = pickle.loads(pickle.dumps(list(open_table(save(tmp_path, text)).parts(2))))
    rows = [row for _, read in parts for row in read()]
    assert [length for length, _ in parts] == [2, 1]
    assert [(number, cells[0]) for number, cells in rows] == list(zip(numbers, "ABC", strict=True))
    assert rows[-1][1] == ["C", "NEWT", last_note]
