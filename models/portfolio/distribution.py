"""A simulated loss distribution."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from ...arguments import without_nan
from ...errors import InputError
from ..arrays import Floats
from ..tail import check_confidence
from .condensed import Condensed
from .moments import Moments
from .noise import ContributionNoise
from .sample import Sample


@dataclass(frozen=True, eq=False)
class LowEnd:
    """The losses of a pooled book that are too small for its pool, and how to simulate them if they are asked for."""

    below: float
    simulate_every_name: Callable[[], Sample]

    @cached_property
    def sample(self) -> Sample:
        """With no pool."""
        return self.simulate_every_name()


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
    """Exact, but for the stdev and its contributions where recoveries move with the factor."""
    cvar_contributions: Floats | None
    """(levels, exposures), if asked for: each exposure's mean loss in the tail. A row adds up to CVaR."""
    scenarios: int
    seconds: float
    sample: Sample = field(repr=False)
    contribution_noise: ContributionNoise | None = field(default=None, repr=False)
    low_end: LowEnd | None = field(default=None, repr=False)
    condensed: Condensed | None = field(default=None, repr=False)

    @property
    def expected_loss(self) -> float:
        """The mean loss."""
        return self.moments.expected_loss

    @property
    def stdev(self) -> float:
        """The standard deviation of the loss."""
        return self.moments.stdev

    def exceedance(self, loss: ArrayLike) -> Floats:
        """The chance of a loss above each of these.

        If small names were pooled, a loss of only a default or two makes it simulate the book again, name by name.
        """
        losses = without_nan("loss", loss)
        chance = self.sample.exceedance(losses)
        if self.low_end is None or not np.any(losses < self.low_end.below):
            return chance
        return np.where(losses < self.low_end.below, self.low_end.sample.exceedance(losses), chance)[()]

    def quantile(self, confidence: float) -> float:
        """VaR at any level, from the scenarios already drawn; but see ``exceedance`` for the smallest losses."""
        confidence = check_confidence(confidence)
        var = float(self.sample.tail(confidence).tail.var)
        if self.low_end is None or var >= self.low_end.below:
            return var
        return float(self.low_end.sample.tail(confidence).tail.var)

    def contribution_errors(self, groups: ArrayLike | None = None) -> Floats:
        """The standard errors of ``cvar_contributions``, shape (levels, exposures).

        With a label for each exposure in ``groups``, they are those of the sums by label, in the labels' sorted order.
        """
        if self.contribution_noise is None:
            raise InputError("there are no contributions: simulate with contributions=True")
        return self.contribution_noise.errors(groups)

    def to_frame(self) -> pd.DataFrame:
        """One row a confidence level."""
        names = ["confidence", "expected_loss", "stdev", "var", "cvar", "var_se", "cvar_se", "scenarios", "seconds"]
        return pd.DataFrame({name: getattr(self, name) for name in names})
