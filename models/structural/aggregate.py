"""A sector's or a portfolio's distance to default, and the capital that its stress calls for."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import ndtr

from ...errors import InputError
from ..arrays import Floats
from .distance import Distance


@dataclass(frozen=True)
class GroupDistance:
    """Weighted means, each taken on its own: ``pd`` is the mean of the firms' PDs, not N(-dd)."""

    obligors: int
    dd: float
    cdd: float
    pd: float
    cpd: float
    volatility: float
    conditional_volatility: float
    diversification: float
    diversified_dd: float
    diversified_cdd: float


def _shares(weights: ArrayLike) -> Floats:
    weight = np.asarray(weights, dtype=np.float64)
    if not ((weight >= 0).all() and 0 < weight.sum() < np.inf):
        raise InputError("weights must be at least 0, and not all 0")
    return weight / weight.sum()


def mean_returns(returns: Floats, weights: ArrayLike) -> Floats:
    """Each day's weighted mean return over the firms that have one. NaN on a day when none has."""
    share, known = _shares(weights), np.isfinite(returns)
    present = np.einsum("f,fd->d", share, known)
    return np.einsum("f,fd->d", share, np.where(known, returns, 0.0)) / np.where(present > 0, present, np.nan)


def diversification(returns: Floats, weights: ArrayLike) -> float:
    """The stdev of the weighted mean return over the weighted mean stdev."""
    share = _shares(weights)
    held = returns[share > 0]
    alone = (share[share > 0] * np.nanstd(held, axis=1, ddof=1)).sum()
    return min(float(np.nanstd(mean_returns(held, share[share > 0]), ddof=1) / alone), 1.0)


def group_distance(distance: Distance, weights: ArrayLike, diversified_by: float = 1.0) -> GroupDistance:
    """Average over the firms with a positive weight. Diversification raises a positive DD and leaves a negative one."""
    share = _shares(weights)
    held = np.flatnonzero(share)
    group = Distance(distance.cushion[held], distance.volatility[held], distance.conditional_volatility[held])
    columns = (group.dd, group.prudent_cdd, group.pd, ndtr(-group.prudent_cdd))
    dd, cdd, pd, cpd, volatility, stressed = (
        float((share[held] * column).sum()) for column in (*columns, group.volatility, group.conditional_volatility)
    )
    diversified = [max(value, value / diversified_by) for value in (dd, cdd)]
    return GroupDistance(len(held), dd, cdd, pd, cpd, volatility, stressed, diversified_by, *diversified)


def capital_buffer(multiple: float, capital_ratio: float = 0.05) -> tuple[float, float]:
    """Equation 8, K* = K x sigma_2 / sigma_1: the required ratio, and its excess over K, which is never negative."""
    required = capital_ratio * multiple
    return required, max(required - capital_ratio, 0.0)
