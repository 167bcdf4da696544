"""Xtreme-S and Xtreme-Q: distance to default under plain and stressed volatility.

Equation numbers are those of Allen, Powell and Singh (2016), with the horizon T = 1 year. N is the normal cdf.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import lru_cache, partial
from typing import Any, NamedTuple

import numpy as np
from pandas import Index
from scipy.special import ndtr

from ...arguments import check_same_labels
from ...errors import InputError
from ..arrays import Floats, checked_list
from ..tail import check_confidence, tail
from .kernels import TRADING_DAYS
from .merton import Benchmark, Drift, MertonFit
from .samples import Method, measure_samples


@dataclass(frozen=True, eq=False)
class Distance:
    """Distances to default, in standard deviations, and their probabilities. One entry for each firm."""

    cushion: Floats
    """ln(V / F) + mu - sigma^2 / 2."""
    volatility: Floats
    """sigma, a year."""
    conditional_volatility: Floats
    """CStdev, a year."""
    labels: Index | None = field(default=None, repr=False)
    """The fit's."""

    @property
    def dd(self) -> Floats:
        """Equation 1: DD = (ln(V / F) + mu - sigma^2 / 2) / sigma."""
        return self.cushion / self.volatility

    @property
    def cdd(self) -> Floats:
        """Equation 3: CDD = (ln(V / F) + mu - sigma^2 / 2) / CStdev. It lies above DD where the cushion is negative."""
        return self.cushion / self.conditional_volatility

    @property
    def prudent_cdd(self) -> Floats:
        """The lower of DD and CDD, for ranks and means, in which stress must never look safer. This product's own."""
        return np.minimum(self.dd, self.cdd)

    @property
    def pd(self) -> Floats:
        """Equation 2: PD = N(-DD)."""
        return ndtr(-self.dd)

    @property
    def cpd(self) -> Floats:
        """CPD = N(-CDD): equation 6 of Powell and Allen (2009)."""
        return ndtr(-self.cdd)


@dataclass(frozen=True, eq=False)
class QuantileDistance:
    """Xtreme-Q's distances to default at each level q, beside the benchmark's."""

    levels: tuple[float, ...]
    cushion: Floats
    """ln(V / F) + mu - sigma^2 / 2, for each firm."""
    benchmark_volatility: Floats
    """sigma_b, a year, for each firm."""
    volatility: Floats
    """sigma_q, a year, shape (firms, levels)."""
    labels: Index | None = field(default=None, repr=False)
    """The fit's."""

    @property
    def benchmark_dd(self) -> Floats:
        """DD_b = cushion / sigma_b, for each firm."""
        return self.cushion / self.benchmark_volatility

    @property
    def beta(self) -> Floats:
        """beta_q = sigma_q / sigma_b, shape (firms, levels)."""
        return self.volatility / self.benchmark_volatility[:, None]

    @property
    def dd(self) -> Floats:
        """DD_q = DD_b / beta_q, shape (firms, levels)."""
        return self.benchmark_dd[:, None] / self.beta

    def between(self, plain: float = 0.5, stressed: float = 0.95) -> Distance:
        """Two of the levels as DD and CDD."""
        if plain not in self.levels or stressed not in self.levels:
            raise InputError(f"the levels {plain} and {stressed} must be among those computed: {self.levels}")
        return Distance(
            cushion=self.cushion,
            volatility=self.volatility[:, self.levels.index(plain)],
            conditional_volatility=self.volatility[:, self.levels.index(stressed)],
            labels=self.labels,
        )


def xtreme_s(
    fit: MertonFit,
    *,
    confidence: float = 0.95,
    drift: Drift = "mean",
    method: Method = "historical",
    draws: int = 20_000,
    seed: int = 0,
    names: Sequence[str] | None = None,
    threads: int | None = None,
    cluster: str | None = None,
) -> Distance:
    """Xtreme-S: each firm's DD = cushion / sigma and CDD = cushion / CStdev, equations 1 and 3.

    CStdev is the volatility of the worst ``1 - confidence`` of the asset returns. ``historical`` takes the returns as
    they happened. ``monte_carlo`` reads them at ``draws`` random percentiles, which depend on ``seed`` and ``names``.
    """
    measure = partial(_volatilities, check_confidence(confidence), ())
    stdev, cstdev = measure_samples(
        fit.returns, measure, method=method, draws=draws, seed=seed, names=names, threads=threads, cluster=cluster
    ).T
    return _by_xtreme_s(fit, drift, method, stdev, cstdev)


def _by_xtreme_s(fit: MertonFit, drift: Drift, method: Method, stdev: Floats, cstdev: Floats) -> Distance:
    volatility = fit.asset_volatility if method == "historical" else stdev
    return Distance(fit.cushion(drift), volatility, cstdev, fit.labels)


def stdev_and_cstdev(ordered: Floats, confidence: float) -> Floats:
    """The yearly stdev and CStdev, shape (firms, 2), of daily returns (firms, days) in rising order.

    CStdev is the root mean square distance of the worst returns from the mean of all of them. That reading is this
    product's own: about the tail's own mean it would be smaller than sigma, and stress would look safer.
    """
    days = ordered.shape[1]
    squares = (ordered - ordered.mean(axis=1, keepdims=True)) ** 2
    variance = squares.sum(axis=1) / (days - 1)
    conditional_variance = tail_mean(squares, confidence)
    return np.sqrt(TRADING_DAYS * np.column_stack([variance, conditional_variance]))


