"""The exact mean and stdev of a portfolio's loss, in time linear in its size.

A loss is a sum of steps, one at each threshold. Given w, two steps have the covariance
sum over n of rho^n h_n(c) h_n(d), where h_n(c) = phi(c) He_(n-1)(c) / sqrt(n!) (Mehler's expansion of the bivariate
normal). Each power of rho factors into the two loadings and the factors' correlation, so no pair is ever visited.
"""

import math
from dataclasses import dataclass

import numpy as np
from scipy.special import ndtr

from ...errors import InputError
from ..arrays import Floats, Integers
from ..compiled import kernel
from .book import Portfolio
from .correlation import bivariate_normal_cdf
from .groups import Groups, grouped, summed_by
from .laws import NORMAL, Law, parse_law
from .recovery import recovery_covariances

# The series is too slow between two loadings above this, so such pairs of groups are computed directly.
_STEEP = 0.99


@dataclass(frozen=True, eq=False)
class Moments:
    expected_loss: float
    stdev: float
    expected_losses: Floats
    """Of each exposure."""
    stdev_contributions: Floats
    """Each exposure's covariance with the portfolio, over ``stdev``. They add up to it."""


def has_exact_moments(book: Portfolio) -> bool:
    return book.recovery_correlation == 0 or book.lgd_sd is None or not book.lgd_sd.any()


def moments(book: Portfolio, law: Law | str = NORMAL) -> Moments:
    """Expected loss, stdev (Magnou's unexpected loss) and each exposure's share of both."""
    if not has_exact_moments(book):
        raise InputError("recoveries that move with the factor have no exact moments; simulate the book")
    law = parse_law(law)
    groups = grouped(book, law)
    steps = np.diff(book.losses, axis=1)
    obligor_steps = summed_by(book.obligor_index, steps, book.obligors)
    group_steps = summed_by(groups.of_obligor, obligor_steps, len(groups.loading))
    with_all, with_twin = _covariances(groups, group_steps, book.factor_correlation, law)

    # So far an obligor stands beside a twin with noise of its own. Put the obligor itself in the twin's place.
    worse = np.cumsum(book.probabilities[:, ::-1], axis=1)[:, ::-1][:, 1:][book.class_index]
    with_portfolio = with_all[groups.of_obligor]
    for state in range(steps.shape[1]):
        with_itself = np.minimum(worse, worse[:, state, None]) - worse * worse[:, state, None]
        with_portfolio += (with_itself - with_twin[groups.of_obligor, state]) * obligor_steps[:, state, None]
    covariance = (steps * with_portfolio[book.obligor_index]).sum(axis=1)
    if book.lgd_sd is not None and book.lgd_sd.any():
        covariance += worse[book.obligor_index, -1] * recovery_covariances(book)
    expected = (book.losses * book.probabilities[book.class_index[book.obligor_index]]).sum(axis=1)
    stdev = math.sqrt(max(covariance.sum(), 0.0))
    return Moments(float(expected.sum()), stdev, expected, covariance / stdev if stdev else np.zeros(book.exposures))


def _covariances(groups: Groups, steps: Floats, correlation: Floats, law: Law) -> tuple[Floats, Floats]:
    """Each step's covariance with the whole book (groups, steps), and with a twin's steps (groups, steps, steps)."""
    size = abs(groups.loading)
    steep = size > _STEEP
    ratio = size.max() * size[~steep].max(initial=0.0)
    terms = int(math.log(1e-11) / math.log(ratio)) + 2 if ratio > 0 else 0
    powers = correlation ** np.arange(1, terms + 1)[:, None, None]
    mean = sum(weight * ndtr(groups.thresholds / np.sqrt(w)) for w, weight in zip(*law.nodes, strict=True))
    with_all, with_twin = np.zeros(steps.shape), np.zeros((*steps.shape, steps.shape[1]))
    for w, weight in zip(*law.nodes, strict=True):
        limits = np.clip(groups.thresholds / np.sqrt(w), -40, 40)
        moved = ndtr(limits) - mean  # what w alone explains
        with_all += weight * moved * (moved * steps).sum()
        with_twin += weight * moved[:, :, None] * moved[:, None, :]
        _add_series(limits, groups.loading, groups.factor, steep, steps, powers, weight, with_all, with_twin)
        chosen = np.flatnonzero(steep)
        for place, group in enumerate(chosen):
            rho = (
                groups.loading[group]
                * groups.loading[chosen]
                * correlation[groups.factor[group], groups.factor[chosen]]
            )
            own, other = limits[group, :, None, None], limits[chosen]
            pairs = weight * (bivariate_normal_cdf(own, other, rho[:, None]) - ndtr(own) * ndtr(other))
            with_all[group] += (pairs * steps[chosen]).sum(axis=(1, 2))
            with_twin[group] += pairs[:, place]
    return with_all, with_twin


@kernel()
def _hermite(limits: Floats, loading: float, ratios: Floats, found: Floats) -> None:
    """found[s, n] = loading^(n + 1) x h_(n + 1)(limits[s])."""
    for step in range(len(limits)):
        before, now, power = 0.0, math.exp(-(limits[step] ** 2) / 2) / math.sqrt(2 * math.pi), loading
        for n in range(found.shape[1]):
            found[step, n] = power * now * ratios[n, 0]
            before, now = now, limits[step] * now * ratios[n, 0] - before * ratios[n, 1]
            power *= loading


@kernel()
def _add_series(
    limits: Floats,
    loading: Floats,
    factor: Integers,
    steep: np.ndarray,
    steps: Floats,
    powers: Floats,
    weight: float,
    with_all: Floats,
    with_twin: Floats,
) -> None:
    terms, factors, count = powers.shape[0], powers.shape[1], limits.shape[1]
    ratios, series = np.empty((terms, 2)), np.empty((count, terms))
    for n in range(terms):
        ratios[n, 0], ratios[n, 1] = 1 / math.sqrt(n + 1), math.sqrt(n / (n + 1))
    # Layer 0 sums every group. Layer 1 leaves the steep ones out, and is what they meet.
    totals, met = np.zeros((2, factors, terms)), np.zeros((2, factors, terms))
    for group in range(len(limits)):
        _hermite(limits[group], loading[group], ratios, series)
        for layer in range(1 if steep[group] else 2):
            for step in range(count):
                for n in range(terms):
                    totals[layer, factor[group], n] += series[step, n] * steps[group, step]
    for layer in range(2):
        for n in range(terms):
            for one in range(factors):
                for other in range(factors):
                    met[layer, one, n] += weight * powers[n, one, other] * totals[layer, other, n]
    for group in range(len(limits)):
        _hermite(limits[group], loading[group], ratios, series)
        for step in range(count):
            for n in range(terms):
                with_all[group, step] += series[step, n] * met[1 if steep[group] else 0, factor[group], n]
            for second in range(0 if steep[group] else count):
                total = 0.0
                for n in range(terms):
                    total += series[step, n] * series[second, n]
                with_twin[group, step, second] += weight * total
