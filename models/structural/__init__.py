"""Structural models: a firm defaults when its assets fall below its default point.

The papers are Allen, Powell and Singh (2016) and Powell and Allen (2009). Their equations, with the horizon T = 1:

    What                               2016    2009    Where
    Daily log return                           1       equity.log_returns
    First guess of asset volatility            4       kernels._first_volatility
    DD's numerator                     1       2       merton.MertonFit.cushion
    DD, distance to default            1       2       distance.Distance.dd
    PD                                 2       3       distance.Distance.pd
    CStdev                             3       5       distance.stdev_and_cstdev
    CDD, conditional DD                3       5       distance.Distance.cdd
    CPD                                        6       distance.Distance.cpd
    Quantiles by the check loss        4, 5            distance.quantile_volatility, regression.tail_betas
    Capital buffer                     8               aggregate.capital_buffer
"""

from .aggregate import GroupDistance, capital_buffer, diversification, group_distance
from .distance import Distance, QuantileDistance, xtreme_q, xtreme_s
from .equity import equity_risk
from .merton import MertonFit, fit_merton, solve_merton
from .regression import tail_betas

__all__ = [
    "Distance",
    "GroupDistance",
    "MertonFit",
    "QuantileDistance",
    "capital_buffer",
    "diversification",
    "equity_risk",
    "fit_merton",
    "group_distance",
    "solve_merton",
    "tail_betas",
    "xtreme_q",
    "xtreme_s",
]
