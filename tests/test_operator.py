import pytest

from tests.operator_play import play


@pytest.mark.parametrize(("seed", "acts"), [(6, 30), (13, 30), (21, 30), (1, 30), (10, 40), (12, 40)])
def test_the_repository_ends_with_what_the_operator_meant_and_got_nothing_twice(tmp_path, seed, acts):
    faults, diary = play(tmp_path, seed, acts)
    assert not faults, diary
