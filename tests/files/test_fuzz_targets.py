"""The fuzzer is run by hand. These keep its seeds alive: a seed that is refused would teach it nothing."""

import runpy
from pathlib import Path

import pytest

FUZZ = Path(__file__).parents[2] / "fuzz"


@pytest.mark.parametrize("name", sorted(folder.name for folder in (FUZZ / "seeds").iterdir()))
def test_each_seed_is_read_and_its_halves_are_read_or_refused(name):
    targets = runpy.run_path(str(FUZZ / "targets.py"))
    seeds = [path.read_bytes() for path in (FUZZ / "seeds" / name).iterdir()]
    assert seeds
    for seed in seeds:
        targets["TARGETS"][name](seed)
        targets["feed"](name, seed[: len(seed) // 2])
        targets["feed"](name, seed[len(seed) // 2 :])
