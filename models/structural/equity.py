"""Market risk of a firm's shares (Powell and Allen 2009)."""

from functools import partial
from typing import NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy.special import ndtri

from ..arrays import Floats
from ..tail import check_confidence
from .distance import tail_mean
from .panels import panel_of_levels, refuse_firms
from .samples import measure_samples


class EquityRisk(NamedTuple):
    """Each firm's loss in one day, as minus a log return."""

    var: Floats
    cvar: Floats


def log_returns(prices: ArrayLike) -> Floats:
    """Equation 1, ln(P_t / P_t-1), in the shape of the prices: (firms, days).

    It is NaN on a firm's first day and on missing days. A return over a gap falls on the day that ends the gap.
    """
    logs = np.log(panel_of_levels("prices", prices).values)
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
    worst ``1 - confidence`` of them. A DataFrame has a row for each day, and gives Series that are labelled by firm.
    """
    check_confidence(confidence)
    given = panel_of_levels("prices", prices)
    priced_days = np.isfinite(given.values).sum(axis=1)
    refuse_firms(priced_days < 3, "a volatility needs prices on three days, along the last axis", given.firms)
    var, cvar = measure_samples(log_returns(given.values), partial(_var_and_cvar, confidence), threads=1).T
    if given.was_turned:
        return EquityRisk(pd.Series(var, given.firms), pd.Series(cvar, given.firms))
    return EquityRisk(var, cvar)


def _var_and_cvar(confidence: float, ordered: Floats, _centres: Floats) -> Floats:
    var = ndtri(confidence) * ordered.std(axis=1, ddof=1)
    cvar = -tail_mean(ordered, confidence)
    return np.column_stack([var, cvar])
