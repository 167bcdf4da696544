"""The pool of small names: its bias against exact distributions, and the books that must not have one."""

import pickle
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from fourier_losses import ExactLosses, Kind, Member, portfolio_of
from scipy import optimize, stats
from support import flat_book

from xtreme.models.cluster import on_this_thread
from xtreme.models.portfolio import NORMAL, Portfolio, marginal_risk, moments, parse_law, recovery, simulate, simulation
from xtreme.models.portfolio.batches import batched
from xtreme.models.portfolio.betas import blended_tables, score_weights
from xtreme.models.portfolio.kernels import KernelInputs
from xtreme.models.portfolio.layout import lay_out
from xtreme.models.portfolio.pooling import choice
from xtreme.models.portfolio.pooling.grid import grid_for
from xtreme.models.portfolio.pooling.pool import tabulated
from xtreme.models.portfolio.pooling.shares import weighted_shares, weights_at_nodes
from xtreme.models.portfolio.proposal import Proposal
from xtreme.models.portfolio.scenarios import Scenarios, block_losses
from xtreme.models.tail import tail

LEVELS = (0.95, 0.99, 0.999)
FACTOR_STEP = 0.005
MIXTURES = {"normal": [(1.0, 1.0)], "mixture:0.7@0.8,2.3@0.2": [(0.7, 0.8), (2.3, 0.2)]}


def default_kinds():
    """5,000 names in default mode, of which the largest lose 40 times what the smallest do."""
    random = np.random.default_rng(0)
    kinds = []
    for loss in np.geomspace(0.1, 4, 12) * random.uniform(0.9, 1.1, 12):
        for pd_ in (0.002, 0.03):
            none = np.zeros(1)
            member = Member(np.array([1 - pd_, pd_]), np.array([[0, loss]]), none, none, none, np.ones((1, 1)))
            kinds.append(Kind([member], random.uniform(0.3, 0.6), copies=int(130 / np.sqrt(loss))))
    return kinds


def bank_kinds():
    """Migration, two periods of default, several exposures with random recoveries, a hedge, and families."""
    random = np.random.default_rng(1)

    def member(exposures):
        pd_, amount = random.uniform(0.003, 0.04), random.lognormal(0, 0.5, exposures)
        amount[1:] *= random.choice([1, 1, -0.3], exposures - 1)
        lgd = random.uniform(0.1, 0.8, exposures)
        lgd_sd = np.sqrt(lgd * (1 - lgd)) * random.choice([0, 0.3, 0.6], exposures)
        outstanding = np.column_stack([random.uniform(0, 1, exposures), np.ones(exposures)])
        per_unit = np.column_stack([np.tile([-0.02, 0, 0.08], (exposures, 1)), lgd[:, None] * outstanding])
        probabilities = np.array([0.06, 0.86 - pd_, 0.08, 0.6 * pd_, 0.4 * pd_])
        return Member(probabilities, amount[:, None] * per_unit, amount, lgd, lgd_sd, outstanding)

    shapes = [(1,), (2,), (3,), (3,), (2, 1), (1, 2, 2)]
    return [Kind([member(count) for count in shape], random.uniform(0.3, 0.65), copies=500) for shape in shapes]


def sectors_book(names=3000):
    """Each name with its own PD, loading, lgd and lgd_sd; a few too large, or too steep, to be pooled."""
    random = np.random.default_rng(2)
    lgd = random.uniform(0.1, 0.8, names)
    columns = {
        "obligor_id": range(names),
        "sector": random.integers(0, 4, names),
        "exposure": np.append([150, 60], random.lognormal(0, 0.8, names - 2)),
        "pd": random.lognormal(-4.5, 0.8, names),
        "loading": np.append(random.uniform(0.3, 0.6, names - 3), [0.95, 1, -0.3]),
        "lgd": lgd,
        "lgd_sd": np.sqrt(lgd * (1 - lgd)) * random.uniform(0.2, 0.6, names),
    }
    return Portfolio.from_frame(pd.DataFrame(columns), factor_correlation=0.5)


