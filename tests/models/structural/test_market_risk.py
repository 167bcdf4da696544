"""Equity VaR and CVaR, and tail betas."""

import numpy as np
import pytest
from scipy import optimize

from xtreme import equity_risk, tail_betas


def test_equity_risk():
    returns = np.random.default_rng(0).normal(0, 0.02, 200)
    var, cvar = equity_risk(np.exp(np.cumsum([0, *returns])))
    assert (var[0], cvar[0]) == pytest.approx((1.644854 * returns.std(ddof=1), -np.sort(returns)[:10].mean()))


@pytest.mark.parametrize("ties", [False, True])
def test_tail_betas_against_linear_programming(ties):
    random = np.random.default_rng(2)
    market = random.standard_t(4, 120).round(1 if ties else 9)
    returns = (market * random.uniform(-1, 2, (8, 1)) + random.standard_t(3, (8, 120))).round(0 if ties else 9)
    for y, slopes in zip(returns, tail_betas(returns, market, [0.5, 0.95]), strict=True):
        for share, slope in zip([0.5, 0.05], slopes, strict=True):
            costs = [0, 0, *[share] * 120, *[1 - share] * 120]
            lines = np.column_stack([np.ones(120), market, np.eye(120), -np.eye(120)])
            best = optimize.linprog(costs, A_eq=lines, b_eq=y, bounds=[(None, None)] * 2 + [(0, None)] * 240)
            gaps = (y - slope * market)[:, None] - (y - slope * market)
            assert (gaps * (share - (gaps < 0))).sum(axis=0).min() == pytest.approx(best.fun, rel=1e-8)
