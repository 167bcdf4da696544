"""A book that migrates, as the usual formulas see it: they know only defaults, and lose lgd x face amount in one."""

from dataclasses import replace

import numpy as np
import pandas as pd

from ..analytic import granularity_adjustment, irb_capital, limit_tail
from ..arrays import Floats
from ..portfolio import Portfolio

_BASEL_CONFIDENCE = 0.999


def default_mode(portfolio: Portfolio, lgd: Floats) -> Portfolio:
    """The same obligors with two end states, survival and default, and each exposure's lgd fixed."""
    default_loss = portfolio.amount * lgd
    class_pd = portfolio.probabilities[:, -1]
    return replace(
        portfolio,
        probabilities=np.column_stack([1 - class_pd, class_pd]),
        losses=np.column_stack([np.zeros(len(default_loss)), default_loss]),
        lgd_sd=None,
    )


def formula_tails(
    portfolio: Portfolio, lgd: Floats, maturity_years: Floats, levels: tuple[float, ...]
) -> dict[str, pd.DataFrame]:
    """Vasicek's limit, the same with the granularity adjustment, and Basel's IRB formula plus expected loss.

    ``lgd`` and ``maturity_years`` have one entry an exposure. Each approach's table has confidence, expected_loss, var
    and, for the limit alone, cvar. Basel's has only 99.9%.
    """
    obligor_pd = portfolio.probabilities[portfolio.class_index, -1]
    obligor_loss = np.bincount(portfolio.obligor_index, portfolio.amount * lgd)
    correlation = portfolio.loading**2
    expected_loss = float((obligor_pd * obligor_loss).sum())

    tails = [limit_tail(obligor_pd, obligor_loss, correlation, level) for level in levels]
    limit = pd.DataFrame(tails, columns=["var", "cvar"]).assign(confidence=levels, expected_loss=expected_loss)
    tables = {"vasicek_limit": limit}

    moves_with_the_factor = (correlation * obligor_loss * obligor_pd * (1 - obligor_pd)).any()
    if correlation.max() < 1 and moves_with_the_factor:
        adjustments = [granularity_adjustment(obligor_pd, obligor_loss, correlation, level) for level in levels]
        adjusted = limit.assign(var=limit["var"] + adjustments, cvar=np.nan)
        # A second-order term can overshoot when the book has very few names, and then means nothing.
        tables["vasicek_granular"] = adjusted[adjusted["var"].between(0, obligor_loss.sum())]

    capital = (irb_capital(obligor_pd[portfolio.obligor_index], lgd, maturity_years) * portfolio.amount).sum()
    basel = {"confidence": _BASEL_CONFIDENCE, "expected_loss": expected_loss, "var": capital + expected_loss}
    tables["basel_irb"] = pd.DataFrame([basel])
    return tables
