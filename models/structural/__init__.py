"""Structural models: a firm defaults when its assets fall below its default point."""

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
