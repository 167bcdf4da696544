import tempfile
import tracemalloc

import numpy as np
import pandas as pd

from xtreme.by_exposure import ByExposure, Case

EXPOSURES = 400_000
IDS = pd.Series(range(EXPOSURES))


def figures():
    shared, *own = np.random.default_rng(0).normal(size=(EXPOSURES, 3)).T
    cases = [Case({"level": level}, {"shared": shared, "own": array}) for level, array in enumerate(own)]
    return ByExposure(IDS, tuple(cases))


def test_figures_that_are_set_aside_are_the_same_and_take_no_memory():
    tracemalloc.start()
    aside = figures().set_aside()
    held, _ = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    assert held < 8 * EXPOSURES / 4
    pd.testing.assert_frame_equal(aside.long(), figures().long(), check_exact=True)


def test_they_stay_in_memory_if_no_file_can_be_made(tmp_path, monkeypatch):
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path / "gone"))
    pd.testing.assert_frame_equal(figures().set_aside().long(), figures().long(), check_exact=True)
