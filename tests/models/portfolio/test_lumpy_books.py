"""Every way into the tail, against exact convolution."""

from dataclasses import replace
from functools import reduce

import numpy as np
import pandas as pd
import pytest
from exact_losses import Book, exact_distribution, exact_measures, lumpy_book, tail_shares
from scipy import stats
from support import flat_book

from xtreme import Portfolio, marginal_risk, simulate
from xtreme.errors import InputError

LEVELS = (0.95, 0.99, 0.999)


def test_random_lumpy_books_at_the_default_scenarios():
    covered = []
    for seed in range(50):
        book = lumpy_book(seed)
        chances = exact_distribution(book)
        var, cvar = np.transpose([exact_measures(chances, level) for level in LEVELS])
        found = simulate(book.portfolio(), seed=seed, threads=1)
        assert found.cvar == pytest.approx(cvar, rel=0.01), seed
        assert (found.cvar_se < 0.01 * cvar).all(), seed
        covered.append([abs(found.var - var) <= 1.96 * found.var_se, abs(found.cvar - cvar) <= 1.96 * found.cvar_se])
    assert (np.mean(covered, axis=(0, 2)) >= 0.9).all()


def plain_book(loss, pd_, loading, sector=0):
    return Book(*np.broadcast_arrays(np.array(loss), pd_, loading, sector), between=0)


RARE_NAME = plain_book([1] * 200 + [1500], [0.02] * 200 + [1e-5], 0.4, [0] * 200 + [1])
BOOKS = {
    "a rare large name": RARE_NAME,
    "twenty dominant names": plain_book([1] * 50 + [100] * 20, [0.02] * 50 + [0.003] * 20, 0.1),
    "two sectors with a tail each": plain_book([1] * 600, 0.002, 0.85, [0, 1] * 300),
    "twelve such sectors": plain_book([1] * 1200, 0.0005, 0.9, list(range(12)) * 100),
    "a sector that fails only far out": plain_book(
        [1] * 100 + [5] * 600, [0.01] * 100 + [2e-7] * 600, [0.3] * 100 + [0.97] * 600, [0] * 100 + [1] * 600
    ),
    "a name that does well in bad years": plain_book([1] * 99 + [60], [0.02] * 99 + [3e-4], [0.5] * 99 + [-0.8]),
}


@pytest.mark.parametrize("name", BOOKS)
def test_each_way_into_the_tail(name):
    _, cvar = exact_measures(exact_distribution(BOOKS[name]), 0.999)
    found = simulate(BOOKS[name].portfolio(), confidence=0.999)
    assert found.cvar[0] == pytest.approx(cvar, abs=3.5 * found.cvar_se[0])
    assert found.cvar_se[0] < 0.004 * cvar


def binomial_sector(names, loss, pd_, loading):
    """The chance of each loss from 0 up, for like names on one factor."""
    scores = np.linspace(-9, 9, 721)
    chance = stats.norm.cdf(stats.norm.ppf(pd_), loading * scores, np.sqrt(1 - loading**2)).clip(1e-100)
    chances = np.zeros(names * loss + 1)
    chances[::loss] = stats.binom.pmf(np.arange(names + 1)[:, None], names, chance) @ stats.norm.pdf(scores)
    return chances / chances.sum()


@pytest.mark.parametrize(
    ("sectors", "terms"), [(1, (1000, 5, 1e-6, 0.9)), (10, (200, 2, 1e-5, 0.97)), (40, (50, 6, 1e-5, 0.95))]
)
def test_rare_sectors_of_small_names_are_found_on_every_seed(sectors, terms):
    kinds = [(500, 1, 0.03, 0.4)] + [terms] * sectors
    _, cvar = exact_measures(reduce(np.convolve, [binomial_sector(*kind) for kind in kinds]), 0.999)
    names, *columns = zip(*kinds, strict=True)
    book = plain_book(*(np.repeat(column, names) for column in (*columns, range(len(kinds))))).portfolio()
    for seed in range(5):
        found = simulate(book, confidence=0.999, seed=seed, threads=1)
        assert found.cvar[0] == pytest.approx(cvar, abs=3.5 * found.cvar_se[0])
        assert found.cvar_se[0] < 0.004 * cvar


