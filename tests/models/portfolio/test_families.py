"""Obligors that share a risk index, against every outcome of a small book and against exact convolution."""

from dataclasses import replace
from functools import reduce
from itertools import product
from typing import NamedTuple

import numpy as np
import pytest
from exact_losses import Book, exact_distribution, exact_measures, lumpy_book_with_families
from scipy import optimize, stats
from scipy.special import ndtr
from support import flat_book, mixed_book

from xtreme.errors import InputError
from xtreme.models.portfolio import Portfolio, family_loss_moments, marginal_risk, moments, simulate
from xtreme.models.transition.timing import with_default_times
from xtreme.models.valuation.runoff import Runoff

MIXTURE = "mixture:0.35@0.9,6.85@0.1"
LOG_W = np.linspace(-3.5, 11, 40)
VALUES_AND_WEIGHTS_OF_W = {
    "normal": (np.ones(1), np.ones(1)),
    MIXTURE: (np.array([0.35, 6.85]), np.array([0.9, 0.1])),
    "t:5": (np.exp(LOG_W), stats.invgamma.pdf(np.exp(LOG_W), 2.5, scale=2.5) * np.exp(LOG_W) * np.diff(LOG_W)[0]),
}


def small_book(states, loadings=(0.5, 0.3, -0.4)):
    """Two families and a lone obligor on one factor. Two members share a class, and one leader has no exposure."""
    random = np.random.default_rng(states)
    rows = random.dirichlet(np.ones(states), 4) * np.geomspace(1, 0.003, states)
    if states > 2:
        rows[1, 1] = 0
    losses = random.normal(0, 0.3, (8, states))
    losses[:, -1] = random.uniform(2, 9, 8)
    return Portfolio(
        probabilities=rows / rows.sum(axis=1, keepdims=True),
        class_index=np.array([0, 1, 2, 3, 0, 3, 1]),
        loading=np.array(loadings)[[0, 1, 0, 2, 0, 1, 1]],
        factor_index=np.zeros(7),
        factor_correlation=np.ones((1, 1)),
        obligor_index=np.array([0, 1, 2, 3, 4, 5, 0, 5]),
        losses=losses,
        amount=np.full(8, 10.0),
        leader=np.array([2, 6, 2, 3, 2, 6, 6]),
        obligor_ids=list("abcdefg"),
    )


class Outcomes(NamedTuple):
    chances: np.ndarray
    losses: np.ndarray
    """(outcomes, exposures)"""

    def covariances(self):
        centred = self.losses - self.chances @ self.losses
        return (self.chances * centred.sum(axis=1)) @ centred

    def cvar_contributions(self, level):
        totals, total_of = np.unique(self.losses.sum(axis=1).round(9), return_inverse=True)
        chances = np.bincount(total_of, self.chances, len(totals))
        beyond = np.cumsum(chances[::-1])[::-1] - chances
        share_in_tail = np.clip((1 - level - beyond) / chances.clip(1e-300), 0, 1)
        return (share_in_tail[total_of] * self.chances) @ self.losses / (1 - level)


def plain_threshold(chance, law):
    w, weights = VALUES_AND_WEIGHTS_OF_W[law]
    return optimize.brentq(lambda index: weights @ ndtr(index / np.sqrt(w)) - chance, -1000, 1000, xtol=1e-14)


def factor_quadrature(jumps):
    """Gauss-Legendre points and weights for a standard normal factor, in pieces that end at every jump."""
    ends = np.union1d(np.linspace(-8, 8, 65), jumps.clip(-8, 8))
    points, weights = np.polynomial.legendre.leggauss(8)
    half_width = np.diff(ends)[:, None] / 2
    factor = (ends[:-1, None] + half_width * (points + 1)).ravel()
    return factor, (half_width * weights).ravel() * stats.norm.pdf(factor)


