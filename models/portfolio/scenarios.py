"""Scenarios of the factors and of w: quasi-random, and tilted towards loss.

Every block is the same Sobol set under its own Owen scramble. So blocks are independent and unbiased, their spread
gives honest standard errors, and any thread or machine can make any block.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np
from numpy import uint32 as u32
from numpy import uint64 as u64
from scipy.special import ndtr, ndtri

from ..arrays import Floats
from ..compiled import kernel
from ..interpolation import read_percentiles
from .kernels import LANES, Rows, run_lanes
from .laws import Law

# The share of scenarios that keep their own distribution. No weight can exceed its inverse.
_UNTILTED = 0.25
_REACH = 6.4
"""Past the normal score of the smallest 32-bit uniform number."""


@dataclass(frozen=True, eq=False)
class Tilt:
    """Along one direction, draw from a mixture of normals: the true one, and one for each tail."""

    direction: Floats
    means: Floats = field(default_factory=lambda: np.zeros(1))
    spreads: Floats = field(default_factory=lambda: np.ones(1))

    def table(self) -> tuple[Floats, Floats]:
        """At even steps of a normal score: the mixture's quantile, and the log of its weight there."""
        position = np.linspace(-8, 8 + self.means.max(initial=0), 8001)
        means, spreads = np.append(0.0, self.means), np.append(1.0, self.spreads)
        shares = np.append(_UNTILTED, np.full(len(self.means), (1 - _UNTILTED) / len(self.means)))
        x = (position[:, None] - means) / spreads
        below, above = (ndtr(x) * shares).sum(axis=1), (ndtr(-x) * shares).sum(axis=1)
        score = np.where(below < above, 1, -1) * ndtri(np.minimum(below, above))
        log_weight = -(position**2) / 2 - np.log((np.exp(-(x**2) / 2) / spreads * shares).sum(axis=1))
        even = np.linspace(-_REACH, _REACH, 16_385)
        return np.interp(even, score, position), np.interp(even, score, log_weight)

    def rotation(self) -> Floats:
        """A reflection that takes the first axis, where Sobol points are most even, to the direction."""
        mirror = np.eye(len(self.direction))[0] - self.direction
        length = (mirror**2).sum()
        return np.eye(len(mirror)) - (2 * np.outer(mirror, mirror) / length if length > 1e-20 else 0)


class Block(NamedTuple):
    normals: Floats
    """(dimensions, scenarios), before the rotation."""
    weights: Floats
    """The true density over the tilted one."""
    kernel_inputs: tuple[np.ndarray, ...]


class Scenarios:
    """Makes block after block. The last dimension drives w, unless w is constant."""

    def __init__(self, root: Floats, law: Law, seed: int, size: int, tilt: Tilt | None = None) -> None:
        self.law, self.seed, self.size = law, seed, size
        self.mixed = len(law.nodes[0]) > 1
        dimensions = root.shape[1] + self.mixed
        self.tilt = tilt or Tilt(np.eye(dimensions)[0])
        self.table = self.tilt.table()
        self.rotation = self.tilt.rotation()
        drivers = np.eye(len(root) + self.mixed, dimensions)
        drivers[: len(root), : root.shape[1]] = root
        self.drivers = np.einsum("fd,de->fe", drivers, self.rotation)
        self.points = _sobol(dimensions, size)

    def block(self, number: int, count: int) -> Block:
        """The first ``count`` scenarios of a block. Negative numbers are kept for tuning."""
        uniforms, counter, multiplier = _scramble(self.points, count, u64(self.seed), u64(number % 2**64))
        normals = ndtri(uniforms)
        normals[0], log_weights = (read_percentiles(table, (normals[0] / _REACH + 1) / 2) for table in self.table)
        driven = _product(self.drivers, normals)
        w = self.law.mixing_quantile(driven[-1]) if self.mixed else np.full(count, self.law.nodes[0][0])
        factors = driven[: len(driven) - self.mixed].astype(np.float32)
        return Block(normals, np.exp(log_weights), (factors, (1 / np.sqrt(w)).astype(np.float32), counter, multiplier))


