"""Compiled solvers for Merton's model. Money is in units of the default point, and the horizon is one year."""

import math

import numpy as np

from ..arrays import Floats
from ..compiled import kernel

TRADING_DAYS = 250
KMV, DUAN, TWO_EQUATION = range(3)
_TOLERANCE = 1e-8
_MOST_ITERATIONS = 500


@kernel()
def _normal_cdf(x: float) -> float:
    return 0.5 * math.erfc(-x * math.sqrt(0.5))


@kernel()
def _log_asset(equity: float, rate: float, sigma: float, ceiling: float, guess: float) -> float:
    """ln V such that equity = V N(d1) - exp(-r) N(d2), by Halley's method. NaN if it is not found.

    ``ceiling`` is ln(equity + exp(-r)), the answer for debt with no risk.
    """
    if (ceiling + rate) / sigma - sigma / 2 > 8:  # N(d2) is 1 to machine precision
        return ceiling
    debt = math.exp(-rate)
    x = guess
    for _ in range(_MOST_ITERATIONS):
        d1 = (x + rate) / sigma + sigma / 2
        value, delta = math.exp(x), _normal_cdf(d1)
        if delta < 1e-200:
            x = ceiling
            continue
        step = (value * delta - debt * _normal_cdf(d1 - sigma) - equity) / (value * delta)
        bend = 0.5 * step * (1 + math.exp(-d1 * d1 / 2) / (math.sqrt(2 * math.pi) * sigma * delta))
        x = min(x - (step / (1 - bend) if abs(bend) < 0.5 else step), ceiling)
        if abs(bend) < 1e-4:  # the error left is about step x bend^2
            return x
    return math.nan


@kernel()
def _invert(equity: Floats, rate: float, sigma: float, ceiling: Floats, path: Floats) -> float:
    """Replace ``path`` by each day's ln V at this sigma, and return the volatility of its changes."""
    for day in range(len(path)):
        path[day] = _log_asset(equity[day], rate, sigma, ceiling[day], path[day])
    return _volatility(path)


@kernel()
def _volatility(path: Floats) -> float:
    steps = len(path) - 1
    mean = (path[-1] - path[0]) / steps
    squares = 0.0
    for day in range(steps):
        squares += (path[day + 1] - path[day] - mean) ** 2
    return math.sqrt(squares / (steps - 1) * TRADING_DAYS)


@kernel()
def _kmv(equity: Floats, rate: float, sigma: float, ceiling: Floats, path: Floats) -> float:
    """The sigma at which the implied asset values have that same volatility."""
    last_sigma = last_move = 0.0
    for _ in range(_MOST_ITERATIONS):
        implied = _invert(equity, rate, sigma, ceiling, path)
        move = implied - sigma
        if not implied > 0:
            break
        if abs(move) < _TOLERANCE * min(1.0, 10 * sigma):  # relative, where a nearly worthless firm's sigma is tiny
            return implied
        following = implied
        if abs(move) < abs(last_move):  # converging: a secant step goes to the same point in half the iterations
            secant = sigma - move * (sigma - last_sigma) / (move - last_move)
            if 0.8 * implied < secant < 1.25 * implied:
                following = secant
        last_sigma, last_move, sigma = sigma, move, following
    return math.nan


@kernel()
def _likelihood(equity: Floats, rate: float, sigma: float, ceiling: Floats, path: Floats) -> float:
    """Duan's log-likelihood of the equity values, at the best drift and less a constant."""
    steps = len(path) - 1
    total = -steps * math.log(sigma) - 0.5 * (steps - 1) * (_invert(equity, rate, sigma, ceiling, path) / sigma) ** 2
    for day in range(1, len(path)):
        total -= path[day] + math.log(_normal_cdf((path[day] + rate) / sigma + sigma / 2))
    return total


@kernel()
def _duan(equity: Floats, rate: float, start: float, ceiling: Floats, path: Floats) -> float:
    """Golden-section search within a factor of 20 of ``start``. A maximum on the edge is no answer."""
    golden, reach = (math.sqrt(5) - 1) / 2, math.log(20)
    low, high = -reach, reach
    left, right = high - golden * (high - low), low + golden * (high - low)
    at_left = _likelihood(equity, rate, start * math.exp(left), ceiling, path)
    at_right = _likelihood(equity, rate, start * math.exp(right), ceiling, path)
    while high - low > 1e-7:
        if at_left > at_right:
            high, right, at_right = right, left, at_left
            left = high - golden * (high - low)
            at_left = _likelihood(equity, rate, start * math.exp(left), ceiling, path)
        else:
            low, left, at_left = left, right, at_right
            right = low + golden * (high - low)
            at_right = _likelihood(equity, rate, start * math.exp(right), ceiling, path)
    return start * math.exp(low) if abs(low) < 0.999 * reach and math.isfinite(at_left) else math.nan


@kernel()
def solve_two_equations(equity: float, equity_volatility: float, rate: float) -> tuple[float, float]:
    """(ln V, sigma) that also satisfy sigma_E x E = N(d1) x sigma x V, by bisection."""
    ceiling = math.log(equity + math.exp(-rate))
    low, high = equity_volatility * equity / math.exp(ceiling), equity_volatility
    x = ceiling
    for _ in range(60):
        sigma = math.sqrt(low * high)
        x = _log_asset(equity, rate, sigma, ceiling, x)
        if _normal_cdf((x + rate) / sigma + sigma / 2) * sigma * math.exp(x) < equity_volatility * equity:
            low = sigma
        else:
            high = sigma
    return x, high


@kernel()
def fit_firms(
    equity: Floats, default_point: Floats, rate: float, estimator: int, sigma: Floats, value: Floats, returns: Floats
) -> None:
    """Fill in each firm's sigma, last asset value and daily log returns. A firm that has no fit is left as it was."""
    for firm in range(len(equity)):
        days = np.flatnonzero(~np.isnan(equity[firm]))
        if len(days) < 3 or not default_point[firm] > 0:
            continue
        scaled = equity[firm][days] / default_point[firm]
        equity_volatility = _volatility(np.log(scaled))
        if not equity_volatility > 1e-10:
            continue
        ceiling = np.log(scaled + math.exp(-rate))
        path = ceiling.copy()
        if estimator == TWO_EQUATION:
            fitted = solve_two_equations(scaled[-1], equity_volatility, rate)[1]
            _invert(scaled, rate, fitted, ceiling, path)
        else:
            fitted = _kmv(scaled, rate, equity_volatility * scaled[-1] / (scaled[-1] + 1), ceiling, path)
            if estimator == DUAN and fitted > 0:
                fitted = _duan(scaled, rate, fitted, ceiling, path)
        if fitted > 0 and math.isfinite(path.sum()):
            sigma[firm], value[firm] = fitted, math.exp(path[-1]) * default_point[firm]
            for step in range(1, len(days)):
                returns[firm, days[step]] = path[step] - path[step - 1]
