"""The standard errors of contributions, for single exposures or for any sums of them."""

import math
from dataclasses import dataclass
from typing import Self

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from ...errors import InputError
from ..arrays import Floats, Integers
from ..compiled import kernel

_MOST_TICKS = np.iinfo(np.int16).max


@dataclass(frozen=True, eq=False)
class ContributionNoise:
    """What the standard errors of contributions rest on. Exposures' errors are correlated, so they do not add up.

    A residual is how far one independent piece of the sample moved a contribution. Residuals are a simulation's
    largest array, and an error needs few digits, so each is held in two bytes, as a whole number of ticks.
    """

    ticks: np.ndarray
    """(exposures, levels, pieces)"""
    tick_size: Floats
    """(exposures, levels)"""
    unseen: Floats
    """(levels, exposures): what one more loss in the tail would add. A loss that never came up is not impossible.
    For a pooled exposure it is the least error that its share can have."""

    @classmethod
    def empty(cls, exposures: int, levels: int, pieces: int) -> Self:
        """To be filled in."""
        ticks = np.empty((exposures, levels, pieces), dtype=np.int16)
        return cls(ticks, tick_size=np.empty((exposures, levels)), unseen=np.empty((levels, exposures)))

    def set_residuals(self, exposures: Integers, residuals: Floats) -> None:
        """Those of the exposures at these positions, shape (exposures, levels, pieces)."""
        _round_to_ticks(self.ticks, self.tick_size, exposures, np.ascontiguousarray(residuals, dtype=np.float64))

    def errors(self, groups: ArrayLike | None = None) -> Floats:
        """(levels, groups): the errors of the sums by label, in the labels' sorted order; or else by exposure."""
        exposures = len(self.ticks)
        labels = np.arange(exposures) if groups is None else np.asarray(groups)
        if labels.shape != (exposures,):
            raise InputError(f"groups has shape {labels.shape}; it needs one label for each of {exposures} exposures")
        group_of, names = pd.factorize(labels, sort=True, use_na_sentinel=False)
        by_group = np.argsort(group_of, kind="stable")
        starts = np.append(0, np.cumsum(np.bincount(group_of, minlength=len(names))))
        return _errors(self.ticks, self.tick_size, self.unseen, by_group, starts)


@kernel()
def _round_to_ticks(ticks: np.ndarray, tick_size: Floats, exposures: Integers, residuals: Floats) -> None:
    _, levels, pieces = residuals.shape
    for row, exposure in enumerate(exposures):
        for level in range(levels):
            largest = 0.0
            for piece in range(pieces):
                largest = max(largest, abs(residuals[row, level, piece]))
            tick_size[exposure, level] = largest / _MOST_TICKS
            ticks_in_a_unit = _MOST_TICKS / largest if largest > 0 else 0.0
            for piece in range(pieces):
                ticks[exposure, level, piece] = np.rint(residuals[row, level, piece] * ticks_in_a_unit)


@kernel()
def _errors(ticks: np.ndarray, tick_size: Floats, unseen: Floats, by_group: Integers, starts: Integers) -> Floats:
    """A group's residuals are the sums of its exposures', and its unseen loss is the largest of theirs."""
    _, levels, pieces = ticks.shape
    errors = np.empty((levels, len(starts) - 1))
    residuals = np.empty((levels, pieces))
    largest_unseen = np.empty(levels)
    for group in range(len(starts) - 1):
        residuals[:] = 0.0
        largest_unseen[:] = 0.0
        for place in range(starts[group], starts[group + 1]):
            exposure = by_group[place]
            for level in range(levels):
                size = tick_size[exposure, level]
                for piece in range(pieces):
                    residuals[level, piece] += ticks[exposure, level, piece] * size
                largest_unseen[level] = max(largest_unseen[level], unseen[level, exposure])
        for level in range(levels):
            squares = 0.0
            for piece in range(pieces):
                squares += residuals[level, piece] ** 2
            errors[level, group] = math.sqrt(squares * pieces / (pieces - 1) + largest_unseen[level] ** 2)
    return errors
