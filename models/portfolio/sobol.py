"""The random numbers of a block of scenarios: scrambled Sobol points, and bits for the obligors' noise.

Numba widens integer arithmetic, so the kernels cast every result back to its 32 or 64 bits.
"""

from functools import lru_cache
from typing import Any

import numpy as np
from numpy import uint32 as u32
from numpy import uint64 as u64

from ..arrays import Floats
from ..compiled import kernel


@lru_cache(maxsize=8)
def sobol_points(dimensions: int, size: int) -> np.ndarray:
    """Sobol points of shape (dimensions, size), each with its 32 bits in reverse order. ``size`` is a power of 2."""
    from scipy.stats.qmc import Sobol  # a slow import, which only a simulation needs

    fractions = Sobol(dimensions, scramble=False).random_base2(size.bit_length() - 1)
    points = (fractions.T * 2**32).astype(np.uint32)
    reversed_points = np.zeros(points.shape, dtype=np.uint32)
    for bit in range(32):
        reversed_points |= ((points >> bit) & 1) << (31 - bit)
    return reversed_points


@kernel(inline="always")
def _hashed(bits: Any) -> Any:
    """64 well-mixed bits from any 64, by Steele, Lea and Flood's SplitMix64."""
    bits = u64(bits + u64(0x9E3779B97F4A7C15))
    bits = (bits ^ (bits >> u64(30))) * u64(0xBF58476D1CE4E5B9)
    bits = (bits ^ (bits >> u64(27))) * u64(0x94D049BB133111EB)
    return bits ^ (bits >> u64(31))


@kernel(inline="always")
def _block_key(seed: Any, block: Any) -> Any:
    return _hashed(_hashed(seed) ^ block)


@kernel(inline="always")
def _reversed(bits: Any) -> Any:
    """32 bits in reverse order: swap neighbouring bits, then pairs, fours, bytes and halves."""
    bits = u32((bits & u32(0x55555555)) << u32(1) | (bits >> u32(1)) & u32(0x55555555))
    bits = u32((bits & u32(0x33333333)) << u32(2) | (bits >> u32(2)) & u32(0x33333333))
    bits = u32((bits & u32(0x0F0F0F0F)) << u32(4) | (bits >> u32(4)) & u32(0x0F0F0F0F))
    bits = u32((bits & u32(0x00FF00FF)) << u32(8) | (bits >> u32(8)) & u32(0x00FF00FF))
    return u32(bits << u32(16) | bits >> u32(16))


@kernel()
def scrambled(points: np.ndarray, count: int, seed: Any, block: Any) -> Floats:
    """(dimensions, count): the first of the ``sobol_points`` under a block's own scramble, strictly between 0 and 1.

    Adding, multiplying by an odd number, and xor with an even multiple change a bit only by the bits below it. On
    reversed digits that is Owen's nested scramble, as Laine and Karras saw. ``seed`` and ``block`` have 64 bits.
    """
    key = _block_key(seed, block)
    uniforms = np.empty((len(points), count))
    for dimension in range(len(points)):
        first = _hashed(~key + u64(dimension))
        second = _hashed(first)
        even = u32(u32(first >> u64(32)) & u32(0xFFFFFFFE))
        odd = u32(u32(second >> u64(32)) | u32(1))
        for scenario in range(count):
            bits = u32(points[dimension, scenario] + u32(first))
            bits = u32(bits ^ u32(bits * even))
            bits = u32(u32(bits + u32(second)) * odd)
            bits = u32(bits ^ u32(bits * u32(0x6C50B47C)))
            bits = u32(bits ^ u32(bits * u32(0xB82F1E52)))
            uniforms[dimension, scenario] = (_reversed(bits) + 0.5) / 2**32
    return uniforms


@kernel()
def noise_bits(count: int, seed: Any, block: Any) -> tuple[np.ndarray, np.ndarray]:
    """Each scenario's counter and odd multiplier, from which the obligors' noise is drawn. Both have shape (count,)."""
    key = _block_key(seed, block)
    counter = np.empty(count, dtype=np.uint32)
    multiplier = np.empty(count, dtype=np.uint32)
    for scenario in range(count):
        bits = _hashed(key + u64(scenario))
        counter[scenario] = u32(bits >> u64(32))
        multiplier[scenario] = u32(bits | u64(1))
    return counter, multiplier
