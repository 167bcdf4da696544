"""How well simulation reproduces history, and from how many draws (Allen, Powell and Singh 2016)."""

from typing import NamedTuple

import numpy as np
import pandas as pd

from ..arrays import Floats
from ..tail import tail
from ..validation.comparison import simulated_tails, standard_errors

_SET_SIZES = (250, 1000, 5000, 10_000, 20_000)
_STABLE_WITHIN = 1.96
"""Historical standard errors."""


class SimulationErrors(NamedTuple):
    """The rows of v_study_errors and v_study_stability, without their span."""

    errors: pd.DataFrame
    stability: pd.DataFrame


def simulation_errors(daily_returns: Floats, level: float, draws: int, seed: int) -> SimulationErrors:
    """From the market's daily asset returns, shape (days,), NaN where there is none.

    The errors are those of the mean return. Stability is the share of simulated sets, of each size, whose VaR or CVaR
    lies within 1.96 historical standard errors of the historical figure.
    """
    returns = daily_returns[np.isfinite(daily_returns)]
    historical_se, monte_carlo_se = standard_errors(returns, draws, seed)
    errors = {"n": len(returns), "historical_se": historical_se, "monte_carlo_se": monte_carlo_se}

    worst = tail(-returns, level)
    rows = []
    for size in _SET_SIZES:
        drawn_var, drawn_cvar = simulated_tails(returns, size, level, seed=seed)
        for measure, historical, drawn in (("var", worst.var, drawn_var), ("cvar", worst.cvar, drawn_cvar)):
            stable = abs(drawn - historical) <= _STABLE_WITHIN * historical_se
            rows.append(
                {
                    "measure": measure,
                    "simulations": size,
                    "historical": historical,
                    "historical_se": historical_se,
                    "monte_carlo_se": drawn.std(ddof=1),
                    "share_within": stable.mean(),
                }
            )
    return SimulationErrors(pd.DataFrame([errors]), pd.DataFrame(rows))
