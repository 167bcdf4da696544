"""Generators, cycle shifts, horizons and low-default bounds."""

import numpy as np
import pandas as pd
import pytest
from scipy.linalg import expm
from scipy.stats import norm

import xtreme
from xtreme import InputError, Scale, TransitionMatrix
from xtreme.ratings.cycle import fitted_shift

ABD = Scale(("A", "B", "D"))


def rows_of(text):
    return np.array(text.split(), dtype=float).reshape(-1, 8)


JLT = rows_of(
    """.8910 .0963 .0078 .0019 .0030 0 0 0  .0086 .9010 .0747 .0099 .0029 .0029 0 0
    .0009 .0291 .8894 .0649 .0101 .0045 0 .0009
    .0006 .0043 .0656 .8427 .0644 .0160 .0018 .0045  .0004 .0022 .0079 .0719 .7764 .1043 .0127 .0241
    0 .0019 .0031 .0066 .0517 .8246 .0435 .0685  0 0 .0116 .0116 .0203 .0754 .6493 .2319"""
)


@pytest.mark.parametrize(("repair", "distance"), [("diagonal", 0.002736), ("weighted", 0.002686)])
def test_israel_rosenthal_and_weis_generators(repair, distance):
    matrix = TransitionMatrix.from_rows(JLT)
    rates = xtreme.generator(matrix, repair)
    assert (rates[~np.eye(8, dtype=bool)] >= 0).all() and abs(rates.sum(axis=1)).max() < 1e-14
    assert abs(expm(rates) - matrix.probabilities).sum() == pytest.approx(distance, abs=2e-6)


@pytest.mark.parametrize("shift", [-4.0, 1e-4, 0.6, 4.0])
def test_a_years_shift_is_fitted_to_the_last_digits(shift):
    """A replay on another processor must find the same one."""
    average = TransitionMatrix.from_rows(JLT)
    rates = norm.cdf(norm.ppf(average.probabilities[2:7, -1]) + shift)
    year = pd.DataFrame({"rating": ["A", "BBB", "BB", "B", "CCC"], "default_rate": rates})
    assert fitted_shift(average, year) == pytest.approx(shift, rel=0, abs=1e-13)


def test_belkin_suchower_and_forests_shift():
    average = TransitionMatrix.from_rows(
        rows_of(
            """91.13 8 .7 .1 .05 .01 .01 .01  .7 91.03 7.47 .6 .1 .07 .02 .01  .1 2.34 91.54 5.08 .61 .26 .01 .05
            .02 .3 5.65 87.98 4.75 1.05 .1 .15  .01 .11 .55 7.77 81.77 7.95 .85 1  0 .05 .25 .45 7 83.5 3.75 5
            0 .01 .1 .3 2.59 12 65 20"""
        )
    )
    bad = rows_of(
        """89.09 9.75 .92 .14 .07 .01 .01 .01  .46 89.34 9.13 .79 .14 .1 .03 .01  .06 1.66 90.75 6.28 .8 .35 .01 .07
        .01 .19 4.27 87.96 5.85 1.37 .14 .21  0 .07 .37 6.03 81.53 9.58 1.09 1.33  0 .03 .16 .31 5.42 83.32 4.47 6.3
        0 0 .06 .2 1.88 9.88 64.39 23.58"""
    )
    assert 100 * average.shifted(np.sqrt(0.0163), 0.0163).probabilities[:-1] == pytest.approx(bad, abs=0.02)
    assert xtreme.cycle_index(TransitionMatrix.from_rows(bad), average) == pytest.approx(-1, abs=0.01)


def test_horizons_and_mobility():
    matrix = TransitionMatrix.from_rows([[0.9, 0.1]], Scale(("A", "D")))
    table = xtreme.pd_term_structure(matrix, [0.5, 1, 2])
    assert list(table["cumulative_pd"]) == pytest.approx([1 - 0.9**0.5, 0.1, 0.19])
    assert list(table.iloc[2][["marginal_pd", "conditional_pd"]]) == pytest.approx([0.09, 0.1])
    assert xtreme.mobility(matrix) == pytest.approx(0.02**0.5 / 2)
    with pytest.raises(InputError, match="no generator"):
        xtreme.generator(TransitionMatrix.from_rows([[0, 1, 0], [1, 0, 0]], ABD))


@pytest.mark.parametrize(
    ("defaults", "correlation", "percent"),
    [
        ([0, 0, 0], 0, [0.2874, 0.3284, 0.7646]),
        ([0, 2, 1], 0, [0.8332, 0.9519, 1.2903]),
        ([0, 2, 1], 0.12, [2.4910, 2.7617, 3.1813]),
    ],
)
def test_pluto_tasche(defaults, correlation, percent):
    assert 100 * xtreme.pluto_tasche([100, 400, 300], defaults, 0.9, correlation) == pytest.approx(percent, abs=6e-5)


def test_a_mean_keeps_the_not_rated_share():
    def year(withdrawn):
        cells = {"from_rating": "B", "to_rating": ["B", "D", "NR"], "probability": [0.9 - withdrawn, 0.1, withdrawn]}
        return TransitionMatrix.from_cells(pd.DataFrame(cells))

    unknown = TransitionMatrix.from_rows(year(0).probabilities)
    assert TransitionMatrix.mean([year(0.1), year(0.2), unknown]).withdrawn[5] == pytest.approx(0.15)
    assert TransitionMatrix.mean([unknown]).withdrawn is None


def test_a_matrix_is_completed_only_on_its_own_scale():
    ours = TransitionMatrix.from_rows([[0, 0]], Scale(("Good", "Bad")))
    theirs = TransitionMatrix.from_rows([[9, 1]], Scale(("A", "D")))
    with pytest.raises(InputError, match="Good, Bad cannot be completed by one on A, D"):
        ours.completed_by(theirs)
