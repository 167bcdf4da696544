"""Beta-distributed lgds as tables against a normal score, for books with few kinds of lgd and for those with millions.

A beta distribution with mean m and stdev s has the parameters m x n and (1 - m) x n, where n = m (1 - m) / s^2 - 1.
Its quantiles are slow to compute. But its shape, the quantile less the mean over the stdev, changes slowly with
ln(m / (1 - m)) and ln n. So it can be blended from the four nearest shapes on a lattice of those two.
"""

from functools import lru_cache
from typing import NamedTuple

import numpy as np
from scipy.special import betaincinv, expit, logit, ndtr

from ..arrays import Floats, Integers, distinct_pairs
from ..compiled import kernel

SCORE_REACH = 6.0
"""A table runs from minus this score to plus it, in even steps."""
_LATTICE_STEP = 0.25
_LATTICE_REACH = 12.0
"""Beyond it in either coordinate, a shape no longer changes in any way that matters."""
_CORNERS = ((0, 0), (0, 1), (1, 0), (1, 1))


class BetaTables(NamedTuple):
    """Each lgd's excess over its mean is the sum of its tables, each times its weight."""

    tables: Floats
    """(tables, scores)"""
    table_of: Integers
    """(lgds, 1 or 4)"""
    weights: Floats
    """The same shape."""


def score_weights(scores: int) -> Floats:
    """The normal probability that each of so many scores stands for."""
    density = np.exp(-(_scores(scores) ** 2) / 2)
    return density / density.sum()


def own_tables(mean: Floats, stdev: Floats, scores: int) -> BetaTables:
    """One table for each distinct pair of mean and stdev."""
    first, pair_of = distinct_pairs(mean, stdev)
    tables = _excess_quantiles(mean[first], _size(mean[first], stdev[first]), scores)
    return BetaTables(tables, pair_of[:, None], np.ones((len(mean), 1)))


def blended_tables(mean: Floats, stdev: Floats, scores: int) -> BetaTables:
    """Four shapes of the lattice for each lgd. The blend has just the stdev that is asked for."""
    row, past_row = _on_lattice(logit(mean))
    column, past_column = _on_lattice(np.log(_size(mean, stdev)))
    first_in_cell, cell_of = distinct_pairs(row, column)
    shapes = np.array(
        [
            [_shape(int(row[first]) + down, int(column[first]) + across, scores) for down, across in _CORNERS]
            for first in first_in_cell
        ]
    )
    covariances = np.einsum("cis,cjs,s->cij", shapes, shapes, score_weights(scores))
    weights = _blending_weights(past_row, past_column, stdev, cell_of, covariances)
    table_of = len(_CORNERS) * cell_of[:, None] + np.arange(len(_CORNERS))
    return BetaTables(shapes.reshape(-1, scores), table_of, weights)


@kernel()
def _blending_weights(
    past_row: Floats, past_column: Floats, stdev: Floats, cell_of: Integers, covariances: Floats
) -> Floats:
    """(lgds, corners): bilinear, and scaled to the stdev. ``covariances`` (cells, corners, corners) are the shapes'."""
    weights = np.empty((len(stdev), len(_CORNERS)))
    for lgd in range(len(stdev)):
        for corner, (down, across) in enumerate(_CORNERS):
            of_row = past_row[lgd] if down else 1 - past_row[lgd]
            of_column = past_column[lgd] if across else 1 - past_column[lgd]
            weights[lgd, corner] = of_row * of_column
        variance = 0.0
        for one in range(len(_CORNERS)):
            for other in range(len(_CORNERS)):
                variance += weights[lgd, one] * weights[lgd, other] * covariances[cell_of[lgd], one, other]
        for corner in range(len(_CORNERS)):
            weights[lgd, corner] *= stdev[lgd] / np.sqrt(variance)
    return weights


def _scores(count: int) -> Floats:
    return np.linspace(-SCORE_REACH, SCORE_REACH, count)


def _size(mean: Floats, stdev: Floats) -> Floats:
    """n, the sum of the two parameters."""
    return mean * (1 - mean) / stdev**2 - 1


def _excess_quantiles(mean: Floats, size: Floats, scores: int) -> Floats:
    """(lgds, scores). The table's own mean is taken off, so that the error of tabulating moves no expected loss."""
    lgd = betaincinv((mean * size)[:, None], ((1 - mean) * size)[:, None], ndtr(_scores(scores)))
    return lgd - (lgd * score_weights(scores)).sum(axis=1, keepdims=True)


def _on_lattice(coordinate: Floats) -> tuple[Integers, Floats]:
    """The lattice's line at or below each value, and how far the value lies past it, from 0 to 1."""
    place = np.clip(coordinate, -_LATTICE_REACH, _LATTICE_REACH) / _LATTICE_STEP
    line = np.floor(place)
    return line.astype(np.int64), place - line


@lru_cache(maxsize=2**14)
def _shape(row: int, column: int, scores: int) -> Floats:
    """The table at one point of the lattice, scaled to a stdev of 1."""
    mean = expit(np.array([row * _LATTICE_STEP]))
    size = np.exp(np.array([column * _LATTICE_STEP]))
    table = _excess_quantiles(mean, size, scores)[0]
    return table / np.sqrt((table**2 * score_weights(scores)).sum())
