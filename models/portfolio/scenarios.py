"""Scenarios of the factors and of w: quasi-random, and tilted towards loss.

Every block is the same Sobol set under its own Owen scramble. So blocks are independent and unbiased, their spread
gives honest standard errors, and any thread or machine can make any block.
"""

from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np
from scipy.special import ndtr, ndtri

from ..arrays import Floats
from ..compiled import kernel
from ..interpolation import read_percentiles
from .kernels import LANES, KernelInputs, Rows, run_lanes
from .laws import Law, normal_score
from .sobol import noise_bits, scrambled, sobol_points

_UNTILTED = 0.25
"""The share of scenarios that keep their own distribution. No weight can exceed its inverse."""
_SCORE_REACH = 6.4
"""Past the normal score of the smallest 32-bit uniform number."""
_POSITION_REACH = 8
"""The mixture is tabulated this far below 0, and this far above its largest mean."""


class TiltTable(NamedTuple):
    """A tilt at even steps of a normal score, from -_SCORE_REACH to _SCORE_REACH."""

    positions: Floats
    """The mixture's quantile at N(score)."""
    log_weights: Floats
    """The log of the true density over the mixture's, at that position."""


@dataclass(frozen=True, eq=False)
class Tilt:
    """Along one direction, draw from a mixture of normals: the true one, and one for each tail."""

    direction: Floats
    """(dimensions,), of length 1."""
    means: Floats = field(default_factory=lambda: np.zeros(1))
    """(tails,)"""
    spreads: Floats = field(default_factory=lambda: np.ones(1))
    """(tails,): stdevs."""

    def table(self) -> TiltTable:
        """The table that turns a standard normal draw into a draw from the mixture, and gives its weight."""
        tails = len(self.means)
        means = np.append(0.0, self.means)
        spreads = np.append(1.0, self.spreads)
        shares = np.append(_UNTILTED, np.full(tails, (1 - _UNTILTED) / tails))

        position = np.linspace(-_POSITION_REACH, _POSITION_REACH + self.means.max(initial=0), 8001)
        standardised = (position[:, None] - means) / spreads
        below = (ndtr(standardised) * shares).sum(axis=1)
        above = (ndtr(-standardised) * shares).sum(axis=1)
        score = normal_score(below, above)
        # Both densities lack the same factor, 1 / sqrt(2 pi).
        mixture_density = (np.exp(-(standardised**2) / 2) / spreads * shares).sum(axis=1)
        log_weight = -(position**2) / 2 - np.log(mixture_density)

        even_scores = np.linspace(-_SCORE_REACH, _SCORE_REACH, 16_385)
        return TiltTable(np.interp(even_scores, score, position), np.interp(even_scores, score, log_weight))

    def rotation(self) -> Floats:
        """A reflection that takes the first axis, where Sobol points are most even, to the direction."""
        identity = np.eye(len(self.direction))
        mirror = identity[0] - self.direction
        squared_length = (mirror**2).sum()
        if squared_length > 1e-20:
            return identity - 2 * np.outer(mirror, mirror) / squared_length
        return identity


class Block(NamedTuple):
    """One block's scenarios."""

    normals: Floats
    """(dimensions, scenarios), before the rotation."""
    weights: Floats
    """(scenarios,): the true density over the tilted one."""
    kernel_inputs: KernelInputs


class Scenarios:
    """Makes block after block of ``size`` scenarios, a power of 2.

    ``root`` (factors, normals) turns independent normal variables into the factors. One more dimension, the last,
    drives w, unless w is constant.
    """

    def __init__(self, root: Floats, law: Law, seed: int, size: int, tilt: Tilt | None = None) -> None:
        self.law = law
        self.seed = seed
        self.size = size
        self.w_varies = len(law.nodes.w) > 1
        drivers = root
        if self.w_varies:
            drivers = np.pad(root, (0, 1))
            drivers[-1, -1] = 1.0
        dimensions = drivers.shape[1]
        self.tilt = tilt or Tilt(direction=np.eye(dimensions)[0])
        self.table = self.tilt.table()
        self.rotation = self.tilt.rotation()
        self.drivers = np.einsum("fd,de->fe", drivers, self.rotation)
        self.points = sobol_points(dimensions, size)

    def block(self, number: int, count: int) -> Block:
        """The first ``count`` scenarios of a block. Negative numbers are kept for tuning."""
        seed = np.uint64(self.seed)
        block = np.uint64(number % 2**64)
        normals = ndtri(scrambled(self.points, count, seed, block))
        # Only the first dimension is tilted. The rotation, which is part of the drivers, turns it towards loss.
        shares = (normals[0] / _SCORE_REACH + 1) / 2
        normals[0] = read_percentiles(self.table.positions, shares)
        weights = np.exp(read_percentiles(self.table.log_weights, shares))

        driven = _product(self.drivers, normals)
        if self.w_varies:
            factors = driven[:-1]
            w = self.law.mixing_quantile(driven[-1])
        else:
            factors = driven
            w = np.full(count, self.law.nodes.w[0])
        counter, multiplier = noise_bits(count, seed, block)
        inputs = KernelInputs(
            factors=factors.astype(np.float32),
            inverse_scale=(1 / np.sqrt(w)).astype(np.float32),
            counter=counter,
            multiplier=multiplier,
        )
        return Block(normals, weights, inputs)


def block_losses(rows: Rows, block: Block) -> Floats:
    """The book's loss in each of the block's scenarios: shape (scenarios,)."""
    no_weights = np.zeros((0, len(block.weights)), dtype=np.float32)
    no_sums = np.zeros((0, 0))
    return np.concatenate(_run_in_passes(rows, block.kernel_inputs, no_weights, no_sums))


def block_sums(rows: Rows, block: Block, weights: Floats) -> Floats:
    """Each row's losses summed under each set of ``weights`` (sets, scenarios): shape (sets, rows).

    Scenarios with no weight in any set are skipped.
    """
    used = np.flatnonzero(weights.any(axis=0))
    inputs = KernelInputs(*[array.take(used, axis=-1) for array in block.kernel_inputs])
    sums = np.zeros((len(weights), len(rows.keys)))
    _run_in_passes(rows, inputs, weights.astype(np.float32).take(used, axis=-1), sums)
    return sums


def _run_in_passes(rows: Rows, inputs: KernelInputs, weights: np.ndarray, sums: Floats) -> list[Floats]:
    """Call ``run_lanes`` on LANES scenarios at a time, and return what each pass gave."""
    passes = []
    for start in range(0, len(inputs.counter), LANES):
        lanes = slice(start, start + LANES)
        lane_inputs = KernelInputs(*[np.ascontiguousarray(array[..., lanes]) for array in inputs])
        passes.append(run_lanes(rows, lane_inputs, np.ascontiguousarray(weights[:, lanes]), sums))
    return passes


@kernel()
def _product(matrix: Floats, columns: Floats) -> Floats:
    """A matrix product whose bits, unlike BLAS's, do not depend on the number of threads."""
    found = np.zeros((len(matrix), columns.shape[1]))
    for row in range(len(matrix)):
        for inner in range(len(columns)):
            weight = matrix[row, inner]
            for column in range(columns.shape[1]):
                found[row, column] += weight * columns[inner, column]
    return found