def inputs_at(factor, w):
    no_noise = np.zeros(len(w), dtype=np.uint32)
    return KernelInputs(np.atleast_2d(factor).astype(np.float32), (w**-0.5).astype(np.float32), no_noise, no_noise)


def whole_pool(book, law):
    """Every name of the book, pooled."""
    names = batched(book, parse_law(law), random_recovery=book.lgd_sd is not None and book.lgd_sd.any())
    return names, tabulated(on_this_thread, names, grid_for(book.loading.max(), parse_law(law)))


def is_pooled(found):
    return found.sample.is_pooled


class IntegratedPool:
    """A whole book's pool, integrated over w, its own draw and the factor, so that all its error is bias."""

    def __init__(self, book, law):
        w, chance_of_w = np.array(MIXTURES[law]).T
        scores = np.linspace(-6, 6, 25)
        self.factor = np.arange(1, -7, -FACTOR_STEP)
        # A line is one value of w and one score. Along it the factor falls, and the loss rises.
        self.chance_of_line = np.outer(chance_of_w, stats.norm.pdf(scores) / stats.norm.pdf(scores).sum()).ravel()
        w, score, factor = (axis.ravel() for axis in np.meshgrid(w, scores, self.factor, indexing="ij"))
        self.names, self.pool = whole_pool(book, law)
        self.inputs = inputs_at(factor, w)
        self.draw = self.pool.draw(self.inputs, score)

    def factor_at(self, loss):
        return np.array([np.interp(loss, line, self.factor) for line in self.draw.loss.reshape(-1, len(self.factor))])

    def var(self, level):
        def surplus(loss):
            return self.chance_of_line @ stats.norm.cdf(self.factor_at(loss)) - (1 - level)

        return optimize.brentq(surplus, 0, self.draw.loss.max())

    def contributions(self, level):
        upper_edge = np.minimum(self.factor + FACTOR_STEP / 2, self.factor_at(self.var(level))[:, None])
        in_cell = (stats.norm.cdf(upper_edge) - stats.norm.cdf(self.factor - FACTOR_STEP / 2)).clip(0)
        weights = (self.chance_of_line[:, None] * in_cell).reshape(1, -1) / (1 - level)
        shares = np.empty(self.names.book.exposures)
        at_nodes = weights_at_nodes(self.pool, self.inputs, self.draw, weights)
        for exposures, of_batch in weighted_shares(on_this_thread, self.names, self.pool, at_nodes):
            shares[exposures] = of_batch[:, 0]
        assert shares.sum() == pytest.approx(weights[0] @ self.draw.loss, rel=1e-6)
        return shares


@pytest.mark.parametrize("law", MIXTURES)
@pytest.mark.parametrize("kinds", [default_kinds, bank_kinds])
def test_the_bias_is_under_a_tenth_of_the_standard_error(kinds, law):
    """One factor is the hardest case, since it leaves the simulation the smallest errors."""
    kinds = kinds()
    book = portfolio_of(kinds)
    found = simulate(book, law=law, contributions=True)
    assert is_pooled(found)
    exact = ExactLosses(kinds, MIXTURES[law], low=-200, high=book.losses.max(axis=1).clip(0).sum(), frequencies=600)
    pooled = IntegratedPool(book, law)
    for place, level in enumerate(LEVELS):
        of_kinds = exact.contributions(level)
        true_shares = np.concatenate([np.tile(each, kind.copies) for kind, each in zip(kinds, of_kinds, strict=True)])
        truth = np.array([exact.var(level), true_shares.sum(), *true_shares])
        errors = np.array([found.var_se[place], found.cvar_se[place], *found.contribution_errors()[place]])
        shares = pooled.contributions(level)
        bias = np.array([pooled.var(level), shares.sum(), *shares]) - truth
        assert (abs(bias) < 0.1 * errors).all()
        simulated = np.array([found.var[place], found.cvar[place], *found.cvar_contributions[place]])
        assert (abs(simulated - truth) < 4.5 * errors).all()


