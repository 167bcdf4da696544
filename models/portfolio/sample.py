"""The weighted losses that a simulation drew, their tail, and its standard errors."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ..arrays import Floats
from ..tail import Tail, tail

LEAST_ERROR = 1e-4
"""As a share of the figure: ten times what rounding and interpolation can move a pool's loss by."""
_SEARCH_MARGIN = 1.001
"""The tail is sought among scenarios of a little more probability than its own, so that rounding cannot cut it."""
# Half the width of a 95% interval, in standard errors: where those are known, and where they come from some 30 blocks.
_NORMAL_95 = 1.96
_STUDENT_95 = 2.05
_OFFSETTING = 10
"""The size of the gains and losses that cancel within a scenario, in mean deviations of the book's loss."""
_NEAR_VAR = 250
"""Scenarios on each side of VaR that stand for a loss of just that size."""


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
    importance weight over the number of scenarios. ``block`` is the number of scenarios in a block. Where small names
    were pooled, ``fourth_cumulants`` has the pool's in each scenario, and no error is given as less than LEAST_ERROR.

    Losses that differ by no more than the share ``rounding`` count as equal. Else the last bit of 0.1 + 0.2 would
    decide whether those two loans lose more than one of 0.3, and so which of them fill the tail. Amounts that
    cancel leave their rounding behind, as in 0.1 + 0.2 - 0.3, so the share is taken of those too.
    """

    def __init__(
        self, losses: Floats, weights: Floats, block: int, rounding: float, fourth_cumulants: Floats | None = None
    ) -> None:
        self._rounding = rounding
        self.fourth_cumulants = fourth_cumulants
        self._measures: dict[float, Measures] = {}
        self.losses = losses
        self.weights = weights
        self.mass = weights / len(losses)
        self.block = block
        mean = (self.mass * losses).sum() / self.mass.sum()
        self._cancelled = _OFFSETTING * (self.mass * np.abs(losses - mean)).sum()
        self._worst_first = np.argsort(-losses)
        self._rising = losses[self._worst_first[::-1]]
        self._falling = self._rising[::-1]
        self._falling_mass = _adding_up_to_one(self.mass[self._worst_first], self._falling)
        self._reached = np.cumsum(self._falling_mass)

    @property
    def is_pooled(self) -> bool:
        """Whether the book's small names were drawn as one sum."""
        return self.fourth_cumulants is not None

    def exceedance(self, loss: ArrayLike) -> Floats:
        """The chance of a loss above each of these."""
        count_above = self._count_above(loss)
        chance = np.where(count_above > 0, self._reached[count_above - 1], 0.0)
        return np.minimum(chance, 1.0)

    def tail(self, confidence: float) -> SampleTail:
        """The tail among the scenarios that can be in it, and which those are."""
        var = self.loss_at(1 - confidence)
        count = self._count_from(self.loss_at((1 - confidence) * _SEARCH_MARGIN))
        losses = self._falling[:count].copy()
        tied_with_var = slice(self._count_above(var), self._count_from(var))
        losses[tied_with_var] = var
        worst = tail(losses, confidence, self._falling_mass[:count])
        return SampleTail(worst, self._worst_first[:count])

    def tail_weights(self, confidence: float) -> Floats:
        """(scenarios,): each one's share of the tail."""
        worst, scenarios = self.tail(confidence)
        weights = np.zeros(len(self.losses))
        weights[scenarios] = worst.weights
        return weights

    def boundary_weights(self, confidence: float) -> Floats:
        """(scenarios,): each one's share of those that lose VaR, or nearly."""
        near = self.near_var(confidence)
        weights = np.zeros(len(self.losses))
        weights[near] = self.mass[near] / self.mass[near].sum()
        return weights

    def near_var(self, confidence: float) -> np.ndarray:
        """The positions of the scenarios that lose VaR, or nearly."""
        place = self._place_of(1 - confidence)
        var = self._falling[place]
        first = min(self._count_above(var), max(place - _NEAR_VAR, 0))
        end = max(self._count_from(var), place + _NEAR_VAR)
        return self._worst_first[first:end]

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
        if confidence not in self._measures:
            self._measures[confidence] = self._measured(confidence)
        return self._measures[confidence]

    def _measured(self, confidence: float) -> Measures:
        worst = self.tail(confidence).tail
        var = float(worst.var)
        size = 1 - confidence
        highest_var = self.loss_at(size - _STUDENT_95 * self.error(self.losses > var + self._slack(var)))
        lowest_var = self.loss_at(size + _STUDENT_95 * self.error(self.losses >= var - self._slack(var)))
        cvar = float(worst.cvar)
        least_error = LEAST_ERROR if self.is_pooled else 0.0
        return Measures(
            var=var,
            cvar=cvar,
            var_se=max(max(highest_var - var, var - lowest_var) / _NORMAL_95, least_error * abs(var)),
            cvar_se=max(self.error(self.excess(var, confidence)), least_error * abs(cvar)),
        )

    def loss_at(self, size: float) -> float:
        """The worst loss that does not fit wholly in a tail of this probability."""
        return float(self._falling[self._place_of(size)])

    def _slack(self, loss: ArrayLike) -> Floats:
        """How far a loss can lie from this one and still be equal to it."""
        size = np.abs(np.nan_to_num(loss))  # always finite, since inf - inf is NaN
        return self._rounding * size + self._rounding * self._cancelled

    def _count_above(self, loss: ArrayLike) -> Any:
        return len(self.losses) - np.searchsorted(self._rising, np.asarray(loss) + self._slack(loss), side="right")

    def _count_from(self, loss: float) -> int:
        """The scenarios that lose this much or more."""
        return len(self.losses) - int(np.searchsorted(self._rising, loss - self._slack(loss), side="left"))

    def _place_of(self, size: float) -> int:
        wholly_inside = int(self._reached.searchsorted(size, "right"))
        return min(wholly_inside, len(self.losses) - 1)


def _adding_up_to_one(mass: Floats, falling_losses: Floats) -> Floats:
    """Importance weights add up to 1 only on average. The milder half takes up the gap, so that no tail is touched."""
    middle = min(int(np.searchsorted(np.cumsum(mass), 0.5)), len(mass) - 1)
    mild = falling_losses <= falling_losses[middle]
    return np.where(mild, mass * (1 - mass[~mild].sum()) / mass[mild].sum(), mass)