def every_outcome(book, law="normal"):
    """For three families on one factor. A family's outcomes are the gaps between its members' thresholds."""
    worse = np.cumsum(book.probabilities[:, ::-1], axis=1)[:, -2::-1]
    thresholds = np.array([[plain_threshold(chance, law) for chance in row] for row in worse])[book.class_index]
    leaders, family_of = np.unique(book.leader, return_inverse=True)
    edges = [np.union1d(thresholds[book.leader == leader], [-np.inf, np.inf]) for leader in leaders]

    chances = 0
    for w, weight in zip(*VALUES_AND_WEIGHTS_OF_W[law], strict=True):
        factor, density = factor_quadrature(thresholds.ravel() / np.sqrt(w))
        in_gap = []
        for own_edges, loading in zip(edges, book.loading[leaders], strict=True):
            noise_weight = max(np.sqrt(1 - loading**2), 1e-30)
            in_gap.append(np.diff(ndtr((own_edges[:, None] / np.sqrt(w) - loading * factor) / noise_weight), axis=0))
        chances += weight * (in_gap[0][:, None] * in_gap[1] * density) @ in_gap[2].T

    gap_floors = np.array(list(product(*[own_edges[:-1] for own_edges in edges])))
    state = (gap_floors[:, family_of, None] < thresholds).sum(axis=2)
    return Outcomes(chances.ravel(), book.losses[np.arange(book.exposures), state[:, book.obligor_index]])


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"leader": [0, 1]}, r"leader has shape \(2,\)"),
        ({"leader": [7, 6, 2, 3, 2, 6, 6]}, "leader of obligor a is 7"),
        ({"leader": [4, 6, 2, 3, 2, 6, 6]}, "obligor a is obligor e, whose own leader is obligor c"),
        ({"leader": [2, 6, 2, 2, 2, 6, 6]}, "loading of obligor d is -0.4; it must be 0.5, .* obligor c"),
        ({"factor_index": [0, 1, 0, 0, 0, 0, 0], "factor_correlation": np.eye(2)}, "factor_index of obligor b is 1"),
    ],
)
def test_bad_leaders_are_refused_by_name(change, message):
    with pytest.raises(InputError, match=message):
        replace(small_book(2), **change)


@pytest.mark.parametrize("law", VALUES_AND_WEIGHTS_OF_W)
@pytest.mark.parametrize("loadings", [(0.5, 0, -0.4), (0.98, -0.7, 0.3), (0.995, -0.993, 0.5), (1, 0.6, 0.995)])
@pytest.mark.parametrize("states", [2, 5])
def test_exact_stdev_and_its_contributions(states, loadings, law):
    book = small_book(states, loadings)
    covariances = every_outcome(book, law).covariances()
    found = moments(book, law)
    assert found.stdev**2 == pytest.approx(covariances.sum(), rel=1e-6)
    assert found.stdev * found.stdev_contributions == pytest.approx(covariances, abs=1e-6 * covariances.sum())


def test_steep_families_may_share_their_groups():
    book = small_book(4, (0.995, 0.995, 0.995))
    found = moments(book)
    assert found.stdev * found.stdev_contributions == pytest.approx(every_outcome(book).covariances(), rel=1e-6)


@pytest.mark.parametrize("states", [2, 5])
def test_each_familys_mean_and_mean_square(states):
    book = small_book(states)
    chances, losses = every_outcome(book)
    by_family = losses @ (book.leader[book.obligor_index, None] == np.arange(book.obligors))
    mean, mean_square = family_loss_moments(book)
    assert mean == pytest.approx(chances @ by_family)
    assert mean_square == pytest.approx(chances @ by_family**2)


def test_a_lone_obligors_mean_and_mean_square():
    mean, mean_square = family_loss_moments(flat_book([2, 3, 5], [0.1, 0, 1], 0.4))
    assert (mean, mean_square) == (pytest.approx([0.2, 0, 5]), pytest.approx([0.4, 0, 25]))


@pytest.mark.parametrize(
    ("book", "law"),
    [
        (small_book(2), "normal"),
        (small_book(5), "t:5"),
        (small_book(10, (1, 0.6, 0.995)), MIXTURE),
        (with_default_times(small_book(3), Runoff.of_bullets(np.linspace(0.05, 1.2, 8))), "normal"),
    ],
    ids=["default mode", "migration", "steep", "default times"],
)
def test_cvar_and_each_members_contribution(book, law):
    outcomes = every_outcome(book, law)
    exact = np.array([outcomes.cvar_contributions(level) for level in (0.99, 0.9999)])
    found = simulate(book, confidence=[0.99, 0.9999], law=law, contributions=True, threads=1)
    assert (abs(found.cvar - exact.sum(axis=1)) < 4 * found.cvar_se + 1e-5).all()
    assert (found.cvar_se < 0.005 * found.cvar).all()
    assert (abs(found.cvar_contributions - exact) < 4 * found.contribution_errors() + 1e-5).all()
    assert found.stdev**2 == pytest.approx(outcomes.covariances().sum(), rel=1e-6)


def test_random_lumpy_books():
    for seed in range(8):
        book = lumpy_book_with_families(seed)
        _, cvar = exact_measures(exact_distribution(book), 0.999)
        found = simulate(book.portfolio(), confidence=0.999, seed=seed, threads=1)
        assert found.cvar[0] == pytest.approx(cvar, abs=4 * found.cvar_se[0]), seed
        assert found.cvar_se[0] < 0.005 * cvar, seed


