"""When default strikes, against a plain simulation of each obligor's time of default."""

import itertools
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from scipy import stats

import xtreme
from xtreme.models.portfolio import moments
from xtreme.models.tail import tail
from xtreme.models.transition import timing
from xtreme.models.transition.long_run import long_run_correlations
from xtreme.models.valuation.recovery import recovery_below
from xtreme.models.valuation.runoff import Runoff


def loan_book(exposures, lgd_sd=0.0):
    random = np.random.default_rng(1)
    obligor = np.arange(exposures) % 20
    frame = pd.DataFrame({"obligor_id": obligor, "exposure_id": range(exposures), "lgd": 0.5, "lgd_sd": lgd_sd})
    frame = frame.assign(exposure=random.uniform(1, 3, exposures), pd=np.array([0.03, 0.1, 0.3, 0.6])[obligor % 4])
    return xtreme.Portfolio.from_frame(frame, loading=0.5)


def with_default_times(book, years_left):
    return timing.with_default_times(book, Runoff.of_bullets(years_left))


def plain_losses(book, years_left, draws=200_000):
    random = np.random.default_rng(2)
    index = 0.5 * random.standard_normal((draws, 1)) + np.sqrt(0.75) * random.standard_normal((draws, book.obligors))
    time = np.log(stats.norm.sf(index)) / np.log(1 - book.probabilities[book.class_index, -1])
    lgd = random.beta(2, 2, index.shape) if book.lgd_sd.any() else np.full(index.shape, 0.5)
    return book.amount * lgd[:, book.obligor_index] * (time[:, book.obligor_index] < np.minimum(years_left, 1))


@pytest.mark.parametrize("lgd_sd", [0, np.sqrt(0.05)], ids=["fixed", "beta(2, 2)"])
@pytest.mark.parametrize("maturities", [[1 / 360, 0.25, 0.6, 3], np.arange(1, 61) / 50], ids=["few dates", "many"])
def test_agrees_with_simulated_default_times(maturities, lgd_sd):
    book = loan_book(60, lgd_sd)
    years_left = np.random.default_rng(3).permutation(np.resize(maturities, 60))
    losses = plain_losses(book, years_left)
    total = losses.sum(axis=1)
    found = xtreme.simulate(with_default_times(book, years_left), confidence=0.99, contributions=True)

    chance = 1 - (1 - book.probabilities[book.class_index[book.obligor_index], -1]) ** np.minimum(years_left, 1)
    assert found.moments.expected_losses == pytest.approx(0.5 * book.amount * chance, rel=1e-11)
    covariances = (total - total.mean()) @ losses / len(total)
    assert found.moments.stdev_contributions == pytest.approx(covariances / total.std(), abs=0.008)
    plain = tail(total, 0.99)
    assert (found.var[0], found.cvar[0]) == pytest.approx((plain.var, plain.cvar), rel=0.012)
    assert found.cvar_contributions[0] == pytest.approx(plain.weights @ losses, abs=0.07)


def test_each_large_short_loan_among_thousands_is_lost_whole_or_not_at_all():
    random = np.random.default_rng(5)
    exposure = np.append(np.full(30, 1e8), random.uniform(1, 2, 2970))
    years_left = np.append(np.arange(1, 31), random.integers(1, 500, 2970)) / 360
    frame = pd.DataFrame({"obligor_id": range(3000), "exposure": exposure, "pd": 0.04, "lgd": 0.5})
    timed = with_default_times(xtreme.Portfolio.from_frame(frame, loading=0), years_left)
    chance = 1 - 0.96 ** np.minimum(years_left, 1)
    assert set(timed.losses[:30].ravel()) == {0, 5e7}
    assert moments(timed).expected_losses == pytest.approx(0.5 * exposure * chance, rel=1e-9)
    # One of the thirty fails with a chance of 5%, two with 0.13%, and three with 0.002%.
    assert xtreme.simulate(timed, confidence=[0.99, 0.9995], scenarios=20_000).var == pytest.approx(
        [5e7, 1e8], rel=1e-5
    )


def test_an_obligor_with_many_dates_keeps_its_largest_loan_whole():
    frame = pd.DataFrame({"obligor_id": 0, "exposure_id": range(40), "exposure": [1e6] + [1] * 39, "pd": 0.1, "lgd": 1})
    years_left = np.arange(1, 41) / 41
    timed = with_default_times(xtreme.Portfolio.from_frame(frame, loading=0.3), years_left)
    assert set(timed.losses[0]) == {0, 1e6}
    assert moments(timed).expected_losses == pytest.approx(frame["exposure"] * (1 - 0.9**years_left))


