"""A year's place in the credit cycle: the one-factor shift of an average matrix (Belkin, Suchower and Forest 1998)."""

import numpy as np
import pandas as pd
import scipy

from ..errors import InputError
from .matrix import Floats, TransitionMatrix, check_matrix, zero_unobserved
from .scale import LETTER_SCALE, NOT_RATED, Scale

# Percent of agency-rated firms in each grade from AAA to CCC. With equal weights CCC alone would decide the fit.
_TYPICAL_SHARES = (2.0, 10.0, 24.0, 26.0, 17.0, 18.0, 3.0)
_LARGEST_SHIFT = 3  # of the thresholds, in the search for a cycle index
_BEYOND_ANY_SHIFT = 80  # no two probabilities in double precision have normal scores so far apart
_LEAST_VARIANCE = 1e-12  # keeps an empty cell from dividing by 0


def fitted_shift(average: TransitionMatrix, default_rates: pd.DataFrame) -> float | None:
    """The shift of every threshold that maximises the binomial likelihood of one year's default rates.

    A shift s takes a grade's average PD to p = N(N^-1(PD) + s), so a positive one is a bad year. The log-likelihood is
    the sum over grades of weight x (rate ln p + (1 - rate) ln(1 - p)).

    ``default_rates`` has the columns rating, default_rate and, optionally, obligors. Returns None where there is no
    maximum: no grade is usable, or none of them had a default, or all of them defaulted whole.
    """
    rank = average.scale.ranks(default_rates["rating"])
    average_pd = average.probabilities[rank, -1]
    usable = (rank != NOT_RATED) & (average_pd > 0) & (average_pd < 1)
    rank = rank[usable]
    rate, weight = net_rates(average, default_rates[usable], rank)
    some_defaulted = weight @ rate > 0
    some_survived = weight @ (1 - rate) > 0
    if not (some_defaulted and some_survived):
        return None
    threshold = scipy.special.ndtri(average_pd[usable])

    def slope_of_likelihood(shift: float) -> float:
        gain_on_defaults = rate * _inverse_mills_ratio(threshold + shift)
        loss_on_survivors = (1 - rate) * _inverse_mills_ratio(-threshold - shift)
        return float(weight @ (gain_on_defaults - loss_on_survivors))

    # Solve for a slope of 0: the peak is too flat for its height to place it beyond eight digits.
    return float(scipy.optimize.brentq(slope_of_likelihood, -_BEYOND_ANY_SHIFT, _BEYOND_ANY_SHIFT, xtol=1e-15))


def _inverse_mills_ratio(score: Floats) -> Floats:
    """n(score) / N(score), which is the derivative of ln N(score)."""
    return np.exp(-(score**2) / 2 - scipy.special.log_ndtr(score)) / np.sqrt(2 * np.pi)


def net_rates(average: TransitionMatrix, default_rates: pd.DataFrame, rank: np.ndarray) -> tuple[Floats, Floats]:
    """Each row's default rate on the matrix's footing, and its weight. ``rank`` has the rows' grades."""
    rate = default_rates["default_rate"].to_numpy(np.float64)
    if average.withdrawn is not None:  # agencies' rates count the names that were withdrawn; the matrix does not
        rate = np.minimum(rate / (1 - average.withdrawn[rank]), 1.0)
    return rate, _row_weights(default_rates, rank, average.scale)


def cycle_index(matrix: TransitionMatrix, average: TransitionMatrix, correlation: float = 0.0163) -> float:
    """Belkin, Suchower and Forest's Z, at which the shifted average is nearest a year's matrix. Negative is a bad year.

    It minimises the sum over cells of obligors x (seen - fitted)^2 / (fitted (1 - fitted)). The default ``correlation``
    is theirs.
    """
    check_matrix(matrix)
    check_matrix(average)
    shares_a_row = matrix.scale == average.scale and (matrix.observed & average.observed)[:-1].any()
    if not shares_a_row or not 0 < correlation < 1:
        raise InputError("a cycle index needs two matrices that share a row, and a correlation between 0 and 1")
    seen = matrix.probabilities[:-1]
    weight = _cell_weights(matrix, average)

    def misfit(z: float) -> float:
        fitted = average.shifted(-np.sqrt(correlation) * z, correlation).probabilities[:-1]
        variance = fitted * (1 - fitted) + _LEAST_VARIANCE
        return float((weight * (seen - fitted) ** 2 / variance).sum())

    reach = _LARGEST_SHIFT / np.sqrt(correlation)
    best = scipy.optimize.minimize_scalar(misfit, bounds=(-reach, reach), method="bounded", options={"xatol": 1e-8})
    return float(best.x)


def _row_weights(default_rates: pd.DataFrame, rank: np.ndarray, scale: Scale) -> Floats:
    """Each row's obligors, if all are known. Otherwise its grade's typical share, split among that grade's rows."""
    if "obligors" in default_rates and default_rates["obligors"].notna().all():
        return default_rates["obligors"].to_numpy(np.float64)
    rows_of_grade = np.bincount(rank, minlength=1)
    return _typical_shares(scale)[rank] / rows_of_grade[rank]


def _cell_weights(matrix: TransitionMatrix, average: TransitionMatrix) -> Floats:
    """The obligors in each cell's row. It is 0 in a row that either matrix lacks, and in a cell that no shift fills."""
    obligors = _typical_shares(matrix.scale) if matrix.obligors is None else matrix.obligors[:-1]
    weight = np.where(average.probabilities[:-1] > 0, obligors[:, None], 0.0)
    in_both = matrix.observed[:-1] & average.observed[:-1]
    return zero_unobserved(weight, in_both)


def _typical_shares(scale: Scale) -> Floats:
    """Each letter's share, split among its notches. A scale that is not an agency's has equal weights."""
    letter_ranks = []
    for grade in scale.grades[:-1]:
        rank = LETTER_SCALE.find(grade)
        if rank is None or rank in (NOT_RATED, LETTER_SCALE.default):
            return np.ones(scale.default)
        letter_ranks.append(rank)
    return np.array([_TYPICAL_SHARES[rank] / letter_ranks.count(rank) for rank in letter_ranks])
