"""A simulated loss distribution, and the standard errors of its tail."""

from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from ..arrays import Floats
from ..tail import Tail, tail
from .moments import Moments


class Sample:
    """Weighted scenario losses that came in independent blocks of one size (the last may be short)."""

    def __init__(self, losses: Floats, weights: Floats, block: int) -> None:
        self.losses, self.mass, self.block = losses, weights / len(losses), block
        self._worst_first = np.argsort(-losses)
        self._falling = losses[self._worst_first]
        self._falling_mass = self.mass[self._worst_first]
        self._reached = np.cumsum(self._falling_mass)

    def exceedance(self, loss: ArrayLike) -> Floats:
        beyond = len(self.losses) - np.searchsorted(self._falling[::-1], np.asarray(loss), side="right")
        return np.minimum(np.where(beyond > 0, self._reached[beyond - 1], 0.0), 1.0)

    def _loss_at(self, size: float) -> float:
        return float(self._falling[min(int(self._reached.searchsorted(size, "right")), len(self.losses) - 1)])

    def tail(self, confidence: float) -> tuple[Tail, np.ndarray]:
        """The tail among the scenarios that can be in it, and which those are."""
        near = slice(np.count_nonzero(self._falling >= self._loss_at((1 - confidence) * 1.001)))
        return tail(self._falling[near], confidence, self._falling_mass[near]), self._worst_first[near]

    def error(self, values: np.ndarray) -> float:
        """The standard error of a weighted mean, from its spread between blocks."""
        starts = np.arange(0, len(values), self.block)
        sums, sizes = np.add.reduceat(values * self.mass, starts), np.diff(starts, append=len(values))
        residuals = sums - sums.sum() * sizes / len(values)
        return float(np.sqrt((residuals**2).sum() * len(starts) / (len(starts) - 1)))

    def excess(self, var: float, confidence: float) -> Floats:
        """Each scenario's influence on CVaR. An error in VaR has none, to first order."""
        return np.maximum(self.losses - var, 0) / (1 - confidence)

    def measures(self, confidence: float) -> tuple[float, float, float, float]:
        """VaR, CVaR and their standard errors. VaR's is read off the 95% interval of its tail probability."""
        worst, _ = self.tail(confidence)
        var, size = float(worst.var), 1 - confidence
        above = self._loss_at(size - 2.05 * self.error(self.losses > var))
        below = self._loss_at(size + 2.05 * self.error(self.losses >= var))
        var_se = max(above - var, var - below, 0.0) / 1.96
        return var, float(worst.cvar), var_se, self.error(self.excess(var, confidence))


@dataclass(frozen=True, eq=False)
class LossDistribution:
    """Money amounts. ``var``, ``cvar`` and their standard errors have one entry for each of ``confidence``."""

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
        return self.moments.expected_loss

    @property
    def stdev(self) -> float:
        return self.moments.stdev

    def exceedance(self, loss: ArrayLike) -> Floats:
        """The chance of a loss above each of these."""
        return self.sample.exceedance(loss)

    def quantile(self, confidence: float) -> float:
        return float(self.sample.tail(confidence)[0].var)

    def to_frame(self) -> pd.DataFrame:
        """One row a confidence level."""
        names = "confidence expected_loss stdev var cvar var_se cvar_se scenarios seconds"
        return pd.DataFrame({name: getattr(self, name) for name in names.split()})
