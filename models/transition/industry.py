"""Xtreme-i's industry factors. The paper gives no formula, so this one is the product's own."""

import numpy as np
from numpy.typing import ArrayLike

from ...errors import InputError
from ...ratings import TransitionMatrix
from ..arrays import Floats

_LOWEST_DD = 0.25


def industry_factors(equity_var: ArrayLike, median_dd: ArrayLike, firms: ArrayLike, min_firms: int = 5) -> Floats:
    """i = m^b for each sector, from its firms' mean daily equity VaR, their median DD and their number.

    m is the sector's VaR over the mean of all firms in sectors of ``min_firms`` or more; smaller sectors have i = 1.
    b is the slope across sectors of ln(1 / DD) on ln m, kept within 0 and 2, or 1 with fewer than four sectors.
    """
    var, distance, count = (np.asarray(given, dtype=np.float64) for given in (equity_var, median_dd, firms))
    if not ((var > 0).all() and np.isfinite(var + distance + count).all()):
        raise InputError("each sector needs a positive equity VaR, a finite median DD and a number of firms")
    large = count >= min_firms
    factors = np.ones(len(var))
    if large.any():
        market = np.log(var[large] / np.average(var[large], weights=count[large]))
        credit = -np.log(np.maximum(distance[large], _LOWEST_DD))
        slope = np.polyfit(market, credit, 1)[0] if large.sum() >= 4 and np.ptp(market) > 1e-12 else 1.0
        factors[large] = np.exp(np.clip(slope, 0, 2) * market)
    return factors


def industry_adjusted(matrix: TransitionMatrix, factor: float) -> TransitionMatrix:
    """Multiply downgrades and default by the factor, divide upgrades by it, and rescale each row to 1."""
    if not 0 < factor < np.inf:
        raise InputError(f"an industry factor must be positive and finite; got {factor}")
    rank = np.arange(len(matrix.scale.grades))
    rows = matrix.probabilities * float(factor) ** np.sign(rank - rank[:, None])
    return TransitionMatrix.from_rows(rows * matrix.observed[:, None], matrix.scale)
