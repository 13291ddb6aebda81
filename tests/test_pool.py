"""Workers that are given something to do while they wait."""

import multiprocessing
import operator
import os

from submit.support.pool import Meanwhile, ordered_map, same_workers


def test_work_for_the_meanwhile_is_done_and_its_failure_changes_no_result(tmp_path):
    meanwhile = Meanwhile()

    def items():
        meanwhile.ask(os.mkdir, tmp_path / "made")  # the second time, it fails
        yield from range(0, -20, -1)

    assert list(ordered_map(abs, items(), 2, large=True, meanwhile=meanwhile)) == list(range(20))
    assert (tmp_path / "made").is_dir()


def test_the_same_workers_serve_every_map_in_a_block_and_end_with_it():
    before = set(multiprocessing.active_children())
    with same_workers(2, large=True):
        served = {pid for _ in range(3) for pid in ordered_map(operator.call, [os.getpid], 2)}
        assert served <= {child.pid for child in multiprocessing.active_children()}
    assert set(multiprocessing.active_children()) <= before
    assert list(ordered_map(operator.call, [os.getpid], 2)) == [os.getpid()]


def test_a_block_within_another_starts_no_workers_of_its_own():
    with same_workers(2, large=True) as outer:
        with same_workers(2, large=True) as inner:
            assert inner is outer
        assert not outer.have_started
