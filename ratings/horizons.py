"""From a one-year matrix to any horizon."""

import warnings
from collections.abc import Sequence
from typing import Literal

import numpy as np
import pandas as pd
import scipy

from ..errors import InputError
from .matrix import Floats, TransitionMatrix


def generator(matrix: TransitionMatrix, repair: Literal["weighted", "diagonal"] = "weighted") -> Floats:
    """Rates a year whose exponential is near the matrix: its logarithm, with Israel, Rosenthal and Wei's repair.

    Negative rates become 0. ``diagonal`` takes them from the diagonal, and ``weighted`` from the whole row by size.
    """
    if repair not in ("weighted", "diagonal"):
        raise InputError(f"repair is {repair!r}; it must be weighted or diagonal")
    roots = np.linalg.eigvals(matrix.probabilities)
    if ((abs(roots.imag) < 1e-12) & (roots.real < 1e-10)).any():
        raise InputError("the matrix has no generator, because an eigenvalue is zero or negative; use whole years")
    with warnings.catch_warnings(action="ignore"):
        rates = np.real(scipy.linalg.logm(matrix.probabilities))
    rates[-1], off = 0, ~np.eye(len(rates), dtype=bool)
    negative = np.where(off & (rates < 0), -rates, 0.0)
    rates = rates + negative
    if repair == "weighted":
        rates -= (
            negative.sum(axis=1, keepdims=True) * abs(rates) / np.maximum(abs(rates).sum(axis=1, keepdims=True), 1e-300)
        )
    rates = np.where(off, np.maximum(rates, 0), 0)
    return rates - np.diag(rates.sum(axis=1))


def horizon_matrix(matrix: TransitionMatrix, years: float) -> TransitionMatrix:
    """The matrix over any time: a power of it for the whole years, and its generator for the rest."""
    if not 0 <= years <= 1000:
        raise InputError(f"the horizon is {years}; it must lie from 0 to 1000 years")
    rows = np.linalg.matrix_power(matrix.probabilities, int(years))
    if years % 1:
        rows = rows @ scipy.linalg.expm(generator(matrix) * (years % 1))
    return TransitionMatrix.from_rows(np.maximum(rows, 0) * matrix.observed[:, None], matrix.scale)


def pd_term_structure(matrix: TransitionMatrix, years: Sequence[float] = range(1, 11)) -> pd.DataFrame:
    """By grade and horizon: cumulative PD, the marginal PD since the last horizon, and that PD given survival."""
    times = sorted(set(years))
    cumulative = np.column_stack([horizon_matrix(matrix, time).default_probabilities for time in times])
    marginal = np.diff(cumulative, axis=1, prepend=0.0)
    alive = 1 - cumulative + marginal
    table = pd.MultiIndex.from_product([matrix.scale.grades[:-1], times], names=["grade", "years"]).to_frame(
        index=False
    )
    table["cumulative_pd"], table["marginal_pd"] = cumulative.ravel(), marginal.ravel()
    table["conditional_pd"] = np.divide(marginal, alive, out=np.ones_like(alive), where=alive > 0).ravel()
    return table[np.repeat(matrix.observed[:-1], len(times))].reset_index(drop=True)


def mobility(matrix: TransitionMatrix) -> float:
    """Jafry and Schuermann's index: the mean singular value of the matrix less the identity."""
    return float(np.linalg.svd(matrix.probabilities - np.eye(len(matrix.probabilities)), compute_uv=False).mean())
