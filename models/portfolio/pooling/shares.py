"""Each pooled exposure's share of the pool's draws, summed over scenarios under some sets of weights.

Given the factors and w, its share is the regression of its loss on the pool's deviation X and on X^2:

    its mean + its covariance with X times a + its third joint cumulant with X and X times b

a and b belong to the scenario, and the shares add up to the pool's loss. The three terms of the exposure are smooth in
the factor and w, so the scenarios' weights are moved to the grid, and no exposure meets a scenario.
"""

from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy import float32 as f32

from ...arrays import Floats, Integers
from ...cluster import Mapper
from ...compiled import kernel
from ..batches import Batched, Members
from ..falls import NO_FALL, Falls, falls_of, recovery_step
from ..kernels import KernelInputs
from .grid import add_to_nodes, strips
from .pool import Pool, PoolDraw

_TERMS = 3


def shape_at_nodes(pool: Pool) -> tuple[int, int, int]:
    """That of one set of weights: (factors, terms, nodes)."""
    return len(pool.factors), _TERMS, pool.grid.size


def weights_at_nodes(pool: Pool, inputs: KernelInputs, draw: PoolDraw, weights: Floats) -> Floats:
    """(sets, factors, terms, nodes), from ``weights`` (sets, scenarios)."""
    used = np.flatnonzero(weights.any(axis=0))
    of_terms = _coefficients(PoolDraw(*[array[used] for array in draw]))
    by_scenario = (weights.T[used, :, None] * of_terms[:, None, :]).reshape(len(used), len(weights) * _TERMS)
    at_nodes = np.zeros((len(pool.factors), pool.grid.size, by_scenario.shape[1]))
    used_inputs = KernelInputs(*[array.take(used, axis=-1) for array in inputs])
    add_to_nodes(at_nodes, np.ascontiguousarray(by_scenario), pool.factors, pool.grid, used_inputs)
    return at_nodes.reshape(len(pool.factors), pool.grid.size, len(weights), _TERMS).transpose(2, 0, 3, 1)


def _coefficients(draw: PoolDraw) -> Floats:
    """(scenarios, terms): 1, a and b."""
    varies = draw.variance > 0
    variance = np.where(varies, draw.variance, 1.0)
    slope = draw.third_cumulant / variance  # of X^2 on X
    curvature = draw.deviation**2 - slope * draw.deviation - variance  # the part of X^2 that X does not explain
    # Its variance is variance^2 x (2 + excess kurtosis - skewness^2), with those of the draw.
    square = draw.bend**2
    on_curvature = curvature / variance**2 / (2 + 48 * square * (1 - square) - square * (6 - 4 * square) ** 2)
    on_deviation = draw.deviation / variance - slope * on_curvature
    return np.column_stack([np.ones(len(variance)), on_deviation * varies, on_curvature * varies])


def weighted_shares(run: Mapper, names: Batched, pool: Pool, at_nodes: Any) -> Iterator[tuple[Integers, Floats]]:
    """For each batch: its exposures' positions in the book, and their shares' sums (sets, exposures).

    ``at_nodes`` is as ``weights_at_nodes`` gives it.
    """
    batches = names.batches(by_factor=True)
    sums = run(_batch_shares, (names, pool, at_nodes), batches)
    return zip(map(names.exposures_of, batches), sums, strict=True)


def _batch_shares(shared: tuple[Batched, Pool, Any], batch: range) -> Floats:
    names, pool, at_nodes = shared
    weights = at_nodes[:, np.searchsorted(pool.factors, names.factor_of(batch))]
    members = names.members(batch)
    falls = falls_of(members)
    sums = np.zeros((len(members.losses), len(weights)))
    used = np.flatnonzero(weights.any(axis=(0, 1)))
    for strip in strips(used):
        chances = pool.grid.chances(falls.curves, strip)
        on_strip = np.ascontiguousarray(weights[:, :, strip], dtype=f32).reshape(len(weights), _TERMS * len(strip))
        _add_shares(sums, members, falls, chances, on_strip)
    return sums.T


@kernel(fastmath={"contract"})
def _add_shares(sums: Floats, members: Members, falls: Falls, chances: Any, weights: Any) -> None:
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
                    terms[0, node] = members.losses[exposure, 0]
                    terms[1, node] = terms[2, node] = 0.0
                for step in range(falls.of_step.shape[1]):
                    fall = falls.of_step[obligor, step]
                    if fall == NO_FALL:
                        continue
                    loss = members.losses[exposure, step + 1] - members.losses[exposure, step]
                    with_recovery = recovery_step(members.recoveries, exposure, step - first_default_step, 0)
                    with_its_square = recovery_step(members.recoveries, exposure, step - first_default_step, 1)
                    if loss == 0 and with_recovery == 0 and with_its_square == 0:
                        continue
                    curve, own = np.uint64(falls.curve[fall]), np.uint64(fall - first_fall)
                    for node in range(nodes):
                        chance = np.float64(chances[curve, node])
                        terms[0, node] += loss * chance
                        terms[1, node] += loss * covariance[own, node] + with_recovery * chance
                        terms[2, node] += (
                            loss * coskewness[own, node]
                            + 2 * with_recovery * covariance[own, node]
                            + with_its_square * chance
                        )
                _add_products(sums, exposure, weights, terms, rounded)


@kernel(_nrt=False, fastmath={"contract"})
def _fill_joint_cumulants(
    covariance: Floats, coskewness: Floats, falls: Falls, family: int, chances: Any, work: Floats
) -> None:
    """For each of the family's falls F and its loss L: the means of F (L - mean) and of F ((L - mean)^2 - variance).

    A fall is 1 or 0. To have fallen is to have had all the milder falls, and perhaps some worse ones.
    """
    first, end = falls.starts[family], falls.starts[family + 1]
    nodes = chances.shape[1]
    # Rows 0 and 1 are the means of L and L^2. Rows 2 and 3 are the parts of those that the worse falls add.
    work[:] = 0.0
    for fall in range(first, end):
        curve = np.uint64(falls.curve[fall])
        to_loss, to_square = falls.powers[fall, 0], falls.powers[fall, 1]
        for node in range(nodes):
            work[0, node] += chances[curve, node] * to_loss
            work[1, node] += chances[curve, node] * to_square
    loss = falls.powers[first:end, 0].sum()  # the means of L and L^2, if this fall is the worst that happens
    square = falls.powers[first:end, 1].sum()
    for fall in range(end - 1, first - 1, -1):
        curve, own = np.uint64(falls.curve[fall]), np.uint64(fall - first)
        to_loss, to_square = falls.powers[fall, 0], falls.powers[fall, 1]
        for node in range(nodes):
            chance = np.float64(chances[curve, node])
            with_loss = chance * (loss - work[0, node]) + work[2, node]
            with_square = chance * (square - work[1, node]) + work[3, node]
            covariance[own, node] = with_loss
            coskewness[own, node] = with_square - 2 * work[0, node] * with_loss
            work[2, node] += chance * to_loss
            work[3, node] += chance * to_square
        loss -= to_loss
        square -= to_square


@kernel(_nrt=False, fastmath={"reassoc", "contract"})
def _add_products(sums: Floats, exposure: int, weights: Any, terms: Floats, rounded: Any) -> None:
    nodes = terms.shape[1]
    for term in range(_TERMS):
        for node in range(nodes):
            rounded[np.uint64(term * nodes + node)] = terms[term, node]
    for index in range(len(weights)):
        total = f32(0)
        for place in range(len(rounded)):
            total += weights[index, place] * rounded[place]
        sums[exposure, index] += total
