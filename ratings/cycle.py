"""A year's matrix from its default rates: Belkin, Suchower and Forest's one-factor shift of an average matrix."""

import numpy as np
import pandas as pd
import scipy

from ..errors import InputError
from .matrix import Floats, TransitionMatrix
from .scale import LETTER_SCALE, NOT_RATED, Scale

# Percent of agency-rated firms in each letter grade. With equal weights CCC alone would decide the fit.
_TYPICAL_SHARES = (2.0, 10.0, 24.0, 26.0, 17.0, 18.0, 3.0)


def _typical_shares(scale: Scale) -> Floats:
    """Each letter's share, split among its notches. A scale that is not an agency's has equal weights."""
    letters = [LETTER_SCALE.find(grade) for grade in scale.grades[:-1]]
    known = [letter for letter in letters if letter is not None and 0 <= letter < len(_TYPICAL_SHARES)]
    if len(known) < len(letters):
        return np.ones(len(letters))
    return np.array([_TYPICAL_SHARES[letter] / known.count(letter) for letter in known])


def fitted_shift(average: TransitionMatrix, default_rates: pd.DataFrame) -> float | None:
    """The shift of every threshold that maximises the binomial likelihood of one year's default rates.

    ``default_rates`` has the columns rating, default_rate and, optionally, obligors. Returns None where there is no
    maximum: no grade is usable, or none of them had a default, or all of them defaulted whole.
    """
    scale = average.scale
    rank = scale.ranks(default_rates["rating"])
    pd_average = average.probabilities[rank, -1]
    usable = (rank != NOT_RATED) & (pd_average > 0) & (pd_average < 1)
    rank, rows = rank[usable], default_rates[usable]
    rate = rows["default_rate"].to_numpy(np.float64)
    if average.withdrawn is not None:  # agencies' rates count the names that were withdrawn; the matrix does not
        rate = np.minimum(rate / (1 - average.withdrawn[rank]), 1.0)
    if "obligors" in rows and rows["obligors"].notna().all():
        weight = rows["obligors"].to_numpy(np.float64)
    else:
        weight = _typical_shares(scale)[rank] / np.bincount(rank, minlength=1)[rank]
    if not (weight @ rate > 0 and weight @ (1 - rate) > 0):
        return None
    threshold = scipy.special.ndtri(pd_average[usable])

    def misfit(shift: float) -> float:
        return -float(
            weight
            @ (
                rate * scipy.special.log_ndtr(threshold + shift)
                + (1 - rate) * scipy.special.log_ndtr(-threshold - shift)
            )
        )

    return float(scipy.optimize.minimize_scalar(misfit, bracket=(-0.5, 0.5), tol=1e-10).x)


def cycle_index(matrix: TransitionMatrix, average: TransitionMatrix, correlation: float = 0.0163) -> float:
    """The Z at which the shifted average comes nearest to a year's matrix. Negative is a bad year.

    Cells are weighted by obligors over their binomial variance, as in Belkin, Suchower and Forest.
    """
    rows = (matrix.observed & average.observed)[:-1] if matrix.scale == average.scale else np.zeros(0, dtype=bool)
    if not rows.any() or not 0 < correlation < 1:
        raise InputError("a cycle index needs two matrices that share a row, and a correlation between 0 and 1")
    weight = (_typical_shares(matrix.scale) if matrix.obligors is None else matrix.obligors[:-1]) * rows
    cells = (average.probabilities[:-1] > 0) * weight[:, None]

    def misfit(z: float) -> float:
        fitted = average.shifted(-np.sqrt(correlation) * z, correlation).probabilities[:-1]
        return float((cells * (matrix.probabilities[:-1] - fitted) ** 2 / (fitted * (1 - fitted) + 1e-12)).sum())

    reach = 3 / np.sqrt(correlation)
    return float(
        scipy.optimize.minimize_scalar(misfit, bounds=(-reach, reach), method="bounded", options={"xatol": 1e-8}).x
    )