@pytest.mark.parametrize("law", ["normal", "t:3", "nig:1"])
@pytest.mark.parametrize("loading", [0.05, 0.5, 0.9])
def test_the_table_gives_the_mean_and_variance_between_its_nodes(law, loading):
    random = np.random.default_rng(0)
    pds, losses = np.geomspace(1e-5, 0.3, 40), random.lognormal(0, 1, 40)
    book = replace(flat_book(losses, pds, loading), loading=loading * np.linspace(1, 0.6, 40))
    inputs = inputs_at(random.normal(-2, 1, 4000), parse_law(law).mixing_quantile(random.normal(1, 1.2, 4000)))
    draw = whole_pool(book, law)[1].draw(inputs, np.zeros(4000))

    limits = parse_law(law).quantile(pds)[:, None] * inputs.inverse_scale - book.loading[:, None] * inputs.factors
    chances = stats.norm.cdf(limits / np.sqrt(1 - book.loading[:, None] ** 2))
    mean, variance = losses @ chances, losses**2 @ (chances * (1 - chances))
    assert np.mean(draw.loss - draw.deviation) == pytest.approx(mean.mean(), rel=1e-5)
    assert draw.loss - draw.deviation == pytest.approx(mean, abs=2e-4 * mean.mean())
    assert draw.variance == pytest.approx(variance, abs=1e-3 * variance.mean())


@pytest.mark.parametrize("law", ["normal", "t:5"])
def test_a_pool_on_several_factors_agrees_with_drawing_every_name(law, monkeypatch):
    book = sectors_book() if law == "normal" else replace(sectors_book(), lgd_sd=None)
    pooled = simulate(book, law=law, contributions=True)
    monkeypatch.setattr(choice, "_FEWEST_FAMILIES", np.inf)
    drawn = simulate(book, law=law, contributions=True, scenarios=20_000)
    assert is_pooled(pooled) and not is_pooled(drawn)
    assert (abs(pooled.var - drawn.var) < 3.5 * np.hypot(pooled.var_se, drawn.var_se)).all()
    assert (abs(pooled.cvar - drawn.cvar) < 3.5 * np.hypot(pooled.cvar_se, drawn.cvar_se)).all()
    sector = book.factor_index[book.obligor_index]
    gaps = [np.bincount(sector, gap) for gap in pooled.cvar_contributions - drawn.cvar_contributions]
    assert (np.abs(gaps) < 4 * np.hypot(pooled.contribution_errors(sector), drawn.contribution_errors(sector))).all()


def test_the_errors_of_pooled_figures_are_their_spread_across_seeds():
    book = replace(sectors_book(), lgd_sd=None)
    runs = [simulate(book, confidence=0.99, scenarios=8192, seed=seed, contributions=True) for seed in range(40)]
    assert all(map(is_pooled, runs))
    assert np.mean([run.cvar_se for run in runs]) == pytest.approx(np.std([run.cvar for run in runs]), rel=0.3)
    spread = np.std([run.cvar_contributions[0] for run in runs], axis=0)
    ratio = np.mean([run.contribution_errors()[0] for run in runs], axis=0) / spread
    assert np.quantile(ratio, [0.05, 0.95]) == pytest.approx([1, 1], abs=0.35)


def test_a_pool_gives_the_same_bits_on_any_number_of_threads():
    runs = [simulate(sectors_book(), law="t:5", scenarios=20_001, contributions=True, threads=n) for n in (1, 5)]
    assert is_pooled(runs[0])
    assert np.array_equal(runs[0].sample.losses, runs[1].sample.losses)
    assert np.array_equal(runs[0].cvar_contributions, runs[1].cvar_contributions)
    assert np.array_equal(runs[0].contribution_errors(), runs[1].contribution_errors())
    assert np.array_equal(runs[0].moments.stdev_contributions, runs[1].moments.stdev_contributions)


