"""The cumulants of the pool's loss given the factors and w, and a scenario's draw with the first three of them.

The draw is mean + stdev x (sqrt(1 - 2 b^2) x Z + b x (Z^2 - 1)), where Z is standard normal. What is in the brackets
has the variance 1 and the skewness 6 b - 4 b^3, so b is chosen to give the pool's own.
"""

import math
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from ...arrays import Floats, Integers
from ...cluster import Mapper
from ...compiled import kernel
from ..batches import FamilyBatches
from ..book import Portfolio
from ..falls import Falls, falls_of
from ..kernels import KernelInputs
from ..recovery import amounts_in_default, has_random_recovery
from .grid import Grid, interpolated, strips

MOST_SKEWNESS = 2 * math.sqrt(2)
"""That of Z^2. A pool has more only in years so good that hardly any of its names defaults."""
_ROUNDING = 1e-12


class PoolDraw(NamedTuple):
    """Each array has shape (scenarios,)."""

    loss: Floats
    deviation: Floats
    """The loss less its mean, given the factors and w."""
    variance: Floats
    third_cumulant: Floats
    bend: Floats
    """b."""
    fourth_cumulant: Floats
    """No less than the size of the true one. It is what the draw does not match."""
    least_loss: float
    """See ``Pool.least_loss``."""


@dataclass(frozen=True, eq=False)
class Pool:
    """All that a scenario needs to know of the small names."""

    grid: Grid
    factors: Integers
    """Those that have any."""
    cumulants: Floats
    """(factors, 4, nodes)"""
    least_loss: float
    """Of the whole book: 0 if it can never gain, and else minus infinity. A draw alone may be negative."""
    pulls: Floats
    """(factors,): the sum of their losses in default, each times its loading."""

    def draw(self, inputs: KernelInputs, score: Floats) -> PoolDraw:
        """``score`` (scenarios,) is Z."""
        cumulants = interpolated(self.cumulants, self.factors, self.grid, inputs)
        deviation, bend = _deviations_and_bends(cumulants, score)
        mean, variance, third, fourth = cumulants
        return PoolDraw(mean + deviation, deviation, variance, third, bend, fourth, self.least_loss)

    @property
    def unit(self) -> float:
        """An amount of the pool's own size, in which the cube of a loss fits single precision."""
        return math.sqrt(max(self.cumulants[:, 1].max(), 0.0)) or 1.0

    def mean_losses(self, factor: Floats, w: Floats) -> Floats:
        """(factors, points): the mean loss of the names on each factor, at each pair of its value and w."""
        inverse_scale = np.broadcast_to(1 / np.sqrt(w), factor.shape).astype(np.float32)
        no_noise = np.zeros(0, dtype=np.uint32)
        inputs = KernelInputs(factor[None, :].astype(np.float32), inverse_scale, no_noise, no_noise)
        only_factor = np.zeros(1, dtype=np.int64)
        return np.array([interpolated(table[None], only_factor, self.grid, inputs)[0] for table in self.cumulants])


class _Tabulated(NamedTuple):
    """One batch's part of a ``Pool``."""

    cumulants: Floats
    pull: float


def tabulated(run: Mapper, families: FamilyBatches, grid: Grid) -> Pool:
    """The pool of these names."""
    batches = families.batches(by_factor=True)
    factors, table_of_batch = np.unique([families.factor_of(batch) for batch in batches], return_inverse=True)
    cumulants = np.zeros((len(factors), 4, grid.size))
    pulls = np.zeros(len(factors))
    for table, part in zip(table_of_batch, run(_tabulated_batch, (families, grid), batches), strict=True):
        cumulants[table] += part.cumulants
        pulls[table] += part.pull
    return Pool(grid, factors, cumulants, _least_loss(families.book), pulls)


def _tabulated_batch(shared: tuple[FamilyBatches, Grid], batch: range) -> _Tabulated:
    families, grid = shared
    members = families.members(batch)
    falls = falls_of(members)
    cumulants = np.hstack(
        [_cumulants(falls, grid.chances(falls.curves, nodes)) for nodes in strips(np.arange(grid.size))]
    )
    cumulants[0] += members.losses[:, 0].sum()
    loading = np.repeat(members.loading[members.group], np.diff(members.exposure_starts))
    pull = (loading * (members.losses[:, -1] - members.losses[:, 0])).sum()
    return _Tabulated(cumulants, pull)


def _least_loss(book: Portfolio) -> float:
    if book.losses.min() < 0:
        return -math.inf
    if has_random_recovery(book):
        assert book.lgd is not None
        amounts = amounts_in_default(book)
        with_full_recovery = book.losses[:, -amounts.shape[1] :] - amounts * book.lgd[:, None]
        if amounts.min() < 0 or with_full_recovery.min() < -_ROUNDING * amounts.max():
            return -math.inf
    return 0.0


@kernel(fastmath={"contract"})
def _cumulants(falls: Falls, chances: Any) -> Floats:
    """(4, nodes): the sums over the families. The fourth is a bound on the size of each one's fourth cumulant."""
    nodes = chances.shape[1]
    sums = np.zeros((4, nodes))
    # The means of one family's L, L^2, L^3 and L^4.
    first, second, third, fourth = np.zeros(nodes), np.zeros(nodes), np.zeros(nodes), np.zeros(nodes)
    for family in range(len(falls.starts) - 1):
        for fall in range(falls.starts[family], falls.starts[family + 1]):
            curve = np.uint64(falls.curve[fall])
            to_first, to_second = falls.added_moments[fall, 0], falls.added_moments[fall, 1]
            to_third, to_fourth = falls.added_moments[fall, 2], falls.added_moments[fall, 3]
            for node in range(nodes):
                chance = np.float64(chances[curve, node])
                first[node] += chance * to_first
                second[node] += chance * to_second
                third[node] += chance * to_third
                fourth[node] += chance * to_fourth
        for node in range(nodes):
            mean = first[node]
            variance = second[node] - mean**2
            about_mean = fourth[node] - 4 * mean * third[node] + 6 * mean**2 * second[node] - 3 * mean**4
            sums[0, node] += mean
            sums[1, node] += variance
            sums[2, node] += third[node] - 3 * mean * variance - mean**3
            sums[3, node] += max(about_mean, 3 * variance**2 - about_mean)
            first[node] = second[node] = third[node] = fourth[node] = 0.0
    return sums


@kernel()
def _deviations_and_bends(cumulants: Floats, score: Floats) -> tuple[Floats, Floats]:
    """Each scenario's loss less its mean, and its b."""
    deviation = np.zeros(len(score))
    bend = np.zeros(len(score))
    for scenario in range(len(score)):
        variance = cumulants[1, scenario]
        if variance > 0:
            stdev = math.sqrt(variance)
            skewness = cumulants[2, scenario] / variance / stdev
            b = math.sqrt(2) * math.sin(math.asin(min(max(skewness / MOST_SKEWNESS, -1.0), 1.0)) / 3)
            z = score[scenario]
            deviation[scenario] = stdev * (math.sqrt(max(1 - 2 * b**2, 0.0)) * z + b * (z**2 - 1))
            bend[scenario] = b
    return deviation, bend
