"""The simulation's inner loops. Scenarios lie side by side in vector lanes, and obligors pass through one at a time.

In a scenario, a group of obligors has a chance of ending below each threshold. That chance, as a 32-bit integer, is a
limit. An obligor ends below the threshold if its own uniform draw is below the limit.

The hot loops hold only 32-bit values, which doubles the lanes. Numba widens integer arithmetic, so every result is
cast back. Uniform draws and their limits are signed, from -2^31 up, because AVX2 compares only signed integers.
The loops choose between values and never branch, and take arrays one by one, so that they compile to vector code.
"""

import math
from functools import partial
from typing import Any, NamedTuple

import numpy as np
from numpy import float32 as f32
from numpy import int32 as i32
from numpy import uint32 as u32
from scipy.special import ndtri

from ..arrays import Floats, Integers
from ..compiled import kernel
from .betas import SCORE_REACH

LANES = 512
"""Scenarios in one pass: as many as stay in the processor's nearest cache."""
CHUNK = 7
"""Thresholds that the migration loop compares in one pass: enough for the letter scale."""
SINGLE_ROUNDING = 1e-6
"""How far rounding can move a sum in single precision, as a share of it."""
_DOUBLE_ROUNDING = 1e-12
"""The same in double precision."""
_BATCH = 8
"""Rows between two additions to the double-precision total."""
_NEVER = -(2**31)
"""The limit that no draw is below."""
_LEAST_VARIANCE = 1e-24
"""Stands for the noise's variance of 0 at a loading of 1."""
# N^-1 of chances up to a half, at even steps of sqrt(-2 ln(2 x chance)), in which it is nearly straight.
_QUANTILE_STEP = 1 / 600
_QUANTILES = ndtri(np.exp(-((np.arange(4096) * _QUANTILE_STEP) ** 2) / 2) / 2)
# These loops allocate nothing, so Numba need not count references to their arrays for every row.
_loop = partial(kernel, _nrt=False)


class Recoveries(NamedTuple):
    """The rows' random recoveries. A part is one table of an exposure that has one.

    They are apart from the rest of ``Rows`` because a call copies every field, and there is one for every default.
    """

    keys: np.ndarray
    """(rows, 2): the obligor's own random stream, which it does not share with its family."""
    parts: Integers
    """(rows + 1,): where each row's parts begin in the two arrays below."""
    part_amount: Floats
    """(parts, default states)"""
    part_table: Integers
    tables: Floats
    """(tables, scores): lgd's excess over its mean, at even steps of a normal score."""
    loading: float
    """The square root of the recovery correlation."""
    first_default_state: int


class Rows(NamedTuple):
    """Obligors, or exposures, in the order of their groups."""

    starts: Integers
    """(groups + 1,): where each group's rows begin."""
    group: Integers
    """(rows,): each row's group."""
    by_family: Integers
    """(rows,): the rows' positions, with each family's side by side."""
    family_starts: Integers
    """(obligors + 1,): where the family that each obligor leads begins in ``by_family``."""
    thresholds: Floats
    """(groups, states - 1)"""
    loading: Floats
    """(groups,)"""
    factor: Integers
    """(groups,)"""
    keys: np.ndarray
    """(rows, 2): the random stream of the family's noise, as two 32-bit halves."""
    base_loss: Floats
    """(rows,): what is lost whatever happens."""
    default_loss: Floats
    """(rows,) in default mode: the further loss in default."""
    migration_loss: np.ndarray
    """(rows, chunks, CHUNK + 1) otherwise. A chunk holds its losses less what the chunks before it gave."""
    recoveries: Recoveries


class KernelInputs(NamedTuple):
    """What all obligors share in each scenario. Every array holds 32-bit values."""

    factors: np.ndarray
    """(factors, scenarios)"""
    inverse_scale: np.ndarray
    """(scenarios,): 1 / sqrt(w)."""
    counter: np.ndarray
    """(scenarios,): random bits, which ``draw`` mixes with an obligor's keys."""
    multiplier: np.ndarray
    """(scenarios,): more such bits. Always odd."""


class _Workspace(NamedTuple):
    """The arrays that the loops write in, since they can allocate none."""

    subsets: Floats
    """(2^_BATCH,): the loss of each subset of a batch's rows."""
    pending: np.ndarray
    """(lanes,): single-precision losses that are not yet in the total."""
    scratch: np.ndarray
    """(lanes,): for ``fill_limits``."""
    marks: np.ndarray
    """(lanes,): bit k says that row k of the batch defaulted."""
    limits: np.ndarray
    """(thresholds, lanes): those of the current group, padded to whole chunks."""


