"""Each backtest against reference figures."""

import numpy as np
import pytest
from scipy import stats

from xtreme import validation

N, D, PD = [47, 95, 68, 53, 37], [3, 20, 17, 24, 28], [0.0307, 0.1161, 0.2907, 0.5514, 0.7648]


def test_calibration():
    assert validation.jeffreys_test(N, D, PD) == pytest.approx(
        [0.101673, 0.003970, 0.767354, 0.925093, 0.559331], abs=1e-6
    )
    assert validation.binomial_test(N, D, PD) == pytest.approx(
        [0.174783, 0.005880, 0.807321, 0.942668, 0.632968], abs=1e-6
    )
    assert validation.jeffreys_test(300, 92, np.average(PD, weights=N)) == pytest.approx(0.385949, abs=1e-6)
    assert validation.hosmer_lemeshow(N, D, PD) == pytest.approx((12.62914, 0.02711), abs=1e-5)
    assert validation.normal_test([0.025, 0.018, 0.031, 0.022, 0.027], 0.02) == pytest.approx(
        (2.086602, 0.018462), abs=1e-6
    )


@pytest.mark.parametrize(
    ("pd", "n", "counts"),
    [
        (0.01, 100, [5, 6, 7, 8, 10]),
        (0.005, 1000, [12, 20, 29, 37, 45]),
        (0.01, 1000, [19, 35, 49, 63, 77]),
        (0.05, 1000, [68, 128, 172, 212, 252]),
    ],
)
def test_basels_critical_counts(pd, n, counts):
    correlations = [0, 0.05, 0.1, 0.15, 0.2]
    assert (validation.binomial_test(n, counts, pd, correlations) <= 0.01).all()
    assert (validation.binomial_test(n, np.array(counts) - 1, pd, correlations) > 0.01).all()


def test_discrimination():
    found = validation.discrimination(np.repeat(np.tile(range(5), 2), [*D, *np.subtract(N, D)]), np.arange(300) < 92)
    assert (found.auc, found.variance, found.accuracy_ratio) == pytest.approx(
        (0.7461591, 0.00091754, 0.4923182), rel=1e-5
    )
    assert found.against(0.8) == pytest.approx((1.777465, 0.037746), abs=1e-6)
    assert validation.brier_score([0.1, 0.6], [0, 1]) == pytest.approx(0.085)


def test_stability():
    counts = [[80, 12, 6, 2], [10, 150, 30, 10], [8, 5, 70, 17], [1, 3, 11, 35]]
    assert validation.migration_bandwidth(counts) == pytest.approx((97 / 174, 51 / 91))
    z = [10.0523, 1.4286, 1.4286, 17.78, 11.547, 3.2444, -0.8349, 11.3582, 6.9053, 1.0102, 2.2431, 4.0872]
    assert validation.migration_z(counts)[0][~np.eye(4, dtype=bool)] == pytest.approx(z, abs=6e-5)
    initial = [13, 14, 23, 20, 11, 10, 9]
    assert validation.concentration_test(initial, initial).statistic == pytest.approx(0.056953, abs=1e-6)
    assert validation.concentration_test([5, 0, 0, 0, 0, 0, 0], initial) == pytest.approx((1, 0.204263), abs=1e-6)


def test_var_tests():
    hits = [np.arange(250) < count for count in (0, 4, 5, 9, 10)]
    assert [validation.kupiec(hits[at], 0.99).statistic for at in (0, 1, 2, 4)] == pytest.approx(
        [5.0252, 0.7691, 1.9568, 12.9555], abs=6e-5
    )
    assert [validation.basel_light(each, 0.99) for each in hits] == ["green", "green", "amber", "amber", "red"]
    assert validation.christoffersen(np.isin(np.arange(250), range(100, 105))).statistic == pytest.approx(
        30.9848, abs=6e-5
    )
    assert validation.basel_light([0, 0, 0], 0.99) == "green"


def test_acerbi_and_szekelys_critical_value():
    var, cvar = stats.norm.ppf(0.975), stats.norm.pdf(stats.norm.ppf(0.975)) / 0.025
    found = validation.acerbi_szekely(np.where(np.arange(250) < 10, 1.7 * 6.25 * cvar / 10, 0), var, cvar, 0.975)
    assert found == pytest.approx((-0.70, 0.05), abs=0.006)
