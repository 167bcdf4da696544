"""Each position's loss in each of some scenarios. A position is a set of exposures that are scaled together."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise
from typing import Any, NamedTuple, Protocol

import numpy as np
import scipy

from ..arrays import Floats, Integers
from ..cluster import Mapper, blocks
from ..portfolio import Portfolio
from ..portfolio.families import leaders
from ..portfolio.groups import summed_by, sums_at, thresholds_of
from ..portfolio.kernels import noise_scale
from ..portfolio.scenarios import inputs_of
from ..portfolio.simulation import Request, simulated_accurately

_FEW_POSITIONS = 60
"""Up to so many, the losses are one plain table."""
_DRAWS_AT_ONCE = 4_000_000


class ScenarioLosses(Protocol):
    """A table of shape (scenarios, positions), which may be too large to hold as one."""

    @property
    def mass(self) -> Floats:
        """(scenarios,): the probability that each stands for."""

    def of_book(self, scale: Floats) -> Floats:
        """(scenarios,): the loss of the book that holds so much of each position."""

    def weighted(self, weights: Floats) -> Floats:
        """(positions,): each one's losses, summed under a weight for each scenario."""


class LossTable(NamedTuple):
    """Every loss, as it is."""

    losses: Floats
    mass: Floats

    def of_book(self, scale: Floats) -> Floats:
        return self.losses @ scale

    def weighted(self, weights: Floats) -> Floats:
        return weights @ self.losses


class _Strip(NamedTuple):
    """Some holdings' losses, most of which are 0."""

    position: Integers
    """(holdings,)"""
    losses: Any
    """(holdings, scenarios): a sparse array in single precision."""


@dataclass(frozen=True, eq=False)
class SparseLosses:
    """Only the losses that are not 0."""

    strips: list[_Strip]
    mass: Floats
    positions: int
    run: Mapper

    def of_book(self, scale: Floats) -> Floats:
        return sum(self.run(_strip_of_book, scale.astype(np.float32), self.strips), start=np.zeros(len(self.mass)))

    def weighted(self, weights: Floats) -> Floats:
        by_holding = np.concatenate(list(self.run(_strip_weighted, weights.astype(np.float32), self.strips)))
        return sums_at(np.concatenate([strip.position for strip in self.strips]), by_holding, self.positions)


def _strip_of_book(scale: np.ndarray, strip: _Strip) -> np.ndarray:
    return strip.losses.T @ scale[strip.position]


def _strip_weighted(weights: np.ndarray, strip: _Strip) -> np.ndarray:
    return strip.losses @ weights


class _Holdings(NamedTuple):
    """A holding is all that one position has at risk on one obligor. They come family by family."""

    position: Integers
    obligor: Integers
    losses: Floats
    """(holdings, states)"""


class _Draw(NamedTuple):
    """What every strip is drawn from."""

    book: Portfolio
    thresholds: Floats
    """(classes, states - 1)"""
    factors: np.ndarray
    inverse_scale: np.ndarray
    seed: int


def drawn_losses(run: Mapper, book: Portfolio, position: Integers, request: Request) -> ScenarioLosses:
    """``position`` has each exposure's, from 0. Recoveries are at their means.

    The factors are those of the engine's scenarios, which lean towards today's tail. The obligors' noise is drawn here,
    since the engine keeps no obligor's losses.
    """
    simulation = simulated_accurately(run, book, request)
    factors, inverse_scale, _, _ = inputs_of(simulation.plan.scenarios.blocks(request.scenarios))
    draw = _Draw(book, thresholds_of(book.probabilities, request.law), factors, inverse_scale, request.seed)
    strips = run(_drawn_strip, draw, _in_strips(_holdings(book, position), leaders(book), request.scenarios))
    mass = simulation.sample.mass / simulation.sample.mass.sum()
    positions = int(position.max()) + 1
    if positions > _FEW_POSITIONS:
        return SparseLosses(list(strips), mass, positions, run)
    table = np.zeros((positions, request.scenarios))
    for strip in strips:
        table += (scipy.sparse.csr_array(np.eye(positions)[:, strip.position]) @ strip.losses).toarray()
    return LossTable(np.ascontiguousarray(table.T), mass)


def _holdings(book: Portfolio, position: Integers) -> _Holdings:
    keys = np.column_stack([leaders(book)[book.obligor_index], book.obligor_index, position])
    distinct, holding = np.unique(keys, axis=0, return_inverse=True)
    return _Holdings(distinct[:, 2], distinct[:, 1], summed_by(holding.ravel(), book.losses, len(distinct)))


def _in_strips(holdings: _Holdings, leader: Integers, scenarios: int) -> Iterator[_Holdings]:
    """A few whole families at a time."""
    family_starts = np.flatnonzero(np.diff(leader[holdings.obligor], prepend=-1))
    firsts = [family_starts[some.start] for some in blocks(len(family_starts), max(_DRAWS_AT_ONCE // scenarios, 1))]
    for start, stop in pairwise([*firsts, len(holdings.obligor)]):
        yield _Holdings._make(array[start:stop] for array in holdings)


def _drawn_strip(draw: _Draw, holdings: _Holdings) -> _Strip:
    book = draw.book
    family_leaders, family = np.unique(leaders(book)[holdings.obligor], return_inverse=True)
    loading = book.loading[family_leaders, None]
    random = np.random.default_rng([draw.seed, family_leaders[0]])
    index = random.standard_normal((len(family_leaders), len(draw.inverse_scale)), dtype=np.float32)
    index *= noise_scale(loading).astype(np.float32)
    index += loading.astype(np.float32) * draw.factors[book.factor_index[family_leaders]]
    index /= draw.inverse_scale

    scenarios, losses = [], []
    for own_family, obligor, by_state in zip(family, holdings.obligor, holdings.losses, strict=True):
        own_class = book.class_index[obligor]
        scenario, loss = _losses_that_are_not_zero(index[own_family], draw.thresholds[own_class], by_state)
        scenarios.append(scenario.astype(np.int32))
        losses.append(loss.astype(np.float32))
    starts = np.cumsum([0, *map(len, scenarios)], dtype=np.int32)
    shape = (len(family), len(draw.inverse_scale))
    return _Strip(
        holdings.position, scipy.sparse.csr_array((np.concatenate(losses), np.concatenate(scenarios), starts), shape)
    )


def _losses_that_are_not_zero(index: np.ndarray, thresholds: Floats, by_state: Floats) -> tuple[Integers, Floats]:
    """Their scenarios, and the losses. An index below the s-th of the falling thresholds ends worse than state s."""
    edges = np.concatenate([[np.inf], thresholds, [-np.inf]]).astype(np.float32)
    usual = np.searchsorted(-thresholds, 0.0)  # the state at the median
    if by_state[usual] == 0:
        scenario = np.flatnonzero((index >= edges[usual]) | (index < edges[usual + 1]))
    else:
        scenario = np.arange(len(index))
    loss = by_state[np.searchsorted(-edges[1:-1], -index[scenario])]
    return scenario[loss != 0], loss[loss != 0]
