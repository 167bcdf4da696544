"""The simulation's inner loops. Scenarios lie side by side in vector lanes, and obligors pass through one at a time.

The hot loops hold only 32-bit values, which doubles the lanes. Numba widens integer arithmetic, so every result is
cast back. Uniform draws and their limits are signed, from -2^31 up, because AVX2 compares only signed integers.
"""

import math
from collections.abc import Sequence
from functools import partial
from typing import Any, NamedTuple

import numpy as np
from numpy import float32 as f32
from numpy import int32 as i32
from numpy import uint32 as u32

from ..arrays import Floats, Integers
from ..compiled import kernel
from .recovery import SCORE_REACH

LANES = 512
CHUNK = 7
"""Thresholds that the migration loop compares in one pass: enough for the letter scale."""
_BATCH = 8
"""Rows between two additions to the double-precision total."""
# These loops allocate nothing, so Numba need not count references to their arrays for every row.
_loop = partial(kernel, _nrt=False)


class Rows(NamedTuple):
    """Obligors, or exposures, in the order of their groups."""

    starts: Integers
    """(groups + 1,): where each group's rows begin."""
    thresholds: Floats
    """(groups, states - 1)"""
    loading: Floats
    factor: Integers
    keys: np.ndarray
    """(rows, 2): the obligor's random stream."""
    base_loss: Floats
    """(rows,): what is lost whatever happens."""
    default_loss: Floats
    """(rows,) in default mode: the further loss in default."""
    migration_loss: np.ndarray
    """(rows, chunks, CHUNK + 1) otherwise. A chunk holds its losses less what the chunks before it gave."""
    parts: Integers
    """(rows + 1,): where each row's random recoveries begin in the three arrays below."""
    part_amount: Floats
    part_table: Integers
    part_factor: Integers
    tables: Floats
    recovery_loading: float


@_loop(inline="always")
def draw(first_key: Any, second_key: Any, counter: Any, multiplier: Any) -> Any:
    """An obligor's uniform 32 bits in a scenario. Both have 64 hashed bits; the scenario's multiplier is odd."""
    x = u32(u32(counter ^ first_key) * u32(0x9E3779B1))
    return i32(u32(u32(x ^ u32(x >> u32(16))) + second_key) * multiplier)


@_loop(fastmath={"contract"})
def fill_limits(limits: Any, slope: Any, lift: Any, inverse_scale: Any, factor: Any, scratch: Any) -> None:
    """limits = 2^32 x N(slope x inverse_scale - lift x factor) - 2^31. The smaller tail is right to 1 in 100,000.

    The polynomials are least-squares fits of exp(-y), whose 16th power is exp(-x^2 / 2), and of Mills's ratio. Two
    short loops keep the processor fuller than one long one.
    """
    for lane in range(len(limits)):
        x = slope * inverse_scale[lane] - lift * factor[lane]
        y = x * x * f32(1 / 32)
        y = y if y < f32(1.4) else f32(1.4)
        y2 = y * y
        high = f32(0.0404204508) + y * f32(-0.00705232586) + y2 * f32(0.000675797455)
        e = f32(0.999999395) + y * f32(-0.999979234) + y2 * (f32(0.499820385) + y * f32(-0.166005056) + y2 * high)
        e *= e
        scratch[lane] = e * e
    for lane in range(len(limits)):
        x = slope * inverse_scale[lane] - lift * factor[lane]
        t = f32(1) / (f32(1) + f32(0.3) * abs(x))
        t2, e = t * t, scratch[lane] * scratch[lane]
        high = f32(0.159255606) + t * f32(-0.0432837857) + t2 * (f32(0.238094523) + t * f32(-0.0842008056))
        ratio = f32(0.120502924) + t * f32(0.109629097) + t2 * high
        below = i32(i32(e * e * f32(2**32) * t * ratio + f32(0.5)) ^ i32(-(2**31)))
        limits[lane] = below if x < 0 else i32(~below)


@_loop(inline="always")
def _mark_defaults(marks: Any, bit: Any, first: Any, second: Any, limit: Any, counter: Any, multiplier: Any) -> None:
    for lane in range(len(marks)):
        marks[lane] |= bit if draw(first, second, counter[lane], multiplier[lane]) < limit[lane] else u32(0)


@_loop()
def _add_marked(out: Floats, marks: Any, losses: Floats, subsets: Floats) -> None:
    """Bit k of a mark says that row k defaulted. Look up each subset's loss, which keeps double precision."""
    for bit in range(len(losses)):
        size, loss = u32(1 << bit), losses[bit]
        for subset in range(size):
            subsets[u32(size + subset)] = subsets[u32(subset)] + loss
    for lane in range(len(out)):
        out[lane] += subsets[marks[lane]]
    marks[:] = 0


