"""A simulated loss distribution, and the standard errors of its tail."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from ..arrays import Floats
from ..tail import Tail, tail
from .moments import Moments

_SEARCH_MARGIN = 1.001
"""The tail is sought among scenarios of a little more probability than its own, so that rounding cannot cut it."""
# Half the width of a 95% interval, in standard errors: where those are known, and where they come from some 30 blocks.
_NORMAL_95 = 1.96
_STUDENT_95 = 2.05


class SampleTail(NamedTuple):
    """A sample's tail. Its weights are for only those scenarios that can be in it."""

    tail: Tail
    scenarios: np.ndarray
    """The position in the sample of the scenario that each weight is for."""


class Measures(NamedTuple):
    """VaR, CVaR and their standard errors at one confidence level."""

    var: float
    cvar: float
    var_se: float
    cvar_se: float


class Sample:
    """Weighted scenario losses that came in independent blocks of one size (the last may be short).

    ``losses`` and ``mass`` have shape (scenarios,). A scenario's mass is the probability that it stands for: its
    importance weight over the number of scenarios. ``block`` is the number of scenarios in a block.
    """

    def __init__(self, losses: Floats, weights: Floats, block: int) -> None:
        self.losses = losses
        self.mass = weights / len(losses)
        self.block = block
        self._worst_first = np.argsort(-losses)
        self._falling = losses[self._worst_first]
        self._falling_mass = self.mass[self._worst_first]
        self._reached = np.cumsum(self._falling_mass)

    def exceedance(self, loss: ArrayLike) -> Floats:
        """The chance of a loss above each of these."""
        rising = self._falling[::-1]
        count_above = len(rising) - np.searchsorted(rising, np.asarray(loss), side="right")
        chance = np.where(count_above > 0, self._reached[count_above - 1], 0.0)
        return np.minimum(chance, 1.0)

    def tail(self, confidence: float) -> SampleTail:
        """The tail among the scenarios that can be in it, and which those are."""
        least_loss = self._loss_at((1 - confidence) * _SEARCH_MARGIN)
        count = np.count_nonzero(self._falling >= least_loss)
        worst = tail(self._falling[:count], confidence, self._falling_mass[:count])
        return SampleTail(worst, self._worst_first[:count])

    def error(self, values: np.ndarray) -> float:
        """The standard error of sum(mass x values), from its spread between blocks. There is one value a scenario."""
        starts = np.arange(0, len(values), self.block)
        blocks = len(starts)
        sums = np.add.reduceat(values * self.mass, starts)
        sizes = np.diff(starts, append=len(values))
        residuals = sums - sums.sum() * sizes / len(values)
        return float(np.sqrt((residuals**2).sum() * blocks / (blocks - 1)))

    def excess(self, var: float, confidence: float) -> Floats:
        """Each scenario's influence on CVaR. An error in VaR has none, to first order."""
        return np.maximum(self.losses - var, 0) / (1 - confidence)

    def measures(self, confidence: float) -> Measures:
        """VaR, CVaR and their standard errors. VaR's is read off the 95% interval of its tail probability."""
        worst = self.tail(confidence).tail
        var = float(worst.var)
        size = 1 - confidence
        highest_var = self._loss_at(size - _STUDENT_95 * self.error(self.losses > var))
        lowest_var = self._loss_at(size + _STUDENT_95 * self.error(self.losses >= var))
        return Measures(
            var=var,
            cvar=float(worst.cvar),
            var_se=max(highest_var - var, var - lowest_var, 0.0) / _NORMAL_95,
            cvar_se=self.error(self.excess(var, confidence)),
        )

    def _loss_at(self, size: float) -> float:
        """The worst loss that does not fit wholly in a tail of this probability."""
        wholly_inside = int(self._reached.searchsorted(size, "right"))
        return float(self._falling[min(wholly_inside, len(self.losses) - 1)])


@dataclass(frozen=True, eq=False)
class LossDistribution:
    """What a simulation found, in the unit of the book's losses.

    ``var``, ``cvar`` and their standard errors have one entry for each of ``confidence``.
    """

    confidence: Sequence[float]
    var: Floats
    cvar: Floats
    var_se: Floats
    cvar_se: Floats
    moments: Moments
    """Exact, unless recoveries move with the factor."""
    cvar_contributions: Floats | None
    """(levels, exposures), if asked for: each exposure's mean loss in the tail. A row adds up to CVaR."""
    scenarios: int
    seconds: float
    sample: Sample = field(repr=False)

    @property
    def expected_loss(self) -> float:
        """The mean loss."""
        return self.moments.expected_loss

    @property
    def stdev(self) -> float:
        """The standard deviation of the loss."""
        return self.moments.stdev

    def exceedance(self, loss: ArrayLike) -> Floats:
        """The chance of a loss above each of these."""
        return self.sample.exceedance(loss)

    def quantile(self, confidence: float) -> float:
        """VaR at any level, from the scenarios already drawn."""
        return float(self.sample.tail(confidence).tail.var)

    def to_frame(self) -> pd.DataFrame:
        """One row a confidence level."""
        names = ["confidence", "expected_loss", "stdev", "var", "cvar", "var_se", "cvar_se", "scenarios", "seconds"]
        return pd.DataFrame({name: getattr(self, name) for name in names})
