"""Merton's fit and the distances that rest on it, on firms whose assets are known."""

import numpy as np
import pytest
from scipy import optimize, stats

from xtreme import InputError, fit_merton, solve_merton, xtreme_q, xtreme_s

N = stats.norm.cdf


def call(value, sigma, point, rate):
    d1 = (np.log(value / point) + rate + sigma**2 / 2) / sigma
    return value * N(d1) - point * np.exp(-rate) * N(d1 - sigma)


def firm(leverage, sigma=0.3, rate=0.03, days=251, seed=0):
    assets = 100 * np.exp(np.cumsum(np.random.default_rng(seed).normal(0, sigma / np.sqrt(250), days)))
    return assets, call(assets, np.diff(np.log(assets)).std(ddof=1) * np.sqrt(250), 100 * leverage, rate)


@pytest.mark.parametrize(("leverage", "rate"), [(0.01, 0.03), (0.6, 0.03), (0.95, -0.01), (2.0, 0.03)])
def test_kmv_recovers_the_assets_that_priced_the_equity(leverage, rate):
    assets, equity = firm(leverage, rate=rate)
    returns = np.diff(np.log(assets))
    sigma = returns.std(ddof=1) * np.sqrt(250)
    for unit in (1, 1e-6, 1e9):
        fit = fit_merton(equity * unit, 100 * leverage * unit, rate)
        assert (fit.asset_volatility[0], fit.asset_value[0] / unit) == pytest.approx((sigma, assets[-1]), rel=1e-5)
        cushion = np.log(assets[-1] / 100 / leverage) + 250 * returns.mean() - sigma**2 / 2
        worst = np.sort(returns - returns.mean())
        stressed = np.sqrt(250 * ((worst[:12] ** 2).sum() + worst[12] ** 2 / 2) / 12.5)
        assert (xtreme_s(fit).dd[0], xtreme_s(fit).cdd[0]) == pytest.approx(
            (cushion / sigma, cushion / stressed), rel=1e-4
        )


def test_two_equations():
    d1 = (np.log(120 / 100) + 0.02 + 0.02) / 0.2
    equity = call(120, 0.2, 100, 0.02)
    assert np.ravel(solve_merton(equity, N(d1) * 0.2 * 120 / equity, 100, 0.02)) == pytest.approx([120, 0.2])


def test_duan_maximises_the_likelihood():
    _, equity = firm(0.9, days=80)

    def misfit(sigma):
        assets = np.array([optimize.brentq(lambda v, e=e: call(v, sigma, 90, 0.03) - e, e, e + 90) for e in equity])
        returns, d1 = np.diff(np.log(assets)), (np.log(assets[1:] / 90) + 0.03 + sigma**2 / 2) / sigma
        return (np.log(assets[1:] * N(d1)) - stats.norm.logpdf(returns, returns.mean(), sigma / np.sqrt(250))).sum()

    best = optimize.minimize_scalar(misfit, bounds=(0.1, 0.8), options={"xatol": 1e-5}).x
    assert fit_merton(equity, 90, 0.03, estimator="duan").asset_volatility[0] == pytest.approx(best, abs=3e-5)


def test_gaps_flat_prices_and_bad_input():
    _, equity = firm(0.5)
    gapped = np.where(np.arange(251) % 10 == 3, np.nan, equity)
    fit = fit_merton([gapped, np.ones(251)], [50, 50], 0.03)
    assert fit.asset_volatility[0] == fit_merton(gapped[~np.isnan(gapped)], 50, 0.03).asset_volatility[0]
    assert list(fit.converged) == [True, False]
    with pytest.raises(InputError, match="default point must be positive"):
        fit_merton(equity, 0, 0.03)


def test_xtreme_q_and_monte_carlo():
    _, equity = firm(0.3, days=1751)
    fit, benchmark = fit_merton(equity[-251:], 30, 0.03), fit_merton(equity, 30, 0.03)
    losses, found = -fit.returns[0, 1:], xtreme_q(fit, benchmark, [0.5, 0.83, 0.95])
    for place, level in enumerate(found.levels):
        check_loss = [((losses - q) * (level - (losses < q))).sum() for q in np.sort(losses)]
        beyond = losses[losses > np.sort(losses)[np.argmin(np.round(check_loss, 12))]]
        assert found.volatility[0, place] == pytest.approx(
            np.sqrt(250 * ((beyond + benchmark.mean_return[0]) ** 2).mean())
        )
    drawn = xtreme_s(fit, method="monte_carlo")
    assert drawn.cdd != xtreme_s(fit).cdd and drawn.cdd == pytest.approx(xtreme_s(fit).cdd, rel=0.04)
