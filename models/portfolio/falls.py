"""Each family of a batch as the thresholds at which its loss changes.

A fall is 1 if the family's index ends below one such threshold, and 0 if not. The mean of any power of the family's
loss is a sum over its falls: the chance of each, times what it adds to the mean of that power.
"""

from typing import NamedTuple

import numpy as np

from ..arrays import Floats, Integers
from ..compiled import kernel
from .batches import Members

NO_FALL = -1


class ChanceCurves(NamedTuple):
    """How the chances of falls depend on the factors and w. The obligors of a group share theirs."""

    threshold: Floats
    loading: Floats
    factor: Integers
    chance: Floats
    """Over all values of the factor and w."""


class Falls(NamedTuple):
    """By family, and for each from the mildest."""

    starts: Integers
    """(families + 1,)"""
    curve: Integers
    """(falls,): its place in ``curves``."""
    added_moments: Floats
    """(falls, 4): what it adds to the means of L, L^2, L^3 and L^4, where L is the loss beyond the best state's."""
    of_step: Integers
    """(obligors, states - 1): the fall at each of an obligor's thresholds, or NO_FALL where nothing changes."""
    curves: ChanceCurves

    def families(self) -> Integers:
        """(falls,): each one's family."""
        return np.repeat(np.arange(len(self.starts) - 1), np.diff(self.starts))


def falls_of(members: Members) -> Falls:
    """Each family's falls. Its members' recoveries are independent, so their cumulants add up."""
    steps, matters = _steps(members)
    starts, cell, added_moments, of_step = _merged(members, steps, matters)
    # A cell of ``members.thresholds`` that any fall has is a curve.
    is_used = np.zeros(members.thresholds.size, dtype=bool)
    is_used[cell] = True
    used = np.flatnonzero(is_used)
    group = used // members.thresholds.shape[1]
    curves = ChanceCurves(
        members.thresholds.take(used), members.loading[group], members.factor[group], members.chances.take(used)
    )
    return Falls(starts, (np.cumsum(is_used) - 1)[cell], added_moments, of_step, curves)


@kernel()
def covariances_by_exposure(members: Members, falls: Falls, of_falls: Floats) -> Floats:
    """(exposures,): each one's covariance with something, from the falls' covariances with it."""
    covariances = np.zeros(len(members.losses))
    for obligor in range(len(members.group)):
        for exposure in range(members.exposure_starts[obligor], members.exposure_starts[obligor + 1]):
            for step in range(falls.of_step.shape[1]):
                if falls.of_step[obligor, step] != NO_FALL:
                    added_loss = members.losses[exposure, step + 1] - members.losses[exposure, step]
                    covariances[exposure] += added_loss * of_falls[falls.of_step[obligor, step]]
    return covariances


@kernel(_nrt=False)
def recovery_step(recoveries: Floats, exposure: int, state: int, power: int) -> float:
    """What falling into a state adds to one of ``recovery_moments``. States count from the first of default."""
    if state < 0:
        return 0.0
    before = recoveries[exposure, state - 1, power] if state > 0 else 0.0
    return recoveries[exposure, state, power] - before


@kernel()
def _steps(members: Members) -> tuple[Floats, np.ndarray]:
    """(obligors, steps, 4): what each threshold adds to the cumulants of the obligor's loss given its state.

    And a mask (obligors, steps) of the thresholds that can be passed, and change anything for any exposure.
    """
    obligors, step_count = len(members.group), members.thresholds.shape[1]
    steps = np.zeros((obligors, step_count, 4))
    matters = np.zeros((obligors, step_count), dtype=np.bool_)
    losses, recoveries = members.losses, members.recoveries
    first_default_step = step_count - recoveries.shape[1]
    for obligor in range(obligors):
        for exposure in range(members.exposure_starts[obligor], members.exposure_starts[obligor + 1]):
            for step in range(step_count):
                added_loss = losses[exposure, step + 1] - losses[exposure, step]
                steps[obligor, step, 0] += added_loss
                matters[obligor, step] |= added_loss != 0
            for step in range(first_default_step, step_count):
                for power in range(3):
                    added = recovery_step(recoveries, exposure, step - first_default_step, power)
                    steps[obligor, step, 1 + power] += added
                    matters[obligor, step] |= added != 0
        variance = 0.0
        for step in range(first_default_step, step_count):  # a fourth cumulant is the moment less 3 x variance^2
            variance_before = variance
            variance += steps[obligor, step, 1]
            steps[obligor, step, 3] -= 3 * (variance**2 - variance_before**2)
        for step in range(step_count):
            matters[obligor, step] &= members.thresholds[members.group[obligor], step] > -np.inf
    return steps, matters


@kernel()
def _merged(members: Members, steps: Floats, matters: np.ndarray) -> tuple[Integers, Integers, Floats, Integers]:
    """``Falls.starts``, each fall's cell in ``members.thresholds``, ``Falls.added_moments`` and ``Falls.of_step``."""
    families, step_count = len(members.family_starts) - 1, steps.shape[1]
    obligor_of, step_of = np.nonzero(matters)
    cell_of = members.group[obligor_of] * step_count + step_of
    threshold_of = members.thresholds.ravel()[cell_of]
    candidate_starts = np.searchsorted(obligor_of, members.family_starts)
    order = np.arange(len(cell_of))

    starts = np.zeros(families + 1, dtype=np.int64)
    cell = np.empty(len(cell_of), dtype=np.int64)
    added_moments = np.zeros((len(cell_of), 4))
    of_step = np.full(matters.shape, NO_FALL)
    fall = -1
    for family in range(families):
        first, end = candidate_starts[family], candidate_starts[family + 1]
        if members.family_starts[family + 1] > members.family_starts[family] + 1:
            order[first:end] = first + np.argsort(-threshold_of[first:end], kind="mergesort")
        mean = variance = third = fourth = 0.0  # the cumulants of the family's loss, once it has fallen so far
        before = (0.0, 0.0, 0.0, 0.0)
        for place in range(first, end):
            candidate = order[place]
            if place == first or threshold_of[candidate] != threshold_of[order[place - 1]]:
                fall += 1
                cell[fall] = cell_of[candidate]
            obligor, step = obligor_of[candidate], step_of[candidate]
            of_step[obligor, step] = fall
            mean += steps[obligor, step, 0]
            variance += steps[obligor, step, 1]
            third += steps[obligor, step, 2]
            fourth += steps[obligor, step, 3]
            after = _moments_about_zero(mean, variance, third, fourth)
            for power in range(4):
                added_moments[fall, power] += after[power] - before[power]
            before = after
        starts[family + 1] = fall + 1
    return starts, cell[: fall + 1], added_moments[: fall + 1], of_step


@kernel(inline="always")
def _moments_about_zero(mean: float, variance: float, third: float, fourth: float) -> tuple[float, float, float, float]:
    """From the cumulants."""
    return (
        mean,
        mean**2 + variance,
        mean**3 + 3 * mean * variance + third,
        mean**4 + 6 * mean**2 * variance + 4 * mean * third + 3 * variance**2 + fourth,
    )
