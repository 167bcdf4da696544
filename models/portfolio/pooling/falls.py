"""The pooled families in batches, each family as the thresholds at which its loss changes.

A fall is the family's index ending below one such threshold. Given the factor and w, the mean of any power of the
family's loss is a sum over its falls: the chance of each, times what it adds to the mean of that power.
"""

from dataclasses import dataclass
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np
from numpy import float32 as f32

from ...arrays import Floats, Integers
from ...compiled import kernel
from ..book import Portfolio
from ..families import leaders
from ..groups import thresholds_of
from ..kernels import fill_limits, noise_scale
from ..laws import Law
from ..recovery import RandomLgds, lgds_to_sum, recovery_moments
from .grid import Nodes

NODES_AT_ONCE = 256
"""As many as keep a family's sums in the processor's nearest cache."""
NO_FALL = -1
_OBLIGORS_IN_A_BATCH = 1024


class Batch(NamedTuple):
    """Families of one factor: a range of ``SmallNames.family_starts``."""

    factor: int
    first_family: int
    end_family: int


@dataclass(frozen=True, eq=False)
class SmallNames:
    """The pooled part of a book, family by family."""

    book: Portfolio
    law: Law
    lgds: RandomLgds
    obligors: Integers
    """Their positions in the book."""
    family_starts: Integers
    """(families + 1,): where each family begins in ``obligors``."""
    exposures: Integers
    """Their positions in the book, in the order of ``obligors``."""
    exposure_starts: Integers
    """(obligors + 1,): where each obligor begins in ``exposures``."""
    batches: list[Batch]

    def exposures_of(self, batch: Batch) -> Integers:
        """Their positions in the book."""
        first, end = self.exposure_starts[self.family_starts[[batch.first_family, batch.end_family]]]
        return self.exposures[first:end]


class Members(NamedTuple):
    """A batch's obligors and exposures."""

    family_starts: Integers
    """(families + 1,)"""
    exposure_starts: Integers
    """(obligors + 1,)"""
    group: Integers
    """(obligors,): each one's row of ``thresholds``."""
    thresholds: Floats
    """(groups, states - 1)"""
    loading: Floats
    """(groups,)"""
    losses: Floats
    """(exposures, states)"""
    recoveries: Floats
    """(exposures, default states, 3): see ``recovery_moments``. It has no default states if no lgd is random."""


class Falls(NamedTuple):
    """By family, and for each from the mildest."""

    starts: Integers
    """(families + 1,)"""
    curve: Integers
    """(falls,): its row in ``conditional_chances``. The obligors of a group share their curves."""
    powers: Floats
    """(falls, 4): what it adds to the means of L, L^2, L^3 and L^4, where L is the loss beyond the best state's."""
    of_step: Integers
    """(obligors, states - 1): the fall at each of an obligor's thresholds, or NO_FALL where nothing changes."""
    slope: np.ndarray
    lift: np.ndarray
    """(curves,), both: as ``fill_limits`` takes them."""


def small_names(book: Portfolio, law: Law, is_pooled: np.ndarray, size: Floats) -> SmallNames:
    """The obligors that the mask picks, in an order that depends on their ``size`` and not on their place."""
    picked = np.flatnonzero(is_pooled)
    leader = leaders(book)[picked]
    order = np.lexsort(
        (leader, size[leader], book.loading[leader], book.class_index[leader], book.factor_index[leader])
    )
    obligors = picked[order]
    family_starts = np.flatnonzero(np.diff(leader[order], prepend=-1, append=-1))

    place = np.full(book.obligors, len(obligors))  # the others come last
    place[obligors] = np.arange(len(obligors))
    place_of_exposure = place[book.obligor_index]
    exposure_starts = np.append(0, np.cumsum(np.bincount(place_of_exposure, minlength=len(obligors))[: len(obligors)]))
    exposures = np.argsort(place_of_exposure, kind="stable")[: exposure_starts[-1]]
    batches = _batches(book.factor_index[obligors[family_starts[:-1]]], family_starts[:-1])
    return SmallNames(book, law, lgds_to_sum(book), obligors, family_starts, exposures, exposure_starts, batches)


