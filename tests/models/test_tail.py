"""VaR and CVaR, by their definition."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from xtreme import tail


@given(st.lists(st.integers(-5, 5), min_size=1, max_size=30), st.integers(1, 99))
def test_the_tail_is_exactly_the_worst_share(losses, percent):
    slices = np.sort(np.repeat(losses, 100))
    for found in (tail(losses, percent / 100), tail(losses, percent / 100, np.full(len(losses), 1 / len(losses)))):
        assert found.var == slices[percent * len(losses) - 1]
        assert found.cvar == pytest.approx(slices[percent * len(losses) :].mean(), abs=1e-9)