def rounding_of(rows: Rows) -> float:
    """The share by which two equal losses of the book can differ. The migration loop sums in single precision."""
    return SINGLE_ROUNDING if len(rows.migration_loss) else _DOUBLE_ROUNDING


def noise_scale(loading: Floats) -> Floats:
    """sqrt(1 - loading^2): the noise's weight in the index. It is never quite 0, and so can divide."""
    return np.sqrt(np.maximum(1 - loading**2, _LEAST_VARIANCE))


@_loop(inline="always")
def draw(first_key: Any, second_key: Any, counter: Any, multiplier: Any) -> Any:
    """An obligor's uniform 32 bits in a scenario: a hash of the obligor's 64 bits and the scenario's."""
    bits = u32(u32(counter ^ first_key) * u32(0x9E3779B1))  # about 2^32 over the golden ratio
    bits = u32(bits ^ u32(bits >> u32(16)))
    return i32(u32(bits + second_key) * multiplier)


@_loop(inline="always")
def uniform_of(bits: Any) -> float:
    """A draw as a number strictly between 0 and 1."""
    return (bits + 0.5) / 2**32 + 0.5


@_loop()
def normal_quantile(chance: float) -> float:
    """N^-1 of a ``uniform_of``, to within 1e-6."""
    place = math.sqrt(-2 * math.log(2 * min(chance, 1 - chance))) / _QUANTILE_STEP
    below = min(int(place), len(_QUANTILES) - 2)
    score = _QUANTILES[below] + (place - below) * (_QUANTILES[below + 1] - _QUANTILES[below])
    return score if chance < 0.5 else -score


@_loop(fastmath={"contract"})
def fill_limits(limits: Any, slope: Any, lift: Any, inverse_scale: Any, factor: Any, scratch: Any) -> None:
    """limits = 2^32 x N(x) - 2^31, where x = slope x inverse_scale - lift x factor, for each lane.

    The smaller tail, N(-|x|), is right to 1 in 100,000. It is exp(-x^2 / 2) x t x ratio(t), where
    t = 1 / (1 + 0.3 |x|). The polynomials are least-squares fits of that ratio, which comes from Mills's, and of
    exp(-y), whose 16th power at y = x^2 / 32 is exp(-x^2 / 2). Two short loops keep the processor fuller than one
    long one.
    """
    for lane in range(len(limits)):
        x = slope * inverse_scale[lane] - lift * factor[lane]
        y = x * x * f32(1 / 32)
        y = y if y < f32(1.4) else f32(1.4)  # the fit ends here, where the tail is far below 2^-32
        y2 = y * y
        high = f32(0.0404204508) + y * f32(-0.00705232586) + y2 * f32(0.000675797455)
        middle = f32(0.499820385) + y * f32(-0.166005056) + y2 * high
        exp_y = f32(0.999999395) + y * f32(-0.999979234) + y2 * middle
        exp_2y = exp_y * exp_y
        scratch[lane] = exp_2y * exp_2y
    for lane in range(len(limits)):
        x = slope * inverse_scale[lane] - lift * factor[lane]
        t = f32(1) / (f32(1) + f32(0.3) * abs(x))
        t2 = t * t
        exp_8y = scratch[lane] * scratch[lane]
        high = f32(0.159255606) + t * f32(-0.0432837857) + t2 * (f32(0.238094523) + t * f32(-0.0842008056))
        ratio = f32(0.120502924) + t * f32(0.109629097) + t2 * high
        smaller_tail = i32(exp_8y * exp_8y * f32(2**32) * t * ratio + f32(0.5))
        # Flipping the top bit takes off 2^31. Flipping every bit turns the limit of a chance p into that of 1 - p.
        limit = i32(smaller_tail ^ i32(_NEVER))
        limits[lane] = limit if x < 0 else i32(~limit)


@_loop(inline="always")
def _mark_defaults(
    marks: Any, bit: Any, first_key: Any, second_key: Any, limit: Any, counter: Any, multiplier: Any
) -> None:
    """Set this row's bit in the scenarios where it defaults."""
    for lane in range(len(marks)):
        marks[lane] |= bit if draw(first_key, second_key, counter[lane], multiplier[lane]) < limit[lane] else u32(0)


