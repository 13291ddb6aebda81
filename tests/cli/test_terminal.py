"""A table in a pipe is laid out by hand where that is safe, and must look as rich's does."""

import pytest

from submit.cli.terminal import say_table


@pytest.mark.parametrize("by_rich", [False, True])
def test_text_goes_left_and_numbers_right(capsys, monkeypatch, by_rich):
    if by_rich:
        monkeypatch.setenv("TTY_COMPATIBLE", "0")
    say_table(["Party", "Rows", "", "Why"], [("[b]Mill", 1200, None, "a\x1b"), ("Oak", None, "", "")])
    assert capsys.readouterr().out.splitlines() == [
        "Party     Rows    Why  ",
        "[b]Mill  1,200    a\\x1b",
        "Oak                    ",
    ]


def test_wide_letters_keep_the_columns_straight(capsys):
    say_table(["Name", "Rows"], [("日本海", 1)])
    assert capsys.readouterr().out.splitlines() == ["Name    Rows", "日本海     1"]
