"""Workers that are given something to do while they wait."""

import os

from submit.support.pool import Meanwhile, ordered_map


def test_work_for_the_meanwhile_is_done_and_its_failure_changes_no_result(tmp_path):
    meanwhile = Meanwhile()

    def items():
        meanwhile.ask(os.mkdir, tmp_path / "made")  # the second time, it fails
        yield from range(0, -20, -1)

    assert list(ordered_map(abs, items(), 2, large=True, meanwhile=meanwhile)) == list(range(20))
    assert (tmp_path / "made").is_dir()
