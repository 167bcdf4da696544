"""The statistics that compare models, against SciPy's and plain simulation."""

import numpy as np
import pytest
from scipy import stats

from xtreme.models.validation import comparison


def test_the_studys_statistics():
    random = np.random.default_rng(0)
    x, y = random.normal(size=(2, 13))
    assert comparison.correlation(x, x + y)[:2] == pytest.approx(tuple(stats.pearsonr(x, x + y)))
    assert comparison.correlation(x[:4], y[:4]).reason == "fewer than 5 pairs"
    assert comparison.correlation(np.ones(13), y).reason == "the measure is constant"
    assert comparison.f_test(2, 200, 0.95) == pytest.approx((4, stats.f.sf(4, 9, 199)))
    returns = random.normal(size=750)
    assert comparison.standard_errors(returns, 4000) == pytest.approx(
        (returns.std(ddof=1) / np.sqrt(750),) * 2, rel=0.04
    )
    plain = np.sort(np.quantile(returns, random.random((1000, 200))))[:, :10].mean(axis=1)
    assert stats.ks_2samp(comparison.simulated_tails(returns, 200, 0.95)[1], -plain).pvalue > 0.01