def test_large_secured_names_that_now_and_then_lose_much():
    lgd, lgd_sd = 0.005, 0.05
    size = lgd * (1 - lgd) / lgd_sd**2 - 1
    one_name = 5e-4 * np.diff(stats.beta.cdf((np.arange(602) - 0.5) / 600, lgd * size, (1 - lgd) * size))
    one_name[0] += 1 - 5e-4
    _, cvar = exact_measures(reduce(np.convolve, [binomial_sector(500, 1, 0.03, 0.4)] + [one_name] * 10), 0.999)
    terms = [(1, 0.03, 1, 0, 0.4)] * 500 + [(600, 5e-4, lgd, lgd_sd, 0)] * 10
    frame = pd.DataFrame(terms, columns=["exposure", "pd", "lgd", "lgd_sd", "loading"]).assign(obligor_id=range(510))
    for seed in range(4):
        found = simulate(Portfolio.from_frame(frame), confidence=0.999, seed=seed, threads=1)
        assert found.cvar[0] == pytest.approx(cvar, abs=3.5 * found.cvar_se[0])
        assert found.cvar_se[0] < 0.01 * cvar


def test_the_convolution_gives_a_known_figure():
    assert exact_measures(exact_distribution(RARE_NAME), 0.999)[1] == pytest.approx(61.13, abs=0.005)


@pytest.mark.parametrize("law", ["normal", "t:3", "nig:1", "mixture:0.35@0.9,6.85@0.1"])
@pytest.mark.parametrize(("pd_", "loading"), [(1e-6, 0.4), (1e-7, 0), (1e-12, 0.9), (1e-7, 1)])
def test_a_lone_rare_name(law, pd_, loading):
    found = simulate(flat_book([1e9], pd_, loading), confidence=0.999, law=law, scenarios=20_000)
    assert (found.var[0], found.cvar[0]) == (0, pytest.approx(1e9 * pd_ / 0.001, rel=0.01))


def test_many_names_that_fail_as_one():
    found = simulate(flat_book(np.ones(3000), 1e-6, 1), confidence=0.999, scenarios=20_000)
    assert found.cvar[0] == pytest.approx(3, rel=0.01)


def test_a_rare_trade_does_not_hide_the_book_without_it():
    trade = RARE_NAME.loss > 1
    found = marginal_risk(RARE_NAME.portfolio(), trade, confidence=0.999).iloc[0]
    assert (found.cvar_before, found.cvar_after) == pytest.approx((46.48, 61.13), rel=0.004)


def exact_contributions(book, level):
    """A name's mean loss in the tail, from the book's distribution with the name and without it."""
    chances = exact_distribution(book)
    _, shares = tail_shares(chances, level)
    contributions = []
    for name, loss in enumerate(book.loss):
        without = exact_distribution(book._replace(loss=np.where(np.arange(len(book.loss)) == name, 0, book.loss)))
        # With d(k) the chance that it defaults and the others lose k: chances(k) = without(k) - d(k) + d(k - loss).
        defaults = np.pad(without, (0, loss)) - chances
        for start in range(loss, len(defaults), loss):
            defaults[start : start + loss] += defaults[start - loss : start][: len(defaults) - start]
        contributions.append(loss * (shares[loss:] * defaults[:-loss]).sum() / (1 - level))
    return np.array(contributions)


def test_contributions_and_their_errors_against_exact_values():
    random = np.random.default_rng(0)
    loss = np.append(random.integers(1, 12, 36), [1, 40, 70, 400])
    pd_ = np.append(10 ** random.uniform(-3, -1.3, 36), [1e-7, 4e-3, 5e-4, 1e-6])
    book = plain_book(loss, pd_, np.tile([0.3, 0.6], 20), np.tile([0, 1], 20))
    exact = exact_contributions(book, 0.99)
    runs = [
        simulate(book.portfolio(), confidence=0.99, scenarios=16_384, seed=seed, contributions=True, threads=1)
        for seed in range(60)
    ]
    found = np.array([run.cvar_contributions[0] for run in runs])
    errors = np.array([run.contribution_errors()[0] for run in runs])
    covered = abs(found - exact) <= 1.96 * errors
    assert covered.mean() >= 0.9 and covered.mean(axis=0).min() >= 0.7
    assert stats.gmean(np.delete(errors.mean(axis=0) / found.std(axis=0).clip(1e-12), 36)) == pytest.approx(1, abs=0.12)

    in_sector = book.sector[:, None] == [0, 1]
    sector_errors = np.array([run.contribution_errors(book.sector)[0] for run in runs])
    assert (abs((found - exact) @ in_sector) <= 1.96 * sector_errors).mean() >= 0.88
    assert sector_errors.mean(axis=0) == pytest.approx((found @ in_sector).std(axis=0), rel=0.3)


