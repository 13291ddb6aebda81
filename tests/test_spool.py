import pytest

from submit.support.spool import LongList


@pytest.mark.parametrize("place", [0, 44, -1, slice(3), slice(18, 43, 2), slice(-2, None), slice(None, None, -1)])
def test_a_long_list_reads_like_a_list(place):
    plain = list(range(45))
    assert (LongList(plain)[place], len(LongList(plain)), LongList(plain)) == (plain[place], 45, plain)
    with pytest.raises(IndexError):
        LongList(plain)[45]
