"""A small simulation, and what it shows of the tails that the next one should aim at."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..arrays import Floats
from .kernels import Rows, rounding_of
from .proposal import Outcomes
from .sample import Sample
from .scenarios import Scenarios, block_losses

_FEWEST_IN_A_TAIL = 40
"""A pilot aims no further than a tail in which it has as much as this many equal scenarios."""
_WIDEST_TAIL = 0.5


class Target(NamedTuple):
    """One tail of one book, or the nearest to it that the pilot could see."""

    sample: Sample
    size: float
    """The tail's probability."""
    reached: bool
    """Whether it is the tail that was asked for."""
    var: float
    by_chance: Floats
    """(scenarios,): each one's share of the tail's probability, on which VaR depends. They add up to 1, or are 0."""
    by_excess: Floats
    """The same for the loss beyond VaR, on which CVaR depends."""

    @property
    def shares(self) -> Floats:
        """The two together."""
        return normalised(self.by_chance + self.by_excess)


class Pilot(NamedTuple):
    """The scenarios, and a target for each book and level."""

    outcomes: Outcomes
    mass: Floats
    """(scenarios,): the probability that each stands for."""
    targets: list[Target]

    @property
    def all_tails(self) -> Floats:
        """(scenarios,): each one's shares of all the targets, added up."""
        return np.sum([target.shares for target in self.targets], axis=0)


def run_pilot(books: Sequence[Rows], scenarios: Scenarios, levels: Sequence[float], number: int) -> Pilot:
    """Pilots number their blocks down from -1, so they share none with each other or with the simulation."""
    block = scenarios.block(-1 - number, scenarios.size)
    outcomes = scenarios.outcomes(block)
    weights = scenarios.proposal.weights(outcomes)
    samples = [Sample(block_losses(rows, block), weights, scenarios.size, rounding_of(rows)) for rows in books]
    targets = [_target(sample, 1 - level) for sample in samples for level in levels]
    return Pilot(outcomes, samples[0].mass, targets)


def normalised(values: Floats) -> Floats:
    """The values over their sum, unless that is 0."""
    return values / (values.sum() or 1)


def effective_count(shares: Floats) -> float:
    """How many equal shares would be as uncertain as these."""
    return float(shares.sum() ** 2 / ((shares**2).sum() or 1))


def _target(sample: Sample, wanted: float) -> Target:
    size = wanted
    while effective_count(_chance_shares(sample, size)) < _FEWEST_IN_A_TAIL and 2 * size <= _WIDEST_TAIL:
        size *= 2
    var = sample.loss_at(size)
    by_excess = normalised(sample.mass * np.maximum(sample.losses - var, 0))
    return Target(sample, size, size == wanted, var, _chance_shares(sample, size), by_excess)


def _chance_shares(sample: Sample, size: float) -> Floats:
    shares = sample.tail_weights(1 - size)
    # Scenarios tied at the lowest loss say nothing about where losses come from.
    return normalised(np.where(sample.losses > sample.losses.min(), shares, 0.0))
