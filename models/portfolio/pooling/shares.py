"""Each pooled exposure's share of the pool's draws, summed over scenarios under some sets of weights.

Given the factors and w, its share is the regression of its loss on the pool's deviation X and on X^2:

    mean + on_deviation x Cov(L, X) + on_square x Cumulant(L, X, X)

The two coefficients belong to the scenario, and the shares add up to the pool's loss. The three terms of the exposure
are smooth in the factor and w, so the scenarios' weights are moved to the grid, and no exposure meets a scenario.
"""

from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy import float32 as f32

from ...arrays import Floats, Integers
from ...cluster import Mapper
from ...compiled import kernel
from ..batches import FamilyBatches, Members
from ..falls import NO_FALL, Falls, falls_of, recovery_step
from ..kernels import KernelInputs
from .grid import add_to_nodes, strips
from .pool import MOST_SKEWNESS, Pool, PoolDraw

_TERMS = 3
# The rows of an exposure's terms.
_MEAN, _COVARIANCE, _COSKEWNESS = range(_TERMS)
# The further rows of a family's work: after the mean of L, that of L^2, and what the worse falls add to each.
_MEAN_SQUARE, _WORSE_LOSS, _WORSE_SQUARE = 1, 2, 3


def shape_at_nodes(pool: Pool) -> tuple[int, int, int]:
    """That of one set of weights: (factors, terms, nodes)."""
    return len(pool.factors), _TERMS, pool.grid.size


def weights_at_nodes(pool: Pool, inputs: KernelInputs, draw: PoolDraw, weights: Floats) -> Floats:
    """(sets, factors, terms, nodes), from ``weights`` (sets, scenarios). Each term is in the pool's unit."""
    used = np.flatnonzero(weights.any(axis=0))
    of_terms = _coefficients(draw)[used] * pool.unit ** np.arange(_TERMS)
    by_scenario = (weights.T[used, :, None] * of_terms[:, None, :]).reshape(len(used), len(weights) * _TERMS)
    at_nodes = np.zeros((len(pool.factors), pool.grid.size, by_scenario.shape[1]))
    used_inputs = KernelInputs(*[array.take(used, axis=-1) for array in inputs])
    add_to_nodes(at_nodes, np.ascontiguousarray(by_scenario), pool.factors, pool.grid, used_inputs)
    return at_nodes.reshape(len(pool.factors), pool.grid.size, len(weights), _TERMS).transpose(2, 0, 3, 1)


def _coefficients(draw: PoolDraw) -> Floats:
    """(scenarios, terms): 1, on_deviation and on_square."""
    # Where hardly a name defaults the draw lacks the pool's skewness, and is so small that it need not be shared.
    varies = abs(draw.third_cumulant) < MOST_SKEWNESS * np.maximum(draw.variance, 0) ** 1.5
    variance = np.where(varies, draw.variance, 1.0)
    slope = draw.third_cumulant / variance  # of X^2 on X
    curvature = draw.deviation**2 - slope * draw.deviation - variance  # the part of X^2 that X does not explain
    bend_squared = draw.bend**2
    excess_kurtosis = 48 * bend_squared * (1 - bend_squared)
    skewness_squared = bend_squared * (6 - 4 * bend_squared) ** 2
    curvature_variance = variance**2 * (2 + excess_kurtosis - skewness_squared)
    on_square = curvature / curvature_variance
    on_deviation = draw.deviation / variance - slope * on_square
    return np.column_stack([np.ones(len(variance)), on_deviation * varies, on_square * varies])


def weighted_shares(
    run: Mapper, families: FamilyBatches, pool: Pool, at_nodes: Any
) -> Iterator[tuple[Integers, Floats]]:
    """For each batch: its exposures' positions in the book, and their shares' sums (exposures, sets).

    ``at_nodes`` is as ``weights_at_nodes`` gives it.
    """
    batches = families.batches(by_factor=True)
    sums = run(_batch_shares, (families, pool, at_nodes), batches)
    return zip(map(families.exposures_of, batches), sums, strict=True)


def _batch_shares(shared: tuple[FamilyBatches, Pool, Any], batch: range) -> Floats:
    families, pool, at_nodes = shared
    weights = at_nodes[:, np.searchsorted(pool.factors, families.factor_of(batch))]
    members = families.members(batch)
    falls = falls_of(members)
    sums = np.zeros((len(members.losses), len(weights)))
    used = np.flatnonzero(weights.any(axis=(0, 1)))
    for strip in strips(used):
        chances = pool.grid.chances(falls.curves, strip)
        on_strip = np.ascontiguousarray(weights[:, :, strip], dtype=f32).reshape(len(weights), _TERMS * len(strip))
        _add_shares(sums, members, falls, chances, on_strip, pool.unit)
    return sums


