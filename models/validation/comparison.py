"""The statistics with which the papers compare their models."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import fdtrc, ndtri, stdtr

from ..arrays import Floats, checked
from ..interpolation import read_percentiles
from ..tail import tail
from .verdict import Verdict

FEWEST_PAIRS = 5


class Correlation(NamedTuple):
    r: float
    p_value: float
    n: int
    stars: str | None
    reason: str | None


def correlation(first: ArrayLike, second: ArrayLike) -> Correlation:
    """Pearson's r with a two-sided t-test, over the pairs that have both values. On ranks it is Spearman's."""
    pairs = np.array([first, second], dtype=np.float64)
    pairs = pairs[:, np.isfinite(pairs).all(axis=0)]
    n = pairs.shape[1]
    if n < FEWEST_PAIRS:
        return Correlation(np.nan, np.nan, n, None, f"fewer than {FEWEST_PAIRS} pairs")
    for name, series in zip(("measure", "indicator"), pairs, strict=True):
        if np.ptp(series) <= 1e-12 * abs(series).max():
            return Correlation(np.nan, np.nan, n, None, f"the {name} is constant")
    r = float(np.asarray(np.corrcoef(pairs))[0, 1])
    p_value = float(2 * stdtr(n - 2, -abs(r) * np.sqrt((n - 2) / max(1 - r * r, 1e-300))))
    return Correlation(r, p_value, n, "**" if p_value < 0.01 else "*" if p_value < 0.05 else None, None)


def normal_ratios(confidence: float) -> tuple[float, float]:
    """Under a normal distribution: CStdev over the stdev, and CVaR over VaR."""
    z = ndtri(confidence)
    beyond = np.exp(-z * z / 2) / np.sqrt(2 * np.pi) / (1 - confidence)
    return float(np.sqrt(1 + z * beyond)), float(beyond / z)


def f_test(ratio: float, observations: float, confidence: float) -> Verdict:
    """The papers' test for a change in volatility, of the tail's observations against all.

    NaN if the tail is too thin.
    """
    freedom = observations * (1 - confidence) - 1
    return Verdict(ratio**2, float(fdtrc(freedom, observations - 1, ratio**2)) if freedom >= 1 else np.nan)


def standard_errors(returns: ArrayLike, samples: int = 20_000, seed: int = 0) -> tuple[float, float]:
    """Of the mean return: stdev / sqrt(n), and the stdev of the means of simulated samples of the same size."""
    ordered, random = np.sort(checked("returns", returns, -np.inf)), np.random.default_rng(seed)
    means = [read_percentiles(ordered, random.random(len(ordered))).mean() for _ in range(samples)]
    return float(ordered.std(ddof=1) / np.sqrt(len(ordered))), float(np.std(means, ddof=1))


def simulated_tails(
    returns: ArrayLike, draws: int, confidence: float, sets: int = 1000, seed: int = 0
) -> tuple[Floats, Floats]:
    """VaR and CVaR of each set of draws from the returns' percentiles.

    Only a set's worst draws matter, and the lowest of n uniform draws are sums of exponentials over their total.
    """
    ordered, random = np.sort(checked("returns", returns, -np.inf)), np.random.default_rng(seed)
    worst = min(int(draws * (1 - confidence)) + 2, draws)
    reached = np.cumsum(random.standard_exponential((sets, worst)), axis=1)
    shares = reached / (reached[:, -1:] + random.gamma(draws + 1 - worst, size=(sets, 1)))
    found = tail(-read_percentiles(ordered, shares.ravel()).reshape(sets, worst), 1 - draws * (1 - confidence) / worst)
    return found.var, found.cvar
