"""The distribution that scenarios are drawn from: a mixture with one part for each way into the tail.

    plain     the true distribution
    a route   the factors and w are moved along one direction, such as one sector's
    a crowd   a route on which several events are forced too, for a tail that takes a few large names together
    a single  one event happens, and all else is drawn given that (Owen, Maximov and Chertkov 2019)

A scenario's weight is the true density over that of the whole mixture, whichever part drew it. So no choice of parts
can bias a result. A part's ratio is its density over the true one.
"""

from dataclasses import dataclass, field, replace
from typing import NamedTuple

import numpy as np
from scipy.special import log_ndtr

from ..arrays import Floats
from ..compiled import kernel
from .events import Events, Hits
from .groups import sums_at
from .kernels import KernelInputs

PLAIN_SHARE = 0.25
"""Of the scenarios. No weight can exceed its inverse."""
_LARGEST_LOG = 300
"""A ratio is cut at e to this power, where its scenario has long since lost all weight."""


@dataclass(frozen=True, eq=False)
class Route:
    """Along ``direction`` (dimensions,), of length 1, the normal variables have this mean and stdev."""

    direction: Floats
    mean: float = 0.0
    spread: float = 1.0
    rates: Floats | None = None
    """(events,), for a crowd: each event is picked a Poisson number of times, and a family's first pick is forced."""


class Singles(NamedTuple):
    """The parts that each force one event. Each array has shape (events,)."""

    shares: Floats
    """They add up to 1."""
    w_mean: Floats
    """With ``w_spread``: the normal distribution from which the normal score of w is drawn."""
    w_spread: Floats


class Outcomes(NamedTuple):
    """All that the ratios of some scenarios depend on."""

    normals: Floats
    """(dimensions, scenarios): they drive the factors, and the last one w if that varies."""
    inputs: KernelInputs
    hits: Hits


@dataclass(frozen=True, eq=False)
class Proposal:
    """The plain part, then the routes and crowds, then the singles if there are events."""

    routes: tuple[Route, ...] = ()
    shares: Floats = field(default_factory=lambda: np.ones(1))
    """One for each route, after that of the plain part and before that of all the singles. They add up to 1."""
    events: Events | None = None
    singles: Singles | None = None

    def with_events(self, kept: np.ndarray) -> "Proposal":
        """The same with only the events that the mask keeps."""
        assert self.events is not None and self.singles is not None
        routes = [route if route.rates is None else replace(route, rates=route.rates[kept]) for route in self.routes]
        shares, w_mean, w_spread = self.singles
        singles = Singles(shares[kept] / shares[kept].sum(), w_mean[kept], w_spread[kept])
        return Proposal(tuple(routes), self.shares, self.events.select(kept), singles)

    def weights(self, outcomes: Outcomes) -> Floats:
        """(scenarios,): the true density over the mixture's."""
        return 1 / (self.shares[:, None] * self.ratios(outcomes)).sum(axis=0)

    def ratios(self, outcomes: Outcomes) -> Floats:
        """(parts, scenarios), in the order of ``shares``."""
        scenarios = outcomes.normals.shape[1]
        ratios = [np.ones(scenarios)]
        forcing = None
        if self.events is not None and any(route.rates is not None for route in self.routes):
            forcing = _CrowdRatios(self.events, outcomes)
        for route in self.routes:
            position = matrix_product(route.direction[None, :], outcomes.normals)[0]
            log_ratio = _log_normal_ratio(position, route.mean, route.spread)
            if forcing is not None and route.rates is not None:
                log_ratio += forcing.log_ratio(route.rates)
            ratios.append(_capped_exp(log_ratio))
        if self.singles is not None:
            ratios.append(sums_at(outcomes.hits.scenario, self.single_ratios(outcomes), scenarios))
        return np.array(ratios)

    def single_ratios(self, outcomes: Outcomes) -> Floats:
        """(hits,): its single's share times its ratio, which is 1 over the event's chance given w."""
        assert self.events is not None and self.singles is not None
        scenario, event = outcomes.hits
        log_chance = log_ndtr(self.events.threshold[event] * outcomes.inputs.inverse_scale[scenario])
        # Where w is constant its mean and spread are 0 and 1, and this term is 0 whatever the last dimension holds.
        w_score = outcomes.normals[-1, scenario]
        log_w_ratio = _log_normal_ratio(w_score, self.singles.w_mean[event], self.singles.w_spread[event])
        return self.singles.shares[event] * _capped_exp(log_w_ratio - log_chance)


class _CrowdRatios:
    """What forcing multiplies a route's ratio by, in some scenarios.

    A family whose events' rates add up to R is left alone with the chance exp(-R). Its ratio is that chance, plus,
    for each of its events that happened, the chance of forcing it over its own chance in the scenario.
    """

    def __init__(self, events: Events, outcomes: Outcomes) -> None:
        self.hits = outcomes.hits
        self.scenarios = outcomes.normals.shape[1]
        _, self.family_of_event = np.unique(events.family, return_inverse=True)
        self.inverse_chance = _capped_exp(-events.log_chance_given(outcomes.inputs, *self.hits))
        # A pair is a family and a scenario, as one number. It has several hits if it fell past several thresholds.
        pairs = self.family_of_event[self.hits.event] * self.scenarios + self.hits.scenario
        distinct_pairs, self.pair_of_hit = np.unique(pairs, return_inverse=True)
        self.scenario_of_pair = distinct_pairs % self.scenarios

    def log_ratio(self, rates: Floats) -> Floats:
        """(scenarios,): the log of the product of all families' ratios."""
        family_rate = np.bincount(self.family_of_event, rates)[self.family_of_event]
        odds_of_forcing = np.expm1(family_rate) * rates / family_rate
        gain = np.bincount(self.pair_of_hit, odds_of_forcing[self.hits.event] * self.inverse_chance)
        return np.bincount(self.scenario_of_pair, np.log1p(gain), self.scenarios) - rates.sum()


def _log_normal_ratio(value: Floats, mean: Floats | float, spread: Floats | float) -> Floats:
    """The log of a normal density over the standard normal one."""
    return (value**2 - ((value - mean) / spread) ** 2) / 2 - np.log(spread)


def _capped_exp(log_ratio: Floats) -> Floats:
    return np.exp(np.minimum(log_ratio, _LARGEST_LOG))


@kernel()
def matrix_product(matrix: Floats, columns: Floats) -> Floats:
    """A matrix product whose bits, unlike BLAS's, do not depend on the number of threads."""
    found = np.zeros((len(matrix), columns.shape[1]))
    for row in range(len(matrix)):
        for inner in range(len(columns)):
            weight = matrix[row, inner]
            for column in range(columns.shape[1]):
                found[row, column] += weight * columns[inner, column]
    return found
