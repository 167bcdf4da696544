"""The CreditMetrics Technical Document's one-bond and two-bond examples."""

from dataclasses import replace

import pytest
from creditmetrics_example import MATRIX, bonds

from xtreme import migration_book, moments, risk_index, simulate
from xtreme.models.portfolio.correlation import bivariate_normal_cdf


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
