"""Tail betas: Koenker and Bassett's quantile regression of each firm's returns on the portfolio's."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from ...errors import InputError
from ..arrays import Floats
from ..compiled import in_blocks, kernel
from ..tail import check_confidence


@kernel()
def _best_through(
    x: Floats, y: Floats, pivot: int, share: float, slopes: Floats, weights: Floats, days: np.ndarray
) -> int:
    """The second point of the best line through the pivot. Its slope is a weighted quantile, found by quickselect."""
    count, target = 0, 0.0
    for day in range(len(x)):
        run = x[day] - x[pivot]
        if run != 0:
            slopes[day], weights[day], days[count] = (y[day] - y[pivot]) / run, abs(run), day
            target += abs(run) * (share if run > 0 else 1 - share)
            count += 1
    low, high = 0, count
    while high - low > 1:
        middle = (low + high) // 2
        days[middle], days[high - 1] = days[high - 1], days[middle]
        split, place, below = slopes[days[high - 1]], low, 0.0
        for at in range(low, high - 1):
            if slopes[days[at]] < split:
                below += weights[days[at]]
                days[at], days[place] = days[place], days[at]
                place += 1
        days[place], days[high - 1] = days[high - 1], days[place]
        if below >= target and place > low:
            high = place
        elif below + weights[days[place]] >= target or place == high - 1:
            return days[place]
        else:
            target -= below + weights[days[place]]
            low = place + 1
    return days[low]


@kernel()
def _slope(x: Floats, y: Floats, share: float) -> float:
    """Wesolowsky's descent: turn the line about a point that it passes through, until no such turn helps."""
    slopes, weights, days = np.empty(len(x)), np.empty(len(x)), np.empty(len(x), dtype=np.int64)
    on_line, best, lowest = np.zeros(1, dtype=np.int64), np.nan, np.inf
    improved = True
    while improved:
        improved = False
        for pivot in on_line:
            slope = slopes[_best_through(x, y, int(pivot), share, slopes, weights, days)]
            loss = 0.0
            for day in range(len(x)):
                residual = y[day] - y[pivot] - slope * (x[day] - x[pivot])
                loss += residual * (share - (residual < 0))
                weights[day] = -1.0 if day == pivot else abs(residual)
            if loss < lowest * (1 - 1e-13):
                best, lowest, improved = slope, loss, True
                on_line = np.flatnonzero((weights >= 0) & (weights < 1e-14))
                break
    return best


def tail_betas(
    returns: ArrayLike, market: ArrayLike, levels: Sequence[float] = (0.5, 0.95), threads: int | None = None
) -> Floats:
    """Slopes of shape (firms, levels).

    A level is one of loss: 95% fits the 5% quantile of returns. NaN days are skipped.
    """
    y, x = np.atleast_2d(np.asarray(returns, dtype=np.float64)), np.asarray(market, dtype=np.float64)
    if x.shape != y.shape[1:]:
        raise InputError(f"returns have {y.shape[1]} days, and the market has shape {x.shape}")
    shares, found = [1 - check_confidence(level) for level in levels], np.empty((len(y), len(levels)))

    def fit(start: int, stop: int) -> None:
        for firm in range(start, stop):
            known = np.isfinite(x + y[firm])
            own, common = y[firm, known], x[known]
            if len(common) < 2 or (common == common[0]).all():
                raise InputError(f"firm at position {firm}: a slope needs two days with different market returns")
            found[firm] = [_slope(common, own, share) for share in shares]

    in_blocks(fit, len(y), 64, threads)
    return found
