"""Loans' values at the horizon."""

import pytest
from creditmetrics_example import TODAY, bonds

from xtreme import Curve, InputError, horizon_values


def test_values_at_the_horizon():
    assert bonds()[0] == pytest.approx(
        [109.3529, 109.1724, 108.6430, 107.5309, 102.0064, 98.0859, 83.6258, 51.13], abs=6e-5
    )
    assert bonds()[1] == pytest.approx(
        [106.5881, 106.4929, 106.3044, 105.6426, 103.1515, 101.3915, 88.7134, 51.13], abs=6e-5
    )


def test_coupon_dates_and_day_counts():
    curves = [Curve([1], [0.05])]
    values = horizon_values(
        100, 0.06, ["2000-12-15", "2001-06-15", "2001-09-15"], 0.4, as_of=TODAY, curves=curves, frequency=2
    )
    assert values[:, 0] == pytest.approx([103, 106, 6 + 103 / 1.05**0.25])
    with pytest.raises(InputError, match="maturity must be after"):
        horizon_values(100, 0.06, "2000-06-15", 0.4, as_of=TODAY, curves=curves)
