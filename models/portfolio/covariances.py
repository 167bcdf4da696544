"""The covariances of falls below thresholds, between groups of obligors, in time linear in the number of groups.

A fall is 1 if an obligor's index ends below a threshold, and 0 if not. Given w, falls below the limits c and d have
the covariance sum over n >= 1 of rho^n h_n(c) h_n(d), where h_n(c) = phi(c) He_(n-1)(c) / sqrt(n!). That is Mehler's
expansion of the bivariate normal: phi is the normal density, and He a Hermite polynomial. Each power of rho factors
into the two loadings and the factors' correlation, so no pair of groups need be visited.
"""

import math
from typing import NamedTuple

import numpy as np
from scipy.special import ndtr

from ..arrays import Floats, Integers
from ..compiled import kernel
from .correlation import CERTAIN_SCORE, bivariate_normal_cdf
from .groups import Groups
from .laws import Law

STEEP = 0.99
"""The series is too slow between two loadings above this, so such pairs of groups are computed directly."""
_TOLERANCE = 1e-11
"""The series ends where rho^n is below this."""
# The series keeps two sums over the groups. A steep group meets the second, which leaves the steep ones out.
_ALL = 0
_GENTLE = 1


class Covariances(NamedTuple):
    """For an obligor of each group, the covariances of its fall below each threshold."""

    with_book: Floats
    """(groups, steps): with the loss of the whole book, as if its own part in that were a twin's."""
    with_twin: Floats
    """(groups, steps, steps): with each fall of a twin, an obligor of the same group with noise of its own."""


class _Series(NamedTuple):
    """What the series needs, whatever w is."""

    loading: Floats
    """(groups,)"""
    factor: Integers
    """(groups,)"""
    steep: np.ndarray
    """(groups,)"""
    steps: Floats
    """(groups, steps)"""
    powers: Floats
    """(terms, factors, factors): the factors' correlations to the powers 1, 2, ..."""


def group_covariances(groups: Groups, steps: Floats, factor_correlation: Floats, law: Law) -> Covariances:
    """The covariances, where ``steps`` (groups, steps) is what a group loses if all of it falls below a threshold.

    Each is the covariance of the means given w, plus the mean of the covariances given w.
    """
    series = _series(groups, steps, factor_correlation)
    nodes = list(zip(law.nodes.w, law.nodes.weights, strict=True))
    mean_chance = sum(weight * ndtr(groups.thresholds / np.sqrt(w)) for w, weight in nodes)
    with_book = np.zeros(steps.shape)
    with_twin = np.zeros((*steps.shape, steps.shape[1]))
    found = Covariances(with_book, with_twin)
    for w, weight in nodes:
        limits = np.clip(groups.thresholds / np.sqrt(w), -CERTAIN_SCORE, CERTAIN_SCORE)
        moved_by_w = ndtr(limits) - mean_chance
        with_book += weight * moved_by_w * (moved_by_w * steps).sum()
        with_twin += weight * moved_by_w[:, :, None] * moved_by_w[:, None, :]
        _add_series(found, series, limits, weight)
        _add_steep_pairs(found, series, factor_correlation, limits, weight)
    return found


def series_length(rho: float) -> int:
    """The number of terms that a correlation from 0 to below 1 needs."""
    return int(math.log(_TOLERANCE) / math.log(rho)) + 2 if rho > 0 else 0


def _series(groups: Groups, steps: Floats, factor_correlation: Floats) -> _Series:
    """The series, with enough terms for the largest correlation that it serves."""
    size = abs(groups.loading)
    steep = size > STEEP
    largest_rho = size.max() * size[~steep].max(initial=0.0)
    powers = factor_correlation ** np.arange(1, series_length(largest_rho) + 1)[:, None, None]
    return _Series(groups.loading, groups.factor, steep, steps, powers)


def _add_steep_pairs(
    found: Covariances, series: _Series, factor_correlation: Floats, limits: Floats, weight: float
) -> None:
    """Add weight x the covariances given w between two steep groups: N2(c, d; rho) - N(c) N(d)."""
    steep = np.flatnonzero(series.steep)
    for place, group in enumerate(steep):
        between_factors = factor_correlation[series.factor[group], series.factor[steep]]
        rho = series.loading[group] * series.loading[steep] * between_factors
        own = limits[group, :, None, None]
        others = limits[steep]
        # Shape (own steps, steep groups, their steps).
        pairs = weight * (bivariate_normal_cdf(own, others, rho[:, None]) - ndtr(own) * ndtr(others))
        found.with_book[group] += (pairs * series.steps[steep]).sum(axis=(1, 2))
        found.with_twin[group] += pairs[:, place]


@kernel()
def _fill_hermite(hermite: Floats, limits: Floats, loading: float, ratios: Floats) -> None:
    """hermite[step, n] = loading^(n + 1) x h_(n + 1)(limits[step]), by the recurrence of Hermite's polynomials."""
    for step in range(len(limits)):
        previous = 0.0
        current = math.exp(-(limits[step] ** 2) / 2) / math.sqrt(2 * math.pi)
        power = loading
        for n in range(hermite.shape[1]):
            hermite[step, n] = power * current * ratios[n, 0]
            following = limits[step] * current * ratios[n, 0] - previous * ratios[n, 1]
            previous, current = current, following
            power *= loading


@kernel()
def _add_series(found: Covariances, series: _Series, limits: Floats, weight: float) -> None:
    """Add weight x the covariances given w between any two groups that are not both steep."""
    with_book, with_twin = found
    loading, factor, steep, steps, powers = series
    terms, factors, _ = powers.shape
    groups, step_count = limits.shape
    hermite = np.empty((step_count, terms))
    ratios = np.empty((terms, 2))  # the recurrence's coefficients
    for n in range(terms):
        ratios[n, 0] = 1 / math.sqrt(n + 1)
        ratios[n, 1] = math.sqrt(n / (n + 1))

    # Each term of the loss of all the groups on one factor.
    totals = np.zeros((2, factors, terms))
    for group in range(groups):
        _fill_hermite(hermite, limits[group], loading[group], ratios)
        last_layer = _ALL if steep[group] else _GENTLE
        for layer in range(last_layer + 1):
            for step in range(step_count):
                for n in range(terms):
                    totals[layer, factor[group], n] += hermite[step, n] * steps[group, step]

    # What a group on one factor meets: every factor's total, times a power of the two factors' correlation.
    met = np.zeros((2, factors, terms))
    for layer in range(2):
        for n in range(terms):
            for one in range(factors):
                for other in range(factors):
                    met[layer, one, n] += weight * powers[n, one, other] * totals[layer, other, n]

    for group in range(groups):
        _fill_hermite(hermite, limits[group], loading[group], ratios)
        layer_met = _GENTLE if steep[group] else _ALL
        for step in range(step_count):
            for n in range(terms):
                with_book[group, step] += hermite[step, n] * met[layer_met, factor[group], n]
            if steep[group]:
                continue  # with its twin it makes a steep pair
            for twin_step in range(step_count):
                total = 0.0
                for n in range(terms):
                    total += hermite[step, n] * hermite[twin_step, n]
                with_twin[group, step, twin_step] += weight * total
