"""The figures that the two papers print."""

import numpy as np
import pytest

from xtreme import capital_buffer
from xtreme.models.interpolation import read_percentiles
from xtreme.models.structural import QuantileDistance
from xtreme.models.validation import comparison


def test_allen_powell_and_singhs_examples():
    assert read_percentiles(np.sort([9.0, 2, 4, 6, 8, 8]), np.array([0.2814]))[0] == pytest.approx(4.81, abs=0.005)
    found = QuantileDistance((0.95,), np.array([0.8]), np.array([0.4]), np.array([[0.8]]))
    assert (found.benchmark_dd[0], found.beta[0, 0], found.dd[0, 0]) == (2, 2, 1)
    assert capital_buffer(3) == pytest.approx((0.15, 0.10))
    assert capital_buffer(0.5)[1] == 0
    assert comparison.normal_ratios(0.95) == pytest.approx((2.0959, 1.2540), abs=1e-4)
