import functools

import pytest

from tests.tables.saving import Read


@pytest.fixture
def read(tmp_path):
    return functools.partial(Read, tmp_path)