def with_rare_family(losses, pds):
    """200 ordinary names, and a family in a sector of its own."""
    sector = np.repeat([0, 1], [200, len(losses)])
    loss = np.append(np.ones(200, dtype=int), losses)
    chance = np.append(np.full(200, 0.02), pds)
    return Book(loss, chance, np.full(len(loss), 0.4), sector, between=0, leader=np.minimum(np.arange(len(loss)), 200))


@pytest.mark.parametrize("members", [6, 500])
def test_a_rare_family_is_as_precise_as_one_large_name(members):
    family = with_rare_family(np.full(members, 1500 // members), np.geomspace(1e-6, 3e-5, members))
    _, cvar = exact_measures(exact_distribution(family), 0.999)
    found = simulate(family.portfolio(), confidence=0.999, threads=1)
    one_name = simulate(with_rare_family([1500], [1e-5]).portfolio(), confidence=0.999, threads=1)
    assert found.cvar[0] == pytest.approx(cvar, abs=3.5 * found.cvar_se[0])
    assert found.cvar_se[0] < 2 * one_name.cvar_se[0]


def test_a_small_and_much_stronger_member_is_forced_too():
    """Either default is far beyond VaR, so each member's contribution is its expected loss over the tail's chance."""
    book = with_rare_family([1500, 100], [1e-4, 1e-9]).portfolio()
    found = simulate(book, confidence=0.999, contributions=True, threads=1)
    assert found.cvar_contributions[0, -2:] == pytest.approx([150, 1e-4], rel=0.05)


def test_a_member_that_no_event_reaches_has_an_error_for_its_unseen_loss():
    book = with_rare_family([1500, 1], [1e-9, 1e-7]).portfolio()
    found = simulate(book, confidence=0.999, contributions=True, threads=1)
    at_least = (1e-9 + (1e-7 - 1e-9) * 0.001) / 0.001  # with its leader, or by chance in the other sector's tail
    assert found.cvar_contributions[0, -1] + 2 * found.contribution_errors()[0, -1] > at_least


def test_a_trade_with_a_member():
    book = with_rare_family([300, 400, 500], [1e-4, 1e-5, 3e-5])
    trade = book.loss == 500
    _, before = exact_measures(exact_distribution(book._replace(loss=book.loss * ~trade)), 0.999)
    _, after = exact_measures(exact_distribution(book), 0.999)
    found = marginal_risk(book.portfolio(), trade, confidence=0.999, threads=1).iloc[0]
    assert found.cvar_change == pytest.approx(after - before, abs=3.5 * found.cvar_change_se)
    assert found.cvar_change_se < 0.01 * (after - before)


@pytest.mark.parametrize("pd_", [1e-5, 0.6], ids=["forced", "by chance"])
def test_members_recover_independently(pd_):
    """Four members that default together, each with a uniform lgd."""
    book = replace(flat_book(np.full(4, 0.5), pd_, 0.3), amount=np.ones(4), lgd=np.full(4, 0.5), leader=np.zeros(4))
    book = replace(book, lgd_sd=np.full(4, np.sqrt(1 / 12)))
    found = simulate(book, confidence=0.999, threads=1)
    assert found.stdev**2 == pytest.approx(pd_ * (2**2 + 4 / 12) - (2 * pd_) ** 2, rel=1e-4)
    assert found.exceedance(3.0) == pytest.approx(pd_ / 24, rel=0.1)  # Irwin and Hall's distribution


def all_figures(book, threads=1):
    found = simulate(book, scenarios=10_000, contributions=True, threads=threads)
    by_exposure = [found.cvar_contributions, found.contribution_errors(), found.moments.stdev_contributions]
    return reduce(np.append, [found.var, found.cvar, found.cvar_se, *by_exposure])


def test_obligors_that_lead_themselves_change_nothing():
    book = mixed_book(8, 0.0)
    assert np.array_equal(all_figures(replace(book, leader=np.arange(book.obligors))), all_figures(book))


def test_neither_threads_nor_the_order_of_obligors_matter():
    book = replace(small_book(5), lgd=np.full(8, 0.5), lgd_sd=np.full(8, 0.2))
    order = np.array([4, 6, 0, 3, 5, 2, 1])
    new_place = np.argsort(order)
    reordered = replace(
        book,
        class_index=book.class_index[order],
        loading=book.loading[order],
        obligor_ids=book.obligor_ids[order],
        leader=new_place[book.leader[order]],
        obligor_index=new_place[book.obligor_index],
    )
    assert np.array_equal(all_figures(book, threads=3), all_figures(book))
    assert all_figures(reordered) == pytest.approx(all_figures(book), rel=1e-9)