@_loop()
def _add_marked(total: Floats, marks: Any, losses: Floats, subsets: Floats) -> None:
    """Add the losses of a batch's marked rows, and clear the marks.

    A mark is the number of a subset of the rows. Looking up each subset's loss keeps double precision.
    """
    for row in range(len(losses)):
        # The subsets with this row are those of the rows before it, each with this row's loss added.
        earlier_subsets = u32(1 << row)
        loss = losses[row]
        for subset in range(earlier_subsets):
            subsets[u32(earlier_subsets + subset)] = subsets[u32(subset)] + loss
    for lane in range(len(total)):
        total[lane] += subsets[marks[lane]]
    marks[:] = 0


@_loop(inline="always")
def _any(values: Any) -> bool:
    found = False
    for value in values:
        found |= value != 0
    return found


@_loop()
def _add_migration(
    pending: Any, first_key: Any, second_key: Any, losses: Any, limits: Any, counter: Any, multiplier: Any
) -> None:
    """Add the loss of the state that the row ends in, among the CHUNK + 1 states of one chunk."""
    # Written out state by state, so that the losses stay in registers.
    loss0, loss1, loss2, loss3 = losses[0], losses[1], losses[2], losses[3]
    loss4, loss5, loss6, loss7 = losses[4], losses[5], losses[6], losses[7]
    for lane in range(len(pending)):
        uniform = draw(first_key, second_key, counter[lane], multiplier[lane])
        loss = loss1 if uniform < limits[0, lane] else loss0
        loss = loss2 if uniform < limits[1, lane] else loss
        loss = loss3 if uniform < limits[2, lane] else loss
        loss = loss4 if uniform < limits[3, lane] else loss
        loss = loss5 if uniform < limits[4, lane] else loss
        loss = loss6 if uniform < limits[5, lane] else loss
        pending[lane] += loss7 if uniform < limits[6, lane] else loss


@_loop()
def recovery_loss(
    recoveries: Recoveries,
    row: int,
    state: int,
    loading: float,
    factor: float,
    noise: float,
    counter: Any,
    multiplier: Any,
) -> float:
    """The sum over the row's parts of amount x (lgd less its mean), if the state is default. See ``recovery.py``.

    ``factor`` and ``noise`` are those of the obligor's index.
    """
    period = state - recoveries.first_default_state
    if period < 0 or recoveries.parts[row] == recoveries.parts[row + 1]:
        return 0.0
    # Swapped keys give a draw that is independent of the obligor's noise.
    own_bits = draw(recoveries.keys[row, 1], recoveries.keys[row, 0], counter, multiplier)
    own_normal = normal_quantile(uniform_of(own_bits))

    own_variance = 1 - loading**2
    unexplained = own_variance * factor - loading * math.sqrt(own_variance) * noise  # factor - loading x index
    score = math.sqrt(1 - recoveries.loading**2 * own_variance) * own_normal - recoveries.loading * unexplained

    last = recoveries.tables.shape[1] - 1
    place = min(max((score / SCORE_REACH + 1) / 2, 0.0), 1.0) * last
    below = min(int(place), last - 1)
    loss = 0.0
    for part in range(recoveries.parts[row], recoveries.parts[row + 1]):
        low = recoveries.tables[recoveries.part_table[part], below]
        high = recoveries.tables[recoveries.part_table[part], below + 1]
        loss += recoveries.part_amount[part, period] * (low + (place - below) * (high - low))
    return loss


@_loop()
def _add_recovery(pending: Any, rows: Rows, row: int, group: int, limits: Any, inputs: KernelInputs) -> None:
    """Add ``recovery_loss`` in the scenarios where the obligor defaults."""
    recoveries = rows.recoveries
    if recoveries.parts[row] == recoveries.parts[row + 1]:
        return
    factors, _, counter, multiplier = inputs
    first_key = rows.keys[row, 0]
    second_key = rows.keys[row, 1]
    steps = rows.thresholds.shape[1]
    into_default = recoveries.first_default_state - 1
    for lane in range(len(pending)):
        bits = draw(first_key, second_key, counter[lane], multiplier[lane])
        if bits < limits[into_default, lane]:
            state = into_default + 1
            while state < steps and bits < limits[state, lane]:
                state += 1
            noise = normal_quantile(uniform_of(bits)) if recoveries.loading > 0 else 0.0
            factor = factors[rows.factor[group], lane]
            loading = rows.loading[group]
            pending[lane] += recovery_loss(
                recoveries, row, state, loading, factor, noise, counter[lane], multiplier[lane]
            )