def _batches(factor: Integers, first_obligor: Integers) -> list[Batch]:
    """From each family's factor, and the place of its first obligor."""
    on_its_factor = first_obligor - first_obligor[np.searchsorted(factor, factor)]
    begins_batch = (np.diff(factor, prepend=-1) != 0) | (np.diff(on_its_factor // _OBLIGORS_IN_A_BATCH, prepend=0) != 0)
    edges = [*np.flatnonzero(begins_batch).tolist(), len(factor)]
    return [Batch(int(factor[first]), first, end) for first, end in pairwise(edges)]


def members_of(names: SmallNames, batch: Batch) -> Members:
    """The batch's own copy of what it needs from the book."""
    book = names.book
    family_starts = names.family_starts[batch.first_family : batch.end_family + 1]
    obligors = names.obligors[family_starts[0] : family_starts[-1]]
    exposure_starts = names.exposure_starts[family_starts[0] : family_starts[-1] + 1]
    exposure_starts = exposure_starts - exposure_starts[0]
    exposures = names.exposures_of(batch)
    # A group is a class and a loading, as one complex number.
    groups, group_of = np.unique(book.class_index[obligors] + 1j * book.loading[obligors], return_inverse=True)
    recoveries = np.zeros((len(exposures), 0, 3))
    if len(names.lgds.betas.tables):
        recoveries = recovery_moments(book, names.lgds, exposures, exposure_starts)
    return Members(
        family_starts=family_starts - family_starts[0],
        exposure_starts=exposure_starts,
        group=group_of,
        thresholds=thresholds_of(book.probabilities[groups.real.astype(np.int64)], names.law),
        loading=groups.imag.copy(),
        losses=book.losses[exposures],
        recoveries=recoveries,
    )


def falls_of(members: Members) -> Falls:
    """Each family's falls. Its members' recoveries are independent, so their cumulants add up."""
    steps, matters = _steps(members)
    starts, cell, powers, of_step = _merged(members, steps, matters)
    # A cell of ``members.thresholds`` that any fall has is a curve.
    is_used = np.zeros(members.thresholds.size, dtype=bool)
    is_used[cell] = True
    group, step = np.nonzero(is_used.reshape(members.thresholds.shape))
    sharpness = 1 / noise_scale(members.loading)[group]
    slope = (members.thresholds[group, step] * sharpness).astype(f32)
    lift = (members.loading[group] * sharpness).astype(f32)
    return Falls(starts, (np.cumsum(is_used) - 1)[cell], powers, of_step, slope, lift)


@kernel(inline="always")
def recovery_step(members: Members, exposure: int, step: int, power: int) -> float:
    """What falling below the step's threshold adds to one of the exposure's ``recovery_moments``."""
    state = step + 1 - (members.losses.shape[1] - members.recoveries.shape[1])  # counted from the first of default
    if state < 0:
        return 0.0
    before = members.recoveries[exposure, state - 1, power] if state > 0 else 0.0
    return members.recoveries[exposure, state, power] - before


@kernel()
def _steps(members: Members) -> tuple[Floats, np.ndarray]:
    """(obligors, steps, 4): what each threshold adds to the cumulants of the obligor's loss given its state.

    And a mask (obligors, steps) of the thresholds that can be passed, and change anything for any exposure.
    """
    obligors, step_count = len(members.group), members.thresholds.shape[1]
    steps = np.zeros((obligors, step_count, 4))
    matters = np.zeros((obligors, step_count), dtype=np.bool_)
    for obligor in range(obligors):
        variance = 0.0
        for step in range(step_count):
            if members.thresholds[members.group[obligor], step] == -np.inf:
                break
            for exposure in range(members.exposure_starts[obligor], members.exposure_starts[obligor + 1]):
                added_loss = members.losses[exposure, step + 1] - members.losses[exposure, step]
                steps[obligor, step, 0] += added_loss
                matters[obligor, step] |= added_loss != 0
                for power in range(3):
                    added = recovery_step(members, exposure, step, power)
                    steps[obligor, step, 1 + power] += added
                    matters[obligor, step] |= added != 0
            # The fourth cumulant is the fourth moment less 3 x variance^2.
            variance_before = variance
            variance += steps[obligor, step, 1]
            steps[obligor, step, 3] -= 3 * (variance**2 - variance_before**2)
    return steps, matters


@kernel()
def _merged(members: Members, steps: Floats, matters: np.ndarray) -> tuple[Integers, Integers, Floats, Integers]:
    """``Falls.starts``, each fall's cell in ``members.thresholds``, ``Falls.powers`` and ``Falls.of_step``."""
    families, step_count = len(members.family_starts) - 1, steps.shape[1]
    obligor_of, step_of = np.nonzero(matters)
    cell_of = members.group[obligor_of] * step_count + step_of
    threshold_of = members.thresholds.ravel()[cell_of]
    candidate_starts = np.searchsorted(obligor_of, members.family_starts)
    order = np.arange(len(cell_of))

    starts = np.zeros(families + 1, dtype=np.int64)
    cell = np.empty(len(cell_of), dtype=np.int64)
    powers = np.zeros((len(cell_of), 4))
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
                powers[fall, power] += after[power] - before[power]
            before = after
        starts[family + 1] = fall + 1
    return starts, cell[: fall + 1], powers[: fall + 1], of_step


@kernel(inline="always")
def _moments_about_zero(mean: float, variance: float, third: float, fourth: float) -> tuple[float, float, float, float]:
    """From the cumulants."""
    return (
        mean,
        mean**2 + variance,
        mean**3 + 3 * mean * variance + third,
        mean**4 + 6 * mean**2 * variance + 4 * mean * third + 3 * variance**2 + fourth,
    )


@kernel()
def conditional_chances(falls: Falls, nodes: Nodes) -> Any:
    """(curves, nodes), in single precision: the very chances that the engine gives a name that it draws."""
    count = len(nodes.factor)
    chances = np.empty((len(falls.slope), count), dtype=f32)
    limits = np.empty(count, dtype=np.int32)
    scratch = np.empty(count, dtype=f32)
    for curve in range(len(chances)):
        fill_limits(limits, falls.slope[curve], falls.lift[curve], nodes.inverse_scale, nodes.factor, scratch)
        for node in range(count):
            chances[curve, node] = limits[node] * 2.0**-32 + 0.5
    return chances