@_loop()
def _add_migration(part: Any, first: Any, second: Any, v: Any, limits: Any, counter: Any, multiplier: Any) -> None:
    v0, v1, v2, v3, v4, v5, v6, v7 = v[0], v[1], v[2], v[3], v[4], v[5], v[6], v[7]
    for lane in range(len(part)):
        u = draw(first, second, counter[lane], multiplier[lane])
        loss = v1 if u < limits[0, lane] else v0
        loss = v2 if u < limits[1, lane] else loss
        loss = v3 if u < limits[2, lane] else loss
        loss = v4 if u < limits[3, lane] else loss
        loss = v5 if u < limits[4, lane] else loss
        loss = v6 if u < limits[5, lane] else loss
        part[lane] += v7 if u < limits[6, lane] else loss


@_loop()
def _add_recovery(part: Any, rows: Rows, row: int, limit: Any, counter: Any, multiplier: Any, factors: Any) -> None:
    """In the scenarios where the obligor defaults, add each lgd's excess over its mean."""
    first, second, last = rows.keys[row, 0], rows.keys[row, 1], rows.tables.shape[1] - 1
    for lane in range(len(part) if rows.parts[row] < rows.parts[row + 1] else 0):
        if draw(first, second, counter[lane], multiplier[lane]) < limit[lane]:
            radius = (draw(second, first, counter[lane], multiplier[lane]) + 0.5) / 2**32 + 0.5
            angle = draw(u32(~first), u32(~second), counter[lane], multiplier[lane]) / 2**32
            noise = math.sqrt(-2 * math.log(radius) * (1 - rows.recovery_loading**2)) * math.cos(2 * math.pi * angle)
            for each in range(rows.parts[row], rows.parts[row + 1]):
                score = noise - rows.recovery_loading * factors[rows.part_factor[each], lane]
                place = min(max((score / SCORE_REACH + 1) / 2, 0.0), 1.0) * last
                below = min(int(place), last - 1)
                low, high = rows.tables[rows.part_table[each], below], rows.tables[rows.part_table[each], below + 1]
                part[lane] += rows.part_amount[each] * (low + (place - below) * (high - low))


@_loop(fastmath={"reassoc", "contract"})
def _weighted_sum(weights: Any, values: Any, base: Any) -> Any:
    total = f32(0)
    for lane in range(len(values)):
        total += weights[lane] * (values[lane] + base)
    return total


def run_lanes(rows: Rows, inputs: Sequence[np.ndarray], sums: Floats) -> Floats:
    """Each scenario's loss, from (factors, 1 / sqrt(w), counter, multiplier, weights).

    If there are weights (sets, lanes), add each row's weighted losses to ``sums`` instead.
    """
    lanes = inputs[0].shape[1]
    out = np.full(lanes, rows.base_loss.sum())
    limits = np.full((max(rows.migration_loss.shape[1] * CHUNK, 1), lanes), -(2**31), i32)
    space = (np.zeros(2**_BATCH), np.zeros(lanes, f32), np.zeros(lanes, f32), np.zeros(lanes, u32), limits)
    _run_lanes(rows, tuple(inputs), space, out, sums)
    return out


@_loop()
def _run_lanes(rows: Rows, inputs: Any, space: Any, out: Floats, sums: Floats) -> None:
    factors, inverse_scale, counter, multiplier, weights = inputs
    subsets, part, scratch, marks, limits = space
    starts, thresholds, loading, factor, keys, base_loss, default_loss, migration_loss = rows[:8]
    lanes, steps, chunks = len(counter), thresholds.shape[1], migration_loss.shape[1]
    default_limit, random_recovery = limits[steps - 1], len(rows.tables) > 0
    for group in range(len(loading)):
        sharpness = 1 / math.sqrt(max(1 - loading[group] ** 2, 1e-24))
        for step in range(steps):
            slope, lift = f32(thresholds[group, step] * sharpness), f32(loading[group] * sharpness)
            fill_limits(limits[step], slope, lift, inverse_scale, factors[factor[group]], scratch)
        for row in range(starts[group], starts[group + 1]):
            first, second = keys[row, 0], keys[row, 1]
            if steps == 1:
                _mark_defaults(marks, u32(1 << row % _BATCH), first, second, default_limit, counter, multiplier)
            for chunk in range(chunks):
                edges = limits[chunk * CHUNK :]
                _add_migration(part, first, second, migration_loss[row, chunk], edges, counter, multiplier)
            if random_recovery:
                _add_recovery(part, rows, row, default_limit, counter, multiplier, factors)
            if len(weights):
                if steps == 1:
                    loss = f32(default_loss[row])
                    for lane in range(lanes):
                        part[lane] += loss if marks[lane] else f32(0)
                        marks[lane] = 0
                for index in range(len(weights)):
                    sums[index, row] += _weighted_sum(weights[index], part, f32(base_loss[row]))
                part[:] = 0
            elif row % _BATCH == _BATCH - 1 or row == len(keys) - 1:
                if steps == 1:
                    _add_marked(out, marks, default_loss[row - row % _BATCH : row + 1], subsets)
                for lane in range(lanes if chunks or random_recovery else 0):
                    out[lane] += part[lane]
                    part[lane] = 0
