"""Xtreme-i's industry factors. Allen, Powell and Singh (2016) give no formula, so this one is the product's own."""

import numpy as np
from numpy.typing import ArrayLike

from ...arguments import as_list, check_paired
from ...errors import InputError
from ...ratings import TransitionMatrix
from ...ratings.matrix import zero_unobserved
from ..arrays import Floats, Integers

_LOWEST_DD = 0.25  # a DD near zero or below it has no useful logarithm
_STEEPEST_SLOPE = 2
_FEWEST_SECTORS = 4  # to fit a slope to
_ROUNDING = 1e-12


def industry_factors(equity_var: ArrayLike, median_dd: ArrayLike, firms: ArrayLike, min_firms: int = 5) -> Floats:
    """i = m^b for each sector, from its firms' mean daily equity VaR, their median DD and their number.

    m is the sector's VaR over the mean of all firms in sectors of ``min_firms`` or more; smaller sectors have i = 1.
    b is the slope across sectors of ln(1 / DD) on ln m, kept within 0 and 2, or 1 with fewer than four sectors.
    """
    check_paired(equity_var=equity_var, median_dd=median_dd, firms=firms)
    var, dd, firm_count = np.broadcast_arrays(
        as_list("equity_var", equity_var, of="sector"),
        as_list("median_dd", median_dd, of="sector"),
        as_list("firms", firms, of="sector"),
    )
    if not ((var > 0).all() and (firm_count >= 0).all() and np.isfinite([var, dd, firm_count]).all()):
        raise InputError("each sector needs a positive equity VaR, a finite median DD and a number of firms")
    large = firm_count >= min_firms
    factors = np.ones(len(var))
    if large.any():
        mean_var = np.average(var[large], weights=firm_count[large])
        market_risk = np.log(var[large] / mean_var)  # ln m
        credit_risk = -np.log(np.maximum(dd[large], _LOWEST_DD))  # ln(1 / DD)
        factors[large] = np.exp(_slope(market_risk, credit_risk) * market_risk)
    return factors


def _slope(market_risk: Floats, credit_risk: Floats) -> float:
    """b: the least-squares slope of credit risk on market risk, within its bounds. It is 1 if none can be fitted."""
    if len(market_risk) >= _FEWEST_SECTORS and np.ptp(market_risk) > _ROUNDING:
        slope, _intercept = np.polyfit(market_risk, credit_risk, deg=1)
        return np.clip(slope, 0, _STEEPEST_SLOPE)
    return 1.0


def industry_adjusted(matrix: TransitionMatrix, factor: float) -> TransitionMatrix:
    """A sector's matrix: downgrades and default times the factor, upgrades divided by it, each row rescaled to 1."""
    if not 0 < factor < np.inf:
        raise InputError(f"an industry factor must be positive and finite; got {factor}")
    grades = len(matrix.probabilities)
    rows = tilted(matrix.probabilities, np.arange(grades), np.full(grades, float(factor)))
    return TransitionMatrix.from_rows(zero_unobserved(rows, matrix.observed), matrix.scale)


def tilted(rows: Floats, rank: Integers, factor: Floats) -> Floats:
    """Rows that start from these ranks, each with its downgrades times its factor and its upgrades divided by it."""
    direction = np.sign(np.arange(rows.shape[1]) - rank[:, None])  # 1 for a downgrade, -1 for an upgrade, else 0
    return rows * factor[:, None] ** direction
