"""Means over a group of firms."""

import numpy as np
import pytest

from xtreme import group_distance
from xtreme.models.structural import Distance, diversification


def test_stress_never_looks_safer_in_a_mean():
    found = group_distance(Distance(np.array([-1.0, 2]), np.array([0.5, 0.5]), np.array([1.0, 1])), [3, 1], 0.5)
    assert (found.dd, found.cdd, found.diversified_dd) == (-0.5, -1, -0.5)
    assert diversification(np.random.default_rng(0).normal(size=(4, 20_000)), np.ones(4)) == pytest.approx(
        0.5, abs=0.01
    )
