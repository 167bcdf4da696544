"""Xtreme-i's industry factors, and the correlations of sectors."""

import numpy as np
import pytest
from creditmetrics_example import MATRIX

from xtreme import industry_factors
from xtreme.models.transition import industry_adjusted
from xtreme.models.transition.correlation import sector_correlations


def test_industry_factors():
    var = np.array([1, 2, 4, 8, 100]) / 100
    found = industry_factors(var, 1 / np.sqrt(var), [5, 5, 5, 5, 4])
    assert found == pytest.approx([*np.sqrt(var[:4] / 0.0375), 1])
    assert industry_factors(var[:2], [3, 9], [5, 15]) == pytest.approx(var[:2] / 0.0175)
    row = MATRIX.probabilities[3] * [0.5, 0.5, 0.5, 1, 2, 2, 2, 2]
    assert industry_adjusted(MATRIX, 2).probabilities[3] == pytest.approx(row / row.sum())


def test_sector_correlations_are_means_over_pairs():
    random, sector = np.random.default_rng(0), np.repeat([0, 1], 6)
    returns = random.normal(size=(12, 250)) + random.normal(size=(2, 250))[sector] + random.normal(size=250)
    pairs, found = np.corrcoef(returns), sector_correlations(returns, sector)
    assert found.within[0] == pytest.approx(pairs[:6, :6][np.triu_indices(6, 1)].mean())
    assert found.factors[0, 1] * np.sqrt(found.within.prod()) == pytest.approx(pairs[:6, 6:].mean())
