"""The CreditMetrics Technical Document's one-bond and two-bond examples, and the transition models built on them."""

from dataclasses import replace
from datetime import date

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from xtreme import (
    Curve,
    InputError,
    TransitionMatrix,
    horizon_values,
    industry_factors,
    migration_book,
    moments,
    risk_index,
    simulate,
    tail,
)
from xtreme.models.portfolio.correlation import bivariate_normal_cdf
from xtreme.models.transition import industry_adjusted
from xtreme.models.transition.correlation import sector_correlations
from xtreme.seeds import published

MATRIX = TransitionMatrix.from_rows(list(published.MATRIX.values()))
TODAY = date(2000, 6, 15)


def bonds():
    curves = []
    for forwards in published.FORWARD_RATES.values():
        growth = [1.04, *(1.04 * (1 + rate) ** years for years, rate in enumerate(forwards, 1))]
        curves.append(Curve(range(1, 6), np.array(growth) ** (1 / np.arange(1, 6)) - 1))
    return horizon_values(100, [0.06, 0.05], ["2005-06-15", "2003-06-15"], 0.5113, as_of=TODAY, curves=curves)


def test_values_at_the_horizon():
    assert bonds()[0] == pytest.approx(
        [109.3529, 109.1724, 108.6430, 107.5309, 102.0064, 98.0859, 83.6258, 51.13], abs=6e-5
    )
    assert bonds()[1] == pytest.approx(
        [106.5881, 106.4929, 106.3044, 105.6426, 103.1515, 101.3915, 88.7134, 51.13], abs=6e-5
    )


def test_one_bond():
    book, unchanged = migration_book(bonds()[0], 3, MATRIX, asset_correlation=0.3), bonds()[0, 3]
    found = risk_index(book, 0.99)
    assert (unchanged - found.expected_loss, found.stdev) == pytest.approx((107.0694, 2.9905), abs=6e-5)
    assert (unchanged - found.var, unchanged - found.cvar) == pytest.approx((98.0859, 87.8986), abs=6e-5)
    assert moments(replace(book, amount=[100], lgd=[0.4887], lgd_sd=[0.2545])).stdev == pytest.approx(3.1795, abs=1e-4)
    drawn = risk_index(book, 0.99, method="monte_carlo", draws=2_000_000)
    assert drawn.cvar != found.cvar and drawn.cvar == pytest.approx(found.cvar, rel=0.03)


def test_two_bonds():
    book, unchanged = migration_book(bonds(), [3, 2], MATRIX, asset_correlation=0.3), bonds()[0, 3] + bonds()[1, 2]
    found = simulate(book, confidence=0.99)
    assert (unchanged - found.expected_loss, found.stdev) == pytest.approx((213.2708, 3.3729), abs=6e-5)
    assert unchanged - found.var[0] == pytest.approx(204.3903, abs=6e-5)
    assert unchanged - found.cvar[0] == pytest.approx(190.7560, abs=3 * found.cvar_se[0]) and found.cvar_se[0] < 0.25
    bbb, a = MATRIX.thresholds()[3, [3, 4]], MATRIX.thresholds()[2, [4, 5]]
    corners = bivariate_normal_cdf(bbb[:, None], a, 0.3)
    assert corners[1, 1] - corners[0, 1] - corners[1, 0] + corners[0, 0] == pytest.approx(0.7969, abs=5e-5)


def test_thresholds():
    assert MATRIX.thresholds()[4] == pytest.approx(
        [-2.3044, -2.0415, -1.2319, 1.3677, 2.3911, 2.9290, 3.4316], abs=6e-5
    )


def test_coupon_dates_and_day_counts():
    curves = [Curve([1], [0.05])]
    values = horizon_values(
        100, 0.06, ["2000-12-15", "2001-06-15", "2001-09-15"], 0.4, as_of=TODAY, curves=curves, frequency=2
    )
    assert values[:, 0] == pytest.approx([103, 106, 6 + 103 / 1.05**0.25])
    with pytest.raises(InputError, match="maturity must be after"):
        horizon_values(100, 0.06, "2000-06-15", 0.4, as_of=TODAY, curves=curves)


@given(st.lists(st.integers(-5, 5), min_size=1, max_size=30), st.integers(1, 99))
def test_the_tail_is_exactly_the_worst_share(losses, percent):
    slices = np.sort(np.repeat(losses, 100))
    for found in (tail(losses, percent / 100), tail(losses, percent / 100, np.full(len(losses), 1 / len(losses)))):
        assert found.var == slices[percent * len(losses) - 1]
        assert found.cvar == pytest.approx(slices[percent * len(losses) :].mean(), abs=1e-9)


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
