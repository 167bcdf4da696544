"""Each compiled kernel of the engine against a plain twin, and the quality of the random stream."""

import numpy as np
import pytest
from scipy import stats
from scipy.special import ndtr, ndtri
from support import flat_book, mixed_book

from xtreme.models.portfolio import NORMAL, parse_law
from xtreme.models.portfolio.events import events_larger_than
from xtreme.models.portfolio.kernels import fill_limits, normal_quantile
from xtreme.models.portfolio.layout import lay_out
from xtreme.models.portfolio.proposal import Proposal, Route, Singles
from xtreme.models.portfolio.scenarios import Scenarios, block_losses, block_sums


def plain_uniforms(keys, inputs):
    """(obligors, scenarios): the draws, from 0 to 1."""
    bits = (inputs.counter ^ keys[:, :1]) * np.uint32(0x9E3779B1)
    bits = bits ^ (bits >> 16)
    bits = (bits + keys[:, 1:]) * inputs.multiplier
    return (bits.view(np.int32) + 0.5) / 2**32 + 0.5


def test_normal_cdf():
    x = np.linspace(-8, 8, 100_001, dtype=np.float32)
    limits = np.empty(len(x), np.int32)
    fill_limits(limits, np.float32(0), np.float32(-1), np.ones_like(x), x, np.empty_like(x))
    smaller = np.where(x < 0, limits + 2.0**31, 2.0**31 - 1 - limits)
    assert smaller == pytest.approx(2**32 * ndtr(-abs(x.astype(float))), rel=2e-5, abs=1)


@pytest.mark.parametrize("states", [2, 3, 8, 18])
def test_losses_and_sums(states):
    book = mixed_book(states)
    law = parse_law("t:5")
    layout = lay_out(book, law)
    block = Scenarios(layout.root, law, 3, 2048, Proposal()).block(5, 1500)
    inputs = block.inputs
    groups = layout.groups
    keys = np.column_stack([layout.keys >> np.uint64(32), layout.keys]).astype(np.uint32)
    loading = groups.loading[:, None, None]
    scores = groups.thresholds[:, :, None] * inputs.inverse_scale - loading * inputs.factors[groups.factor, None]
    chances = ndtr(scores / np.sqrt(np.maximum(1 - loading**2, 1e-24)))[groups.of_obligor]
    state = (plain_uniforms(keys, inputs)[:, None] < chances).sum(axis=1)
    losses = np.take_along_axis(book.losses, state[book.obligor_index], axis=1)
    agree = abs(block_losses(layout.rows().rows, block) - losses.sum(axis=0)) < (1e-12 if states == 2 else 1e-4)
    assert (~agree).sum() <= states // 3  # a draw within a millionth of a limit may fall on either side
    weights = np.random.default_rng(0).random((2, 1500)).round() * np.linspace(0.5, 2, 1500) * agree
    rows, order = layout.rows(by_exposure=True)
    assert block_sums(rows, block, weights) == pytest.approx(weights @ losses[order].T, rel=1e-5, abs=1e-3)


def test_normal_quantile():
    chances = np.concatenate([np.geomspace(1e-10, 0.5, 300), 1 - np.geomspace(1e-10, 0.5, 300)])
    assert [normal_quantile(chance) for chance in chances] == pytest.approx(ndtri(chances), abs=1e-6)


@pytest.mark.parametrize("states", [2, 8, 18])
def test_forced_losses_and_hits(states):
    book = mixed_book(states)
    law = parse_law("t:5")
    layout = lay_out(book, law)
    events = events_larger_than(0.02, layout)
    even = np.full(len(events), 1 / len(events))
    crowd = Route(np.eye(4)[0], mean=-1, rates=3 * even)
    singles = Singles(even, w_mean=np.ones(len(events)), w_spread=np.ones(len(events)))
    scenarios = Scenarios(layout.root, law, 3, 1024, Proposal((crowd,), np.array([0.2, 0.4, 0.4]), events, singles))
    block = scenarios.block(0, 1024)
    inputs, forced = block.inputs, block.forced

    order = layout.obligor_order()
    noise = ndtri(plain_uniforms(layout.key_halves(np.arange(book.obligors)), inputs))
    noise[order[forced.family], forced.scenario] = forced.noise
    loading = book.loading[:, None]
    index = loading * inputs.factors[book.factor_index] + np.sqrt(1 - loading**2) * noise
    limits = layout.groups.thresholds[layout.groups.of_obligor][:, :, None] * inputs.inverse_scale
    state = (index[:, None] < limits).sum(axis=1)
    losses = np.take_along_axis(book.losses, state[book.obligor_index], axis=1)

    outcomes = scenarios.outcomes(block)
    counts = scenarios.proposal.weights(outcomes) > 1e-9  # an event that its factor rules out leaves no weight
    assert counts.mean() > 0.6 and len(forced.scenario) > 1000
    agree = abs(block_losses(layout.rows().rows, block) - losses.sum(axis=0)) < 1e-4
    assert (counts & ~agree).sum() <= states // 3
    counts &= agree
    happened = np.zeros((len(events), 1024), dtype=int)
    np.add.at(happened, (outcomes.hits.event, outcomes.hits.scenario), 1)
    assert (happened == (index[order[events.family]] < events.threshold[:, None] * inputs.inverse_scale))[
        :, counts
    ].all()
    rows, exposures = layout.rows(by_exposure=True)
    assert block_sums(rows, block, counts[None, :] * 1.0)[0] == pytest.approx(losses[exposures] @ counts, abs=1e-2)


def test_the_stream_is_uniform_and_uncorrelated():
    layout = lay_out(flat_book(np.ones(600), 0.1, 0), NORMAL)
    scenarios = Scenarios(layout.root, NORMAL, 0, 1024, Proposal())
    keys = layout.rows().rows.keys
    draws = np.hstack([plain_uniforms(keys, scenarios.block(number, 1024).inputs) for number in range(2)])
    assert stats.kstest(draws.ravel(), "uniform").pvalue > 0.001
    for values in (draws, draws.T, abs(draws - 0.5), draws < 0.3):
        scores = np.corrcoef(values)[np.triu_indices(len(values), 1)] * np.sqrt(values.shape[1])
        assert scores.std() == pytest.approx(1, abs=0.01)
        assert abs(scores.mean()) < 0.01
        assert abs(scores).max() < 5.6


def test_a_recoverys_draw_is_independent_of_its_obligors_noise():
    layout = lay_out(flat_book(np.ones(600), 0.1, 0), NORMAL)
    inputs = Scenarios(layout.root, NORMAL, 0, 4096, Proposal()).block(0, 4096).inputs
    keys = layout.rows().rows.keys
    noise, recovery = plain_uniforms(keys, inputs), plain_uniforms(keys[:, ::-1], inputs)
    assert stats.kstest(recovery[noise < 0.02], "uniform").pvalue > 0.001
    counts = np.histogram2d(noise.ravel(), recovery.ravel(), bins=40)[0]
    assert stats.chisquare(counts.ravel()).pvalue > 0.001


def test_scrambled_points_are_stratified_and_differ_by_block():
    scenarios = Scenarios(np.eye(6), NORMAL, 0, 256, Proposal())
    first = ndtr(scenarios.block(0, 256).normals[1:])
    second = ndtr(scenarios.block(1, 256).normals[1:])
    assert (np.sort(first * 256).astype(int) == np.arange(256)).all()
    assert not np.isin(first, second).any()
    corners = [ndtr(scenarios.block(number, 1).normals[1:, 0]) for number in range(1000)]
    assert stats.kstest(np.ravel(corners), "uniform").pvalue > 0.001