@kernel(fastmath={"contract"})
def _add_shares(sums: Floats, members: Members, falls: Falls, chances: Any, weights: Any, unit: float) -> None:
    """Add to ``sums`` (exposures, sets) each exposure's terms times ``weights`` (sets, terms x nodes)."""
    nodes = chances.shape[1]
    first_default_step = falls.of_step.shape[1] - members.recoveries.shape[1]
    most_falls = np.diff(falls.starts).max()
    covariance, coskewness = np.empty((most_falls, nodes)), np.empty((most_falls, nodes))
    work = np.empty((4, nodes))
    terms = np.empty((_TERMS, nodes))
    rounded = np.empty(_TERMS * nodes, dtype=f32)
    for family in range(len(falls.starts) - 1):
        first_fall = falls.starts[family]
        _fill_joint_cumulants(covariance, coskewness, falls, family, chances, work)
        for obligor in range(members.family_starts[family], members.family_starts[family + 1]):
            for exposure in range(members.exposure_starts[obligor], members.exposure_starts[obligor + 1]):
                for node in range(nodes):
                    terms[_MEAN, node] = members.losses[exposure, 0]
                    terms[_COVARIANCE, node] = terms[_COSKEWNESS, node] = 0.0
                for step in range(falls.of_step.shape[1]):
                    fall = falls.of_step[obligor, step]
                    if fall == NO_FALL:
                        continue
                    loss = members.losses[exposure, step + 1] - members.losses[exposure, step]
                    with_recovery = recovery_step(members.recoveries, exposure, step - first_default_step, power=0)
                    with_its_square = recovery_step(members.recoveries, exposure, step - first_default_step, power=1)
                    if loss == 0 and with_recovery == 0 and with_its_square == 0:
                        continue
                    curve, own = np.uint64(falls.curve[fall]), np.uint64(fall - first_fall)
                    for node in range(nodes):
                        chance = np.float64(chances[curve, node])
                        terms[_MEAN, node] += loss * chance
                        terms[_COVARIANCE, node] += loss * covariance[own, node] + with_recovery * chance
                        terms[_COSKEWNESS, node] += (
                            loss * coskewness[own, node]
                            + 2 * with_recovery * covariance[own, node]
                            + with_its_square * chance
                        )
                _add_products(sums, exposure, weights, terms, unit, rounded)


@kernel(_nrt=False, fastmath={"contract"})
def _fill_joint_cumulants(
    covariance: Floats, coskewness: Floats, falls: Falls, family: int, chances: Any, work: Floats
) -> None:
    """For each of the family's falls F and its loss L: the means of F (L - mean) and of F ((L - mean)^2 - variance).

    A fall is 1 or 0. To have fallen is to have had all the milder falls, and perhaps some worse ones.
    """
    first, end = falls.starts[family], falls.starts[family + 1]
    nodes = chances.shape[1]
    work[:] = 0.0
    for fall in range(first, end):
        curve = np.uint64(falls.curve[fall])
        to_loss, to_square = falls.added_moments[fall, 0], falls.added_moments[fall, 1]
        for node in range(nodes):
            work[_MEAN, node] += chances[curve, node] * to_loss
            work[_MEAN_SQUARE, node] += chances[curve, node] * to_square
    loss = falls.added_moments[first:end, 0].sum()  # the means of L and L^2, if this fall is the worst that happens
    square = falls.added_moments[first:end, 1].sum()
    for fall in range(end - 1, first - 1, -1):
        curve, own = np.uint64(falls.curve[fall]), np.uint64(fall - first)
        to_loss, to_square = falls.added_moments[fall, 0], falls.added_moments[fall, 1]
        for node in range(nodes):
            chance = np.float64(chances[curve, node])
            with_loss = chance * (loss - work[_MEAN, node]) + work[_WORSE_LOSS, node]
            with_square = chance * (square - work[_MEAN_SQUARE, node]) + work[_WORSE_SQUARE, node]
            covariance[own, node] = with_loss
            coskewness[own, node] = with_square - 2 * work[_MEAN, node] * with_loss
            work[_WORSE_LOSS, node] += chance * to_loss
            work[_WORSE_SQUARE, node] += chance * to_square
        loss -= to_loss
        square -= to_square


@kernel(_nrt=False, fastmath={"reassoc", "contract"})
def _add_products(sums: Floats, exposure: int, weights: Any, terms: Floats, unit: float, rounded: Any) -> None:
    nodes = terms.shape[1]
    for term in range(_TERMS):
        scale = 1 / unit**term
        for node in range(nodes):
            rounded[np.uint64(term * nodes + node)] = terms[term, node] * scale
    for index in range(len(weights)):
        total = f32(0)
        for place in range(len(rounded)):
            total += weights[index, place] * rounded[place]
        sums[exposure, index] += total
