"""Market risk of a firm's shares (Powell and Allen 2009)."""

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import ndtri

from ...errors import InputError
from ..arrays import Floats
from .distance import tail_mean
from .samples import measure_samples


def log_returns(prices: ArrayLike) -> Floats:
    """Daily log returns in the shape (firms, days). A return over a gap falls on the day that ends the gap."""
    values = np.atleast_2d(np.asarray(prices, dtype=np.float64))
    if (values <= 0).any():
        raise InputError("prices must be positive, or NaN on a missing day")
    logs = np.log(values)
    last_known = np.maximum.accumulate(np.where(np.isnan(logs), 0, np.arange(logs.shape[1], dtype=np.int32)), axis=1)
    logs[:, 1:] -= np.take_along_axis(logs, last_known[:, :-1], axis=1)
    logs[:, :1] = np.nan
    return logs


def equity_risk(prices: ArrayLike, confidence: float = 0.95) -> tuple[Floats, Floats]:
    """Each firm's daily VaR, the normal quantile times the stdev, and CVaR, the mean of its worst log returns."""

    def measure(samples: Floats, firms: np.ndarray) -> Floats:
        return np.column_stack([ndtri(confidence) * samples.std(axis=1, ddof=1), -tail_mean(samples, confidence)])

    var, cvar = measure_samples(log_returns(prices), measure, threads=1).T
    return var, cvar
