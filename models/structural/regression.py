"""Tail betas: Koenker and Bassett's quantile regression of each firm's returns on the portfolio's.

The line for the quantile q minimises the check loss, equations 4 and 5 of Allen, Powell and Singh (2016): the sum of
q x |residual| over the points above the line, and (1 - q) x |residual| over those below it.
"""

from collections.abc import Sequence

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from ...arguments import as_list, check_same_labels, index_of
from ...errors import InputError
from ..arrays import Floats
from ..cluster import blocks, mapper
from ..compiled import kernel
from ..tail import check_confidence
from .panels import panel_of_returns

_FIRMS_PER_BLOCK = 128
_LEAST_GAIN = 1e-13  # a smaller relative fall in the loss is rounding
_ON_THE_LINE = 1e-14  # a smaller residual is rounding


def tail_betas(
    returns: ArrayLike,
    market: ArrayLike,
    levels: Sequence[float] = (0.5, 0.95),
    threads: int | None = None,
    cluster: str | None = None,
) -> Floats:
    """Slopes (firms, levels) of the quantile regressions of ``returns`` (firms, days) on ``market`` (days,).

    A level is one of loss: 95% fits the 5% quantile of returns. NaN days are skipped. A DataFrame has a row for each
    day, and gives one that is labelled by firm and level.
    """
    given = panel_of_returns("returns", returns)
    firm_returns = given.values
    market_returns = as_list("market", market, of="day")
    if market_returns.shape != firm_returns.shape[1:]:
        raise InputError(f"returns have {firm_returns.shape[1]} days, and the market has shape {market_returns.shape}")
    if np.isinf(market_returns).any():
        raise InputError("market must be finite, or NaN on a missing day")
    check_same_labels(returns=given.days, market=index_of(market))
    levels = as_list("levels", levels, of="level").tolist()
    quantiles = [1 - check_confidence(level) for level in levels]
    betas = np.empty((len(firm_returns), len(levels)))
    every_block = blocks(len(firm_returns), _FIRMS_PER_BLOCK)
    pieces = ((block.start, firm_returns[block]) for block in every_block)
    with mapper(threads, cluster) as run:
        for block, found in zip(every_block, run(_block_betas, (market_returns, quantiles), pieces), strict=True):
            betas[block] = found
    return pd.DataFrame(betas, given.firms, levels) if given.was_turned else betas


def _block_betas(shared: tuple[Floats, list[float]], block: tuple[int, Floats]) -> list[list[float]]:
    market_returns, quantiles = shared
    first_firm, returns = block
    betas = []
    for firm, firm_returns in enumerate(returns, first_firm):
        both_known = np.isfinite(market_returns + firm_returns)
        x = market_returns[both_known]
        y = firm_returns[both_known]
        if len(x) < 2 or (x == x[0]).all():
            raise InputError(f"firm at position {firm}: a slope needs two days with different market returns")
        betas.append([_quantile_slope(x, y, quantile) for quantile in quantiles])
    return betas


@kernel()
def _quantile_slope(x: Floats, y: Floats, quantile: float) -> float:
    """The slope of the line of y on x with the least check loss.

    Wesolowsky's descent: turn the line about a point that it passes through, until no such turn helps.
    """
    slopes = np.empty(len(x))
    weights = np.empty(len(x))
    days = np.empty(len(x), dtype=np.int64)
    distances = np.empty(len(x))
    pivots = np.zeros(1, dtype=np.int64)  # any point will do to start
    best_slope = np.nan
    least_loss = np.inf
    improved = True
    while improved:
        improved = False
        for pivot in pivots:
            slope = _best_slope_through(x, y, int(pivot), quantile, slopes, weights, days)
            check_loss = 0.0
            for day in range(len(x)):
                residual = y[day] - y[pivot] - slope * (x[day] - x[pivot])
                # The weight is q above the line and q - 1 below. Subtracting the test keeps a branch out of the loop.
                check_loss += residual * (quantile - (residual < 0))
                distances[day] = abs(residual)
            if check_loss < least_loss * (1 - _LEAST_GAIN):
                best_slope = slope
                least_loss = check_loss
                improved = True
                distances[pivot] = np.inf  # the line is already the best through this point
                pivots = np.flatnonzero(distances < _ON_THE_LINE)
                break
    return best_slope


@kernel()
def _best_slope_through(
    x: Floats, y: Floats, pivot: int, quantile: float, slopes: Floats, weights: Floats, days: np.ndarray
) -> float:
    """The slope with the least check loss among the lines through the pivot.

    It is a weighted quantile of the slopes from the pivot to the other points, each weighted by its distance along x.
    The last three arguments are room to work in, as long as x, so that a call allocates nothing.
    """
    count = 0
    target_weight = 0.0
    for day in range(len(x)):
        run = x[day] - x[pivot]
        if run != 0:
            slopes[day] = (y[day] - y[pivot]) / run
            weights[day] = abs(run)
            days[count] = day
            target_weight += abs(run) * (quantile if run > 0 else 1 - quantile)
            count += 1

    # Quickselect: narrow days[low:high] to the day at which the weights, in order of slope, reach the target.
    low, high = 0, count
    while high - low > 1:
        # Part the days about the middle one's slope, and leave that day at ``place``, after the lower slopes.
        middle = (low + high) // 2
        days[middle], days[high - 1] = days[high - 1], days[middle]
        split = slopes[days[high - 1]]
        place = low
        weight_below = 0.0
        for at in range(low, high - 1):
            if slopes[days[at]] < split:
                weight_below += weights[days[at]]
                days[at], days[place] = days[place], days[at]
                place += 1
        days[place], days[high - 1] = days[high - 1], days[place]

        if weight_below >= target_weight and place > low:
            high = place
        elif weight_below + weights[days[place]] >= target_weight or place == high - 1:
            return split
        else:
            target_weight -= weight_below + weights[days[place]]
            low = place + 1
    return slopes[days[low]]
