"""Which families are pooled, and whether a simulation with that pool was accurate enough to be kept.

A loss distribution whose tail falls by a factor of e over the length d is moved by about k / (24 d^3) if a fourth
cumulant k is left out. A pool is kept only if that is under a tenth of the standard error, at every level.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.special import ndtri

from ...arrays import Floats, Integers
from ...compiled import kernel
from ..book import Portfolio
from ..families import leaders
from ..groups import sums_at
from ..recovery import has_random_recovery, loss_from_bad_recovery
from ..sample import LEAST_ERROR, Sample

_BIAS_IN_ERRORS = 0.1
_FEWEST_FAMILIES = 2000
_FEWEST_ON_A_FACTOR = 100
"""On average. Reading a factor's table takes as long as drawing about so many names."""
_MOST_MEMBERS = 256
_HIGHEST_LOADING = 0.9
"""The grid must be finer the higher it is."""
# The largest pooled loss, as a share of d: at first, and the most for which the fourth cumulant is the leading error.
_FIRST_SIZE = 1 / 8
_LARGEST_SIZE = 1 / 2
_TAIL_MULTIPLES = (0.5, 0.8, 1.25, 2.0)
"""d is read between VaR and the quantile of a tail that is each of these times as likely."""
_LATTICE_SAMPLE = 512
_FINEST_LATTICE = 64
"""Steps to a typical loss."""
_ROUGH_SIZES = 3
"""So many typical losses above the least that a book can lose, the pool's sum of losses is smooth."""


@dataclass(frozen=True, eq=False)
class Families:
    """What the choice rests on. Each array has shape (obligors,), with a family's figure at its leader's position."""

    book: Portfolio
    size: Floats
    """How far its loss can lie from the usual one."""
    chance: Floats
    """That of a single loss of this size with the same mean."""
    default_loss: Floats
    """The loss in its worst state less that in its best."""
    can_be_pooled: np.ndarray

    def systematic_stdev(self, chosen: np.ndarray) -> float:
        """Roughly the stdev of these families' mean loss given the factors: the first term of Mehler's expansion."""
        book = self.book
        density = np.exp(-(ndtri(self.chance[chosen]) ** 2) / 2) / math.sqrt(2 * math.pi)
        slopes = np.sign(self.default_loss[chosen]) * self.size[chosen] * book.loading[chosen] * density
        by_factor = sums_at(book.factor_index[chosen], slopes, len(book.factor_correlation))
        return math.sqrt(max((by_factor[:, None] * book.factor_correlation * by_factor).sum(), 0.0))

    def first_limit(self) -> float:
        """The size up to which families are pooled at the first try."""
        return _FIRST_SIZE * self.systematic_stdev(self.can_be_pooled)

    def pooled_up_to(self, limit: float) -> "Choice | None":
        """None if too few are so small for a pool to be of use."""
        chosen = self.can_be_pooled & (self.size < limit)
        chosen[self.size.argmax()] = False  # the engine needs at least one name to draw
        factors = len(np.unique(self.book.factor_index[chosen]))
        is_of_use = chosen.sum() >= max(_FEWEST_FAMILIES, _FEWEST_ON_A_FACTOR * factors)
        return Choice(self, chosen) if is_of_use else None


def families_of(book: Portfolio, kept_apart: np.ndarray | None = None) -> Families:
    """``kept_apart`` masks the exposures whose families must be drawn one by one."""
    leader = leaders(book)
    family = leader[book.obligor_index]
    largest, mean = _departures(book.losses, book.probabilities, book.class_index[book.obligor_index])
    size = sums_at(family, largest + abs(book.amount) * loss_from_bad_recovery(book), book.obligors)
    chance = np.divide(sums_at(family, mean, book.obligors), size, out=np.zeros(book.obligors), where=size > 0)

    members = np.bincount(leader, minlength=book.obligors)
    can_be_pooled = (members > 0) & (members <= _MOST_MEMBERS)
    can_be_pooled &= (book.loading >= 0) & (book.loading <= _HIGHEST_LOADING)
    if kept_apart is not None:
        can_be_pooled[family[kept_apart]] = False
    if book.recovery_correlation > 0 and has_random_recovery(book):
        can_be_pooled[:] = False
    default_loss = sums_at(family, book.losses[:, -1] - book.losses[:, 0], book.obligors)
    return Families(book, size, np.minimum(chance, 0.5), default_loss, can_be_pooled)


@kernel()
def _departures(losses: Floats, probabilities: Floats, own_class: Integers) -> tuple[Floats, Floats]:
    """(exposures,), both: the largest and the mean distance of the loss from that in the likeliest state."""
    largest = np.zeros(len(losses))
    mean = np.zeros(len(losses))
    for exposure in range(len(losses)):
        chances = probabilities[own_class[exposure]]
        usual = losses[exposure, chances.argmax()]
        for state in range(len(chances)):
            distance = abs(losses[exposure, state] - usual)
            mean[exposure] += chances[state] * distance
            if chances[state] > 0:
                largest[exposure] = max(largest[exposure], distance)
    return largest, mean


