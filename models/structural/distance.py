"""Xtreme-S and Xtreme-Q (Allen, Powell and Singh 2016): distance to default under plain and stressed volatility."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from scipy.special import ndtr

from ...errors import InputError
from ..arrays import Floats
from ..tail import tail
from .kernels import TRADING_DAYS
from .merton import Drift, MertonFit
from .samples import Method, measure_samples


@dataclass(frozen=True, eq=False)
class Distance:
    """One entry for each firm. Volatilities are yearly."""

    cushion: Floats
    """ln(V / F) + mu - sigma^2 / 2."""
    volatility: Floats
    conditional_volatility: Floats

    @property
    def dd(self) -> Floats:
        return self.cushion / self.volatility

    @property
    def cdd(self) -> Floats:
        """As the formula gives it: above DD where the cushion is negative."""
        return self.cushion / self.conditional_volatility

    @property
    def prudent_cdd(self) -> Floats:
        """The lower of DD and CDD, for ranks and means, in which stress must never look safer."""
        return np.minimum(self.dd, self.cdd)

    @property
    def pd(self) -> Floats:
        return ndtr(-self.dd)

    @property
    def cpd(self) -> Floats:
        return ndtr(-self.cdd)


@dataclass(frozen=True, eq=False)
class QuantileDistance:
    """Xtreme-Q at each level: shape (firms, levels)."""

    levels: tuple[float, ...]
    cushion: Floats
    benchmark_volatility: Floats
    volatility: Floats

    @property
    def benchmark_dd(self) -> Floats:
        return self.cushion / self.benchmark_volatility

    @property
    def beta(self) -> Floats:
        """beta_q = sigma_q / sigma_b."""
        return self.volatility / self.benchmark_volatility[:, None]

    @property
    def dd(self) -> Floats:
        """DD_q = DD_b / beta_q."""
        return self.benchmark_dd[:, None] / self.beta

    def between(self, plain: float = 0.5, stressed: float = 0.95) -> Distance:
        """Two of the levels as DD and CDD."""
        if not {plain, stressed} <= set(self.levels):
            raise InputError(f"the levels {plain} and {stressed} must be among those computed: {self.levels}")
        return Distance(self.cushion, *(self.volatility[:, self.levels.index(level)] for level in (plain, stressed)))


@lru_cache(maxsize=4096)
def _worst(count: int, confidence: float) -> tuple[Floats, int]:
    """For returns in rising order: the tail's weights on the first few, and the position of the quantile itself."""
    found = tail(-np.arange(count), confidence)
    return np.trim_zeros(found.weights, "b"), int(-found.var)


def tail_mean(ordered: Floats, confidence: float) -> Floats:
    """The mean of each row over its first 1 - confidence, with the boundary entry weighted fractionally."""
    weights, _ = _worst(ordered.shape[1], confidence)
    return (ordered[:, : len(weights)] * weights).sum(axis=1)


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
) -> Distance:
    """DD = cushion / sigma and CDD = cushion / CStdev.

    CStdev is the root mean square distance of the worst returns from the mean of all of them. About the tail's own
    mean it would be smaller than sigma, and stress would look safer.
    """

    def volatilities(samples: Floats, firms: np.ndarray) -> Floats:
        squares = (samples - samples.mean(axis=1, keepdims=True)) ** 2
        daily = [squares.sum(axis=1) / (samples.shape[1] - 1), tail_mean(squares, confidence)]
        return np.sqrt(TRADING_DAYS * np.column_stack(daily))

    found = measure_samples(
        fit.returns, volatilities, method=method, draws=draws, seed=seed, names=names, threads=threads
    )
    return Distance(fit.cushion(drift), fit.asset_volatility if method == "historical" else found[:, 0], found[:, 1])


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
) -> QuantileDistance:
    """sigma_q is the root mean square distance from the benchmark's mean of the losses beyond their q-quantile.

    ``benchmark`` is a fit of the same firms over a long window. The quantile is the lowest loss that minimises
    Koenker and Bassett's check loss, which is VaR at that level.
    """
    if benchmark.converged.shape != fit.converged.shape or not benchmark.converged.all():
        raise InputError("the benchmark must be a converged fit of the same firms")
    centre = benchmark.mean_return

    def volatilities(samples: Floats, firms: np.ndarray) -> Floats:
        columns = []
        for level in levels:
            _, place = _worst(samples.shape[1], level)
            worst = samples[:, : place + 1]
            beyond = worst < worst[:, -1:]
            beyond[:, 0] = True  # where nothing lies beyond the quantile, it stands for its own tail
            columns.append(((worst - centre[firms, None]) ** 2 * beyond).sum(axis=1) / beyond.sum(axis=1))
        return np.sqrt(TRADING_DAYS * np.column_stack(columns))

    found = measure_samples(
        fit.returns, volatilities, method=method, draws=draws, seed=seed, names=names, threads=threads
    )
    return QuantileDistance(tuple(levels), fit.cushion(drift), benchmark.asset_volatility, found)