def _run(rows: Rows, inputs: Sequence[np.ndarray], sums: Floats) -> list[Floats]:
    """Pass as many scenarios at a time as stay in the processor's nearest cache."""
    return [
        run_lanes(rows, [np.ascontiguousarray(given[..., start : start + LANES]) for given in inputs], sums)
        for start in range(0, inputs[0].shape[-1], LANES)
    ]


def block_losses(rows: Rows, block: Block) -> Floats:
    no_weights = np.zeros((0, len(block.weights)), dtype=np.float32)
    return np.concatenate(_run(rows, (*block.kernel_inputs, no_weights), np.zeros((0, 0))))


def block_sums(rows: Rows, block: Block, weights: Floats) -> Floats:
    """Each row's losses summed under each set of weights: shape (sets, rows). Weightless scenarios are skipped."""
    used = np.flatnonzero(weights.any(axis=0))
    sums = np.zeros((len(weights), len(rows.keys)))
    _run(rows, [given.take(used, axis=-1) for given in (*block.kernel_inputs, weights.astype(np.float32))], sums)
    return sums


@lru_cache(maxsize=8)
def _sobol(dimensions: int, size: int) -> np.ndarray:
    """Sobol points of shape (dimensions, size), each with its 32 bits in reverse order."""
    from scipy.stats.qmc import Sobol  # a slow import, which only a simulation needs

    points = (Sobol(dimensions, scramble=False).random_base2(size.bit_length() - 1).T * 2**32).astype(np.uint32)
    return np.ascontiguousarray(sum(((points >> bit) & 1) << (31 - bit) for bit in range(32)), dtype=np.uint32)


@kernel(inline="always")
def _mixed(x: Any) -> Any:
    """Steele, Lea and Flood's SplitMix64."""
    x = u64(x + u64(0x9E3779B97F4A7C15))
    x = (x ^ (x >> u64(30))) * u64(0xBF58476D1CE4E5B9)
    x = (x ^ (x >> u64(27))) * u64(0x94D049BB133111EB)
    return x ^ (x >> u64(31))


@kernel()
def _scramble(points: np.ndarray, count: int, seed: Any, block: Any) -> tuple[Floats, np.ndarray, np.ndarray]:
    """Uniform points, and each scenario's 64 bits for the obligors' noise.

    Adding, and multiplying by an odd number, change a bit only by the bits below it. On reversed digits that is
    Owen's nested scramble, as Laine and Karras saw.
    """
    key = _mixed(_mixed(seed) ^ block)
    uniforms = np.empty((len(points), count))
    for dimension in range(len(points)):
        first = _mixed(~key + u64(dimension))
        second = _mixed(first)
        for index in range(count):
            x = u32(points[dimension, index] + u32(first))
            x = u32(x ^ u32(x * u32(u32(first >> u64(32)) & u32(0xFFFFFFFE))))
            x = u32(u32(x + u32(second)) * u32(u32(second >> u64(32)) | u32(1)))
            x = u32(x ^ u32(x * u32(0x6C50B47C)))
            x = u32(x ^ u32(x * u32(0xB82F1E52)))
            x = u32((x & u32(0x55555555)) << u32(1) | (x >> u32(1)) & u32(0x55555555))
            x = u32((x & u32(0x33333333)) << u32(2) | (x >> u32(2)) & u32(0x33333333))
            x = u32((x & u32(0x0F0F0F0F)) << u32(4) | (x >> u32(4)) & u32(0x0F0F0F0F))
            x = u32((x & u32(0x00FF00FF)) << u32(8) | (x >> u32(8)) & u32(0x00FF00FF))
            uniforms[dimension, index] = (u32(x << u32(16) | x >> u32(16)) + 0.5) / 2**32
    counter, multiplier = np.empty(count, dtype=np.uint32), np.empty(count, dtype=np.uint32)
    for index in range(count):
        bits = _mixed(key + u64(index))
        counter[index], multiplier[index] = u32(bits >> u64(32)), u32(bits | u64(1))
    return uniforms, counter, multiplier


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