@dataclass(frozen=True, eq=False)
class Choice:
    """The families that are pooled."""

    families: Families
    chosen: np.ndarray
    """(obligors,): a mask of their leaders."""

    @cached_property
    def _systematic_stdev(self) -> float:
        return self.families.systematic_stdev(self.chosen)

    def decay_length(self, sample: Sample, level: float) -> float:
        """d. It is no more than the pool's own stdev, since large names can make a tail look smoother than it is."""
        return min(_decay_length(sample, level), self._systematic_stdev)

    def limit_for_retry(self, sample: Sample, levels: Sequence[float]) -> float | None:
        """None if the sample, drawn with this pool, can be kept. Else a smaller size limit: 0 if no pool will do."""
        assert sample.fourth_cumulants is not None
        largest = self.families.size[self.chosen].max()
        ripple = _lattice_ripple(self.families, self.chosen)
        limits = []
        for level in levels:
            measures = sample.measures(level)
            length = self.decay_length(sample, level)
            if length <= 0 or ripple > _BIAS_IN_ERRORS * measures.var_se:
                return 0.0
            near = sample.near_var(level)
            bias = np.average(sample.fourth_cumulants[near], weights=sample.mass[near]) / length**3 / 24
            allowed = _BIAS_IN_ERRORS * min(measures.var_se, measures.cvar_se)
            if bias > allowed:  # it grows about as the square of the limit, and halving leaves a margin
                limits.append(largest * math.sqrt(allowed / bias) / 2)
            if largest > _LARGEST_SIZE * length:
                limits.append(_FIRST_SIZE * length)
        return min(limits, default=None)

    def smooth_from(self, sample: Sample) -> float:
        """The loss below which the pool is too smooth, since it stands for only a default or two."""
        size, chance = self.families.size[self.chosen], self.families.chance[self.chosen]
        typical_size = (chance * size**2).sum() / ((chance * size).sum() or 1)
        return float(sample.losses.min() + _ROUGH_SIZES * typical_size)

    def least_errors(self, sample: Sample, levels: Sequence[float]) -> Floats:
        """(levels, obligors): the least error of a pooled exposure's contribution, as a share of it.

        A contribution leaves out about (size / d)^3 / 6 of itself. Errors are given as at least ten times that.
        """
        length = np.array([self.decay_length(sample, level) for level in levels])
        size = self.families.size[leaders(self.families.book)]
        return 2 * LEAST_ERROR + (size / length[:, None]) ** 3 / 6 / _BIAS_IN_ERRORS


def _decay_length(sample: Sample, level: float) -> float:
    """d: the shortest of its readings on both sides of VaR. Below the median it is that of the lower tail."""
    rarer_side = min(level, 1 - level)
    var = sample.loss_at(1 - level)
    readings = []
    for multiple in _TAIL_MULTIPLES:
        tail_probability = multiple * rarer_side if level >= 0.5 else 1 - multiple * rarer_side
        readings.append(abs(sample.loss_at(tail_probability) - var) / abs(math.log(multiple)))
    return min(readings)


def _lattice_ripple(families: Families, chosen: np.ndarray) -> float:
    """How far VaR can lie from a smooth draw's, because most losses in default are multiples of one step.

    That is half the step, times the size of the pool's characteristic function at the step's frequency.
    """
    leader = np.flatnonzero(chosen & (families.default_loss != 0) & (families.chance > 0))
    if len(leader) == 0:
        return 0.0
    leader = leader[np.argsort(abs(families.default_loss[leader]))]
    loss, chance = abs(families.default_loss[leader]), families.chance[leader]
    # The lattice may be that of the most frequent losses, or of the largest.
    weightings = [chance * loss**power / (chance * loss**power).sum() for power in range(3)]
    typical_losses = np.array([loss[np.searchsorted(np.cumsum(weights), 0.5)] for weights in weightings])
    steps = (typical_losses[:, None] / np.arange(1, _FINEST_LATTICE + 1)).reshape(-1, 1)

    # An even sample of the families stands for them all.
    share = np.mean(weightings, axis=0)
    picks = np.searchsorted(np.cumsum(share), (np.arange(_LATTICE_SAMPLE) + 0.5) / _LATTICE_SAMPLE)
    blur = np.exp(-((2 * np.pi * _recovery_stdevs(families.book)[leader[picks]] / steps) ** 2) / 2)
    off_lattice = 1 - blur * np.cos(2 * np.pi * loss[picks] / steps)
    defaults_off_lattice = (chance[picks] / share[picks] * off_lattice).mean(axis=1)
    return float((steps[:, 0] / 2 * np.exp(-defaults_off_lattice)).max())


def _recovery_stdevs(book: Portfolio) -> Floats:
    """(obligors,), at the leaders' positions: about how far random recovery spreads a family's loss in default."""
    if book.lgd_sd is None:
        return np.zeros(book.obligors)
    return abs(sums_at(leaders(book)[book.obligor_index], book.amount * book.lgd_sd, book.obligors))