def test_certain_and_impossible_default():
    book = replace(loan_book(20), probabilities=[[0, 1], [1, 0], [0, 1], [1, 0]])
    expected = moments(with_default_times(book, np.full(20, 0.1))).expected_losses
    assert expected == pytest.approx(0.5 * book.amount * np.tile([1, 0], 10))


def test_the_indices_follow_the_same_rule():
    matrix = xtreme.TransitionMatrix.from_rows(np.column_stack([0.6 * np.eye(7), np.full(7, 0.4)]))
    book = xtreme.migration_book([[100] * 7 + [55]], [5], matrix, asset_correlation=0.2, maturity_years=1 / 12)
    chance = 1 - 0.6 ** (1 / 12)
    found = xtreme.risk_index(book, 0.95)
    assert (found.expected_loss, found.var, found.cvar) == pytest.approx((45 * chance, 0, 45 * chance / 0.05))


def test_a_random_recovery_keeps_its_mean_and_stays_below_the_loans_value():
    value = np.array([120, 100, 81.3, 52, 51.2, 30])
    found = recovery_below(value, np.full(6, 100.0), np.full(6, 0.4887), np.full(6, 0.2545))
    random = found.lgd_sd > 0
    assert list(random) == [True, True, True, True, False, False]
    assert (found.amount * (1 - found.lgd))[random] == pytest.approx(51.13)
    assert (found.amount <= np.minimum(value, 100))[random].all()
    assert list(found.lgd_sd[:2]) == [0.2545, 0.2545] and (found.lgd_sd**2 < found.lgd * (1 - found.lgd)).all()


def test_long_run_correlations_of_firms_that_were_listed_late():
    random = np.random.default_rng(4)
    factors = random.multivariate_normal([0, 0], [[1, 0.5], [0.5, 1]], 6000).T
    sector = np.repeat([0, 1], 10)
    within = np.array([0.3, 0.6])[sector, None]
    returns = np.sqrt(within) * factors[sector] + np.sqrt(1 - within) * random.standard_normal((20, 6000))
    returns[::2, :5000] = np.nan
    found = long_run_correlations(returns * random.uniform(0.01, 0.05, (20, 1)), sector)
    assert [*found.within, found.factors[0, 1]] == pytest.approx([0.3, 0.6, 0.5], abs=0.03)


def test_long_run_correlations_are_those_of_each_pair_since_the_later_firm_s_first_quarter():
    random = np.random.default_rng(5)
    returns = random.standard_normal(300) + random.standard_normal((7, 300))
    returns[random.random(returns.shape) < 0.1] = np.nan
    returns[1, :70] = returns[2, :100] = returns[3, :200] = returns[4] = np.nan
    first_quarters = {0: 0, 1: 63, 2: 63, 3: 189, 5: 0}  # firm 4 has no returns, and firm 6 no sector
    products = []
    for pair in itertools.combinations(first_quarters, 2):
        both = pd.DataFrame(returns[list(pair), max(first_quarters[firm] for firm in pair) :].T)
        products.append(((both - both.mean()) / both.std(ddof=0)).prod(axis=1, skipna=False))
    found = long_run_correlations(list(returns), np.array([0, 0, 0, 0, 0, 0, -1]))
    assert found.within[0] == pytest.approx(pd.concat(products).mean(), rel=1e-12)


def test_long_run_correlations_where_some_firms_missed_a_crisis():
    random = np.random.default_rng(6)
    returns = np.sqrt(0.4) * random.standard_normal(1750) + np.sqrt(0.6) * random.standard_normal((20, 1750))
    returns[:, 250:750] *= 3
    returns[10:, :760] = np.nan
    returns[15:, :1200] = np.nan
    pairwise = pd.DataFrame(returns.T).corr().to_numpy()
    priced = np.isfinite(returns).astype(float)
    shared_days = priced @ priced.T * (1 - np.eye(20))
    found = long_run_correlations(returns, np.zeros(20, dtype=int))
    assert found.within[0] == pytest.approx(np.average(pairwise, weights=shared_days), abs=0.003)