@_loop(fastmath={"reassoc", "contract"})
def _weighted_sum(weights: Any, values: Any, base: Any) -> Any:
    """sum(weights x (values + base)), in single precision."""
    total = f32(0)
    for lane in range(len(values)):
        total += weights[lane] * (values[lane] + base)
    return total


def run_lanes(rows: Rows, inputs: KernelInputs, weights: np.ndarray, sums: Floats) -> Floats:
    """The book's loss in each scenario, if ``weights`` is empty: shape (lanes,).

    If there are ``weights`` (sets, lanes), each row's weighted losses are added to ``sums`` (sets, rows) instead.
    """
    lanes = len(inputs.counter)
    chunks = rows.migration_loss.shape[1]
    total = np.full(lanes, rows.base_loss.sum())
    space = _Workspace(
        subsets=np.zeros(2**_BATCH),
        pending=np.zeros(lanes, f32),
        scratch=np.zeros(lanes, f32),
        marks=np.zeros(lanes, u32),
        limits=np.full((max(chunks * CHUNK, 1), lanes), _NEVER, i32),
    )
    _run_lanes(rows, inputs, weights, space, total, sums)
    return total


@_loop()
def _run_lanes(rows: Rows, inputs: KernelInputs, weights: Any, space: _Workspace, total: Floats, sums: Floats) -> None:
    factors, inverse_scale, counter, multiplier = inputs
    subsets, pending, scratch, marks, limits = space
    lanes = len(counter)
    steps = rows.thresholds.shape[1]
    chunks = rows.migration_loss.shape[1]
    default_mode = steps == 1
    default_limit = limits[steps - 1]
    random_recovery = len(rows.recoveries.tables) > 0
    for group in range(len(rows.loading)):
        # The chance of ending below a threshold is N((threshold / sqrt(w) - loading x factor) / sqrt(1 - loading^2)).
        sharpness = 1 / math.sqrt(max(1 - rows.loading[group] ** 2, _LEAST_VARIANCE))
        for step in range(steps):
            if step > 0 and rows.thresholds[group, step] == rows.thresholds[group, step - 1]:  # a state with no chance
                for lane in range(lanes):
                    limits[step, lane] = limits[step - 1, lane]
                continue
            slope = f32(rows.thresholds[group, step] * sharpness)
            lift = f32(rows.loading[group] * sharpness)
            fill_limits(limits[step], slope, lift, inverse_scale, factors[rows.factor[group]], scratch)
        for row in range(rows.starts[group], rows.starts[group + 1]):
            # Draw the row's end state. A default goes to the marks, and any other loss is left pending.
            first_key = rows.keys[row, 0]
            second_key = rows.keys[row, 1]
            place_in_batch = row % _BATCH
            if default_mode:
                bit = u32(1 << place_in_batch)
                _mark_defaults(marks, bit, first_key, second_key, default_limit, counter, multiplier)
            for chunk in range(chunks):
                chunk_limits = limits[chunk * CHUNK :]
                losses = rows.migration_loss[row, chunk]
                if _any(losses):  # a loan that outlives the year has nothing in the chunks for the time of default
                    _add_migration(pending, first_key, second_key, losses, chunk_limits, counter, multiplier)
            if random_recovery:
                _add_recovery(pending, rows, row, group, limits, inputs)

            if len(weights):
                # Sum this row's losses over the scenarios.
                if default_mode:
                    loss = f32(rows.default_loss[row])
                    for lane in range(lanes):
                        pending[lane] += loss if marks[lane] else f32(0)
                        marks[lane] = 0
                for index in range(len(weights)):
                    sums[index, row] += _weighted_sum(weights[index], pending, f32(rows.base_loss[row]))
                pending[:] = 0
            elif place_in_batch == _BATCH - 1 or row == len(rows.keys) - 1:
                # A batch ends. Move its losses to each scenario's total.
                if default_mode:
                    _add_marked(total, marks, rows.default_loss[row - place_in_batch : row + 1], subsets)
                if chunks > 0 or random_recovery:
                    for lane in range(lanes):
                        total[lane] += pending[lane]
                        pending[lane] = 0
