"""Market risk of a firm's shares (Powell and Allen 2009)."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import ndtri

from ...errors import InputError
from ..arrays import Floats
from .distance import tail_mean
from .samples import measure_samples


class EquityRisk(NamedTuple):
    """Each firm's loss in one day, as minus a log return."""

    var: Floats
    cvar: Floats


def log_returns(prices: ArrayLike) -> Floats:
    """Equation 1, ln(P_t / P_t-1), in the shape of the prices: (firms, days).

    It is NaN on a firm's first day and on missing days. A return over a gap falls on the day that ends the gap.
    """
    price = np.atleast_2d(np.asarray(prices, dtype=np.float64))
    if (price <= 0).any():
        raise InputError("prices must be positive, or NaN on a missing day")
    logs = np.log(price)
    day = np.arange(logs.shape[1], dtype=np.int32)
    last_priced_day = np.maximum.accumulate(np.where(np.isnan(logs), 0, day), axis=1)
    previous_logs = np.take_along_axis(logs, last_priced_day[:, :-1], axis=1)
    # The logs become returns in place, which spares a copy of every price.
    logs[:, 1:] -= previous_logs
    logs[:, :1] = np.nan
    return logs


def equity_risk(prices: ArrayLike, confidence: float = 0.95) -> EquityRisk:
    """Each firm's daily VaR and CVaR, from prices (firms, days), as in section 2.2 of Powell and Allen (2009).

    VaR is the normal quantile times the stdev of the log returns: 1.645 sigma at 95%. CVaR is minus the mean of the
    worst ``1 - confidence`` of them.
    """

    def var_and_cvar(ordered: Floats, firms: np.ndarray) -> Floats:
        var = ndtri(confidence) * ordered.std(axis=1, ddof=1)
        cvar = -tail_mean(ordered, confidence)
        return np.column_stack([var, cvar])

    var, cvar = measure_samples(log_returns(prices), var_and_cvar, threads=1).T
    return EquityRisk(var, cvar)
