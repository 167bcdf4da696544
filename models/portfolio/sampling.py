"""The two passes over a simulation's blocks: one for the book's losses, and one for sums by exposure.

Blocks go to the workers in pieces. The pieces depend on neither threads nor workers, so neither does any sum.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from ..arrays import Floats, Integers
from ..cluster import Mapper
from .kernels import Rows, rounding_of
from .layout import Layout
from .pooling.shares import shape_at_nodes, weights_at_nodes
from .sample import Sample
from .scenarios import Scenarios, block_losses, block_sums

_MOST_PIECES = 64


@dataclass(frozen=True, eq=False)
class Plan:
    """All that a worker needs."""

    rows: Rows
    scenarios: Scenarios


class Sums(NamedTuple):
    """Some scenarios' losses under each of several sets of weights."""

    unpooled: Floats
    """(sets, exposures), for the layout's book."""
    pooled: Floats
    """(sets, ...): the weights on the pool's grid, from which its exposures' sums follow. Empty with no pool."""


class _Losses(NamedTuple):
    """Some scenarios, as a ``Sample`` takes them."""

    losses: Floats
    weights: Floats
    fourth_cumulants: Floats | None


class _Span(NamedTuple):
    """A block, and where its scenarios lie in the sample."""

    number: int
    start: int
    stop: int


class _WeightedBlock(NamedTuple):
    number: int
    weights: Floats
    """(sets, the block's scenarios)"""


def sampled(run: Mapper, plan: Plan, count: int, earlier: Sample | None = None) -> Sample:
    """A sample of ``count`` scenarios. An ``earlier`` one, of whole blocks, is extended and not drawn again."""
    start = 0 if earlier is None else len(earlier.losses)
    parts = [] if earlier is None else [_Losses(earlier.losses, earlier.weights, earlier.fourth_cumulants)]
    losses, weights, fourth_cumulants = _joined(
        [*parts, *run(_piece_losses, plan, _pieces(start, count, plan.scenarios.size))]
    )
    return Sample(losses, weights, plan.scenarios.size, rounding_of(plan.rows), fourth_cumulants)


def weighted_losses_by_piece(run: Mapper, plan: Plan, layout: Layout, weights: Floats) -> Iterator[Sums]:
    """For each piece, each exposure's losses summed under each set of ``weights`` (sets, scenarios).

    The scenarios are made again, since no exposure's loss was kept.
    """
    rows, order = layout.rows(by_exposure=True)
    row_of_exposure = np.argsort(order)
    pieces = []
    for spans in _pieces(0, weights.shape[1], plan.scenarios.size):
        pieces.append([_WeightedBlock(span.number, weights[:, span.start : span.stop]) for span in spans])
    for sums in run(_piece_sums, replace(plan, rows=rows), pieces):
        yield sums._replace(unpooled=sums.unpooled[:, row_of_exposure])


def piece_starts(count: int, block_size: int) -> Integers:
    """Where each piece begins in a sample of ``count`` scenarios."""
    return np.array([spans[0].start for spans in _pieces(0, count, block_size)])


def _pieces(start: int, stop: int, block_size: int) -> list[list[_Span]]:
    """The blocks of the scenarios from ``start`` to ``stop``, dealt in order into pieces."""
    spans = [
        _Span(number=first // block_size, start=first, stop=min(first + block_size, stop))
        for first in range(start, stop, block_size)
    ]
    per_piece = math.ceil(len(spans) / _MOST_PIECES)
    return [spans[first : first + per_piece] for first in range(0, len(spans), per_piece)]


def _piece_losses(plan: Plan, piece: list[_Span]) -> _Losses:
    parts = []
    for span in piece:
        block = plan.scenarios.block(span.number, span.stop - span.start)
        weights = plan.scenarios.proposal.weights(plan.scenarios.outcomes(block))
        fourth_cumulants = None if block.pooled is None else block.pooled.fourth_cumulant
        parts.append(_Losses(block_losses(plan.rows, block), weights, fourth_cumulants))
    return _joined(parts)


def _joined(parts: list[_Losses]) -> _Losses:
    of_pool = [part.fourth_cumulants for part in parts if part.fourth_cumulants is not None]
    return _Losses(
        losses=np.concatenate([part.losses for part in parts]),
        weights=np.concatenate([part.weights for part in parts]),
        fourth_cumulants=np.concatenate(of_pool) if of_pool else None,
    )


def _piece_sums(plan: Plan, piece: list[_WeightedBlock]) -> Sums:
    """Over the piece's scenarios, with a column for each row."""
    sets, pool = len(piece[0].weights), plan.scenarios.pool
    unpooled = np.zeros((sets, len(plan.rows.keys)))
    pooled = np.zeros((sets, 0) if pool is None else (sets, *shape_at_nodes(pool)))
    for number, weights in piece:
        block = plan.scenarios.block(number, weights.shape[1])
        unpooled += block_sums(plan.rows, block, weights)
        if pool is not None and block.pooled is not None:
            pooled += weights_at_nodes(pool, block.inputs, block.pooled, weights)
    return Sums(unpooled, pooled)
