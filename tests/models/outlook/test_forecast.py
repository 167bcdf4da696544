"""The forecast, its matrices and the early warning."""

import numpy as np
import pandas as pd
import plain_allowances as plain
import pytest
from bank_book import MATRIX
from scipy import stats

import xtreme
from xtreme import InputError, Outlook, outlook

TTC = xtreme.TransitionMatrix.from_rows(MATRIX)
SHIFTS = pd.Series([0.3, 0.5, 0.1, -0.4, -0.5, -0.6, 0.2, 0.4], range(2001, 2009))
SIGNALS = pd.Series([-1.7, -1.5, -2.2, -2.9, -3.1, -3.0, -2.0, -1.2], range(2000, 2008))


def plain_forecast(x, y, today):
    line = stats.linregress(x, y)
    residual_variance = ((y - line.intercept - line.slope * x) ** 2).sum() / (len(x) - 2)
    variance = residual_variance * (1 + 1 / len(x)) + (line.stderr * (today - x.mean())) ** 2
    return line.intercept + line.slope * today, np.sqrt(variance)


def test_each_shift_is_regressed_on_the_signal_of_the_year_before():
    found = outlook.forecast_cycle(SHIFTS[::-1], SIGNALS.to_dict(), -2.5)
    assert (found.signal, found.years, found.why_not_dd) == ("dd", 8, None)
    assert (found.shift, found.shift_se) == pytest.approx(plain_forecast(SIGNALS.to_numpy(), SHIFTS.to_numpy(), -2.5))


@pytest.mark.parametrize(
    ("arguments", "why"),
    [
        ((), "no distances"),
        ((-SIGNALS, 2.0), "slope is -"),
        ((SIGNALS[4:], -2.0), "4, where 5"),
        ((0 * SIGNALS, 0), "the same"),
    ],
)
def test_last_years_shift_serves_in_its_place_and_says_why(arguments, why):
    found = outlook.forecast_cycle(SHIFTS, *arguments)
    assert found.signal == "last_shift" and why in found.why_not_dd
    assert (found.shift, found.shift_se) == pytest.approx(
        plain_forecast(SHIFTS.to_numpy()[:-1], SHIFTS.to_numpy()[1:], 0.4)
    )


def test_too_few_years_give_no_forecast():
    with pytest.raises(InputError, match=r"too few years .*: 4, where 5 are needed"):
        outlook.forecast_cycle(SHIFTS.drop([2002, 2008]))
    with pytest.raises(InputError, match="each calendar year"):
        outlook.forecast_cycle(SHIFTS.reset_index(drop=True))


def test_the_signal_is_the_normal_quantile_of_the_mean_pd():
    assert outlook.cycle_signal([1, 3, 9]) == pytest.approx(stats.norm.ppf(stats.norm.sf([1, 3, 9]).mean()))
    assert outlook.cycle_signal([50, 50]) == pytest.approx(-50)


def test_the_matrix_is_the_mean_over_the_forecasts_error():
    points, weights = np.polynomial.hermite_e.hermegauss(40)
    mean = sum(
        weight * plain.shifted(plain.TTC, 0.2 + 0.3 * point) for point, weight in zip(points, weights, strict=True)
    )
    assert Outlook(TTC, [0.2], [0.3]).matrix_over(1).probabilities == pytest.approx(mean / weights.sum(), abs=1e-12)
    unshifted = Outlook(TTC, [0], [0.3]).matrix_over(1).default_probabilities
    assert unshifted[0] == 0
    assert unshifted[[1, 3]] / TTC.default_probabilities[[1, 3]] == pytest.approx([1.75, 1.5], abs=0.06)


def test_later_years_return_to_the_long_run_and_a_part_year_keeps_its_hazard():
    first, second, third, *_ = plain.yearly([0.5], [0.3])
    half = third / 2
    half[:, -1] = 1 - np.sqrt(1 - third[:, -1].clip(0, 1))
    np.fill_diagonal(half, 0)
    np.fill_diagonal(half, 1 - half.sum(axis=1))
    assert Outlook(TTC, [0.5], [0.3]).matrix_over(2.5).probabilities == pytest.approx(first @ second @ half, abs=1e-12)


def test_early_warning_ranks_within_the_grade():
    dd = pd.Series([9, 7, 3.5, 5, 2, 1], list("abcdef"))
    found = outlook.early_warning(dd, pd.Series(["A", "A+", "A", "BB", "BB", "CCC"], dd.index))
    assert list(found["dd_rank_in_grade"]) == [3, 2, 1, 2, 1, 1]
    assert list(found["dd_percentile"]) == pytest.approx([5 / 6, 3 / 6, 1 / 6, 3 / 4, 1 / 4, 1 / 2])
    assert found["implied_grade"].to_dict() == dict(zip("abcdef", ["A", "A", "BB", "BB", "CCC", "CCC"], strict=True))
    with pytest.raises(InputError, match="grade above default"):
        outlook.early_warning([1], ["D"])
