import numpy as np
import pandas as pd
import pytest
from scipy import optimize, stats

from xtreme import (
    InputError,
    capital_buffer,
    equity_risk,
    fit_merton,
    group_distance,
    solve_merton,
    tail_betas,
    xtreme_q,
    xtreme_s,
)
from xtreme.jobs.periods import ranked
from xtreme.models.interpolation import read_percentiles
from xtreme.models.structural import Distance, QuantileDistance, diversification
from xtreme.models.validation import comparison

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
        cushion, worst = (
            np.log(assets[-1] / 100 / leverage) + 250 * returns.mean() - sigma**2 / 2,
            np.sort(returns - returns.mean()),
        )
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


def test_allen_powell_and_singhs_examples():
    assert read_percentiles(np.sort([9.0, 2, 4, 6, 8, 8]), np.array([0.2814]))[0] == pytest.approx(4.81, abs=0.005)
    found = QuantileDistance((0.95,), np.array([0.8]), np.array([0.4]), np.array([[0.8]]))
    assert (found.benchmark_dd[0], found.beta[0, 0], found.dd[0, 0]) == (2, 2, 1)
    assert capital_buffer(3) == pytest.approx((0.15, 0.10))
    assert capital_buffer(0.5)[1] == 0
    assert comparison.normal_ratios(0.95) == pytest.approx((2.0959, 1.2540), abs=1e-4)


def test_powell_and_allens_tables():
    cvar = [
        1387,
        868,
        1208,
        1085,
        865,
        1822,
        1412,
        787,
        664,
        746,
        897,
        1041,
        1405,
        1059,
        1321,
        897,
        1167,
        497,
        1020,
        710,
    ]
    dd = [0.8042, 0.5993, 2.1466, 4.0492, 3.8112, 0.3978, 4.3734, 3.9090, 6.7108, 8.2336]
    dd += [1.3450, 3.3284, 2.6429, 5.1111, 2.1613, 3.0494, 4.7943, 5.6834, 3.1007, 5.7225]
    cdd = [0.1728, 0.1962, 0.5895, 1.1854, 1.0959, 0.1092, 1.1983, 1.1334, 2.0991, 2.5280]
    cdd += [0.4061, 0.9484, 0.7484, 1.5365, 0.6576, 1.0165, 1.3302, 1.5827, 0.9334, 1.7619]
    prior = [3.2563, 5.1948, 4.9938, 4.5327, 5.1630, 5.1679, 5.3553, 5.3267, 5.0638, 5.8645]
    prior += [3.3801, 5.0000, 5.8637, 4.5370, 6.2634, 4.3520, 3.8445, 6.5891, 4.3088, 6.1668]
    sectors = Distance(np.ones(20), 1 / np.array(dd), 1 / np.array(cdd))
    assert (sectors.pd[0], sectors.cpd[0]) == pytest.approx((0.2106, 0.4314), abs=1e-4)
    whole = group_distance(sectors, np.ones(20))
    assert (whole.pd, whole.cpd) == pytest.approx((0.0479, 0.1843), abs=1e-4)
    now = pd.DataFrame(
        {"period": "2008", "equity_cvar": cvar, "dd": dd, "cdd": cdd, "pd": sectors.pd, "cpd": sectors.cpd}
    )
    table = pd.concat([now.assign(period="prior", cdd=prior), now]).reset_index(names="sector")
    ranks, tests = ranked(table.melt(["period", "sector"], var_name="measure"))
    tests = tests.set_index(["period", "measure", "other_period", "other_measure"])[["rho", "p_value"]]
    assert list(tests.loc["2008", "equity_cvar", "2008", "cpd"]) == pytest.approx([0.576, 0.008], abs=6e-4)
    assert list(tests.loc["prior", "cdd", "2008", "cdd"]) == pytest.approx([0.320, 0.17], abs=2e-3)
    assert list(
        ranks.query("period == '2008' and measure == 'cdd' and sector == 5").iloc[0][["risk_rank", "movement"]]
    ) == [20, -11]


def test_stress_never_looks_safer_in_a_mean():
    found = group_distance(Distance(np.array([-1.0, 2]), np.array([0.5, 0.5]), np.array([1.0, 1])), [3, 1], 0.5)
    assert (found.dd, found.cdd, found.diversified_dd) == (-0.5, -1, -0.5)
    assert diversification(np.random.default_rng(0).normal(size=(4, 20_000)), np.ones(4)) == pytest.approx(
        0.5, abs=0.01
    )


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
            costs, lines = (
                [0, 0, *[share] * 120, *[1 - share] * 120],
                np.column_stack([np.ones(120), market, np.eye(120), -np.eye(120)]),
            )
            best = optimize.linprog(costs, A_eq=lines, b_eq=y, bounds=[(None, None)] * 2 + [(0, None)] * 240)
            gaps = (y - slope * market)[:, None] - (y - slope * market)
            assert (gaps * (share - (gaps < 0))).sum(axis=0).min() == pytest.approx(best.fun, rel=1e-8)


def test_the_studys_statistics():
    random = np.random.default_rng(0)
    x, y = random.normal(size=(2, 13))
    assert comparison.correlation(x, x + y)[:2] == pytest.approx(tuple(stats.pearsonr(x, x + y)))
    assert comparison.correlation(x[:4], y[:4]).reason == "fewer than 5 pairs"
    assert comparison.correlation(np.ones(13), y).reason == "the measure is constant"
    assert comparison.f_test(2, 200, 0.95) == pytest.approx((4, stats.f.sf(4, 9, 199)))
    returns = random.normal(size=750)
    assert comparison.standard_errors(returns, 4000) == pytest.approx(
        (returns.std(ddof=1) / np.sqrt(750),) * 2, rel=0.04
    )
    plain = np.sort(np.quantile(returns, random.random((1000, 200))))[:, :10].mean(axis=1)
    assert stats.ks_2samp(comparison.simulated_tails(returns, 200, 0.95)[1], -plain).pvalue > 0.01