def xtreme_q(
    fit: MertonFit,
    benchmark: MertonFit,
    levels: Sequence[float] = (0.5, 0.95),
    *,
    drift: Drift = "mean",
    method: Method = "historical",
    draws: int = 20_000,
    seed: int = 0,
    names: Sequence[str] | None = None,
    threads: int | None = None,
    cluster: str | None = None,
) -> QuantileDistance:
    """Xtreme-Q: each firm's beta_q = sigma_q / sigma_b and DD_q = DD_b / beta_q, at each level q.

    sigma_q is the volatility of the losses beyond their q-quantile. ``benchmark`` is a fit of the same firms over a
    long window, and gives sigma_b. The other options are those of ``xtreme_s``.
    """
    if benchmark.converged.shape != fit.converged.shape or not benchmark.converged.all():
        raise InputError("the benchmark must be a converged fit of the same firms")
    check_same_labels(fit=fit.labels, benchmark=benchmark.labels)
    levels = checked_list("levels", levels, 0, 1, of="level").tolist()
    volatility = measure_samples(
        fit.returns,
        partial(_volatilities, None, levels),
        centres=benchmark.mean_return,
        method=method,
        draws=draws,
        seed=seed,
        names=names,
        threads=threads,
        cluster=cluster,
    )
    return QuantileDistance(tuple(levels), fit.cushion(drift), benchmark.asset_volatility, volatility, fit.labels)


def xtreme_s_and_q(
    fit: MertonFit,
    benchmark: Benchmark,
    confidence: float,
    levels: Sequence[float],
    *,
    drift: Drift,
    method: Method,
    **sampling: Any,
) -> tuple[Distance, QuantileDistance]:
    """``xtreme_s`` and ``xtreme_q`` of values that are checked already. The two have the same samples, made once."""
    measure = partial(_volatilities, confidence, levels)
    found = measure_samples(fit.returns, measure, centres=benchmark.mean_return, method=method, **sampling)
    stdev, cstdev, by_level = found[:, 0], found[:, 1], found[:, 2:]
    by_s = _by_xtreme_s(fit, drift, method, stdev, cstdev)
    return by_s, QuantileDistance(tuple(levels), by_s.cushion, benchmark.asset_volatility, by_level, fit.labels)


def _volatilities(confidence: float | None, levels: Sequence[float], ordered: Floats, benchmark_mean: Floats) -> Floats:
    """A row for each firm: its stdev and CStdev if there is a ``confidence``, and then its sigma_q at each level."""
    columns = [quantile_volatility(ordered, benchmark_mean, level) for level in levels]
    if confidence is not None:
        columns.insert(0, stdev_and_cstdev(ordered, confidence))
    return np.column_stack(columns)


def quantile_volatility(ordered: Floats, benchmark_mean: Floats, level: float) -> Floats:
    """Each firm's yearly sigma_q, from daily returns (firms, days) in rising order.

    sigma_q is the root mean square distance from the benchmark's mean of the losses beyond their q-quantile. The
    quantile is the lowest loss that minimises Koenker and Bassett's check loss (equations 4 and 5): VaR at that level.
    """
    position = _ordered_tail(ordered.shape[1], level).quantile_position
    worst = ordered[:, : position + 1]
    quantile = ordered[:, position, None]
    beyond = worst < quantile
    beyond[:, 0] = True  # where nothing lies beyond the quantile, it stands for its own tail
    squares = (worst - benchmark_mean[:, None]) ** 2
    squares[~beyond] = 0.0
    variance = squares.sum(axis=1) / beyond.sum(axis=1)
    return np.sqrt(TRADING_DAYS * variance)


def tail_mean(ordered: Floats, confidence: float) -> Floats:
    """The mean of each row over its first 1 - confidence, with the boundary entry weighted fractionally."""
    weights = _ordered_tail(ordered.shape[1], confidence).weights
    return (ordered[:, : len(weights)] * weights).sum(axis=1)


class _OrderedTail(NamedTuple):
    """Where the tail lies among returns in rising order."""

    weights: Floats
    """Of the first few returns. They add up to 1."""
    quantile_position: int


@lru_cache(maxsize=4096)
def _ordered_tail(count: int, confidence: float) -> _OrderedTail:
    """The tail of any ``count`` returns in rising order."""
    # With the losses 0, -1, -2, ... the first is the worst, and VaR is minus its own position.
    found = tail(-np.arange(count), confidence)
    return _OrderedTail(weights=np.trim_zeros(found.weights, "b"), quantile_position=int(-found.var))


def dd_fall(dd: Floats, earlier_dd: Floats) -> Floats:
    """1 - DD / the earlier DD, and at most 1: the share of the distance that is gone. It is this product's own.

    A firm that had no distance to lose has 1 if its DD is lower still, and else 0.
    """
    had_distance = earlier_dd > 0
    share_gone = 1 - dd / np.where(had_distance, earlier_dd, np.nan)
    return np.where(had_distance, np.minimum(share_gone, 1.0), dd < earlier_dd)
