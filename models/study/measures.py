"""Each model's plain and conditional risk, and the test of their ratio (Allen, Powell and Singh 2016).

The first two functions add the columns plain, conditional, normal_ratio, level and n (the number of observations) to
a run's rows. ``with_f_tests`` needs those, and adds ratio, f_statistic and p_value.
"""

import pandas as pd

from ..structural.kernels import TRADING_DAYS
from ..validation.comparison import f_test, normal_ratios

_LOWEST_LEVEL = 0.51
"""At 50% the normal distribution's VaR is 0, and CVaR has no ratio to it."""


def structural_measures(portfolio_distance: pd.DataFrame, weighting: str, level: float, years: int) -> pd.DataFrame:
    """Plain is the firms' mean asset volatility, and conditional the stressed one. Each day is an observation."""
    rows = portfolio_distance[portfolio_distance["weighting"] == weighting]
    return rows.assign(
        basis="",
        plain=rows["asset_volatility"],
        conditional=rows["conditional_volatility"],
        level=level,
        normal_ratio=normal_ratios(level).cstdev_over_stdev,
        n=TRADING_DAYS * years,
    )


def transition_measures(portfolio_risk: pd.DataFrame, level: float, obligors: int) -> pd.DataFrame:
    """Plain is VaR, and conditional CVaR, as shares of exposure. Each obligor is an observation."""
    rows = portfolio_risk.query("confidence == @level and basis != 'forecast'").astype({"model": "str", "basis": "str"})
    return rows.assign(
        plain=rows["var"] / rows["exposure"],
        conditional=rows["cvar"] / rows["exposure"],
        level=level,
        normal_ratio=normal_ratios(max(level, _LOWEST_LEVEL)).cvar_over_var,
        n=obligors,
        obligors=obligors,
    )


def with_f_tests(measures: pd.DataFrame) -> pd.DataFrame:
    """Add ratio = conditional / plain, and the F test of its square. There is none where plain is not above 0."""
    ratio = measures["conditional"] / measures["plain"].where(measures["plain"] > 0)
    verdicts = list(map(f_test, ratio, measures["n"], measures["level"]))
    return measures.assign(
        ratio=ratio,
        f_statistic=[verdict.statistic for verdict in verdicts],
        p_value=[verdict.p_value for verdict in verdicts],
    )