@pytest.mark.parametrize("others", [[2, 2, 7], np.linspace(1e-6, 1e-5, 3000)], ids=["multiples", "many tiny ones"])
def test_equal_losses_keep_var_on_their_lattice(others):
    found = simulate(flat_book(np.append(np.ones(2500), others), 0.02, 0.4), scenarios=30_000)
    assert not is_pooled(found) and found.var == pytest.approx(found.var.round(), abs=0.01)


def test_a_pool_that_is_nearly_idle_in_a_giants_tail_keeps_its_mean():
    """The giant is independent and larger than all the rest, so its tail holds the others' usual losses."""
    losses = np.append(np.random.default_rng(0).choice([1, np.e, 7], 3500), 30_000)
    book = flat_book(losses, np.append(np.full(3500, 0.02), 0.008), 0.9)
    book = replace(book, loading=np.append(book.loading[:-1], 0))
    found = simulate(book, confidence=0.99, contributions=True)
    assert is_pooled(found)
    # In the 0.2% that is left of the tail, a name defaults by N2, as in Vasicek's limit.
    size = 0.002 / 0.992
    both = stats.multivariate_normal(cov=[[1, 0.9], [0.9, 1]]).cdf(stats.norm.ppf([0.02, size]))
    expected = losses[:-1] * (0.008 * 0.02 + 0.992 * both) / 0.01
    assert found.cvar_contributions[0, :-1] == pytest.approx(expected, rel=0.006)


def test_the_smallest_losses_are_not_read_from_the_pool():
    losses = np.random.default_rng(0).uniform(1, 2, 4000)
    found = simulate(flat_book(losses, 0.005, 0.6), confidence=0.999, scenarios=20_000)
    assert is_pooled(found)
    factor = np.linspace(-8, 8, 1601)
    no_default = stats.norm.sf((stats.norm.ppf(0.005) - 0.6 * factor) / 0.8) ** 4000
    assert found.exceedance(0) == pytest.approx(1 - no_default @ stats.norm.pdf(factor) * 0.01, abs=0.01)
    assert found.quantile(0.25) == 0
    assert pickle.loads(pickle.dumps(found)).quantile(0.25) == 0


@pytest.mark.parametrize("unit", [1e-15, 1e15])
def test_the_unit_of_money_changes_no_share(unit):
    losses = np.random.default_rng(0).uniform(1, 10, 3000)
    usual, scaled = (
        simulate(flat_book(losses * each, 0.02, 0.4), scenarios=8192, contributions=True) for each in (1, unit)
    )
    assert is_pooled(scaled)
    assert scaled.cvar_contributions / unit == pytest.approx(usual.cvar_contributions, rel=1e-4)


def test_two_u_shaped_lgds_of_one_obligor_hedge_as_their_quantiles_say():
    lgd, lgd_sd, amount = np.array([0.3, 0.35]), np.array([0.45, 0.47]), np.array([1, -1])
    book = replace(
        flat_book([1], 1, 0),
        obligor_index=[0, 0],
        losses=np.zeros((2, 2)),
        exposure_ids=None,
        amount=amount,
        lgd=lgd,
        lgd_sd=lgd_sd,
    )
    size = lgd * (1 - lgd) / lgd_sd**2 - 1
    drawn = stats.beta.ppf(np.arange(0.5, 20_000)[:, None] / 20_000, lgd * size, (1 - lgd) * size)
    assert moments(book).stdev == pytest.approx((drawn @ amount).std(), rel=0.005)


def test_a_tail_of_few_defaults_is_not_smoothed():
    """Under t(3) nine years in ten have no default at all, however wide the far tail is."""
    losses = np.random.default_rng(0).uniform(1, 2, 4000)
    book = flat_book(losses, 0.002, 0.5)
    assert is_pooled(simulate(book, confidence=0.9995, law="t:3", scenarios=20_000))
    found = simulate(book, confidence=[0.8, 0.9995], law="t:3", scenarios=20_000)
    assert not is_pooled(found) and found.var[0] == 0