@pytest.mark.parametrize("losses", [(0.1, 0.2, 0.3), (0.7, 1.4, 2.1), (1e6 * 0.55, 2e6 * 0.55, 3e6 * 0.55)])
@pytest.mark.parametrize("migrating", [False, True])
def test_losses_that_tie_but_for_rounding_share_the_tail(losses, migrating):
    """VaR is 3 units, which the first two loans lose together and the third alone."""
    book = plain_book(np.array([1, 2, 3]), np.array([0.05, 0.05, 0.004]), np.full(3, 0.3), np.zeros(3, int))
    portfolio = replace(book.portfolio(), losses=np.column_stack([np.zeros(3), losses]))
    if migrating:  # the chance of no default is split between two states that lose nothing
        states = [0, 0, 1]
        probabilities = portfolio.probabilities[:, states] * [0.5, 0.5, 1]
        portfolio = replace(portfolio, losses=portfolio.losses[:, states], probabilities=probabilities)
    found = simulate(portfolio, confidence=0.999, contributions=True, threads=1)
    assert found.cvar_contributions[0] / losses[0] == pytest.approx(exact_contributions(book, 0.999), rel=0.03)
    assert found.cvar_contributions.sum() == pytest.approx(found.cvar[0], rel=1e-12)
    beyond_var = exact_distribution(book)[4:].sum()
    assert found.exceedance([-np.inf, losses[2], np.inf]) == pytest.approx([1, beyond_var, 0], rel=0.03)


def test_a_hedge_that_cancels_two_loans_ties_with_no_loss():
    """Of eight equally likely outcomes, three lose something. None and all three defaults fill the rest of the tail."""
    losses = np.array([100_000.10, 200_000.20, -300_000.30])
    book = replace(flat_book(np.ones(3), 0.5, 0), losses=np.column_stack([np.zeros(3), losses]))
    found = simulate(book, confidence=0.5, contributions=True, threads=1)
    eighths_of_defaults = np.array([2.5, 2.5, 0.5])
    assert found.cvar_contributions[0] == pytest.approx(losses * eighths_of_defaults / 4, rel=0.05)
    assert found.exceedance(0) == pytest.approx(3 / 8, rel=0.02)


@pytest.mark.parametrize("amount", [5e6, 1_234_567.89, 0.7])
def test_no_change_of_grade_is_no_loss_on_a_long_scale(amount):
    """The loop adds such a loan's loss up from three parts, in single precision."""
    states, today = 22, 16
    chances = np.full(states, 0.01)
    chances[today] = 1 - 0.01 * (states - 1)
    losses = amount * np.log((np.arange(states) + 3) / (today + 3))
    book = replace(flat_book([1], 0.5, 0.3), losses=losses[None], probabilities=chances[None])
    found = simulate(book, confidence=0.99, threads=1)
    assert found.exceedance(0) == pytest.approx(chances[today + 1 :].sum(), rel=0.05)


def test_a_question_to_a_distribution_must_be_a_number():
    found = simulate(flat_book([1, 2], 0.1, 0.3), scenarios=2000)
    for loss in (np.nan, None, "much"):
        with pytest.raises(InputError, match="loss must"):
            found.exceedance(loss)
    with pytest.raises(InputError, match="one finite number"):
        found.quantile([0.9, 0.99])


def test_a_giant_that_defaults_in_every_scenario_of_the_tail_might_not_have():
    book = plain_book(np.array([*[10] * 40, 240]), np.array([*[0.01] * 40, 0.004]), np.full(41, 0.4), np.zeros(41, int))
    exact = exact_contributions(book, 0.999)[-1]
    found = simulate(book.portfolio(), confidence=0.999, contributions=True)
    giant, error = found.cvar_contributions[0, -1], found.contribution_errors()[0, -1]
    assert giant == pytest.approx(240, rel=1e-6) and exact < 240 - 1e-4
    assert giant - exact < 2 * error < 0.1


def test_errors_need_contributions_and_a_label_for_each_exposure():
    book = flat_book([1, 2], 0.1, 0.3)
    with pytest.raises(InputError, match="contributions=True"):
        simulate(book, scenarios=2000).contribution_errors()
    with pytest.raises(InputError, match="one label for each of 2 exposures"):
        simulate(book, scenarios=2000, contributions=True).contribution_errors(["a"])