def test_a_pool_never_loses_less_than_nothing():
    found = simulate(sectors_book(), law="t:4", scenarios=20_000)
    assert is_pooled(found) and found.sample.losses.min() == 0


def test_recoveries_that_move_with_the_factor_are_drawn_name_by_name():
    assert is_pooled(simulate(sectors_book(), scenarios=1000))
    assert not is_pooled(simulate(replace(sectors_book(), recovery_correlation=0.3), scenarios=1000))


def test_a_precision_is_reached_with_a_pool():
    found = simulate(sectors_book(), precision=0.0003)
    assert is_pooled(found) and found.scenarios > 2**15 and (found.cvar_se <= 0.0003 * found.cvar).all()


def test_a_trade_beside_a_pool_adds_what_the_exact_distributions_differ_by(monkeypatch):
    samples = []
    change = simulation._change
    monkeypatch.setattr(simulation, "_change", lambda *given: samples.extend(given[:2]) or change(*given))
    kinds = default_kinds()
    trade = replace(kinds[-1], copies=20)
    book = portfolio_of([*kinds, trade])
    exact = [ExactLosses(each, MIXTURES["normal"], -200, 4000, 600) for each in (kinds, [*kinds, trade])]
    copies = [kind.copies for kind in (*kinds, trade)]
    before, after = (np.concatenate(each.contributions(0.99)) @ copies[: len(each.with_exposures)] for each in exact)
    found = marginal_risk(book, np.arange(book.exposures) >= book.exposures - 20, confidence=0.99).iloc[0]
    assert [sample.is_pooled for sample in samples] == [True, True]
    assert found.cvar_change == pytest.approx(after - before, abs=3.5 * found.cvar_change_se)
    assert found.cvar_change_se < 0.01 * (after - before)


def test_blended_lgds_have_the_betas_moments_and_correlations():
    random = np.random.default_rng(0)
    mean = random.uniform(0.02, 0.98, 300)
    stdev = np.sqrt(mean * (1 - mean)) * random.uniform(0.05, 0.7, 300)
    size = mean * (1 - mean) / stdev**2 - 1
    beta = stats.beta((mean * size)[:, None], ((1 - mean) * size)[:, None])
    tables, table_of, weights = blended_tables(mean, stdev, scores=49)
    shapes = np.einsum("lc,lcs->ls", weights, tables[table_of]) / stdev[:, None]
    assert shapes @ score_weights(49) == pytest.approx(0, abs=1e-12)
    assert shapes**2 @ score_weights(49) == pytest.approx(1, rel=1e-12)
    assert shapes**3 @ score_weights(49) == pytest.approx(beta.stats("s").ravel(), rel=0.02, abs=0.01)
    true_shapes = (beta.ppf(stats.norm.cdf(np.linspace(-6, 6, 241))) - mean[:, None]) / stdev[:, None]
    gaps = (shapes * score_weights(49)) @ shapes.T - (true_shapes * score_weights(241)) @ true_shapes.T
    assert abs(gaps).max() < 0.005 and abs(gaps.mean()) < 0.001


def test_blended_lgds_are_drawn_with_no_bias_that_matters(monkeypatch):
    """On the same scenarios as with each lgd's own table, so the difference is all bias."""
    book = replace(sectors_book(names=300), recovery_correlation=0.4)
    own = simulate(book, scenarios=30_000)
    monkeypatch.setattr(recovery, "_MOST_OWN_TABLES", 0)
    layout = lay_out(book, NORMAL)
    block = Scenarios(layout.root, NORMAL, 0, 2**15, Proposal()).block(0, 2**15)
    blended = block_losses(layout.rows().rows, block)
    monkeypatch.undo()
    exact = block_losses(lay_out(book, NORMAL).rows().rows, block)
    assert not np.array_equal(blended, exact)
    for place, level in enumerate(LEVELS):
        assert abs(tail(blended, level).cvar - tail(exact, level).cvar) < 0.1 * own.cvar_se[place]
